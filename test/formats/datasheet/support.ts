import { readFileSync } from 'node:fs'
import { documentOf } from '../../../src/formats/datasheet/document/document.ts'
import { linesOfText } from '../../../src/formats/datasheet/lines/from-text.ts'
import { type DatasheetOptions, readDatasheet } from '../../../src/formats/datasheet/read.ts'
import { rowsOf } from '../../../src/formats/datasheet/rows/rows.ts'
import type { Evidence } from '../../../src/panel/evidence.ts'
import { porchesOf } from '../../../src/panel/mode.ts'
import type { Panel } from '../../../src/panel/panel.ts'
import { ROOT } from '../../support/needs.ts'

export const FIXTURES = `${ROOT}test/formats/datasheet/fixtures`
export const fixture = (name: string): string => readFileSync(`${FIXTURES}/${name}`, 'utf8')
/** Without the padding of its cells, so that tests can quote its rows. */
export const SAMPLE = readFileSync(`${ROOT}examples/sample-datasheet.md`, 'utf8').replace(/ +/g, ' ')

export async function read(input: string | Uint8Array, options?: DatasheetOptions) {
  const { panel, findings, evidence = [], questions = [] } = (await readDatasheet(input, options)).readings[0]!
  const said = (status: Evidence['status']) => evidence.filter((item) => item.status === status)
  const warnings = findings
    .filter(({ severity }) => severity === 'warning')
    .map(({ rule, message }) => `${rule}: ${message}`)
  return {
    panel,
    findings,
    evidence,
    said,
    warnings,
    questions,
    timingQuestion: questions.find(({ topic }) => topic === 'timing'),
  }
}

/** Clock, then active, front porch, sync and back porch across and down. */
export const figuresOf = ({ modes }: Panel): number[] => (modes?.[0] ? Object.values(porchesOf(modes[0])) : [])

export const documentOfText = async (text: string) => documentOf(rowsOf(await linesOfText(text)))

/** The figures of the first mode that are marked as inferred. A mark on the whole mode is an empty name. */
export const marksOf = ({ inferred = {} }: Panel): string[] =>
  Object.keys(inferred).flatMap((path) => (path.startsWith('modes') ? path.slice('modes.0.'.length) : []))
