// The descriptor in the making, for the extractors that do not yet return an `Extraction`.
import type { Evidence, Question } from '../../panel/evidence.ts'
import type { Finding } from '../../panel/finding.ts'
import type { Panel } from '../../panel/panel.ts'
import type { Collector } from '../../panel/rules.ts'
import { type At, asked, contradicted, type Extraction, entered, marked, missed, noted } from './candidates.ts'
import { DATASHEET_RULES } from './rules.ts'

export { type At, cited, rangeLabel } from './candidates.ts'

export class Ledger {
  readonly panel: Panel = {}
  readonly evidence: Evidence[] = []
  readonly findings: Finding[] = []
  readonly report: Collector<typeof DATASHEET_RULES> = DATASHEET_RULES.collector(this.findings)
  readonly questions: Question[] = []

  /** Takes in what an extractor returned. */
  add(extraction: Extraction): void {
    for (const { value, inferred, evidence, finding, question, modeField } of extraction) {
      if (value) this.set(value[0], structuredClone(value[1]))
      if (inferred) this.panel.inferred = { ...this.panel.inferred, [inferred[0]]: inferred[1] }
      if (evidence) this.evidence.push(evidence)
      if (finding) this.findings.push(finding)
      if (modeField) this.questions.find(({ topic }) => topic === 'timing')?.fields.push(modeField)
      if (question) this.questions.push(question)
    }
  }

  /** The values and the questions so far. */
  known(): Extraction {
    return [
      ...Object.entries(this.panel).map((value) => ({ value })),
      ...this.questions.map((question) => ({ question })),
    ]
  }

  note(...given: Parameters<typeof noted>): void {
    this.add(noted(...given))
  }

  read(path: string, value: unknown, at: At, text?: string): void {
    this.add(entered(path, { value, at, text }))
  }

  infer(path: string, value: unknown, reason: string, at?: At, text?: string): void {
    this.add(entered(path, { value, at, text, reason }))
  }

  mark(...given: Parameters<typeof marked>): void {
    this.add(marked(...given))
  }

  contradict(...given: Parameters<typeof contradicted>): void {
    this.add(contradicted(...given))
  }

  miss(...given: Parameters<typeof missed>): void {
    this.add(missed(...given))
  }

  ask(...given: Parameters<typeof asked>): void {
    this.add(asked(...given))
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
