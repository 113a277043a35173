// Where a table gives only the totals, a diagram elsewhere in the sheet may give the porches.
import { quantityOf } from '../quantity.ts'
import type { Row } from '../rows/rows.ts'
import { TIMING } from '../settings.ts'
import type { Axis } from '../vocabulary.ts'
import type { AxisTiming } from './axis.ts'
import { AXIS_NAMES, isOutside, typical } from './entries.ts'
import { type AxisPorches, PORCH_NAMES, reasonFor } from './porches.ts'

/** The counts with a unit, such as `52dots` and `6 lines`, that may be lengths along this axis. */
function lengthsIn(row: Row, axis: Axis) {
  return row.words.flatMap(({ text, x }, at) => {
    const length = [text, `${text} ${row.words[at + 1]?.text}`].map(quantityOf).find((one) => one?.kind === 'measured')
    const isLength = length?.unit.measure === 'count' && (length.unit.axis ?? 'h') === axis
    return isLength && Number.isInteger(length.value) ? [{ count: length.value, x }] : []
  })
}

/** Time runs from left to right, and after the active period come the front porch, the sync and the back porch. */
function porchesAround(row: Row, rows: Row[], axis: Axis, active: number): AxisPorches | undefined {
  const own = lengthsIn(row, axis).find(({ count }) => count === active)
  if (!own) return undefined
  // Labels beyond the nearest three may be sums of those, or belong to another trace.
  const [frontPorch, syncLen, backPorch] = rows
    .slice(Math.max(row.index - TIMING.labelReach, 0), row.index + TIMING.labelReach + 1)
    .sort((one, other) => Math.abs(one.index - row.index) - Math.abs(other.index - row.index))
    .flatMap((one) => (one.page === row.page ? lengthsIn(one, axis).filter(({ count }) => count < active) : []))
    .slice(0, 3)
    .sort((one, other) => Number(one.x < own.x) - Number(other.x < own.x) || one.x - other.x)
    .map(({ count }) => count)
  return frontPorch && syncLen && backPorch ? { frontPorch, syncLen, backPorch } : undefined
}

/** The axis with the porches of the sheet's example, if that adds up to the total and keeps to the table. */
export function withExample(axis: Axis, timing: AxisTiming | undefined, rows: Row[]): AxisTiming | undefined {
  if (!timing?.total || !timing.porches || timing.doubt) return timing
  const { block, active, total } = timing
  const open = PORCH_NAMES.filter((name) => typical(block[name]) === undefined)
  if (open.length < 2) return timing
  for (const row of rows.filter(({ text, region }) => region && text.includes(String(active)))) {
    const porches = porchesAround(row, rows, axis, active)
    if (!porches) continue
    const start = porches.syncLen + porches.backPorch
    const isAllowed = (name: keyof AxisPorches) =>
      open.includes(name) ? !isOutside(porches[name], block[name]?.range) : porches[name] === typical(block[name])
    const addsUp = active + porches.frontPorch + start === total && (typical(block.syncAndBack) ?? start) === start
    const reason = `the ${AXIS_NAMES[axis]} porches are those of the sheet's example (${row.location}), which add up to the table's total`
    if (addsUp && PORCH_NAMES.every(isAllowed))
      return { ...timing, porches, inferred: reasonFor(open, reason), example: row }
  }
  return timing
}
