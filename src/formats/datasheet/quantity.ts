// The one parser of a figure with its unit.
import { UNITS, type Unit } from './vocabulary.ts'

/** A caller must turn the last two kinds into a question: see `doubtAbout`. */
export type Quantity =
  /** `value` is in the base unit (Hz, ms, V, mA or mm), and `figure` is as printed. */
  | { kind: 'measured'; value: number; figure: number; unit: Unit }
  /** No unit is printed. */
  | { kind: 'bare'; figure: number }
  /** `1,000` is one or a thousand. */
  | { kind: 'ambiguous'; text: string; unit?: Unit }
  | { kind: 'unknown-unit'; figure: number; text: string }

export const unbracketed = (text: string): string => text.replace(/^[([{]{1,2}|[)\]},]{1,2}$/g, '')

/** The unit that is written as `ms`, `(msec.)` or `milli-seconds`. */
export const unitOf = (text: string): Unit | undefined =>
  UNITS.get(
    unbracketed(text)
      .replace(/\.$|(?<=[a-zμ])[ -](?=[a-z])/gi, '')
      .toLowerCase(),
  )

/** Rounds away the noise of binary fractions, so that 0.1 s is exactly 100 ms. */
export const tidy = (figure: number): number => Number(figure.toPrecision(12))

export const inBaseUnit = (figure: number, unit: Unit | undefined): number => tidy(figure * (unit?.scale ?? 1))

/** The source of a pattern for a number with no sign, to build larger ones from. Give its match to `quantityOf`. */
export const NUMBER = String.raw`(?:\d{1,9}(?:[.,]\d{1,9})?|\.\d{1,9})`

/** `05` is no figure: it is what OCR leaves of `0.5`. */
const QUANTITY = new RegExp(String.raw`^([+-]?(?!0\d)${NUMBER}) ?([([]?[a-zμ%][a-zμ_ -]{0,15}\.?[)\]]?)?$`, 'i')
const MULTIPLES = new Map(Object.entries({ k: 1e3, K: 1e3, M: 1e6 }))
const MAY_BE_THOUSANDS = /^[+-]?[1-9]\d{0,2},\d{3}$/

/**
 * Reads a text that is one figure, with or without a unit. The text of every line has been through `numberSpeller`,
 * so a point is a decimal point, and a comma before three digits is one that the document could not settle.
 */
export function quantityOf(text: string): Quantity | undefined {
  const [, digits, name = ''] = QUANTITY.exec(text.trim()) ?? []
  if (digits === undefined) return undefined
  const unit = unitOf(name)
  const multiple = MULTIPLES.get(name)
  const figure = Number(digits.replace(',', '.')) * (multiple ?? 1)
  if (name !== '' && !unit && !multiple) return { kind: 'unknown-unit', figure, text: unbracketed(name) }
  if (MAY_BE_THOUSANDS.test(digits)) return { kind: 'ambiguous', text: digits, unit }
  return unit ? { kind: 'measured', value: inBaseUnit(figure, unit), figure, unit } : { kind: 'bare', figure }
}

const IN_PROSE = new RegExp(String.raw`(?<![\w.,])(${NUMBER})( ?[([]?[a-zμ%]+[)\]]?)?(?![\w])`, 'gi')

/** Every figure in a sentence. The word after a figure is taken for its unit, so any other word is an unknown one. */
export function quantitiesIn(text: string): (Quantity & { index: number; length: number })[] {
  return Array.from(text.matchAll(IN_PROSE)).flatMap(({ 0: whole, index }) => {
    const quantity = quantityOf(whole)
    return quantity ? [{ ...quantity, index, length: whole.length }] : []
  })
}

export const doubtAboutUnit = (text: string): string => `its unit "${text}" is not known`

/** The two figures that `1,280` may be. */
export const readingsOf = (text: string): number[] => ['.', ''].map((mark) => Number(text.replace(',', mark)))

/** Why the quantity cannot be used, as a clause for a question. */
export function doubtAbout(quantity: Quantity): string | undefined {
  if (quantity.kind === 'unknown-unit') return doubtAboutUnit(quantity.text)
  return quantity.kind === 'ambiguous' ? `its figure may mean ${readingsOf(quantity.text).join(' or ')}` : undefined
}

const MARKED_NUMBER = /(?<![\d,.'])\d{1,9}(?:[.,']\d{1,9})+(?![.,']?\d)/g
/** Numbers that can only be decimals. One that opens a line may be a section's, and `Note 1,2` is a list. */
const decimalsWith = (mark: string) =>
  new RegExp(
    String.raw`(?<![\d.,]|^[#\s]{0,40}|notes? ?\(?)(?:0${mark}\d+|\d+${mark}(?:\d\d?|\d{4,}))(?![.,]?\d)`,
    'gim',
  )
const DECIMALS = { point: decimalsWith('\\.'), comma: decimalsWith(',') }
const GROUPED = /^[1-9]\d{0,2}([.,'])\d{3}(?:\1\d{3})*(?:(?!\1)[.,](\d+))?$/

/**
 * A function that gives every number of `document` a decimal point and no thousands mark. `1,920` and `1.920` could
 * each be either, so the document's other numbers decide. Where they do not, the number is spelt `1,920`.
 * An excerpt, such as one picture, is too short to be expected to have other decimals.
 */
export function numberSpeller(document: string, isExcerpt = false): (text: string) => string {
  const [points = 0, commas = 0] = [DECIMALS.point, DECIMALS.comma].map((one) => document.match(one)?.length)
  const hasPoints = points >= 2 * commas && (points > 0 || isExcerpt)
  // A writer of decimal commas may still paste in a figure with a point.
  const marks = hasPoints ? { '.': '.', ',': '' } : { '.': ',', ',': commas > 2 * points ? '.' : ',' }
  const spell = (number: string) => {
    const [grouped, mark = '', fraction] = GROUPED.exec(number) ?? []
    if (!grouped) return number.replace(/^(\d+),(\d+)$/, '$1.$2')
    const groups = number.split(mark)
    if (fraction || groups.length > 2 || mark === "'") return groups.join('').replace(',', '.')
    return groups.join(marks[mark as keyof typeof marks])
  }
  return (text) => text.replace(MARKED_NUMBER, spell)
}
