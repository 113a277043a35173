// Facts that a PDF gives only in a picture. A stand-in for OCR returns fixed lines.
import { expect, test } from 'vitest'
import type { OpenOcr } from '../../../src/formats/datasheet/ocr.ts'
import { readDatasheet } from '../../../src/formats/datasheet/read.ts'
import { pdfOf } from './pdf-writer.js'

/** On every page, a bitmap of 600 × 300 points whose top is 400 points down. */
const PICTURE = 'q 600 0 0 300 100 500 cm BI /W 2 /H 2 /BPC 8 /CS /G ID abcd EI Q'
const PAGES = [
  'TFT LCD module specification\nModel: XY070AB12\nInterface RGB 24-bit\nOptical specification\nContrast ratio, luminance and viewing angle\nOutline dimension',
  '1. General specifications\nThis module is a panel with a backlight, for use in portable equipment.',
  '2. Handling\nDo not press on the polarizer, and keep the module away from water and direct sunlight.',
  '3. Clock and data timing diagram\nThe signals of the interface must follow the drawing below at all times.',
]
const PDF = pdfOf(PAGES, { content: PICTURE })

const reading = (...lines: string[]): OpenOcr => {
  const texts = (page: number) =>
    lines.map((text, row) => ({
      text,
      confidence: 1,
      region: { page, left: 110, top: 410 + 20 * row, width: 200, height: 10 },
    }))
  return () => ({
    readPicture: async ({ page }) => ({ texts: page === 2 ? texts(page) : [], rulingLines: [] }),
    obstacle: () => undefined,
    close: async () => {},
  })
}

async function read(ocr?: OpenOcr) {
  const { panel, evidence = [], questions = [] } = (await readDatasheet(PDF, { ocr })).readings[0]!
  return { panel, evidence, about: (topic: string) => questions.find((question) => question.topic === topic) }
}

test("the question about the clock edge carries the drawing's rectangle", async () => {
  expect((await read()).about('clock-edge')).toMatchObject({
    cause: 'picture',
    location: 'page 4',
    region: { page: 4, left: 94, top: 394, width: 612, height: 312 },
  })
})

test('without OCR, the size is a question that names the page', async () => {
  expect((await read()).about('size')).toMatchObject({ cause: 'needs-ocr', location: 'page 2' })
})

test('a size from OCR is taken, and marked, if it has the shape of the resolution', async () => {
  const { panel, evidence, about } = await read(reading('Resolution 800 x 480', 'Active area 152.4 x 91.44 mm'))
  expect(panel.size).toEqual({ width: 152.4, height: 91.44 })
  expect(evidence.find(({ path }) => path === 'size')).toMatchObject({ ocr: true, region: { page: 2 } })
  expect(about('size')).toBeUndefined()
})

test('the pitch confirms the size of a panel whose pixels are not square', async () => {
  const { panel } = await read(
    reading('Resolution 800 x 480', 'Dot pitch 0.0642 x 0.179 mm', 'Active area 154.08 x 85.92 mm'),
  )
  expect(panel.size).toEqual({ width: 154.08, height: 85.92 })
})

test('a size from OCR with another shape is only suggested', async () => {
  const { panel, about } = await read(reading('Resolution 800 x 480', 'Active area 162.4 x 91.44 mm'))
  expect(panel.size).toBeUndefined()
  expect(about('size')?.fields.map(({ suggestion }) => suggestion)).toEqual(['162.4', '91.44'])
})

test('a PDF whose text is illegible opens with a warning, and is not said to lack anything', async () => {
  const page = 'Wkl#pr;xoh lv#d#sdq#o zlwk 7 %&\n'.repeat(30)
  const { findings, questions = [] } = (await readDatasheet(pdfOf([page, page, page]))).readings[0]!
  expect(findings.map(({ rule }) => rule)).toContain('datasheet-illegible')
  expect(questions.find(({ topic }) => topic === 'interface')?.cause).toBe('picture')
})
