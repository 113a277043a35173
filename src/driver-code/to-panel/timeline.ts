// A run's events as the four sequences of a power cycle, with only the changes that reach the panel.

import type { DsiSequenceName } from '../../panel/dsi/dsi.ts'
import { type DsiPacket, SET_RETURN_SIZE } from '../../panel/dsi/packets.ts'
import { type DsiSwitch, isResetPin } from '../../panel/dsi/switches.ts'
import { type DriverEvent, isOfProbe, isStarting, SEQUENCE_OF_PHASE } from '../events.ts'
import { dividedRun, withOwnUsers } from './probe.ts'

/** Whether a descriptor has a step for it. The size of an answer belongs to a read, which it has none for. */
export const isDescribable = (event: DriverEvent): boolean =>
  event.kind === 'write' ? event.packet.type !== SET_RETURN_SIZE : ['wait', 'pin', 'supply'].includes(event.kind)

/** The first write among `events` whose bytes none of `others` sends. */
export function firstOwnWrite(events: readonly DriverEvent[], others: readonly DriverEvent[]): DriverEvent | undefined {
  const shared = new Set(others.flatMap((event) => (event.kind === 'write' ? event.packet.bytes.join() : [])))
  return events.find(
    (event) => event.kind === 'write' && isDescribable(event) && !shared.has(event.packet.bytes.join()),
  )
}

/** A write, a switch or neither, and the wait after it. */
export interface Moment {
  write?: { packet: DsiPacket; link: number }
  change?: DsiSwitch
  microseconds: number
  event?: DriverEvent
  /** The first of its waits. */
  waitEvent?: DriverEvent
}

/** The event behind each value, by its path as `powerCycleOf` gives it. */
export type Origins = Map<string, DriverEvent | undefined>

export const milliseconds = (moment: Moment | undefined): number => Math.ceil((moment?.microseconds ?? 0) / 1000)

export interface Timeline extends Record<DsiSequenceName, Moment[]> {
  /** Whether each pin is asserted before the power-up. */
  startingLevels: Map<string, boolean>
  /** The same after the power-down. */
  endingLevels: Map<string, boolean>
  /** The level that the code gives the reset pin while the panel runs. */
  releasedLevel?: 0 | 1
  /** The power-up never sets the reset pin, so its released level is assumed. */
  isResetAssumed: boolean
  /** What is on or released when the panel is off, such as `the supply vci on`. */
  leftRunning: string[]
}

const resetsIn = (events: readonly DriverEvent[]) =>
  events.flatMap((event) => (event.kind === 'pin' && event.name === 'reset' ? event : []))

/**
 * The level at which the reset pin stands once the panel is up, whatever the driver calls it. If only the power-down
 * sets the pin, the level is the one that it does not use, or else 1, as on the pin of nearly every panel.
 */
export function releasedLevelOf(events: readonly DriverEvent[]): 0 | 1 | undefined {
  const resets = resetsIn(events)
  if (resets.length === 0) return undefined
  return resets.findLast(isStarting)?.level ?? (resets.every(({ level }) => level === 1) ? 0 : 1)
}

function changeOf(event: DriverEvent, releasedLevel: 0 | 1 = 0): DsiSwitch | undefined {
  if (event.kind === 'supply') return { kind: 'supply', name: event.name, on: event.users > 0 }
  if (event.kind !== 'pin') return undefined
  return { kind: 'pin', name: event.name, on: event.level !== (event.name === 'reset' ? releasedLevel : 0) }
}

/** Whether each pin, or each supply, is on after these changes. */
const levelsAfter = (changes: readonly DsiSwitch[], wanted: DsiSwitch['kind']) =>
  new Map(changes.flatMap(({ kind, name, on }) => (kind === wanted ? [[name, on]] : [])))

