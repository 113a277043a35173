// Times that a sheet gives in frames.
import { modesOf, refreshRate } from '../../../panel/mode.ts'
import type { Range } from '../../../panel/panel.ts'
import { boundsLabel } from '../../../panel/units.ts'
import { unitOf } from '../quantity.ts'
import type { PanelSoFar, Step } from './step.ts'

export const isFrameUnit = (word: string): boolean => /^(?:frames?|fields?|v-?syncs?|vsd?|tv)\.?$/i.test(word)

export const isTimeUnit = (word = ''): boolean => unitOf(word)?.measure === 'time' || isFrameUnit(word)

/** Hz. */
export interface FrameRates {
  slowest: number
  fastest: number
}

/** The rates that the sheet states, or else those that its limits on the clock and the totals allow. */
export function frameRatesOf(panel: PanelSoFar): FrameRates | undefined {
  const { refresh = {}, clock, htotal, vtotal } = panel.limits ?? {}
  const modes = modesOf(panel)
  const [mode] = modes
  const rateAt = (ofClock: 'min' | 'max', ofTotals: 'min' | 'max') => {
    const figure = (range: Range | undefined, bound: keyof Range, usual = Number.NaN) =>
      range?.[bound] ?? range?.typ ?? usual
    const pixels = figure(htotal, ofTotals, mode?.htotal) * figure(vtotal, ofTotals, mode?.vtotal)
    return (figure(clock, ofClock, mode?.clock) * 1000) / pixels
  }
  const rates = [
    refresh.min ?? rateAt('min', 'max'),
    refresh.max ?? rateAt('max', 'min'),
    refresh.typ ?? Number.NaN,
    ...modes.map(refreshRate),
  ].filter((rate) => rate >= 1 && rate < Infinity)
  return rates.length > 0 ? { slowest: Math.min(...rates), fastest: Math.max(...rates) } : undefined
}

/** A wait in frames is longest at the slowest rate, and a limit is tightest at the fastest. */
export function fromFrames(frames: Range, rates: FrameRates | undefined): Pick<Step, 'range' | 'conversion' | 'doubt'> {
  const label = boundsLabel(frames, 'frames')
  if (!rates) return { range: {}, doubt: `it is ${label}, and the frame rate is not known` }
  const inMs = (count: number, rate: number) => Number(((count * 1000) / rate).toFixed(6))
  const least = frames.min ?? frames.typ
  const min = least === undefined ? undefined : Math.ceil(inMs(least, rates.slowest))
  const max = frames.max === undefined ? undefined : Math.floor(inMs(frames.max, rates.fastest))
  const hz = (rate: number) => `${Number(rate.toFixed(1))} Hz`
  return {
    range: { ...(min !== undefined && { min }), ...(max !== undefined && max >= (min ?? 0) && { max }) },
    conversion:
      min === undefined
        ? `${label} at ${hz(rates.fastest)}, the fastest rate allowed`
        : `${label} at ${hz(rates.slowest)}, the slowest rate allowed`,
  }
}
