// A sheet that says the same in other words must give the same value or a question, and never another value.
import { readdirSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { runs } from '../../../support/arbitraries.ts'
import { needShared } from '../../../support/needs.ts'
import { FIXTURES, fixture, SAMPLE } from '../support.ts'
import { differences, reworded, tryRewordings, valuesAndQuestions } from './compare.js'
import { REWORDINGS } from './rewordings.js'

const { seed, numRuns } = runs(8, 0)
const SEEDS = Array.from({ length: numRuns }, (_, index) => seed + index)
const SHEETS = [['the sample', SAMPLE], ...readdirSync(FIXTURES).map((name) => [name, fixture(name)])]

test.for(SHEETS)('%s, reworded', { timeout: 600_000 }, async ([, text]) => {
  const { faults, kept, of } = await tryRewordings(text, SEEDS)
  expect(faults).toEqual([])
  // A reader that asked for everything would give no wrong value either.
  expect(kept / of).toBeGreaterThan(0.7)
})

test.for(Object.keys(REWORDINGS))('"%s" rewrites several of the sheets', (name) => {
  const rewritten = SHEETS.filter(([, text]) => SEEDS.some((one) => reworded(text, [name], one) !== text))
  expect(rewritten.length).toBeGreaterThan(5)
})

test('a change of meaning is noticed', async () => {
  const shorter = SAMPLE.replace('VDD off time | 500', 'VDD off time | 50')
  const { faults } = differences(await valuesAndQuestions(SAMPLE), await valuesAndQuestions(shorter))
  expect(faults).toContain('delay.unprepare was 510 and is 60')
})

test.for(['b089aw01-v2', 'b154ew01-v4', 'b154pw04-v2', 'b154pw04-v6', 'g156han01'])(
  "AUO's %s, reworded",
  { timeout: 600_000 },
  async (name, context) => {
    const text = readFileSync(needShared(context, `datasheets/auo-${name}.txt`), 'utf8')
    expect((await tryRewordings(text, SEEDS.slice(0, Math.ceil(numRuns / 8)))).faults).toEqual([])
  },
)
