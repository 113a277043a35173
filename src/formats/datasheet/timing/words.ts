// The words and symbols of timing tables. In each list the first match wins.
import { type Axis, anyOf, wholeWords } from '../vocabulary.ts'

/** `syncAndBack` is the distance from the start of the sync to the first pixel or line. */
export type Quantity = 'total' | 'active' | 'blank' | 'frontPorch' | 'syncLen' | 'backPorch' | 'syncAndBack'

/** PDFs and OCR lose spaces, as in `HSPulseWidth`. */
export const apart = (text: string): string => text.replace(/(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{3})/g, ' ')

export const lookUp = <Name>(list: [Name, RegExp][], text: string): Name | undefined =>
  list.find(([, pattern]) => pattern.test(text) || pattern.test(apart(text)))?.[0]

/** Rows that share words with the timing table's but are no part of it. */
export const NOT_TIMING = wholeWords(
  'set up|hold|skew|jitter|rise|rising|fall(?:ing)?|duty|offset|phase|(?:clock|[a-z]*clk) (?:pulse|high|low)',
  String.raw`(?<!(?:16|18|24)[-\s]?)bits?|borders?|image|[lm]sb|spread|modulat[a-z]+|ssc[a-z]*|scl[a-z]*|q?spi|i2c|ddc|edid`,
  '[a-z]*pwm|dimming|lamp|ccfl|led|serial|touch|time from|ld|ckv|oe[vh]|stv|rstb?|reset',
)

export const QUANTITY_WORDS: [Quantity, RegExp][] = [
  ['blank', /(?:back|front).*[+&].*(?:front|back)/i],
  ['syncAndBack', /(?:width|sync|pulse) ?[+&].{0,12}back|back.?porch ?[+&]|(?:signal|data) start(?: position)?\b/i],
  ['syncAndBack', /back.?porch\W{1,3}(?:incl\w*\.?|with) (?:the )?(?:[hv].?)?(?:sync|pulse)/i],
  ['active', wholeWords('DEN? (?:pulse|frame) width')],
  ['frontPorch', /front.?porch|フロントポ|前[肩廊沿]/i],
  ['backPorch', /back.?porch|バックポ|[后後][肩廊沿]/i],
  ['blank', anyOf(wholeWords('[hv]?blank(?:ing)?|in(?:valid|active)|non (?:display|active)'), /ブランキング|消隐/)],
  ['total', wholeWords('[hv]?total')],
  [
    'active',
    anyOf(
      wholeWords('[hv]?active|[hv]?display(?:ed)?|valid|address(?:able)?|visible|resolution|effective'),
      /\(high\)|表示|显示|有效/,
    ),
  ],
  ['syncLen', anyOf(wholeWords('pulse(?:width)?|width|[hv]?sync[a-z]* (?:length|len|low)'), /パルス幅|脉[宽冲]/)],
  [
    'total',
    anyOf(
      wholeWords(
        'periods?|cycles?|scanning|(?:one|1) (?:horizontal |vertical )?(?:line|field|frame)|(?:line|frame) time',
      ),
      /周期/,
    ),
  ],
  ['syncLen', /\b(?:horizontal|vertical|[hv]) sync$/i],
]

/** A symbol, in lower case and without its underscores. */
export const QUANTITY_SYMBOLS: [Quantity, RegExp][] = [
  ['frontPorch', /^t?[hv]fp?d?$/],
  ['backPorch', /^t?[hv]bpd?$/],
  ['blank', /^t[hv]bk?$|^t?[hv]blank$/],
  ['active', /^t[hv][da]$|^t?[hv](?:disp|act|active|adr)$|^tw[hv]a$/],
  ['syncLen', /^t?[hv](?:pw|sw|spw|sa|lw)$|^t[hv]w[hl]?$|^tw[hv]$/],
  ['total', /^t[hv]p?$|^t?[hv]total$/],
]

export const AXIS_WORDS: [Axis, RegExp][] = [
  ['h', anyOf(wholeWords('horiz[a-z]*|h sync[a-z]*|hsd?|(?:one|1) line'), /^h[ .-]|^line (?:period|time|total)|水平/)],
  ['v', anyOf(wholeWords('vert[a-z]*|v sync[a-z]*|vsd?|frames?|fields?'), /^v[ .-]|垂直/)],
]

export const CLOCK_ROW = anyOf(wholeWords('(?:dot|pixel)?clocks?|[a-z]*clk[a-z]*|dck'), /^freq|1\/ ?tc|クロック|时钟/)
export const CLOCK_PERIOD_ROW = /(?:clock|clk|\bdck)\)? (?:period|cycle)/i
/** A serial link's own clock, which is not the pixel clock. */
export const LINK_CLOCK_ROW = wholeWords(
  String.raw`dsi[a-z]*|mipi|hs|high speed|lanes?|(?<!(?:16|18|24)[-\s]?)bit(?:s|rate)?|aux|link rate|[ft]?osc[a-z]*`,
)
export const REFRESH_ROW = anyOf(wholeWords('frames?(?:rate)?|refresh|vertical|f?v sync|f v|fields?'), /垂直/)

/** The names that mean these two even far from the timing table. */
export const PIXEL_CLOCK_ROW = wholeWords('(?:main|dclk|(?:dot|pixel) clock) frequency')
export const FRAME_RATE_ROW = wholeWords('v sync frequency|(?:frame|refresh) rate')
