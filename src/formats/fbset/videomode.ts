// The kernel's `struct fb_videomode`, which U-Boot's mode strings fill in too.
import type { ModeFlag } from '../../panel/constants.ts'
import type { Finding } from '../../panel/finding.ts'
import { modeFromPorches, refreshRate } from '../../panel/mode.ts'
import type { Mode, Reading } from '../../panel/panel.ts'
import { FASTEST_CLOCK, type PastedLine } from '../modeline/paste.ts'
import { FBDEV_RULES } from './rules.ts'

/** In the order of the struct. */
export const VIDEOMODE_FIGURES = [
  ...['refresh', 'xres', 'yres', 'pixclock', 'left_margin', 'right_margin', 'upper_margin', 'lower_margin'],
  ...['hsync_len', 'vsync_len', 'sync', 'vmode'],
] as const

/** `kilohertz` is U-Boot's own way to give the clock. */
export type Videomode = Record<(typeof VIDEOMODE_FIGURES)[number], number> & { kilohertz?: number }

const BITS: readonly [member: 'sync' | 'vmode', bit: number, set: ModeFlag[], clear: ModeFlag[]][] = [
  ['sync', 1, ['PHSYNC'], ['NHSYNC']],
  ['sync', 2, ['PVSYNC'], ['NVSYNC']],
  ['vmode', 1, ['INTERLACE'], []],
  ['vmode', 2, ['DBLSCAN'], []],
  ['sync', 8, ['CSYNC', 'PCSYNC'], []],
]

/** Hz. */
const USUAL_RATES = { min: 15, max: 250 }

/** An error if `pixclock` cannot be picoseconds. People write kHz or Hz there. */
function pixclockFindings(line: PastedLine, mode: Mode, { pixclock, refresh }: Videomode): Finding[] {
  const rateAt = (clock: number) => refreshRate({ ...mode, clock })
  const isUsual = (clock: number) => rateAt(clock) >= USUAL_RATES.min && rateAt(clock) <= USUAL_RATES.max
  const isNear = (clock: number, share: number) => Math.abs(rateAt(clock) - refresh) <= refresh * share
  const inOtherUnit = [pixclock, pixclock / 1000].find((clock) => (refresh ? isNear(clock, 0.1) : isUsual(clock)))
  // Near 31623, a figure is about the same clock in either unit.
  const isPossible = refresh ? isNear(mode.clock, 0.25) || (isUsual(mode.clock) && !inOtherUnit) : isUsual(mode.clock)
  if (isPossible) return line.rateMismatch(mode, refresh)
  const meant = inOtherUnit ?? (refresh || 60) / rateAt(1)
  const fault = `pixclock is in picoseconds, so ${pixclock} gives ${mode.clock / 1000} MHz and ${rateAt(mode.clock).toFixed(1)} Hz`
  const fix = `for ${Math.round(meant) / 1000} MHz, which gives ${rateAt(meant).toFixed(1)} Hz, write ${Math.round(1e9 / meant)}`
  return [FBDEV_RULES.finding('fb-pixclock', `${fault}; ${fix}`, { ...line.place, path: 'modes.0.clock' })]
}

export function videomodeReading(line: PastedLine, given: Videomode): Reading {
  const { pixclock, refresh, kilohertz } = given
  if (!given.xres || !given.yres) throw line.error('the mode has no resolution')
  const mode = modeFromPorches({
    clock: 1,
    hactive: given.xres,
    hfrontPorch: given.right_margin,
    hsyncLen: given.hsync_len,
    hbackPorch: given.left_margin,
    vactive: given.yres,
    vfrontPorch: given.lower_margin,
    vsyncLen: given.vsync_len,
    vbackPorch: given.upper_margin,
    flags: BITS.flatMap(([member, bit, set, clear]) => (given[member] & bit ? set : clear)),
  })
  line.addMode([], mode)
  if (!kilohertz && !pixclock && !refresh) throw line.error('the mode has neither a clock nor a refresh rate')
  mode.clock = kilohertz || Math.max(1, Math.round(pixclock ? 1e9 / pixclock : refresh / refreshRate(mode)))
  if (mode.clock > FASTEST_CLOCK)
    throw line.error(`the clock would be ${mode.clock} kHz; a pixclock is in picoseconds, such as 30000`)
  const findings = pixclock && !kilohertz ? pixclockFindings(line, mode, given) : line.rateMismatch(mode, refresh)
  for (const member of ['sync', 'vmode'] as const) {
    const others = BITS.reduce((left, [each, bit]) => (each === member ? left & ~bit : left), given[member]) >>> 0
    const message = `the bits 0x${others.toString(16)} of ${member} are not read; if they set a polarity or a clock edge, give it with --set busFlags=FLAG`
    if (others) findings.push(FBDEV_RULES.finding('fb-unread', message, line.place))
  }
  const inferred = { 'modes.0.clock': 'the mode has no clock, so it was calculated from the refresh rate' }
  return { panel: { modes: [mode], ...(!kilohertz && !pixclock && { inferred }) }, findings }
}
