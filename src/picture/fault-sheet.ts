// One picture of a panel's likely faults, to hold beside the real screen.

import type { Panel } from '../panel/panel.ts'
import { dbiLinkWith } from './dbi/faults.ts'
import { type Box, CHARACTER_WIDTH, drawText, fillBox, grey, LINE_HEIGHT, shrunk, wrap } from './drawing/draw.ts'
import { type LinkFault, linkFaults } from './faults.ts'
import { blackFrame, type Colour, centred, type Frame, paste, resolutionOf } from './frame.ts'
import { previewFrame } from './link/link.ts'

const COLUMNS = 3
const TILE_WIDTH = 640
const TALLEST_PICTURE = 640
const MARGIN = 24
const TEXT_SCALE = 2
const TEXT_LINES = 5
const LINE = LINE_HEIGHT * TEXT_SCALE
const CHARACTERS_A_LINE = Math.floor(TILE_WIDTH / (CHARACTER_WIDTH * TEXT_SCALE))
const PAPER = grey(245)
const TITLE_INK: Colour = [160, 30, 20]
const TEXT_INK = grey(40)

const RIGHT_LINK: LinkFault = { name: 'no fault', fix: 'This is what the panel should show.', link: {}, likely: true }

function drawLines(sheet: Frame, text: string, left: number, top: number, ink: Colour): void {
  for (const [index, line] of wrap(text, CHARACTERS_A_LINE).entries())
    drawText(sheet, line, left, top + index * LINE, TEXT_SCALE, ink)
}

/** A part of the frame, magnified, for faults that move single pixels and vanish when the picture is shrunk. */
function magnified(frame: Frame, left: number, top: number, tile: Frame, zoom: number): void {
  for (let y = 0; y * zoom < tile.height; y++) {
    for (let x = 0; x * zoom < tile.width; x++) {
      const at = 4 * (Math.min(top + y, frame.height - 1) * frame.width + Math.min(left + x, frame.width - 1))
      const [red = 0, green = 0, blue = 0] = frame.data.subarray(at, at + 3)
      fillBox(tile, { left: x * zoom, top: y * zoom, width: zoom, height: zoom }, [red, green, blue])
    }
  }
}

function tileOf(frame: Frame, factor: number, { link }: LinkFault): Frame {
  const tile = shrunk(frame, factor)
  if (!link.swapLinks) return tile
  const inset = blackFrame({ width: tile.width >> 1, height: tile.height >> 1 })
  // In the test pattern, this is where the diagonals are.
  magnified(frame, Math.round(frame.width * 0.55), Math.round(frame.height * 0.88), inset, 8)
  paste(tile, inset, tile.width - inset.width, tile.height - inset.height)
  return tile
}

function drawLost(sheet: Frame, box: Box): void {
  fillBox(sheet, box, grey(215))
  drawLines(
    sheet,
    'No picture: sync and DE are corrupted.',
    box.left + MARGIN,
    box.top + (box.height >> 1) - LINE,
    TEXT_INK,
  )
}

/** `picture` as the panel shows it with no fault and with each likely one, captioned with the cause and the fix. */
export function toFaultSheet(panel: Panel, picture: Frame): Frame {
  const right = panel.connector === 'spi' ? { ...RIGHT_LINK, link: dbiLinkWith(panel) } : RIGHT_LINK
  const faults = [right, ...linkFaults(panel).filter(({ likely }) => likely)]
  const sent = centred(picture, resolutionOf(panel))
  const factor = Math.ceil(Math.max(sent.width / TILE_WIDTH, sent.height / TALLEST_PICTURE))
  const size = { width: Math.floor(sent.width / factor), height: Math.floor(sent.height / factor) }
  const [columnStep, rowStep] = [TILE_WIDTH + MARGIN, size.height + TEXT_LINES * LINE + MARGIN]
  const sheet = blackFrame({
    width: MARGIN + COLUMNS * columnStep,
    height: MARGIN + Math.ceil(faults.length / COLUMNS) * rowStep,
  })
  fillBox(sheet, { left: 0, top: 0, ...sheet }, PAPER)
  for (const [index, fault] of faults.entries()) {
    const [left, top] = [MARGIN + (index % COLUMNS) * columnStep, MARGIN + Math.floor(index / COLUMNS) * rowStep]
    const { frame } = previewFrame(panel, sent, fault.link)
    if (frame) paste(sheet, tileOf(frame, factor, fault), left, top)
    else drawLost(sheet, { left, top, width: TILE_WIDTH, height: size.height })
    const title = `${fault.name}${fault.link.swapLinks ? ' (inset: 8 times)' : ''}`
    drawLines(sheet, title, left, top + size.height + LINE / 2, TITLE_INK)
    drawLines(sheet, fault.fix, left, top + size.height + 1.5 * LINE, TEXT_INK)
  }
  return sheet
}
