// Decides whether each violation is an error or a warning.
import { CHECK_RULES } from '../../check/rules.ts'
import { missingRamps } from '../../panel/delays.ts'
import type { Panel } from '../../panel/panel.ts'
import type { RuleName } from '../../panel/rules.ts'
import { aboutCode } from '../code/advice.ts'
import type { Fix, ObservedViolation, Violation } from '../report.ts'
import { type DSI_EMULATOR_RULES, EMULATOR_RULES } from '../rules.ts'
import { type Ramps, statedRamp } from './ramps.ts'

/** Why a violation is not the descriptor's fault, and is therefore only a warning under this rule. */
export interface KnownDriverLimit {
  rule: string
  reason: string
}

type DriverLimitRule =
  | RuleName<typeof EMULATOR_RULES>
  | RuleName<typeof DSI_EMULATOR_RULES>
  | Extract<RuleName<typeof CHECK_RULES>, 'driver-autosuspend'>

export const knownLimit = (rule: DriverLimitRule, reason: string): KnownDriverLimit => ({ rule, reason })

/** Gives the limit of the driver that explains a violation, if there is one. */
export type FindDriverLimit = (violation: ObservedViolation) => KnownDriverLimit | undefined

/** If only some of the allowed ramps cause a violation, it is a warning in the cases that a descriptor is not expected to cover. */
function rampLimit(
  { dependsOnRamp, interval, bound, mend, advice }: ObservedViolation,
  panel: Panel,
): KnownDriverLimit | undefined {
  if (!dependsOnRamp) return undefined
  if (panel.connector === 'edp' && interval === 'supplyOffTime') {
    return knownLimit('supply-ramp', `the kernel's eDP delays do not include the fall time; to include it, ${advice}`)
  }
  if (interval === 'supplyToHpd') return knownLimit('supply-ramp', 'the limit is met if the supply rises more slowly')
  return !mend && advice && bound === 'max' ? knownLimit('supply-ramp', advice) : undefined
}

/** If the delay that a real board should follow is already right, the fault is the board's. */
function boardAdvice({ delay, min = 0, max = Infinity }: Fix, boardDelays: Panel['delay']): string | undefined {
  const ms = boardDelays?.[delay]
  if (ms === undefined || ms < min || ms > max) return undefined
  return `the descriptor's delay.${delay}=${ms} is right, but the board does not follow it; check that the running kernel has this delay`
}

export function toViolation(
  seen: ObservedViolation,
  panel: Panel,
  findDriverLimit?: FindDriverLimit,
  boardDelays?: Panel['delay'],
): Violation {
  const observed = seen.line === undefined ? seen : aboutCode(seen)
  const { advice, mend, dependsOnRamp: _, ...violation } = observed
  const times = (observed.count ?? 1) > 1 ? ` (seen ${observed.count} times)` : ''
  const ofRamp = rampLimit({ ...observed, mend: seen.mend }, panel)
  const limit = ofRamp ?? findDriverLimit?.(observed)
  const fix = ofRamp || !limit ? mend : undefined
  const ofBoard = fix && boardAdvice(fix, boardDelays)
  const ending = ofBoard ?? limit?.reason ?? advice
  return {
    ...violation,
    ...(fix && !ofBoard && { mend: fix }),
    ...(limit && { rule: limit.rule, severity: 'warning' }),
    message: `${observed.message}${times}${ending ? `: ${ending}` : ''}`,
  }
}

const GRAVITY = { error: 0, warning: 1, info: 2 }

export const gravestFirst = (findings: readonly Violation[]): Violation[] =>
  findings.toSorted((a, b) => GRAVITY[a.severity] - GRAVITY[b.severity])

/** Findings about how far the verdict can be trusted. */
export function remarks(panel: Panel, ramps: Ramps, judged: boolean): Violation[] {
  const { powerSequence, inferred = {} } = panel
  if (!judged) {
    const message = powerSequence
      ? 'nothing was judged: no interval of the power sequence could be measured; the table gives the reason for each row'
      : "nothing was judged: the descriptor has no power sequence; add the datasheet's intervals, as in --set powerSequence.videoToBacklight.min=MS"
    return [EMULATOR_RULES.finding('nothing-judged', message)]
  }
  const paths = Object.keys(inferred).filter((path) => path.split('.')[0] === 'powerSequence')
  const unknownRamps = missingRamps(panel)
    .filter(([ramp]) => ramps !== 'none' && statedRamp(ramp, ramps) === undefined)
    .map(([, message]): Violation => CHECK_RULES.finding('ramp-missing', message))
  if (paths.length === 0) return unknownRamps
  const what = paths.includes('powerSequence') ? `is inferred (${inferred.powerSequence})` : 'is partly inferred'
  return [
    ...unknownRamps,
    EMULATOR_RULES.finding('inferred-sequence', `the power sequence ${what}; compare it with the datasheet`),
  ]
}
