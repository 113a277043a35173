// Times that are written out, as in `0.5 ms ≤ T1 ≤ 10 ms` or, on an arrow of a diagram, `> 10 frames`.
import type { Range } from '../../../panel/panel.ts'
import { unitOf } from '../quantity.ts'
import { FRAME_UNIT, type FrameRates, fromFrames, isFrameUnit } from './frames.ts'
import { type Place, type Step, tidy } from './step.ts'

const UNIT = `(?:[muμ]?s(?:ec)?|${FRAME_UNIT})(?![a-z])`
const time = (side: string) => String.raw`(?<${side}>\d{1,6}(?:\.\d{1,4})?) ?(?:\(?(?<${side}Unit>${UNIT})\)?)?`
const INEQUALITY = new RegExp(
  String.raw`(?:(?<![\w.])${time('left')} ?(?<leftSign>[≤<≥>])?=? ?)?(?<![a-z])(?<symbol>T ?\d{1,2}(?!\d)|T_?[a-z][a-z\d_]{0,7}\b)` +
    `(?: ?(?<rightSign>[≤<≥>])=? ?${time('right')})?`,
  'gi',
)
const FIGURE = new RegExp(
  String.raw`^\(?(?:T\w{1,10} ?[=:] ?|T ?(?=[≤<≥>=]))?(?<before>[≤<≥>]=?|min\.?|max\.?|at least|more than|over)?[ :=]*${time('right')} ?\(?(?<after>min|max|or more|or less)?\.?\)?$`,
  'i',
)
const ORDINARY_WORD = /^(?:to|the|than|that|then|time|times|test|typ|total)$/i

/** Some symbol fonts have no Unicode map, and their `≤` and `≥` come out as `d` and `t`, or as `£` and `³`. */
export const withSigns = (text: string): string =>
  text.replace(/(?<=\d|\d ?m?s|sec) ([dt£]) (?=T ?\d)|(?<=T ?\d{1,2}) ([dt£]) (?=\d)/g, (sign) =>
    sign === ' t ' ? ' ≥ ' : ' ≤ ',
  )

interface Side {
  figure: number
  unit?: string
  bound: 'min' | 'max'
}

/** `sharedScale` is in ms a unit, for figures that have no unit of their own. */
function timesOf(sides: Side[], rates: FrameRates | undefined, sharedScale?: number): Pick<Step, 'range' | 'doubt'> {
  const inFrames = sides.filter(({ unit = '' }) => isFrameUnit(unit))
  const range: Range = {}
  for (const { figure, unit, bound } of sides.filter((side) => !inFrames.includes(side))) {
    const scale = figure === 0 ? 1 : unit ? unitOf(unit)?.scale : sharedScale
    if (scale === undefined) return { range: {}, doubt: 'its unit is not known' }
    range[bound] = tidy(figure * scale)
  }
  if (inFrames.length === 0) return { range }
  const converted = fromFrames(Object.fromEntries(inFrames.map(({ bound, figure }) => [bound, figure])), rates)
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
  const hasLeft = left && (leftSign ?? (isLess(rightSign) && Number(left) < Number(right)))
  const sides: Side[] = []
  if (hasLeft)
    sides.push({ figure: Number(left), unit: leftUnit ?? rightUnit, bound: isLess(leftSign) ? 'min' : 'max' })
  if (right)
    sides.push({ figure: Number(right), unit: rightUnit ?? leftUnit, bound: isLess(rightSign) ? 'max' : 'min' })
  return sides
}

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
    if (!/^T\d/i.test(symbol) && !(groups.leftUnit ?? groups.rightUnit)) return []
    const rest = text.slice(index + whole.length, index + whole.length + 200).trim()
    const description = matches.length === 1 && /[a-z]{3}/i.test(rest) ? rest : ''
    return [{ symbol, description, garbled: [], row, ...timesOf(sidesOf(groups), rates, sharedScale) }]
  })
}

/** A text that is only a time. Without a sign it is taken as the least time, which can only lengthen a delay. */
export function figureIn(row: Place, rates: FrameRates | undefined): Step | undefined {
  const { before = '', right, rightUnit, after = '' } = FIGURE.exec(row.text)?.groups ?? {}
  if (!rightUnit) return undefined
  const bound = /[≤<]|max|less/i.test(before + after) ? 'max' : 'min'
  return {
    description: row.text,
    garbled: [],
    row,
    ...timesOf([{ figure: Number(right), unit: rightUnit, bound }], rates),
  }
}
