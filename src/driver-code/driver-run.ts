// One run of a driver: its code, loaded on a board, under one set of outcomes of its open tests.
import { isRecoverable, type Place } from '../c/place.ts'
import { type Host, Machine } from '../c/run/machine.ts'
import { UnknownValueError } from '../c/run/meter.ts'
import { INT, LONG, UNSIGNED } from '../c/run/types.ts'
import { int, integer, type Unknown, type Value } from '../c/run/values.ts'
import type { Finding } from '../panel/finding.ts'
import { Board, type BoardOptions } from './board.ts'
import { Call } from './call.ts'
import type { Phase } from './events.ts'
import type { DriverPanel, PlatformFunction } from './platform-table.ts'
import type { Configuration, Flips, OpenTest, Program } from './program.ts'
import { CODE_RULES, inCode } from './rules.ts'
import type { DriverFile, Run } from './run.ts'
import { unknownCall } from './unknown-calls.ts'

export interface RunOptions extends BoardOptions {
  flips?: Flips
  properties?: ReadonlyMap<string, string>
  unknownProperties?: readonly string[]
  /** Most DSI hosts return the length of a transfer. Some return 0 from a write, and a few from a read as well. */
  zeroResults?: 'write' | 'read'
  modeIndex?: number
}

/** As the literal of that value would be. */
function numberValue(number: number | bigint | boolean): Value {
  const value = BigInt(number)
  return integer(
    BigInt.asIntN(32, value) === value ? INT : BigInt.asUintN(32, value) === value ? UNSIGNED : LONG,
    value,
  )
}

export class DriverRun implements Run {
  readonly machine: Machine
  readonly board: Board
  readonly configuration: Configuration
  readonly properties: ReadonlyMap<string, string>
  readonly absentProperties = new Map<string, Place>()
  readonly findings: Finding[] = []
  readonly modeIndex: number | undefined
  /** The open tests that the run has met, in their order. */
  readonly openTests = new Map<string, OpenTest>()
  readonly unknownProperties: readonly string[]
  /** The kinds of transfer whose result the code has been given, which differs between hosts. */
  readonly seenResults = new Set<'write' | 'read'>()
  /** A step has returned a number above 0, as it does if it takes the length of a transfer for an error. */
  hasReturnedLength = false
  readonly #zeroResults: RunOptions['zeroResults']
  readonly #program: Program
  readonly #flips: Flips
  readonly #replies: RunOptions['replies']

