import type { ReportOptions } from '../../../panel/finding.ts'
import type { ViaOptions } from '../../../via/chain.ts'
import type { TargetOptions } from '../../kernel/target/target.ts'

/** Options of `toDeviceTree`. Labels are those of the board's own device tree, with or without their `&`. */
export interface DeviceTreeOptions extends ReportOptions, TargetOptions, ViaOptions {
  /** `panel-lvds` or `panel-dpi` with a `panel-timing`, which needs no change to the kernel. */
  generic?: boolean
  /** Leaves out the overlay header, for a file that the board's source includes. */
  dtsi?: boolean
  /** The label of the panel's regulator. */
  supply?: string
  /** The panel's enable line: a label and its cells, such as `gpio1,5,0`. */
  enableGpio?: string
  /** The panel's reset line, as `enableGpio`. Its flags are 1 for an active-low pin, but 0 for that of a DBI panel. */
  resetGpio?: string
  /** A 4-wire SPI panel's D/C line, as `enableGpio`. */
  dcGpio?: string
  /** An SPI panel's chip select. The default is 0. */
  chipSelect?: number
  /** The line of each of `dsi.pins` or `spi.pins`, by its name: `{ bias: 'gpio1,6,0' }`. */
  pinGpios?: Readonly<Record<string, string>>
  /** The labels of the controller's endpoints, one a link, odd pixels first. With a bridge, that of the DSI host. */
  endpoints?: readonly string[]
  /** The labels of the DSI PHYs, one a link, which are told of C-PHY. */
  phys?: readonly string[]
  /** The label of the eDP, DSI or SPI controller. */
  host?: string
  /** eDP: the HPD line is not wired. */
  noHpd?: boolean
  /** The label of a backlight that the board already has. No backlight node is written then. */
  backlight?: string
  /** The label of the backlight's regulator. */
  backlightSupply?: string
  /** The backlight's enable line, as `enableGpio`. */
  backlightEnableGpio?: string
  /** A line that only switches the backlight on and off. It gives a gpio-backlight node if no PWM one can be written. */
  backlightGpio?: string
  /** The board cannot switch a DBI panel's supply, so the node names none. */
  withoutSupply?: boolean
  /** The PWM's label, its channel and, where it has three cells, its flags: `pwm0,0,0` or `pwm0,0`. */
  pwm?: string
  /** The label of the I2C bus that the bridge of `via` is on. */
  bridgeBus?: string
  /** The bridge's I2C address. */
  bridgeAddress?: number
  /** The line of each of the bridge's pins, by its name: `{ enable: 'gpio1,6,0' }`. */
  bridgeGpios?: Readonly<Record<string, string>>
  /** The label of each of the bridge's regulators, by its name: `{ vcc: 'reg_1v8' }`. */
  bridgeSupplies?: Readonly<Record<string, string>>
}

export const DEFAULTS = {
  supply: 'reg_panel',
  backlightSupply: 'reg_backlight',
  pwm: 'pwm0,0,0',
  spiHost: 'spi0',
  bridgeBus: 'i2c0',
  endpoints: { lvds: ['lvds0_out', 'lvds1_out'], dpi: ['dpi_out'], edp: ['edp_out'], dsi: ['dsi_out', 'dsi1_out'] },
} as const
