// The chip on the glass. Its datasheet often has the timing that the panel's lacks.
import { type Candidate, choose } from '../candidates.ts'
import type { Row } from '../rows/rows.ts'
import { BACKLIGHT_WORDS } from './ratings.ts'
import { closedUp, OF_TOUCH } from './text.ts'

const LABEL =
  /\b(?:driver?|driving|control(?:ler)?) ?(?:IC|chip)\b|\b(?:display|LCD|TFT) (?:driver|controller)\b|(?:驱动|控制)(?:IC|芯片)/i
/** `ST7701S`, `R63311`, or the source and gate drivers of `HX8264+HX8664`. */
const CHIPS = /\b[A-Z]{1,4}\d{4,5}[A-Z\d]{0,4}(?: ?[+&/] ?[A-Z]{1,4}\d{4,5}[A-Z\d]{0,4})?\b/
const TOUCH_CHIP = /^(?:GT|GSL|CST|FT[356]|TSC|XPT|ILI2|ST1)/

/** The controller that the sheet names, such as `ST7701S`. Nothing if it names several. */
export function controllerIn(rows: Row[]): Candidate<string> | undefined {
  const named = rows.flatMap((row) => {
    const [before = '', after = ''] = closedUp(row.text)
      .split(LABEL)
      .filter((part, at) => at === 0 || /\d/.test(part))
    const value = CHIPS.exec(after.slice(0, 40))?.[0].replace(/ ?[+&/] ?/, ' + ')
    return value ? [{ value, at: row, before }] : []
  })
  return choose(
    named,
    {
      drivesGlass: ({ value, before }) =>
        (OF_TOUCH.test(before) || BACKLIGHT_WORDS.test(before) || TOUCH_CHIP.test(value)) && 'has another job',
    },
    (one, other) => one.value.slice(0, 6) === other.value.slice(0, 6),
  ).winner
}
