// The document's outline: which rows and which parts of the pages stand under each heading.
import type { PageRegion } from '../../../panel/evidence.ts'
import type { Pages } from '../pdf/page.ts'
import { bottomOf, holdsMiddleOf } from '../pdf/regions.ts'
import { type Heading, levelsOf } from '../rows/headings.ts'
import type { Row } from '../rows/rows.ts'
import { HEADINGS, PAGES } from '../settings.ts'
import type { SectionKind } from '../vocabulary.ts'

export interface Section {
  title: string
  /** Such as `4.2`; empty if it has none. */
  number: string
  /** What its own title says. See `isWithin` for what the sections around it say. */
  kind: SectionKind
  parent?: Section
  /** From its heading on, with those of its subsections, and without page headers and footers. */
  rows: Row[]
  /** The part of each page that it takes up, with its subsections, from its heading to the next. Text has none. */
  extent: PageRegion[]
}

/** The section and those around it, from the inside out. */
export const lineageOf = (section: Section | undefined): Section[] =>
  section ? [section, ...lineageOf(section.parent)] : []

export const isWithin = (section: Section | undefined, kind: SectionKind): boolean =>
  lineageOf(section).some((one) => one.kind === kind)

/** The rows at the head or foot of a page that other pages have too, apart from their numbers. */
export function runningRowsOf(rows: Row[], pages: Pages): Set<Row> {
  const byText = new Map<string, Row[]>()
  for (const row of rows) {
    const share = (row.region?.top ?? 0) / pages.bounds(row.page).height
    if (share > PAGES.head && share < PAGES.foot) continue
    const key = row.text.replace(/\d+/g, '')
    const same = byText.get(key) ?? []
    byText.set(key, same)
    same.push(row)
  }
  const least = Math.max(3, pages.count * PAGES.leastRecurrence)
  return new Set([...byText.values()].filter((same) => new Set(same.map(({ page }) => page)).size >= least).flat())
}

/** The page between its header and its footer. */
export function bodyOfPage(bounds: PageRegion, running: Set<Row>): PageRegion {
  const own = [...running].flatMap(({ region }) => (region?.page === bounds.page ? [region] : []))
  const top = Math.max(0, ...own.filter((one) => one.top < bounds.height / 2).map(bottomOf))
  const bottom = Math.min(bounds.height, ...own.map((one) => one.top).filter((one) => one > bounds.height / 2))
  return { ...bounds, top, height: bottom - top }
}

const CONTENTS_TITLE = /^(?:[\d. ]*(?:table of )?contents?|index|目 ?[录次錄])$/i

/** The rows at which a section starts. A table of contents and a list of notes are numbered too. */
function openingRows(rows: Row[]): Set<Row> {
  const contents = new Set(
    rows.filter(({ text, region }) => region && CONTENTS_TITLE.test(text)).map(({ page }) => page),
  )
  const headed = rows.filter(
    ({ heading, page }, index) => heading !== rows[index - 1]?.heading && !heading.isCaption && !contents.has(page),
  )
  let [chapter, lastNote] = [0, Number.NaN]
  const opens = ({ heading }: Row) => {
    const [first = chapter, ...deeper] = levelsOf(heading)
    if (heading.section === 'other' && /\d/.test(heading.number) && deeper.length === 0) {
      const follows = first > chapter && first <= chapter + HEADINGS.longestStep
      const isNote = !follows || (first === lastNote + 1 && heading.title !== heading.title.toUpperCase())
      lastNote = isNote ? first : Number.NaN
      if (isNote) return false
    }
    chapter = first
    return true
  }
  return new Set(headed.filter(opens))
}

/** A heading with no number is a part of the numbered section that it stands in. */
function holds(outer: Heading, inner: Heading): boolean {
  const [own, other] = [levelsOf(outer), levelsOf(inner)]
  const isPart = (own.at(-1) === 0 ? own.slice(0, -1) : own).every((level, at) => level === other[at])
  return own.length > 0 && (other.length === 0 || (isPart && other.join() !== own.join() && other.length > 1))
}

function extentOf(start: Row, end: Row | undefined, bodies: PageRegion[]): PageRegion[] {
  return bodies.slice(start.page - 1, end?.page).flatMap((body) => {
    const top = body.page === start.page ? (start.region?.top ?? body.top) : body.top
    const bottom = body.page === end?.page ? (end.region?.top ?? top) : bottomOf(body)
    return bottom > top ? [{ ...body, top, height: bottom - top }] : []
  })
}

/** In the document's order, so a section comes before its subsections. `bodies` has each page's `bodyOfPage`. */
export function sectionsOf(rows: Row[], bodies: PageRegion[]): Section[] {
  const opening = openingRows(rows)
  const sections: Section[] = []
  const open: { section: Section; start: Row }[] = []
  const closeAt = (end?: Row) => {
    for (let last = open.at(-1); last && !(end && holds(last.start.heading, end.heading)); last = open.at(-1)) {
      last.section.extent = extentOf(last.start, end, bodies)
      open.pop()
    }
  }
  for (const row of rows) {
    if (opening.has(row)) {
      closeAt(row)
      const { title, number, section: kind } = row.heading
      const section = { title, number, kind, parent: open.at(-1)?.section, rows: [], extent: [] }
      sections.push(section)
      open.push({ section, start: row })
    }
    for (const { section } of open) section.rows.push(row)
  }
  closeAt()
  return sections
}

/** The innermost section that holds the middle of the region. */
export const sectionAt = (sections: Section[], region: PageRegion): Section | undefined =>
  sections.findLast(({ extent }) => extent.some((part) => holdsMiddleOf(part, region)))
