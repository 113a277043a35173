// The parts of the sheet that answer a question, cut out to stand beside it, or else the pages that may.
import { useEffect, useRef } from 'preact/hooks'
import type { PageRegion } from '../../../panel/evidence.ts'
import type { Session } from '../session.ts'
import { drawRegion, type PdfPage, wholePage } from './pdf.ts'
import { usePages } from './sheet.tsx'

/** Points at each side. A margin above or below would cut through the next line of print. */
const MARGIN = 6
const MOST_WIDTH_PX = 640
const MOST_HEIGHT_PX = 440
const MOST_PX_A_POINT = 1.5
const THUMBNAIL_PX = 130

interface CropProps {
  page: PdfPage
  region: PageRegion
  width: number
  onClick(): void
}

function Crop({ page, region, width, onClick }: CropProps) {
  const holder = useRef<HTMLSpanElement>(null)
  useEffect(
    () => (holder.current ? drawRegion(holder.current, page, region, width) : undefined),
    [page, region.top, region.left, width],
  )
  const style = { width: `${width}px`, aspectRatio: `${region.width} / ${region.height}` }
  return (
    <button type="button" class="excerpt" title="Show it in the sheet" onClick={onClick}>
      <span ref={holder} class="picture" style={style} />
      <small>Page {region.page}</small>
    </button>
  )
}

export function Excerpts({ session, regions = [] }: { session: Session; regions?: PageRegion[] }) {
  const pages = usePages().value
  if (!pages || regions.length === 0) return null
  return (
    <div class="excerpts">
      {regions.map((region) => {
        const page = pages[region.page - 1]
        const crop = { ...region, left: region.left - MARGIN, width: region.width + 2 * MARGIN }
        const width = Math.min(MOST_WIDTH_PX, crop.width * Math.min(MOST_PX_A_POINT, MOST_HEIGHT_PX / crop.height))
        const show = () => session.show({ region, regions })
        return page && <Crop key={region} page={page} region={crop} width={width} onClick={show} />
      })}
    </div>
  )
}

export function LikelyPages({ session, numbers = [] }: { session: Session; numbers?: number[] }) {
  const pages = usePages().value
  if (!pages || numbers.length === 0) return null
  return (
    <>
      <p class="muted hint">
        The place of the answer is not known. It may be on {numbers.length === 1 ? 'this page' : 'one of these pages'}:
      </p>
      <div class="excerpts thumbnails">
        {numbers.map((number) => {
          const page = pages[number - 1]
          const show = () => session.show({ location: `page ${number}` })
          return page && <Crop key={number} page={page} region={wholePage(page)} width={THUMBNAIL_PX} onClick={show} />
        })}
      </div>
    </>
  )
}
