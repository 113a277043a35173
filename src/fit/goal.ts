// What a fit aims for, and the room that it has.

import { type Axis, axisRoom, clamp, type Span } from '../panel/blanking.ts'
import { missingFact, PanelkitError } from '../panel/errors.ts'
import { tableLimits } from '../panel/limits.ts'
import { porchesOf, preferredFirst, refreshRate } from '../panel/mode.ts'
import { MODE_SETTINGS } from '../panel/mode-fields.ts'
import { type Limits, type Mode, type Panel, panelName, type Range } from '../panel/panel.ts'
import type { Goal } from './search.ts'

const PORCHES = ['hfrontPorch', 'hbackPorch', 'hsyncLen', 'vfrontPorch', 'vbackPorch', 'vsyncLen'] as const
/** A table that gives one frame rate as both its minimum and its maximum has rounded it. */
const NOMINAL_RATE_SLACK = 0.01

const spanOf = ({ min = 0, max = Infinity }: Range = {}): Span => ({ min, max })

function within(row: Range | undefined, { min, max }: Span): Range {
  return { ...row, min: Math.max(min, row?.min ?? min), max: Math.min(max, row?.max ?? max) }
}

/** The datasheet's limits, narrowed by the ranges of a `display_timing`. A timing with no ranges is only a mode. */
export function limitsOf({ limits = {}, timings: [timing] = [] }: Panel): Limits {
  if (!timing) return limits
  const { min, max } = timing.pixelclock
  const hasRanges = PORCHES.some((name) => timing[name].min !== timing[name].max)
  // Some upstream entries list a range from its high end to its low end.
  const ordered = ({ min, max }: Span) => ({ min: Math.min(min, max), max: Math.max(min, max) })
  return {
    ...limits,
    ...(min !== max && { clock: within(limits.clock, ordered({ min: min / 1000, max: max / 1000 })) }),
    ...(hasRanges && Object.fromEntries(PORCHES.map((name) => [name, within(limits[name], ordered(timing[name]))]))),
  }
}

/** `limitsOf`, without an EDID's range if the rate that is asked for is outside it: people go past that range on purpose. */
export function limitsToKeep(panel: Panel, refresh?: number): Limits {
  const limits = limitsOf(panel)
  if (refresh === undefined || tableLimits(panel)) return limits
  const { refresh: range, ...others } = limits
  return clamp(refresh, spanOf(range)) === refresh ? limits : others
}

/** kHz. */
export const clockSpan = ({ clock }: Limits): Span => spanOf(clock)

function refreshSpan({ refresh }: Limits): Span {
  const { min, max } = spanOf(refresh)
  return min === max ? { min: min * (1 - NOMINAL_RATE_SLACK), max: max * (1 + NOMINAL_RATE_SLACK) } : { min, max }
}

function requireMode(panel: Panel): Mode {
  const [mode] = preferredFirst(panel)
  if (!mode) throw missingFact(`${panelName(panel)} has no mode to fit`, ...MODE_SETTINGS)
  if (refreshRate(mode) > 0 && Object.values(porchesOf(mode)).every((figure) => figure >= 0)) return mode
  const message = `the mode of ${panelName(panel)} has a zero clock or total, or a negative porch; "panelkit check" names the fault`
  throw new PanelkitError('invalid-input', message)
}

const contradiction = (what: string) =>
  new PanelkitError(
    'invalid-input',
    `no mode can meet the panel's limits, because those on ${what} contradict each other; compare them with the datasheet, and correct them with --set limits.NAME.min=N or --set limits.NAME.max=N`,
  )

/** `refresh` is the rate to aim for. It defaults to the preferred mode's, brought within the limits. */
export function goalFor(panel: Panel, limits: Limits, refresh?: number): Goal {
  if (refresh !== undefined && !(refresh >= 1 && refresh <= 1000)) {
    throw new PanelkitError('usage', 'the refresh rate must be a number of Hz from 1 to 1000, such as 60')
  }
  const mode = requireMode(panel)
  const room = (axis: Axis, what: string) => {
    const found = axisRoom(panel, mode, limits, axis)
    if (found.total.min > found.total.max || found.total.min < 1) throw contradiction(what)
    return found
  }
  const refreshLimits = refreshSpan(limits)
  if (refreshLimits.min > refreshLimits.max || refreshLimits.max <= 0) throw contradiction('the refresh rate')
  if (clockSpan(limits).min > clockSpan(limits).max) throw contradiction('the clock')
  return {
    mode,
    h: room('h', 'the horizontal total and porches'),
    v: room('v', 'the vertical total and porches'),
    refresh: clamp(refresh ?? refreshRate(mode), refreshLimits),
    refreshLimits,
    pixelsPerKilohertz: (refreshRate(mode) * mode.htotal * mode.vtotal) / mode.clock,
  }
}
