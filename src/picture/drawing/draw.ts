import { blackFrame, type Colour, type Frame, pixelWord, pixelWordsOf } from '../frame.ts'
import { GLYPH_HEIGHT, GLYPH_WIDTH, glyphRows } from './font.ts'

export interface Box {
  left: number
  top: number
  width: number
  height: number
}

export const grey = (level: number): Colour => [level, level, level]

/** What lies outside the frame is cut off. */
export function fillBox(frame: Frame, { left, top, width, height }: Box, colour: Colour): void {
  const [pixels, word] = [pixelWordsOf(frame), pixelWord(colour)]
  const [first, end] = [Math.max(left, 0), Math.max(Math.min(left + width, frame.width), 0)]
  for (let row = Math.max(top, 0); row < Math.min(top + height, frame.height); row++)
    pixels.fill(word, row * frame.width + first, row * frame.width + end)
}

/** Cuts a box into parts whose widths or heights are in the given proportion. */
export function split(box: Box, direction: 'across' | 'down', weights: readonly number[], gap = 0): Box[] {
  const [start, length] = direction === 'across' ? (['left', 'width'] as const) : (['top', 'height'] as const)
  const total = weights.reduce((sum, weight) => sum + weight, 0)
  let before = 0
  return weights.map((weight) => {
    const edge = (share: number) => Math.round(((box[length] + gap) * share) / total)
    const [from, to] = [edge(before), edge(before + weight) - gap]
    before += weight
    return { ...box, [start]: box[start] + from, [length]: Math.max(to - from, 0) }
  })
}

export const equalParts = (count: number): number[] => Array(count).fill(1)

/** In pixels at scale 1, with the space to the next character or line. */
export const CHARACTER_WIDTH = GLYPH_WIDTH + 1
export const LINE_HEIGHT = GLYPH_HEIGHT + 2

export function drawText(frame: Frame, text: string, left: number, top: number, scale: number, colour: Colour): void {
  for (const [place, character] of [...text].entries()) {
    for (const [row, bits] of glyphRows(character).entries()) {
      for (let column = 0; column < GLYPH_WIDTH; column++) {
        const dot = {
          left: left + (place * CHARACTER_WIDTH + column) * scale,
          top: top + row * scale,
          width: scale,
          height: scale,
        }
        if ((bits << column) & 0x10) fillBox(frame, dot, colour)
      }
    }
  }
}

/** Draws text in the middle of a box, as large as fits. Text that does not fit at all is left out. */
export function drawLabel(frame: Frame, text: string, box: Box, colour: Colour, largestScale = Infinity): void {
  const scale = Math.floor(
    Math.min(box.width / (text.length * CHARACTER_WIDTH), box.height / GLYPH_HEIGHT, largestScale),
  )
  const left = box.left + ((box.width - (text.length * CHARACTER_WIDTH - 1) * scale) >> 1)
  if (scale > 0) drawText(frame, text, left, box.top + ((box.height - GLYPH_HEIGHT * scale) >> 1), scale, colour)
}

/** Breaks text at spaces into lines of at most `length` characters. */
export const wrap = (text: string, length: number): string[] =>
  text.match(new RegExp(`\\S.{0,${length - 1}}(?= |$)|\\S{${length}}`, 'g')) ?? []

/** Each pixel of the result is the mean of `factor` × `factor` pixels. */
export function shrunk({ width, height, data }: Frame, factor: number): Frame {
  const small = blackFrame({ width: Math.floor(width / factor), height: Math.floor(height / factor) })
  const sums = new Uint32Array(4 * small.width)
  for (let row = 0; row < small.height * factor; row++) {
    for (let column = 0, at = 4 * row * width; column < small.width * factor; column++, at += 4) {
      const to = 4 * ((column / factor) | 0)
      for (let part = 0; part < 4; part++) sums[to + part] = (sums[to + part] as number) + (data[at + part] as number)
    }
    if (row % factor < factor - 1) continue
    small.data.set(
      sums.map((sum) => Math.round(sum / factor ** 2)),
      Math.floor(row / factor) * sums.length,
    )
    sums.fill(0)
  }
  return small
}
