// From a descriptor's steps to the packets on the link. The emulator and the generated driver both follow this.

import { counted, hexByte } from '../units.ts'
import { payloadBytes } from './commands.ts'
import type { Dsi, DsiLinkMode, DsiSequenceName, DsiStep } from './dsi.ts'
import { type DsiSwitch, switchOf } from './switches.ts'

export type PacketKind = 'dcs' | 'generic' | 'peripheral' | 'compression' | 'pps'

/** The data types of writes. A short packet's `length` is fixed. */
export const PACKET_TYPES = new Map<number, { kind: PacketKind; length?: number }>([
  [0x05, { kind: 'dcs', length: 1 }],
  [0x15, { kind: 'dcs', length: 2 }],
  [0x39, { kind: 'dcs' }],
  [0x03, { kind: 'generic', length: 0 }],
  [0x13, { kind: 'generic', length: 1 }],
  [0x23, { kind: 'generic', length: 2 }],
  [0x29, { kind: 'generic' }],
  [0x22, { kind: 'peripheral', length: 2 }],
  [0x32, { kind: 'peripheral', length: 2 }],
  [0x07, { kind: 'compression', length: 2 }],
  [0x0a, { kind: 'pps' }],
])
export const PERIPHERAL_TYPES = { shutdown: 0x22, turn_on: 0x32 } as const
export const DSC_TYPES = { compression: 0x07, pps: 0x0a } as const
/** The data types of a DCS read, and of the packet that limits the size of its answer. */
export const DCS_READ = 0x06
export const SET_RETURN_SIZE = 0x37

/** The content of a DSI packet. */
export interface DsiPayload {
  /** The data type, such as 0x39. */
  type: number
  bytes: number[]
}

/** One write on a DSI link. */
export interface DsiPacket extends DsiPayload {
  mode: DsiLinkMode
  /** Of two links, the only one that carries it. */
  link?: number
  /** What the vendor tree gives, where that is not what is sent. */
  stated?: DsiPayload
}

/** A packet, a change of a pin or supply, or neither; and then a wait in ms. */
export interface DsiAction {
  packet?: DsiPacket
  change?: DsiSwitch
  waitMs: number
}

/** The type that the kernel's write helpers pick. */
export function typeForLength(kind: 'dcs' | 'generic', length: number): number {
  if (kind === 'generic') return [0x03, 0x13, 0x23][length] ?? 0x29
  return [0x05, 0x15][length - 1] ?? 0x39
}

export const usualMode = ({ flags }: Dsi = {}): DsiLinkMode => (flags?.includes('MODE_LPM') ? 'lp' : 'hs')

function packetOf(step: DsiStep, mode: DsiLinkMode, ppsBytes: number[]): DsiPacket | undefined {
  const { dcs, generic, peripheral, compression, pps, type, unsent = '' } = step
  if (pps) return { type: DSC_TYPES.pps, bytes: ppsBytes, mode }
  if (compression !== undefined) return { type: DSC_TYPES.compression, bytes: [Number(compression), 0], mode }
  if (peripheral) return { type: PERIPHERAL_TYPES[peripheral], bytes: [0, 0], mode }
  const payload = dcs ?? generic
  if (payload === undefined) return undefined
  const bytes = payloadBytes(payload)
  const packet = { type: typeForLength(dcs === undefined ? 'generic' : 'dcs', bytes.length), bytes, mode }
  if (type === undefined && !unsent) return packet
  const stated = { type: type ?? packet.type, bytes: unsent ? bytes.concat(payloadBytes(unsent)) : bytes }
  return { type: packet.type, bytes, mode, stated }
}

/** The packet of a step whose source states another type or length than is sent. */
export function statedPacket(step: DsiStep): (DsiPayload & { stated: DsiPayload }) | undefined {
  const packet = step.type === undefined && !step.unsent ? undefined : packetOf(step, 'lp', [])
  return packet?.stated && (packet as DsiPayload & { stated: DsiPayload })
}

/** Whether the source states a long packet, which fits any length. */
export const statesLongPacket = ({ type }: DsiStep): boolean => type === 0x29 || type === 0x39

/** One action for each step. A `pps` step sends `ppsBytes`. */
export function actionsOf(dsi: Dsi | undefined, name: DsiSequenceName, ppsBytes: number[] = []): DsiAction[] {
  let mode = usualMode(dsi)
  return (dsi?.[name] ?? []).map((step) => {
    mode = step.mode ?? mode
    const packet = packetOf(step, mode, ppsBytes)
    if (packet && step.link !== undefined) packet.link = step.link
    return { packet, change: switchOf(step), waitMs: step.delay ?? 0 }
  })
}

/** How a type fails to fit its payload. It is a warning where hosts agree on what is meant. */
export function typeMisfit({ type, bytes }: DsiPayload): { severity: 'error' | 'warning'; text: string } | undefined {
  const { kind, length } = PACKET_TYPES.get(type) ?? {}
  if (length === undefined || length === bytes.length) return undefined
  const padded = bytes.length === 2 && bytes[1] === 0
  const harmless = padded || (kind === 'generic' && bytes.length <= 2)
  return {
    severity: harmless ? 'warning' : 'error',
    text: `packet type ${hexByte(type)} holds ${counted(length, 'byte')}, but its length is ${bytes.length}`,
  }
}
