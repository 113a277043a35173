import { missingFact, PanelkitError } from '../panel/errors.ts'
import { preferredFirst } from '../panel/mode.ts'
import { MODE_SETTINGS } from '../panel/mode-fields.ts'
import type { Panel } from '../panel/panel.ts'

/** A picture in the layout of a canvas's ImageData: red, green, blue and alpha bytes, row by row. Alpha is ignored. */
export interface Frame {
  width: number
  height: number
  data: Uint8Array | Uint8ClampedArray
}

export type Colour = readonly [red: number, green: number, blue: number]
export type Resolution = Pick<Frame, 'width' | 'height'>

/** A little more than 7680 × 4320. */
const MOST_PIXELS = 36_000_000

export function refuseIfTooManyPixels({ width, height }: Resolution): void {
  if (width * height > MOST_PIXELS) {
    const limit = `${MOST_PIXELS / 1e6} million pixels`
    throw new PanelkitError('too-large', `${width} × ${height} is past the limit of ${limit} for a picture`)
  }
}

/** One pixel as a 32-bit word, in this machine's byte order. */
export const pixelWord = ([red, green, blue]: Colour, alpha = 255): number =>
  new Uint32Array(Uint8Array.of(red, green, blue, alpha).buffer)[0] as number

/** The pixels of a frame that `blackFrame` made. */
export const pixelWordsOf = ({ data }: Frame): Uint32Array =>
  new Uint32Array(data.buffer, data.byteOffset, data.length / 4)

export function blackFrame({ width, height }: Resolution): Frame {
  refuseIfTooManyPixels({ width, height })
  const frame = { width, height, data: new Uint8ClampedArray(4 * width * height) }
  pixelWordsOf(frame).fill(pixelWord([0, 0, 0]))
  return frame
}

export function checkFrame({ width, height, data }: Frame): void {
  if (Number.isInteger(width) && Number.isInteger(height) && width > 0 && data?.length === 4 * width * height) return
  const fault = `a frame of ${width} × ${height} needs four bytes for each pixel, and this one has ${data?.length} in all`
  throw new PanelkitError('invalid-input', fault)
}

/** Copies `picture` onto `target` with its top left corner at `left`, `top`. What does not fit is cut off. */
export function paste(target: Frame, picture: Frame, left: number, top: number): void {
  const [firstColumn, endColumn] = [Math.max(0, -left), Math.min(picture.width, target.width - left)]
  for (let row = Math.max(0, -top); row < Math.min(picture.height, target.height - top); row++) {
    const pixels = picture.data.subarray(4 * (row * picture.width + firstColumn), 4 * (row * picture.width + endColumn))
    target.data.set(pixels, 4 * ((top + row) * target.width + left + firstColumn))
  }
}

/** The picture in the middle of a black frame. It is never scaled, since that would change its levels. */
export function centred(picture: Frame, resolution: Resolution): Frame {
  if (picture.width === resolution.width && picture.height === resolution.height) return picture
  const frame = blackFrame(resolution)
  paste(frame, picture, Math.floor((frame.width - picture.width) / 2), Math.floor((frame.height - picture.height) / 2))
  return frame
}

export function resolutionOf(panel: Panel): Resolution {
  const [mode] = preferredFirst(panel)
  if (!mode?.hdisplay || !mode.vdisplay) throw missingFact("a picture needs the panel's mode", ...MODE_SETTINGS)
  return { width: mode.hdisplay, height: mode.vdisplay }
}
