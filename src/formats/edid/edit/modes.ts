// Decides which of an EDID's timings stay, change or go, and which are new.
import { setFlags } from '../../../panel/errors.ts'
import { modeLabel, modesOf, porchesOf, preferredFirst, refreshRate, sameSignal } from '../../../panel/mode.ts'
import type { Mode, Panel } from '../../../panel/panel.ts'
import { decodeEdid } from '../decode.ts'
import { needsNewKernel } from '../encode/displayid.ts'
import { BLOCK_SIZE } from '../layout.ts'
import { outranks, preferredTiming } from '../preferred.ts'
import type { EdidCollector } from '../rules.ts'
import { type Slot, timingSlots } from '../slots.ts'
import { modeInSlot } from '../timings.ts'
import { usableMode } from '../to-panel.ts'
import { markPreferred } from './preferred-bit.ts'
import { addTiming, removeSlot, rewriteSlot, slotCanHold } from './slot-edits.ts'

/** One mode of the EDID. DisplayID often repeats a timing of the base block, so it may stand in several slots. */
interface Stored {
  mode: Mode
  slots: Slot[]
}

function storedModes(bytes: Uint8Array): Stored[] {
  const stored: Stored[] = []
  for (const slot of timingSlots(bytes, bytes.length / BLOCK_SIZE)) {
    const timing = modeInSlot(bytes, slot)
    const mode = timing && usableMode(timing)
    if (!mode) continue
    const known = stored.find((other) => sameSignal(other.mode, mode))
    if (known) known.slots.push(slot)
    else stored.push({ mode, slots: [slot] })
  }
  return stored
}

/** An EDID cannot leave a sync polarity open, and the encoder makes an open one negative. */
function withPolarities(mode: Mode): Mode {
  const flags = mode.flags ?? []
  const open = (['NHSYNC', 'NVSYNC'] as const).filter((flag) => !flags.some((other) => other.endsWith(flag.slice(1))))
  return { ...mode, flags: [...flags, ...open] }
}

interface Pairing {
  /** The mode that each stored one becomes. */
  successors: (Mode | undefined)[]
  added: Mode[]
}

/** Stored modes that are still wanted stay, and the others take what is left. `first` is put in the first place. */
function pairUp(stored: readonly Stored[], wanted: readonly Mode[], first?: Mode): Pairing {
  const added = wanted.filter((mode) => mode !== first || stored.length === 0)
  const take = (index: number) => (index < 0 ? undefined : added.splice(index, 1)[0])
  const kept = stored.map(({ mode }, place) =>
    place === 0 && first ? first : take(added.findIndex((other) => sameSignal(other, mode))),
  )
  return { successors: kept.map((mode) => mode ?? take(0)), added }
}

/**
 * The preferred mode takes the first place, unless DisplayID's bit can make Linux start with it where it stands.
 * Nor does it move if the EDID preferred it `before`: an edit of one timing must leave the others alone.
 */
function placeModes(stored: readonly Stored[], wanted: readonly Mode[], preferred: Mode, before?: Mode): Pairing {
  const inPlace = pairUp(stored, wanted)
  const [first] = inPlace.successors
  const slots = stored[inPlace.successors.indexOf(preferred)]?.slots ?? []
  const isAsBefore = before && preferred.type?.includes('PREFERRED') && sameSignal(before, preferred)
  const canStay = first && (isAsBefore || outranks(preferred, first)) && slots.some(({ kind }) => kind !== 'descriptor')
  return canStay ? inPlace : pairUp(stored, wanted, preferred)
}

function changesBetween(old: Mode, mode: Mode): string {
  const figuresOf = (one: Mode) => ({ ...porchesOf(one), flags: one.flags?.toSorted().join(',') })
  const before: Record<string, unknown> = figuresOf(old)
  return Object.entries(figuresOf(mode))
    .filter(([name, value]) => value !== before[name])
    .map(([name, value]) => `${name} ${before[name]} → ${value}`)
    .join(', ')
}

function reportRounding({ clock }: Mode, report: EdidCollector): void {
  if (clock % 10 !== 0)
    report('edid-edit', `the clock of ${clock} kHz is rounded to this timing's step of 10 kHz`, {
      severity: 'warning',
    })
}

