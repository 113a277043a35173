// Which timing an EDID prefers. The base block's first is marked as preferred, and so is any with DisplayID's bit.
import { refreshRate } from '../../panel/mode.ts'
import type { Mode } from '../../panel/panel.ts'
import { BLOCK_SIZE, byteAt, DESCRIPTOR_OFFSETS, DISPLAYID_OPTIONS, DISPLAYID_PREFERRED } from './layout.ts'
import { type Slot, timingSlots } from './slots.ts'
import { modeInSlot } from './timings.ts'

export const hasPreferredBit = (bytes: Uint8Array, { at, kind }: Slot): boolean =>
  kind !== 'descriptor' && (byteAt(bytes, at + DISPLAYID_OPTIONS) & DISPLAYID_PREFERRED) !== 0

/** Whether the kernel lists `mode` before `other` when both are preferred (`drm_mode_compare`). */
export function outranks(mode: Mode, other: Mode): boolean {
  const area = ({ hdisplay, vdisplay }: Mode) => hdisplay * vdisplay
  const rate = (one: Mode) => Math.round(refreshRate(one))
  return (area(mode) - area(other) || rate(mode) - rate(other) || mode.clock - other.clock) > 0
}

/** The timing that Linux starts with, if any is marked. */
export function preferredTiming(bytes: Uint8Array): Mode | undefined {
  let best: Mode | undefined
  for (const slot of timingSlots(bytes, bytes.length / BLOCK_SIZE)) {
    const mode = (slot.at === DESCRIPTOR_OFFSETS[0] || hasPreferredBit(bytes, slot)) && modeInSlot(bytes, slot)
    if (mode && (!best || outranks(mode, best))) best = mode
  }
  return best
}
