// What extractors return. An extractor is a function of the document and of the facts that it is passed. It shares no
// state with another, and no value gets into the panel without its evidence.
import type { Evidence, PageRegion, Question, QuestionField } from '../../panel/evidence.ts'
import type { Finding } from '../../panel/finding.ts'
import type { Panel, Range } from '../../panel/panel.ts'
import type { Place } from '../../panel/rules.ts'
import { DATASHEET_RULES } from './rules.ts'

/** Anything that stands somewhere in the sheet. `ocr` is set where its text was read from a picture. */
export type At = { location: string; region?: PageRegion; ocr?: boolean } | undefined

/** A value that a field may have. */
export interface Candidate<Value = unknown> {
  value: Value
  at?: At
  /** The value with its unit, where `String` would not do. */
  text?: string
  /** How it follows from what the sheet states. A value that the sheet states has none. */
  reason?: string
  /** Of those that pass the checks, only the lowest rank counts, as a table's row before a summary's. 0 by default. */
  rank?: number
}

interface Entry {
  value?: [path: string, value: unknown]
  inferred?: [path: string, reason: string]
  evidence?: Evidence
  finding?: Finding
  question?: Question
  /** A field that can only be set together with those of the question about the mode. */
  modeField?: QuestionField
}

/** Values, evidence, findings and questions. The functions below make them, and lists are joined by spreading. */
export type Extraction = Entry[]

const whereIs = (at: At) => at && { location: at.location, ...(at.region && { region: at.region }) }

/** The place of a finding. A `location` is `page N` in a PDF, and `line N` in a text. */
export function cited(at: At): Place {
  if (!at) return {}
  const [unit, number] = at.location.split(' ')
  return { suffix: at.location, [unit === 'page' ? 'page' : 'line']: Number(number) }
}

export const rangeLabel = ({ min, typ, max }: Range, unit: string): string =>
  `${[min, typ, max].map((figure) => figure ?? '-').join(' / ')} ${unit}`

export const noted = (status: Evidence['status'], path: string, text: string, at?: At): Extraction => [
  { evidence: { path, status, text, ...whereIs(at), ...(at?.ocr && { ocr: true }) } },
]

/** Marks a value, or a part of one, as inferred. */
export const marked = (path: string, reason: string, at?: At, text = reason): Extraction => [
  { inferred: [path, reason] },
  ...noted('inferred', path, text, at),
]

/** The candidate as the field's value, with its evidence. Nothing if there is no candidate. */
export function entered(path: string, candidate: Candidate | undefined): Extraction {
  if (!candidate) return []
  const { value, at, text = String(value), reason } = candidate
  const evidence = reason ? marked(path, reason, at, `${text}: ${reason}`) : noted('read', path, text, at)
  return [{ value: [path, value] }, ...evidence]
}

export const reported = (...finding: Parameters<typeof DATASHEET_RULES.finding>): Extraction => [
  { finding: DATASHEET_RULES.finding(...finding) },
]

/** `info` is for a contradiction that has no bearing on what is generated. */
export const contradicted = (
  path: string,
  text: string,
  at: At,
  severity: 'warning' | 'info' = 'warning',
): Extraction => [
  ...noted('contradictory', path, text, at),
  ...reported('datasheet-contradiction', text, { ...cited(at), severity, path }),
]

export const missed = (path: string, why: string, at?: At): Extraction => noted('missing', path, why, at)

/** Leaves something for the user to settle. `at` is the part of the sheet that answers it, unless it has `regions`. */
export function asked({ regions = [], ...question }: Omit<Question, 'region'>, at?: At): Extraction {
  const [first] = regions
  if (first) return [{ question: { ...question, location: `page ${first.page}`, region: first, regions } }]
  return [{ question: { ...question, ...whereIs(at), ...(at?.region && { regions: [at.region] }) } }]
}

/** Each check by its name. It gives the reason why a candidate fails, such as `has no pin`. */
export type Checks<Item> = Record<string, (candidate: Item) => string | false | undefined>

