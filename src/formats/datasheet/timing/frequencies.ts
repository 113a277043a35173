// The pixel clock and the frame rate that belong to a timing table.
import type { Range } from '../../../panel/panel.ts'
import { mapRange, type Row } from '../rows/rows.ts'
import { TIMING } from '../settings.ts'
import { type Entry, isOutside, offBy, rangeOf } from './entries.ts'
import {
  CLOCK_PERIOD_ROW,
  CLOCK_ROW,
  FRAME_RATE_ROW,
  LINK_CLOCK_ROW,
  NOT_TIMING,
  PIXEL_CLOCK_ROW,
  REFRESH_ROW,
} from './words.ts'

const LONGEST_LABEL = 7

/** Hz. */
const CLOCK = { min: 1e6, max: 2e9, name: CLOCK_ROW, fullName: PIXEL_CLOCK_ROW }
const REFRESH = { min: 20, max: 500, name: REFRESH_ROW, fullName: FRAME_RATE_ROW }
type Kind = typeof CLOCK

const isPixelSide = ({ label }: Row) => !LINK_CLOCK_ROW.test(label) && !NOT_TIMING.test(label)
const isOfKind = (row: Row, kind: Kind) =>
  row.unit?.measure === 'frequency' && row.figures.every((hertz) => !isOutside(hertz, kind)) && isPixelSide(row)

export const isClockRow = (row: Row): boolean => isOfKind(row, CLOCK)

/** A line such as `Refresh rate 48 Hz` just above a header is that table's caption. */
const headerOver = (rows: Row[], row: Row) =>
  (/\dHz|\d Hz \(/.test(row.text) && row.figures.length === 1 && !row.labelCells ? (rows[row.index + 1] ?? row) : row)
    .header

/** Where to look for a table's frequencies. */
export interface Neighbourhood {
  rows: Row[]
  start: Row
  /** Whether the row is part of another timing table. */
  isForeign(row: Row): boolean
}

/** The matching row under the table's own header, or else the nearest. A row with a typical figure is preferred. */
function nearest({ rows, start, isForeign }: Neighbourhood, matches: (row: Row) => boolean): Row | undefined {
  const distance = (row: Row) =>
    (rangeOf(row)?.typ === undefined ? 1000 : 0) +
    Math.abs(row.index - start.index) / (start.header && headerOver(rows, row) === start.header ? 1000 : 1)
  const isShort = ({ label, labelCells }: Row) => labelCells || label.split(' ').length <= LONGEST_LABEL
  return rows
    .slice(Math.max(start.index - TIMING.frequencyReach, 0), start.index + TIMING.frequencyReach)
    .filter((row) => (row.doubt ?? row.figures.length > 0) && isShort(row) && matches(row) && !isForeign(row))
    .sort((one, other) => distance(one) - distance(other))[0]
}

function findFrequency(near: Neighbourhood, kind: Kind): Row | undefined {
  // The second line of a cell has no label, but its unit and size tell what it is.
  const isOfTable = ({ header, label }: Row) =>
    header !== undefined && header === near.start.header && !/horiz|h.?sync/i.test(label)
  return (
    nearest(near, (row) => isOfKind(row, kind) && (kind.name.test(row.label) || isOfTable(row))) ??
    // Some sheets give it pages earlier, among the electrical characteristics.
    near.rows.find(
      (row) =>
        row.header && row.range?.typ && isOfKind(row, kind) && kind.fullName.test(row.label) && !near.isForeign(row),
    )
  )
}

/** Periods in ms as frequencies in Hz. Sheets list the periods in either order, so the bounds are told by their size. */
export function inverse(periods: Range): Range {
  const { min, typ, max } = mapRange(periods, (ms) => Number((1000 / ms).toPrecision(4)))
  const isReversed = (min ?? typ ?? 0) < (max ?? typ ?? 0) && (min ?? max) !== undefined && (typ ?? (min && max))
  const [least, most] = isReversed ? [min, max] : [max, min]
  return { ...(least && { min: least }), ...(typ && { typ }), ...(most && { max: most }) }
}

function clockOfPeriod(near: Neighbourhood): Entry | undefined {
  const isPeriod = ({ unit, label, figures }: Row) =>
    unit?.measure === 'time' && CLOCK_PERIOD_ROW.test(label) && figures.every((ms) => !isOutside(1000 / ms, CLOCK))
  const row = nearest(near, (one) => one.header === near.start.header && isPeriod(one) && isPixelSide(one))
  return row?.range && { row, range: inverse(row.range), derived: "1 ÷ the table's clock period" }
}

/** A row whose figures stand in no clear column has an empty range. */
const entryOf = (row: Row | undefined): Entry | undefined => row && { row, range: rangeOf(row) ?? {} }

/** The table's own clock row, if its unit is not known, is not replaced by its period or by another table's clock. */
export function findClock(near: Neighbourhood): Entry | undefined {
  const isOwn = (row: Row | undefined) => row?.header === near.start.header
  const read = findFrequency(near, CLOCK)
  const isUnread = (row: Row) => isOwn(row) && Boolean(row.unknownUnit) && CLOCK_ROW.test(row.label) && isPixelSide(row)
  const isUnreadAfar = (row: Row) => !read && Boolean(row.unknownUnit) && PIXEL_CLOCK_ROW.test(row.label)
  const unread = read && isOwn(read) ? undefined : (nearest(near, isUnread) ?? near.rows.find(isUnreadAfar))
  return unread ? { row: unread, range: {} } : (entryOf(read) ?? clockOfPeriod(near))
}

/** A sheet for 50 Hz and 60 Hz has a row for each. `rate` is what the typical clock and totals give. */
export function findRefresh(near: Neighbourhood, rate: number): Entry | undefined {
  const isForRate = (row: Row) =>
    isOfKind(row, REFRESH) && row.header === near.start.header && offBy(row.range?.typ ?? 0, rate) < 0.01
  return entryOf(nearest(near, isForRate) ?? findFrequency(near, REFRESH))
}
