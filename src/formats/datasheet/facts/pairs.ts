// Two figures that belong together, such as `800(H) × 3(RGB) × 480(V)` or `152.4 × 91.44 mm`.
import type { At } from '../candidates.ts'
import { NUMBER, quantityOf, readingsOf, unitOf } from '../quantity.ts'
import type { Row } from '../rows/rows.ts'
import type { Unit } from '../vocabulary.ts'
import { closedUp, distinct, OF_TOUCH, sheetPlaceOf } from './text.ts'

/** The figures as printed. */
export interface PrintedPair extends NonNullable<At> {
  width: number
  height: number
  /** Only a unit of length. */
  unit?: Unit
  unknownUnit?: string
}

const PAIR = new RegExp(
  String.raw`(?<![\d.,])(${NUMBER}) ?(?:[x×*]|by) ?(${NUMBER})(?![\d.,]*\d)( ?[x×*] ?\d| \d{3})?(?: ?(inch(?:es)?|[a-z]{2,3}|")(?: |$))?`,
  'i',
)
const FIGURE_WITH_WORD = new RegExp(`(${NUMBER}) ?[a-zμ]+`, 'gi')
const SUBPIXELS = /(?:[x×*] ?(?:3 ?)?)?\(?R[.,]? ?G[.,]? ?B\.?\)?|\([x×*] ?3\)|[x×*] ?3(?= ?[x×*(])/gi
const ASIDES =
  /± ?[\d.]+|\((?!in(?:ch\w*)?\))[a-z ."]{1,12}\)|\[\w{1,6}\]|(?<=[\d)] ?)(?:[μumc]m|(?:milli|centi|micro)met[er]+s?|[HVW]\b|pixels?|dots?|horiz\w*\.?|vert\w*\.?|typ\b\.?)|\b[HVW] ?[:=]|[()]/gi
/** A font with no Unicode map turns the `×` between two figures into any other sign, or into nothing. */
const UNKNOWN_SIGN = /(?<=[\d)]) ?[^ -~±] ?(?=\d)|(?<=\([HW]\)) ?(?=[\d.]+ ?\(V\))|(?<=\(W\)) ?(?=[\d.]+ ?\(H\))/gu

/** `1,280` may be either figure, and only one of them will be a plausible one. */
function figuresOf(digits: string): number[] {
  const quantity = quantityOf(digits)
  if (quantity?.kind === 'ambiguous') return readingsOf(digits)
  return quantity ? [quantity.figure] : []
}

function pairsAsSpelt(text: string, row: Row, label: string): PrintedPair[] {
  const figures = text.replace(UNKNOWN_SIGN, ' × ').replace(SUBPIXELS, ' ').replace(ASIDES, ' ').replace(/ +/g, ' ')
  const [, across = '', down = '', depth, after] = PAIR.exec(figures) ?? []
  // Three figures are an outline, and stray digits are the rest of a broken one.
  if (!across || depth) return []
  // In `152.4 × 91.44 (17.8 cm diagonal) mm`, the first unit is another figure's.
  const own = text.replace(FIGURE_WITH_WORD, (whole, figure) => ([across, down].includes(figure) ? whole : ' '))
  const unit = (`${own} ${label}`.match(/[a-zμ]+/gi) ?? []).map(unitOf).find((one) => one?.measure === 'length')
  const unknownUnit = unit ? undefined : (after ?? /^\W*(inch)/i.exec(text)?.[1])
  return figuresOf(across).flatMap((width) =>
    figuresOf(down).map((height) => ({ width, height, unit, unknownUnit, ...sheetPlaceOf(row) })),
  )
}

/** A point or a space may be a thousands mark too, as in `1.280` and `1 280`. The checks choose between the readings. */
export function pairsIn(text: string, row: Row, label = ''): PrintedPair[] | undefined {
  const grouped = text.replace(/(?<![\d.,])([1-9])[. ](\d{3})(?![\d.,])/g, '$1$2')
  const pairs = distinct([text, grouped]).flatMap((spelling) => pairsAsSpelt(spelling, row, label))
  return pairs.length > 0 ? pairs : undefined
}

const middle = (row?: Row) => row?.range?.typ ?? (row?.figures.length === 1 ? row.figures[0] : undefined)

/** A horizontal row and a vertical one that share a label, which stands on the first, above it or between them. */
function pairOfRows(rows: Row[], { index }: Row): PrintedPair[] {
  const across = [index, index - 1, index + 1]
    .map((at) => rows[at])
    .find((row) => row && /horizontal|width|\([HW]\)|\bH$/i.test(row.label) && middle(row))
  const down = across && rows.slice(across.index + 1, across.index + 3).find(middle)
  if (!across || !down || down.index < index || !/vertical|height|\([VH]\)|\bV$/i.test(down.label)) return []
  return [
    { width: middle(across) ?? 0, height: middle(down) ?? 0, unknownUnit: across.unknownUnit, ...sheetPlaceOf(across) },
  ]
}

/** A row with a label of its own, after its number in the table, is another item's. */
const unlabelled = (row: Row | undefined, label: string) =>
  row && /^\(?\d(?!\d?\.? [a-z]{3})/i.test(row.text) ? pairsIn(row.text, row, label) : undefined

/** A touch sensor has an area and a resolution of its own, but no pixels. */
const isOfTouchSensor = ({ 0: label, input, index }: RegExpExecArray) =>
  !/pixel/i.test(label) && OF_TOUCH.test(input.slice(0, index).split(/\d/).at(-1) ?? '')

/** Every pair of figures that has the label: on its line, or alone on the line below or above. */
export function pairsAfter(rows: Row[], label: RegExp): PrintedPair[] {
  return rows.flatMap((row) => {
    const text = closedUp(row.text)
    const found = label.exec(text)
    if (!found || isOfTouchSensor(found)) return []
    const rest = text.slice(found.index + found[0].length)
    if (/\d/.test(rest)) return pairsIn(rest.slice(0, 70), row) ?? pairOfRows(rows, row)
    const below = rows.slice(row.index + 1, row.index + 3).find((next) => !/^\W?(?:mm|pixels?)\W?$/i.test(next.text))
    return unlabelled(below, rest) ?? unlabelled(rows[row.index - 1], rest) ?? pairOfRows(rows, row)
  })
}
