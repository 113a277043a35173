// An open PDF, whichever library reads it.
import { PanelkitError } from '../../../panel/errors.ts'
import type { PageRegion } from '../../../panel/evidence.ts'
import { plainCharacters } from '../lines/characters.ts'
import { type Piece, regionOfPiece, rowsOfPieces } from '../lines/pieces.ts'
import { drawingOf } from './drawing.ts'
import type { PdfEngine } from './engine.ts'
import type { Direction, PageDrawing, Pages, PageText } from './page.ts'
import { onPage, upright } from './regions.ts'

const MOST_PAGES = 500

interface PageContent {
  bounds: PageRegion
  /** The text that runs in each direction, turned upright. */
  pieces: Map<Direction, Piece[]>
}

async function readPage(engine: PdfEngine, number: number): Promise<PageContent> {
  const { width, height, runs } = await engine.text(number)
  const pieces = new Map<Direction, Piece[]>()
  for (const run of runs) {
    const [a, b, c, d, left, top] = run.matrix
    const direction = ((Math.round((Math.atan2(b, a) * 180) / Math.PI) + 360) % 360) as Direction
    if (direction % 90 !== 0) continue
    const start = upright({ page: number, left, top, width: 0, height: 0 }, direction)
    const own = pieces.get(direction) ?? []
    pieces.set(direction, own)
    own.push({
      text: plainCharacters(run.text),
      x: start.left,
      y: start.top,
      width: run.width,
      size: Math.hypot(c, d),
    })
  }
  return { bounds: { page: number, left: 0, top: 0, width, height }, pieces }
}

export class PdfPages implements Pages {
  readonly #engine: PdfEngine
  readonly #contents: PageContent[]
  readonly #drawings = new Map<number, Promise<PageDrawing>>()

  constructor(engine: PdfEngine, contents: PageContent[]) {
    this.#engine = engine
    this.#contents = contents
  }

  get count(): number {
    return this.#contents.length
  }

  bounds(page: number): PageRegion {
    return this.#content(page).bounds
  }

  texts(page: number): PageText[] {
    return [...this.#content(page).pieces].flatMap(([direction, pieces]) =>
      rowsOfPieces(pieces)
        .flat()
        .map((piece) => ({
          text: piece.text.trim(),
          region: onPage(regionOfPiece(piece, page), direction),
          direction,
          fontSize: piece.size,
        })),
    )
  }

  /** The text in the page's main direction, turned upright. Watermarks and labels that run another way are left out. */
  mainText(page: number): { direction: Direction; pieces: Piece[] } {
    const [main] = [...this.#content(page).pieces].sort(([, one], [, other]) => other.length - one.length)
    return { direction: main?.[0] ?? 0, pieces: main?.[1] ?? [] }
  }

  drawing(page: number): Promise<PageDrawing> {
    // The text of a page can be read even if its drawing is damaged.
    const drawing =
      this.#drawings.get(page) ??
      this.#engine.graphics(page).then(
        ({ shapes, bitmaps }) => drawingOf(shapes, bitmaps, page),
        () => ({ rulingLines: [], pictures: [] }),
      )
    this.#drawings.set(page, drawing)
    return drawing
  }

  close(): Promise<void> {
    return this.#engine.close()
  }

  #content(page: number): PageContent {
    const content = this.#contents[page - 1]
    if (!content) throw new RangeError(`the PDF has no page ${page}`)
    return content
  }
}

/** Reads the text of every page. The caller closes the result. */
export async function openPdf(bytes: Uint8Array): Promise<PdfPages> {
  // The review page's bundle has PDF.js in place of this module.
  const { openEngine } = await import('./pdfium/open.ts')
  let engine: PdfEngine | undefined
  try {
    engine = await openEngine(bytes)
    if (engine.count > MOST_PAGES)
      throw new PanelkitError('too-large', `${engine.count} pages is past the PDF limit of ${MOST_PAGES} pages`)
    const contents: PageContent[] = []
    for (let number = 1; number <= engine.count; number++) contents.push(await readPage(engine, number))
    return new PdfPages(engine, contents)
  } catch (cause) {
    await engine?.close()
    if (cause instanceof PanelkitError) throw cause
    throw new PanelkitError('invalid-input', 'the PDF is damaged or cut short; fetch it again', { cause })
  }
}
