// The files that the server can write, made in memory.
import { basename } from 'node:path'
import { driverName } from '../driver/panel-driver.ts'
import { dbiFirmwareStem } from '../formats/dbi-firmware/kernel-driver.ts'
import { toDbiFirmware } from '../formats/dbi-firmware/write.ts'
import { format as firmwareFormat } from '../gen/firmware.ts'
import { assistantPaths } from '../panel/assistant-mark.ts'
import { PanelkitError } from '../panel/errors.ts'
import { type Finding, hasErrors } from '../panel/finding.ts'
import type { Panel } from '../panel/panel.ts'
import { pageWithContent } from '../review/content.ts'
import { emptyPage } from '../review/empty-page.node.ts'
import { errorsBefore, fileStem, type Subject, type Written, writeOutput } from '../review/outputs.ts'
import type { OpenSource } from './desk.ts'
import type { Wording } from './tool.ts'

export const OUTPUT_NAMES = ['kernel', 'dts', 'driver', 'firmware'] as const
type OutputName = (typeof OUTPUT_NAMES)[number]

export interface OutputFile extends Omit<Written, 'text'> {
  /** Absent if nothing can be written. */
  content?: string | Uint8Array
  /** What the user must know of it. */
  remark?: string
}

/** What the kernel needs to drive this panel. */
export function fittingOutputs(panel: Panel): OutputName[] {
  const driver = driverName(panel)
  if (driver === 'panel-mipi-dbi') return ['firmware', 'dts']
  return [driver === 'generated-driver' ? 'driver' : 'kernel']
}

function subjectOf({ path, options, findings, answered: { reading, settings } }: OpenSource): Subject {
  const [commands, timingFrom] = [options.commands, options.timingFrom].map((file) => file && basename(file))
  return { name: basename(path), reading, sourceFindings: findings, settings, commands, timingFrom }
}

/** The review page writes only text, so this is not among its outputs. */
function firmwareFile(subject: Subject): OutputFile {
  const { panel } = subject.reading
  const refused = { fileName: 'The firmware', findings: [] }
  try {
    const findings: Finding[] = []
    const content = toDbiFirmware(panel, { report: (finding) => findings.push(finding) })
    const errors = errorsBefore({ checks: () => firmwareFormat.checks?.({}) ?? {} }, subject, {})
    if (errors.length > 0) return { ...refused, findings: errors }
    const fileName = `${dbiFirmwareStem(panel)}.bin`
    const caution =
      assistantPaths(panel).length > 0
        ? ' It cannot hold a FIXME, so the user should first confirm your answers, and run "panelkit gen firmware" on the result.'
        : ''
    return { fileName, content, findings, remark: `${fileName} goes into /lib/firmware under that name.${caution}` }
  } catch (error) {
    if (!(error instanceof PanelkitError)) throw error
    return { ...refused, refusal: error.message }
  }
}

export async function outputFile(
  name: OutputName | 'descriptor',
  source: OpenSource,
  linux?: string,
): Promise<OutputFile> {
  if (name === 'firmware') return firmwareFile(subjectOf(source))
  const { text, ...rest } = await writeOutput(name, subjectOf(source), linux ? { linux } : {})
  return { ...rest, content: text }
}

export function reviewPageFile(source: OpenSource): OutputFile {
  const { name, commands, timingFrom, reading, sourceFindings } = subjectOf(source)
  const { answers, settings } = source.answered
  const content = pageWithContent(emptyPage(), {
    name,
    commands,
    timingFrom,
    source: { readings: [reading], findings: [...sourceFindings] },
    settings: [],
    assistance: { answers, settings },
    bytes: source.bytes,
  })
  return { fileName: `${fileStem(reading)}-review.html`, content, findings: [] }
}

/** `outcome`, and why the file has no content. */
export const refusalLines = (outcome: string, { refusal, findings }: OutputFile, wording: Wording): string[] =>
  hasErrors(findings)
    ? [`${outcome}, because of these errors:`, ...wording.findings(findings)]
    : [`${outcome}: ${refusal}`]
