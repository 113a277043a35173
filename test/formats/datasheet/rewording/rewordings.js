// Ways to write a sheet differently without changing what it says. Each takes the text and `pick`, which chooses from a list.

/** Replaces within each line. Where spaces make the columns, they stay in place, or else the line stays as it is. */
function replaceInLines(text, pattern, replacement, isWanted = () => true) {
  const lines = text.split('\n')
  return lines
    .map((line, index) => {
      const changed = isWanted(lines, index) ? line.replace(pattern, replacement) : line
      if (changed === line || /[|\t<]/.test(line) || !/\S {2,}\S/.test(line)) return changed
      const starts = Array.from(line.matchAll(/\S+(?: \S+)*/g), (cell) => cell.index)
      const cells = changed.match(/\S+(?: \S+)*/g)
      if (cells.length !== starts.length) return line
      const fits = cells.every((cell, at) => starts[at] + cell.length + 2 <= (starts[at + 1] ?? Infinity))
      return fits ? cells.reduce((row, cell, at) => row.padEnd(starts[at]) + cell, '') : line
    })
    .join('\n')
}

const GAP = '[ \\t|]+'
const FIGURE = '(?:\\+?\\d+(?:\\.\\d+)?|--?)'
const ENDS_CELL = '(?=$|[ \\t|])'

const SPELLINGS = {
  ms: ['msec', 'millisecond', 'milliseconds', 'mS', '[ms]', '(ms)', 'msec.', 'Millisekunden', '毫秒'],
  s: ['sec', 'second', 'seconds', 'Sec.', '[s]', 'Sekunde', '秒'],
  ns: ['nsec', 'nanoseconds', 'nS'],
  MHz: ['Mhz', 'MHZ', 'megahertz', '[MHz]', 'Mpixel/s', 'Mc/s'],
  Hz: ['hertz', 'HZ', '[Hz]', '1/s'],
  V: ['volt', 'Volts', '[V]', 'Vdc'],
  mA: ['milliamps', 'milliampere', '[mA]'],
  clocks: ['clock cycles', 'pixel clocks', 'PCLK', 'dots', 'Takte'],
  lines: ['line periods', 'rows', 'Line', 'Zeilen'],
}

function otherSpelling(text, pick) {
  return Object.entries(SPELLINGS).reduce((sheet, [unit, spellings]) => {
    const pattern = new RegExp(`(?<=[\\d-]${GAP})${unit}${ENDS_CELL}`, 'g')
    const inEveryRow = pick([true, false]) && pick(spellings)
    return replaceInLines(sheet, pattern, () => inEveryRow || pick([unit, unit, pick(spellings)]))
  }, text)
}

/** Each unit, with the others that a figure can be given in and the power of ten that it then gains. */
const CONVERSIONS = {
  ms: { s: -3, sec: -3, second: -3, seconds: -3, us: 3, μs: 3, microseconds: 3 },
  s: { ms: 3, milliseconds: 3 },
  ns: { us: -3, ps: 3 },
  MHz: { kHz: 3, Hz: 6, GHz: -3 },
  Hz: { kHz: -3 },
  V: { mV: 3, millivolts: 3 },
  mA: { A: -3, uA: 3, amperes: -3 },
}
const ANY_UNIT = new RegExp(`[\\d-]${GAP}(?:[mμun]?s|[kKM]?Hz|m?[VA]|%|clocks?|lines?|D?CLK|T[Hch]|H)${ENDS_CELL}`)
const SEVERAL_FIGURES = new RegExp(`(?:^|${GAP})${FIGURE}${GAP}${FIGURE}${ENDS_CELL}`)

/** A row beside one that has no unit may lend it its own, so its unit cannot change. */
const ownsItsUnit = (lines, index) =>
  [lines[index - 1], lines[index + 1]].every((line = '') => ANY_UNIT.test(line) || !SEVERAL_FIGURES.test(line))

const shifted = (figure, power) => String(Number(`${Number(figure)}e${power}`))

function otherUnit(text, pick) {
  const units = Object.keys(CONVERSIONS).join('|')
  const row = new RegExp(`(?<=^|[ \\t|])((?:${FIGURE}${GAP}){2,3})(${units})${ENDS_CELL}`, 'g')
  const convert = (whole, figures, unit, at, line) => {
    // A fourth figure, or one in another form, would be left in the old unit.
    if (/(?:^|[ \t|])[-+(]?[\d.,]+[K)]?[ \t|]+$/.test(line.slice(0, at)) || pick([true, false])) return whole
    const [other, power] = pick(Object.entries(CONVERSIONS[unit]))
    return figures.replace(/\d+(?:\.\d+)?/g, (figure) => shifted(figure, power)) + other
  }
  return replaceInLines(text, row, convert, ownsItsUnit)
}

