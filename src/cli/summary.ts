// The text of `show`.

import { CONNECTOR_LABELS } from '../panel/constants.ts'
import { controlOf } from '../panel/control.ts'
import type { Dsc } from '../panel/dsi/dsc.ts'
import { type Dsi, type DsiStep, resetStates, SEQUENCE_NAMES } from '../panel/dsi/dsi.ts'
import { DETAILS, FIELDS, type PlainField, rangesOf } from '../panel/fields.ts'
import { laneRate } from '../panel/link.ts'
import { modesOf, porchesOf, preferredFirst, refreshRate, TIMING_FIELDS } from '../panel/mode.ts'
import { edidIdLabel, INTERVAL_LABELS, INTERVAL_NAMES, type Mode, type Panel, type Range } from '../panel/panel.ts'
import { valueAt } from '../panel/paths.ts'
import { dbiFrameRate } from '../panel/spi/frame-rate.ts'
import { SPI_BUS_LABELS, type Spi } from '../panel/spi/spi.ts'
import { dbiWindowOf } from '../panel/spi/window.ts'
import { diagonalInches } from '../panel/title.ts'
import { counted, hexByte, megahertz, rounded } from '../panel/units.ts'
import { table } from '../support/table.ts'
import { oneLine } from '../support/text.ts'

type Row = (string | number)[]

const section = (title: string, lines: string[]) =>
  lines.length > 0 ? ['', title, ...lines.map((line) => `  ${line}`)] : []
const present = (...parts: (string | false | 0 | undefined)[]) => parts.filter(Boolean).join(', ')

const rangeCells = ({ min, typ, max }: Range, scale = 1) =>
  [min, typ, max].map((value) => (value === undefined ? '–' : rounded(value / scale, 3)))

/** Rows of a label, min, typ, max and a remark, under their heading. */
const rangeTable = (rows: Row[]) => (rows.length > 0 ? table([['', 'min', 'typ', 'max'], ...rows], [1, 2, 3]) : [])

/** These follow a table's voltage, current and power. */
const LESSER_RATINGS = ['absoluteVoltage', 'inrushCurrent', 'ripple', 'lampCurrent']

function ratingRows(panel: Panel, group: 'backlight' | 'supply'): Row[] {
  const rank = ({ key }: PlainField) => LESSER_RATINGS.indexOf(key)
  const fields = rangesOf(group).sort((one, other) => rank(one) - rank(other))
  return fields.flatMap(({ path, label, brief, unit = '' }) => {
    const range = valueAt(panel, path) as Range | undefined
    const name = brief ?? label.replace(/^[A-Z](?![A-Z])/, (initial) => initial.toLowerCase())
    return range ? [[name, ...rangeCells(range), unit]] : []
  })
}

function detailText(panel: Panel, { path, holds, unit }: PlainField): string | undefined {
  const value = valueAt(panel, path)
  if (value === undefined) return undefined
  const text = holds === 'range' ? rangeCells(value as Range).join(' / ') : oneLine(String(value))
  return unit ? `${text} ${unit}` : text
}

const dscLabel = (dsc: Dsc) =>
  present(
    `version ${dsc.version}${dsc.scr ? ' SCR' : ''}`,
    `slices of ${dsc.sliceWidth} × ${dsc.sliceHeight}`,
    `${3 * dsc.bitsPerComponent} to ${dsc.bitsPerPixel} bits a pixel`,
    dsc.blockPrediction && 'block prediction',
  )

function linkLabel({ connector, edp, dsi, links = dsi?.links }: Panel): string {
  const lanes = edp?.lanes ?? dsi?.lanes
  return present(
    connector && CONNECTOR_LABELS[connector],
    links && counted(links, 'link'),
    lanes && counted(lanes, dsi?.phy === 'cphy' ? 'C-PHY trio' : 'lane'),
    dsi?.laneMap && `wired as ${dsi.laneMap.join(' ')}`,
    edp?.linkRate && `${edp.linkRate} ${FIELDS['edp.linkRate'].unit}`,
  )
}

const spiLabel = ({ bus, mode, maxFrequency, writeOnly }: Spi) =>
  present(
    bus ? SPI_BUS_LABELS[bus] : 'kind not known',
    mode !== undefined && `mode ${mode}`,
    maxFrequency && `up to ${megahertz(maxFrequency / 1000)}`,
    writeOnly && 'write-only',
  )

