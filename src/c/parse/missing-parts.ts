// An `#include` inside a function or a table brings a part of it, which cannot be done without.
import type { MissingInclude } from '../missing-include.ts'
import type { Token } from '../tokens.ts'

const MARK = '#include '

/** Puts a token that cannot be parsed in the place of each such include, so that it stops only a run that needs it. */
export function withMissingParts(tokens: Token[], includes: readonly MissingInclude[]): Token[] {
  const marked: Token[] = []
  let [at, depth] = [0, 0]
  for (const { name, isSystem, index, place } of includes) {
    for (; at < index; at++) {
      const token = tokens[at] as Token
      depth += Number(token.text === '{') - Number(token.text === '}')
      marked.push(token)
    }
    // Between statements, a system header only declares things.
    const isPart = !isSystem || tokens[at - 1]?.text === ',' || tokens[at - 2]?.text === '='
    if (depth > 0 && isPart) marked.push({ text: MARK + name, line: place.line, file: place.file, after: 'line' })
  }
  return marked.concat(tokens.slice(at))
}

/** The name of the file, if the token stands for one. */
export const missingPartAt = ({ text }: Token): string | undefined =>
  text.startsWith(MARK) ? text.slice(MARK.length) : undefined
