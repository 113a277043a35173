import type { ReportOptions } from '../../panel/finding.ts'
import type { RpiExtras } from '../../panel/panel.ts'

/** Options of `toRpiConfig`. */
export interface RpiConfigOptions extends ReportOptions {
  /** The GPIO that switches the backlight on. */
  backlightGpio?: number
  /** How a DPI panel is mounted: 0, 90, 180 or 270 degrees. */
  rotate?: number
  /** A DBI panel's bus and chip select. The default is `spi0-0`. */
  spi?: string
  /** The GPIO of a DBI panel's reset pin. */
  resetGpio?: number
  /** The GPIO of a 4-wire DBI panel's D/C pin. */
  dcGpio?: number
  /** The `rpiExtras` of a reading, to write back. The options above replace its parameters of the same name. */
  extras?: RpiExtras
}
