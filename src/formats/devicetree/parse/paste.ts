// Takes away what a forum, a mail or a diff puts around device-tree source. Every line stays in its place.

/** Characters. A longer text is a file, not a paste. */
const LONGEST_PASTE = 1 << 20

const ENTITIES: Record<string, string> = { lt: '<', gt: '>', quot: '"', amp: '&', nbsp: ' ' }
/** Browsers decode these entities even without a semicolon, so `&reg_lcd` shows as `®_lcd`. */
const SIGNS: Record<string, string> = {
  '®': '&reg',
  '©': '&copy',
  '¬': '&not',
  '¶': '&para',
  '§': '&sect',
  µ: '&micro',
  '°': '&deg',
  '×': '&times',
  '¢': '&cent',
  ð: '&eth',
}
const SIGN = new RegExp(`(?<=^|[<=\\s])[${Object.keys(SIGNS).join('')}](?=\\w|\\s{0,9}[>{])`, 'g')
/** A value may end with `>;` or `>,` on a line of its own, which is no quotation. */
const QUOTE_MARKS = /^(?:>(?![;,])[ \t]?){1,9}/
const LINE_NUMBER = /^[ \t]{0,9}(\d{1,6})(?:[:.|]|(?=\s|$))/
const DIFF_HEADER = /^(?:diff --git |index [\da-f]{7}|--- |\+\+\+ )/
const ENDS_STATEMENT = /[;{}]\s{0,80}(?:\/[/*]|$)/
const STARTS_SOURCE = /^\s{0,80}(?:[#/]|[\w,.#+-]{1,80}\s{0,80}=\s{0,80}[<["])/
/** A word that is no byte in hex and no macro. */
const PLAIN_WORD = /^(?![a-f]+$)\p{L}[\p{Ll}'’]*[.,:?!]?$/u

const isSource = (line: string) => ENDS_STATEMENT.test(line) || STARTS_SOURCE.test(line)

function isSentence(line: string): boolean {
  if (isSource(line) || /[=<>"[\]]|\/[/*]|\*\//.test(line)) return false
  return /^\s*```/.test(line) || line.split(/\s+/).filter((word) => PLAIN_WORD.test(word)).length >= 3
}

function withoutProse(lines: string[]): string[] {
  const [first, last] = [lines.findIndex(isSource), lines.findLastIndex(isSource)]
  return lines.map((line, at) => (line.trim() && (at < first || at > last || isSentence(line)) ? '' : line))
}

/** Only numbers that count up are taken for line numbers, since a line of bytes starts with a number too. */
function withoutLineNumbers(lines: string[]): string[] {
  const numbers = lines.map((line) => Number(LINE_NUMBER.exec(line)?.[1]))
  const counting = numbers.filter((number, at) => numbers[at + 1] === number + 1).length
  const isNumbered = counting * 2 > lines.filter((line) => line.trim()).length
  return isNumbered ? lines.map((line) => line.replace(LINE_NUMBER, '')) : lines
}

function afterDiff(lines: string[]): string[] {
  if (!lines.some((line) => /^[+-]/.test(line) && isSource(line))) return lines
  return lines.map((line) => {
    if (line.startsWith('@@')) return '...'
    return DIFF_HEADER.test(line) || line.startsWith('-') ? '' : line.replace(/^\+/, '')
  })
}

const replacing = (pattern: RegExp, by: (match: string, part: string) => string) => (lines: string[]) =>
  lines.map((line) => line.replace(pattern, by))

/** In their order, each with words that complete "panelkit ...". */
const REPAIRS: [string, (lines: string[]) => string[]][] = [
  ['decoded HTML entities', replacing(/&(lt|gt|quot|amp|nbsp);/g, (_, name) => ENTITIES[name] ?? '')],
  [
    'read signs such as "®" as the references that a web page took for entities',
    replacing(SIGN, (sign) => SIGNS[sign] ?? sign),
  ],
  ["removed the marks of a mail's quotation", replacing(QUOTE_MARKS, () => '')],
  ['removed line numbers', withoutLineNumbers],
  ['read a diff as the text after its change', afterDiff],
  ['read " at " in a node\'s name as "@"', replacing(/(?<=\w)\sat\s([\da-f]{1,16}\s?\{)/, (_, rest) => `@${rest}`)],
  ['skipped lines that are not device-tree source', withoutProse],
]

/** The source within a pasted text, and each kind of repair with the line of the first one. */
export function sourceInPaste(text: string): { text: string; repairs: Map<string, number> } {
  const repairs = new Map<string, number>()
  if (text.length > LONGEST_PASTE) return { text, repairs }
  let lines = text.split('\n')
  for (const [what, repair] of REPAIRS) {
    const before = lines
    lines = repair(before)
    const changed = lines.findIndex((line, at) => line !== before[at])
    if (changed >= 0) repairs.set(what, changed + 1)
  }
  return { text: lines.join('\n'), repairs }
}
