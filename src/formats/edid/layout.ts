// Where things stand in an EDID.

export const BLOCK_SIZE = 128
export const HEADER = [0x00, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x00]
export const DESCRIPTOR_SIZE = 18
export const DESCRIPTOR_OFFSETS = [0x36, 0x48, 0x5a, 0x6c] as const
export const TEXT_LENGTH = 13
export const EXTENSION_COUNT = 0x7e
export const VIDEO_INPUT = 0x14
/** The width in cm; the height follows. */
export const SCREEN_SIZE = 0x15
export const GAMMA_2_2 = 120

export const DESCRIPTOR_TAG = { serial: 0xff, text: 0xfe, rangeLimits: 0xfd, name: 0xfc, dummy: 0x10 } as const
export const EXTENSION_TAG = { cta: 0x02, displayId: 0x70, blockMap: 0xf0 } as const
/** DisplayID's detailed timings: type I counts its clock in 10 kHz, type VII in kHz. */
export const DISPLAYID_TAG = { typeI: 0x03, typeVII: 0x22 } as const
export const DISPLAYID_TIMING_SIZE = 20
/** The byte of a DisplayID timing that holds its aspect ratio and its preferred bit. */
export const DISPLAYID_OPTIONS = 3
export const DISPLAYID_PREFERRED = 0x80
export const DISPLAYID_RANGE_TAG = { dynamic: 0x25, adaptiveSync: 0x2b } as const

export const byteAt = (bytes: Uint8Array, offset: number): number => bytes[offset] ?? 0
export const wordAt = (bytes: Uint8Array, offset: number): number =>
  byteAt(bytes, offset) | (byteAt(bytes, offset + 1) << 8)

/** The tag of the display descriptor at `at`. A timing has none. */
export const descriptorTag = (bytes: Uint8Array, at: number): number | undefined =>
  wordAt(bytes, at) === 0 ? bytes[at + 3] : undefined

/** The offsets of the extension blocks that have this tag. */
export const extensionStarts = (bytes: Uint8Array, tag: number): number[] =>
  Array.from({ length: Math.floor(bytes.length / BLOCK_SIZE) - 1 }, (_, index) => (index + 1) * BLOCK_SIZE).filter(
    (start) => bytes[start] === tag,
  )

export const isVersion14 = (bytes: Uint8Array): boolean => byteAt(bytes, 0x13) >= 4

/** Only a digital EDID 1.4 has fields for the colour depth and the interface. */
export const describesDigitalInput = (bytes: Uint8Array): boolean =>
  isVersion14(bytes) && byteAt(bytes, VIDEO_INPUT) >= 0x80

/** The byte that makes `bytes[start..end)` and itself sum to zero. */
export function checksumOf(bytes: Uint8Array, start: number, end: number): number {
  let sum = 0
  for (let offset = start; offset < end; offset++) sum += bytes[offset] as number
  return -sum & 0xff
}

/** Where the number of extensions stands: HDMI's override block (HF-EEODB), at the start of block 1, or the base block. */
export function extensionCountAt(bytes: Uint8Array): number {
  if (bytes.length < 2 * BLOCK_SIZE || bytes[EXTENSION_COUNT] === 0) return EXTENSION_COUNT
  const cta = (offset: number) => byteAt(bytes, BLOCK_SIZE + offset)
  const hasDataBlocks = cta(0) === EXTENSION_TAG.cta && cta(1) >= 3 && cta(2) >= 7 && cta(2) < BLOCK_SIZE
  const isOverride = cta(4) >> 5 === 7 && (cta(4) & 0x1f) >= 2 && cta(5) === 0x78
  return hasDataBlocks && isOverride && cta(6) > 0 ? BLOCK_SIZE + 6 : EXTENSION_COUNT
}

/** The blocks that the EDID says it has, the base block included. The answer can grow once block 1 is there. */
export const declaredBlocks = (bytes: Uint8Array): number => 1 + byteAt(bytes, extensionCountAt(bytes))

/** How many of the header's eight bytes are right. */
export function headerScore(bytes: Uint8Array, start = 0): number {
  let score = 0
  for (let index = 0; index < HEADER.length; index++) if (bytes[start + index] === HEADER[index]) score++
  return score
}

/** Like the kernel, accepts a header with up to two wrong bytes. It refuses the bytes that are read from an idle bus. */
export function hasEdidHeader(bytes: Uint8Array): boolean {
  return headerScore(bytes) >= 6 && (bytes[0] === 0 || bytes[7] === 0)
}
