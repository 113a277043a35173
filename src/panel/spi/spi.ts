import type { Dsi, DsiStep, DsiSupply } from '../dsi/dsi.ts'
import { PanelkitError, setFlags } from '../errors.ts'

export const SPI_BUSES = ['3-wire', '4-wire'] as const
/**
 * How the panel tells a command from its parameters. `3-wire`: by the first bit of a 9-bit word (DBI type C, option 1).
 * `4-wire`: by a D/C pin, with 8-bit words (option 3). The device tree's `spi-3wire`, a shared data line, is another matter.
 */
export type SpiBus = (typeof SPI_BUSES)[number]
export const SPI_BUS_LABELS: Record<SpiBus, string> = {
  '3-wire': '3-wire with 9-bit words',
  '4-wire': '4-wire with a D/C pin',
}

/** The formats that panel-mipi-dbi sends: bytes a pixel, the low bits of set_pixel_format, and the node's `format`. */
export const DBI_FORMATS = {
  RGB565: { bytes: 2, code: 5, property: 'r5g6b5' },
  RGB666: { bytes: 3, code: 6, property: 'b6x2g6x2r6x2' },
} as const
/** The format of the pixels that a DBI panel is sent. */
export type DbiFormat = keyof typeof DBI_FORMATS
export const DBI_FORMAT_NAMES = Object.keys(DBI_FORMATS) as DbiFormat[]

/** One step of an SPI panel's sequence. `dcs` is any command, a vendor's too, with its parameters. */
export type SpiStep = Pick<DsiStep, 'dcs' | 'assert' | 'release' | 'supplyOn' | 'supplyOff' | 'delay'>

/** A panel that takes its commands over SPI. Its pixels go over DPI or, with the connector `spi`, over the same bus. */
export interface Spi
  extends Pick<Dsi, 'supplies' | 'enableGpio' | 'pins' | 'reset' | 'unsupported' | 'unreadCommands'> {
  /** Absent where the source does not show it. There is no default. */
  bus?: SpiBus
  /** The SPI mode, from 0 to 3: bit 1 is `spi-cpol`, and bit 0 is `spi-cpha`. */
  mode?: number
  /** The highest clock, Hz: `spi-max-frequency`. */
  maxFrequency?: number
  /** The panel cannot be read, because its data output is not wired: `write-only`. */
  writeOnly?: boolean
  /** DBI only: the pixels that the host sends. The default is that of panel-mipi-dbi, `RGB565`. It sends `RGB666` blue first. */
  format?: DbiFormat
  /** Sent after the reset, before the pixels start. */
  on?: SpiStep[]
  /** Sent once the pixels run. */
  postOn?: SpiStep[]
  /** Sent while the pixels still run. */
  preOff?: SpiStep[]
  /** Sent after the pixels have stopped. */
  off?: SpiStep[]
}

/** `Spi` as people write it. */
export interface SpiInput extends Omit<Spi, 'supplies'> {
  supplies?: (string | DsiSupply)[]
}

/** A GPIO as a device tree names it. `flags` are those that the panel's new node needs. */
export interface GpioLine {
  /** The label of its controller, if the source shows it. */
  controller?: string
  line: number
  flags: number
}

/** How a board connects an SPI panel. */
export interface SpiWiring {
  /** The label of the SPI controller. */
  host?: string
  chipSelect?: number
  reset?: GpioLine
  dc?: GpioLine
  backlight?: GpioLine
}

/** The keys of `dsi` that `spi` has too, with the same meaning. */
export const SHARED_CONTROL_KEYS = [
  'supplies',
  'enableGpio',
  'pins',
  'reset',
  'on',
  'postOn',
  'preOff',
  'off',
  'unsupported',
  'unreadCommands',
] as const satisfies (keyof Spi & keyof Dsi)[]

const NO_COMPRESSION = 'DSC needs a DSI link'
const NO_PACKETS = 'SPI has no packets'
/** Why each other key of a DSI step has no meaning on SPI. */
export const DSI_ONLY_STEP_KEYS: Record<Exclude<keyof DsiStep, keyof SpiStep>, string> = {
  generic: 'SPI has no generic packets, so write the command and its parameters as dcs',
  peripheral: NO_PACKETS,
  type: NO_PACKETS,
  unsent: NO_PACKETS,
  pps: NO_COMPRESSION,
  compression: NO_COMPRESSION,
  link: 'SPI has only one link',
  mode: 'SPI has no low-power and high-speed modes',
}

export const SPI_BUS_QUESTION = `which kind of SPI does the panel have? If it has a D/C pin (also called DC, DCX or RS), pass ${setFlags('spi.bus=4-wire')}; if it has none and takes 9-bit words, pass ${setFlags('spi.bus=3-wire')}`

/** The kind of bus. Throws the question if the descriptor does not give it. */
export function requireSpiBus(spi: Spi | undefined): SpiBus {
  if (!spi?.bus) throw new PanelkitError('missing-fact', SPI_BUS_QUESTION)
  return spi.bus
}
