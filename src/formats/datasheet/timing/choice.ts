// Which of a sheet's sets of timings is the panel's.
import { refreshRate } from '../../../panel/mode.ts'
import type { Mode } from '../../../panel/panel.ts'
import { megahertz } from '../../../panel/units.ts'
import { cited, findingsIn, reported } from '../candidates.ts'
import type { Row } from '../rows/rows.ts'
import { offBy, type TimingContext, typical, USUAL_RATE } from './entries.ts'
import { findTimingTables } from './table.ts'
import { readTable, type TableReading } from './typical-mode.ts'

export const totalsLabel = (mode: Mode): string => `${megahertz(mode.clock)}, ${mode.htotal} × ${mode.vtotal}`

export const alike = (one: Mode, other: Mode): boolean =>
  one.htotal === other.htotal && one.vtotal === other.vtotal && offBy(one.clock, other.clock) < 0.01

/** A set for twice the lines is for a scaled picture, and one with three clocks a pixel is for a serial bus. */
const fitsResolution = ({ h, v }: TableReading) =>
  (h?.total ?? 0) < 3 * (h?.active ?? 1) && (v?.total ?? 0) < 2 * (v?.active ?? 1)

/** Whether the table itself shows which resolution it is for. One that only gives totals would fit many. */
const namesResolution = ({ table, h, v }: TableReading) =>
  table.caption !== undefined || ((table.h?.active ?? h?.addsUp) && (table.v?.active ?? v?.addsUp))

/** A table may be 5 % off its nominal rate. The next usual rates, 50 and 75 Hz, are further off. */
function isForUsualRate({ mode, table }: TableReading): boolean {
  return offBy(mode ? refreshRate(mode) : (typical(table.refresh) ?? USUAL_RATE), USUAL_RATE) < 0.1
}

/** Each with what is said of a set that fails it, in order of weight. */
const PREFERENCES: [holds: (reading: TableReading) => unknown, otherwise: string][] = [
  [({ h, v }) => h && v, 'is incomplete'],
  [fitsResolution, "does not fit the panel's resolution"],
  [isForUsualRate, `is not for ${USUAL_RATE} Hz`],
  [({ mode }) => mode, 'is incomplete'],
  [({ said }) => findingsIn(said).every(({ severity }) => severity !== 'warning'), 'contradicts itself'],
  [({ table: { h, v } }) => h?.frontPorch ?? h?.backPorch ?? v?.frontPorch, 'gives no porches'],
  [({ table: { h } }) => h?.active, 'does not name the resolution'],
  [({ table: { clock } }) => typical(clock), 'gives no clock'],
]

/** The limits of a set that may not be the panel's, or that OCR may have misread, stay out. */
export const doubted = (reading: TableReading, doubt: string): TableReading => ({
  ...reading,
  mode: undefined,
  doubt,
  said: [],
})

/** The figures in which the two sets differ rest on the choice between them. */
function withOtherSetNamed(best: TableReading, other: TableReading): TableReading {
  const reason = PREFERENCES.find(([holds]) => holds(best) && !holds(other))?.[1] ?? 'comes later'
  const text = `the sheet has another set of timings (${totalsLabel(other.mode as Mode)}), which was passed over because it ${reason}`
  const inferred = { ...best.inferred }
  for (const name of Object.keys(best.figures) as (keyof typeof inferred)[])
    if (best.figures[name] !== other.figures[name]) inferred[name] = [inferred[name], text].filter(Boolean).join('; ')
  return { ...best, inferred, said: [...best.said, ...reported('datasheet-tables', text, cited(other.at))] }
}

export function chooseTable(rows: Row[], context: TimingContext): TableReading | undefined {
  const readings = findTimingTables(rows, context)
    .map((table) => readTable(table, rows, context))
    .filter((reading) => !context.isForManyPanels || namesResolution(reading))
  const remaining = PREFERENCES.reduce((kept, [holds]) => (kept.some(holds) ? kept.filter(holds) : kept), readings)
  const [best] = remaining
  const chosen = best?.mode
  if (!chosen) return best
  const differs = ({ mode }: TableReading) => mode && !alike(mode, chosen)
  const [rival, other] = [remaining.find(differs), readings.find(differs)]
  // Where an EDID gives the mode, the table gives only limits.
  if (!context.edidRate && !fitsResolution(best))
    return doubted(
      best,
      `the timing table's totals of ${chosen.htotal} × ${chosen.vtotal} do not fit the panel's resolution`,
    )
  if (context.edidRate || !rival?.mode) return other ? withOtherSetNamed(best, other) : best
  const sets = `${totalsLabel(chosen)} (${best.at.location}) and ${totalsLabel(rival.mode)} (${rival.at.location})`
  return doubted(
    best,
    `the sheet has several sets of timings that fit the panel, such as ${sets}; the first is suggested`,
  )
}
