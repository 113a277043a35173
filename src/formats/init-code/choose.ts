// Which of a file's sequences starts the panel, and which stops it.
import { PanelkitError } from '../../panel/errors.ts'
import { didYouMean } from '../../panel/suggest.ts'
import { type Event, uncertain } from './events.ts'
import type { Sequence } from './sequences.ts'

export interface Choice {
  on: Event[]
  off: Event[]
  /** The sequences that hold writes and are not sent. */
  unused: Sequence[]
}

const [SLEEP_IN, SLEEP_OUT, DISPLAY_OFF, DISPLAY_ON] = [0x10, 0x11, 0x28, 0x29]
/** Functions that start the panel again, or do something else with it. */
const SIDE_JOB = /resume|esd|compare|check|probe|test|backlight|bright/i

/** A function that only passes its arguments on has fewer problems than this. */
const MANY_PROBLEMS = 8

/** The code of a write that has no parameter but a spare zero. */
const bareCode = (event: Event) =>
  event.is === 'write' && event.bytes.length <= 2 && !event.bytes[1] ? event.bytes[0] : undefined
const isWake = (event: Event) => [SLEEP_OUT, DISPLAY_ON].includes(bareCode(event) ?? 0)
const isStop = (event: Event) => [SLEEP_IN, DISPLAY_OFF].includes(bareCode(event) ?? 0)
const writesIn = ({ events }: Sequence) => events.filter(({ is }) => is === 'write').length
const problemsIn = ({ events }: Sequence) => events.filter(({ is }) => is === 'problem').length
/** A vendor's register may have the code of sleep in, so a long sequence must end with it. */
const stops = ({ events }: Sequence) =>
  !events.some(isWake) &&
  events
    .filter(({ is }) => is === 'write')
    .slice(-8)
    .some(isStop) &&
  events.slice(0, 40).some(isStop)
const includes = (whole: Sequence, part: Sequence) => whole.parts.has(part.name)
/** A function that only passes on what is sent anyway holds nothing of its own. */
const repeats = (other: Sequence, used: Sequence) => includes(other, used) && writesIn(other) === writesIn(used)

export const labelOf = ({ name, line }: Sequence): string =>
  name ? `${name} (line ${line})` : 'the code outside any function'

/** The one with the most writes, and of those the one that also has the waits and the reset around them. */
function fullest(sequences: Sequence[]): Sequence | undefined {
  const main = sequences.filter(({ name }) => !SIDE_JOB.test(name))
  const sorted = (main.length > 0 ? main : sequences).toSorted(
    (a, b) => writesIn(b) - writesIn(a) || b.events.length - a.events.length,
  )
  return sorted[0]
}

function byName(sequences: Sequence[], name: string): Sequence {
  const found = sequences.filter((sequence) => sequence.name === name)
  const names = sequences.flatMap((sequence) => sequence.name || [])
  if (found.length === 1) return found[0] as Sequence
  if (found.length > 1)
    throw new PanelkitError('invalid-input', `${found.map(labelOf).join(' and ')} have one name; remove all but one`)
  const hint = didYouMean(name, names) || (names.length > 0 ? `; it has ${names.slice(0, 20).join(', ')}` : '')
  throw new PanelkitError('not-found', `no table or function "${name}" holds commands${hint}`)
}

/** Whether both sleep out and display on are among the last writes in front of `end`. */
function endsAwake(events: Event[], end: number): boolean {
  const last = events.slice(0, end).filter(({ is }) => is === 'write')
  return new Set(last.slice(-16).filter(isWake).map(bareCode)).size === 2
}

/** Some files go straight on from the start-up to the commands that stop the panel. */
function splitAtStop(events: Event[]): [Event[], Event[]] {
  const woken = events.findLastIndex(isWake)
  const stop = events.findIndex((event, at) => at > woken && isStop(event))
  const isOn = woken >= 0 && bareCode(events[woken] as Event) === DISPLAY_ON
  const tail = events.slice(stop)
  const writes = tail.filter(({ is }) => is === 'write')
  // A vendor's register may have the code of either, but hardly of both. Others, such as deep standby, may follow them.
  const hasBoth = new Set(writes.filter(isStop).map(bareCode)).size === 2
  const isShutdown = (isOn && writes.every(isStop)) || (hasBoth && endsAwake(events, stop))
  if (stop < 0 || !isShutdown) return [events, []]
  const message = 'the commands from here on stop the panel, and are taken for dsi.off'
  return [events.slice(0, stop), [{ is: 'remark', message, isDoubtful: true, line: tail[0]?.line ?? 0 }, ...tail]]
}