function addTo(sequence: Moment[], event: DriverEvent): void {
  const last = sequence.at(-1)
  if (event.kind === 'write')
    sequence.push({ write: { packet: event.packet, link: event.link }, microseconds: 0, event })
  else if (event.kind === 'wait' && last) {
    last.microseconds += event.microseconds
    last.waitEvent ??= event
  } else if (event.kind === 'wait' && event.microseconds > 0)
    sequence.push({ microseconds: event.microseconds, waitEvent: event })
}

/**
 * `known` holds the pins' levels before the power-up. A pin that starts the first power cycle at another level than the
 * later ones is not among them, so its first setting is kept even if the first cycle does not need it.
 */
function sequencesOf(events: readonly DriverEvent[], releasedLevel: 0 | 1 | undefined, known: Map<string, boolean>) {
  const sequences: Record<DsiSequenceName, Moment[]> = { on: [], postOn: [], preOff: [], off: [] }
  const levels = { pin: known, supply: new Map<string, boolean>() }
  for (const event of events) {
    const name = SEQUENCE_OF_PHASE[event.phase]
    if (!name) continue
    const change = changeOf(event, releasedLevel)
    if (!change) addTo(sequences[name], event)
    else if (change.on !== (levels[change.kind].get(change.name) ?? (change.kind === 'pin' && !change.on))) {
      levels[change.kind].set(change.name, change.on)
      sequences[name].push({ change, microseconds: 0, event })
    }
  }
  return sequences
}

export function timelineOf(all: readonly DriverEvent[]): Timeline {
  const describable = all.filter(isDescribable)
  const releasedLevel = releasedLevelOf(describable)
  const run = dividedRun(describable)
  const [setUp, cycle] = [run.setUp.filter(({ kind }) => kind === 'pin'), withOwnUsers(run.cycle)]
  const events = [...setUp, ...cycle]
  const changesIn = (part: readonly DriverEvent[]) => part.flatMap((event) => changeOf(event, releasedLevel) ?? [])
  const startingLevels = levelsAfter(changesIn(setUp), 'pin')
  const endingLevels = levelsAfter(changesIn(events), 'pin')
  const startUp = changesIn(cycle.filter(isStarting))
  const sendsBeforeReset =
    cycle.find((event) => event.kind === 'write' || isResetPin(changeOf(event)))?.kind === 'write'
  // Like the later cycles of most drivers, a descriptor starts from an asserted reset.
  if (startUp.some(isResetPin) && endingLevels.get('reset') && !sendsBeforeReset) startingLevels.set('reset', true)
  const isResetAssumed = releasedLevel !== undefined && !resetsIn(events).some(isStarting)
  if (isResetAssumed) startingLevels.set('reset', false)
  const steady = [...endingLevels].filter(([name, on]) => on === (startingLevels.get(name) ?? false))
  const known = new Map([...steady, ['reset', startingLevels.get('reset') ?? true]])
  const supplies = [...levelsAfter(changesIn(events), 'supply')].filter(([, on]) => on)
  return {
    ...sequencesOf(cycle, releasedLevel, known),
    ...{ startingLevels, endingLevels, releasedLevel, isResetAssumed },
    leftRunning: [
      ...supplies.map(([name]) => `the supply ${name} on`),
      ...(endingLevels.get('reset') === false ? ['the reset released'] : []),
    ],
  }
}

/** ms. A driver that notes when the panel went off waits out the rest of that time before its next power-up. */
export function leastTimeOff(first: readonly DriverEvent[], later: readonly DriverEvent[]): number {
  function startOf(events: readonly DriverEvent[]) {
    const own = events.filter((event) => isDescribable(event) && !isOfProbe(event))
    const action = own.find(({ kind }) => kind !== 'wait')
    const waits = own.slice(0, action && own.indexOf(action)).filter((event) => event.kind === 'wait')
    return { line: action?.place.line, microseconds: waits.reduce((sum, wait) => sum + wait.microseconds, 0) }
  }
  const [once, again] = [startOf(first), startOf(later)]
  // A second power-up that skips a supply which is still on starts with that supply's wait.
  return once.line === again.line ? Math.ceil((again.microseconds - once.microseconds) / 1000) : 0
}
