// A mode against the limits of a datasheet's timing table.
import { porchesOf, refreshRate } from './mode.ts'
import type { Limits, Mode, Panel, Range } from './panel.ts'
import { megahertz, rounded } from './units.ts'

/** Tables round the frame rate, and EDIDs the clock. */
const SLACK: { [Name in keyof Limits]?: (limit: number) => number } = {
  refresh: (limit) => limit * 0.01,
  clock: () => 5,
}

/**
 * The limits that a datasheet's timing table sets. A bare range of frame rates beside an EDID's bytes is none of them:
 * it is that EDID's range for variable refresh, which people go past on purpose and which allows no other mode.
 */
export function tableLimits({ limits, edid }: Panel): Limits | undefined {
  const isEdidRange = edid?.bytes && limits?.refresh && !limits.refresh.typ && Object.keys(limits).length === 1
  return isEdidRange ? undefined : limits
}

export const limitFigure = (name: keyof Limits, value: number): string =>
  name === 'clock' ? megahertz(value) : `${rounded(value)}${name === 'refresh' ? ' Hz' : ''}`

/** Each figure of the mode that is outside its limits, with the bound that it passes. */
export function limitsBroken(mode: Mode, limits: Limits): { name: keyof Limits; value: number; bound: number }[] {
  const figures: Record<keyof Limits, number> = {
    ...porchesOf(mode),
    refresh: refreshRate(mode),
    htotal: mode.htotal,
    vtotal: mode.vtotal,
    hblank: mode.htotal - mode.hdisplay,
    vblank: mode.vtotal - mode.vdisplay,
  }
  return (Object.entries(limits) as [keyof Limits, Range | undefined][]).flatMap(([name, { min, max } = {}]) => {
    const value = figures[name]
    const slack = SLACK[name] ?? (() => 0)
    if (min !== undefined && value < min - slack(min)) return { name, value, bound: min }
    return max !== undefined && value > max + slack(max) ? { name, value, bound: max } : []
  })
}
