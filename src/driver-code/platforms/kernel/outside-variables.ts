// A file's own variables that get their values from outside it. Each keeps its start value, and is unknown in a further run.
import type { Reference } from '../../../c/run/reference.ts'
import { int, unknown } from '../../../c/run/values.ts'
import type { Token } from '../../../c/tokens.ts'
import { perFile, type Run } from '../../run.ts'
import { givenNumber } from './properties.ts'
import { topLevelOf } from './top-level.ts'

/** Each costs a run, so the further ones are tried as one. */
const MOST_TRIED_ALONE = 16
const PARAMETER_MACRO = /^(?:module|core)_param(?:_(?:named|string|array))?$/
const BOOT_MACRO = /^(?:__setup|early_param)$/
/** What precedes or follows a name where the code may change the variable. */
const [BEFORE_CHANGE, AFTER_CHANGE] = [/^(?:&|\+\+|--)$/, /^(?:(?:[-+*/|&^]|<<|>>)?=|\+\+|--|\.)$/]

/** The names that a declaration such as `int flag = 0, other` defines as 0 for all files. */
function sharedZerosIn(head: readonly Token[]): Token[] {
  if (!head.every(({ text }) => /^(?!(?:static|const|typedef|extern)$)(?:\w+|[=,])$/.test(text))) return []
  const endsAt = (at: number) => at === head.length || head[at]?.text === ','
  const startsAsZero = (at: number) =>
    endsAt(at) || (head[at]?.text === '=' && /^(?:0|false)$/.test(head[at + 1]?.text ?? '') && endsAt(at + 2))
  return head.filter((_, at) => head[at - 1]?.text !== '=' && startsAsZero(at + 1))
}

/** After an operand, `&` is a mask. After a bracket it may follow a cast. */
const mayChangeAt = (code: readonly Token[], at: number) =>
  (BEFORE_CHANGE.test(code[at - 1]?.text ?? '') &&
    !(code[at - 1]?.text === '&' && /^(?!return$)[\w\]]+$/.test(code[at - 2]?.text ?? ''))) ||
  AFTER_CHANGE.test(code[at + 1]?.text ?? '')

/** The file's tests of such a variable would be pointless, unless another file sets it. */
function alwaysZero(run: Pick<Run, 'file'>): Token[] {
  const { heads, bodies } = topLevelOf(run)
  const shared = heads.flatMap(sharedZerosIn)
  if (shared.length === 0) return []
  const code = [...bodies.values()].flat()
  const used = new Set(code.map(({ text }) => text))
  for (const [at, { text }] of code.entries()) if (mayChangeAt(code, at)) used.delete(text)
  // What --define gives to an `extern` variable is such a definition.
  for (const head of heads) if (head[0]?.text === 'extern') used.delete(head.at(-1)?.text ?? '')
  return shared.filter(({ text }) => used.has(text))
}

interface Candidate {
  token: Token
  /** Completes a sentence that starts with the name. */
  source: string
}

/** Some of the names are no variables. */
const candidatesIn = perFile((file): Candidate[] => {
  const { calls, bodies } = topLevelOf({ file })
  const from = (source: string, tokens: readonly Token[]) => tokens.map((token) => ({ token, source }))
  const handlers = new Set(calls.flatMap(({ name, values }) => (BOOT_MACRO.test(name) && values[1]?.text) || []))
  const all = [
    ...from('may be set by another file', alwaysZero({ file })),
    ...calls.flatMap(({ name, values }) =>
      PARAMETER_MACRO.test(name) ? from('is a parameter of the module', values.slice(0, 2)) : [],
    ),
    ...[...handlers].flatMap((name) => from("is set from the kernel's command line", bodies.get(name) ?? [])),
  ]
  return [...new Map(all.map((candidate) => [candidate.token.text, candidate])).values()]
})

function isVariable({ address }: Reference): boolean {
  const block = address.kind === 'pointer' ? address.block : undefined
  return Boolean(block && !block.call && !block.isConstant)
}

function setVariable(run: Run, variable: Reference, { token, source }: Candidate, group?: Candidate): void {
  const name = token.text
  const isNumber = variable.type.kind === 'integer'
  const given = isNumber ? givenNumber(run, name) : undefined
  const [text, remedy] = [`${name} ${source}`, isNumber ? `--property ${name}=NUMBER` : '']
  const subject = group ? `${group.token.text} or a later variable is set from outside` : text
  if (given !== undefined) variable.store(int(given))
  else if (run.triesOtherThan(`${subject} and was left at its start value`, remedy))
    variable.fill({ ...unknown(variable.type, { text, remedy, place: token }, name), isSpread: true })
}

/** To be called before any of the file's code. The platform sees to the `settled` ones itself. */
export function setOutsideVariables(run: Run, settled?: ReadonlySet<string>): void {
  const { meter } = run.machine
  const { place } = meter
  const found = candidatesIn(run).flatMap((candidate) => {
    const variable = run.machine.global(candidate.token.text)
    return variable && isVariable(variable) && !settled?.has(candidate.token.text) ? { candidate, variable } : []
  })
  for (const [at, { candidate, variable }] of found.entries()) {
    meter.place = candidate.token
    setVariable(run, variable, candidate, at < MOST_TRIED_ALONE ? undefined : found[MOST_TRIED_ALONE]?.candidate)
  }
  meter.place = place
}
