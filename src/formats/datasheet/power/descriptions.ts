// The meaning of rows that describe themselves.
import type { IntervalName } from '../../../panel/panel.ts'
import { wholeWords } from '../vocabulary.ts'
import { INTERVALS, signalIn } from './signals.ts'
import { leastOf, type Meaning, type Step, type StepTable, sumOf } from './step.ts'

const OFF = wholeWords(
  '(?:power|turn|shut)?(?:off|down)|disabl[a-z]+|ends?|stop[a-z]*|fall[a-z]*|invalid|low|discharg[a-z]+',
)

/** The two edges that a description runs between, such as `supply+` and `video+`. */
function edgesIn(description: string): [string, string] | undefined {
  const [, before = '', joint = '', after = ''] =
    /^(.+?) (to|until|before|after|→|->) (.+)$/i.exec(description.replace(/^the time (?:from )?/i, '')) ?? []
  if (!signalIn(before) || !signalIn(after)) return undefined
  const [first, second] = [before, after].map((text) => `${signalIn(text)}${OFF.test(text) ? '-' : '+'}`) as [
    string,
    string,
  ]
  return /after/i.test(joint) ? [second, first] : [first, second]
}

export function describedInterval(description: string): IntervalName | undefined {
  const edges = edgesIn(description)
  if (edges) return INTERVALS[edges.join(' ')]
  const signal = signalIn(description)
  if (signal !== 'supply' && signal !== 'ledSupply') return undefined
  if (/\b(?:rise|rising|ramp.?up)(?: time|$| from| to)/i.test(description)) return `${signal}Rise`
  if (/\b(?:fall|falling|ramp.?down|decay)(?: time|$| from| to)/i.test(description)) return `${signal}Fall`
  const isOffTime = /off (?:time|period|duration|interval)|\b(?:re-?start|cycle)|^power off$/i.test(description)
  return signal === 'supply' && isOffTime && !/ (?:to|until|before|after|→|->) /i.test(description)
    ? 'supplyOffTime'
    : undefined
}

function directMeanings({ steps, ofBacklight }: StepTable): Meaning[] {
  return steps.flatMap((step) => {
    const name = step.doubt ? undefined : describedInterval(step.description)
    // Under a backlight heading, `power` is the backlight's.
    const isMisplaced =
      ofBacklight && /^supply|^video.*SupplyOff$/.test(name ?? '') && !/v_?(?:dd|cc)/i.test(step.description)
    return name && !isMisplaced ? [{ name, steps: [step] }] : []
  })
}

/** The interval that a row is a part of, where it starts or ends at a line of no interval, or skips the video. */
const PART_OF: Record<string, IntervalName> = {
  'supply+ other+': 'supplyToVideo',
  'other+ video+': 'supplyToVideo',
  'video+ other+': 'videoToBacklight',
  'other+ backlight+': 'videoToBacklight',
  'other+ ledSupply+': 'videoToBacklight',
  'supply+ backlight+': 'videoToBacklight',
  'backlight- other-': 'backlightOffToVideoOff',
  'ledSupply- other-': 'backlightOffToVideoOff',
  'other- video-': 'backlightOffToVideoOff',
  // A driver has no delay between the video and the supply, so these have to pass before the video stops.
  'other- supply-': 'backlightOffToVideoOff',
  'backlight- supply-': 'backlightOffToVideoOff',
}

/** Adds up rows such as "supply to reset" and "reset to DISP". One row that is not understood could be a missing link. */
function chainedMeanings({ steps }: StepTable): Meaning[] {
  const chains = new Map<IntervalName, Step[]>()
  let before: IntervalName | undefined
  for (const step of steps) {
    const edges = edgesIn(step.description)?.join(' ') ?? ''
    const name = /^other(.) other\1$/.test(edges) ? before : PART_OF[edges]
    const least = leastOf(step)
    if (name ? least === undefined : least !== 0 && !describedInterval(step.description)) return []
    if (name) chains.set(name, [...(chains.get(name) ?? []), step])
    before = edges.includes(' other') ? name : undefined
  }
  const reason = 'the rows describe waits that fall in this interval'
  return [...chains].map(([name, parts]) => ({ name, steps: parts, range: { min: sumOf(parts).min }, reason }))
}

export const describedMeanings = (table: StepTable, withChains: boolean): Meaning[] => [
  ...directMeanings(table),
  ...(withChains && !table.ofBacklight ? chainedMeanings(table) : []),
]
