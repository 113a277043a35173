// What a fit leaves out, or cannot confirm.

import type { Finding } from '../panel/finding.ts'
import { limitsBroken } from '../panel/limits.ts'
import { modesOf, refreshRate } from '../panel/mode.ts'
import type { Limits, Mode, Panel, Range } from '../panel/panel.ts'
import { boundsLabel, counted, megahertz, rounded } from '../panel/units.ts'
import { FIT_RULES } from './rules.ts'
import type { Goal } from './search.ts'

/** A change of up to this fraction is no more than real clocks differ from their nominal rates. */
const UNREMARKABLE = 0.01

/** The bound that would say whether a figure may move this way, if the limits lack it. */
export function missingBound(from: number, to: number, range: Range = {}): 'min' | 'max' | undefined {
  const side = to < from ? 'min' : 'max'
  return Math.abs(to / from - 1) > UNREMARKABLE && range[side] === undefined ? side : undefined
}

export function* fitRemarks(panel: Panel, limits: Limits, goal: Goal, mode: Mode): Generator<Finding> {
  const [before, after] = [refreshRate(goal.mode), refreshRate(mode)]
  const range = panel.limits?.refresh
  if (range && !limits.refresh && limitsBroken(mode, { refresh: range }).length > 0) {
    const message = `the EDID's range is ${boundsLabel(range, 'Hz')}, so nothing confirms that the panel takes ${rounded(after)} Hz`
    yield FIT_RULES.finding('fit-no-limit', message)
  }
  const unknown = [
    ['clock', missingBound(goal.mode.clock, mode.clock, limits.clock), megahertz(mode.clock), 'KHZ'],
    ['refresh', missingBound(before, after, range), `${rounded(after)} Hz`, 'HZ'],
  ] as const
  for (const [name, side, figure, unit] of unknown) {
    if (!side) continue
    const what = `${side}imum ${name === 'clock' ? name : 'refresh rate'}`
    const message = `the source gives no ${what}, so nothing confirms that the panel takes ${figure}; if the datasheet has one, pass --set limits.${name}.${side}=${unit}`
    yield FIT_RULES.finding('fit-no-limit', message)
  }
  const others = modesOf(panel).length - 1
  if (others > 0) {
    const message = `only the preferred mode was fitted, and the descriptor leaves out ${counted(others, 'other mode')}`
    yield FIT_RULES.finding('fit-modes-dropped', message)
  }
  if (panel.connector === 'edp') {
    const message = `panel-edp takes the mode from the panel's EDID; to use this one, pass --override-edid-mode to "gen kernel" or "patch"`
    yield FIT_RULES.finding('fit-edp', message)
  }
}
