// A mode that the board can make and the panel can take.

import { type AxisRoom, clamp, porchesForTotal, type Span } from '../panel/blanking.ts'
import { PanelkitError } from '../panel/errors.ts'
import type { Finding } from '../panel/finding.ts'
import { modeFromPorches, porchesOf, refreshRate } from '../panel/mode.ts'
import { type Limits, type Mode, type Panel, panelName } from '../panel/panel.ts'
import { requireVideoTiming } from '../panel/spi/window.ts'
import { megahertz, rounded } from '../panel/units.ts'
import { chainOf, type ViaOptions } from '../via/chain.ts'
import { modeFindings } from '../via/findings.ts'
import { type BoardClock, type BoardClocks, boardClocks, clockLabel, modeClock, requireValidClocks } from './clocks.ts'
import { clockSpan, goalFor, limitsToKeep } from './goal.ts'
import { fitRemarks, missingBound } from './remarks.ts'
import { bestTotals, type Goal, nearestFirst, SAME_RATE, type Totals } from './search.ts'
import { chainRemarks, clocksOnChain, givesClocks, goalOnChain, hostNotes, requireFittable } from './via.ts'
import { withFittedMode } from './with-mode.ts'

/** The board's clocks, and the refresh rate to aim for. */
export interface FitOptions extends BoardClocks, ViaOptions {
  /** Hz. The default is the rate of the panel's preferred mode. */
  refresh?: number
  /** Judges each result; pass `checkPanel`. A clock that brings a new error is passed over. */
  check?: (panel: Panel) => Finding[]
}

/** The result of `fitPanel`. */
export interface Fit {
  /** The panel, with the fitted mode as its only one. */
  panel: Panel
  /** The panel's preferred mode before the fit. */
  original: Mode
  mode: Mode
  /** The fitted mode's refresh rate, in Hz. */
  refresh: number
  /** The board's clock that was chosen. */
  clock: BoardClock
  /** What the fit left out or could not confirm. */
  findings: Finding[]
  /** With `via`: sentences on how the host makes its clock, and on what its driver does to the mode. */
  notes?: string[]
}

interface Candidate extends Totals {
  clock: BoardClock
  /** The limit that it breaks, and by what fraction. */
  miss?: { by: number; reason: string }
}

function missOf(value: number, span: Span, describe: (side: string, bound: number) => string): Candidate['miss'] {
  const bound = clamp(value, span)
  if (bound === value) return undefined
  const side = value < bound ? "below the panel's minimum" : "above the panel's maximum"
  return { by: Math.abs(value / bound - 1), reason: describe(side, bound) }
}

function candidateFor(goal: Goal, limits: Limits, clock: BoardClock): Candidate {
  const clockLimits = clockSpan(limits)
  const totals = bestTotals(goal, modeClock(clock))
  const { htotal, vtotal, refresh } = totals
  const clockMiss = (kHz: number) =>
    missOf(kHz, clockLimits, (side, bound) => `is ${megahertz(Math.abs(kHz - bound))} ${side} of ${megahertz(bound)}`)
  const refreshMiss = missOf(
    refresh,
    goal.refreshLimits,
    (side, bound) =>
      `gives ${rounded(refresh)} Hz at best (totals ${htotal} × ${vtotal}), ${side} of ${rounded(bound)} Hz`,
  )
  // Of clocks that give the same rate, one that the limits confirm beats one that they only fail to forbid.
  const change = totals.change + (missingBound(goal.mode.clock, modeClock(clock), limits.clock) ? 1 : 0)
  return { ...totals, change, clock, miss: clockMiss(clock.hertz / 1000) ?? clockMiss(modeClock(clock)) ?? refreshMiss }
}

/** Hz: the clocks within the limits that can give the goal's rate, or the allowed clock that comes nearest to it. */
function usefulClocks({ h, v, refresh, pixelsPerKilohertz }: Goal, clockLimits: Span): Span {
  const hertz = (side: keyof Span) =>
    clamp((refresh * h.total[side] * v.total[side]) / pixelsPerKilohertz, clockLimits) * 1000
  return { min: hertz('min'), max: hertz('max') }
}

function clockSpanInHertz(limits: Limits): Span {
  const { min, max } = clockSpan(limits)
  return { min: min * 1000, max: max * 1000 }
}

function modeOf({ mode, h, v }: Goal, { clock, htotal, vtotal }: Candidate): Mode {
  const named = (room: AxisRoom, total: number) =>
    Object.fromEntries(porchesForTotal(room, total).map((figure, index) => [room.porches[index]?.name, figure]))
  const porches = { ...porchesOf(mode), ...named(h, htotal), ...named(v, vtotal), clock: modeClock(clock) }
  return { ...mode, ...modeFromPorches(porches) }
}

/**
 * Chooses one of the board's clocks and adjusts the blanking, both within the panel's limits, to keep the refresh rate
 * as near as it can. Throws `out-of-range`, with the nearest miss, if no clock fits.
 */
export function fitPanel(panel: Panel, options: FitOptions): Fit {
  const errorsOf = (own: Panel) => options.check?.(own).filter(({ severity }) => severity === 'error') ?? []
  requireVideoTiming(panel, 'fitting a clock')
  const chain = chainOf(options)
  if (chain) requireFittable(chain, panel, options)
  const usesChainClocks = chain && !givesClocks(options)
  if (!usesChainClocks) requireValidClocks(options)
  const limits = limitsToKeep(panel, options.refresh)
  const ownGoal = goalFor(panel, limits, options.refresh)
  const goal = chain ? goalOnChain(ownGoal, chain, panel) : ownGoal
  // A chain may refuse the nearest dividers, so it gets all that the panel allows.
  const useful = chain ? clockSpanInHertz(limits) : usefulClocks(goal, clockSpan(limits))
  const clocks = usesChainClocks ? clocksOnChain(chain, panel, goal, clockSpan(limits)) : boardClocks(options, useful)
  const candidates = clocks.map((clock) => candidateFor(goal, limits, clock))
  const chainError = (mode: Mode) =>
    chain && [...modeFindings(chain, panel, mode)].find(({ severity }) => severity === 'error')
  const knownErrors = new Set(errorsOf(panel).map(({ rule }) => rule))
  for (const candidate of nearestFirst(
    candidates.filter(({ miss }) => !miss),
    SAME_RATE.ofClocks,
  )) {
    const { clock } = candidate
    const mode = modeOf(goal, candidate)
    const fitted = withFittedMode(panel, mode, clock)
    // The link has limits too, such as the fastest clock of one LVDS channel.
    const error = chainError(mode) ?? errorsOf(fitted).find(({ rule }) => !knownErrors.has(rule))
    if (!error) {
      const findings = [...fitRemarks(panel, limits, goal, mode)]
      const fit = { panel: fitted, original: goal.mode, mode, refresh: refreshRate(mode), clock, findings }
      if (!chain) return fit
      findings.push(...chainRemarks(chain, panel, mode, options))
      return { ...fit, notes: hostNotes(chain, panel, goal.mode, mode) }
    }
    candidate.miss = { by: candidate.error / goal.refresh, reason: `fails the check ${error.rule} (${error.message})` }
  }
  const { clock, miss } = candidates.reduce((a, b) => ((b.miss?.by ?? 0) < (a.miss?.by ?? 0) ? b : a))
  throw new PanelkitError(
    'out-of-range',
    `no clock fits ${panelName(panel)}; the nearest miss is ${clockLabel(clock)}, which ${miss?.reason}. Try another ${usesChainClocks ? '--via or --refresh' : '--clock or --pll'}`,
  )
}
