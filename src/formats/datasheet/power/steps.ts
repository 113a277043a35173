// The rows of power sequence tables, before they have a meaning.
import type { Range } from '../../../panel/panel.ts'
import { MAX_INTERVAL_MS } from '../../../panel/schema/bounds.ts'
import { doubtAbout, doubtAboutUnit, quantitiesIn, tidy, unbracketed, unitOf } from '../quantity.ts'
import { inOrder, mapRange, type Row } from '../rows/rows.ts'
import { mayBeUnit } from '../rows/tokens.ts'
import { POWER } from '../settings.ts'
import { describedInterval } from './descriptions.ts'
import { type FrameRates, fromFrames, isFrameUnit, isTimeUnit } from './frames.ts'
import { inequalitiesIn, withSigns } from './inequalities.ts'
import { OF_BACKLIGHT } from './signals.ts'
import { type Step, type StepTable, symbolKey } from './step.ts'

/** Where to look for steps. */
export interface Context {
  rows: Row[]
  isInSequence(row: Row): boolean
  rates: FrameRates | undefined
}

type RowStep = Step & { row: Row }

const SYMBOL = /^[Tt]_?(?:[Pp]?\d{1,2}(?:_[A-Za-z\d]|[a-d])?|[A-H])$/
/** OCR turns `T7` into `17` and `T14` into `Ti4`. */
const DAMAGED_SYMBOL = /^(?!I[tnfs]$|To$)[T1I][^a-fh-z ]?[^ ]?$|^Ti.$/
/** A short word of digits and their look-alikes before something like `ms`. */
const GARBLED = /^[\dOoSlI£$§&]{1,4}(?:ms|me|rns|rne)$/

/** Whether the text has a figure with a unit of time. */
export function statesTime(text: string): boolean {
  const plain = text.replace(/(?<=\d)-(?=[a-z])/gi, ' ')
  return quantitiesIn(plain).some(({ index, length }) =>
    isTimeUnit(unbracketed(plain.slice(index, index + length).replace(/^[\d., ]+/, ''))),
  )
}

/** The rows around this one that may belong to its table. */
const neighbours = (rows: Row[], row: Row) =>
  rows.slice(Math.max(row.index - 12, 0), row.index + 12).filter(({ heading }) => heading === row.heading)

/** ms a unit. A unit that rows share stands in their header, on one of them, or between two. */
function sharedScale(rows: Row[], row: Row): number | undefined {
  const scales = new Set(
    neighbours(rows, row)
      .flatMap(({ unit, text }) => unit ?? unitOf(/([a-zμ]{2,}|(?<=[([])s)(?:$|[)\]])/i.exec(text)?.[1] ?? '') ?? [])
      .filter(({ measure }) => measure === 'time')
      .map(({ scale }) => scale),
  )
  return scales.size === 1 ? [...scales][0] : undefined
}

/** Whether the table's one column of figures is headed as the minimum. */
function isUnderMinimum(rows: Row[], row: Row): boolean {
  const header = neighbours(rows, row).findLast(
    ({ index, text }) => index < row.index && /\b(?:symbol|item|parameter|unit)s?\b/i.test(text),
  )
  return header !== undefined && /\bmin/i.test(header.text) && !/\b(?:max|typ)/i.test(header.text)
}

/** A symbol of the maker's own, such as `tON` or `Tr`. */
const isOwnSymbol = (word: string) =>
  /^[Tt]_?(?:[A-Z\d_]{1,8}|[a-z]{1,3}\d?)$/.test(word) && !/^(?:to|the|time|test|typ)$/i.test(word)

/** The row's words without its figures: a description may stand in the remarks, after them. */
const describe = (words: string[], symbol: string | undefined) =>
  words
    .filter(
      (word) =>
        word !== symbol && /[a-z]{2}|→|->|^B\/L/i.test(word) && unitOf(word.replace(/^[\d.]+/, ''))?.measure !== 'time',
    )
    .join(' ')
    .slice(0, 200)

const wordsIn = ({ text }: Row) => text.split(' ').map((word) => unbracketed(word).replace(/:$/, ''))

/** The symbol and description of a line that may be one row of a table. */
function nameOf(row: Row, inSequence: boolean) {
  const words = wordsIn(row)
  const [opening = ''] = words
  const labelled = words.slice(0, row.label.split(' ').length)
  const [symbol, second] = labelled.filter((word) => SYMBOL.test(word))
  if (labelled.includes('+') || second || (!inSequence && !/\d/.test(symbol ?? ''))) return undefined
  const counted = !symbol && row.header !== undefined && DAMAGED_SYMBOL.test(opening) && words.length > 2
  const name = counted ? undefined : (symbol ?? labelled.findLast(isOwnSymbol))
  const garbled = words.filter((word) => GARBLED.test(word) && !/^\d+ms$/.test(word))
  return {
    step: { symbol: name, description: describe(words, name), garbled, counted, row },
    opensRow: opening === symbol || counted,
    // A note may mention a symbol and a number.
    isRow: symbol ? Boolean(row.range) || opening === symbol || labelled.at(-1) === symbol : counted || undefined,
    symbolIsFigure: counted && row.label === '' && /^\d+$/.test(opening),
  }
}

