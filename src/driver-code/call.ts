// The arguments of a call of a platform's function, and the objects that they lead to.
import { convert } from '../c/run/arithmetic.ts'
import type { Machine } from '../c/run/machine.ts'
import { UnknownValueError } from '../c/run/meter.ts'
import { Reference } from '../c/run/reference.ts'
import { ANY, type Cause, CHAR, pointerTo, VOID } from '../c/run/types.ts'
import {
  type Block,
  type Cell,
  type Integer,
  int,
  type Pointer,
  truthOf,
  unknown,
  type Value,
} from '../c/run/values.ts'
import { latin1Text } from '../support/bytes.ts'
import type { Board } from './board.ts'
import type { Run } from './run.ts'

const LONGEST_TEXT = 200

/** `what` names the value in the error that an unknown one gives. */
export function numberOf(machine: Machine, value: Value, what: string): number {
  if (value.kind === 'integer' && value.standIn)
    throw new UnknownValueError(machine.meter.place, what, value.standIn.cause)
  return Number(machine.known(value, what))
}

/** The number in a member such as `dsi.lanes`. */
export function numberIn(machine: Machine, object: Reference, path: string): number {
  const member = path.split('.').reduce((record, name) => record.member(name), object)
  return numberOf(machine, member.load(), path)
}

/** What a pointer leads to, as one of the platform's types or else as its own. Undefined for NULL or an error code. */
export function objectAt(machine: Machine, pointer: Value, type?: string): Reference | undefined {
  if (pointer.kind === 'integer' || (pointer.kind === 'pointer' && !pointer.block)) return undefined
  const object = Reference.through(machine.meter, pointer)
  return type === undefined ? object : object.as(machine.type(type))
}

export function bytesAt(machine: Machine, pointer: Value, length: number, what: string): number[] {
  if (length === 0) return []
  machine.meter.spendBytes(length)
  const start = Reference.through(machine.meter, pointer, CHAR)
  return start.cells(length).map((cell, at) => {
    if (typeof cell === 'number') return cell
    const type = pointer.type.kind === 'pointer' ? pointer.type.target : VOID
    if (type.kind === 'foreign' && type.cause) throw new UnknownValueError(machine.meter.place, what, type.cause)
    return numberOf(machine, start.element(at).load(), what)
  })
}

/** The C string at a pointer, or undefined if it is NULL or not known. */
export function textAt(machine: Machine, pointer: Value, longest = LONGEST_TEXT): string | undefined {
  if (pointer.kind !== 'pointer' || !pointer.block) return undefined
  const cells = pointer.block.cells.slice(pointer.offset, pointer.offset + longest)
  machine.meter.spendBytes(cells.length)
  const text = cells.includes(0) ? cells.slice(0, cells.indexOf(0)) : cells
  return text.every((cell) => typeof cell === 'number') ? latin1Text(Uint8Array.from(text)) : undefined
}

/** Calls a function pointer that is a member of `table`. Undefined if there is no such table or function. */
export function callMember(machine: Machine, table: Reference | undefined, name: string, ...values: Value[]) {
  const callee = table?.member(name).load()
  return callee && truthOf(callee) !== false ? machine.call(callee, values, name) : undefined
}

/** A negative error number as a pointer. */
export const errorPointer = (error: number): Pointer => ({ kind: 'pointer', type: pointerTo(VOID), offset: -error })

/** Whether a driver's function has returned a negative error number. */
export const hasFailed = (result: Value | undefined): result is Integer =>
  result?.kind === 'integer' && result.value < 0

const wires = new WeakSet<Block>()

/** Whether it is the handle of a pin or a supply. */
export const isWire = (value: Value): boolean => value.kind === 'pointer' && wires.has(value.block as Block)

/** Pointers that the code only passes on, such as a regulator, and what each stands for. */
export class Handles<Meaning> {
  readonly #meanings = new WeakMap<Block, Meaning>()

  /** `object` is what the pointer leads to, if the code may look into it. */
  create(machine: Machine, meaning: Meaning, object = machine.create(ANY, 'a handle')): Pointer {
    const pointer = object.address as Pointer
    if (pointer.block) this.#meanings.set(pointer.block, meaning)
    return pointer
  }

