// Init code as tokens: what the C preprocessor leaves, without the comments of makers' scripts.

import type { MissingInclude } from '../../c/missing-include.ts'
import type { Macro } from '../../c/preprocess/macros.ts'
import { OpenIfs } from '../../c/preprocess/open-ifs.ts'
import { type Preprocessed, preprocess } from '../../c/preprocess/preprocessor.ts'
import { type MacroOptions, userMacros } from '../../c/preprocess/user-macros.ts'
import { isName, type Token, tokensOf } from '../../c/tokens.ts'
import { PanelkitError } from '../../panel/errors.ts'
import { namesData, namesPage, namesUnit, namesWait, namesWrite } from './names.ts'

export type { Token }

const MOST_TOKENS = 1_000_000
const LONGEST_NAME = 200

export interface Tokens {
  tokens: Token[]
  /** The macros at the end of the file, with the user's. */
  macros: Macro[]
  openIfs: OpenIfs
  hasIncludes: boolean
}

/** The index of the bracket that closes the one at `open`. */
export function closingIndex(tokens: readonly Token[], open: number): number {
  let depth = 0
  for (let at = open; at < tokens.length; at++) {
    const { text } = tokens[at] as Token
    if (isOpening(text)) depth++
    else if (text.length === 1 && ')]}'.includes(text) && --depth === 0) return at
  }
  const { text, line } = tokens[open] as Token
  throw new PanelkitError('invalid-input', `line ${line}: the "${text}" here is never closed; is the file cut short?`)
}

export const isOpening = (text: string | undefined): boolean => text === '(' || text === '[' || text === '{'

/** Splits at the commas that are outside brackets. A comma at the end adds no part. */
export function splitAtCommas(tokens: readonly Token[]): Token[][] {
  const parts: Token[][] = []
  let start = 0
  for (let at = 0; at < tokens.length; at++) {
    if (isOpening(tokens[at]?.text)) at = closingIndex(tokens, at)
    else if (tokens[at]?.text === ',') {
      parts.push(tokens.slice(start, at))
      start = at + 1
    }
  }
  return start < tokens.length ? [...parts, tokens.slice(start)] : parts
}

export const textOf = (tokens: readonly Token[]): string => tokens.map(({ text }) => text).join(' ')

const isByteList = (body: readonly Token[]) =>
  body.length > 1 && body.every(({ text }, at) => (at % 2 ? text === ',' : /^\d/.test(text)))

/**
 * The reader goes by names, so most macros keep theirs. Those are expanded that hide something: bytes, arithmetic, or
 * the wait whose name has the unit.
 */
function keepsName({ name, parameters, body, condition }: Macro): boolean {
  if (condition) return true
  const names = body.map(({ text }) => text).filter((text) => isName(text) && !parameters?.includes(text))
  if (namesWait(name)) return namesUnit(name) || !names.some(namesWait) || (!parameters && body.length > 1)
  if (!parameters) return !isByteList(body)
  if (!namesPage(name) && (namesWrite(name) || namesData(name))) return true
  const holdsBytes = body.some(({ text }) => /^0x/i.test(text) || (namesPage(name) && namesWrite(text)))
  const isArithmetic = names.length === 0 && body.some(({ text }) => /^(?:[-+*/%&|^]|<<|>>)$/.test(text))
  return !holdsBytes && !isArithmetic
}

/** The user's numbers keep their names as the file's do. The user's macros are on no line of the file. */
function fixedMacros(options: MacroOptions): Map<string, Macro | undefined> {
  const macros = userMacros(options)
  for (const macro of macros.values()) {
    if (!macro || macro.parameters) continue
    macro.isKept = macro.body.length === 1 && !isName(macro.body[0]?.text ?? '')
    for (const token of macro.body) token.line = 0
  }
  return macros
}

