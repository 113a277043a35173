// Our drawing of the chosen meanings, and the rows to choose them for.
import { INTERVAL_LABELS, INTERVAL_NAMES, type IntervalName } from '../../../panel/panel.ts'
import { boundsLabel } from '../../../panel/units.ts'
import { meaningOf, type PowerRow, powerRows } from '../../power-rows.ts'
import type { Session } from '../session.ts'
import { SequenceDrawing } from './sequence-drawing.tsx'

function MeaningChoice({ session, row }: { session: Session; row: PowerRow }) {
  const { interval, path } = row
  const meaning = meaningOf(row, session.edits.value.meanings)
  const name = interval.symbol ?? interval.description ?? `the row of ${boundsLabel(interval, 'ms')}`
  return (
    <label class="meaning" title={interval.description} data-assigned={meaning !== ''}>
      <span>
        <b>{interval.symbol}</b> {boundsLabel(interval, 'ms')}
      </span>
      <select
        aria-label={`Meaning of ${name}`}
        value={meaning}
        onChange={(event) => session.chooseMeaning(path, event.currentTarget.value as IntervalName | '')}
      >
        <option value="">no meaning chosen</option>
        {INTERVAL_NAMES.map((choice) => (
          <option key={choice} value={choice}>
            {INTERVAL_LABELS[choice]}
          </option>
        ))}
      </select>
      {interval.description && <small>{interval.description}</small>}
    </label>
  )
}

export function PowerSequence({ session }: { session: Session }) {
  const rows = powerRows(session.original.panel)
  return (
    <div class="power">
      <SequenceDrawing panel={session.panel.value} />
      {rows.length > 0 && (
        <>
          <div class="meanings">
            {rows.map((row) => (
              <MeaningChoice key={row.path} session={session} row={row} />
            ))}
          </div>
          <p class="muted hint">
            Choose meanings until the drawing matches the sheet. Rows that share one are added up.
          </p>
        </>
      )}
    </div>
  )
}
