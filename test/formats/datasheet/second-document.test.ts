// --timing-from: a second document gives the timing for the panel's resolution.
import { expect, test } from 'vitest'
import { readSource } from '../../../src/source/read-source.ts'
import { tempFile } from '../../support/cli.ts'
import { figuresOf } from './support.ts'

const HEADER = '|Item|Min|Typ|Max|Unit|'
const sheetOf = (resolution: string, rows = '') =>
  tempFile(
    'panel.md',
    `TFT LCD module specification\n|Luminance|300 cd/m2|\n|Contrast ratio|500|\n|Viewing angle|80|\n|Resolution|${resolution}|
|Interface|24-bit parallel RGB|\n${HEADER}\n|Supply voltage|3.0|3.3|3.6|V|\n${rows}`,
  )
const tableOf = (clock: number, [width, htotal, height, vtotal]: number[]) =>
  `${HEADER}\n|DCLK frequency|-|${clock}|60|MHz|\n|Horizontal display area|-|${width}|-|DCLK|\n|Horizontal period|-|${htotal}|-|DCLK|
|Vertical display area|-|${height}|-|H|\n|Vertical period|-|${vtotal}|-|H|`
const chipOf = (...tables: string[]) =>
  tempFile('chip.md', ['XY1234 TFT LCD source driver datasheet', 'Pad coordinates, bump size', ...tables].join('\n'))
const TABLES = [tableOf(51.2, [1024, 1344, 600, 635]), tableOf(30, [800, 928, 480, 525])]
const modeline = (name: string) => tempFile(name, 'Modeline "a" 30 800 840 888 928 480 493 496 525 +hsync\n')
const read = async (sheet: string, timingFrom: string) =>
  (await readSource(sheet, { timingFrom, ocr: false })).readings[0]!

test("a chip's datasheet, which is no SOURCE, gives the table for the panel's resolution and is cited", async () => {
  await expect(readSource(chipOf(...TABLES))).rejects.toThrow('describes a chip')
  const { panel, evidence = [], questions = [] } = await read(sheetOf('800 x 480'), chipOf(...TABLES))
  expect(panel.modes).toMatchObject([{ clock: 30000, htotal: 928, vtotal: 525 }])
  expect(panel.inferred?.['modes.0.hsyncLen']).toMatch(/^chip.md: .*by rule/)
  expect(evidence.find(({ path }) => path === 'limits.htotal')?.location).toBe('line 12 of chip.md')
  expect(questions.filter(({ topic }) => topic === 'timing')).toEqual([])
})

test('any other source gives its nine figures', async () => {
  const { panel, evidence = [] } = await read(sheetOf('800 x 480'), modeline('x.conf'))
  expect([figuresOf(panel), panel.modes?.[0]?.flags]).toEqual([[30000, 800, 40, 48, 40, 480, 13, 3, 29], undefined])
  expect(evidence.find(({ path }) => path === 'modes.0')?.location).toContain('x.conf')
})

test("the sheet's own limits stay, and its own mode is said to be passed over", async () => {
  const { panel, findings } = await read(sheetOf('800 x 480', tableOf(33.3, [800, 1056, 480, 525])), chipOf(...TABLES))
  expect([panel.modes?.[0]?.htotal, panel.limits?.htotal]).toEqual([928, { typ: 1056 }])
  expect(findings.map(({ message }) => message).join()).toContain('passed over for that of chip.md')
})

test('two tables for the resolution leave a question that names the document', async () => {
  const { panel, questions = [] } = await read(
    sheetOf('800 x 480'),
    chipOf(...TABLES, tableOf(33.3, [800, 1056, 480, 525])),
  )
  expect([panel.modes, questions.find(({ topic }) => topic === 'timing')?.text]).toEqual([
    undefined,
    expect.stringMatching(/In chip.md, .*several sets/),
  ])
})

test.for<[string, () => [string, string], RegExp]>([
  [
    'tables for other resolutions',
    () => [sheetOf('800 x 600'), chipOf(...TABLES)],
    /chip.md: it has no timing for the panel's 800 × 600/,
  ],
  [
    'a table that names no resolution',
    () => [sheetOf('800 x 480'), chipOf(TABLES[1]!.replace(/.*display area.*\n/g, ''))],
    /no timing for/,
  ],
  ['a mode of another resolution', () => [sheetOf('480 x 800'), modeline('x.conf')], /its modes are for 800 × 480/],
  ['a sheet with no resolution', () => [sheetOf('-'), modeline('x.conf')], /resolution was not found/],
  ['a SOURCE that is no datasheet', () => [modeline('y.conf'), modeline('x.conf')], /y.conf is not a datasheet/],
  ['a missing file', () => [sheetOf('800 x 480'), 'absent.pdf'], /no such file: absent.pdf/],
])('it is refused with %s', async ([, files, message]) => {
  await expect(read(...files())).rejects.toThrow(message)
})
