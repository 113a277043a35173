// A PDF as one scrolling column. Only the pages near the view are drawn.
import type { RefObject } from 'preact'
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks'
import type { PageRegion } from '../../../panel/evidence.ts'
import { IconButton } from '../icons.tsx'
import type { Place } from '../session.ts'
import { addTextLayer, drawRegion, type PdfPage, wholePage } from './pdf.ts'
import { SheetBar } from './sheet-bar.tsx'

const ZOOMS = [1, 1.25, 1.5, 2, 3]
/** px at each side of a page. */
const GUTTER = 16
/** Points around a highlight, so that it does not cover the print. */
const HALO = 3
/** Points. A taller region is a table or a drawing, and gets a paler highlight. */
const LARGE = 60

const percent = (part: number, whole: number) => `${(100 * part) / whole}%`

function useWidth(element: RefObject<HTMLElement | null>): number {
  const [width, setWidth] = useState(0)
  useLayoutEffect(() => {
    const observer = new ResizeObserver(() => setWidth((known) => element.current?.clientWidth || known))
    if (element.current) observer.observe(element.current)
    return () => observer.disconnect()
  }, [])
  return width
}

/** It is scrolled into view whenever its `place` changes, if it has one. */
function Highlight({ region, page, place }: { region: PageRegion; page: PageRegion; place?: Place }) {
  const mark = useRef<HTMLDivElement>(null)
  useEffect(() => {
    const isTall = region.height > 0.8 * page.height
    if (place) mark.current?.scrollIntoView({ block: isTall ? 'start' : 'center', inline: 'nearest' })
  }, [place, page.width])
  const isLarge = region.height > LARGE
  const halo = isLarge ? 0 : HALO
  const left = Math.max(region.left - HALO, HALO)
  const right = Math.min(region.left + region.width + HALO, page.width - HALO)
  const style = {
    left: percent(left, page.width),
    top: percent(region.top - halo, page.height),
    width: percent(right - left, page.width),
    height: percent(region.height + 2 * halo, page.height),
  }
  return <div ref={mark} class="highlight" data-large={isLarge} style={style} />
}

function regionOn(page: PageRegion, { region, location }: Place = {}): PageRegion | undefined {
  if (region) return region.page === page.page ? region : undefined
  return Number(/\bpages? (\d+)\b(?! of )/.exec(location ?? '')?.[1]) === page.page ? page : undefined
}

function Page({ page, width, place }: { page: PdfPage; width: number; place?: Place }) {
  const frame = useRef<HTMLDivElement>(null)
  const picture = useRef<HTMLDivElement>(null)
  const text = useRef<HTMLDivElement>(null)
  const [isNear, setNear] = useState(false)
  const whole = wholePage(page)
  useEffect(() => {
    const options = { root: frame.current?.parentElement, rootMargin: '30% 0px' }
    const observer = new IntersectionObserver((entries) => setNear(entries.at(-1)?.isIntersecting === true), options)
    if (frame.current) observer.observe(frame.current)
    return () => observer.disconnect()
  }, [])
  useEffect(() => {
    if (isNear && picture.current) return drawRegion(picture.current, page, whole, width)
    picture.current?.replaceChildren()
    page.cleanup()
    return undefined
  }, [isNear, width])
  useEffect(() => (isNear && text.current ? addTextLayer(text.current, page) : undefined), [isNear])
  const region = regionOn(whole, place)
  const others = place?.regions?.filter((other) => other.page === whole.page && other.top !== region?.top)
  const style = {
    width: `${width}px`,
    aspectRatio: `${whole.width} / ${whole.height}`,
    '--total-scale-factor': String(width / whole.width),
  }
  return (
    <div ref={frame} class="page" data-page={whole.page} style={style}>
      <div ref={picture} class="picture" />
      <div ref={text} class="text-layer" />
      {region && <Highlight region={region} page={whole} place={place} />}
      {others?.map((other) => (
        <Highlight key={other} region={other} page={whole} />
      ))}
    </div>
  )
}

export function PdfView({ name, pages, place }: { name: string; pages: PdfPage[]; place?: Place }) {
  const column = useRef<HTMLElement>(null)
  const [zoom, setZoom] = useState(0)
  const [current, setCurrent] = useState(1)
  const width = (useWidth(column) - 2 * GUTTER) * (ZOOMS[zoom] ?? 1)
  /** The middle of the view, as a share of the whole column. It stays in place when the pages change size. */
  const middle = useRef(0)
  const frames = () => [...(column.current?.children ?? [])] as HTMLElement[]

  function follow({ scrollTop, clientHeight, scrollHeight }: HTMLElement) {
    middle.current = (scrollTop + clientHeight / 2) / scrollHeight
    setCurrent(frames().findLastIndex(({ offsetTop }) => offsetTop <= scrollTop + clientHeight / 2) + 1 || 1)
  }
  useLayoutEffect(() => {
    const view = column.current
    view?.scrollTo(
      (view.scrollWidth - view.clientWidth) / 2,
      middle.current * view.scrollHeight - view.clientHeight / 2,
    )
  }, [width])

  return (
    <>
      <SheetBar name={name}>
        <label class="page-number">
          Page
          <input
            data-draft
            inputMode="numeric"
            value={current}
            onChange={(event) => frames()[Number(event.currentTarget.value) - 1]?.scrollIntoView()}
          />
          of {pages.length}
        </label>
        <IconButton icon="minus" label="Zoom out" disabled={zoom === 0} onClick={() => setZoom(zoom - 1)} />
        <IconButton
          icon="plus"
          label="Zoom in"
          disabled={zoom === ZOOMS.length - 1}
          onClick={() => setZoom(zoom + 1)}
        />
      </SheetBar>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys scroll it */}
      <section ref={column} class="pages" tabIndex={0} aria-label="Pages" onScroll={(e) => follow(e.currentTarget)}>
        {width > 0 && pages.map((page) => <Page key={page.pageNumber} page={page} width={width} place={place} />)}
      </section>
    </>
  )
}
