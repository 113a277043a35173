// A maker's init code as the sequences of a panel. Nothing in it is run.

import type { OpenIfs } from '../../c/preprocess/open-ifs.ts'
import type { MacroOptions } from '../../c/preprocess/user-macros.ts'
import { MAX_PAYLOAD } from '../../panel/dsi/commands.ts'
import { DsiDecoder } from '../../panel/dsi/decoder.ts'
import { DSI_LIMITS, type DsiStep, type ResetStep } from '../../panel/dsi/dsi.ts'
import { resetFromLevels, type TimedLevel } from '../../panel/dsi/reset-levels.ts'
import { writeStep } from '../../panel/dsi/write-step.ts'
import { PanelkitError } from '../../panel/errors.ts'
import { type Finding, hasErrors } from '../../panel/finding.ts'
import type { Mode } from '../../panel/panel.ts'
import type { Spi } from '../../panel/spi/spi.ts'
import { present } from '../../support/present.ts'
import { refuseIfTooLarge } from '../../support/size-limit.ts'
import { asText, oneLine } from '../../support/text.ts'
import { shownBus } from './bus.ts'
import { chooseSequences, labelOf } from './choose.ts'
import { type Event, uncertain } from './events.ts'
import { isLikeC, parseLines } from './lines.ts'
import { INIT_RULES } from './rules.ts'
import { findSequences } from './sequences.ts'
import { findSettings } from './settings.ts'
import { statedLanes, statedMode } from './signal.ts'
import { parseProgram } from './statements.ts'
import { tokenise } from './tokens.ts'
import { driverDoubts } from './whole-driver.ts'

/** What a file of init code says of a panel. `withInitCode` adds it to a reading. */
export interface InitCode {
  /** The commands and waits that start the panel. */
  on: DsiStep[]
  /** The commands and waits that stop it. Empty if the file has none. */
  off: DsiStep[]
  /** The reset pulse in front of the commands. Empty if the file has none. */
  reset: ResetStep[]
  /** The mode, if the file states all of it. */
  mode?: Mode
  /** The number of data lanes, if the file leaves no doubt about it. */
  lanes?: number
  /** The bus that carries the commands, if the file shows it. */
  bus?: 'dsi' | 'spi'
  /** What the file shows of an SPI bus. */
  spi?: Pick<Spi, 'bus' | 'mode'>
  /** How an SPI panel takes its pixels, if the file shows it. */
  connector?: 'dpi' | 'spi'
  /** The tables and functions that hold commands and are in neither sequence. */
  unused: string[]
  /** An error means that the sequences are not complete. */
  findings: Finding[]
}

/** Options of `readInitCode`. */
export interface InitCodeOptions extends MacroOptions {
  /** The file's name, with which each finding starts. */
  origin?: string
  /** The tables or functions that start the panel, in their order. By default it is the one with the most commands. */
  names?: readonly string[]
}

const MOST_FINDINGS = 20
const LATE_RESET = uncertain(
  'init-reset',
  'the reset pin changes after the first command, which a descriptor cannot hold; remove this line if the panel does not need it',
)

/** Of two reset pins that move apart, nothing shows which is the panel's. */
function movesAsOnePin(events: readonly Event[]): boolean {
  const moves = new Map<string, string>()
  let ms = 0
  for (const event of events) {
    if (event.is === 'wait') ms += event.ms
    if (event.is !== 'reset') continue
    const pin = event.pin.toLowerCase().replace(/^.*\.|_/g, '')
    moves.set(pin, `${moves.get(pin) ?? ''} ${event.level}@${ms}`)
  }
  return new Set(moves.values()).size <= 1
}

/** Takes the reset pulse, with its waits, from the front of the start-up. */
function splitReset(events: Event[]): { reset: ResetStep[]; rest: Event[] } {
  const firstWrite = events.findIndex(({ is }) => is === 'write')
  const front = events.slice(0, Math.max(firstWrite, 0))
  const levels: TimedLevel[] = []
  let before = 0
  for (const event of front) {
    const last = levels.at(-1)
    if (event.is === 'reset') levels.push({ level: event.level, ms: 0 })
    else if (event.is === 'wait' && last) last.ms += event.ms
    else if (event.is === 'wait') before += event.ms
  }
  const later = events
    .slice(front.length)
    .map((event) => (event.is === 'reset' ? { ...LATE_RESET, line: event.line } : event))
  const isOnePin = movesAsOnePin(front)
  const isPulse = isOnePin && new Set(levels.map(({ level }) => level)).size > 1
  const reset = isPulse ? resetFromLevels(levels, before) : undefined
  if (reset) return { reset, rest: [...front.filter(({ is }) => is !== 'wait' && is !== 'reset'), ...later] }
  const skip = (event: Event): Event =>
    event.is === 'reset' ? { is: 'skipped', what: isOnePin ? 'the reset pin' : event.pin, line: event.line } : event
  return { reset: [], rest: [...front.map(skip), ...later] }
}

function stepsOf(events: readonly Event[], decoder: DsiDecoder): DsiStep[] {
  const steps = events.flatMap((event): DsiStep[] => {
    if (event.is === 'wait') return event.ms > 0 ? [{ delay: event.ms }] : []
    if (event.is !== 'write') return []
    if (event.bytes.length <= MAX_PAYLOAD) return [writeStep(decoder, event.kind ?? 'dcs', event.bytes)]
    throw new PanelkitError('too-large', `line ${event.line}: a packet holds at most ${MAX_PAYLOAD} bytes`)
  })
  if (steps.length <= DSI_LIMITS.steps) return steps
  throw new PanelkitError('too-large', `the init code has ${steps.length} steps, and the limit is ${DSI_LIMITS.steps}`)
}