function overview(panel: Panel): string[] {
  const { dsi, spi, size, edid } = panel
  const rows = Object.entries({
    Link: linkLabel(panel),
    SPI: spi && spiLabel(spi),
    Colour: present(panel.bpc && `${panel.bpc} bpc`, panel.busFormat, dsi?.format, spi?.format),
    DSC: dsi?.dsc && dscLabel(dsi.dsc),
    Flags: present(...(panel.busFlags ?? []), ...(dsi?.flags ?? [])),
    Size: size && `${size.width} × ${size.height} ${FIELDS['size.height'].unit}, ${diagonalInches(size)} in`,
    EDID: present(edidIdLabel(edid), edid?.name && `"${edid.name}"`, edid?.bytes && `${edid.bytes.length / 2} bytes`),
    Delays: present(...Object.entries(panel.delay ?? {}).map(([name, ms]) => `${name} ${ms} ms`)),
  })
  const details = DETAILS.map((field) => [field.label, detailText(panel, field)] as const)
  const given = [...rows, ...details].flatMap(([label, text]) => (text ? [[label, text]] : []))
  return table(given).map((line) => `  ${line}`)
}

function linkLoad(panel: Panel, mode: Mode): string[] {
  const rate = laneRate(panel, mode)
  if (rate === undefined) return []
  if (panel.connector !== 'lvds') return [`link rate: needs ${Math.ceil(rate)} Mbit/s a lane`]
  return [`link rate: ${megahertz(mode.clock / (panel.links ?? 1))} a link, ${rounded(rate, 1)} Mbit/s a pair`]
}

function windowSection({ spi = {} }: Panel, mode: Mode, index: number): string[] {
  const { width, height, xOffset, yOffset } = dbiWindowOf(mode)
  const rate = dbiFrameRate(spi, mode)
  return section(`Mode ${index + 1}: ${width} × ${height}`, [
    `from column ${xOffset} and row ${yOffset} of the chip's memory`,
    ...(rate ? [`frame rate: at most ${rounded(rate, 1)} Hz`] : []),
  ])
}

function modeSections(panel: Panel): string[] {
  const modes = modesOf(panel)
  const marked = modes.some((mode) => mode.type)
    ? modes.find((mode) => mode.type?.includes('PREFERRED'))
    : preferredFirst(panel)[0]
  return modes.flatMap((mode, index) => {
    if (panel.connector === 'spi') return windowSection(panel, mode, index)
    const porches = porchesOf(mode)
    const axis = (name: 'h' | 'v', sync: 'HSYNC' | 'VSYNC'): Row => [
      name.toUpperCase(),
      ...(['active', 'frontPorch', 'syncLen', 'backPorch'] as const).map((part) => porches[`${name}${part}`]),
      mode[`${name}total`],
      mode.flags?.includes(`P${sync}`) ? '+' : mode.flags?.includes(`N${sync}`) ? '-' : '',
    ]
    const title = present(
      `Mode ${index + 1}: ${mode.hdisplay} × ${mode.vdisplay} at ${refreshRate(mode).toFixed(2)} Hz`,
      megahertz(mode.clock),
      ...(mode.flags ?? []).filter((flag) => !/^[PN][HV]SYNC$/.test(flag)),
      modes.length > 1 && mode === marked && 'preferred',
    )
    const heading = ['', 'active', 'front', 'sync', 'back', 'total', 'polarity']
    return section(title, [
      ...table([heading, axis('h', 'HSYNC'), axis('v', 'VSYNC')], [1, 2, 3, 4, 5, 6]),
      ...linkLoad(panel, mode),
    ])
  })
}

function timingSections({ timings = [] }: Panel): string[] {
  return timings.flatMap((timing, index) => {
    const rows = TIMING_FIELDS.map((field) =>
      field === 'pixelclock'
        ? [field, ...rangeCells(timing[field], 1e6), 'MHz']
        : [field, ...rangeCells(timing[field])],
    )
    return section(present(`Timing ${index + 1}`, ...(timing.flags ?? [])), rangeTable(rows))
  })
}

