// Makes a panel's own EDID agree with its descriptor, and keeps every byte that already does.
import type { Panel } from '../../../panel/panel.ts'
import { counted } from '../../../panel/units.ts'
import {
  BLOCK_SIZE,
  checksumOf,
  declaredBlocks,
  EXTENSION_TAG,
  extensionCountAt,
  HEADER,
  headerScore,
} from '../layout.ts'
import type { EdidCollector } from '../rules.ts'
import { sectionChecksumAt } from '../slots.ts'
import { edidToReading } from '../to-panel.ts'
import { editFields } from './fields.ts'
import { editModes } from './modes.ts'
import { editRefreshRange } from './refresh-range.ts'

/** Sets every checksum, and names those that it had to change. */
function setChecksums(bytes: Uint8Array): string[] {
  const changed: string[] = []
  const set = (from: number, at: number, name: string) => {
    const sum = checksumOf(bytes, from, at)
    if (bytes[at] !== sum) changed.push(name)
    bytes[at] = sum
  }
  for (let start = 0; start < bytes.length; start += BLOCK_SIZE) {
    const block = `block ${start / BLOCK_SIZE}`
    const wasValid = checksumOf(bytes, start, start + BLOCK_SIZE) === 0
    const inner = start > 0 && bytes[start] === EXTENSION_TAG.displayId && sectionChecksumAt(bytes, start)
    if (inner) set(start + 1, inner, `the DisplayID section in ${block}`)
    bytes[start + BLOCK_SIZE - 1] = checksumOf(bytes, start, start + BLOCK_SIZE - 1)
    if (!wasValid) changed.push(block)
  }
  return changed
}

/** A copy that the kernel takes as firmware: a right header, right checksums and as many blocks as it declares. */
function repaired(original: Uint8Array, report: EdidCollector): Uint8Array {
  const declared = declaredBlocks(original)
  const blocks = Math.min(declared, Math.floor(original.length / BLOCK_SIZE))
  const bytes = original.slice(0, blocks * BLOCK_SIZE)
  if (headerScore(bytes) < HEADER.length) report('edid-edit', 'the header was fixed')
  bytes.set(HEADER)
  for (const part of setChecksums(bytes)) report('edid-edit', `the checksum of ${part} was fixed`)
  if (blocks < declared) {
    bytes[extensionCountAt(bytes)] = blocks - 1
    const lost = counted(declared - blocks, 'extension block')
    report(
      'edid-edit',
      `the dump lacks ${lost}, so the count was lowered to ${blocks - 1}; dump the whole EDID to keep all`,
      { severity: 'warning' },
    )
  }
  return bytes
}

export function editEdid(original: Uint8Array, panel: Panel, report: EdidCollector): Uint8Array {
  const own = edidToReading(original).panel
  const copy = repaired(original, report)
  editFields(copy, panel, own, report)
  editRefreshRange(copy, panel, report)
  const bytes = editModes(copy, panel, report)
  setChecksums(bytes)
  return bytes
}
