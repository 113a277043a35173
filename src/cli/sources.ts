// The options and the loading that every command with a SOURCE shares.
import type { DriverOptions } from '../driver-code/options.ts'
import { usageError } from '../panel/errors.ts'
import { type Finding, hasErrors } from '../panel/finding.ts'
import { modeLabel } from '../panel/mode.ts'
import type { Reading, Source } from '../panel/panel.ts'
import { readingName } from '../panel/reading-name.ts'
import { readSource, type SourceOptions } from '../source/read-source.ts'
import { SOURCE_RULES } from '../source/rules.ts'
import { selectPanels } from '../source/select.ts'
import type { Options, Values } from './command.ts'
import { showOcrProgress } from './ocr-progress.ts'
import { keepOpenQuestions } from './open-questions.ts'
import { noteFindings, type PanelFinding } from './output.ts'

export const SOURCE_OPTIONS = {
  panel: { value: 'NAME', help: 'pick one panel from a source that holds several' },
  all: { help: 'take every panel in the source' },
  set: { value: 'PATH=VALUE', multiple: true, help: 'supply or override a field; an empty value removes it' },
  commands: {
    value: 'FILE',
    help: "take a DSI or SPI panel's commands from init code or a driver; FILE:NAME picks a panel, table or function",
  },
  'timing-from': {
    value: 'FILE',
    help: "take a datasheet's timing from its chip's datasheet, or from any other source; FILE:NAME picks a panel",
  },
  define: { value: 'NAME[=VALUE]', multiple: true, help: "define a macro for C or a device tree, as gcc's -D does" },
  undefine: { value: 'NAME', multiple: true, help: 'say that a macro is not defined' },
  reply: { value: 'COMMAND=BYTES', multiple: true, help: "the panel's answer when a driver reads COMMAND, in hex" },
  property: {
    value: 'NAME[=VALUE]',
    multiple: true,
    help: 'a device-tree property that a driver reads, or a parameter of an fbtft overlay',
  },
  sysroot: { value: 'DIR', help: 'look for drm: and i2c: sources under DIR' },
  force: { help: "read an i2c: bus that is not known to be a display's" },
} as const satisfies Options

export const JSON_OPTION = { json: { help: 'print JSON' } } as const satisfies Options
export const OUTPUT_OPTION = {
  output: { short: 'o', value: 'FILE', help: 'write to FILE; after a failure, an existing FILE is unchanged' },
} as const satisfies Options

type SourceValues = Values<typeof SOURCE_OPTIONS>

export const asWarning = (finding: Finding): Finding =>
  finding.severity === 'error' ? { ...finding, severity: 'warning' } : finding

/** What the user has told the readers of C. */
export const codeOptions = ({ define, undefine, reply, property }: SourceValues): DriverOptions => ({
  defines: define,
  undefines: undefine,
  replies: reply,
  properties: property,
})

/** Examples edit `modes.0`, but an output that holds one mode takes the preferred one, and would lose that edit. */
function withPreferredNamed(reading: Reading, settings: readonly string[]): Reading {
  const { modes = [] } = reading.panel
  const index = modes.findIndex(({ type }) => type?.includes('PREFERRED'))
  const isSet = (place: number) => settings.some((setting) => new RegExp(`^\\s*modes\\.${place}[.=]`).test(setting))
  const preferred = modes[index]
  if (!preferred || !isSet(0) || isSet(index)) return reading
  const message = `--set changed modes.0, but the preferred mode, ${modeLabel(preferred)}, is modes.${index}`
  return { ...reading, findings: [...reading.findings, SOURCE_RULES.finding('set-not-preferred', message)] }
}

async function withEverySetting(readings: Reading[], settings: string[]): Promise<Reading[]> {
  const { withSettings } = await import('../panel/settings.ts')
  return readings.map((reading) => withPreferredNamed(withSettings(reading, settings), settings))
}

async function withCommands(readings: Reading[], file: string, values: SourceValues): Promise<Reading[]> {
  const { readCommandsFile } = await import('../source/read-commands.node.ts')
  // The connector decides which bus takes the commands, so its setting cannot wait for them.
  const connector = values.set?.filter((setting) => /^\s*connector\s*=/.test(setting)) ?? []
  const connected = connector.length > 0 ? await withEverySetting(readings, connector) : readings
  return connected.map(await readCommandsFile(file, codeOptions(values)))
}

/** Reads a source, picks from it, and applies `--commands` and then `--set`. Several panels need `--all`, unless it is the default. */
export async function loadPanels(
  name: string,
  values: SourceValues,
  { allByDefault = false, ...options }: SourceOptions & { allByDefault?: boolean } = {},
): Promise<Source> {
  if (values.all && values.panel !== undefined) throw usageError('give either --panel or --all, not both')
  if (name === '-' && values.commands === '-')
    throw usageError('only one of SOURCE and --commands can be standard input')
  const ocr = { onProgress: showOcrProgress }
  let content: Uint8Array | undefined
  const read = /\.pdf$/i.test(name) ? (await import('./read-pdf.ts')).readPdfSource : readSource
  const source = await read(name, {
    sysroot: values.sysroot,
    force: values.force,
    ocr,
    ...codeOptions(values),
    wantedPanel: values.panel,
    timingFrom: values['timing-from'],
    ...options,
    onContent(bytes) {
      content = bytes
      options.onContent?.(bytes)
    },
  })
  const { panel, all = allByDefault } = values
  let picked: Reading[]
  try {
    picked = selectPanels(source.readings, name, { panel, all })
  } catch (refusal) {
    const { selectFromTables } = await import('../source/select-tables.ts')
    picked = selectFromTables(refusal, content, name, { ...codeOptions(values), panel })
  }
  const readings = values.commands === undefined ? picked : await withCommands(picked, values.commands, values)
  // A fault elsewhere in a source of many panels does not stop the one that was asked for.
  const findings = values.panel === undefined ? source.findings : source.findings.map(asWarning)
  const settings = values.set
  const settled = settings ? await withEverySetting(readings, settings) : readings
  keepOpenQuestions(name, settled)
  return { findings, readings: settled }
}

export const named = (reading: Reading, findings: readonly Finding[]): PanelFinding[] =>
  findings.map((finding) => ({ panel: readingName(reading), ...finding }))

/** Prints the reader's findings, for commands that do not run the checker. Returns 1 if one is an error. */
export function noteReaderFindings({ readings, findings }: Source): number {
  const all = [...findings, ...readings.flatMap((reading) => named(reading, reading.findings))]
  noteFindings(all)
  return hasErrors(all) ? 1 : 0
}

export function onlyReading({ readings }: Source, what: string): Reading {
  const [reading, other] = readings
  if (!reading || other) throw usageError(`${what} can hold only one panel; pick one with --panel NAME`)
  return reading
}
