// A table that gives its periods in µs and ms, as counts of clocks and lines.
import { rounded } from '../../../panel/units.ts'
import type { Axis } from '../vocabulary.ts'
import {
  type Block,
  type Entry,
  isOutside,
  offBy,
  type Resolution,
  rangeOf,
  type TimingTable,
  typical,
} from './entries.ts'
import { inverse } from './frequencies.ts'
import type { NamedRow } from './names.ts'

/** Times are printed with about three digits, so two that are this close are the same. */
const ROUNDING = 0.005
/** ms. */
const PERIODS = { h: { min: 0.001, max: 0.2 }, v: { min: 2, max: 50 } }

/** The first row of each quantity, in ms. */
function timesOf(timed: NamedRow[], axis: Axis): Block {
  const block: Block = {}
  for (const { row, quantity } of timed.filter((item) => item.axis === axis)) {
    const isPeriod = row.figures.every((ms) => !isOutside(ms, PERIODS[axis]))
    const range = rangeOf(row)
    if (range && (quantity !== 'total' || isPeriod)) block[quantity] ??= { row, range }
  }
  return block
}

/** Whether these rows give the period of a line, from which the rest can be counted. */
export const givesLinePeriod = (timed: NamedRow[]): boolean => timesOf(timed, 'h').total !== undefined

/** `step` is the ms of one clock or one line. */
function counted(times: Block, step: number, from: string): Block {
  const entries = Object.entries(times).flatMap(([quantity, { row, range }]): [string, Entry][] => {
    const ms = typical({ range })
    return ms ? [[quantity, { row, range: { typ: Math.round(ms / step) }, derived: from }]] : []
  })
  return Object.fromEntries(entries)
}

/** The active time spans all lines, so it gives the line's period with more digits than the period's own row. */
function linePeriod(across: Block, down: Block, height: number | undefined): number | undefined {
  const [stated, activeTime] = [typical(across.total), typical(down.active)]
  const finer = activeTime && height && activeTime / height
  return stated && finer && offBy(stated, finer) < ROUNDING ? finer : stated
}

/** A count from a rounded time misses the resolution, or one link's share of it, by a little. */
function snapped(block: Block, pixels: number | undefined): Block {
  const own = typical(block.active)
  if (!block.active || !own || !pixels) return block
  const exact = pixels / Math.max(Math.round(pixels / own), 1)
  return offBy(own, exact) < 2 * ROUNDING ? { ...block, active: { ...block.active, range: { typ: exact } } } : block
}

const hasLength = (block: Block | undefined) => Boolean(block?.total ?? block?.blank ?? block?.backPorch)

function verticalBlock(table: TimingTable, down: Block, line: number, height: number | undefined): Block {
  const rate = typical(table.refresh)
  const frame = down.total ?? (table.refresh && rate ? { ...table.refresh, range: { typ: 1000 / rate } } : undefined)
  const from = `the vertical figures are the table's times ÷ the line period of ${rounded(1000 * line, 3)} µs`
  return snapped(counted({ ...down, ...(frame && { total: frame }) }, line, from), height)
}

/** Fills in the axes that the table gives only as times. `timed` are its rows of times. */
export function withCountsFromTimes(table: TimingTable, timed: NamedRow[], resolution?: Resolution): TimingTable {
  const [across, down] = [timesOf(timed, 'h'), timesOf(timed, 'v')]
  const whole = { ...table }
  if (down.total && !table.refresh && !hasLength(table.v))
    whole.refresh = { ...down.total, range: inverse(down.total.range), derived: "1 ÷ the table's frame period" }
  const [line, hertz] = [linePeriod(across, down, resolution?.height), typical(table.clock)]
  if (!line || !across.total) return whole
  if (hertz && !hasLength(table.h)) {
    const times = { ...across, total: { ...across.total, range: { typ: line } } }
    const from = "the horizontal figures are the table's times × its clock"
    whole.h = { ...snapped(counted(times, 1000 / hertz, from), resolution?.width), ...table.h }
  }
  if (!hasLength(table.v)) whole.v = { ...verticalBlock(table, down, line, resolution?.height), ...table.v }
  return whole
}
