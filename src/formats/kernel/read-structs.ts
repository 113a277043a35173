// The drivers' structs as parts of a descriptor. The lists of members are in the kernel's order.

import { BUS_FORMATS, VIDEO_CONNECTORS } from '../../panel/constants.ts'
import { EDP_DELAYS, SIMPLE_DELAYS } from '../../panel/delays.ts'
import { DSI_FORMATS } from '../../panel/dsi/dsi.ts'
import { MODE_FIELDS, refreshRate, TIMING_FIELDS } from '../../panel/mode.ts'
import type { Delay, Mode, Panel, Timing } from '../../panel/panel.ts'
import { atLine } from '../../panel/rules.ts'
import { MAX_MODES, U16_MAX } from '../../panel/schema/bounds.ts'
import { present } from '../../support/present.ts'
import { type Definition, quoted, type Value } from './c-definitions.ts'
import { snakeCase } from './c-text.ts'
import { FLAG_FAMILIES } from './flag-families.ts'
import { locate } from './locations.ts'
import { fromOldDelay, type OldDelay } from './old-edp.ts'
import { type Context, field, numberOf, reportIn, StructReader, unreadable, valueIn } from './struct-reader.ts'

const [, ...POSITIONS] = MODE_FIELDS.map(snakeCase)
const MODE = [
  'clock',
  ...POSITIONS.slice(0, 4),
  'hskew',
  ...POSITIONS.slice(4),
  ...['vscan', 'flags', 'width_mm', 'height_mm', 'type', 'name', 'vrefresh'],
]
const STATED_RATE_SLACK = 0.05
const RANGES = TIMING_FIELDS.map(snakeCase)
const TIMING = [...RANGES, 'flags']
const RANGE = ['min', 'typ', 'max']
const SIZE = ['width', 'height']
const DESC = [
  ...['modes', 'num_modes', 'timings', 'num_timings', 'bpc', 'size', 'delay'],
  ...['bus_format', 'bus_flags', 'connector_type'],
]

/** Modes had a `vrefresh` up to Linux 5.8. The clock and totals decide the real rate, so it is only a cross-check. */
function checkStatedRate(context: Context, struct: StructReader, mode: Mode): void {
  const stated = struct.number('vrefresh')
  if (!stated || Math.abs(refreshRate(mode) / stated - 1) <= STATED_RATE_SLACK) return
  const text = `.vrefresh says ${stated} Hz, but the clock and totals give ${refreshRate(mode).toFixed(1)} Hz, which is what the panel gets; check the clock`
  reportIn(context)('kernel-vrefresh', text, atLine(struct.value('vrefresh')?.line ?? struct.line))
}

function readMode(context: Context, value: Value): Mode | undefined {
  const struct = new StructReader(context, value, MODE)
  const clock = struct.numbers(['clock'], 0x7fff_ffff)
  const positions = struct.numbers(POSITIONS, U16_MAX)
  if (!clock || !positions || 'tokens' in value) return undefined
  const mode = {} as Mode
  MODE_FIELDS.forEach((name, index) => {
    mode[name] = (index === 0 ? clock[0] : positions[index - 1]) ?? 0
  })
  const extras = present({
    hskew: struct.number('hskew', U16_MAX),
    vscan: struct.number('vscan', U16_MAX),
    flags: struct.flags('flags', FLAG_FAMILIES.mode),
    type: struct.flags('type', FLAG_FAMILIES.type),
    widthMm: struct.number('width_mm', U16_MAX),
    heightMm: struct.number('height_mm', U16_MAX),
    name: struct.string('name', 31),
  })
  checkStatedRate(context, struct, Object.assign(mode, extras))
  return mode
}

function readTiming(context: Context, value: Value): Timing | undefined {
  const struct = new StructReader(context, value, TIMING)
  const timing = {} as Timing
  const isWhole = TIMING_FIELDS.map((name, index) => {
    const member = RANGES[index] ?? ''
    const given = struct.value(member)
    const range = given ? struct.struct(member, RANGE)?.numbers(RANGE) : [0, 0, 0]
    timing[name] = { min: range?.[0] ?? 0, typ: range?.[1] ?? 0, max: range?.[2] ?? 0 }
    return range !== undefined && !(given && 'tokens' in given)
  }).every(Boolean)
  const flags = struct.flags('flags', FLAG_FAMILIES.timing)
  if (flags) timing.flags = flags
  return isWhole && 'items' in value ? timing : undefined
}

