// Times that are written out, as in `0.5 ms ≤ T1 ≤ 10 ms` or, on an arrow of a diagram, `> 10 frames`.
import type { Range } from '../../../panel/panel.ts'
import { doubtAbout, NUMBER, quantityOf, tidy, unitOf } from '../quantity.ts'
import { QUIRKS } from '../quirks.ts'
import { type FrameRates, fromFrames, isFrameUnit, isTimeUnit } from './frames.ts'
import type { Place, Step } from './step.ts'

/** Any word after a figure, so that a unit which is not known cannot be passed over. */
const UNIT = String.raw`(?!T ?\d|(?:max|or)\b)(?:v-)?[a-zμ\p{sc=Han}]{1,15}(?![a-zμ])`
const time = (side: string) => String.raw`(?<${side}>${NUMBER}) ?(?:\(?(?<${side}Unit>${UNIT})\)?)?`
const INEQUALITY = new RegExp(
  String.raw`(?:(?<![\w.])${time('left')} ?(?<leftSign>[≤<≥>])?=? ?)?(?<![a-z])(?<symbol>T ?\d{1,2}(?!\d)|T_?[a-z][a-z\d_]{0,7}\b)` +
    `(?: ?(?<rightSign>[≤<≥>])=? ?${time('right')})?`,
  'giu',
)
const FIGURE = new RegExp(
  String.raw`^\(?(?:T\w{1,10} ?[=:] ?|T ?(?=[≤<≥>=]))?(?<before>[≤<≥>]=?|min\.?|max\.?|at least|more than|over)?[ :=]*${time('right')} ?\(?(?<after>min|max|or more|or less)?\.?\)?$`,
  'iu',
)
const ORDINARY_WORD = /^(?:to|the|than|that|then|time|times|test|typ|total)$/i

export const withSigns = (text: string): string =>
  text.replace(QUIRKS.signsAsLetters.pattern, (sign) => (sign === ' t ' ? ' ≥ ' : ' ≤ '))

interface Side {
  figure: string
  unit?: string
  bound: 'min' | 'max'
}

/** In ms or in frames, or else why it cannot be used. `sharedScale` is in ms, for a figure with no unit of its own. */
function amountOf({ figure, unit }: Side, sharedScale?: number): number | string {
  const quantity = quantityOf(figure)
  if (quantity?.kind !== 'bare') return (quantity && doubtAbout(quantity)) ?? 'its figure is not whole'
  if (quantity.figure === 0 || isFrameUnit(unit ?? '')) return quantity.figure
  const scale = unit ? isTimeUnit(unit) && unitOf(unit)?.scale : sharedScale
  return scale ? tidy(quantity.figure * scale) : `its unit ${unit ? `"${unit}" ` : ''}is not known`
}

function timesOf(sides: Side[], rates: FrameRates | undefined, sharedScale?: number): Pick<Step, 'range' | 'doubt'> {
  const [range, frames]: [Range, Range] = [{}, {}]
  for (const side of sides) {
    const amount = amountOf(side, sharedScale)
    if (typeof amount === 'string') return { range: {}, doubt: amount }
    const bounds = isFrameUnit(side.unit ?? '') ? frames : range
    bounds[side.bound] = amount
  }
  if (Object.keys(frames).length === 0) return { range }
  const converted = fromFrames(frames, rates)
  return converted.doubt ? converted : { ...converted, range: { ...range, ...converted.range } }
}

function sidesOf({
  left,
  leftUnit,
  leftSign,
  rightSign,
  right,
  rightUnit,
}: Record<string, string | undefined>): Side[] {
  const isLess = (sign = '<') => '≤<'.includes(sign)
  // A font may lose the `<` of `30 < T2 ≤ 50`.
  const hasLeft =
    left && (leftSign ?? (isLess(rightSign) && Number(left) < Number(right) && (!leftUnit || isTimeUnit(leftUnit))))
  const sides: Side[] = []
  if (hasLeft) sides.push({ figure: left, unit: leftUnit ?? rightUnit, bound: isLess(leftSign) ? 'min' : 'max' })
  if (right) sides.push({ figure: right, unit: rightUnit ?? leftUnit, bound: isLess(rightSign) ? 'max' : 'min' })
  return sides
}

/** Where the unit is in the header, a description follows the figure. It has a capital, and is not like a unit. */
const isFirstWord = (word = '') =>
  /^[A-Z]/.test(word) && !isTimeUnit(word) && !/^(?:mi|se[ck]|ho?u?r|[mnuμ]s)/i.test(word)

/** A line may hold several. A sum of symbols is not read. */
export function inequalitiesIn(row: Place, rates: FrameRates | undefined, sharedScale?: number): Step[] {
  const text = withSigns(row.text)
  if (/T ?\d+ ?\+/i.test(text)) return []
  const matches = [...text.matchAll(INEQUALITY)].filter(
    ({ groups = {} }) => sidesOf(groups).length > 0 && !ORDINARY_WORD.test(groups.symbol ?? ''),
  )
  return matches.flatMap(({ 0: whole, index, groups = {} }) => {
    const symbol = groups.symbol?.replace(' ', '') ?? ''
    // `Ta < 40` is a temperature.
    if (!/^T\d/i.test(symbol) && ![groups.leftUnit, groups.rightUnit].some(isTimeUnit)) return []
    const after = text.slice(index + whole.length, index + whole.length + 200).trim()
    const opensRemark = after !== '' && isFirstWord(groups.rightUnit)
    const rest = opensRemark ? `${groups.rightUnit} ${after}` : after
    const description = matches.length === 1 && /[a-z]{3}/i.test(rest) ? rest : ''
    const sides = sidesOf(opensRemark ? { ...groups, rightUnit: undefined } : groups)
    return [{ symbol, description, garbled: [], row, ...timesOf(sides, rates, sharedScale) }]
  })
}

/** A text that is only a time. Without a sign it is taken as the least time, which can only lengthen a delay. */
export function figureIn(row: Place, rates: FrameRates | undefined): Step | undefined {
  const { before = '', right = '', rightUnit, after = '' } = FIGURE.exec(row.text)?.groups ?? {}
  if (!isTimeUnit(rightUnit)) return undefined
  const bound = /[≤<]|max|less/i.test(before + after) ? 'max' : 'min'
  return {
    description: row.text,
    garbled: [],
    row,
    ...timesOf([{ figure: right, unit: rightUnit, bound }], rates),
  }
}
