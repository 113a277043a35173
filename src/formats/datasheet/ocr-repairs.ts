// What OCR is known to mistake, and how far its figures are believed. The text may be ours, or a scan's own layer.
import { plainCharacters } from './lines/characters.ts'
import type { RecognisedText } from './ocr.ts'
import { OCR } from './settings.ts'

const DIGIT_TWINS = new Map(
  Object.entries({ 0: 'Oo', 1: 'Ili', 2: 'Zz', 5: 'Ss£$§&' }).flatMap(([digit, twins]) =>
    [...twins].map((twin) => [twin, digit]),
  ),
)

/** The text with a digit for each character that looks like one. Use it only where a digit must stand. */
export const asDigits = (text: string): string => text.replace(/\D/g, (char) => DIGIT_TWINS.get(char) ?? char)

/** OCR that cannot tell O from 0 in a part number writes now one, now the other, now both. The right spelling is first. */
export const spellingsWithZero = (number: string): [string, string] => [
  number.replace(/O0?(?=\d)/g, '0'),
  number.replace(/O(?=\d)/, 'O0'),
]

/** For the cells of an EDID appendix, whose other cells and checksum test the result. */
export const asBits = (text: string): string => text.replace(/[OoQDa]/g, '0').replace(/[TIl7]/g, '1')
export const asHexDigits = (text: string): string => text.replace(/[OQ]/g, '0')

/** Whether OCR could have made the word of so many ms. */
export const couldBeMisread = (word: string, ms: number): boolean =>
  asDigits(word.replace(/(?:m|rn)[se]$/, '')) === String(ms)

/** A letter in a figure's place, as in `2O0`, would leave a part of the figure. */
export const hasGarbledFigure = (text: string): boolean =>
  /\d[OoIlSB]+(?:\d| ?m?s\b)|(?<![A-Za-z])[OoIlSB]\d+ ?m?s/.test(text)

const withNumberedSymbols = (text: string) =>
  text
    .replace(/(?<![A-Za-z])([Tt]) ?([OoIliSsZz])(?=\d?(?:$| ?[≤<≥>]))/g, (_, letter, twin) => letter + asDigits(twin))
    .replace(/^(?:I(?=\d$)|[[「Γ](?=\d\d?$))/, 'T')

/** Fixes the confusions that the rest of the picture makes certain. */
export function repairedTexts(texts: RecognisedText[]): RecognisedText[] {
  const isNumbered = texts.filter(({ text }) => /(?<![a-z])T\d/i.test(text)).length >= 2
  return texts.map((read) => {
    const text = plainCharacters(read.text)
      .replace(/^[oOIl]$/, asDigits)
      .replace(/(?<=\d ?(?:ms|frames?|fields?))[!|,.]$/, '')
      // A guide that touches the last letter hides it.
      .replace(/(?<=^[≤<≥>] ?[\d.]+ ?m)$/, 's')
      .replace(/(?<=[a-z]{3})to (?=[A-Z])/, ' to ')
    return { ...read, text: isNumbered ? withNumberedSymbols(text) : text }
  })
}

/** Whether the text has digits that OCR is not sure of. */
export function isDoubtful({ text, confirmed, confidence }: RecognisedText): boolean {
  // A lone 0 shares its confidence with the letter O, which would mean the same.
  const least = /^(?!0$)[\d.,]+$/.test(text) ? OCR.leastConfidenceOfFigure : OCR.leastConfidenceOfPhrase
  return /\d/.test(text) && (confirmed === false || confidence < least)
}

/** The text with a `?` for each digit, if any is doubtful, so that no reader can take a figure from it. */
export const withoutDoubtfulDigits = (read: RecognisedText): RecognisedText =>
  isDoubtful(read) || hasGarbledFigure(read.text) ? { ...read, text: read.text.replace(/\d/g, '?') } : read
