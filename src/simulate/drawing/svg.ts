// A timing diagram like a datasheet's. It brings its own background, so it reads the same on light and dark pages.
import { boundsLabel, rounded } from '../../panel/units.ts'
import { measuredLabel } from '../figures.ts'
import { INTERVAL_EDGES } from '../power/interval-edges.ts'
import type { Span } from '../report.ts'
import { element, escapeXml, text, textWidth, wrap } from './svg-parts.ts'
import {
  type DrawableReport,
  type Moment,
  summaryOf,
  type Timeline,
  type Trace,
  timelineOf,
  titleOf,
} from './timeline.ts'

const INK = '#1f2328'
const MUTED = '#59636e'
const RULE = '#d1d9e0'
const SIGNAL = '#0550ae'
const COLOURS = { ok: '#1a7f37', warning: '#9a6700', error: '#cf222e', 'not-judged': MUTED }
/** So that colour is not the only sign. */
const SIGNS = { ok: '', warning: '! ', error: '× ', 'not-judged': '' }
const VERDICTS = { pass: COLOURS.ok, fail: COLOURS.error, 'not-judged': MUTED }

const MOST_MOMENTS = 24
// All in px.
const MARGIN = 20
const PLOT_LEFT = 96
const OVERHANG = 34
const LEAST_WIDTH = 720
const ROW = 44
const SWING = 22
const SLOPE = 8
const LANE = 40
const LINE = 17

/** A span with its place. */
interface Dimension {
  span: Span
  first: number
  last: number
  title: string
  allowed: string
}

function dimensionsOf({ spans, intervals }: DrawableReport, moments: readonly Moment[]): Dimension[] {
  const indices = new Map(moments.map(({ timeMs }, index) => [timeMs, index]))
  return spans.flatMap((span) => {
    const first = indices.get(span.fromMs)
    const row = intervals.find(({ name }) => name === span.name)
    if (first === undefined || !row) return []
    // One that ends beyond the last moment runs to the edge of the plot.
    const last = indices.get(span.toMs) ?? moments.length
    const title = `${SIGNS[span.status]}${row.symbol?.slice(0, 20) ?? row.label}: ${measuredLabel(span.measuredMs)}`
    return [{ span, first, last, title, allowed: boundsLabel(row.allowedMs, 'ms') }]
  })
}

/** Each moment's x, and then the plot's right edge. A gap grows with the logarithm of its time, and fits its labels. */
function columnsOf(moments: readonly Moment[], dimensions: readonly Dimension[]): number[] {
  const halfLabel = (moment?: Moment) =>
    Math.max(0, ...(moment?.labels ?? []).map((label) => textWidth(label, 11) / 2 + 4))
  const xs = [PLOT_LEFT + OVERHANG]
  for (const [index, { timeMs }] of moments.entries()) {
    const next = moments[index + 1]
    const labels = dimensions.filter(({ first, last }) => first === index && last === index + 1)
    const natural = next ? Math.max(30 + 22 * Math.log10(1 + next.timeMs - timeMs), 62) : OVERHANG
    const gap = Math.max(
      natural,
      halfLabel(moments[index]) + halfLabel(next),
      ...labels.map(({ title }) => textWidth(title, 12) + SLOPE + 12),
    )
    xs.push((xs[index] ?? 0) + Math.round(gap))
  }
  return xs
}

function drawTrace({ signal, initial, changes }: Trace, xs: readonly number[], low: number): string[] {
  // Supplies slope, as in a datasheet: their intervals count from the end of the ramp.
  const slope = signal === 'vdd' || signal === 'vled' ? SLOPE : 0
  const right = xs.at(-1) ?? 0
  let y = low - initial * SWING
  let path = `M${PLOT_LEFT} ${y}`
  for (const [index, levels] of changes.entries()) {
    for (const [turn, level] of levels.entries()) {
      const x = (xs[index] ?? 0) + turn * (slope + 3)
      y = low - level * SWING
      path += `H${x}L${x + slope} ${y}`
    }
  }
  return [
    text(MARGIN, low - 6, signal, { 'font-size': 13, 'font-weight': 600 }),
    element('path', { d: `${path}H${right}V${low}H${PLOT_LEFT}Z`, fill: SIGNAL, 'fill-opacity': 0.09 }),
    element('path', { d: `${path}H${right}`, fill: 'none', stroke: SIGNAL, 'stroke-width': 2 }),
  ]
}

/** Arrows in as few lanes as keep their labels apart, and a band over the traces for each one that is broken. */
function drawDimensions(dimensions: readonly Dimension[], xs: readonly number[], plotTop: number, top: number) {
  const laneEnds: number[] = []
  const bands: string[] = []
  const arrows = dimensions.flatMap(({ span, first, last, title, allowed }) => {
    const [start = 0, right = 0] = [xs[first], xs[last]]
    const left = Math.min(start + (INTERVAL_EDGES[span.name]?.ramp ? SLOPE : 0), right)
    const centre = (left + right) / 2
    const half = Math.max(textWidth(title, 12), right - left) / 2
    const free = laneEnds.findIndex((end) => end <= centre - half)
    const lane = free < 0 ? laneEnds.length : free
    laneEnds[lane] = centre + half
    const y = top + lane * LANE + 20
    const colour = COLOURS[span.status]
    const broken = span.status !== 'ok'
    if (broken) {
      const box = { x: left, y: plotTop, width: Math.max(right - left, 3), height: y - plotTop }
      bands.push(element('rect', { ...box, fill: colour, 'fill-opacity': 0.12 }))
    }
    const heads = right > left ? `M${left} ${y}l7 -3v6ZM${right} ${y}l-7 -3v6Z` : `M${left} ${y - 4}v8`
    const centred = { 'text-anchor': 'middle' }
    return [
      element('path', { d: `M${left} ${y}H${right}${heads}`, stroke: colour, fill: colour }),
      text(centre, y - 7, title, { ...centred, fill: colour, 'font-weight': broken ? 700 : undefined }),
      text(centre, y + 14, allowed, { ...centred, fill: MUTED, 'font-size': 11 }),
    ]
  })
  return { bands, arrows, bottom: top + laneEnds.length * LANE }
}

