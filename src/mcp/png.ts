// Cuts a part out of a rendered page.
import { PNG } from 'pngjs'
import type { Box } from '../ocr/image.ts'

/** Degrees clockwise. */
export type Turn = 0 | 90 | 180 | 270

/** `page` holds RGBA pixels. */
export function pngOf(page: { data: Uint8Array; width: number }, box: Box, turn: Turn, isGrey: boolean): Buffer {
  const [across, down] = [box.right - box.left, box.bottom - box.top]
  const [width, height] = turn % 180 === 0 ? [across, down] : [down, across]
  // The corner of the box that becomes the top left one, and the steps in the page for a step right and a step down.
  const [x, y, stepRight, stepDown] = (
    {
      0: [box.left, box.top, 1, page.width],
      90: [box.left, box.bottom - 1, -page.width, 1],
      180: [box.right - 1, box.bottom - 1, -1, -page.width],
      270: [box.right - 1, box.top, page.width, -1],
    } as const
  )[turn]
  const png = new PNG({ width, height })
  const from = new Uint32Array(page.data.buffer, page.data.byteOffset, page.data.length / 4)
  const to = new Uint32Array(png.data.buffer, png.data.byteOffset, width * height)
  for (let row = 0; row < height; row++) {
    const start = y * page.width + x + row * stepDown
    for (let column = 0; column < width; column++) to[row * width + column] = from[start + column * stepRight] ?? 0
  }
  // Print packs well without a filter, and trying each filter takes several times as long.
  return PNG.sync.write(png, { colorType: isGrey ? 0 : 2, filterType: 0, deflateLevel: 6, deflateStrategy: 0 })
}
