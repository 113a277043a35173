import { expect, test } from 'vitest'
import { type Step, sumOf } from '../../../../src/formats/datasheet/power/step.ts'
import { read } from '../support.ts'

const TIMING = `|Item|Min|Typ|Max|Unit|
|Clock frequency|27|33.3|40|MHz|
|Horizontal period|900|1056|1125|clock|
|Vertical period|500|525|600|line|`
const sheet = (rows: string, { timing = TIMING, connector = 'LVDS' } = {}) =>
  read(
    `|Resolution|800 x 480|\n|Active area|152.4 x 91.44 mm|\n|Interface|${connector}|\n${timing}\n5. Power Sequence\n${rows}`,
  )
const HEADER = '|Symbol|Description|Min|Max|Unit|'

test.for<[string, string, number]>([
  ['seconds in the row', `${HEADER}\n|T3|Video to backlight on|0.2|-|s|`, 200],
  ['microseconds in the row', `${HEADER}\n|T3|Video to backlight on|2000|-|us|`, 2],
  ['seconds on another row', `${HEADER}\n|T4|Supply off time|1|-|s|\n|T3|Video to backlight on|0.3|-||`, 300],
  ['seconds above a lone figure', 'Unit: (sec)\nSymbol Min Typ Max\nT3 Video to backlight on 0.4', 400],
  ['seconds in an inequality', '0.5 s ≤ T3 Video to backlight on', 500],
  ['seconds above an inequality', 'Unit: (sec)\n0.6 ≤ T3 Video to backlight on', 600],
  ['a font whose ≤ is a d', '700 ms d T3 Video to backlight on', 700],
  // 27 MHz ÷ (1125 × 600) is 40 Hz.
  ['frames in the row', `${HEADER}\n|T3|Video to backlight on|10|-|frame|`, 250],
  ['fields among rows in ms', `${HEADER}\n|T4|Supply off time|1|-|ms|\n|T3|Video to backlight on|2|-|fields|`, 50],
  ['frames in an inequality', 'T3 ≥ 6 frames Video to backlight on', 150],
])('a wait is read with %s', async ([, rows, ms]) => {
  expect((await sheet(rows)).panel.delay?.enable).toBe(ms)
})

test('frames last as long as at the slowest frame rate that the sheet states', async () => {
  const timing = `${TIMING}\n|Frame rate|48|60|65|Hz|`
  const { panel } = await sheet(`${HEADER}\n|T3|Video to backlight on|10|26|frames|`, { timing })
  expect(panel.powerSequence?.videoToBacklight).toEqual({ symbol: 'T3', min: 209, max: 400 })
  expect(panel.inferred?.['powerSequence.videoToBacklight']).toContain('48 Hz')
})

test.for<[string, string, RegExp, string?]>([
  ['frames with no known rate', '|T3|Video to backlight on|10|-|frame|', /frame rate is not known/, ''],
  ['a unit that is no time', '|T3|Video to backlight on|10|-|line|', /not understood/],
  ['a sum of two symbols', 'T2 + T3 ≥ 300 ms', /T2 \+ T3/],
  ['bounds in the wrong order', '|T3|Video to backlight on|200|20|ms|', /minimum is above its maximum/],
])('a row with %s is named in a warning and gives no delay', async ([, row, warning, timing]) => {
  const { panel, warnings } = await sheet(`${HEADER}\n${row}`, { timing })
  expect(panel.delay).toBeUndefined()
  expect(panel.powerSequence?.unassigned).toHaveLength(1)
  expect(warnings.join()).toMatch(warning)
})

test('a time in a note is mentioned', async () => {
  const { findings } = await sheet(
    `${HEADER}\n|T3|Video to backlight on|10|-|ms|\nKeep the clock running for 12 frames.`,
  )
  expect(findings.map(({ message }) => message).join()).toContain('Keep the clock running for 12 frames.')
})

const FIVE = '0.5 ms ≤ T1 ≤ 10 ms\n0 ms ≤ T2 ≤ 50 ms\n200 ms ≤ T3\n100 ms ≤ T4\n'

