import type { PdfPages } from '../pdf/document.ts'
import { numberSpeller } from '../quantity.ts'
import { PAGES } from '../settings.ts'
import { addLinesOfPage, holdsFigureTable } from './from-page.ts'
import type { Line } from './line.ts'
import { rowsOfPieces } from './pieces.ts'

export async function linesOfPdf(pages: PdfPages): Promise<Line[]> {
  const contents = Array.from({ length: pages.count }, (_, index) => {
    const { direction, pieces } = pages.mainText(index + 1)
    const texts = rowsOfPieces(pieces).map((row) => row.map(({ text }) => text).join(' '))
    return { page: index + 1, direction, pieces, texts }
  })
  const spell = numberSpeller(contents.flatMap(({ texts }) => texts).join('\n'))
  const ruled = contents.filter(({ texts }) => holdsFigureTable(texts)).slice(0, PAGES.mostRuled)
  const lines: Line[] = []
  for (const content of contents) {
    const rulingLines = ruled.includes(content) ? (await pages.drawing(content.page)).rulingLines : []
    addLinesOfPage(lines, { ...content, rulingLines, spell })
  }
  return lines
}
