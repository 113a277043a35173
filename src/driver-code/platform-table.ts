// What a platform is: declarations that stand for its headers, a table of its functions, and the way to find its panels.
import type { Value } from '../c/run/values.ts'
import type { Panel } from '../panel/panel.ts'
import type { Call } from './call.ts'
import type { Phase } from './events.ts'
import type { DriverFile, Run } from './run.ts'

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
  /** Matches the names of the functions that send a packet to the panel. */
  senders?: RegExp
  /** The whole names of macros that are known not to be defined when a driver is built for this platform. */
  undefinedMacros?: RegExp
  /** The other values of the headers' macros that this text, of the file or a header beside it, may tell apart. */
  otherBuilds?(text: string): OtherBuild[]
}

/** A value that a macro of the headers, such as the platform's version, has in another build. It gets a run of its own. */
export interface OtherBuild {
  macro: string
  value: number
  /** What was assumed, as a whole clause. */
  cause: string
  /** Where the text uses the macro. */
  index: number
}

export interface Brightness {
  /** The one that `steps.backlight` sets. */
  code: number
  initial?: number
  /** Absent if only the device tree has the range. */
  max?: number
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
  /** It is absent if the driver has no backlight of its own. */
  brightness?(): Brightness | undefined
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

/** A pattern for whole names, or for paths such as `dsi.lanes`. `*` stands for the rest of a name. */
export const names = (list: string): RegExp =>
  new RegExp(`^(?:${list.trim().replaceAll('.', '\\.').replaceAll('*', '\\w*').split(/\s+/).join('|')})$`)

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
