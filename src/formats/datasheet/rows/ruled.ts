// A row of a ruled table. Its cells show which column each figure is in, so nothing is judged by spacing.
import type { Range } from '../../../panel/panel.ts'
import type { Cell } from '../lines/line.ts'
import { unitOf } from '../quantity.ts'
import type { Unit } from '../vocabulary.ts'
import { columnSets, type Figures, type Header } from './columns.ts'
import { doubtAmong, mayBeUnit, type Token, tokensOf, valueOfToken } from './tokens.ts'

export const cellText = ({ words }: Cell): string => words.map(({ text }) => text).join(' ')

const covers = ({ left, right }: Cell, x: number) => left <= x && x < right
/** Sites that host datasheets stamp their address across the page. */
const WATERMARK = /\b(?:www\.|https?:)\S+/i
const NOTE_MARK = /\s*(?:\(?\bnotes?\b.*|[*※].{0,3})$/i

/** The cell's figure, unless it holds a formula such as `VDD + 0.3`. A second figure in brackets is a note or a variant. */
function figureOf(cell: Cell): Token | undefined {
  const text = cellText(cell)
    .replace(WATERMARK, '')
    .trim()
    .replace(NOTE_MARK, '')
    .replace(/(?<=\d)\s*\([\d.]+\)$/, '')
    .replace(/^([-+]) (?=\d)/, '$1')
  const words = text.split(' ').map((word) => ({ text: word, x: cell.left }))
  const [figure, unit, ...rest] = tokensOf(words)
  if (figure?.kind !== 'figure' || rest.length > 0 || (unit && unit.kind !== 'unit')) return undefined
  return { ...figure, unit: figure.unit ?? unit?.unit }
}

/** `μ s` is one unit, and `pixel clocks` counts clocks. */
function unitIn(cell: Cell | undefined): Unit | undefined {
  if (!cell || cell.words.length > 3) return undefined
  const words = cell.words.map(({ text }) => text)
  return unitOf(words.join('')) ?? words.map(unitOf).findLast(Boolean)
}

/** In points. */
const SAME_LINE = 4

/** Whether the row has the header's columns. A later table with no such header has lines of its own. */
export const standsUnder = (cells: Cell[], { ruled, left = 0 }: Header): boolean =>
  !ruled || cells.some((cell) => Math.abs(cell.left - left) < SAME_LINE)

/** Undefined where the ruling lines do not separate the figures. */
export function readRuledRow(cells: Cell[], header: Header): Figures | undefined {
  const under = (x: number | undefined) => cells.find((cell) => x !== undefined && covers(cell, x))
  const valueCells = [...new Set(header.columns.flatMap(({ x }) => under(x) ?? []))]
  const [first, last] = [valueCells[0], valueCells.at(-1)]
  if (!first || !last || first === cells[0]) return undefined
  const spans = (cell: Cell) => header.columns.filter(({ x }) => covers(cell, x)).length
  if (valueCells.some((cell) => spans(cell) > 1 && !figureOf(cell) && /(?:^|\s)\(?\d/.test(cellText(cell))))
    return undefined

  const after = cells.slice(cells.indexOf(last) + 1)
  const unitCell = under(header.unitX) ?? after[0]
  const axis = unitIn(unitCell)?.axis
  // In a row of clocks, `1.2 TH` is a formula.
  const figureIn = (cell: Cell) => [figureOf(cell)].find((figure) => !axis || (figure?.unit?.axis ?? axis) === axis)
  const tokens = valueCells.flatMap((cell) => figureIn(cell) ?? [])
  const own = tokens.findLast((token) => token.unit)?.unit ?? unitIn(unitCell)
  const unknownUnit = own || header.unitX === undefined || !unitCell ? undefined : [cellText(unitCell)].find(mayBeUnit)
  const unit = own ?? (unknownUnit ? undefined : header.unit)
  const rangeUnder = (columns: Header['columns']): Range | undefined => {
    const placed = columns.flatMap(({ bound, x }) => {
      const cell = under(x)
      const figure = cell && figureIn(cell)
      return bound && figure ? [{ bound, cell, value: valueOfToken(figure, unit) }] : []
    })
    // One figure across all the columns is no bound in particular.
    if (placed.length > 1 && placed.length === columns.length && placed[0]?.cell === placed.at(-1)?.cell)
      return columns.length < header.columns.length ? { typ: placed[0]?.value } : undefined
    return Object.fromEntries(placed.map(({ bound, value }) => [bound, value]))
  }
  const [range, ...otherRanges] = columnSets(header).map(rangeUnder)
  const labelCells = cells.slice(0, cells.indexOf(first)).map(cellText).filter(Boolean)
  if (tokens.length === 0 && !valueCells.some((cell) => /^-+$|\d/.test(cellText(cell))))
    return { label: cells.map(cellText).filter(Boolean).join(' '), figures: [] }
  return {
    label: labelCells.join(' '),
    labelCells,
    figures: tokens.map((token) => valueOfToken(token, unit)),
    range,
    ...(otherRanges.length > 0 && { otherRanges }),
    unit,
    ...(unknownUnit && { unknownUnit }),
    ...doubtAmong(valueCells.flatMap(({ words }) => tokensOf(words))),
  }
}
