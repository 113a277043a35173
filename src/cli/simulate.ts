import { toVcd } from '../formats/vcd/write.ts'
import { usageError } from '../panel/errors.ts'
import type { Finding } from '../panel/finding.ts'
import { modeLabel, preferredFirst } from '../panel/mode.ts'
import type { Mode, Panel, Reading, Source } from '../panel/panel.ts'
import { readingName } from '../panel/reading-name.ts'
import type { SignalMap } from '../simulate/capture/channels.ts'
import { judgeCapture } from '../simulate/capture/judge.ts'
import { toWaveformSvg } from '../simulate/drawing/svg.ts'
import { toWaveformText } from '../simulate/drawing/text.ts'
import type { Ramps } from '../simulate/power/ramps.ts'
import type { Simulation } from '../simulate/report.ts'
import { SCENARIOS, type ScenarioName } from '../simulate/scenarios.ts'
import { type SimulateOptions, simulate } from '../simulate/simulate.ts'
import { readBounded } from '../support/files.ts'
import { SIZE_LIMITS } from '../support/size-limit.ts'
import { defineCommand, type Options, type Values } from './command.ts'
import { emit, isTerminal, noteFindings, printJson, usesColour } from './output.ts'
import { JSON_OPTION, loadPanels, noteReaderFindings, onlyReading, SOURCE_OPTIONS } from './sources.ts'

const EMULATOR_OPTIONS = {
  scenario: {
    value: 'NAME',
    choices: Object.keys(SCENARIOS),
    help: `what happens to the panel: ${Object.keys(SCENARIOS).join(', ')} (the default is cycle)`,
  },
  cycles: { value: 'N', help: 'switch the panel off and on again N times' },
  seed: { value: 'N', help: 'the seed of the random scenario' },
  mode: { value: 'N', help: "send the panel's Nth mode; 1 is the preferred one" },
  'no-hpd': { help: "eDP: the board does not wire HPD, as with the device tree's no-hpd" },
  pwm: { value: 'HZ', help: "check the board's PWM frequency against the backlight's ratings" },
  duty: { value: 'PERCENT', help: "check the board's lowest PWM duty cycle against the backlight's ratings" },
  against: {
    value: 'SOURCE',
    help: "judge a driver's C by this datasheet's or descriptor's power sequence and limits",
  },
  faults: { help: "make each call of a driver's C fail in turn, and check how the driver recovers" },
  'no-trace': { help: 'record no waveform, so that a run of many cycles needs little memory' },
} as const satisfies Options

const OPTIONS = {
  ...SOURCE_OPTIONS,
  ...EMULATOR_OPTIONS,
  capture: { value: 'FILE', help: "check a logic analyser's VCD capture of a real board, and emulate nothing" },
  map: { value: 'SIGNAL=CHANNEL', multiple: true, help: "the capture's channel for a signal; !CHANNEL is active low" },
  rise: { value: 'MS', help: "the rise time of the board's supply; by default the datasheet's whole range is tried" },
  fall: { value: 'MS', help: "the fall time of the board's supply; by default the datasheet's whole range is tried" },
  'no-ramps': { help: 'allow no time for supply ramps, as for a capture of the supply rail itself' },
  svg: { value: 'FILE', help: 'write a timing diagram' },
  vcd: { value: 'FILE', help: 'write the signals for PulseView or GTKWave' },
  ...JSON_OPTION,
} as const satisfies Options

type Flags = Values<typeof OPTIONS>

function figure(values: Flags, name: 'cycles' | 'seed' | 'mode' | 'pwm' | 'duty' | 'rise' | 'fall') {
  const typed = values[name]
  if (typed === undefined) return undefined
  if (!/^\d*\.?\d+(e\d)?$/.test(typed))
    throw usageError(`--${name} takes a number of 0 or more, without a unit, not "${typed}"`)
  return Number(typed)
}

function rampsOf(values: Flags): Ramps {
  if (!values['no-ramps']) return { riseMs: figure(values, 'rise'), fallMs: figure(values, 'fall') }
  if ((values.rise ?? values.fall) !== undefined)
    throw usageError('give either --no-ramps or --rise and --fall, not both')
  return 'none'
}

function modeOf(panel: Panel, place: number | undefined): Mode | undefined {
  const modes = preferredFirst(panel)
  const mode = modes[(place ?? 1) - 1]
  if (mode || place === undefined) return mode
  const choice = modes.map((other, index) => `${index + 1}: ${modeLabel(other)}`).join(', ')
  throw usageError(`there is no mode ${place}; the panel has ${choice || 'none'}`)
}

function signalMapOf(lists: readonly string[] = []): SignalMap {
  const pairs = lists.flatMap((list) => list.split(/,(?=\s*\w+\s*=)/))
  return Object.fromEntries(
    pairs.map((pair) => {
      const at = pair.indexOf('=')
      if (at < 0) throw usageError(`--map takes SIGNAL=CHANNEL, such as vdd=D0, not "${pair}"`)
      return [pair.slice(0, at).trim().toLowerCase(), pair.slice(at + 1).trim()]
    }),
  )
}

