// The one rule for what a probe does to the panel. A descriptor has no probe: it holds a cycle from off to off.
import { type DriverEvent, isOfProbe, isStarting } from '../events.ts'

export interface DividedRun {
  /** What the probe does and the descriptor does not. Of this, only each pin's last level remains. */
  setUp: DriverEvent[]
  /** The rest of the probe, which starts the power-up, and then the driver's own power cycle. */
  cycle: DriverEvent[]
}

/** Whether what the probe has done up to this event is over. */
const endsTrial = (event: DriverEvent) => event.endsCycle || (event.kind === 'supply' && event.users <= 0)

/**
 * - A power-up that the probe undoes again is set-up, and so are the first levels of the pins.
 * - A probe that switches on a supply which the power-up switches too only takes the panel over from the boot loader,
 *   unless it goes on to send packets. All of it is set-up.
 * - Any other supply that the probe leaves on comes on first, with its wait. What else the probe does follows.
 */
export function dividedRun(events: readonly DriverEvent[]): DividedRun {
  const probe = events.filter(isOfProbe)
  const own = events.filter((event) => !isOfProbe(event))
  // Each supply that is left on, with the call that switched it on.
  const held = new Map<string, DriverEvent>()
  for (const event of probe) {
    if (event.kind !== 'supply') continue
    if (event.users <= 0) held.delete(event.name)
    else if (!held.has(event.name)) held.set(event.name, event)
  }
  const lasting = probe.slice(probe.findLastIndex(endsTrial) + 1)
  const isTakeOver =
    !lasting.some(({ kind }) => kind === 'write') &&
    own.filter((event) => event.kind === 'supply' && event.on && isStarting(event) && held.delete(event.name)).length >
      0
  const first = isTakeOver ? -1 : lasting.findIndex(({ kind }) => kind !== 'pin')
  const kept = new Set([...held.values(), ...(first < 0 ? [] : lasting.slice(first))])
  for (const [at, event] of probe.entries())
    if (event.kind === 'wait' && kept.has(probe[at - 1] ?? event)) kept.add(event)
  return {
    setUp: probe.filter((event) => !kept.has(event)),
    cycle: [...probe.filter((event) => kept.has(event)), ...own],
  }
}

/** Counts each supply's users from none, so that those of the set-up do not keep it on. */
export function withOwnUsers(events: readonly DriverEvent[]): DriverEvent[] {
  const counts = new Map<string, number>()
  return events.map((event) => {
    if (event.kind !== 'supply') return event
    const users = Math.max((counts.get(event.name) ?? 0) + (event.on ? 1 : -1), 0)
    counts.set(event.name, users)
    return { ...event, users }
  })
}