/** The words from the row's figures on that are no figures. */
const wordsAfterLabel = (row: Row) =>
  wordsIn(row)
    .slice(row.label === '' ? 0 : row.label.split(' ').length)
    .filter((word) => /\p{L}/u.test(word))
    .map((word) => word.replace(/^[\d.]+/, ''))

const isInFrames = (row: Row) => row.unit?.measure !== 'time' && isFrameUnit(wordsAfterLabel(row)[0] ?? '')

/** Why the row's figures cannot be used. A word that stands where a unit would must not give way to a shared unit. */
function doubtIn(row: Row, garbled: string[]): string | undefined {
  if (row.doubt || garbled.length > 0 || isInFrames(row)) return row.doubt
  // A figure with such a unit in its own cell is taken for a part of the label.
  if (row.figures.length === 0) return quantitiesIn(row.text).map(doubtAbout).find(Boolean)
  const [only, second] = wordsAfterLabel(row)
  const text = row.unknownUnit ?? (!row.unit && only && !second && mayBeUnit(only) && only)
  return text ? doubtAboutUnit(text) : undefined
}

/** Two figures in no clear column are the bounds: these tables seldom give a typical one. */
function boundsOf(figures: number[], row: Row, rows: Row[]): Range | undefined {
  const [first = 0, second = 0] = figures
  if (figures.length === row.figures.length && row.range) return row.range
  if (figures.length === 2) return { min: first, max: second }
  return figures.length === 1 && isUnderMinimum(rows, row) ? { min: first } : undefined
}

type Times = Pick<Step, 'range' | 'lone' | 'conversion' | 'doubt'>

function timesOf(figures: number[], row: Row, { rows, rates }: Context): Times | undefined {
  const [first] = figures
  if (first === undefined) return undefined
  const bounds = boundsOf(figures, row, rows)
  if (isInFrames(row)) return fromFrames(bounds ?? { min: Math.max(...figures) }, rates)
  // Figures with a unit of their own are in ms already.
  const scale = row.unit ? (row.unit.measure === 'time' ? 1 : undefined) : row.header && sharedScale(rows, row)
  if (scale === undefined) return undefined
  if (bounds) return { range: mapRange(bounds, (figure) => tidy(figure * scale)) }
  return figures.length === 1
    ? { range: {}, lone: tidy(first * scale) }
    : { range: {}, doubt: 'its columns are not clear' }
}

/** A sentence goes on after its one figure, but a table's row has cells or bounds, or ends with its unit. */
const endsAsRow = ({ cells, range, figures, words, label }: Row) =>
  Boolean(cells) ||
  (range !== undefined && figures.length > 1) ||
  !words.slice(label.split(' ').length).some(({ text }, index) => index > 1 && /^[a-z]{5}/i.test(text))

function isRowWithoutSymbol(row: Row, rows: Row[]): boolean {
  const hasUnit = isInFrames(row) ? Boolean(row.range ?? row.cells) : row.unit !== undefined
  return (
    (row.header !== undefined || isUnderMinimum(rows, row)) &&
    !/^(?:(?:min|max|typ)\W*)?$/i.test(row.label) &&
    hasUnit &&
    endsAsRow(row)
  )
}

function tableStep(row: Row, named: NonNullable<ReturnType<typeof nameOf>>, context: Context): RowStep | undefined {
  const { step } = named
  const doubt = doubtIn(row, step.garbled)
  if (doubt) return (named.isRow ?? describedInterval(step.description)) ? { ...step, range: {}, doubt } : undefined
  const figures = named.symbolIsFigure ? row.figures.slice(1) : row.figures
  const times = timesOf(figures, row, context)
  if (times) return (named.isRow ?? isRowWithoutSymbol(row, context.rows)) ? { ...step, ...times } : undefined
  const isListed = row.header && named.opensRow && (step.description.split(' ').length >= 4 || / -+ -+/.test(row.text))
  return isListed && (figures.length === 0 || step.garbled.length > 0) ? { ...step, range: {} } : undefined
}

/** A row of the sequence that has a symbol and a figure, and that no rule could read. */
function unreadStep(row: Row): RowStep | undefined {
  const symbols = row.text.match(/(?<![a-z])T\d{1,2}(?!\d)/gi) ?? []
  const isInTable = row.header !== undefined && row.figures.length > 0 && row.unit?.measure !== 'percent'
  const isShort = row.words.length <= 10 && statesTime(row.text)
  if (symbols.length === 0 || !(isShort || (isInTable && /^T\d/i.test(row.text)))) return undefined
  const symbol = symbols.join(row.text.includes('+') ? '+' : ', ')
  const description = symbols.length === 1 ? describe(row.label.split(' '), symbol) : ''
  return { symbol, description, range: {}, garbled: [], doubt: 'its figures were not understood', row }
}

