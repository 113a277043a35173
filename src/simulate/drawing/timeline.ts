// What both pictures draw: the moments at which something happens, side by side whatever time lies between them.

import type { LineLevel, Signal } from '../../backend/mock/panel-lines.ts'
import { counted } from '../../panel/units.ts'
import { commandRuns, fewLabels } from '../dsi/labels.ts'
import type { PanelReport, Simulation } from '../report.ts'

/** A virtual panel's report can be drawn as well as a whole simulation. */
export type DrawableReport = PanelReport & Partial<Simulation>

export interface Moment {
  timeMs: number
  /** The marks and commands that fall on it. */
  labels: string[]
}

export interface Trace {
  signal: Signal
  /** The level before the first moment. */
  initial: LineLevel
  /** For each moment, the levels that the line takes in it: mostly none or one. */
  changes: LineLevel[][]
}

export interface Timeline {
  moments: Moment[]
  traces: Trace[]
  /** Says which part of a long run this is. */
  excerpt?: string
}

/** Of one line in one moment. */
const MOST_EDGES = 4

/** A run with more than `most` moments is cut to those round its first error, or to its beginning. */
export function timelineOf(report: DrawableReport, most: number): Timeline {
  const { events, marks = [], signals, findings } = report
  const commands = commandRuns(report)
  const all = [...new Set([...events, ...marks, ...commands].map(({ timeMs }) => timeMs))].sort((a, b) => a - b)
  const errorTimes = findings.map(({ severity, timeMs }) => (severity === 'error' ? (timeMs ?? Infinity) : Infinity))
  const firstError = Math.min(...errorTimes)
  const centre = firstError === Infinity ? 0 : all.findLastIndex((timeMs) => timeMs <= firstError)
  const start = Math.max(Math.min(centre - Math.floor(most / 2), all.length - most), 0)
  const times = all.slice(start, start + most)
  const at = <Item extends { timeMs: number }>(items: readonly Item[], time: number) =>
    items.filter(({ timeMs }) => timeMs === time)
  return {
    moments: times.map((timeMs) => ({
      timeMs,
      labels: [...at(marks, timeMs).map(({ label }) => label), ...fewLabels(at(commands, timeMs))],
    })),
    traces: signals.map(({ signal, initial }) => {
      const own = events.filter((event) => event.signal === signal)
      return {
        signal,
        initial: own.findLast(({ timeMs }) => timeMs < (times[0] ?? 0))?.level ?? initial,
        changes: times.map((time) =>
          at(own, time)
            .slice(-MOST_EDGES)
            .map(({ level }) => level),
        ),
      }
    }),
    ...(times.length < all.length && { excerpt: `moments ${start + 1}–${start + times.length} of ${all.length}` }),
  }
}

export function titleOf({ panel = 'panel', scenario, driver }: DrawableReport): string {
  return [panel, driver, scenario && (driver ? `${scenario} scenario` : scenario)].filter(Boolean).join(' · ')
}

/** The outcome in one line. It never says "pass" of a run in which nothing was judged. */
export function summaryOf({ verdict, findings, intervals, commandCount, faultCount }: DrawableReport): string {
  const tally = (['error', 'warning'] as const)
    .map((noun) => [findings.filter(({ severity }) => severity === noun).length, noun] as const)
    .filter(([count]) => count > 0)
    .map(([count, noun]) => `, ${counted(count, noun)}`)
  if (verdict === 'not-judged') return 'nothing was judged'
  const judged = intervals.filter(({ status }) => status !== 'not-judged').length
  const what = [
    ...(commandCount ? [counted(commandCount, 'command')] : []),
    ...(commandCount && intervals.length === 0 ? [] : [`${judged} of ${counted(intervals.length, 'interval')}`]),
  ]
  const faults = faultCount === undefined ? '' : `, ${counted(faultCount, 'fault')} tried`
  return `${verdict}: ${what.join(' and ')} judged${faults}${tally.join('')}`
}
