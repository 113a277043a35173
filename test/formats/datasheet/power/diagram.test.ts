import fc from 'fast-check'
import { expect, test } from 'vitest'
import { CONVENTIONS } from '../../../../src/formats/datasheet/power/conventions.ts'
import { verdictOn } from '../../../../src/formats/datasheet/power/fit-conventions.ts'
import type { Meaning, Step } from '../../../../src/formats/datasheet/power/step.ts'
import { readDatasheet } from '../../../../src/formats/datasheet/read.ts'
import {
  BACKLIGHT,
  contentOf,
  DISP,
  type Drawing,
  plainDrawing,
  SUPPLY,
  sheetOf,
  TOP,
  table,
  VIDEO,
} from './drawing.ts'

async function read(connector: string, rows: string[], drawing?: Drawing | string) {
  const content = typeof drawing === 'object' ? contentOf(drawing) : (drawing ?? '')
  const { panel, evidence = [], questions = [] } = (await readDatasheet(sheetOf(connector, rows, content))).readings[0]!
  return { panel, evidence, question: questions.find(({ topic }) => topic === 'power-sequence') }
}

const SYMBOLS = ['T1', 'T2', 'T3', 'T4', 'T5', 'T6', 'T7']
const FIGURES = [
  [0.5, 10],
  [20, 50],
  [200, '-'],
  [110, '-'],
  [0, 50],
  [0, 30],
  [500, '-'],
] as const
const tableOf = (symbols: string[]) => table(...symbols.map((symbol, index) => [symbol, ...FIGURES[index]!] as any))
const DELAYS = { prepare: 30, enable: 200, disable: 110, unprepare: 530 }

test.for(['filled', 'open', 'outside'] as const)('%s arrows give the rows their meanings', async (arrows) => {
  const { panel, question, evidence } = await read('RGB', tableOf(SYMBOLS), { ...plainDrawing(SYMBOLS), arrows })
  expect(panel.delay).toEqual(DELAYS)
  expect(panel.powerSequence?.supplyToVideo).toEqual({ symbol: 'T2', min: 20, max: 50 })
  expect(question).toBeUndefined()
  const { top, height } = evidence.find(({ path }) => path === 'powerSequence.diagram')!.region!
  // It starts just above the waveforms, and takes in the table below them.
  expect([top < TOP, top > TOP - 40, top + height > TOP + 450]).toEqual([true, true, true])
})

test('the numbering of the rows does not matter', async () => {
  const numbering = fc.shuffledSubarray(SYMBOLS, { minLength: 7 })
  const property = fc.asyncProperty(numbering, async (symbols) => {
    expect((await read('LVDS', tableOf(symbols), plainDrawing(symbols))).panel.delay).toEqual(DELAYS)
  })
  await fc.assert(property, { seed: 1, numRuns: 3 })
})

// These rows have the shape of the LVDS sequence in order of time, by which T4 would be the disable delay.
const ROWS = table(['T1', 0, 10], ['T2', 0, 100], ['T3', 60, '-'], ['T4', 140, '-'], ['T5', 40, '-'], ['T6', 400, '-'])
const WITH_DISP: Drawing = {
  waveforms: [SUPPLY, VIDEO, DISP, BACKLIGHT],
  dimensions: [
    ['T1', 150, 178],
    ['T2', 178, 220],
    ['T3', 220, 265],
    ['T4', 265, 310],
    ['T5', 390, 435],
    ['T3', 435, 480],
    ['T2', 480, 520],
    ['T6', 548, 610],
  ],
}

test('intervals that follow one another are added up, whatever convention the rows resemble', async () => {
  const { panel } = await read('LVDS', ROWS, WITH_DISP)
  expect(panel.delay).toEqual({ prepare: 10, enable: 200, disable: 100, unprepare: 400 })
  expect(panel.powerSequence?.videoToBacklight).toMatchObject({ symbol: 'T3+T4', min: 200 })
})

test('a chain with a link that has no row gives no delay', async () => {
  const { panel, question } = await read(
    'RGB',
    ROWS.filter((row) => !row.startsWith('T4')),
    WITH_DISP,
  )
  expect(panel.delay).toEqual({ prepare: 10, disable: 100, unprepare: 400 })
  expect(question?.fields.map(({ path }) => path)).toEqual(['powerSequence.videoToBacklight.min'])
  expect(question?.region?.top).toBeLessThan(TOP)
})

