// Statements, and the declarations among them.
import { CError } from '../place.ts'
import { isName, type Token } from '../tokens.ts'
import { ExpressionParser } from './expressions.ts'
import type {
  Block,
  Case,
  Declaration,
  Declarator,
  Expression,
  Initialiser,
  Parameter,
  Statement,
  TypeSyntax,
} from './syntax.ts'
import { isKeyword } from './types.ts'

const holdsPointers = (type: TypeSyntax): boolean =>
  type.kind === 'array' ? holdsPointers(type.element) : type.kind === 'pointer'

export class StatementParser extends ExpressionParser {
  /** The cases so far of the innermost switch. */
  #cases: Case[] | undefined

  /** Whether each name that the innermost block declares was a type outside it. */
  #shadowed: Map<string, boolean> | undefined

  protected override block(parameters: readonly Parameter[] = []): Block {
    const at = this.token
    this.expect('{')
    const statements: Statement[] = []
    const outer = this.#shadowed
    const shadowed = new Map<string, boolean>()
    this.#shadowed = shadowed
    try {
      for (const { name } of parameters) if (name) this.#declared(name, false)
      while (!this.accept('}')) statements.push(this.nested(() => this.#item()))
      return { kind: 'block', at, statements }
    } finally {
      for (const [name, wasType] of shadowed) this.typeNames[wasType ? 'add' : 'delete'](name)
      this.#shadowed = outer
    }
  }

  #declared(name: string, isType: boolean): void {
    if (this.typeNames.has(name) === isType) return
    if (!this.#shadowed?.has(name)) this.#shadowed?.set(name, !isType)
    this.typeNames[isType ? 'add' : 'delete'](name)
  }

  /** The initialiser after a declarator's `=`. */
  protected declaredValue(): () => Initialiser {
    const initialiser = this.initialiser()
    return () => initialiser
  }

  /** The body after a function's declarator, if one may stand here. */
  protected functionBody(_parameters: readonly Parameter[]): (() => Block) | undefined {
    return undefined
  }

  protected declaration(): Declaration {
    const at = this.token
    const { type: base, storage, isConstant } = this.specifiers()
    const declaration: Declaration = { kind: 'declaration', at, base, declarators: [] }
    while (!this.accept(';')) {
      const { name, type } = this.declarator(base)
      if (!name) throw this.expected('a name')
      const declarator: Declarator = {
        at: name,
        name: name.text,
        type,
        storage,
        isConstant: isConstant && !holdsPointers(type),
      }
      declaration.declarators.push(declarator)
      this.#declared(name.text, storage === 'typedef')
      if (type.kind === 'function' && this.peek() === '{') declarator.body = this.functionBody(type.parameters)
      if (declarator.body) break
      if (this.accept('=')) declarator.initialiser = this.declaredValue()
      if (this.peek() !== ';') this.expect(',')
    }
    return declaration
  }

  /** A label is an item of its own, so that a jump is a search among a block's items. */
  #item(): Statement {
    const at = this.token
    if (at.text === 'case' || at.text === 'default') return this.#case()
    if (this.peek(1) === ':' && isName(at.text)) {
      this.position += 2
      return { kind: 'label', at, name: at.text }
    }
    return (
      this.#unlabelled(at) ??
      this.#macroLine(at) ??
      (this.atDeclaration ? this.declaration() : this.#expressionStatement())
    )
  }

  /** A header's macro alone on its line, without a semicolon. As a type it would turn the next line into a declaration. */
  #macroLine(at: Token): Statement | undefined {
    const next = this.tokens[this.position + 1]
    if (next?.after !== 'line' || !isName(next.text) || !isName(at.text)) return undefined
    if (isKeyword(at.text) || this.typeNames.has(at.text) || at.text === 'sizeof') return undefined
    return { kind: 'expression', at, expression: { kind: 'name', at, name: this.name() } }
  }

  /** Inline assembly is the call of a function that is not known. */
  #assembly(at: Token): Statement {
    while (isName(this.peek())) this.position++
    if (this.peek() !== '(') throw this.expected('"("')
    const start = this.position
    this.skipBrackets()
    if (this.tokens.slice(start + 1, this.position - 1).some(({ text }) => text === '('))
      throw new CError(at, 'inline assembly with operands cannot be run', 'unsupported')
    const callee: Expression = { kind: 'name', at, name: 'asm' }
    return this.#ended({ kind: 'expression', at, expression: { kind: 'call', at, callee, values: [] } })
  }

