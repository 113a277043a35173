// Joins the calls that make up one packet, and leaves out what is meant for a bridge chip.
import { PACKET_TYPES } from '../../panel/dsi/packets.ts'
import { type Event, lengthMismatch, uncertain, type WriteKind } from './events.ts'
import { typeFault } from './layouts.ts'

type Write = Extract<Event, { is: 'write' }>

export const BRIDGE = 'writes to the registers of the bridge chip'
/** Registers of the SSD2828, which makers' test boards use: its first one, a packet's size, and its bytes. */
const [FIRST_REGISTER, PACKET_SIZE, PACKET_BYTES] = [0xb0, 0xbc, 0xbf]

class Joiner {
  readonly events: Event[] = []
  private open: { write: Write; at: number; count?: number } | undefined
  /** Where a length and data calls alone make a packet, the command call addresses the bridge. */
  private countsData = false
  private readonly uncounted: number[] = []
  /** A packet that has a problem is reported once. */
  private isBroken = false

  add(event: Event): void {
    const { open } = this
    const startsCounted = event.is === 'command' && open?.count !== undefined && open.write.bytes.length === 0
    if (event.is === 'data' || startsCounted) this.extend(event)
    else if (event.is === 'length' || event.is === 'command') this.start(event)
    else {
      if (event.is === 'write') this.close()
      this.isBroken ||= event.is === 'problem'
      this.events.push(event)
    }
  }

  private start(event: Extract<Event, { is: 'length' | 'command' }>): void {
    this.close()
    const isCounted = event.is === 'length'
    const write: Write = { is: 'write', bytes: isCounted ? [] : [...event.bytes], kind: event.kind, line: event.line }
    this.open = { write, at: this.events.push(write) - 1, count: isCounted ? event.count : undefined }
    if (!isCounted) this.uncounted.push(this.open.at)
  }

  private extend({ is, bytes, line }: Extract<Event, { is: 'data' | 'command' }>): void {
    const { open } = this
    if (open) {
      this.countsData ||= is === 'data' && open.write.bytes.length === 0
      for (const byte of bytes) open.write.bytes.push(byte)
    } else if (!this.isBroken) {
      this.add({
        ...uncertain('init-unreadable', 'these bytes follow no command; put the command in front of them'),
        line,
      })
    }
  }

  private close(): void {
    const { write, at = 0, count } = this.open ?? {}
    if (write && count !== undefined && (count !== write.bytes.length || count === 0) && !this.isBroken)
      this.events[at] = { ...lengthMismatch(count, write.bytes.length), line: write.line }
    this.open = undefined
    this.isBroken = false
  }

  finish(): Event[] {
    this.close()
    for (const at of this.countsData ? this.uncounted : []) {
      const { bytes, line } = this.events[at] as Write
      if ((bytes[0] ?? 0) >= FIRST_REGISTER) this.events[at] = { is: 'skipped', what: BRIDGE, line }
    }
    return this.events.filter((event) => event.is !== 'write' || event.bytes.length > 0)
  }
}

/** Code that drives the bridge itself sets a packet's size in one register, and writes its bytes to another. */
function withoutBridge(events: Event[]): Event[] {
  const packets = new Map<Event, number>()
  let size: number | undefined
  for (const event of events) {
    if (event.is !== 'write') continue
    const [register, low = 0, high = 0] = event.bytes
    if (register === PACKET_SIZE) size = low + (high << 8)
    else if (register === PACKET_BYTES && size !== undefined) packets.set(event, size)
  }
  const fitting = [...packets].filter(([event, count]) => (event as Write).bytes.length - 1 === count)
  if (fitting.length < 2 || fitting.length * 2 <= packets.size) return events
  return events.map((event) => {
    if (event.is !== 'write') return event
    const { line, bytes } = event
    const count = packets.get(event)
    if (count === undefined) return { is: 'skipped', what: BRIDGE, line }
    const fits = count === bytes.length - 1 && count > 0
    return fits ? { ...event, bytes: bytes.slice(1) } : { ...lengthMismatch(count, bytes.length - 1), line }
  })
}

const TYPE_LAPSED = uncertain(
  'init-unreadable',
  'no data type is set for this packet, and the last one may or may not still hold; repeat that call in front of it',
)

/** Gives each write the kind of the data type that a call in front of it has set. */
function withTypes(events: Event[]): Event[] {
  let pending: number | undefined
  let kind: WriteKind | undefined
  return events.flatMap((event): Event[] => {
    if (event.is === 'type') {
      pending = event.type
      kind = PACKET_TYPES.get(pending)?.kind as WriteKind
      return []
    }
    if (event.is !== 'write') return [event]
    const hasLapsed = kind !== undefined && kind !== (event.kind ?? 'dcs')
    const fault = pending === undefined ? hasLapsed && TYPE_LAPSED : typeFault(pending, event.bytes)
    pending = undefined
    return [fault ? { ...fault, line: event.line } : { ...event, kind: kind ?? event.kind }]
  })
}

/** The same events, with whole writes in place of lengths, commands and data. */
export function joinPackets(events: readonly Event[]): Event[] {
  const joiner = new Joiner()
  for (const event of events) joiner.add(event)
  return withTypes(withoutBridge(joiner.finish()))
}
