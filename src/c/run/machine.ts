// One run of one file: its global names, its calls, and the host that stands for everything outside it.
import type { Declarator, Expression, ExpressionOf } from '../parse/syntax.ts'
import type { Unit } from '../parse/unit.ts'
import { isSupplied, type Place } from '../place.ts'
import { convert } from './arithmetic.ts'
import { markConstant } from './declarations.ts'
import { forgetArguments } from './forget.ts'
import { Reference } from './reference.ts'
import { type Binding, type LazyNames, Scope } from './scope.ts'
import { Statements } from './statements.ts'
import { ANY, CHAR, decayed, POINTER_SIZE, sizeOf, type Type } from './types.ts'
import { Block, int, keyOf, type Pointer, STRING_BLOCK, type Unknown, unknown, type Value } from './values.ts'

export type HostFunction = (values: Value[]) => Value

/** What lies outside the file. The code can reach nothing else. */
export interface Host {
  /** A constant or a function that the headers would declare. */
  lookUp(name: string): Value | HostFunction | undefined
  /** The outcome to take for a test of a value that is not known. */
  decide(test: Unknown, place: Place): boolean
  /** Told of each call of a function that neither the file nor the host defines. */
  onUnknownCall(name: string, values: Value[], isLoop: boolean): void
}

const ANY_FUNCTION: Type = { kind: 'function', result: ANY }

function nameOf(callee: Expression): string {
  if (callee.kind === 'dereference') return nameOf(callee.operand)
  return callee.kind === 'name' || callee.kind === 'member' ? callee.name : 'a function'
}

export class Machine extends Statements {
  /** The places in the user's files of the calls that are under way, the outermost first. */
  readonly calls: Place[] = []
  readonly #unit: Unit
  readonly #host: Host
  readonly #headers: Scope
  readonly #globals: Scope
  /** The macros of missing headers that head a block. */
  readonly #loopMacros = new Set<string>()

  /** `headers` are the declarations that stand for the platform's headers. */
  constructor(unit: Unit, headers: Unit, host: Host) {
    super()
    this.#unit = unit
    this.#host = host
    const hosted = new Scope(this.meter, { name: (name) => this.#hosted(name), tag: () => undefined })
    this.#headers = new Scope(hosted, this.#namesOf(headers, hosted))
    this.#globals = new Scope(this.#headers, this.#namesOf(unit, this.#headers))
  }

  /** A global variable or a function, of the file or else of the headers. */
  global(name: string): Reference | undefined {
    const binding = this.#globals.find(name)
    return binding?.kind === 'object' && !binding.isForeign ? binding.object : undefined
  }

  /** The file's own global variables whose type is written as `struct TAG` or as the typedef name, or an array of it. */
  globalsOfType(name: string): Reference[] {
    return [...this.#unit.names.values()].flatMap((declarator) => {
      const type = declarator.type.kind === 'array' ? declarator.type.element : declarator.type
      const spelt = type.kind === 'record' ? type.tag : type.kind === 'named' ? type.name : undefined
      return (spelt === name && this.global(declarator.name)) || []
    })
  }

  /** The functions that the file defines. */
  get definedFunctions(): Declarator[] {
    return [...this.#unit.names.values()].filter(({ body }) => body)
  }

  /** A struct or a typedef of the headers. */
  type(name: string): Type {
    const binding = this.#headers.find(name)
    return this.#headers.findTag(name) ?? (binding?.kind === 'type' ? binding.type : { kind: 'foreign', name })
  }

  /** A new zeroed object. In an open struct, the members that the headers do not declare are unknown. */
  create(type: Type, name: string): Reference {
    const object = new Reference(this.meter, type, this.meter.allocate(name, sizeOf(type), 0))
    const rest = type.kind === 'record' ? type.layout().rest : undefined
    const text = `the code uses a member of ${name} that panelkit does not know`
    const cause = { text, place: this.meter.place, isUnsetMember: true }
    if (rest !== undefined) object.as(ANY, rest).fill(unknown(ANY, cause, name))
    return object
  }

  string(bytes: readonly number[]): Pointer {
    const object = this.create({ kind: 'array', element: CHAR, length: bytes.length + 1 }, STRING_BLOCK)
    object.write(bytes)
    markConstant(object)
    return object.load() as Pointer
  }

  /** A pointer through which the code can call the host. */
  functionPointer(name: string, call: HostFunction): Pointer {
    return this.#function(name, ANY_FUNCTION, call).address as Pointer
  }

  /** Calls through a function pointer. */
  call(callee: Value, values: Value[], name = 'a function'): Value {
    if (callee.kind === 'unknown') return this.#callUnknown(name, ANY, values)
    const call = callee.kind === 'pointer' ? callee.block?.call : undefined
    if (!call) throw this.meter.crash(`${name} is called through a NULL or invalid pointer`)
    try {
      return call(values)
    } catch (error) {
      // The depth limit is meant to come first, but the size of the stack is not ours to set.
      throw error instanceof RangeError ? this.meter.tooDeep() : error
    }
  }

  protected evaluateCall({ callee, values, at, headsBlock }: ExpressionOf<'call'>, scope: Scope): Value {
    if (headsBlock) this.#loopMacros.add(nameOf(callee))
    const [only] = values
    const isCast = callee.kind === 'name' && callee.isBracketed && only && values.length === 1
    // `(BYTE)(x)` reads like a call when the typedef is missing.
    if (isCast && !scope.find(callee.name))
      return convert(this.evaluate(only, scope), this.resolve({ kind: 'named', name: callee.name }, scope), at)
    const target = this.evaluate(callee, scope)
    const given = values.map((value) => this.evaluate(value, scope))
    if (isSupplied(at)) return this.call(target, given, nameOf(callee))
    this.meter.place = at
    this.calls.push(at)
    const result = this.call(target, given, nameOf(callee))
    this.meter.place = this.calls.pop() ?? at
    return result
  }

  protected evaluateAlone(callee: ExpressionOf<'name'>, scope: Scope): void {
    const binding = scope.find(callee.name)
    const isMacro = !binding || (binding.kind === 'object' && binding.isForeign && binding.object.type === ANY)
    if (isMacro && callee.name !== 'fallthrough')
      this.evaluateCall({ kind: 'call', at: callee.at, callee, values: [] }, scope)
  }

  protected decide(test: Unknown, place: Place): boolean {
    return this.#host.decide(test, place)
  }

  protected undeclared(name: string): Binding {
    return this.#globals.bind(name, this.#foreignObject(name, ANY))
  }

  protected external(declarator: Declarator, scope: Scope): Binding {
    const binding = this.#globals.find(declarator.name)
    return binding ?? this.#foreignObject(declarator.name, this.resolve(declarator.type, scope))
  }

  #hosted(name: string): Binding | undefined {
    const found = this.#host.lookUp(name)
    if (typeof found === 'function') return { kind: 'object', object: this.#function(name, ANY_FUNCTION, found) }
    return found && { kind: 'constant', value: found }
  }

  #namesOf(unit: Unit, outer: Scope): LazyNames {
    return {
      name: (name, scope) => {
        const declarator = unit.names.get(name)
        if (declarator) return this.#define(declarator, scope, outer)
        const constants = unit.constants.get(name)
        if (constants) return this.aside(this.meter.place, () => this.enumeration(constants, scope) && scope.find(name))
        const error = unit.unparsed.get(name)
        if (error && !outer.find(name)) throw error
        return undefined
      },
      tag: (tag, scope) => {
        const syntax = unit.tags.get(tag)
        if (syntax) return this.resolve(syntax, scope)
        const error = unit.unparsed.get(`struct ${tag}`)
        if (error) throw error
        return undefined
      },
    }
  }

  #define(declarator: Declarator, scope: Scope, outer: Scope): Binding | undefined {
    const { at, name, type: syntax, storage, body, initialiser } = declarator
    const type = () => this.aside(at, () => this.resolve(syntax, scope))
    if (storage === 'typedef') return { kind: 'type', type: type() }
    if (body) {
      const count = syntax.kind === 'function' ? syntax.parameters.length : undefined
      const object = this.#function(name, type(), (values) => this.#run(declarator, values, scope), count)
      return { kind: 'object', object }
    }
    if (initialiser || (storage !== 'extern' && syntax.kind !== 'function')) return this.staticObject(declarator, scope)
    const error = this.#unit.unparsed.get(name)
    if (error && !outer.find(name)) throw error
    return outer.find(name) ?? this.#foreignObject(name, type(), true)
  }

