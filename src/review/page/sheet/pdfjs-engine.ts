// Reads a PDF that is dropped on the page. PDF.js is here to draw it anyway, and PDFium would double the page's size.
import { getDocumentProxy, getResolvedPDFJS } from 'unpdf'
import { encryptedPdf, MOST_SHAPES, type PdfEngine } from '../../../formats/datasheet/pdf/engine.ts'
import { combined, cornersOf, type Matrix, transformed } from '../../../formats/datasheet/pdf/matrix.ts'
import type { Shape } from '../../../formats/datasheet/pdf/page.ts'
import { around } from '../../../formats/datasheet/pdf/regions.ts'
import type { PageRegion } from '../../../panel/evidence.ts'
import { refuseIfInflatesTooFar } from './inflation.ts'

/** One operator of PDF.js, by the name that it has in `OPS`. */
interface Operator {
  name: string
  args: unknown[]
  /** For a path, the name of the operator that paints it. */
  paint?: string
}

/** How many coordinates follow each of the path codes of PDF.js: move, line, cubic curve, quadratic curve, close. */
const COORDINATES = [2, 2, 6, 4, 0]
const [MOVE, LINE, CLOSE] = [0, 1, 4]

type Subpath = Pick<Shape, 'points' | 'straightSides'>

function subpathsOf(codes: ArrayLike<number>, matrix: Matrix): Subpath[] {
  const subpaths: Subpath[] = []
  for (let at = 0; at < codes.length; ) {
    const code = codes[at] as number
    at += 1 + (COORDINATES[code] ?? 0)
    if (code === MOVE) subpaths.push({ points: [], straightSides: [] })
    const subpath = subpaths.at(-1)
    const to = code === CLOSE ? subpath?.points[0] : transformed(matrix, codes[at - 2] ?? 0, codes[at - 1] ?? 0)
    if (!subpath || !to) continue
    const from = subpath.points.at(-1)
    if (from && (code === LINE || code === CLOSE)) subpath.straightSides.push([from, to])
    subpath.points.push(to)
  }
  return subpaths
}

function shapesOfPath({ args, paint = '' }: Operator, matrix: Matrix): Shape[] {
  const codes = (args[1] as (ArrayLike<number> | null)[])[0]
  const style = { stroked: /stroke/i.test(paint), filled: /fill/i.test(paint) }
  return codes ? subpathsOf(codes, matrix).map((subpath) => ({ ...subpath, ...style })) : []
}

const OPENS = new Set(['save', 'paintFormXObjectBegin'])
const CLOSES = new Set(['restore', 'paintFormXObjectEnd'])
const PAINTS = new Set(['constructPath', 'showText', 'beginText', 'shadingFill'])

function matrixAfter({ name, args }: Operator, matrix: Matrix): Matrix {
  if (name === 'transform') return combined(matrix, args as number[])
  return name === 'paintFormXObjectBegin' && args[0] ? combined(matrix, args[0] as number[]) : matrix
}

/**
 * PDF.js is told to drop every bitmap, since decoding them takes seconds. A bitmap fills the unit square, so what
 * remains of one is a transformation under which nothing is painted.
 */
function graphicsOf(operators: Iterable<Operator>, view: Matrix, page: number) {
  const bitmaps: PageRegion[] = []
  const shapes: Shape[] = []
  const saved: Matrix[] = []
  let matrix = view
  let unused = false
  for (const operator of operators) {
    const { name } = operator
    if (OPENS.has(name)) saved.push(matrix)
    matrix = matrixAfter(operator, matrix)
    if (name === 'constructPath') shapes.push(...shapesOfPath(operator, matrix).slice(0, MOST_SHAPES - shapes.length))
    if (CLOSES.has(name)) {
      if (unused) bitmaps.push(around(cornersOf(matrix), page))
      matrix = saved.pop() ?? view
    }
    unused = name === 'transform' || (unused && !CLOSES.has(name) && !PAINTS.has(name))
  }
  return { shapes, bitmaps }
}

/** No script in the file is run, no font is installed, and no bitmap is decoded. */
const OPTIONS = {
  isEvalSupported: false,
  enableXfa: false,
  useSystemFonts: false,
  disableFontFace: true,
  maxImageSize: 0,
  verbosity: 0,
}

export async function openEngine(bytes: Uint8Array): Promise<PdfEngine> {
  await refuseIfInflatesTooFar(bytes)
  // PDF.js takes the buffer over, so it gets a copy.
  const pdf = await getDocumentProxy(new Uint8Array(bytes), OPTIONS).catch((error: Error) => {
    throw error.name === 'PasswordException' ? encryptedPdf() : error
  })
  const { OPS, AnnotationMode } = await getResolvedPDFJS()
  const names = new Map(Object.entries(OPS).map(([name, code]) => [code as number, name]))
  return {
    count: pdf.numPages,
    async text(number) {
      const page = await pdf.getPage(number)
      const { transform, width, height } = page.getViewport({ scale: 1 })
      const runs = (await page.getTextContent()).items.flatMap((item) =>
        'str' in item && item.str.trim() !== ''
          ? [{ text: item.str, matrix: combined(transform as Matrix, item.transform), width: item.width }]
          : [],
      )
      page.cleanup()
      return { width, height, runs }
    },
    async graphics(number) {
      const page = await pdf.getPage(number)
      const { fnArray, argsArray } = await page.getOperatorList({ annotationMode: AnnotationMode.DISABLE })
      const operators = fnArray.map((code, index): Operator => {
        const args = argsArray[index] ?? []
        return { name: names.get(code) ?? '', args, paint: code === OPS.constructPath ? names.get(args[0]) : undefined }
      })
      return graphicsOf(operators, page.getViewport({ scale: 1 }).transform as Matrix, number)
    },
    close: () => pdf.destroy(),
  }
}
