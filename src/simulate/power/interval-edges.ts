// Which edges bound each interval of a power sequence, and which of the driver's delays lies between them.
import type { LineLevel, Signal } from '../../backend/mock/panel-lines.ts'
import type { DelayName } from '../../panel/delays.ts'
import type { IntervalName, Panel } from '../../panel/panel.ts'
import { boundsOf } from '../figures.ts'
import type { Bounds } from '../report.ts'
import type { RampName } from './ramps.ts'

export interface IntervalEdges {
  from: readonly [Signal, LineLevel]
  to: readonly [Signal, LineLevel]
  /** The interval begins only when this ramp, which the first edge starts, is over. */
  ramp?: RampName
  delay?: DelayName
  /** Waiting too long harms the panel, so the maximum applies even if the second edge never comes. */
  deadline?: true
}

export const INTERVAL_EDGES: { readonly [Name in IntervalName]?: IntervalEdges } = {
  supplyToHpd: { from: ['vdd', 1], to: ['hpd', 1], ramp: 'supplyRise', deadline: true },
  supplyToVideo: { from: ['vdd', 1], to: ['video', 1], ramp: 'supplyRise', delay: 'prepare', deadline: true },
  videoToPicture: { from: ['video', 1], to: ['backlight', 1], delay: 'enable' },
  videoToBacklight: { from: ['video', 1], to: ['backlight', 1], delay: 'enable' },
  backlightOffToVideoOff: { from: ['backlight', 0], to: ['video', 0], delay: 'disable' },
  videoOffToSupplyOff: { from: ['video', 0], to: ['vdd', 0], deadline: true },
  supplyOffTime: { from: ['vdd', 0], to: ['vdd', 1], ramp: 'supplyFall', delay: 'unprepare' },
  ledSupplyToPwm: { from: ['vled', 1], to: ['pwm', 1], ramp: 'ledSupplyRise' },
  pwmToLedEnable: { from: ['pwm', 1], to: ['backlight', 1] },
  ledDisableToPwmOff: { from: ['backlight', 0], to: ['pwm', 0] },
  pwmOffToLedSupplyOff: { from: ['pwm', 0], to: ['vled', 0] },
}

/** The allowed time between an interval's edges. */
export function allowedBounds(panel: Panel, name: IntervalName): Bounds {
  const row = panel.powerSequence?.[name] ?? {}
  // No line shows when the picture appears, so the backlight must wait for the longest time that it may take.
  return boundsOf(name === 'videoToPicture' ? { min: row.max } : row)
}
