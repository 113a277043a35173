// The one C preprocessor, for drivers, kernel tables, init code and device trees.

import { C_LIMITS } from '../limits.ts'
import type { MissingInclude } from '../missing-include.ts'
import { CError, type IncludedFile, type Place } from '../place.ts'
import { isName, Lexer, spelling, type Token } from '../tokens.ts'
import { type ConditionScope, conditionOutcome, type OpenCondition } from './conditions.ts'
import type { Includes } from './includes.ts'
import { Expander, expanded, type Macro, type MacroScope, parseMacro } from './macros.ts'

export interface PreprocessOptions {
  /** Macros that stand for the headers. The file may redefine them. */
  macros?: ReadonlyMap<string, Macro>
  /** Macros of the user's, which the file cannot change. Undefined stands for one that is known not to be defined. */
  fixedMacros?: ReadonlyMap<string, Macro | undefined>
  /** Whether the headers define a name that is not among `macros`, if that is known. */
  isDefined?(name: string): boolean | undefined
  /** Without it, no include is followed. */
  includes?: Pick<Includes, 'open'>
  /** Takes an outcome for a test that the file does not settle. Without one, the branch is read and its tokens marked. */
  decide?(condition: OpenCondition): boolean | undefined
  /** Asked for each value that an `#ifndef` gives as a default. If so, the macro is defined and its value is not known. */
  isOverridden?(name: string, place: Place): boolean
  /** Of an `#if` with an unknown outcome, every branch is read. By default only the first is. */
  readsEveryBranch?: boolean
  /** Whether a macro of the file keeps its name in the text, for a reader to which the name says more. */
  keeps?(macro: Macro): boolean
  /** The text may be cut short, so an `#if` may lack its end. A test that cannot be parsed has an unknown outcome. */
  isFragment?: boolean
  /** The caller only joins the tokens into text again, so one token may hold a run of them. That is much quicker. */
  joinsTokens?: boolean
  /** For text that is not the user's own file. */
  file?: IncludedFile
}

/** An `#if` line whose outcome is not known. */
export interface OpenIf {
  /** Such as `#ifdef WIDE`. */
  text: string
  place: Place
  /** Its first test that is open. Absent if the line cannot be parsed. */
  test?: OpenCondition
}

export interface Preprocessed {
  tokens: Token[]
  /** The macros that the text itself has defined by its end. */
  macros: Map<string, Macro>
  missingIncludes: MissingInclude[]
  /** The first `#pragma pack`, which is not obeyed. */
  packing?: Place
  /** The `#error` lines that were reached. */
  errors: { text: string; place: Place }[]
  openConditions: OpenIf[]
  /** The tokens that counted against the limit. */
  spent: number
}

/** One `#if` that is open. */
interface Conditional {
  start: Token
  isActive: boolean
  /** No later branch is read. */
  isDone: boolean
  condition?: number
}

interface OpenFile {
  lexer: Lexer
  path: string
  /** The token that has been read from the lexer and not yet used. */
  next: Token | undefined
}

const CONDITIONALS = new Set(['if', 'ifdef', 'ifndef', 'elif', 'elifdef', 'elifndef', 'else', 'endif'])
const OTHER_DIRECTIVES = new Set(['define', 'undef', 'include', 'error', 'warning', 'pragma', 'line'])

/** `#address-cells` and `#line-cells` are a device tree's properties, and `# 12 "file"` is a line marker. */
function isDirective([word, next, third]: readonly Token[]): boolean {
  if (!word || (next?.after === 'nothing' && /^[-,]$/.test(next.text) && isName(third?.text ?? ''))) return !word
  return CONDITIONALS.has(word.text) || OTHER_DIRECTIVES.has(word.text) || /^\d+$/.test(word.text)
}