test('rows that fit one convention get its meanings, and rows that fit two get none', async () => {
  expect((await sheet(`${FIVE}1 s ≤ T5`)).panel.delay).toMatchObject({ enable: 200, unprepare: 1000 })
  // The off time is T6 in one convention and T7 in another.
  const { panel } = await sheet(`${FIVE}0 ms ≤ T5\n400 ms ≤ T6`)
  expect(panel.delay).toMatchObject({ unprepare: 400 })
  const rival = '0.5 ms ≤ T1 ≤ 10 ms\n0 ms ≤ T2 ≤ 50 ms\n50 ms ≤ T3\n500 ms ≤ T4\n200 ms ≤ T5\n200 ms ≤ T6'
  const both = (await sheet(rival)).panel
  expect(both.delay).toBeUndefined()
  expect(both.powerSequence?.unassigned).toHaveLength(6)
})

const CHAIN = `|Symbol|Description|Min. time|Unit|
|T0|Power stable to RESET high|2|ms|
|T1|RESET high to DISP high|10|ms|
|T2|Display signal to backlight on|250|ms|
|T3|Backlight off to DISP low|5|ms|
|T4|DISP low to internal discharge complete|80|ms|`

test('described waits that pass through other lines are added up', async () => {
  expect((await sheet(CHAIN, { connector: 'RGB' })).panel.delay).toEqual({ prepare: 12, enable: 250, disable: 85 })
})

test('they are not added up beside a wait that is not understood', async () => {
  const { panel } = await sheet(`${CHAIN}\n|T5|Settling|120|ms|`, { connector: 'RGB' })
  expect(panel.delay).toEqual({ enable: 250 })
})

test('a rise time in another table counts towards the first delay', async () => {
  const timing = `${TIMING}\n|VDD power slew rate|-|-|20|ms|`
  expect((await sheet(`${HEADER}\n|T2|Power on to video|16|-|ms|`, { timing })).panel.delay).toEqual({ prepare: 36 })
})

test('a list may explain the symbols apart from their figures', async () => {
  const { panel } = await sheet('T8 ≥ 90 ms\nT8 : The time from valid data to backlight on')
  expect(panel.delay).toEqual({ enable: 90 })
})

/** The intervals that were given a meaning, without their symbols. */
async function intervals(...source: Parameters<typeof sheet>) {
  const { unassigned: _, ...named } = (await sheet(...source)).panel.powerSequence ?? {}
  return Object.fromEntries(Object.entries(named).map(([name, { min, typ, max }]) => [name, { min, typ, max }]))
}

test.for<[string, string, object | undefined]>([
  [
    'two figures in no clear column',
    'Symbol Min Typ Max Unit\nT3 Video to backlight on 200 900 ms',
    { min: 200, max: 900 },
  ],
  ['a symbol after its description', 'Item Symbol Min Typ Max Unit\nVideo to backlight on T3 200 ms', { min: 200 }],
  ["a symbol of the maker's own", `${HEADER}\n|tON|Video to backlight on|200|-|ms|`, { min: 200 }],
  ['no symbol', 'Item Min Max Unit\nVideo to backlight on 200 900 ms', { min: 200, max: 900 }],
  ['no symbol, under one column', 'Item Min Unit\nVideo to backlight on 200 ms', { min: 200 }],
  [
    'a sentence in place of a row',
    'Item Min Typ Max Unit\nVideo to backlight on 200 ms is usual for boards',
    undefined,
  ],
  ['"after" in its description', `${HEADER}\n|T3|Backlight on after video|200|-|ms|`, { min: 200 }],
  ['a figure of hours', `${HEADER}\n|T3|Video to backlight on|200|36000|s|`, undefined],
  ['a figure with no unit anywhere', '200 ≤ T3 Video to backlight on', undefined],
  ['a 0, which needs no unit', '0 ≤ T3 Video to backlight on', { min: 0 }],
  [
    'two units that it could share',
    `${HEADER}\n|T1|Settling|1|-|s|\n|T2|Hold|1|-|ms|\n|T3|Video to backlight on|5|-||`,
    undefined,
  ],
  ['a font whose ≥ is a t', 'T3 t 200 ms Video to backlight on', { min: 200 }],
  ['a font that loses its <', '30 T3 ≤ 50 ms Video to backlight on', { min: 30, max: 50 }],
  ['a larger number before its symbol', '60 T3 ≤ 50 ms Video to backlight on', { max: 50 }],
  ['a number before a lower bound', '3 T3 ≥ 50 ms Video to backlight on', { min: 50 }],
  ["the maker's own symbol in an inequality", 'tON ≥ 50 ms Video to backlight on', { min: 50 }],
  // The sheet allows 40 Hz to 88.9 Hz, which is 40 MHz ÷ (900 × 500).
  ['a bound in ms and one in frames', '20 ms ≤ T3 ≤ 8 frames Video to backlight on', { min: 20, max: 90 }],
  ['only a maximum in frames', `${HEADER}\n|T3|Video to backlight on|-|8|frames|`, { max: 90 }],
  ['bounds in frames that no rate keeps', `${HEADER}\n|T3|Video to backlight on|7|8|frames|`, { min: 175 }],
])('a row with %s', async ([, rows, range]) => {
  expect((await intervals(rows)).videoToBacklight).toEqual(range)
})

