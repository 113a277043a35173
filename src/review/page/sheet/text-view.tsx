// A text with numbered lines. Only the lines near the view are in the page, since a kernel driver has thousands.
import { useEffect, useMemo, useRef, useState } from 'preact/hooks'
import type { Place } from '../session.ts'

/** As in the style sheet. */
const LINE_PX = 19
const LINES_AROUND = 150
const MOST_COLUMNS = 2000

/** The first and the last line of a location such as `line 12` or `lines 12–20`. */
function linesAt(place?: Place): [first: number, last: number] | undefined {
  const [, first, last = first] = /\blines? (\d+)\b(?! of )(?:[–-](\d+))?/.exec(place?.location ?? '') ?? []
  return first ? [Number(first), Number(last)] : undefined
}

export function TextView({ text, place }: { text: string; place?: Place }) {
  const lines = useMemo(() => text.split(/\r\n?|\n/), [text])
  const view = useRef<HTMLElement>(null)
  const [top, setTop] = useState(0)
  const [first = 0, last = 0] = linesAt(place) ?? []
  useEffect(() => {
    if (first) view.current?.scrollTo(0, first * LINE_PX - view.current.clientHeight / 3)
  }, [place])
  const start = Math.max(top - LINES_AROUND, 0)
  return (
    <section
      ref={view}
      class="lines"
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys scroll it
      tabIndex={0}
      aria-label="Lines"
      onScroll={(event) => setTop(Math.floor(event.currentTarget.scrollTop / LINE_PX))}
    >
      <div style={{ height: `${lines.length * LINE_PX}px`, paddingTop: `${start * LINE_PX}px` }}>
        {lines.slice(start, top + 2 * LINES_AROUND).map((line, index) => {
          const number = start + index + 1
          return (
            <div key={number} class={number >= first && number <= last ? 'line marked' : 'line'} data-number={number}>
              {line.length > MOST_COLUMNS ? `${line.slice(0, MOST_COLUMNS)}…` : line}
            </div>
          )
        })}
      </div>
    </section>
  )
}
