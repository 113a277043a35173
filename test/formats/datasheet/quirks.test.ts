import { expect, test } from 'vitest'
import { QUIRKS } from '../../../src/formats/datasheet/quirks.ts'
import { contentOf, plainDrawing, SPANS, sheetOf, table } from './power/drawing.ts'
import { documentOfText, read, SAMPLE } from './support.ts'

const kindOf = async (heading: string) => (await documentOfText(heading)).sections[0]?.kind

/** For each quirk, a case that fails without it. */
const CASES: Record<string, () => Promise<void>> = {
  turnOnConditions: async () => expect(await kindOf('Vcc turn-on conditions')).toBe('sequence'),
  doubledLetterInInformation: async () => expect(await kindOf('1. General Iinformation')).toBe('general'),
  dipTime: async () => {
    const drawing = contentOf({
      ...plainDrawing([]),
      dimensions: [
        ['T2', ...SPANS[1]],
        ['T3', ...SPANS[2]],
      ],
    })
    const prepareBeside = async (symbol: string) =>
      (await read(sheetOf('RGB', table(['T2', 20, '-'], ['T3', 200, '-'], [symbol, '-', 10]), drawing))).panel.delay
        ?.prepare
    expect([await prepareBeside('td'), await prepareBeside('tr')]).toEqual([20, undefined])
  },
  signsAsLetters: async () =>
    expect((await read(SAMPLE.replace(/^\| T3 .*/m, '700 ms d T3 Video to backlight on'))).panel.delay?.enable).toBe(
      700,
    ),
}

test('every quirk has a case', () => {
  expect(Object.keys(CASES).sort()).toEqual(Object.keys(QUIRKS).sort())
})

test.each(Object.entries(CASES))('the quirk %s is needed', (_, check) => check())
