// The signals of a power sequence, and the interval between two of their edges.
import type { IntervalName } from '../../../panel/panel.ts'
import { wholeWords } from '../vocabulary.ts'

/** `other` is a line that no interval is about, such as a reset or an analog rail. */
export type Signal = 'ledSupply' | 'pwm' | 'backlight' | 'hpd' | 'black' | 'picture' | 'video' | 'supply' | 'other'

const LED = 'leds?|back\\W{0,2}lights?'

/** The first match wins. */
const SIGNALS: [Signal, RegExp][] = [
  ['supply', /^D?V(?:DD|CC) ?[,/&]/i],
  [
    'other',
    wholeWords(
      '[a-z]?reset[a-z]?|[nx]?rst[a-z]?|resx|stb[a-z]{0,2}|disp|display on ?/ ?off|sleep|training|aux|touch|internal|option(?:al|s)?',
      'a vdd[a-z]?|vdd[agi][a-z]?|a?vee[a-z]?|vcom[a-z]?|vs[pn]|vg[hl]|iovcc',
    ),
  ],
  ['pwm', wholeWords('(?:v|led|bl)?pwm[a-z]?|dimming')],
  ['backlight', wholeWords('v?(?:led|bl) en(?:able)?', `(?:${LED})(?![a-z]).*enabled?`)],
  ['ledSupply', wholeWords('v (?:led|bl)|led_vcc[a-z]?|bl_pwr|(?:led|converter) (?:power|supply)')],
  ['backlight', wholeWords(LED, 'b/?lu?|lamps?')],
  ['hpd', wholeWords('hpd')],
  ['black', wholeWords('black video')],
  ['picture', wholeWords('video on display')],
  ['video', wholeWords('video|signals?|data|lvds|interface|[hv].?sync|rgb|main.?link|d?clk')],
  ['supply', wholeWords('(?:lcd|[adlp])?v (?:dd|cc)[a-z]?|v (?:in|lcd)|power(?:ed| o(?:n|ff))?|suppl(?:y|ies)')],
]

/** A heading that is about the backlight. */
export const OF_BACKLIGHT = wholeWords(LED, 'b/?lu?|lamps?|inverter')

export function signalIn(text: string): Signal | undefined {
  // OCR puts spaces between wide capitals, and loses those between words.
  const words = text.replace(/L ?E ?D/g, 'LED').replace(/(?<=[a-z]{3})(?=[A-Z])|(?<=[A-Z]{3})(?=[A-Z][a-z]{2})/g, ' ')
  return SIGNALS.find(([, pattern]) => pattern.test(words))?.[0]
}

/** From one edge to another; `+` is a signal's coming and `-` its going. */
export const INTERVALS: Record<string, IntervalName> = {
  'supply+ black+': 'supplyToBlackVideo',
  'supply+ hpd+': 'supplyToHpd',
  'supply+ video+': 'supplyToVideo',
  'video+ picture+': 'videoToPicture',
  'video+ backlight+': 'videoToBacklight',
  'backlight- video-': 'backlightOffToVideoOff',
  'video- supply-': 'videoOffToSupplyOff',
  'supply- supply+': 'supplyOffTime',
  'ledSupply+ pwm+': 'ledSupplyToPwm',
  'pwm+ backlight+': 'pwmToLedEnable',
  'backlight- pwm-': 'ledDisableToPwmOff',
  'pwm- ledSupply-': 'pwmOffToLedSupplyOff',
}