/** An include among the statements may hold commands. As a call that nothing defines, it is reported. */
function withIncludes(tokens: readonly Token[], includes: readonly MissingInclude[]): Token[] {
  const result: Token[] = []
  let [depth, next] = [0, 0]
  for (const [at, token] of tokens.entries()) {
    for (let include = includes[next]; include?.index === at; include = includes[++next]) {
      const { place, condition } = include
      if (depth > 0) result.push(...tokensOf('include(),').map((part) => ({ ...part, line: place.line, condition })))
    }
    depth += Number(token.text === '{') - Number(token.text === '}')
    result.push(token)
  }
  return result
}

/** Scripts start a comment with `#`, and a whole line of comment with `;`. Lua's `--` is one where C could not have it. */
function withoutComments(tokens: readonly Token[]): Token[] {
  const linesWith = (sign: string) => new Set(tokens.filter(({ text }) => text === sign).map(({ line }) => line))
  const [linesWithCalls, linesWithSemicolons] = [linesWith('('), linesWith(';')]
  let commentLine = 0
  return tokens.filter(({ text, line, after }, at) => {
    const mayStart = after === 'line' && (text === '--' || (text === ';' && tokens[at + 1]?.line === line))
    const isAfterCall = tokens[at - 1]?.text === ')' && !linesWithSemicolons.has(line)
    const isLua = text === '--' && (isAfterCall || (isName(tokens[at + 1]?.text ?? '') && tokens[at + 2]?.text === '('))
    if (text === '#' || text === '##' || isLua || (mayStart && !linesWithCalls.has(line))) commentLine = line
    return line !== commentLine
  })
}

/** `tft.write` and `mipi.write` become one name. */
function withDottedNames(tokens: readonly Token[]): Token[] {
  const joined: Token[] = []
  for (const token of tokens) {
    const [owner, dot] = [joined[joined.length - 2], joined[joined.length - 1]]
    const isMember = dot?.text === '.' && dot.after === 'nothing' && token.after === 'nothing' && isName(token.text)
    if (isMember && owner && owner.text.length < LONGEST_NAME && isName(owner.text))
      joined.splice(-2, 2, { ...owner, text: `${owner.text}.${token.text}`, expansion: undefined })
    else joined.push(token)
  }
  return joined
}

/** A backslash at the end of a comment is decoration, or half of a character in GBK, and joins no lines. */
const withClosedComments = (text: string) => text.replace(/\/\/[^\n]*/g, '$& ')

/** An `#if` around all of the code only picks this file among those of other panels, so it holds. */
function withoutGuard(text: string, read: (text: string) => Preprocessed): Preprocessed {
  const whole = read(text)
  const line = whole.tokens[0]?.condition
  if (!line) return whole
  const lines = text.split('\n')
  if (!/^\s*#\s*if(?:(?!\/\*)[^\\])*$/.test(lines[line - 1] ?? '')) return whole
  const settled = (outcome: number) => read(lines.with(line - 1, `#if ${outcome}`).join('\n'))
  return settled(0).tokens.length === 0 ? settled(1) : whole
}

export function tokenise(text: string, options: MacroOptions = {}): Tokens {
  const fixed = fixedMacros(options)
  const { tokens, macros, missingIncludes, openConditions } = withoutGuard(
    withClosedComments(text).normalize('NFKC'),
    (source) => preprocess(source, { fixedMacros: fixed, keeps: keepsName, readsEveryBranch: true, isFragment: true }),
  )
  if (tokens.length > MOST_TOKENS)
    throw new PanelkitError('too-large', 'the init code is too long; cut it down to one panel')
  const statements = withDottedNames(withoutComments(withIncludes(tokens, missingIncludes)))
  const all = [...new Map([...macros, ...fixed]).values()].filter((macro) => macro !== undefined)
  return {
    tokens: statements,
    macros: all,
    openIfs: new OpenIfs(openConditions),
    hasIncludes: missingIncludes.length > 0,
  }
}
