// Arithmetic on rectangles.
import type { PageRegion } from '../../../panel/evidence.ts'
import type { Point } from './matrix.ts'
import type { Direction } from './page.ts'

export const rightOf = ({ left, width }: PageRegion): number => left + width
export const bottomOf = ({ top, height }: PageRegion): number => top + height
export const areaOf = ({ width, height }: PageRegion): number => width * height
export const middleOf = ({ left, top, width, height }: PageRegion) => ({ x: left + width / 2, y: top + height / 2 })

/** The smallest rectangle around those of the regions that are on the first one's page. */
export function enclosing(regions: (PageRegion | undefined)[]): PageRegion | undefined {
  let whole: PageRegion | undefined
  for (const region of regions) {
    whole ??= region
    if (!whole || region?.page !== whole.page) continue
    const left = Math.min(whole.left, region.left)
    const top = Math.min(whole.top, region.top)
    const width = Math.max(rightOf(whole), rightOf(region)) - left
    whole = { page: whole.page, left, top, width, height: Math.max(bottomOf(whole), bottomOf(region)) - top }
  }
  return whole
}

export function around(points: Point[], page: number): PageRegion {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity]
  for (const [x, y] of points) {
    left = Math.min(left, x)
    top = Math.min(top, y)
    right = Math.max(right, x)
    bottom = Math.max(bottom, y)
  }
  return { page, left, top, width: right - left, height: bottom - top }
}

/** The region with a margin in points around it, so that a table's outer lines are within it. */
export const grown = ({ page, left, top, width, height }: PageRegion, margin = 4): PageRegion => ({
  page,
  left: left - margin,
  top: top - margin,
  width: width + 2 * margin,
  height: height + 2 * margin,
})

/** Whether the two overlap, or are no more than `gap` apart. */
export const touches = (one: PageRegion, other: PageRegion, gap = 0): boolean =>
  one.page === other.page &&
  one.left <= rightOf(other) + gap &&
  other.left <= rightOf(one) + gap &&
  one.top <= bottomOf(other) + gap &&
  other.top <= bottomOf(one) + gap

export function holdsMiddleOf(outer: PageRegion, inner: PageRegion): boolean {
  const x = inner.left + inner.width / 2
  const y = inner.top + inner.height / 2
  return outer.page === inner.page && x >= outer.left && x <= rightOf(outer) && y >= outer.top && y <= bottomOf(outer)
}

/** The region once the page is turned so that text which runs in `direction` runs from left to right. */
export function upright(region: PageRegion, direction: Direction): PageRegion {
  let turned = region
  for (let degrees = 0; degrees < direction; degrees += 90)
    turned = { page: turned.page, left: turned.top, top: -rightOf(turned), width: turned.height, height: turned.width }
  return turned
}

/** The reverse of `upright`. */
export const onPage = (region: PageRegion, direction: Direction): PageRegion =>
  upright(region, ((360 - direction) % 360) as Direction)

export function overlapOf(one: PageRegion, other: PageRegion): PageRegion | undefined {
  const [left, top] = [Math.max(one.left, other.left), Math.max(one.top, other.top)]
  const [width, height] = [
    Math.min(rightOf(one), rightOf(other)) - left,
    Math.min(bottomOf(one), bottomOf(other)) - top,
  ]
  return one.page === other.page && width >= 0 && height >= 0 ? { page: one.page, left, top, width, height } : undefined
}
