// Dimming through set_backlight_cmdq. The levels come from MediaTek's LED driver, whose range is in the device tree.
import { int, NULL, type Value } from '../../../c/run/values.ts'
import { type DriverEvent, packetsIn } from '../../events.ts'
import type { Brightness } from '../../platform-table.ts'
import type { Run } from '../../run.ts'
import { TELLTALE_BRIGHTNESS } from './board.ts'
import { recordEndsOfRange, triedDimming } from './dimming-trials.ts'
import { callHook, hostPointer, packetSender } from './extension.ts'

/** Both are past any panel's range, and a mask of the low bits leaves them different. */
const EXCESSIVE_LEVELS = [0x8000, 0xffff]

/** The two bytes of the only packet. */
function pairIn(events: readonly DriverEvent[]): [number, number] | undefined {
  const [only, ...others] = events.filter((event) => event.kind === 'write')
  const [, first = 0, second = 0] = only?.packet.bytes ?? []
  return only?.packet.bytes.length === 3 && others.length === 0 ? [first, second] : undefined
}

export class HookDimming {
  readonly #run: Run
  /** Without `max`, the driver takes any level that it is given. It is final once `perform` has run. */
  brightness: Brightness = TELLTALE_BRIGHTNESS

  constructor(run: Run) {
    this.#run = run
  }

  perform(): Value | undefined {
    const { events } = this.#run.board
    const { length } = events
    const result = this.#setLevel(TELLTALE_BRIGHTNESS.code)
    const usual = events.slice(length)
    const pair = pairIn(usual)
    if (pair) this.brightness = this.#rangeOf(pair)
    const { code, max } = this.brightness
    // Any other packets are reported as a way of the driver's own.
    const isPlain = pair || packetsIn(usual).flatMap(({ bytes }) => bytes).length === 2
    if (isPlain && max && code === TELLTALE_BRIGHTNESS.code)
      recordEndsOfRange(this.#run, { code, max }, usual, (level) => this.#setLevel(level))
    // A driver that keeps the last level is left with the one that was tried first.
    triedDimming(this.#run, () => this.#setLevel(TELLTALE_BRIGHTNESS.code))
    return result
  }

  #setLevel(level: number): Value | undefined {
    const run = this.#run
    return callHook(run, 'set_backlight_cmdq', hostPointer(run), packetSender(run), NULL, int(level))
  }

  #pairAt(level: number): [number, number] | undefined {
    return pairIn(triedDimming(this.#run, () => this.#setLevel(level)) ?? [])
  }

  /** A driver of two-byte codes shows its range only by clipping the level. It may first scale one of eight bits. */
  #rangeOf(pair: [number, number]): Brightness {
    const { code: level, max: fullLevel } = TELLTALE_BRIGHTNESS
    const [top, other] = EXCESSIVE_LEVELS.map((excess) => this.#pairAt(excess))
    if (!top || String(top) !== String(other)) return { code: level }
    const word = ([first, second]: [number, number]) => (top[0] <= top[1] ? first * 256 + second : second * 256 + first)
    const [code, max] = [word(pair), word(top)]
    const isScaled = Math.abs(code - (max * level) / fullLevel) <= max / fullLevel
    return max > 0xff ? { code: isScaled ? code : level, max } : { code: level }
  }
}