function checkFlags(name: string, values: Flags): void {
  const emulatorFlag = Object.keys(EMULATOR_OPTIONS).find((flag) => flag in values)
  const needs = (fault: unknown, message: string) => {
    if (fault) throw usageError(message)
  }
  needs(values.capture !== undefined && emulatorFlag, `--${emulatorFlag} does not apply to a capture; leave it out`)
  needs(values.map && values.capture === undefined, '--map needs --capture FILE')
  needs(values.seed !== undefined && values.scenario !== 'random', '--seed needs --scenario random')
  needs(
    values['no-trace'] && (values.svg ?? values.vcd),
    '--svg and --vcd need the recorded waveform; leave out --no-trace',
  )
  needs(
    values.svg !== '-' && values.svg !== undefined && values.svg === values.vcd,
    '--svg and --vcd name the same file; give each its own',
  )
  needs(name === '-' && values.against === '-', 'only one of SOURCE and --against can be standard input')
  needs(name === '-' && values.capture === '-', 'only one of SOURCE and --capture can be standard input')
  needs(
    [values.svg === '-', values.vcd === '-', values.json].filter(Boolean).length > 1,
    'only one of --json, --svg and --vcd can go to standard output',
  )
}

function optionsFor(panel: Panel, values: Flags): SimulateOptions {
  return {
    scenario: values.scenario as ScenarioName | undefined,
    cycles: figure(values, 'cycles'),
    seed: figure(values, 'seed'),
    mode: modeOf(panel, figure(values, 'mode')),
    hpd: values['no-hpd'] ? 'absent' : 'wired',
    pwm: { frequency: figure(values, 'pwm'), duty: figure(values, 'duty') },
    keepTrace: !values['no-trace'],
    ramps: rampsOf(values),
  }
}

function run(panel: Panel, values: Flags, capture: Uint8Array | undefined): Simulation | Promise<Simulation> {
  if (capture) return judgeCapture(panel, capture, { map: signalMapOf(values.map), ramps: rampsOf(values) })
  return simulate(panel, optionsFor(panel, values))
}

function writeResult(result: Simulation, values: Flags, isFirst: boolean): void {
  if (values.svg !== undefined) emit(toWaveformSvg(result), values.svg)
  if (values.vcd !== undefined) emit(toVcd(result), values.vcd)
  if (values.json) return
  if (values.svg !== '-' && values.vcd !== '-') {
    const width = isTerminal() ? process.stdout.columns || undefined : undefined
    emit(`${isFirst ? '' : '\n'}${toWaveformText(result, { width, colour: usesColour() })}`)
  }
  noteFindings(result.findings.map((finding) => ({ ...finding, panel: result.panel })))
}

/** A panel cannot pass if part of its source could not be read. */
function withReaderErrors(result: Simulation, { findings }: Reading): Simulation {
  const errors = findings.filter(({ severity }) => severity === 'error')
  return errors.length > 0 ? { ...result, findings: [...errors, ...result.findings], verdict: 'fail' } : result
}

/** Loads the interpreter only if the source is a driver. */
async function driverCodeOf(name: string, content: Uint8Array | undefined, source: Source, values: Flags) {
  const isOfCode = ({ rule }: Finding) => rule.startsWith('code-') && rule !== 'code-not-dsi'
  const isDriver =
    source.findings.some(isOfCode) ||
    source.readings.some(
      ({ hasOwnDriver, panel, findings }) =>
        hasOwnDriver && (panel.connector === 'dsi' || panel.spi || findings.some(isOfCode)),
    )
  if (isDriver) return (await import('./simulate-code.ts')).loadDriverCode(name, content, source, values)
  const flag = (['against', 'faults'] as const).find((flag) => flag in values)
  if (flag) throw usageError(`--${flag} needs the C file of a DSI or SPI panel's driver as SOURCE, and ${name} is none`)
  return undefined
}

export const command = defineCommand({
  usage: 'SOURCE [--svg FILE] [--vcd FILE]',
  operands: [1, 1],
  questionTopics: ['interface', 'timing', 'power-sequence'],
  description:
    "Powers an emulated panel on and off as the kernel's driver would, and checks the timing against the datasheet. If SOURCE is a DSI or SPI panel's driver, its own C code is run. It exits with 1 if a finding is an error.",
  options: OPTIONS,
  examples: [
    'panelkit simulate auo,b089aw01-v2 --svg waveform.svg',
    'panelkit simulate auo,b089aw01-v2 --set delay.enable=150',
    'panelkit simulate auo,g156han01 --scenario missing-hpd',
    'panelkit simulate panel-acme-wren.c --against datasheet.pdf --faults',
    'panelkit simulate auo,b089aw01-v2 --capture board.vcd --map vdd=D0,video=D1,backlight=D2',
  ],
  async run([name = ''], values) {
    checkFlags(name, values)
    let content: Uint8Array | undefined
    const onContent = (bytes: Uint8Array) => {
      content = bytes
    }
    // With --against, the settings are for that source.
    const source = await loadPanels(name, values.against === undefined ? values : { ...values, set: undefined }, {
      onContent,
    })
    if ((values.svg ?? values.vcd) !== undefined) onlyReading(source, 'a waveform')
    const code = values.capture === undefined ? await driverCodeOf(name, content, source, values) : undefined
    // A run of the code reports for itself, and what a descriptor cannot hold does not matter to it.
    const described = source.readings.filter((reading) => !code?.runs(reading))
    const status = Math.max(noteReaderFindings({ ...source, readings: described }), code?.status ?? 0)
    const capture = values.capture === undefined ? undefined : readBounded(values.capture, SIZE_LIMITS.capture)
    const results: Simulation[] = []
    for (const reading of source.readings) {
      const runDescriptor = async () => run(reading.panel, values, capture)
      const simulation = await (code?.simulate(reading, optionsFor(reading.panel, values), runDescriptor) ??
        runDescriptor())
      const result = { ...simulation, panel: readingName(reading) }
      writeResult(result, values, results.length === 0)
      results.push(described.includes(reading) ? withReaderErrors(result, reading) : result)
    }
    if (values.json) printJson(values.all ? results : results[0])
    return results.some(({ verdict }) => verdict === 'fail') ? 1 : status
  },
})
