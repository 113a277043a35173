// An assistant's answers, each beside the part of the sheet that it cites, for a person to confirm.
import { isWithin } from '../../../panel/paths.ts'
import { answerGroups, changesPanel, type ShownAnswer } from '../../assistance.ts'
import { Icon } from '../icons.tsx'
import type { Session } from '../session.ts'
import { Excerpts } from '../sheet/excerpt.tsx'
import { Badge } from './form-row.tsx'

const marksOf = (group: readonly ShownAnswer[]) => [...new Set(group.filter(changesPanel).map(({ mark }) => mark))]

const unconfirmed = (session: Session, group: readonly ShownAnswer[]) =>
  marksOf(group).filter((mark) => session.panel.value.inferred?.[mark] !== undefined)

const isSameCitation = (one: ShownAnswer, other?: ShownAnswer) =>
  one.location === other?.location && one.reason === other.reason

function Value({ session, answer: { key, text, replaced } }: { session: Session; answer: ShownAnswer }) {
  const words = text ?? 'not stated in the sheet'
  const isChanged = Object.keys(session.edits.value.values).some((edited) => isWithin(edited, key))
  return (
    <span>
      {isChanged ? <s title="You have changed it">{words}</s> : words}
      {replaced && <span class="warning"> (panelkit had read {replaced})</span>}
    </span>
  )
}

function Verdict({ session, group }: { session: Session; group: ShownAnswer[] }) {
  const [marks, left] = [marksOf(group), unconfirmed(session, group)]
  if (marks.length === 0) return <p class="muted">Nothing is set. If the sheet does state it, enter it below.</p>
  if (left.length === 0) {
    const isConfirmed = marks.every((mark) => session.edited.value.confirmed.includes(mark))
    return (
      <p class="suggestions">
        <Badge origin={isConfirmed ? 'confirmed' : 'set'} />
      </p>
    )
  }
  const labels = group.map(({ label }) => label).join(', ')
  return (
    <p class="suggestions">
      <button type="button" aria-label={`Confirm the answer: ${labels}`} onClick={() => session.confirm(left)}>
        <Icon name="check" /> Confirm
      </button>
      <Badge origin="inferred" />
      <span class="muted">If it is wrong, change it under Values.</span>
    </p>
  )
}

function AnswerCard({ session, group }: { session: Session; group: ShownAnswer[] }) {
  const isDone = marksOf(group).length > 0 && unconfirmed(session, group).length === 0
  const show = (answer: ShownAnswer) => {
    session.selectedRow.value = undefined
    session.show(answer)
  }
  return (
    <article class="question" data-open={!isDone} data-answer={group[0]?.mark}>
      {group.map((answer, index) => (
        <>
          <header>
            <h3>{answer.label}:</h3>
            <Value session={session} answer={answer} />
            {!isSameCitation(answer, group[index - 1]) && (
              <button type="button" class="link" onClick={() => show(answer)}>
                {answer.location}
              </button>
            )}
          </header>
          {!isSameCitation(answer, group[index + 1]) && (
            <>
              <p class="muted">The assistant's reason: {answer.reason}</p>
              <Excerpts session={session} regions={answer.region && [answer.region]} />
            </>
          )}
        </>
      ))}
      <Verdict session={session} group={group} />
    </article>
  )
}

export function AssistantAnswers({ session }: { session: Session }) {
  const groups = answerGroups(session.content.assistance?.answers ?? [])
  if (groups.length === 0) return null
  const left = groups.filter((group) => unconfirmed(session, group).length > 0).length
  return (
    <section aria-label="Answers from an assistant">
      <header class="heading">
        <h2>Answers from an assistant</h2>
        <span class="muted" role="status">
          {left} left to confirm
        </span>
      </header>
      {groups.map((group) => (
        <AnswerCard key={group[0]} session={session} group={group} />
      ))}
    </section>
  )
}
