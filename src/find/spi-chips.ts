// Mainline's drivers for the common SPI chips. Their start-ups are often too short for chips.ts to compare.
import { hexBytes, payloadBytes } from '../panel/dsi/commands.ts'
import type { Panel } from '../panel/panel.ts'
import type { KernelMatch } from './match.ts'

interface SpiChip {
  name: string
  /** The writes that show the chip, in hex. `..` is any byte. */
  signs: string[]
  /** How many of them a start-up must have. The default is all. */
  least?: number
  /** Its drivers under drivers/gpu/drm: for pixels over RGB lines, and for pixels over SPI. */
  dpi?: string[]
  spi?: string[]
}

const CHIPS: SpiChip[] = [
  { name: 'ST7701', signs: ['FF 77 01 00 00 ..'], dpi: ['panel/panel-sitronix-st7701.c'] },
  { name: 'NV3052C', signs: ['FF 30', 'FF 52'], dpi: ['panel/panel-newvision-nv3052c.c'] },
  { name: 'ILI9806E', signs: ['FF FF 98 06 04 ..'], dpi: ['panel/panel-ilitek-ili9806e-spi.c'] },
  { name: 'HX8357D', signs: ['B9 FF 83 57'], spi: ['tiny/hx8357d.c'] },
  {
    name: 'ST7789V',
    signs: ['B2 .. .. .. .. ..', 'B7 ..', 'BB ..', 'C3 ..', 'C6 ..', 'D0 A4 ..'],
    least: 5,
    dpi: ['panel/panel-sitronix-st7789v.c'],
  },
  {
    name: 'ILI9341',
    signs: ['CF 00 .. ..', 'ED .. 03 12 81', 'E8 .. .. ..', 'CB 39 2C 00 .. ..', 'F7 ..', 'EA .. ..'],
    least: 5,
    dpi: ['panel/panel-ilitek-ili9341.c'],
    spi: ['tiny/ili9341.c', 'tiny/mi0283qt.c'],
  },
  {
    name: 'ST7735R',
    signs: ['B1 .. .. ..', 'B2 .. .. ..', 'B3 .. .. .. .. .. ..', 'B4 ..', 'C0 .. .. ..', 'C3 .. ..', 'C4 .. ..'],
    spi: ['sitronix/st7735r.c', 'tiny/st7735r.c'],
  },
]

export const SPI_CHIP_NAMES: string[] = CHIPS.map(({ name }) => name)

const inTree = (files: string[] = []) => files.map((file) => `drivers/gpu/drm/${file}`)

/** From the top of a tree. No kernel has them all. */
export const SPI_CHIP_FILES: string[] = CHIPS.flatMap(({ dpi, spi }) => [...inTree(dpi), ...inTree(spi)])

const PIXEL_PATHS = { dpi: 'RGB lines', spi: 'SPI' } as const

/** `spiDrivers` are those of `SPI_CHIP_FILES` that the tree has, and that bind to an SPI device there. */
export function findSpiChips({ spi, connector }: Panel, spiDrivers: readonly string[]): KernelMatch[] {
  const writes = [...(spi?.on ?? []), ...(spi?.postOn ?? [])].map(({ dcs = '' }) => hexBytes(payloadBytes(dcs)))
  return CHIPS.flatMap((chip) => {
    const found = chip.signs.flatMap((sign) => writes.find((write) => new RegExp(`^${sign}$`).test(write)) ?? [])
    if (found.length < (chip.least ?? chip.signs.length)) return []
    return (['dpi', 'spi'] as const).flatMap((path) => {
      const fits = (connector ?? path) === path
      const evidence = [
        `this panel sends ${found.join(', ')}, as an ${chip.name} start-up does`,
        ...(fits ? [] : [`but the driver is for panels that take their pixels over ${PIXEL_PATHS[path]}`]),
      ]
      const files = inTree(chip[path]).filter((file) => spiDrivers.includes(file))
      const kind = fits ? 'same-chip' : 'similar-chip'
      return files.map(
        (file): KernelMatch => ({ kind, driver: file.replace(/^.*\/|\.c$/g, ''), file, panel: chip.name, evidence }),
      )
    })
  })
}
