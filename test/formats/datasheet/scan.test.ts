// A whole scan, with a stand-in for OCR that gives the text of the sample as if it had read it.
import { expect, test } from 'vitest'
import type { OpenOcr } from '../../../src/formats/datasheet/ocr.ts'
import { pdfOf } from './pdf-writer.js'
import { fixture, read } from './support.ts'

const SHEET = fixture('winstar-sync-in-porch.txt')
const SCAN = pdfOf(['', '', ''])

/** Page 1 is too much for it, and page 2 has the sheet. It is unsure of the pieces that match. */
const ocrOf =
  (sheet: string, unsure = /^$/): OpenOcr =>
  () => ({
    async readPicture({ page }) {
      const texts = (page === 2 ? sheet : '').split('\n').flatMap((line, row) =>
        Array.from(line.matchAll(/\S+(?: \S+)*/g), ({ 0: text, index }) => ({
          text,
          region: { page, left: 20 + 5 * index, top: 20 + 11 * row, width: 5 * text.length, height: 8 },
          confidence: 1,
          confirmed: !unsure.test(text),
        })),
      )
      return page === 1 ? undefined : { texts, rulingLines: [] }
    },
    obstacle: () => ({ cause: 'picture', text: 'It is a drawing.' }),
    close: async () => {},
  })

test.for([
  ['a scan', SCAN],
  ['a PDF with no Unicode map', pdfOf(Array(3).fill('Wkl#pr;xoh lv#d#sdq#o zlwk 7 %&\n'.repeat(30)))],
] as const)('%s is read whole, and says so', async ([, pdf]) => {
  const { panel, said, warnings } = await read(pdf, { ocr: ocrOf(SHEET) })
  const { size, modes } = (await read(SHEET)).panel
  expect([size, modes]).not.toContain(undefined)
  expect(panel).toMatchObject({ size, modes })
  expect(said('read').find(({ path }) => path === 'size')).toMatchObject({ ocr: true, location: 'page 2' })
  expect(warnings.join()).toContain('OCR read it; nothing was taken from page 1, 3')
})

test('a figure that OCR is not sure of gives no value', async () => {
  const clock = String((await read(SHEET)).panel.modes![0]!.clock / 1000)
  const { panel, timingQuestion } = await read(SCAN, { ocr: ocrOf(SHEET, new RegExp(`^${clock}(\\.0+)?$`)) })
  expect(panel.modes).toBeUndefined()
  expect(timingQuestion).toBeDefined()
})

test('a scan past the limit is refused before any page is read', async () => {
  await expect(read(pdfOf(Array(41).fill('')), { ocr: ocrOf(SHEET) })).rejects.toThrow(/at most 40 pages; extract/)
})
