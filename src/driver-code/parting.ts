// Where the two outcomes of an open test part, so that the user can tell which one the board needs.
import { placeLabel } from '../c/place.ts'
import { actionKey, type DriverEvent, withJoinedWaits } from './events.ts'
import { helpfulPlaces } from './helpful-line.ts'
import { quotedPackets } from './quoted-packets.ts'

function actionText(event: DriverEvent): string {
  if (event.kind === 'write') return `sends ${quotedPackets([event.packet])}`
  if (event.kind === 'wait') return `waits ${event.microseconds / 1000} ms`
  if (event.kind === 'pin') return `sets the pin ${event.name} to ${event.level}`
  return event.kind === 'unknown-call' ? `calls ${event.name}()` : 'uses the panel'
}

/** A message quotes only the start of a packet. */
function differingByte(one: DriverEvent | undefined, other: DriverEvent | undefined): string {
  if (one?.kind !== 'write' || other?.kind !== 'write' || actionText(one) !== actionText(other)) return ''
  const at = one.packet.bytes.findIndex((byte, index) => byte !== other.packet.bytes[index])
  return at < 0 ? '; they differ in their length, type or link' : `; they differ from byte ${at + 1} on`
}

/** A sentence about the first of the events in which two runs differ. */
export function partingText(...runs: [readonly DriverEvent[], readonly DriverEvent[]]): string {
  const [ours = [], theirs = []] = runs.map(withJoinedWaits)
  const longer = ours.length < theirs.length ? theirs : ours
  const at = longer.findIndex((_, index) => {
    const [one, other] = [ours[index], theirs[index]]
    return !one || !other || actionKey(one) !== actionKey(other)
  })
  const [one, other] = [ours, theirs].map((events) => {
    const event = events[at]
    return event
      ? `${actionText(event)} ${event.kind === 'wait' ? 'from' : 'at'} ${placeLabel(helpfulPlaces(events)(event))}`
      : 'has finished'
  })
  return `Where the two ways first differ, one ${one}, and the other ${other}${differingByte(ours[at], theirs[at])}`
}
