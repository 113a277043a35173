import { expect, test } from 'vitest'
import { isLegibleText } from '../../../src/formats/datasheet/document/legibility.ts'

const pagesOf = (linesOn: (page: number) => string[]) =>
  Array.from({ length: 20 }, (_, index) => linesOn(index + 1).map((text) => ({ text, page: index + 1 }))).flat()

test('pages of rows that differ only in their figures are legible, so OCR does not replace their text', () => {
  const rows = Array.from({ length: 30 }, (_, row) => `Luminance at point ${row} 170 200 230`)
  expect(isLegibleText(pagesOf(() => rows))).toBe(true)
})

test('a page number and a tiled stamp over a jumble of signs are not', () => {
  const lines = (page: number) => [
    `Page ${page} of 20`,
    ...Array(6).fill('Confidential'),
    ...Array(30).fill('#$ %&( )*'),
  ]
  expect(isLegibleText(pagesOf(lines))).toBe(false)
})
