// Resolution and active area, each held against the other and against pitch and diagonal.
import type { Mode } from '../../../panel/panel.ts'
import { rounded } from '../../../panel/units.ts'
import { type At, choose, contradicted, decided, type Extraction, entered } from '../candidates.ts'
import { inBaseUnit } from '../quantity.ts'
import type { Row } from '../rows/rows.ts'
import { GEOMETRY } from '../settings.ts'
import { sizeQuestion } from './fields.ts'
import { type PrintedPair, pairsAfter } from './pairs.ts'
import { rowsWith, sheetPlaceOf } from './text.ts'

export interface Sides {
  width: number
  height: number
}
export type Pair = Sides & NonNullable<At>

const ACTIVE_AREA =
  /\b(?:active|effective)(?: display| screen| viewing)? (?:area|size)|display area|\b(?:lc[dm] a\.?a|a\.a)\b|有効表示(?:領域|範囲)|[显顯]示区域?|有效区域/i
const PIXEL_PITCH = /(?:pixel|dot) (?:pitch|size)|[絵画]素ピッチ|[点素]间距/i
const DIAGONAL = /diagonal|(?:screen|display|lcd|panel) size/i
const RESOLUTION =
  /resolution|(?:number|no\.) of (?:pixel|dot)s?|(?:pixel|dot)s? (?:number|format|count|matrix|arrangement)|pixels? \(?h ?[x×] ?v|display (?:format|pixels)|[絵画]素(?:構成|数)|分辨率|解析度/i
/** A resolution with no label, as in `a 1280 × 800 screen` or `480 × RGB × 272`. */
const RESOLUTION_IN_PROSE =
  /(?<!\d[.,])(?=\b\d{3,4} ?(?:(?:\(H\) ?)?[x×*] ?\d{3,4} ?(?:\(V\))?\)? ?(?:screen|pixel|dot|resolution|[A-Z+]{2,6} mode)|[x×*]? ?\(?RGB\)? ?[x×*] ?\d{3}|horizontal by \d{3}))/i

const within = ({ width, height }: Sides, least: number, most: number) =>
  Math.min(width, height) >= least && Math.max(width, height) <= most
const near = (one: number, other: number, share: number) => Math.abs(one / other - 1) <= share
const isLike = (one: Sides, other: Sides, share: number) =>
  near(one.width, other.width, share) && near(one.height, other.height, share)
const hasShapeOf = (one: Sides, other: Sides, share = GEOMETRY.squareness) =>
  near(one.width / one.height, other.width / other.height, share)
const turned = <Item extends Sides>(pair: Item): Item => ({ ...pair, width: pair.height, height: pair.width })
const isWhole = ({ width, height }: Sides) => Number.isInteger(width) && Number.isInteger(height)
const inMm = ({ width, height }: Sides) => `${rounded(width, 3)} × ${rounded(height, 3)} mm`
const sizeFrom = ({ width, height, ...at }: Pair) => ({ value: { width, height }, at, text: inMm({ width, height }) })

const lengthsAfter = (rows: Row[], label: RegExp): PrintedPair[] =>
  pairsAfter(rows, label).map(({ width, height, ...rest }) => ({
    ...rest,
    width: inBaseUnit(width, rest.unit),
    height: inBaseUnit(height, rest.unit),
  }))

const activeAreas = (rows: Row[]) =>
  lengthsAfter(rows, ACTIVE_AREA)
    .filter((area) => area.unknownUnit ?? within(area, 5, 3000))
    .slice(0, GEOMETRY.mostCandidates)

/** A chip's sheet speaks of a display area too, but in whole pixels. */
export const statesActiveArea = (rows: Row[]): boolean => !activeAreas(rows).every(isWhole)

/** The pitch of whole pixels. It may be in µm and not say so, and across it may be that of a third of a pixel. */
function pitchIn(rows: Row[]): Pair | undefined {
  const pitch = lengthsAfter(rows, PIXEL_PITCH).find(
    (pair) => !pair.unknownUnit && (within(pair, 0.01, 1.5) || within(pair, 10, 1000)),
  )
  const whole = (side: number, other: number) =>
    (near(3 * side, other, 0.25) ? 3 * side : side) / (side >= 10 ? 1000 : 1)
  return pitch && { ...pitch, width: whole(pitch.width, pitch.height), height: whole(pitch.height, pitch.width) }
}

function areaAt(pitch: Pair | undefined, resolution: Sides | undefined): Pair | undefined {
  if (!pitch || !resolution) return undefined
  const side = (name: keyof Sides) => Number(rounded(pitch[name] * resolution[name], 3))
  const area = { width: side('width'), height: side('height'), ...sheetPlaceOf(pitch) }
  return hasShapeOf(area, resolution) ? area : undefined
}

