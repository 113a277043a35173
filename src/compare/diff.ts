// Two descriptions of a panel, compared by their meaning.

import { PanelkitError } from '../panel/errors.ts'
import { tableLimits } from '../panel/limits.ts'
import type { Panel, Reading } from '../panel/panel.ts'
import { present } from '../support/present.ts'
import { compareFacts } from './facts.ts'
import { compareLeftOut } from './left-out.ts'
import { compareModes } from './modes.ts'
import { comparePower } from './power.ts'
import { type DiffValue, sideOf } from './rows.ts'
import type { DiffVerdict } from './verdict.ts'

/** One field, or one step of the power cycle. */
export interface DiffRow {
  /** A field such as `modes.0.clock`, or the sequence that a step belongs to, such as `dsi.on`. */
  path: string
  verdict: DiffVerdict
  a?: DiffValue
  b?: DiffValue
  /** Such as `a longer wait` or `byte 3 differs`. */
  reason?: string
  /** For a step that is sent in one mode only: that mode, such as `1080x2400@120`. */
  mode?: string
}

/** The result of `diffPanels`. */
export interface PanelDiff {
  /** No row is `different`. */
  agrees: boolean
  /** The side whose waits are the least that is needed, and whose limits hold. */
  reference: 'a' | 'b'
  /** Everything that either side states. Steps are in the order of the power cycle. */
  rows: DiffRow[]
}

const statesNeeds = (panel: Panel) => Boolean(tableLimits(panel) || panel.powerSequence)
const asReading = (input: Reading | Panel): Reading => ('panel' in input ? input : { panel: input, findings: [] })

/**
 * Compares two panels by their meaning. The reference is `a`, unless only `b` has a datasheet's limits or power
 * sequence. Pass readings to get each value's line or page, and to have a kernel entry or a driver judged for what it lacks.
 */
export function diffPanels(a: Reading | Panel, b: Reading | Panel): PanelDiff {
  const sides = [sideOf(asReading(a)), sideOf(asReading(b))] as const
  const isSwapped = statesNeeds(sides[1].panel) && !statesNeeds(sides[0].panel)
  const [ours, theirs] = isSwapped ? [sides[1], sides[0]] : sides
  const rows = [compareFacts, compareModes, comparePower, compareLeftOut]
    .flatMap((compare) => compare(ours, theirs))
    .map(({ path, verdict, reference, other, ...rest }) =>
      present({ path, verdict, a: isSwapped ? other : reference, b: isSwapped ? reference : other, ...rest }),
    )
  if (rows.every(({ verdict }) => verdict === 'unstated'))
    throw new PanelkitError('missing-fact', 'the two sources cannot be compared, because no fact is stated by both')
  return { agrees: rows.every(({ verdict }) => verdict !== 'different'), reference: isSwapped ? 'b' : 'a', rows }
}
