// What is still open, with the settings that answer it.
import type { Question, QuestionField } from '../panel/evidence.ts'
import type { Finding } from '../panel/finding.ts'
import type { IntervalName } from '../panel/panel.ts'
import { isWithin } from '../panel/paths.ts'
import { editKey } from '../review/edits.ts'
import { type Choice, formSections } from '../review/fields.ts'
import { oneLine } from '../support/text.ts'
import { isStated } from './answers.ts'
import type { OpenSource } from './desk.ts'
import { flagNamed, settingOfKey } from './flag-settings.ts'
import { INTERVAL_MEANINGS, rangeWords } from './intervals.ts'
import { areaOfRegion } from './pages.ts'

export const NO_PAGES =
  'This source has no pages to cite, so it takes no answers. The user can give what it lacks on the review page.'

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
  const setting = settingOfKey(keyOfField(field))
  const parts = [
    `answer ${setting}: ${field.label}`,
    field.choices && `one of ${choiceWords(field.choices)}`,
    field.known !== undefined && `already read as ${field.known}, so leave it out`,
    // For a flag, the suggestion is only what most panels have.
    field.suggestion !== undefined && !flagNamed(setting) && `unproved guess: ${field.suggestion}`,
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
    /^(?:connector|bpc|size\.|bus|dsi\.(?:lanes|format))/.test(key) ||
    (key === 'compatible' && panel.connector !== 'edp') ||
    (needsPolarity && key.includes('#'))
  const lacksSupply = !panel.supply?.voltage && !isSaidUnstated(source, 'supply.voltage')
  const supply =
    '    answer supply.voltage: the logic supply (VDD, VCC) in V; its operating range, not its absolute maximum'
  return formSections(panel)
    .flatMap(({ rows }) => rows.flatMap(({ inputs }) => inputs))
    .filter(({ key, value }) => !value && isWanted(key) && !asked.includes(key) && !isSaidUnstated(source, key))
    .map(({ key, label, choices = [] }) => {
      const few = choices.length > 0 && choices.length <= 6 ? `; one of ${choiceWords(choices)}` : ''
      return `    answer ${settingOfKey(key)}: ${label}${few}`
    })
    .concat(lacksSupply ? supply : [])
}

/** Other messages go on asking for these, as they should of the user. */
function unstatedLines({ given }: OpenSource): string[] {
  const names = given.flatMap((answer) =>
    isStated(answer) ? [] : settingOfKey(answer.key).replace(/^powerSequence\./, ''),
  )
  if (names.length === 0) return []
  return [
    `You found that the sheet does not state ${names.join(', ')}. Where a message still asks for one of these, it is for the user, who can ask the panel's maker. Do not guess.`,
    ...(names.includes('clockEdge')
      ? ['Tell the user that without a clock edge, the display controller picks one, which may be wrong.']
      : []),
  ]
}

/** The reader's own warning about rows with no meaning does not follow the answers, so they are listed as they stand. */
export function readerFindings({ findings, original, answered: { reading } }: OpenSource): Finding[] {
  const isOfRows = ({ rule }: Finding) => rule === 'datasheet-unassigned'
  const rows = (reading.panel.powerSequence?.unassigned ?? []).map((row) => {
    const hasFigure = (row.min ?? row.typ ?? row.max) !== undefined
    return `${row.symbol ?? row.description ?? 'a row with no name'}${hasFigure ? ` (${rangeWords(row, 'ms')})` : ''}`
  })
  const left = original.findings.filter((finding) => isOfRows(finding) && rows.length > 0)
  return [
    ...findings,
    ...reading.findings.filter((finding) => !isOfRows(finding)),
    ...left.map((finding) => ({
      ...finding,
      message: `these rows of the power sequence${finding.page ? ` on page ${finding.page}` : ''} have no proven meaning: ${rows.join(', ')}; if the diagram puts one inside an interval, give it there with answer_power, under its name; otherwise leave it`,
    })),
  ]
}

export function whatIsOpen(source: OpenSource): string[] {
  const [questions, gaps] = [openQuestionLines(source), source.isDatasheet ? gapLines(source) : []]
  const unstated = unstatedLines(source)
  const lines = [...questions, ...(gaps.length > 0 ? ['These have no value either:', ...gaps] : [])]
  const none = unstated.length > 0 ? 'No question is left for you.' : 'No question is open.'
  const advice = source.pages.texts.length === 0 ? [NO_PAGES] : unstated
  return [...(lines.length > 0 ? lines : [none]), ...advice].map(oneLine)
}
