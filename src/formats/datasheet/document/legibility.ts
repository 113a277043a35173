// A PDF whose fonts have no Unicode map shows words on the page, but its text is a jumble of signs.
import { PAGES } from '../settings.ts'

/** Text in any language has words with vowels, or ideographs. A font with no Unicode map gives neither. */
const WORD = /\b[A-Z]?[a-z]*[aeiou][a-z]{3,}\b|\b[A-Z]*[AEIOU][A-Z]{3,}\b|[\p{sc=Han}\p{sc=Hangul}\p{sc=Cyrillic}]{2}/u

export const holdsWord = (text: string): boolean => WORD.test(text)

/** Whether enough of a PDF's lines can be read to judge what it is. */
export function isLegibleText(lines: { text: string; page: number }[]): boolean {
  const lastPage = lines.at(-1)?.page ?? 0
  // A page header or a distributor's stamp counts once.
  const worded = new Set(lines.filter(({ text }) => holdsWord(text)).map(({ text }) => text.replace(/\d/g, '')))
  return lastPage < 3 || worded.size >= Math.max(lastPage, PAGES.leastWorded * lines.length)
}
