// The rows of a sheet's power sequence, and the settings that give them other meanings.
import { INTERVAL_NAMES, type Interval, type IntervalName, type Panel } from '../panel/panel.ts'
import { settingText } from '../panel/paths.ts'
import { rounded } from '../panel/units.ts'
import type { Edits } from './edits.ts'

export interface PowerRow {
  /** Where the reader put the row, such as `powerSequence.unassigned.2`. */
  path: string
  interval: Interval
  /** The meaning that the reader gave it. */
  meaning: IntervalName | ''
}

const bySymbol = new Intl.Collator('en', { numeric: true }).compare

/** Every row, in the order of the symbols. */
export function powerRows({ powerSequence = {} }: Panel): PowerRow[] {
  const named = INTERVAL_NAMES.flatMap((meaning): PowerRow[] => {
    const interval = powerSequence[meaning]
    return interval ? [{ path: `powerSequence.${meaning}`, interval, meaning }] : []
  })
  const unassigned = (powerSequence.unassigned ?? []).map(
    (interval, index): PowerRow => ({ path: `powerSequence.unassigned.${index}`, interval, meaning: '' }),
  )
  return [...named, ...unassigned].sort((one, other) =>
    bySymbol(one.interval.symbol ?? '', other.interval.symbol ?? ''),
  )
}

export const meaningOf = (row: PowerRow, meanings: Edits['meanings']): IntervalName | '' =>
  meanings[row.path] ?? row.meaning

/** A row with only a maximum may be as short as it likes. With a typical figure or none, its minimum is unknown. */
const leastOf = ({ min, typ, max }: Interval) => min ?? (typ === undefined && max !== undefined ? 0 : undefined)

function total(figures: (number | undefined)[]): number | undefined {
  if (figures.includes(undefined)) return undefined
  const sum = (figures as number[]).reduce((one, other) => one + other)
  return Number(rounded(sum, 6))
}

/** Rows that follow each other, as one interval. A bound that one of them lacks is absent from the sum. */
export function chained(parts: Interval[]): Interval | undefined {
  if (parts.length < 2) return parts[0]
  return {
    symbol: parts.map(({ symbol }) => symbol ?? '?').join(' + '),
    min: total(parts.map(leastOf)),
    typ: total(parts.map(({ typ }) => typ)),
    max: total(parts.map(({ max }) => max)),
  }
}

/** The settings that move each row to its chosen meaning. Rows with the same meaning are added up. */
export function meaningSettings(panel: Panel, meanings: Edits['meanings']): string[] {
  const rows = powerRows(panel)
  const chosen = rows.filter((row) => meanings[row.path] !== undefined)
  const touched = new Set(chosen.flatMap((row) => [row.meaning, meaningOf(row, meanings)]))
  return [...INTERVAL_NAMES, '' as const]
    .filter((name) => touched.has(name))
    .map((name) => {
      const intervals = rows.filter((row) => meaningOf(row, meanings) === name).map(({ interval }) => interval)
      if (name) return `powerSequence.${name}=${settingText(chained(intervals))}`
      return `powerSequence.unassigned=${intervals.length > 0 ? settingText(intervals) : ''}`
    })
}
