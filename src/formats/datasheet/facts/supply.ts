// The logic supply: never an analog rail, the backlight's supply or an absolute maximum.
import type { Range } from '../../../panel/panel.ts'
import { contradicted, type Extraction, entered, missed, rangeLabel } from '../candidates.ts'
import type { Document } from '../document/document.ts'
import type { Row } from '../rows/rows.ts'
import { SUPPLY } from '../settings.ts'
import { wholeWords } from '../vocabulary.ts'
import {
  BACKLIGHT_WORDS,
  between,
  chooseRating,
  isAbsolute,
  isOfBacklight,
  NOT_A_SUPPLY,
  type Rated,
  type Rating,
  ratedRows,
  ratingFacts,
} from './ratings.ts'

const SUPPLY_WORDS = /(?:supply|power|drive|input|operating|logic|digital).{0,16}voltage|power supply|logic\/lcd drive/i
const MAIN_RAIL = /\b(?:LCD_?|D)?V_?(?:DD|CC|CI)(?:S|IN|D|_?LCD|_?3V3)?\b/i
const IO_RAIL = /\b(?:IO_?V(?:CC|DD)|V(?:DD|CC)_?IO?)\b/i
const OTHER_RAIL =
  /\b(?:AV(?:DD|CC|EE)|V(?:DD|CC)[AG]|VEE\w*|VS[PN]|VG[HL]|VCOM|V_?op|V_?[FRL]|EL_?V\w+|C?TP[_-]?V\w+|V\w+_C?TP)\b|\bLC (?:op|driv)|reverse/i
const ANALOG = /analog|模拟/i

const symbolIn = (label: string) => (MAIN_RAIL.exec(label) ?? IO_RAIL.exec(label))?.[0].toUpperCase() ?? ''
const isOfIo = (label: string) => IO_RAIL.test(label) || /\bi\/?o\b/i.test(label)

/** What a sheet calls a rail counts for more than its symbol: one panel's logic runs on `VEE`, another's on `VDD`. */
function isOtherRail(label: string): boolean {
  if (/digital|logic/i.test(label)) return /touch|\bC?TP|AVDD/i.test(label)
  return OTHER_RAIL.test(label) || (ANALOG.test(label) && !MAIN_RAIL.test(label))
}

/** A row with no unit is in volts only if it has a voltage's two bounds. */
function isRail(label: string, row: Row): boolean {
  const { unit, range, text, doubt, unknownUnit } = row
  const isBounded = (range?.min !== undefined && range.max !== undefined) || (doubt ?? unknownUnit) !== undefined
  if (!unit && (!isBounded || /current|consumption|\b[uμmn]?[AW]\b|\bI_? ?(?:dd|cc)/i.test(text))) return false
  if ([label, row.label].some(isOtherRail) || isOfBacklight(row, label) || NOT_A_SUPPLY.test(label)) return false
  return isOfIo(label) || MAIN_RAIL.test(label) || SUPPLY_WORDS.test(label)
}

function operatingRange({ range, figures, text }: Row): Range | undefined {
  // A lone figure after `~` is the end of a range.
  if (!range) return figures.length === 1 && !text.includes('~') ? { typ: figures[0] } : undefined
  const { min = 0, typ, max = 0 } = range
  // Some sheets put tolerances in the outer columns, as in `-0.3 3.2 +0.3`.
  return typ !== undefined && min < 0 && min === -max ? { typ } : range
}

function isLogicVoltage({ min, typ, max }: Range): boolean {
  const [least, most] = SUPPLY.lowRails
  if ((min ?? least) < least) return false
  if (typ !== undefined) return (typ >= least && typ <= most) || SUPPLY.highRails.includes(typ)
  return min !== undefined && max !== undefined && max <= SUPPLY.highest
}

const VOLTAGE: Rating = {
  path: 'supply.voltage',
  name: 'voltage of the logic supply',
  unit: 'V',
  measure: 'voltage',
  is: (label, row) => isRail(label, row) && !isAbsolute(row),
  isPlausible: isLogicVoltage,
  rangeOf: (row) => ({ value: operatingRange(row) ?? {} }),
  rankOf: (label) => (ANALOG.test(label) && !/digital|logic/i.test(label) ? 2 : Number(isOfIo(label))),
}

const LIMIT: Rating = {
  ...VOLTAGE,
  is: (label, row) => isRail(label, row) && isAbsolute(row) && /^\W?v/i.test(row.unknownUnit ?? 'V'),
  // A limit such as `VDD + 0.3` leaves a figure that is too small to be one.
  isPlausible: ({ min = 0, max = 0 }) => min >= -1 && max >= SUPPLY.lowRails[0] && max <= 30,
  rangeOf: undefined,
}

/** `IDD` is the current of `VDD`, and `IAVDD1` that of `AVDD`. */
const withRailNames = (label: string) =>
  label
    .replace(/\b[il]_? ?(?=(?:dd|cc|ci)(?:io?|a)?\d?\b)/gi, 'V')
    .replace(/\bI_?(?=(?:IO|[ADH]|C?TP_?)?V(?:DD|CC|CI|EE))/gi, '')
    .replace(/(?<=VDD|VCC)\d\b/gi, '')
const SUPPLY_CURRENT = /(?:supply|input|power|digital|logic|operating).{0,16}current|current consumption/i
const AT_REST = wholeWords('sleep|stand by|idle|leak(?:age)?|power down')

