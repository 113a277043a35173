// Which numbers of a row are its bytes, and which a data type, a length or a wait. All rows of one kind decide together.
import { PACKET_TYPES, typeMisfit } from '../../panel/dsi/packets.ts'
import { hexByte } from '../../panel/units.ts'
import { type Action, lengthMismatch, notAByte, uncertain, type WriteKind, wait } from './events.ts'
import { FLAT_LAYOUTS, LIST_LAYOUTS, layoutLabel, ONLY_BYTES, type RowField, type RowLayout } from './row-layouts.ts'
import type { NumberValue, Value } from './values.ts'

const [SLEEP_OUT, DISPLAY_ON] = [0x11, 0x29]

interface Decoded {
  bytes: number[]
  kind?: WriteKind
  ms: number
  length?: number
  fault?: Action
}

const numberOf = (value: Value | undefined) => (value?.kind === 'number' ? value.value : Number.NaN)
const listAt = (row: readonly Value[]) => row.findIndex(({ kind }) => kind === 'list')
const wakes = ([code, ...rest]: number[]) => (code === SLEEP_OUT || code === DISPLAY_ON) && !rest.some(Boolean)
const isCount = (field: RowField) => ['length', 'parameters', 'total', 'typed'].includes(field)

export function typeFault(type: number, bytes: number[]): Action | undefined {
  const kind = PACKET_TYPES.get(type)?.kind
  if (kind !== 'dcs' && kind !== 'generic')
    return uncertain('init-value', `${hexByte(type)} is not the data type of a write; correct it, or remove the line`)
  const misfit = typeMisfit({ type, bytes })
  return misfit?.severity === 'error'
    ? uncertain('init-length', `${misfit.text}; correct whichever is wrong`)
    : undefined
}

function decode(layout: RowLayout, row: readonly Value[]): Decoded {
  const start = layout.indexOf('bytes')
  const list = row[start]
  const field = (name: RowField) => (layout.includes(name) ? numberOf(row[layout.indexOf(name)]) : undefined)
  const listed = (list?.kind === 'list' ? list.items : row.slice(start)).map(numberOf)
  const [command, type] = [field('command'), field('type')]
  const length = field(layout.find(isCount) ?? 'length')
  const beyond = Number(layout.includes('total') || layout.includes('typed')) - Number(layout.includes('parameters'))
  // C has no empty list, so a command without parameters is given one that holds 0.
  const isFiller = command !== undefined && length === beyond && !listed.some(Boolean) && list?.kind === 'list'
  const payload = isFiller ? [] : listed
  const bytes = command === undefined ? payload : [command, ...payload]
  const decoded = { bytes, length, ms: field('wait') ?? 0, kind: PACKET_TYPES.get(type ?? 0)?.kind as WriteKind }
  if (row.length < start || bytes.length === 0 || field('zero'))
    return {
      ...decoded,
      fault: uncertain('init-length', `this is not like the other lines (${layoutLabel(layout)}); correct it`),
    }
  if (length !== undefined && length !== payload.length + beyond)
    return { ...decoded, fault: lengthMismatch(length, payload.length + beyond) }
  return { ...decoded, fault: type === undefined ? undefined : typeFault(type, bytes) }
}

function fitOf(layout: RowLayout, rows: readonly Value[][]) {
  const fitting = rows.map((row) => decode(layout, row)).filter(({ fault }) => !fault)
  const lengthAt = layout.findIndex(isCount)
  const isDecimal = (value: Value | undefined) => value?.kind === 'number' && value.isDecimal
  const isSpelled =
    rows.every((row) => isDecimal(row[lengthAt])) &&
    rows.some((row) => row.slice(lengthAt + 1).some((value) => !isDecimal(value)))
  const waking = new Set(fitting.filter(({ bytes }) => wakes(bytes)).map(({ bytes }) => bytes[0])).size
  return { layout, fitting, isSpelled, score: fitting.length + waking / 4 }
}
type Fit = ReturnType<typeof fitOf>

