// Every run of commands in a file: each table, each function, and what stands outside them.
import { PanelkitError } from '../../panel/errors.ts'
import type { Call } from './call-patterns.ts'
import { CallReader } from './calls.ts'
import { type Action, conditional, type Event, uncertain, type WriteKind } from './events.ts'
import { kindInName, namesOtherChip, namesReset, namesWait, namesWrite } from './names.ts'
import { joinPackets } from './packets.ts'
import type { Program, Statement } from './program.ts'
import { isHex, isName, parseProgram } from './statements.ts'
import { readByteArray, readTable } from './tables.ts'
import { type Token, textOf } from './tokens.ts'
import { isHandle, Scope, type Value } from './values.ts'

export interface Sequence {
  /** Of the table or the function. Empty for what stands outside any. */
  name: string
  line: number
  events: Event[]
  /** The tables and functions that it sends, itself included. */
  parts: Set<string>
}

/** One statement, with its values worked out. */
type Item = { line: number; condition?: number } & (
  | { call: Call }
  | { uses: string; isLoop?: boolean }
  | { events: Event[] }
)

interface Block {
  name: string
  line: number
  items: Item[]
}

type ArrayStatement = Extract<Statement, { kind: 'array' }>

const MOST_EVENTS = 500_000

const isRow = (tokens: Token[]) => tokens[0]?.text === '{' && tokens.length > 2
/** Rows that point to their bytes may have no hex, but then they name a data type. */
const showsCommand = (token: Token) => isHex(token) || /^DTYPE_|DCS_\w*WRITE/.test(token.text)
const isTable = ({ items, tokens, name }: ArrayStatement) => (!name || tokens.some(showsCommand)) && items.some(isRow)
/** A table whose rows are macros reads as a list of calls. */
const isCallList = ({ items, tokens }: ArrayStatement) =>
  tokens.some(isHex) && items.every(([first, open]) => open?.text === '(' || first?.text === '{')

/** Text that is neither a call nor a row. It stops the driver if it may hold a byte or a wait. */
function strayText(tokens: Token[], isC: boolean): Action[] {
  const text = textOf(tokens)
  const words = tokens.filter((token) => /^\w/.test(token.text))
  const pairs = words.map((token) => /^[\da-f]{2}h?$/i.test(token.text))
  const isPacked = words.some((token) => /^(?=.*\d)R?(?:[\da-f]{2}){2,}h?$/i.test(token.text)) && !isC
  const hasBytes =
    tokens.some(isHex) || (isPacked && words.length <= 2) || pairs.some((is, at) => is && (at === 0 || pairs[at - 1]))
  const hasWait =
    /\d ?[mu]s\b/i.test(text) || (namesWait(text) && /\b\d/.test(text)) || /^(?:[a-z] \d)?\d+$/i.test(text)
  const isDeclaration = isC && /^(?:return|static|extern|unsigned|const|case|u\d+|u?int\w*|char)\b/.test(text)
  if (isDeclaration || words.length === 0) return []
  if (!hasBytes && !hasWait) return isC ? [] : [{ is: 'skipped', what: 'text that holds no command' }]
  const message = `"${text.slice(0, 40)}" may hold a command or a wait, and cannot be read; write each command on one line, or make this a comment`
  return [uncertain('init-unreadable', message)]
}

/** The kind of packet that a function's body is sure to send. A name may have outlived the body that it was given for. */
function kindInBody(body: readonly Statement[]): WriteKind | undefined {
  const kindsIn = ({ tokens }: Statement) =>
    tokens
      .filter((token) => isName(token) && /write|_wr/i.test(token.text))
      .flatMap(({ text }) => kindInName(text) ?? [])
  const [kind, other] = new Set(body.flatMap(kindsIn))
  const sends = (each: Statement) => each.kind === 'call' && kindsIn(each).length > 0
  return !other && body.some((each) => sends(each) && !each.condition) ? kind : undefined
}

