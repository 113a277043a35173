// The parameters of Raspberry Pi's fbtft overlay.
import { PanelkitError } from '../../panel/errors.ts'
import type { Finding } from '../../panel/finding.ts'
import { KeyAccount } from '../../panel/keys.ts'
import type { Reading } from '../../panel/panel.ts'
import { U32_MAX } from '../../panel/schema/bounds.ts'
import type { GpioLine } from '../../panel/spi/spi.ts'
import { didYouMean } from '../../panel/suggest.ts'
import { SPI_DEVICES } from '../rpi/dbi-overlay.ts'
import { numberOf, OFF, type Parameters } from '../rpi/parameters.ts'
import { chipNameOf, FBTFT_CHIPS, fbtftChipNamed, OTHER_CHIPS } from './chips.ts'
import { FBTFT_FIGURES, FBTFT_TUNING, fbtftReading, notDbiMessage } from './display.ts'
import { FBTFT_RULES } from './rules.ts'

export const FBTFT_OVERLAY = 'fbtft'

/** What a parameter that names a whole display sets. The init code and the curves of a few are the overlay's own. */
interface Product {
  chip: string
  mhz?: number
  bgr?: true
  buswidth?: number
  regwidth?: number
  mode?: number
}
const USUAL_MHZ = 32
const PRODUCTS = new Map<string, Product>([
  ['adafruit18', { chip: 'st7735r' }],
  ['adafruit22', { chip: 'hx8340bn', bgr: true, buswidth: 9 }],
  ['adafruit22a', { chip: 'ili9340', bgr: true }],
  ['adafruit28', { chip: 'ili9341', bgr: true }],
  ['admatec_c-berry28', { chip: 'st7789v', mhz: 48 }],
  ['mi0283qt-9a', { chip: 'ili9341', bgr: true, buswidth: 9 }],
  ['nokia5110', { chip: 'ili9163', bgr: true, mhz: 12 }],
  ['piscreen', { chip: 'ili9486', bgr: true, regwidth: 16 }],
  ['pitft', { chip: 'ili9340', bgr: true }],
  ['rpi-display', { chip: 'ili9341', bgr: true }],
  ['sainsmart18', { chip: 'st7735r' }],
  ['tinylcd35', { chip: 'tinylcd', bgr: true }],
  ['tm022hdh26', { chip: 'ili9341', bgr: true }],
  ['tontec35_9481', { chip: 'ili9481', bgr: true, mhz: 128, mode: 3 }],
  ['tontec35_9486', { chip: 'ili9486', bgr: true, mhz: 128, mode: 3 }],
  ['waveshare32b', { chip: 'ili9340', bgr: true, mhz: 48 }],
])
const OTHER_PRODUCTS =
  `adafruit13m dogs102 er_tftm050_2 er_tftm070_5 ew24ha0 ew24ha0_9bit freetronicsoled128 hy28a hy28b
  itdb28_spi mi0283qt-2 nokia3310 nokia3310a pioled sainsmart32_spi waveshare22`.split(/\s+/)
/** The overlay has no parameter for these two chips. */
const CHIP_NAMES = FBTFT_CHIPS.map(({ compatible }) => chipNameOf(compatible)).filter(
  (name) => !/^(?:minipitft13|tinylcd)$/.test(name),
)
const DISPLAY_NAMES = [...PRODUCTS.keys(), ...CHIP_NAMES, ...OTHER_PRODUCTS, ...OTHER_CHIPS]
const USED = [
  ...[...DISPLAY_NAMES, ...SPI_DEVICES.keys(), ...FBTFT_FIGURES],
  ...['speed', 'cpol', 'cpha', 'bgr', 'gamma', 'reset_pin', 'dc_pin', 'led_pin'],
]

function displayNameIn(names: readonly string[]): string {
  const [name, other] = names.filter((each) => DISPLAY_NAMES.includes(each))
  if (name && !other) return name
  const hint = names
    .filter((each) => !USED.includes(each))
    .slice(0, 10)
    .map((each) => didYouMean(each, DISPLAY_NAMES))
    .find(Boolean)
  const fault = name
    ? `names both ${name} and ${other}; keep one`
    : `names no chip or display${hint ?? '; add one, such as st7789v'}`
  throw new PanelkitError('invalid-input', `dtoverlay=${FBTFT_OVERLAY} ${fault}`)
}

export function fbtftOverlayReading(parameters: Parameters, findings: Finding[]): Reading {
  const names = [...parameters.keys()]
  const name = displayNameIn(names)
  const { chip: chipName, mhz = USUAL_MHZ, mode = 0, bgr = false, ...widths } = PRODUCTS.get(name) ?? { chip: name }
  const chip = fbtftChipNamed(chipName)
  if (!chip) throw new PanelkitError('unsupported', notDbiMessage(name))
  const account = new KeyAccount([FBTFT_TUNING], ['fps', 'txbuflen'])
  for (const key of USED) account.use(key)
  const unused = account.unused(names)
  const message = `these parameters of the fbtft overlay are not known, and are left out: ${account.listed(unused, names)}`
  if (unused.length > 0)
    findings.push(FBTFT_RULES.finding('fbtft-key', message, parameters.get(unused[0] ?? '')?.line.place))
  const isOn = (key: string) => parameters.has(key) && !OFF.test(parameters.get(key)?.value ?? '')
  function gpio(key: string): GpioLine | undefined {
    const line = numberOf(parameters, key)
    return line === undefined ? undefined : { controller: 'gpio', line, flags: 0 }
  }
  const [host = 'spi0', chipSelect = '0'] = names.findLast((key) => SPI_DEVICES.has(key))?.split('-') ?? []
  const figures = FBTFT_FIGURES.map((key) => [key, numberOf(parameters, key)]).filter(([, value]) => value)
  const speed = numberOf(parameters, 'speed', U32_MAX)
  const reading = fbtftReading(
    {
      chip,
      ...widths,
      ...Object.fromEntries(figures),
      bgr: bgr || isOn('bgr'),
      gamma: parameters.get('gamma')?.value,
      spi: { mode: mode | (2 * Number(isOn('cpol')) + Number(isOn('cpha'))), maxFrequency: speed || mhz * 1e6 },
      hasReset: parameters.has('reset_pin'),
      wiring: {
        host,
        chipSelect: Number(chipSelect),
        reset: gpio('reset_pin'),
        dc: gpio('dc_pin'),
        backlight: gpio('led_pin'),
      },
      place: parameters.get(name)?.line.place ?? {},
    },
    findings,
  )
  if (!speed)
    reading.panel.inferred = { ...reading.panel.inferred, 'spi.maxFrequency': 'the default of the fbtft overlay' }
  return reading
}
