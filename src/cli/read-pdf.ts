// Reads a PDF with V8 set for a run of under a second. Importing this file loads the reader, with its saved bytecode.
import '../formats/datasheet/read.ts'
import '../formats/datasheet/pdf/pdfium/open.ts'
import type { OcrProgress } from '../ocr/ocr.ts'
import type { Source } from '../panel/panel.ts'
import { readSource, type SourceOptions } from '../source/read-source.ts'
import { showOcrProgress } from './ocr-progress.ts'
import { mayRunWithout } from './short-run.ts'

/** Each compiles code a second time, or at greater length, which costs more than it saves on a datasheet. */
const COSTLY = ['wasm-dynamic-tiering', 'wasm-tier-up', 'turbo-inlining']

export const readPdfSource = (name: string, options: SourceOptions): Promise<Source> =>
  mayRunWithout(COSTLY, (turn) => {
    // OCR is no short run. It reports before it compiles its engine.
    function onProgress(progress: OcrProgress): void {
      turn('on')
      showOcrProgress(progress)
    }
    turn('off')
    return readSource(name, { ...options, ocr: { onProgress } })
  })
