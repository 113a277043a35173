// The registers of a DBI chip that decide how its memory is shown, as its start-up commands leave them.
import { hexPair } from '../dsi/commands.ts'
import { DsiDecoder } from '../dsi/decoder.ts'
import { typeForLength } from '../dsi/packets.ts'
import { setFlags } from '../errors.ts'
import { firmwareActions } from './mipi-dbi.ts'
import { DBI_FORMAT_NAMES, DBI_FORMATS, type DbiFormat, type Spi } from './spi.ts'

/** The bits of set_address_mode (36), under the names that chips' datasheets give them. */
export const ADDRESS_BITS = { MY: 0x80, MX: 0x40, MV: 0x20, BGR: 0x08 } as const

export interface DbiRegisters {
  addressMode: number
  inverted: boolean
  /** The parameter of set_pixel_format (3A). Absent if it is not sent: chips differ in what a reset sets. */
  pixelFormat?: number
  /** The commands switch register pages, so what looks like a standard command may be a vendor's. */
  hasPages: boolean
}

export function dbiRegistersOf(spi: Spi | undefined): DbiRegisters {
  const decoder = new DsiDecoder()
  let registers: Omit<DbiRegisters, 'hasPages'> = { addressMode: 0, inverted: false }
  let hasPages = false
  for (const { bytes } of firmwareActions(spi)) {
    if (!bytes) continue
    const { kind, command } = decoder.decode({ type: typeForLength('dcs', bytes.length), bytes })
    const [, parameter = 0] = bytes
    hasPages ||= kind === 'page-switch'
    if (command === 'set_address_mode') registers.addressMode = parameter
    else if (command === 'set_pixel_format') registers.pixelFormat = parameter
    else if (command === 'enter_invert_mode' || command === 'exit_invert_mode')
      registers.inverted = command === 'enter_invert_mode'
    else if (command === 'soft_reset') registers = { addressMode: 0, inverted: false }
  }
  return { ...registers, hasPages }
}

/** The parameter of set_pixel_format that selects a format, in both of its halves. */
export const pixelFormatByte = (format: DbiFormat): number => DBI_FORMATS[format].code * 0x11

/** The bytes that the chip takes for a pixel, if its format is one of whole bytes. It reads 24 bits as it does 18. */
export const bytesTakenFor = (pixelFormat: number): number | undefined => ({ 5: 2, 6: 3, 7: 3 })[pixelFormat & 7]

/** How the chip's pixel format fails to be the one that the host sends. */
export function pixelFormatFault(
  spi: Spi = {},
): { severity: 'error' | 'warning'; text: string; fix: string } | undefined {
  const { format = 'RGB565' } = spi
  const { pixelFormat, hasPages } = dbiRegistersOf(spi)
  const right = `3A ${hexPair(pixelFormatByte(format))}`
  if (pixelFormat === undefined) {
    if (!spi.on?.length || format !== 'RGB565') return undefined
    const text =
      'the host sends RGB565, and the commands never set the pixel format, which in most chips starts as 18 bits'
    return { severity: 'warning', text, fix: `add ${right} to spi.on` }
  }
  if (bytesTakenFor(pixelFormat) === DBI_FORMATS[format].bytes) return undefined
  const taken = DBI_FORMAT_NAMES.find((name) => DBI_FORMATS[name].bytes === bytesTakenFor(pixelFormat))
  return {
    severity: hasPages ? 'warning' : 'error',
    text: `the host sends ${format}, and set_pixel_format ${hexPair(pixelFormat)} selects ${taken ?? 'another format'}`,
    fix: `send ${right}${taken ? `, or pass ${setFlags(`spi.format=${taken}`)} and flip bit 08 of command 36, since only RGB666 is sent blue first` : ''}`,
  }
}
