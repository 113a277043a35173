// Two power cycles of a driver, in the first of which one call may fail.
import { MockDsiHost } from '../../backend/mock/dsi-host.ts'
import { MockPanelLines } from '../../backend/mock/panel-lines.ts'
import { MockSpiHost } from '../../backend/mock/spi-host.ts'
import { VirtualClock } from '../../backend/mock/virtual-clock.ts'
import { CError } from '../../c/place.ts'
import type { EventOf, Phase } from '../../driver-code/events.ts'
import { RunningCode, type WiredCode } from './running-code.ts'

export interface BoardState {
  /** For each supply, the enables that no disable has undone. */
  enables: Map<string, EventOf<'supply'>[]>
  inReset: boolean
  asleep: boolean
  displayOn: boolean
}

export interface FaultTrial {
  failure?: EventOf<'failure'>
  /** The function in which the call failed has returned an error. */
  isPassedOn?: boolean
  /** After the first cycle, or after a probe that has failed. */
  off?: BoardState
  /** After the second `enable`. */
  on?: BoardState
  /** After the second cycle. */
  offAgain?: BoardState
  /** Which of the second `prepare` and `enable` has returned an error. */
  failsAgain?: Phase
  /** The disables of supplies that were not enabled. */
  unbalanced: EventOf<'supply'>[]
  /** The names of the first cycle's calls that can fail. */
  fallibleCalls: string[]
  error?: CError
}

/**
 * The panel bridge ignores what a panel's functions return, so it makes all four calls in each cycle. The platform skips
 * those that drm_panel.c skips.
 */
class Trial {
  readonly result: FaultTrial = { unbalanced: [], fallibleCalls: [] }
  readonly #code: RunningCode
  readonly #failingCall: number | undefined
  readonly #host: MockDsiHost | MockSpiHost
  readonly #enables: BoardState['enables'] = new Map()

  constructor(code: WiredCode, failingCall: number | undefined) {
    const clock = new VirtualClock()
    const lines = new MockPanelLines(clock)
    this.#failingCall = failingCall
    const { panel } = code.loaded.reading
    const host = new (panel.spi ? MockSpiHost : MockDsiHost)(panel, { clock, lines })
    const bus = host instanceof MockSpiHost ? { spi: host } : { dsi: host }
    this.#host = host
    this.#code = new RunningCode(code, { clock, lines, ...bus }, failingCall)
  }

  /**
   * Stops early, and gives the earlier trial's result, if the failure leaves the driver as one in `known` did.
   * That changed none of 2,619 results, on Linux 7.3's 104 panels with up to 50 calls that can fail.
   */
  run(known: Map<string, FaultTrial>): FaultTrial {
    const { result } = this
    for (const phase of ['probe', 'get_modes', 'prepare', 'enable', 'disable', 'unprepare'] as const) {
      const hasFailed = this.#perform(phase)
      if (result.failure?.phase !== phase) continue
      result.isPassedOn = hasFailed
      if (hasFailed && phase === 'probe') return { ...result, off: this.#stateAfterFailedProbe() }
      const aftermath = this.#aftermath(phase, hasFailed)
      const twin = known.get(aftermath)
      if (twin) return { ...twin, failure: result.failure }
      known.set(aftermath, result)
    }
    result.fallibleCalls = this.#code.run.board.fallibleCalls.map(({ call }) => call)
    result.off = this.#state()
    for (const phase of ['prepare', 'enable'] as const) if (this.#perform(phase)) result.failsAgain ??= phase
    result.on = this.#state()
    for (const phase of ['disable', 'unprepare'] as const) this.#perform(phase)
    result.offAgain = this.#state()
    return result
  }

  /** Tells whether the function has returned an error. */
  #perform(phase: Phase): boolean {
    try {
      return this.#code.perform(phase) !== undefined
    } finally {
      for (const event of this.#code.run.board.events) {
        if (event.kind === 'failure' && this.#isInjected(event)) this.result.failure ??= event
        if (event.kind === 'supply') this.#count(event)
      }
    }
  }

  /** A read from a panel that is off fails by itself. */
  #isInjected({ call, place }: EventOf<'failure'>): boolean {
    const injected = this.#code.run.board.fallibleCalls[this.#failingCall ?? -1]
    return injected?.call === call && injected.place.line === place.line
  }

  #count(event: EventOf<'supply'>): void {
    const enables = this.#enables.get(event.name) ?? []
    this.#enables.set(event.name, event.on ? [...enables, event] : enables.slice(0, -1))
    if (event.users < 0) this.result.unbalanced.push(event)
  }

  #state(): BoardState {
    const { inReset, asleep, displayOn } = this.#host.panel.state
    return { enables: new Map(this.#enables), inReset, asleep, displayOn }
  }

  /** The driver core undoes what a `devm_` call has enabled. */
  #stateAfterFailedProbe(): BoardState {
    const managed = this.#code.run.board.fallibleCalls.filter(({ call }) => call.startsWith('devm_'))
    const isOwn = ({ place }: EventOf<'supply'>) =>
      !managed.some((call) => call.place.line === place.line && call.place.file === place.file)
    const enables = new Map([...this.#enables].map(([name, events]) => [name, events.filter(isOwn)]))
    return { ...this.#state(), enables }
  }

  /** How the function in which the call failed has ended: where, with what result, and what it has done to the board. */
  #aftermath(phase: Phase, hasFailed: boolean): string {
    const { board, machine } = this.#code.run
    const { enables: _, ...panel } = this.#state()
    const later = board.events.slice(board.events.indexOf(this.result.failure as EventOf<'failure'>) + 1)
    const goesOn = later.some(({ kind }) => kind === 'write')
    const wires = [[...board.supplyUsers], [...board.pinLevels], this.result.unbalanced.length]
    // What a probe does without is the driver's state from then on, and a failed read leaves a value unset.
    const call = phase === 'probe' ? this.result.failure?.place : this.result.failure?.call
    return JSON.stringify([phase, hasFailed, machine.meter.place.line, call, goesOn, wires, panel])
  }
}

/** `failingCall` counts the calls that can fail, from 0. `known` is shared by the trials of one panel. */
export function tryFault(code: WiredCode, failingCall?: number, known = new Map<string, FaultTrial>()): FaultTrial {
  const trial = new Trial(code, failingCall)
  try {
    return trial.run(known)
  } catch (error) {
    if (!(error instanceof CError)) throw error
    return Object.assign(trial.result, { error })
  }
}
