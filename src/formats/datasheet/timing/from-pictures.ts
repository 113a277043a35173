// A timing table that is a picture. OCR can turn one plausible figure into another, so each needs a cross-check.
import type { PageRegion } from '../../../panel/evidence.ts'
import { refreshRate } from '../../../panel/mode.ts'
import { tracer } from '../../../support/trace.ts'
import type { Document } from '../document/document.ts'
import type { Picture } from '../document/pictures.ts'
import type { PictureText, UnreadPicture } from '../document/read-pictures.ts'
import { isWithin, type Section } from '../document/sections.ts'
import { linesOfPicture } from '../lines/from-picture.ts'
import type { Pages, PageText } from '../pdf/page.ts'
import { enclosing, touches } from '../pdf/regions.ts'
import { inBaseUnit, quantitiesIn } from '../quantity.ts'
import { inOrder, type Row, rowsOf } from '../rows/rows.ts'
import { TIMING } from '../settings.ts'
import { type Axis, anyOf, wholeWords } from '../vocabulary.ts'
import { chooseTable, doubted } from './choice.ts'
import { isUsualRate } from './clock.ts'
import { AXIS_NAMES, type Entry, offBy, type TimingContext, typical } from './entries.ts'
import { PORCH_NAMES } from './porches.ts'
import type { TableReading } from './typical-mode.ts'

export interface PictureSearch {
  reading?: TableReading
  /** The pictures that may hold the table, the likeliest first. */
  pictures: (Picture & { isHeaded: boolean })[]
  /** A picture that names porches, but gives no set of timings for the panel. */
  incomplete?: PageRegion
  unread?: UnreadPicture
}

const trace = tracer('datasheet')

const PORCH = /porch/i
const OTHER_SUBJECT = anyOf(
  wholeWords('q?spi|i2c|iic|serial|wire|reset|power|touch|c?tp|pwm|back light|mcu|8080|dc|lanes?'),
  /电源|上电/,
)
const VIDEO = wholeWords('rgb|parallel|input|video|display|sync|de|horizontal|vertical|lvds|ttl')
const DIAGRAM = anyOf(wholeWords('diagrams?|wave forms?|charts?'), /时序图/)

/** How strongly the headings over a picture promise a timing table. Most DSI sheets picture only the link's own timings. */
function timingTableScore(section: Section | undefined, { connector }: TimingContext): number {
  const { title = '', kind } = section ?? {}
  const isVideo = VIDEO.test(title)
  if (OTHER_SUBJECT.test(title) || (connector === 'dsi' && !isVideo)) return 0
  if (kind === 'timing' && !DIAGRAM.test(title)) return isVideo ? 3 : 2
  return Number(isWithin(section, 'timing') || (isVideo && kind === 'other'))
}

/** In font sizes: three or four digits of Times or Arial, perhaps with a space. A font's digits are all equally wide. */
const LONG_COUNTS = [0.5, 0.556].flatMap((digit) => [3, 3.5, 4.5].map((count) => count * digit))

/** Where the text cannot be read, its widths still show the long numbers that stand side by side in a row of totals. */
function longCountsOn(page: number, pages: Pages | undefined): number {
  const isLong = ({ region, fontSize }: PageText) => LONG_COUNTS.some((em) => offBy(region.width / fontSize, em) < 0.01)
  const tops = (pages?.texts(page) ?? []).filter(isLong).map(({ region }) => Math.round(region.top))
  return tops.length - new Set(tops).size
}

/** Those under headings about timing, and then those on pages with next to no text, whose heading may be in the picture. */
async function timingPictures(document: Document, context: TimingContext): Promise<PictureSearch['pictures']> {
  const { pages, sections, rows, runningRows, isLegible } = document
  const byPromise = (one?: Section, other?: Section) =>
    timingTableScore(other, context) - timingTableScore(one, context)
  const headed = sections.filter((section) => timingTableScore(section, context) > 0).sort(byPromise)
  const textPages = rows.flatMap((row) => (isLegible && !runningRows.has(row) ? row.page : []))
  // The cover has no table, and the last page mostly has the outline drawing, which is slow to parse.
  const bare = Array.from({ length: Math.max((pages?.count ?? 0) - 2, 0) }, (_, index) => index + 2).filter(
    (page) => textPages.lastIndexOf(page) - textPages.indexOf(page) < TIMING.mostRowsOnBarePage,
  )
  if (!isLegible) bare.sort((one, other) => longCountsOn(other, pages) - longCountsOn(one, pages))
  const searched = new Set([...headed.flatMap(({ extent }) => extent.map(({ page }) => page)), ...bare])
  const found: Picture[] = []
  for (const page of [...searched].slice(0, TIMING.mostPagesSearched)) found.push(...(await document.picturesOn(page)))
  return found
    .filter(({ kind, region }) => kind !== 'drawing' && region.width >= TIMING.leastTableWidth)
    .sort((one, other) => byPromise(one.section, other.section))
    .map((picture) => ({ ...picture, isHeaded: timingTableScore(picture.section, context) > 0 }))
    .filter(({ isHeaded, page, section }) => isHeaded || (bare.includes(page) && section?.extent[0]?.page !== page))
}

