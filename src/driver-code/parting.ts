// Where the two outcomes of an open test part, so that the user can tell which one the board needs.
import { placeLabel } from '../c/place.ts'
import type { DriverEvent } from './events.ts'
import { helpfulPlaces } from './helpful-line.ts'
import { quotedPackets } from './quoted-packets.ts'

function actionText(event: DriverEvent): string {
  if (event.kind === 'write') return `sends ${quotedPackets([event.packet])}`
  if (event.kind === 'wait') return `waits ${event.microseconds / 1000} ms`
  if (event.kind === 'pin') return `sets the pin ${event.name} to ${event.level}`
  return event.kind === 'unknown-call' ? `calls ${event.name}()` : 'uses the panel'
}

/** The event without the place from which it was caused. */
export const actionKey = ({ place: _place, calls: _calls, ...action }: DriverEvent): string => JSON.stringify(action)

/** A sentence about the first of the events in which two runs differ. */
export function partingText(ours: readonly DriverEvent[], theirs: readonly DriverEvent[]): string {
  const longer = ours.length < theirs.length ? theirs : ours
  const at = longer.findIndex((_, index) => {
    const [one, other] = [ours[index], theirs[index]]
    return !one || !other || actionKey(one) !== actionKey(other)
  })
  const [one, other] = [ours, theirs].map((events) => {
    const event = events[at]
    return event ? `${actionText(event)} at ${placeLabel(helpfulPlaces(events)(event))}` : 'has finished'
  })
  return one === other
    ? `The two ways first differ where the driver ${one}`
    : `Where the two ways first differ, one ${one}, and the other ${other}`
}