function limitSection({ limits = {}, links = 1 }: Panel): string[] {
  const fields = rangesOf('limits')
  const rows = Object.entries(limits).flatMap(([name, range]): Row[] => {
    const field = fields.find(({ key }) => key === name)
    if (!field) return []
    const [scale, unit = ''] = field.unit === 'kHz' ? [1000, 'MHz'] : [1, field.unit]
    const shared = links > 1 && (name === 'clock' || name.startsWith('h'))
    const perLink = shared ? `(${rangeCells(range, scale * links).join(' / ')} a link)` : ''
    return [[name, ...rangeCells(range, scale), unit, perLink]]
  })
  return section('Limits', rangeTable(rows))
}

function powerSection({ powerSequence = {} }: Panel): string[] {
  const rows = [
    ...INTERVAL_NAMES.flatMap((name) => {
      const interval = powerSequence[name]
      return interval ? [[INTERVAL_LABELS[name], ...rangeCells(interval), interval.symbol ?? '']] : []
    }),
    ...(powerSequence.unassigned ?? []).map((row) => [
      'not judged',
      ...rangeCells(row),
      [row.symbol, row.description].filter(Boolean).join(': '),
    ]),
  ]
  return section('Power sequence, ms', rangeTable(rows))
}

function stepRows({ mode, link, type, unsent, delay, ...writes }: DsiStep): Row[] {
  const [kind, payload] = Object.entries(writes).find(([, text]) => text !== undefined) ?? []
  const stated = present(
    link !== undefined && `link ${link} only`,
    type !== undefined && `stated as type ${hexByte(type)}`,
    unsent && `${unsent} unsent`,
  )
  return [
    mode && ['mode', mode],
    kind && [kind, `${payload}${stated && `  (${stated})`}`],
    delay && ['delay', `${delay} ms`],
  ].filter((row) => Array.isArray(row))
}

const commandSections = (sequences: Dsi, title: string) =>
  SEQUENCE_NAMES.flatMap((name) => section(`${title}: ${name}`, table((sequences[name] ?? []).flatMap(stepRows))))

function controlSections(dsi: Dsi = {}): string[] {
  const supplies = (dsi.supplies ?? []).map(({ name, onDelay, offDelay }) => [
    name,
    present(onDelay && `${onDelay} ms after on`, offDelay && `${offDelay} ms before off`),
  ])
  const pins = (dsi.pins ?? []).map((pin) => [pin.name, `starts ${pin.startsAsserted ? 'asserted' : 'released'}`])
  const reset = resetStates(dsi).map(({ asserted, ms }) => [asserted ? 'assert' : 'release', `${ms} ms`])
  return [
    ...section('Not supported', (dsi.unsupported ?? []).map(oneLine)),
    ...section('Commands that were not read', (dsi.unreadCommands ?? []).map(oneLine)),
    ...section('Supplies', table(supplies)),
    ...section('Pins', table(pins)),
    ...section('Reset', table(reset, [1])),
    ...commandSections(dsi, 'Commands'),
    ...(dsi.modeCommands ?? []).flatMap((own) => commandSections(own, `Commands for ${own.for}`)),
  ]
}

function ratingSections(panel: Panel): string[] {
  const { backlight } = panel
  const kind = backlight?.kind && { led: 'LED', 'led-strings': 'bare LED strings', ccfl: 'CCFL' }[backlight.kind]
  const control = backlight?.control?.map((name) => ({ pwm: 'PWM', smbus: 'SMBus', dcs: 'DCS' })[name]).join(' or ')
  const what = present(kind, control && `dimmed by ${control}`)
  return [
    ...section('Backlight', [...(what ? [what] : []), ...rangeTable(ratingRows(panel, 'backlight'))]),
    ...section('Supply', rangeTable(ratingRows(panel, 'supply'))),
  ]
}

export function summary(panel: Panel, name: string): string[] {
  const product = [panel.manufacturer, panel.model].filter(Boolean).join(' ')
  return [
    oneLine(product && product !== name ? `${name}: ${product}` : name),
    ...overview(panel),
    ...modeSections(panel),
    ...timingSections(panel),
    ...limitSection(panel),
    ...powerSection(panel),
    ...controlSections(controlOf(panel)),
    ...ratingSections(panel),
    ...section('Inferred', table(Object.entries(panel.inferred ?? {}))),
    ...section('Notes', (panel.notes ?? []).map(oneLine)),
  ]
}
