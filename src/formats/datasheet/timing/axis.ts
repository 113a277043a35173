// One axis of a table as limits, and as the porches of its typical mode.
import { contradicted, type Extraction, entered, noted, rangeLabel } from '../candidates.ts'
import { inOrder, mapRange, type Row } from '../rows/rows.ts'
import type { Axis } from '../vocabulary.ts'
import { AXIS_NAMES, type Block, type Entry, entriesOf, seesOnlyTotal, type TimingContext, typical } from './entries.ts'
import { PORCH_NAMES, reasonFor, type Split, splitBlanking } from './porches.ts'
import { blankingOfParts, correctionOf, partsAddUp, porchSum, withSyncInBackPorch } from './sums.ts'
import type { Quantity } from './words.ts'

interface Typical extends Partial<Split> {
  total?: number
  /** The table states the total and its parts, and they agree. */
  addsUp?: boolean
  /** The table states no total, so nothing in it shows whether the back porch includes the sync. */
  mayIncludeSync?: boolean
  /** Why the porches are only a suggestion. */
  doubt?: string
  said?: Extraction
}

/** Whole-panel figures. */
export interface AxisTiming extends Typical {
  active: number
  /** How many links share each line in the table's figures. */
  share: number
  /** The rows that were believed. */
  block: Block
  row: Row
  /** The worked example that gave the porches. */
  example?: Row
  /** The limits, and what is wrong with the rows. */
  said: Extraction
}

const COUNTED_IN = { h: 'pixels', v: 'lines' }

const rowsIn = (block: Block) => Object.entries(block) as [Quantity, Entry][]

/** By what the table's horizontal figures must be multiplied to be the panel's. */
function shareOf(block: Block, active: number, links = 1): number {
  const own = typical(block.active)
  if (own) return active / own
  const total = typical(block.total) ?? block.total?.range.min
  return total && total < active && total * links > active ? links : 1
}

/** A row that is out of order keeps its typical figure only if the total confirms it. */
function validRows(axis: Axis, all: Block, active: number): { block: Block; said: Extraction } {
  const block: Block = {}
  const said = rowsIn(all).flatMap(([quantity, entry]) => {
    const { range, row } = entry
    const fault = (text: string, severity?: 'info') =>
      contradicted(`limits.${axis}${quantity}`, `the row "${row.text}" ${text}`, row, severity)
    if (quantity === 'total' && (range.typ ?? range.max ?? Infinity) <= active)
      return fault(`is no more than the ${active} active, and was left out`)
    if (inOrder(range)) {
      block[quantity] = entry
      return []
    }
    if (!partsAddUp(all, active) || range.typ === undefined)
      return fault('is not in min / typ / max order, and was left out')
    block[quantity] = { row, range: { typ: range.typ } }
    return fault('is not in min / typ / max order; only its typical figure was kept, which the total confirms', 'info')
  })
  // Beside a front porch alone, `blanking` may be all of it or only the rest. It takes a total to tell.
  if (block.frontPorch && !block.backPorch && !block.total) delete block.blank
  return { block, said }
}

function limitsOfAxis(axis: Axis, { block, active, share, row, mayIncludeSync }: AxisTiming): Extraction {
  const limits = rowsIn(block).flatMap(([quantity, { range, row, derived }]) => {
    // No limit bounds the sync and the back porch together.
    const isLimit = quantity !== 'active' && quantity !== 'syncAndBack' && !(quantity === 'backPorch' && mayIncludeSync)
    const text = rangeLabel(range, COUNTED_IN[axis]) + (share > 1 ? `, ${share} × the table's` : '')
    return isLimit && !derived ? entered(`limits.${axis}${quantity}`, { value: range, at: row, text }) : []
  })
  const [least, leastBlank] = [block.total?.range.min, block.blank?.range.min]
  if (!least || !leastBlank || least === active + leastBlank) return limits
  const text = `the least ${AXIS_NAMES[axis]} total is ${least}, but active ${active} + least blanking ${leastBlank} is ${active + leastBlank}; both are kept as limits`
  return [...limits, ...noted('contradictory', `limits.${axis}total`, text, row)]
}

