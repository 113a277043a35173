// What every kind of backlight does alike: values, fades, on and off, saving and watching.
import type { Backend } from '../../backend/backend.ts'
import { PanelkitError } from '../../panel/errors.ts'
import { tracer } from '../../support/trace.ts'
import type { Backlight, BacklightDevice, BacklightState, FadeOptions } from './backlight.ts'
import { type LevelOptions, Levels } from './levels.ts'
import { parseValue } from './value.ts'

const trace = tracer('backlight')

const FRAME_MS = 16
const POLL_MS = 100
const LONGEST_FADE_MS = 3_600_000

type Host = Pick<Backend, 'clock' | 'store'>
/** Maps the present level to the wanted one, or to undefined if nothing is to be written. */
type Plan = (from: number) => number | undefined | Promise<number>

/** A change that has begun. `level` is the last one that it wrote. */
interface Move {
  level: number
  readonly to: number
  /** Whether to switch the power off on reaching level 0. */
  readonly cutsPower: boolean
}

/** Counts the times that any handle in this process cut a backlight's power. */
let powerCuts = 0

export function checkFade(fade: number): void {
  if (!(fade >= 0 && fade <= LONGEST_FADE_MS)) {
    throw new PanelkitError('usage', `a fade takes from 0 to ${LONGEST_FADE_MS} ms, not ${fade}`)
  }
}

/** Gives a kind of hardware all that a Backlight has: values, fades, saving and watching. Closing it closes `device`. */
export async function controlBacklight(
  device: BacklightDevice,
  host: Pick<Backend, 'clock' | 'store'>,
  options: LevelOptions = {},
): Promise<Backlight> {
  try {
    return new Control(device, host, new Levels(device, options))
  } catch (error) {
    await device.close()
    throw error
  }
}

class Control implements Backlight {
  readonly name: string
  readonly max: number
  readonly exponent: number
  readonly #device: BacklightDevice
  readonly #host: Host
  readonly #levels: Levels
  readonly #changes = new Set<Promise<unknown>>()
  readonly #watchers = new Set<() => void>()
  /** Whether the last write made here was synchronous. */
  #synchronous = false
  /** Whether `set` has had a plain number. Only then is `#powered` kept: Node's clock takes 3 ms to load. */
  #animated = false
  /** When this handle last made sure that the power is on, and `powerCuts` at that time. */
  #powered: { at: number; cuts: number } | undefined
  /** The latest change begun here, while it lasts. An earlier fade ends when it finds another in its place. */
  #current: Move | undefined
  #closed = false

  constructor(device: BacklightDevice, host: Host, levels: Levels) {
    this.name = device.name
    this.max = device.max
    this.exponent = levels.exponent
    this.#device = device
    this.#host = host
    this.#levels = levels
  }

  async get(): Promise<BacklightState> {
    return this.#state(await this.#device.read())
  }

