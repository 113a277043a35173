// The values of a running program, and the blocks of memory that pointers lead to.
import { BOOL, type Cause, DOUBLE, INT, type IntegerType, type PointerType, type Type, VOID } from './types.ts'

export interface Integer {
  kind: 'integer'
  type: IntegerType
  value: bigint
  /** It comes from the size of a type of a missing header, so it serves only to allocate, fill and copy that type. */
  standIn?: StandIn
}

export interface StandIn {
  cause: Cause
  /** The type of whose size the value is a multiple, if it is one. */
  unit?: Type
}

/** The variable, member or array that a pointer was taken from, and that code may write through it. */
export interface Span {
  block: Block
  start: number
  /** Without it, the span reaches to the end of the block. */
  type?: Type
}

export interface Real {
  kind: 'real'
  type: Type
  value: number
}

/** Without a block it is a plain number, such as NULL or an ERR_PTR. */
export interface Pointer {
  kind: 'pointer'
  type: PointerType
  block?: Block
  offset: number
  span?: Span
}

/** A copy of a struct or a union. */
export interface Aggregate {
  kind: 'aggregate'
  type: Type
  cells: Cell[]
  /** Where an object of a foreign type lies, which may really be an array. */
  span?: Span
}

/** A value that the file does not settle. Whatever is computed from it is unknown for the same cause. */
export interface Unknown {
  kind: 'unknown'
  type: Type
  cause: Cause
  /** The same for the same computation, so that a test of it has one outcome in a run. */
  key: string
  /** It is true where the value that `key` stands for is zero. */
  isNegated?: boolean
  /** It fills many objects, which need not be equal, so each gets a key of its own. */
  isSpread?: boolean
  /** Of a pointer: what it leads into. */
  span?: Span
}

export type Value = Integer | Real | Pointer | Aggregate | Unknown

/** The members that code has used of an object with a foreign type. */
export interface Members {
  kind: 'members'
  /** What a member holds before it is written. */
  fill: Cell
  blocks: Map<string, Block>
}

/** One byte: its number, a part of a value that has no known bytes, or undefined before it is written. */
export type Cell = number | Exclude<Value, Aggregate> | Members | undefined

/** One object in memory. */
export class Block {
  /** Its name in a struct that the file does not define, if it is a member of one. Its size is then a stand-in. */
  foreignName: string | undefined
  /** For messages. */
  readonly name: string
  /** The function that a pointer to this block calls. */
  call?: (values: Value[]) => Value
  /** Of a function that the code defines. */
  parameterCount?: number
  /** A string literal or a `const` object, which no call can change. */
  isConstant = false
  readonly #cells: Cell[] = []
  #fill: (() => void) | undefined

  /** `fill` runs when the content is first needed, so that a run pays only for the tables that it uses. */
  constructor(name: string, fill?: () => void) {
    this.name = name
    this.#fill = fill
  }

  get cells(): Cell[] {
    const fill = this.#fill
    if (!fill) return this.#cells
    this.#fill = undefined
    try {
      fill()
    } catch (error) {
      // A half-filled table must never be read.
      this.#fill = () => {
        throw error
      }
      throw error
    }
    return this.#cells
  }
}

/** `value`, wrapped into the range of `type`. */
export function integer(type: IntegerType, value: bigint): Integer {
  if (type === BOOL) return { kind: 'integer', type, value: value ? 1n : 0n }
  const bits = type.size * 8
  return { kind: 'integer', type, value: type.isSigned ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value) }
}

export const int = (value: number | boolean): Integer =>
  typeof value === 'number' ? integer(INT, BigInt(value)) : { kind: 'integer', type: INT, value: value ? 1n : 0n }
export const real = (value: number, type = DOUBLE): Real => ({ kind: 'real', type, value })
export const NULL: Pointer = { kind: 'pointer', type: { kind: 'pointer', target: VOID }, offset: 0 }

/** The name of the block of every string literal. */
export const STRING_BLOCK = 'a string'

const LONGEST_KEY = 200

/** Two 32-bit FNV-1a hashes with different primes. */
function digest(key: string): string {
  let [first, second] = [0x811c9dc5, 0x811c9dc5]
  for (let at = 0; at < key.length; at++) {
    first = Math.imul(first ^ key.charCodeAt(at), 0x01000193)
    second = Math.imul(second ^ key.charCodeAt(at), 0x5bd1e995)
  }
  return `#${first}:${second}`
}

export function unknown(type: Type, cause: Cause, key = `${cause.text}@${cause.place.line}`): Unknown {
  // A loop would make a key grow without end.
  return { kind: 'unknown', type, cause, key: key.length > LONGEST_KEY ? digest(key) : key }
}

/** How a value stands in the key of an unknown one. */
export function keyOf(value: Value): string {
  if (value.kind === 'unknown') return value.isNegated ? `!${value.key}` : value.key
  if (value.kind === 'pointer') return `${value.block?.name ?? ''}+${value.offset}`
  return value.kind === 'aggregate' ? '{}' : String(value.value)
}

/** What may be written through a value that is used as a pointer. */
export function spanOf(value: Value): Span | undefined {
  if (value.kind === 'pointer') return value.span ?? (value.block && { block: value.block, start: 0 })
  return value.kind === 'unknown' || value.kind === 'aggregate' ? value.span : undefined
}

/** Undefined for a value that is not known, or is no scalar. */
export function truthOf(value: Value): boolean | undefined {
  if (value.kind === 'pointer') return value.block !== undefined || value.offset !== 0
  return value.kind === 'integer' || value.kind === 'real' ? Boolean(value.value) : undefined
}
