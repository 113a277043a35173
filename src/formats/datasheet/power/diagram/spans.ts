// Which stretch of the time axis each label measures.
import type { PageRegion } from '../../../../panel/evidence.ts'
import { bottomOf, middleOf, rightOf } from '../../pdf/regions.ts'
import type { Arrowhead } from './arrowheads.ts'
import type { Canvas } from './canvas.ts'

/** A dimension line, in points. */
export interface Span {
  from: number
  to: number
  y: number
}

export interface Arrow extends Span {
  heads: Arrowhead[]
  /** Where the arrows stand outside and point inwards: how far their tails reach. A label may stand on either. */
  tails?: [number, number]
  /** It may be only the tails of two such pairs, which have run together. */
  mayBeTails?: boolean
}

/** In points. */
const FARTHEST_LABEL = 15
const WIDEST_OUTSIDE = 70

function tailEnd(canvas: Canvas, { x, y, direction, length }: Arrowhead): number {
  let end = x - direction * length
  while (Math.abs(end - x) < 80 && canvas.isInk(end - direction, y)) end -= direction
  return end
}

/** Whether a line joins the two heads. It may be dashed, or leave room for a label. */
function areJoined(canvas: Canvas, head: Arrowhead, next: Arrowhead, labels: PageRegion[]): boolean {
  const isInLine = (label: PageRegion) =>
    label.top < head.y && bottomOf(label) > head.y && label.left > head.x && rightOf(label) < next.x
  const room = (labels.find(isInLine)?.width ?? 8) + 12
  const length = next.x - head.x
  return canvas.coverage([head.x, head.y], [next.x, next.y], 2) * length >= 0.85 * length - room
}

/** An arrow is often drawn a little short of its guide, or past it. */
function guideAt(canvas: Canvas, { x, y }: Arrowhead): number {
  const isGuide = (at: number) => [-1, 1].some((way) => canvas.coverage([at, y + way * 5], [at, y + way * 12], 0) > 0.6)
  const offsets = Array.from({ length: 34 }, (_, step) => (step % 2 === 0 ? step : -step - 1) / 6)
  return x + (offsets.find((offset) => isGuide(x + offset)) ?? 0)
}

export function findArrows(canvas: Canvas, heads: Arrowhead[], labels: PageRegion[]): Arrow[] {
  const pairs = heads.flatMap((head, index) => {
    const next = heads.slice(index + 1).find(({ y }) => Math.abs(y - head.y) <= 2.5)
    if (!next || next.direction === head.direction || next.x - head.x < 2.5) return []
    return [
      {
        head,
        next,
        span: { heads: [head, next], from: guideAt(canvas, head), to: guideAt(canvas, next), y: (head.y + next.y) / 2 },
      },
    ]
  })
  const joined = pairs.filter(({ head, next }) => head.direction === -1 && areJoined(canvas, head, next, labels))
  const isJoined = (head: Arrowhead) => joined.some((pair) => pair.head === head || pair.next === head)
  const facesLoneHead = (head: Arrowhead) =>
    pairs.some(
      (pair) =>
        pair.head.direction === 1 &&
        ((pair.next === head && !isJoined(pair.head)) || (pair.head === head && !isJoined(pair.next))),
    )
  const inside = joined.map(
    ({ head, next, span }): Arrow => ({ ...span, mayBeTails: facesLoneHead(head) && facesLoneHead(next) }),
  )
  const isTaken = (head: Arrowhead) => inside.some((arrow) => !arrow.mayBeTails && arrow.heads.includes(head))
  const outside = pairs
    .filter(({ head }) => head.direction === 1)
    .filter(({ span }) => span.to - span.from <= WIDEST_OUTSIDE || !span.heads.some(isTaken))
    .map(({ head, next, span }): Arrow => {
      const [left, right] = [head, next].map((one) => (isTaken(one) ? one.x : tailEnd(canvas, one)))
      return { ...span, tails: [left ?? span.from, right ?? span.to] }
    })
  return [...inside, ...outside].filter(({ from, to }) => to - from >= 2)
}

/** How badly the label fits the arrow, roughly in points. */
function distance(label: PageRegion, { from, to, y, tails, mayBeTails }: Arrow): number {
  const { x } = middleOf(label)
  // A label more often stands above its line than below it.
  const down = Math.max(y - bottomOf(label), label.top - y + 1, 0)
  const [left, right] = tails ?? [from, to]
  const away = down + Math.max(left - rightOf(label), label.left - right, 0)
  if (away > FARTHEST_LABEL) return Infinity
  if (x >= from && x <= to) return away + ((mayBeTails ? 50 : 2) * Math.abs(x - (from + to) / 2)) / (to - from)
  return to - from > WIDEST_OUTSIDE ? Infinity : away + (tails ? 7 : 9)
}

/** The two guides that stand close on either side of a label whose arrowheads are too small to be found. */
function betweenGuides(canvas: Canvas, label: PageRegion): Span | undefined {
  const { y } = middleOf(label)
  const [top, bottom] = [label.top - 7, bottomOf(label) + 7]
  const isGuide = (x: number) =>
    Math.max(
      canvas.coverage([x, top - 7], [x, label.top], 0),
      canvas.coverage([x, bottomOf(label)], [x, bottom + 7], 0),
    ) >= 0.55
  const nearest = (start: number, direction: number) =>
    Array.from({ length: 42 }, (_, step) => start + (direction * step) / 3).find(isGuide)
  const [from, to] = [nearest(label.left + 2, -1), nearest(rightOf(label) - 2, 1)]
  if (from === undefined || to === undefined || to - from < 4) return undefined
  const lines = Array.from({ length: 2 * (bottom - top) }, (_, step) => top + step / 2)
  const isDimensioned = lines.some((line) => canvas.coverage([from, line], [to, line]) > 0.9)
  return isDimensioned ? { from, to, y } : undefined
}

/** The span of each label, where it has one. No two labels share an arrow. */
export function findSpans(canvas: Canvas, arrows: Arrow[], labels: PageRegion[]): (Span | undefined)[] {
  const fits = labels
    .flatMap((label) => arrows.map((arrow) => ({ label, arrow, cost: distance(label, arrow) })))
    .filter(({ cost }) => cost < Infinity)
    .sort((one, other) => one.cost - other.cost)
  const chosen = new Map<PageRegion, Arrow>()
  for (const { label, arrow } of fits)
    if (!chosen.has(label) && ![...chosen.values()].includes(arrow)) chosen.set(label, arrow)
  return labels.map((label) => chosen.get(label) ?? betweenGuides(canvas, label))
}
