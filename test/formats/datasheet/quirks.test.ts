import { expect, test } from 'vitest'
import { QUIRKS } from '../../../src/formats/datasheet/quirks.ts'
import { documentOfText } from './support.ts'

const kindOf = async (heading: string) => (await documentOfText(heading)).sections[0]?.kind

/** For each quirk, a case that fails without it. */
const CASES: Record<string, () => Promise<void>> = {
  turnOnConditions: async () => expect(await kindOf('Vcc turn-on conditions')).toBe('sequence'),
  doubledLetterInInformation: async () => expect(await kindOf('1. General Iinformation')).toBe('general'),
}

test('every quirk has a case', () => {
  expect(Object.keys(CASES).sort()).toEqual(Object.keys(QUIRKS).sort())
})

test.each(Object.entries(CASES))('the quirk %s is needed', (_, check) => check())
