// The lines that a source's own board uses, in the forms that the writers' options take.
import type { GpioLine, SpiWiring } from '../panel/spi/spi.ts'

export const gpioOptionOf = (gpio: GpioLine | undefined): string | undefined =>
  gpio?.controller && `${gpio.controller},${gpio.line},${gpio.flags}`

/** Only a line of a Raspberry Pi's own controller counts, and its overlay cannot invert one. */
export const rpiGpioOf = (gpio: GpioLine | undefined): number | undefined =>
  gpio?.controller === 'gpio' && gpio.flags === 0 ? gpio.line : undefined

export const rpiDeviceOf = ({ host = '', chipSelect = 0 }: SpiWiring = {}): string | undefined =>
  /^spi[0-2]$/.test(host) ? `${host}-${chipSelect}` : undefined
