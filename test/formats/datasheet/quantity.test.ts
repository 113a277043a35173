import { expect, test } from 'vitest'
import { doubtAbout, numberSpeller, quantitiesIn, quantityOf } from '../../../src/formats/datasheet/quantity.ts'
import { wholeWords } from '../../../src/formats/datasheet/vocabulary.ts'

test.each([
  ['1 second', 1000],
  ['0.1s', 100],
  ['20 milli-seconds', 20],
  ['500 (usec.)', 0.5],
  ['3,3 volts', 3.3],
  ['3300mV', 3.3],
  ['33.3 MHz', 33_300_000],
])('"%s" is %d in its base unit', (text, value) => {
  expect(quantityOf(text)).toMatchObject({ kind: 'measured', value })
})

test('an unknown unit and an ambiguous figure have no value, but a reason to ask', () => {
  expect(doubtAbout(quantityOf('1 jiffy')!)).toBe('its unit "jiffy" is not known')
  expect(doubtAbout(quantityOf('1,000 ms')!)).toBe('its figure may mean 1 or 1000')
  expect(quantityOf('12')).toEqual({ kind: 'bare', figure: 12 })
  expect(quantityOf('05')).toBeUndefined()
})

test('the figures of a sentence are found, but not the digits of a name', () => {
  expect(quantitiesIn('T2 is at least 1 second after VDD1 reaches 2.7V.')).toMatchObject([
    { value: 1000 },
    { value: 2.7 },
  ])
})

test.each([
  ['VDD 3.3 V', '1,920 1.920 0,5', '1920 1.920 0.5'],
  ['4.1 Supply\nVDD 3,3 V', '1,920 1.920 0,5', '1.920 1,920 0.5'],
  ['no decimals', '1,920 1.920', '1,920 1,920'],
  ['no decimals', "1,234.5 1.234,5 1,000,000 1'000 4.1.2", '1234.5 1234.5 1000000 1000 4.1.2'],
])('in a document with "%s", %s is spelt %s', (document, numbers, spelt) => {
  expect(numberSpeller(document)(numbers)).toBe(spelt)
})

test('a word of the vocabulary is not found within a longer one', () => {
  const words = wholeWords('led', 'back light')
  const texts = ['LED_EN', 'LED1', 'Back-light', 'BACKLIGHT', 'OLED supply', 'enabled']
  expect(texts.filter((text) => words.test(text))).toEqual(texts.slice(0, 4))
})