  /** The body of an `if` or a loop. */
  #statement(): Statement {
    const at = this.token
    const statements: Statement[] = []
    do statements.push(this.nested(() => this.#item()))
    while (statements.at(-1)?.kind === 'case' || statements.at(-1)?.kind === 'label')
    return statements.length === 1 ? (statements[0] as Statement) : { kind: 'block', at, statements }
  }

  #unlabelled(at: Token): Statement | undefined {
    if (at.text === '{') return this.block()
    this.position++
    switch (at.text) {
      case ';':
        return { kind: 'block', at, statements: [] }
      case 'if':
        return this.#if(at)
      case 'while':
        return { kind: 'loop', at, test: this.#test(), body: this.#statement(), testsFirst: true }
      case 'do':
        return this.#ended({ kind: 'loop', at, body: this.#statement(), test: this.#test('while'), testsFirst: false })
      case 'for':
        return this.#for(at)
      case 'switch':
        return this.#switch(at)
      case 'asm':
      case '__asm':
      case '__asm__':
        return this.#assembly(at)
      case '_Static_assert':
        this.skipTo(';')
        return this.#ended({ kind: 'block', at, statements: [] })
      case 'goto':
        return this.#ended({ kind: 'goto', at, name: this.name() })
      case 'break':
      case 'continue':
        return this.#ended({ kind: at.text, at })
      case 'return':
        return { kind: 'return', at, value: this.#optionalExpression(';') }
      default:
        this.position--
        return undefined
    }
  }

  #ended(statement: Statement): Statement {
    this.expect(';')
    return statement
  }

  #test(keyword?: string): Expression {
    if (keyword) this.expect(keyword)
    this.expect('(')
    const test = this.expression()
    this.expect(')')
    return test
  }

  #optionalExpression(end: string): Expression | undefined {
    const expression = this.peek() === end ? undefined : this.expression()
    this.expect(end)
    return expression
  }

  #if(at: Token): Statement {
    const [test, whenTrue] = [this.#test(), this.#statement()]
    return { kind: 'if', at, test, whenTrue, whenFalse: this.accept('else') ? this.#statement() : undefined }
  }

  #for(at: Token): Block {
    this.expect('(')
    const start = this.#item()
    const [test, step] = [this.#optionalExpression(';'), this.#optionalExpression(')')]
    const loop: Statement = { kind: 'loop', at, test, step, body: this.#statement(), testsFirst: true }
    return { kind: 'block', at, statements: [start, loop] }
  }

  #switch(at: Token): Statement {
    const subject = this.#test()
    const outer = this.#cases
    const cases: Case[] = []
    this.#cases = cases
    try {
      return { kind: 'switch', at, subject, body: this.#statement(), cases }
    } finally {
      this.#cases = outer
    }
  }

  #case(): Case {
    const at = this.take()
    if (!this.#cases) throw new CError(at, `"${at.text}" stands outside a switch`)
    const first = at.text === 'case' ? this.constant() : undefined
    if (!first && this.#cases.some((other) => !other.first)) throw new CError(at, 'the switch has a second default')
    const label: Case = { kind: 'case', at, first, last: this.accept('...') ? this.constant() : undefined }
    this.expect(':')
    this.#cases.push(label)
    return label
  }

  /** Without braces, only the kernel's naming tells a loop from a call whose semicolon is missing. */
  #atBodyOf(callee: Expression): boolean {
    return this.peek() !== ';' && callee.kind === 'name' && callee.name.includes('for_each')
  }

  /** A header's macro may head a block, as `for_each_child(…) { … }` does. How often the block runs is not known. */
  #expressionStatement(): Statement {
    const at = this.token
    const expression = this.expression()
    if (expression.kind === 'call' && (this.peek() === '{' || this.#atBodyOf(expression.callee)))
      return { kind: 'loop', at, test: { ...expression, headsBlock: true }, body: this.#statement(), testsFirst: true }
    return this.#ended({ kind: 'expression', at, expression })
  }
}
