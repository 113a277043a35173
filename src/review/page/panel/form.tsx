// Every value of the panel.
import { useEffect, useRef, useState } from 'preact/hooks'
import { isWithin } from '../../../panel/paths.ts'
import { editKey, pathOfKey, splitSetting } from '../../edits.ts'
import { formSections, type Row, rowId, type Section, textAt } from '../../fields.ts'
import { provenanceOf } from '../../provenance.ts'
import type { Session } from '../session.ts'
import { Excerpts } from '../sheet/excerpt.tsx'
import { Badge, FormRow } from './form-row.tsx'
import { PowerSequence } from './power-sequence.tsx'

function FormSection({ session, section }: { session: Session; section: Section }) {
  const [showsAll, setShowsAll] = useState(false)
  const { values } = session.edits.value
  const isWanted = (key: string) => key === session.wantedPath.value || key === rowId(session.selectedRow.value)
  const isInUse = ({ inputs }: Row) => inputs.some(({ key, value }) => value || key in values || isWanted(key))
  const rows = section.ranges && !showsAll ? section.rows.filter(isInUse) : section.rows
  const isAsked = session.original.questions?.some(({ topic }) => topic === 'power-sequence')
  return (
    <section class="group" aria-label={section.title}>
      <header>
        <h3>{section.title}</h3>
        <div class="inputs" aria-hidden="true">
          {section.ranges && rows.length > 0 && ['min', 'typ', 'max'].map((bound) => <span key={bound}>{bound}</span>)}
        </div>
        {section.ranges && !section.rows.every(isInUse) && (
          <button type="button" class="link" aria-expanded={showsAll} onClick={() => setShowsAll(!showsAll)}>
            {showsAll ? 'Hide empty rows' : 'Show empty rows'}
          </button>
        )}
      </header>
      {rows.map((row) => (
        <FormRow key={rowId(row)} session={session} row={row} />
      ))}
      {section.title === 'Power sequence' && !isAsked && session.original.panel.powerSequence && (
        <CompareWithDiagram session={session} />
      )}
    </section>
  )
}

function CompareWithDiagram({ session }: { session: Session }) {
  const [isOpen, setOpen] = useState(false)
  const diagrams = session.original.evidence?.filter(({ path }) => path === 'powerSequence.diagram') ?? []
  const regions = diagrams.flatMap(({ region }) => region ?? [])
  function toggle(open: boolean) {
    setOpen(open)
    if (open) session.show({ ...diagrams[0], regions })
  }
  return (
    <details class="compare" onToggle={(event) => toggle(event.currentTarget.open)}>
      <summary>Compare with the sheet's diagram, or change what a row means</summary>
      {isOpen && <Excerpts session={session} regions={regions} />}
      {isOpen && <PowerSequence session={session} />}
    </details>
  )
}

/** Rows for the edits and the inferred values that no section has a place for. */
function otherRows(session: Session, rows: Row[]): Row[] {
  const keys = new Set(rows.flatMap(({ inputs }) => inputs.map(({ key }) => key)))
  const edited = session.edited.value
  const shownMarks = new Set(rows.flatMap((row) => provenanceOf(row, session.original, edited).marks))
  const marks = [
    ...Object.keys(edited.reading.panel.inferred ?? {}).filter((mark) => !shownMarks.has(mark)),
    ...edited.confirmed.filter((mark) => !rows.some(({ path }) => isWithin(path, mark) || isWithin(mark, path))),
  ]
  const wanted = [session.wantedPath.value, rowId(session.selectedRow.value)].filter((key) => key !== undefined)
  const isShown = (key: string) => keys.has(key) || rows.some(({ path, summary }) => summary && path === key)
  return [...new Set([...marks, ...Object.keys(session.edits.value.values), ...wanted])]
    .filter((key) => !isShown(key))
    .map((key) => {
      const path = pathOfKey(key)
      return { path, label: path, inputs: [{ key, label: path, value: textAt(edited.reading.panel, path) }] }
    })
}

function AnySetting({ session }: { session: Session }) {
  const [text, setText] = useState('')
  function submit(event: Event) {
    event.preventDefault()
    const [path, value] = splitSetting(text)
    session.change('values', { [editKey(path, value)]: value })
    setText('')
  }
  return (
    <form class="any-setting" onSubmit={submit}>
      <input
        data-draft
        aria-label="Any other field, as PATH=VALUE"
        placeholder="Any other field, as for --set: backlight.kind=led"
        required
        pattern="[^=]+=.*"
        title="PATH=VALUE, such as backlight.kind=led"
        spellcheck={false}
        value={text}
        onInput={(event) => setText(event.currentTarget.value)}
      />
      <button type="submit">Set</button>
    </form>
  )
}

export function Form({ session }: { session: Session }) {
  const form = useRef<HTMLElement>(null)
  const sections = formSections(session.panel.value)
  const others = otherRows(
    session,
    sections.flatMap(({ rows }) => rows),
  )
  const wanted = session.wantedPath.value
  useEffect(() => {
    const control = wanted && form.current?.querySelector<HTMLElement>(`[data-key="${CSS.escape(wanted)}"]`)
    if (!control) return
    control.scrollIntoView({ block: 'center' })
    control.focus()
    session.wantedPath.value = undefined
  }, [wanted])
  const { notes = [] } = session.panel.value
  return (
    <section ref={form} class="form" aria-label="Values">
      <header class="heading">
        <h2>Values</h2>
        <span class="legend">
          {(['read', 'ocr', 'inferred', 'set'] as const).map((origin) => (
            <Badge key={origin} origin={origin} />
          ))}
        </span>
      </header>
      {sections.map((section) => (
        <FormSection key={section.title} session={session} section={section} />
      ))}
      <section class="group" aria-label="Other fields">
        <header>
          <h3>Other fields</h3>
        </header>
        {others.map((row) => (
          <FormRow key={rowId(row)} session={session} row={row} />
        ))}
        {notes.map((note) => (
          <p key={note} class="note">
            {note}
          </p>
        ))}
        <AnySetting session={session} />
      </section>
    </section>
  )
}
