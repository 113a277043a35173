// Which of a row's figures is the minimum, the typical and the maximum.
import type { Range } from '../../../panel/panel.ts'
import type { Line } from '../lines/line.ts'
import { unbracketed, unitOf } from '../quantity.ts'
import type { Unit } from '../vocabulary.ts'
import type { Token } from './tokens.ts'

export type Bound = 'min' | 'typ' | 'max'

export interface Header {
  /** A column with no bound is not read. */
  columns: { bound?: Bound; x: number }[]
  layout: Line['layout']
  /** As in `Min (ms)`. */
  unit?: Unit
  /** Where the column of units stands. */
  unitX?: number
  /** Ruling lines separate the columns. */
  ruled?: boolean
  /** Where the first ruled column starts. */
  left?: number
}

/** What a line says under its header. */
export interface Figures {
  /** The words before the figures; all of them if there are none. */
  label: string
  /** Every figure, in the base unit of `unit`. */
  figures: number[]
  /** The figures by column; absent where the columns cannot be told. */
  range?: Range
  /** The figures of further sets of columns, where the table has several side by side. */
  otherRanges?: (Range | undefined)[]
  unit?: Unit
  /** Those of the cells that make up the label, where ruling lines placed the figures. */
  labelCells?: string[]
  /** Why the figures cannot be used, as a clause. `range` is then empty, and a reader of the row must ask. */
  doubt?: string
  /** What stands in the column of units, if it is no unit that is known. A time or a rating must then be asked for. */
  unknownUnit?: string
}