/** Where the panel sees only the total, the back porch may give way to it. */
function despiteContradiction(
  axis: Axis,
  block: Block,
  blanking: number,
  text: string,
  context: TimingContext,
): Typical {
  const { typ: _, ...range } = block.backPorch?.range ?? {}
  const open = { ...block, backPorch: block.backPorch && { ...block.backPorch, range } }
  const split = splitBlanking(axis, blanking, open, context.links)
  const isUsable = split && (seesOnlyTotal(context) || PORCH_NAMES.every((name) => !block[name]))
  const said = contradicted(`limits.${axis}total`, isUsable ? `${text}; the total was kept` : text, block.total?.row)
  return { ...split, said, ...(!isUsable && { doubt: text }) }
}

function typicalOf(axis: Axis, block: Block, active: number, context: TimingContext): Typical {
  const [stated, parts] = [typical(block.total), blankingOfParts(block)]
  const total = stated ?? (parts === undefined ? undefined : active + parts)
  if (total === undefined) return {}
  if (parts !== undefined && total !== active + parts) {
    const text = `the typical ${AXIS_NAMES[axis]} total is ${total}, but active ${active} + blanking ${parts} is ${active + parts}`
    return { total, ...despiteContradiction(axis, block, total - active, text, context) }
  }
  const doubt = `the ${AXIS_NAMES[axis]} porches cannot add up to the blanking of ${total - active} within their limits`
  const leastSum = PORCH_NAMES.reduce((sum, name) => sum + (typical(block[name]) ?? block[name]?.range.min ?? NaN), 0)
  const isSumOfPorches = porchSum(block) !== undefined && !block.syncAndBack && typical(block.blank) !== parts
  return {
    total,
    ...(splitBlanking(axis, total - active, block, context.links) ?? { doubt }),
    addsUp: stated !== undefined && (parts !== undefined || leastSum === total - active),
    mayIncludeSync: !stated && isSumOfPorches && (typical(block.backPorch) ?? 0) > (typical(block.syncLen) ?? 0),
  }
}

/** `includesSync` says whether a back porch with no total includes the sync, where something else has settled that. */
export function readAxis(
  axis: Axis,
  table: Block,
  context: TimingContext,
  includesSync: boolean | undefined,
): AxisTiming | undefined {
  const active = context.resolution?.[axis === 'h' ? 'width' : 'height'] ?? typical(table.active)
  if (!active) return undefined
  const share = axis === 'h' ? shareOf(table, active, context.links) : 1
  const scaled: Block = Object.fromEntries(
    rowsIn(table).map(([name, entry]) => [name, { ...entry, range: mapRange(entry.range, (count) => count * share) }]),
  )
  const correction = correctionOf(scaled, active)
  const valid = validRows(axis, correction?.block ?? scaled, active)
  const block = withSyncInBackPorch(valid.block, active, includesSync)
  const row = (block.total ?? entriesOf(block)[0])?.row
  if (!row) return undefined
  const timing = { active, share, block, row, said: [], ...typicalOf(axis, block, active, context) }
  if (includesSync !== undefined) timing.mayIncludeSync = false
  const { moved = [], fault = '' } = correction ?? {}
  const inferred = { ...reasonFor(moved, fault), ...timing.inferred }
  const derived = block.total?.derived
  if (derived) for (const name of PORCH_NAMES) inferred[name] = [derived, inferred[name]].filter(Boolean).join('; ')
  const corrected = correction ? contradicted(`limits.${axis}total`, fault, row) : []
  return { ...timing, inferred, said: [...corrected, ...valid.said, ...timing.said, ...limitsOfAxis(axis, timing)] }
}
