// The supply's rise time, where it stands among the electrical figures and not in the power sequence.
import { doubtAboutUnit } from '../quantity.ts'
import type { Row } from '../rows/rows.ts'
import { wholeWords } from '../vocabulary.ts'
import type { Meaning, Step } from './step.ts'
import { checked } from './steps.ts'

const RISE_TIME = /\b(?:D?VDD|VCC|power|supply)\b.{0,30}\b(?:slew|ris(?:e|ing)|ramp.?up) (?:rate|time)|\bT_?POR\b/i
const OF_OTHER_RAIL = wholeWords('v?led|back light|avdd|reset|inrush|rush current|touch')

/** The row that allows the longest rise, or one that could not be read. `prepare` would be too short without it. */
export function statedRiseTime(rows: Row[]): Meaning | undefined {
  const [step] = rows
    .filter(({ label, heading }) => RISE_TIME.test(label) && !OF_OTHER_RAIL.test(`${label} ${heading.title}`))
    .flatMap((row): Step[] => {
      const doubt = row.doubt ?? (row.unknownUnit && doubtAboutUnit(row.unknownUnit))
      const step = { description: 'supply rise time', garbled: [], row }
      if (doubt) return [{ ...step, range: {}, doubt }]
      return row.unit?.measure === 'time' ? [checked({ ...step, range: row.range ?? {} })] : []
    })
    .filter(({ range, doubt }) => doubt ?? range.max !== undefined)
    .sort((one, other) => (other.range.max ?? Infinity) - (one.range.max ?? Infinity) || 0)
  return step && { name: 'supplyRise', steps: [step] }
}
