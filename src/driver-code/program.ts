// A driver's text with its platform, ready to be run any number of times.

import type { MissingInclude } from '../c/missing-include.ts'
import { withMissingParts } from '../c/parse/missing-parts.ts'
import { parseUnit, type Unit } from '../c/parse/unit.ts'
import { CError, type Place } from '../c/place.ts'
import type { OpenCondition } from '../c/preprocess/conditions.ts'
import { Includes, type OpenInclude } from '../c/preprocess/includes.ts'
import type { Macro } from '../c/preprocess/macros.ts'
import { preprocess } from '../c/preprocess/preprocessor.ts'
import { type MacroOptions, userMacros } from '../c/preprocess/user-macros.ts'
import { spelling } from '../c/tokens.ts'
import { asText } from '../support/text.ts'
import { withDefinedFunctions } from './defined-functions.ts'
import type { OtherBuild, Platform, PlatformFunction } from './platform-table.ts'
import type { DriverFile } from './run.ts'

/** A test whose outcome the file does not settle. */
export interface OpenTest {
  /** The same for the same test. */
  key: string
  /** The outcome that is tried first. */
  usual: boolean
  /** Why it is open, as a whole clause. */
  cause: string
  /** The option that settles it. */
  remedy?: string
  /** The usual outcome is a value that holds unless the build says otherwise, so it is kept whatever depends on it. */
  assumes?: 'default' | 'ticks'
  place: Place
}

/** The keys of the open tests that take the other outcome than their usual one. */
export type Flips = ReadonlySet<string>

/** A platform's libraries as one. */
export interface Headers {
  unit: Unit
  macros: ReadonlyMap<string, Macro>
  constants: ReadonlyMap<string, number>
  functions: ReadonlyMap<string, PlatformFunction>
  isHarmless(name: string): boolean
  isDefined(name: string): boolean | undefined
}

const compiledHeaders = new WeakMap<Platform, Headers>()

function headersOf(platform: Platform): Headers {
  const known = compiledHeaders.get(platform)
  if (known) return known
  const { libraries, name } = platform
  const text = libraries.map(({ headers = '' }) => headers).join('\n')
  const { tokens, macros } = preprocess(text, { file: { path: `${name}'s headers`, includedAt: 0 } })
  const constants = new Map(libraries.flatMap((library) => Object.entries(library.constants ?? {})))
  const functions = new Map(libraries.flatMap((library) => Object.entries(library.functions ?? {})))
  const isUndefined = (macro: string) => libraries.some(({ undefinedMacros }) => undefinedMacros?.test(macro))
  const headers: Headers = {
    ...{ unit: parseUnit(tokens), macros, constants, functions },
    isHarmless: (called) => libraries.some(({ harmless }) => harmless?.test(called)),
    isDefined: (macro) => constants.has(macro) || (isUndefined(macro) ? false : undefined),
  }
  compiledHeaders.set(platform, headers)
  return headers
}

/** The file as it is under one set of outcomes of its open `#if` lines. */
export interface Configuration {
  file: DriverFile
  unit: Unit
  openTests: OpenTest[]
  missingIncludes: MissingInclude[]
  /** The first `#error` that was reached. */
  refusal?: { text: string; place: Place }
  /** The number of tokens, as a measure of the work. */
  size: number
}

const MACRO_KEY = '#'
/** Each test costs a pass over the file, so the further `#ifndef` defaults are tried as one. */
const MOST_SINGLE_DEFAULTS = 8
const MOST_OTHER_BUILDS = 16

export const isOfPreprocessor = ({ key }: OpenTest): boolean => key.startsWith(MACRO_KEY)

function openTestOf({ key, macro, outcomeIfUndefined, place }: OpenCondition): OpenTest {
  const remedy = `--define ${macro}${key === macro ? '' : '=VALUE'} or --undefine ${macro}`
  const cause = `the file does not say whether ${macro} is defined`
  return { key: MACRO_KEY + key, usual: outcomeIfUndefined, cause, remedy, place }
}

/** As a macro, the name of an `extern` variable would break its declaration. So the variable is defined with that value. */
function takeVariables(text: string, macros: Map<string, Macro | undefined>): string {
  if (macros.size === 0) return ''
  const declarations = [...text.matchAll(/\bextern\s{1,80}((?:\w{1,80}\s{1,80}){1,4})(\w{1,255})\s{0,80};/g)]
  return declarations
    .map(([, type, name = '']) => {
      const macro = macros.get(name)
      return macro && !macro.parameters && macros.delete(name) ? `\n${type}${name} = ${spelling(macro.body)};` : ''
    })
    .join('')
}

export class Program {
  readonly platform: Platform
  readonly headers: Headers
  /** The steps of all its runs so far. */
  steps = 0
  readonly #text: string
  readonly #userMacros: ReadonlyMap<string, Macro | undefined>
  readonly #includes: Includes
  /** A macro whose `#define` is commented out is a switch of the file's own, which its author has turned off. */
  readonly #switchedOff: Set<string | undefined>
  readonly #otherBuilds = new Map<string, OtherBuild & { place: Place }>()
  readonly #configurations = new Map<string, Configuration>()

