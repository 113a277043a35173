// Every way in which a descriptor drives its panel otherwise than the driver did, but those that the manual lists.
import { DSC_TYPES } from '../../panel/dsi/packets.ts'
import type { Finding } from '../../panel/finding.ts'
import type { Mode, Panel } from '../../panel/panel.ts'
import { type DriverEvent, isOfProbe, isStarting } from '../events.ts'
import { helpfulPlaces } from '../helpful-line.ts'
import { CODE_RULES, inCode } from '../rules.ts'
import { withAllowedNames } from './commands.ts'
import { type DividedRun, dividedRun, withOwnUsers } from './probe.ts'
import { type Difference, Replay } from './replay.ts'
import { isDescribable, releasedLevelOf } from './timeline.ts'

type Note = Difference & { severity?: 'info' }

const wireName = (event: DriverEvent) => ('name' in event ? `the ${event.kind} ${event.name}` : 'the panel')

/** What the descriptor lacks of the probe. */
function* setUpNotes({ setUp, cycle }: DividedRun): Generator<Note> {
  const supplies = setUp.filter((event) => event.kind === 'supply')
  const lastOfEach = [...new Map(supplies.map((event) => [event.name, event])).values()]
  const isKept = (name: string) =>
    cycle.some((event) => isOfProbe(event) && event.kind === 'supply' && event.name === name)
  const held = lastOfEach.filter(({ users, name }) => users > 0 && !isKept(name))
  const write = setUp.find(({ kind }) => kind === 'write')
  if (write) yield { event: write, text: 'sends this packet while it probes, and the descriptor does not' }
  if (held[0]) {
    const text = `switches ${held.map(wireName).join(' and ')} on while it probes; the descriptor follows the order of the power-up and the power-down alone`
    yield { event: held[0], text }
  }
  const trial = supplies[0] ?? setUp.find(({ kind }) => kind === 'wait')
  if (trial && !write && !held[0])
    yield {
      event: trial,
      text: 'switches supplies or waits while it probes, and the descriptor has only its later power cycle',
      severity: 'info',
    }
}

/** The wires that the power-up needs and does not set. */
function* inheritedWires({ setUp, cycle }: DividedRun, releasedLevel: 0 | 1): Generator<Note> {
  const known = new Set(cycle.filter(isStarting).map(wireName))
  const reset = setUp.findLast((event) => event.kind === 'pin' && event.name === 'reset')
  if (reset?.kind === 'pin' && reset.level === releasedLevel && !known.has(wireName(reset))) {
    const text =
      'releases the reset only while it probes; the descriptor releases it after the supplies, and may need a wait there'
    yield { event: reset, text }
  }
  // A reset that only the power-down sets has a finding of its own.
  known.add('the pin reset')
  for (const event of setUp) if (event.kind === 'pin') known.add(wireName(event))
  for (const event of cycle) {
    if ((event.kind !== 'pin' && event.kind !== 'supply') || known.has(wireName(event))) continue
    known.add(wireName(event))
    const text = `switches ${wireName(event)} in its power-down, but not in the power-up that was run, so the descriptor's power-up lacks it`
    yield { event, text }
  }
}

/** The two bytes of `rc_model_size`, which no PPS with rate control leaves at 0. */
const MODEL_SIZE = [38, 40]

function ownRateControl(events: readonly DriverEvent[]): Note[] {
  const event = events.find(
    (event) =>
      event.kind === 'write' &&
      event.packet.type === DSC_TYPES.pps &&
      event.packet.bytes.slice(...MODEL_SIZE).some(Boolean),
  )
  return event ? [{ event, text: "sends a PPS with its own rate control, and the descriptor's has the host's" }] : []
}

/** A driver that only waits less than the descriptor does no harm. */
function shorterLater(first: readonly DriverEvent[], later: readonly DriverEvent[]): Note | undefined {
  const waitsOf = (events: readonly DriverEvent[]) =>
    events.flatMap((event) => (event.kind === 'wait' && !isOfProbe(event) ? event : []))
  const total = (events: readonly DriverEvent[]) => waitsOf(events).reduce((sum, wait) => sum + wait.microseconds, 0)
  const less = Math.floor((total(first) - total(later)) / 1000)
  const usual = waitsOf(first)
  const event = waitsOf(later).find(({ microseconds }, at) => microseconds !== usual[at]?.microseconds) ?? later[0]
  return event && less > 0 ? { event, text: `waits ${less} ms less than the descriptor`, severity: 'info' } : undefined
}

export interface Recording {
  /** From the probe to the first power-down. */
  events: readonly DriverEvent[]
  /** The second power cycle, and what a message calls it. */
  later?: { events: readonly DriverEvent[]; label: string }
}

export function conversionFindings(panel: Panel, mode: Mode | undefined, { events, later }: Recording): Finding[] {
  const both = [...events, ...(later?.events ?? [])].filter(isDescribable)
  const { length } = events.filter(isDescribable)
  const named = withAllowedNames(both).events
  const run = dividedRun(named.slice(0, length))
  const releasedLevel = releasedLevelOf(named.slice(0, length)) ?? 0
  const counted = withOwnUsers([...run.cycle, ...named.slice(length)])
  const [first, second] = [counted.slice(0, run.cycle.length), counted.slice(run.cycle.length)]
  const replay = new Replay(panel, mode, releasedLevel, run.setUp)
  const difference = replay.differenceIn(first)
  const moved = replay.matched.filter(isOfProbe)
  const notes: Note[] = [
    ...setUpNotes(run),
    ...inheritedWires(run, releasedLevel),
    ...ownRateControl(first),
    ...(difference ? [difference] : []),
  ]
  if (moved[0]) {
    const wires = [...new Set(moved.map(wireName))].slice(0, 6).join(', ')
    notes.push({
      event: moved[0],
      text: `sets up ${wires} once, while it probes, and the descriptor does so at the start of every power-up`,
    })
  }
  const again = [...moved.filter(({ kind }) => kind !== 'supply'), ...second]
  const drift = later && !difference ? (replay.differenceIn(again) ?? shorterLater(first, second)) : undefined
  const finding = ({ event, text, severity }: Note, start = 'the driver', end = '') =>
    CODE_RULES.finding('code-cycle-differs', `${start} ${text}${end}`, {
      ...inCode(helpfulPlaces(both)(event)),
      severity: severity ?? 'warning',
    })
  return [
    ...notes.map((note) => finding(note)),
    ...(drift ? [finding(drift, `${later?.label}, the driver`, '; the descriptor holds the first power cycle')] : []),
  ]
}