function drawMoments(moments: readonly Moment[], xs: readonly number[], top: number, bottom: number): string[] {
  const small = { 'text-anchor': 'middle', 'font-size': 11, fill: MUTED }
  return moments.flatMap(({ timeMs, labels }, index) => {
    const x = xs[index] ?? 0
    return [
      element('path', { d: `M${x} ${top}V${bottom}`, stroke: RULE, 'stroke-dasharray': '3 3' }),
      text(x, bottom + 14, rounded(timeMs, 3), small),
      ...labels.map((label, row) => text(x, top - 6 - 13 * (labels.length - 1 - row), label, small)),
    ]
  })
}

/** A fault that is no interval gets a numbered flag at its moment. */
function drawFindings(
  { findings }: DrawableReport,
  { moments }: Timeline,
  xs: number[],
  flagY: number,
  width: number,
  top: number,
) {
  let y = top
  const flags = new Map<number, number>()
  const parts = findings
    .filter(({ severity }) => severity !== 'info')
    .flatMap(({ severity, message, interval, timeMs }, index) => {
      const fill = severity === 'error' ? COLOURS.error : COLOURS.warning
      const flag = (x: number, centreY: number) => [
        element('circle', { cx: x, cy: centreY, r: 7.5, fill }),
        text(x, centreY + 3.5, String(index + 1), { 'text-anchor': 'middle', 'font-size': 10, fill: '#fff' }),
      ]
      const moment = interval ? -1 : moments.findIndex((other) => other.timeMs === timeMs)
      const before = flags.get(moment) ?? 0
      flags.set(moment, before + 1)
      const lines = wrap(`${severity}: ${message}`, (width - 2 * MARGIN - 22) / textWidth('x', 12))
      const first = y + LINE + 3
      y += lines.length * LINE + 3
      return [
        ...(moment < 0 ? [] : flag((xs[moment] ?? 0) + before * 16, flagY)),
        ...flag(MARGIN + 7, first - 4),
        ...lines.map((line, row) => text(MARGIN + 22, first + row * LINE, line)),
      ]
    })
  return { parts, bottom: y }
}

/** Draws a simulation as a timing diagram in SVG. */
export function toWaveformSvg(report: DrawableReport): string {
  const timeline = timelineOf(report, MOST_MOMENTS)
  const { moments, traces, excerpt } = timeline
  const dimensions = dimensionsOf(report, moments)
  const xs = columnsOf(moments, dimensions)
  const title = titleOf(report).slice(0, 120)
  const summary = summaryOf(report)
  const heading = textWidth(title, 15) + textWidth(summary, 13) + 3 * MARGIN
  const width = Math.ceil(Math.max((xs.at(-1) ?? 0) + MARGIN, heading, LEAST_WIDTH))
  const plotTop = 58 + 13 * Math.max(0, ...moments.map(({ labels }) => labels.length))
  const { bands, arrows, bottom } = drawDimensions(dimensions, xs, plotTop, plotTop + traces.length * ROW + 12)
  const scale = `Time is not to scale. Each interval shows its measured range above the allowed one.${excerpt ? ` Shown: ${excerpt}.` : ''}`
  const findings = drawFindings(report, timeline, xs, plotTop + 9, width, bottom + 46)
  const height = findings.bottom + MARGIN
  const body = [
    element('title', {}, escapeXml(`${title}: ${summary}`)),
    element('rect', { x: 0.5, y: 0.5, width: width - 1, height: height - 1, rx: 8, fill: '#fff', stroke: RULE }),
    text(MARGIN, 30, title, { 'font-size': 15, 'font-weight': 600 }),
    text(width - MARGIN, 30, summary, { 'text-anchor': 'end', 'font-size': 13, fill: VERDICTS[report.verdict] }),
    ...bands,
    ...drawMoments(moments, xs, plotTop, bottom),
    text(MARGIN, bottom + 14, 'ms', { 'font-size': 11, fill: MUTED }),
    ...traces.flatMap((trace, row) => drawTrace(trace, xs, plotTop + (row + 1) * ROW - 4)),
    ...arrows,
    text(MARGIN, bottom + 38, scale, { 'font-size': 11, fill: MUTED }),
    ...findings.parts,
  ]
  const frame = { xmlns: 'http://www.w3.org/2000/svg', width, height, viewBox: `0 0 ${width} ${height}`, role: 'img' }
  const font = { 'font-family': 'Helvetica, Arial, sans-serif', 'font-size': 12, fill: INK }
  return `${element('svg', { ...frame, ...font }, `\n${body.join('\n')}\n`)}\n`
}
