// The way in to OCR. Nothing else of it is loaded until a picture has to be read.
import type { Ocr, OpenOcr } from '../formats/datasheet/ocr.ts'
import type { OcrOptions } from './options.ts'

export type { OcrOptions, OcrProgress } from './options.ts'

const SWITCHED_OFF: Ocr = {
  readPicture: async () => undefined,
  obstacle: () => ({ cause: 'needs-ocr', text: 'OCR might read it, but is switched off.' }),
  close: async () => {},
}

/** The engine for a reader's `ocr` option. `false` or `PANELKIT_OCR=0` switches it off. */
export function ocrEngine(options?: OcrOptions | false): OpenOcr {
  if (options === false || process.env.PANELKIT_OCR === '0') return () => SWITCHED_OFF
  return (pdf) => {
    let opening: Promise<Ocr> | undefined
    let session: Ocr | undefined
    return {
      async readPicture(region, wanted) {
        opening ??= import('./session.ts').then(({ openSession }) => openSession(pdf, options ?? {}))
        session = await opening
        return session.readPicture(region, wanted)
      },
      obstacle: () => session?.obstacle(),
      close: async () => session?.close(),
    }
  }
}
