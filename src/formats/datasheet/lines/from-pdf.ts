import { PanelkitError } from '../../../panel/errors.ts'
import type { PdfPages } from '../pdf/document.ts'
import { numberSpeller } from '../quantity.ts'
import { addLinesOfPage, holdsFigureTable } from './from-page.ts'
import type { Line } from './line.ts'
import { rowsOfPieces } from './pieces.ts'

/** A scan may carry a stamp or a page number as text, but not this many characters a page. */
const LEAST_TEXT = 40
/** Ruling lines cost a second pass over the page. No panel's datasheet has tables of figures on more pages. */
const MOST_RULED_PAGES = 30

export async function linesOfPdf(pages: PdfPages): Promise<Line[]> {
  const contents = Array.from({ length: pages.count }, (_, index) => {
    const { direction, pieces } = pages.mainText(index + 1)
    const texts = rowsOfPieces(pieces).map((row) => row.map(({ text }) => text).join(' '))
    return { page: index + 1, direction, pieces, texts }
  })
  const document = contents.flatMap(({ texts }) => texts).join('\n')
  if (document.length < LEAST_TEXT * Math.max(pages.count, 1)) {
    const fix = 'run OCR on it first, as with `ocrmypdf in.pdf out.pdf`'
    throw new PanelkitError('unsupported', `the PDF holds next to no text, so it is probably a scan; ${fix}`)
  }
  const spell = numberSpeller(document)
  const ruled = contents.filter(({ texts }) => holdsFigureTable(texts)).slice(0, MOST_RULED_PAGES)
  const lines: Line[] = []
  for (const content of contents) {
    const rulingLines = ruled.includes(content) ? (await pages.drawing(content.page)).rulingLines : []
    addLinesOfPage(lines, { ...content, rulingLines, spell })
  }
  return lines
}
