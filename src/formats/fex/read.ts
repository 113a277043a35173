// The screens of a FEX file, which is the text form of Allwinner's script.bin.
import { PanelkitError } from '../../panel/errors.ts'
import type { Finding } from '../../panel/finding.ts'
import type { Reading, Source } from '../../panel/panel.ts'
import { atLine } from '../../panel/rules.ts'
import { U32_MAX } from '../../panel/schema/bounds.ts'
import { type PastedLine, pastedLines } from '../modeline/paste.ts'
import { readScreen } from './panel.ts'
import { FEX_RULES } from './rules.ts'
import { Screen, type ScreenValue } from './screen.ts'

const SECTION = /^\[\s?([^\]\s]{1,80})\s?\]/
const ENTRY = /^([^\s=]{1,80})\s{0,80}=(.*)/s
const MOST_SCREENS = 64

interface Section {
  name: string
  line: number
  values: Map<string, ScreenValue>
  findings: Finding[]
}

/** A leading zero is left as no number: some tools read it as octal, and others as decimal. */
function fexValueOf(text: string): ScreenValue {
  const quoted = /^"([^"]*)"/.exec(text)
  if (quoted) return quoted[1] ?? ''
  const word = (text.split(/;|#|\/\//, 1)[0] ?? '').trim()
  if (word === '') return ''
  return /^(?:0x[\da-f]+|0*\d|[1-9]\d+)$/i.test(word) && Number(word) <= U32_MAX ? Number(word) : true
}

function addEntry({ values, findings }: Section, line: PastedLine, text: string): void {
  const [, key, rest = ''] = ENTRY.exec(text) ?? []
  const report = FEX_RULES.collector(findings.length < MOST_SCREENS ? findings : undefined, () => line.place)
  if (!key) {
    if (/^lcd_/.test(text)) report('lcd-unread-key', `"${text.slice(0, 40)}" is not KEY = VALUE, and is left out`)
    return
  }
  const value = fexValueOf(rest.trim())
  // The vendor's kernel stops at the first entry of a name.
  if (!values.has(key)) values.set(key, value)
  else if (values.get(key) !== value) report('lcd-unread-key', `${key} is given again, and its first value is kept`)
}

/** Keys before any heading are a screen's too, as in a paste. */
function screenSections(input: string | Uint8Array): Section[] {
  const sections: Section[] = [{ name: '', line: 1, values: new Map(), findings: [] }]
  let current = sections[0]
  for (const line of pastedLines(input, 'FEX file')) {
    const text = line.text.trim()
    const name = SECTION.exec(text)?.[1]
    if (name === undefined) {
      if (current && !/^(?:;|#|\/\/)/.test(text)) addEntry(current, line, text)
      continue
    }
    current = /^lcd\d/i.test(name) ? { name, line: line.number, values: new Map(), findings: [] } : undefined
    if (current && sections.push(current) > MOST_SCREENS)
      throw line.error(`there are more than ${MOST_SCREENS} screens; keep only the section of your panel`)
  }
  // Files keep a section of zeros for a screen that the board lacks.
  return sections.filter(({ values }) => ['lcd_x', 'lcd_y', 'lcd_dclk_freq'].some((key) => values.get(key)))
}

/** Reads each screen of a FEX file, or the pasted keys of one. */
export function readFex(input: string | Uint8Array): Source {
  const sections = screenSections(input)
  const isUsed = ({ values }: Section) => values.get('lcd_used') !== 0
  const hasUsed = sections.some(isUsed)
  const readings: Reading[] = []
  const findings: Finding[] = []
  for (const section of sections) {
    const { name, line, values } = section
    const place = name ? { line, prefix: `[${name}], line ${line}` } : atLine(line)
    if (hasUsed && !isUsed(section)) {
      findings.push(FEX_RULES.finding('lcd-unused', 'lcd_used is 0, so this screen is left out', place))
      continue
    }
    const screen = new Screen(values, place)
    const panel = readScreen(screen, false)
    const aliases = name ? [...new Set([name.replace(/_para$/, ''), name])] : []
    if (panel) readings.push({ panel, findings: [...section.findings, ...screen.findings], aliases })
    else findings.push(...screen.findings.map((finding) => ({ ...finding, severity: 'warning' as const })))
  }
  if (readings.length > 0) return { readings, findings }
  const fault = findings.find(({ rule }) => rule === 'lcd-bad-timing')?.message
  throw new PanelkitError(
    'invalid-input',
    fault ?? 'no screen has a timing: lcd_x, lcd_y and lcd_dclk_freq are 0 or missing',
  )
}