const CURRENT: Rating = {
  path: 'supply.current',
  name: 'current of the logic supply',
  unit: 'mA',
  measure: 'current',
  isPlausible: between(1, 10_000),
  is: (label, row) =>
    (SUPPLY_CURRENT.test(label) ||
      symbolIn(withRailNames(label)) !== symbolIn(label) ||
      /\b[il]_?v?(?:dd|cc)\b/i.test(label)) &&
    ![NOT_A_SUPPLY, AT_REST, OTHER_RAIL].some((words) => words.test(withRailNames(label))) &&
    !isOfBacklight(row, label) &&
    !isAbsolute(row),
  // Of several test patterns, the mosaic stands for normal use.
  rankOf: (label) => (symbolIn(withRailNames(label)) ? 0 : 2) + (/mosaic|normal/i.test(label) ? 0 : 1),
}

const INRUSH: Rating = {
  ...CURRENT,
  path: 'supply.inrushCurrent',
  name: 'inrush current of the logic supply',
  is: (label, row) => /rush(?![a-z])/i.test(label) && !isOfBacklight(row, label),
}

/** Sheets call one rail VCC here and VDD there. Where there are several rails, the names must match. */
function limitOf(label: string, limits: Rated[]): Rated | undefined {
  const symbol = symbolIn(label)
  const unnamed = limits.filter((limit) => !IO_RAIL.test(limit.label) && !IO_RAIL.test(symbol))
  const names = new Set(unnamed.map((limit) => symbolIn(limit.label)).filter(Boolean))
  return (
    limits.find((limit) => symbol && symbolIn(limit.label) === symbol) ?? (names.size <= 1 ? unnamed[0] : undefined)
  )
}

/** A driver chip has a main rail and one for its inputs. A module may feed both from one pin. */
function pinFault({ label }: Rated, { pins }: Document): string | false {
  const supplies = pins.filter(({ name }) => symbolIn(name) && !OTHER_RAIL.test(name))
  const own = supplies.filter(({ name }) => symbolIn(name) === symbolIn(label))
  if (own.length > 0 && own.every(({ description }) => BACKLIGHT_WORDS.test(description))) return 'feeds the backlight'
  const ofIo = supplies.filter(({ name }) => IO_RAIL.test(name))
  if (VOLTAGE.rankOf?.(label) === 2) return (supplies.length === 0 || ofIo.length > 0) && 'is an analog rail'
  return supplies.length > 0 && ofIo.length === (IO_RAIL.test(label) ? 0 : supplies.length) && !own[0] && 'has no pin'
}

function railFault({ label }: Rated, main: Rated | undefined, rails: Rated[]): string | false {
  const named = withRailNames(label)
  if (!main) return (isOfIo(named) || ANALOG.test(named)) && 'is not that of the main rail'
  const isOfOther = (rail: Rated) => symbolIn(rail.label) === symbolIn(named) && rail.value.typ !== main.value.typ
  const isOther =
    isOfIo(named) !== isOfIo(main.label) ||
    (symbolIn(named) !== symbolIn(main.label) && (ANALOG.test(named) || (symbolIn(named) && rails.some(isOfOther))))
  return Boolean(isOther) && `is not that of the rail of ${main.text}`
}

/** Rows with one label under one header are voltages of which the board picks one. The lowest is the safe one. */
function amongAlternatives(rail: Rated, _: number, rails: Rated[]): Rated {
  const { label, at, value, rank = 0 } = rail
  const isOther = (other: Rated) =>
    other.label === label && other.at.header === at.header && other.value.typ !== value.typ
  if (!at.header || !value.typ || !rails.some(isOther)) return rail
  return { ...rail, rank: rank + value.typ / 100, reason: 'the lowest of the voltages that the sheet offers' }
}

export function supplyFacts(document: Document): Extraction {
  const [rails = [], limits = [], currents = [], inrush = []] = [VOLTAGE, LIMIT, CURRENT, INRUSH].map((rating) =>
    ratedRows(document, rating),
  )
  const excess = ({ label, value }: Rated) => {
    const { max = Infinity } = limitOf(label, limits)?.value ?? {}
    return (value.typ ?? value.min ?? 0) > max && `is above the absolute maximum of ${max} V`
  }
  const voltage = chooseRating(document, rails.map(amongAlternatives), {
    hasPin: (rail) => pinFault(rail, document),
    isWithinLimit: excess,
  })
  const main = voltage.winner
  const limit = limitOf(main?.label ?? '', limits)
  // An absolute minimum above zero has lost its sign.
  const bounds = limit && ((limit.value.min ?? 0) > 0 ? { max: limit.value.max } : limit.value)
  const excessive = main ? undefined : rails.find(excess)
  const current = chooseRating(document, currents, { isOfRail: (one) => railFault(one, main, rails) })
  return [
    ...entered('supply.absoluteVoltage', bounds && { ...limit, value: bounds, text: rangeLabel(bounds, 'V') }),
    ...(rails.length === 0 ? missed(VOLTAGE.path, 'no row was found for the operating voltage of the logic') : []),
    ...(excessive
      ? contradicted(
          VOLTAGE.path,
          `the row "${excessive.at.text}" ${excess(excessive)}, and was left out`,
          excessive.at,
        )
      : []),
    ...ratingFacts(VOLTAGE, voltage, false),
    ...ratingFacts(CURRENT, current),
    ...ratingFacts(INRUSH, chooseRating(document, inrush)),
  ]
}
