// What a panel's node says beside its timings.

import { type BusFlag, type Connector, LVDS_FORMATS } from '../../../panel/constants.ts'
import { SIMPLE_DELAYS } from '../../../panel/delays.ts'
import { LVDS_CLOCK } from '../../../panel/link.ts'
import type { Panel, Timing } from '../../../panel/panel.ts'
import { present } from '../../../support/present.ts'
import { POLARITIES } from '../timing-properties.ts'
import { baseName } from '../tree.ts'
import { BUS_FORMAT_CODES } from '../vendor/macros.ts'
import type { NodeReader } from './node-reader.ts'

const GENERIC_CONNECTORS = new Map<string, Connector>([
  ['panel-lvds', 'lvds'],
  ['panel-dpi', 'dpi'],
  ['edp-panel', 'edp'],
  ['simple-panel-dsi', 'dsi'],
  ['panel-mipi-dbi-spi', 'spi'],
])

/** i.MX `fsl,data-mapping` and `fsl,data-width`, as `data-mapping`. */
const FSL_MAPPINGS: Record<string, string> = { 'spwg-18': 'jeida-18', 'spwg-24': 'vesa-24', 'jeida-24': 'jeida-24' }

function readIdentity(reader: NodeReader, compatibles: readonly string[]): Panel {
  const { node } = reader
  // Older bindings put the timings in the display controller's node, whose compatible is not the panel's.
  const isPanel =
    node.children.has('panel-timing') || /panel/.test([baseName(node), ...node.labels, ...compatibles].join())
  const compatible = isPanel
    ? compatibles.find((name) => /^[a-zA-Z0-9][\w+./-]{0,40},[\w,+./-]{1,86}$/.test(name))
    : undefined
  return { compatible, model: reader.strings('label')?.[0]?.slice(0, 1000) || undefined }
}

function readBusFormat(reader: NodeReader): Panel {
  const fsl = reader.strings('fsl,data-mapping')?.map((name) => `${name}-${reader.number('fsl,data-width')}`)[0]
  const mapping = reader.strings('data-mapping')?.[0] ?? (fsl && (FSL_MAPPINGS[fsl] ?? fsl))
  if (fsl && reader.has('data-mapping')) reader.drop('fsl,data-mapping', 'fsl,data-width')
  const code = mapping === undefined ? reader.number('bus-format') : undefined
  const busFormat = code === undefined ? undefined : BUS_FORMAT_CODES[code]
  const lvds = LVDS_FORMATS.find((format) => format.dataMapping === mapping || format.busFormat === busFormat)
  if (lvds) return { connector: 'lvds', bpc: lvds.bpc, busFormat: lvds.busFormat }
  if (mapping !== undefined || (code !== undefined && !busFormat)) {
    const value = mapping?.slice(0, 40) ?? `0x${code?.toString(16)}`
    reader.report('dt-unknown-bus-format', `unknown bus format "${value}"; supply it with --set busFormat=NAME`)
  }
  return { busFormat }
}

function isDualLink({ node }: NodeReader): boolean {
  const ports = [...(node.children.get('ports') ?? node).children.values()]
  return ports.some(({ properties }) => properties.has('dual-lvds-odd-pixels'))
}

/** panel-simple takes polarities from its bus flags alone, so the timing's are repeated there. */
function busFlagsOf({ flags = [] }: Timing, connector: Connector | undefined): BusFlag[] {
  const all = POLARITIES.flatMap(({ busFlags = [], flags: pair }) =>
    busFlags.filter((_, value) => flags.includes(pair[value ? 1 : 0])),
  )
  return connector && connector !== 'dpi' ? all.filter((flag) => flag.startsWith('DE_')) : all
}

function linksOf(reader: NodeReader, timings: readonly Timing[]): number | undefined {
  if (isDualLink(reader)) return 2
  // Some controllers split the pixels themselves, as with i.MX's fsl,dual-channel, and the panel still has one port.
  const fitsOneLink = timings.every(({ pixelclock }) => pixelclock.typ <= LVDS_CLOCK.usual * 1000)
  return fitsOneLink && reader.node.children.has('port') ? 1 : undefined
}

function readSize(reader: NodeReader): Panel['size'] {
  const [width, height] = ['width-mm', 'height-mm'].map(
    (name) => reader.number(name, 0xffff) ?? reader.number(`panel-${name}`, 0xffff),
  )
  if (width !== undefined && height !== undefined) return { width, height }
  if (width !== height) reader.report('dt-ignored-property', 'a size needs both width-mm and height-mm')
  return undefined
}

/** The descriptor for a node that has `timings`, and the compatibles that it lists. */
export function readPanelNode(reader: NodeReader, timings: Timing[]): { panel: Panel; compatibles: string[] } {
  const compatibles = reader.strings('compatible') ?? []
  const bus = readBusFormat(reader)
  const links = linksOf(reader, timings)
  const [named] = compatibles.flatMap((name) => GENERIC_CONNECTORS.get(name) ?? [])
  const connector = named ?? bus.connector ?? (links === 2 ? 'lvds' : undefined)
  const busFlags = timings.slice(0, 1).flatMap((timing) => busFlagsOf(timing, connector))
  if (reader.has('data-mirror')) busFlags.push('DATA_LSB_TO_MSB')
  const size = readSize(reader)
  const delay = present(Object.fromEntries(SIMPLE_DELAYS.map((name) => [name, reader.number(`${name}-delay-ms`)])))
  const panel = present<Panel>({
    ...readIdentity(reader, compatibles),
    connector,
    links: connector === 'lvds' || links === 2 ? links : undefined,
    bpc: reader.number('bpc') ?? bus.bpc,
    busFormat: bus.busFormat,
    busFlags: busFlags.length > 0 ? busFlags : undefined,
    size,
    timings: timings.length > 0 ? timings : undefined,
    delay: Object.keys(delay).length > 0 ? delay : undefined,
  })
  reader.reportDisabled()
  return { panel, compatibles }
}
