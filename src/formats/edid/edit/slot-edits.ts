// Rewrites, removes and adds one timing. The caller sets the checksums afterwards.
import { sameFigures, sameSignal } from '../../../panel/mode.ts'
import type { Mode, Panel } from '../../../panel/panel.ts'
import { concatBytes } from '../../../support/bytes.ts'
import {
  continuationBlock,
  displayIdVersionFor,
  encodeDisplayId,
  timingKindOf,
  timingsBlock,
} from '../encode/displayid.ts'
import { DUMMY_DESCRIPTOR, outOfRange } from '../encode/fields.ts'
import {
  encodeDetailedTiming,
  encodeDisplayIdTiming,
  fitsDetailedClock,
  fitsDetailedTiming,
  fitsDisplayId,
  withClockInSteps,
  word,
} from '../encode/timings.ts'
import {
  BLOCK_SIZE,
  byteAt,
  DESCRIPTOR_OFFSETS,
  DESCRIPTOR_SIZE,
  DESCRIPTOR_TAG,
  DISPLAYID_OPTIONS,
  descriptorTag,
  EXTENSION_TAG,
  extensionCountAt,
  extensionStarts,
} from '../layout.ts'
import {
  ctaPlaces,
  DATA_BLOCK_HEADER,
  dataBlockEnd,
  dataBlocks,
  SECTION_HEADER,
  type Slot,
  sectionChecksumAt,
} from '../slots.ts'
import { countsFieldLines } from '../timings.ts'

const NO_SIZE = { width: 0, height: 0 }
/** The tag, revision 3, the offset of the first timing, and no features. */
const CTA_WITHOUT_DATA_BLOCKS = [EXTENSION_TAG.cta, 3, 4, 0]
const MOST_BLOCKS = 256
const DESCRIPTOR_FEATURES = 17
/** The bits of a descriptor's last byte that give interlacing and the kind and polarity of sync. */
const SIGNAL_BITS = 0x9e

const isInterlaced = (mode: Mode) => mode.flags?.includes('INTERLACE') ?? false
export const suitsDisplayId = (mode: Mode): boolean => !isInterlaced(mode) && fitsDisplayId(mode)
const blockStart = (at: number) => at - (at % BLOCK_SIZE)
const isEmpty = (bytes: Uint8Array, start: number, end: number) =>
  bytes.subarray(start, end).every((byte) => byte === 0)

/** The figures that a descriptor stores for a mode. Interlacing has a bit of its own. */
function storedFigures(mode: Mode): Mode {
  const flags = mode.flags?.filter((flag) => flag !== 'INTERLACE')
  if (!isInterlaced(mode) || !countsFieldLines(mode.hdisplay, mode.vdisplay)) return { ...mode, flags }
  const { vdisplay, vsyncStart, vsyncEnd, vtotal } = mode
  return {
    ...mode,
    flags,
    vdisplay: vdisplay >> 1,
    vsyncStart: vsyncStart >> 1,
    vsyncEnd: vsyncEnd >> 1,
    vtotal: vtotal >> 1,
  }
}

const differsInClockOnly = (mode: Mode, old: Mode) => sameSignal({ ...mode, clock: old.clock }, old)

/** A new clock alone leaves the other figures as they are stored, even those that could not be written anew. */
export function slotCanHold({ kind }: Slot, mode: Mode, old: Mode): boolean {
  if (kind !== 'descriptor') return true
  const stored = withClockInSteps(storedFigures(mode))
  return differsInClockOnly(mode, old) ? fitsDetailedClock(stored.clock) : fitsDetailedTiming(stored)
}

/** Changes only the parts of the slot in which `mode` differs from `old`. */
export function rewriteSlot(bytes: Uint8Array, { at, kind }: Slot, mode: Mode, old: Mode): void {
  const keepsBlanking = sameFigures({ ...mode, clock: old.clock }, old) && isInterlaced(mode) === isInterlaced(old)
  if (kind !== 'descriptor') {
    const encoded = encodeDisplayIdTiming(
      isInterlaced(old) ? { ...mode, flags: storedFigures(mode).flags } : mode,
      kind,
    )
    bytes.set(encoded.with(DISPLAYID_OPTIONS, byteAt(bytes, at + DISPLAYID_OPTIONS)), at)
    return
  }
  if (differsInClockOnly(mode, old)) {
    bytes.set(word(Math.round(mode.clock / 10)), at)
    return
  }
  const encoded = encodeDetailedTiming(withClockInSteps(storedFigures(mode)), NO_SIZE)
  bytes.set(encoded.slice(0, keepsBlanking ? 2 : 12), at)
  if (mode.flags?.toSorted().join() === old.flags?.toSorted().join()) return
  const signal = (encoded[DESCRIPTOR_FEATURES] ?? 0) | (isInterlaced(mode) ? 0x80 : 0)
  bytes[at + DESCRIPTOR_FEATURES] = (byteAt(bytes, at + DESCRIPTOR_FEATURES) & ~SIGNAL_BITS) | signal
}

