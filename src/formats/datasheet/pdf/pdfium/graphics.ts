// A page's objects in PDFium, as shapes and the places of bitmaps.
import type { PageRegion } from '../../../../panel/evidence.ts'
import { MOST_SHAPES } from '../engine.ts'
import { combined, cornersOf, type Matrix, transformed } from '../matrix.ts'
import type { Shape } from '../page.ts'
import { areaOf, around, overlapOf } from '../regions.ts'
import type { Pdfium } from './library.node.ts'

/** FPDF_PAGEOBJ_* and FPDF_SEGMENT_*. */
const [TEXT, IMAGE, SHADING, FORM] = [1, 3, 4, 5]
const [LINE, CURVE, MOVE] = [0, 1, 2]
/** Most clips only round a bitmap's edges off, and leave more than this share of it. */
const UNCROPPED = 0.95

export function graphicsOfPage({ c, out, results }: Pdfium, handle: number, view: Matrix, page: number) {
  const shapes: Shape[] = []
  const bitmaps: PageRegion[] = []
  const memory = results()
  const float = (index: number) => memory.getFloat32(4 * index, true)

  function shapesOf(
    count: number,
    segmentAt: (index: number) => number,
    matrix: Matrix,
    filled = false,
    stroked = false,
  ) {
    const found: Shape[] = []
    for (let index = 0; index < count && found.length < MOST_SHAPES; index++) {
      const type = c.FPDFPathSegment_GetType(segmentAt(index))
      // A curve is two control points and its end.
      if (type === CURVE) index += 2
      c.FPDFPathSegment_GetPoint(segmentAt(index), out, out + 4)
      const to = transformed(matrix, float(0), float(1))
      if (type === MOVE) found.push({ points: [], straightSides: [], stroked, filled })
      const shape = found.at(-1)
      const from = shape?.points.at(-1)
      if (from && type === LINE) shape?.straightSides.push([from, to])
      shape?.points.push(to)
    }
    return found
  }

  function clipsOf(object: number, matrix: Matrix): Shape[][] {
    const clip = c.FPDFPageObj_GetClipPath(object)
    return Array.from({ length: c.FPDFClipPath_CountPaths(clip) }, (_, path) => {
      const segmentAt = (index: number) => c.FPDFClipPath_GetPathSegment(clip, path, index)
      return shapesOf(c.FPDFClipPath_CountPathSegments(clip, path), segmentAt, matrix)
    })
  }

  /** A writer crops a bitmap by clipping it. */
  function addBitmap(whole: PageRegion, clips: Shape[][]): void {
    let shown: PageRegion | undefined = whole
    for (const clip of clips)
      shown &&= overlapOf(
        shown,
        around(
          clip.flatMap(({ points }) => points),
          page,
        ),
      )
    if (shown) bitmaps.push(areaOf(shown) > UNCROPPED * areaOf(whole) ? whole : shown)
  }

  function visit(object: number, outer: Matrix): void {
    const type = c.FPDFPageObj_GetType(object)
    if (type === TEXT || shapes.length >= MOST_SHAPES) return
    c.FPDFPageObj_GetMatrix(object, out)
    const matrix = combined(outer, [float(0), float(1), float(2), float(3), float(4), float(5)])
    if (type === FORM) {
      for (let at = 0; at < c.FPDFFormObj_CountObjects(object); at++) visit(c.FPDFFormObj_GetObject(object, at), matrix)
    } else if (type === IMAGE) {
      addBitmap(around(cornersOf(matrix), page), clipsOf(object, outer))
    } else if (type === SHADING) shapes.push(...clipsOf(object, outer).flat())
    else {
      c.FPDFPath_GetDrawMode(object, out, out + 4)
      const [filled, stroked] = [memory.getInt32(0) !== 0, memory.getInt32(4) !== 0]
      const segmentAt = (index: number) => c.FPDFPath_GetPathSegment(object, index)
      shapes.push(...shapesOf(c.FPDFPath_CountSegments(object), segmentAt, matrix, filled, stroked))
    }
  }

  for (let at = 0; at < c.FPDFPage_CountObjects(handle); at++) visit(c.FPDFPage_GetObject(handle, at), view)
  return { shapes, bitmaps }
}
