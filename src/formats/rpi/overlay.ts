// The parameters of Raspberry Pi's vc4-kms-dpi-generic overlay, which fills in a panel-dpi node.
import type { BusFormat } from '../../panel/constants.ts'
import type { TIMING_FIELDS } from '../../panel/mode.ts'

export const OVERLAY = 'vc4-kms-dpi-generic'

/** Each figure's parameter, with the value that the overlay has without it. */
export const FIGURE_PARAMETERS: readonly [parameter: string, field: (typeof TIMING_FIELDS)[number], usual: number][] = [
  ['clock-frequency', 'pixelclock', 29_500_000],
  ['hactive', 'hactive', 800],
  ['hfp', 'hfrontPorch', 24],
  ['hsync', 'hsyncLen', 72],
  ['hbp', 'hbackPorch', 96],
  ['vactive', 'vactive', 480],
  ['vfp', 'vfrontPorch', 3],
  ['vsync', 'vsyncLen', 10],
  ['vbp', 'vbackPorch', 7],
]

/** The overlay sets each of these timing properties to 1, and its parameter sets it to 0. */
export const INVERT_PARAMETERS = new Map([
  ['hsync-active', 'hsync-invert'],
  ['vsync-active', 'vsync-invert'],
  ['de-active', 'de-invert'],
  ['pixelclk-active', 'pixclk-invert'],
])

export interface RpiFormat {
  busFormat: BusFormat
  /** Absent for the overlay's default. */
  parameter?: string
  /** The number of its MEDIA_BUS_FMT_ constant. */
  code: number
  bpc: number
  /** The GPIOs that carry it, as ranges. */
  pins: readonly [first: number, last: number][]
  /** The low byte of the firmware's dpi_output_format: the colour order, then the format. */
  legacy: number
}

const RGB666 = { bpc: 6, pins: [[0, 21]] } satisfies Partial<RpiFormat>
const RGB666_PADDED = {
  bpc: 6,
  pins: [
    [0, 9],
    [12, 17],
    [20, 25],
  ],
} satisfies Partial<RpiFormat>
const RGB565 = { bpc: 6, pins: [[0, 19]] } satisfies Partial<RpiFormat>
const RGB565_PADDED = {
  bpc: 6,
  pins: [
    [0, 8],
    [12, 17],
    [20, 24],
  ],
} satisfies Partial<RpiFormat>
const RGB888 = { bpc: 8, pins: [[0, 27]] } satisfies Partial<RpiFormat>

/** The values of `rgb-order`. The firmware's dpi_output_format numbers them from 1. */
export const RGB_ORDERS = ['rgb', 'bgr', 'grb', 'brg']

export const DEFAULT_FORMAT: RpiFormat = { ...RGB666, busFormat: 'RGB666_1X18', code: 0x1009, legacy: 0x15 }

export const RPI_FORMATS: readonly RpiFormat[] = [
  DEFAULT_FORMAT,
  { ...RGB666, busFormat: 'BGR666_1X18', parameter: 'bgr666', code: 0x1023, legacy: 0x25 },
  { ...RGB666_PADDED, busFormat: 'RGB666_1X24_CPADHI', parameter: 'rgb666-padhi', code: 0x1015, legacy: 0x16 },
  { ...RGB666_PADDED, busFormat: 'BGR666_1X24_CPADHI', parameter: 'bgr666-padhi', code: 0x1024, legacy: 0x26 },
  { ...RGB565, busFormat: 'RGB565_1X16', parameter: 'rgb565', code: 0x1017, legacy: 0x12 },
  { ...RGB565_PADDED, busFormat: 'RGB565_1X24_CPADHI', parameter: 'rgb565-padhi', code: 0x1022, legacy: 0x13 },
  { ...RGB888, busFormat: 'RGB888_1X24', parameter: 'rgb888', code: 0x100a, legacy: 0x17 },
  { ...RGB888, busFormat: 'BGR888_1X24', parameter: 'bgr888', code: 0x1013, legacy: 0x27 },
]

/** The format on the same pins with this order of colours, if there is one. An order replaces the format's own. */
export function formatInOrder({ legacy }: RpiFormat, order: string): RpiFormat | undefined {
  return RPI_FORMATS.find((other) => other.legacy === (((RGB_ORDERS.indexOf(order) + 1) << 4) | (legacy & 0xf)))
}
