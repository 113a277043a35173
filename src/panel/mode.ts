import type { ModeFlag, TimingFlag } from './constants.ts'
import { PanelkitError } from './errors.ts'
import type { Mode, Panel, Timing, TimingEntry } from './panel.ts'

/** A mode as datasheets give it: horizontal figures in pixels, vertical ones in lines. */
export interface Porches {
  /** Pixel clock, kHz. */
  clock: number
  hactive: number
  hfrontPorch: number
  hsyncLen: number
  hbackPorch: number
  vactive: number
  vfrontPorch: number
  vsyncLen: number
  vbackPorch: number
}

/** A mode that is given by its porches. */
export type PorchMode = Porches & Pick<Mode, 'hskew' | 'vscan' | 'flags' | 'type' | 'widthMm' | 'heightMm' | 'name'>

export const MODE_FIELDS = [
  'clock',
  'hdisplay',
  'hsyncStart',
  'hsyncEnd',
  'htotal',
  'vdisplay',
  'vsyncStart',
  'vsyncEnd',
  'vtotal',
] as const

/** In the order of `struct display_timing`. */
export const TIMING_FIELDS = [
  'pixelclock',
  'hactive',
  'hfrontPorch',
  'hbackPorch',
  'hsyncLen',
  'vactive',
  'vfrontPorch',
  'vbackPorch',
  'vsyncLen',
] as const

export function modeFromPorches(porches: PorchMode): Mode {
  const { clock, hactive, hfrontPorch, hsyncLen, hbackPorch, vactive, vfrontPorch, vsyncLen, vbackPorch, ...rest } =
    porches
  return {
    clock,
    hdisplay: hactive,
    hsyncStart: hactive + hfrontPorch,
    hsyncEnd: hactive + hfrontPorch + hsyncLen,
    htotal: hactive + hfrontPorch + hsyncLen + hbackPorch,
    vdisplay: vactive,
    vsyncStart: vactive + vfrontPorch,
    vsyncEnd: vactive + vfrontPorch + vsyncLen,
    vtotal: vactive + vfrontPorch + vsyncLen + vbackPorch,
    ...rest,
  }
}

export function porchesOf(mode: Mode): Porches {
  return {
    clock: mode.clock,
    hactive: mode.hdisplay,
    hfrontPorch: mode.hsyncStart - mode.hdisplay,
    hsyncLen: mode.hsyncEnd - mode.hsyncStart,
    hbackPorch: mode.htotal - mode.hsyncEnd,
    vactive: mode.vdisplay,
    vfrontPorch: mode.vsyncStart - mode.vdisplay,
    vsyncLen: mode.vsyncEnd - mode.vsyncStart,
    vbackPorch: mode.vtotal - mode.vsyncEnd,
  }
}

/** A mode's refresh rate in Hz, unrounded. For an interlaced mode it counts fields, as the kernel does. */
export function refreshRate(mode: Mode): number {
  if (mode.htotal === 0 || mode.vtotal === 0) return 0
  const fields = mode.flags?.includes('INTERLACE') ? 2 : 1
  const scans = (mode.flags?.includes('DBLSCAN') ? 2 : 1) * Math.max(mode.vscan ?? 1, 1)
  return (mode.clock * 1000 * fields) / (mode.htotal * mode.vtotal * scans)
}

/** Such as `1440x900@60.00`. */
export function modeLabel(mode: Mode): string {
  // A DBI panel's mode has no clock, and so no rate.
  if (mode.clock === 0) return `${mode.hdisplay}x${mode.vdisplay}`
  return `${mode.hdisplay}x${mode.vdisplay}${mode.flags?.includes('INTERLACE') ? 'i' : ''}@${refreshRate(mode).toFixed(2)}`
}

/** Whether clock, syncs and totals agree; flags are not compared. */
export function sameFigures(a: Mode, b: Mode): boolean {
  return MODE_FIELDS.every((field) => a[field] === b[field])
}

/** Whether two modes put the same signal on the link. */
export function sameSignal(a: Mode, b: Mode): boolean {
  const flagsOf = (mode: Mode) => [...new Set(mode.flags)].sort().join()
  return sameFigures(a, b) && flagsOf(a) === flagsOf(b)
}

const FLAG_PAIRS: readonly [ModeFlag, TimingFlag][] = [
  ['PHSYNC', 'HSYNC_HIGH'],
  ['NHSYNC', 'HSYNC_LOW'],
  ['PVSYNC', 'VSYNC_HIGH'],
  ['NVSYNC', 'VSYNC_LOW'],
  ['INTERLACE', 'INTERLACED'],
  ['DBLSCAN', 'DOUBLESCAN'],
  ['DBLCLK', 'DOUBLECLK'],
]

/** The mode that the kernel makes of a timing: its typical values, with the clock cut to whole kHz. */
export function modeFromTiming(timing: Timing): Mode {
  const flags = FLAG_PAIRS.filter(([, flag]) => timing.flags?.includes(flag)).map(([flag]) => flag)
  return modeFromPorches({
    clock: Math.floor(timing.pixelclock.typ / 1000),
    hactive: timing.hactive.typ,
    hfrontPorch: timing.hfrontPorch.typ,
    hsyncLen: timing.hsyncLen.typ,
    hbackPorch: timing.hbackPorch.typ,
    vactive: timing.vactive.typ,
    vfrontPorch: timing.vfrontPorch.typ,
    vsyncLen: timing.vsyncLen.typ,
    vbackPorch: timing.vbackPorch.typ,
    ...(flags.length > 0 && { flags }),
  })
}

export const fixedEntry = (value: number): TimingEntry => ({ min: value, typ: value, max: value })

/** A mode as a timing whose min, typ and max are equal. */
export function timingFromMode(mode: Mode): Timing {
  const { clock, ...porches } = porchesOf(mode)
  const figures = { pixelclock: clock * 1000, ...porches }
  const flags = FLAG_PAIRS.filter(([flag]) => mode.flags?.includes(flag)).map(([, flag]) => flag)
  const entries = Object.fromEntries(TIMING_FIELDS.map((field) => [field, fixedEntry(figures[field])]))
  return { ...(entries as Omit<Timing, 'flags'>), ...(flags.length > 0 && { flags }) }
}

/** Every mode that the panel offers, from its modes or its timings, in the descriptor's order. */
export function modesOf(panel: Panel): Mode[] {
  // A JavaScript caller can pass porches, or half a mode, which would turn into NaN in the output.
  if (panel.modes?.some((mode) => !MODE_FIELDS.every((field) => Number.isInteger(mode[field])))) {
    throw new PanelkitError(
      'invalid-descriptor',
      "a mode is not in the kernel's form; pass the descriptor through definePanel",
    )
  }
  return [...(panel.timings ?? []).map(modeFromTiming), ...(panel.modes ?? [])]
}

/** `modesOf`, with a mode that is marked preferred moved to the front. */
export function preferredFirst(panel: Panel): Mode[] {
  const modes = modesOf(panel)
  const preferred = modes.find((mode) => mode.type?.includes('PREFERRED'))
  return preferred ? [preferred, ...modes.filter((mode) => mode !== preferred)] : modes
}
