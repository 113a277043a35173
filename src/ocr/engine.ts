// Renders a part of a page and reads it.
import type { Ink, RecognisedText, Wanted } from '../formats/datasheet/ocr.ts'
import type { PageRegion } from '../panel/evidence.ts'
import { findText } from './find-text.ts'
import { type Box, crop, fill, grown, heightOf, type Image, inkOf, widthOf } from './image.ts'
import { loadModels, type Models } from './models.ts'
import type { OcrPackages } from './packages.ts'
import { readText } from './read-text.ts'
import { rulingsOf } from './rulings.ts'
import { boxOfTables, withoutColour } from './tables.ts'

/** Pixels a point: 216 dpi. */
export const RENDER_SCALE = 3
/** A page larger than A3 is rendered more coarsely. */
const PAGE_PIXELS = 9_100_000
/** A picture with more pieces of text than this is a drawing or noise. */
const MOST_TEXTS = 600

export interface Scan {
  texts: RecognisedText[]
  ink: Ink
}

export interface Engine {
  /** `onProgress` gets a share from 0 to 1. */
  scan(region: PageRegion, onProgress: (share: number) => void, wanted?: Wanted): Promise<Scan>
  close(): Promise<void>
}

export function regionOf(box: Box, { region, width }: Ink): PageRegion {
  const points = (pixels: number, from = 0) => Number((from + (pixels * region.width) / width).toFixed(2))
  return {
    page: region.page,
    left: points(box.left, region.left),
    top: points(box.top, region.top),
    width: points(widthOf(box)),
    height: points(heightOf(box)),
  }
}

const moved = ({ left, top, right, bottom }: Box, origin: Box): Box => ({
  left: left + origin.left,
  top: top + origin.top,
  right: right + origin.left,
  bottom: bottom + origin.top,
})

/** Paints each line over with the paper beside it. */
function withoutLines(image: Image, ink: Image, lines: Box[]): [Image, Image] {
  const [plain, plainInk] = [image, ink].map((one) => ({ ...one, pixels: one.pixels.slice() })) as [Image, Image]
  for (const line of lines) {
    const around = crop(image, grown(line, 4, 4, image)).pixels.sort()
    fill(plain, grown(line, 1, 1, image), around[Math.floor(around.length * 0.75)] ?? 255)
    fill(plainInk, grown(line, 1, 1, image), 0)
  }
  return [plain, plainInk]
}

export async function startEngine(pdf: Uint8Array, packages: OcrPackages): Promise<Engine> {
  const library = await packages.pdfium.PDFiumLibrary.init()
  const document = await library.loadDocument(pdf)
  let loading: Promise<Models> | undefined

  async function render({ page: number, left, top, width, height }: PageRegion, isTable: boolean) {
    if (!(number >= 1 && number <= document.getPageCount())) throw new Error(`the PDF has no page ${number}`)
    const page = document.getPage(number - 1)
    const { originalWidth, originalHeight } = page.getOriginalSize()
    const scale = Math.min(RENDER_SCALE, Math.sqrt(PAGE_PIXELS / (originalWidth * originalHeight)))
    // The library rounds a size down to whole points before it scales it, so it is given pixels.
    const size = { width: Math.round(originalWidth * scale), height: Math.round(originalHeight * scale) }
    const { data } = await page.render({ ...size, scale: 1, colorSpace: isTable ? 'BGRA' : 'Gray', render: 'bitmap' })
    const whole = isTable ? withoutColour(data, size.width, size.height) : { ...size, pixels: data }
    const wanted = {
      left: left * scale,
      top: top * scale,
      right: (left + width) * scale,
      bottom: (top + height) * scale,
    }
    const asked = grown(wanted, 0, 0, whole)
    const tables =
      isTable && widthOf(asked) > 0 && heightOf(asked) > 0 ? boxOfTables(inkOf(crop(whole, asked)), scale) : undefined
    const box = tables ? grown(moved(tables, asked), 0, 0, whole) : asked
    const image = crop(whole, box)
    if (image.pixels.length === 0) throw new Error(`the picture lies outside page ${number}`)
    const [x, y] = [box.left / scale, box.top / scale]
    const region = { page: number, left: x, top: y, width: image.width / scale, height: image.height / scale }
    return { image, scale, region, isWanted: !isTable || tables !== undefined }
  }

  return {
    async scan(part, onProgress, wanted) {
      const { image, scale, region, isWanted } = await render(part, wanted === 'tables')
      const ink = { ...inkOf(image), region }
      if (!isWanted) return { texts: [], ink }
      loading ??= loadModels(packages)
      const models = await loading
      const rulings = rulingsOf(ink, scale)
      const [plain, plainInk] = withoutLines(image, ink, [...rulings.horizontal, ...rulings.vertical])
      const boxes = plainInk.pixels.includes(1) ? await findText(plain, plainInk, rulings, scale, models) : []
      if (boxes.length > MOST_TEXTS) throw new Error(`the picture has more than ${MOST_TEXTS} pieces of text`)
      const texts: RecognisedText[] = []
      for (const [index, box] of boxes.entries()) {
        onProgress((index + 1) / (boxes.length + 1))
        const read = await readText(plain, plainInk, box, scale, models)
        if (!read) continue
        const { box: _, ...text } = read
        texts.push({ ...text, region: regionOf(box, ink) })
      }
      return { texts, ink }
    },
    async close() {
      document.destroy()
      library.destroy()
      await (await loading?.catch(() => undefined))?.release()
    },
  }
}
