// Moves DisplayID's preferred bit to the mode that the descriptor prefers.
import { modeLabel, sameSignal } from '../../../panel/mode.ts'
import type { Mode, Panel } from '../../../panel/panel.ts'
import { withClockInSteps } from '../encode/timings.ts'
import { BLOCK_SIZE, byteAt, DISPLAYID_OPTIONS, DISPLAYID_PREFERRED } from '../layout.ts'
import { hasPreferredBit, preferredTiming } from '../preferred.ts'
import type { EdidCollector } from '../rules.ts'
import { type Slot, timingSlots } from '../slots.ts'
import { modeInSlot } from '../timings.ts'
import { usableMode } from '../to-panel.ts'
import { addDisplayIdTiming, suitsDisplayId } from './slot-edits.ts'

export function markPreferred(bytes: Uint8Array, preferred: Mode, panel: Panel, report: EdidCollector): Uint8Array {
  const isPreferred = (timing: Mode | undefined) => {
    const mode = timing && usableMode(timing)
    return mode !== undefined && (sameSignal(mode, preferred) || sameSignal(mode, withClockInSteps(preferred)))
  }
  const holdsPreferred = (slot: Slot) => isPreferred(modeInSlot(bytes, slot))
  const slots = timingSlots(bytes, bytes.length / BLOCK_SIZE).filter(({ kind }) => kind !== 'descriptor')
  const marked = slots.filter((slot) => hasPreferredBit(bytes, slot))
  if (isPreferred(preferredTiming(bytes)) && (marked.length === 0 || marked.some(holdsPreferred))) return bytes
  const own = slots.find(holdsPreferred)
  for (const slot of slots) {
    const others = byteAt(bytes, slot.at + DISPLAYID_OPTIONS) & ~DISPLAYID_PREFERRED
    bytes[slot.at + DISPLAYID_OPTIONS] = others | (slot === own ? DISPLAYID_PREFERRED : 0)
  }
  // DisplayID must prefer one of its own timings, so it gets a copy of the base block's.
  const needsCopy = !own && marked.length > 0 && suitsDisplayId(preferred)
  const copy = withClockInSteps(preferred)
  const edited = needsCopy ? addDisplayIdTiming(bytes, copy, copy, panel).bytes : bytes
  if (isPreferred(preferredTiming(edited))) report('edid-edit', `the preferred timing is now ${modeLabel(preferred)}`)
  else {
    const message = `Linux will start with the base block's first timing, which is larger or faster than the preferred ${modeLabel(preferred)}`
    report('edid-edit', message, { severity: 'warning' })
  }
  return edited
}
