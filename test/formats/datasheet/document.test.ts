import { expect, test } from 'vitest'
import { documentOf } from '../../../src/formats/datasheet/document/document.ts'
import { linesOfPdf } from '../../../src/formats/datasheet/lines/from-pdf.ts'
import { openPdf } from '../../../src/formats/datasheet/pdf/document.ts'
import { rowsOf } from '../../../src/formats/datasheet/rows/rows.ts'
import { pdfOf } from './pdf-writer.js'
import { documentOfText } from './support.ts'

const SHEET = `4. Electrical Characteristics
4.1 Power Sequence
| Symbol | Min | Typ | Max | Unit |
| T1 | 0.5 | - | 10 | ms |
| T2 | 1 | - | - | seconds |
| T3 | 1 | - | - | jiffy |
1. Keep the order
2. Mind the ramp
5 Interface Timing`

test('sections nest by their numbers, and a numbered note opens none', async () => {
  const { sections } = await documentOfText(SHEET)
  expect(sections.map(({ number, kind, parent, rows }) => [number, kind, parent?.number, rows.length])).toEqual([
    ['4.', 'electrical', undefined, 8],
    ['4.1', 'sequence', '4.', 7],
    ['5', 'timing', undefined, 1],
  ])
})

test('a table has its section and its rows, and an unknown unit is named', async () => {
  const [table] = (await documentOfText(SHEET)).tables
  expect(table?.section?.title).toBe('Power Sequence')
  expect(table?.rows.slice(2)).toMatchObject([{ range: { min: 1000 } }, { unit: undefined, unknownUnit: 'jiffy' }])
})

test('a figure that may have a thousands mark leaves its row in doubt', async () => {
  const { rows } = await documentOfText('VDD 3,3 V\n| Symbol | Min | Max | Unit |\n| T7 | 1.000 | 2000 | ms |')
  expect(rows.at(-1)?.range).toEqual({})
  expect(rows.at(-1)?.doubt).toBe('its figure may mean 1 or 1000')
})

test('a picture on the page after a heading belongs to its section', async () => {
  const bitmap = 'q 300 0 0 200 100 600 cm BI /W 1 /H 1 /CS /G /BPC 8 /F /AHx ID 80> EI Q'
  const texts = ['4.1 Power Sequence', 'Continued', '5. Optical Characteristics']
  const pages = await openPdf(pdfOf(texts, { drawings: ['', bitmap] }))
  const { sections, picturesIn } = documentOf(rowsOf(await linesOfPdf(pages)), pages)
  const pictures = await Promise.all(sections.map(picturesIn))
  expect(pictures).toMatchObject([[{ kind: 'bitmap', page: 2, section: { kind: 'sequence' } }], []])
})
