// The descriptor in the making. No value gets in without its evidence.
import { setFlags } from '../../panel/errors.ts'
import type { Evidence, PageRegion, Question } from '../../panel/evidence.ts'
import type { Finding } from '../../panel/finding.ts'
import type { Panel, Range } from '../../panel/panel.ts'
import type { Collector, Place } from '../../panel/rules.ts'
import { DATASHEET_RULES } from './rules.ts'

/** Anything that stands somewhere in the sheet. `ocr` is set where its text was read from a picture. */
export type At = { location: string; region?: PageRegion; ocr?: boolean } | undefined

const placeOf = (at: At) => at && { location: at.location, ...(at.region && { region: at.region }) }

/** The place of a finding. A `location` is `page N` in a PDF, and `line N` in a text. */
export function cited(at: At): Place {
  if (!at) return {}
  const [unit, number] = at.location.split(' ')
  return { suffix: at.location, [unit === 'page' ? 'page' : 'line']: Number(number) }
}

export const rangeLabel = ({ min, typ, max }: Range, unit: string): string =>
  `${[min, typ, max].map((figure) => figure ?? '-').join(' / ')} ${unit}`

export class Ledger {
  readonly panel: Panel = {}
  readonly evidence: Evidence[] = []
  readonly findings: Finding[] = []
  readonly report: Collector<typeof DATASHEET_RULES> = DATASHEET_RULES.collector(this.findings)
  readonly questions: Question[] = []

  note(status: Evidence['status'], path: string, text: string, at?: At): void {
    this.evidence.push({ path, status, text, ...placeOf(at), ...(at?.ocr && { ocr: true }) })
  }

  /** A value that the sheet states. */
  read(path: string, value: unknown, at: At, text = String(value)): void {
    this.set(path, value)
    this.note('read', path, text, at)
  }

  /** A value that follows from what the sheet states. */
  infer(path: string, value: unknown, reason: string, at?: At, text = String(value)): void {
    this.set(path, value)
    this.mark(path, reason, at, `${text}: ${reason}`)
  }

  /** Marks a value that is already in, or a part of one, as inferred. */
  mark(path: string, reason: string, at?: At, text = reason): void {
    this.panel.inferred = { ...this.panel.inferred, [path]: reason }
    this.note('inferred', path, text, at)
  }

  /** `info` is for a contradiction that has no bearing on what is generated. */
  contradict(path: string, text: string, at: At, severity: 'warning' | 'info' = 'warning'): void {
    this.note('contradictory', path, text, at)
    this.report('datasheet-contradiction', text, { ...cited(at), severity, path })
  }

  /** `example` is a value for `--set`. */
  miss(path: string, why: string, example?: string, at?: At): void {
    this.note('missing', path, example ? `${why}; supply it, as with ${setFlags(`${path}=${example}`)}` : why, at)
  }

  /** Leaves something for the user to settle. `at` is the part of the sheet that answers it. */
  ask(question: Omit<Question, 'location' | 'region'>, at?: At): void {
    this.questions.push({ ...(at?.region && { regions: [at.region] }), ...question, ...placeOf(at) })
  }

  private set(path: string, value: unknown): void {
    const keys = path.split('.')
    let node = this.panel as Record<string, unknown>
    for (const key of keys.slice(0, -1)) {
      node[key] ??= {}
      node = node[key] as Record<string, unknown>
    }
    node[keys.at(-1) as string] = value
  }
}
