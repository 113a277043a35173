// A table's clock and frame rate as limits, and the clock of its typical mode.
import type { Range } from '../../../panel/panel.ts'
import { megahertz, rounded } from '../../../panel/units.ts'
import { contradicted, type Extraction, entered, missed, rangeLabel } from '../candidates.ts'
import { inOrder, mapRange, type Row } from '../rows/rows.ts'
import type { AxisTiming } from './axis.ts'
import { type Entry, isOutside, offBy, type TimingContext, type TimingTable, typical, USUAL_RATE } from './entries.ts'

export interface Axes {
  h?: AxisTiming
  v?: AxisTiming
}

interface TypicalClock {
  /** For the whole panel. */
  kHz?: number
  share?: number
  /** How it was reached, unless it is the table's. */
  inferred?: string
  /** Why the table's clock cannot be believed. */
  doubt?: string
  said: Extraction
}

/** Shares of the frame rate: the checker allows the first, up to the second is rounding, and past the third is an error. */
const RATE_SLACK = 0.01
const RATE_ROUNDING = 0.03
const UNTRUSTED = 0.25

/** Hz. Most panels are made for 50 to 75 Hz. */
export const isUsualRate = (rate: number): boolean => rate >= 47 && rate <= 76

/** By what the table's clock must be multiplied to be the panel's. Clock = totals × frame rate decides. */
function clockShare({ range }: Entry, { h, v }: Axes, rate: number, { connector, links }: TimingContext) {
  const most = Math.max(links ?? (connector === 'lvds' ? 2 : 1), h?.share ?? 1)
  if (most === 1) return { share: 1 }
  if (!h || !v) return undefined
  const bounds = Object.values(range)
  const hertz = range.typ ?? (Math.min(...bounds) + Math.max(...bounds)) / 2
  // Without typical totals, a tenth of blanking is near enough to tell one link from two.
  const rateWith = (share: number) => (hertz * share) / ((h.total ?? 1.1 * h.active) * (v.total ?? v.active))
  const share = offBy(rateWith(most), rate) < offBy(rateWith(1), rate) ? most : 1
  const whose = (count: number) => (count > 1 ? `one of ${count} links` : 'the whole panel')
  const reason = `the table's clock is for ${whose(share)} and its horizontal figures are for ${whose(h.share)}, since that gives a frame rate of ${rounded(rateWith(share), 1)} Hz`
  return { share, reason: share > 1 || links ? reason : undefined }
}

function linksOfTable(count: number, at: Row | undefined, { connector, links }: TimingContext): Extraction {
  if (count === 1 || connector !== 'lvds' || links === count) return []
  return links
    ? contradicted('links', `the sheet names ${links} link(s), but its timing table is for one of ${count}`, at)
    : entered('links', { value: count, at, reason: `the timing table is for one of ${count} links` })
}

/** A frame rate that is not the stated one is reported. If it is too far off, the clock cannot be believed. */
function rateFault(actual: number, stated: number | undefined, row: Row, { edidRate }: TimingContext): TypicalClock {
  if (!actual || (stated ? offBy(actual, stated) <= RATE_ROUNDING : isUsualRate(actual))) return { said: [] }
  const doubt = `the typical clock and totals give ${rounded(actual, 1)} Hz, ${stated ? `but the frame rate is ${stated} Hz` : 'which is unusual'}`
  if (stated ? offBy(actual, stated) <= UNTRUSTED : actual >= 35 && actual <= 250)
    return { said: contradicted('limits.clock', doubt, row, edidRate ? 'info' : 'warning') }
  const text = `${doubt}; the clock was left out, and no mode was made of the table`
  return { doubt, said: contradicted('limits.clock', text, row) }
}

function statedClock(clock: Entry, axes: Axes, rate: number | undefined, context: TimingContext): TypicalClock {
  const { row, derived } = clock
  const { share, reason } = clockShare(clock, axes, rate ?? context.edidRate ?? USUAL_RATE, context) ?? {}
  const why = 'without both totals, nothing shows whether the clock is for one link or for the whole panel'
  if (!share) return { said: missed('limits.clock', why, row) }
  const pixels = (axes.h?.total ?? Infinity) * (axes.v?.total ?? Infinity)
  const fault = rateFault(((typical(clock) ?? 0) * share) / pixels, rate, row, context)
  if (fault.doubt) return fault
  const value = mapRange(clock.range, (hertz) => Math.round((hertz * share) / 1000))
  const inMegahertz = mapRange(value, (kHz) => kHz / 1000)
  const text = rangeLabel(inMegahertz, 'MHz') + (share > 1 ? `, ${share} × the table's` : '')
  const said = [...fault.said, ...entered('limits.clock', { value, at: row, text, reason: derived ?? reason })]
  return { kHz: typical({ range: value }), share, inferred: derived ?? (share > 1 ? reason : undefined), said }
}

/** The frame rates as limits. `actual` is the rate of the typical mode, if there is one. */
function refreshLimits({ range, row, derived }: Entry, actual: number | undefined): TypicalClock {
  const limits = (value: Range) =>
    entered('limits.refresh', { value, at: row, text: rangeLabel(value, 'Hz'), reason: derived })
  if (!actual || !isOutside(actual, range, RATE_SLACK)) return { said: limits(range) }
  const fault = `the typical clock and totals give ${rounded(actual, 1)} Hz, which is outside the table's own frame rates`
  if (isOutside(actual, range, RATE_ROUNDING)) return { doubt: fault, said: limits(range) }
  const dropped = contradicted(
    'limits.refresh',
    `${fault}; those were taken as rounded, and are not kept as limits`,
    row,
  )
  return { said: [...(range.typ ? limits({ typ: range.typ }) : []), ...dropped] }
}

export function readClock(table: TimingTable, axes: Axes, context: TimingContext): TypicalClock {
  const { h, v } = axes
  const disordered: Extraction = []
  const [refresh, clock] = (['refresh', 'clock'] as const).map((name) => {
    const entry = table[name]
    if (!entry || inOrder(entry.range)) return entry
    const text = `the row "${entry.row.text}" is not in min / typ / max order, and was left out`
    disordered.push(...contradicted(`limits.${name}`, text, entry.row))
    return undefined
  })
  const [pixels, rate] = [h?.total && v?.total && h.total * v.total, typical(refresh)]
  const own: TypicalClock = clock ? statedClock(clock, axes, rate, context) : { said: [] }
  const links = own.doubt ? [] : linksOfTable(Math.max(own.share ?? 1, h?.share ?? 1), h?.row, context)
  if (!own.kHz && !own.doubt && pixels && rate) {
    own.kHz = Math.round((pixels * rate) / 1000)
    own.inferred = `the table has no typical clock; totals × ${rate} Hz is ${megahertz(own.kHz)}`
  }
  const rates = refresh && refreshLimits(refresh, own.kHz && pixels && (1000 * own.kHz) / pixels)
  return {
    ...own,
    doubt: own.doubt ?? rates?.doubt,
    said: [...disordered, ...(rates?.said ?? []), ...own.said, ...links],
  }
}
