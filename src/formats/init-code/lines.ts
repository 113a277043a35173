// Init code that is lines of hex, each perhaps after a word such as `mipi.write`. Each line becomes a call.
import { uncertain } from './events.ts'
import { namesReset, namesWait } from './names.ts'
import type { Statement } from './program.ts'
import { type Token, textOf } from './tokens.ts'

/** The name of the call that a line without a word of its own becomes. */
export const BARE_LINE = 'write line'

const hexDigits = (text: string) => /^(?:0x([\da-f]+)|([\da-f]{2})h?)$/i.exec(text)?.slice(1).join('')

/** C has calls with numbers in them, or braces. A wait may be written as a call among lines of hex too. */
export function isLikeC(tokens: readonly Token[]): boolean {
  let name = ''
  return tokens.some(({ text }, at) => {
    if (text === '(') name = tokens[at - 1]?.text ?? ''
    const sends = /^0x/i.test(text) || (text === ')' && tokens[at + 1]?.text === ';')
    const isCall = sends && /^[a-z_]/i.test(name) && !namesWait(name)
    if (text === ')') name = ''
    return text === '{' || isCall
  })
}

/** `delay 120`, `Delay(120)`, `wait 120 ms`, and `120ms` after a word in another script. */
function waitOf(tokens: Token[]): { name: string; amount: string } | undefined {
  const text = textOf(tokens.filter(({ text }) => /^\w/.test(text)))
  const [, word = '', amount, unit = ''] =
    /^(?:([a-z_.]{1,40}) ?)?(?:for )?(0x[\da-f]+|\d+(?:\.\d+)?) ?([mu]?s)?(?:ec)?$/i.exec(text) ?? []
  if (!amount || !(word ? namesWait(word) : unit) || tokens.some((token) => token.text === '-')) return undefined
  return { name: unit ? `delay_${unit}` : word, amount: amount.replace(/^0+(?=\d)/, '') }
}

/** A wait without brackets, as a call. */
export function waitStatement(tokens: Token[], condition?: number): Statement | undefined {
  const [first] = tokens
  const wait = waitOf(tokens)
  if (!first || !wait) return undefined
  const values = [[{ ...first, text: wait.amount }]]
  return { tokens, line: first.line, condition: condition ?? first.condition, kind: 'call', name: wait.name, values }
}

/** A semicolon starts a comment, unless a byte or a wait follows it. */
function withoutComment(tokens: Token[]): Token[] {
  const semicolon = tokens.findIndex(({ text }) => text === ';')
  const rest = tokens.slice(semicolon + 1)
  return semicolon > 0 && !hexDigits(rest[0]?.text ?? '') && !waitOf(rest) ? tokens.slice(0, semicolon) : tokens
}

/** The line's words, of which the first may be a register written as `RB0`. */
function wordsOf(tokens: Token[]): string[] {
  const words = tokens.map(({ text }) => text).filter((text) => !/^[,:=|[\]]$/.test(text))
  return words.map((word, at) =>
    at === 0 && /^R[\da-fA-F]{2}[hH]?$/.test(word) && word !== 'Red' ? word.slice(1) : word,
  )
}

const isVerb = (word = '') => /^[a-z_]/i.test(word) && !/^R?[\da-f]+h?$/i.test(word)

const isPrefixed = ({ text }: Token) => /^0x/i.test(text)

/** Where some bytes have `0x`, one without it may be decimal, unless the file writes others such as `F1` that way. */
function mayMixBases(lines: Token[][]): boolean {
  return !lines.some((line) => line.some(isPrefixed) && line.some(({ text }) => /^(?!\d\d)[\da-f]{2}$/i.test(text)))
}

function lineStatement(all: Token[], mayMix: boolean): Statement {
  const tokens = withoutComment(all)
  const first = tokens[0] as Token
  const place = { tokens, line: first.line, condition: first.condition }
  const wait = waitStatement(tokens)
  if (wait) return wait
  const words = wordsOf(tokens)
  const name = isVerb(words[0]) || /^[cd]$/i.test(words[0] ?? '') ? words.shift() : BARE_LINE
  const isLevel = words.length === 1 && namesReset(name ?? '')
  const isBytes = (isLevel || words.some(hexDigits)) && words.every((word) => hexDigits(word) || /^\d$/.test(word))
  if (!name || !isBytes) return { ...place, kind: 'other' }
  const bare = mayMix && tokens.some(isPrefixed) && words.find((word) => /^[1-9]\d$/.test(word))
  if (bare)
    return {
      ...place,
      kind: 'other',
      doubt: uncertain('init-value', `${bare} may be decimal or hex; write every byte with 0x`),
    }
  const values = words.map((word) => [{ ...first, text: word.length > 1 ? `0x${hexDigits(word)}` : word }])
  return { ...place, kind: 'call', name, values }
}

const LONG_LINE = 8
const isWrite = (line: Statement) => line.kind === 'call' && !namesWait(line.name) && !namesReset(line.name)
const startsWithWord = ({ tokens: [first] }: Statement) =>
  /^[a-z_]/i.test(first?.text ?? '') && !hexDigits(first?.text ?? '')
const endsWithComma = ({ tokens }: Statement) => tokens.at(-1)?.text === ','

/** Bytes are not read if they may continue the line before: by their indentation in `text`, a comma, or a missing word. */
export function parseLines(tokens: readonly Token[], text: string): Statement[] {
  const sourceLines = text.split('\n')
  const indent = (line: number) => sourceLines[line - 1]?.search(/\S/) ?? 0
  const lines: Token[][] = []
  for (const token of tokens) {
    const last = lines.at(-1)
    const previous = last?.at(-1)?.line ?? 0
    if (last && (previous === token.line || sourceLines[previous - 1]?.trimEnd().endsWith('\\'))) last.push(token)
    else lines.push([token])
  }
  const mayMix = mayMixBases(lines.map(withoutComment))
  const statements = lines.map((line) => lineStatement(line, mayMix))
  const writes = statements.filter(isWrite)
  const isUsual = (has: (line: Statement) => boolean) => writes.filter(has).length * 2 > writes.length
  const [usesWords, usesCommas] = [isUsual(startsWithWord), isUsual(endsWithComma)]
  return statements.map((statement, at) => {
    const before = statements[at - 1]
    if (
      statement.kind !== 'call' ||
      statement.name !== BARE_LINE ||
      startsWithWord(statement) ||
      before?.kind !== 'call'
    )
      return statement
    const isIndented = before.values.length >= LONG_LINE && indent(statement.line) > indent(before.line)
    const mayContinue =
      isIndented ||
      (usesWords && isWrite(before)) ||
      (!usesCommas && endsWithComma(before) && before.values.length >= LONG_LINE)
    return mayContinue ? { ...statement, kind: 'other' } : statement
  })
}
