// What the names of a Python module and of each of its classes end up holding, and the calls that are made with them.
import { PanelkitError } from '../../panel/errors.ts'
import { type LogicalLine, type PythonToken, partsBetween } from './lines.ts'
import { argumentsOf, type Keywords, type Literal, literalOf, type Names, notLiteral } from './literals.ts'

export interface PythonCall {
  /** Without its module or object. */
  name: string
  line: number
  values: Literal[]
  keywords: Keywords
}

export interface PythonScope {
  /** Of the class. Empty for the module. */
  name: string
  names: Map<string, Literal>
  calls: PythonCall[]
  /** The parameters whose defaults have decided an `if`, as `bgr=1`. */
  defaults: Set<string>
}

/** `runs` is a test's tokens where it is not known whether the block runs. */
interface Block {
  indent: number
  scope: PythonScope
  runs: boolean | PythonToken[]
  /** In an `if`: whether this branch or an earlier one is taken. */
  isSettled?: boolean | PythonToken[]
}

const MOST_STATEMENTS = 5000
const MOST_CLASSES = 256
/** Methods that leave their object as it is. */
const READS = /^(?:get|items|keys|values|copy|hex|count|index)$/

const newScope = (name: string, outer?: PythonScope): PythonScope => ({
  name,
  names: new Map(outer?.names),
  calls: [],
  defaults: new Set(),
})

function undecided({ text, line }: PythonToken, test: readonly PythonToken[]): Literal {
  const [name, ...more] = test.map((token) => token.text).filter((word) => word !== 'not')
  const advice =
    more.length === 0 ? `pass --define ${name}=1 or --define ${name}=0` : 'keep only the lines for your panel'
  return { kind: 'unknown', why: `${text} depends on the test or the loop on line ${test[0]?.line}; ${advice}`, line }
}

/** What the statement's first name holds after it. `equals` is the index of its `=` or `+=`. */
function assigned(tokens: readonly PythonToken[], equals: number, names: Names): Literal {
  const [target, second] = tokens as [PythonToken, ...PythonToken[]]
  if (equals > 1 && second?.text !== ':') return notLiteral(tokens)
  const value = tokens.slice(equals + 1)
  const operator = { text: tokens[equals]?.text.slice(0, -1) ?? '', line: target.line }
  return literalOf(operator.text ? [target, operator, { ...operator, text: '(', inner: value }] : value, names)
}

class Walker {
  readonly scopes = [newScope('')]
  private readonly blocks: Block[] = []
  private readonly parameters = new Set<string>()
  /** What the user has passed with `--define`. */
  private readonly given: ReadonlyMap<string, Literal>

  constructor(given: ReadonlyMap<string, Literal>) {
    this.given = given
  }

  read({ indent, tokens }: LogicalLine): void {
    let sibling: Block | undefined
    while ((this.blocks.at(-1)?.indent ?? -1) >= indent) sibling = this.blocks.pop()
    const outer = this.blocks.at(-1) ?? { indent: -1, scope: this.scopes[0] as PythonScope, runs: true }
    const isHeader = /^(?:class|def|async|if|elif|else|for|while|try|except|finally|with)$/.test(tokens[0]?.text ?? '')
    const colon = isHeader ? tokens.findIndex(({ text }) => text === ':') : -1
    const block = colon < 0 ? outer : { ...this.opened(tokens.slice(0, colon), outer, sibling), indent }
    if (colon >= 0) this.blocks.push(block)
    if (block.runs !== false) for (const part of partsBetween(tokens.slice(colon + 1), ';')) this.statement(part, block)
  }

  private opened([keyword, ...rest]: PythonToken[], outer: Block, sibling?: Block): Omit<Block, 'indent'> {
    const { scope, runs } = outer
    const word = keyword?.text ?? ''
    if (word === 'class') {
      const inner = newScope(rest[0]?.text ?? '', scope)
      if (this.scopes.push(inner) > MOST_CLASSES)
        throw new PanelkitError('too-large', 'it has too many classes; keep only yours')
      return { scope: inner, runs }
    }
    if (word === 'def') this.declare(rest[1]?.inner ?? [], scope)
    if (runs === false || /^(?:def|try|finally|with)$/.test(word)) return { scope, runs }
    if (!/^(?:if|elif|else)$/.test(word)) return { scope, runs: [keyword as PythonToken, ...rest] }
    return this.branch(keyword as PythonToken, rest, outer, sibling)
  }

  private branch(
    keyword: PythonToken,
    test: PythonToken[],
    { scope, runs }: Block,
    sibling?: Block,
  ): Omit<Block, 'indent'> {
    const earlier = keyword.text === 'if' ? false : (sibling?.isSettled ?? [keyword])
    if (earlier) return { scope, runs: earlier === true ? false : earlier, isSettled: earlier }
    const holds = keyword.text === 'else' || this.test(test, scope)
    return { scope, runs: holds === true ? runs : holds, isSettled: holds }
  }

  private declare(parameters: PythonToken[], { names }: PythonScope): void {
    for (const part of partsBetween(parameters, ',')) {
      const [name = '', equals] = [part[0]?.text, part.findIndex(({ text }) => text === '=')]
      this.parameters.add(name)
      names.set(name, equals < 0 ? notLiteral(part.slice(0, 1)) : literalOf(part.slice(equals + 1), names))
    }
  }

  private test(tokens: PythonToken[], { names, defaults }: PythonScope): boolean | PythonToken[] {
    const isNegated = tokens[0]?.text === 'not'
    const subject = tokens.slice(Number(isNegated))
    const name = subject.length === 1 ? (subject[0]?.text ?? '') : ''
    const literal = this.given.get(name) ?? literalOf(subject, names)
    if (literal.kind !== 'number') return tokens
    if (this.parameters.has(name) && !this.given.has(name)) defaults.add(`${name}=${literal.value}`)
    return Boolean(literal.value) !== isNegated
  }

  private statement(tokens: PythonToken[], { scope: { names, calls }, runs }: Block): void {
    const target = tokens[0] as PythonToken
    const equals = tokens.findIndex(({ text }) => /^[-+*/|&^%]?=$/.test(text))
    const value = tokens.slice(equals + 1)
    const [callee, group] = value.slice(-2)
    if (callee && group?.text === '(')
      calls.push({
        name: callee.text.split('.').at(-1) ?? '',
        line: callee.line,
        ...argumentsOf(group.inner ?? [], names),
      })
    if (equals < 0) {
      const [, owner = '', method = ''] = /^(.+)\.(\w+)$/.exec(target.text) ?? []
      const isData = /bytes|dict/.test(names.get(owner)?.kind ?? '')
      if (isData && !READS.test(method)) names.set(owner, notLiteral(tokens))
    } else names.set(target.text, Array.isArray(runs) ? undecided(target, runs) : assigned(tokens, equals, names))
  }
}

/** The module comes first. Each function is followed once, where it stands, with the defaults of its parameters. */
export function pythonScopes(lines: readonly LogicalLine[], given: ReadonlyMap<string, Literal>): PythonScope[] {
  if (lines.length > MOST_STATEMENTS)
    throw new PanelkitError(
      'too-large',
      `it has more than ${MOST_STATEMENTS} statements; keep only those of the display`,
    )
  const walker = new Walker(given)
  for (const line of lines) walker.read(line)
  return walker.scopes
}
