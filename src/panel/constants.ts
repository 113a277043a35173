// The kernel's constants, each without its prefix.

/** The connectors that carry video, with a clock and porches. */
export const VIDEO_CONNECTORS = ['lvds', 'dpi', 'edp', 'dsi'] as const
/** DRM_MODE_CONNECTOR_*, in lower case. */
export const CONNECTORS = [...VIDEO_CONNECTORS, 'spi'] as const
/** What carries the panel's pixels: `lvds`, `dpi`, `edp`, `dsi`, or `spi` for a DBI panel. */
export type Connector = (typeof CONNECTORS)[number]
export const CONNECTOR_LABELS: Record<Connector, string> = {
  lvds: 'LVDS',
  dpi: 'DPI',
  edp: 'eDP',
  dsi: 'DSI',
  spi: 'SPI',
}

/** DRM_MODE_FLAG_*, in the order of their bits. */
export const MODE_FLAGS = [
  'PHSYNC',
  'NHSYNC',
  'PVSYNC',
  'NVSYNC',
  'INTERLACE',
  'DBLSCAN',
  'CSYNC',
  'PCSYNC',
  'NCSYNC',
  'HSKEW',
  'DBLCLK',
  'CLKDIV2',
] as const
/** A `DRM_MODE_FLAG_` constant without its prefix, such as `NHSYNC`. */
export type ModeFlag = (typeof MODE_FLAGS)[number]

/** DRM_MODE_TYPE_* */
export const MODE_TYPES = ['DRIVER', 'PREFERRED', 'USERDEF'] as const
/** A `DRM_MODE_TYPE_` constant without its prefix, such as `PREFERRED`. */
export type ModeType = (typeof MODE_TYPES)[number]

/** DISPLAY_FLAGS_* */
export const TIMING_FLAGS = [
  'HSYNC_LOW',
  'HSYNC_HIGH',
  'VSYNC_LOW',
  'VSYNC_HIGH',
  'DE_LOW',
  'DE_HIGH',
  'PIXDATA_POSEDGE',
  'PIXDATA_NEGEDGE',
  'INTERLACED',
  'DOUBLESCAN',
  'DOUBLECLK',
  'SYNC_POSEDGE',
  'SYNC_NEGEDGE',
] as const
/** A `DISPLAY_FLAGS_` constant without its prefix, such as `DE_HIGH`. */
export type TimingFlag = (typeof TIMING_FLAGS)[number]

/** DRM_BUS_FLAG_*, with their bits: driving on one edge and sampling on the other are two names of one flag. */
export const BUS_FLAG_BITS = {
  DE_LOW: 1 << 0,
  DE_HIGH: 1 << 1,
  PIXDATA_DRIVE_POSEDGE: 1 << 2,
  PIXDATA_DRIVE_NEGEDGE: 1 << 3,
  PIXDATA_SAMPLE_POSEDGE: 1 << 3,
  PIXDATA_SAMPLE_NEGEDGE: 1 << 2,
  DATA_MSB_TO_LSB: 1 << 4,
  DATA_LSB_TO_MSB: 1 << 5,
  SYNC_DRIVE_POSEDGE: 1 << 6,
  SYNC_DRIVE_NEGEDGE: 1 << 7,
  SYNC_SAMPLE_POSEDGE: 1 << 7,
  SYNC_SAMPLE_NEGEDGE: 1 << 6,
  SHARP_SIGNALS: 1 << 8,
} as const
/** A `DRM_BUS_FLAG_` constant without its prefix, such as `PIXDATA_SAMPLE_POSEDGE`. */
export type BusFlag = keyof typeof BUS_FLAG_BITS
export const BUS_FLAGS = Object.keys(BUS_FLAG_BITS) as BusFlag[]

/** MEDIA_BUS_FMT_*: the RGB and grey formats. */
export const BUS_FORMATS = [
  'RGB666_1X7X3_SPWG',
  'RGB888_1X7X4_SPWG',
  'RGB888_1X7X4_JEIDA',
  'RGB101010_1X7X5_SPWG',
  'RGB101010_1X7X5_JEIDA',
  'RGB888_1X24',
  'RGB666_1X18',
  'RGB565_1X16',
  'RGB444_1X12',
  'RGB444_2X8_PADHI_BE',
  'RGB444_2X8_PADHI_LE',
  'RGB555_2X8_PADHI_BE',
  'RGB555_2X8_PADHI_LE',
  'BGR565_2X8_BE',
  'BGR565_2X8_LE',
  'RGB565_2X8_BE',
  'RGB565_2X8_LE',
  'RGB666_2X9_BE',
  'BGR666_1X18',
  'RBG888_1X24',
  'RGB666_1X24_CPADHI',
  'BGR666_1X24_CPADHI',
  'RGB565_1X24_CPADHI',
  'BGR888_1X24',
  'BGR888_3X8',
  'GBR888_1X24',
  'RGB888_2X12_BE',
  'RGB888_2X12_LE',
  'RGB888_3X8',
  'RGB888_3X8_DELTA',
  'RGB666_1X30_CPADLO',
  'RGB888_1X30_CPADLO',
  'RGB888_1X32_PADHI',
  'RGB101010_1X30',
  'RGB666_1X36_CPADLO',
  'RGB888_1X36_CPADLO',
  'RGB121212_1X36',
  'RGB161616_1X48',
  'Y8_1X8',
] as const
/** A `MEDIA_BUS_FMT_` constant without its prefix, such as `RGB888_1X24`. */
export type BusFormat = (typeof BUS_FORMATS)[number]

/** The LVDS bus formats, each with the bpc that it carries and its device-tree `data-mapping`. */
export const LVDS_FORMATS: readonly { busFormat: BusFormat; bpc: number; dataMapping: string }[] = [
  { busFormat: 'RGB666_1X7X3_SPWG', bpc: 6, dataMapping: 'jeida-18' },
  { busFormat: 'RGB888_1X7X4_SPWG', bpc: 8, dataMapping: 'vesa-24' },
  { busFormat: 'RGB888_1X7X4_JEIDA', bpc: 8, dataMapping: 'jeida-24' },
  { busFormat: 'RGB101010_1X7X5_SPWG', bpc: 10, dataMapping: 'vesa-30' },
  { busFormat: 'RGB101010_1X7X5_JEIDA', bpc: 10, dataMapping: 'jeida-30' },
]

/** panel-simple warns of any other LVDS format. Only panel-lvds takes the 30-bit ones. */
export const SIMPLE_LVDS_FORMATS = LVDS_FORMATS.filter(({ bpc }) => bpc <= 8)
