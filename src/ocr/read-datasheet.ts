import { readDatasheet as readWith } from '../formats/datasheet/read.ts'
import type { Source } from '../panel/panel.ts'
import { type OcrOptions, ocrEngine } from './ocr.ts'

/** The options of `readDatasheet`. */
export interface ReadDatasheetOptions {
  /** How pictures are read, or false to leave them unread. OCR is used where its optional packages are installed. */
  ocr?: OcrOptions | false
  /**
   * A second document that gives the timing for the panel's resolution: the text or bytes of a datasheet, which may be
   * a chip's, or any other source once it is read. The evidence calls it `name`.
   */
  timingFrom?: { name: string; content: string | Uint8Array | Source }
}

/** Reads a panel's datasheet: a PDF, or text, Markdown or HTML converted from one. */
export function readDatasheet(input: string | Uint8Array, options: ReadDatasheetOptions = {}): Promise<Source> {
  return readWith(input, { timingFrom: options.timingFrom, ocr: ocrEngine(options.ocr) })
}
