// Joins the calls that make up one packet, and leaves out what is meant for a bridge chip.
import { PACKET_TYPES } from '../../panel/dsi/packets.ts'
import { type Event, lengthMismatch, uncertain, type WriteKind } from './events.ts'
import { typeFault } from './layouts.ts'

type Write = Extract<Event, { is: 'write' }>

export const BRIDGE = 'writes to the registers of the bridge chip'
/** Registers of the SSD2828, which makers' test boards use: its first one, its mode, a packet's size, and its bytes. */
const [FIRST_REGISTER, CONFIGURATION, PACKET_SIZE, PACKET_BYTES] = [0xb0, 0xb7, 0xbc, 0xbf]
/** In the low byte of the configuration. Without it, the bridge sends generic packets. */
const DCS_BIT = 0x40

const GENERIC_BRIDGE =
  'this sets the bridge chip to generic packets, so the writes after it are read as generic; if the panel needs DCS, set bit 6 of the first byte'

/** Leaves out the writes to the bridge's `registers`, and gives the others the kind of packet that it is set to. */
function behindBridge(events: readonly Event[], registers: ReadonlySet<Event>): Event[] {
  let genericSince: number | undefined
  return events.flatMap((event): Event[] => {
    if (event.is !== 'write') return [event]
    const [register, low = DCS_BIT] = event.bytes
    if (registers.has(event)) {
      if (register === CONFIGURATION) genericSince = low & DCS_BIT ? undefined : event.line
      return [{ is: 'skipped', what: BRIDGE, line: event.line }]
    }
    if (event.kind || genericSince === undefined) return [event]
    return [
      { is: 'remark', message: GENERIC_BRIDGE, isDoubtful: true, line: genericSince },
      { ...event, kind: 'generic' },
    ]
  })
}

class Joiner {
  readonly events: Event[] = []
  private open: { write: Write; at: number; count?: number } | undefined
  /** Where a length and data calls alone make a packet, the command call addresses the bridge. */
  private countsData = false
  private hasLengths = false
  private readonly uncounted: Write[] = []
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
    if (!isCounted) this.uncounted.push(write)
    this.hasLengths ||= isCounted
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
    const registers = this.uncounted.filter(({ bytes: [code = 0] }) => code >= FIRST_REGISTER)
    // The bridge's registers have 16 bits, and it sends nothing before it is configured.
    const configures =
      registers.every(({ bytes }) => bytes.length === 3) && registers.some(({ bytes }) => bytes[0] === CONFIGURATION)
    return behindBridge(
      this.events.filter((event) => event.is !== 'write' || event.bytes.length > 0),
      new Set(this.countsData || (this.hasLengths && configures) ? registers : []),
    )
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
  const unwrapped = events.map((event) => {
    const count = packets.get(event)
    if (event.is !== 'write' || count === undefined) return event
    const { line, bytes } = event
    const fits = count === bytes.length - 1 && count > 0
    return fits ? { ...event, bytes: bytes.slice(1) } : { ...lengthMismatch(count, bytes.length - 1), line }
  })
  return behindBridge(unwrapped, new Set(events.filter((event) => !packets.has(event))))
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
