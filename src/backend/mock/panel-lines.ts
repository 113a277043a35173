import { PanelkitError } from '../../panel/errors.ts'
import type { Mode } from '../../panel/panel.ts'
import type { Clock } from '../clock.ts'
import type { PanelLines } from '../panel-lines.ts'

/**
 * `vdd` is the switch of the logic supply and `vled` that of the LED supply. `pwm` is high while the dimming signal
 * runs. `backlight` is the backlight's enable. `reset` is high while it is asserted.
 */
export const SIGNALS = ['vdd', 'reset', 'hpd', 'video', 'vled', 'pwm', 'backlight'] as const
/** The name of one of a panel's lines. */
export type Signal = (typeof SIGNALS)[number]
/** The level of a line: low or high. */
export type LineLevel = 0 | 1

/** A dimming signal. */
export interface Pwm {
  /** Hz. */
  frequency?: number
  /** Percent. */
  duty?: number
}

/** A line's change. `video` and `pwm` repeat level 1 where only their mode or figures change. */
export interface LineEvent {
  timeMs: number
  signal: Signal
  level: LineLevel
  mode?: Mode
  pwm?: Pwm
}

/** The mock's wires. They keep no history: whoever wants one watches them. */
export class MockPanelLines implements PanelLines {
  /** ms from switching the supply on until the panel raises HPD. Where it is undefined, HPD stays low. */
  hpdDelayMs: number | undefined
  /** A fault: so many of the next attempts to switch the supply on fail. */
  supplyFailures = 0

  readonly #clock: Clock
  readonly #levels = new Map<Signal, LineLevel>()
  #watchers: readonly ((event: LineEvent) => void)[] = []
  #hpdRise: { atMs: number; cancel: () => void } | undefined

  constructor(clock: Clock) {
    this.#clock = clock
  }

  level(signal: Signal): LineLevel {
    return this.#levels.get(signal) ?? 0
  }

  /** Calls `watcher` at every change. Returns a function that ends this. */
  watch(watcher: (event: LineEvent) => void): () => void {
    this.#watchers = [...this.#watchers, watcher]
    return () => {
      this.#watchers = this.#watchers.filter((other) => other !== watcher)
    }
  }

  setSupply(on: boolean): void {
    if (on && this.supplyFailures > 0) {
      this.supplyFailures--
      throw new PanelkitError('io', "cannot switch the panel's supply on: the regulator failed")
    }
    if (!this.#set('vdd', on)) return
    this.#hpdRise?.cancel()
    this.#hpdRise = undefined
    if (!on) this.#set('hpd', false)
    else if (this.hpdDelayMs !== undefined) {
      const cancel = this.#clock.after(this.hpdDelayMs, () => this.#set('hpd', true))
      this.#hpdRise = { atMs: this.#clock.now() + this.hpdDelayMs, cancel }
    }
  }

  setReset(asserted: boolean): void {
    this.#set('reset', asserted)
  }

  setVideo(on: boolean, mode?: Mode): void {
    this.#set('video', on, on && mode ? { mode } : undefined)
  }

  async waitForHpd(timeoutMs: number): Promise<boolean> {
    await this.#clock.sleep(Math.min((this.#hpdRise?.atMs ?? Infinity) - this.#clock.now(), timeoutMs))
    return this.level('hpd') === 1
  }

  /** The mock's backlight calls this as it lights and goes dark. */
  setBacklight(on: boolean): void {
    this.#set('backlight', on)
  }

  setLedSupply(on: boolean): void {
    this.#set('vled', on)
  }

  setPwm(on: boolean, pwm?: Pwm): void {
    this.#set('pwm', on, on && pwm ? { pwm } : undefined)
  }

  /** Tells whether there was anything to report. */
  #set(signal: Signal, on: boolean, detail?: Pick<LineEvent, 'mode' | 'pwm'>): boolean {
    const level = on ? 1 : 0
    if (level === this.level(signal) && !detail) return false
    this.#levels.set(signal, level)
    const event: LineEvent = { timeMs: this.#clock.now(), signal, level, ...detail }
    for (const watcher of this.#watchers) watcher(event)
    return true
  }
}
