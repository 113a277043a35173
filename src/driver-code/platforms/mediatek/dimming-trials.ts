// One brightness shows the form of the packet, and not a floor, a ceiling, a longer range or what is done only at times.
import type { DsiPacket } from '../../../panel/dsi/packets.ts'
import { actionKey, type DriverEvent, packetsIn } from '../../events.ts'
import { quotedPackets } from '../../quoted-packets.ts'
import { errorInRunning, type Run } from '../../run.ts'
import { firstOwnWrite } from '../../to-panel/timeline.ts'

const PAST_A_BYTE = 0x1ff

/** What `dim` does, with nothing recorded. Undefined if it cannot be run. */
export function triedDimming(run: Run, dim: () => void): DriverEvent[] | undefined {
  let hasRun = false
  const events = run.board.unobserved(() => {
    hasRun = !errorInRunning(run, dim)
  })
  return hasRun ? events : undefined
}

/** Records the waits, pins and unknown calls that the dimming has not had so far. They are reported as its own are. */
function keepFurther({ board }: Run, events: readonly DriverEvent[]): void {
  const known = new Set(board.events.filter(({ phase }) => phase === 'backlight').map(actionKey))
  for (const event of events) if (event.kind !== 'write' && !known.has(actionKey(event))) board.events.push(event)
}

/** Where `usual` sends the brightness `code` as it was given, tries the ends of the range and records how they differ. */
export function recordEndsOfRange(
  run: Run,
  { code, max }: { code: number; max: number },
  usual: readonly DriverEvent[],
  dim: (level: number) => void,
): void {
  const packets = packetsIn(usual)
  const { bytes = [] } = packets[0] ?? {}
  const low = bytes.indexOf(code & 0xff, 1)
  if (low < 0) return
  const codeIn = ({ bytes: sent }: DsiPacket) => (sent[low] ?? 0) + ((sent[low === 1 ? 2 : 1] ?? 0) << 8)
  const isAsGiven = (sent: readonly DsiPacket[], level: number) =>
    sent.length === packets.length && sent.every((packet) => packet.bytes[0] === bytes[0] && codeIn(packet) === level)
  const own = [max, 1, 0].flatMap((level) => {
    const events = triedDimming(run, () => dim(level))
    if (!events) return `packets that are not known for the brightness ${level}`
    keepFurther(run, events)
    return isAsGiven(packetsIn(events), level) ? [] : `${quotedPackets(packetsIn(events))} for the brightness ${level}`
  })
  const beyond = packetsIn((max <= 0xff && triedDimming(run, () => dim(PAST_A_BYTE))) || [])
  if (isAsGiven(beyond, PAST_A_BYTE))
    own.push(
      `${quotedPackets(beyond)} for the brightness ${PAST_A_BYTE}, beyond the ${max} that was assumed as the most`,
    )
  if (own.length > 0) run.board.record({ kind: 'other', text: `sends ${own.join(', and ')}` })
}

/** Some drivers finish their power-up with the first brightness that follows it. */
export function recordDimmingAfter(run: Run, cycle: () => void, usual: readonly DriverEvent[], dim: () => void): void {
  const { length } = run.board.events
  const events = triedDimming(run, cycle) && triedDimming(run, dim)
  run.board.events.length = length
  if (!events) return
  keepFurther(run, events)
  const text = `sends ${quotedPackets(packetsIn(events))} for the first brightness after resume`
  if (firstOwnWrite(events, usual)) run.board.record({ kind: 'other', text })
}