  constructor(text: string, platform: Platform, options: MacroOptions & { openInclude?: OpenInclude } = {}) {
    this.platform = platform
    this.headers = headersOf(platform)
    const macros = userMacros(options)
    this.#text = withDefinedFunctions(text, macros) + takeVariables(text, macros)
    this.#userMacros = macros
    this.#noteOtherBuilds(text)
    const open: OpenInclude = (path) => {
      const header = platform.ownHeaders?.test(path) ? '' : options.openInclude?.(path)
      if (!header) return header
      const code = asText(header)
      this.#noteOtherBuilds(code, { path, includedAt: 1 })
      return withDefinedFunctions(code, macros)
    }
    this.#includes = new Includes(open, { folders: platform.includeFolders, takesCopies: true })
    const commented = text.matchAll(/\/[/*][ \t]{0,80}#[ \t]{0,8}define[ \t]{1,80}(\w+)/g)
    this.#switchedOff = new Set(
      Array.from(commented, ([, name]) => name).filter((name) => !name?.startsWith('CONFIG_')),
    )
  }

  configuration(flips: Flips): Configuration {
    const key = [...flips].filter((flip) => flip.startsWith(MACRO_KEY)).join('\n')
    const configuration = this.#configurations.get(key) ?? this.#configure(flips)
    this.#configurations.set(key, configuration)
    return configuration
  }

  #noteOtherBuilds(text: string, file?: Place['file']): void {
    for (const build of this.platform.libraries.flatMap(({ otherBuilds }) => otherBuilds?.(text) ?? [])) {
      const key = `${MACRO_KEY}build ${build.macro}=${build.value}`
      const isNew = !this.#otherBuilds.has(key) && !this.#userMacros.has(build.macro)
      if (isNew && this.#otherBuilds.size < MOST_OTHER_BUILDS)
        this.#otherBuilds.set(key, { ...build, place: { line: text.slice(0, build.index).split('\n').length, file } })
    }
  }

  #fixedMacros(flips: Flips): ReadonlyMap<string, Macro | undefined> {
    const defines = [...this.#otherBuilds].flatMap(([key, { macro, value }]) =>
      flips.has(key) ? `${macro}=${value}` : [],
    )
    return new Map([...this.#userMacros, ...userMacros({ defines })])
  }

  #application(file: DriverFile, fixedMacros: ReadonlyMap<string, Macro | undefined>): DriverFile['tokens'] {
    const text = this.platform.application?.(file)
    if (!text) return []
    const macros = new Map([...this.headers.macros, ...file.macros])
    const origin = { path: `${this.platform.name}'s application`, includedAt: 0 }
    return preprocess(text, { macros, fixedMacros, file: origin }).tokens
  }

  #configure(flips: Flips): Configuration {
    const openTests: OpenTest[] = []
    let defaults = 0
    const fixedMacros = this.#fixedMacros(flips)
    this.#includes.restart()
    const { tokens, macros, missingIncludes, errors, packing } = preprocess(this.#text, {
      macros: this.headers.macros,
      fixedMacros,
      includes: this.#includes,
      isDefined: (name) => this.headers.isDefined(name) ?? (this.#switchedOff.has(name) ? false : undefined),
      isOverridden(name, place) {
        if (/^(?:true|false|null)$/i.test(name)) return false
        const isSingle = defaults++ < MOST_SINGLE_DEFAULTS
        const key = `${MACRO_KEY}default ${isSingle ? name : ''}`
        const cause = `${name}${isSingle ? '' : ' or a later macro'} has a default, which a header or the build may replace`
        openTests.push({ key, usual: false, cause, remedy: `--define ${name}=VALUE`, place, assumes: 'default' })
        return flips.has(key)
      },
      decide(condition) {
        const test = openTestOf(condition)
        openTests.push(test)
        return test.usual !== flips.has(test.key)
      },
    })
    for (const [key, { macro, cause, place }] of this.#otherBuilds) {
      // A switch that is off would be turned on by any value, even 0.
      const isSwitch = this.headers.isDefined(macro) === false
      const remedy = isSwitch ? `--define ${macro} or --undefine ${macro}` : `--define ${macro}=VALUE`
      openTests.push({ key, usual: false, cause, remedy, place, assumes: 'default' })
    }
    if (packing) throw new CError(packing, '#pragma pack is not supported; mark those structs __packed', 'unsupported')
    const file = { tokens, macros }
    const code = withMissingParts(tokens, missingIncludes)
    const unit = parseUnit(code.concat(this.#application(file, fixedMacros)), this.headers.unit.typeNames)
    return { file, unit, openTests, missingIncludes, refusal: errors[0], size: tokens.length }
  }
}
