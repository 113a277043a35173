// What OCR read, as the same lines and cells that a page's own text gives.
import type { PictureContent, RecognisedText } from '../ocr.ts'
import { numberSpeller } from '../quantity.ts'
import { addLinesOfPage } from './from-page.ts'
import type { Line } from './line.ts'
import type { Piece } from './pieces.ts'

/** OCR gives the box around the ink, which varies with the letters. So all pieces get the picture's usual size. */
function piecesOf(texts: RecognisedText[]): Piece[] {
  const heights = texts.map(({ region }) => region.height).sort((one, other) => one - other)
  const size = heights[heights.length >> 1] ?? 0
  return texts.map(({ text, region: { left, top, width, height } }) => ({
    text,
    x: left,
    y: top + height / 2 + 0.3 * size,
    width,
    size,
  }))
}

export function linesOfPicture({ texts, rulingLines }: PictureContent, page: number): Line[] {
  const lines: Line[] = []
  const spell = numberSpeller(texts.map(({ text }) => text).join(' '), true)
  addLinesOfPage(lines, { page, direction: 0, pieces: piecesOf(texts), rulingLines, spell, ocr: true })
  return lines
}
