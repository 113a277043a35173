// The range of frame rates that an EDID states. Linux takes it as the range for variable refresh (VRR).
import { decodeRangeLimits, type RangeLimits } from './descriptors.ts'
import {
  byteAt,
  DESCRIPTOR_OFFSETS,
  DESCRIPTOR_TAG,
  DISPLAYID_RANGE_TAG,
  descriptorTag,
  EXTENSION_TAG,
  extensionStarts,
} from './layout.ts'
import { dataBlocks } from './slots.ts'

export type RefreshRange = RangeLimits['refresh']

/** Offsets in DisplayID's dynamic range block. From its revision 1, the maximum has two more bits in a byte of their own. */
export const DYNAMIC_RANGE = { revision: 1, min: 9, max: 10, maxHigh: 11 } as const

export const rangeDescriptors = (bytes: Uint8Array): number[] =>
  DESCRIPTOR_OFFSETS.filter((at) => descriptorTag(bytes, at) === DESCRIPTOR_TAG.rangeLimits)

/** The offsets of the DisplayID data blocks that have this tag. */
export const displayIdBlocks = (bytes: Uint8Array, tag: number): number[] =>
  extensionStarts(bytes, EXTENSION_TAG.displayId)
    .flatMap((start) => dataBlocks(bytes, start))
    .filter((at) => bytes[at] === tag)

export const dynamicRangeBlocks = (bytes: Uint8Array): number[] =>
  displayIdBlocks(bytes, DISPLAYID_RANGE_TAG.dynamic).filter((at) => bytes[at + 2] === 9)

export const hasWideMaximum = (bytes: Uint8Array, at: number): boolean =>
  (byteAt(bytes, at + DYNAMIC_RANGE.revision) & 7) > 0

function decodeDynamicRange(bytes: Uint8Array, at: number): RefreshRange {
  const high = hasWideMaximum(bytes, at) ? byteAt(bytes, at + DYNAMIC_RANGE.maxHigh) & 3 : 0
  return { min: byteAt(bytes, at + DYNAMIC_RANGE.min), max: byteAt(bytes, at + DYNAMIC_RANGE.max) | (high << 8) }
}

/** The base block's range. Where it has none, amdgpu takes DisplayID's. */
export function refreshRangeOf(bytes: Uint8Array): RefreshRange | undefined {
  const inBase = rangeDescriptors(bytes).map((at) => decodeRangeLimits(bytes, at).refresh)
  const inDisplayId = dynamicRangeBlocks(bytes).map((at) => decodeDynamicRange(bytes, at))
  return [...inBase.reverse(), ...inDisplayId].find(({ min, max }) => min > 0 && min <= max)
}
