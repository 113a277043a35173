// The one finder of headings: which part of the document each line is in.
import type { Line } from '../lines/line.ts'
import { HEADINGS } from '../settings.ts'
import { SECTION_SUBJECTS, SECTION_TITLES, type SectionKind } from '../vocabulary.ts'

const NUMBERING =
  /^(?:[1-9]\d?(?:[.-]\d{1,2}|\. \d(?= [A-Z][a-z]{2})){0,3}(?: ?\.(?!\d)|[)、])?|[A-Z]\.|[IVX]{1,4}\.)(?:\s+|(?<=[.\d、])(?=[A-Z][a-zA-Z]{3}|[A-Z]{2,3} [A-Za-z]{3}|\p{sc=Han}))/u
const CAPTION = /^[<[]?\s?(?:table|figure|fig\.)\s?[\d.-]+\s?/i
/** A title may be repeated in Chinese. */
const TRANSLATION = /(?<=[a-z)])\s*\p{Script=Han}[\p{Script=Han}\s]{0,20}$/iu
const CONTENTS_ENTRY = /\.{5}|(?:\. ){5}/
const DATE = /\b(?:19|20)\d\d[./-]\d\d?[./-]\d|\b\d\d?[./-]\d\d?[./-](?:19|20)\d\d\b/
const SUMMARY_HEADER = /^(?:item|parameter)s? (?:units? )?specifications?(?: units?)?(?: notes?| remarks?)?$/i
const SENTENCE = /\b(?:is|are|shall|should|must|be|[Rr]efer|[Ss]ee)\b|^[a-z]+ the /

export interface Heading {
  section: SectionKind
  title: string
  /** Such as `4.2`; empty if it has none. */
  number: string
  /** It is the caption of a figure, which mostly stands under what it names. */
  isCaption?: boolean
}

export const isFigureCaption = (text: string): boolean => /^[<[(]?\s?(?:fig(?:ure|\.)?|[图図])\s?[\d.-]*\d/i.test(text)

/** `4.2.` as [4, 2]. It is empty for a heading with a letter or with no number. */
export const levelsOf = ({ number }: Heading): number[] => (number.match(/\d+/g) ?? []).map(Number)

const kindAmong = (kinds: [SectionKind, RegExp][], title: string) => kinds.find(([, words]) => words.test(title))?.[0]

/** A sentence may still be a title, as in `9.2 The power on/off sequence is shown below`. */
const isSentence = (title: string, number: string) =>
  title.split(' ').length > HEADINGS.mostWords ||
  (SENTENCE.test(title) && !(/\d[.-]\d/.test(number) && kindAmong(SECTION_TITLES, title) === 'sequence'))

/** `chapter` is the first number of the last heading. A number with no point opens only the chapter after it. */
function headingOf({ text, titled, cells }: Line, chapter?: number): Heading | undefined {
  if (text.length > HEADINGS.longestLine) return undefined
  const numbering = NUMBERING.exec(text)?.[0] ?? ''
  const number = numbering.replaceAll(' ', '')
  const title = text.slice(numbering.length).replace(CAPTION, '').replace(TRANSLATION, '').trim()
  // A table row may begin like a heading, but holds figures. `24-bit` is none.
  const holdsFigure = /(?:^|\s)[(+-]?\d(?!\d?[- ]?(?:bits?|wires?|lines?|lanes?)\b)/i.test(
    title.replace(/\(.{0,40}\)$/, ''),
  )
  if ((holdsFigure && !titled) || isSentence(title, number)) return undefined
  const named = kindAmong(SECTION_TITLES, title)
  const subject = kindAmong(SECTION_SUBJECTS, title)
  const isWorded = /^[A-Za-z]/.test(title) || ((named ?? subject) && /^[\p{L}\d]/u.test(title))
  if (!titled && !isWorded) return undefined
  const opensChapter = subject && !cells && chapter !== undefined && Number(number) === chapter + 1
  if (!named && !/[.、-]/.test(number) && !opensChapter && !titled) return undefined
  return { section: named ?? subject ?? 'other', title, number, ...(isFigureCaption(text) && { isCaption: true }) }
}

/** A history quotes the headings of what changed, so it ends only at one that can open a document or is outside its table. */
function endsHistory({ number, section }: Heading, { titled, layout }: Line, before?: Line): boolean {
  const opens =
    /^(?:1|I|A)(?:[.-][01])?[.)]?$/.test(number) || (section === 'general' && /^(?:\d(?:\.0?)?)?$/.test(number))
  const leavesTable =
    number !== '' &&
    ['other', 'timing', 'electrical', 'pins'].includes(section) &&
    layout === 'flow' &&
    before?.layout === 'grid'
  return titled === true || opens || leavesTable
}

/** The index of the first line after the history whose heading is at `start`. */
function endOfHistory(lines: Line[], start: number): number {
  let last = start + HEADINGS.longestHistory
  for (let index = start + 1; ; index++) {
    const line = lines[index]
    if (!line || line.page !== lines[start]?.page) return index
    if (CONTENTS_ENTRY.test(line.text)) continue
    if (DATE.test(line.text)) last = index + HEADINGS.longestHistory
    const heading = headingOf(line)
    if (index > last || SUMMARY_HEADER.test(line.text) || (heading && endsHistory(heading, line, lines[index - 1])))
      return index
  }
}

const UNTITLED: Heading = { section: 'other', title: '', number: '' }

export interface SectionedLine {
  line: Line
  heading: Heading
}

/** The lines with their headings, less the table of contents and the revision history, which quote old figures. */
export function sectioned(lines: Line[]): SectionedLine[] {
  const kept: SectionedLine[] = []
  let current = UNTITLED
  let historyEnd = 0
  let chapter: number | undefined
  for (const [index, line] of lines.entries()) {
    if (index < historyEnd || CONTENTS_ENTRY.test(line.text)) continue
    current = headingOf(line, chapter) ?? current
    chapter = levelsOf(current)[0] ?? chapter
    if (current.section === 'history') {
      historyEnd = endOfHistory(lines, index)
      current = UNTITLED
    } else kept.push({ line, heading: current })
  }
  return kept
}
