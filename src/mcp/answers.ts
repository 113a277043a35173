// Applies an assistant's answers with the review page's edits, and marks each as inferred.
import { ASSISTANT_MARK } from '../panel/assistant-mark.ts'
import { PanelkitError } from '../panel/errors.ts'
import type { Evidence, PageRegion } from '../panel/evidence.ts'
import { TIMING_FIELDS } from '../panel/mode.ts'
import type { Panel, Range, Reading } from '../panel/panel.ts'
import { isWithin, settingText, valueAt } from '../panel/paths.ts'
import { withSettings } from '../panel/settings.ts'
import { applyEdits, type Problem } from '../review/apply-edits.ts'
import { type Assistance, changesPanel, type ShownAnswer } from '../review/assistance.ts'
import { editsOfSettings, pathOfKey } from '../review/edits.ts'
import { formSections, type Input, type Row, textAt } from '../review/fields.ts'
import { settingOfKey } from './flag-settings.ts'
import { intervalOfRows, isSameRow, rangeWords, rowsInWords, type SheetRow } from './intervals.ts'

/** With neither `value` nor `rows`, it says that the sheet does not state this. */
export interface Answer {
  /** Its key among the review page's edits. */
  key: string
  /** As `--set` takes it. */
  value?: string
  /** For an interval. They are kept as printed, because a time in frames changes with the mode. */
  rows?: SheetRow[]
  reason: string
  location: string
  region?: PageRegion
}

export interface Answered extends Assistance {
  reading: Reading
}

/** The schema's limit for a reason or a note. */
const LONGEST_TEXT = 1000

export const isStated = ({ value, rows }: Answer): boolean => value !== undefined || rows !== undefined

const markOf = (key: string) => pathOfKey(key).replace(/\.\+$/, '')

function formEntry(panel: Panel, key: string): { row?: Row; input?: Input } {
  const rows = formSections(panel).flatMap((section) => section.rows)
  const row = rows.find(({ path, inputs }) => path === key || inputs.some((input) => input.key === key))
  return { row, input: row?.inputs.find((input) => input.key === key) }
}

/** What the panel holds for a key, as `--set` takes it, or ''. */
export const heldValue = (panel: Panel, key: string): string => formEntry(panel, key).input?.value ?? textAt(panel, key)

function problemError({ questions = [] }: Reading, problems: ReadonlyMap<string, Problem>): PanelkitError {
  const invalid = [...problems].filter(([, { kind }]) => kind === 'invalid')
  if (invalid.length > 0) return new PanelkitError('usage', invalid.map(([, { message }]) => message).join('\n'))
  const [first = ''] = problems.keys()
  const mode = first.split('.').slice(0, 2).join('.')
  const figures = isWithin(first, 'size')
    ? ['size.width', 'size.height']
    : ['clock', ...TIMING_FIELDS.slice(1)].map((name) => `${mode}.${name}`)
  const read = questions.flatMap(({ fields }) => fields.flatMap(({ path, known }) => (known === undefined ? [] : path)))
  const given = [...problems.keys()].filter((key) => !read.includes(key)).map(settingOfKey)
  const lacking = figures.filter((path) => !problems.has(path) && !read.includes(path))
  return new PanelkitError(
    'usage',
    `${given.join(', ')} cannot be set alone; give ${lacking.join(', ')} in the same call`,
  )
}

function edit(original: Reading, values: readonly (readonly [string, string])[]) {
  const edited = applyEdits(original, { ...editsOfSettings(), values: Object.fromEntries(values) })
  if (edited.problems.size > 0) throw problemError(original, edited.problems)
  return edited
}

/** Takes out the values that were read and that the sheet, by the assistant's word, does not state. */
function removals(panel: Panel, answers: readonly Answer[]): [string, string][] {
  const keys = answers.flatMap((answer) => (isStated(answer) || !heldValue(panel, answer.key) ? [] : answer.key))
  return keys.map((key) => {
    if (markOf(key) === key) return [key, '']
    const dropped = keys.map((other) => heldValue(panel, other))
    const flags = (valueAt(panel, markOf(key)) as string[]).filter((flag) => !dropped.includes(flag))
    return [markOf(key), flags.length > 0 ? settingText(flags) : '']
  })
}

