// One set of timings as whole-panel limits and a typical mode.
import { modeFromPorches, type Porches } from '../../../panel/mode.ts'
import type { Mode, Panel } from '../../../panel/panel.ts'
import { megahertz } from '../../../panel/units.ts'
import { type At, type Extraction, missed, panelFrom } from '../candidates.ts'
import { enclosing } from '../pdf/regions.ts'
import { doubtAboutUnit } from '../quantity.ts'
import type { Row } from '../rows/rows.ts'
import { readAxis } from './axis.ts'
import { type Axes, readClock } from './clock.ts'
import type { TimingContext, TimingTable } from './entries.ts'
import { entriesOf, isOutside, offBy, seesOnlyTotal, typical, USUAL_RATE } from './entries.ts'
import { withExample } from './example.ts'

export interface TableReading extends Axes {
  table: TimingTable
  /** The whole table. */
  at: NonNullable<At>
  /** The figures that the table gives or suggests. */
  figures: Partial<Porches>
  /** Present if the figures are complete and beyond doubt. */
  mode?: Mode
  /** Why there is no mode. */
  doubt?: string
  /** How each figure that the table does not print was reached. */
  inferred: { [Name in keyof Porches]?: string }
  /** The limits, and what is wrong with the rows. */
  said: Extraction
}

/** A clock and a frame rate settle a total only if they give it this closely. */
const EXACT_RATE = 0.003
const LARGEST_TOTAL = 0xffff

/** Without the resolution: whether a line is surely counted whole. One link's half of it is shorter than the panel is high. */
function countsWholeLines({ h, v }: TimingTable, { connector, links }: TimingContext): boolean {
  if (links) return links === 1
  return connector === 'dsi' || connector === 'dpi' || (typical(h?.active) ?? 0) > (typical(v?.active) ?? 0)
}

function readAxes(table: TimingTable, context: TimingContext, includesSync: boolean | undefined): Axes {
  const isCountable = context.resolution !== undefined || countsWholeLines(table, context)
  return {
    h: isCountable ? table.h && readAxis('h', table.h, context, includesSync) : undefined,
    v: table.v && readAxis('v', table.v, context, includesSync),
  }
}

/** Whether back porches with no total include the sync. Undefined if there are none, or if nothing shows it. */
function settleSync(table: TimingTable, context: TimingContext): boolean | undefined {
  // DSI sends the sync and the back porch as separate packets, and its tables follow that.
  if (context.connector === 'dsi') return false
  const [hertz, rate] = [typical(table.clock), typical(table.refresh)]
  if (!hertz || !rate) return undefined
  const [apart = 0, included = 0] = [false, true].map((includesSync) => {
    const { h, v } = readAxes(table, context, includesSync)
    const pixels = (h?.total ?? 0) * (v?.total ?? 0)
    return Math.min(...[1, context.links ?? 1].map((links) => offBy(hertz * links, pixels * rate)))
  })
  const isClear = Math.min(apart, included) < EXACT_RATE && Math.max(apart, included) > 3 * EXACT_RATE
  return isClear ? included < apart : undefined
}

/** What is known of each figure of each axis, under the figure's name in a mode. */
function byFigure<Value>(clock: Value | undefined, h = {}, v = {}): { [Name in keyof Porches]?: Value } {
  const along = (axis: string, figures: object) => Object.entries(figures).map(([name, value]) => [axis + name, value])
  const all = [['clock', clock], ...along('h', h), ...along('v', v)]
  return Object.fromEntries(all.filter(([, value]) => value !== undefined))
}