export interface Chosen<Item> {
  /** Absent if no candidate passed the checks, or if those that did differ. */
  winner?: Item
  /** One candidate for each value that passed. */
  rivals: Item[]
  dropped: { candidate: Item; fault: string }[]
}

const isSameValue = (one: Candidate, other: Candidate) => JSON.stringify(one.value) === JSON.stringify(other.value)

export function choose<Item extends Candidate>(
  candidates: Item[],
  checks: Checks<Item> = {},
  agree: (one: Item, other: Item) => boolean = isSameValue,
): Chosen<Item> {
  const judged = candidates.map((candidate) => ({
    candidate,
    fault: Object.values(checks).reduce<string>((fault, check) => fault || check(candidate) || '', ''),
  }))
  const passed = judged.filter(({ fault }) => !fault).map(({ candidate }) => candidate)
  const best = passed.reduce((least, { rank = 0 }) => Math.min(least, rank), Infinity)
  const rivals: Item[] = []
  for (const one of passed) if ((one.rank ?? 0) === best && !rivals.some((other) => agree(other, one))) rivals.push(one)
  return { winner: rivals.length === 1 ? rivals[0] : undefined, rivals, dropped: judged.filter(({ fault }) => fault) }
}

const MOST_LISTED = 4

/**
 * The winner as the field's value, or else a question that lists the candidates. `ask` gets the likeliest of them for
 * its suggestions, and may decline. A field with no candidates gives nothing.
 */
export function decided<Item extends Candidate>(
  path: string,
  { winner, rivals, dropped }: Chosen<Item>,
  ask: (likeliest: Item) => Pick<Question, 'topic' | 'text' | 'fields'> | undefined,
): Extraction {
  const open = rivals.length > 0 ? rivals.map((candidate) => ({ candidate, fault: '' })) : dropped
  const likeliest = open[0]?.candidate
  if (winner || !likeliest) return entered(path, winner)
  const listed = open
    .slice(0, MOST_LISTED)
    .map(({ candidate: { value, text = String(value), at }, fault }) =>
      [text, at && ` (${at.location})`, fault && `, which ${fault}`].filter(Boolean).join(''),
    )
  const why = `sheet gives ${[...new Set(listed)].join(', and ')}`
  const question = ask(likeliest)
  const missing = missed(path, `the ${why}`, likeliest.at)
  if (!question) return missing
  return [...missing, ...asked({ ...question, cause: 'ambiguous', text: `${question.text} The ${why}.` }, likeliest.at)]
}

/** The panel that the values make. No field may have two, so the order of the extractors cannot matter. */
export function panelFrom(extraction: Extraction): Panel {
  const values = extraction.flatMap(({ value }) => (value ? [{ keys: value[0].split('.'), value: value[1] }] : []))
  const panel: Record<string, unknown> = {}
  // A whole goes in before its parts.
  for (const { keys, value } of values.toSorted((one, other) => one.keys.length - other.keys.length)) {
    const name = keys.at(-1) as string
    let node = panel
    for (const key of keys.slice(0, -1)) {
      node[key] ??= {}
      node = node[key] as Record<string, unknown>
    }
    if (node[name] !== undefined) throw new Error(`two extractors gave ${keys.join('.')}`)
    node[name] = structuredClone(value)
  }
  const inferred = extraction.flatMap(({ inferred }) => (inferred ? [inferred] : []))
  return { ...panel, ...(inferred.length > 0 && { inferred: Object.fromEntries(inferred) }) }
}

export const evidenceIn = (extraction: Extraction): Evidence[] => extraction.flatMap(({ evidence }) => evidence ?? [])
export const findingsIn = (extraction: Extraction): Finding[] => extraction.flatMap(({ finding }) => finding ?? [])

export function questionsIn(extraction: Extraction): Question[] {
  const joining = extraction.flatMap(({ modeField }) => modeField ?? [])
  return extraction
    .flatMap(({ question }) => question ?? [])
    .map((one) => (one.topic === 'timing' ? { ...one, fields: [...one.fields, ...joining] } : one))
}
