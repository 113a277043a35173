// The statements of C-like init code. Makers' files seldom compile, so semicolons and functions are optional.
import { PanelkitError } from '../../panel/errors.ts'
import { uncertain } from './events.ts'
import { waitStatement } from './lines.ts'
import { namesWait, namesWrite } from './names.ts'
import type { Program, Statement, StatementSpan } from './program.ts'
import { closingIndex, isOpening, splitAtCommas, type Token, textOf } from './tokens.ts'

const MAX_DEPTH = 64
const ASSIGNMENTS = '= += -= *= /= %= &= |= ^= <<= >>='.split(' ')
/** The test for a call that has failed. What a driver then does is no part of the start-up. */
const FAILURE = /^(?:ret|rc|err|[\w.]*accum_err)(?: < 0| != 0| != ESP_OK)?$/
const MARKED_CALL = uncertain(
  'init-unreadable',
  'the sign in front of this call may make it a comment; remove the sign, or write // in its place',
)
export const isHex = ({ text }: Token): boolean => /^0x/i.test(text)
export const isName = (token: Token | undefined): boolean => /^[a-z_]/i.test(token?.text ?? '')
const isNumber = ({ text }: Token) => /^\d/.test(text)

function spanOfTokens(tokens: Token[], condition?: number): StatementSpan {
  return { tokens, line: tokens[0]?.line ?? 0, condition: condition ?? tokens.find((t) => t.condition)?.condition }
}

/** The first of `texts` that is outside brackets, or -1. */
function outerIndex(tokens: readonly Token[], ...texts: string[]): number {
  for (let at = 0; at < tokens.length; at++) {
    if (texts.includes(tokens[at]?.text ?? '')) return at
    if (isOpening(tokens[at]?.text)) at = closingIndex(tokens, at)
  }
  return -1
}

/** The first call among the tokens. One that only checks the result of another gives way to that one. */
export function callIn(tokens: Token[], condition?: number, depth = 0): Statement | undefined {
  const open = tokens.findIndex(({ text }, at) => text === '(' && isName(tokens[at - 1]))
  if (open < 0 || depth > MAX_DEPTH) return undefined
  const name = (tokens[open - 1] as Token).text
  const close = closingIndex(tokens, open)
  const values = splitAtCommas(tokens.slice(open + 1, close))
  const sends = ({ text }: Token, at: number, rest: Token[]) =>
    rest[at + 1]?.text === '(' && (namesWrite(text) || namesWait(text))
  if (tokens.slice(close).some(sends)) return { ...spanOfTokens(tokens, condition), kind: 'tangled' }
  const inner = /err|check|try|assert|warn_on|^return$/i.test(name)
    ? callIn(values[0] ?? [], condition, depth + 1)
    : undefined
  return inner ?? { ...spanOfTokens(tokens, condition), kind: 'call', name, values }
}

function assignment(tokens: Token[], equals: number, condition?: number): Statement {
  // An operator such as `|=` stays in the value, which is then unknown.
  const [target, value] = [tokens.slice(0, equals), tokens.slice(equals + Number(tokens[equals]?.text === '='))]
  const bracket = target.findIndex(({ text }) => text === '[')
  const name = (bracket < 0 ? target.findLast(isName) : target[bracket - 1])?.text ?? ''
  const index = bracket < 0 ? undefined : target.slice(bracket + 1, closingIndex(target, bracket))
  if (value[0]?.text === '{') {
    const items = splitAtCommas(value.slice(1, closingIndex(value, 0)))
    return { ...spanOfTokens(target, condition), tokens, kind: 'array', name, size: index ?? [], items }
  }
  const isConstant = target.some(({ text }) => /^const(?:expr)?$/.test(text))
  const call = /^(?:sizeof|ARRAY_SIZE)$/.test(value[0]?.text ?? '') ? undefined : callIn(value, condition)
  return call ?? { ...spanOfTokens(tokens, condition), kind: 'assignment', name, index, value, isConstant }
}

