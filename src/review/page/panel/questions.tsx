// What the reader could not settle. An answered question keeps its place, so that nothing moves under the pointer.
import type { Question, QuestionField } from '../../../panel/evidence.ts'
import { counted } from '../../../panel/units.ts'
import { shellWord } from '../../../support/shell.ts'
import { editKey } from '../../edits.ts'
import { capitalised, textAt } from '../../fields.ts'
import { powerRows } from '../../power-rows.ts'
import { Icon } from '../icons.tsx'
import type { Session } from '../session.ts'
import { Excerpts, LikelyPages } from '../sheet/excerpt.tsx'
import { Control, Problems } from './control.tsx'
import { PowerSequence } from './power-sequence.tsx'
import { drawingOf } from './signal-drawing.tsx'

const TOPICS: Record<Question['topic'], string> = {
  identity: 'Name',
  interface: 'Interface',
  size: 'Size',
  timing: 'Timing',
  'clock-edge': 'Clock edge',
  polarity: 'Polarity',
  supply: 'Supply',
  'power-sequence': 'Power sequence',
}

const CAUSES: Record<Question['cause'], string> = {
  'not-stated': 'not stated in the source',
  'not-found': 'not found in the source',
  picture: 'shown in a picture',
  ambiguous: 'can be read in several ways',
  'needs-ocr': 'needs OCR',
}

/** Choices up to this many are shown side by side, and more as a list. */
const MOST_TILES = 4

const keyOf = ({ path, choices, suggestion }: QuestionField) => editKey(path, choices?.[0]?.value ?? suggestion)
const hasTiles = ({ choices }: QuestionField) => choices !== undefined && choices.length <= MOST_TILES

/** It is set together with the other fields, and the form shows it from then on. */
const isKnownFlag = ({ path, known }: QuestionField) => known !== undefined && path.endsWith('.+')

interface Props {
  session: Session
  question: Question
  id: string
}

function Tiles({ session, field, id }: { session: Session; field: QuestionField; id: string }) {
  const key = keyOf(field)
  return (
    <fieldset class="tiles">
      <legend>{capitalised(field.label)}</legend>
      {field.choices?.map(({ value, label }) => (
        <label key={value} class="tile">
          {drawingOf(value)}
          <span>
            <input
              type="radio"
              name={`${id}-${key}`}
              value={value}
              checked={session.edits.value.values[key] === value}
              onChange={() => session.change('values', { [key]: value })}
            />
            {capitalised(label)}
            {value === field.suggestion && <span class="badge">suggested</span>}
          </span>
        </label>
      ))}
      <Problems session={session} keys={[key]} scope={id} />
    </fieldset>
  )
}

function TypedFields({ session, fields, id }: { session: Session; fields: QuestionField[]; id: string }) {
  /** Several pasted figures fill this field and the empty ones after it. */
  function spread(event: ClipboardEvent, from: number) {
    const figures = event.clipboardData?.getData('text').trim().split(/\s+/) ?? []
    if (figures.length < 2 || !figures.every((figure) => /^\d+(\.\d+)?$/.test(figure))) return
    const targets = fields.slice(from).filter(({ known }, index) => index === 0 || known === undefined)
    if (figures.length > targets.length) return
    event.preventDefault()
    const entries = targets.slice(0, figures.length).map((field, index) => [keyOf(field), figures[index]])
    session.change('values', Object.fromEntries(entries))
  }
  return (
    <>
      <div class="fields">
        {fields.map((field, index) => {
          const input = {
            key: keyOf(field),
            label: capitalised(field.label),
            value: textAt(session.panel.value, field.path) || (field.known ?? ''),
            placeholder: field.suggestion
              ? `${field.suggestion}?`
              : field.placeholder.toLowerCase().replace('khz', 'kHz'),
            choices: field.choices,
          }
          return (
            // biome-ignore lint/a11y/noLabelWithoutControl: Control is one
            <label key={input.key} data-field={field.path}>
              <span>{input.label}</span>
              <Control session={session} input={input} scope={id} onPaste={(event) => spread(event, index)} />
            </label>
          )
        })}
      </div>
      <Problems session={session} keys={fields.map(keyOf)} scope={id} />
    </>
  )
}