  #function(name: string, type: Type, call: HostFunction, parameterCount?: number): Reference {
    const block = new Block(name)
    block.parameterCount = parameterCount
    block.call = call
    return new Reference(this.meter, type, block)
  }

  /** A macro of the same name spoils a declaration, which does no harm only outside a function. */
  #foreignObject(name: string, declared: Type, isGlobal = false): Binding {
    if (declared.kind === 'function') {
      const object = this.#function(name, declared, (values) => this.#callUnknown(name, declared.result, values))
      return { kind: 'object', object, isForeign: true }
    }
    const type = declared.kind === 'array' && declared.length === undefined ? ANY : declared
    const remedy = declared === ANY || (isGlobal && declared.kind === 'integer') ? `--define ${name}=VALUE` : undefined
    const value = unknown(type, { text: `${name} is not defined in this file`, remedy, place: this.meter.place }, name)
    const block = this.meter.allocate(name, Math.max(sizeOf(type), POINTER_SIZE), { ...value, isSpread: type !== ANY })
    return { kind: 'object', object: new Reference(this.meter, type, block), isForeign: true }
  }

  #callUnknown(name: string, type: Type, values: Value[]): Value {
    const { place } = this.meter
    const isLoop = this.#loopMacros.has(name)
    this.#host.onUnknownCall(name, values, isLoop)
    const text = `${name}() is not defined in this file`
    const remedy = isLoop
      ? `--define '${name}(ARGUMENTS)=for (START; TEST; STEP)', or --define '${name}(...)=while (0)' to skip the loop`
      : `--define '${name}(...)=VALUE'`
    const cause = { text, remedy, place }
    const result = unknown(type, cause, `${name}(${values.map(keyOf)})@${place.line}`)
    forgetArguments(this.meter, values, result)
    return result
  }

  #run({ name, type, body }: Declarator, values: Value[], globals: Scope): Value {
    if (type.kind !== 'function' || !body) return int(0)
    const scope = new Scope(globals)
    for (const [index, parameter] of type.parameters.entries()) {
      const object = this.automatic(parameter.name ?? '', decayed(this.resolve(parameter.type, scope)), scope)
      const value = values[index]
      if (value) object.store(value)
      scope.bind(parameter.name ?? '', { kind: 'object', object })
    }
    const signal = this.execute(body(), scope)
    if (signal?.kind === 'goto') throw this.meter.error(`${name}() has no label ${signal.name}`)
    const result = this.resolve(type.result, globals)
    const { place } = this.meter
    if (signal?.kind === 'return' && signal.value) return convert(signal.value, result, place)
    return result.kind === 'void' ? int(0) : unknown(result, { text: `${name}() returns no value`, place })
  }
}
