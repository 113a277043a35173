// Where there are no cells, a row's figures are the run of neighbouring numbers that looks most like its columns.
import type { Unit } from '../vocabulary.ts'
import type { Token } from './tokens.ts'

export interface Run {
  start: number
  tokens: Token[]
  /** The unit that closes it. */
  unit?: Unit
  /** The token after its figures. */
  next?: Token
}

const inColumn = (token: Token | undefined) => ['figure', 'blank', 'empty'].includes(token?.kind ?? '')
const isPercentage = (token: Token) => token.unit?.measure === 'percent'

/** The unit after the figure at `at`, if the row repeats it, as in `0.5 ms - 10 ms`. */
function repeatedUnit(tokens: Token[], at: number): Unit | undefined {
  const [figure, next, ...later] = tokens.slice(at, at + 6)
  if (figure?.kind !== 'figure' || next?.kind !== 'unit' || !inColumn(later[0])) return undefined
  return later.some(({ unit }) => unit?.measure === next.unit?.measure) ? next.unit : undefined
}

/** Brackets hold another standard's figures in `57 (47) 60 (50)`, and a note's number in `57 60 (2)`. */
function withoutAsides(tokens: Token[], endsAtUnit: boolean): Token[] {
  const alternates = tokens.slice(0, 6).every(({ text }, index) => /^\(\d/.test(text) === (index % 2 === 1))
  if (tokens.length >= 4 && alternates) return tokens.filter(({ text }) => !text.startsWith('('))
  const [last, before] = tokens.filter(({ kind }) => kind === 'figure').reverse()
  const endsWithNote = !endsAtUnit && last && before && /^\(\d\)$/.test(last.text) && !before.text.startsWith('(')
  return endsWithNote ? tokens.filter((token) => token !== last) : tokens
}

/** Neighbouring figures and blanks from `start`, and the index after them. */
function runFrom(tokens: Token[], start: number): [Run, number] {
  const own: Token[] = []
  let at = start
  for (let token = tokens[at]; token && inColumn(token); token = tokens[at]) {
    const next = tokens[at + 1]
    const unit = own.length < 2 ? repeatedUnit(tokens, at) : undefined
    at += unit ? 2 : 1
    own.push(unit ? { ...token, unit } : token)
    // A percentage in a description is no part of the figures beside it.
    if (isPercentage(token) && next?.kind === 'figure' && !isPercentage(next)) break
  }
  const unit = tokens[at]?.kind === 'unit' ? tokens[at]?.unit : undefined
  return [{ start, tokens: withoutAsides(own, unit !== undefined), unit, next: tokens[at] }, at]
}

/** A long run scores high, and so does one with a unit. The row's own number scores low. */
function scoreOf(run: Run): number {
  const filled = run.tokens.filter(({ kind }) => kind !== 'empty')
  if (!filled.some(({ kind, doubt }) => kind === 'figure' || doubt) && filled.length < 2) return 0
  const unit = run.unit ?? filled.find((token) => token.unit)?.unit
  const forUnit = unit?.measure === 'percent' ? 1 : 3
  return 2 * Math.min(filled.length, 3) + (unit ? forUnit : 0) - (run.start === 0 ? 1 : 0)
}

export function bestRun(tokens: Token[]): Run | undefined {
  let best: { run?: Run; score: number } = { score: 0 }
  for (let at = 0; at < tokens.length; at++) {
    if (!inColumn(tokens[at])) continue
    const [run, end] = runFrom(tokens, at)
    at = end - 1
    const score = scoreOf(run)
    if (score > best.score) best = { run, score }
  }
  return best.run
}
