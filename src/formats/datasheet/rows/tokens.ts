// What each word of a table row is.
import type { Word } from '../lines/line.ts'
import { doubtAbout, inBaseUnit, quantityOf, unbracketed, unitOf } from '../quantity.ts'
import { UNITS, type Unit } from '../vocabulary.ts'

export interface Token extends Word {
  /** A `blank` is a dash or the like in a column of figures; an `empty` is a cell with nothing in it. */
  kind: 'figure' | 'blank' | 'empty' | 'unit' | 'word'
  value?: number
  unit?: Unit
  /** Set on a figure that is in doubt. It keeps its column as a `blank`. */
  doubt?: string
}

/** Dashes, figures yet to come, and formulas such as `TV-TVD` or `1080+A`. */
const BLANK = /^(?:[-_/•~]{1,4}|\.|tbd|t\.b\.d\.?|n\/?a|t[a-z]{1,4}[-+]t[a-z]{1,4}|\d+\+[a-z]{1,4})$/i
/** What `withoutDoubtfulDigits` leaves of a figure. */
const MASKED = /^[+-]?\?[?.,a-zμ]*$/i
/** After these a number is a reference or a condition. */
const NO_FIGURE_AFTER = /^(?:notes?:?|table|fig\.?|figure|pin|.*[=@±])$/i

/** The figure in the base unit of its own unit, or else of the row's. */
export const valueOfToken = ({ value = 0, unit }: Token, rowUnit: Unit | undefined): number =>
  inBaseUnit(value, unit ?? rowUnit)

/** Whether a text in the column of units may be meant as one, unlike a dash or the mark of a note. */
export const mayBeUnit = (text: string): boolean => /^[([]?(?:1\/)?\p{L}/u.test(text) && !/^\(?note/i.test(text)

/** What a row's figures are overruled by, if one of them is in doubt. */
export function doubtAmong(tokens: Token[]) {
  const doubt = tokens.find((token) => token.doubt)?.doubt
  return doubt ? { doubt, range: {}, otherRanges: undefined } : undefined
}

const asWordOrUnit = ({ text, x, region }: Word, unit?: Unit): Token => ({
  text,
  x,
  region,
  kind: unit ? 'unit' : 'word',
  unit,
})

function classify(word: Word, before: string): Token {
  const { text } = word
  if (text === '') return { ...word, kind: 'empty' }
  // Most of a sheet is plain words, which need none of the patterns below.
  if (/^[a-z]{4,}$/i.test(text)) return asWordOrUnit(word, UNITS.get(text.toLowerCase()))
  const bare = unbracketed(text)
  if (BLANK.test(bare) && !unitOf(bare)) return { ...word, kind: 'blank' }
  if (MASKED.test(bare)) return { ...word, kind: 'blank', doubt: 'OCR is not sure of its figures' }
  const quantity = NO_FIGURE_AFTER.test(unbracketed(before)) ? undefined : quantityOf(bare.replace(/[*"-]$/, ''))
  if (quantity?.kind === 'ambiguous')
    return { ...word, kind: 'blank', unit: quantity.unit, doubt: doubtAbout(quantity) }
  if (quantity?.kind === 'bare') return { ...word, kind: 'figure', value: quantity.figure }
  if (quantity?.kind === 'measured') return { ...word, kind: 'figure', value: quantity.figure, unit: quantity.unit }
  return asWordOrUnit(word, unitOf(text))
}

/** `1920 + B` is one cell, and so is `1408 × Tc`. */
function withWholeFormulas(words: Word[]): Word[] {
  const whole: Word[] = []
  for (let at = 0; at < words.length; at++) {
    const word = words[at] as Word
    const [sign = '', operand = ''] = [words[at + 1]?.text, words[at + 2]?.text]
    const sum = sign === '+' && /^[a-z]{1,4}$/i.test(operand)
    const counted = /^[x×*]$/.test(sign) && unitOf(operand)?.axis
    const joins = (sum || counted) && /^\d+$/.test(word.text)
    whole.push(joins ? { ...word, text: word.text + (sum ? sign : '') + operand } : word)
    if (joins) at += 2
  }
  return whole
}

export function tokensOf(all: Word[]): Token[] {
  // `HBP = 40` alone on a line is a row, not a condition.
  const assigns = all.length <= 8 && all.filter(({ text }) => /\d/.test(text)).length === 1
  const words = withWholeFormulas(all).filter(({ text }) => !/^[()[\]]$/.test(text) && !(assigns && text === '='))
  return words.map((word, index) => classify(word, words[index - 1]?.text ?? ''))
}
