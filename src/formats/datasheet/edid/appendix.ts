// The EDID appendix as a descriptor: whole where the checksum confirms it, else only the fields that are whole.

import type { PageRegion } from '../../../panel/evidence.ts'
import type { Panel } from '../../../panel/panel.ts'
import { hexByte } from '../../../panel/units.ts'
import {
  BLOCK_SIZE,
  DESCRIPTOR_OFFSETS,
  DESCRIPTOR_SIZE,
  EXTENSION_COUNT,
  HEADER,
  hasEdidHeader,
} from '../../edid/layout.ts'
import { edidToReading } from '../../edid/to-panel.ts'
import { cited, type Extraction, entered, noted, reported } from '../candidates.ts'
import type { Line } from '../lines/line.ts'
import { enclosing } from '../pdf/regions.ts'
import { type ByteTable, byteTables } from './table.ts'
import { type Block, voteBlock } from './vote.ts'

export interface Appendix {
  /** What the EDID says on its own. */
  panel: Panel
  extraction: Extraction
  confirmed: boolean
  /** Where its first timing stands. */
  location: string
  region?: PageRegion
  /** The table's lines, whose comments are not to be read as the sheet's own rows. */
  first: Line
  last: Line
}

const known = (bytes: Block['bytes']) => bytes.filter((byte) => byte !== undefined).length
const listed = (addresses: number[]) =>
  addresses.slice(0, 12).map(hexByte).join(', ') + (addresses.length > 12 ? ' and more' : '')

type Decoded = Pick<Appendix, 'panel' | 'extraction'>

function repairsIn(table: ByteTable, bytes: Block['bytes'], confirmed: boolean): Extraction {
  const repaired = bytes.flatMap((byte, address) => {
    const row = table.get(address)
    if (byte === undefined || !row || row.readings.every((values) => values.includes(byte))) return []
    return [
      { address, row, text: `byte ${hexByte(address)} is ${hexByte(byte)}; its cells read ${row.cells.join(', ')}` },
    ]
  })
  if (repaired.length === 0) return []
  const message = `the cells of ${repaired.length} EDID byte(s) disagree (${listed(repaired.map(({ address }) => address))}); the majority was taken, ${confirmed ? 'and the checksum confirms the result' : 'with no checksum to confirm it'}`
  return [
    ...repaired.flatMap(({ text, row }) => noted('repaired', 'edid.bytes', text, row.line)),
    ...reported('datasheet-edid-repaired', message),
  ]
}

function readConfirmed(table: ByteTable, base: Block, at: Line): Decoded {
  const extension = base.bytes[EXTENSION_COUNT] ? voteBlock(table, BLOCK_SIZE) : undefined
  const bytes = [...base.bytes, ...(extension?.confirmed ? extension.bytes : [])] as number[]
  const { panel, findings } = edidToReading(Uint8Array.from(bytes))
  const extraction = [
    ...findings.filter(({ severity }) => severity !== 'info').map((finding) => ({ finding })),
    ...entered('edid', { value: panel.edid, at, text: `${bytes.length} bytes; the checksum holds` }),
    ...repairsIn(table, bytes, true),
  ]
  return { panel, extraction }
}

/** Decodes the descriptors that are whole, by blanking the others. The bytes made for that go no further. */
function readUnconfirmed(table: ByteTable, { bytes }: Block, at: Line): Decoded {
  const whole = (start: number, length: number) => known(bytes.slice(start, start + length)) === length
  // A timing's size and borders, bytes 12 to 16, are no part of its mode.
  const wholeTiming = (start: number) => whole(start, 12) && whole(start + 17, 1)
  const scratch = Uint8Array.from(bytes, (byte) => byte ?? 0)
  scratch.set(HEADER)
  // A later timing must not pass for the preferred one.
  for (const start of DESCRIPTOR_OFFSETS) {
    if (!wholeTiming(start) || !wholeTiming(DESCRIPTOR_OFFSETS[0])) scratch.fill(0, start, start + DESCRIPTOR_SIZE)
  }
  const { modes, edid: { vendor, productId } = {} } = edidToReading(scratch).panel
  const reason = 'the id is whole, but no checksum confirms it'
  const id = { value: { vendor, productId }, at, reason, text: `${vendor} ${hexByte(productId ?? 0)}` }
  const lost = bytes.flatMap((byte, address) => (byte === undefined ? [address] : []))
  const fault =
    lost.length > 0
      ? `${lost.length} byte(s) of the EDID appendix cannot be read (${listed(lost)})`
      : "the EDID appendix's checksum does not hold"
  const text = `${fault}; the descriptor holds no EDID bytes`
  const extraction = [
    ...(whole(8, 4) ? entered('edid', id) : []),
    ...noted(lost.length > 0 ? 'missing' : 'contradictory', 'edid.bytes', text, at),
    ...reported('datasheet-edid-incomplete', text, cited(at)),
    ...repairsIn(table, bytes, false),
  ]
  return { panel: { modes }, extraction }
}

/** The first layout that the checksum confirms, else the one that reads most bytes after a right header. */
function bestReading(lines: Line[]): { table: ByteTable; block: Block } | undefined {
  let best: { table: ByteTable; block: Block } | undefined
  for (const table of byteTables(lines)) {
    if (HEADER.filter((byte, address) => table.get(address)?.readings.flat().includes(byte)).length < 6) continue
    const block = voteBlock(table, 0)
    if (block.confirmed) return { table, block }
    if (!best || known(block.bytes) > known(best.block.bytes)) best = { table, block }
  }
  return best
}

export function readAppendix(lines: Line[]): Appendix | undefined {
  const best = bestReading(lines)
  if (!best) return undefined
  const { table, block } = best
  const used = new Set([...table].filter(([address]) => address < BLOCK_SIZE).map(([, { line }]) => line))
  const [first, last] = [lines.find((line) => used.has(line)), lines.findLast((line) => used.has(line))] as [Line, Line]
  const confirmed = block.confirmed && hasEdidHeader(Uint8Array.from(block.bytes as number[]))
  const decoded = (confirmed ? readConfirmed : readUnconfirmed)(table, block, first)
  const timing = Array.from({ length: DESCRIPTOR_SIZE }, (_, offset) => table.get(DESCRIPTOR_OFFSETS[0] + offset)?.line)
  const { location, region } = timing[0] ?? first
  return {
    ...decoded,
    confirmed,
    location,
    region: enclosing([region, ...timing.map((line) => line?.region)]),
    first,
    last,
  }
}
