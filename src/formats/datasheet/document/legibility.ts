// A PDF whose fonts have no Unicode map shows words on the page, but its text is a jumble of signs.
import { PAGES } from '../settings.ts'

/** Text in any language has words with vowels, or ideographs. A font with no Unicode map gives neither. */
const WORD = /\b[A-Z]?[a-z]*[aeiou][a-z]{3,}\b|\b[A-Z]*[AEIOU][A-Z]{3,}\b|[\p{sc=Han}\p{sc=Hangul}\p{sc=Cyrillic}]{2}/u

export const holdsWord = (text: string): boolean => WORD.test(text)

/** Whether enough of a PDF's lines can be read to judge what it is. */
export function isLegibleText(lines: { text: string; page: number }[]): boolean {
  const lastPage = lines.at(-1)?.page ?? 0
  const worded = lines.filter(({ text }) => holdsWord(text))
  const countOf = (keyOf: (line: (typeof lines)[number]) => string) => new Set(worded.map(keyOf)).size
  const wordsIn = (text: string) => text.replace(/\d/g, '')
  // A page header or a distributor's stamp counts once. Rows of one page that differ only in their figures each count.
  const alikeRows =
    countOf(({ page, text }) => `${page} ${text}`) - countOf(({ page, text }) => `${page} ${wordsIn(text)}`)
  const count = countOf(({ text }) => wordsIn(text)) + alikeRows
  return lastPage < 3 || count >= Math.max(lastPage, PAGES.leastWorded * lines.length)
}