function elementsOf(context: Context, definition: Definition): Value[] {
  const value = valueIn(context, definition)
  if (!value || !definition.length || 'tokens' in value) return value ? [value] : []
  if (value.items.length > MAX_MODES) {
    return unreadable(context, value.line, `${definition.name} has more than ${MAX_MODES} elements`) ?? []
  }
  const elements: Value[] = []
  let next = 0
  for (const { designators, value: element, line } of value.items) {
    const [index] = designators
    if (typeof index === 'string' || designators.length > 1) {
      return unreadable(context, line, `each element of ${definition.name} needs braces of its own`) ?? []
    }
    const place = index ? numberOf(context, index, 'an index', value.items.length - 1) : next
    if (place === undefined) return []
    elements[place] = element
    next = place + 1
  }
  return elements.filter(Boolean)
}

/** The modes or timings of one definition, from its element `first` on. */
export function readSignals(context: Context, definition: Definition, first = 0, count = MAX_MODES): Panel {
  const elements = elementsOf(context, definition).slice(first, first + count)
  for (const [at, value] of elements.entries()) locate(context, `modes.${at}`, value)
  if (definition.type === 'display_timing') {
    const timings = elements.flatMap((value) => readTiming(context, value) ?? [])
    return timings.length > 0 ? { timings } : {}
  }
  const modes = elements.flatMap((value) => readMode(context, value) ?? [])
  // With no type at all the first would be taken as preferred, which the driver does not do.
  if (modes.length > 1 && !modes.some((mode) => mode.type)) for (const mode of modes) mode.type = []
  return modes.length > 0 ? { modes } : {}
}

/** What `&name`, `name` or `&name[2]` points to. */
export function pointee(context: Context, pointer: Value, type: string): [Definition, first: number] | undefined {
  const text = 'tokens' in pointer ? pointer.tokens.map((token) => token.text).join('') : ''
  if (text === 'NULL' || text === '0') return undefined
  const [, name = '', index = '0'] = /^&?(\w+)(?:\[(\d{1,3})\])?$/.exec(text) ?? []
  const definition = context.definitions.get(name)
  if (definition?.type === type) return [definition, Number(index)]
  return unreadable(
    context,
    pointer.line,
    `${quoted(pointer)} is not a struct ${type} in this text; add its definition`,
  )
}

function countFault(count: number, held: number): ['error' | 'warning', effect: string] {
  if (count > held) return ['error', 'reads past the end']
  return count === 0 ? ['error', 'offers none'] : ['warning', 'never offers the rest']
}

function readList(context: Context, desc: StructReader, member: 'modes' | 'timings', type: string): Panel {
  const pointer = desc.value(member)
  const target = pointer && pointee(context, pointer, type)
  if (!pointer || !target) return {}
  const [definition, first] = target
  context.used.add(definition)
  const [count] = desc.numbers([`num_${member}`]) ?? []
  const { value, length } = definition
  const held = (length && value && 'items' in value ? value.items.length : 1) - first
  if (value && count !== undefined && count !== held) {
    const [severity, effect] = countFault(count, held)
    const text = `.num_${member} is ${count} but ${definition.name} holds ${Math.max(held, 0)}, so the driver ${effect}`
    reportIn(context)('kernel-mode-count', text, { ...atLine(pointer.line), severity })
  }
  return readSignals(context, definition, first, count || undefined)
}

/** The members of either driver's delay struct, of any age, in the order that each declares them. */
const DELAY_ORDERS = {
  edp: [...new Set([...EDP_DELAYS, ...SIMPLE_DELAYS, 'hpdAbsentDelay'])],
  simple: [...new Set([...SIMPLE_DELAYS, ...EDP_DELAYS, 'hpdAbsentDelay'])],
}
const DELAY_MEMBERS = { edp: DELAY_ORDERS.edp.map(snakeCase), simple: DELAY_ORDERS.simple.map(snakeCase) }

/** The delays under the source's own names. Both drivers' names are taken, since forks from before panel-edp mix them. */
function readDelayMembers(context: Context, value: Value, driver: 'edp' | 'simple'): Delay & OldDelay {
  locate(context, 'delay', value)
  const members = DELAY_MEMBERS[driver]
  const struct = new StructReader(context, value, members)
  const delay: Record<string, number> = {}
  DELAY_ORDERS[driver].forEach((name, index) => {
    const member = members[index] ?? ''
    if (!struct.value(member)) return
    const ms = field(context, `delay.${name === 'hpdAbsentDelay' ? 'hpdAbsent' : name}`, () => struct.number(member))
    if (ms !== undefined) delay[name] = ms
  })
  return delay
}

