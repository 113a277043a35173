// DisplayID extension blocks, for the modes that the base block has no room or range for.
import { modeLabel } from '../../../panel/mode.ts'
import type { Mode } from '../../../panel/panel.ts'
import { BLOCK_SIZE, checksumOf, DISPLAYID_TAG, EXTENSION_TAG, GAMMA_2_2 } from '../layout.ts'
import { encodeDisplayIdTiming, word } from './timings.ts'

interface Display {
  preferred: Mode
  /** mm. */
  size: { width: number; height: number }
  bpc: number | undefined
}

const TIMINGS_IN_FIRST_BLOCK = 2
const TIMINGS_A_BLOCK = 5
const VERSION = { v1_3: 0x13, v2_0: 0x20 }
/** A generic display in version 2.0, and a bare panel in 1.3. */
const USE_CASE = 0x02
const NO_SPEAKERS = 0x80
/** One link of a "proprietary digital interface". Linux does not read it, and the named kinds need facts of their own. */
const OTHER_DIGITAL_LINK = 0xb1
/** x and y of red, green, blue and white. */
const SRGB = [
  [0.64, 0.33],
  [0.3, 0.6],
  [0.15, 0.06],
  [0.3127, 0.329],
] as const
/** A luminance of minus zero means "not given". */
const NO_LUMINANCE = word(0x8000)

const dataBlock = (tag: number, payload: number[]) => [tag, 0, payload.length, ...payload]

function depthBit(bpc = 0): number {
  const index = [6, 8, 10, 12, 14, 16].indexOf(bpc)
  return index < 0 ? 0 : 1 << index
}

function colourPoint([x, y]: readonly [number, number]): number[] {
  const packed = Math.round(x * 4096) | (Math.round(y * 4096) << 12)
  return [packed, packed >> 8, packed >> 16]
}

/** Product identification, display parameters and the interface, which edid-decode demands of version 1.3. */
function mandatoryBlocksV1({ preferred, size, bpc = 8 }: Display): number[] {
  const { hdisplay, vdisplay } = preferred
  const aspect = Math.min(Math.round((Math.max(hdisplay, vdisplay) / Math.min(hdisplay, vdisplay)) * 100) - 100, 0xff)
  const sizes = [size.width * 10, size.height * 10, hdisplay, vdisplay].flatMap(word)
  return [
    ...dataBlock(0x00, Array(12).fill(0)),
    ...dataBlock(0x01, [...sizes, 0, GAMMA_2_2, aspect, ((bpc - 1) << 4) | (bpc - 1)]),
    ...dataBlock(0x0f, [OTHER_DIGITAL_LINK, 0, depthBit(bpc), ...Array(7).fill(0)]),
  ]
}

/** Product identification, display parameters and interface features, which version 2.0 demands. */
function mandatoryBlocksV2({ preferred, size, bpc }: Display): number[] {
  const parameters = [
    ...[size.width * 10, size.height * 10, preferred.hdisplay, preferred.vdisplay].flatMap(word),
    NO_SPEAKERS,
    ...SRGB.flatMap(colourPoint),
    ...[NO_LUMINANCE, NO_LUMINANCE, NO_LUMINANCE].flat(),
    ...[0, GAMMA_2_2],
  ]
  return [
    ...dataBlock(0x20, Array(12).fill(0)),
    ...dataBlock(0x21, parameters),
    ...dataBlock(0x26, [depthBit(bpc), ...Array(8).fill(0)]),
  ]
}

interface SectionHeader {
  version: number
  /** Only the first section has a use case, and counts the others. */
  useCase?: number
  sectionsAfter?: number
}

function extensionBlock(payload: number[], { version, useCase = 0, sectionsAfter = 0 }: SectionHeader): Uint8Array {
  const section = [EXTENSION_TAG.displayId, version, payload.length, useCase, sectionsAfter, ...payload]
  const block = new Uint8Array(BLOCK_SIZE)
  block.set(section)
  block[section.length] = checksumOf(block, 1, section.length)
  block[BLOCK_SIZE - 1] = checksumOf(block, 0, BLOCK_SIZE - 1)
  return block
}

export const timingKindOf = (version: number) => (version >= VERSION.v2_0 ? 'typeVII' : 'typeI')

/** Linux reads version 1.3 in every kernel that panelkit knows, so 2.0 is only for a clock that needs its step of 1 kHz. */
export const displayIdVersionFor = (modes: readonly Mode[]): number =>
  modes.every(({ clock }) => clock % 10 === 0) ? VERSION.v1_3 : VERSION.v2_0

export const needsNewKernel = (mode: Mode): string =>
  `${modeLabel(mode)} is written as a DisplayID 2.0 timing, which Linux ignores before 5.18${mode.clock % 10 === 0 ? '' : '; for an older kernel, give a clock that is a multiple of 10 kHz'}`

/** A data block of timings, for a section of the given DisplayID version. */
export function timingsBlock(modes: readonly Mode[], version: number, preferred?: Mode): number[] {
  const kind = timingKindOf(version)
  return dataBlock(
    DISPLAYID_TAG[kind],
    modes.flatMap((mode) => encodeDisplayIdTiming(mode, kind, mode === preferred)),
  )
}

/** A block that continues an earlier DisplayID section. */
export const continuationBlock = (payload: number[], version: number): Uint8Array =>
  extensionBlock(payload, { version })

/** DisplayID needs a preferred timing of its own, so `display.preferred` comes first, even if the base block has it. */
export function encodeDisplayId(modes: readonly Mode[], display: Display): Uint8Array[] {
  if (modes.length === 0) return []
  const timings = [display.preferred, ...modes.filter((mode) => mode !== display.preferred)]
  const version = displayIdVersionFor(timings)
  const opening = timingsBlock(timings.splice(0, TIMINGS_IN_FIRST_BLOCK), version, display.preferred)
  const later: Uint8Array[] = []
  while (timings.length > 0)
    later.push(continuationBlock(timingsBlock(timings.splice(0, TIMINGS_A_BLOCK), version), version))
  const header = { version, useCase: USE_CASE, sectionsAfter: later.length }
  const mandatory = version === VERSION.v1_3 ? mandatoryBlocksV1(display) : mandatoryBlocksV2(display)
  return [extensionBlock([...mandatory, ...opening], header), ...later]
}