test('no lost label makes a delay shorter', async () => {
  for (const lost of [0, 2, 3, 4]) {
    const dimensions = WITH_DISP.dimensions.map(
      ([label, ...span], index) => [index === lost ? '' : label, ...span] as any,
    )
    const { delay = {} } = (await read('RGB', ROWS, { ...WITH_DISP, dimensions })).panel
    for (const [name, ms] of Object.entries({ prepare: 10, enable: 200, disable: 100 }))
      expect([undefined, ms], `${name} without label ${lost}`).toContain((delay as any)[name])
  }
})

test('a misread symbol does not put a short wait in the place of a long one', async () => {
  const misread = plainDrawing(['T1', 'T2', 'T5', 'T4', 'T5', 'T6', 'T7'])
  expect((await read('RGB', tableOf(SYMBOLS), misread)).panel.delay).toEqual({ unprepare: 530 })
})

test('a ramp that has an arrow and no figure leaves the delay that includes it open', async () => {
  const { panel, question } = await read('RGB', [], plainDrawing(['Tpor', '>40ms', '>200ms']))
  expect(panel.delay).toEqual({ enable: 200 })
  expect(question?.fields[0]).toMatchObject({ path: 'powerSequence.supplyToVideo.min', suggestion: '40' })
})

test('with no video in the diagram, the backlight waits out the whole time from the supply', async () => {
  const drawing: Drawing = {
    waveforms: [SUPPLY, BACKLIGHT],
    dimensions: [
      ['<5ms', 150, 178],
      ['>130ms', 178, 310],
    ],
  }
  expect((await read('RGB', [], drawing)).panel.delay).toEqual({ enable: 130 })
})

test('times in the diagram are read, and frames last as long as at the slowest rate', async () => {
  const { panel } = await read('RGB', [], plainDrawing(['<10ms', '>40ms', '10 frames', 'min 3 frames']))
  expect(panel.delay).toEqual({ prepare: 50, enable: 200, disable: 60 })
})

test('a wait that starts before the video counts whole', async () => {
  const drawing = plainDrawing(['T1', 'T2'])
  drawing.dimensions.push(['T3', 178, 310])
  const { panel } = await read('RGB', table(['T1', 0, 10], ['T2', 5, 50], ['T3', 300, '-']), drawing)
  expect(panel.delay).toEqual({ prepare: 15, enable: 300 })
})

/** The names and labels, with nothing drawn. */
const textOnly = (drawing: Drawing) => contentOf(drawing).replace(/^.* [Sf]$/gm, '')

test('the order of the labels confirms a convention where no edge can be followed', async () => {
  const { panel } = await read('LVDS', tableOf(SYMBOLS), textOnly(plainDrawing(SYMBOLS)))
  expect(panel.delay).toEqual(DELAYS)
  expect(panel.inferred?.['powerSequence.videoToBacklight']).toMatch(/in order of time, and the diagram agrees/)
})

test('labels in another order rule the convention out', async () => {
  const swapped = ['T1', 'T2', 'T4', 'T3', 'T5', 'T6', 'T7']
  const { panel, question } = await read('LVDS', tableOf(SYMBOLS), textOnly(plainDrawing(swapped)))
  expect(panel.delay).toBeUndefined()
  expect(question?.fields.filter(({ suggestion }) => suggestion)).toEqual([])
})

test('in a PDF, a convention that no diagram confirms is only suggested', async () => {
  const { panel, question } = await read('LVDS', tableOf(SYMBOLS))
  expect(panel.delay).toBeUndefined()
  expect(panel.powerSequence?.unassigned).toHaveLength(7)
  expect(question?.fields.map(({ suggestion }) => suggestion)).toEqual(['20', '200', '110', '500', '10', '30'])
})

test.for<[string, Drawing]>([
  ['a label is missing', plainDrawing(['T1', 'T2', '', 'T4', 'T5', 'T6', 'T7'])],
  ['a signal is missing', { ...plainDrawing(SYMBOLS), waveforms: [SUPPLY, VIDEO] }],
  ['another line takes part', { ...plainDrawing(SYMBOLS), waveforms: [SUPPLY, VIDEO, BACKLIGHT, DISP] }],
])('the order of the labels only suggests a convention if %s', async ([, drawing]) => {
  const { panel, question } = await read('LVDS', tableOf(SYMBOLS), textOnly(drawing))
  expect(panel.delay).toBeUndefined()
  expect(question?.fields[0]?.suggestion).toBe('20')
})

test('a label that is drawn twice rules the convention out', async () => {
  const drawing = plainDrawing(SYMBOLS)
  drawing.dimensions.push(['T3', 310, 390])
  const { panel, question } = await read('LVDS', tableOf(SYMBOLS), textOnly(drawing))
  expect([panel.delay, question?.fields[0]?.suggestion]).toEqual([undefined, undefined])
})

