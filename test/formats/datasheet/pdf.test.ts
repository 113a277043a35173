import { deflateSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { rowsOfPieces } from '../../../src/formats/datasheet/lines/pieces.ts'
import { openEngine } from '../../../src/formats/datasheet/pdf/pdfium/open.ts'
import { openEngine as openWithPdfJs } from '../../../src/review/page/sheet/pdfjs-engine.ts'
import { pdfOf } from './pdf-writer.js'
import { fixture, read } from './support.ts'

const SHEET = fixture('winstar-sync-in-porch.txt')
const PAGES = SHEET.split(/\n(?=7\.1)/)

test.for([
  { name: 'upright', options: {} },
  { name: 'sideways', options: { sideways: true } },
  { name: 'watermarked', options: { content: 'BT /F 40 Tf .7 .7 -.7 .7 200 1100 Tm (77 DRAFT 99) Tj ET' } },
  { name: 'scripted', options: { catalog: '/OpenAction << /S /JavaScript /JS (throw 1) >>' } },
])('a PDF that is $name reads as its text does', async ({ options }) => {
  const { panel, said } = await read(pdfOf(PAGES, options))
  expect(panel).toEqual((await read(SHEET)).panel)
  expect(said('read').find(({ path }) => path === 'limits.clock')?.location).toBe('page 2')
})

const ENCRYPTION = `/ID [<00> <00>] /Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O <${'11'.repeat(32)}> /U <${'22'.repeat(32)}> >>`

test.for<[string, Uint8Array, string, RegExp]>([
  ['a scan', pdfOf(['', '2', '']), 'unsupported', /probably a scan. OCR is not in use/],
  ['an encrypted PDF', pdfOf(PAGES, { trailer: ENCRYPTION }), 'unsupported', /encrypted/],
  ['a cut PDF', pdfOf(PAGES).subarray(0, 200), 'invalid-input', /damaged or cut short/],
  [
    'a letter',
    pdfOf(['Dear customer,\nthank you for your order of 12 x 40 brackets.\nYours']),
    'unknown-format',
    /not a panel datasheet/,
  ],
  ['a book', pdfOf(Array(501).fill('')), 'too-large', /501 pages is past the PDF limit of 500/],
])('%s is refused', async ([, pdf, code, message]) => {
  await expect(read(pdf)).rejects.toMatchObject({ code, message: expect.stringMatching(message) })
})

test('a page that inflates past the limit is refused', async () => {
  const packed = deflateSync(deflateSync(Buffer.alloc(140 << 20, ' '), { level: 1 })).toString('latin1')
  const objects = [
    '<< /Type /Catalog /Pages 2 0 R >>',
    '<< /Type /Pages /Kids [3 0 R] /Count 1 >>',
    '<< /Type /Page /Parent 2 0 R /MediaBox [0 0 99 99] /Contents 4 0 R >>',
    `<< /Filter [/FlateDecode /FlateDecode] /Length ${packed.length} >>\nstream\n${packed}\nendstream`,
  ].map((object, index) => `${index + 1} 0 obj\n${object}\nendobj\n`)
  const pdf = Buffer.from(`%PDF-1.4\n${objects.join('')}trailer << /Root 1 0 R >>`, 'latin1')
  for (const [open, limit] of [
    [read, '256 MiB'],
    [openWithPdfJs, '128 MiB'],
  ] as const)
    await expect(open(pdf)).rejects.toMatchObject({
      code: 'too-large',
      message: expect.stringContaining(`inflates past the PDF limit of ${limit}`),
    })
}, 90_000)

/** Node 20 lacks this method, and PDF.js then ends a page's operators at the first new font. */
ArrayBuffer.prototype.transferToFixedLength ??= function (length = this.byteLength) {
  const resized = new Uint8Array(length)
  resized.set(new Uint8Array(this).subarray(0, length))
  return resized.buffer
}

test.for([false, true])("PDFium and the review page's PDF.js find the same (sideways: %s)", async (sideways) => {
  const bitmap = 'q 120 0 0 60 300 500 cm BI /W 1 /H 1 /CS /G /BPC 8 /F /AHx ID 80> EI Q'
  const content = `q 2 0 0 2 10 10 cm 50 50 m 90 50 l 95 55 95 60 90 70 c S 20 20 80 1 re f Q ${bitmap}`
  const pdf = pdfOf(['Pixel clock    33.3    MHz\nFront porch    40'], { sideways, content })
  const [ours, theirs] = await Promise.all(
    [openEngine, openWithPdfJs].map(async (open) => {
      const engine = await open(pdf)
      const found = { ...(await engine.text(1)), ...(await engine.graphics(1)) }
      return JSON.parse(JSON.stringify(found, (_, value) => (typeof value === 'number' ? Math.round(value) : value)))
    }),
  )
  expect([ours.runs.length, ours.shapes.length, ours.bitmaps.length]).toEqual([5, 2, 1])
  expect(new Set(ours.runs)).toEqual(new Set(theirs.runs))
  expect(ours.bitmaps).toEqual(theirs.bitmaps)
  const outlines = ({ shapes }) =>
    shapes.map(({ points, ...shape }) => [
      points.map(String).sort().at(-1),
      shape.straightSides.length,
      shape.stroked,
      shape.filled,
    ])
  expect(outlines(ours)).toEqual(outlines(theirs))
})

test('a figure that is printed in two parts, over each other, is whole', async () => {
  const content = 'BT /F 10 Tf 100 100 Td (11 77) Tj ET BT /F 10 Tf 112 100 Td (.) Tj ET'
  const { runs } = await (await openEngine(pdfOf([''], { content }))).text(1)
  expect(runs.map(({ text }) => text)).toEqual(['11.77'])
})

test('a ligature keeps both of its letters', async () => {
  const encoding = '<< /BaseEncoding /WinAnsiEncoding /Differences [64 /ff] >>'
  const { runs } = await (await openEngine(pdfOf(['VDD o@ time'], { encoding }))).text(1)
  expect(runs.map(({ text }) => text)).toEqual(['VDD off time'])
})

test('subscripts join their symbol, footnote marks go, and of two prints the fuller stays', () => {
  const piece = (text: string, x: number, y = 100, size = 10) => ({ text, x, y, size, width: (text.length * size) / 2 })
  const pieces = [
    piece('V', 0),
    piece('DD', 5, 103, 7),
    piece('3 3', 50),
    piece('3.3', 50),
    piece('10', 90),
    piece('2', 100, 97, 6),
    piece('next', 0, 112),
  ]
  expect(rowsOfPieces(pieces).map((row) => row.map(({ text }) => text))).toEqual([['VDD', '3.3', '10'], ['next']])
})
