// Reads a sheet and its rewordings, and lists each value that changed or that vanished without a word.
import { readDatasheet } from '../../../../src/formats/datasheet/read.ts'
import { REWORDINGS } from './rewordings.js'

/** A linear congruential generator, so that a seed names one rewording on every machine. */
function pickerOf(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1)
  return (choices) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0
    return choices[Math.floor((state / 2 ** 32) * choices.length)]
  }
}

export function reworded(text, names, seed) {
  const pick = pickerOf(seed)
  return names.reduce((sheet, name) => REWORDINGS[name](sheet, pick), text)
}

const leavesOf = (value, path) =>
  typeof value === 'object'
    ? Object.entries(value).flatMap(([key, part]) => leavesOf(part, path ? `${path}.${key}` : key))
    : [[path, value]]

export async function valuesAndQuestions(text) {
  const { panel, questions = [], evidence = [] } = (await readDatasheet(text)).readings[0]
  const { inferred, powerSequence: { unassigned = [], ...intervals } = {}, ...others } = panel
  // Rows that were not understood keep the sheet's order and words, which a rewording changes.
  const bySymbol = Object.fromEntries(unassigned.map(({ symbol, description, ...figures }) => [symbol, figures]))
  const facts = { ...others, powerSequence: intervals, unassigned: bySymbol }
  const asked = [
    ...questions.flatMap(({ fields }) => fields.map(({ path }) => path)),
    ...evidence.filter(({ status }) => status === 'missing').map(({ path }) => path),
  ]
  return { values: new Map(leavesOf(facts).filter(([, value]) => value !== undefined)), asked }
}

/** What a kernel entry needs, with the fields whose question would settle it. Other values may be left out. */
const NEEDED = [
  [/^modes\./, /^modes/],
  [/^delay\./, /^(?:delay|powerSequence)/],
  [/^size\./, /^size/],
  [/^(?:bpc|busFormat|connector)$/, /^(?:bpc|busFormat|connector)/],
  [/^supply\.voltage\.typ$/, /^supply/],
]

const isSame = (a, b) => a === b || Math.abs(a - b) <= Math.abs(a) * 1e-9

/** `kept` counts the values that are the same, out of the original's `of`. */
export function differences(original, other) {
  const faults = []
  let kept = 0
  for (const [path, value] of original.values) {
    const found = other.values.get(path)
    const settledBy = NEEDED.find(([needed]) => needed.test(path))?.[1]
    if (isSame(value, found)) kept++
    else if (found !== undefined) faults.push(`${path} was ${value} and is ${found}`)
    else if (settledBy && !other.asked.some((field) => settledBy.test(field)))
      faults.push(`${path} is gone, with no question`)
  }
  return { faults, kept, of: original.values.size }
}

/** Tries each rewording alone and all of them together, with each seed. */
export async function tryRewordings(text, seeds) {
  const original = await valuesAndQuestions(text)
  const names = Object.keys(REWORDINGS)
  const result = { faults: [], kept: 0, of: 0 }
  const tried = new Set([text])
  for (const chosen of [...names.map((name) => [name]), names])
    for (const seed of seeds) {
      const sheet = reworded(text, chosen, seed)
      if (tried.has(sheet)) continue
      tried.add(sheet)
      const { faults, kept, of } = differences(original, await valuesAndQuestions(sheet))
      const how = `${chosen.length > 1 ? 'all together' : chosen[0]}, seed ${seed}`
      if (faults.length > 0) result.faults.push(`${how}: ${faults.join('; ')}`)
      result.kept += kept
      result.of += of
    }
  return result
}