const BOUNDS: Bound[] = ['min', 'typ', 'max']
const HEADING = /^(min|typ|max|nom)(?:imum|ical|inal|e)?\.?(?:[([]([a-zμ]+))?$/i

const CJK_HEADINGS: [RegExp, string][] = [
  [/^最小[値值]?$/, 'min'],
  [/^(?:標準|标准|典型)[値值]?$/, 'typ'],
  [/^最大[値值]?$/, 'max'],
]

/** A column for each frame rate. That of 60 Hz, or else the first, stands for the typical. */
function rateHeader({ text, layout }: Line, tokens: Token[]): Header | undefined {
  if (!/^(?:item|parameter|signal|symbol)s?\b/i.test(text)) return undefined
  const rates = tokens.filter(
    ({ kind, unit }, at) => kind === 'figure' && (unit ?? tokens[at + 1]?.unit)?.measure === 'frequency',
  )
  const usual = rates.find(({ value }) => value === 60) ?? rates[0]
  const columns = rates.map((rate) => ({ x: rate.x, ...(rate === usual && { bound: 'typ' as const }) }))
  return rates.length > 1 ? { columns, layout } : undefined
}

function headingOf(word: string): { bound: Bound; unit?: Unit } | undefined {
  const english = CJK_HEADINGS.find(([pattern]) => pattern.test(word))?.[1] ?? word
  const [, name, unit = ''] = HEADING.exec(unbracketed(english)) ?? []
  return name ? { bound: name.toLowerCase().replace('nom', 'typ') as Bound, unit: unitOf(unit) } : undefined
}

export function headerOf(line: Line, tokens: Token[]): Header | undefined {
  const cellAt = (x: number) => line.cells?.find(({ left, right }) => left <= x && x < right)
  const headings = tokens.flatMap(({ text, x }, index) => {
    // Letter-spaced text comes apart into words.
    const heading =
      headingOf(text) ?? (/^[a-z]{1,2}$/i.test(text) ? headingOf(text + (tokens[index + 1]?.text ?? '')) : undefined)
    return heading ? [{ ...heading, text, x, cell: cellAt(x) }] : []
  })
  // A heading in two languages names its column twice.
  // `Type` is a misprint of `Typ` only between the other two.
  const bounds = headings.filter(({ text }, at) => !/^type/i.test(text) || (headings[at - 1] && headings[at + 1]))
  const own = bounds.filter(
    ({ cell, bound }, at) => !cell || cell !== bounds[at - 1]?.cell || bound !== bounds[at - 1]?.bound,
  )
  const ruled = own.length > 1 && own.every(({ cell }, at) => cell && cell !== own[at - 1]?.cell)
  const holdsFigure = ({ kind, x }: Token) =>
    kind === 'figure' && (!ruled || own.some(({ cell }) => cell === cellAt(x)))
  if (tokens.some(holdsFigure)) return rateHeader(line, tokens)
  if (new Set(own.map(({ bound }) => bound)).size < 2 || tokens.length > 30) return undefined
  return {
    columns: own.map(({ bound, x, cell }) => ({ bound, x: ruled && cell ? (cell.left + cell.right) / 2 : x })),
    layout: line.layout,
    unit: tokens.find((token) => token.unit?.measure === 'time')?.unit ?? own.find(({ unit }) => unit)?.unit,
    unitX: tokens.find(({ text }) => /^(?:units?\b|単位|单位|單位)/i.test(text))?.x,
    ruled,
    left: own[0]?.cell?.left,
  }
}

/** The columns of each min / typ / max set. A table may have one set for each of several modes. */
export function columnSets({ columns }: Header): Header['columns'][] {
  const sets: Header['columns'][] = []
  for (const column of columns) {
    const set = sets.at(-1)
    if (set && !set.some(({ bound }) => bound && bound === column.bound)) set.push(column)
    else sets.push([column])
  }
  return sets
}

type Placed = (Token | undefined)[]

/** Each figure under the heading that it stands beneath, if all stand beneath one. */
function byPosition(figures: Token[], { columns, layout }: Header): Placed | undefined {
  const spacing = Math.min(...columns.slice(1).map(({ x }, index) => x - (columns[index]?.x ?? 0)))
  const reach = layout === 'grid' ? 0.5 : 0.45 * spacing
  const placed = columns.map((column) => figures.find(({ x }) => Math.abs(x - column.x) < reach))
  return placed.filter(Boolean).length === figures.length ? placed : undefined
}

function place(run: Token[], endsAtUnit: boolean, count: number, header: Header | undefined): Placed | undefined {
  const figures = run.filter(({ kind }) => kind === 'figure')
  if (figures.length === count) return figures
  const filled = run.filter(({ kind }) => kind !== 'empty')
  // Converters that merge cells shift a row against its header, but not against its own unit.
  if (header?.layout === 'grid' && endsAtUnit && run.length >= count) return run.slice(-count)
  const positioned = header && byPosition(figures, header)
  // A leading dash may be the symbol's, with an empty cell among the figures.
  const gapped = positioned?.[0] !== undefined && positioned.at(-1) !== undefined
  if (filled.length === count) return gapped ? positioned : filled
  if (positioned || filled.length < count || filled.length > count + 2) return positioned
  if (endsAtUnit) return filled.slice(-count)
  return filled[0]?.kind === 'figure' ? filled.slice(0, count) : undefined
}

/** The run's figures by column, for each set of columns. It is empty where nothing shows which columns they belong to. */
export function placeFigures(
  run: Token[],
  endsAtUnit: boolean,
  layout: Line['layout'],
  header: Header | undefined,
): Partial<Record<Bound, Token>>[] {
  const headed = header?.columns.map(({ bound }) => bound) ?? BOUNDS
  // Three figures under two headings: the third heading was lost.
  const cells = run.filter(({ kind }) => kind === 'figure' || (kind === 'blank' && headed.includes('typ')))
  const bounds = headed.length === 2 && headed.every(Boolean) && cells.length === 3 ? BOUNDS : headed
  const aligned = header?.layout === layout && layout !== 'flow' ? header : undefined
  const placed = place(run, endsAtUnit, bounds.length, aligned)
  if (!placed) return []
  const columns = bounds.map((bound, x) => ({ bound, x }))
  return columnSets({ columns, layout }).map((set) =>
    Object.fromEntries(
      set.flatMap(({ bound, x }) => (bound && placed[x]?.kind === 'figure' ? [[bound, placed[x]]] : [])),
    ),
  )
}
