// What differs between two runs of a driver, which took the two outcomes of an open test.
import { type CError, CSyntaxError } from '../c/place.ts'
import type { Finding } from '../panel/finding.ts'
import type { Panel } from '../panel/panel.ts'
import { actionKey, type DriverEvent, gapOf, withJoinedWaits } from './events.ts'
import { partingText } from './parting.ts'
import { isOfPreprocessor, type OpenTest } from './program.ts'
import { isDescribable } from './to-panel/timeline.ts'
import type { Trial } from './trial.ts'

/** An open test, and what changes with its outcome. */
export interface Dependence {
  test: OpenTest
  /** Packets, waits or the reset pin. */
  commands: boolean
  /** A sentence about the first difference in those. */
  parting?: string
  /** Supplies or other pins, and the waits between them. */
  wiring: boolean
  /** The other branch of an `#if` is not valid C, so nothing is known of it. */
  syntaxError?: CError
  /** The other outcome never turns the display on, and was set aside although it is no error. */
  isSetAside?: boolean
  /** Paths in the descriptor, such as `modes` or `dsi.lanes`. */
  fields: string[]
  /** Whether the driver has a backlight, or its range. */
  dimming?: boolean
  /** The first warning of the platform that only the other outcome gives. */
  warning?: Finding
}

/** The events that a descriptor keeps, as text. Waits that follow each other count as one. */
export const outline = (events: readonly DriverEvent[], keeps: (event: DriverEvent) => boolean): string =>
  withJoinedWaits(events.filter(keeps))
    .map((event) => (event.kind === 'wait' ? event.microseconds : actionKey(event)))
    .join()

function isOfCommands(event: DriverEvent): boolean {
  if (event.kind === 'unknown-call') return event.mayBe === 'wait' || event.mayBe === 'write'
  return event.kind === 'pin' ? event.name === 'reset' : event.kind !== 'supply' && isDescribable(event)
}

const isOfBoard = (event: DriverEvent) => isDescribable(event) && !isOfCommands(event)

/**
 * What a panel needs on any board: the packets, the reset of the power-up, and the waits right after them. The other
 * waits, and the place of the reset in the power-down, go with the supplies and pins.
 */
function withoutBoard(events: readonly DriverEvent[]): DriverEvent[] {
  let isKept = false
  return events.filter((event) => {
    if (event.kind === 'write') isKept = true
    else if (event.kind === 'pin' || event.kind === 'supply')
      isKept = !isOfBoard(event) && ['prepare', 'enable'].includes(event.phase)
    else if (event.kind !== 'wait') return true
    return isKept
  })
}

const differ = (ours: readonly DriverEvent[], theirs: readonly DriverEvent[], keeps: (event: DriverEvent) => boolean) =>
  outline(ours, keeps) !== outline(theirs, keeps)

/** Undefined if the two runs have the same commands. */
function partingOf(base: Trial, other: Trial): string | undefined {
  let [ours, theirs] = [base.events, other.events]
  if (!differ(ours, theirs, isOfCommands)) return undefined
  if (differ(ours, theirs, isOfBoard)) {
    ours = withoutBoard(ours)
    theirs = withoutBoard(theirs)
    if (!differ(ours, theirs, isOfCommands)) return undefined
  }
  return partingText(ours.filter(isOfCommands), theirs.filter(isOfCommands))
}

const fieldsOf = ({ dsi = {}, spi = {}, inferred: _marks, ...others }: Panel): Record<string, unknown> => ({
  ...others,
  ...Object.fromEntries(Object.entries(dsi).map(([name, value]) => [`dsi.${name}`, value])),
  ...Object.fromEntries(Object.entries(spi).map(([name, value]) => [`spi.${name}`, value])),
})

/** Whether only `other` does something that may move a pin or a supply and that is no event of those kinds. */
function hasOwnGap(other: Trial, base: Trial): boolean {
  const known = new Set(base.events.map(gapOf))
  const matters = (event: DriverEvent) =>
    event.kind === 'other' ? !event.isMinor : event.kind === 'unknown-call' && event.mayBe !== undefined
  return other.events.some((event) => matters(event) && !known.has(gapOf(event)))
}

