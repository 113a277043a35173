import { expect, test } from 'vitest'
import { choose, decided, entered, panelFrom, questionsIn } from '../../../src/formats/datasheet/candidates.ts'

const on = (page: number, value: number, rank = 0) => ({ value, rank, at: { location: `page ${page}` } })
const CHECKS = { isEven: ({ value }) => value % 2 === 1 && 'is odd' }
const bpcFrom = (...candidates) =>
  decided('bpc', choose(candidates, CHECKS), ({ value }) => ({
    topic: 'interface',
    text: 'How many?',
    fields: [{ path: 'bpc', label: 'bits', placeholder: 'BITS', suggestion: String(value) }],
  }))

test('a candidate that fails a check, or has a higher rank, gives way', () => {
  const extraction = bpcFrom(on(1, 7), on(2, 6, 2), on(3, 8, 1), on(4, 8, 1))
  expect([panelFrom(extraction), questionsIn(extraction)]).toEqual([{ bpc: 8 }, []])
})

test.for([
  [[on(1, 6), on(2, 8)], 'How many? The sheet gives 6 (page 1), and 8 (page 2).', '6'],
  [[on(1, 7)], 'How many? The sheet gives 7 (page 1), which is odd.', '7'],
])('with no one candidate left, the field is a question: %#', ([candidates, text, suggestion]) => {
  const extraction = bpcFrom(...candidates)
  expect(panelFrom(extraction)).toEqual({})
  expect(questionsIn(extraction)).toMatchObject([{ cause: 'ambiguous', text, fields: [{ suggestion }] }])
})

test('the order of extractions does not matter, and two values for a field are a fault', () => {
  const whole = entered('supply', { value: { voltage: { typ: 3.3 } } })
  const part = entered('supply.current', { value: { typ: 95 } })
  const supply = { voltage: { typ: 3.3 }, current: { typ: 95 } }
  expect([panelFrom([...whole, ...part]), panelFrom([...part, ...whole])]).toEqual([{ supply }, { supply }])
  expect(() => panelFrom([...part, ...part])).toThrow('two extractors gave supply.current')
})
