// Which quantity of which axis each row gives.

import { unbracketed } from '../quantity.ts'
import { labelsOf, type Row } from '../rows/rows.ts'
import { TIMING } from '../settings.ts'
import type { Axis } from '../vocabulary.ts'
import { type Block, type Resolution, rangeOf, typical } from './entries.ts'
import { PORCH_NAMES } from './porches.ts'
import { partsAddUp } from './sums.ts'
import { AXIS_WORDS, CLOCK_ROW, lookUp, NOT_TIMING, QUANTITY_SYMBOLS, QUANTITY_WORDS, type Quantity } from './words.ts'

export interface NamedRow {
  row: Row
  quantity: Quantity
  axis?: Axis
  /** Its figures are times, where the others count clocks or lines. */
  timed: boolean
}

const LARGEST_COUNT = 16383
/** More words than these are a sentence, unless they stand in a table's cells. */
const LONGEST_LABEL = 9

/** In text without cells, one label may serve several lines: a period as a count, as a time and as a frequency. */
function sharedLabel(rows: Row[], { index, label, labelCells, unit }: Row): string {
  if (labelCells || unit?.measure !== 'count' || lookUp(QUANTITY_WORDS, label) || /\b[Tt][HhVv]/.test(label))
    return label
  const shared = [rows[index - 1], rows[index + 1]].find(
    (other) =>
      other?.unit &&
      ['time', 'frequency'].includes(other.unit.measure) &&
      lookUp(QUANTITY_WORDS, other.label) &&
      !NOT_TIMING.test(other.label) &&
      !CLOCK_ROW.test(other.label),
  )
  return `${label} ${shared?.label ?? ''}`.trim()
}

/** The symbol ends the label, unless a cell of conditions follows it. */
function symbolOf(label: string, cells: string[] = []): string {
  const lastWord = label.replace(/ ?[:=]$/, '').replace(/.* /, '')
  const spellings = [...cells.toReversed(), lastWord].map((text) =>
    unbracketed(text.replace(/\(\d\)|[_ ]/g, '')).toLowerCase(),
  )
  return spellings.find((symbol) => lookUp(QUANTITY_SYMBOLS, symbol)) ?? spellings.at(-1) ?? ''
}

/** `Period` and `Active` are also parts of other names, such as `Display Period` and `Width-Active`. There the symbol decides. */
function quantityOf(byWords: Quantity | undefined, bySymbol: Quantity | undefined): Quantity | undefined {
  const isVague = !byWords || byWords === 'total' || (byWords === 'active' && bySymbol !== 'total')
  return isVague ? (bySymbol ?? byWords) : byWords
}

function holdsTimings({ figures, unit, heading, doubt }: Row): boolean {
  if ((figures.length === 0 && !doubt) || heading.section === 'optical') return false
  if (unit?.measure === 'time') return heading.section !== 'sequence'
  const isCount = (figure: number) => Number.isInteger(figure) && figure >= 0 && figure <= LARGEST_COUNT
  return (!unit || unit.measure === 'count') && figures.every(isCount)
}

/** The innermost cell of the label that names an axis is right: a cell that spans rows may name both. */
function axisOf({ labelCells = [], unit }: Row, words: string, symbol: string): Axis | undefined {
  const byWords = [...labelCells.toReversed(), words].map((text) => lookUp(AXIS_WORDS, text)).find(Boolean)
  const isSymbol = lookUp(QUANTITY_SYMBOLS, symbol) || /^t[hv]\w{0,2}$/.test(symbol)
  return byWords ?? (isSymbol ? (/[hv]/.exec(symbol)?.[0] as Axis) : unit?.axis)
}

