// A reading's open questions as text, and the command that answers them.

import type { Question, QuestionField } from '../../panel/evidence.ts'
import { shellWord } from '../../support/shell.ts'
import { oneLine } from '../../support/text.ts'

function pagesLabel(pages: number[], type: Intl.ListFormatType): string {
  const list = new Intl.ListFormat('en-GB', { type }).format(pages.map(String))
  return `${pages.length > 1 && type === 'conjunction' ? 'pages' : 'page'} ${list}`
}

function causeAndPlace({ cause, location, regions = [] }: Question): string {
  const pages = [...new Set(regions.map(({ page }) => page))]
  const place = pages.length > 1 ? pagesLabel(pages, 'conjunction') : location
  const picture = place ? `in the ${regions.length > 1 ? 'pictures' : 'picture'} on ${place}` : 'in a picture'
  if (cause === 'picture') return picture
  if (cause === 'needs-ocr') return `${picture}, which OCR may be able to read`
  if (cause === 'ambiguous') return place ? `unclear on ${place}` : 'unclear in the sheet'
  // Init code raises such a question too, and has no place.
  if (cause === 'not-stated' && !place) return 'not stated in the source'
  return `${cause === 'not-stated' ? 'not stated' : 'not found'} in the sheet${place ? `; see ${place}` : ''}`
}

/** Where the answer to a question is, such as `in the picture on page 12`. */
export function whereToLook(question: Question): string {
  const { likelyPages = [] } = question
  return causeAndPlace(question) + (likelyPages.length > 0 ? `; try ${pagesLabel(likelyPages, 'disjunction')}` : '')
}

const settingOf = ({ path, known, placeholder }: QuestionField) => `${path}=${known ?? placeholder}`

/** One `PATH=VALUE` for each field. The value is a placeholder, unless the source states it. */
export function settingsToFillIn(questions: readonly Question[]): string[] {
  return [...new Set(questions.flatMap(({ fields }) => fields.map(settingOf)))]
}

/**
 * A shell command that answers the questions once its placeholders are replaced, with each `--set` on a line of its
 * own. `words` is the command so far, such as `['panelkit', 'gen', 'kernel', 'panel.pdf']`.
 */
export function completionCommand(words: readonly string[], questions: readonly Question[]): string {
  // Nothing after `--` is an option.
  const end = words.includes('--') ? words.indexOf('--') : words.length
  const [before, after] = [words.slice(0, end), words.slice(end)].map((part) => part.map(shellWord).join(' '))
  const settings = settingsToFillIn(questions).map((setting) => `--set ${shellWord(setting)}`)
  return [before, ...settings, after].filter(Boolean).join(' \\\n  ')
}

function fieldLines(field: QuestionField): string[] {
  if (field.known !== undefined) return []
  const suggestion = field.suggestion === undefined ? '' : ` (perhaps ${field.suggestion})`
  const choices = (field.choices ?? []).map(({ value, label }) => `  ${value}: ${label}`)
  return [`${settingOf(field)}: ${field.label}${suggestion}`, ...choices]
}

/** The questions as a numbered list, each with its page and its fields. */
function questionLines(questions: readonly Question[]): string[] {
  return questions
    .flatMap((question, index) => [
      `${index + 1}. [${whereToLook(question)}] ${question.text}`,
      ...question.fields.flatMap(fieldLines).map((line) => `     ${line}`),
    ])
    .map(oneLine)
}

/** The open questions of the source `name`, then the command that answers them. */
export function whatIsLeft(name: string, questions: readonly Question[], words: readonly string[]): string[] {
  const count = questions.length === 1 ? '1 question is' : `${questions.length} questions are`
  const list = [`${count} open in ${oneLine(name)}:`, ...questionLines(questions)]
  if (settingsToFillIn(questions).length === 0) return list
  return [...list, '', 'Replace each placeholder with your answer, and run:', completionCommand(words, questions)]
}