/** Closes the gap of `length` bytes at `at`, and fills what comes free before `end` with zeros. */
function closeGap(bytes: Uint8Array, at: number, length: number, end: number): void {
  bytes.copyWithin(at, at + length, end).fill(0, end - length, end)
}

/** Later timings of the same block move up, so remove the last slot first. */
export function removeSlot(bytes: Uint8Array, { at, size, dataBlock }: Slot): void {
  const start = blockStart(at)
  if (dataBlock !== undefined) {
    const end = sectionChecksumAt(bytes, start) ?? start + BLOCK_SIZE - 2
    closeGap(bytes, at, size, end)
    bytes[dataBlock + 2] = byteAt(bytes, dataBlock + 2) - size
    if (bytes[dataBlock + 2] === 0) closeGap(bytes, dataBlock, DATA_BLOCK_HEADER, end)
  } else if (start > 0) closeGap(bytes, at, size, (ctaPlaces(bytes, start).at(-1) ?? at) + size)
  else {
    const firstOther = DESCRIPTOR_OFFSETS.find((other) => other > at && descriptorTag(bytes, other) !== undefined)
    const end = firstOther ?? DESCRIPTOR_OFFSETS[3] + size
    bytes.copyWithin(at, at + size, end).set(DUMMY_DESCRIPTOR, end - size)
  }
}

/** Whether a CTA-861 block's last data block claims bytes that lie among its timings, as in a few real EDIDs. */
function dataRunsIntoTimings(bytes: Uint8Array, start: number): boolean {
  const timings = start + byteAt(bytes, start + 2)
  let at = start + CTA_WITHOUT_DATA_BLOCKS.length
  while (at < timings) at += 1 + (byteAt(bytes, at) & 0x1f)
  return at > timings
}

/** A dummy descriptor right after the base block's timings, or an empty place in a CTA-861 block. */
function freeDescriptor(bytes: Uint8Array): number | undefined {
  const afterTimings = DESCRIPTOR_OFFSETS.find((at) => descriptorTag(bytes, at) !== undefined)
  if (afterTimings !== undefined && descriptorTag(bytes, afterTimings) === DESCRIPTOR_TAG.dummy) return afterTimings
  return extensionStarts(bytes, EXTENSION_TAG.cta)
    .filter((start) => !dataRunsIntoTimings(bytes, start))
    .flatMap((start) => ctaPlaces(bytes, start).find((at) => descriptorTag(bytes, at) !== undefined) ?? [])
    .find((at) => isEmpty(bytes, at, at + DESCRIPTOR_SIZE))
}

/** Puts a data block after the last one of a DisplayID section, if only zeros stand there. */
function appendToSection(bytes: Uint8Array, start: number, data: number[]): boolean {
  const checksumAt = sectionChecksumAt(bytes, start)
  const last = dataBlocks(bytes, start).at(-1)
  const from = last === undefined ? start + SECTION_HEADER : dataBlockEnd(bytes, last)
  const to = from + data.length
  if (checksumAt === undefined || to > start + BLOCK_SIZE - 2) return false
  // The filler has to start with zeros again, and the checksum may have to move.
  const isFree =
    isEmpty(bytes, from, Math.min(to + DATA_BLOCK_HEADER, checksumAt)) && isEmpty(bytes, checksumAt + 1, to + 1)
  if (!isFree) return false
  bytes.set(data, from)
  bytes[start + 2] = Math.max(to, checksumAt) - start - SECTION_HEADER
  return true
}