function findingOf(event: Extract<Event, { is: 'problem' | 'remark' }>, place: string): Finding {
  const { line } = event
  const at = { line, prefix: oneLine(`${place}line ${line}`) }
  const message = oneLine(event.message)
  if (event.is === 'problem') return INIT_RULES.finding(event.rule, message, { ...at, path: 'dsi.on' })
  return INIT_RULES.finding('init-layout', message, { ...at, severity: event.isDoubtful ? 'warning' : 'info' })
}

function withAdvice(event: Event, openIfs?: OpenIfs): Event {
  if (event.is !== 'problem' || !event.condition) return event
  const advice = openIfs?.advice(event.condition) ?? '; keep only the lines that your panel needs'
  return { ...event, message: event.message + advice }
}

/** What many lines have in common is said once, at the first of them. */
function findingsOf(events: readonly Event[], place: string): Finding[] {
  const findings = new Map<string, Finding>()
  for (const event of events.filter((each) => each.is === 'problem' || each.is === 'remark')) {
    const isShared = event.is === 'remark' || /conditional|unknown/.test(event.rule)
    const key = isShared ? event.message : `${event.line} ${event.message}`
    if (!findings.has(key)) findings.set(key, findingOf(event, place))
  }
  return [...limited([...findings.values()], place), ...skippedFindings(events, place)]
}

function skippedFindings(events: readonly Event[], place: string): Finding[] {
  const lines = new Map<string, number[]>()
  for (const { what, line } of events.filter((event) => event.is === 'skipped'))
    if (!lines.get(what)?.push(line)) lines.set(what, [line])
  if (lines.size === 0) return []
  const list = [...lines].map(([what, all]) => `${what} (line ${[...new Set(all)].slice(0, 10).join(', ')})`)
  const message = `${place}these are not commands to the panel, and are left out: ${list.slice(0, 100).join(', ')}; if the panel needs a supply or a pin among them, add it to dsi.supplies or dsi.reset`
  return [INIT_RULES.finding('init-skipped', message)]
}

function limited(findings: Finding[], place: string): Finding[] {
  const errors = findings.filter(({ severity }) => severity === 'error')
  const dropped = new Set(errors.slice(MOST_FINDINGS))
  if (dropped.size === 0) return findings
  const message = `${place}${dropped.size} further lines cannot be read; fix those above to see them`
  return [
    ...findings.filter((finding) => !dropped.has(finding)),
    INIT_RULES.finding('init-unreadable', message, { path: 'dsi.on' }),
  ]
}

/** Some chips take their own registers only in one of the two kinds. */
function assumedKind(events: readonly Event[], place: string): Finding[] {
  const decoder = new DsiDecoder()
  const write = events.find(
    (event) => event.is === 'write' && !event.kind && event.bytes.length > 1 && !decoder.asDcs(event.bytes),
  )
  const message =
    'nothing says whether writes such as this one are DCS or generic packets, so on DSI they are sent as DCS'
  return write ? [findingOf({ is: 'remark', message, isDoubtful: false, line: write.line }, place)] : []
}

/** The code of a start-up that another reader has found. */
export function codeOfEvents(events: readonly Event[], origin?: string, openIfs?: OpenIfs): InitCode {
  const findings = findingsOf(
    events.map((event) => withAdvice(event, openIfs)),
    origin ? `${origin}, ` : '',
  )
  return { on: stepsOf(events, new DsiDecoder()), off: [], reset: [], unused: [], findings }
}

/**
 * Reads the commands of a panel from a maker's init code: calls, C tables or lines of hex. Whatever cannot be read
 * with certainty is an error among the findings, with its line. A whole driver is not run, and gets a warning that
 * says so; `readDriver` runs it.
 */
export function readInitCode(input: string | Uint8Array, options: InitCodeOptions = {}): InitCode {
  const { origin, names } = options
  refuseIfTooLarge('init code', input.length)
  const text = asText(input)
  const file = tokenise(text, options)
  const { tokens, macros, openIfs } = file
  const isC = isLikeC(tokens)
  const program = isC ? parseProgram(tokens) : { top: parseLines(tokens, text), functions: [] }
  const choice = chooseSequences(findSequences(program, isC), names)
  const { reset, rest } = splitReset(choice.on)
  const place = origin ? `${origin}, ` : ''
  const findings = findingsOf(
    [...rest, ...choice.off].map((event) => withAdvice(event, openIfs)),
    place,
  )
  const unused = choice.unused.slice(0, MOST_FINDINGS).map((sequence) => labelOf(sequence).slice(0, 200))
  if (unused.length > 0) {
    const message = `${place}the commands of ${unused.join(', ')} are not sent; to send some at start-up, list all that start the panel with --commands FILE:NAME,NAME`
    findings.push(INIT_RULES.finding('init-unused', message))
  }
  const settings = findSettings(program, isC, tokens, macros)
  const [timing, link] = [statedMode(settings, place), statedLanes(settings, place)]
  const bus = link.lanes ? { bus: 'dsi' as const } : shownBus(text, program, rest)
  if (bus.bus !== 'spi' && !hasErrors(findings)) findings.push(...assumedKind(rest, place))
  return {
    on: stepsOf(rest, new DsiDecoder()),
    off: stepsOf(choice.off, new DsiDecoder()),
    reset,
    ...present({ mode: timing.mode, lanes: link.lanes }),
    ...bus,
    unused,
    findings: [...driverDoubts(file, origin), ...findings, ...timing.findings, ...link.findings],
  }
}
