// The frame of the page: the sheet on the left, the panel on the right.
import type { ComponentChildren } from 'preact'
import { useEffect, useErrorBoundary, useMemo, useState } from 'preact/hooks'
import type { Reading } from '../../panel/panel.ts'
import { readingName } from '../../panel/reading-name.ts'
import { simulate } from '../../simulate/simulate.ts'
import type { ReviewContent } from '../content.ts'
import { Icon, IconButton } from './icons.tsx'
import { close, messageOf } from './opening.ts'
import { AssistantAnswers } from './panel/assistant-answers.tsx'
import { Form } from './panel/form.tsx'
import { Questions } from './panel/questions.tsx'
import { Checks } from './results/checks.tsx'
import { OutputView } from './results/output.tsx'
import { Picture } from './results/picture.tsx'
import { Summary } from './results/summary.tsx'
import { Session, type Tab } from './session.ts'
import { type OpenSheet, openSheet, SheetContext, SheetView } from './sheet/sheet.tsx'
import { loadText, saveText } from './storage.ts'
import { Tabs } from './tabs.tsx'
import { ThemeButton } from './theme.tsx'
import { useResult } from './use-result.ts'

function undoByKey(session: Session, event: KeyboardEvent): void {
  const key = event.key.toLowerCase()
  // A field that is no edit yet keeps the browser's own undo.
  const isDraft = event.target instanceof HTMLElement && 'draft' in event.target.dataset
  if (!(event.ctrlKey || event.metaKey) || isDraft || (key !== 'z' && key !== 'y')) return
  event.preventDefault()
  if (key === 'y' || event.shiftKey) session.redo()
  else session.undo()
}

function useWindowEvents(session: Session): void {
  useEffect(() => {
    const listening = new AbortController()
    const { signal } = listening
    addEventListener('keydown', (event) => undoByKey(session, event), { signal })
    addEventListener('storage', (event) => session.adopt(event), { signal })
    addEventListener('beforeunload', (event) => session.isStored.value || event.preventDefault(), { signal })
    return () => listening.abort()
  }, [session])
}

const Count = ({ count, kind }: { count: number; kind: string }) =>
  count > 0 ? <span class={`count ${kind}`}>{count}</span> : null

const PICTURE_TAB: [Tab, string] = ['picture', 'Picture']

function Work({ session }: { session: Session }) {
  const panel = session.panel.value
  const simulation = useResult(() => simulate(panel), [panel])
  const findings = [...session.findings.value, ...(simulation.value?.findings ?? [])]
  const errors = findings.filter(({ severity }) => severity === 'error').length
  const warnings = findings.filter(({ severity }) => severity === 'warning').length
  const questions = session.edited.value.reading.questions?.length ?? 0
  const tab = session.tab.value
  const tabs: [Tab, ComponentChildren][] = [
    ['panel', ['Panel', <Count key="count" count={questions} kind="asked" />]],
    ['checks', ['Checks', <Count key="count" count={errors || warnings} kind={errors ? 'error' : 'warning'} />]],
    ...(['lvds', 'dpi'].includes(panel.connector ?? '') || tab === 'picture' ? [PICTURE_TAB] : []),
    ['output', 'Output'],
  ]
  return (
    <section class="work" aria-label="The panel">
      <Tabs label="Views" class="tabs" tabs={tabs} current={tab} onChoose={(name) => (session.tab.value = name)} />
      {/* This one stays in place while it is hidden, to keep its scroll position. */}
      <div class="view" role="tabpanel" aria-label="Panel" hidden={tab !== 'panel'}>
        <AssistantAnswers session={session} />
        <Questions session={session} />
        <Form session={session} />
      </div>
      {tab === 'checks' && <Checks session={session} findings={findings} simulation={simulation} />}
      {tab === 'picture' && <Picture session={session} />}
      {tab === 'output' && <OutputView session={session} />}
      <Summary session={session} simulation={simulation.value} />
    </section>
  )
}

/** Edits are stored, so one that made the page fail would do so after every reload. This leaves a way back. */
function Guarded({ session }: { session: Session }) {
  const [error, retry] = useErrorBoundary()
  const edits = session.edits.value
  useEffect(() => (error ? retry() : undefined), [edits])
  if (!error) return <Work session={session} />
  return (
    <p class="empty" role="alert">
      {messageOf(error)}. Undo the last edit to go on.
    </p>
  )
}

function PanelPicker(props: { readings: Reading[]; index: number; onPick(index: number): void }) {
  return (
    <select
      aria-label="Panel"
      value={props.index}
      onChange={(event) => props.onPick(Number(event.currentTarget.value))}
    >
      {props.readings.map((reading, index) => (
        <option key={index} value={index}>
          {readingName(reading)}
        </option>
      ))}
    </select>
  )
}

function Title({ session }: { session: Session }) {
  const { model, compatible } = session.panel.value
  const title = model ?? compatible ?? session.original.aliases?.[0] ?? session.content.name
  useEffect(() => {
    document.title = `${title} · panelkit review`
  }, [title])
  return <h1>{title}</h1>
}

const NO_READING: Reading = { panel: {}, findings: [] }

export function Review({ content, canClose }: { content: ReviewContent; canClose: boolean }) {
  const { readings } = content.source
  const pickKey = `panelkit-review:panel:${content.name}`
  const [index, setIndex] = useState(() => Math.min(Number(loadText(pickKey)) || 0, readings.length - 1))
  const session = useMemo(() => new Session(content, readings[index] ?? NO_READING), [content, index])
  const sheet: OpenSheet | undefined = useMemo(() => openSheet(content.bytes), [content])
  useEffect(() => () => sheet?.close?.(), [sheet])
  useWindowEvents(session)
  const pick = (picked: number) => {
    setIndex(picked)
    saveText(pickKey, String(picked))
  }
  const { past, future } = session.history.value
  return (
    <SheetContext.Provider value={sheet}>
      <header class="bar">
        <span class="brand">
          <Icon name="logo" /> panelkit
        </span>
        <Title session={session} />
        {readings.length > 1 && <PanelPicker readings={readings} index={index} onPick={pick} />}
        <span class="spacer" />
        {!session.isStored.value && (
          <span class="warning" role="alert">
            This browser does not store your edits. Save the descriptor before you leave.
          </span>
        )}
        <IconButton icon="undo" label="Undo" disabled={past.length === 0} onClick={() => session.undo()} />
        <IconButton icon="redo" label="Redo" disabled={future.length === 0} onClick={() => session.redo()} />
        <ThemeButton />
        {canClose && <IconButton icon="close" label="Close this source" onClick={close} />}
      </header>
      <main class="review">
        <SheetView session={session} />
        <Guarded key={index} session={session} />
      </main>
    </SheetContext.Provider>
  )
}
