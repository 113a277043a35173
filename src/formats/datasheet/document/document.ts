// The middle layer: one document with its sections, tables, pictures and pins, which every extractor reads.
import type { PageRegion } from '../../../panel/evidence.ts'
import { NO_OCR, type Ocr, type Wanted } from '../ocr.ts'
import type { Pages } from '../pdf/page.ts'
import { holdsMiddleOf } from '../pdf/regions.ts'
import type { Header } from '../rows/columns.ts'
import type { Row } from '../rows/rows.ts'
import { PICTURES } from '../settings.ts'
import { isLegibleText } from './legibility.ts'
import { type Picture, picturesOfPage } from './pictures.ts'
import { type Pin, pinsOf } from './pins.ts'
import { type PictureText, readInTurn, type UnreadPicture } from './read-pictures.ts'
import { bodyOfPage, runningRowsOf, type Section, sectionsOf } from './sections.ts'

/** The rows under one min / typ / max header, up to the last that has figures. It may run over a page break. */
export interface Table {
  header: Header
  /** The header's own row is the first. */
  rows: Row[]
  section?: Section
}

export interface Document {
  /** A text has none. */
  pages?: Pages
  /** All but the table of contents, the revision history and the EDID appendix. `row.index` counts in this list. */
  rows: Row[]
  /** The page headers and footers among them. */
  runningRows: Set<Row>
  sections: Section[]
  tables: Table[]
  pins: Pin[]
  /** False if next to none of a PDF's text could be read. Not finding something then says nothing. */
  isLegible: boolean
  /** The innermost section of a row. */
  sectionOf(row: Row): Section | undefined
  tableOf(row: Row): Table | undefined
  /** The first call for a page parses it again, so ask only for the pages that need it. Text has no pictures. */
  picturesOn(page: number): Promise<Picture[]>
  /** Those of a section and its subsections, on the page of its heading and on the pages after it. */
  picturesIn(section: Section): Promise<Picture[]>
  /** Reads the regions with OCR, one for each turn of a `for await`. Leave the loop once you have enough. */
  readPictures(regions: PageRegion[], wanted?: Wanted): AsyncGenerator<PictureText | UnreadPicture>
}

function tablesOf(rows: Row[], sectionOf: Document['sectionOf']): Table[] {
  const tables: Table[] = []
  for (const row of rows) {
    const [last, header] = [tables.at(-1), row.header]
    if (!header) continue
    // A row that does not fit the header's ruling lines has a copy of the header, with the same columns.
    if (last?.header.columns === header.columns) last.rows.push(row)
    else tables.push({ header, rows: [row], section: sectionOf(row) })
  }
  return tables.map((table) => {
    const last = table.rows.findLastIndex(({ figures, doubt }) => doubt ?? figures.length)
    return { ...table, rows: table.rows.slice(0, Math.max(last, 0) + 1) }
  })
}

/** For each row, the last of the groups that has it. */
const byRow = <Group extends { rows: Row[] }>(groups: Group[]) =>
  new Map(groups.flatMap((group) => group.rows.map((row) => [row, group] as const)))

export function documentOf(rows: Row[], pages?: Pages, ocr: Ocr = NO_OCR): Document {
  const runningRows = pages ? runningRowsOf(rows, pages) : new Set<Row>()
  const content = rows.filter((row) => !runningRows.has(row))
  const bounds = pages ? Array.from({ length: pages.count }, (_, index) => pages.bounds(index + 1)) : []
  const bodies = bounds.map((page) => bodyOfPage(page, runningRows))
  const sections = sectionsOf(content, bodies)
  const sectionByRow = byRow(sections)
  const sectionOf = (row: Row) => sectionByRow.get(row)
  const tables = tablesOf(content, sectionOf)
  const tableByRow = byRow(tables)

  const pictures = new Map<number, Picture[]>()
  async function picturesOn(page: number): Promise<Picture[]> {
    const body = bodies[page - 1]
    if (pages && body && !pictures.has(page)) {
      const context = { bounds: pages.bounds(page), body, rows: content.filter((row) => row.page === page), sections }
      pictures.set(page, picturesOfPage(await pages.drawing(page), context))
    }
    return pictures.get(page) ?? []
  }
  async function picturesIn({ extent }: Section): Promise<Picture[]> {
    const found: Picture[] = []
    for (const part of extent.slice(0, PICTURES.mostPagesOfSection))
      if (part.height >= PICTURES.leastHeight)
        found.push(...(await picturesOn(part.page)).filter(({ region }) => holdsMiddleOf(part, region)))
    return found
  }

  return {
    rows,
    runningRows,
    sections,
    tables,
    pins: pinsOf(rows),
    isLegible: !pages || isLegibleText(rows),
    pages,
    sectionOf,
    tableOf: (row) => tableByRow.get(row),
    picturesOn,
    picturesIn,
    readPictures: (regions, wanted) => readInTurn(ocr, regions, wanted),
  }
}