/** The resolution that the most figures bear out: a touch sensor and a driver chip have one too. */
export function resolutionIn(rows: Row[], fromEdid?: Mode): { resolution?: Pair; extraction: Extraction } {
  const [areas, pitch] = [activeAreas(rows), pitchIn(rows)]
  const fitsArea = (fits: (area: Sides) => boolean) => areas.some((area) => fits(area) || fits(turned(area)))
  function doubtOf(pair: Sides): number {
    const pitched = areaAt(pitch, pair)
    if (pitched && fitsArea((area) => isLike(area, pitched, GEOMETRY.pitch))) return 0
    if (pair.width === fromEdid?.hdisplay && pair.height === fromEdid.vdisplay) return 1
    return fitsArea((area) => hasShapeOf(area, pair)) ? 2 : 3
  }
  const [labelled = [], inProse = []] = [RESOLUTION, RESOLUTION_IN_PROSE].map((label) =>
    pairsAfter(rows, label)
      .filter((pair) => within(pair, 64, 16384) && isWhole(pair))
      .slice(0, GEOMETRY.mostCandidates),
  )
  // `Dots` may count red, green and blue apart.
  const thirds = [...labelled, ...inProse].map((pair) => ({ ...pair, width: pair.width / 3 })).filter(isWhole)
  const candidates = [labelled, inProse, thirds].flatMap((pairs, order, { length }) =>
    pairs.map((value) => ({ value, rank: length * doubtOf(value) + order })),
  )
  const { winner, rivals } = choose(
    candidates,
    { isInPixels: ({ value }) => value.unit && 'is a length' },
    (one, other) => isLike(one.value, other.value, 0) || isLike(one.value, turned(other.value), 0),
  )
  if (winner) {
    const { width, height } = winner.value
    return { resolution: { width, height, ...sheetPlaceOf(winner.value) }, extraction: [] }
  }
  const listed = rivals.map(({ value }) => `${value.width} × ${value.height} (${value.location})`).join(' and ')
  const text = `the sheet gives the resolutions ${listed}, and no other figure tells which is the panel's`
  return { extraction: listed ? contradicted('resolution', text, rivals[0]?.value) : [] }
}

/** In mm. */
function diagonalIn(rows: Row[]): number | undefined {
  for (const { text } of rowsWith(rows, DIAGONAL)) {
    // `9 7"` has lost its decimal point.
    const inches = /(?<![\d.]|\d (?=\d\D*$))(\d{1,3}(?:\.\d{1,2})?) ?(?:W?"|''|-?inch)/i.exec(text)?.[1]
    if (inches) return Number(inches) * 25.4
  }
  return undefined
}

/** Whether the pitch turns the resolution into the size, or the pixels are square, too closely for a misread digit. */
export function isExactSize(size: Sides, resolution: Sides, rows: Row[]): boolean {
  const pitched = areaAt(pitchIn(rows), resolution)
  return (
    hasShapeOf(size, resolution, GEOMETRY.exact) || (pitched !== undefined && isLike(size, pitched, GEOMETRY.exact))
  )
}

export function sizeFacts(rows: Row[], resolution: Pair | undefined, fromEdid?: Pair): Extraction {
  const [pitched, diagonal] = [areaAt(pitchIn(rows), resolution), diagonalIn(rows)]
  const hasDiagonal = ({ width, height }: Sides, share: number) => near(Math.hypot(width, height), diagonal ?? 0, share)
  const fitsPitch = (area: Sides) => !pitched || isLike(area, pitched, GEOMETRY.pitch)
  const fitsDiagonal = (area: Sides) => !diagonal || hasDiagonal(area, GEOMETRY.namedDiagonal)
  const isExact = (area: Sides) => resolution !== undefined && isExactSize(area, resolution, rows)
  // Pixels are as square in the wrong unit as in the right one.
  const isSquareAtScale = (area: Sides) =>
    isExact(area) && (hasDiagonal(area, GEOMETRY.scale) || (!!pitched && isLike(area, pitched, GEOMETRY.scale)))
  // Makers copy the pitch from another model's sheet, so a third figure may outvote it.
  const isVouchedFor = (area: Sides) => isSquareAtScale(area) || hasDiagonal(area, GEOMETRY.closeDiagonal)
  const candidates = activeAreas(rows)
    // No pixel is a millimetre wide: such a pair is the resolution, in a sentence about the active area.
    .filter(({ width }) => !resolution || !near(width, resolution.width, 0.05))
    .map((area) =>
      resolution && !hasShapeOf(area, resolution) && hasShapeOf(turned(area), resolution) ? turned(area) : area,
    )
    .map((area) => ({
      ...sizeFrom(area),
      ...(area.unknownUnit && { text: `${area.width} × ${area.height} ${area.unknownUnit}` }),
      unknownUnit: area.unknownUnit,
      rank: (fitsPitch(area) ? 0 : 2) + (isExact(area) ? 0 : 1),
    }))
  if (candidates.length === 0) {
    if (pitched && within(pitched, 5, 3000) && fitsDiagonal(pitched))
      return entered('size', { ...sizeFrom(pitched), reason: 'pixel pitch × resolution' })
    return entered('size', fromEdid && { ...sizeFrom(fromEdid), text: `${inMm(fromEdid)}, from the EDID` })
  }
  const choice = choose(
    candidates,
    {
      hasKnownUnit: ({ unknownUnit }) => unknownUnit && 'has a unit that is not known',
      isConfirmed: ({ value, at }) => at?.ocr && !isExact(value) && 'was read by OCR, and no cross-check confirms it',
      hasShape: ({ value }) => resolution && !hasShapeOf(value, resolution) && 'lacks the shape of the resolution',
      fitsPitch: ({ value }) => !fitsPitch(value) && !isVouchedFor(value) && 'is not pitch × resolution',
      fitsDiagonal: ({ value }) =>
        !pitched && !fitsDiagonal(value) && !isSquareAtScale(value) && 'does not have the stated diagonal',
    },
    (one, other) => isLike(one.value, other.value, GEOMETRY.rounding),
  )
  const size = decided('size', choice, ({ value, unknownUnit }) => sizeQuestion(unknownUnit ? pitched : value))
  const { value: area, at } = choice.winner ?? (candidates[0] as (typeof candidates)[number])
  if (pitched && !fitsPitch(area)) {
    const text = `the active area is ${inMm(area)}, but pitch × resolution is ${inMm(pitched)}`
    return [...size, ...contradicted('size', text, pitched)]
  }
  if (pitched || !diagonal || fitsDiagonal(area)) return size
  const text = `an active area of ${inMm(area)} has no diagonal of ${rounded(diagonal / 25.4)}"`
  return [...size, ...contradicted('size', text, at)]
}
