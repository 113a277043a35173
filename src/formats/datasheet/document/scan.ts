// A PDF's lines: its own text, or else what OCR reads on each page of a scan or of fonts with no Unicode map.
import { PanelkitError } from '../../../panel/errors.ts'
import { linesOfPdf } from '../lines/from-pdf.ts'
import { linesOfPicture } from '../lines/from-picture.ts'
import type { Line } from '../lines/line.ts'
import type { Ocr } from '../ocr.ts'
import { withoutDoubtfulDigits } from '../ocr-repairs.ts'
import type { PdfPages } from '../pdf/document.ts'
import { OCR, PAGES } from '../settings.ts'
import { isLegibleText } from './legibility.ts'
import { readInTurn } from './read-pictures.ts'

const TOO_LONG = `OCR reads at most ${OCR.mostWholePages} pages; extract those with the tables, as with \`qpdf in.pdf --pages . 1-20 -- out.pdf\`.`

/** `why` is a sentence about the last page that was not read. */
async function scannedLines(pages: PdfPages, ocr: Ocr): Promise<{ lines: Line[]; why: string }> {
  if (pages.count > OCR.mostWholePages) return { lines: [], why: TOO_LONG }
  const bounds = Array.from({ length: pages.count }, (_, index) => pages.bounds(index + 1))
  const lines: Line[] = []
  let why = 'OCR found no text on its pages.'
  for await (const page of readInTurn(ocr, bounds, 'page')) {
    if (page.obstacle) why = page.obstacle.text
    else lines.push(...linesOfPicture({ ...page, texts: page.texts.map(withoutDoubtfulDigits) }, page.region.page))
  }
  return { lines, why }
}

export async function legibleLinesOf(pages: PdfPages, ocr: Ocr): Promise<Line[]> {
  const own = await linesOfPdf(pages)
  const isScan = own.reduce((sum, { text }) => sum + text.length, 0) < PAGES.leastText * Math.max(pages.count, 1)
  if (!isScan && isLegibleText(own)) return own
  const { lines, why } = await scannedLines(pages, ocr)
  if (lines.length > 0) return lines
  if (!isScan) return own
  throw new PanelkitError('unsupported', `the PDF holds next to no text, so it is probably a scan. ${why}`)
}