function named(rows: Row[], row: Row): NamedRow | undefined {
  const label = sharedLabel(rows, row)
  if ((!row.labelCells && label.split(' ').length > LONGEST_LABEL) || NOT_TIMING.test(label)) return undefined
  const symbol = symbolOf(label, row.labelCells)
  const bySymbol = lookUp(QUANTITY_SYMBOLS, symbol)
  const timed = row.unit?.measure === 'time'
  const mayWrap = !bySymbol && !timed && row.unit && row.header
  const words =
    [label, ...(mayWrap ? labelsOf(rows, row) : [])].find(
      (text) => lookUp(QUANTITY_WORDS, text) && !NOT_TIMING.test(text),
    ) ?? label
  const quantity = quantityOf(lookUp(QUANTITY_WORDS, words), bySymbol)
  const axis = axisOf(row, words, symbol)
  if (!quantity || !(axis || (row.header && !timed))) return undefined
  // Some sheets call the sync's width its period.
  const isShort = !timed && !bySymbol && row.unit && !row.doubt && Math.max(...row.figures) < TIMING.leastPixels
  return { row, quantity: quantity === 'total' && isShort ? 'syncLen' : quantity, axis, timed }
}

/** Rows that name no axis take that of their group: the rows around them, up to where a quantity comes again. */
function fillAxes(rows: Row[], all: NamedRow[]): void {
  const groups: NamedRow[][] = []
  for (const item of all) {
    const group = groups.at(-1) ?? []
    const isApart = item.row.index - (group.at(-1)?.row.index ?? -Infinity) > 3
    const clashes = ({ quantity, axis }: NamedRow) =>
      quantity === item.quantity || (axis && item.axis && axis !== item.axis)
    if (isApart || group.some(clashes)) groups.push([item])
    else group.push(item)
  }
  for (const group of groups) {
    const span = rows.slice(Math.max((group[0] as NamedRow).row.index - 1, 0), (group.at(-1) as NamedRow).row.index)
    const titles = span.filter(({ figures }) => figures.length === 0).map(({ text }) => lookUp(AXIS_WORDS, text))
    const axis = group.find((item) => item.axis)?.axis ?? titles.find(Boolean)
    for (const item of group) item.axis ??= axis
  }
}

/** A period or a pulse as long as the resolution is the active time, and an active time that is named `Th` and is longer is the total. */
function correctByResolution(item: NamedRow, resolution: Resolution): void {
  const pixels = item.axis === 'h' ? resolution.width : resolution.height
  const figure = typical({ range: rangeOf(item.row) ?? {} }) ?? 0
  const bySymbol = lookUp(QUANTITY_SYMBOLS, symbolOf(item.row.label, item.row.labelCells))
  if (figure === pixels && ['total', 'syncLen'].includes(item.quantity)) item.quantity = 'active'
  else if (figure > pixels && item.quantity === 'active' && bySymbol === 'total') item.quantity = 'total'
}

/** A porch that its axis has twice, among the rows of the other axis, is that axis's if it makes those add up. */
function correctBySum(item: NamedRow, counted: NamedRow[], resolution: Resolution | undefined): void {
  const table = counted.filter(({ row }) => row.header === item.row.header && Math.abs(row.index - item.row.index) < 8)
  const others = table.filter(({ axis }) => axis !== item.axis)
  const axis = others[0]?.axis
  const isTwice = counted.some((one) => one !== item && one.axis === item.axis && one.quantity === item.quantity)
  if (!axis || !isTwice || others.some(({ quantity }) => quantity === item.quantity)) return
  const entries = (items: NamedRow[]): Block =>
    Object.fromEntries(items.map(({ quantity, row }) => [quantity, { row, range: rangeOf(row) ?? {} }]))
  const active = typical(entries(others).active) ?? resolution?.[axis === 'h' ? 'width' : 'height']
  if (active && !partsAddUp(entries(others), active) && partsAddUp(entries([...others, item]), active)) item.axis = axis
}

export function namedRows(rows: Row[], resolution: Resolution | undefined): NamedRow[] {
  const all = rows.filter(holdsTimings).flatMap((row) => named(rows, row) ?? [])
  const counted = all.filter(({ timed }) => !timed)
  fillAxes(rows, counted)
  if (resolution) for (const item of counted) correctByResolution(item, resolution)
  const porches = counted.filter(({ quantity }) => PORCH_NAMES.some((name) => name === quantity))
  for (const item of porches.slice(0, 6 * TIMING.mostTables)) correctBySum(item, counted, resolution)
  return all.filter(({ axis }) => axis)
}
