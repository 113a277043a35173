// The second stage: each line as a label, figures in their columns, and a unit.
import type { PageRegion } from '../../../panel/evidence.ts'
import type { Range } from '../../../panel/panel.ts'
import type { Line, Word } from '../lines/line.ts'
import { enclosing } from '../pdf/regions.ts'
import { type Figures, type Header, headerOf, placeFigures } from './columns.ts'
import { type Heading, sectioned } from './headings.ts'
import { cellText, readRuledRow, standsUnder } from './ruled.ts'
import { bestRun } from './runs.ts'
import { doubtAmong, mayBeUnit, type Token, tokensOf, valueOfToken } from './tokens.ts'

export interface Row extends Figures {
  /** Its place among the rows. */
  index: number
  text: string
  words: Word[]
  location: string
  page: number
  /** Only a PDF's rows have one. */
  region?: PageRegion
  heading: Heading
  /** The last line above with no figures, headers aside: it may name a group of rows. */
  group: string
  /** The min / typ / max header that it stands under. */
  header?: Header
  /** In a ruled table, the text of each cell. A cell that spans rows is in each. */
  cells?: string[]
  /** It was read from a picture. */
  ocr?: boolean
}

const spell = (tokens: Token[]) =>
  tokens
    .map(({ text }) => text)
    .filter(Boolean)
    .join(' ')

/** The word after a row's figures, if the header has its units there. */
function wordInUnitColumn(word: Token | undefined, { layout }: Line, header: Header | undefined): string | undefined {
  const [unitX, lastX] = [header?.unitX, header?.columns.at(-1)?.x]
  if (!word || unitX === undefined || lastX === undefined || unitX < lastX || !mayBeUnit(word.text)) return undefined
  return layout === 'flow' || Math.abs(word.x - unitX) <= (unitX - lastX) / 2 ? word.text : undefined
}

/** The cell of a grid's unit column, where that comes before the figures and holds no unit that is known. */
const leadingUnitCell = (before: Token[], { layout }: Line, header: Header | undefined) =>
  layout === 'grid' && header?.layout === 'grid'
    ? before.find(({ x, kind, text }) => x === header.unitX && kind === 'word' && mayBeUnit(text))?.text
    : undefined

function readFigures(line: Line, tokens: Token[], header?: Header): Figures {
  const run = bestRun(tokens)
  if (!run) return { label: line.text, figures: [] }
  const before = tokens.slice(0, run.start)
  // A unit column may come first, where it cannot be taken for a symbol.
  const leading = before.findLast(
    ({ unit, text }) => unit && !['count', 'other'].includes(unit.measure) && /^[[(]|..$/.test(text),
  )
  const own = run.unit ?? run.tokens.findLast((token) => token.unit)?.unit
  const unknownUnit = own
    ? undefined
    : (wordInUnitColumn(run.next, line, header) ?? leadingUnitCell(before, line, header))
  const unit = own ?? (unknownUnit ? undefined : (header?.unit ?? leading?.unit))
  const [range, ...otherRanges] = placeFigures(run.tokens, run.unit !== undefined, line.layout, header).map((placed) =>
    Object.fromEntries(Object.entries(placed).map(([bound, token]) => [bound, valueOfToken(token, unit)])),
  )
  return {
    label: spell(before),
    figures: run.tokens.filter(({ kind }) => kind === 'figure').map((token) => valueOfToken(token, unit)),
    range,
    ...(otherRanges.length > 0 && { otherRanges }),
    unit,
    ...(unknownUnit && { unknownUnit }),
    ...doubtAmong(run.tokens),
  }
}

/** A line of two sequence tables side by side, as a line of each under its own half of the header. */
function sideBySide(tokens: Token[], header: Header | undefined): [Token[], Header | undefined][] {
  const symbols = tokens.flatMap(({ text }, index) => (/^T\d{1,2}$/i.test(text) ? [index] : []))
  const [first, cut = tokens.length] = symbols
  if (!header || first === undefined) return [[tokens, header]]
  const halves = [tokens.slice(0, cut), tokens.slice(cut)].filter(({ length }) => length > 0)
  const half = header.columns.length / 2
  if (header.columns[0]?.bound === header.columns[half]?.bound)
    return halves.map((part, side) => [
      part,
      { ...header, columns: header.columns.slice(side * half, (side + 1) * half) },
    ])
  // Under a single header, a second symbol starts a row only if each has its own unit.
  const timed = halves.every((part) => part.some(({ unit }) => unit?.measure === 'time'))
  return timed ? halves.map((part) => [part, header]) : [[tokens, header]]
}

type Content = Figures & Pick<Row, 'text' | 'words' | 'region' | 'cells'>

/** The row that a line holds, or the two if it runs through two tables. */
function contentsOf(line: Line, tokens: Token[], header: Header | undefined): Content[] {
  const parts = sideBySide(tokens, header)
  if (parts.length > 1)
    return parts.map(([words, own]) => ({
      text: spell(words),
      words,
      region: enclosing(words.map(({ region }) => region)),
      ...readFigures(line, words, own),
    }))
  const { text, words, region, cells } = line
  const above = parts[0]?.[1]
  const own: Header | undefined =
    above && cells && !standsUnder(cells, above) ? { ...above, layout: 'flow', ruled: false } : above
  const figures = (cells && own?.ruled && readRuledRow(cells, own)) || readFigures(line, tokens, own)
  return [{ text, words, region, cells: cells?.map(cellText), ...figures }]
}

export function rowsOf(lines: Line[]): Row[] {
  let header: Header | undefined
  let section: Heading | undefined
  let group = ''
  const rows: Row[] = []
  for (const { line, heading } of sectioned(lines).filter(({ heading }) => heading.section !== 'edid')) {
    if (heading !== section && heading.number !== '') header = undefined
    section = heading
    const tokens = tokensOf(line.words)
    const opened = headerOf(line, tokens)
    header = opened ?? header
    const inHeader = opened || /\b(?:symbol|unit)s?\b.*\b(?:symbol|unit)s?\b/i.test(line.text)
    if (!inHeader && !tokens.slice(1).some(({ kind }) => kind === 'figure')) group = line.text
    const { location, page, ocr } = line
    for (const content of contentsOf(line, tokens, header))
      rows.push({ index: rows.length, location, page, ocr, heading, group, header, ...content })
  }
  return rows
}

export const inOrder = ({ min, typ, max }: Range): boolean =>
  [min, typ, max].filter((figure) => figure !== undefined).every((figure, at, all) => figure >= (all[at - 1] ?? figure))

export const mapRange = (range: Range, change: (figure: number) => number): Range =>
  Object.fromEntries(Object.entries(range).map(([bound, figure]) => [bound, change(figure)]))

/** The row's label, then the same with the figureless lines above and below, where a wrapped label has its rest. */
export function labelsOf(rows: Row[], { index, label, labelCells }: Row): string[] {
  if (labelCells) return [label]
  const [above, below] = [rows[index - 1], rows[index + 1]].map((row) =>
    row?.figures.length === 0 && row.text.length < 50 && row.header === rows[index]?.header ? row.text : undefined,
  )
  const rests = [above, below, above && below && `${above} ${below}`]
  return [label, ...rests.flatMap((rest) => (rest ? `${rest} ${label}` : []))]
}
