// What an argument or a table's cell is worth.
import { constantValue } from '../../c/constant.ts'
import { commandInName, kindInName, namesHandle } from './names.ts'
import type { Statement } from './program.ts'
import { isName } from './statements.ts'
import { closingIndex, splitAtCommas, type Token, textOf } from './tokens.ts'

export interface NumberValue {
  kind: 'number'
  value: number
  /** Makers write bytes in hex, and lengths and waits in decimal. */
  isDecimal: boolean
  text: string
}
export type Value = NumberValue | { kind: 'list'; items: Value[]; text: string } | { kind: 'unknown'; text: string }

type ArrayStatement = Extract<Statement, { kind: 'array' }>

const MAX_DEPTH = 16
const TYPE_WORD = /^(?:const|unsigned|char|byte|int|short|void|_*u(?:int)?(?:8|16|32)(?:_t)?)$/i
/** Constants of headers that init code relies on. The FreeRTOS ones turn ms into ticks. */
const KNOWN = new Map(
  Object.entries({
    MIPI_DCS_PIXEL_FMT_16BIT: 5,
    MIPI_DCS_PIXEL_FMT_18BIT: 6,
    MIPI_DCS_PIXEL_FMT_24BIT: 7,
    HIGH: 1,
    LOW: 0,
    true: 1,
    false: 0,
    portTICK_PERIOD_MS: 1,
    portTICK_RATE_MS: 1,
  }),
)

/** Without casts, `&` and a field's designator. */
function bare(tokens: readonly Token[]): Token[] {
  const start = tokens[0]?.text === '.' && tokens[2]?.text === '=' ? 3 : Number(tokens[0]?.text === '&')
  const kept: Token[] = []
  for (let at = start; at < tokens.length; at++) {
    const isCast = tokens[at]?.text === '(' && TYPE_WORD.test(tokens[at + 1]?.text ?? '')
    if (isCast && tokens[at - 1]?.text !== 'sizeof') at = closingIndex(tokens, at)
    else kept.push(tokens[at] as Token)
  }
  return kept
}

/** A header's name for a packet's data type stands for the long write of its kind, which fits any length. */
function typeConstant(name: string): number | undefined {
  if (!/^(?:DCS|Dcs|GEN|Gen|GENERIC|Generic)$|^[A-Z\d_]*(?:DCS|GEN)[A-Z\d_]*(?:WRITE|_WR)/.test(name)) return undefined
  return kindInName(name) === 'generic' ? 0x29 : 0x39
}

const numberValue = (value: number, text: string, isDecimal = false): Value => ({
  kind: 'number',
  value,
  isDecimal,
  text,
})

/** The constants and arrays that are known at one point of the code. */
export class Scope {
  /** The values of `const` variables. One is empty where the file gives several, or one under a condition. */
  private readonly defines: Map<string, Token[]>
  private readonly arrays: Map<string, { items: Value[]; size?: number; isBuffer: boolean }>
  private readonly numbers = new Map<string, bigint | undefined>()

  constructor(defines: Map<string, Token[]>, outer?: Scope) {
    this.defines = defines
    this.arrays = new Map(outer?.arrays)
  }

  declare({ name, size, items, condition }: ArrayStatement): void {
    const values = items.map((item) => this.cell(item, 0, condition))
    const isBuffer = values.length <= 1 && values.every((item) => item.kind === 'number' && item.value === 0)
    const stated = this.integer(size)
    this.arrays.set(name, { items: values, size: stated === undefined ? undefined : Number(stated), isBuffer })
  }

  /** `name[index] = value`. */
  assign(name: string, index: Token[], value: Value): void {
    const known = this.arrays.get(name) ?? { items: [], isBuffer: true }
    const items = [...known.items]
    const at = Number(this.integer(index) ?? -1)
    if (at < 0 || at > 1024) items[0] = { kind: 'unknown', text: `${name}[${textOf(index)}]` }
    else items[at] = value
    const filled = Array.from(items, (item, at): Value => item ?? { kind: 'unknown', text: `${name}[${at}]` })
    this.arrays.set(name, { ...known, items: filled })
  }

