// The one finder of the pictures that a question shows. Where it is not sure of one, it names pages and shows none.
import type { PageRegion, Question } from '../../panel/evidence.ts'
import type { Document } from './document/document.ts'
import type { Picture } from './document/pictures.ts'
import { isWithin, lineageOf, type Section } from './document/sections.ts'
import { bottomOf, enclosing, grown, rightOf } from './pdf/regions.ts'
import type { Row } from './rows/rows.ts'
import { QUESTIONS } from './settings.ts'
import { wholeWords } from './vocabulary.ts'

/** A part of a question. Text has no regions, so it gives a `location`. */
export type Whereabouts = Pick<Question, 'cause' | 'location' | 'regions' | 'likelyPages'>

/** One rectangle around the parts on each page, with a margin, so that no trace or label is cut. */
export function regionsAround({ pages }: Document, parts: PageRegion[]): PageRegion[] {
  return [...new Set(parts.map(({ page }) => page))].slice(0, QUESTIONS.mostRegions).map((page) => {
    const around = grown(enclosing(parts.filter((part) => part.page === page)) as PageRegion, 6)
    const paper = pages?.bounds(page) ?? around
    const [left, top] = [Math.max(around.left, 0), Math.max(around.top, 0)]
    const [right, bottom] = [Math.min(rightOf(around), rightOf(paper)), Math.min(bottomOf(around), bottomOf(paper))]
    return { page, left, top, width: right - left, height: bottom - top }
  })
}

const shown = (document: Document, pictures: Picture[]): Whereabouts => ({
  cause: 'picture',
  regions: regionsAround(
    document,
    pictures.map(({ region }) => region),
  ),
})

/** `clues` are what makes a place likely, the best first. A sheet may always say it in a way that is not understood. */
export function notFound({ pages, isLegible }: Document, clues: Pick<Row, 'page' | 'location'>[]): Whereabouts {
  const cause = isLegible ? 'not-found' : 'picture'
  const likelyPages = [...new Set(clues.map(({ page }) => page))].slice(0, QUESTIONS.mostLikelyPages)
  if (!clues[0]) return { cause }
  return pages ? { cause, likelyPages } : { cause, location: clues[0].location }
}

export const headingRowsOf = (sections: Section[]): Row[] => sections.flatMap(({ rows }) => rows.slice(0, 1))

async function picturesAmong(document: Document, sections: Section[]): Promise<Picture[]> {
  const found = new Set<Picture>()
  for (const section of sections.slice(0, QUESTIONS.mostSections))
    for (const picture of await document.picturesIn(section)) found.add(picture)
  return [...found]
}

/** Where a fact that the text lacks may be: in the pictures that open one of these sections. */
export async function whereaboutsIn(document: Document, sections: Section[]): Promise<Whereabouts> {
  const pictures = await picturesAmong(document, sections)
  const first = pictures.filter(({ page }) => page === pictures[0]?.page)
  return first.length > 0 ? shown(document, first) : notFound(document, headingRowsOf(sections))
}

const CLOCK_TRACE = /^(?:(?:[DPN]|DOT|PIX)?_?C[LI]?K(?:IN)?|clock)(?![a-z])|クロック|时钟/i
const DATA_TRACE = /^(?:(?:RGB|input)? ?data(?![a-z])|(?:D[BRGn]?|[RGB]I?) ?[[(\d])|デ[ー-]タ|数据/i
const CONTROL_TRACE = /^\(?(?:DEN?|ENAB(?:LE)?|[HV] ?(?:SYNC|SD?))(?![a-z])|同期/i
/** Setup and hold times are drawn from the edge that samples. */
const SETUP_SYMBOL = /(?<![a-z])t[_ ]?p?d(?:su?|st|hd?)(?![a-z])/i
/** A chip's block diagram names the same signals, but its ground too. */
const GROUND_PIN = /^VSS[A-Z]?(?: |$)/
const INTERFACE_TITLE = wholeWords('interface char[a-z]*')
const DIAGRAM_TITLE = /diagram|chart|wave ?form|时序图|タイミングチャ/i
const EDGE_TITLE = wholeWords('clock and data', 'data input', 'sampling', '(?:clock|clk).{0,12}(?:diagram|wave form)')
const OTHER_BUS = wholeWords('reset', 'spi', 'i2c', 'serial', 'touch', 'output')

/** How well a waveform with these labels answers each question. 0 is not at all, and `BEST` needs no other. */
const BEST = 2
const WORTH = {
  'clock-edge': (has: (label: RegExp) => boolean) =>
    has(CLOCK_TRACE) && has(SETUP_SYMBOL) ? BEST : Number(has(CLOCK_TRACE) && has(DATA_TRACE)),
  polarity: (has: (label: RegExp) => boolean) => Number(has(CONTROL_TRACE)) * (has(CLOCK_TRACE) ? BEST : 1),
}

/** A table names the same signals, under its header. */
const labelsAmong = (rows: Row[]) =>
  rows.filter(({ header, cells, ocr }) => !(header && (ocr || cells))).map(({ text }) => text)

/**
 * The waveform of a parallel bus that answers the question. Titles mislead, so a picture is chosen by the names of its
 * traces. Only where OCR is not at hand to read those is a title believed.
 */
export async function timingDiagramFor(topic: keyof typeof WORTH, document: Document): Promise<Whereabouts> {
  const titlesOf = ({ section, caption = '' }: Picture) => [caption, ...lineageOf(section).map(({ title }) => title)]
  const promise = (picture: Picture) =>
    [EDGE_TITLE, DIAGRAM_TITLE].filter((words) => titlesOf(picture).some((title) => words.test(title))).length
  const sections = document.sections.filter(
    ({ kind, title, parent }) => (kind === 'timing' || INTERFACE_TITLE.test(title)) && !isWithin(parent, 'timing'),
  )
  const pictures = (await picturesAmong(document, sections))
    .filter(({ kind, section }) => kind !== 'table' && section?.kind !== 'sequence')
    .filter(({ section }) => !OTHER_BUS.test(section?.title ?? ''))
    .sort((one, other) => promise(other) - promise(one))

  function worthOf(rows: Row[]): number {
    const has = (label: RegExp) => labelsAmong(rows).some((text) => label.test(text))
    return has(GROUND_PIN) ? 0 : WORTH[topic](has)
  }
  const worths = new Map(pictures.map((picture) => [picture, worthOf(picture.rows)]))
  const best = () => Math.max(0, ...worths.values())
  let unread = best() === BEST ? [] : pictures.filter((picture) => !worths.get(picture))
  for await (const read of document.readPictures(unread.map(({ region }) => region))) {
    if (read.obstacle) break
    const [picture, ...rest] = unread as [Picture, ...Picture[]]
    worths.set(picture, worthOf([...picture.rows, ...read.rows]))
    unread = rest
    if (best() === BEST) break
  }
  // If those that were read hold no waveform, the title has been shown to mislead.
  const isMisled = best() === 0 && unread.length < pictures.length
  const titled = best() === BEST || isMisled ? [] : unread.filter((picture) => promise(picture) > 0)
  const chosen = [...pictures.filter((picture) => best() > 0 && worths.get(picture) === best()), ...titled]
  return chosen.length > 0 ? shown(document, chosen) : notFound(document, [...unread, ...headingRowsOf(sections)])
}
