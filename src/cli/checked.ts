// `gen` and `patch` run the checker first.
import { findingsBeforeWriting } from '../check/before-writing.ts'
import type { CheckOptions } from '../check/check-panel.ts'
import { PanelkitError } from '../panel/errors.ts'
import { hasErrors } from '../panel/finding.ts'
import type { Source } from '../panel/panel.ts'
import type { Options, Values } from './command.ts'
import { foldInfo, noteFindings, type PanelFinding } from './output.ts'
import { loadPanels, named, OUTPUT_OPTION, SOURCE_OPTIONS } from './sources.ts'

export const GEN_OPTIONS = {
  ...SOURCE_OPTIONS,
  ...OUTPUT_OPTION,
  force: { help: `write the output even if there are errors; also ${SOURCE_OPTIONS.force.help}` },
} as const satisfies Options

/** Loads panels, prints their findings, and stops at errors unless forced. `options.topics` limits the rules to those that affect the output. */
export async function loadChecked(
  name: string,
  values: Values<typeof GEN_OPTIONS>,
  options: CheckOptions = {},
  needlessChecks: readonly string[] = [],
): Promise<Source> {
  const source = await loadPanels(name, values)
  const findings: PanelFinding[] = [
    ...source.findings,
    ...source.readings.flatMap((reading) => named(reading, findingsBeforeWriting(reading, options))),
  ].filter(({ rule }) => !needlessChecks.includes(rule))
  foldInfo(source.readings)
  noteFindings(findings)
  if (hasErrors(findings) && !values.force) {
    throw new PanelkitError('check-failed', 'nothing was written: fix the errors above, or pass --force')
  }
  return source
}

/** For a writer's `report` option. */
export const report = (finding: PanelFinding): void => noteFindings([finding])
