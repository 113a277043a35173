// What a platform is: declarations that stand for its headers, a table of its functions, and the way to find its panels.
import type { Place } from '../c/place.ts'
import type { Preprocessed } from '../c/preprocess/preprocessor.ts'
import type { Machine } from '../c/run/machine.ts'
import type { Value } from '../c/run/values.ts'
import type { Finding } from '../panel/finding.ts'
import type { Panel } from '../panel/panel.ts'
import type { Board } from './board.ts'
import type { Call } from './call.ts'
import type { Phase } from './events.ts'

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
  /** What a write of so many bytes returns. */
  writeResult(length: number): number
  /** What the platform has to say about the code. */
  readonly findings: Finding[]
  /** The index of the mode that is being set, for a driver whose commands depend on it. */
  readonly modeIndex?: number
  /** A fresh run of the same code on a board of its own, to learn what a function would do. */
  twin(): Run
  /** Reads one of the descriptor's fields. If its value is not known, a finding says so and the field stays absent. */
  field<Result>(path: string, read: () => Result): Result | undefined
}

/** Undefined stands for 0. */
// biome-ignore lint/suspicious/noConfusingVoidType: most of these functions end without a return.
export type PlatformFunction = (call: Call) => Value | number | bigint | boolean | undefined | void

/** A part of a platform. Several platforms share those of the C library and of the kernel. */
export interface Library {
  /** C: macros, types, and functions that only call others. A struct that ends in `...;` has further members. */
  headers?: string
  constants?: Readonly<Record<string, number>>
  functions?: Readonly<Record<string, PlatformFunction>>
  /** The whole names of functions that do nothing to a panel and return 0. */
  harmless?: RegExp
  /** The whole names of macros that are known not to be defined when a driver is built for this platform. */
  undefinedMacros?: RegExp
}

/** One panel of a driver. */
export interface DriverPanel {
  compatible?: string
  /** Further names for it, such as its C identifier. */
  names: string[]
  /** Each returns the result of the driver's function, if it has one. A negative result is a failure, and so is a text that says why. */
  steps: { [Name in Phase]?: () => Value | string | undefined }
  /** The function that powers the panel up from the second cycle on, if it is not the first one's. */
  laterPowerUp?: string
  /** All but the commands, supplies and pins. It is called after the steps, also when one has stopped at an error. */
  describe(): Panel
  /** The code for which `steps.backlight` sets a brightness. It is absent if the driver has no backlight of its own. */
  brightness?(): { code: number; initial?: number; max: number } | undefined
}

export interface Platform {
  /** For messages, such as `U-Boot`. */
  name: string
  /** A later library's names win. */
  libraries: readonly Library[]
  /** Folders beside the file in which its own headers are kept. */
  includeFolders?: readonly string[]
  /** The paths of the headers that the libraries stand for. They are neither followed nor missed. */
  ownHeaders?: RegExp
  /** C that is compiled after the file, for a platform on which the application uses the file's macros. */
  application?(file: DriverFile): string
  panels(run: Run): DriverPanel[]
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

/** A pattern for whole names. `*` stands for the rest of a name. */
export const names = (list: string): RegExp =>
  new RegExp(`^(?:${list.trim().replaceAll('*', '\\w*').split(/\s+/).join('|')})$`)

/** A function that does a small thing which a descriptor cannot hold. `text` completes "the driver …". */
export const noted =
  (text: string): PlatformFunction =>
  ({ board }) =>
    board.record({ kind: 'other', text, isMinor: true })

/** The same function under several names. */
export const each = (list: string, perform: PlatformFunction): Record<string, PlatformFunction> =>
  Object.fromEntries(
    list
      .trim()
      .split(/\s+/)
      .map((name) => [name, perform]),
  )

/** Constants from words such as `NOP=0x00`. A word without a value has the next one. */
export function constants(prefix: string, list: string): Record<string, number> {
  let next = 0
  const entries = list
    .trim()
    .split(/\s+/)
    .map((word) => {
      const [name, value] = word.split('=')
      next = (value === undefined ? next : Number(value)) + 1
      return [prefix + name, next - 1]
    })
  return Object.fromEntries(entries)
}