/** A row that an answer uses is no longer without a meaning. */
function intervalValues(panel: Panel, answers: readonly Answer[]): [string, string][] {
  const values = answers.flatMap(({ key, rows }): [string, string][] =>
    rows ? [[key, settingText(intervalOfRows(rows, panel))]] : [],
  )
  const used = answers.flatMap(({ rows = [] }) => rows)
  const { unassigned = [] } = panel.powerSequence ?? {}
  const left = unassigned.filter((row) => !used.some((other) => isSameRow(row, other, panel)))
  if (left.length < unassigned.length) values.push(['powerSequence.unassigned', left.length ? settingText(left) : ''])
  return values
}

/** What the panel holds for a key, in words, or ''. */
export function heldWords(panel: Panel, key: string): string {
  const value = heldValue(panel, key)
  if (value && isWithin(key, 'powerSequence')) return rangeWords(valueAt(panel, key) as Range, 'ms')
  const { row, input } = formEntry(panel, key)
  const chosen = input?.choices?.find((choice) => choice.value === value)?.label
  return value && (chosen ?? [value, row?.unit].filter(Boolean).join(' '))
}

function shownAnswer({ key, value, rows, ...citation }: Answer, read: Panel, panel: Panel): ShownAnswer {
  // Without a power sequence, the form's label for an interval has no symbols in it.
  const { row, input } = formEntry({ ...panel, powerSequence: undefined }, key)
  const [before, after] = [heldWords(read, key), heldWords(panel, key)]
  return {
    key,
    label: input?.label ?? row?.label ?? key,
    text: rows ? rowsInWords(key, rows, panel) : value && (after || value),
    replaced: before && before !== after ? before : undefined,
    mark: markOf(key),
    reason: citation.reason,
    location: citation.location,
    region: citation.region,
  }
}

/** The settings that mark the answers, and note what the sheet does not state. */
function markSettings(panel: Panel, answers: readonly ShownAnswer[]): string[] {
  const reasons = new Map<string, string[]>()
  const notes: string[] = []
  for (const answer of answers) {
    const { mark, label, text, location, reason } = answer
    if (text === undefined) notes.push(`${label}: an assistant did not find it in the sheet (${location}: ${reason})`)
    const cited = `from ${location}: ${reason.replace(/\.$/, '')}`
    if (changesPanel(answer)) reasons.set(mark, [...new Set([...(reasons.get(mark) ?? []), cited])])
  }
  const marks = [...reasons].map(([mark, cited]) => {
    // The reader's reason for another flag of the same list still holds.
    const text = [`${ASSISTANT_MARK}, ${cited.join('; ')}`, panel.inferred?.[mark] ?? []].flat().join('; ')
    return `inferred.${mark}=${text.slice(0, LONGEST_TEXT)}`
  })
  return [...marks, ...notes.map((note) => `notes.+=${note.slice(0, LONGEST_TEXT)}`)]
}

/** Each answer's place stands in for the reader's evidence of the value that it replaces. */
function withPlaces(reading: Reading, answers: readonly ShownAnswer[]): Reading {
  const isReplaced = ({ path }: Evidence) => answers.filter(changesPanel).some(({ mark }) => isWithin(path, mark))
  const cited = answers.map(
    ({ mark, label, text, location, region }): Evidence => ({
      path: mark,
      status: text === undefined ? 'missing' : 'inferred',
      text: `${label}: ${text ?? 'not stated'}, by an assistant's word`,
      location,
      region,
    }),
  )
  const own = Object.entries(reading.locations ?? {}).filter(([, location]) => location !== '--set')
  return {
    ...reading,
    evidence: [...cited, ...(reading.evidence ?? []).filter((item) => !isReplaced(item))],
    locations: Object.fromEntries([...own, ...answers.map(({ mark, location }) => [mark, location])]),
  }
}

/** A question about something that is not stated stays open in the reading, so the C keeps its FIXME. */
export function withAnswers(original: Reading, answers: readonly Answer[]): Answered {
  if (answers.length === 0) return { reading: original, answers: [], settings: [] }
  const values = [
    ...removals(original.panel, answers),
    ...answers.flatMap(({ key, value }) => (value === undefined ? [] : [[key, value] as const])),
  ]
  const intervals = intervalValues(edit(original, values).reading.panel, answers)
  const edited = edit(original, [...values, ...intervals])
  const shown = answers.map((answer) => shownAnswer(answer, original.panel, edited.reading.panel))
  const settings = [...edited.settings, ...markSettings(edited.reading.panel, shown)]
  return { reading: withPlaces(withSettings(original, settings), shown), answers: shown, settings }
}