test.for<[string, string | undefined]>([
  ['VDD rise time', 'supplyRise'],
  ['VDD fall time', 'supplyFall'],
  ['VLED rise time', 'ledSupplyRise'],
  ['VDD off time', 'supplyOffTime'],
  ['VLED off time', undefined],
  ['Signal rise time', undefined],
  ['VDD settling', undefined],
  ['Power off time before storage', undefined],
])('a row described as "%s" is %s', async ([description, name]) => {
  expect(Object.keys(await intervals(`${HEADER}\n|T1|${description}|1|10|ms|`))).toEqual(name ? [name] : [])
})

test('a lone figure is the maximum of a ramp and the minimum of a wait, but no bound of a window', async () => {
  const rows =
    'Symbol Min Typ Max Unit\nT1 VDD rise time 10 ms\nT2 Power on to video 50 ms\nT3 Video to backlight on 200 ms'
  expect(await intervals(rows)).toEqual({ supplyRise: { max: 10 }, videoToBacklight: { min: 200 } })
  expect((await sheet(rows)).panel.powerSequence?.unassigned).toMatchObject([{ symbol: 'T2' }])
})

test('under a column for the minimum alone, a lone figure is the minimum of a window', async () => {
  expect(await intervals('Symbol Min Unit\nT2 Power on to video 50 ms')).toEqual({ supplyToVideo: { min: 50 } })
})

test('a unit is not taken from another section', async () => {
  expect(await intervals('200 ≤ T3 Video to backlight on\n6. Optical Characteristics\nResponse time 16 ms')).toEqual({})
})

test('a temperature is no row', async () => {
  expect((await sheet('Ta < 40 at power on')).panel.powerSequence).toBeUndefined()
})

test('of two rows for one interval, the one that makes the longer delay counts', async () => {
  const rows = ['|T3|Video to backlight on|100|-|ms|', '|T4|Signal to LED on|300|-|ms|']
  const ramps = ['|T1|VDD rise time|2|10|ms|', '|T2|VCC rise time|1|20|ms|']
  for (const order of [[...rows, ...ramps], [...rows, ...ramps].reverse()]) {
    const found = await intervals([HEADER, ...order].join('\n'))
    expect(found).toEqual({ videoToBacklight: { min: 300 }, supplyRise: { min: 1, max: 20 } })
  }
})

test("under a backlight heading, power is the backlight's, unless the row names VDD", async () => {
  const under = (description: string) => intervals(`6. LED Power Sequence\n${HEADER}\n|T1|${description}|1|10|ms|`)
  expect(await under('Power rise time')).toEqual({})
  expect(await under('VDD rise time')).toEqual({ supplyRise: { min: 1, max: 10 } })
})

test.for(['MIPI DSI', 'eDP'])('the waits of a reset are not added up on %s', async (connector) => {
  expect((await sheet(CHAIN, { connector })).panel.delay).toEqual({ enable: 250 })
})

test('a chain goes on through a wait that may be 0, but not through one with only a typical figure', async () => {
  const chain = (last: string) =>
    intervals(`|Symbol|Description|Min|Typ|Max|Unit|\n|T0|Power stable to RESET high|2|-|-|ms|\n${last}`, {
      connector: 'RGB',
    })
  expect(await chain('|T1|RESET high to video|-|-|30|ms|')).toEqual({ supplyToVideo: { min: 2 } })
  expect(await chain('|T1|Settling|0|-|30|ms|')).toEqual({ supplyToVideo: { min: 2 } })
  expect(await chain('|T1|RESET high to video|-|20|30|ms|')).toEqual({})
})

test('of the rise times in other tables, the longest maximum counts, and only for a wait that follows it', async () => {
  const rises = ['|VDD power slew rate|-|-|20|ms|', '|VCC rise time|1|-|-|ms|', '|Power ramp-up time|-|-|30|ms|']
  const withRises = (own: string[], rows: string) =>
    intervals(`${HEADER}\n${rows}`, { timing: [TIMING, ...own].join('\n') })
  const [toVideo, toBacklight] = ['|T2|Power on to video|16|-|ms|', '|T3|Video to backlight on|200|-|ms|']
  for (const own of [rises, rises.toReversed()])
    expect((await withRises(own, `${toVideo}\n${toBacklight}`)).supplyRise).toEqual({ max: 30 })
  expect((await withRises(rises, toBacklight)).supplyRise).toBeUndefined()
  expect((await withRises(rises.slice(1, 2), toVideo)).supplyRise).toBeUndefined()
})

