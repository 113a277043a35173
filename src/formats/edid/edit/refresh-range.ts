// Edits the range of frame rates, in each place that Linux reads it from.
import { tableLimits } from '../../../panel/limits.ts'
import type { Panel } from '../../../panel/panel.ts'
import { outOfRange } from '../encode/fields.ts'
import { byteAt, DISPLAYID_RANGE_TAG, isVersion14 } from '../layout.ts'
import {
  DYNAMIC_RANGE,
  displayIdBlocks,
  dynamicRangeBlocks,
  hasWideMaximum,
  type RefreshRange,
  rangeDescriptors,
  refreshRangeOf,
} from '../refresh-range.ts'
import type { EdidCollector } from '../rules.ts'

/** Offsets in a range limits descriptor. The minimum and the maximum follow `offsets`, whose bits 0 and 1 add 255 Hz. */
const DESCRIPTOR = { offsets: 4, kind: 10 } as const
const RANGE_LIMITS_ONLY = 0x01
const isContinuous = (bytes: Uint8Array) => (byteAt(bytes, 0x18) & 1) === 1

function refuseAbove(most: RefreshRange, range: RefreshRange): void {
  for (const bound of ['min', 'max'] as const)
    if (range[bound] > most[bound])
      throw outOfRange(
        `limits.refresh.${bound} is ${range[bound]} Hz, and this EDID's field holds up to ${most[bound]}`,
      )
}

function writeDescriptor(bytes: Uint8Array, at: number, range: RefreshRange): void {
  const most = isVersion14(bytes) ? 510 : 255
  refuseAbove({ min: most, max: most }, range)
  const [isMinHigh, isMaxHigh] = [range.min > 255, range.max > 255]
  const offsets = (byteAt(bytes, at + DESCRIPTOR.offsets) & ~3) | (isMinHigh ? 1 : 0) | (isMaxHigh ? 2 : 0)
  bytes.set([offsets, range.min - (isMinHigh ? 255 : 0), range.max - (isMaxHigh ? 255 : 0)], at + DESCRIPTOR.offsets)
}

function writeDynamicRange(bytes: Uint8Array, at: number, range: RefreshRange): void {
  const isWide = hasWideMaximum(bytes, at)
  refuseAbove({ min: 255, max: isWide ? 1023 : 255 }, range)
  bytes.set([range.min, range.max], at + DYNAMIC_RANGE.min)
  if (isWide) bytes[at + DYNAMIC_RANGE.maxHigh] = (byteAt(bytes, at + DYNAMIC_RANGE.maxHigh) & ~3) | (range.max >> 8)
}

/** As in the kernel's `drm_get_monitor_range`, and in amdgpu for DisplayID. */
const givesVariableRefresh = (bytes: Uint8Array): boolean =>
  dynamicRangeBlocks(bytes).length > 0 ||
  (isVersion14(bytes) &&
    isContinuous(bytes) &&
    rangeDescriptors(bytes).some((at) => bytes[at + DESCRIPTOR.kind] === RANGE_LIMITS_ONLY))

function remarks(bytes: Uint8Array, range: RefreshRange, was: RefreshRange): (string | false)[] {
  return [
    (range.min < was.min || range.max > was.max) &&
      "the refresh range is now wider than the maker's; if the panel flickers or goes dark, go back to the old EDID",
    !givesVariableRefresh(bytes) &&
      'Linux takes no variable refresh from this EDID, which does not declare a continuous range of frequencies',
    displayIdBlocks(bytes, DISPLAYID_RANGE_TAG.adaptiveSync).length > 0 &&
      "DisplayID's Adaptive Sync block keeps its own range; Linux does not read it, but other systems may",
  ]
}

export function editRefreshRange(bytes: Uint8Array, panel: Panel, report: EdidCollector): void {
  const { limits } = panel
  const was = refreshRangeOf(bytes)
  if (!was || !limits?.refresh) return
  // An EDID holds whole Hz, and rounding inwards allows no rate that the limits forbid.
  const range = { min: Math.ceil(limits.refresh.min ?? was.min), max: Math.floor(limits.refresh.max ?? was.max) }
  if (range.min === was.min && range.max === was.max) return
  // A table's frame rates are those that the panel may be driven at, which says nothing of varying them.
  if (tableLimits(panel)) {
    const message = `the refresh range stays ${was.min}–${was.max} Hz, because the limits are those of a timing table; to change it, give the written EDID to "gen edid"`
    report('edid-edit', message)
    return
  }
  if (range.min < 1 || range.min > range.max)
    throw outOfRange(`a refresh range of ${range.min} to ${range.max} Hz is not possible; correct limits.refresh`)
  for (const at of rangeDescriptors(bytes)) writeDescriptor(bytes, at, range)
  for (const at of dynamicRangeBlocks(bytes)) writeDynamicRange(bytes, at, range)
  report('edid-edit', `the refresh range was changed from ${was.min}–${was.max} Hz to ${range.min}–${range.max} Hz`)
  for (const remark of remarks(bytes, range, was)) if (remark) report('edid-edit', remark, { severity: 'warning' })
}
