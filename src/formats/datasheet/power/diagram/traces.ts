// The waveforms of a diagram: where each one rises and falls, and the name beside it.
import type { PageRegion } from '../../../../panel/evidence.ts'
import { bottomOf, middleOf, rightOf } from '../../pdf/regions.ts'
import { signalIn } from '../signals.ts'
import type { Arrowhead } from './arrowheads.ts'
import type { Canvas, Level } from './canvas.ts'

/** A step or a ramp between two levels, in points. */
export interface Edge {
  rises: boolean
  from: number
  to: number
  top: number
  bottom: number
  /** The length of the high level that it leads to or from. */
  plateau: number
}

/** In points: how far an arrow's tip may be from the edge that it marks. */
export const SLACK = 3

export const isOn = (x: number, { from, to }: Edge): boolean => x >= from - SLACK && x <= to + SLACK

export interface Trace {
  /** The texts to its left. */
  names: { text: string; region: PageRegion }[]
  top: number
  bottom: number
  /** From left to right. */
  edges: Edge[]
}

/** In points. */
const SHORTEST_LEVEL = 4.5
const LONGEST_MARK = 15
const LOWEST_EDGE = 7
const HIGHEST_EDGE = 60
const WIDEST_RAMP = 45
const FARTHEST_NAME = 16
const MOST_LEVELS = 500

/** Where a straight line from the end of `high` meets `low`, which must go on outwards from there. */
function footOn(canvas: Canvas, high: Level, low: Level, outwards: 1 | -1): number | undefined {
  const corner = outwards === 1 ? high.right : high.left
  const [start, end] = outwards === 1 ? [low.left, low.right] : [low.right, low.left]
  const feet: number[] = []
  for (let run = -1.5; run <= WIDEST_RAMP; run += 0.5) {
    const foot = corner + outwards * run
    if (outwards * (end - foot) < 3) break
    if (outwards * (foot - start) < -2 || !canvas.isInk((corner + foot) / 2, (high.y + low.y) / 2, 3)) continue
    const isDrawn = (inset: number) =>
      canvas.coverage([corner - outwards * inset, high.y], [foot, low.y], run > 5 ? 2 : 1, 0.93) > 0
    if ([0, 1, 2, -1, -2].some(isDrawn)) feet.push(foot)
  }
  return feet[Math.floor(feet.length / 2)]
}

function edgeFrom(canvas: Canvas, high: Level, levels: Level[], outwards: 1 | -1): [Edge, Level] | undefined {
  const corner = outwards === 1 ? high.right : high.left
  const reached = levels
    .filter(({ y }) => y - high.y >= LOWEST_EDGE && y - high.y <= HIGHEST_EDGE)
    .flatMap((low) => {
      const foot = footOn(canvas, high, low, outwards)
      return foot === undefined ? [] : [{ low, foot }]
    })
  // A ramp may cross the marks of its 90% and 10% points. A step may run on as a guide, so it ends at the first long level.
  const { low, foot } =
    reached.findLast((one) => Math.abs(one.foot - corner) > 3) ??
    reached.find((one) => one.low.right - one.low.left > LONGEST_MARK) ??
    reached[0] ??
    {}
  if (!low || foot === undefined) return undefined
  const [from, to] = [Math.min(corner, foot), Math.max(corner, foot)]
  return [{ rises: outwards === -1, from, to, top: high.y, bottom: low.y, plateau: high.right - high.left }, low]
}

function findEdges(canvas: Canvas, levels: Level[]): Edge[] {
  const lows = new Set<Level>()
  const edges: Edge[] = []
  for (const high of levels) {
    if (lows.has(high)) continue
    for (const outwards of [-1, 1] as const) {
      const [edge, low] = edgeFrom(canvas, high, levels, outwards) ?? []
      if (!edge || !low) continue
      edges.push(edge)
      // The shaft of an arrow that was missed also leads down a guide to a level, but it is short.
      if (edge.plateau >= Math.min(40, (low.right - low.left) / 3)) lows.add(low)
    }
  }
  return edges
}

