// OCR of one PDF: its limits, its cache, and the engine, which starts only when the cache has no answer.
import type { Obstacle, Ocr, PictureContent, Wanted } from '../formats/datasheet/ocr.ts'
import type { PageRegion } from '../panel/evidence.ts'
import { openCache } from './cache.ts'
import { type Engine, RENDER_SCALE, regionOf, type Scan, startEngine } from './engine.ts'
import type { OcrOptions } from './options.ts'
import { installCommand, loadPackages } from './packages.ts'
import { rulingsOf } from './rulings.ts'

/** For one sheet. Pictures from the cache count too, so that a second run gives the same result as the first. */
export const OCR_LIMITS = { pages: 8, pixels: 24_000_000 }

/** In whole points, so that a small change in how a picture is found does not miss the cache. */
function rounded({ page, left, top, width, height }: PageRegion): PageRegion {
  const [x, y] = [left, top].map((edge) => Math.max(Math.floor(edge), 0)) as [number, number]
  return { page, left: x, top: y, width: Math.ceil(left + width) - x, height: Math.ceil(top + height) - y }
}

function contentOf({ texts, ink }: Scan): PictureContent {
  const { horizontal, vertical } = rulingsOf(ink, ink.width / ink.region.width)
  return { texts, ink, rulingLines: [...horizontal, ...vertical].map((box) => regionOf(box, ink)) }
}

export function openSession(pdf: Uint8Array, options: OcrOptions, load = loadPackages): Ocr {
  const folder = options.cache
  const all = folder === false ? undefined : openCache(pdf, folder)
  const caches = { all, page: all, tables: folder === false ? undefined : openCache(pdf, folder, '-tables') }
  const read = new Map<string, PictureContent>()
  const pages = new Set<number>()
  let pixels = 0
  let engine: Promise<Engine> | undefined
  let obstacle: Obstacle | undefined

  async function scan(region: PageRegion, wanted: Wanted): Promise<Scan | Obstacle> {
    const packages = load()
    if (!packages)
      return { cause: 'needs-ocr', text: `To let panelkit read pictures, install OCR with \`${installCommand()}\`.` }
    const report = (share: number) => options.onProgress?.({ page: region.page, share })
    report(0)
    try {
      engine ??= startEngine(pdf, packages)
      const result = await (await engine).scan(region, report, wanted)
      caches[wanted]?.put(region, result)
      return result
    } finally {
      report(1)
    }
  }

  /** Counts the picture, if there is room for it. */
  function isWithinLimits(region: PageRegion): boolean {
    const size = region.width * region.height * RENDER_SCALE ** 2
    if (new Set([...pages, region.page]).size > OCR_LIMITS.pages || pixels + size > OCR_LIMITS.pixels) return false
    pages.add(region.page)
    pixels += size
    return true
  }

  async function readWithinLimits(region: PageRegion, wanted: Wanted): Promise<Scan | Obstacle> {
    if (wanted !== 'page' && !isWithinLimits(region)) {
      const limit = `${OCR_LIMITS.pages} pages and ${OCR_LIMITS.pixels / 1e6} million pixels`
      return { cause: 'picture', text: `OCR did not read it, because it reads at most ${limit} of a sheet.` }
    }
    try {
      return caches[wanted]?.get(region) ?? (await scan(region, wanted))
    } catch (error) {
      return { cause: 'picture', text: `OCR could not read it: ${error instanceof Error ? error.message : error}.` }
    }
  }

  async function readPicture(region: PageRegion, wanted: Wanted): Promise<PictureContent | undefined> {
    const key = JSON.stringify([region, wanted])
    if (read.has(key)) return read.get(key)
    const result = await readWithinLimits(region, wanted)
    if ('cause' in result) obstacle = result
    // A scan's pages are asked for once, and would fill the memory.
    else if (wanted === 'page') return contentOf(result)
    else read.set(key, contentOf(result))
    return read.get(key)
  }

  // The runtime takes one job at a time.
  let queue: Promise<unknown> = Promise.resolve()
  return {
    readPicture(region, wanted = 'all') {
      const result = queue.then(() => readPicture(rounded(region), wanted))
      queue = result
      return result
    },
    obstacle: () => obstacle,
    async close() {
      await (await engine?.catch(() => undefined))?.close()
    },
  }
}
