// What the page writes: the formats of `gen` that ask for a tab, the descriptor, and the command that repeats the edits.
import { findingsBeforeWriting } from '../check/before-writing.ts'
import type { CheckOptions } from '../check/check-panel.ts'
import { importLosses, withErrorsNoted } from '../formats/descriptor/incomplete.ts'
import { toDescriptorFile } from '../formats/descriptor/write.ts'
import { linuxTarget } from '../formats/kernel/target/target.ts'
import { DEFAULT_LINUX } from '../formats/kernel/target/versions.ts'
import type { Format, FormatOptions } from '../gen/format.ts'
import { FORMATS } from '../gen/formats.ts'
import { PanelkitError } from '../panel/errors.ts'
import type { Finding } from '../panel/finding.ts'
import { type Panel, panelName, type Reading } from '../panel/panel.ts'
import type { Values } from '../support/options.ts'
import { shellWord } from '../support/shell.ts'
import { withCaution } from './caution.ts'
import type { Edits } from './edits.ts'

type Chosen = Edits['options']

export interface OutputOption {
  /** Its name on the command line. */
  name: string
  label: string
  /** The default of an option that takes text. An option without one is a switch. */
  placeholder?: string
}

export interface Subject {
  /** The source's name. */
  name: string
  reading: Reading
  /** The findings that belong to no one panel. */
  sourceFindings: readonly Finding[]
  settings: readonly string[]
  /** The name for `--panel`, where the source holds several panels. */
  pick?: string
  /** The file for `--commands`. */
  commands?: string
  /** The file for `--timing-from`. */
  timingFrom?: string
}

export interface Output {
  label: string
  options: OutputOption[]
  fileName(stem: string, chosen: Chosen): string
  /** An output without this is offered for every panel. */
  isFor?(panel: Panel): boolean
  /** How the panel is checked first. An output without this is written whatever the findings are. */
  checks?(chosen: Chosen): CheckOptions
  write(subject: Subject, chosen: Chosen, report: (finding: Finding) => void): string | Promise<string>
}

const LINUX = { name: 'linux', label: 'For Linux', placeholder: DEFAULT_LINUX }
const FORCE = { name: 'force', label: 'Write in spite of errors' }

function importCommand({ name, pick, commands, timingFrom, settings }: Subject): string {
  const flags = [
    ...(pick ? [`--panel ${shellWord(pick)}`] : []),
    ...(commands ? [`--commands ${shellWord(commands)}`] : []),
    ...(timingFrom ? [`--timing-from ${shellWord(timingFrom)}`] : []),
    ...settings.map((setting) => `--set ${shellWord(setting)}`),
  ]
  const source = shellWord(name.replace(/^-(?=.)/, './-'))
  return `${[`panelkit import ${source}`, ...flags, '-o panel.yaml'].join(' \\\n  ')}\n`
}

/** The options of a format that the page offers, as the command line would give them. */
function valuesOf({ options }: Format, chosen: Chosen): Values<FormatOptions> {
  const given = Object.entries(options).flatMap(([name, { page, value, multiple }]) => {
    const text = chosen[name]
    if (!page || text === undefined) return []
    return [[name, value === undefined || (multiple ? [text] : text)]]
  })
  return Object.fromEntries(given)
}

function ownOptions({ options }: Format): OutputOption[] {
  const offered = Object.entries(options).flatMap(([name, { page, value }]) =>
    page ? [{ name, placeholder: value, ...page }] : [],
  )
  const isSwitch = ({ placeholder }: OutputOption) => Number(placeholder === undefined)
  return offered.sort((one, other) => isSwitch(one) - isSwitch(other))
}

const outputOf = (format: Format, page: NonNullable<Format['page']>): Output => ({
  ...page,
  options: [...(format.forKernel ? [LINUX] : []), ...ownOptions(format), FORCE],
  checks: (chosen) => format.checks?.(valuesOf(format, chosen)) ?? {},
  write({ reading, settings }, chosen, report) {
    const values = valuesOf(format, chosen)
    const target = format.forKernel && linuxTarget(chosen.linux)
    const writing = { target, force: !!chosen.force, isEdited: settings.length > 0, report, note() {} }
    const result =
      'writeAll' in format ? format.writeAll([reading], values, writing) : format.write(reading, values, writing)
    if (typeof result !== 'string') throw new Error(`${page.label} is not text, so it cannot have a tab`)
    return /\.(?:c|dts\w?)$/.test(page.fileName('')) ? withCaution(result, reading.panel) : result
  },
})

const OWN_OUTPUTS: Record<string, Output> = {
  descriptor: {
    label: 'Descriptor',
    options: [{ name: 'json', label: 'JSON in place of YAML' }],
    fileName: (stem, { json }) => `${stem}.${json ? 'json' : 'yaml'}`,
    write({ reading }, { json }, report) {
      importLosses(reading).forEach(report)
      return toDescriptorFile(withErrorsNoted(reading), { format: json ? 'json' : 'yaml' })
    },
  },
  command: { label: 'Command', options: [], fileName: (stem) => `${stem}.sh`, write: importCommand },
}

/** The page's outputs by name, in the order of their tabs. */
export async function loadOutputs(): Promise<Map<string, Output>> {
  const outputs = new Map<string, Output>()
  for (const [name, [, load]] of Object.entries(FORMATS)) {
    const { format }: { format: Format } = await load()
    if (format.page) outputs.set(name, outputOf(format, format.page))
  }
  return new Map([...outputs, ...Object.entries(OWN_OUTPUTS)])
}

export interface Written {
  fileName: string
  /** Absent if nothing could be written. */
  text?: string
  /** Why nothing was written. */
  refusal?: string
  /** The errors that stopped the output, or else what its writer had to say. */
  findings: Finding[]
}

export function fileStem({ panel }: Reading): string {
  const words = panelName(panel)
    .toLowerCase()
    .match(/[a-z\d]+/g)
  return words?.join('-').slice(0, 80) ?? 'panel'
}

export function errorsBefore(
  { checks }: Pick<Output, 'checks'>,
  { sourceFindings, reading }: Subject,
  chosen: Chosen,
): Finding[] {
  const found = checks ? [...sourceFindings, ...findingsBeforeWriting(reading, checks(chosen))] : []
  return found.filter(({ severity }) => severity === 'error')
}

export async function writeOutput(name: string, subject: Subject, chosen: Chosen): Promise<Written> {
  const output = (await loadOutputs()).get(name)
  if (!output) throw new Error(`the page has no output "${name}"`)
  const fileName = output.fileName(fileStem(subject.reading), chosen)
  const findings: Finding[] = []
  try {
    const errors = chosen.force ? [] : errorsBefore(output, subject, chosen)
    if (errors.length > 0)
      return { fileName, refusal: 'Nothing is written until these errors are fixed.', findings: errors }
    return { fileName, text: await output.write(subject, chosen, (finding) => findings.push(finding)), findings }
  } catch (error) {
    if (!(error instanceof PanelkitError)) throw error
    return { fileName, refusal: error.message, findings }
  }
}