/** Edges between the same two heights belong to one waveform. */
function grouped(edges: Edge[]): Trace[] {
  const traces: Trace[] = []
  for (const edge of edges.toSorted((one, other) => one.from - other.from)) {
    const trace = traces.find(({ top, bottom }) => Math.abs(top - edge.top) < 4 && Math.abs(bottom - edge.bottom) < 9)
    if (trace) trace.edges.push(edge)
    else traces.push({ names: [], top: edge.top, bottom: edge.bottom, edges: [edge] })
  }
  // A mark on a ramp, or a guide that passes the end of a line, makes a lesser trace across a real one.
  const heightOf = ({ top, bottom }: Trace) => bottom - top
  const crosses = (one: Trace, other: Trace) =>
    Math.min(one.bottom, other.bottom) - Math.max(one.top, other.top) > 0.6 * Math.min(heightOf(one), heightOf(other))
  const weight = ({ edges }: Trace) => edges.reduce((sum, { plateau }) => sum + Math.min(plateau, 40), 0)
  const kept: Trace[] = []
  for (const trace of traces.sort((one, other) => weight(other) - weight(one) || heightOf(one) - heightOf(other)))
    if (!kept.some((stronger) => crosses(stronger, trace))) kept.push(trace)
  return kept.sort((one, other) => one.top - other.top)
}

/** The horizontal lines that are neither parts of arrows nor strokes of letters. */
export function findLevels(canvas: Canvas, heads: Arrowhead[], lettering: PageRegion[]): Level[] {
  const isOfArrow = ({ left, right, y }: Level) =>
    heads.some((head) => {
      const middle = head.x - (head.direction * head.length) / 2
      return Math.abs(head.y - y) < (right - left < 20 ? 4 : 1.5) && middle > left - 2 && middle < right + 2
    })
  const isOfLetter = ({ left, right, y }: Level) =>
    lettering.some(
      (text) => left > text.left - 2 && right < rightOf(text) + 2 && y > text.top - 1 && y < bottomOf(text) + 1,
    )
  return canvas
    .levels(SHORTEST_LEVEL)
    .filter((level) => !isOfArrow(level) && !isOfLetter(level))
    .slice(0, MOST_LEVELS)
}

/** A differential pair steps up to its common level before it opens, and its name stands by the level before that. */
function baselineOf({ bottom, edges: [first] }: Trace, levels: Level[]): number {
  const start = first?.from ?? 0
  const leadsIn = ({ left, right, y }: Level) =>
    y > bottom - 1 && y < bottom + 25 && right > start - 12 && right < start + 3 && left < start - 15
  return levels.find(leadsIn)?.y ?? bottom
}

/** The traces that have a name to their left, from the top down. */
export function findTraces(canvas: Canvas, levels: Level[], names: { text: string; region: PageRegion }[]): Trace[] {
  const traces = grouped(findEdges(canvas, levels)).map((trace) => ({ ...trace, bottom: baselineOf(trace, levels) }))
  for (const { text, region } of names.toSorted((one, other) => one.region.top - other.region.top)) {
    const { y } = middleOf(region)
    // The lines of a name more often hang below its waveform than stand above it.
    const away = ({ top, bottom }: Trace) =>
      Math.max(1.5 * (top - y), y - bottom, 0) + Math.abs((top + bottom) / 2 - y) / 10
    const [nearest] = traces
      .filter((trace) => away(trace) <= FARTHEST_NAME && rightOf(region) < (trace.edges[0]?.from ?? 0) + 3)
      .sort((one, other) => away(one) - away(other))
    nearest?.names.push({ text, region })
  }
  return traces.filter((trace) => trace.names.length > 0)
}

/** The block of text that is nearest to the waveform. What stands further left is a note. */
export function nameOf({ names }: Trace): string {
  const named = names.filter(({ text }) => signalIn(text))
  const nearest = Math.max(...named.map(({ region }) => region.left))
  return names
    .filter(({ region }) => rightOf(region) > nearest - 12)
    .map(({ text }) => text)
    .join(' ')
}
