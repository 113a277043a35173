// The pictures that questions show, held to the pages in the sheets' labels.
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { readSource } from '../../../../src/source/read-source.ts'
import { needShared } from '../../../support/needs.ts'
import { labelsIn } from './score.js'

/** The labels give no page for the clock's diagram, so any picture counts there. */
async function verdictsOn(folder: string, { file, powerPage, sampleEdgeIn }: any) {
  const hasEdge = sampleEdgeIn === 'diagram'
  if (!powerPage && !hasEdge) return []
  const { questions = [] } = (await readSource(join(folder, file))).readings[0]!
  return questions
    .filter(({ topic }) => (topic === 'power-sequence' && powerPage) || (topic === 'clock-edge' && hasEdge))
    .map(({ topic, regions = [] }) => ({
      name: `${file} ${topic}`,
      // A lower region is a heading or a row alone.
      isShown: regions.some(({ page, height }) => height > 60 && (topic === 'clock-edge' || page === powerPage)),
    }))
}

test('nine in ten questions show the labelled diagram', { timeout: 1_800_000 }, async (context) => {
  const verdicts = []
  for (const name of ['published', 'small-makers']) {
    const folder = needShared(context, `datasheets/${name}`)
    for (const label of labelsIn(folder)) verdicts.push(...(await verdictsOn(folder, label)))
  }
  const missed = verdicts.filter(({ isShown }) => !isShown).map(({ name }) => name)
  expect(verdicts.length).toBeGreaterThan(30)
  expect(missed.length, missed.join(', ')).toBeLessThanOrEqual(verdicts.length / 10)
})