test('the one row with no label belongs to the one arrow with no label', async () => {
  const delays = async (...labels: string[]) => (await read('RGB', tableOf(SYMBOLS), plainDrawing(labels))).panel.delay
  expect(await delays('T1', 'T2', '', 'T4', 'T5', 'T6', 'T7')).toEqual(DELAYS)
  expect(await delays('T1', 'T2', '', '', 'T5', 'T6', 'T7')).toEqual({ unprepare: 530 })
})

test('a row that may be the ramp, and has no arrow, leaves the delay that includes the ramp open', async () => {
  const drawing = plainDrawing(['T1', 'T2', 'T3'])
  drawing.dimensions.shift()
  const delays = async (...rows: Parameters<typeof table>) =>
    (await read('RGB', table(...rows, ['T2', 20, 50], ['T3', 200, '-']), drawing)).panel.delay
  expect(await delays(['T1', 0.5, 10])).toEqual({ enable: 200 })
  expect(await delays(['T1', 5, '-'])).toEqual({ prepare: 20, enable: 200 })
})

test("a row's own description outweighs its arrow", async () => {
  const rows = [...table(['T1', 0.5, 10], ['T2', 20, 50]), 'T3        200       -         ms        VDD off time']
  const { panel } = await read('RGB', rows, plainDrawing(['T1', 'T2', 'T3']))
  expect(panel.delay).toEqual({ prepare: 30, unprepare: 200 })
})

test('a diagram gives eDP no wait for the video, and DSI no delays at all', async () => {
  const { panel } = await read('eDP', tableOf(SYMBOLS), plainDrawing(SYMBOLS))
  expect([panel.powerSequence?.supplyToVideo, panel.delay]).toEqual([
    undefined,
    { enable: 200, disable: 110, unprepare: 500 },
  ])
  expect((await read('MIPI DSI', tableOf(SYMBOLS), plainDrawing(SYMBOLS))).panel.delay).toBeUndefined()
})

test("eDP's standard numbers need no diagram", async () => {
  const { panel } = await read('eDP', table(['T1', 0.5, 10], ['T3', 0, 200], ['T12', 500, '-']))
  expect(panel.delay).toEqual({ hpdAbsent: 200, unprepare: 500 })
})

test('arrows confirm a convention if they agree on all but two rows, and one that disagrees rules it out', () => {
  const convention = CONVENTIONS.find(({ name }) => name.endsWith('in order of time'))!
  const meanings = Object.entries(convention.rows).map(
    ([symbol, name]): Meaning => ({ name, steps: [{ symbol } as Step] }),
  )
  const verdict = (drawn: Meaning[]) => verdictOn({ convention, meanings }, [], drawn)
  const other: Meaning = { ...meanings[6]!, name: 'videoToBacklight' }
  expect(verdict(meanings.slice(0, 4))).toBe('open')
  expect(verdict(meanings.slice(0, 5))).toBe('confirmed')
  expect(verdict([...meanings.slice(0, 5), other])).toBe('ruled-out')
  // A sum of several rows says nothing about its first row.
  expect(verdict([...meanings.slice(0, 5), { ...other, range: { min: 1 } }])).toBe('confirmed')
})

test('a stretch with no arrow has no limit only if every wait of the table has a meaning', async () => {
  // No arrow runs from the video to DISP.
  const drawing: Drawing = {
    waveforms: [SUPPLY, VIDEO, DISP, BACKLIGHT],
    dimensions: [
      ['T1', 150, 178],
      ['T2', 178, 220],
      ['T3', 265, 310],
    ],
  }
  const enable = async (...more: Parameters<typeof table>) =>
    (await read('RGB', table(['T1', 0, 10], ['T2', 0, 50], ['T3', 200, '-'], ...more), drawing)).panel.delay?.enable
  expect(await enable()).toBe(200)
  expect(await enable(['T4', 0, '-'])).toBe(200)
  expect(await enable(['T4', 60, '-'])).toBeUndefined()
})

test('times on the arrows that are alike are listed once, with their count', async () => {
  const { panel } = await read('MIPI DSI', [], plainDrawing(['1 Frame', '2 Frame', '1 Frame', '1 Frame']))
  expect(panel.powerSequence?.unassigned?.map(({ description }) => description)).toEqual([
    expect.stringMatching(/1 Frame, 3 times$/),
    expect.stringMatching(/2 Frame$/),
  ])
})
