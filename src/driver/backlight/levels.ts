// The arithmetic of brightness: percentages, the curve, steps and the floor. It touches no device.
import { PanelkitError } from '../../panel/errors.ts'
import { parseValue, type Value } from './value.ts'

/** How values map to raw levels. */
export interface LevelOptions {
  /** The lowest level, raw or such as `5%`, that anything but an explicit 0 may reach. */
  min?: number | string
  /** The highest level, raw or such as `99%`, that anything may reach. Percentages stay those of the device. */
  max?: number | string
  /** K, from 1 to 10, in level = max × fraction^K. */
  exponent?: number
}

/** Throws for options that are wrong on every device. */
export function parseLevelOptions({ min = 0, max = '100%', exponent = 1 }: LevelOptions) {
  if (!(exponent >= 1 && exponent <= 10)) {
    throw new PanelkitError('usage', `the exponent must be from 1 to 10, not ${exponent}`)
  }
  const [least, most] = [parseValue(min), parseValue(max)]
  if (least.direction !== 0) throw new PanelkitError('usage', `the minimum is a level such as 10 or 5%, not "${min}"`)
  if (most.direction !== 0 || most.amount === 0)
    throw new PanelkitError('usage', `the maximum is a level above 0, such as 254 or 99%, not "${max}"`)
  return { least, most, exponent }
}

export class Levels {
  readonly max: number
  readonly exponent: number
  /** The lowest lit level. */
  readonly floor: number
  /** The highest level that is ever written. */
  readonly ceiling: number

  constructor(device: { max: number; lowest: number; perceptual: boolean }, options: LevelOptions) {
    const { least, most, exponent } = parseLevelOptions(options)
    this.max = device.max
    this.exponent = device.perceptual ? 1 : exponent
    this.floor = Math.max(device.lowest, this.#absolute(least))
    // Rounded down, so that 99% is below the top even on a device with few levels.
    const cap = Math.min(this.#absolute(most), most.percent ? Math.floor(this.#level(most.amount / 100)) : Infinity)
    this.ceiling = Math.max(device.lowest, cap)
    if (this.ceiling < this.floor)
      throw new PanelkitError('usage', `the maximum, level ${this.ceiling}, is below the minimum, level ${this.floor}`)
  }

  percent(level: number): number {
    return Math.round(100 * this.#fraction(level))
  }

  /** Where `value` leads from the level `from`. */
  target(value: Value, from: number): number {
    return Math.min(this.#uncapped(value, from), this.ceiling)
  }

  #uncapped(value: Value, from: number): number {
    if (value.direction === 0) return value.amount === 0 ? 0 : Math.max(this.#absolute(value), this.floor)
    if (value.amount === 0) return from
    if (value.direction > 0) return Math.min(Math.max(this.#up(from, value), this.floor), this.max)
    return Math.min(Math.max(this.#down(from, value), this.floor), from)
  }

  /** The least move from `from` towards `to`. */
  neighbour(from: number, to: number): number {
    if (to > from) return Math.max(from + 1, this.floor)
    return to < from && from > this.floor ? Math.min(from - 1, this.ceiling) : to
  }

  /** The level that lies `progress` (0 to 1) along a fade. The unlit levels below the floor are no part of one. */
  between(from: number, to: number, progress: number): number {
    if (progress >= 1) return to
    const lit = (level: number) => this.#fraction(Math.max(level, this.floor))
    const level = Math.round(this.#level(lit(from) + (lit(to) - lit(from)) * progress))
    return Math.min(Math.max(level, Math.min(from, to)), Math.max(from, to))
  }

  #fraction(level: number): number {
    return this.exponent === 1 ? level / this.max : (level / this.max) ** (1 / this.exponent)
  }

  #level(fraction: number): number {
    return this.max * fraction ** this.exponent
  }

  #absolute({ amount, percent }: Value): number {
    if (amount > (percent ? 100 : this.max)) {
      const [given, most] = percent ? [`${amount}%`, '100%'] : [amount, this.max]
      throw new PanelkitError('out-of-range', `${given} is past the maximum of ${most}`)
    }
    if (!percent) return amount
    // The nearer neighbour on the curve, which is the one that reads back as the percentage given.
    const below = Math.floor(this.#level(amount / 100))
    const miss = (level: number) => Math.abs(100 * this.#fraction(level) - amount)
    return miss(below) < miss(below + 1) ? below : below + 1
  }

  /** Unclamped, and strictly rising in `from`: so `#down` can undo it exactly. */
  #up(from: number, { amount, percent }: Value): number {
    if (!percent) return from + amount
    const step =
      this.exponent === 1 ? this.#level(amount / 100) : this.#level(this.#fraction(from) + amount / 100) - from
    return from + Math.max(Math.round(step), 1)
  }

  /** The level from which a step up lands nearest to `from`. */
  #down(from: number, value: Value): number {
    let [low, high] = [0, from]
    while (high - low > 1) {
      const middle = Math.floor((low + high) / 2)
      if (this.#up(middle, value) <= from) low = middle
      else high = middle
    }
    return high < from && this.#up(high, value) - from < from - this.#up(low, value) ? high : low
  }
}