/** Plain bytes fit some layout now and then by chance, so most rows must fit, and with different lengths. */
function isProven({ layout, fitting, isSpelled }: Fit, rows: number): boolean {
  const isMost = fitting.length * 2 > rows
  if (layout.includes('type')) return isMost && fitting.length > 1 && fitting.some(({ bytes }) => bytes.some(Boolean))
  return isSpelled || (isMost && new Set(fitting.map(({ length }) => length)).size > 1)
}

const best = (fits: Fit[]) => fits.reduce<Fit | undefined>((a, b) => (a && a.score >= b.score ? a : b), undefined)

function flatFit(rows: readonly Value[][]): Fit | undefined {
  const fits = FLAT_LAYOUTS.map((layout) => fitOf(layout, rows)).filter((fit) => isProven(fit, rows.length))
  // A type alone fits whatever follows it, and would hide one wrong length among right ones.
  const hasLength = ({ layout, fitting }: Fit) =>
    layout.includes('type') && layout.some(isCount) && new Set(fitting.map((row) => row.length)).size > 1
  return best(fits.some(hasLength) ? fits.filter(hasLength) : fits)
}

/** Test boards take a channel or a kind of packet first: 0 or 1 for DCS, and 0x10 or 0x11 for generic writes. */
function startsWithSelector(rows: readonly Value[][]): boolean {
  if (rows.length < 2 || rows.some((row) => row.length < 2 || listAt(row) >= 0)) return false
  const firsts = new Set(rows.map((row) => numberOf(row[0])))
  const woken = new Set(
    rows
      .map((row) => row.slice(1).map(numberOf))
      .filter(wakes)
      .map(([code]) => code),
  )
  if (firsts.size === 1 && woken.size === 2 && !PACKET_TYPES.has(numberOf(rows[0]?.[0]))) return true
  const isVaried = new Set(rows.map(({ length }) => length)).size > 1 || (rows[0]?.length ?? 0) > 2
  return isVaried && [...firsts].every((first) => [0x00, 0x01, 0x10, 0x11].includes(first))
}

function actionsOf({ bytes, kind, ms, fault }: Decoded, named?: WriteKind): Action[] {
  const write: Action = fault ?? notAByte(bytes) ?? { is: 'write', bytes, kind: kind ?? named }
  return ms ? [write, wait(ms, 1)] : [write]
}

export interface RowReader {
  read(row: Value[], kind?: WriteKind): Action[]
  /** How the rows are read, where they are more than plain bytes. */
  remark?: Action
}

/** A decimal number after sleep out, display on or a code that tables use as a mark is more likely a wait than a byte. */
function hiddenWait(row: readonly Value[]): Action | undefined {
  const [code, last] = [numberOf(row[0]), row.at(-1)]
  const mayWait = code === SLEEP_OUT || code === DISPLAY_ON || code === 0 || code >= 0xfc
  if (!mayWait || row.length < 2 || row.length > 3 || last?.kind !== 'number' || !last.isDecimal || last.value < 10)
    return undefined
  return uncertain('init-wait', `${last.text} may be a wait or a byte; write a byte in hex, and a wait as delay_ms(N)`)
}

export const PLAIN_ROWS: RowReader = {
  read(row, kind) {
    const doubt = hiddenWait(row)
    return doubt ? [doubt] : actionsOf(decode(ONLY_BYTES, row), kind)
  },
}

const remark = (fields: string, isDoubtful: boolean): Action => ({
  is: 'remark',
  message: `this line and those like it are read as: ${fields}`,
  isDoubtful,
})

const WORD_COUNT = ", of which a long packet's first two are its length"

/** Rows that are all equally long cannot prove a length, but a command hardly counts its own parameters in each. */
const mayStartWithLength = (row: readonly Value[]) => row.length > 2 && numberOf(row[0]) === row.length - 1
const UNPROVEN_LENGTH: RowReader = {
  read: ([first]) => [
    uncertain(
      'init-unreadable',
      `${first?.text} may be a command or a length; if it is a length, remove it, and if not, write the command as a line of hex`,
    ),
  ],
}