function simpleStatement(tokens: Token[], condition?: number): Statement {
  const equals = outerIndex(tokens, ...ASSIGNMENTS)
  if (equals > 0) return assignment(tokens, equals, condition)
  const call = callIn(tokens, condition)
  const other: Statement = { ...spanOfTokens(tokens, condition), kind: 'other' }
  const hasUnit = tokens.some(({ text }) => /^\d*[mu]s$/.test(text)) && tokens.some(isNumber)
  const wait = (!call || hasUnit) && isName(tokens[0]) && waitStatement(tokens, condition)
  if (wait) return wait
  if (!call) return other
  if (/^[;'/%*-]/.test(tokens[0]?.text ?? ''))
    return { ...spanOfTokens(tokens, condition), kind: 'other', doubt: MARKED_CALL }
  if (call.kind !== 'call') return call
  // A prototype or a title has brackets too, but words in front of them or side by side in them.
  const isWordy = tokens.some((token, at) => isName(token) && isName(tokens[at + 1]) && token.text !== 'return')
  const hasBytes = tokens.some(isHex)
  const isDeclared = isWordy && isName(tokens[1]) && tokens[0]?.text !== 'return'
  return isDeclared && !hasBytes && !(namesWait(call.name) && tokens.some(isNumber)) ? other : call
}

/** What follows a function's last `return` handles errors. A `goto` that is sure to be taken would undo that. */
function upToReturn(body: Statement[]): Statement[] {
  const end = body.findIndex(({ tokens, condition }) => !condition && tokens[0]?.text === 'return')
  const jumps = body.slice(0, end).some(({ tokens, condition }) => !condition && tokens[0]?.text === 'goto')
  return end < 0 || jumps ? body : body.slice(0, end + 1)
}

class Parser {
  readonly functions: Program['functions'] = []
  private readonly tokens: Token[]
  private at = 0
  private depth = 0

  constructor(tokens: Token[]) {
    this.tokens = tokens
  }

  private get text(): string | undefined {
    return this.tokens[this.at]?.text
  }

  /** Reads up to the token at `end` into `into`. */
  statements(end: number, into: Statement[], condition?: number): Statement[] {
    while (this.at < end) this.statement(end, into, condition)
    return into
  }

  private statement(end: number, into: Statement[], condition?: number): void {
    const { text = '', line = 0, after } = this.tokens[this.at] ?? {}
    if (++this.depth > MAX_DEPTH) throw new PanelkitError('too-large', `line ${line}: the code is nested too deeply`)
    const isMarked =
      text === ';' &&
      after === 'line' &&
      this.tokens[this.at + 2]?.text === '(' &&
      this.tokens[this.at + 2]?.line === line
    if (/^(?:[;,})]|do)$/.test(text) && !isMarked) this.at++
    else if (text === '{') this.braces(into, condition)
    else if (/^(?:if|for|while|switch|else)$/.test(text)) this.control(end, into, condition)
    else this.simple(end, into, condition)
    this.depth--
  }

  /** Reads the brackets after `if`, `for`, `while` or `switch`. The call that an `if` tests is made in any case. */
  private head(keyword: string, into: Statement[], condition?: number): Token[] {
    if (keyword === 'else' || this.text !== '(') return []
    const close = closingIndex(this.tokens, this.at)
    const head = this.tokens.slice(this.at + 1, close)
    const call = keyword === 'if' && callIn(head, condition)
    if (call) into.push(call.kind === 'call' ? { ...call, isTest: true } : call)
    this.at = close + 1
    return head
  }

  private control(end: number, into: Statement[], condition?: number): void {
    const { text, line } = this.tokens[this.at++] as Token
    const handlesError = FAILURE.test(textOf(this.head(text, into, condition))) && text === 'if'
    const body: Statement[] = []
    if (this.at < end) this.statement(end, body, condition ?? line)
    const isCleanUp = handlesError && !body.some(({ tokens }) => tokens.some(isHex))
    for (const statement of isCleanUp ? [] : body) into.push(statement)
  }

  private braces(into: Statement[], condition?: number): void {
    const close = closingIndex(this.tokens, this.at)
    const tokens = this.tokens.slice(this.at, close + 1)
    const inner = tokens.slice(1, -1)
    const isRow = outerIndex(inner, ';') < 0 && (outerIndex(inner, ',') >= 0 || /^\d/.test(inner[0]?.text ?? ''))
    if (isRow) {
      const items = inner[0]?.text === '{' ? splitAtCommas(inner) : [tokens]
      const last = into.at(-1)
      if (last?.kind === 'array' && !last.name) for (const item of items) last.items.push(item)
      else into.push({ ...spanOfTokens(tokens.slice(0, 1), condition), kind: 'array', name: '', size: [], items })
    } else {
      this.at++
      this.statements(close, into, condition)
    }
    this.at = close + 1
  }

  /** Whether a statement that has reached the token before `at` ends there although it has no semicolon. */
  private endsBefore(at: number): boolean {
    const [last, next] = [this.tokens[at - 1] as Token, this.tokens[at] as Token]
    if (next.text === ';') return true
    if (next.text === '{') return last.text !== '='
    const isAfterCall = last.text === ')' && (next.text === ',' || (isName(next) && this.tokens[at + 1]?.text === '('))
    if (isAfterCall || last.text === '}') return true
    return next.line > last.line && last.text !== '=' && !/^(?:[=(|+]|[|+]=)$/.test(next.text)
  }

  private simple(end: number, into: Statement[], condition?: number): void {
    const start = this.at
    do this.at = (isOpening(this.text) ? closingIndex(this.tokens, this.at) : this.at) + 1
    while (this.at < end && !this.endsBefore(this.at))
    const tokens = this.tokens.slice(start, this.at)
    const header = this.text === '{' && tokens.at(-1)?.text === ')' && this.depth === 1 && callIn(tokens)
    if (header && header.kind === 'call' && !tokens.some(isNumber)) {
      const close = closingIndex(this.tokens, this.at++)
      this.functions.push({ name: header.name, line: header.line, body: upToReturn(this.statements(close, [])) })
    } else if (this.text === '{' && tokens.some(({ text }) => /^(?:struct|enum|union)$/.test(text))) {
      const close = closingIndex(this.tokens, this.at)
      this.at = close + 1
    } else if (this.text === ';' && tokens.length === 1 && /^[A-Z]\w+$/.test(tokens[0]?.text ?? '')) {
      // A macro may stand for a whole statement.
      into.push({ ...spanOfTokens(tokens, condition), kind: 'call', name: tokens[0]?.text ?? '', values: [] })
    } else into.push(simpleStatement(tokens, condition))
  }
}

export function parseProgram(tokens: Token[]): Program {
  const parser = new Parser(tokens)
  return { top: parser.statements(tokens.length, []), functions: parser.functions }
}
