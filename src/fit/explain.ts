import { porchesOf, refreshRate } from '../panel/mode.ts'
import type { Limits, Mode, Range } from '../panel/panel.ts'
import { boundsLabel, megahertz } from '../panel/units.ts'
import { table } from '../support/table.ts'
import { clockLabel } from './clocks.ts'
import type { Fit } from './fit.ts'
import { limitsOf } from './goal.ts'

const ROWS = {
  htotal: 'horizontal total',
  hfrontPorch: '  front porch',
  hsyncLen: '  sync',
  hbackPorch: '  back porch',
  vtotal: 'vertical total',
  vfrontPorch: '  front porch',
  vsyncLen: '  sync',
  vbackPorch: '  back porch',
} as const satisfies { [Name in keyof Limits]?: string }

const figuresOf = (mode: Mode) => ({ ...porchesOf(mode), htotal: mode.htotal, vtotal: mode.vtotal })
const hertz = (mode: Mode) => `${refreshRate(mode).toFixed(2)} Hz`
const isBounded = (range?: Range) => (range?.min ?? range?.max) !== undefined

function bounds({ min, max }: Range = {}, unit = '', scale = 1): string {
  if (min === undefined && max === undefined) return ''
  return boundsLabel({ min: min && min / scale, max: max && max / scale }, unit).trim()
}

/** The change that a fit made, as lines of text: one sentence, the figures before and after, and any `notes`. */
export function explainFit({ panel, original, mode, clock, notes = [] }: Fit): string[] {
  const limits = limitsOf(panel)
  const [before, after] = [figuresOf(original), figuresOf(mode)]
  const names = Object.keys(ROWS) as (keyof typeof ROWS)[]
  const changed = names.filter((name) => before[name] !== after[name])
  const hasRoom = [...names, 'hblank' as const, 'vblank' as const].some((name) => isBounded(limits[name]))
  const blanking = hasRoom
    ? `The blanking ${changed.length > 0 ? "was adjusted within the panel's limits" : 'is unchanged'}.`
    : 'The panel has no limits for its blanking, so the blanking is unchanged.'
  const shown = names.filter((name) => name.endsWith('total') || changed.includes(name))
  return [
    `A clock of ${clockLabel(clock)} gives a refresh rate of ${hertz(mode)}. ${blanking}`,
    ...table([
      ['', 'before', 'after', 'limits'],
      ['clock', megahertz(original.clock), megahertz(mode.clock), bounds(limits.clock, 'MHz', 1000)],
      ['refresh rate', hertz(original), hertz(mode), bounds(limits.refresh, 'Hz')],
      ...shown.map((name) => [ROWS[name], String(before[name]), String(after[name]), bounds(limits[name])]),
    ]),
    ...notes,
  ]
}
