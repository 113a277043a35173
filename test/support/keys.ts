// Proves that a reader drops no key in silence. See src/panel/keys.ts.
import { type HarmlessKeys, isHarmlessKey } from '../../src/panel/keys.ts'
import type { Source } from '../../src/panel/panel.ts'

/** One key of an input, and that input with the key changed in one or more ways. Each way is tried until one shows. */
export interface KeyChange<Input> {
  key: string
  changed: Iterable<Input>
}

interface KeyTrial<Input> {
  input: Input
  changes: Iterable<KeyChange<Input>>
  read(input: Input): Source | Promise<Source>
  harmless: readonly HarmlessKeys[]
  /** What counts as the result. By default it is the panels, and no finding or line number. */
  resultOf?(source: Source): unknown
}

/** Whether `text` has `key` as a whole name. */
function hasName(text: string, key: string): boolean {
  return new RegExp(`(?<![\\w,-])${key.replace(/[^\w]/g, '\\$&')}(?![\\w-])`).test(text)
}

/** The keys whose change gives the same result, which no warning or error names, and which are not harmless. Expect none. */
export async function silentKeys<Input>(trial: KeyTrial<Input>): Promise<string[]> {
  const { read, resultOf = ({ readings }: Source) => readings.map(({ panel }) => panel) } = trial
  const outcomeOf = (source: Source) => ({
    result: JSON.stringify(resultOf(source)),
    said: [source, ...source.readings]
      .flatMap(({ findings }) => findings)
      .flatMap(({ severity, message }) => (severity === 'info' ? [] : message.replace(/\(did you mean .*?\?\)/g, '')))
      .join('\n'),
  })
  const source = await read(trial.input)
  const original = outcomeOf(source)
  async function differs(input: Input, key: string): Promise<boolean> {
    try {
      const { result, said } = outcomeOf(await read(input))
      return result !== original.result || hasName(said, key)
    } catch (error) {
      // A refusal is a different result; a crash is not.
      if (error.name === 'PanelkitError') return true
      throw error
    }
  }
  async function shows({ key, changed }: KeyChange<Input>): Promise<boolean> {
    if (isHarmlessKey(key, trial.harmless, source.readings[0]?.panel) || hasName(original.said, key)) return true
    for (const input of changed) if (await differs(input, key)) return true
    return false
  }
  if (outcomeOf(await read(trial.input)).result !== original.result)
    throw new Error('the same input gave two results, so every change would seem to show')
  const silent = new Set<string>()
  for (const change of trial.changes) if (!(await shows(change))) silent.add(change.key)
  return [...silent]
}

/** Other values for a number, from the nearest on. */
export const otherNumbers = (value: number): number[] =>
  [...new Set([value + 1, value * 2 + 2, 0, 1])].filter((other) => other !== value)

/**
 * The changes of a text. `pattern` is global, and has the groups `key` and, unless the key is a flag, `value`.
 * A number gets other numbers, any other value gets another word, and a flag is taken out with the whole match.
 */
export function* textChanges(text: string, pattern: RegExp): Iterable<KeyChange<string>> {
  for (const match of text.matchAll(new RegExp(pattern, `${pattern.flags.replace('d', '')}d`))) {
    const { key, value } = match.groups
    const [start, end] = value ? match.indices.groups.value : match.indices[0]
    const isNumber = value && Number.isFinite(Number(value))
    const others = isNumber ? otherNumbers(Number(value)) : [value ? value.replace(/\w+|$/, 'other') : '']
    yield { key, changed: others.map((other) => `${text.slice(0, start)}${other}${text.slice(end)}`) }
  }
}
