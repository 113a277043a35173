// Edits of the sample datasheet. Each must give the right delay, or no delay and a question.
import { expect, test } from 'vitest'
import { read, SAMPLE } from '../support.ts'

const withRow = (symbol: string, row: string, sheet = SAMPLE) =>
  sheet.replace(new RegExp(`^\\| ${symbol} .*`, 'm'), row)
const offTime = (min: string, unit: string) => `| T7 | VDD off time | ${min} | - | - | ${unit} |`
const COMMAS = SAMPLE.replace(/(?<=[ (]\d+)\.(?=\d)/g, ',')

async function outcome(sheet: string) {
  const { panel, questions } = await read(sheet)
  const question = questions.find(({ topic }) => topic === 'power-sequence')
  return { delay: panel.delay, question, asked: question?.fields.map(({ path }) => path.replace('powerSequence.', '')) }
}

test.for([
  offTime('1', 'second'),
  offTime('1', 'Seconds'),
  offTime('1 s', ''),
  offTime('1,000', 'ms'),
  offTime('1000000', 'microseconds'),
  'T7 ≥ 1 second VDD off time',
])('%s is a second, after a fall of 10 ms', async (row) => {
  expect(await outcome(withRow('T7', row))).toMatchObject({ delay: { unprepare: 1010 }, question: undefined })
})

test.for<[string, string, string?]>([
  [offTime('1', 'minute'), '"minute"'],
  [offTime('1', 'Sek.'), '"Sek'],
  [offTime('1', '分'), '"分"'],
  [offTime('1min', ''), '"min"'],
  [offTime('1 minute', ''), 'minute'],
  [offTime('1', 'V'), 'not understood'],
  ['| | VDD off time | 1 | - | - | minute |', '"minute"'],
  ['T7 ≥ 1 minute VDD off time', '"minute"'],
  ['T7 ≥ 1 Minute VDD off time', '"Minute"'],
  ['1 minute ≤ T7 VDD off time', '"minute"'],
  [offTime('1.000', 'ms'), '1 or 1000', COMMAS],
  ['T7 ≥ 1.000 ms VDD off time', '1 or 1000', COMMAS],
])('%s is a question that says why', async ([row, why, sheet]) => {
  const { delay, question, asked } = await outcome(withRow('T7', row, sheet))
  expect(delay).toEqual({ prepare: 30, enable: 200, disable: 100 })
  expect(question?.text).toContain(why)
  expect(asked).toContain('supplyOffTime.min')
})

test('a ramp that cannot be read holds back the delay that counts it in', async () => {
  const { delay, question } = await outcome(withRow('T6', '| T6 | VDD fall time | - | - | 1 | jiffy |'))
  expect(delay?.unprepare).toBeUndefined()
  expect(question?.fields).toMatchObject([
    { path: 'powerSequence.supplyOffTime.min', suggestion: '500' },
    { path: 'powerSequence.supplyFall.max' },
  ])
})

test('so does a second row for the same interval', async () => {
  const { delay, asked } = await outcome(withRow('T5', '| T5 | Signal to LED on | 1 | - | - | minute |'))
  expect([delay?.enable, asked]).toEqual([undefined, ['videoToBacklight.min']])
})

test('a row with no meaning and an unknown unit is a question too', async () => {
  const { question } = await outcome(withRow('T5', '| T5 | Settling | 1 | - | - | minute |'))
  expect(question?.text).toContain('"minute"')
})

test.for(['OLED supply to video', 'Controlled supply to video', 'VDD clamp to video'])(
  '"%s" is not about the backlight',
  async (description) => {
    const { delay } = await outcome(withRow('T2', `| T2 | ${description} | 20 | - | 50 | ms |`))
    expect(delay?.prepare).toBe(30)
  },
)
