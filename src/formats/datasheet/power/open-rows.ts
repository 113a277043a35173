// Tells the user what is left of the power sequence: rows with no meaning, and intervals that a driver needs.
import type { Connector } from '../../../panel/constants.ts'
import { setFlags } from '../../../panel/errors.ts'
import type { Question, QuestionField } from '../../../panel/evidence.ts'
import { INTERVAL_LABELS, type Interval, type IntervalName } from '../../../panel/panel.ts'
import { boundsLabel } from '../../../panel/units.ts'
import { type At, asked, cited, type Extraction, missed, reported } from '../candidates.ts'
import { POWER } from '../settings.ts'
import type { Whereabouts } from '../whereabouts.ts'
import { type Interpretation, RAMP_BEFORE } from './meanings.ts'
import { type Meaning, rangeOf, type Step } from './step.ts'

/** The intervals that the driver's delays come from. */
export const neededIntervals = (connector: Connector | undefined): IntervalName[] => [
  connector === 'edp' ? 'supplyToHpd' : 'supplyToVideo',
  'videoToBacklight',
  'backlightOffToVideoOff',
  'supplyOffTime',
]

const boundOf = (name: IntervalName) => (/Hpd|Rise|Fall|Picture/.test(name) ? 'max' : 'min')
const pathOf = (name: IntervalName) => `powerSequence.${name}.${boundOf(name)}`

type Repeated = Step & { repeats: string }

/** Times on a diagram's arrows have no names, so those that are alike are listed once, with their count. */
function withoutRepeats(steps: Step[]): Repeated[] {
  const keys = steps.map(({ symbol, description, range, lone, doubt }) =>
    JSON.stringify([symbol, description.replaceAll(' ', '').toLowerCase(), range, lone, doubt]),
  )
  return steps.flatMap((step, index) => {
    const count = keys.filter((key) => key === keys[index]).length
    return keys.indexOf(keys[index] ?? '') < index ? [] : { ...step, repeats: count > 1 ? `, ${count} times` : '' }
  })
}

function intervalOf({ symbol, range, lone, description, conversion, doubt, row, repeats }: Repeated): Interval {
  const remarks = [lone !== undefined && `${lone} ms, in no clear column.`, conversion && `${conversion}.`, description]
  const words = doubt ? `"${row.text.slice(0, 200)}"${repeats}: ${doubt}` : remarks.filter(Boolean).join(' ') + repeats
  return { ...(symbol && { symbol }), ...range, ...(words && { description: words.replace(/^, /, '') }) }
}

function rowLabel({ symbol, description, range, lone, doubt, row, repeats }: Repeated): string {
  if (doubt) return `"${row.text.slice(0, 80)}" (${doubt}${repeats})`
  const time = lone === undefined ? boundsLabel(range, 'ms') : `${lone} ms`
  return `${symbol ?? (description || 'a row with no name')} (${time}${repeats})`
}

/** `open` are the needed intervals that no row gave. */
export function unassignedRows(all: Step[], open: IntervalName[]): Extraction {
  const steps = withoutRepeats(all.slice(0, 2 * POWER.mostSteps))
  if (steps.length === 0) return []
  const more = steps.length > POWER.mostNamed ? ` and ${steps.length - POWER.mostNamed} more` : ''
  const isUnread = steps.some(({ doubt }) => doubt)
  const advice = isUnread ? 'check in the sheet that they do not lengthen a delay' : 'the delays come from other rows'
  const fix =
    open.length > 0
      ? `find in the sheet's diagram what they measure, and only if it shows an interval that is still missing, give that with ${setFlags(...open.map((name) => `${pathOf(name)}=MS`))}`
      : advice
  const path = 'powerSequence.unassigned'
  return [
    { value: [path, steps.map(intervalOf)] },
    ...steps.flatMap((step) => missed(path, `the meaning of ${rowLabel(step)}`, step.row)),
    ...reported(
      'datasheet-unassigned',
      `these rows of the power sequence have no proven meaning: ${steps.slice(0, POWER.mostNamed).map(rowLabel).join(', ')}${more}; ${fix}`,
      { ...cited(steps[0]?.row), severity: open.length > 0 || isUnread ? 'warning' : 'info', path },
    ),
  ]
}

export function lackOfSequence(picture: At): Extraction {
  const why = picture
    ? 'the power sequence is in a picture that was not understood'
    : 'no power sequence table was found'
  const fix = `take the delays from the sheet's diagram or ask its maker, and give each as in ${setFlags('delay.enable=MS')}`
  return [
    ...missed('powerSequence', why, picture),
    ...reported('datasheet-no-sequence', `${why}; ${fix}`, { ...cited(picture), path: 'delay' }),
  ]
}

function fieldOf(name: IntervalName, likely: Meaning[]): QuestionField {
  const meaning = likely.find((one) => one.name === name)
  const figure = meaning && rangeOf(meaning)[boundOf(name)]
  return {
    path: pathOf(name),
    label: `${INTERVAL_LABELS[name]}, ${boundOf(name) === 'max' ? 'longest' : 'shortest'} time in ms`,
    placeholder: 'MS',
    ...(figure !== undefined && { suggestion: String(figure) }),
  }
}

/** What is left once the rows have their meanings. */
export interface Remainder extends Interpretation {
  connector: Connector | undefined
  open: IntervalName[]
  unassigned: Step[]
  obstacle: Pick<Question, 'cause' | 'text'> | undefined
  where: Whereabouts
}

function wordingOf({ obstacle, unassigned, meanings, where }: Remainder): Pick<Question, 'cause' | 'text'> {
  const doubted = unassigned.find(({ doubt }) => doubt)
  const unread = doubted ? ` "${doubted.row.text.slice(0, 80)}" was not used, because ${doubted.doubt}.` : ''
  if (obstacle) return { cause: obstacle.cause, text: `The power sequence is in a picture. ${obstacle.text}` }
  if (unassigned.some(({ range: { min, max } }) => min !== 0 || max !== undefined))
    return {
      cause: 'ambiguous',
      text: `Which rows of the power sequence are these intervals? Add up rows that follow one another.${unread}`,
    }
  if (where.regions && meanings.length < 2)
    return { cause: 'picture', text: 'How long are these intervals in the diagram of the power sequence?' }
  if (!where.regions && where.cause === 'picture')
    return {
      cause: 'picture',
      text: "The PDF's text cannot be read. If it has a power sequence, how long are these intervals?",
    }
  return {
    cause: 'not-found',
    text: 'These intervals of the power sequence were not found. If the sheet lacks them, its maker can tell you.',
  }
}

export function questionOfIntervals(remainder: Remainder): Extraction {
  const { connector, open, unassigned, meanings, suggestions, unsettled, where } = remainder
  // A delay counts its ramp in, so an answer without the ramp would be too short.
  const mayBeRamp =
    connector !== 'edp' && (suggestions.length > 0 || unassigned.some(({ range }) => range.max !== undefined))
  const ramps = open
    .flatMap((name) => (mayBeRamp && RAMP_BEFORE[name]) || [])
    .filter((ramp) => !meanings.some(({ name }) => name === ramp))
  const lacking = [...new Set([...open, ...ramps, ...unsettled])]
  // A row that could not be read may be a part of any interval.
  const names = lacking.length === 0 && unassigned.some(({ doubt }) => doubt) ? neededIntervals(connector) : lacking
  if (names.length === 0) return []
  const fields = names.map((name) => fieldOf(name, [...suggestions, ...meanings]))
  return asked({ topic: 'power-sequence', ...where, ...wordingOf(remainder), fields })
}
