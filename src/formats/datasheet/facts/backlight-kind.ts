// What lights the panel, and whether its driver is on the panel.
import type { BacklightRatings } from '../../../panel/panel.ts'
import type { Pin } from '../document/pins.ts'
import type { Ledger } from '../ledger.ts'
import type { Row } from '../rows/rows.ts'
import { rowsWith } from './text.ts'

const LED = /(?<![A-NP-UX-Z])LED/
const CCFL = /\bC?CF[LT]s?\b|cold cathode|\bmA ?\(?rms/i
const DRIVER_INPUT = /\b(?:V?LED|BLU?)[_ ]?(?:EN|ENABLE)\b|\bBL_?ON\b|\bSMB_?(?:DATA?|CLK)\b/i

/** The first that any row shows wins: a panel with a driver may list the pins of its strings too. */
const LED_SIGNS: [BacklightRatings['kind'], RegExp, string][] = [
  [
    'led-strings',
    /backlight (?:system|unit) without (?:LED )?driver|(?:driver|converter).{0,30} is not (?:built|included)/i,
    'the sheet says that the panel has no LED driver',
  ],
  ['led', DRIVER_INPUT, 'the backlight has an enable or SMBus input'],
  [
    'led',
    /(?:with|including|on.?board|built.?in) LED (?:driv|converter)|LED (?:driv|converter).{0,30}(?:built.?in|embedded|is included)/i,
    'the sheet says that the panel has an LED driver',
  ],
  [
    'led-strings',
    /anode|cathode|\bV?LED_?(?:[AK]\d?\b|[+-](?!\w))|LED string (?:current|voltage)/i,
    'the LED strings have pins or ratings of their own',
  ],
]

interface Sign {
  kind: BacklightRatings['kind']
  reason: string
  row: Row | undefined
}

/** The power sequence may show the enable input of a driver that is on the board, so the pins come first. */
function signOfPins(pins: Pin[]): Sign | undefined {
  const cathode = pins.find(({ name, description }) => /cathode/i.test(`${name} ${description}`))
  if (!cathode || pins.some(({ name }) => DRIVER_INPUT.test(name) || /PWM|DIM/i.test(name))) return undefined
  return { kind: 'led-strings', reason: 'the connector has pins for the LED strings', row: cathode.row }
}

function ledSign(rows: Row[], pins: Pin[], { voltage, pwmFrequency }: BacklightRatings): Sign | undefined {
  const inText = LED_SIGNS.map(([kind, sign, reason]) => ({ kind, reason, row: rowsWith(rows, sign)[0] }))
  const reason = 'the backlight has a supply and a PWM input'
  const byRatings: Sign | undefined = voltage && pwmFrequency && { kind: 'led', reason, row: rowsWith(rows, LED)[0] }
  return signOfPins(pins) ?? inText.find(({ row }) => row) ?? byRatings
}

/** To be called after the ratings are read. */
export function readBacklightKind(rows: Row[], pins: Pin[], ledger: Ledger): void {
  const path = 'backlight.kind'
  // Precautions are copied from sheet to sheet, so a stray mention proves nothing.
  const [leds, lamps] = [rowsWith(rows, LED), rowsWith(rows, CCFL)]
  const sign = leds.length > 2 * lamps.length && ledSign(rows, pins, ledger.panel.backlight ?? {})
  if (lamps.length > 2 * leds.length) ledger.read(path, 'ccfl', lamps[0])
  else if (sign) ledger.infer(path, sign.kind, sign.reason, sign.row)
  else ledger.miss(path, 'the text does not show whether it is led, led-strings or ccfl')
}
