import { deviceTreeTopics } from '../check/before-writing.ts'
import { DEFAULTS } from '../formats/devicetree/write/options.ts'
import { toDeviceTree } from '../formats/devicetree/write.ts'
import { usageError } from '../panel/errors.ts'
import { defineFormat, wholeNumber } from './format.ts'
import { gpioOptionOf } from './source-wiring.ts'

function pinGpios(given: readonly string[] = []): Record<string, string> {
  const lines = new Map<string, string>()
  for (const text of given) {
    const [, name, line] = /^([^=]+)=(.+)$/.exec(text) ?? []
    if (!name || !line) throw usageError(`--pin-gpio takes a pin and its line, such as bias=gpio1,6,0, not "${text}"`)
    if (lines.has(name)) throw usageError(`--pin-gpio gives the ${name} line twice; leave one out`)
    lines.set(name, line)
  }
  return Object.fromEntries(lines)
}

export const format = defineFormat({
  usage: 'SOURCE [--generic] [-o FILE]',
  description:
    "Writes the panel's node, its PWM backlight and its links as a device-tree overlay. Labels are those of the board's device tree.",
  options: {
    generic: {
      help: 'write a panel-lvds or panel-dpi node, which needs no kernel change but cannot hold delays',
      page: { label: 'Generic node' },
    },
    dtsi: { help: "leave out the overlay header, for a file that the board's source includes" },
    supply: {
      value: 'LABEL',
      help: `the panel's regulator (default ${DEFAULTS.supply})`,
      page: { label: 'Supply', placeholder: DEFAULTS.supply },
    },
    'enable-gpio': { value: 'GPIO', help: "the panel's enable line, as LABEL,LINE,FLAGS" },
    'reset-gpio': {
      value: 'GPIO',
      help: "the panel's reset line, as LABEL,LINE,FLAGS; FLAGS is 1 for active low, but 0 for a DBI panel",
    },
    'dc-gpio': {
      value: 'GPIO',
      help: "a 4-wire SPI panel's D/C line, as LABEL,LINE,FLAGS",
      page: { label: 'D/C line (4-wire SPI)', placeholder: 'LABEL,LINE,FLAGS' },
    },
    'chip-select': { value: 'NUMBER', help: "an SPI panel's chip select (default 0)" },
    'pin-gpio': {
      value: 'NAME=GPIO',
      multiple: true,
      help: 'the line of one of dsi.pins or spi.pins, as NAME=LABEL,LINE,FLAGS',
    },
    endpoint: {
      value: 'LABEL',
      multiple: true,
      help: `the controller's endpoint; for dual link, give it twice, odd pixels first (default ${Object.values(DEFAULTS.endpoints).flat().join(', ')})`,
    },
    phy: {
      value: 'LABEL',
      multiple: true,
      help: "a C-PHY panel's DSI PHY; give it twice for dual DSI (default dsi_phy, dsi1_phy)",
    },
    host: { value: 'LABEL', help: 'the eDP, DSI or SPI controller (default edp, dsi, spi0)' },
    'no-hpd': { help: 'eDP: the HPD line is not wired' },
    pwm: {
      value: 'PWM',
      help: `the backlight's PWM, as LABEL,CHANNEL,FLAGS; leave out FLAGS if it has two cells (default ${DEFAULTS.pwm})`,
      page: { label: 'PWM', placeholder: DEFAULTS.pwm },
    },
    'backlight-supply': { value: 'LABEL', help: `the backlight's regulator (default ${DEFAULTS.backlightSupply})` },
    'backlight-enable-gpio': { value: 'GPIO', help: "the backlight's enable line, as LABEL,LINE,FLAGS" },
    backlight: { value: 'LABEL', help: 'use this backlight of the board, and write no backlight node' },
  },
  examples: [
    'panelkit gen dts auo,b089aw01-v2 --supply reg_3v3 --pwm pwm1,0,0 -o panel.dtso',
    'panelkit gen dts auo,b089aw01-v2 --generic --dtsi',
    'panelkit gen dts auo,g156han01 --linux 5.10',
  ],
  forKernel: true,
  checks: ({ generic }) => ({ generic, topics: deviceTreeTopics(generic) }),
  page: { label: 'Device tree', fileName: (stem) => `${stem}.dtso` },
  what: 'a device-tree overlay',
  withFirmware: true,
  write: ({ panel, wiring }, values, { target, report }) =>
    toDeviceTree(panel, {
      generic: values.generic,
      dtsi: values.dtsi,
      supply: values.supply,
      withoutSupply: wiring && values.supply === undefined && !panel.spi?.supplies,
      enableGpio: values['enable-gpio'],
      resetGpio: values['reset-gpio'] ?? gpioOptionOf(wiring?.reset),
      dcGpio: values['dc-gpio'] ?? gpioOptionOf(wiring?.dc),
      chipSelect: wholeNumber(values['chip-select']) ?? wiring?.chipSelect,
      pinGpios: pinGpios(values['pin-gpio']),
      endpoints: values.endpoint,
      phys: values.phy,
      host: values.host ?? wiring?.host,
      noHpd: values['no-hpd'],
      pwm: values.pwm,
      backlightSupply: values['backlight-supply'],
      backlightEnableGpio: values['backlight-enable-gpio'],
      backlight: values.backlight,
      backlightGpio: values.pwm === undefined ? gpioOptionOf(wiring?.backlight) : undefined,
      target,
      report,
    }),
})
