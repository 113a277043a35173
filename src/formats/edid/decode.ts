import { PanelkitError } from '../../panel/errors.ts'
import type { Finding } from '../../panel/finding.ts'
import type { Mode } from '../../panel/panel.ts'
import { refuseIfTooLarge } from '../../support/size-limit.ts'
import { checkBaseFields, checkBlockSum, nonConforming } from './conformance.ts'
import { decodeRangeLimits, decodeSpwg, type RangeLimits, type Spwg, textAt } from './descriptors.ts'
import { findEdids } from './find.ts'
import {
  BLOCK_SIZE,
  byteAt,
  DESCRIPTOR_OFFSETS,
  DESCRIPTOR_TAG,
  declaredBlocks,
  describesDigitalInput,
  descriptorTag,
  hasEdidHeader,
  SCREEN_SIZE,
  VIDEO_INPUT,
  wordAt,
} from './layout.ts'
import { rangeDescriptors } from './refresh-range.ts'
import { EDID_RULES } from './rules.ts'
import { timingSlots } from './slots.ts'
import { modeInSlot } from './timings.ts'

const INTERFACES = [undefined, 'dvi', 'hdmi-a', 'hdmi-b', 'mddi', 'displayport'] as const

/** An EDID as its bytes have it, with nothing corrected. */
export interface Edid {
  /** Such as `1.4`. */
  version: string
  /** The three-letter PNP id. */
  vendor: string
  productId: number
  serial: number
  /** The year of manufacture, or the model year. */
  year: number
  /** The text that most looks like the panel's model. */
  name: string | undefined
  /** The product name and free texts, in their order. */
  texts: string[]
  /** Bits per colour. Only EDID 1.4 states it. */
  bpc: number | undefined
  /** Only EDID 1.4 states it, and it has no code for LVDS. */
  interface: (typeof INTERFACES)[number]
  /** The base block's size, cm. Each mode has its own, in mm. */
  screenCm: { width: number; height: number } | undefined
  /** Every detailed timing, the base block's first. */
  modes: Mode[]
  rangeLimits: RangeLimits | undefined
  spwg: Spwg | undefined
  /** The blocks that were read, the base block included. */
  blocks: number
  findings: Finding[]
}

const letter = (code: number) => 0x40 + (code & 0x1f)
const looksLikeModel = (text: string) => text.length >= 5 && /\d/.test(text)

/** How many blocks there are to read. */
function countBlocks(bytes: Uint8Array, findings: Finding[]): number {
  const declared = declaredBlocks(bytes)
  const present = Math.min(declared, Math.floor(bytes.length / BLOCK_SIZE))
  for (let block = 1; block < present; block++) checkBlockSum(bytes, block * BLOCK_SIZE, findings)
  const spare = bytes.length - declared * BLOCK_SIZE
  if (present < declared) {
    const message = `${declared - 1} extension block(s) are declared and ${present - 1} present, so modes may be missing; dump the whole EDID`
    findings.push(EDID_RULES.finding('edid-extension', message))
  } else if (spare > 0) {
    const message = `${spare} byte(s) after the last declared block were not read`
    findings.push(EDID_RULES.finding('edid-extension', message, { severity: 'info' }))
  }
  return present
}

function readModes(bytes: Uint8Array, blocks: number, findings: Finding[]): Mode[] {
  const modes: Mode[] = []
  for (const slot of timingSlots(bytes, blocks, findings)) {
    const mode = modeInSlot(bytes, slot, findings)
    if (mode) modes.push(mode)
  }
  return modes
}

function readTexts(bytes: Uint8Array, spwg: Spwg | undefined): { texts: string[]; productName: string | undefined } {
  const texts: string[] = []
  let productName: string | undefined
  for (const at of DESCRIPTOR_OFFSETS) {
    const tag = descriptorTag(bytes, at)
    const heldBySpwg = spwg && (at === DESCRIPTOR_OFFSETS[2] || (at === DESCRIPTOR_OFFSETS[3] && spwg.smbusCodes))
    const text = (tag === DESCRIPTOR_TAG.name || tag === DESCRIPTOR_TAG.text) && !heldBySpwg && textAt(bytes, at + 5)
    if (!text) continue
    texts.push(text)
    if (tag === DESCRIPTOR_TAG.name) productName ??= text
  }
  return { texts, productName }
}

function checkDescriptors(bytes: Uint8Array, hasName: boolean, hasRangeLimits: boolean, findings: Finding[]): void {
  const revision = byteAt(bytes, 0x13)
  if (wordAt(bytes, DESCRIPTOR_OFFSETS[0]) === 0)
    findings.push(nonConforming('the first descriptor is not a detailed timing'))
  if (revision >= 3 && !hasName) findings.push(nonConforming('there is no product name descriptor'))
  if (!hasRangeLimits && (revision === 3 || (revision > 3 && byteAt(bytes, 0x18) & 1)))
    findings.push(nonConforming('there is no range limits descriptor'))
}

/** Decodes an EDID, binary or in any hex form. If a text holds several, it takes the first. `findings` lists the defects. */
export function decodeEdid(input: Uint8Array | string): Edid {
  refuseIfTooLarge('EDID', input.length)
  const bytes = typeof input !== 'string' && hasEdidHeader(input) ? input : findEdids(input)[0].bytes
  if (bytes.length < BLOCK_SIZE) {
    throw new PanelkitError(
      'invalid-input',
      `the EDID is too short: ${bytes.length} bytes, where a base block has ${BLOCK_SIZE}; dump the whole EDID again`,
    )
  }
  const id = (byteAt(bytes, 8) << 8) | byteAt(bytes, 9)
  const vendor = String.fromCharCode(letter(id >> 10), letter(id >> 5), letter(id))
  const revision = byteAt(bytes, 0x13)
  const findings: Finding[] = []
  checkBlockSum(bytes, 0, findings)
  checkBaseFields(bytes, vendor, findings)

  const spwg = decodeSpwg(bytes)
  const { texts, productName } = readTexts(bytes, spwg)
  const rangeAt = rangeDescriptors(bytes).at(-1)
  checkDescriptors(bytes, productName !== undefined, rangeAt !== undefined, findings)
  const blocks = countBlocks(bytes, findings)

  const video = describesDigitalInput(bytes) ? byteAt(bytes, VIDEO_INPUT) : 0
  const depth = (video >> 4) & 7
  const [width, height] = [byteAt(bytes, SCREEN_SIZE), byteAt(bytes, SCREEN_SIZE + 1)]
  const model = productName && looksLikeModel(productName) ? productName : spwg?.model || texts.findLast(looksLikeModel)
  return {
    version: `${bytes[0x12]}.${revision}`,
    vendor,
    productId: wordAt(bytes, 10),
    serial: wordAt(bytes, 12) + wordAt(bytes, 14) * 0x10000,
    year: 1990 + byteAt(bytes, 0x11),
    name: model ?? productName,
    texts,
    bpc: depth > 0 && depth < 7 ? 4 + 2 * depth : undefined,
    interface: INTERFACES[video & 0x0f],
    // With one of the two at zero, the other is an aspect ratio.
    screenCm: width > 0 && height > 0 ? { width, height } : undefined,
    modes: readModes(bytes, blocks, findings),
    rangeLimits: rangeAt === undefined ? undefined : decodeRangeLimits(bytes, rangeAt),
    spwg,
    blocks,
    findings,
  }
}
