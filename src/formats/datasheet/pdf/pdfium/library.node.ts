// PDFium's C functions (fpdfview.h, fpdf_text.h, fpdf_edit.h), in a WebAssembly instance of their own for each PDF.
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'

type Name =
  | 'malloc'
  | `FPDF_${'LoadMemDocument' | 'GetLastError' | 'GetPageCount' | 'LoadPage' | 'ClosePage' | 'GetPageBoundingBox'}`
  | `FPDFText_${'LoadPage' | 'ClosePage' | 'CountChars' | 'GetUnicode' | 'IsHyphen' | 'IsGenerated' | 'GetTextObject'}`
  | `FPDFText_Get${'Matrix' | 'FontSize' | 'CharOrigin' | 'LooseCharBox'}`
  | `FPDF${'Page' | 'FormObj'}_${'CountObjects' | 'GetObject'}`
  | `FPDFPage${'_GetRotation' | 'Obj_GetType' | 'Obj_GetMatrix' | 'Obj_GetClipPath'}`
  | `FPDFPath${'_CountSegments' | '_GetPathSegment' | '_GetDrawMode' | 'Segment_GetPoint' | 'Segment_GetType'}`
  | `FPDFClipPath_${'CountPaths' | 'CountPathSegments' | 'GetPathSegment'}`

type Exports = Record<Name, (...values: number[]) => number> & { memory: { buffer: ArrayBuffer } }
type Imports = { env: { emscripten_resize_heap(bytes: number): boolean } }

/** Node's types leave it out. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object
  Instance: new (module: object, imports: Imports) => { exports: Exports }
}

export interface Pdfium {
  c: Exports
  /** The address of some bytes for the functions' results. */
  out: number
  /** A view of those bytes. It is void once the memory has grown, which loading a page may make it do. */
  results(): DataView
}

const load = createRequire(import.meta.url)
let compiled: object | undefined

/** A function that would need more memory than `mostBytes` throws `tooLarge` instead. */
export async function startPdfium(mostBytes: number, tooLarge: Error): Promise<Pdfium> {
  const { PDFiumLibrary } = load('@hyzyla/pdfium') as typeof import('@hyzyla/pdfium')
  compiled ??= new WebAssembly.Module(readFileSync(load.resolve('@hyzyla/pdfium/pdfium.wasm')))
  let c!: Exports
  await PDFiumLibrary.init({
    instantiateWasm(given: object, started: (instance: object) => void) {
      const { env, ...others } = given as Imports
      const resize = (bytes: number) => {
        if (bytes >>> 0 > mostBytes) throw tooLarge
        return env.emscripten_resize_heap(bytes)
      }
      const imports = { ...others, env: { ...env, emscripten_resize_heap: resize } }
      const instance = new WebAssembly.Instance(compiled as object, imports)
      c = instance.exports
      started(instance)
      return {}
    },
  })
  const out = c.malloc(64)
  return { c, out, results: () => new DataView(c.memory.buffer, out) }
}
