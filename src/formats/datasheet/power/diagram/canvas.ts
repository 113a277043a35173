// A diagram as ink on paper, whether it came as a picture or as drawn paths. Positions are in points on the page.
import type { PageRegion } from '../../../../panel/evidence.ts'
import type { Ink } from '../../ocr.ts'
import type { Point } from '../../pdf/matrix.ts'
import type { Shape } from '../../pdf/page.ts'
import { around, touches } from '../../pdf/regions.ts'

/** Pixels a point. */
const SCALE = 3
const MOST_PIXELS = 9_000_000
/** Area over perimeter, in points. A filled shape that is fatter is a background, not a line or an arrowhead. */
const FATTEST_FILL = 1.7

/** A horizontal line of ink. */
export interface Level {
  left: number
  right: number
  y: number
}

export class Canvas {
  readonly ink: Ink
  /** Pixels a point. */
  readonly scale: number

  constructor(ink: Ink) {
    this.ink = ink
    this.scale = ink.width / ink.region.width
  }

  /** Whether the pixel in this column and row is ink. */
  pixel(column: number, row: number): boolean {
    return column >= 0 && column < this.ink.width && this.ink.pixels[row * this.ink.width + column] === 1
  }

  pointOf(column: number, row: number): Point {
    return [this.ink.region.left + (column + 0.5) / this.scale, this.ink.region.top + (row + 0.5) / this.scale]
  }

  /** Whether there is ink within `reach` pixels of the point. */
  isInk(x: number, y: number, reach = 1): boolean {
    const { region, width, height, pixels } = this.ink
    const column = Math.floor((x - region.left) * this.scale)
    const row = Math.floor((y - region.top) * this.scale)
    const left = Math.max(column - reach, 0)
    const right = Math.min(column + reach, width - 1)
    const end = Math.min(row + reach + 1, height) * width
    for (let start = Math.max(row - reach, 0) * width; start < end; start += width)
      for (let at = start + left; at <= start + right; at++) if (pixels[at] === 1) return true
    return false
  }

  /** The share of the straight line between two points that is ink, or 0 as soon as it cannot reach `least`. */
  coverage([x0, y0]: Point, [x1, y1]: Point, reach = 1, least = 0): number {
    const steps = Math.max(Math.ceil(Math.hypot(x1 - x0, y1 - y0) * 2), 1)
    let gaps = 0
    for (let step = 0; step <= steps; step++) {
      if (this.isInk(x0 + ((x1 - x0) * step) / steps, y0 + ((y1 - y0) * step) / steps, reach)) continue
      if (++gaps > (steps + 1) * (1 - least)) return 0
    }
    return (steps + 1 - gaps) / (steps + 1)
  }

  /** The horizontal lines of at least this length, from the top down. */
  levels(shortest: number): Level[] {
    const lines: { start: number; end: number; first: number; last: number }[] = []
    let open: typeof lines = []
    for (let row = 0; row < this.ink.height; row++) {
      open = open.filter(({ last }) => last >= row - 1)
      for (const [start, end] of this.#runs(row, shortest * this.scale)) {
        const above = open.find(
          (line) =>
            Math.min(line.end, end) - Math.max(line.start, start) > Math.max(line.end - line.start, end - start) / 2,
        )
        const line = above ?? { start, end, first: row, last: row }
        Object.assign(line, { start: Math.min(line.start, start), end: Math.max(line.end, end), last: row })
        if (!above) for (const list of [lines, open]) list.push(line)
      }
    }
    return lines.map(({ start, end, first, last }) => {
      const [left, y] = this.pointOf(start, (first + last) / 2)
      return { left, right: left + (end - 1 - start) / this.scale, y }
    })
  }

  #runs(row: number, shortest: number): [number, number][] {
    const { width, pixels } = this.ink
    const line = pixels.subarray(row * width, (row + 1) * width)
    const runs: [number, number][] = []
    for (let start = line.indexOf(1); start >= 0; ) {
      const paper = line.indexOf(0, start)
      const end = paper < 0 ? width : paper
      if (end - start >= shortest) runs.push([start, end])
      start = line.indexOf(1, end)
    }
    return runs
  }
}

