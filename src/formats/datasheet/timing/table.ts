// Finds every set of timings that could be the panel's.
import type { Range } from '../../../panel/panel.ts'
import { pairsIn } from '../facts/pairs.ts'
import type { Row } from '../rows/rows.ts'
import { TIMING } from '../settings.ts'
import { wholeWords } from '../vocabulary.ts'
import type { Block, Entry, Resolution, TimingContext, TimingTable } from './entries.ts'
import { entriesOf, rangeOf, typical, USUAL_RATE } from './entries.ts'
import { findClock, findRefresh, type Neighbourhood } from './frequencies.ts'
import { type NamedRow, namedRows } from './names.ts'
import { givesLinePeriod, withCountsFromTimes } from './times.ts'
import { boundInLabel, variantsOf } from './variants.ts'

const startOf = (block: Block) => (entriesOf(block)[0] as Entry).row
/** The last row's, since the active figure may stand above the header. */
const headerOf = (block: Block) => entriesOf(block).at(-1)?.row.header

/** A quantity may have a row for each bound, and the active figure may have one cell across all three columns. */
function rangeAndBound({ row, quantity }: NamedRow): { range: Range; bound?: string } {
  const bound = boundInLabel(row) ?? (quantity === 'active' ? 'typ' : undefined)
  const isOneFigure = new Set(row.figures).size === 1
  return bound && isOneFigure ? { range: { [bound]: row.figures[0] }, bound } : { range: rangeOf(row) ?? {} }
}

/** A table goes on under a new header if that is repeated on the next page, or stands below its first row. */
function continues(block: Block, last: Row, row: Row): boolean {
  if (row.index - last.index > TIMING.tableGap) return false
  const isActiveOnly = block.active && entriesOf(block).length === 1 && row.index - last.index < 5
  return row.header === last.header || Boolean(isActiveOnly) || (row.page > last.page && row.heading === last.heading)
}

function blocksOf(items: NamedRow[]): Block[] {
  const blocks: Block[] = []
  let last: Row | undefined
  for (const item of items) {
    const { row, quantity } = item
    const { range, bound } = rangeAndBound(item)
    if (Object.keys(range).length === 0) continue
    const block = blocks.at(-1) ?? {}
    const held = block[quantity]?.range
    const isFree = bound ? !(bound in (held ?? {})) : !held
    if (last && isFree && continues(block, last, row)) block[quantity] = { row, range: { ...held, ...range } }
    else blocks.push({ [quantity]: { row, range } })
    last = row
  }
  return blocks.filter((block) => block.total ?? block.blank ?? (block.frontPorch && block.backPorch))
}

/** The vertical block of the same table, so that the lines of one mode never meet the frame of another. */
function partnerOf(h: Block, across: Block[], down: Block[]): Block | undefined {
  const underHeader = (block: Block) => headerOf(block) === headerOf(h)
  const isUnpaired = (own: Block[]) => (block: Block) => !own.some((other) => headerOf(other) === headerOf(block))
  const [hs, vs] = down.some(underHeader)
    ? [across.filter(underHeader), down.filter(underHeader)]
    : [across.filter(isUnpaired(down)), down.filter(isUnpaired(across))]
  const distance = (v: Block) => Math.abs(startOf(v).index - startOf(h).index)
  return hs.length === vs.length ? vs[hs.indexOf(h)] : vs.toSorted((one, other) => distance(one) - distance(other))[0]
}

type Axes = Pick<TimingTable, 'h' | 'v' | 'start'>

function pairsOf(named: NamedRow[]): Axes[] {
  const [across = [], down = []] = ['h', 'v'].map((name) =>
    blocksOf(named.filter(({ axis, timed }) => axis === name && !timed)).slice(0, TIMING.mostTables),
  )
  const pairs = across.map((h): [Block | undefined, Block | undefined] => [h, partnerOf(h, across, down)])
  for (const v of down) if (!pairs.some((pair) => pair[1] === v)) pairs.push([undefined, v])
  return pairs.map(([h, v]) => {
    const rows = [...entriesOf(h), ...entriesOf(v)].map(({ row }) => row).sort((one, other) => one.index - other.index)
    const header = headerOf(h ?? (v as Block))
    return { h, v, start: rows.find((row) => row.header === header) as Row }
  })
}

/** The tables that count nothing, and give every period as a time. */
function tablesOfTimes(named: NamedRow[], counted: Axes[]): Axes[] {
  const timed = named.filter(({ timed, row }) => timed && row.header)
  const headers = new Set(timed.map(({ row }) => row.header))
  for (const { start } of counted) headers.delete(start.header)
  return [...headers]
    .slice(0, TIMING.mostTables)
    .map((header) => timed.filter(({ row }) => row.header === header))
    .filter(givesLinePeriod)
    .map((own) => ({ start: (own[0] as NamedRow).row }))
}