function withBlocks(bytes: Uint8Array, blocks: Uint8Array[]): Uint8Array {
  const longer = concatBytes([bytes, ...blocks])
  const count = longer.length / BLOCK_SIZE
  if (count > MOST_BLOCKS) throw outOfRange(`an EDID holds at most ${MOST_BLOCKS} blocks; remove a mode`)
  longer[extensionCountAt(bytes)] = count - 1
  // A block map, in block 1, lists the tags of blocks 2 to 127.
  if (bytes[BLOCK_SIZE] === EXTENSION_TAG.blockMap) {
    for (let block = bytes.length / BLOCK_SIZE; block < Math.min(count, BLOCK_SIZE); block++)
      longer[BLOCK_SIZE + block - 1] = byteAt(longer, block * BLOCK_SIZE)
  }
  return longer
}

/** The mode as an 18-byte descriptor, if one holds it exactly. */
function newDescriptor(mode: Mode, size: typeof NO_SIZE): number[] | undefined {
  const stored = storedFigures(mode)
  if (!fitsDetailedTiming(stored)) return undefined
  const descriptor = encodeDetailedTiming(stored, size)
  return descriptor.with(DESCRIPTOR_FEATURES, (descriptor[DESCRIPTOR_FEATURES] ?? 0) | (isInterlaced(mode) ? 0x80 : 0))
}

export interface Addition {
  bytes: Uint8Array
  block: number
  kind: Slot['kind']
}

// The EDID holds this size already, perhaps only in a timing's fields, which go further than the base block's.
const storedSize = ({ size }: Panel) => ({ width: Math.round(size?.width ?? 0), height: Math.round(size?.height ?? 0) })

/** Adds a timing to the DisplayID sections, or starts them. It is marked as preferred if it is `preferred`. */
export function addDisplayIdTiming(bytes: Uint8Array, mode: Mode, preferred: Mode, panel: Panel): Addition {
  const newBlock = bytes.length / BLOCK_SIZE
  const sections = extensionStarts(bytes, EXTENSION_TAG.displayId)
  const [first] = sections
  if (first === undefined) {
    const blocks = encodeDisplayId([mode], { preferred, size: storedSize(panel), bpc: panel.bpc })
    return { bytes: withBlocks(bytes, blocks), block: newBlock, kind: timingKindOf(blocks[0]?.[1] ?? 0) }
  }
  const version = byteAt(bytes, first + 1)
  const kind = timingKindOf(version)
  const data = timingsBlock([mode], version, preferred)
  const roomy = sections.find((start) => bytes[start + 1] === version && appendToSection(bytes, start, data))
  if (roomy !== undefined) return { bytes, block: roomy / BLOCK_SIZE, kind }
  // The first section counts those that continue it.
  bytes[first + 4] = sections.length
  return { bytes: withBlocks(bytes, [continuationBlock(data, version)]), block: newBlock, kind }
}

/** Whether a timing needs a CTA-861 block, where it could have a place in DisplayID. */
function avoidsDisplayId(bytes: Uint8Array, mode: Mode, preferred: Mode): boolean {
  const [first] = extensionStarts(bytes, EXTENSION_TAG.displayId)
  const version = first === undefined ? displayIdVersionFor([mode, preferred]) : byteAt(bytes, first + 1)
  // DisplayID takes neither an empty front porch nor interlacing, in this mode or in the preferred one that it repeats.
  return timingKindOf(version) === 'typeVII' || ![mode, preferred].every(suitsDisplayId)
}

/** Adds a timing where there is room, or in a new block, and in a form that Linux 5.10 reads if one fits. */
export function addTiming(bytes: Uint8Array, mode: Mode, preferred: Mode, panel: Panel): Addition {
  const descriptor = newDescriptor(mode, storedSize(panel))
  const free = descriptor && freeDescriptor(bytes)
  if (descriptor && free !== undefined) {
    bytes.set(descriptor, free)
    return { bytes, block: blockStart(free) / BLOCK_SIZE, kind: 'descriptor' }
  }
  if (!descriptor || !avoidsDisplayId(bytes, mode, preferred)) return addDisplayIdTiming(bytes, mode, preferred, panel)
  const block = new Uint8Array(BLOCK_SIZE)
  block.set([...CTA_WITHOUT_DATA_BLOCKS, ...descriptor])
  return { bytes: withBlocks(bytes, [block]), block: bytes.length / BLOCK_SIZE, kind: 'descriptor' }
}
