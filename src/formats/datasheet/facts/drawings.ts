// Finds the part of a sheet that a person must look at.
import type { PageRegion, Question } from '../../../panel/evidence.ts'
import type { At } from '../ledger.ts'
import type { Pages, Sheet } from '../pdf/page.ts'
import { bottomOf, enclosing, middleOf } from '../pdf/regions.ts'
import type { Row } from '../rows/rows.ts'
import { isLegible } from './legibility.ts'
import { placeOf } from './text.ts'

export interface Whereabouts {
  cause: Question['cause']
  at?: At
}

export const OVERVIEW_TITLE =
  /^[\d. ]*(?:general (?:desc|spec|i+nfo|feat)|(?:basic|mechanical|physical) (?:spec|info)|(?:overview|features|summary)$)/i

export const atRegion = (region: PageRegion): NonNullable<At> => ({ location: `page ${region.page}`, region })

export const area = ({ width, height }: PageRegion): number => width * height

/** The page's pictures, less logos, which are small, and watermarks, which lie under most of the text. */
export async function picturesOn(pages: Pages, page: number): Promise<PageRegion[]> {
  const bounds = pages.bounds(page)
  const texts = pages.texts(page).map(({ region }) => middleOf(region))
  const covered = ({ left, top, width, height }: PageRegion) =>
    texts.filter(({ x, y }) => x > left && x < left + width && y > top && y < top + height).length
  const { pictures } = await pages.drawing(page)
  return pictures.filter(
    (picture) => picture.width > 0.4 * bounds.width && area(picture) > 0.05 * area(bounds) && covered(picture) < 12,
  )
}

/** The rows that are a heading or a caption with these words. A table of contents repeats them, so it is left out. */
export function titlesWith(rows: Row[], words: RegExp): Row[] {
  const contents = rows.filter(({ text }) => /^(?:table of )?contents?\b|^index$|^目[录次錄]/i.test(text))
  const isListed = ({ page, region, text }: Row) =>
    region ? contents.some((row) => row.page === page) : /\D \d{1,2}$/.test(text)
  return rows.filter((row) => row.text.length < 70 && words.test(row.text) && !isListed(row) && !/\.$/.test(row.text))
}

/** What belongs to a title: the page above a caption, or below a heading. A heading at the foot owns the next page. */
export function partUnder(pages: Pages, title: PageRegion, isCaption: boolean): PageRegion {
  const bounds = pages.bounds(title.page)
  if (isCaption && title.top > 0.25 * bounds.height) return { ...bounds, height: bottomOf(title) }
  const height = bottomOf(bounds) - title.top
  const isAtFoot = height < 0.2 * bounds.height && title.page < pages.count
  return isAtFoot ? pages.bounds(title.page + 1) : { ...bounds, top: title.top, height }
}

/** The pictures that belong to a title, as one rectangle. */
export async function picturesUnder(pages: Pages, { region, text }: Row): Promise<PageRegion | undefined> {
  if (!region) return undefined
  const part = partUnder(pages, region, /^fig/i.test(text))
  const isInPart = (picture: PageRegion) => middleOf(picture).y > part.top && middleOf(picture).y < bottomOf(part)
  return enclosing((await picturesOn(pages, part.page)).filter(isInPart))
}

const MOST_TITLES = 3

/** Where a fact that the text lacks may be: in a picture under one of these titles, or nowhere. */
export async function lookUnder(rows: Row[], { pages }: Sheet, words: RegExp): Promise<Whereabouts> {
  const titles = titlesWith(rows, words).slice(0, MOST_TITLES)
  for (const title of titles) {
    const picture = pages && (await picturesUnder(pages, title))
    if (picture) return { cause: 'picture', at: atRegion(picture) }
  }
  return { cause: isLegible(rows) ? 'not-stated' : 'picture', at: titles[0] && placeOf(titles[0]) }
}
