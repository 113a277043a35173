// The parameters of Raspberry Pi's mipi-dbi-spi overlay, which fills in a panel-mipi-dbi node.
import type { DbiWindow } from '../../panel/spi/window.ts'

export const DBI_OVERLAY = 'mipi-dbi-spi'
/** Hz, without `speed`. */
export const DBI_OVERLAY_SPEED = 32_000_000

/** Each figure's parameter, with the value that the overlay has without it. */
export const WINDOW_PARAMETERS: readonly [parameter: string, field: keyof DbiWindow, usual: number][] = [
  ['width', 'width', 320],
  ['height', 'height', 240],
  ['x-offset', 'xOffset', 0],
  ['y-offset', 'yOffset', 0],
]

/** The parameters that select a bus and a chip select, with the GPIOs that the bus then takes for output. */
export const SPI_DEVICES = new Map([
  ['spi0-0', [8, 10, 11]],
  ['spi0-1', [7, 10, 11]],
  ['spi1-0', [18, 20, 21]],
  ['spi1-1', [17, 20, 21]],
  ['spi1-2', [16, 20, 21]],
  ['spi2-0', [41, 42, 43]],
  ['spi2-1', [41, 42, 44]],
  ['spi2-2', [41, 42, 45]],
])