function flatReader(rows: readonly Value[][]): RowReader {
  const hasSelector = startsWithSelector(rows)
  const fields = hasSelector ? rows.map((row) => row.slice(1)) : rows
  const fit = flatFit(fields)
  if (!fit && !hasSelector) return rows.length > 0 && rows.every(mayStartWithLength) ? UNPROVEN_LENGTH : PLAIN_ROWS
  const layout = fit?.layout ?? ONLY_BYTES
  const hasCounts = layout.join() === 'type,bytes' && hasWordCounts(layout, fields)
  const isDoubtful = !fit?.isSpelled && rows.length < 5 && !(layout[0] === 'type' && layout.includes('length'))
  return {
    remark: remark(
      `${hasSelector ? 'kind of packet (10 or 11 for generic) or channel, ' : ''}${layoutLabel(layout)}${hasCounts ? WORD_COUNT : ''}`,
      isDoubtful,
    ),
    read(row, kind) {
      const isGeneric = hasSelector && (row[0] as NumberValue).value >> 4 === 1
      const decoded = decode(layout, row.slice(Number(hasSelector)))
      return actionsOf(hasCounts ? withoutWordCount(decoded) : decoded, isGeneric ? 'generic' : kind)
    },
  }
}

const wordCount = ([low = 0, high = 0]: number[]) => low + (high << 8)
const isLong = ({ bytes }: Decoded) => bytes.length > 2

/** Spreadtrum's tables start each long packet with its 16-bit length, which the host sends in the packet's header. */
function hasWordCounts(layout: RowLayout, rows: readonly Value[][]): boolean {
  const long = layout.includes('command') ? [] : rows.map((row) => decode(layout, row)).filter(isLong)
  return long.filter(({ bytes }) => wordCount(bytes) === bytes.length - 2).length * 2 > long.length
}

function withoutWordCount(decoded: Decoded): Decoded {
  if (decoded.fault || !isLong(decoded)) return decoded
  const [stated, bytes] = [wordCount(decoded.bytes), decoded.bytes.slice(2)]
  return { ...decoded, bytes, fault: stated === bytes.length ? undefined : lengthMismatch(stated, bytes.length) }
}

function listReader(rows: readonly Value[][], allowsWait: boolean): RowReader {
  const [first = []] = rows
  const layouts = LIST_LAYOUTS.filter(
    (layout) => layout.indexOf('bytes') === listAt(first) && layout.length === first.length,
  )
  const usable = layouts.map((layout) => (!allowsWait && layout.at(-1) === 'wait' ? layout.with(-1, 'flag') : layout))
  // A command fits any number, so it must not stand in for a length that is wrong.
  const fits = usable.map((layout) => fitOf(layout, rows))
  const counted = fits.find(
    (fit) => fit.layout.join() === 'length,bytes' && (fit.isSpelled || fit.fitting.length * 2 > rows.length),
  )
  const layout = (counted ?? best(fits))?.layout
  const unknown = uncertain(
    'init-unreadable',
    'the fields around these bytes are of no known form; write them as a line of hex',
  )
  if (!layout) return { read: () => [unknown] }
  if (hasWordCounts(layout, rows))
    return {
      remark: remark(layoutLabel(layout) + WORD_COUNT, false),
      read: (row, kind) => actionsOf(withoutWordCount(decode(layout, row)), kind),
    }
  return {
    remark: layout.length === 1 ? undefined : remark(layoutLabel(layout), false),
    read: (row, kind) => actionsOf(decode(layout, row), kind),
  }
}

/** The reader for the rows of one table, or for the calls of one function. Rows must hold no unknown value. */
export function rowReader(rows: readonly Value[][], { allowsWait = true } = {}): (row: Value[]) => RowReader {
  const shapeOf = (row: readonly Value[]) => (listAt(row) < 0 ? 'flat' : `${listAt(row)} of ${row.length}`)
  const readers = new Map<string, RowReader>()
  return (row) => {
    const shape = shapeOf(row)
    const alike = () => rows.filter((other) => shapeOf(other) === shape)
    const reader = readers.get(shape) ?? (shape === 'flat' ? flatReader(alike()) : listReader(alike(), allowsWait))
    readers.set(shape, reader)
    return reader
  }
}
