// A source as numbered pages, to read and to look at.
import type { PDFiumDocument, PDFiumLibrary } from '@hyzyla/pdfium'
import { PanelkitError, usageError } from '../panel/errors.ts'
import type { PageRegion } from '../panel/evidence.ts'
import { counted } from '../panel/units.ts'
import type { Sheet } from '../review/content.ts'
import type { ServerPackages } from './packages.ts'
import { pngOf, type Turn } from './png.ts'

/** Left, top, right and bottom, in percent of the page. A model can judge these from a picture of any size. */
export type Area = readonly [number, number, number, number]
export const WHOLE_PAGE: Area = [0, 0, 100, 100]

const LINES_A_PAGE = 100
/** Pixels a point. The smallest print is legible well before this. */
const MOST_SCALE = 5
/** The library renders only whole pages, at four bytes a pixel. */
const MOST_PAGE_PIXELS = 20_000_000
/** Some clients refuse a larger result. A third is added by base64. */
const MOST_PNG_BYTES = 750_000

export interface Pages {
  texts: readonly string[]
  /** In points. Only a PDF has them. */
  sizes?: readonly { width: number; height: number }[]
}

export function checkPageNumber({ texts }: Pages, page: number): void {
  if (page > texts.length) throw usageError(`there is no page ${page}; the source has ${counted(texts.length, 'page')}`)
}

/** As the review page names a place. */
export const locationOfPage = ({ sizes }: Pages, page: number): string =>
  sizes ? `page ${page}` : `line ${(page - 1) * LINES_A_PAGE + 1}`

export function regionOfArea({ sizes }: Pages, page: number, [left, top, right, bottom]: Area): PageRegion | undefined {
  const size = sizes?.[page - 1]
  if (!size) return undefined
  const [x, y] = [size.width / 100, size.height / 100]
  return { page, left: left * x, top: top * y, width: (right - left) * x, height: (bottom - top) * y }
}

/** With a margin, because a signal's name often stands just outside what the reader found. */
export function areaOfRegion({ sizes }: Pages, { page, left, top, width, height }: PageRegion): Area {
  const size = sizes?.[page - 1]
  if (!size) return WHOLE_PAGE
  const percent = (points: number, whole: number, margin: number) =>
    Math.min(100, Math.max(0, Math.round((100 * points) / whole + margin)))
  return [
    percent(left, size.width, -5),
    percent(top, size.height, -3),
    percent(left + width, size.width, 5),
    percent(top + height, size.height, 3),
  ]
}

/** Keeps one PDF open at a time. */
export class PageReader {
  readonly #pdfium: ServerPackages['pdfium']
  #library: PDFiumLibrary | undefined
  #open: { bytes: Uint8Array; document: PDFiumDocument } | undefined

  constructor(pdfium: ServerPackages['pdfium']) {
    this.#pdfium = pdfium
  }

  async pagesOf(sheet: Sheet | undefined): Promise<Pages> {
    if (sheet?.kind !== 'pdf') {
      const lines = sheet?.text.split('\n') ?? []
      const length = Math.ceil(lines.length / LINES_A_PAGE)
      return { texts: Array.from({ length }, () => lines.splice(0, LINES_A_PAGE).join('\n')) }
    }
    const document = await this.#document(sheet.bytes)
    const [texts, sizes]: [string[], { width: number; height: number }[]] = [[], []]
    for (const page of document.pages()) {
      const { originalWidth: width, originalHeight: height } = page.getOriginalSize()
      texts.push(page.getText().replaceAll('\r', ''))
      sizes.push({ width, height })
    }
    return { texts, sizes }
  }

  /** A PNG whose longer side is at most `side` pixels. */
  async picture(pdf: Uint8Array, number: number, area: Area, side: number, turn: Turn): Promise<Buffer> {
    const page = (await this.#document(pdf)).getPage(number - 1)
    const { originalWidth, originalHeight } = page.getOriginalSize()
    const [left, top, right, bottom] = area
    const longest = Math.max((right - left) * originalWidth, (bottom - top) * originalHeight) / 100
    const scale = Math.min(side / longest, MOST_SCALE, Math.sqrt(MOST_PAGE_PIXELS / (originalWidth * originalHeight)))
    const [width, height] = [Math.ceil(originalWidth * scale), Math.ceil(originalHeight * scale)]
    // The library rounds a size down to whole points before it scales it, so it is given pixels.
    const { data } = await page.render({ width, height, scale: 1, render: 'bitmap' })
    const box = {
      left: Math.floor((left * width) / 100),
      top: Math.floor((top * height) / 100),
      right: Math.ceil((right * width) / 100),
      bottom: Math.ceil((bottom * height) / 100),
    }
    for (const isGrey of [false, true]) {
      const png = pngOf({ data, width }, box, turn, isGrey)
      if (png.length <= MOST_PNG_BYTES) return png
    }
    return this.picture(pdf, number, area, 0.8 * longest * scale, turn)
  }

  async #document(bytes: Uint8Array): Promise<PDFiumDocument> {
    if (this.#open?.bytes === bytes) return this.#open.document
    this.#open?.document.destroy()
    this.#open = undefined
    this.#library ??= await this.#pdfium.PDFiumLibrary.init()
    const document = await this.#library.loadDocument(bytes).catch((cause: Error) => {
      throw new PanelkitError('invalid-input', `PDFium cannot open the PDF: ${cause.message}`, { cause })
    })
    this.#open = { bytes, document }
    return document
  }
}