/** A level that is not known, as in `RESET = H`, is reported. The declaration of a variable is not. */
function resetAssigned({ name, tokens }: Extract<Statement, { kind: 'assignment' }>, value: Value): Action[] {
  if (value.kind === 'number' && value.value <= 1) return [{ is: 'reset', level: value.value, pin: name }]
  return tokens[0]?.text === name ? [{ is: 'skipped', what: name }] : []
}

class Collector {
  readonly blocks: Block[] = []
  private readonly defines = new Map<string, Token[]>()
  private readonly isC: boolean
  /** Whether each function passes bytes of its own to others. */
  private readonly functions: Map<string, boolean>
  private readonly kinds: Map<string, WriteKind | undefined>
  private readonly tables: Set<string>

  constructor({ top, functions }: Program, isC: boolean) {
    this.isC = isC
    const hasBytes = (each: Statement) => each.kind === 'call' && each.values.some(([first]) => first && isHex(first))
    this.functions = new Map(functions.map(({ name, body }) => [name, body.some(hasBytes)]))
    this.kinds = new Map(functions.map(({ name, body }) => [name, kindInBody(body)]))
    const arrays = [top, ...functions.map(({ body }) => body)].flat().filter((each) => each.kind === 'array')
    this.tables = new Set(arrays.filter((array) => isTable(array) || isCallList(array)).map(({ name }) => name))
    const scope = new Scope(this.defines)
    this.blocks.push({ name: '', line: 1, items: top.flatMap((statement) => this.items(statement, scope)) })
    for (const { name, line, body } of functions) {
      const inner = new Scope(this.defines, scope)
      this.blocks.push({ name, line, items: body.flatMap((statement) => this.items(statement, inner)) })
    }
    if (this.tables.size > 0 || this.blocks.some(({ items }) => items.some((item) => 'call' in item))) return
    for (const { name, line, items } of arrays)
      this.blocks.push({ name, line, items: [{ line, events: readByteArray(items, scope) }] })
  }

  private items(statement: Statement, scope: Scope): Item[] {
    const { line, condition, tokens } = statement
    if (statement.kind === 'array') return this.array(statement, scope)
    const table = tokens.findIndex(
      ({ text }, at) => this.tables.has(text) && !/^(?:sizeof|ARRAY_SIZE)$/.test(tokens[at - 2]?.text ?? ''),
    )
    if (table >= 0 && statement.kind !== 'other') return [this.tableUse(statement, table)]
    if (statement.kind === 'tangled') return [{ line, events: [{ ...conditional(line), line }] }]
    if (statement.kind === 'call') {
      const matters = this.functions.has(statement.name) || namesWrite(statement.name) || tokens.some(isHex)
      return statement.isTest && !matters ? [] : [this.call(statement, scope)]
    }
    if (statement.kind === 'other' && statement.doubt)
      return [{ line, condition, events: [{ ...statement.doubt, line }] }]
    const actions = statement.kind === 'other' ? strayText(tokens, this.isC) : this.assign(statement, scope)
    return [{ line, condition, events: actions.map((action) => ({ ...action, line })) }]
  }

  /** `at` is the token that names the table. */
  private tableUse(statement: Statement, at: number): Item {
    const { line, condition, tokens } = statement
    const table = tokens[at] as Token
    if (statement.kind === 'assignment' && statement.name === table.text) {
      const message = `this changes ${table.text} as the program runs; put the value into the table, and remove this line`
      return { line, events: [{ ...uncertain('init-unreadable', message), line }] }
    }
    // A loop over the rows sends the table once.
    if (tokens[at + 1]?.text === '[') return { line, condition: table.condition, uses: table.text, isLoop: true }
    return { line, condition, uses: table.text }
  }

