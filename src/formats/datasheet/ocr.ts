// What the reader asks of OCR. The engine needs files and much memory, so the caller supplies it.
import type { PageRegion, Question } from '../../panel/evidence.ts'

/** A run of text on one line. It never crosses a table's ruling line. */
export interface RecognisedText {
  text: string
  region: PageRegion
  /** From 0 to 1: that of the least certain character. */
  confidence: number
  /** Present on a text with digits: whether two readings, at different sizes, gave the same digits. */
  confirmed?: boolean
}

/** A part of a page in black and white. */
export interface Ink {
  region: PageRegion
  width: number
  height: number
  /** One byte a pixel, row by row: 1 is ink and 0 is paper. */
  pixels: Uint8Array
}

/** What OCR found in one part of a page. All positions are on the page, in points. */
export interface PictureContent {
  texts: RecognisedText[]
  /** The horizontal and vertical lines of tables and diagrams, each as a thin rectangle. */
  rulingLines: PageRegion[]
  /** The picture itself, for following the edges of a diagram. */
  ink?: Ink
}

/**
 * With `tables`, only ruled tables are read, without coloured watermarks. A picture that has none costs little.
 * A `page` is read as with `all`, but is one of a whole scan, which has its own limit.
 */
export type Wanted = 'all' | 'tables' | 'page'

/** Reads one part of a page of the PDF. It gives undefined where it cannot: see `Ocr.obstacle`. */
export type ReadPicture = (region: PageRegion, wanted?: Wanted) => Promise<PictureContent | undefined>

/** Why a picture was not read: the cause of a question, and its closing sentence. */
export interface Obstacle {
  cause: Question['cause']
  text: string
}

/** OCR of one PDF. */
export interface Ocr {
  readPicture: ReadPicture
  /** Why the last picture was not read, and what the user can do about it, as a sentence. */
  obstacle(): Obstacle | undefined
  /** Frees the engine's memory. */
  close(): Promise<void>
}

/** Prepares OCR of a PDF. It costs nothing until a picture is read. */
export type OpenOcr = (pdf: Uint8Array) => Ocr

/** What stands in where the caller supplies no engine, as in a browser. */
export const NO_OCR: Ocr = {
  readPicture: async () => undefined,
  obstacle: () => ({
    cause: 'needs-ocr',
    text: 'OCR is not in use here; the panelkit command can read pictures with it.',
  }),
  close: async () => {},
}

/** Runs `read` with OCR of the PDF, and frees the engine afterwards. */
export async function withOcr<Result>(
  pdf: Uint8Array,
  open: OpenOcr | undefined,
  read: (ocr: Ocr) => Promise<Result>,
): Promise<Result> {
  const ocr = open?.(pdf) ?? NO_OCR
  try {
    return await read(ocr)
  } finally {
    await ocr.close()
  }
}
