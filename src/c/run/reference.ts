// An object in memory, with its type: what C calls an lvalue. Every access is checked against its block.
import { convert } from './arithmetic.ts'
import { bitField, bitsOfReal, bytesOf, realFromBits, unsignedAt, withBitField } from './bytes.ts'
import { forgetSpan } from './forget.ts'
import { COSTLY_STEPS, type Meter, UnknownValueError } from './meter.ts'
import {
  ANY,
  type Bits,
  type ForeignType,
  innermost,
  type Member,
  POINTER_SIZE,
  pathToMember,
  pointerTo,
  sizeOf,
  type Type,
  UNSIGNED_LONG,
} from './types.ts'
import {
  type Aggregate,
  Block,
  type Cell,
  int,
  integer,
  keyOf,
  type Members,
  type Pointer,
  real,
  type Span,
  type Unknown,
  unknown,
  type Value,
} from './values.ts'

/** A plain number from here up is the address of a hardware register. Below it, it is NULL with an offset. */
const LOWEST_REGISTER = 0x10_0000

const isMembers = (cell: Cell): cell is Members => typeof cell === 'object' && cell.kind === 'members'

/** The members of a foreign object are part of its value, so they are copied with it. */
export function copyOfCells(meter: Meter, cells: readonly Cell[]): Cell[] {
  meter.spendBytes(cells.length)
  return cells.map((cell) => {
    if (!isMembers(cell)) return cell
    const blocks = [...cell.blocks].map(([name, block]): [string, Block] => {
      const copy = new Block(block.name)
      meter.spendSteps(COSTLY_STEPS)
      meter.enter(meter.place)
      for (const inner of copyOfCells(meter, block.cells)) copy.cells.push(inner)
      meter.leave()
      return [name, copy]
    })
    return { ...cell, blocks: new Map(blocks) }
  })
}

const typedefCause = (type: Type) => (type.kind === 'foreign' && type.name ? type.cause : undefined)

export class Reference {
  readonly type: Type
  readonly #meter: Meter
  /** An unknown pointer leads to unknown values, and a store through it makes its whole span unknown. */
  readonly #base: Block | Unknown | undefined
  readonly #offset: number
  readonly #bits: Bits | undefined
  /** That of the pointer which led here. */
  #span: Span | undefined

  constructor(meter: Meter, type: Type, base: Block | Unknown | undefined, offset = 0, bits?: Bits) {
    this.#meter = meter
    this.type = type
    this.#base = base
    this.#offset = offset
    this.#bits = bits
  }

  /** What a pointer points to, as `type` or else as the pointer's own target. */
  static through(meter: Meter, value: Value, type?: Type): Reference {
    const pointer = value.type.kind === 'pointer' ? value : convert(value, pointerTo(ANY), meter.place)
    const target = type ?? (pointer.type.kind === 'pointer' ? pointer.type.target : ANY)
    if (pointer.kind === 'pointer' && !pointer.block && pointer.offset >= LOWEST_REGISTER) {
      meter.onRegisterAccess?.()
      const cause = { text: `the register at 0x${pointer.offset.toString(16)} is not emulated`, place: meter.place }
      return new Reference(meter, target, unknown(pointer.type, cause))
    }
    if (pointer.kind === 'pointer')
      return new Reference(meter, target, pointer.block, pointer.offset).#within(pointer.span)
    return new Reference(meter, target, pointer as Unknown)
  }

