// The waveform and the table of intervals, for a terminal.
import { boundsLabel, hexByte, rounded } from '../../panel/units.ts'
import { table } from '../../support/table.ts'
import { oneLine } from '../../support/text.ts'
import { commandRuns } from '../dsi/labels.ts'
import { measuredLabel, msLabel } from '../figures.ts'
import type { IntervalResult } from '../report.ts'
import { type DrawableReport, summaryOf, type Timeline, timelineOf, titleOf } from './timeline.ts'

/** The options of `toWaveformText`. */
export interface WaveformTextOptions {
  /** Characters a line; the default is 100. */
  width?: number
  colour?: boolean
}

const MOST_MOMENTS = 32
const NAME_WIDTH = 12
const LEVELS = ['_', '‾'] as const
const EDGES = ['\\', '/'] as const
const COLOURS = { ok: 32, warning: 33, error: 31, 'not-judged': 2 }

/** A moment's cells: its time, each line's edges and level, and its marks. */
function columnsOf({ moments, traces }: Timeline): string[][] {
  const levels = traces.map(({ initial }) => initial)
  return moments.map(({ timeMs, labels }, index) => {
    const time = rounded(timeMs, 3)
    const size = Math.max(time.length, ...labels.map((label) => label.length), 4) + 1
    const lines = traces.map(({ changes }, row) => {
      const edges = changes[index] ?? []
      const level = edges.at(-1) ?? levels[row] ?? 0
      levels[row] = level
      const drawn = edges.map((to) => EDGES[to]).join('')
      return drawn.padEnd(size, LEVELS[level])
    })
    return [time.padEnd(size), ...lines, ...labels.map((label) => oneLine(label).padEnd(size))]
  })
}

function waveform(report: DrawableReport, width: number): string[] {
  const timeline = timelineOf(report, MOST_MOMENTS)
  const { traces, excerpt } = timeline
  const blocks: string[][][] = []
  let used = Infinity
  let leads: string[] = traces.map(({ initial }) => LEVELS[initial])
  for (const column of columnsOf(timeline)) {
    const size = column[0]?.length ?? 0
    if (used + size > width) {
      const names = traces.map(({ signal }, row) => signal.padEnd(NAME_WIDTH - 2).padEnd(NAME_WIDTH, leads[row]))
      blocks.push([['ms'.padEnd(NAME_WIDTH), ...names]])
      used = NAME_WIDTH
    }
    blocks.at(-1)?.push(column)
    used += size
    leads = column.slice(1).map((cell) => cell.slice(-1))
  }
  const lines = blocks.flatMap((block) => {
    const rows = Array.from({ length: Math.max(...block.map(({ length }) => length)) }, (_, row) =>
      block.map((column) => column[row] ?? ' '.repeat(column[0]?.length ?? 0)).join(''),
    )
    return [...rows.map((row) => row.trimEnd()), '']
  })
  return excerpt ? [...lines, `The waveform shows ${excerpt}.`, ''] : lines
}

function intervalTable(intervals: readonly IntervalResult[], colour: boolean): string[] {
  if (intervals.length === 0) return []
  const rows = intervals.map(({ symbol = '', label, measuredMs, allowedMs, marginMs }) => [
    symbol,
    label.length > 32 ? `${label.slice(0, 31)}…` : label,
    boundsLabel(allowedMs, 'ms'),
    measuredMs ? measuredLabel(measuredMs) : '',
    marginMs === undefined ? '' : msLabel(marginMs),
    '|',
  ])
  const [head = '', ...body] = table([['', 'interval', 'allowed', 'measured', 'margin', ''], ...rows], [2, 3, 4])
  // The status goes in afterwards, because a table's cells cannot hold colour.
  const lines = intervals.map(({ status, reason }, index) => {
    const words = reason ? `not judged: ${reason}` : status
    return `${body[index]?.slice(0, -1)}${colour ? `\x1b[${COLOURS[status]}m${words}\x1b[0m` : words}`
  })
  return [head, ...lines, '']
}

const MOST_COMMAND_ROWS = 60

/** Runs of vendor commands take one row; the JSON has each. */
function commandTable(report: DrawableReport): string[] {
  const runs = commandRuns(report)
  if (runs.length === 0) return []
  const onDsi = (...cells: string[]) => (report.bus === 'spi' ? [] : cells)
  const rows = runs
    .slice(0, MOST_COMMAND_ROWS)
    .map(({ timeMs, name, type, mode, payload, count }) => [
      rounded(timeMs, 3),
      name,
      ...onDsi(mode.toUpperCase()),
      ...(count > 1 ? [] : [...onDsi(hexByte(type)), payload.length > 36 ? `${payload.slice(0, 36)}…` : payload]),
    ])
  const more = runs.length > rows.length ? [`The table shows the first ${rows.length} of ${runs.length} rows.`] : []
  return [...table([['ms', 'command', ...onDsi('link', 'type'), 'payload'], ...rows], [0]), ...more, '']
}

/** Draws a simulation's waveform and its table of intervals as text for a terminal. */
export function toWaveformText(
  report: DrawableReport,
  { width = 100, colour = false }: WaveformTextOptions = {},
): string {
  const lines = [
    oneLine(titleOf(report)),
    '',
    ...waveform(report, width),
    ...commandTable(report),
    ...intervalTable(report.intervals, colour),
  ]
  return `${[...lines, summaryOf(report)].join('\n')}\n`
}
