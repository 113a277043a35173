// The strip that shows the effect of each edit, whichever view is open.
import { modeLabel, preferredFirst } from '../../../panel/mode.ts'
import { counted, megahertz } from '../../../panel/units.ts'
import type { Simulation } from '../../../simulate/report.ts'
import { driverDelays } from '../../fields.ts'
import { writeOutput } from '../../outputs.ts'
import { Icon } from '../icons.tsx'
import type { Session } from '../session.ts'
import { download } from './download.ts'

const VERDICTS = { pass: 'power cycle passes', fail: 'power cycle fails', 'not-judged': 'power cycle not judged' }

export function Summary({ session, simulation }: { session: Session; simulation?: Simulation }) {
  const panel = session.panel.value
  const [mode] = preferredFirst(panel)
  const delays = driverDelays(panel).filter((name) => panel.delay?.[name] !== undefined)
  const isPartial = session.edited.value.reading.questions?.some(({ topic }) => topic === 'power-sequence')
  const heldBack = session.heldBack.value
  const showHeldBack = () => {
    session.tab.value = 'panel'
    session.wantedPath.value = heldBack[0]
  }
  async function save() {
    const { fileName, text } = await writeOutput('descriptor', session.subject.value, session.edits.value.options)
    if (text !== undefined) return download(fileName, text)
    // That view says why it cannot be saved.
    session.output.value = 'descriptor'
    session.tab.value = 'output'
  }
  const isDbi = panel.connector === 'spi'
  return (
    <footer class="summary">
      <div>
        <p>
          <b>{mode ? `${modeLabel(mode)}, ${isDbi ? 'over SPI' : megahertz(mode.clock)}` : 'No mode yet'}</b>
          {simulation && heldBack.length === 0 && (
            <span class={`verdict ${simulation.verdict}`}>
              {VERDICTS[simulation.verdict]}
              {isPartial && simulation.verdict === 'pass' && ' so far'}
            </span>
          )}
          {heldBack.length > 0 && (
            <button type="button" class="link error" onClick={showHeldBack}>
              {counted(heldBack.length, 'value')} not applied
            </button>
          )}
        </p>
        <p class="muted delays">
          {delays.map((name) => `${name} ${panel.delay?.[name]} ms`).join(' · ') || (isDbi ? '' : 'No delays yet')}
        </p>
      </div>
      <button type="button" class="primary" onClick={save}>
        <Icon name="download" /> Save descriptor
      </button>
    </footer>
  )
}
