// What the panel shows of the test pattern, for a choice of what the board sends.

import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks'
import { modesOf } from '../../../panel/mode.ts'
import type { Panel } from '../../../panel/panel.ts'
import { dbiLinkWith } from '../../../picture/dbi/faults.ts'
import { type LinkFault, linkFaults } from '../../../picture/faults.ts'
import type { Frame } from '../../../picture/frame.ts'
import { emulatedFormats, formatName } from '../../../picture/link/bit-maps.ts'
import { previewFrame } from '../../../picture/link/link.ts'
import { panelBitMap, requireBitMap } from '../../../picture/link/options.ts'
import { toTestPattern } from '../../../picture/pattern/pattern.ts'
import type { Session } from '../session.ts'
import { useResult } from '../use-result.ts'
import { Message } from './message.tsx'

function Screen({ frame, isActualSize }: { frame: Frame; isActualSize: boolean }) {
  const canvas = useRef<HTMLCanvasElement>(null)
  useLayoutEffect(() => {
    const image = new ImageData(frame.width, frame.height)
    image.data.set(frame.data)
    canvas.current?.getContext('2d', { alpha: false })?.putImageData(image, 0, 0)
  }, [frame])
  return (
    <figure class="screen" data-actual-size={isActualSize} aria-label="What the panel shows">
      <canvas ref={canvas} width={frame.width} height={frame.height} />
    </figure>
  )
}

/** The formats that a board can send to the panel, and its faults. Both are empty if its link is not emulated. */
function choicesFor(panel: Panel): { own?: string; formats: string[]; faults: LinkFault[] } {
  const map = panelBitMap(panel)
  if (!map)
    return {
      formats: [],
      faults:
        panel.connector === 'spi' && modesOf(panel)[0]?.hdisplay && modesOf(panel)[0]?.vdisplay
          ? linkFaults(panel)
          : [],
    }
  return { own: formatName(map.format), formats: emulatedFormats(map.kind).map(formatName), faults: linkFaults(panel) }
}

const isFormatOnly = ({ link }: LinkFault) => Object.keys(link).join() === 'send'

export function Picture({ session }: { session: Session }) {
  const panel = session.panel.value
  const { options } = session.edits.value
  const [isActualSize, setActualSize] = useState(false)
  const { own, formats, faults } = useMemo(() => choicesFor(panel), [panel])
  const fault = faults.find(({ name }) => name === options.fault)
  const send = fault?.link.send ?? formats.find((format) => format === options.send) ?? own
  const { value: preview, failure } = useResult(async () => {
    if (panel.connector === 'spi') return previewFrame(panel, toTestPattern(panel), fault?.link ?? dbiLinkWith(panel))
    requireBitMap(panel)
    return previewFrame(panel, toTestPattern(panel), { send, ...fault?.link })
  }, [panel, send, fault])
  const fix = (fault ?? faults.find((other) => isFormatOnly(other) && other.link.send === send))?.fix
  const chooseFormat = (format: string) =>
    session.change('options', { send: format, fault: fault?.link.send ? undefined : fault?.name })
  return (
    <div class="view output" role="tabpanel" aria-label="Picture">
      {faults.length > 0 && (
        <div class="options">
          {own && (
            <label>
              The board sends
              <select value={send} onChange={(event) => chooseFormat(event.currentTarget.value)}>
                {formats.map((format) => (
                  <option key={format} value={format}>
                    {format === own ? `${format} (the panel's)` : format}
                  </option>
                ))}
              </select>
            </label>
          )}
          <label>
            {own ? 'Wiring fault' : 'Fault'}
            <select
              value={fault?.name ?? ''}
              onChange={(event) => session.change('options', { fault: event.currentTarget.value || undefined })}
            >
              <option value="">none</option>
              {faults.map((other) => !isFormatOnly(other) && <option key={other.name}>{other.name}</option>)}
            </select>
          </label>
          <label>
            <input type="checkbox" checked={isActualSize} onChange={() => setActualSize(!isActualSize)} />
            Actual size
          </label>
        </div>
      )}
      {failure && (
        <p class="notice">
          There is no picture: <Message session={session} text={failure} />.
        </p>
      )}
      {preview?.frame && <Screen frame={preview.frame} isActualSize={isActualSize} />}
      {preview?.lost && <p class="notice error">There is no picture: {preview.lost}.</p>}
      {preview && (
        <p class={fix ? 'notice' : 'muted'}>
          <Message
            session={session}
            text={fix ?? 'Hold this beside the real screen while it shows "panelkit gen pattern".'}
          />
        </p>
      )}
    </div>
  )
}
