// What the reader needs of a PDF library. Positions are in points, on the page as a viewer shows it.
import { PanelkitError } from '../../../panel/errors.ts'
import type { PageRegion } from '../../../panel/evidence.ts'
import type { Matrix } from './matrix.ts'
import type { Shape } from './page.ts'

/** Characters that follow each other on one baseline, with no gap wider than a space. */
export interface TextRun {
  text: string
  /** From the font's em square at the first character. */
  matrix: Matrix
  width: number
}

export interface PdfEngine {
  count: number
  text(page: number): Promise<{ width: number; height: number; runs: TextRun[] }>
  /** A shape that is neither stroked nor filled only clips. */
  graphics(page: number): Promise<{ shapes: Shape[]; bitmaps: PageRegion[] }>
  close(): Promise<void>
}

/** This bounds the work on a page that is a detailed mechanical drawing. */
export const MOST_SHAPES = 20_000

export const encryptedPdf = (): PanelkitError =>
  new PanelkitError(
    'unsupported',
    'the PDF is encrypted; save a copy without the password, as with `qpdf --decrypt --password=PASSWORD in.pdf out.pdf`',
  )

export const oversizedPdf = (problem: string): PanelkitError =>
  new PanelkitError(
    'too-large',
    `${problem}; extract the pages with the tables, as with \`qpdf in.pdf --pages . 1-20 -- out.pdf\``,
  )
