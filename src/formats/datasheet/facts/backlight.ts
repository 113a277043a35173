// What lights the panel, whether its driver is on the panel, and that driver's inputs.
import type { BacklightRatings } from '../../../panel/panel.ts'
import { type Candidate, type Extraction, entered, missed, panelFrom } from '../candidates.ts'
import type { Document } from '../document/document.ts'
import type { Pin } from '../document/pins.ts'
import type { Row } from '../rows/rows.ts'
import {
  between,
  chooseRating,
  isAbsolute,
  isOfBacklight,
  NOT_A_SUPPLY,
  type Rating,
  ratedRows,
  ratingFacts,
} from './ratings.ts'
import { rowsWith } from './text.ts'

const VOLTAGE: Rating = {
  path: 'backlight.voltage',
  name: "supply voltage of the backlight's driver",
  unit: 'V',
  measure: 'voltage',
  isPlausible: between(2.5, 60),
  // An inverter's second input, for its logic, has only bounds.
  rankOf: (_, range) => Number(range?.typ === undefined),
  is: (label, row) =>
    /power supply|(?:input|supply|driver) voltage/i.test(label) &&
    isOfBacklight(row, label) &&
    !isAbsolute(row) &&
    !NOT_A_SUPPLY.test(label) &&
    !/bar\b|forward|\bV_?f\b/i.test(label),
}

function boundsOn({ range, figures: [min, max, third] }: Row) {
  const reason = 'two figures in no clear column, taken as the bounds'
  if (range) return { value: range }
  return max !== undefined && third === undefined ? { value: { min, max }, reason } : undefined
}

const PWM_RATINGS: Rating[] = [
  {
    path: 'backlight.pwmFrequency',
    name: 'PWM frequency',
    unit: 'Hz',
    measure: 'frequency',
    isPlausible: between(30, 1e6),
    rangeOf: boundsOn,
    is: (label) => /(?:pwm|dimming).{0,24}(?:freq|\(hz)|\bf_?pwm\b/i.test(label),
  },
  {
    path: 'backlight.pwmDuty',
    name: 'PWM duty',
    unit: '%',
    measure: 'percent',
    isPlausible: between(0, 100),
    rangeOf: boundsOn,
    is: (label, row) =>
      /duty|(?:pwm|dimming) ratio/i.test(label) &&
      !/cl(?:oc)?k/i.test(label) &&
      (/pwm|dimming/i.test(label) || isOfBacklight(row, label) || row.figures.at(-1) === 100),
  },
]

const LED = /(?<![A-UX-Z])LED/
const CCFL = /\bC?CF[LT]s?\b|cold cathode|\bmA ?\(?rms/i
const SMBUS = /\bSMB_?(?:DATA?|CLK)\b/i
const DRIVER_INPUT = new RegExp(String.raw`\b(?:V?LED|BLU?)[_ ]?(?:EN|ENABLE)\b|\bBL_?ON\b|${SMBUS.source}`, 'i')
/** A driver chip puts out a PWM signal for the board's own LED driver. */
const OUTPUT = /CABC|\bout(?:put)?\b|PWM_?O(?:UT)?\b|PWM\w* O\b/i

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
    /(?:with|including|on.?board|built.?in) LED (?:driv|converter)|\bLED (?:driv|converter).{0,30}(?:built.?in|embedded|is included)/i,
    'the sheet says that the panel has an LED driver',
  ],
  [
    'led-strings',
    /anode|cathode|\bV?LED_?(?:[AK]\d?\b|[+-](?!\w))|LED string (?:current|voltage)/i,
    'the LED strings have pins or ratings of their own',
  ],
]

const wordsOfPin = ({ name, description }: Pin) => `${name} ${description}`

function kindOf({ rows, pins }: Document, hasDriverRatings: boolean): Candidate<BacklightRatings['kind']> | undefined {
  // Precautions are copied from sheet to sheet, so a stray mention proves nothing.
  const [leds, lamps] = [rowsWith(rows, LED), rowsWith(rows, CCFL)]
  if (lamps.length > 2 * leds.length) return { value: 'ccfl', at: lamps[0] }
  if (leds.length <= 2 * lamps.length) return undefined
  // The power sequence may show the enable input of a driver that is on the board, so the pins come first.
  const cathode = pins.find((pin) => /cathode/i.test(wordsOfPin(pin)))
  const isDriven = pins.some(
    (pin) => DRIVER_INPUT.test(pin.name) || (/PWM|DIM/i.test(pin.name) && !OUTPUT.test(wordsOfPin(pin))),
  )
  if (cathode && !isDriven)
    return { value: 'led-strings', reason: 'the connector has pins for the LED strings', at: cathode.row }
  const inText = LED_SIGNS.map(([value, sign, reason]) => ({ value, reason, at: rowsWith(rows, sign)[0] }))
  const reason = 'the backlight has a supply and a PWM input'
  return inText.find(({ at }) => at) ?? (hasDriverRatings ? { value: 'led', reason, at: leds[0] } : undefined)
}

export function backlightFacts(document: Document): Extraction {
  const { rows, pins } = document
  const pwmPins = pins.filter(({ name }) => name.includes('PWM'))
  const isOutput = pwmPins.length > 0 && pwmPins.every((pin) => OUTPUT.test(wordsOfPin(pin)))
  const pwm = PWM_RATINGS.flatMap((rating) => {
    const found = ratedRows(document, rating)
    const choice = chooseRating(document, found, { isInput: () => isOutput && "is that of the panel's PWM output" })
    return found.length > 0 ? ratingFacts(rating, choice) : missed(rating.path, 'no such row was found')
  })
  const ratings = [...ratingFacts(VOLTAGE, chooseRating(document, ratedRows(document, VOLTAGE))), ...pwm]
  const { voltage, pwmFrequency } = panelFrom(ratings).backlight ?? {}
  const kind = kindOf(document, Boolean(voltage && pwmFrequency))
  // Strings that the board drives leave the panel nothing to dim.
  const isBare = kind?.value === 'led-strings' && pins.some((pin) => /cathode|LED_?K/i.test(wordsOfPin(pin)))
  const input = isOutput || isBare ? undefined : rowsWith(rows, /PWM/).find(({ text }) => !OUTPUT.test(text))
  const [smbus] = rowsWith(rows, SMBUS)
  const value = [...(input ? ['pwm'] : []), ...(smbus ? ['smbus'] : [])]
  return [
    ...ratings,
    ...entered('backlight.control', value.length > 0 ? { value, at: input ?? smbus } : undefined),
    ...(kind
      ? entered('backlight.kind', kind)
      : missed('backlight.kind', 'the text does not show whether it is led, led-strings or ccfl')),
  ]
}