/** Only their order vouches for a minimum and a maximum, so those that OCR was unsure of are left out. */
function withoutDoubtfulBounds(row: Row, pictures: PictureText[]): Row {
  const { range, region, unit } = row
  if (!range?.typ || !inOrder(range)) return row
  const doubtful = pictures
    .flatMap((picture) => picture.doubtsIn(region).flatMap(quantitiesIn))
    .map((quantity) => 'figure' in quantity && inBaseUnit(quantity.figure, unit))
  const sure = Object.entries(range).filter(
    ([, figure]) => !doubtful.some((one) => one === figure || one === range.typ),
  )
  return { ...row, range: { ...Object.fromEntries(sure), typ: range.typ } }
}

/** One table may be several pictures. */
function rowsOfPictures(pictures: PictureText[]): Row[] {
  const sorted = pictures.toSorted(({ region: one }, { region: next }) => one.page - next.page || one.top - next.top)
  const rows = rowsOf(sorted.flatMap((picture) => linesOfPicture(picture, picture.region.page)))
  for (const row of rows) trace('OCR of %s: %s: %j', row.location, row.cells?.join(' | ') ?? row.text, row.range)
  return rows.map((row) => withoutDoubtfulBounds(row, pictures))
}

const isWithinBounds = ({ range }: Entry) => Object.keys(range).length > 1 && inOrder(range)

/** `isProven` says that the totals need no sum: the table has no porches, and they give its frame rate. */
function isAxisConfirmed(reading: TableReading, axis: Axis, namesPorches: boolean, isProven: boolean): boolean {
  const { frontPorch, syncLen, backPorch, syncAndBack, blank } = reading.table[axis] ?? {}
  const { addsUp, porches, total = 0, active = 0 } = reading[axis] ?? {}
  const start = typical(syncAndBack ?? backPorch ?? blank) ?? backPorch?.range.min
  const front = typical(frontPorch) ?? frontPorch?.range.min
  const isFolded = total === active + (front ?? 0) + (start ?? 0)
  const arePrinted = front === porches?.frontPorch && (isFolded || start === porches?.backPorch)
  if (!(addsUp || isProven) || (namesPorches && !arePrinted)) return false
  // A sync that is counted within the back porch is no part of the sum.
  return syncLen?.range.typ === undefined || !isFolded || isWithinBounds(syncLen)
}

/** The first part of the mode that no cross-check vouches for. */
function unconfirmedPart(reading: TableReading, rows: Row[]): string | undefined {
  const { mode, table } = reading
  if (!mode) return undefined
  const [rate, stated] = [refreshRate(mode), typical(table.refresh)]
  const givesRate = stated !== undefined && typical(table.clock) !== undefined && offBy(rate, stated) < 0.01
  const namesPorches = rows.some(({ header, text }) => header === table.start.header && PORCH.test(text))
  const axis = (['h', 'v'] as const).find(
    (one) => !isAxisConfirmed(reading, one, namesPorches, givesRate && !namesPorches),
  )
  if (axis) return `the ${AXIS_NAMES[axis]} figures`
  const isItsPeriod = ({ header, unit, range }: Row) =>
    header === table.start.header && unit?.measure === 'time' && offBy(1 / (range?.typ ?? 0), mode.clock) < 0.01
  const isPlausible = table.clock && isWithinBounds(table.clock) && isUsualRate(rate)
  return givesRate || isPlausible || rows.some(isItsPeriod) ? undefined : 'the clock'
}

/** A table that OCR read, with a doubt unless cross-checks vouch for all of its mode. */
export function crossChecked(reading: TableReading, rows: Row[], pictures: PictureText[] = []): TableReading {
  const { table, at } = reading
  const part = unconfirmedPart(reading, rows)
  const doubt = reading.doubt ?? (part && `no cross-check confirms ${part}`)
  if (!doubt) return reading
  // The picture may print other porches than those that were filled in by rule.
  const figures = { ...reading.figures }
  for (const axis of ['h', 'v'] as const)
    for (const name of PORCH_NAMES) if (typical(table[axis]?.[name]) === undefined) delete figures[`${axis}${name}`]
  // The user needs to see the rows that OCR missed, too.
  const around = pictures.flatMap(({ region }) => (at.region && touches(region, at.region) ? region : []))
  const whole = { ...reading, figures, at: { ...at, region: enclosing([at.region, ...around]) } }
  return doubted(whole, `OCR read the timing table from a picture, but ${doubt}`)
}

/** Reads the likely pictures in turn, until they give a table with both axes. */
export async function searchPictures(document: Document, context: TimingContext): Promise<PictureSearch> {
  const search: PictureSearch = { pictures: await timingPictures(document, context) }
  const read: PictureText[] = []
  // OCR takes seconds a picture, and those with no heading in a DSI sheet mostly show the link.
  const unheaded = context.connector === 'dsi' ? 0 : TIMING.mostUnheadedRead
  const count = document.isLegible ? search.pictures.filter(({ isHeaded }) => isHeaded).length + unheaded : undefined
  const regions = search.pictures.slice(0, count).map(({ region }) => region)
  for await (const picture of document.readPictures(regions, 'tables')) {
    if (picture.obstacle) return { ...search, unread: picture }
    if (picture.texts.length === 0) continue
    read.push(picture)
    if (picture.texts.some(({ text }) => PORCH.test(text))) search.incomplete ??= picture.region
    const rows = rowsOfPictures(read)
    const found = chooseTable(rows, context)
    search.reading = found && crossChecked(found, rows, read)
    if (found?.h && found.v) break
  }
  return search
}
