// Why an answer that fits the schema is still refused.
import { checkPanel } from '../check/check-panel.ts'
import { PanelkitError } from '../panel/errors.ts'
import type { Finding } from '../panel/finding.ts'
import type { Panel, Range } from '../panel/panel.ts'
import { valueAt } from '../panel/paths.ts'
import { powerRows } from '../review/power-rows.ts'
import { type Answer, heldValue, heldWords } from './answers.ts'
import { settingOfKey } from './flag-settings.ts'
import { isSameSymbol, rangeWords, rowInMs } from './intervals.ts'

/** Within these, an error is a contradiction. Elsewhere it may only be a fact that is still to be answered. */
const contradictions = (panel: Panel): Finding[] =>
  checkPanel(panel, { topics: ['limits', 'power'] }).filter(
    ({ severity, rule }) => severity === 'error' || rule === 'range-order',
  )

export function refuseContradictions(before: Panel, after: Panel): void {
  const known = contradictions(before).map(({ message }) => message)
  const added = contradictions(after).filter(({ message }) => !known.includes(message))
  if (added.length === 0) return
  const advice = 'Look at the page again. If panelkit misread a limit, correct that limit in the same call.'
  throw new PanelkitError('check-failed', [...added.map(({ message }) => message), advice].join('\n'))
}

/** The warnings and errors that answers have brought, such as a frame rate that shows a wrong unit. */
export function newFaults(before: Panel, after: Panel): Finding[] {
  const known = checkPanel(before).map(({ message }) => message)
  return checkPanel(after).filter(
    ({ severity, rule, message }) =>
      severity !== 'info' && rule !== 'assistant-unconfirmed' && !known.includes(message),
  )
}

/** A bound that only one side has is no disagreement, unless the reader's is lost. */
const keepsBounds = (read: Range, given: Range = {}) =>
  (['min', 'max'] as const).every((bound) => !read[bound] || Math.abs(read[bound] - (given[bound] ?? 0)) < 0.001)

function rowDisagreements({ rows = [] }: Answer, read: Panel, answered: Panel): string[] {
  return rows.flatMap((row) => {
    const namesakes = powerRows(read).filter(({ interval }) => isSameSymbol(interval, row))
    const [first] = namesakes
    const agrees =
      row.unit === 'frames' || namesakes.some(({ interval }) => keepsBounds(interval, rowInMs(row, answered)))
    return first && !agrees ? `panelkit read ${row.symbol} as ${rangeWords(first.interval, 'ms')}` : []
  })
}

function disagreements(answer: Answer, read: Panel, answered: Panel): string[] {
  const { key } = answer
  const held = heldValue(read, key)
  const isKept = answer.rows
    ? keepsBounds(valueAt(read, key) ?? {}, valueAt(answered, key) as Range)
    : held === '' || held === heldValue(answered, key)
  return [
    ...(isKept ? [] : [`panelkit read ${settingOfKey(key)} as ${heldWords(read, key)}`]),
    ...rowDisagreements(answer, read, answered),
  ]
}

/** What was read is replaced only on purpose. */
export function refuseUnmeantChanges(answers: readonly Answer[], read: Panel, answered: Panel): void {
  const faults = answers.flatMap((answer) => disagreements(answer, read, answered))
  if (faults.length === 0) return
  const advice = 'Your answer differs. Look at the page again; if panelkit is wrong, send it with "corrects": true.'
  throw new PanelkitError('refused', [...new Set(faults), advice].join('\n'))
}