test('an unreadable symbol is counted from its neighbours, only where those count up row by row', async () => {
  const symbols = async (...names: string[]) => {
    const rows = names.map((name, index) => `${name} Settling wait ${10 + index} - ms`)
    const { panel } = await sheet(['Symbol Min Max Unit', ...rows].join('\n'))
    return panel.powerSequence?.unassigned?.map(({ symbol, min }) => `${symbol} ${min}`)
  }
  expect(await symbols('T5', 'T6', 'Ti', 'T8')).toEqual(['T5 10', 'T6 11', 'T7 12', 'T8 13'])
  expect(await symbols('T5', 'T9', 'Ti', 'T8')).toEqual(['T5 10', 'T9 11', 'undefined 12', 'T8 13'])
  expect(await symbols('T1', 'TA', 'T3', 'TB')).toEqual(['T1 10', 'T2 11', 'T3 12', 'TB 13'])
})

test("an LVDS convention is not applied to another interface's rows", async () => {
  expect(await intervals(`${FIVE}1 s ≤ T5`, { connector: 'RGB' })).toEqual({})
})

test('rows past the hundredth are named as unread', async () => {
  const rows = (count: number) => sheet(Array.from({ length: count }, (_, index) => `${index + 1} ms ≤ T1`).join('\n'))
  expect((await rows(100)).warnings.join()).not.toContain('only the first')
  expect((await rows(101)).warnings.join()).toContain('only the first 100 rows')
})

test.for<[string, string, object]>([
  ["the maker's own", `${HEADER}\n|tON|Video to backlight on|200|-|ms|`, { symbol: 'tON', min: 200 }],
  ['parted from its subscript', 'Symbol Min Max Unit\nt 3 Video to backlight on 200 - ms', { symbol: 't3', min: 200 }],
])('a symbol is kept if it is %s', async ([, rows, interval]) => {
  expect((await sheet(rows)).panel.powerSequence?.videoToBacklight).toEqual(interval)
})

test('a T7 that OCR read as 17 is not taken for a figure', async () => {
  const { panel } = await sheet('Symbol Min Max Unit\nT5 1 5 ms\nT6 2 6 ms\n17 30 70 ms')
  expect(panel.powerSequence?.unassigned?.[2]).toEqual({ symbol: 'T7', min: 30, max: 70 })
})

test('frames in no clear column are the least that the wait lasts', async () => {
  const { panel } = await sheet('Symbol Min Typ Max Unit\nT3 Video to backlight on 10 frames')
  expect(panel.delay).toEqual({ enable: 250 })
})

test("a list of the symbols does not replace a row's own description", async () => {
  const { panel } = await sheet(`${HEADER}\n|T8|Video to backlight on|90|-|ms|\nT8 : VDD off time`)
  expect(panel.delay).toEqual({ enable: 90 })
})

test('words after several inequalities describe none of them', async () => {
  expect(await intervals('T1 ≥ 5 ms, T3 ≥ 200 ms Video to backlight on')).toEqual({})
})

test('a symbol that comes again starts a new table, which may fit a convention of its own', async () => {
  const { panel } = await sheet(`500 ms ≤ T1\n${FIVE}1 s ≤ T5`)
  expect(panel.delay).toEqual({ prepare: 10, enable: 200, disable: 100, unprepare: 1000 })
})

test('a sum of rows has a maximum only if every row has one', () => {
  const sum = (...ranges: object[]) => sumOf(ranges.map((range) => ({ range }) as Step))
  expect(sum({ min: 1, max: 10 }, { max: 50 })).toStrictEqual({ min: 1, max: 60 })
  expect(sum({ min: 1, max: 10 }, { min: 20 })).toStrictEqual({ min: 21 })
})

test("a line of a diagram's labels is no row", async () => {
  const { panel } = await sheet(`${FIVE}1 s ≤ T5\nV T3 ? T4`)
  expect(panel.powerSequence?.unassigned).toBeUndefined()
  expect(panel.delay).toMatchObject({ enable: 200, disable: 100 })
})