const usesCommas = (text) => /\d,\d/.test(text)
const isHeading = (line) => /^[#\s]*\d+\.\d[\d.]*\s+\p{L}/u.test(line) && !ANY_UNIT.test(line)
const outsideHeadings = (lines, index) => !isHeading(lines[index])
const DECIMAL_POINT = /(?<=(?<![\w.-])[-+]?\d+)\.(?=\d+(?![.\d]))/g
/** A whole number of four or five digits in a cell of its own. */
const THOUSANDS = /(?<=(?:^|[ \t|])\d{1,2})(?=\d{3}(?:$|[ \t|]))/g

function decimalCommas(text, pick) {
  if (usesCommas(text)) return text
  const withCommas = replaceInLines(text, DECIMAL_POINT, ',', outsideHeadings)
  return pick([true, false]) ? replaceInLines(withCommas, THOUSANDS, '.') : withCommas
}

const thousandsMarks = (text, pick) =>
  usesCommas(text) ? text : replaceInLines(text, THOUSANDS, pick([',', "'", '\u2009', '\u202f']))

/** `3.3` as `3.300` looks like a figure with a thousands mark. */
function threeDecimals(text, pick) {
  if (usesCommas(text)) return text
  const figure = /(?<=[ \t|])\d{1,2}\.\d{1,2}(?=[ \t|])/g
  return replaceInLines(text, figure, (digits) => pick([digits, Number(digits).toFixed(3)]), outsideHeadings)
}

const SYNONYMS = [
  ['active area', 'display area', 'effective display area', 'active display area'],
  ['outline dimension', 'module size', 'overall dimensions', 'external dimensions'],
  ['resolution', 'number of pixels', 'pixel format', 'native resolution'],
  ['display colou?rs?', 'number of colours', 'supported colours'],
  ['(?<!led )supply voltage', 'power supply voltage', 'logic supply', 'operating voltage', 'input power voltage'],
  ['supply current', 'current consumption', 'operating current'],
  ['clock frequency', 'dot clock', 'pixel clock frequency', 'pixel rate'],
  ['frame rate', 'refresh rate', 'frame frequency', 'vertical refresh'],
  ['horizontal total', 'line period', 'horizontal cycle', 'total line length'],
  ['vertical total', 'frame period', 'vertical cycle', 'total frame length'],
  ['sync width', 'pulse width', 'sync pulse', 'sync length'],
  ['front porch', 'front-porch', 'front porch time'],
  ['back porch', 'back-porch', 'back porch time'],
  ['valid data', 'valid video', 'signal valid', 'LVDS data'],
  ['backlight on', 'LED on', 'backlight enable', 'lamp on'],
  ['backlight off', 'LED off', 'backlight disable', 'lamp off'],
  ['rise time', 'rising time', 'ramp-up time'],
  ['fall time', 'falling time', 'ramp-down time'],
  ['off time', 'off period', 'off duration', 'restart interval'],
  ['power sequence', 'power on/off sequence', 'power-up and power-down timing', 'supply sequencing'],
  ['absolute maximum ratings', 'limiting values', 'stress ratings', 'maximum ratings'],
  ['Typ\\.', 'Typical', 'Nom.', 'Nominal'],
  ['Min\\.', 'Minimum', 'MIN'],
  ['Max\\.', 'Maximum', 'MAX'],
]

const synonyms = (text, pick) =>
  SYNONYMS.reduce((sheet, [words, ...others]) => {
    if (pick([true, true, false])) return sheet
    return replaceInLines(sheet, new RegExp(`\\b${words}(?![a-z])`, 'gi'), pick(others))
  }, text)

/** Each new word holds a key word of another meaning: LED, low, max, min, total, active, rate or off. */
const LONGER_WORDS = [
  [/(?<=^\W*)(?=(?:power )?supply (?:input )?voltage)/i, ['OLED ', 'AMOLED ', 'Controlled ', 'Terminal ', 'Allowed ']],
  [/(?<=^\W*)(?=supply current)/i, ['OLED ', 'Settled ', 'Terminal ']],
  [/(?<=^\W*)(?=(?:D?clock frequency|frame rate))/i, ['Enabled ', 'Nominal ', 'Accurate ', 'Allowed ']],
  [/(?<=^\W*)(?=(?:horizontal|vertical) (?:front|back) porch)/i, ['Inactive ', 'Separate ']],
  [/(?<=^\W*)(?=active area)/i, ['OLED ', 'Official ']],
  [/(?=\bVDD (?:on|off|rise|fall)\b)/, ['OLED ', 'Controlled ']],
]

const longerWords = (text, pick) =>
  LONGER_WORDS.reduce((sheet, [place, words]) => replaceInLines(sheet, place, () => pick(['', ...words])), text)

/** A row that names its own subject and has its own unit means the same in any place of its table. */
const standsAlone = (line = '') =>
  ANY_UNIT.test(line) && /^\W*(?:T[P_]?\d+\b|(?:horizontal|vertical|frame|clock|supply|LED|PWM|HS|VS) \w)/i.test(line)

function otherOrder(text, pick) {
  const lines = text.split('\n')
  const isMovable = (index) =>
    standsAlone(lines[index]) && (standsAlone(lines[index + 1]) || !SEVERAL_FIGURES.test(lines[index + 1] ?? ''))
  for (let start = 0, index = 0; index < lines.length; index++) {
    if (!isMovable(index)) start = index + 1
    else {
      const other = pick(Array.from({ length: index - start + 1 }, (_, offset) => start + offset))
      ;[lines[index], lines[other]] = [lines[other], lines[index]]
    }
  }
  return lines.join('\n')
}

/** In the order in which they can follow each other: the first ones need the usual units and decimal points. */
export const REWORDINGS = {
  'rows in another order': otherOrder,
  'other units': otherUnit,
  'three decimals': threeDecimals,
  'thousands marks': thousandsMarks,
  'decimal commas': decimalCommas,
  'other spellings of units': otherSpelling,
  'longer words': longerWords,
  synonyms,
}
