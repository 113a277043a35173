// What stands outside a file's functions. The parser keeps neither the macros there nor attributes.
import type { Token } from '../../../c/tokens.ts'
import { perFile } from '../../run.ts'

interface TopLevel {
  /** The tokens in the braces of each function, by its name. */
  bodies: Map<string, Token[]>
  /** Each name that is followed by a bracket, with the first token of each argument. */
  calls: { name: string; values: Token[] }[]
  /** The tokens of each declaration or heading, without what is in its braces. */
  heads: Token[][]
}

function callsIn(head: readonly Token[]): TopLevel['calls'] {
  const calls: TopLevel['calls'] = []
  let depth = 0
  for (const [at, token] of head.entries()) {
    const before = head[at - 1]?.text ?? ''
    if (depth === 1 && (before === '(' || before === ',')) calls.at(-1)?.values.push(token)
    if (token.text === '(' && depth++ === 0) calls.push({ name: before, values: [] })
    if (token.text === ')') depth--
  }
  return calls
}

export const topLevelOf = perFile(({ tokens }): TopLevel => {
  const bodies = new Map<string, Token[]>()
  const heads: Token[][] = []
  let head: Token[] = []
  let [depth, start] = [0, 0]
  for (const [at, token] of tokens.entries()) {
    const { text } = token
    if (text === '{' && depth++ === 0) start = at
    const endsBody = text === '}' && --depth === 0 && head.at(-1)?.text === ')'
    if (endsBody) bodies.set(callsIn(head).at(-1)?.name ?? '', tokens.slice(start, at))
    if (endsBody || (depth === 0 && text === ';')) {
      heads.push(head)
      head = []
    } else if (depth === 0) head.push(token)
  }
  return { bodies, heads, calls: [...heads, head].flatMap(callsIn) }
})
