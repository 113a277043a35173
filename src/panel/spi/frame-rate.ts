import type { Mode } from '../panel.ts'
import { DBI_FORMATS, type Spi } from './spi.ts'

/** The most whole frames a second that a DBI panel's clock carries, where the descriptor says enough to tell. */
export function dbiFrameRate({ bus, maxFrequency, format = 'RGB565' }: Spi, mode: Mode): number | undefined {
  const bytes = mode.hdisplay * mode.vdisplay * DBI_FORMATS[format].bytes
  return bus && maxFrequency && bytes ? maxFrequency / (bytes * (bus === '3-wire' ? 9 : 8)) : undefined
}