class Preprocessor implements MacroScope, ConditionScope {
  readonly #options: PreprocessOptions
  readonly #result: Preprocessed = {
    tokens: [],
    macros: new Map(),
    missingIncludes: [],
    errors: [],
    openConditions: [],
    spent: 0,
  }
  readonly #files: OpenFile[] = []
  readonly #conditionals: Conditional[] = []
  /** The names of the `#undef` lines so far, and whether each line is sure to be obeyed. */
  readonly #removed = new Map<string, boolean>()
  /** The macro that the last `#ifndef` is about to define. */
  #defaulted: string | undefined
  readonly #overridden = new Set<string>()
  readonly #readOnce = new Set<string>()
  /** The rest of a line that starts with `#` and is no directive, its next token last. */
  #notDirective: Token[] = []
  /** A skipped branch may have held anything, so the token after it depends on the condition too. */
  #closedCondition: number | undefined
  /** The first test of the present `#if` line that was left open. */
  #openTest: OpenCondition | undefined

  constructor(text: string, options: PreprocessOptions) {
    this.#options = options
    this.#open(text, '', options.file)
  }

  run(): Preprocessed {
    const scope = { macro: this.macro.bind(this), spend: this.spend.bind(this), unkept: this }
    new Expander(scope, this.#next.bind(this)).all(this.#result.tokens, this.#copyPlain.bind(this))
    const unclosed = this.#conditionals.findLast(
      ({ isActive, isDone }) => !this.#options.isFragment || !(isActive || isDone),
    )
    if (unclosed) throw new CError(unclosed.start, 'an #if is never closed; add its #endif')
    return this.#result
  }

  macro(name: string): Macro | undefined {
    const { fixedMacros, macros } = this.#options
    if (fixedMacros?.has(name)) return fixedMacros.get(name)
    return this.#result.macros.get(name) ?? (macros && !this.#removed.has(name) ? macros.get(name) : undefined)
  }

  spend(tokens: number, place: Place): void {
    this.#result.spent += tokens
    if (this.#result.spent <= C_LIMITS.tokens) return
    throw new CError(place, `the source has more than ${C_LIMITS.tokens} tokens with its macros expanded`, 'too-large')
  }

  isKnownUndefined(name: string): boolean {
    const { fixedMacros, isDefined } = this.#options
    return fixedMacros?.has(name) || (this.#removed.get(name) ?? isDefined?.(name) === false)
  }

  decide(condition: OpenCondition): boolean | undefined {
    const outcome = this.#options.decide?.(condition)
    if (outcome === undefined) this.#openTest ??= condition
    return outcome
  }

  #open(text: string, path: string, file: IncludedFile | undefined): void {
    const lexer = new Lexer(text, file)
    this.#files.push({ lexer, path, next: lexer.next() })
  }

  #take(file: OpenFile): Token {
    const token = file.next as Token
    this.spend(1, token)
    file.next = file.lexer.next()
    return token
  }

  /** Copies the tokens up to the next macro or directive. Most are such, and this loop is quick before the JIT has warmed. */
  #copyPlain(): void {
    const file = this.#files.at(-1)
    if (!file || this.#notDirective.length > 0 || this.#conditionals.at(-1)?.condition) return
    const { tokens, spent } = this.#result
    const { lexer } = file
    const { joinsTokens, macros, fixedMacros } = this.#options
    const hasMacros = this.#result.macros.size > 0 || macros?.size || fixedMacros?.size
    const isMacro = hasMacros ? (word: string) => this.macro(word) : undefined
    let token = file.next
    let count = 0
    for (; token && token.text !== '#' && spent + count < C_LIMITS.tokens; count++) {
      if (isMacro?.(token.text)) break
      if (joinsTokens) token.text += lexer.plainText(isMacro)
      tokens.push(token)
      token = lexer.next()
    }
    file.next = token
    this.#result.spent += count
  }

  /** The next token of an active branch. */
  #next(): Token | undefined {
    while (this.#files.length > 0) {
      const file = this.#files[this.#files.length - 1] as OpenFile
      const token = this.#notDirective.length > 0 ? this.#notDirective.pop() : this.#nextOf(file)
      const conditional = this.#conditionals.length > 0 ? this.#conditionals.at(-1) : undefined
      if (!token || conditional?.isActive === false) continue
      token.condition = conditional?.condition ?? this.#closedCondition
      this.#closedCondition = undefined
      return token
    }
    return undefined
  }

  /** Undefined after a directive, and at the end of the file. */
  #nextOf(file: OpenFile): Token | undefined {
    if (!file.next) return void this.#files.pop()
    const token = this.#take(file)
    if (token.after !== 'line' || token.text !== '#') return token
    const line: Token[] = []
    while (file.next && file.next.after !== 'line') line.push(this.#take(file))
    if (isDirective(line)) return void this.#obey(line, file)
    this.#notDirective = line.reverse()
    return token
  }

  #obey([word, ...rest]: Token[], file: OpenFile): void {
    if (!word) return
    if (CONDITIONALS.has(word.text)) this.#branch(word, rest, file)
    else if (this.#conditionals.at(-1)?.isActive === false) return
    else if (word.text === 'define') this.#define(rest)
    else if (word.text === 'undef') this.#undefine(rest[0]?.text ?? '')
    else if (word.text === 'include') this.#include(word, rest)
    else if (word.text === 'error') this.#result.errors.push({ text: spelling(rest), place: word })
    else if (word.text === 'pragma') this.#pragma(word, rest[0]?.text, file.path)
  }

  #pragma(place: Place, name: string | undefined, path: string): void {
    if (name === 'once') this.#readOnce.add(path)
    if (name === 'pack') this.#result.packing ??= place
  }

  #define(line: Token[]): void {
    const macro = parseMacro(line, this.#conditionals.at(-1)?.condition)
    const isDefault = macro && macro.name === this.#defaulted && !macro.parameters && macro.body.length > 0
    this.#defaulted = undefined
    if (isDefault && this.#options.isOverridden?.(macro.name, line[0] as Token)) this.#overridden.add(macro.name)
    else if (macro)
      this.#result.macros.set(macro.name, this.#options.keeps?.(macro) ? { ...macro, isKept: true } : macro)
  }

  #undefine(name: string): void {
    this.#result.macros.delete(name)
    this.#overridden.delete(name)
    // Under an open #if, the name has no value that can be used, and is not known to be undefined either.
    this.#removed.set(name, this.#conditionals.at(-1)?.condition === undefined)
  }

  #include(word: Token, line: Token[]): void {
    const argument = spelling(isName(line[0]?.text ?? '') ? expanded(line, this) : line)
    const [, quote, name = argument.slice(0, 200)] = /^(["<])(.{1,200}?)[">]/.exec(argument) ?? []
    const chain = this.#files.slice(1).map(({ path }) => path)
    const found = quote === '"' ? this.#options.includes?.open(name, chain) : undefined
    if (!found) {
      const { condition } = this.#conditionals.at(-1) ?? {}
      const index = this.#result.tokens.length
      this.#result.missingIncludes.push({ name, isSystem: quote === '<', place: word, index, condition })
    } else if (!this.#readOnce.has(found.path)) {
      this.#open(found.text, found.path, { path: found.path, includedAt: word.file?.includedAt ?? word.line })
    }
  }

  #branch(word: Token, rest: Token[], file: OpenFile): void {
    const conditionals = this.#conditionals
    if (word.text.startsWith('if')) {
      if (conditionals.length >= C_LIMITS.nesting)
        throw new CError(word, `#if lines nest deeper than the limit of ${C_LIMITS.nesting}`, 'too-large')
      const outer = conditionals.at(-1)
      conditionals.push({
        start: word,
        isActive: false,
        isDone: outer?.isActive === false,
        condition: outer?.condition,
      })
    }
    // A fragment may be cut from the middle of a conditional, so a stray #else or #endif is passed over.
    const conditional = conditionals.at(-1)
    if (word.text === 'endif') this.#close()
    else if (conditional?.isDone) conditional.isActive = false
    else if (conditional) this.#enter(conditional, word, rest, file)
  }

  #close(): void {
    const condition = this.#conditionals.pop()?.condition
    if (!this.#options.readsEveryBranch) this.#closedCondition = condition ?? this.#closedCondition
  }

  #enter(conditional: Conditional, word: Token, rest: Token[], file: OpenFile): void {
    const { readsEveryBranch } = this.#options
    const test = word.text === 'else' ? [] : this.#testOf(word, rest, file)
    const outcome = word.text === 'else' || this.#outcome(test, word)
    // A macro that was defined under an open #if makes the test depend on that one.
    const inherited = test.find((token) => token.condition)?.condition
    const settled = inherited && readsEveryBranch ? undefined : outcome
    conditional.isActive = settled ?? true
    conditional.isDone = settled ?? !readsEveryBranch
    if (outcome !== undefined) conditional.condition ??= inherited
    else {
      conditional.condition = word.file?.includedAt ?? word.line
      const text = `#${word.text} ${spelling(rest).slice(0, 60)}`
      this.#result.openConditions.push({ text, place: word, test: this.#openTest })
    }
  }

  #outcome(test: Token[], word: Token): boolean | undefined {
    this.#openTest = undefined
    try {
      return conditionOutcome(test, word, this)
    } catch (error) {
      if (error instanceof CError && this.#options.isFragment) return undefined
      throw error
    }
  }

  /** The directive's test as an expression without macros or `defined`. */
  #testOf(word: Token, rest: Token[], file: OpenFile): Token[] {
    const [name] = rest
    if (!word.text.endsWith('def') || !name) return this.#withoutDefined(expanded(rest, this))
    if (!word.text.endsWith('ndef')) return [this.#definedness(name)]
    // An include guard or a default value: the file expects that nothing else has defined the name.
    const isDefined = this.macro(name.text) || this.#overridden.has(name.text) || this.#options.isDefined?.(name.text)
    if (!isDefined && this.#definesNext(file, name.text)) {
      if (!this.isKnownUndefined(name.text)) this.#defaulted = name.text
      return [{ ...name, text: '1' }]
    }
    return [{ ...word, text: '!' }, this.#definedness(name)]
  }

  #definesNext({ next, lexer }: OpenFile, name: string): boolean {
    return next?.text === '#' && spelling(lexer.peek(2)) === `define ${name}`
  }

  #withoutDefined(line: readonly Token[]): Token[] {
    const tokens: Token[] = []
    for (let at = 0; at < line.length; at++) {
      const hasBrackets = line[at + 1]?.text === '('
      const name = line[at]?.text === 'defined' ? line[at + (hasBrackets ? 2 : 1)] : undefined
      tokens.push(name ? this.#definedness(name) : (line[at] as Token))
      if (name) at += hasBrackets ? 3 : 1
    }
    return tokens
  }

  #definedness(name: Token): Token {
    const macro = this.macro(name.text)
    const isDefined =
      macro ||
      this.#overridden.has(name.text) ||
      (!this.isKnownUndefined(name.text) && this.#options.isDefined?.(name.text))
    return isDefined ? { ...name, text: '1', condition: macro?.condition ?? name.condition } : name
  }
}

export const preprocess = (text: string, options: PreprocessOptions = {}): Preprocessed =>
  new Preprocessor(text, options).run()
