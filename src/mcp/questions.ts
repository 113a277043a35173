// What is still open, with the settings that answer it.
import type { Question, QuestionField } from '../panel/evidence.ts'
import type { IntervalName } from '../panel/panel.ts'
import { isWithin } from '../panel/paths.ts'
import { editKey } from '../review/edits.ts'
import { type Choice, formSections } from '../review/fields.ts'
import { oneLine } from '../support/text.ts'
import { isStated } from './answers.ts'
import type { OpenSource } from './desk.ts'
import { settingOfKey } from './flag-settings.ts'
import { INTERVAL_MEANINGS } from './intervals.ts'
import { areaOfRegion } from './pages.ts'

const keyOfField = ({ path, choices, suggestion }: QuestionField) => editKey(path, choices?.[0]?.value ?? suggestion)

const isSaidUnstated = ({ given }: OpenSource, key: string) =>
  given.some((answer) => !isStated(answer) && isWithin(key, answer.key))

const choiceWords = (choices: readonly Choice[] = []) =>
  choices.map(({ value, label }) => (value === label ? value : `${value} (${label})`)).join(' | ')

function fieldLine(field: QuestionField): string {
  const [group, name = ''] = field.path.split('.')
  if (group === 'powerSequence' && name in INTERVAL_MEANINGS) {
    const guess = field.suggestion ? `; unproved guess: ${field.path.split('.')[2]} ${field.suggestion} ms` : ''
    return `answer_power ${name}: ${INTERVAL_MEANINGS[name as IntervalName]}${guess}`
  }
  const parts = [
    `answer ${settingOfKey(keyOfField(field))}: ${field.label}`,
    field.choices && `one of ${choiceWords(field.choices)}`,
    field.known !== undefined && `already read as ${field.known}, so leave it out`,
    field.suggestion !== undefined && `unproved guess: ${field.suggestion}`,
  ]
  return parts.filter(Boolean).join('; ')
}

export const regionsOf = ({ regions, region }: Question) => regions ?? (region ? [region] : [])

function placeWords({ pages }: OpenSource, question: Question): string {
  const regions = regionsOf(question).map((region) => `page ${region.page} area [${areaOfRegion(pages, region)}]`)
  if (regions.length > 0) return `Look at ${regions.join(' and ')}.`
  if (question.likelyPages?.length) return `Try pages ${question.likelyPages.join(', ')}.`
  return question.location ? `See ${question.location}.` : 'panelkit found no place for it; search the sheet.'
}

function openQuestionLines(source: OpenSource): string[] {
  return (source.answered.reading.questions ?? []).flatMap((question) => {
    const fields = question.fields.filter((field) => !isSaidUnstated(source, keyOfField(field)))
    if (question.fields.length > 0 && fields.every(({ known }) => known !== undefined)) return []
    // The number stays the same while other questions are answered.
    const index = source.original.questions?.findIndex(({ text }) => text === question.text) ?? 0
    const lines = [...new Set(fields.map(fieldLine))].map((line) => `    ${line}`)
    return [`Question ${index + 1}. ${question.text} ${placeWords(source, question)}`, ...lines]
  })
}

/** Answers can leave gaps that the reader could not ask about, such as the polarities of a mode that it did not find. */
function gapLines(source: OpenSource): string[] {
  const { panel, questions = [] } = source.answered.reading
  const asked = questions.flatMap(({ fields }) => fields.map(keyOfField))
  const needsPolarity = panel.connector === 'dpi'
  const isWanted = (key: string) =>
    /^(?:compatible|connector|bpc|size\.|bus|dsi\.(?:lanes|format))/.test(key) || (needsPolarity && key.includes('#'))
  return formSections(panel)
    .flatMap(({ rows }) => rows.flatMap(({ inputs }) => inputs))
    .filter(({ key, value }) => !value && isWanted(key) && !asked.includes(key) && !isSaidUnstated(source, key))
    .map(({ key, label, choices = [] }) => {
      const few = choices.length > 0 && choices.length <= 6 ? `; one of ${choiceWords(choices)}` : ''
      return `    answer ${settingOfKey(key)}: ${label}${few}`
    })
}

export function whatIsOpen(source: OpenSource): string[] {
  const [questions, gaps] = [openQuestionLines(source), source.pages.texts.length > 0 ? gapLines(source) : []]
  if (questions.length + gaps.length === 0) return ['No question is open.']
  return [...questions, ...(gaps.length > 0 ? ['These have no value either:', ...gaps] : [])].map(oneLine)
}
