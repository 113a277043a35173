import { type CError, isRecoverable, type Place } from '../c/place.ts'
import type { Preprocessed } from '../c/preprocess/preprocessor.ts'
import type { Machine } from '../c/run/machine.ts'
import type { Finding } from '../panel/finding.ts'
import type { Board } from './board.ts'

/** The driver's file with its own headers, after the preprocessor. */
export type DriverFile = Pick<Preprocessed, 'tokens' | 'macros'>

/** One run of a driver, as a platform sees it. */
export interface Run {
  readonly machine: Machine
  readonly board: Board
  readonly file: DriverFile
  /** The properties of the panel's device-tree node, as the user gave them. */
  readonly properties: ReadonlyMap<string, string>
  /** The properties that the code asked for and did not get, each with the place where it first did. */
  readonly absentProperties: Map<string, Place>
  /** The properties that the driver cannot do without. They exist, and their values are not known. */
  readonly unknownProperties: readonly string[]
  /** Whether this is the run that tries a slow tick, to learn if a wait depends on it. `macro` gives the rate. */
  hasSlowTicks(macro: string): boolean
  /** Whether this is the run that tries the opposite of what `cause` says was assumed. A warning tells if that matters. */
  triesOtherThan(cause: string, remedy: string): boolean
  /** What a transfer of so many bytes returns. */
  hostResult(transfer: 'write' | 'read', length: number): number
  /** What the platform has to say about the code. */
  readonly findings: Finding[]
  /** The index of the mode that is being set, for a driver whose commands depend on it. */
  readonly modeIndex?: number
  /** A fresh run of the same code on a board of its own, to learn what a function would do. */
  twin(): Run
  /** Reads one of the descriptor's fields. If its value is not known, a finding says so and the field stays absent. */
  field<Result>(path: string, read: () => Result): Result | undefined
}

/** State that a library keeps for each run. */
export function perRun<State>(create: (run: Run) => State): (run: Run) => State {
  const states = new WeakMap<Run, State>()
  return (run) => {
    const state = states.get(run) ?? create(run)
    states.set(run, state)
    return state
  }
}

/** Runs `work`, and returns the error that stops it. The run may then go on. */
export function errorInRunning({ machine }: Run, work: () => void): CError | undefined {
  const [{ length }, { depth }] = [machine.calls, machine.meter]
  try {
    work()
    return undefined
  } catch (error) {
    if (!isRecoverable(error)) throw error
    machine.calls.length = length
    machine.meter.depth = depth
    return error
  }
}

/** What takes a search of the whole file, and is the same in each run of it. */
export function perFile<Result>(find: (file: DriverFile) => Result): (run: Pick<Run, 'file'>) => Result {
  const results = new WeakMap<DriverFile, Result>()
  return ({ file }) => {
    if (!results.has(file)) results.set(file, find(file))
    return results.get(file) as Result
  }
}