function Suggestions({ session, fields }: { session: Session; fields: QuestionField[] }) {
  const { values } = session.edits.value
  const isUnanswered = (field: QuestionField) =>
    !(keyOf(field) in values) && textAt(session.panel.value, field.path) === textAt(session.original.panel, field.path)
  const offered = fields.filter((field) => field.suggestion !== undefined)
  const unused = offered.filter(isUnanswered)
  if (offered.length === 0) return null
  const use = () =>
    session.change('values', Object.fromEntries(unused.map((field) => [keyOf(field), field.suggestion])))
  return (
    <p class="suggestions">
      <button type="button" disabled={unused.length === 0} onClick={use}>
        <Icon name="check" /> Use the suggested {offered.length === 1 ? 'value' : 'values'}
      </button>
      <span class="muted">A suggestion is not proved. Check it against the sheet first.</span>
    </p>
  )
}

function OcrNotice({ name }: { name: string }) {
  return (
    <p class="muted hint">
      Only the command line does OCR: <code>panelkit review {shellWord(name)} -o review.html</code>
    </p>
  )
}

function Answer({ session, question, id }: Props) {
  const asked = question.fields.filter((field) => !isKnownFlag(field))
  const typed = asked.filter((field) => !hasTiles(field))
  const isPower = question.topic === 'power-sequence'
  const fields = typed.length > 0 && <TypedFields session={session} fields={typed} id={id} />
  const hasRows = isPower && powerRows(session.original.panel).some(({ meaning }) => !meaning)
  const isFolded = hasRows && typed.every(({ suggestion }) => suggestion === undefined)
  return (
    <>
      <Excerpts session={session} regions={question.regions ?? (question.region && [question.region])} />
      <LikelyPages session={session} numbers={question.likelyPages} />
      {isPower && <PowerSequence session={session} />}
      {asked.filter(hasTiles).map((field) => (
        <Tiles key={keyOf(field)} session={session} field={field} id={id} />
      ))}
      {fields && isFolded ? (
        <details>
          <summary>Type the figures instead</summary>
          {fields}
        </details>
      ) : (
        fields
      )}
      <Suggestions session={session} fields={question.fields} />
    </>
  )
}

function Card({ session, question, id }: Props) {
  const isOpen = session.isOpen(question)
  const { region, location } = question
  const showOnEntry = ({ target }: FocusEvent) => {
    // An excerpt shows its own place.
    if ((target as Element).closest('.excerpt')) return
    session.selectedRow.value = undefined
    const shown = session.place.value
    const isShown = shown?.regions
      ? shown.regions === question.regions
      : shown?.location === location && shown?.region === region
    if ((region ?? location) && !isShown) session.show(question)
  }
  return (
    <article
      class="question"
      data-open={isOpen}
      data-topic={question.topic}
      aria-labelledby={id}
      onFocusIn={showOnEntry}
    >
      <header>
        <span class="state" role="img" aria-label={isOpen ? 'Open' : 'Answered'}>
          {isOpen ? '?' : <Icon name="check" />}
        </span>
        <h3 id={id}>{TOPICS[question.topic]}</h3>
        <span class="muted">{CAUSES[question.cause]}</span>
        {location && (
          <button type="button" class="link" onClick={() => session.show(question)}>
            {location}
          </button>
        )}
      </header>
      <p>{capitalised(question.text)}</p>
      <Answer session={session} question={question} id={id} />
      {question.cause === 'needs-ocr' && <OcrNotice name={session.content.name} />}
    </article>
  )
}

function InferredNotice({ session }: { session: Session }) {
  if (Object.keys(session.original.panel.inferred ?? {}).length === 0) return null
  const left = Object.keys(session.panel.value.inferred ?? {}).length
  return (
    <p class="notice calm">
      There are no open questions.{' '}
      {left === 0 ? 'No inferred value is left.' : `Check and confirm the ${counted(left, 'inferred value')} below.`}
    </p>
  )
}

export function Questions({ session }: { session: Session }) {
  const { questions = [] } = session.original
  if (questions.length === 0) return <InferredNotice session={session} />
  const answered = questions.filter((question) => !session.isOpen(question)).length
  return (
    <section aria-label="Questions">
      <header class="heading">
        <h2>Questions</h2>
        <span class="muted" role="status">
          {answered} of {questions.length} answered
        </span>
      </header>
      {questions.map((question, index) => (
        <Card key={question} session={session} question={question} id={`question-${index}`} />
      ))}
    </section>
  )
}
