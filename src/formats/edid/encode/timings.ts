import { PanelkitError } from '../../../panel/errors.ts'
import { modeLabel, porchesOf } from '../../../panel/mode.ts'
import type { Mode } from '../../../panel/panel.ts'
import { DISPLAYID_PREFERRED } from '../layout.ts'

type Figures = ReturnType<typeof figuresOf>
type Maxima = Record<keyof Figures, number>

function figuresOf(mode: Mode) {
  return { ...porchesOf(mode), hblank: mode.htotal - mode.hdisplay, vblank: mode.vtotal - mode.vdisplay }
}

const DETAILED_MAXIMA: Maxima = {
  clock: 655_350,
  hactive: 4095,
  hfrontPorch: 1023,
  hsyncLen: 1023,
  hblank: 4095,
  hbackPorch: 4095,
  vactive: 4095,
  vfrontPorch: 63,
  vsyncLen: 63,
  vblank: 4095,
  vbackPorch: 4095,
}
const DISPLAYID_MAXIMA: Maxima = {
  clock: 1 << 24,
  hactive: 65536,
  hfrontPorch: 32768,
  hsyncLen: 65536,
  hblank: 65536,
  hbackPorch: 65536,
  vactive: 65536,
  vfrontPorch: 32768,
  vsyncLen: 65536,
  vblank: 65536,
  vbackPorch: 65536,
}
/** kHz. edid-decode takes a slower clock for damaged data. */
export const LEAST_DETAILED_CLOCK = 10_000

function leastOf(name: keyof Figures, maxima: Maxima): number {
  if (name === 'clock') return 10
  // DisplayID stores a front porch less one; neither format stores the back porch.
  return name.endsWith(maxima === DISPLAYID_MAXIMA ? 'backPorch' : 'Porch') ? 0 : 1
}

function misfit(mode: Mode, maxima: Maxima): string | undefined {
  const figures = figuresOf(mode)
  for (const [name, most] of Object.entries(maxima) as [keyof Figures, number][]) {
    const least = leastOf(name, maxima)
    if (figures[name] < least || figures[name] > most)
      return `${name} is ${figures[name]}, and its EDID field holds ${least} to ${most}`
  }
  return undefined
}

function fitting(mode: Mode, maxima: Maxima): Figures {
  const fault = misfit(mode, maxima)
  if (fault) throw new PanelkitError('out-of-range', `mode ${modeLabel(mode)}: ${fault}`)
  const flag = mode.flags?.find((name) => !/^[PN][HV]SYNC$/.test(name))
  if (flag)
    throw new PanelkitError('unsupported', `mode ${modeLabel(mode)}: the flag ${flag} cannot be written into this EDID`)
  return figuresOf(mode)
}

/** Whether a detailed timing descriptor holds the mode exactly. */
export const fitsDetailedTiming = (mode: Mode): boolean =>
  mode.clock % 10 === 0 && misfit(mode, DETAILED_MAXIMA) === undefined

export const fitsDetailedClock = (kHz: number): boolean => kHz >= 10 && kHz <= DETAILED_MAXIMA.clock

export const fitsDisplayId = (mode: Mode): boolean => misfit(mode, DISPLAYID_MAXIMA) === undefined

export const withClockInSteps = (mode: Mode): Mode => ({ ...mode, clock: Math.round(mode.clock / 10) * 10 })

export const word = (value: number): number[] => [value & 0xff, value >> 8]
const highNibbles = (upper: number, lower: number) => ((upper >> 8) << 4) | (lower >> 8)
const positive = (mode: Mode, flag: 'PHSYNC' | 'PVSYNC') => Number(mode.flags?.includes(flag) ?? false)

export const imageSizeBytes = ({ width, height }: { width: number; height: number }): number[] => [
  width,
  height,
  highNibbles(width, height),
]

/** Values above 255 stand for their low byte. */
export function encodeDetailedTiming(mode: Mode, size: { width: number; height: number }): number[] {
  const { clock, hactive, hblank, hfrontPorch, hsyncLen, vactive, vblank, vfrontPorch, vsyncLen } = fitting(
    mode,
    DETAILED_MAXIMA,
  )
  const digitalSeparateSync = 0x18
  return [
    ...word(Math.round(clock / 10)),
    ...[hactive, hblank, highNibbles(hactive, hblank)],
    ...[vactive, vblank, highNibbles(vactive, vblank)],
    ...[hfrontPorch, hsyncLen, ((vfrontPorch & 0x0f) << 4) | (vsyncLen & 0x0f)],
    ((hfrontPorch >> 8) << 6) | ((hsyncLen >> 8) << 4) | ((vfrontPorch >> 4) << 2) | (vsyncLen >> 4),
    ...imageSizeBytes(size),
    ...[0, 0],
    digitalSeparateSync | (positive(mode, 'PVSYNC') << 2) | (positive(mode, 'PHSYNC') << 1),
  ]
}

/** A DisplayID timing: type VII counts its clock in kHz, and type I in steps of 10 kHz. */
export function encodeDisplayIdTiming(mode: Mode, kind: 'typeI' | 'typeVII', preferred = false): number[] {
  const { clock, hactive, hblank, hfrontPorch, hsyncLen, vactive, vblank, vfrontPorch, vsyncLen } = fitting(
    mode,
    DISPLAYID_MAXIMA,
  )
  const aspectFromActive = 0x08
  const steps = Math.round(clock / (kind === 'typeI' ? 10 : 1)) - 1
  return [
    ...[steps, steps >> 8, steps >> 16, aspectFromActive | (preferred ? DISPLAYID_PREFERRED : 0)],
    ...[hactive - 1, hblank - 1, (hfrontPorch - 1) | (positive(mode, 'PHSYNC') << 15), hsyncLen - 1].flatMap(word),
    ...[vactive - 1, vblank - 1, (vfrontPorch - 1) | (positive(mode, 'PVSYNC') << 15), vsyncLen - 1].flatMap(word),
  ]
}
