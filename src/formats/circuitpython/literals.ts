// The value of a Python expression that is made of literals and of names that hold them.
import { SIZE_LIMITS } from '../../support/size-limit.ts'
import { type PythonToken, partsBetween } from './lines.ts'

export interface Byte {
  value: number
  line: number
}
export type Keywords = Map<string, Literal>
/** True is 1, and False and None are 0. `bytes` is also a list of numbers. */
export type Literal =
  | { kind: 'number'; value: number }
  | { kind: 'bytes'; bytes: Byte[] }
  | { kind: 'dict'; entries: Keywords }
  | { kind: 'object'; type: string; keywords: Keywords }
  /** `why` is a whole message. */
  | { kind: 'unknown'; why: string; line: number }
export type Names = ReadonlyMap<string, Literal>

const MOST_BYTES = SIZE_LIMITS['init code'] / 32
const CONSTANTS = new Map(Object.entries({ True: 1, False: 0, None: 0 }))
const ESCAPES: Record<string, number> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, '\\': 92, '"': 34, "'": 39 }
/** The loosest first. */
const OPERATORS: [string, (left: number, right: number) => number][] = [
  ['|', (left, right) => left | right],
  ['<<', (left, right) => left * 2 ** right],
  ['+', (left, right) => left + right],
  ['*', (left, right) => left * right],
]

const numberLiteral = (value: number): Literal => ({ kind: 'number', value })
export function notLiteral(tokens: readonly PythonToken[]): Literal {
  const text = tokens.slice(0, 6).map(({ text, inner }) => (inner ? `${text}…` : text))
  const why = `the value of "${text.join(' ').slice(0, 40)}" is not known without running the program; write it out in its place`
  return { kind: 'unknown', why, line: tokens[0]?.line ?? 1 }
}

/** NaN stands for what Python refuses. */
function bytesOfString({ text, line }: PythonToken): Byte[] {
  const quote = /^b("""|'''|.)/i.exec(text)?.[1] ?? ''
  const parts =
    text.slice(1 + quote.length, -quote.length).match(/\\(?:x.{0,2}|[0-7]{1,3}|[abtnvfr\\"'\n])|[\s\S]/g) ?? []
  return parts.flatMap((part) => {
    if (part === '\\\n') return []
    if (part.length === 1) return { value: part < '\x80' ? part.charCodeAt(0) : Number.NaN, line }
    const hex = part.length === 4 ? Number(`0${part.slice(1)}`) : Number.NaN
    return { value: part[1] === 'x' ? hex : (ESCAPES[part[1] ?? ''] ?? Number.parseInt(part.slice(1), 8)), line }
  })
}

function listLiteral(items: PythonToken[][], names: Names): Literal {
  const bytes: Byte[] = []
  for (const item of items) {
    const literal = literalOf(item, names)
    if (literal.kind !== 'number') return literal.kind === 'unknown' ? literal : notLiteral(item)
    bytes.push({ value: literal.value, line: item[0]?.line ?? 1 })
  }
  return { kind: 'bytes', bytes }
}

/** The arguments of a call, or the entries of a dictionary. One that is spread and not known is kept under `**`. */
export function argumentsOf(inner: readonly PythonToken[], names: Names): { values: Literal[]; keywords: Keywords } {
  const [values, keywords] = [[] as Literal[], new Map<string, Literal>()]
  for (const part of partsBetween(inner, ',')) {
    const [first = '', second = ''] = part.map(({ text }) => text)
    if (first === '**') {
      const spread = literalOf(part.slice(1), names)
      for (const [key, value] of spread.kind === 'dict' ? spread.entries : [['**', spread] as const])
        keywords.set(key, value)
    } else if (/^[=:]$/.test(second)) keywords.set(first.replace(/^["']|["']$/g, ''), literalOf(part.slice(2), names))
    else values.push(literalOf(part, names))
  }
  return { values, keywords }
}

function callLiteral(name: string, inner: PythonToken[], names: Names): Literal | undefined {
  const { values, keywords } = argumentsOf(inner, names)
  const [first] = values
  if (name === 'const') return first
  if (name === 'dict')
    return { kind: 'dict', entries: new Map([...(first?.kind === 'dict' ? first.entries : []), ...keywords]) }
  if (name !== 'bytes' && name !== 'bytearray') return { kind: 'object', type: name.split('.').at(-1) ?? '', keywords }
  return first?.kind === 'number' ? undefined : (first ?? { kind: 'bytes', bytes: [] })
}

function operand(tokens: readonly PythonToken[], names: Names): Literal | undefined {
  const [first, second] = tokens
  if (!first) return undefined
  const { text, inner } = first
  if (tokens.every((token) => /^b["']/i.test(token.text)))
    return { kind: 'bytes', bytes: tokens.flatMap(bytesOfString) }
  if (tokens.length === 2 && second?.text === '(') return callLiteral(text, second.inner ?? [], names)
  if (second) return undefined
  if (text === '{') return { kind: 'dict', entries: argumentsOf(inner ?? [], names).keywords }
  if (inner) {
    const isPlain = text === '(' && inner.length > 0 && !inner.some((token) => token.text === ',')
    return isPlain ? literalOf(inner, names) : listLiteral(partsBetween(inner, ','), names)
  }
  const value = /^\d/.test(text) ? Number(text.replaceAll('_', '')) : CONSTANTS.get(text)
  return value === undefined || Number.isNaN(value) ? names.get(text) : numberLiteral(value)
}

export function literalOf(tokens: readonly PythonToken[], names: Names): Literal {
  const [operator, apply] = OPERATORS.find(([sign]) => tokens.some(({ text }) => text === sign)) ?? []
  if (!operator || !apply) return operand(tokens, names) ?? notLiteral(tokens)
  const parts = partsBetween(tokens, operator).map((part) => literalOf(part, names))
  const [numbers, lists] = [
    parts.filter((part) => part.kind === 'number'),
    parts.filter((part) => part.kind === 'bytes'),
  ]
  if (parts.length > 1 && numbers.length === parts.length)
    return numberLiteral(numbers.map(({ value }) => value).reduce((left, right) => apply(left, right)))
  const length = lists.reduce((sum, { bytes }) => sum + bytes.length, 0)
  if (operator === '+' && lists.length === parts.length && length <= MOST_BYTES)
    return { kind: 'bytes', bytes: lists.flatMap(({ bytes }) => bytes) }
  return parts.find(({ kind }) => kind === 'unknown') ?? notLiteral(tokens)
}