/** Not two points, since taking arrays apart for each row of pixels is slow. */
type Side = Record<'x0' | 'y0' | 'x1' | 'y1', number>

const sideOf = ([x0, y0]: Point, [x1, y1]: Point): Side => ({ x0, y0, x1, y1 })
const sidesOf = (points: Point[]) => points.map((point, at) => sideOf(point, points[(at + 1) % points.length] as Point))

function isSlim(points: Point[]): boolean {
  let [area, perimeter] = [0, 0]
  for (const { x0, y0, x1, y1 } of sidesOf(points)) {
    area += (x0 * y1 - x1 * y0) / 2
    perimeter += Math.hypot(x1 - x0, y1 - y0)
  }
  return Math.abs(area) <= FATTEST_FILL * perimeter
}

/** In pixels. */
function stroke({ width, height, pixels }: Ink, { x0, y0, x1, y1 }: Side): void {
  if (Math.max(y0, y1) < 0 || Math.min(y0, y1) >= height) return
  if (y0 === y1) {
    const row = pixels.subarray(Math.floor(y0) * width, (Math.floor(y0) + 1) * width)
    row.fill(1, Math.max(Math.min(x0, x1), 0), Math.max(Math.floor(Math.max(x0, x1)) + 1, 0))
    return
  }
  const steps = Math.ceil(Math.hypot(x1 - x0, y1 - y0) * 1.5)
  for (let step = 0; step <= steps; step++) {
    const x = x0 + ((x1 - x0) * step) / steps
    if (x >= 0 && x < width) pixels[Math.floor(y0 + ((y1 - y0) * step) / steps) * width + Math.floor(x)] = 1
  }
}

/** In pixels, by the rule of non-zero winding. */
function fill(ink: Ink, points: Point[]): void {
  const sides = sidesOf(points)
  const rows = points.map(([, y]) => y)
  for (let row = Math.max(Math.floor(Math.min(...rows)), 0); row < Math.min(Math.max(...rows), ink.height); row++) {
    const y = row + 0.5
    const crossings = sides
      .filter(({ y0, y1 }) => y0 <= y !== y1 <= y)
      .map(({ x0, y0, x1, y1 }) => ({ x: x0 + ((y - y0) * (x1 - x0)) / (y1 - y0), turn: Math.sign(y1 - y0) }))
      .sort((one, other) => one.x - other.x)
    let winding = 0
    let from = 0
    for (const { x, turn } of crossings) {
      if (winding !== 0) stroke(ink, { x0: from, y0: y, x1: x, y1: y })
      winding += turn
      from = x
    }
  }
  for (const side of sides) stroke(ink, side)
}

/** Draws the lines and arrowheads that lie in the region. */
export function drawn(shapes: Shape[], region: PageRegion): Canvas {
  const scale = Math.min(SCALE, Math.sqrt(MOST_PIXELS / (region.width * region.height)))
  const [width, height] = [Math.ceil(region.width * scale), Math.ceil(region.height * scale)]
  const ink = { region, width, height, pixels: new Uint8Array(width * height) }
  const inPixels = ([x, y]: Point): Point => [(x - region.left) * scale, (y - region.top) * scale]
  const isNear = (point: Point) => inPixels(point).every((at) => Math.abs(at) < 2 * (width + height))
  for (const { points, straightSides, stroked, filled } of shapes) {
    if (!touches(region, around(points, region.page), 1) || points.length > 500 || !points.every(isNear)) continue
    if (stroked) for (const [from, to] of straightSides) stroke(ink, sideOf(inPixels(from), inPixels(to)))
    if (filled && points.length > 2 && isSlim(points)) fill(ink, points.map(inPixels))
  }
  return new Canvas(ink)
}