function rivalry(start: Sequence, unused: Sequence[]): Event[] {
  const isRival = (other: Sequence) =>
    !SIDE_JOB.test(other.name) &&
    (writesIn(other) * 2 >= writesIn(start) ||
      problemsIn(other) > Math.max(writesIn(start), MANY_PROBLEMS) ||
      (other.events.some(isWake) && writesIn(other) > 2))
  const rivals = unused.filter(isRival).slice(0, 10)
  if (rivals.length === 0) return []
  const message = `${[start, ...rivals].map(labelOf).join(' and ')} may each start the panel; name the right one, or several in their order, with --commands FILE:NAME[,NAME]`
  return [{ ...uncertain('init-several-sequences', message), line: start.line }]
}

/** The fields in front of `code`, in a short write that ends with it. */
function fieldsBefore(event: Event, code: number): string | undefined {
  const bytes = event.is === 'write' && event.bytes.length <= 5 ? event.bytes : []
  const at = bytes.findLastIndex(Boolean)
  return at > 0 && bytes[at] === code ? bytes.slice(0, at).join() : undefined
}

/** Display on, where the same fields have stood in front of a sleep out that a wait follows. */
function wakeBehindFields(events: Event[]): Event | undefined {
  const waited = events.filter((_, at) => events[at + 1]?.is === 'wait')
  const fields = new Set(waited.flatMap((event) => fieldsBefore(event, SLEEP_OUT) ?? []))
  return events.find((event) => fields.has(fieldsBefore(event, DISPLAY_ON) ?? ''))
}

/** Sleep out and display on that stand inside other writes show that the rows have fields which were taken for bytes. */
function misreadWake(events: Event[]): Event[] {
  const last = events.filter((event) => event.is === 'write').slice(-3)
  const holds = (code: number) => last.findLast(({ bytes }) => bytes.includes(code))
  const write = holds(SLEEP_OUT) && holds(DISPLAY_ON) === last.at(-1) ? last.at(-1) : wakeBehindFields(events)
  if (!write || events.some(isWake)) return []
  const message =
    '11 (sleep out) and 29 (display on) seem to stand among other fields here, so the form is not understood; write each command as a line of hex'
  return [{ ...uncertain('init-unreadable', message), line: write.line }]
}

/** A function may do much that cannot be read around a table that can. */
function cleanPart(start: Sequence, sequences: Sequence[]): Event[] {
  const part = fullest(sequences.filter((other) => includes(start, other) && problemsIn(other) === 0))
  if (!part || problemsIn(start) === 0) return []
  const message = `${part.name} can be read whole; if the panel needs nothing else, pass --commands FILE:${part.name}`
  return [{ is: 'remark', message, isDoubtful: true, line: part.line }]
}

/** `names` are the tables or functions that start the panel, where the user has named them. */
export function chooseSequences(all: Sequence[], names: readonly string[] = []): Choice {
  const sequences = all.filter((sequence) => writesIn(sequence) > 0)
  const onlyProblems = all.filter((sequence) => writesIn(sequence) === 0 && problemsIn(sequence) > 0)
  const found = fullest(sequences.filter((sequence) => !stops(sequence))) ?? fullest(onlyProblems) ?? fullest(sequences)
  if (!found)
    throw new PanelkitError(
      'unknown-format',
      'found no commands: expected calls with bytes, a C table, or lines of hex',
    )
  const starts = names.length > 0 ? names.map((name) => byName([...sequences, ...onlyProblems], name)) : [found]
  const stop = fullest(
    sequences.filter((sequence) => stops(sequence) && !starts.some((start) => includes(start, sequence))),
  )
  const used = stop ? [...starts, stop] : starts
  const isUnused = (sequence: Sequence) => !used.some((other) => includes(other, sequence) || repeats(sequence, other))
  // A table or function of which nothing can be read may be the very one that is wanted.
  const unreadTables = onlyProblems.filter((sequence) => problemsIn(sequence) > MANY_PROBLEMS)
  const unused = [...sequences, ...unreadTables].filter(isUnused)
  const [on, tail] = splitAtStop(starts.flatMap(({ events }) => events))
  const rivals = names.length > 0 ? [] : unused.filter((sequence) => !stops(sequence))
  const doubts = [
    ...rivalry(found, rivals),
    ...misreadWake(on),
    ...(names.length > 0 ? [] : cleanPart(found, sequences)),
  ]
  return { on: [...on, ...doubts], off: tail.length > 0 ? tail : (stop?.events ?? []), unused }
}
