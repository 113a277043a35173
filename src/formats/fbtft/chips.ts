// What each of fbtft's chip drivers does after the init code, as of Linux 6.12. Their own init code is not here.

export const ROTATIONS = [0, 90, 180, 270]
type ByRotation<Value> = readonly [Value, Value, Value, Value]

export interface FbtftChip {
  compatible: string
  /** Pixels before turning, unless the node gives others. */
  size: readonly [width: number, height: number]
  /** The parameter of set_address_mode, without `bgr`. */
  addressModes: ByRotation<number>
  /** The bit that `bgr` flips in it. The default is 08. */
  bgrBit?: number
  /** A command that comes before set_address_mode. */
  before?: ByRotation<number[]>
  /** For each curve of `gamma`, sent as E0 and E1: the bits that each value keeps. `packed` where it is sent otherwise. */
  gamma?: readonly (readonly number[])[] | 'packed'
  /** The window moves to the far end of the memory on each axis that is mirrored. */
  followsMirroring?: true
}

const masks = (count: number, mask: number) => Array.from({ length: count }, () => mask)
const ST7789_CURVE = [0xff, 0x3f, 0x3f, 0x1f, 0x1f, 0x3f, 0x7f, 0x77, 0x7f, 0x3f, 0x1f, 0x1f, 0x3f, 0x3f]
const ST7789 = {
  size: [240, 320],
  addressModes: [0x00, 0xa0, 0xc0, 0x60],
  gamma: [ST7789_CURVE, ST7789_CURVE],
} as const
const LIKE_ST7735 = { size: [128, 160], addressModes: [0xc0, 0x60, 0x00, 0xa0] } as const
const scanning = (direction: number) => [0xb6, 0x00, direction, 0x3b]

export const FBTFT_CHIPS: readonly FbtftChip[] = [
  { compatible: 'sitronix,st7789v', ...ST7789 },
  // Only in Raspberry Pi's kernel.
  { compatible: 'fbtft,minipitft13', ...ST7789, followsMirroring: true },
  { compatible: 'sitronix,st7735r', ...LIKE_ST7735, gamma: [masks(16, 0x3f), masks(16, 0x3f)] },
  { compatible: 'himax,hx8353d', ...LIKE_ST7735, gamma: [masks(19, 0xff)] },
  { compatible: 'samsung,s6d02a1', ...LIKE_ST7735 },
  { compatible: 'himax,hx8340bn', size: [176, 220], addressModes: [0x00, 0xa0, 0xc0, 0x60], gamma: 'packed' },
  { compatible: 'himax,hx8357d', size: [320, 480], addressModes: [0xc8, 0xa8, 0x08, 0x68] },
  { compatible: 'ilitek,ili9163', size: [128, 128], addressModes: [0x08, 0x68, 0xc8, 0xa8], bgrBit: 0x04 },
  { compatible: 'ilitek,ili9340', size: [240, 320], addressModes: [0x40, 0xe0, 0x80, 0x20] },
  {
    compatible: 'ilitek,ili9341',
    size: [240, 320],
    addressModes: [0x40, 0xe0, 0x80, 0x30],
    gamma: [masks(15, 0xff), masks(15, 0xff)],
  },
  { compatible: 'ilitek,ili9481', size: [320, 480], addressModes: [0x01, 0x20, 0x02, 0x23] },
  { compatible: 'ilitek,ili9486', size: [320, 480], addressModes: [0x80, 0x20, 0x40, 0xe0] },
  {
    compatible: 'neosec,tinylcd',
    size: [320, 480],
    addressModes: [0x08, 0x38, 0x58, 0x28],
    bgrBit: 0,
    before: [scanning(0x22), scanning(0x22), scanning(0x22), scanning(0x02)],
  },
]

/** fbtft's other chips, which do not take a window and pixels by the commands of DBI. */
export const OTHER_CHIPS =
  `bd663474 fb_agm1264k-fl hx8347d ili9320 ili9325 pcd8544 ra8875 s6d1121 seps525 sh1106 ssd1289
  ssd1305 ssd1306 ssd1325 ssd1331 ssd1351 tls8204 uc1611 uc1701 upd161704`.split(/\s+/)

export const chipNameOf = (compatible: string): string => compatible.slice(compatible.indexOf(',') + 1)

/** SPI drivers also bind by the name without its vendor. */
export const fbtftChipNamed = (name: string): FbtftChip | undefined =>
  FBTFT_CHIPS.find(({ compatible }) => chipNameOf(compatible) === name)
