// What the words in a name say. Names differ from maker to maker, so they only settle what the structure leaves open.
import { DCS_WRITES, type DcsName, dcsName } from '../../panel/dsi/commands.ts'

/** `SPI_WriteData` becomes `spi write data`. */
export const spacedName = (name: string): string =>
  name
    .replace(/([a-z\d])([A-Z][a-z])|([a-z])([A-Z])/g, '$1$3 $2$4')
    .replace(/[_.]+/g, ' ')
    .toLowerCase()
    .trim()

const says = (pattern: RegExp) => (name: string) => pattern.test(spacedName(name))

export const namesWait = says(
  /delay|wait|pause|\bdly|(?<!(?:exit|enter|deep|of) |can)sleep(?! ?(?:in|out|mode|off|exit))/,
)
export const namesWrite = says(/write|send|cmd|comm|dcs|generic|\b(?:wr?|tx|gen|regw?|register|seq|instr)\b/)
export const namesCommand = says(/cmd|comm|index|\b(?:w?c|com|reg|register|inst\w*|addr\w*)\b/)
export const namesData = says(/dat|param|\b(?:w?d|pa[rs]?a?|val\w*|bytes)\b/)
export const namesLength = says(/\b(?:num|number|len|length|count|size)$|comm\w* pa$/)
export const namesPacketType = says(/\b(?:data|packet) ?type$/)
/** `En18V` switches a test board's supply. */
const SUPPLY_SWITCH = /^en ?\d+v\d*$/
export const namesPage = says(/page|bank/)
export const namesReset = says(/(?<!soft ?|sw ?)reset|\b[nx]?rst[nb]?\b|\bresx?\b/)
/** The touch controller and a bridge chip have reset pins too. */
export const namesOtherChip = says(/\b(?:c?tp|tpd|ts|touch|bridge)\b|282[58]/)
/** A function that writes to one of these does not write to the panel. */
export const namesOtherTarget = says(/gpio|digital|\bread|i[2i]c|\b(?:pins?|pmic|bias)\b/)
/** A function of a bridge chip sets its registers, or passes packets on to the panel. */
export const namesBridge = says(/282[58]|bridge/)
export const namesHandle = says(
  /\b(?:h?dsi\d?|mipi|ctx|context|dev|device|panel|handle|host|lc[dm]|spi|client|priv|sel|io|par|self|this|port|bus|link)$|^hdsi /,
)
export const namesEnd = says(/\bend\b/)
/** Calls that change nothing in the panel or on the board. */
export const namesNoEffect = says(
  /print|\blog[a-z]?\b|debug|\bdbg|trace|assert|\b(?:pr|dev|drm) (?:err|warn|info|notice)|\b(?:is|ptr) err|container of|^to \w+|get drvdata|memset|mutex/,
)
/** Calls that set up the board, the host or a bridge chip, or that read. */
const namesBoardPart = says(
  /gpio|digital|regulator|backlight|power|pwm|boost|standby|video|\bread|i2c|enable|disable|\b(?:pins?|lanes?|mode|clk|clock|pll|cs|dc|bl|ldo|pwr|en|vdd|vcc|bias|start|stop|begin|end)\b/,
)

export const namesBoard = (name: string): boolean => namesBoardPart(name) || SUPPLY_SWITCH.test(spacedName(name))

/** The kind of packet that a function or a constant names. */
export function kindInName(name: string): 'dcs' | 'generic' | undefined {
  const words = spacedName(name)
  if (/generic|\bgen\b/.test(words)) return 'generic'
  return /dcs/.test(words) ? 'dcs' : undefined
}

/** The parameters that a name such as `Write_3P` or `write_1para` promises after the command. */
export function countInName(name: string): number | undefined {
  const count = /_(\d{1,2}|N)_?(?:P|para(?:ms?)?)$/i.exec(name)?.[1]
  return count === undefined ? undefined : Number(count) || 0
}

/** The standard command that a constant or a helper is named after, such as `mipi_dsi_dcs_exit_sleep_mode`. */
export function commandInName(name: string): { name: DcsName; code: number } | undefined {
  const command = dcsName(/dcs_(\w+?)(?:_multi)?$/i.exec(name)?.[1] ?? '')
  return command && { name: command, code: DCS_WRITES[command][0] }
}

const WAIT = '(?:delay|sleep|wait|pause|dly)'
/** A word that is a unit, alone or joined to the word for waiting, as in `us`, `udelay` and `delayus`. */
const unitWord = (letter: string, spelt: string) =>
  new RegExp(
    `^(?:${letter}s?${WAIT}|(?:[a-z]*${WAIT})?[nx]?(?:${letter}s|${letter}secs?|${spelt}(?:s|secs?|seconds?)?))$`,
  )

/** Each with its milliseconds. NaN stands for a word that makes the unit unclear. */
const UNIT_WORDS: [RegExp, number][] = [
  [unitWord('m', 'milli'), 1],
  [unitWord('u', 'micro'), 0.001],
  [unitWord('n', 'nano'), 0.000_001],
  [new RegExp(`^(?:ssleep|${WAIT}?(?:secs?|seconds?))$`), 1000],
  [/(?:tick|frame|vsync|task|cycle|loop|jiffie)s?(?:delay)?$|^s$/, Number.NaN],
  // `mcudelay` may be "mcu delay" or "mc udelay".
  [new RegExp(`[un]s?${WAIT}|${WAIT}[a-z]*[un]s$`), Number.NaN],
]

/** The milliseconds of each unit that a name gives. Only whole words count: the "us" of `asus_mdelay` is no unit. */
function unitsInName(name: string): number[] {
  const text = spacedName(name)
    .replace(/\b([mun]) (?=delay|sleep)/, '$1')
    .replace(/ s$|^time sleep$/, ' seconds')
  // `DelayX10ms(5)` waits five times 10 ms, but `delay_10ms(5)` may not.
  const [, times, count = '1'] = /(x ?)?(\d+) ?[mun]s\b/.exec(text) ?? []
  const factor = times || count === '1' ? Number(count) : Number.NaN
  const words = text.replace(/x ?(?=\d)/, ' ').split(/[ \d]+/)
  const units = words.flatMap((word) => UNIT_WORDS.find(([pattern]) => pattern.test(word))?.[1] ?? [])
  return [...new Set(units)].map((unit) => unit * factor)
}

export const namesUnit = (name: string): boolean => unitsInName(name).length > 0

/** Milliseconds in one unit of a wait: 1 if its name gives no unit, and undefined if the unit is not clear. */
export function unitInName(name: string): number | undefined {
  const [unit = 1, other] = unitsInName(name)
  return other === undefined && unit > 0 ? unit : undefined
}
