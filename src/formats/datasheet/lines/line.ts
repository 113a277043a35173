// The first stage's result: the same lines of words, whatever the document's form.
import { PanelkitError } from '../../../panel/errors.ts'
import type { PageRegion } from '../../../panel/evidence.ts'
import { enclosing } from '../pdf/regions.ts'

export interface Word {
  /** Empty for an empty cell of a grid. */
  text: string
  /** The column's number in a grid, else the word's middle in characters or points. */
  x: number
  /** Only a PDF's words have one. */
  region?: PageRegion
}

/** A cell of a ruled table. Its sides are measured as a word's `x` is. */
export interface Cell {
  left: number
  right: number
  words: Word[]
}

export interface Line {
  words: Word[]
  /** The words, with one space between them. */
  text: string
  /** What `x` is worth: a `grid` has cells, `spaced` words stand in columns, and `flow` has lost them. */
  layout: 'grid' | 'spaced' | 'flow'
  /** Such as `page 12` or `line 340`. */
  location: string
  page: number
  region?: PageRegion
  /** Marked as a heading by Markdown or HTML. */
  titled?: boolean
  /** Only a row of a ruled table has them. A cell that spans rows is in each. */
  cells?: Cell[]
  /** It was read from a picture. */
  ocr?: boolean
}

export type Place = Omit<Line, 'words' | 'text' | 'layout'>

const MOST_LINES = 100_000
/** No table row is longer; the cuts bound the work that any pattern does. */
const MOST_WORDS = 120
const LONGEST_TEXT = 600
const LONGEST_WORD = 80

export function addLine(lines: Line[], all: Word[], layout: Line['layout'], place: Place): void {
  const words = all
    .slice(0, MOST_WORDS)
    .map((word) => (word.text.length > LONGEST_WORD ? { ...word, text: word.text.slice(0, LONGEST_WORD) } : word))
  const text = words
    .map((word) => word.text)
    .filter(Boolean)
    .join(' ')
    .slice(0, LONGEST_TEXT)
  if (text === '') return
  if (lines.length === MOST_LINES)
    throw new PanelkitError('too-large', `it is past the datasheet limit of ${MOST_LINES} lines`)
  lines.push({ words, text, layout, region: enclosing(words.map(({ region }) => region)), ...place })
}

/** The words of a text that starts at `left` and whose characters are `step` wide. */
export function wordsOfText(text: string, left = 0, step = 1): Word[] {
  return Array.from(text.matchAll(/[^\s|]+/g), ({ 0: word, index }) => ({
    text: word,
    x: left + (index + word.length / 2) * step,
  }))
}

export function wordsOfCells(cells: string[]): Word[] {
  return cells.slice(0, MOST_WORDS).flatMap((cell, x) => {
    const words = wordsOfText(cell, x, 0)
    return words.length > 0 ? words : [{ text: '', x }]
  })
}
