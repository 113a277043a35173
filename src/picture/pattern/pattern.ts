// The test picture: hidden captions, ramps, a patch for each bit, single-pixel columns and a border.
import type { Panel } from '../../panel/panel.ts'
import { type Box, CHARACTER_WIDTH, drawLabel, equalParts, fillBox, grey, split } from '../drawing/draw.ts'
import { blackFrame, type Colour, type Frame, resolutionOf } from '../frame.ts'
import { depthOf, formatName } from '../link/bit-maps.ts'
import { panelBitMap } from '../link/options.ts'
import { type Caption, hiddenCaptions } from './captions.ts'

const WHITE = grey(255)
const PRIMARIES: [name: string, at: (level: number) => Colour][] = [
  ['red', (level) => [level, 0, 0]],
  ['green', (level) => [0, level, 0]],
  ['blue', (level) => [0, 0, level]],
]

function drawRamps(frame: Frame, area: Box, gap: number): void {
  const ramps: typeof PRIMARIES = [...PRIMARIES, ['grey', grey]]
  for (const [index, row] of split(area, 'down', equalParts(ramps.length), gap).entries()) {
    const [name, at] = ramps[index] as (typeof ramps)[number]
    const [label, ramp] = split(row, 'across', [1, 7], gap) as [Box, Box]
    drawLabel(frame, label.width < 5 * CHARACTER_WIDTH ? 'RGBW'.charAt(index) : name.padEnd(5), label, WHITE)
    for (let column = 0; column < ramp.width; column++)
      fillBox(frame, { ...ramp, left: ramp.left + column, width: 1 }, at(Math.floor((256 * column) / ramp.width)))
  }
}

/** Each patch has one bit alone on its left, and all bits but that one on its right, to show it stuck either way. */
function drawBitPatches(frame: Frame, area: Box, gap: number, bitsOf: (colour: string) => number): void {
  for (const [index, row] of split(area, 'down', equalParts(3), gap).entries()) {
    const [name, at] = PRIMARIES[index] as (typeof PRIMARIES)[number]
    const letter = name.charAt(0).toUpperCase()
    const bits = bitsOf(letter)
    for (const [place, patch] of split(row, 'across', equalParts(Math.min(bits, 8)), gap).entries()) {
      const [label, swatches] = split(patch, 'across', [2, 3]) as [Box, Box]
      const [alone, without] = split(swatches, 'across', [1, 1]) as [Box, Box]
      drawLabel(frame, `${letter}${bits - 1 - place}`, label, WHITE, Math.ceil(gap / 2))
      fillBox(frame, swatches, at(255))
      fillBox(frame, { ...alone, height: alone.height - gap }, at(0x80 >> place))
      fillBox(frame, { ...without, height: without.height - gap }, at(255 - (0x80 >> place)))
    }
  }
}

/** Columns are counted from 1, so the first one is odd. */
function drawColumns(frame: Frame, box: Box, firstLit: 0 | 1): void {
  for (let column = box.left; column < box.left + box.width; column++)
    if (column % 2 === firstLit) fillBox(frame, { ...box, left: column, width: 1 }, WHITE)
}

/** Diagonals are smooth only if every pixel is in its own column. */
function drawDiagonals(frame: Frame, { left, top, width, height }: Box): void {
  for (let row = 0; row < height; row++)
    for (let column = row % 12; column + 3 <= width; column += 12)
      fillBox(frame, { left: left + column, top: top + row, width: 3, height: 1 }, WHITE)
}

function drawFineDetail(frame: Frame, area: Box, gap: number): void {
  const tests: [string, (box: Box) => void][] = [
    ['odd', (box) => drawColumns(frame, box, 0)],
    ['even', (box) => drawColumns(frame, box, 1)],
    ['smooth', (box) => drawDiagonals(frame, box)],
    ['full white', (box) => fillBox(frame, box, WHITE)],
  ]
  for (const [index, cell] of split(area, 'across', equalParts(tests.length), gap).entries()) {
    const [name, draw] = tests[index] as (typeof tests)[number]
    const [label, box] = split(cell, 'down', [1, 3]) as [Box, Box]
    drawLabel(frame, name, label, WHITE, Math.floor(label.width / (10 * CHARACTER_WIDTH)))
    draw(box)
  }
}

function drawBorder(frame: Frame): void {
  const whole = { left: 0, top: 0, width: frame.width, height: frame.height }
  const sides = [{ height: 1 }, { width: 1 }, { top: frame.height - 1 }, { left: frame.width - 1 }]
  for (const side of sides) fillBox(frame, { ...whole, ...side }, WHITE)
}

export interface PlacedCaption extends Caption {
  box: Box
}

/** One line for each fault that a caption names. */
function drawCaptions(frame: Frame, area: Box, gap: number, captions: readonly Caption[]): PlacedCaption[] {
  const boxes = split(
    area,
    'down',
    captions.map(({ faults }) => faults.length),
    gap,
  )
  return captions.map((caption, index) => {
    const box = boxes[index] as Box
    fillBox(frame, box, caption.paper)
    for (const [line, lineBox] of split(box, 'down', equalParts(caption.faults.length)).entries())
      drawLabel(frame, `${line > 0 ? 'or ' : ''}${caption.faults[line]?.name}`, lineBox, caption.ink)
    return { ...caption, box }
  })
}

export function drawPattern(panel: Panel): { frame: Frame; captions: PlacedCaption[] } {
  const frame = blackFrame(resolutionOf(panel))
  const { width, height } = frame
  const map = panelBitMap(panel)
  const captions = hiddenCaptions(panel)
  const gap = Math.max(1, Math.round(Math.min(width, height) / 150))
  const inside = { left: 1 + gap, top: 1 + gap, width: width - 2 - 2 * gap, height: height - 2 - 2 * gap }
  const captionLines = captions.flatMap(({ faults }) => faults).length
  const parts = split(inside, 'down', [1.2, captionLines > 0 ? 1.5 + captionLines : 0, 4.5, 4, 3.5], gap)
  const [title, hidden, ramps, patches, detail] = parts as [Box, Box, Box, Box, Box]
  drawBorder(frame)
  drawLabel(frame, `${width}x${height}${map ? ` ${formatName(map.format)}` : ''}`, title, WHITE)
  drawRamps(frame, ramps, gap)
  drawBitPatches(frame, patches, gap, (colour) => (map ? depthOf(map, colour) : (panel.bpc ?? 8)))
  drawFineDetail(frame, detail, gap)
  return { frame, captions: drawCaptions(frame, hidden, gap, captions) }
}

/** A test picture at the panel's resolution. Its captions are hidden until the fault that they name reveals them. */
export const toTestPattern = (panel: Panel): Frame => drawPattern(panel).frame