/** A field that is left out shows as a difference of the descriptions. But DSC or a size may be absent from both. */
function ownWarning(other: Trial, base: Trial): Finding | undefined {
  const known = new Set(base.run?.findings.map(({ message }) => message))
  const showsOtherwise = ({ rule, path }: Finding) =>
    rule === 'code-unknown-field' && path !== 'dsi.dsc' && path !== 'size'
  return other.run?.findings.find(
    (found) => found.severity !== 'info' && !showsOtherwise(found) && !known.has(found.message),
  )
}

const waitsOf = ({ events }: Trial) => events.flatMap((event) => (event.kind === 'wait' ? event.microseconds : []))

/** A time that the code converts to slower ticks is rounded down. Only a bare count of ticks gets longer. */
function waitsLonger(other: Trial, base: Trial): boolean {
  const usual = waitsOf(base)
  return waitsOf(other).some((microseconds, at) => microseconds > (usual[at] ?? 0))
}

/** A default for a pin's number changes only what the pin is called. */
function isSameButForNames(one: Trial, other: Trial): boolean {
  function nameless({ events, description, brightness }: Trial): string {
    const names = [...new Set(events.flatMap((event) => (event.kind === 'pin' ? event.name : [])))]
    const numbered = events.map((event) =>
      event.kind === 'pin' ? { ...event, name: `${names.indexOf(event.name)}` } : event,
    )
    return outline(numbered, isDescribable) + JSON.stringify([description, brightness])
  }
  return nameless(one) === nameless(other)
}

/** A default that is no value, such as a type, leaves no valid C when it is taken away. */
function assumption(test: OpenTest, base: Trial, other: Trial): Dependence | undefined {
  if (test.assumes === 'ticks')
    return waitsLonger(other, base) ? { test, commands: true, wiring: false, fields: [] } : undefined
  const isHarmless = other.error
    ? other.error instanceof CSyntaxError
    : isSameButForNames(base, other) && !hasOwnGap(other, base)
  return isHarmless ? undefined : dependence(test, base, other)
}

export const effectOf = (test: OpenTest, base: Trial, other: Trial) =>
  (test.assumes ? assumption : dependence)(test, base, other)

/** A failed call or a wrong id is an error, even where the driver returns none. Another file's variable may be a choice. */
export function skippedStartUp(
  { test, first }: Record<'test' | 'first', OpenTest>,
  base: Trial,
  other: Trial,
): Dependence | undefined {
  const isChoice =
    test === first && !test.assumes && !base.failure && !other.failure && /^--define \w+=/.test(test.remedy ?? '')
  return isChoice ? { test, commands: false, wiring: false, fields: [], isSetAside: true } : undefined
}

export function dependence(test: OpenTest, base: Trial, other: Trial): Dependence | undefined {
  if (isOfPreprocessor(test) && other.error instanceof CSyntaxError)
    return { test, commands: false, wiring: false, fields: [], syntaxError: other.error }
  const [ours, theirs] = [fieldsOf(base.description), fieldsOf(other.description)]
  const fields = Object.keys({ ...ours, ...theirs }).filter(
    (path) => JSON.stringify(ours[path]) !== JSON.stringify(theirs[path]),
  )
  const parting = other.error ? `With one outcome, the run stops at ${other.error.message}` : partingOf(base, other)
  const commands = parting !== undefined
  const wiring = differ(base.events, other.events, isDescribable) || hasOwnGap(other, base)
  if (other.error) return { test, commands, parting, wiring, fields: [] }
  const dimming = JSON.stringify(base.brightness) !== JSON.stringify(other.brightness)
  const warning = ownWarning(other, base)
  return commands || wiring || fields.length > 0 || dimming || warning
    ? { test, commands, parting, wiring, fields, dimming, warning }
    : undefined
}

/** All that changes with a test, under the outcomes of those that are nested in it. */
export const joined = (earlier: Dependence | undefined, found: Dependence): Dependence =>
  earlier
    ? {
        ...found,
        ...earlier,
        commands: earlier.commands || found.commands,
        parting: earlier.parting ?? found.parting,
        wiring: earlier.wiring || found.wiring,
        fields: [...new Set([...earlier.fields, ...found.fields])],
        dimming: earlier.dimming || found.dimming,
        warning: earlier.warning ?? found.warning,
      }
    : found