const unlessEmpty = (delay: Delay) => (Object.keys(delay).length > 0 ? delay : undefined)

/** A `struct panel_delay` of panel-edp. */
export const readEdpDelay = (context: Context, value: Value): Delay | undefined =>
  unlessEmpty(fromOldDelay(readDelayMembers(context, value, 'edp')))

/** The connector and the delays, since an old entry may show that it is eDP only by the names of its delays. */
function readLink(context: Context, desc: StructReader, edp: boolean): Pick<Panel, 'connector' | 'delay'> {
  const stated = field(context, 'connector', () =>
    desc.constant('connector_type', 'DRM_MODE_CONNECTOR_', VIDEO_CONNECTORS),
  )
  const value = desc.value('delay')
  const delay = value ? field(context, 'delay', () => readDelayMembers(context, value, edp ? 'edp' : 'simple')) : {}
  if (stated === 'edp') {
    const text = 'panel-simple refuses eDP panels at probe since Linux 5.16; there, this one belongs in panel-edp'
    const line = desc.value('connector_type')?.line ?? desc.line
    reportIn(context)('kernel-edp-in-simple', text, {
      ...atLine(line),
      severity: context.isBeforeEdpDriver ? 'warning' : 'error',
    })
  }
  const hasEdpDelay = Object.keys(delay).some((name) => !(SIMPLE_DELAYS as readonly string[]).includes(name))
  const connector = stated ?? (edp || hasEdpDelay ? 'edp' : undefined)
  if (connector === 'edp') return { connector, delay: unlessEmpty(fromOldDelay(delay)) }
  if (delay.hpdAbsentDelay === undefined) return { connector, delay: unlessEmpty(delay) }
  // Another connector has no HPD line. The wait is kept, so that the writer can say that it is left out.
  const { hpdAbsentDelay: _, ...current } = delay
  return { connector, delay: { ...current, hpdAbsent: fromOldDelay(delay).hpdAbsent } }
}

function readDesc(context: Context, value: Value, edp: boolean): Panel {
  const desc = new StructReader(context, value, DESC)
  locate(context, '', value)
  const [width, height] = field(context, 'size', () => desc.struct('size', SIZE)?.numbers(SIZE, U16_MAX)) ?? []
  const { connector, delay } = readLink(context, desc, edp)
  return present({
    connector,
    bpc: field(context, 'bpc', () => desc.number('bpc')),
    busFormat: field(context, 'busFormat', () => desc.constant('bus_format', 'MEDIA_BUS_FMT_', BUS_FORMATS)),
    busFlags: field(context, 'busFlags', () => desc.flags('bus_flags', FLAG_FAMILIES.bus)),
    // To the driver, a size of nothing is no size.
    size: width === undefined || height === undefined || width + height === 0 ? undefined : { width, height },
    ...field(context, 'modes', () => readList(context, desc, 'modes', 'drm_display_mode')),
    ...field(context, 'timings', () => readList(context, desc, 'timings', 'display_timing')),
    delay,
  })
}

/** A `panel_desc` or a `panel_desc_dsi`. `edp` says that it is panel-edp's. */
export function readDescriptor(context: Context, definition: Definition, edp: boolean): Panel {
  const value = valueIn(context, definition)
  if (!value) return {}
  if (definition.type === 'panel_desc') return readDesc(context, value, edp)
  const struct = new StructReader(context, value, ['desc', 'flags', 'format', 'lanes'])
  locate(context, 'dsi', value)
  const desc = struct.value('desc')
  const format = struct.value('format')
  // RGB888 is zero, and so what an absent format means.
  const isZero = !format || quoted(format) === '"0"'
  return {
    // Before Linux 5.5 the struct had no connector_type, but its own type says DSI.
    connector: 'dsi',
    ...(desc && readDesc(context, desc, false)),
    dsi: present({
      lanes: field(context, 'dsi.lanes', () => struct.number('lanes')),
      format: isZero
        ? 'RGB888'
        : field(context, 'dsi.format', () => struct.constant('format', 'MIPI_DSI_FMT_', DSI_FORMATS)),
      flags: field(context, 'dsi.flags', () => struct.flags('flags', FLAG_FAMILIES.dsi)),
    }),
  }
}
