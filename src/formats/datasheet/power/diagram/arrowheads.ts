// Finds the arrowheads that point left or right, as places where a horizontal line swells and then tapers.
import type { Canvas } from './canvas.ts'

export interface Arrowhead {
  /** The tip, in points. */
  x: number
  y: number
  /** 1 points to the right, and -1 to the left. */
  direction: 1 | -1
  length: number
}

/** In points. */
const NARROWEST = 1.6
const WIDEST = 10
const WIDEST_BARB = 3.5
const LONGEST = 14
const MOST_ARROWHEADS = 400

/** How many pixels thick the ink is at a pixel, and how far that pixel is from the middle of it. */
function across(canvas: Canvas, column: number, row: number): { thickness: number; offCentre: number } {
  if (!canvas.pixel(column, row)) return { thickness: 0, offCentre: 0 }
  const most = WIDEST * canvas.scale
  let up = 0
  let down = 0
  while (up < most && canvas.pixel(column, row - up - 1)) up++
  while (down < most && canvas.pixel(column, row + down + 1)) down++
  const barbs =
    up + down <= 1.5 * canvas.scale &&
    up - down <= 1 &&
    down - up <= 1 &&
    barbsAt(canvas, column, row, Math.max(up, down) + 2)
  return barbs
    ? { thickness: 2 * barbs + 1, offCentre: 0 }
    : { thickness: up + down + 1, offCentre: Math.abs(up - down) / 2 }
}

/** How far above and below a thin line the two strokes of an open arrowhead are. */
function barbsAt(canvas: Canvas, column: number, row: number, nearest: number): number | undefined {
  for (let away = nearest; away <= WIDEST_BARB * canvas.scale; away++) {
    if (!canvas.pixel(column, row - away)) continue
    return [-1, 0, 1].some((off) => canvas.pixel(column, row + away + off)) ? away : undefined
  }
  return undefined
}

/** The thickness at each pixel from the widest one forwards, for as long as it shrinks evenly about the line. */
function taper(canvas: Canvas, column: number, row: number, direction: number): number[] {
  const profile = [across(canvas, column, row).thickness]
  let thinnest = profile[0] as number
  for (let step = 1, flat = 0; step < LONGEST * canvas.scale && flat < 7; step++) {
    const { thickness, offCentre } = across(canvas, column + step * direction, row)
    if (thickness === 0 || thickness > thinnest + 1 || offCentre > 2) break
    flat = thickness < thinnest ? 0 : flat + 1
    thinnest = Math.min(thinnest, thickness)
    profile.push(thickness)
  }
  return profile.slice(0, profile.indexOf(thinnest) + 1)
}

function headAt(canvas: Canvas, column: number, row: number, direction: 1 | -1): Arrowhead | undefined {
  const profile = taper(canvas, column, row, direction)
  if (profile.length < 5) return undefined
  const [widest = 0, thinnest = 0] = [profile[0], profile.at(-1)]
  const middle = profile[Math.floor(profile.length / 2)] ?? 0
  const isWedge =
    profile.length >= 0.45 * widest &&
    widest - thinnest >= Math.max(3, 0.4 * widest) &&
    new Set(profile).size >= 3 &&
    middle > thinnest &&
    middle < widest
  // The round end of a thick line tapers too, but has no thinner shaft behind it.
  const isShaft = (step: number) => across(canvas, column - step * direction, row).thickness <= 0.7 * widest
  if (!isWedge || !Array.from({ length: profile.length + 6 }, (_, step) => step + 1).some(isShaft)) return undefined
  // The point of the wedge is hidden in the line, or in the guide that it touches.
  const length = Math.min((profile.length * widest) / (widest - thinnest), profile.length + 2 * canvas.scale)
  const [x, y] = canvas.pointOf(column + direction * (length - 1), row)
  return { x, y, direction, length: length / canvas.scale }
}

function isMiddleOfSwelling(canvas: Canvas, column: number, row: number): boolean {
  if (!canvas.pixel(column - 1, row) || !canvas.pixel(column + 1, row)) return false
  const { thickness, offCentre } = across(canvas, column, row)
  return offCentre <= 0.5 && thickness >= NARROWEST * canvas.scale && thickness <= WIDEST * canvas.scale
}

const backOf = ({ x, direction, length }: Arrowhead) => x - direction * length

/** A part of a longer head, or the notch in its back. Two heads of one size may stand back to back. */
function isPartOf(head: Arrowhead, longer: Arrowhead): boolean {
  if (Math.abs(head.y - longer.y) > 1.5) return false
  if (head.direction === longer.direction) return Math.abs(head.x - longer.x) < 0.7 * longer.length
  return Math.abs(backOf(head) - backOf(longer)) < 1.5 && head.length < 0.6 * longer.length
}

/** From left to right. */
export function findArrowheads(canvas: Canvas): Arrowhead[] {
  const { width, pixels } = canvas.ink
  const found: Arrowhead[] = []
  for (let at = pixels.indexOf(1); at >= 0; at = pixels.indexOf(1, at + 1)) {
    const column = at % width
    const row = (at - column) / width
    if (isMiddleOfSwelling(canvas, column, row))
      found.push(...([1, -1] as const).flatMap((direction) => headAt(canvas, column, row, direction) ?? []))
  }
  const heads: Arrowhead[] = []
  for (const head of found.sort((one, other) => other.length - one.length))
    if (heads.length < MOST_ARROWHEADS && !heads.some((longer) => isPartOf(head, longer))) heads.push(head)
  return heads.sort((one, other) => backOf(one) + one.x - backOf(other) - other.x)
}
