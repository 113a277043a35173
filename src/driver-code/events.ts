// What a driver does to its panel, as a list of events.
import type { Place } from '../c/place.ts'
import { DsiDecoder, type DsiMeaning } from '../panel/dsi/decoder.ts'
import type { DsiSequenceName } from '../panel/dsi/dsi.ts'
import type { DsiPacket } from '../panel/dsi/packets.ts'

/** A panel's life cycle, under Linux's names. Each platform says which of a driver's functions stand for them. */
export const PHASES = ['probe', 'get_modes', 'prepare', 'enable', 'disable', 'unprepare'] as const
/** `backlight` sets a brightness. It is run only to learn how the driver dims the panel. */
export type Phase = (typeof PHASES)[number] | 'backlight'

export const SEQUENCE_OF_PHASE: Partial<Record<Phase, DsiSequenceName>> = {
  probe: 'on',
  get_modes: 'on',
  prepare: 'on',
  enable: 'postOn',
  disable: 'preOff',
  unprepare: 'off',
}

export const isOfProbe = ({ phase }: { phase: Phase }): boolean => phase === 'probe' || phase === 'get_modes'
export const isStarting = ({ phase }: { phase: Phase }): boolean => phase !== 'disable' && phase !== 'unprepare'

/** A level that is the wire's own. With `tree`, the pin has a polarity in the device tree, which the call ignores. */
export type RawLevel = 'board' | 'tree'

export type Action =
  | { kind: 'write'; link: number; packet: DsiPacket }
  | { kind: 'read'; link: number; packet: DsiPacket }
  | { kind: 'wait'; microseconds: number }
  /** `users` is the supply's count of users after the call. It is negative where more were taken away than added. */
  | { kind: 'supply'; name: string; on: boolean; users: number }
  /** `level` is the value that the code gives, whatever the pin's polarity. */
  | { kind: 'pin'; name: string; level: 0 | 1; raw?: RawLevel }
  /** Something that a descriptor cannot hold, such as an I2C write. `text` completes "the driver …". */
  | { kind: 'other'; text: string; isMinor?: boolean }
  /** A call of a function that neither the file nor the platform defines. */
  | { kind: 'unknown-call'; name: string; mayBe?: 'wait' | 'write' | 'switch'; isLoop?: boolean }
  /** A call that was made to fail. */
  | { kind: 'failure'; call: string }

export type DriverEvent = Action & {
  phase: Phase
  /** The call of the platform's function. */
  place: Place
  /** The calls that led there, the outermost first, with `place` as the last. */
  calls: readonly Place[]
  /** It stands for a whole power cycle that was not recorded, and gives a level that this has left. */
  endsCycle?: boolean
}
export type EventOf<Kind> = Extract<DriverEvent, { kind: Kind }>

/** Tells apart the things that a run has met and could not record: unknown calls, and what a descriptor cannot hold. */
export const gapOf = (event: DriverEvent): string | undefined =>
  event.kind === 'unknown-call' ? event.name : event.kind === 'other' ? event.text : undefined

export const packetsIn = (events: readonly DriverEvent[]): DsiPacket[] =>
  events.flatMap((event) => (event.kind === 'write' ? event.packet : []))

/** The event without the place from which it was caused. */
export const actionKey = ({ place: _place, calls: _calls, ...action }: DriverEvent): string => JSON.stringify(action)

/** Waits that follow each other become one. */
export function withJoinedWaits(events: readonly DriverEvent[]): DriverEvent[] {
  const joined: DriverEvent[] = []
  for (const event of events) {
    const last = joined.at(-1)
    if (event.kind !== 'wait') joined.push(event)
    else if (last?.kind === 'wait')
      joined[joined.length - 1] = { ...last, microseconds: last.microseconds + event.microseconds }
    else if (event.microseconds > 0) joined.push(event)
  }
  return joined
}

/** µs. A table of registers does not pause so long, and DCS asks for it after a change of the sleep mode. */
const WAIT_OF_A_COMMAND = 5000

/**
 * The first write that is one of these commands without parameters. Drivers pad such a command with zeros, which on a
 * vendor's page is a register unless a pause follows, and a few pad it with another byte. After the sleep-out, no
 * pause is needed.
 */
export function firstSending(all: readonly DriverEvent[], ...commands: DsiMeaning['command'][]) {
  const decoder = new DsiDecoder()
  const events = withJoinedWaits(all.filter(({ kind }) => kind === 'write' || kind === 'wait'))
  let hasWoken = false
  return events.find((event, at) => {
    if (event.kind !== 'write') return false
    const [{ bytes }, next] = [event.packet, events[at + 1]]
    const { command } = decoder.decode(event.packet)
    const standsAlone = !next || (next.kind === 'wait' && next.microseconds >= WAIT_OF_A_COMMAND)
    const isStandardPage = decoder.page !== 'vendor'
    const isPadded = bytes.slice(1).some(Boolean)
      ? bytes.length === 2 && isStandardPage && (standsAlone || hasWoken)
      : isStandardPage || standsAlone || hasWoken
    const meant = command ?? (isPadded ? decoder.asDcs(bytes.slice(0, 1)) : undefined)
    hasWoken ||= meant === 'exit_sleep_mode'
    return commands.includes(meant)
  })
}

export const turnsDisplayOn = (events: readonly DriverEvent[]): boolean =>
  firstSending(events, 'set_display_on', 'turn_on_peripheral') !== undefined
