// How a reader of keys accounts for each one: it is used, it is known to be harmless, or a warning names it.
// test/support/keys.ts holds the readers to that, by changing each key of an input in turn.
import type { Panel } from './panel.ts'
import { nearest } from './suggest.ts'

/** Keys that a reader may drop without a word. */
export interface HarmlessKeys {
  /** Why they cannot change what the panel is sent, according to the code that reads them. */
  reason: string
  /** Whole names, or a pattern. */
  keys: readonly string[] | RegExp
  /** They are harmless only for such a panel. */
  when?(panel: Panel): boolean
}

/** A longer list, or a longer name, is no real input's. */
const MAX_NAMED = 200
const MAX_LENGTH = 100
/** In characters. */
const [LONG_NAME, SLIP] = [20, 2]

export const isHarmlessKey = (key: string, harmless: readonly HarmlessKeys[], panel?: Panel): boolean =>
  harmless.some(
    ({ keys, when }) =>
      (keys instanceof RegExp ? keys.test(key) : keys.includes(key)) && (!when || (panel !== undefined && when(panel))),
  )

/** Keys share prefixes, which say nothing. Long ones share so much that only a slip in one place makes them near. */
function mayBeMisspelt(key: string, known: string): boolean {
  const isLong = key.length > LONG_NAME
  if (isLong && Math.abs(key.length - known.length) > SLIP) return false
  const shorter = Math.min(key.length, known.length)
  let [start, end] = [0, 0]
  while (start < shorter && key[start] === known[start]) start++
  if (!isLong) {
    const prefix = /^.*[-_,]/.exec(key.slice(0, start))?.[0].length
    return !prefix || nearest(key.slice(prefix), [known.slice(prefix)]) !== undefined
  }
  while (start + end < shorter && key.at(-1 - end) === known.at(-1 - end)) end++
  return Math.max(key.length, known.length) - start - end <= SLIP || key.replaceAll('_', '-') === known
}

/** The account of one input, or of one panel in it. */
export class KeyAccount {
  private readonly harmless: readonly HarmlessKeys[]
  /** Each key that the reader knows, and whether its value has had an effect. */
  private readonly known = new Map<string, boolean>()

  /** `known` are names to suggest for a misspelt key, beside those that the reader goes on to use or drop. */
  constructor(harmless: readonly HarmlessKeys[], known: Iterable<string> = []) {
    this.harmless = harmless
    for (const key of known) this.known.set(key, false)
  }

  /** The key's value shapes the result, or a finding of its own names it. The input need not have the key. */
  use(key: string): void {
    this.known.set(key, true)
  }

  /** The key is known, but its value has no effect here. This takes back an earlier `use`. */
  drop(key: string): void {
    this.known.set(key, false)
  }

  /** Those of the input's keys that are neither used nor harmless. */
  unused(keys: Iterable<string>, panel?: Panel): string[] {
    return [...new Set(keys)].filter((key) => !this.known.get(key) && !isHarmlessKey(key, this.harmless, panel))
  }

  /** `keys` as a list for one warning. An unknown key gets the nearest known name that is not among `present`. */
  listed(keys: readonly string[], present: Iterable<string> = keys): string {
    const taken = new Set(present)
    const candidates = [...this.known.keys()].filter((key) => !taken.has(key))
    const names = keys.slice(0, MAX_NAMED).map((key) => {
      const guess = this.known.has(key)
        ? undefined
        : nearest(
            key,
            candidates.filter((known) => mayBeMisspelt(key, known)),
          )
      return `${key.slice(0, MAX_LENGTH)}${guess === undefined ? '' : ` (did you mean ${guess}?)`}`
    })
    return `${names.join(', ')}${keys.length > MAX_NAMED ? ` and ${keys.length - MAX_NAMED} more` : ''}`
  }
}
