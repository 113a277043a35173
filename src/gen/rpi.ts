import { SPI_DEVICES } from '../formats/rpi/dbi-overlay.ts'
import { toRpiConfig } from '../formats/rpi/write.ts'
import { defineFormat, wholeNumber } from './format.ts'
import { rpiDeviceOf, rpiGpioOf } from './source-wiring.ts'

export const format = defineFormat({
  description:
    "Prints the lines for a Raspberry Pi's config.txt that drive a DPI panel through the vc4-kms-dpi-generic overlay, a DSI panel through vc4-kms-dsi-generic, or a DBI panel through mipi-dbi-spi.",
  options: {
    'backlight-gpio': { value: 'NUMBER', help: 'the GPIO that switches the backlight on' },
    rotate: {
      value: 'DEGREES',
      choices: ['0', '90', '180', '270'],
      help: 'how a DPI panel is mounted: 0, 90, 180 or 270',
    },
    spi: {
      value: 'DEVICE',
      choices: [...SPI_DEVICES.keys()],
      help: "a DBI panel's bus and chip select (default spi0-0)",
    },
    'reset-gpio': { value: 'NUMBER', help: "the GPIO of a DBI panel's reset pin" },
    'dc-gpio': { value: 'NUMBER', help: "the GPIO of a DBI panel's D/C pin" },
  },
  examples: ['panelkit gen rpi auo,b089aw01-v2 --set connector=dpi --set busFormat=RGB666_1X18 --backlight-gpio 26'],
  checks: () => ({ topics: ['modes', 'limits', 'bus'], generic: true }),
  what: 'config.txt',
  withFirmware: true,
  write: ({ panel, wiring, rpiExtras }, values, { report }) =>
    toRpiConfig(panel, {
      backlightGpio: wholeNumber(values['backlight-gpio']) ?? rpiGpioOf(wiring?.backlight),
      rotate: wholeNumber(values.rotate),
      spi: values.spi ?? rpiDeviceOf(wiring),
      resetGpio: wholeNumber(values['reset-gpio']) ?? rpiGpioOf(wiring?.reset),
      dcGpio: wholeNumber(values['dc-gpio']) ?? rpiGpioOf(wiring?.dc),
      extras: rpiExtras,
      // The check has named what panel-mipi-dbi cannot do.
      report: (finding) => finding.rule !== 'dbi-loss' && report(finding),
    }),
})
