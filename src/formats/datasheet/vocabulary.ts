// The words that datasheets use. In each list the first match wins.
import { QUIRKS } from './quirks.ts'

/**
 * A pattern for any of these words or phrases, each given as a pattern's source, in any case. It matches whole words
 * only: `led` is in `LED_EN` and `LED1`, but not in `OLED` or `enabled`. A space stands for a space, `-`, `_` or nothing.
 */
export const wholeWords = (...words: string[]): RegExp =>
  new RegExp(`(?<![a-z])(?:${words.join('|').replaceAll(' ', '[ _-]?')})(?![a-z])`, 'i')

export const anyOf = (...patterns: RegExp[]): RegExp => new RegExp(patterns.map(({ source }) => source).join('|'), 'i')

export interface Unit {
  measure: 'frequency' | 'time' | 'voltage' | 'current' | 'percent' | 'length' | 'count' | 'other'
  /** To Hz, ms, V, mA and mm. */
  scale: number
  /** A row counted in clocks is horizontal; one counted in lines is vertical. */
  axis?: Axis
}

export type Axis = 'h' | 'v'

const units = (names: string, measure: Unit['measure'], scale = 1, axis?: Axis) =>
  names.split(' ').map((name): [string, Unit] => [name, { measure, scale, axis }])

export const UNITS = new Map([
  ...units('hz hertz fps 1/s', 'frequency'),
  ...units('khz kilohertz', 'frequency', 1e3),
  ...units('mhz megahertz', 'frequency', 1e6),
  ...units('ghz gigahertz', 'frequency', 1e9),
  ...units('s sec secs second seconds 秒', 'time', 1e3),
  ...units('ms msec msecs millisec millisecond milliseconds 毫秒', 'time'),
  ...units('us μs usec μsec usecs μsecs microsec microsecond microseconds 微秒', 'time', 1e-3),
  ...units('ns nsec nsecs nanosecond nanoseconds', 'time', 1e-6),
  ...units('v volt volts vdc', 'voltage'),
  ...units('mv millivolt millivolts', 'voltage', 1e-3),
  ...units('a amp amps ampere amperes', 'current', 1e3),
  ...units('ma milliamp milliamps milliampere milliamperes', 'current'),
  ...units('ua μa microamp microamps microampere microamperes', 'current', 1e-3),
  ...units('% percent', 'percent'),
  ...units('mm millimeter millimeters millimetre millimetres', 'length'),
  ...units('cm centimeter centimeters centimetre centimetres', 'length', 10),
  ...units('um μm micron microns micrometer micrometers micrometre micrometres', 'length', 1e-3),
  ...units(
    'clk clks clock clocks dclk dclks pclk tclk tclock t_clock tc tcph dck dotclk clkin tck tdclk tpclk pixclk tpixclk tosc pck dotck クロック',
    'count',
    1,
    'h',
  ),
  ...units('line lines tline t_line th thp h hs hsd hsync ライン 行', 'count', 1, 'v'),
  ...units('pixel pixels dot dots', 'count'),
  ...units('w watt watts mw ui frame frames deg degree hrs mbps gbps', 'other'),
])

export type SectionKind =
  | 'history'
  | 'absolute'
  | 'sequence'
  | 'edid'
  | 'optical'
  | 'backlight'
  | 'general'
  | 'timing'
  | 'electrical'
  | 'pins'
  | 'outline'
  | 'other'

export const SECTION_TITLES: [SectionKind, RegExp][] = [
  [
    'history',
    /^(?:records? of revisions?|revisions?(?: (?:history|records?|status|list))?|(?:change|version|document) (?:history|log)|history of \w+)$/i,
  ],
  ['absolute', /absolute|maximum ratings?/i],
  [
    'sequence',
    anyOf(
      /(?:power|supply|on ?[/&] ?off).{0,20}sequenc|(?:on|up) ?[/&] ?(?:off|down) ?(?:sequenc|timing)/,
      /sequences? (?:of|for) (?:the )?(?:power|supply)|(?:signal|start.?up|VDD|VCC) sequence|sequence timing/,
      /power.{0,3}(?:on|up) ?(?:[/&]|and) ?(?:power.?)?(?:off|down)(?: (?:timing|control)|$)/,
      /power.?(?:on|up|off|down) (?:timing|procedure|flow)|dip conditions|[上下]电时序|电源时序|電[圧源]シ[ー-]ケンス/,
      QUIRKS.turnOnConditions.pattern,
    ),
  ],
  ['edid', /^appendix.{0,30}(?:edid|display identification)|^e?-?edid(?: data)? (?:table|structure|description|code)/i],
  ['optical', /^(?:electro.)?optical (?:char|spec)|^test conditions?$|^reliability/i],
  ['backlight', /^(?:led )?(?:back.?light|led|inverter)(?: \w+){0,2} (?:unit|char\w+|spec\w+|conditions?)$/i],
  [
    'general',
    anyOf(
      /^(?:general (?:desc|spec|info|feat)\w*|overview|features|summary|(?:table of )?contents)$/,
      /^(?:mechanical|physical|basic) (?:spec|info)\w*$/,
      QUIRKS.doubledLetterInInformation.pattern,
    ),
  ],
  [
    'timing',
    /\btimings? (?:char\w+|spec\w+|tables?|parameters|diagrams?|charts?|wave ?forms?|conditions?)\b|(?:rgb|input|video|interface|signal|mode) timings?$|^ac (?:electrical )?char\w+$|时序(?:图|表|特性|参数)|タイミング(?:特性|チャ[ー-]ト)/i,
  ],
  ['electrical', /^(?:\w+ ){0,3}(?:electrical|dc) (?:char\w+|spec\w+|table|parameters)$|operati\w+ conditions?$/i],
  ['pins', /^(?:\w+ ){0,3}(?:pins?|terminals?) (?:assign|desc|defin|config|connect|func)\w+$|^pin.?out$/i],
  ['outline', /^(?:\w+ )?(?:outline|mechanical|external|dimensional) (?:drawing|dimension|outline|diagram)s?$/i],
]

/** What a title is about once its number has shown it to be one. These words alone do not make a line a heading. */
export const SECTION_SUBJECTS: [SectionKind, RegExp][] = [
  ['timing', anyOf(wholeWords('timings?', 'wave forms?', 'ac char[a-z]*'), /时序|タイミング/)],
  ['pins', anyOf(wholeWords('pins?', 'terminals?', 'interface (?:connections?|description|definition)'), /引脚|端子/)],
]