  private array(statement: ArrayStatement, scope: Scope): Item[] {
    const { name, line, condition, items } = statement
    if (isTable(statement)) {
      const item = { line, condition, events: readTable(items, scope, condition) }
      if (!name) return [item]
      this.blocks.push({ name, line, items: [item] })
    } else if (isCallList(statement)) {
      const calls = items.flatMap((tokens) => parseProgram(tokens).top)
      this.blocks.push({ name, line, items: calls.flatMap((call) => this.items(call, scope)) })
    } else if (statement.tokens.some(({ text }) => text === '[')) {
      scope.declare(statement)
      if (condition) scope.assign(name, [], { kind: 'unknown', text: name })
    }
    return []
  }

  private assign(statement: Extract<Statement, { kind: 'assignment' }>, scope: Scope): Action[] {
    const { name, index, isConstant, condition } = statement
    const value = scope.value(statement.value)
    const text = `${name} (under the conditional on line ${condition})`
    if (index) scope.assign(name, index, condition ? { kind: 'unknown', text } : value)
    else if (isConstant) this.defines.set(name, this.defines.has(name) || condition ? [] : statement.value)
    else if (namesReset(name) && !namesOtherChip(name)) return resetAssigned(statement, value)
    else if (/^(?:delay|wait|R?[\da-f]{2}h?$|0x)/i.test(name) || !name) return strayText(statement.tokens, false)
    return []
  }

  private call({ name, line, condition, values: all }: Extract<Statement, { kind: 'call' }>, scope: Scope): Item {
    const values = all.map((tokens) => scope.value(tokens))
    const first = values.findIndex(
      (value, at) => !isHandle(all[at] ?? [], value) && !(at === 0 && value.text === 'NULL'),
    )
    if (first < 0 && this.functions.has(name)) return { line, condition, uses: name }
    for (const { text } of values) scope.sent(text)
    const addsBytes = this.functions.get(name) === true
    const kind = this.kinds.get(name) ?? kindInName(name)
    return {
      line,
      condition,
      call: { name, values: first < 0 ? [] : values.slice(first), text: textOf(all.flat()), addsBytes, kind },
    }
  }
}

/** Follows calls and the use of tables. It runs nothing: a conditional or a loop around a command is a problem. */
class Expander {
  private readonly byName = new Map<string, Block[]>()
  private readonly calls: CallReader
  private count = 0

  constructor(blocks: readonly Block[]) {
    for (const block of blocks) if (!this.byName.get(block.name)?.push(block)) this.byName.set(block.name, [block])
    this.calls = new CallReader(
      blocks.flatMap(({ items }) => items.flatMap((item) => ('call' in item ? item.call : []))),
    )
  }

  /** `path` holds the blocks that are being expanded. */
  expand(block: Block, parts: Set<string>, path: Block[] = []): Event[] {
    if (path.includes(block) || path.length > 32)
      return [
        { ...uncertain('init-unreadable', `${block.name} calls itself, or is nested too deeply`), line: block.line },
      ]
    parts.add(block.name)
    const walked = new Set<string>()
    return block.items.flatMap((item) => {
      const isWalked = 'uses' in item && item.isLoop && walked.size === walked.add(item.uses).size
      const events = isWalked ? [] : this.eventsOf(item, parts, [...path, block])
      this.count += events.length + 1
      if (this.count > MOST_EVENTS)
        throw new PanelkitError('too-large', 'the init code is too long; cut it down to one panel')
      const sends = item.condition && events.find(({ is }) => is !== 'skipped' && is !== 'remark')
      return sends && item.condition ? [{ ...conditional(item.condition), line: item.line }, ...events] : events
    })
  }

  private eventsOf(item: Item, parts: Set<string>, path: Block[]): Event[] {
    if ('events' in item) return item.events
    if ('call' in item) return this.calls.read(item.call).map((action) => ({ ...action, line: item.line }))
    return (this.byName.get(item.uses) ?? []).flatMap((block) => this.expand(block, parts, path))
  }
}

export function findSequences(program: Program, isC: boolean): Sequence[] {
  const { blocks } = new Collector(program, isC)
  const expander = new Expander(blocks)
  return blocks.map((block) => {
    const parts = new Set<string>()
    return { name: block.name, line: block.line, parts, events: joinPackets(expander.expand(block, parts)) }
  })
}
