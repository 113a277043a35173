// The panel as a form: sections of labelled rows, each with its inputs.

import { BUS_FORMATS, CONNECTOR_LABELS, CONNECTORS, LVDS_FORMATS } from '../panel/constants.ts'
import { controlBusOf, controlOf } from '../panel/control.ts'
import { type DelayName, EDP_DELAYS, SIMPLE_DELAYS } from '../panel/delays.ts'
import { DSI_FORMATS, SEQUENCE_NAMES } from '../panel/dsi/dsi.ts'
import {
  DETAILS,
  FIELDS,
  type Field,
  MODE_FIELDS,
  type PlainField,
  rangesOf,
  TIMING_ENTRY_FIELDS,
  WINDOW_FIELDS,
} from '../panel/fields.ts'
import { porchesOf } from '../panel/mode.ts'
import { INTERVAL_LABELS, INTERVAL_NAMES, type Panel } from '../panel/panel.ts'
import { settingText, valueAt } from '../panel/paths.ts'
import { DBI_FORMAT_NAMES, SPI_BUS_LABELS, SPI_BUSES } from '../panel/spi/spi.ts'
import { dbiWindowOf } from '../panel/spi/window.ts'
import { counted } from '../panel/units.ts'
import { editKey, flagSubject } from './edits.ts'

export interface Choice {
  value: string
  label: string
}

export interface Input {
  /** Its key among the edits. */
  key: string
  /** Its full name, for a screen reader. */
  label: string
  /** The panel's value as `--set` takes it, or '' if it has none. */
  value: string
  placeholder?: string
  choices?: Choice[]
}

export interface Row {
  path: string
  label: string
  unit?: string
  inputs: Input[]
  /** Stands in place of inputs, for a value that is too long to edit here. */
  summary?: string
}

/** Unlike its path, this tells apart the rows for the flags of one list. */
export const rowId = (row?: Row): string | undefined => row?.inputs[0]?.key ?? row?.path

export interface Section {
  title: string
  rows: Row[]
  /** It has a column each for min, typ and max. */
  ranges?: boolean
}

type Spec = Field & { path: string }

const declared = (path: keyof typeof FIELDS): Spec => ({ path, ...FIELDS[path] })

/** The form's column of units is narrow. */
const SHORT_UNITS: Record<string, string> = { pixels: 'px', 'mV p-p': 'mV' }
const shortUnit = (unit?: string) => SHORT_UNITS[unit ?? ''] ?? unit

const plain = (values: readonly (string | number)[]): Choice[] =>
  values.map((value) => ({ value: String(value), label: String(value) }))

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1)

/** The value at a path as `--set` takes it. The porches of a mode count as its fields. */
export function textAt(panel: Panel, path: string): string {
  const value = valueAt(panel, path)
  if (path === 'edid.productId' && typeof value === 'number') return `0x${value.toString(16).padStart(4, '0')}`
  const [, index, key = ''] = /^modes\.(\d+)\.(\w+)$/.exec(path) ?? []
  const mode = panel.modes?.[Number(index)]
  return settingText(value ?? (mode && valueAt({ ...porchesOf(mode), ...dbiWindowOf(mode) }, key)))
}

function single(panel: Panel, { path, label, unit }: Spec, choices?: Choice[]): Row {
  return { path, label, unit: shortUnit(unit), inputs: [{ key: path, label, value: textAt(panel, path), choices }] }
}

function range(panel: Panel, { path, label, unit }: Spec): Row {
  const inputs = ['min', 'typ', 'max'].map((bound) => ({
    key: `${path}.${bound}`,
    label: `${label}, ${bound}`,
    value: textAt(panel, `${path}.${bound}`),
  }))
  return { path, label, unit: shortUnit(unit), inputs }
}

