// The part of `simulate` for a SOURCE that is a driver's C.
import { isOnKnownBus, type LoadedPanel, loadDriver } from '../driver-code/driver.ts'
import { looksLikeDriver } from '../driver-code/platforms/platforms.ts'
import { isNotDbi } from '../driver-code/rules.ts'
import { addedLines } from '../formats/kernel/read.ts'
import { usageError } from '../panel/errors.ts'
import type { Finding } from '../panel/finding.ts'
import type { Reading, Source } from '../panel/panel.ts'
import { readingName } from '../panel/reading-name.ts'
import type { SimulateOptions } from '../simulate/bench.ts'
import { simulateLoaded } from '../simulate/code/simulate-driver.ts'
import type { Simulation } from '../simulate/report.ts'
import { CODE_EMULATOR_RULES } from '../simulate/rules.ts'
import { includesBeside } from '../source/open-include.node.ts'
import { asText } from '../support/text.ts'
import type { Values } from './command.ts'
import { keepOpenQuestions } from './open-questions.ts'
import { codeOptions, loadPanels, noteReaderFindings, type SOURCE_OPTIONS } from './sources.ts'

type Flags = Values<typeof SOURCE_OPTIONS> & { against?: string; faults?: boolean }

/** Whether a field says what the panel demands. Any other says what the driver does, and only the C can change that. */
const isDemand = (path: string, { against }: Flags) =>
  /^(?:powerSequence|limits|inferred|spi\.bus|backlight\.pwm\w+)\b/.test(path) ||
  (against !== undefined && /^(?:modes|timings)\b/.test(path))

/** The option that changes the descriptor, and so cannot apply to the code. */
function descriptorOption(values: Flags): string | undefined {
  const setting = values.set?.find((text) => !isDemand(text, values))
  return values.commands === undefined ? setting && `--set ${setting.split('=')[0]}` : '--commands'
}

async function loadAgainst(name: string, values: Flags): Promise<Source> {
  const { set, sysroot, force } = values
  const source = await loadPanels(name, { set, sysroot, force, all: true })
  const answerable = source.readings.map(({ questions = [], ...reading }) => ({
    ...reading,
    questions: questions.filter(({ fields }) => fields.every(({ path }) => isDemand(path, values))),
  }))
  keepOpenQuestions(name, answerable)
  return source
}

function counterpart({ readings }: Source, name: string, reading: Reading): Reading {
  const found = readings.find(({ panel }) => readings.length === 1 || panel.compatible === readingName(reading))
  if (found) return found
  throw usageError(
    `${name} holds ${readings.length} panels, and none is ${readingName(reading)}; save one with "panelkit import ${name} --panel NAME -o FILE", and pass that to --against`,
  )
}

/** Why the descriptor is simulated in place of the code, if the command line or the source is the reason. */
function obstacle(text: string | undefined, { findings }: Source, values: Flags): string | undefined {
  const option = descriptorOption(values)
  if (findings.some(({ rule }) => rule === 'code-not-run')) return 'the code could not be run'
  if (text === undefined || !looksLikeDriver(text)) return "SOURCE is not the driver's own, whole file"
  return option && `${option} changes only the descriptor that is read from the driver`
}

const isSamePanel = (one: Reading, other: Reading) =>
  [one.panel.compatible, ...(one.aliases ?? [])].includes(readingName(other)) &&
  (one.panel.compatible === undefined) === (other.panel.compatible === undefined)

export async function loadDriverCode(name: string, content: Uint8Array | undefined, source: Source, values: Flags) {
  const text = content && addedLines(asText(content))
  const reason = obstacle(text, source, values)
  const file = name === '-' ? undefined : name
  const options = { ...codeOptions(values), openInclude: file === undefined ? undefined : includesBeside(file) }
  const panels = reason || text === undefined ? [] : await loadDriver(text, options)
  const canRun = (loaded: LoadedPanel) => isOnKnownBus(loaded) && !loaded.reading.findings.some(isNotDbi)
  const codeOf = (reading: Reading) => panels.find((loaded) => canRun(loaded) && isSamePanel(loaded.reading, reading))
  const flag = (['against', 'faults'] as const).find((each) => each in values)
  if (flag && !source.readings.some(codeOf))
    throw usageError(
      `--${flag} runs the driver's own code, but ${reason ?? 'this is not one of its DSI or MIPI DBI panels'}`,
    )
  const against = values.against === undefined ? undefined : await loadAgainst(values.against, values)
  const judgeFor = (reading: Reading) => (against ? counterpart(against, values.against ?? '', reading) : reading)
  const judges = [...new Set(source.readings.filter(codeOf).map(judgeFor))]
  const severity = source.findings.some(({ rule }) => rule === 'code-not-run') ? 'error' : 'warning'
  const message = `the driver's code was not simulated, because ${reason ?? 'this is not one of its DSI or MIPI DBI panels'}; this is the result for the descriptor`
  const notRun: Finding = CODE_EMULATOR_RULES.finding('descriptor-simulated', message, { severity })

  return {
    status: against ? noteReaderFindings({ findings: against.findings, readings: judges }) : 0,
    runs: (reading: Reading) => codeOf(reading) !== undefined,
    async simulate(
      reading: Reading,
      given: SimulateOptions,
      runDescriptor: () => Promise<Simulation>,
    ): Promise<Simulation> {
      const loaded = codeOf(reading)
      if (!loaded) return withFindings(await runDescriptor(), [notRun])
      const judge = judgeFor(reading)
      const hasDemands = against !== undefined || values.set !== undefined
      const result = await simulateLoaded(loaded, {
        ...given,
        file,
        faults: values.faults,
        against: hasDemands ? judge.panel : undefined,
      })
      // A datasheet that was not read whole cannot give a pass either. Its findings have been printed.
      const isUnsound = against && judge.findings.some((finding) => finding.severity === 'error')
      return isUnsound ? { ...result, verdict: 'fail' } : result
    },
  }
}

const withFindings = (result: Simulation, findings: Finding[]): Simulation => ({
  ...result,
  findings: [...findings, ...result.findings],
  verdict: findings.some(({ severity }) => severity === 'error') ? 'fail' : result.verdict,
})