  constructor(program: Program, options: RunOptions = {}) {
    this.#program = program
    this.#flips = options.flips ?? new Set()
    this.#replies = options.replies
    this.properties = options.properties ?? new Map()
    this.unknownProperties = options.unknownProperties ?? []
    this.#zeroResults = options.zeroResults
    this.modeIndex = options.modeIndex
    this.configuration = program.configuration(this.#flips)
    for (const test of this.configuration.openTests)
      if (!this.openTests.has(test.key)) this.openTests.set(test.key, test)
    const machine = new Machine(this.configuration.unit, program.headers.unit, this.#host())
    const { meter } = machine
    this.machine = machine
    meter.onRegisterAccess = () => this.board.record({ kind: 'other', text: 'uses a register of the SoC directly' })
    meter.onDroppedItem = (place, length) => this.#reportDropped(place, length)
    this.board = new Board(
      { place: () => meter.place, calls: () => machine.calls, fail: (reason) => meter.error(reason) },
      options,
    )
  }

  get file(): DriverFile {
    return this.configuration.file
  }

  panels(): DriverPanel[] {
    return this.#program.platform.panels(this)
  }

  /** The first place where the file names one of the platform's functions that send a packet. */
  firstSender(): Place | undefined {
    const { libraries } = this.#program.platform
    return this.file.tokens.find(({ text }) => libraries.some(({ senders }) => senders?.test(text)))
  }

  hostResult(transfer: 'write' | 'read', length: number): number {
    this.seenResults.add(transfer)
    return this.#zeroResults === 'read' || this.#zeroResults === transfer ? 0 : length
  }

  hasSlowTicks(macro: string): boolean {
    return this.triesOtherThan('a tick was taken to last 1 ms', `--define ${macro}=VALUE`, 'ticks')
  }

  triesOtherThan(cause: string, remedy: string, assumes: OpenTest['assumes'] = 'default'): boolean {
    const { place } = this.machine.meter
    if (!this.openTests.has(cause))
      this.openTests.set(cause, { key: cause, usual: false, cause, remedy, place, assumes })
    return this.#flips.has(cause)
  }

  twin(): Run {
    return new DriverRun(this.#program, { flips: this.#flips, properties: this.properties, replies: this.#replies })
  }

  /** Runs one step of the life cycle. If it fails, the result says how. */
  perform({ steps }: DriverPanel, phase: Phase): string | undefined {
    this.board.phase = phase
    const result = steps[phase]?.()
    this.board.endCommand()
    if (typeof result !== 'object') return result
    const error = result.kind === 'integer' ? BigInt.asIntN(32, result.value) : 0n
    if (error < 0n) return `the driver's ${phase} step returns the error ${error}`
    if (error > 0n && phase !== 'get_modes') this.hasReturnedLength = true
    // As in `if (ret) return ret;`.
    const isError = result.kind === 'unknown' && [result.key, `(${result.key} < 0)`].some((key) => this.#flips.has(key))
    return isError ? `the driver's ${phase} step returns an error` : undefined
  }

  field<Result>(path: string, read: () => Result): Result | undefined {
    try {
      return read()
    } catch (error) {
      if (!isRecoverable(error)) throw error
      const place = error instanceof UnknownValueError ? error.cause.place : error.place
      this.findings.push(CODE_RULES.finding('code-unknown-field', error.reason, { ...inCode(place), path }))
      return undefined
    }
  }

  /** Once for a run, since such a table has many. */
  #reportDropped(place: Place, length: number): void {
    this.machine.meter.onDroppedItem = undefined
    const message = `the list has more than the ${length} items of its array, so a compiler drops the rest; a packet that needs them gets other bytes, here as in the driver`
    this.findings.push(CODE_RULES.finding('code-list-too-long', message, inCode(place)))
  }

  #host(): Host {
    return {
      lookUp: (name) => this.#lookUp(name),
      decide: (test, place) => this.#decide(test, place),
      onUnknownCall: (name, values, isLoop) => {
        const action = isLoop
          ? { kind: 'unknown-call' as const, name, isLoop }
          : unknownCall(this.machine, name, values)
        if (action) this.board.record(action)
      },
    }
  }

  #lookUp(name: string): ReturnType<Host['lookUp']> {
    const { constants, functions, isHarmless } = this.#program.headers
    const constant = constants.get(name)
    if (constant !== undefined) return numberValue(constant)
    const perform = functions.get(name)
    if (perform) return (values) => this.#call(name, perform, values)
    return isHarmless(name) ? () => int(0) : undefined
  }

  #call(name: string, perform: PlatformFunction, values: Value[]): Value {
    // A platform's function costs much more time than a step of the interpreter.
    this.machine.meter.spendSteps(30)
    const result = perform(new Call(this, name, values)) ?? 0
    return typeof result === 'object' ? result : numberValue(result)
  }

  /** A pointer is first taken to be valid, and a number to be 0, since that is how most calls report success. */
  #decide({ key, type, cause, isNegated }: Unknown, place: Place): boolean {
    const test = this.openTests.get(key) ?? {
      key,
      usual: type.kind === 'pointer',
      cause: cause.text,
      remedy: cause.remedy,
      place,
    }
    this.openTests.set(key, test)
    return (test.usual !== this.#flips.has(key)) !== Boolean(isNegated)
  }
}
