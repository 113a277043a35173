// Opens a PDF with PDFium, which runs no script of the file and decodes no bitmap here.
import { MIB } from '../../../../support/size-limit.ts'
import { encryptedPdf, oversizedPdf, type PdfEngine } from '../engine.ts'
import type { Matrix } from '../matrix.ts'
import { graphicsOfPage } from './graphics.ts'
import { startPdfium } from './library.node.ts'
import { runsOfPage } from './text.ts'

/** Beyond the file itself. A small file may hold streams that inflate to any size. */
const MOST_MEMORY = 256 * MIB
/** FPDF_ERR_PASSWORD and FPDF_ERR_SECURITY. */
const ENCRYPTED = [4, 5]

export async function openEngine(bytes: Uint8Array): Promise<PdfEngine> {
  const tooLarge = oversizedPdf(`it inflates past the PDF limit of ${MOST_MEMORY / MIB} MiB of memory`)
  const pdfium = await startPdfium(bytes.length + MOST_MEMORY, tooLarge)
  const { c, out, results } = pdfium
  const file = c.malloc(bytes.length)
  new Uint8Array(c.memory.buffer).set(bytes, file)
  const pdf = c.FPDF_LoadMemDocument(file, bytes.length, 0)
  if (!pdf) throw ENCRYPTED.includes(c.FPDF_GetLastError()) ? encryptedPdf() : new Error('it has no list of pages')

  let last = 0
  function load(number: number) {
    const page = c.FPDF_LoadPage(pdf, number - 1)
    if (!page) throw new Error(`page ${number} is missing`)
    // A font is dropped with the last page that uses it, so the page before is closed only now.
    c.FPDF_ClosePage(last)
    last = page
    c.FPDF_GetPageBoundingBox(page, out)
    const [left = 0, top = 0, right = 0, bottom = 0] = [0, 4, 8, 12].map((at) => results().getFloat32(at, true))
    const views: Matrix[] = [
      [1, 0, 0, -1, -left, top],
      [0, 1, 1, 0, -bottom, -left],
      [-1, 0, 0, 1, right, -bottom],
      [0, -1, -1, 0, top, right],
    ]
    const turns = c.FPDFPage_GetRotation(page)
    const [width, height] = turns % 2 ? [top - bottom, right - left] : [right - left, top - bottom]
    return { page, view: views[turns] as Matrix, width, height }
  }

  return {
    count: c.FPDF_GetPageCount(pdf),
    async text(number) {
      const { page, view, width, height } = load(number)
      const runs = runsOfPage(pdfium, page, view).filter(
        ({ matrix: [, , , , x, y], width: length }) => x > -length && y > -length && x <= width && y <= height,
      )
      return { width, height, runs }
    },
    async graphics(number) {
      const { page, view } = load(number)
      return graphicsOfPage(pdfium, page, view, number)
    },
    // The garbage collector frees the whole instance.
    close: async () => {},
  }
}