  find(value: Value): Meaning | undefined {
    return value.kind === 'pointer' && value.block ? this.#meanings.get(value.block) : undefined
  }
}

/** The handles of pins or of supplies, each with its name. */
export class WireHandles extends Handles<string> {
  override create(machine: Machine, name: string, object?: Reference): Pointer {
    const pointer = super.create(machine, name, object)
    if (pointer.block) wires.add(pointer.block)
    return pointer
  }
}

export class Call {
  readonly run: Run
  readonly name: string
  readonly values: readonly Value[]

  constructor(run: Run, name: string, values: readonly Value[]) {
    this.run = run
    this.name = name
    this.values = values
  }

  get machine(): Machine {
    return this.run.machine
  }

  get board(): Board {
    return this.run.board
  }

  /** The same call with other arguments. */
  with(...values: Value[]): Call {
    return new Call(this.run, this.name, values)
  }

  value(index: number): Value {
    const value = this.values[index]
    if (value) return value
    throw this.machine.meter.error(`${this.name}() needs more arguments`)
  }

  /** `what` names the argument in the error that an unknown one gives, such as `the wait`. */
  number(index: number, what = `argument ${index + 1} of ${this.name}()`): number {
    return numberOf(this.machine, this.value(index), what)
  }

  /** A size to allocate, fill or copy. Unlike other numbers, it may be that of a type from a missing header. */
  size(index: number): number {
    return Number(this.machine.known(this.value(index), `the size that ${this.name}() is given`))
  }

  /** The argument as a function that takes a `u8` gets it. */
  byte(index: number): number {
    return numberOf(this.machine, convert(this.value(index), CHAR, this.machine.meter.place), 'a byte of the packet')
  }

  /** The arguments from `first` on, as bytes. */
  restAsBytes(first: number): number[] {
    return this.values.slice(first).map((_, index) => this.byte(first + index))
  }

  bytes(index: number, length: number): number[] {
    return bytesAt(this.machine, this.value(index), length, 'a byte of the packet')
  }

  text(index: number): string | undefined {
    return textAt(this.machine, this.value(index))
  }

  /** What the argument points to, as one of the platform's types or else as its own. */
  object(index: number, type?: string): Reference {
    const object = Reference.through(this.machine.meter, this.value(index))
    return type === undefined ? object : object.as(this.machine.type(type))
  }

  /** Undefined for NULL or an error code. A pointer that is not known is an error, which `what` names. */
  handle<Meaning>(index: number, handles: Handles<Meaning>, what: string): Meaning | undefined {
    const value = this.value(index)
    const meaning = handles.find(value)
    if (meaning === undefined) this.machine.known(value, what)
    return meaning
  }

  /** Stores a result through the pointer that is the argument. */
  store(index: number, value: Value | number): void {
    this.object(index).store(typeof value === 'number' ? int(value) : value)
  }

  /** A value that the file does not settle. */
  unknown(text: string, remedy?: string): Value {
    return unknown(ANY, { text, remedy, place: this.machine.meter.place })
  }

  /** What reading a pin gives: the level that the code has set, or else an unknown one. */
  levelOf(name: string | undefined): Value | number {
    return this.board.pinLevels.get(name ?? '') ?? this.unknown(`the level of the input pin ${name} is not known`)
  }

  /** Fills a read's buffer. Zeros follow a short reply. Without a reply, its bytes are unknown. */
  storeReply(index: number, length: number, command: number, reply: readonly number[] | undefined): void {
    const code = `0x${command.toString(16).toUpperCase().padStart(2, '0')}`
    const text = `the panel's answer to the read of ${code} is not known`
    const cause: Cause = { text, remedy: `--reply ${code}=BYTES`, place: this.machine.meter.place }
    this.machine.meter.spendBytes(length)
    const cellAt = (at: number): Cell => (reply ? (reply[at] ?? 0) : unknown(CHAR, cause, `reply ${code}[${at}]`))
    this.object(index).write(Array.from({ length }, (_, at) => cellAt(at)))
  }
}
