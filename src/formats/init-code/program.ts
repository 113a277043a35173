// What init code consists of, once it is split into statements.
import type { Action } from './events.ts'
import type { Token } from './tokens.ts'

export interface StatementSpan {
  line: number
  /** The line of the conditional or the loop that decides whether the statement runs. */
  condition?: number
  /** All of its tokens. */
  tokens: Token[]
}

export type Statement = StatementSpan &
  /** `isTest` marks a call in the head of an `if`, which is seldom more than a test. */
  (
    | { kind: 'call'; name: string; values: Token[][]; isTest?: boolean }
    /** `name[size] = { items }`. Rows that stand alone, as when they are pasted from a table, have no name. */
    | { kind: 'array'; name: string; size: Token[]; items: Token[][] }
    | { kind: 'assignment'; name: string; index?: Token[]; value: Token[]; isConstant: boolean }
    /** Several calls in one expression, of which not all may be made. */
    | { kind: 'tangled' }
    /** `doubt` says why a call or a line of bytes was not read. */
    | { kind: 'other'; doubt?: Action }
  )

export interface Program {
  /** What stands outside any function. */
  top: Statement[]
  functions: { name: string; line: number; body: Statement[] }[]
}
