// Two power cycles side by side: their packets, pins and supplies, and the time between them.
import { controlOf } from '../panel/control.ts'
import { hexBytes } from '../panel/dsi/commands.ts'
import { STARTING } from '../panel/dsi/switches.ts'
import type { Mode, Panel } from '../panel/panel.ts'
import { align } from './align.ts'
import { type CycleStep, powerCycleOf, stepText } from './power-cycle.ts'
import type { DiffVerdict } from './verdict.ts'

export interface CycleSide {
  panel: Panel
  /** The mode whose commands are sent. Without it, the panel's usual commands are. */
  mode?: Mode
  /**
   * The panel was read from code that drives it, so what it lacks is not done. Any other side that has no supplies, no
   * reset, no other pins, no start-up or no shut-down commands is taken to say nothing about them.
   */
  isComplete?: boolean
}

/** One step of either side, or of both. A wait is all the time between two steps that both sides have. */
export interface CycleRow {
  verdict: DiffVerdict
  kind: CycleStep['kind']
  reference?: CycleStep
  other?: CycleStep
  /** Why two steps are not the same, such as `byte 3 differs`. */
  reason?: string
}

type Wait = Extract<CycleStep, { kind: 'wait' }>
interface Timed {
  step: CycleStep
  waits: Wait[]
}

/** Each step with the waits that follow it, and the waits before the first. */
function timed(cycle: readonly CycleStep[]): { first: Wait[]; steps: Timed[] } {
  const first: Wait[] = []
  const steps: Timed[] = []
  for (const step of cycle) {
    if (step.kind === 'wait') (steps.at(-1)?.waits ?? first).push(step)
    else steps.push({ step, waits: [] })
  }
  return { first, steps }
}

const bytesKey = (count?: number) => (item: Timed) =>
  item.step.kind === 'packet' && item.step.packet.bytes.length > 0
    ? hexBytes(item.step.packet.bytes.slice(0, count))
    : stepText(item.step)

/** The same bytes; then the same register; then any packet, and any supply that goes the same way. */
const KEYS = [
  bytesKey(),
  bytesKey(1),
  ({ step }: Timed) => (step.kind === 'packet' ? 'packet' : step.kind === 'supply' ? `${step.on}` : stepText(step)),
]

function topicOf(step: CycleStep): string {
  if (step.kind === 'packet') return STARTING.includes(step.sequence) ? 'start-up' : 'shut-down'
  return step.kind === 'pin' && step.name === 'reset' ? 'reset' : step.kind
}

/** The one supply of a descriptor that names none. */
const isImplied = (step: CycleStep, { panel }: CycleSide) =>
  step.kind === 'supply' && !controlOf(panel)?.supplies?.length

function mismatch(reference: CycleStep, other: CycleStep, knowsSpeed: boolean): string | undefined {
  if (reference.kind !== 'packet' || other.kind !== 'packet')
    return stepText(reference) === stepText(other) ? undefined : 'another supply'
  const [a, b] = [reference.packet, other.packet]
  if (a.bytes.length !== b.bytes.length) return 'another length'
  const changed = a.bytes.flatMap((byte, index) => (byte === b.bytes[index] ? [] : index + 1))
  if (changed.length > 0) return changed.length > 1 ? `${changed.length} bytes differ` : `byte ${changed[0]} differs`
  if (a.type !== b.type) return 'another packet type'
  if (a.link !== b.link) return 'another link'
  return a.mode === b.mode || !knowsSpeed ? undefined : 'another speed'
}

const isDelayField = ({ path }: Wait) => Boolean(path?.startsWith('delay.'))

/** The waits as one, at the place of the longest. */
function total(waits: readonly Wait[]): Wait | undefined {
  const [longest] = waits.toSorted((a, b) => b.ms - a.ms)
  return longest && { ...longest, ms: waits.reduce((sum, { ms }) => sum + ms, 0) }
}