/** The porches are within their limits by the way they are found. This checks what follows from them. */
function limitViolation(mode: Mode, { limits = {} }: Panel): string | undefined {
  if (isOutside(mode.clock, limits.clock))
    return `a clock of ${megahertz(mode.clock)} is outside the table's own limits`
  const lengths = [
    ['horizontal total', mode.htotal, limits.htotal],
    ['vertical total', mode.vtotal, limits.vtotal],
    ['horizontal blanking', mode.htotal - mode.hdisplay, limits.hblank],
    ['vertical blanking', mode.vtotal - mode.vdisplay, limits.vblank],
  ] as const
  const [name, figure] = lengths.find(([, length, range]) => isOutside(length, { max: LARGEST_TOTAL, ...range })) ?? []
  return name && `a ${name} of ${figure} is outside the table's own limits`
}

function axesDoubt({ h, v }: Axes, { lostPorch }: TimingTable, context: TimingContext): string | undefined {
  if (!h?.total || !v?.total) return `the timing table gives no typical ${h?.total ? 'vertical' : 'horizontal'} total`
  if (h.mayIncludeSync || v.mayIncludeSync)
    return 'the timing table has no total, so it does not show whether its back porch includes the sync. Look at the timing diagram, and subtract the sync from the back porch if it does'
  // A printed porch is never replaced by a made-up one, unless the panel sees only the total.
  const lost = !seesOnlyTotal(context) && lostPorch?.text
  return h.doubt ?? v.doubt ?? (lost ? `the row "${lost}" could not be read as part of the timing table` : undefined)
}

/** A row's unknown unit is shown to be a count if the resolution is printed in it, or if the parts add up. */
function unsureRowDoubt({ unsure }: TimingTable, { h, v }: Axes): string | undefined {
  const isCountOf = (axis: Axes['h'], row: Row) =>
    (axis && row.figures.includes(axis.active)) ||
    (entriesOf(axis?.block).some((entry) => entry.row === row) &&
      (axis?.addsUp || axis?.block.active?.row.unknownUnit === row.unknownUnit))
  const row = unsure.find((one) => one.doubt ?? !(isCountOf(h, one) || isCountOf(v, one)))
  const why = row?.doubt ?? doubtAboutUnit(row?.unknownUnit ?? '')
  return row && `the row "${row.text}" cannot be used, because ${why}`
}

/** `sheet` has all the rows among which the table stands. */
export function readTable(table: TimingTable, sheet: Row[], context: TimingContext): TableReading {
  const byRule = readAxes(table, context, settleSync(table, context))
  const axes = { h: withExample('h', byRule.h, sheet), v: withExample('v', byRule.v, sheet) }
  const { h, v } = axes
  const clock = readClock(table, axes, context)
  const unclear = ({ text }: Row) => `it is not clear which columns the figures of "${text}" are in`
  const unplaced = table.unplaced.slice(0, 20).flatMap((row) => missed('limits', unclear(row), row))
  const said = [...unplaced, ...(h?.said ?? []), ...(v?.said ?? []), ...clock.said]
  const atUsualRate = h?.total && v?.total ? Math.round((h.total * v.total * USUAL_RATE) / 1000) : undefined
  const [across, down] = [h, v].map((axis) => ({ active: axis?.active, ...axis?.porches }))
  const figures = byFigure(clock.kHz ?? atUsualRate, across, down)
  const { start } = table
  const rows = [...entriesOf(table.h), ...entriesOf(table.v), table.clock, table.refresh].map((entry) => entry?.row)
  const at = { location: start.location, region: enclosing([start, ...rows].map((row) => row?.region)), ocr: start.ocr }
  const reading = { ...axes, table, at, figures, inferred: byFigure(clock.inferred, h?.inferred, v?.inferred), said }
  const unsure = unsureRowDoubt(table, axes)
  if (unsure) return { ...reading, doubt: unsure, said: [] }
  const noClock = `the timing table gives no typical clock or frame rate; the suggested clock is for ${USUAL_RATE} Hz`
  const mode = modeFromPorches(figures as Porches)
  const doubt =
    axesDoubt(axes, table, context) ?? clock.doubt ?? (clock.kHz ? limitViolation(mode, panelFrom(said)) : noClock)
  return doubt ? { ...reading, doubt } : { ...reading, mode }
}
