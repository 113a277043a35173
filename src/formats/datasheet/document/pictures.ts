// What a page shows that its text does not say: bitmaps, drawings, and tables whose text cannot be read.
import type { PageRegion } from '../../../panel/evidence.ts'
import { gridsOf, looksLikeTable } from '../cells/grid.ts'
import type { PageDrawing } from '../pdf/page.ts'
import { around, bottomOf, enclosing, grown, holdsMiddleOf, middleOf, touches } from '../pdf/regions.ts'
import { isFigureCaption } from '../rows/headings.ts'
import type { Row } from '../rows/rows.ts'
import { PAGES, PICTURES } from '../settings.ts'
import { holdsWord } from './legibility.ts'
import { type Section, sectionAt } from './sections.ts'

export interface Picture {
  /** A `drawing` is made of lines. A `table` has ruling lines, and text that is drawn or has no Unicode map. */
  kind: 'bitmap' | 'drawing' | 'table'
  page: number
  /** Such as `page 12`. */
  location: string
  /** That of a drawing takes in its labels. */
  region: PageRegion
  /** Such as `Figure 3 Power sequence`. */
  caption?: string
  /** The innermost one. Its heading may be on an earlier page. */
  section?: Section
  /** The page's own text within it, such as the names of a waveform's signals. */
  rows: Row[]
}

/** One page, and what is known of it. */
export interface PageContext {
  bounds: PageRegion
  /** Without the header and the footer. */
  body: PageRegion
  rows: Row[]
  sections: Section[]
}

const rowsIn = (part: PageRegion, rows: Row[]) => rows.filter(({ region }) => region && holdsMiddleOf(part, region))
const isProse = ({ text }: Row) => (text.match(/\b[a-z]{2,}\b/g)?.length ?? 0) > 6

function isWatermark(bitmap: PageRegion, rows: Row[]): boolean {
  const over = rowsIn(bitmap, rows).filter((row) => row.labelCells ?? isProse(row))
  const words = rows.flatMap((row) => row.words).filter(({ region }) => region && holdsMiddleOf(bitmap, region))
  return over.length > 2 || (over.length > 0 && words.length > PICTURES.mostWordsOver)
}

/** The strokes in bands down the page. A band ends at a gap, and at the start of a section. */
function drawingsAmong(strokes: PageRegion[], { rows, sections }: PageContext): PageRegion[] {
  const starts = sections.flatMap(({ extent: [first] }) =>
    first && first.page === strokes[0]?.page ? [first.top] : [],
  )
  const bands: { region: PageRegion; count: number }[] = []
  for (const stroke of strokes.toSorted((one, other) => one.top - other.top)) {
    const last = bands.at(-1)
    const end = last ? bottomOf(last.region) : 0
    if (last && stroke.top - end <= PICTURES.widestGap && !starts.some((top) => top >= end && top <= stroke.top)) {
      last.region = enclosing([last.region, stroke]) as PageRegion
      last.count++
    } else bands.push({ region: stroke, count: 1 })
  }
  return bands
    .filter(({ count, region }) => count >= PICTURES.leastStrokes && region.height >= PICTURES.leastHeight)
    .map(({ region }) => {
      const across = grown({ ...region, left: 0, width: Number.MAX_SAFE_INTEGER }, 10)
      const labels = rowsIn(across, rows).filter((row) => !isProse(row))
      return enclosing([region, ...labels.map((row) => row.region)]) as PageRegion
    })
}

function captionOf(picture: PageRegion, rows: Row[]): string | undefined {
  const near = rows.filter(
    ({ text, region }) => region && isFigureCaption(text) && touches(picture, region, PICTURES.captionReach),
  )
  return (near.find(({ region }) => region && region.top > middleOf(picture).y) ?? near.at(-1))?.text
}

/** From the top of the page down, without logos, watermarks, the page's frame and the tables that were read. */
export function picturesOfPage({ pictures, rulingLines, shapes = [] }: PageDrawing, context: PageContext): Picture[] {
  const { bounds, body, rows, sections } = context
  const { page, height } = bounds
  const isInBody = (part: PageRegion) =>
    holdsMiddleOf(body, part) && bottomOf(part) > PAGES.head * height * 0.85 && part.top < height * 0.9
  // A scan fills its page too, but has no text of its own.
  const isBackdrop = (bitmap: PageRegion) => bitmap.height > 0.95 * height && rows.length > 0
  const bitmaps = pictures.filter((bitmap) => !isWatermark(bitmap, rows) && !isBackdrop(bitmap))
  const tables = gridsOf(rulingLines).flatMap((grid) => {
    const worded = rowsIn(grid.region, rows).filter(({ text, labelCells }) => labelCells ?? holdsWord(text))
    const isRead = worded.length >= Math.min(3, grid.rows.length) || worded.some(({ labelCells }) => labelCells)
    const isFrame = grid.region.height > PICTURES.tallestStroke * height && grid.region.top < body.top
    const isTable = looksLikeTable(grid) || (isRead && worded.length >= 0.8 * grid.rows.length && grid.rows.length > 2)
    return isTable && !isFrame ? [{ region: grown(grid.region), isRead }] : []
  })
  const taken = [...tables.map(({ region }) => region), ...bitmaps]
  const strokes = shapes
    .map(({ points }) => around(points, page))
    .filter((box) => isInBody(box) && box.height < PICTURES.tallestStroke * height)
    .filter((box) => !taken.some((part) => holdsMiddleOf(part, box)))
  const found: [Picture['kind'], PageRegion[]][] = [
    ['bitmap', bitmaps],
    ['table', tables.filter(({ isRead }) => !isRead).map(({ region }) => region)],
    ['drawing', drawingsAmong(strokes, context)],
  ]
  return found
    .flatMap(([kind, regions]) => regions.map((region) => ({ kind, region })))
    .filter(({ region }) => region.width >= PICTURES.leastWidth && region.height >= PICTURES.leastHeight)
    .filter(({ region }) => isInBody(region))
    .sort((one, other) => one.region.top - other.region.top)
    .map(({ kind, region }) => ({
      kind,
      page,
      location: `page ${page}`,
      region,
      caption: captionOf(region, rows),
      section: sectionAt(sections, region),
      rows: rowsIn(region, rows),
    }))
}
