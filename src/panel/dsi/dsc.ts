// VESA Display Stream Compression: its parameters, and the picture parameter set (PPS) that carries them to a panel.

/** The choices that a panel's maker has made. The kernel computes the rest of `struct drm_dsc_config` from them. */
export interface Dsc {
  version: 1.1 | 1.2
  /** Version 1.1 with the rate control of its later revision (SCR), which is that of version 1.2. */
  scr?: boolean
  /** Pixels. */
  sliceWidth: number
  /** Lines. */
  sliceHeight: number
  /** Slices in one DSI packet. The default is 1. */
  slicesPerPacket?: number
  /** Before compression. */
  bitsPerComponent: number
  /** After compression. */
  bitsPerPixel: number
  blockPrediction?: boolean
}

/** What the start of a PPS says. */
export interface PpsHeader extends Omit<Dsc, 'scr' | 'slicesPerPacket'> {
  /** The whole picture, in pixels and lines. */
  width: number
  height: number
}

/** A PPS has 128 bytes, and those after this many are reserved. */
const PPS_USED_BYTES = 88
const BLOCK_PREDICTION = 0x20
const CONVERT_RGB = 0x10

export const usesLaterRateControl = ({ version, scr }: Dsc): boolean => version === 1.2 || scr === true

const word = (value: number) => [(value >> 8) & 0xff, value & 0xff]

/** The first 16 bytes of the PPS, which the descriptor decides. The rate control after them is the encoder's. */
export function ppsHeaderBytes(dsc: Dsc, { hdisplay, vdisplay }: { hdisplay: number; vdisplay: number }): number[] {
  const { version, bitsPerComponent, bitsPerPixel, blockPrediction, sliceWidth, sliceHeight } = dsc
  const lineBufferDepth = bitsPerComponent + 1
  const switches = CONVERT_RGB | (blockPrediction ? BLOCK_PREDICTION : 0)
  const chunkBytes = Math.ceil((sliceWidth * bitsPerPixel) / 8)
  return [
    ...[version === 1.2 ? 0x12 : 0x11, 0, 0, ((bitsPerComponent << 4) | lineBufferDepth) & 0xff],
    ...[(switches << 8) | (bitsPerPixel << 4), vdisplay, hdisplay, sliceHeight, sliceWidth, chunkBytes].flatMap(word),
  ]
}

/** The header of a whole PPS for an RGB picture. Other bytes give undefined. */
export function readPps(bytes: ArrayLike<number>): PpsHeader | undefined {
  const at = (offset: number) => bytes[offset] ?? 0
  const wordAt = (offset: number) => (at(offset) << 8) | at(offset + 1)
  const header = {
    version: at(0) === 0x12 ? 1.2 : 1.1,
    sliceWidth: wordAt(12),
    sliceHeight: wordAt(10),
    bitsPerComponent: at(3) >> 4,
    bitsPerPixel: (wordAt(4) & 0x3ff) / 16,
    blockPrediction: (at(4) & BLOCK_PREDICTION) !== 0,
    width: wordAt(8),
    height: wordAt(6),
  } as const
  const isPps = bytes.length >= PPS_USED_BYTES && [0x11, 0x12].includes(at(0)) && at(2) === 0 && at(4) & CONVERT_RGB
  const isWhole = Object.values(header).every((value) => value !== 0) && Number.isInteger(header.bitsPerPixel)
  return isPps && isWhole ? header : undefined
}

/** How a PPS differs from the descriptor, as phrases such as `sliceHeight 1440, not 180`. */
export function ppsDifferences(
  pps: PpsHeader,
  dsc: Dsc,
  { hdisplay, vdisplay }: { hdisplay: number; vdisplay: number },
): string[] {
  const expected = { ...dsc, width: hdisplay, height: vdisplay }
  return (['width', 'height', 'sliceWidth', 'sliceHeight', 'bitsPerComponent', 'bitsPerPixel'] as const)
    .filter((name) => pps[name] !== expected[name])
    .map((name) => `${name} ${pps[name]}, not ${expected[name]}`)
}
