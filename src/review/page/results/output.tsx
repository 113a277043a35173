// The outputs, with their options.
import { useEffect, useRef, useState } from 'preact/hooks'
import { counted } from '../../../panel/units.ts'
import { loadOutputs, type OutputOption, type Written, writeOutput } from '../../outputs.ts'
import { optionApplies } from '../../via.ts'
import { Icon } from '../icons.tsx'
import type { Session } from '../session.ts'
import { Tabs } from '../tabs.tsx'
import { useResult } from '../use-result.ts'
import { download } from './download.ts'
import { FindingList, Message } from './message.tsx'
import { ViaChoices } from './via.tsx'

export function Option({ session, option }: { session: Session; option: OutputOption }) {
  const { name, label, placeholder } = option
  if (name === 'via') return <ViaChoices session={session} />
  // ViaChoices has the lanes too.
  if (name === 'bridge-lanes' || !optionApplies(name, session.chosen.value)) return null
  const value = session.edits.value.options[name]
  const set = (text: string, typingIn?: string) => session.change('options', { [name]: text || undefined }, typingIn)
  return placeholder === undefined ? (
    <label title={`--${name}`}>
      <input type="checkbox" checked={!!value} onChange={(event) => set(event.currentTarget.checked ? 'on' : '')} />
      {label}
    </label>
  ) : (
    <label title={`--${name}`}>
      {label}
      <input
        value={value ?? ''}
        placeholder={placeholder}
        size={Math.max(placeholder.length, 6)}
        spellcheck={false}
        onInput={(event) => set(event.currentTarget.value, `--${name}`)}
        onBlur={() => session.endTyping()}
      />
    </label>
  )
}

function File({ fileName, text }: { fileName: string; text: string }) {
  const code = useRef<HTMLPreElement>(null)
  const [copyLabel, setCopyLabel] = useState('Copy')
  useEffect(() => setCopyLabel('Copy'), [text])
  async function copy() {
    try {
      await navigator.clipboard.writeText(text)
      setCopyLabel('Copied')
    } catch {
      // A site without HTTPS has no clipboard.
      if (code.current) getSelection()?.selectAllChildren(code.current)
      setCopyLabel('Press Ctrl+C')
    }
  }
  return (
    <div class="file">
      <header>
        <code>{fileName}</code>
        <button type="button" class="small" aria-live="polite" onClick={copy}>
          <Icon name="copy" /> {copyLabel}
        </button>
        <button type="button" class="small" onClick={() => download(fileName, text)}>
          <Icon name="download" /> Download
        </button>
      </header>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys scroll it */}
      <pre ref={code} tabIndex={0}>
        {text}
      </pre>
    </div>
  )
}

function Outcome({ session, written }: { session: Session; written: Written }) {
  const { fileName, text, refusal, findings } = written
  const heldBack = session.heldBack.value.length
  const open = session.edited.value.reading.questions?.length ?? 0
  return (
    <>
      {refusal && (
        <p class="notice" role="status">
          <Message session={session} text={refusal} />
        </p>
      )}
      {text !== undefined && open > 0 && (
        <p class="notice">The panel still has {counted(open, 'open question')}, so this output may be incomplete.</p>
      )}
      {text !== undefined && heldBack > 0 && (
        <p class="notice error">This output leaves out {counted(heldBack, 'typed value')} that could not be applied.</p>
      )}
      <FindingList session={session} findings={findings} />
      {text !== undefined && <File fileName={fileName} text={text} />}
    </>
  )
}

export function OutputView({ session }: { session: Session }) {
  const subject = session.subject.value
  const options = session.chosen.value
  const { value: outputs } = useResult(loadOutputs, [])
  const offered = [...(outputs ?? [])].filter(([, { isFor }]) => isFor?.(subject.reading.panel) ?? true)
  const isWithdrawn = outputs && !offered.some(([other]) => other === session.output.value)
  const name = isWithdrawn ? (offered[0]?.[0] ?? 'descriptor') : session.output.value
  const { value, failure } = useResult(() => writeOutput(name, subject, options), [name, subject, options])
  return (
    <div class="view output" role="tabpanel" aria-label="Output">
      <Tabs
        label="Outputs"
        class="segments"
        tabs={offered.map(([other, { label }]) => [other, label])}
        current={name}
        onChoose={(chosen) => (session.output.value = chosen)}
      />
      <div class="options">
        {outputs?.get(name)?.options.map((option) => (
          <Option key={option.name} session={session} option={option} />
        ))}
      </div>
      {failure && <p class="notice error">{failure}</p>}
      {value && <Outcome session={session} written={value} />}
    </div>
  )
}