/** One choice between opposite flags of the list at `path`. */
function flagRow(panel: Panel, path: string, label: string, flags: Record<string, string>): Row {
  const [first = ''] = Object.keys(flags)
  const held = (valueAt(panel, path) as string[] | undefined)?.find((flag) => flagSubject(flag) === flagSubject(first))
  const choices = Object.entries(flags).map(([value, words]) => ({ value, label: words }))
  return { path, label, inputs: [{ key: editKey(`${path}.+`, first), label, value: held ?? '', choices }] }
}

const under = (prefix: string, fields: Record<string, Field>): Spec[] =>
  Object.entries(fields).map(([key, field]) => ({ path: `${prefix}.${key}`, ...field }))

const isEdp = (panel: Panel) => panel.connector === 'edp'

function identityRows(panel: Panel): Row[] {
  const edid = isEdp(panel) || panel.edid ? (['edid.vendor', 'edid.productId'] as const) : []
  const paths = ['manufacturer', 'model', 'compatible', ...edid, 'size.width', 'size.height'] as const
  return paths.map((path) => single(panel, declared(path)))
}

function controlRows(panel: Panel): Row[] {
  const [bus, control] = [controlBusOf(panel), controlOf(panel)]
  return [
    ...(['supplies', 'pins'] as const).flatMap((key) => {
      const summary = control?.[key]?.map(({ name }) => name).join(', ')
      return summary
        ? [{ path: `${bus}.${key}`, label: key === 'pins' ? 'Pins' : 'Supplies', inputs: [], summary }]
        : []
    }),
    ...(['reset', ...SEQUENCE_NAMES] as const).flatMap((name) => {
      const steps = control?.[name]
      const row = { path: `${bus}.${name}`, label: `Sequence "${name}"`, inputs: [] }
      return steps ? [{ ...row, summary: counted(steps.length, 'step') }] : []
    }),
  ]
}

const spiRows = (panel: Panel): Row[] => [
  single(
    panel,
    declared('spi.bus'),
    SPI_BUSES.map((value) => ({ value, label: SPI_BUS_LABELS[value] })),
  ),
  single(panel, declared('spi.mode'), plain([0, 1, 2, 3])),
  single(panel, declared('spi.maxFrequency')),
  single(panel, declared('spi.writeOnly'), plain(['true', 'false'])),
  ...(panel.connector === 'dsi' ? [] : controlRows(panel)),
]

const LINK_ROWS: Record<string, (panel: Panel) => Row[]> = {
  lvds: (panel) => [
    single(panel, declared('links'), plain([1, 2, 4])),
    single(
      panel,
      { path: 'busFormat', label: 'Data mapping' },
      LVDS_FORMATS.map(({ busFormat, dataMapping }) => ({ value: busFormat, label: `${dataMapping} (${busFormat})` })),
    ),
  ],
  dpi: (panel) => [
    single(panel, declared('busFormat'), plain(BUS_FORMATS.filter((format) => !format.includes('1X7X')))),
    flagRow(panel, 'busFlags', 'Clock edge', {
      PIXDATA_SAMPLE_POSEDGE: 'Sampled on the rising edge',
      PIXDATA_SAMPLE_NEGEDGE: 'Sampled on the falling edge',
    }),
    flagRow(panel, 'busFlags', 'DE polarity', { DE_HIGH: 'Active high', DE_LOW: 'Active low' }),
  ],
  edp: (panel) => [single(panel, declared('edp.lanes'), plain([1, 2, 4])), single(panel, declared('edp.linkRate'))],
  dsi: (panel) => [
    single(panel, declared('dsi.lanes'), plain([1, 2, 3, 4])),
    single(panel, declared('dsi.format'), plain(DSI_FORMATS)),
    single(panel, declared('dsi.flags')),
    ...controlRows(panel),
  ],
  spi: (panel) => [single(panel, declared('spi.format'), plain(DBI_FORMAT_NAMES))],
}

function interfaceRows(panel: Panel): Row[] {
  const connectors = CONNECTORS.map((value) => ({ value, label: CONNECTOR_LABELS[value] }))
  return [
    single(panel, declared('connector'), connectors),
    single(panel, declared('bpc')),
    ...(LINK_ROWS[panel.connector ?? '']?.(panel) ?? []),
    ...(controlBusOf(panel) === 'spi' ? spiRows(panel) : []),
  ]
}

