// The findings, and the power cycle on the emulated panel.
import { useState } from 'preact/hooks'
import type { Finding } from '../../../panel/finding.ts'
import { boundsLabel, counted, rounded } from '../../../panel/units.ts'
import { toWaveformSvg } from '../../../simulate/drawing/svg.ts'
import { measuredLabel } from '../../../simulate/figures.ts'
import type { IntervalResult, Simulation } from '../../../simulate/report.ts'
import { fileStem } from '../../outputs.ts'
import { Icon } from '../icons.tsx'
import type { Session } from '../session.ts'
import type { Result } from '../use-result.ts'
import { download } from './download.ts'
import { FindingList, Message } from './message.tsx'
import { ViaChoices } from './via.tsx'

function IntervalTable({ intervals }: { intervals: IntervalResult[] }) {
  if (intervals.length === 0) return null
  return (
    <table class="intervals">
      <thead>
        <tr>
          {['Interval', 'Allowed', 'Measured', 'Margin', 'Result'].map((title) => (
            <th key={title}>{title}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {intervals.map(({ symbol, label, allowedMs, measuredMs, marginMs, status, reason }, index) => (
          <tr key={index}>
            <td>
              <b>{symbol}</b> {label}
            </td>
            <td>{boundsLabel(allowedMs, 'ms')}</td>
            <td>{measuredMs ? measuredLabel(measuredMs) : '–'}</td>
            <td>{marginMs === undefined ? '–' : `${rounded(marginMs)} ms`}</td>
            <td class={status} title={reason}>
              {status.replace('-', ' ')}
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  )
}

function Waveform({ session, simulation }: { session: Session; simulation: Simulation }) {
  const [isEnlarged, setEnlarged] = useState(false)
  const save = () => download(`${fileStem(session.edited.value.reading)}.svg`, toWaveformSvg(simulation))
  // As an image, the drawing can run nothing, whatever text it holds.
  const source = `data:image/svg+xml,${encodeURIComponent(toWaveformSvg(simulation))}`
  return (
    <>
      <header class="heading">
        <h2>Power cycle on the emulated panel</h2>
        <span class="spacer" />
        <button type="button" class="small" onClick={() => setEnlarged(!isEnlarged)}>
          <Icon name={isEnlarged ? 'minus' : 'plus'} /> {isEnlarged ? 'Fit' : 'Enlarge'}
        </button>
        <button type="button" class="small" onClick={save}>
          <Icon name="download" /> SVG
        </button>
      </header>
      <figure class="waveform" data-enlarged={isEnlarged}>
        <img src={source} alt="The simulated waveform. The table below gives its intervals." />
      </figure>
      <IntervalTable intervals={simulation.intervals} />
    </>
  )
}

export function Checks(props: { session: Session; findings: Finding[]; simulation: Result<Simulation> }) {
  const { session, findings, simulation } = props
  const faults = findings.filter(({ severity }) => severity !== 'info')
  const notes = findings.filter(({ severity }) => severity === 'info')
  return (
    <div class="view" role="tabpanel" aria-label="Checks">
      <header class="heading">
        <h2>Findings</h2>
      </header>
      <div class="options">
        <ViaChoices session={session} />
      </div>
      {faults.length === 0 && (
        <p class="muted">The reader, the checker and the emulator found no error and no warning.</p>
      )}
      <FindingList session={session} findings={faults} />
      {notes.length > 0 && (
        <details class="notes">
          <summary>{counted(notes.length, 'note')}</summary>
          <FindingList session={session} findings={notes} />
        </details>
      )}
      {simulation.value && <Waveform session={session} simulation={simulation.value} />}
      {simulation.failure && (
        <p class="notice">
          The panel cannot be simulated yet: <Message session={session} text={simulation.failure} />
        </p>
      )}
    </div>
  )
}
