// How two panels are powered: by their delays, or, where one has commands, by their whole power cycles.
import { controlBusOf, controlOf } from '../panel/control.ts'
import { type DelayName, delayCeilings, EDP_DELAYS, intervalsOf } from '../panel/delays.ts'
import { needsOwnDriver } from '../panel/dsi/dsi.ts'
import { modeKey, ownCommands } from '../panel/dsi/mode-commands.ts'
import type { Mode } from '../panel/panel.ts'
import { compareCycles } from './cycles.ts'
import { MISSING } from './facts.ts'
import { pairModes } from './modes.ts'
import { type CycleStep, stepText } from './power-cycle.ts'
import { type DiffValue, type Row, type Side, shownValue } from './rows.ts'

const DELAYS: readonly DelayName[] = ['prepare', ...EDP_DELAYS]

function delayValue(side: Side, name: DelayName): DiffValue | undefined {
  const ms = side.panel.delay?.[name]
  const from = intervalsOf(name, side.panel.connector).map((interval) => `powerSequence.${interval}`)
  return ms === undefined ? undefined : shownValue(side, `${ms} ms`, `delay.${name}`, ...from)
}

function delayRows(name: DelayName, reference: Side, other: Side): Row[] {
  const row = { path: `delay.${name}`, reference: delayValue(reference, name), other: delayValue(other, name) }
  if (!row.reference && !row.other) return []
  const [needed, given] = [reference, other].map(
    (side) => side.panel.delay?.[name] ?? (side.isComplete ? 0 : undefined),
  )
  if (needed === undefined || given === undefined) return [{ ...row, verdict: 'unstated' }]
  if (given === needed) return [{ ...row, verdict: 'same' }]
  if (given > needed) return [{ ...row, verdict: 'compatible', reason: 'a longer wait' }]
  return [{ ...row, verdict: 'different', reason: row.other ? 'a shorter wait' : MISSING }]
}

/** Some intervals of a datasheet have a maximum too. The reference's own delay is always allowed. */
const overlongRows = (reference: Side, other: Side): Row[] =>
  delayCeilings(reference.panel)
    .filter(([name, most]) => (other.panel.delay?.[name] ?? 0) > Math.max(most, reference.panel.delay?.[name] ?? 0))
    .map(([name, most, formula]) => ({
      path: `delay.${name}`,
      verdict: 'different',
      reference: delayValue(reference, name),
      other: delayValue(other, name),
      reason: `longer than ${most} ms (${formula})`,
    }))

function cycleRows(reference: Side, other: Side, [ourMode, theirMode]: Mode[]): Row[] {
  const value = (side: Side, step?: CycleStep) =>
    step && shownValue(side, stepText(step, side.panel.dsi), step.path ?? '')
  return compareCycles({ ...reference, mode: ourMode }, { ...other, mode: theirMode })
    .filter(({ kind, verdict }) => kind !== 'stage' || verdict !== 'same')
    .map((row) => ({
      path: `${controlBusOf(controlOf(other.panel) ? other.panel : reference.panel)}.${(row.other ?? row.reference)?.sequence}`,
      verdict: row.verdict,
      reference: value(reference, row.reference),
      other: value(other, row.other),
      reason: row.reason,
      mode: theirMode && modeKey(theirMode),
    }))
}

/** The usual commands once, and those of each mode that has its own on either side. */
function modesToRun(reference: Side, other: Side): Mode[][] {
  const pairs = pairModes(reference, other)
  const own = pairs.filter((pair) => pair.some(({ side, mode }) => ownCommands(side.panel.dsi ?? {}, mode)))
  const usual = own.length === 0 || own.length < pairs.length ? [[]] : []
  return [...usual, ...own.map((pair) => pair.map(({ mode }) => mode))]
}

export function comparePower(reference: Side, other: Side): Row[] {
  const overlong = overlongRows(reference, other)
  const rows = [reference, other].some(({ panel }) => needsOwnDriver(controlOf(panel)))
    ? modesToRun(reference, other).flatMap((modes) => cycleRows(reference, other, modes))
    : DELAYS.flatMap((name) => delayRows(name, reference, other))
  return [...rows.filter(({ path }) => !overlong.some((row) => row.path === path)), ...overlong]
}
