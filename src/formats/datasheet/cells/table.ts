// A grid with the page's text put into its cells.
import type { PageRegion } from '../../../panel/evidence.ts'
import { type Piece, regionOfPiece, rowsOfPieces, splitIntoWords } from '../lines/pieces.ts'
import { bottomOf, enclosing, holdsMiddleOf, middleOf, rightOf } from '../pdf/regions.ts'
import type { Grid } from './grid.ts'

export interface FilledCell {
  box: PageRegion
  /** Its lines of text. */
  lines: Piece[][]
}

export interface TableRow {
  region: PageRegion
  cells: FilledCell[]
}

export interface Table {
  rows: TableRow[]
  /** The pieces of the page that are in none of its rows. */
  rest: Piece[]
}

/** A cell with more lines holds paragraphs, or a whole column of a table that has no horizontal lines. */
const MOST_WRAPPED_LINES = 6
const FIGURES = /^(?:[([]?[-+]?\d[\d.,]*[)\]]?|-{1,3})$/

const textOf = (line: Piece[]) => line.map(({ text }) => text.trim()).join(' ')
const baselineOf = (line: Piece[]) => (line[0] as Piece).y
const holdsFigures = ({ lines }: FilledCell) => lines.length > 0 && lines.every((line) => FIGURES.test(textOf(line)))

/** A piece that runs over a ruling line is text of several cells, which the writer printed in one go. */
function partsOf(piece: Piece, cellOf: (part: Piece) => PageRegion | undefined): Piece[] {
  const words = splitIntoWords(piece)
  return new Set(words.map(cellOf)).size > 1 ? words : [piece]
}

/** The lines of a cell that belong to the row of figures at `baselines[index]`. */
function shareOf(cell: FilledCell, baselines: number[], index: number): Piece[][] {
  const { lines } = cell
  if (lines.length === baselines.length) return lines.slice(index, index + 1)
  if (lines.length < baselines.length && !holdsFigures(cell)) return lines
  const distance = (line: Piece[], baseline: number) => Math.abs(baselineOf(line) - baseline)
  return lines.filter((line) => {
    const distances = baselines.map((baseline) => distance(line, baseline))
    return distances.indexOf(Math.min(...distances)) === index
  })
}

/** Several rows of figures may stand between two ruling lines. */
function unstacked(row: TableRow, isOwn: (cell: FilledCell) => boolean): TableRow[] {
  const stacks = row.cells.filter((cell) => isOwn(cell) && cell.lines.length > 1 && holdsFigures(cell))
  const [tallest] = stacks.sort((one, other) => other.lines.length - one.lines.length)
  if (!tallest) return [row]
  const baselines = tallest.lines.map(baselineOf)
  return tallest.lines.map((line, index) => {
    const { top, height } = regionOfPiece(line[0] as Piece, row.region.page)
    const cells = row.cells.map((cell) => (isOwn(cell) ? { ...cell, lines: shareOf(cell, baselines, index) } : cell))
    return { region: { ...row.region, top, height }, cells }
  })
}

/** A figure is never wrapped. So a cell with one in each of several rows has lost the lines between them. */
function withinBand(cell: FilledCell, top: number, bottom: number): FilledCell {
  if (cell.lines.length < 2 || !holdsFigures(cell) || cell.box.height < bottom - top + 1) return cell
  const lines = cell.lines.filter((line) => baselineOf(line) > top + 1 && baselineOf(line) <= bottom + 1)
  return { box: { ...cell.box, top, height: bottom - top }, lines }
}

function rowsOfBand(whole: FilledCell[]): TableRow[] {
  const boxes = whole.map(({ box }) => box)
  const [top, bottom] = [Math.max(...boxes.map((box) => box.top)), Math.min(...boxes.map(bottomOf))]
  const cells = whole.map((cell) => withinBand(cell, top, bottom))
  const opensHere = ({ box, lines }: FilledCell) => box.top === top && lines.length > 0
  if (cells.length < 2 || !cells.some(opensHere)) return []
  const isOwn = ({ box }: FilledCell) => box.height < bottom - top + 1
  const region = { ...(enclosing(boxes) as PageRegion), top, height: bottom - top }
  const rows = unstacked({ region, cells }, isOwn)
  const isProse = (cell: FilledCell) => isOwn(cell) && cell.lines.length > MOST_WRAPPED_LINES
  return rows.some((row) => row.cells.some(isProse)) ? [] : rows
}

/** A label that spans rows is repeated in each of them. */
export function tableOfGrid(grid: Grid, pieces: Piece[]): Table {
  const boxes = [...new Set(grid.rows.flat())]
  const boxesAtHeight = new Map<number, PageRegion[]>()
  const cellOf = (piece: Piece) => {
    const region = regionOfPiece(piece, grid.region.page)
    if (!holdsMiddleOf(grid.region, region)) return undefined
    const { y } = middleOf(region)
    const level = boxesAtHeight.get(y) ?? boxes.filter((box) => y >= box.top && y <= box.top + box.height)
    boxesAtHeight.set(y, level)
    return level.find((box) => holdsMiddleOf(box, region))
  }
  const isInside = (piece: Piece) =>
    piece.y > grid.region.top && piece.x < rightOf(grid.region) && piece.y - piece.size < bottomOf(grid.region)
  const contents = new Map<PageRegion | undefined, Piece[]>([undefined, ...boxes].map((box) => [box, []]))
  for (const piece of pieces.flatMap((whole) => (isInside(whole) ? partsOf(whole, cellOf) : whole)))
    contents.get(cellOf(piece))?.push(piece)
  const filled = new Map(boxes.map((box) => [box, { box, lines: rowsOfPieces(contents.get(box) ?? []) }]))
  const rows = grid.rows.flatMap((band) => rowsOfBand(band.map((box) => filled.get(box) as FilledCell)))
  const middles = rows.map(({ region }) => middleOf(region).y)
  for (const box of boxes) if (middles.some((y) => y >= box.top && y <= bottomOf(box))) contents.delete(box)
  return { rows, rest: [...contents.values()].flat() }
}