function modeSections(panel: Panel): Section[] {
  const timings = (panel.timings ?? []).map((_, index) => ({
    title: index === 0 ? 'Timing' : `Timing ${index + 1}`,
    ranges: true,
    rows: under(`timings.${index}`, TIMING_ENTRY_FIELDS).map((spec) => range(panel, spec)),
  }))
  // A panel with no mode gets an empty one to fill in.
  const count = panel.modes?.length || (timings.length > 0 ? 0 : 1)
  const modes = Array.from({ length: count }, (_, index) => ({
    title: index === 0 ? 'Mode' : `Mode ${index + 1}`,
    rows:
      panel.connector === 'spi'
        ? under(`modes.${index}`, WINDOW_FIELDS).map((spec) => single(panel, spec))
        : [
            ...under(`modes.${index}`, MODE_FIELDS).map((spec) => single(panel, spec)),
            flagRow(panel, `modes.${index}.flags`, 'HSYNC polarity', { PHSYNC: 'Active high', NHSYNC: 'Active low' }),
            flagRow(panel, `modes.${index}.flags`, 'VSYNC polarity', { PVSYNC: 'Active high', NVSYNC: 'Active low' }),
          ],
  }))
  return [...timings, ...modes]
}

export const driverDelays = (panel: Panel): readonly DelayName[] => (isEdp(panel) ? EDP_DELAYS : SIMPLE_DELAYS)

function delayRows(panel: Panel): Row[] {
  // panel-mipi-dbi has no delays.
  const offered = panel.connector === 'spi' ? [] : driverDelays(panel)
  const names = new Set([...offered, ...(Object.keys(panel.delay ?? {}) as DelayName[])])
  return [...names].map((name) => single(panel, { ...declared(`delay.${name}`), label: name }))
}

function intervalRows(panel: Panel): Row[] {
  return INTERVAL_NAMES.map((name) => {
    const symbol = panel.powerSequence?.[name]?.symbol
    const label = capitalised(INTERVAL_LABELS[name])
    return range(panel, { path: `powerSequence.${name}`, label: symbol ? `${label} (${symbol})` : label, unit: 'ms' })
  })
}

function choicesOf({ holds }: PlainField): Choice[] | undefined {
  if (holds === 'switch') return plain(['true', 'false'])
  return typeof holds === 'string' ? undefined : plain(holds)
}

const rangeSection = (panel: Panel, title: string, fields: readonly PlainField[]): Section => ({
  title,
  ranges: true,
  rows: fields.map((field) => range(panel, field)),
})

function detailSections(panel: Panel): Section[] {
  const fields = DETAILS.filter(({ group }) => group === panel.connector || !CONNECTORS.some((name) => name === group))
  const singles = fields.filter(({ holds }) => holds !== 'range')
  const ranges = fields.filter(({ holds }) => holds === 'range')
  return [
    { title: 'Details', rows: singles.map((field) => single(panel, field, choicesOf(field))) },
    rangeSection(panel, 'Other ratings', ranges),
  ].filter(({ rows }) => rows.length > 0)
}

/** Every row of the form, whether or not the panel has a value for it. */
export function formSections(panel: Panel): Section[] {
  const delays = delayRows(panel)
  return [
    { title: 'Identity', rows: identityRows(panel) },
    { title: 'Interface', rows: interfaceRows(panel) },
    ...modeSections(panel),
    ...(delays.length > 0 ? [{ title: 'Driver delays', rows: delays }] : []),
    { title: 'Power sequence', ranges: true, rows: intervalRows(panel) },
    rangeSection(panel, 'Timing limits', rangesOf('limits')),
    rangeSection(panel, 'Supply', rangesOf('supply')),
    rangeSection(panel, 'Backlight', rangesOf('backlight')),
    ...detailSections(panel),
  ]
}