/** A subscript may stand apart from its letter, as in `t 2`. */
function withWholeSymbol(row: Row): Row {
  const join = (text: string) => text.replace(/^([Tt]) (\d{1,2})(?= |$)/, '$1$2')
  const isParted = row.label !== join(row.label)
  return isParted ? { ...row, text: join(row.text), label: join(row.label) } : row
}

/** The labels of a diagram's arrows may stand on one line, with what OCR makes of the arrows between them. */
function isLineOfLabels(row: Row): boolean {
  const others = wordsIn(row).filter((word) => !SYMBOL.test(word))
  return wordsIn(row).length - others.length > 1 && !others.some((word) => /\d|[a-z]{2}/i.test(word))
}

function stepsOf(row: Row, context: Context): RowStep[] {
  if (isLineOfLabels(row)) return []
  const inSequence = context.isInSequence(row)
  const mayBound = /[≤<≥>]/.test(withSigns(row.text)) && (inSequence || statesTime(row.text))
  const bounded = (mayBound ? inequalitiesIn(row, context.rates, sharedScale(context.rows, row)) : []).filter(
    ({ symbol = '', doubt }) => inSequence || (/^T\d/i.test(symbol) && !doubt),
  )
  if (bounded.length > 0) return bounded.map((step) => ({ ...step, row }))
  const whole = withWholeSymbol(row)
  const isLongTime = row.unit?.measure === 'time' && (row.unit.scale >= 1 || row.figures.some((ms) => ms >= 1))
  const named = (inSequence || isLongTime) && nameOf(whole, inSequence)
  const step = (named && tableStep(whole, named, context)) || (inSequence && unreadStep(row))
  return step ? [{ ...step, row }] : []
}

const numberOf = ({ symbol }: Step) => Number(/^T_?(\d+)$/i.exec(symbol ?? '')?.[1] ?? Number.NaN)

/** Numbers the rows whose symbol is unreadable, where all the readable ones count up row by row. */
function countSymbols(steps: Step[]): Step[] {
  const offsets = new Set(steps.map((step, index) => numberOf(step) - index).filter((offset) => !Number.isNaN(offset)))
  const [offset = 0] = offsets
  const lastNumbered = steps.findLastIndex((step) => !Number.isNaN(numberOf(step)))
  return steps.flatMap((step, index) => {
    const lettered = /^T[A-H]$/.test(step.symbol ?? '') && index < lastNumbered
    if (!step.counted && !lettered) return [step]
    if (offsets.size === 1 && offset + index > 0) return [{ ...step, symbol: `T${offset + index}` }]
    return Object.keys(step.range).length > 0 || step.lone !== undefined || step.doubt ? [step] : []
  })
}

export const DISORDERED = 'its minimum is above its maximum'

/** The step, without its figures if they cannot be right. */
export function checked<Some extends Step>(step: Some): Some {
  const { range, lone = 0 } = step
  const isPlausible = [lone, ...Object.values(range)].every((ms) => ms >= 0 && ms <= MAX_INTERVAL_MS)
  const doubt = isPlausible ? !inOrder(range) && DISORDERED : 'its figures are out of range'
  return doubt ? { ...step, range: {}, lone: undefined, doubt } : step
}

/** A list such as `T1: supply rise time` may explain the symbols apart from their figures. */
function withLegend(step: RowStep, { rows, isInSequence }: Context): RowStep {
  if (!step.symbol || step.description.includes(' ')) return step
  const entries = rows.slice(Math.max(step.row.index - 30, 0), step.row.index + 30).filter((row) => {
    const [, symbol] = /^(T ?\w{1,4}) ?[:=] ?[a-z]{2}/i.exec(row.text) ?? []
    return symbolKey(symbol) === symbolKey(step.symbol) && isInSequence(row)
  })
  const [entry, rival] = entries
  return entry && !rival ? { ...step, description: entry.text.replace(/^.*?[:=] ?/, '').slice(0, 200) } : step
}

/** `isCut` is set where there are more rows than are read. */
export function findStepTables(context: Context): { tables: StepTable[]; isCut: boolean } {
  const steps = context.rows.flatMap((row) => stepsOf(row, context))
  const tables: (StepTable & { steps: RowStep[] })[] = []
  for (const step of steps.slice(0, POWER.mostSteps).map((one) => checked(withLegend(one, context)))) {
    const table = tables.at(-1)
    const last = (table?.steps.at(-1) as RowStep | undefined)?.row
    const again =
      step.symbol && !step.doubt && table?.steps.some(({ symbol, doubt }) => symbol === step.symbol && !doubt)
    if (table && last?.heading === step.row.heading && !again) table.steps.push(step)
    else tables.push({ steps: [step], ofBacklight: OF_BACKLIGHT.test(step.row.heading.title) })
  }
  return {
    tables: tables.map((table) => ({ ...table, steps: countSymbols(table.steps) })),
    isCut: steps.length > POWER.mostSteps,
  }
}
