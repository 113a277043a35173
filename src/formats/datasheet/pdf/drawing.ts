// A page's shapes and bitmaps as ruling lines and the places of pictures.
import type { PageRegion } from '../../../panel/evidence.ts'
import { MOST_SHAPES } from './engine.ts'
import type { PageDrawing, Shape } from './page.ts'
import { around, enclosing, touches } from './regions.ts'

/** In points. A filled shape that is thicker is a background, and a shorter line is a joint or a dot. */
const THICKEST_LINE = 3
const SHORTEST_LINE = 2
const MOST_SLANT = 0.6
/** This bounds the work on a page that is a mosaic. */
const MOST_PICTURES = 2000

const isLine = ({ width, height }: PageRegion, thickest: number) =>
  Math.min(width, height) <= thickest && Math.max(width, height) >= Math.max(SHORTEST_LINE, 2 * Math.min(width, height))

/** A line is stroked, or is a thin rectangle that is filled or that clips a bitmap. */
function linesOfShape({ points, straightSides, stroked }: Shape, page: number): PageRegion[] {
  if (stroked) return straightSides.map((side) => around(side, page)).filter((side) => isLine(side, MOST_SLANT))
  const isPolygon = points.length > 3 && straightSides.length === points.length - 1
  return isPolygon ? [around(points, page)].filter((shape) => isLine(shape, THICKEST_LINE)) : []
}

function joinTiles(tiles: PageRegion[]): PageRegion[] {
  let pictures: PageRegion[] = []
  const abuts = (one: PageRegion, other: PageRegion) =>
    touches(one, other, 0.5) &&
    (Math.abs(one.left - other.left) + Math.abs(one.width - other.width) < 2 ||
      Math.abs(one.top - other.top) + Math.abs(one.height - other.height) < 2)
  for (const tile of tiles.slice(0, MOST_PICTURES)) {
    let whole = tile
    for (let next = pictures.find((one) => abuts(one, whole)); next; next = pictures.find((one) => abuts(one, whole))) {
      whole = enclosing([whole, next]) as PageRegion
      pictures = pictures.filter((one) => one !== next)
    }
    pictures.push(whole)
  }
  return pictures
}

export function drawingOf(shapes: Shape[], bitmaps: PageRegion[], page: number): PageDrawing {
  const pictures = joinTiles(bitmaps)
  // Some writers draw each ruling line as a bitmap of one pixel.
  const thin = pictures.filter((picture) => isLine(picture, THICKEST_LINE))
  return {
    rulingLines: [...shapes.flatMap((shape) => linesOfShape(shape, page)), ...thin].slice(0, MOST_SHAPES),
    pictures: pictures.filter(({ width, height }) => Math.min(width, height) > THICKEST_LINE),
    shapes: shapes.filter(({ stroked, filled }) => stroked || filled),
  }
}