  /** A buffer that was sent is filled anew, so that a byte left from the last packet is never taken in silence. */
  sent(name: string): void {
    if (this.arrays.get(name)?.isBuffer) this.arrays.set(name, { items: [], isBuffer: true })
  }

  value(all: readonly Token[], depth = 0): Value {
    const tokens = bare(all)
    const text = textOf(tokens).slice(0, 60)
    const items = depth < MAX_DEPTH ? this.items(tokens, depth) : undefined
    if (items) return { kind: 'list', items, text }
    // C would refuse 08 and 09, which makers write for lengths.
    if (/^(?:0\d|\d+\.\d+)$/.test(text)) return numberValue(Number(text), text, true)
    const value = this.integer(tokens)
    if (value === undefined) return { kind: 'unknown', text }
    return numberValue(Number(value), text, /^\d+$|^(?:sizeof|ARRAY_SIZE)\b/.test(text))
  }

  /** A cell that has a conditional of its own is unknown. */
  private cell(tokens: Token[], depth: number, outer: number | undefined): Value {
    const condition = tokens[0]?.condition ?? outer
    if (condition === outer || condition === undefined) return this.value(tokens, depth + 1)
    return { kind: 'unknown', text: `${textOf(tokens).slice(0, 40)} (under the conditional on line ${condition})` }
  }

  private items(tokens: Token[], depth: number): Value[] | undefined {
    const { text = '', condition } = tokens[0] ?? {}
    if ((text === '{' || text === '[') && closingIndex(tokens, 0) === tokens.length - 1)
      return splitAtCommas(tokens.slice(1, -1)).map((item) => this.cell(item, depth, condition))
    if (tokens.length > 1) return undefined
    if (/^(?:NULL|nullptr)$/.test(text)) return []
    if (!/^"(?:\\x[\da-f]{2})*"$/i.test(text)) return this.arrays.get(text)?.items
    return (text.match(/x../gi) ?? []).map((byte) => numberValue(Number(`0${byte}`), `0${byte}`))
  }

  private integer(tokens: readonly Token[], depth = 0): bigint | undefined {
    // A macro that was defined under an open #if has no certain value.
    if (tokens.some(({ expansion }) => expansion?.some(({ condition }) => condition))) return undefined
    const hasMacros = tokens.some(({ expansion }) => expansion)
    const whole = hasMacros ? bare(tokens.flatMap((token) => token.expansion ?? token)) : tokens
    const plain = whole.filter(({ text }) => !/^(?:pdMS_TO_TICKS|K_MSEC)$/.test(text))
    return constantValue(plain, (name, argument) => {
      if (argument === undefined) return this.constant(name, depth)
      const array = /^(?:sizeof|ARRAY_SIZE)$/.test(name) ? this.arrays.get(argument) : undefined
      return array && BigInt(array.size ?? array.items.length)
    })
  }

  private constant(name: string, depth: number): bigint | undefined {
    const body = this.defines.get(name)
    if (!body) {
      const known = KNOWN.get(name) ?? commandInName(name)?.code ?? typeConstant(name)
      return known === undefined ? undefined : BigInt(known)
    }
    if (!this.numbers.has(name) && depth < MAX_DEPTH) {
      this.numbers.set(name, undefined)
      this.numbers.set(name, this.integer(bare(body), depth + 1))
    }
    return this.numbers.get(name)
  }
}

/** The device or link that a call is made on. Names in capitals are constants, and are never taken for one. */
export function isHandle(tokens: readonly Token[], value: Value): boolean {
  const name = tokens.findLast(isName)?.text ?? ''
  return value.kind === 'unknown' && /[a-z]/.test(name) && namesHandle(name)
}

/** The first part of the values that is not known. */
export function firstUnknown(values: readonly Value[]): string | undefined {
  for (const value of values) {
    const text = value.kind === 'list' ? firstUnknown(value.items) : value.kind === 'unknown' ? value.text : undefined
    if (text !== undefined) return text
  }
  return undefined
}