/** The rows of a table that could not be used. A row of another set that has the porch is not lost. */
function faultyRows(own: NamedRow[], { h, v, start }: Axes, all: Axes[], frequencies: Row[]) {
  const used = new Set(all.flatMap((one) => [...entriesOf(one.h), ...entriesOf(one.v)]).map(({ row }) => row))
  const counted = own.filter(({ timed, row }) => !timed && row.header)
  const near = own.map(({ row }) => row).filter(({ index }) => Math.abs(index - start.index) <= TIMING.tableGap)
  const isLost = ({ row, quantity: name }: NamedRow) =>
    name.endsWith('Porch') && !(h?.[name] && v?.[name]) && !used.has(row)
  return {
    unplaced: [...counted.map(({ row }) => row), ...frequencies].filter((row) => !rangeOf(row)),
    lostPorch: counted.find(isLost)?.row,
    unsure: [...near, ...frequencies].filter((row) => row.doubt ?? row.unknownUnit),
  }
}

const CAPTION = wholeWords('for', 'timings?', 'mode', 'table')

/** The resolution in a table's caption, as in `For 1024RGB x 600 panel`, or that over its own set of columns. */
function resolutionsAbove(rows: Row[], start: Row, variant: number): Resolution[] | undefined {
  for (const row of rows.slice(Math.max(start.index - TIMING.captionReach, 0), start.index).reverse()) {
    if (row.unit && row.header && row.header !== start.header) break
    const pairs = row.text.split(/(?<=[x×*] ?\d{3,4}) (?![x×*])/i).flatMap((part) => pairsIn(part, row) ?? [])
    const named = pairs.filter(({ width, height, unit }) => !unit && Math.min(width, height) >= TIMING.leastPixels)
    if (named.length > 1)
      return named.length - 1 === start.otherRanges?.length ? named.slice(variant, variant + 1) : named
    if (named.length > 0 && CAPTION.test(row.text)) return named
  }
  return undefined
}

const differInSize = (one: Axes, other: Axes) =>
  (['h', 'v'] as const).some((axis) => {
    const [own, theirs] = [typical(one[axis]?.active), typical(other[axis]?.active)]
    return own && theirs && own !== theirs
  })

function tablesOfVariant(rows: Row[], named: NamedRow[], variant: number, resolution?: Resolution): TimingTable[] {
  const counted = pairsOf(named)
  const all = [...counted, ...tablesOfTimes(named, counted)]
  return all.map((axes) => {
    const { h, v, start } = axes
    // A later table with totals of its own is for another mode, and so is its clock. So is one for another resolution.
    const foreign = all
      .filter((other) => (other.h && other.start.index > start.index) || differInSize(other, axes))
      .map((other) => other.start.header)
    const isForeign = ({ header }: Row) => header !== undefined && header !== start.header && foreign.includes(header)
    const near: Neighbourhood = { rows, start, isForeign }
    const clock = findClock(near)
    const [hertz, htotal, vtotal] = [clock, h?.total, v?.total].map(typical)
    const refresh = findRefresh(near, hertz && htotal && vtotal ? hertz / (htotal * vtotal) : USUAL_RATE)
    const frequencies = [clock?.row, refresh?.row].filter((row) => row !== undefined)
    const headers = [start.header, ...[h, v].flatMap((block) => (block ? [headerOf(block)] : []))]
    const own = named.filter(({ row }) => headers.includes(row.header))
    const placed = (entry?: Entry) => (entry && Object.keys(entry.range).length > 0 ? entry : undefined)
    const table = {
      ...axes,
      clock: placed(clock),
      refresh: placed(refresh),
      ...faultyRows(own, axes, all, frequencies),
    }
    const times = own.filter(({ timed, row }) => timed && row.header && row.header === start.header)
    return withCountsFromTimes({ ...table, caption: resolutionsAbove(rows, start, variant) }, times, resolution)
  })
}

/** A driver chip's tables for other resolutions are passed over. A table's own active rows count before its caption. */
function isForResolution({ h, v, caption }: TimingTable, context: TimingContext): boolean {
  const { resolution, connector, links = 1, isForManyPanels } = context
  if (!resolution) return true
  const [width, height] = [typical(h?.active), typical(v?.active)]
  // Several links or ports may share a line.
  const shares = connector === 'dpi' || isForManyPanels ? [1, links] : [1, 2, 4, 8, 16]
  const fits = (own: Partial<Resolution>) =>
    (!own.width || shares.includes(resolution.width / own.width)) && (!own.height || own.height === resolution.height)
  return fits({ width, height }) && Boolean((width && height) || (caption?.some(fits) ?? true))
}

/** The sets of timings for the panel's resolution, in the order of the sheet. */
export function findTimingTables(rows: Row[], context: TimingContext): TimingTable[] {
  const { resolution } = context
  const named = namedRows(rows, resolution)
  return variantsOf(rows, named)
    .flatMap((own, index) => tablesOfVariant(own, own === rows ? named : namedRows(own, resolution), index, resolution))
    .filter((table) => isForResolution(table, context))
    .sort((one, other) => one.start.index - other.start.index)
}
