// Where a table gives only the totals, a diagram elsewhere in the sheet may give the porches.
import { quantityOf } from '../quantity.ts'
import type { Row } from '../rows/rows.ts'
import { TIMING } from '../settings.ts'
import type { Axis } from '../vocabulary.ts'
import type { AxisTiming } from './axis.ts'
import { AXIS_NAMES, isOutside, typical } from './entries.ts'
import { type AxisPorches, PORCH_NAMES, reasonFor } from './porches.ts'

interface Example {
  porches: AxisPorches
  row: Row
}

/** The counts with a unit, such as `52dots` and `6 lines`, that may be lengths along this axis. */
function lengthsIn(row: Row, axis: Axis) {
  return row.words.flatMap(({ text, x }, at) => {
    const length = [text, `${text} ${row.words[at + 1]?.text}`].map(quantityOf).find((one) => one?.kind === 'measured')
    return length?.unit.measure === 'count' && (length.unit.axis ?? 'h') === axis
      ? [{ count: length.value, x, row }]
      : []
  })
}

/** Time runs from left to right, and after the active period come the front porch, the sync and the back porch. */
function examplesInDiagrams(rows: Row[], axis: Axis, active: number): Example[] {
  const marks = rows.filter(({ text, region }) => region && text.includes(String(active)))
  return marks.slice(0, TIMING.mostTables).flatMap((row) => {
    const own = lengthsIn(row, axis).find(({ count }) => count === active)
    const near = rows.slice(Math.max(row.index - TIMING.labelReach, 0), row.index + TIMING.labelReach + 1)
    const parts = near
      .flatMap((one) => lengthsIn(one, axis))
      .filter(({ count, row: { page } }) => count < active && page === row.page)
    // More labels than three may be sums of others, or belong to another trace.
    const nearest = parts
      .sort((one, other) => Math.abs(one.row.index - row.index) - Math.abs(other.row.index - row.index))
      .slice(0, 3)
    const inTurn = nearest.sort((one, other) => one.x - other.x)
    const [front, sync, back] = [
      ...inTurn.filter(({ x }) => own && x > own.x),
      ...inTurn.filter(({ x }) => own && x < own.x),
    ]
    return front && sync && back
      ? [{ porches: { frontPorch: front.count, syncLen: sync.count, backPorch: back.count }, row }]
      : []
  })
}

/** The axis with the porches of the sheet's example, if that adds up to the total and keeps to the table. */
export function withExample(axis: Axis, timing: AxisTiming | undefined, rows: Row[]): AxisTiming | undefined {
  if (!timing?.total || !timing.porches || timing.doubt) return timing
  const { block, active, total } = timing
  const open = PORCH_NAMES.filter((name) => typical(block[name]) === undefined)
  if (open.length < 2) return timing
  const fits = ({ porches }: Example) =>
    active + porches.frontPorch + porches.syncLen + porches.backPorch === total &&
    (typical(block.syncAndBack) ?? porches.syncLen + porches.backPorch) === porches.syncLen + porches.backPorch &&
    PORCH_NAMES.every((name) => Number.isInteger(porches[name]) && !isOutside(porches[name], block[name]?.range)) &&
    PORCH_NAMES.every((name) => open.includes(name) || porches[name] === typical(block[name]))
  const example = examplesInDiagrams(rows, axis, active).find(fits)
  if (!example) return timing
  const reason = `the ${AXIS_NAMES[axis]} porches are those of the sheet's example (${example.row.location}), which add up to the table's total`
  return { ...timing, porches: example.porches, inferred: reasonFor(open, reason), example: example.row }
}
