// A row of a power sequence, before and after it has a meaning.
import type { IntervalName, Panel, Range } from '../../../panel/panel.ts'
import { tidy } from '../quantity.ts'
import type { Row } from '../rows/rows.ts'

/** Where a step is written. `ocr` is set where that is in a picture. */
export type Place = Pick<Row, 'text' | 'location' | 'region'> & { ocr?: boolean }

export interface Step {
  /** As the sheet spells it, such as `T2` or `tA`. */
  symbol?: string
  description: string
  /** ms. */
  range: Range
  /** ms: a lone figure in no clear column. Its meaning may tell which bound it is. */
  lone?: number
  /** Words that may be figures which OCR has garbled. */
  garbled: string[]
  /** The symbol was unreadable, and follows from the row's place. */
  counted?: boolean
  /** How a figure in frames became ms. */
  conversion?: string
  /** Why the row's figures cannot be used. Such a row has no range, and is only ever shown to the user. */
  doubt?: string
  row: Place
}

export interface StepTable {
  steps: Step[]
  /** Its heading is about the backlight. */
  ofBacklight: boolean
}

/** An interval of the descriptor, and the rows that it is made of. */
export interface Meaning {
  name: IntervalName
  steps: Step[]
  /** Absent where it is the range of the one step. */
  range?: Range
  /** How it is known, unless the row says so itself. */
  reason?: string
}

export const hasFigures = ({ range, lone }: Step): boolean => lone !== undefined || Object.keys(range).length > 0

/** `t 1`, `T_1` and `T1` are one symbol. */
export const symbolKey = (symbol = ''): string => symbol.replace(/[_ ]/g, '').toUpperCase()

/** The least time that a step lasts, ms. A row with only a typical figure does not say. */
export function leastOf({ range: { min, typ, max }, lone }: Step): number | undefined {
  return min ?? lone ?? (max !== undefined && typ === undefined ? 0 : undefined)
}

/** The range of steps that follow one another. */
export function sumOf(steps: Step[]): Range {
  const min = tidy(steps.reduce((sum, step) => sum + (leastOf(step) ?? 0), 0))
  const max = tidy(steps.reduce((sum, { range }) => sum + (range.max ?? Infinity), 0))
  return { min, ...(max < Infinity && { max }) }
}

/** A lone figure bounds these from above, and the waits from below. */
const LONE_IS_MAX = /Rise$|Fall$|Hpd$|Picture$|BlackVideo$/
/** For these, a lone figure could be either bound. */
const WINDOWS: IntervalName[] = ['supplyToVideo', 'videoOffToSupplyOff']

export const isUnplaced = (name: IntervalName, { lone }: Step): boolean => lone !== undefined && WINDOWS.includes(name)

export function rangeAs(name: IntervalName, step: Step): Range {
  if (step.lone === undefined || isUnplaced(name, step)) return step.range
  return LONE_IS_MAX.test(name) ? { max: step.lone } : { min: step.lone }
}

export const rangeOf = ({ name, steps, range }: Meaning): Range => range ?? rangeAs(name, steps[0] as Step)

/** What the reader knows of the panel when it comes to the power sequence. */
export type PanelSoFar = Pick<Panel, 'connector' | 'limits' | 'modes' | 'timings'>
