// One page's text and ruling lines as lines of words. The text may be the PDF's own, or what OCR read.
import type { PageRegion } from '../../../panel/evidence.ts'
import { gridsOf } from '../cells/grid.ts'
import { type TableRow, tableOfGrid } from '../cells/table.ts'
import type { Direction } from '../pdf/page.ts'
import { middleOf, onPage, rightOf, upright } from '../pdf/regions.ts'
import { addLine, type Cell, type Line, type Word } from './line.ts'
import { type Piece, regionOfPiece, rowsOfPieces, splitIntoWords } from './pieces.ts'

export interface PageLayout {
  page: number
  direction: Direction
  /** Upright. */
  pieces: Piece[]
  rulingLines: PageRegion[]
  /** Gives a number its decimal point. */
  spell: (text: string) => string
  ocr?: boolean
}

const BOUND = String.raw`(?:\b(?:min|typ|max|nom)(?:imum|ical|inal)?\b|最 ?[小大]|標 ?準|典 ?型|标 ?准)`
const BOUNDS_HEADER = new RegExp(`${BOUND}\\D{1,24}${BOUND}`, 'i')
const TIMING_ROW = /porch|blanking|\b[HV][BF]P\b/i
const EDID_ROW = /\b[01]{4} ?[01]{4}\b|\bEDID\b|\bhex\b|\b[lm]sb|\bbits\b/i

/** Whether these lines hold a table of figures, whose cells are worth finding. */
export const holdsFigureTable = (texts: string[]): boolean =>
  texts.some((text) => BOUNDS_HEADER.test(text)) ||
  (texts.some((text) => TIMING_ROW.test(text)) && !texts.some((text) => EDID_ROW.test(text)))

const IDEOGRAPH = /^[\p{Script=Han}\p{Script=Katakana}\p{Script=Hiragana}]+$/u

/** Chinese and Japanese words are often spread over the cell's width, a character at a time. */
function withWholeIdeographs(words: Piece[]): Piece[] {
  const whole: Piece[] = []
  for (const word of words) {
    const last = whole.at(-1)
    if (last && last.y === word.y && IDEOGRAPH.test(last.text) && IDEOGRAPH.test(word.text))
      whole[whole.length - 1] = { ...last, text: last.text + word.text, width: word.x + word.width - last.x }
    else whole.push(word)
  }
  return whole
}

const wordOf = (piece: Piece, { spell, page, direction }: PageLayout): Word => ({
  text: spell(piece.text),
  x: piece.x + piece.width / 2,
  region: onPage(regionOfPiece(piece, page), direction),
})

const cellsOf = ({ cells }: TableRow, layout: PageLayout): Cell[] =>
  cells.map(({ box, lines }) => ({
    left: box.left,
    right: rightOf(box),
    words: withWholeIdeographs(lines.flat().flatMap(splitIntoWords)).map((piece) => wordOf(piece, layout)),
  }))

const textOf = ({ cells }: TableRow) => cells.flatMap(({ lines }) => lines.flat().map(({ text }) => text)).join(' ')

/** The rows of the page's tables of figures, and the text outside them. */
function splitByGrids({ pieces, rulingLines, direction }: PageLayout): { rows: TableRow[]; rest: Piece[] } {
  const rows: TableRow[] = []
  let rest = pieces
  for (const grid of gridsOf(rulingLines.map((line) => upright(line, direction)))) {
    const table = tableOfGrid(grid, rest)
    if (table.rows.length < 2 || !holdsFigureTable(table.rows.map(textOf))) continue
    rows.push(...table.rows)
    rest = table.rest
  }
  return { rows, rest }
}

/** Appends the page's lines. Each row of a ruled table is one line, however its cells wrap. */
export function addLinesOfPage(lines: Line[], layout: PageLayout): void {
  const { page, direction, ocr } = layout
  const { rows, rest } = splitByGrids(layout)
  const ruled = rows.map((row) => {
    const cells = cellsOf(row, layout)
    const words = cells.flatMap((cell) => cell.words)
    return { y: middleOf(row.region).y, words, parts: { cells, region: onPage(row.region, direction) } }
  })
  const loose = rowsOfPieces(rest).map((row) => {
    const words = row.flatMap(splitIntoWords).map((piece) => wordOf(piece, layout))
    return { y: Math.min(...row.map(({ y }) => y)), words, parts: {} }
  })
  for (const { words, parts } of [...ruled, ...loose].sort((one, other) => one.y - other.y))
    addLine(lines, words, 'spaced', { location: `page ${page}`, page, ...parts, ...(ocr && { ocr }) })
}