function waitRows(needed: readonly Wait[], given: readonly Wait[], sides: readonly CycleSide[]): CycleRow[] {
  const [reference, other] = [total(needed), total(given)]
  if (!reference && !other) return []
  const row = { kind: 'wait', reference, other } as const
  const surplus = (other?.ms ?? 0) - (reference?.ms ?? 0)
  if (surplus === 0) return [{ ...row, verdict: 'same' }]
  const isSilent = [reference, other].some((wait, side) => !wait && !sides[side]?.isComplete)
  if (isSilent && [...needed, ...given].every(isDelayField)) return [{ ...row, verdict: 'unstated' }]
  if (surplus > 0) return [{ ...row, verdict: 'compatible', reason: 'a longer wait' }]
  return [{ ...row, verdict: 'different', reason: other ? 'a shorter wait' : 'a missing wait' }]
}

/**
 * Aligns what two panels are sent from off to off, and judges every step. A wait of `other` that is longer than
 * that of `reference` is compatible. The rows are in the order of the cycle, and include those that are the same.
 */
export function compareCycles(reference: CycleSide, other: CycleSide): CycleRow[] {
  const sides = [reference, other].map((side) => {
    const cycle = powerCycleOf(side.panel, side.mode)
    const topics = new Set(cycle.filter((step) => !isImplied(step, side)).map(topicOf))
    const states = (step: CycleStep) => topics.has(topicOf(step)) || Boolean(side.isComplete)
    return { ...timed(cycle), states, isImplied: (step: CycleStep) => isImplied(step, side) }
  })
  const [a, b] = sides as [(typeof sides)[0], (typeof sides)[0]]
  const rows: CycleRow[] = []
  const knowsSpeed = [reference, other].every(({ panel, isComplete }) => !panel.spi && (isComplete || panel.dsi?.flags))
  let [needed, given] = [a.first, b.first]
  /** Waits of `other` after steps that the reference is silent about. The time passes all the same. */
  let spare: Wait[] = []
  const timeRows = () => {
    const isShort = (total(given)?.ms ?? 0) < (total(needed)?.ms ?? 0)
    return waitRows(needed, isShort ? [...given, ...spare] : given, [reference, other])
  }

  function addShared(ours: Timed, theirs: Timed): void {
    rows.push(...timeRows())
    spare = []
    ;[needed, given] = [[...ours.waits], [...theirs.waits]]
    const reason = mismatch(ours.step, theirs.step, knowsSpeed)
    const isNameless = a.isImplied(ours.step) || b.isImplied(theirs.step)
    const verdict = !reason
      ? 'same'
      : isNameless && a.states(ours.step) !== b.states(ours.step)
        ? 'unstated'
        : 'different'
    // A supply that is only implied is no fact of its side.
    const stated = ({ step }: Timed, side: typeof a) =>
      verdict === 'unstated' && side.isImplied(step) ? undefined : step
    if (a.isImplied(ours.step) && b.isImplied(theirs.step)) return
    rows.push({
      verdict,
      kind: ours.step.kind,
      reference: stated(ours, a),
      other: stated(theirs, b),
      ...(verdict === 'different' && { reason }),
    })
  }

  function addLone({ step, waits }: Timed, name: 'reference' | 'other'): void {
    const [own, facing, time] = name === 'reference' ? [a, b, needed] : [b, a, given]
    const verdict = facing.states(step) && !own.isImplied(step) ? 'different' : 'unstated'
    if (!own.isImplied(step)) rows.push({ verdict, kind: step.kind, [name]: step })
    // The wait after a step is part of it, so a side that is silent about the one is silent about the other.
    const isUnstated = (wait: Wait) => verdict === 'unstated' && !isDelayField(wait)
    const wait = total(waits.filter(isUnstated))
    if (wait) rows.push({ verdict, kind: 'wait', [name]: wait })
    if (name === 'other') spare.push(...waits.filter(isUnstated))
    time.push(...waits.filter((wait) => !isUnstated(wait)))
  }

  for (const [ours, theirs] of align(a.steps, b.steps, KEYS)) {
    if (ours && theirs) addShared(ours, theirs)
    else if (ours) addLone(ours, 'reference')
    else if (theirs) addLone(theirs, 'other')
  }
  return [...rows, ...timeRows()]
}
