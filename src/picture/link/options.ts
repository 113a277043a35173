import { CONNECTOR_LABELS } from '../../panel/constants.ts'
import { missingFact, PanelkitError, usageError } from '../../panel/errors.ts'
import type { Panel } from '../../panel/panel.ts'
import type { DbiGlass } from '../dbi/glass.ts'
import { type BitMap, bitMapOf, emulatedFormats, findFormat, formatName } from './bit-maps.ts'

export const DPI_WIRINGS = ['high', 'low', 'straight'] as const

/** What the board sends, and the faults in its wiring. With none of these, an LVDS or DPI link is right. */
export interface LinkOptions {
  /** The sender's format, such as `vesa-24`, `rgb666` or `RGB888_1X24`. The default is the panel's own. */
  send?: string
  /** LVDS: the sender sends the seven slots in the reverse of the panel's order. */
  mirror?: boolean
  /** LVDS: data pairs, counted from 0, that are not connected. The panel reads them as 0. */
  missingPairs?: readonly number[]
  /** LVDS: data pairs whose two wires are exchanged. */
  invertedPairs?: readonly number[]
  /** Dual-link LVDS: the links for odd and even pixels are exchanged. */
  swapLinks?: boolean
  /** Dual-link LVDS: the sender puts every pixel on the first link. */
  singleLink?: boolean
  /**
   * DPI: how buses of different widths are joined. `high`, the default, joins the highest lines of each colour, and
   * `low` the lowest. `straight` joins line 0 to line 0, and so on, whatever their colours. Spare inputs read 0.
   */
  wiring?: (typeof DPI_WIRINGS)[number]
  /** The red and the blue lines are exchanged. */
  swapRedBlue?: boolean
  /** DPI: inputs of the panel that stay at one level, such as `{ R7: 0 }`. */
  stuckLines?: Readonly<Record<string, 0 | 1>>
  /** DBI: what the module's glass needs. By default it needs nothing, so the picture shows all that the commands do. */
  glass?: DbiGlass
  /** DBI: the chip's set_pixel_format parameter, in place of that in the commands. */
  pixelFormat?: number
}

const KINDS = { lvds: 'an LVDS', dpi: 'a DPI', dbi: 'a DBI' }

const ONLY_FOR: [keyof LinkOptions, keyof typeof KINDS, fault: string][] = [
  ['mirror', 'lvds', 'mirrored slots'],
  ['missingPairs', 'lvds', 'a missing pair'],
  ['invertedPairs', 'lvds', 'an inverted pair'],
  ['swapLinks', 'lvds', 'swapped links'],
  ['singleLink', 'lvds', 'a missing second link'],
  ['wiring', 'dpi', 'a choice of wiring'],
  ['stuckLines', 'dpi', 'a stuck line'],
  ['glass', 'dbi', 'a choice of glass'],
  ['pixelFormat', 'dbi', "a chip's pixel format"],
]

export const isGiven = (value: LinkOptions[keyof LinkOptions]): boolean =>
  typeof value === 'object' ? Object.keys(value).length > 0 : value !== undefined && value !== false

/** The bit map of the panel's inputs, unless its link is not emulated. */
export function panelBitMap({ connector, busFormat }: Panel): BitMap | undefined {
  return busFormat && connector !== 'edp' && connector !== 'dsi' && connector !== 'spi'
    ? bitMapOf(busFormat)
    : undefined
}

export function requireBitMap(panel: Panel): BitMap {
  const { connector, busFormat } = panel
  const map = panelBitMap(panel)
  if (map) return map
  if (connector === 'edp' || connector === 'dsi' || connector === 'spi')
    throw new PanelkitError(
      'unsupported',
      `only LVDS and DPI links are emulated, and this panel is ${CONNECTOR_LABELS[connector]}`,
    )
  if (!busFormat)
    throw missingFact(
      "the panel's bus format is unknown",
      `busFormat=${connector === 'dpi' ? 'RGB888_1X24' : 'vesa-24'}`,
    )
  const known = emulatedFormats(connector).map(formatName).join(', ')
  throw new PanelkitError('unsupported', `the bus format ${busFormat} is not emulated; these are: ${known}`)
}

export function senderBitMap(send: string | undefined, panelMap: BitMap): BitMap {
  if (send === undefined) return panelMap
  const format = findFormat(send)
  const map = format && bitMapOf(format)
  if (map?.kind === panelMap.kind) return map
  const known = emulatedFormats(panelMap.kind).map(formatName).join(', ')
  throw usageError(`"${send}" cannot be sent to ${KINDS[panelMap.kind]} panel; choose one of ${known}`)
}

function checkNames(
  { missingPairs = [], invertedPairs = [], stuckLines = {}, wiring }: LinkOptions,
  { groups }: BitMap,
): void {
  const pair = [...missingPairs, ...invertedPairs].find((number) => groups[number] === undefined)
  if (pair !== undefined)
    throw usageError(`the panel has no data pair ${pair}; its pairs are 0 to ${groups.length - 1}`)
  const lines = groups.flat().filter((name) => name !== '0')
  for (const [line, level] of Object.entries(stuckLines)) {
    if (!lines.includes(line)) throw usageError(`the panel has no data line "${line}"; it has ${lines.join(', ')}`)
    if (level !== 0 && level !== 1) throw usageError(`${line} can be stuck at 0 or 1, not at ${level}`)
  }
  if (wiring !== undefined && !DPI_WIRINGS.includes(wiring))
    throw usageError(`the wiring "${wiring}" is unknown; choose one of ${DPI_WIRINGS.join(', ')}`)
}

function refuseOtherKinds(options: LinkOptions, own: keyof typeof KINDS): void {
  for (const [name, kind, fault] of ONLY_FOR) {
    if (kind !== own && isGiven(options[name]))
      throw usageError(`only ${KINDS[kind]} panel can have ${fault}, and this is ${KINDS[own]} panel`)
  }
}

export function checkDbiOptions(options: LinkOptions): void {
  refuseOtherKinds(options, 'dbi')
  if (options.send !== undefined)
    throw usageError('a DBI panel is sent its spi.format; pass --set spi.format=RGB565 or --set spi.format=RGB666')
  if (options.swapRedBlue) throw usageError('a DBI panel has no red and blue lines; pass --glass bgr')
}

export function checkLinkOptions(options: LinkOptions, panel: Panel, map: BitMap): void {
  refuseOtherKinds(options, map.kind)
  if ((options.swapLinks || options.singleLink) && panel.links !== 2)
    throw usageError('this fault needs a dual-link panel; if this is one, pass --set links=2')
  checkNames(options, map)
}
