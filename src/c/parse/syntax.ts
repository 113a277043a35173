// The syntax tree. It holds no values, so one tree serves any number of runs.
import type { IntegerType, Type } from '../run/types.ts'
import type { Token } from '../tokens.ts'

/** The attributes that change a layout. */
export interface Attributes {
  isPacked?: boolean
  alignment?: Expression
}

export interface MemberSyntax extends Attributes {
  /** Absent for an anonymous struct or union, and for padding. */
  name?: string
  type: TypeSyntax
  bits?: Expression
}

export interface RecordSyntax extends Attributes {
  kind: 'record'
  at: Token
  isUnion: boolean
  tag?: string
  /** Absent where the type is only named. */
  members?: MemberSyntax[]
  /** The type has further members: a header's macro declares some, or a platform's declaration ends in `...;`. */
  isOpen: boolean
}

export interface EnumSyntax extends Attributes {
  kind: 'enum'
  tag?: string
  /** Empty where the type is only named. */
  constants: { name: string; value?: Expression }[]
}

export interface Parameter {
  name?: string
  type: TypeSyntax
}

export type TypeSyntax =
  | { kind: 'basic'; type: Type }
  | { kind: 'named'; name: string }
  | { kind: 'typeof'; operand: Expression }
  | RecordSyntax
  | EnumSyntax
  | { kind: 'pointer'; target: TypeSyntax }
  | { kind: 'array'; element: TypeSyntax; length?: Expression }
  | { kind: 'function'; result: TypeSyntax; parameters: Parameter[] }

export type Designator = { member: string } | { first: Expression; last?: Expression }

export interface InitialiserList {
  kind: 'list'
  at: Token
  items: { designators: Designator[]; value: Initialiser }[]
}
export type Initialiser = Expression | InitialiserList

export type Expression = { at: Token } & (
  | { kind: 'number'; type: IntegerType; value: bigint }
  | { kind: 'real'; type: Type; value: number }
  | { kind: 'string'; bytes: number[] }
  | { kind: 'name'; name: string; isBracketed?: boolean }
  | { kind: 'unary'; operator: string; operand: Expression }
  | { kind: 'address'; operand: Expression }
  | { kind: 'dereference'; operand: Expression }
  | { kind: 'increment'; operator: '+' | '-'; isPostfix: boolean; operand: Expression }
  | { kind: 'binary'; operator: string; left: Expression; right: Expression }
  | { kind: 'logical'; operator: string; left: Expression; right: Expression }
  /** `operator` is empty for plain assignment. */
  | { kind: 'assignment'; operator: string; left: Expression; right: Expression }
  | { kind: 'comma'; left: Expression; right: Expression }
  | { kind: 'choice'; test: Expression; whenTrue?: Expression; whenFalse: Expression }
  | { kind: 'call'; headsBlock?: boolean; callee: Expression; values: Expression[] }
  | { kind: 'index'; array: Expression; index: Expression }
  | { kind: 'member'; record: Expression; name: string }
  | { kind: 'cast'; type: TypeSyntax; operand: Expression }
  | { kind: 'literal'; type: TypeSyntax; initialiser: InitialiserList }
  | { kind: 'sizeof'; type: TypeSyntax; isAlignment: boolean }
  /** A type as the argument of a macro that the file does not define. */
  | { kind: 'type'; type: TypeSyntax }
  | { kind: 'statements'; body: Block }
)
export type ExpressionOf<Kind> = Extract<Expression, { kind: Kind }>

export type Storage = 'auto' | 'static' | 'extern' | 'typedef'

/** One declared name. An initialiser or a body is parsed when it is first needed, so code that never runs may be anything. */
export interface Declarator {
  at: Token
  name: string
  type: TypeSyntax
  storage: Storage
  /** The object itself is `const`. */
  isConstant: boolean
  initialiser?: () => Initialiser
  body?: () => Block
}

export interface Declaration {
  kind: 'declaration'
  at: Token
  /** The type before the declarators, which may define a tag or constants. */
  base: TypeSyntax
  declarators: Declarator[]
}

export interface Block {
  kind: 'block'
  at: Token
  statements: Statement[]
}

export interface Case {
  kind: 'case'
  at: Token
  /** Absent for `default`. */
  first?: Expression
  last?: Expression
}

export type Statement =
  | Declaration
  | Block
  | Case
  | ({ at: Token } & (
      | { kind: 'expression'; expression: Expression }
      | { kind: 'if'; test: Expression; whenTrue: Statement; whenFalse?: Statement }
      | { kind: 'loop'; test?: Expression; step?: Expression; body: Statement; testsFirst: boolean }
      | { kind: 'switch'; subject: Expression; body: Statement; cases: Case[] }
      | { kind: 'label'; name: string }
      | { kind: 'goto'; name: string }
      | { kind: 'break' }
      | { kind: 'continue' }
      | { kind: 'return'; value?: Expression }
    ))
export type StatementOf<Kind> = Extract<Statement, { kind: Kind }>
