import { deviceTreeTopics } from '../check/before-writing.ts'
import { DEFAULTS } from '../formats/devicetree/write/options.ts'
import { toDeviceTree } from '../formats/devicetree/write.ts'
import { usageError } from '../panel/errors.ts'
import { chainOf } from '../via/chain.ts'
import { VIA_OPTIONS, viaOptions } from '../via/options.ts'
import { defineFormat, wholeNumber } from './format.ts'
import { gpioOptionOf } from './source-wiring.ts'

/** The values of an option that is given as NAME=VALUE. `takes` describes the pair, and `noun` the value. */
function byName(option: string, takes: string, noun: string, given: readonly string[] = []): Record<string, string> {
  const values = new Map<string, string>()
  for (const text of given) {
    const [, name, value] = /^([^=]+)=(.+)$/.exec(text) ?? []
    if (!name || !value) throw usageError(`${option} takes ${takes}, not "${text}"`)
    if (values.has(name)) throw usageError(`${option} gives the ${name} ${noun} twice; leave one out`)
    values.set(name, value)
  }
  return Object.fromEntries(values)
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
    via: { ...VIA_OPTIONS.via, page: { label: 'Host and bridge' } },
    'bridge-lanes': { ...VIA_OPTIONS['bridge-lanes'], page: { label: 'Bridge lanes' } },
    'bridge-bus': {
      value: 'LABEL',
      help: `the bridge's I2C bus (default ${DEFAULTS.bridgeBus})`,
      page: { label: 'Bridge bus', placeholder: DEFAULTS.bridgeBus },
    },
    'bridge-address': {
      value: 'ADDRESS',
      help: "the bridge's I2C address, such as 0x2c",
      page: { label: 'Bridge address' },
    },
    'bridge-gpio': {
      value: 'NAME=GPIO',
      multiple: true,
      help: "the line of one of the bridge's pins, as NAME=LABEL,LINE,FLAGS",
      page: { label: 'Bridge pin', placeholder: 'NAME=LABEL,LINE,FLAGS' },
    },
    'bridge-supply': {
      value: 'NAME=LABEL',
      multiple: true,
      help: "one of the bridge's regulators (default reg_bridge_NAME)",
    },
  },
  examples: [
    'panelkit gen dts auo,b089aw01-v2 --supply reg_3v3 --pwm pwm1,0,0 -o panel.dtso',
    'panelkit gen dts auo,b089aw01-v2 --generic --dtsi',
    'panelkit gen dts auo,g156han01 --linux 5.10',
    'panelkit gen dts auo,b089aw01-v2 --via sn65dsi83 --bridge-lanes 2 --bridge-gpio enable=gpio1,6,0',
  ],
  forKernel: true,
  checks(values) {
    const { generic } = values
    const via = viaOptions(values)
    // Behind a bridge, a panel with no compatible gets a generic node.
    return { generic, topics: deviceTreeTopics(generic || chainOf(via)?.bridge !== undefined), ...via }
  },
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
      pinGpios: byName('--pin-gpio', 'a pin and its line, such as bias=gpio1,6,0', 'line', values['pin-gpio']),
      ...viaOptions(values),
      bridgeBus: values['bridge-bus'],
      bridgeAddress: values['bridge-address'] === undefined ? undefined : Number(values['bridge-address']),
      bridgeGpios: byName(
        '--bridge-gpio',
        'a pin and its line, such as enable=gpio1,6,0',
        'line',
        values['bridge-gpio'],
      ),
      bridgeSupplies: byName(
        '--bridge-supply',
        'a supply and its label, such as vcc=reg_1v8',
        'supply',
        values['bridge-supply'],
      ),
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
