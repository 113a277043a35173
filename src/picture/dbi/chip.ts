// What a DBI chip makes of a frame: the bytes fill its window, and the glass shows a part of its memory.

import { hexPair } from '../../panel/dsi/commands.ts'
import { PanelkitError } from '../../panel/errors.ts'
import type { Panel } from '../../panel/panel.ts'
import { bytesTakenFor, dbiRegistersOf, pixelFormatByte } from '../../panel/spi/registers.ts'
import { DBI_FORMATS, type DbiFormat } from '../../panel/spi/spi.ts'
import { present } from '../../support/present.ts'
import { blackFrame, type Colour, type Frame } from '../frame.ts'
import { type DbiGlass, matchingGlass } from './glass.ts'

/** RGB565 goes red first and high byte first. RGB666 goes blue first, in the high bits of three bytes. */
function wireBytes({ data }: Frame, format: DbiFormat): Uint8Array {
  const size = DBI_FORMATS[format].bytes
  const bytes = new Uint8Array((data.length / 4) * size)
  for (let from = 0, to = 0; from < data.length; from += 4, to += size) {
    const [red, green, blue] = [data[from], data[from + 1], data[from + 2]] as [number, number, number]
    bytes.set(size === 2 ? [(red & 0xf8) | (green >> 5), ((green << 3) & 0xe0) | (blue >> 3)] : [blue, green, red], to)
  }
  return bytes
}

/** The 8-bit level of a field of `bits`, on a scale where all bits together give 255. */
const widened = (field: number, bits: number) => (field << (8 - bits)) | (field >> (2 * bits - 8))

/** The pixel that the chip takes from its place in the bytes, if they reach that far. */
function pixelAt(bytes: Uint8Array, place: number, size: number): Colour | undefined {
  if ((place + 1) * size > bytes.length) return undefined
  const [first = 0, second = 0, third = 0] = bytes.subarray(place * size, (place + 1) * size)
  if (size === 3) return [widened(first >> 2, 6), widened(second >> 2, 6), widened(third >> 2, 6)]
  return [widened(first >> 3, 5), widened(((first & 7) << 3) | (second >> 5), 6), widened(second & 0x1f, 5)]
}

/** Memory that nothing has written, the same in every run. */
function noiseAt(place: number): Colour {
  const mixed = (value: number) => Math.imul(value ^ (value >>> 15), 0x2c1b3c6d)
  const hash = mixed(mixed(mixed(place + 1)))
  return [(hash >>> 8) & 0xff, (hash >>> 16) & 0xff, hash >>> 24]
}

function bytesAPixel({ spi }: Panel, pixelFormat: number | undefined): number {
  // Commands that set no format leave the usual one after a reset, which fbtft's st7789v driver gives as 18 bits.
  // A descriptor without commands says nothing.
  const unset = pixelFormatByte(spi?.on?.length ? 'RGB666' : (spi?.format ?? 'RGB565'))
  const parameter = pixelFormat ?? dbiRegistersOf(spi).pixelFormat ?? unset
  const size = bytesTakenFor(parameter)
  if (size) return size
  const message = `set_pixel_format ${hexPair(parameter)} is not emulated, and panel-mipi-dbi cannot send it; use 3A 55 or 3A 66`
  throw new PanelkitError('unsupported', message)
}

/**
 * For a pixel of the glass, its place among those that the host sends, if it lies in the window. MV exchanges the
 * host's axes, and MX and MY then mirror the memory's columns and rows: only in that order do the bytes of fbtft's
 * ili9341 and st7789v drivers turn the picture the same way. The size of the memory is not known, so the glass is
 * taken to lie in its middle, where mirroring leaves the offset as it is.
 */
function windowPlaces(set: Required<DbiGlass>, glass: Required<DbiGlass>, { width, height }: Frame) {
  const isTurned = set.mv !== glass.mv
  const flips = [set.mx !== glass.mx, set.my !== glass.my]
  const [flipsColumns, flipsRows] = set.mv ? flips.reverse() : flips
  const [firstColumn, firstRow] = isTurned ? [glass.y, glass.x] : [glass.x, glass.y]
  return (across: number, down: number): number | undefined => {
    const [x, y] = isTurned ? [down, across] : [across, down]
    const column = (flipsColumns ? width - 1 - x : x) + firstColumn - set.x
    const row = (flipsRows ? height - 1 - y : y) + firstRow - set.y
    return column >= 0 && column < width && row >= 0 && row < height ? row * width + column : undefined
  }
}

const PLAIN_GLASS: Required<DbiGlass> = { mx: false, my: false, mv: false, bgr: false, invert: false, x: 0, y: 0 }

export function shownOnGlass(panel: Panel, sent: Frame, needs: DbiGlass, pixelFormat?: number): Frame {
  const [set, glass] = [matchingGlass(panel), { ...PLAIN_GLASS, ...present(needs) }]
  const format = panel.spi?.format ?? 'RGB565'
  const [bytes, size] = [wireBytes(sent, format), bytesAPixel(panel, pixelFormat)]
  const placeSent = windowPlaces(set, glass, sent)
  // `set.bgr` allows for the order on the wire, which the bytes have already.
  const isSwapped = (set.bgr !== glass.bgr) !== (format === 'RGB666')
  const inversion = set.invert === glass.invert ? 0 : 0xff
  const shown = blackFrame(set.mv === glass.mv ? sent : { width: sent.height, height: sent.width })
  for (let at = 0; at < shown.width * shown.height; at++) {
    const place = placeSent(at % shown.width, Math.floor(at / shown.width))
    const colour = (place !== undefined && pixelAt(bytes, place, size)) || noiseAt(at)
    shown.data.set(
      (isSwapped ? colour.toReversed() : colour).map((level) => level ^ inversion),
      4 * at,
    )
  }
  return shown
}
