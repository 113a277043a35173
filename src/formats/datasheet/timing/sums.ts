// Whether an axis's parts add up to its total, and what that shows about a misprinted row.
import { type Block, isOutside, typical } from './entries.ts'
import { PORCH_NAMES } from './porches.ts'

/** The typical front porch, sync and back porch together, if the table gives all three. */
export function porchSum(block: Block): number | undefined {
  const sum = PORCH_NAMES.reduce((total, name) => total + (typical(block[name]) ?? Number.NaN), 0)
  return Number.isNaN(sum) ? undefined : sum
}

/** The blanking that the parts give, without the total. */
export function blankingOfParts(block: Block): number | undefined {
  const [front, start] = [typical(block.frontPorch), typical(block.syncAndBack)]
  return front !== undefined && start !== undefined ? front + start : (porchSum(block) ?? typical(block.blank))
}

/** Many tables count the back porch from the start of the sync, and some then call it blanking. The total shows it. */
export function withSyncInBackPorch(block: Block, active: number, isKnown = false): Block {
  const name = block.backPorch ? 'backPorch' : 'blank'
  const { [name]: back, ...rest } = block
  const blanking = typical(block.total) ? (typical(block.total) ?? 0) - active : typical(block.backPorch && block.blank)
  const [front, start] = [typical(block.frontPorch), typical(back)]
  if (!front || !start || block.syncAndBack || typical(block.syncLen) === 0) return block
  return blanking === front + start || (isKnown && blanking === undefined) ? { ...rest, syncAndBack: back } : block
}

export const partsAddUp = (block: Block, active: number): boolean =>
  typical(block.total) === active + (blankingOfParts(withSyncInBackPorch(block, active)) ?? Number.NaN)

/** A table as it was meant, and what was wrong with it. */
interface Correction {
  block: Block
  fault: string
  /** The porches whose figures are not those of the row with their name. */
  moved: typeof PORCH_NAMES
}

/** A sync that leaves no room for a porch, beside a porch with no typical figure: the two rows have changed names. */
function withRowsExchanged(block: Block): Correction[] {
  return (['frontPorch', 'backPorch'] as const).flatMap((name) => {
    const { [name]: porch, syncLen } = block
    if (!porch || !syncLen || typical(porch) !== undefined || porch.range.min === 0) return []
    const fault = `the rows "${syncLen.row.text}" and "${porch.row.text}" add up to the total only if their names are exchanged`
    return { block: { ...block, [name]: syncLen, syncLen: porch }, fault, moved: ['syncLen', name] }
  })
}

/** A total outside its own bounds is misprinted or misread. These are the totals within them that differ by one digit. */
function withOneDigitChanged(block: Block): Correction[] {
  const { total } = block
  const printed = String(total?.range.typ)
  if (!total?.range.typ || !isOutside(total.range.typ, total.range)) return []
  return [...printed]
    .flatMap((_, at) => [...'0123456789'].map((digit) => Number(printed.slice(0, at) + digit + printed.slice(at + 1))))
    .filter((typ) => !isOutside(typ, total.range))
    .map((typ) => ({
      block: { ...block, total: { ...total, range: { ...total.range, typ } } },
      fault: `the typical total of ${printed} is outside its own limits, and the parts add up to ${typ}, which was taken`,
      moved: [],
    }))
}

/** The one correction, if there is only one, that makes the parts of a faulty table add up. */
export function correctionOf(block: Block, active: number): Correction | undefined {
  if (partsAddUp(block, active)) return undefined
  const found = [...withRowsExchanged(block), ...withOneDigitChanged(block)].filter((one) =>
    partsAddUp(one.block, active),
  )
  return found.length === 1 ? found[0] : undefined
}