  #within(span: Span | undefined): this {
    this.#span = span
    return this
  }

  get address(): Pointer | Unknown {
    return this.#pointer(this.type, this.#span)
  }

  /** The address as `&` gives it, which remembers the object that it was taken from. */
  get takenAddress(): Pointer | Unknown {
    return this.#pointer(this.type, this.#span ?? this.span)
  }

  /** The bytes of this object. */
  get span(): Span | undefined {
    const base = this.#base
    return base instanceof Block ? { block: base, start: this.#offset, type: this.type } : base?.span
  }

  #pointer(target: Type, span: Span | undefined): Pointer | Unknown {
    const [base, offset, type] = [this.#base, this.#offset, pointerTo(target)]
    if (base === undefined || base instanceof Block) return { kind: 'pointer', type, block: base, offset, span }
    return { ...unknown(type, base.cause, offset ? `${keyOf(base)}+${offset}` : keyOf(base)), span: base.span }
  }

  /** Whether all of it lies in a block of memory. */
  get isInBounds(): boolean {
    const base = this.#base
    return base instanceof Block && this.#offset >= 0 && this.#offset + sizeOf(this.type) <= base.cells.length
  }

  /** An object of another type, `offset` bytes further on. */
  as(type: Type, offset = 0, bits?: Bits): Reference {
    return new Reference(this.#meter, type, this.#base, this.#offset + offset, bits).#within(this.#span)
  }

  at({ type, offset, bits }: Pick<Member, 'type' | 'offset' | 'bits'>): Reference {
    return new Reference(this.#meter, type, this.#base, this.#offset + offset, bits)
  }

  member(name: string): Reference {
    const { type } = this
    if (type.kind === 'foreign') return this.#foreignMember(name)
    if (type.kind !== 'record') throw this.#meter.error(`.${name} is used on a value that is not a struct`)
    const path = pathToMember(type, name)
    this.#meter.spendSteps(path ? path.length - 1 : 0)
    if (path) return path.reduce((record: Reference, member) => record.at(member), this)
    const { rest } = type.layout()
    if (rest === undefined) throw this.#meter.error(`${type.name} has no member ${name}`)
    return this.as(ANY, rest).#foreignMember(name)
  }

  /** An element of this array. A foreign object serves as an array too. */
  element(index: number): Reference {
    const { type } = this
    if (type.kind === 'foreign') return this.#foreignMember(`[${index}]`, type.element)
    const element = type.kind === 'array' ? type.element : type
    return this.as(element, index * sizeOf(element))
  }

  /** The members that have been used of a foreign object, or beyond the declared ones of an open struct. */
  get foreignMembers(): string[] {
    const { type } = this
    const offset = type.kind === 'record' ? type.layout().rest : 0
    const cell = offset === undefined ? undefined : this.as(ANY, offset).cells(1)[0]
    return isMembers(cell) ? [...cell.blocks.keys()] : []
  }

  #foreignMember(name: string, type: Type = ANY): Reference {
    const base = this.#base
    if (base && !(base instanceof Block)) {
      const pointer = unknown(ANY, base.cause, `${keyOf(base)}+${this.#offset}.${name}`)
      return new Reference(this.#meter, type, { ...pointer, span: base.span })
    }
    const members = this.#members()
    let block = members.blocks.get(name)
    if (!block) {
      const { fill } = members
      const isUnknown = typeof fill === 'object' && fill.kind === 'unknown'
      const own = isUnknown ? { ...unknown(ANY, fill.cause, `${fill.key}.${name}`), isSpread: fill.isSpread } : fill
      block = this.#meter.allocate(`${base?.name.slice(-60)}.${name}`, sizeOf(type), own)
      block.foreignName = name
      this.#meter.spendSteps(COSTLY_STEPS)
      members.blocks.set(name, block)
    }
    return new Reference(this.#meter, type, block)
  }

  #members(): Members {
    const [cell] = this.cells(1)
    if (isMembers(cell)) return cell
    const isZero = cell === 0 || (typeof cell === 'object' && cell.kind === 'integer' && cell.value === 0n)
    const fill = isZero ? 0 : typeof cell === 'object' && cell.kind === 'unknown' ? cell : undefined
    const members: Members = { kind: 'members', fill, blocks: new Map() }
    this.write([members, ...Array<Cell>(POINTER_SIZE - 1).fill(fill)])
    return members
  }

  /** The block's cells, once `size` bytes from here are known to lie in it. */
  #checked(block: Block | undefined, size: number): Cell[] {
    if (!block) throw this.#meter.crash('a NULL or invalid pointer is used')
    if (this.#span?.type) this.#checkView(this.#span.type, this.#offset - this.#span.start, size)
    const { cells } = block
    if (this.#offset >= 0 && this.#offset + size <= cells.length) return cells
    throw this.#meter.error(
      block.foreignName
        ? `the type of the member ${block.foreignName} is not known, because the file does not define its struct; put the header that does beside the file`
        : `the code reaches outside ${block.name}, which has ${cells.length} bytes`,
    )
  }

  /** Numbers of a missing typedef lie eight bytes apart, so they cannot be viewed as numbers of a known type. */
  #checkView(whole: Type, offset: number, size: number): void {
    const held = innermost(whole)
    const isAskew = this.type.kind === 'integer' || (size > 1 && (offset | size) % POINTER_SIZE !== 0)
    const cause =
      held.kind === 'integer' ? typedefCause(this.type) : whole.kind === 'array' && isAskew && typedefCause(held)
    if (cause) throw new UnknownValueError(this.#meter.place, 'the size of an element', cause)
  }

  cells(size: number): Cell[] {
    const base = this.#base
    if (base === undefined || base instanceof Block)
      return this.#checked(base, size).slice(this.#offset, this.#offset + size)
    this.#meter.spendBytes(size)
    return Array<Cell>(size).fill(unknown(this.type, base.cause, `*${keyOf(this.address)}`))
  }

  write(values: readonly Cell[]): void {
    const base = this.#base
    if (base && !(base instanceof Block)) {
      if (base.span) forgetSpan(this.#meter, base.span, base)
      return
    }
    const cells = this.#checked(base, values.length)
    for (let at = 0; at < values.length; at++) cells[this.#offset + at] = values[at]
  }

  fill(cell: Cell, size = sizeOf(this.type)): void {
    this.#meter.spendBytes(size)
    this.write(Array<Cell>(size).fill(cell))
  }

  load(): Value {
    const { type } = this
    const base = this.#base
    if (type.kind === 'array') return this.#pointer(type.element, this.span)
    if (type.kind === 'function' || type.kind === 'void') return this.address
    const size = this.#size
    if (base instanceof Block && type.kind !== 'record' && type.kind !== 'foreign') {
      const bytes = unsignedAt(this.#checked(base, size), this.#offset, size)
      if (bytes !== undefined) return this.#fromBytes(bytes)
    }
    const cells = this.cells(size)
    const [first] = cells
    if (type.kind === 'record') return { kind: 'aggregate', type, cells: copyOfCells(this.#meter, cells) }
    if (type.kind === 'foreign') return this.#loadForeign(type, cells)
    if (typeof first !== 'object' || isMembers(first) || !this.#isWhole(first, cells)) return this.#notKnown(cells)
    return convert(this.#own(first), type, this.#meter.place)
  }

  #loadForeign(type: ForeignType, cells: Cell[]): Value {
    const [first] = cells
    const isWhole = typeof first === 'object' && !isMembers(first) && this.#isWhole(first, cells)
    if (type.element && type.cause && !(isWhole && first.kind === 'pointer'))
      return { ...unknown(pointerTo(type.element), type.cause), span: this.span }
    if (isWhole) return this.#own(first)
    if (isMembers(first)) return { kind: 'aggregate', type, cells: copyOfCells(this.#meter, cells), span: this.span }
    return cells.every((cell) => cell === 0) ? int(0) : this.#notKnown(cells)
  }

  /** Whether the cells hold the value from its start, and enough of it. */
  #isWhole(value: Exclude<Value, Aggregate>, cells: readonly Cell[]): boolean {
    if (!cells.every((cell) => cell === value)) return false
    if (value.kind === 'unknown' || cells.length === POINTER_SIZE) return true
    const isStart = (this.#base as Block).cells[this.#offset - 1] !== value
    return isStart && !this.#bits && cells.length >= sizeOf(value.type)
  }

  #own(value: Exclude<Value, Aggregate>): Value {
    if (value.kind !== 'unknown' || !value.isSpread) return value
    const place = `${(this.#base as Block).name}+${this.#offset}.${this.#bits?.shift ?? 0}`
    return unknown(value.type, value.cause, `${value.key}@${place}`)
  }

  #notKnown(cells: readonly Cell[]): Unknown {
    const open = cells.find((cell): cell is Unknown => typeof cell === 'object' && cell.kind === 'unknown')
    const name = (this.#base as Block).name
    const text = cells.includes(undefined)
      ? `${name} is used before it is given a value`
      : `the bytes of ${name} hold a pointer or a type from a missing header`
    return unknown(this.type, open?.cause ?? { text, place: this.#meter.place }, `${name}+${this.#offset}`)
  }

  get #size(): number {
    return this.#bits ? Math.ceil((this.#bits.shift + this.#bits.width) / 8) : sizeOf(this.type)
  }

  #fromBytes(bytes: bigint): Value {
    const { type } = this
    if (type.kind === 'integer') return this.#bits ? bitField(type, bytes, this.#bits) : integer(type, bytes)
    if (type.kind === 'real') return real(realFromBits(bytes, type.size), type)
    return convert(integer(UNSIGNED_LONG, bytes), type, this.#meter.place)
  }

  /** Returns the value as it was stored. */
  store(given: Value): Value {
    const value = convert(given, this.type, this.#meter.place)
    const size = this.#size
    const bytes = this.type.kind === 'foreign' ? undefined : bitsOf(value, size)
    if (value.kind === 'aggregate') this.write(copyOfCells(this.#meter, value.cells).slice(0, size))
    else if (bytes === undefined) this.fill(value, size)
    else if (this.#bits) this.write(withBitField(this.cells(size), bytes, this.#bits))
    else {
      if (size > POINTER_SIZE) this.#meter.spendBytes(size)
      this.write(bytesOf(bytes, size))
    }
    return this.#bits ? this.load() : value
  }
}

/** Undefined for a value that has no known bytes. */
function bitsOf(value: Value, size: number): bigint | undefined {
  if (value.kind === 'integer') return value.standIn ? undefined : value.value
  if (value.kind === 'real') return bitsOfReal(value.value, size)
  return value.kind === 'pointer' && !value.block ? BigInt(value.offset) : undefined
}