function reportIfOutOfRange(bytes: Uint8Array, modes: readonly Mode[], report: EdidCollector): void {
  const { rangeLimits } = decodeEdid(bytes)
  if (!rangeLimits) return
  const { refresh, maxClock } = rangeLimits
  for (const mode of modes) {
    const rate = Math.round(refreshRate(mode))
    if (rate >= refresh.min && rate <= refresh.max && mode.clock <= maxClock) continue
    const range = `${refresh.min}–${refresh.max} Hz and at most ${maxClock / 1000} MHz`
    report(
      'edid-edit',
      `${modeLabel(mode)} is outside the range that the EDID states, ${range}; check that the panel takes it`,
      { severity: 'warning' },
    )
  }
}

function rewrite(bytes: Uint8Array, { mode: old, slots }: Stored, mode: Mode, report: EdidCollector): void {
  for (const slot of slots) rewriteSlot(bytes, slot, mode, old)
  report('edid-edit', `the timing ${modeLabel(old)} is now ${modeLabel(mode)}: ${changesBetween(old, mode)}`)
  if (slots.some(({ kind }) => kind !== 'typeVII')) reportRounding(mode, report)
}

function addAll(
  original: Uint8Array,
  modes: readonly Mode[],
  preferred: Mode,
  panel: Panel,
  report: EdidCollector,
): Uint8Array {
  let bytes = original
  for (const mode of modes) {
    const addition = addTiming(bytes, mode, preferred, panel)
    const place = `${addition.bytes.length > bytes.length ? 'the new ' : ''}block ${addition.block}`
    report('edid-edit', `the timing ${modeLabel(mode)} was added, in ${place}`)
    if (addition.kind === 'typeVII') report('edid-edit', needsNewKernel(mode), { severity: 'warning' })
    else reportRounding(mode, report)
    bytes = addition.bytes
  }
  return bytes
}

function reportOtherPreferred({ modes = [] }: Panel, chosen: Mode, report: EdidCollector): void {
  if (!modes.some((mode) => mode !== chosen && mode.type?.includes('PREFERRED'))) return
  const clear = setFlags(`modes.${modes.indexOf(chosen)}.type=`)
  const message = `several modes are marked as preferred, and ${modeLabel(chosen)} comes first; to take another, pass ${clear}`
  report('edid-edit', message, { severity: 'warning' })
}

function reportIfBaseEmptied(before: readonly Stored[], after: readonly Stored[], report: EdidCollector): void {
  const isInBase = ({ slots }: Stored) => slots.some(({ at }) => at < BLOCK_SIZE)
  if (!before.some(isInBase) || after.some(isInBase)) return
  const message = 'the base block now has no timing; keep a slower mode for firmware that reads only the base block'
  report('edid-edit', message, { severity: 'warning' })
}

export function editModes(original: Uint8Array, panel: Panel, report: EdidCollector): Uint8Array {
  const wanted = modesOf(panel)
    .map(withPolarities)
    .filter((mode, index, all) => all.findIndex((other) => sameSignal(mode, other)) === index)
  const [chosen] = preferredFirst(panel)
  const preferred = chosen && wanted.find((mode) => sameSignal(mode, withPolarities(chosen)))
  if (!preferred) return original
  reportOtherPreferred(panel, chosen, report)
  const stored = storedModes(original)
  const { successors, added } = placeModes(stored, wanted, preferred, preferredTiming(original))
  const obsolete: Slot[] = []
  for (const [index, entry] of stored.entries()) {
    const mode = successors[index]
    if (mode && sameSignal(mode, entry.mode)) continue
    if (mode && entry.slots.every((slot) => slotCanHold(slot, mode, entry.mode))) rewrite(original, entry, mode, report)
    else {
      obsolete.push(...entry.slots)
      report('edid-edit', `the timing ${modeLabel(entry.mode)} was removed`)
      if (mode) added.push(mode)
    }
  }
  for (const slot of obsolete.sort((one, other) => other.at - one.at)) removeSlot(original, slot)
  const bytes = addAll(
    original,
    wanted.filter((mode) => added.includes(mode)),
    preferred,
    panel,
    report,
  )
  const isNew = (mode: Mode) => !stored.some((entry) => sameSignal(entry.mode, mode))
  reportIfOutOfRange(bytes, wanted.filter(isNew), report)
  reportIfBaseEmptied(stored, storedModes(bytes), report)
  // A descriptor that marks no mode leaves the bits alone: it may have been saved before they were read.
  return chosen.type?.includes('PREFERRED') ? markPreferred(bytes, preferred, panel, report) : bytes
}