  async set(given: number | string, options?: FadeOptions): Promise<BacklightState> {
    const value = parseValue(given)
    const plain = typeof given === 'number' && given > 0 && !options
    this.#animated ||= plain
    if (!plain || !this.#mayWriteDirectly()) {
      return this.#change((from) => {
        const to = this.#levels.target(value, from)
        return value.direction !== 0 && to === from ? undefined : to
      }, options)
    }
    // One raw level after another, as in an animation, depends on nothing that was there: it is a single write.
    const level = this.#levels.target(value, 0)
    this.#device.write(level)
    return this.#state(level)
  }

  update(next: (level: number) => number, options?: FadeOptions): Promise<BacklightState> {
    return this.#change((from) => this.#levels.target(parseValue(next(from)), from), options)
  }

  on(options?: FadeOptions): Promise<BacklightState> {
    const plan = async (from: number) => {
      const level = from || this.#host.store.get(`${this.name}.lit`) || (await this.#device.keptLevel?.())
      return this.#withinRange(level || Math.ceil(this.max / 2))
    }
    return this.#change(plan, options)
  }

  off(options?: FadeOptions): Promise<BacklightState> {
    return this.#change(() => 0, options, true)
  }

  async save(): Promise<BacklightState> {
    const state = await this.get()
    this.#host.store.set(`${this.name}.saved`, state.brightness)
    return state
  }

  async restore(options?: FadeOptions): Promise<BacklightState> {
    const level = this.#host.store.get(`${this.name}.saved`)
    if (level === undefined)
      throw new PanelkitError('not-found', `no level is saved for ${this.name}; use --save first`)
    return this.#change(() => (level === 0 ? 0 : this.#withinRange(level)), options)
  }

  async *watch({ signal }: { signal?: AbortSignal } = {}): AsyncIterable<BacklightState> {
    const changes = this.#device.changes?.()
    const stop = () => void changes?.close()
    this.#watchers.add(stop)
    signal?.addEventListener('abort', stop)
    const ended = () => this.#closed || signal?.aborted
    try {
      for (let last = ''; !ended(); ) {
        const state = await this.get()
        const now = JSON.stringify(state)
        if (now !== last) yield state
        last = now
        if (!ended()) await (changes?.next() ?? this.#host.clock.sleep(POLL_MS))
      }
    } catch (error) {
      if (!ended()) throw error
    } finally {
      this.#watchers.delete(stop)
      signal?.removeEventListener('abort', stop)
      await changes?.close()
    }
  }

  async close(): Promise<void> {
    this.#closed = true
    for (const stop of this.#watchers) stop()
    await Promise.allSettled(this.#changes)
    await this.#device.close()
  }

  /** Another process may switch the power off at any time, so a check of it is trusted for one frame only. */
  #mayWriteDirectly(): boolean {
    const powered = this.#powered
    if (!this.#synchronous || this.#changes.size > 0 || powered?.cuts !== powerCuts) return false
    return this.#host.clock.now() - powered.at < FRAME_MS
  }

  #withinRange(level: number): number {
    return Math.min(Math.max(level, this.#levels.floor), this.#levels.ceiling)
  }

  #state(brightness: number): BacklightState | Promise<BacklightState> {
    const state: BacklightState = {
      device: this.name,
      brightness,
      max: this.max,
      percent: this.#levels.percent(brightness),
    }
    if (brightness === 0 && this.#device.alwaysLit) state.stillLit = true
    return this.#device.faults?.().then((faults) => ({ ...state, faults })) ?? state
  }

  async #locked<Result>(action: () => Promise<Result>): Promise<Result> {
    const release = await this.#device.lock()
    try {
      return await action()
    } finally {
      release()
    }
  }

  #change(plan: Plan, options: FadeOptions = {}, cutsPower = false): Promise<BacklightState> {
    const change = this.#move(plan, options, cutsPower)
      .then((level) => this.#state(level))
      .finally(() => this.#changes.delete(change))
    this.#changes.add(change)
    return change
  }

  /** Resolves to the level that the change left. */
  async #move(plan: Plan, options: FadeOptions, cutsPower: boolean): Promise<number> {
    checkFade(options.fade ?? 0)
    const move = await this.#locked(() => this.#begin(plan, options, cutsPower))
    try {
      return move.level === move.to ? move.to : await this.#fade(move, options)
    } finally {
      if (this.#current === move) this.#current = undefined
    }
  }

  /** Reads, plans and makes the first write. That all happens under one lock, so overlapping steps add up. */
  async #begin(plan: Plan, { fade = 0, signal, addToFade }: FadeOptions, cutsPower: boolean): Promise<Move> {
    const from = await this.#device.read()
    const unchanged = { level: from, to: from, cutsPower }
    if (signal?.aborted) return unchanged
    const base = addToFade && this.#current?.level === from ? this.#current.to : from
    const to = await plan(base)
    if (to === undefined) {
      if (base > 0) await this.#powerOn()
      return unchanged
    }
    trace('%s: %d to %d', this.name, from, to)
    if (to === 0 && from > 0) this.#remember(base || from)
    const move = { level: from, to, cutsPower }
    this.#current = undefined
    await this.#write(move, fade > 0 ? this.#levels.neighbour(from, to) : to)
    if (to > 0) await this.#powerOn()
    this.#current = move
    return move
  }

  /** Goes on frame by frame, and stops once it finds a level that it did not write: the latest call wins. */
  async #fade(move: Move, { fade = 0, signal }: FadeOptions): Promise<number> {
    const { clock } = this.#host
    const [start, first] = [clock.now(), move.level]
    for (;;) {
      await clock.sleep(Math.min(FRAME_MS, start + fade - clock.now()))
      const next = this.#levels.between(first, move.to, (clock.now() - start) / fade)
      const reached = await this.#locked(async () => {
        const found = await this.#device.read()
        if (found !== move.level || move !== this.#current || signal?.aborted || this.#closed) return found
        if (next !== found) await this.#write(move, next)
        return next === move.to ? next : undefined
      })
      if (reached !== undefined) return reached
    }
  }

  async #write(move: Move, level: number): Promise<void> {
    const writing = this.#device.write(level)
    this.#synchronous = !writing
    await writing
    move.level = level
    if (level === 0 && move.cutsPower) {
      powerCuts++
      await this.#device.setPower?.(false)
    }
  }

  /** Whatever the level was: after `off`, a hotkey or logind can raise the level and leave the power off. */
  async #powerOn(): Promise<void> {
    this.#powered = undefined
    await this.#device.setPower?.(true)
    if (this.#animated) this.#powered = { at: this.#host.clock.now(), cuts: powerCuts }
  }

  #remember(level: number): void {
    try {
      this.#host.store.set(`${this.name}.lit`, level)
    } catch (error) {
      // A read-only home must not keep a screen from going dark.
      trace('%s', error)
    }
  }
}
