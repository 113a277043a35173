// Runs a driver's own C through a scenario, and judges it as a descriptor is judged.
import { CError } from '../../c/place.ts'
import type { LoadedPanel } from '../../driver-code/driver.ts'
import { CODE_RULES, inCode } from '../../driver-code/rules.ts'
import { type PanelkitError, usageError } from '../../panel/errors.ts'
import { hasErrors } from '../../panel/finding.ts'
import { modesOf } from '../../panel/mode.ts'
import type { Panel } from '../../panel/panel.ts'
import { readingName } from '../../panel/reading-name.ts'
import { present } from '../../support/present.ts'
import { runScenario, type SimulateOptions, type Subject } from '../bench.ts'
import { modeViolation } from '../power/signal-limits.ts'
import { type FindDriverLimit, gravestFirst, knownLimit, remarks, toViolation } from '../power/verdicts.ts'
import type { Simulation, Violation } from '../report.ts'
import { CODE_EMULATOR_RULES, EMULATOR_RULES } from '../rules.ts'
import { isOfDrm, judgeRecovery } from './faults.ts'
import { gapsOf, laterGaps } from './gaps.ts'
import { loadOnePanel, type ProbeDriverOptions } from './probe-driver.ts'
import { RunningCode, StepError, type WiredCode, wire } from './running-code.ts'

/** The options of `simulateDriver`. */
export interface SimulateDriverOptions
  extends Omit<ProbeDriverOptions, 'backlight'>,
    Omit<SimulateOptions, 'hpd' | 'ddc'> {
  /** The panel by whose power sequence, limits and resolution the driver is judged. */
  against?: Panel
  /** Makes each call that can fail do so, one at a time. */
  faults?: boolean
  /** The path of the driver's file, for the findings' `file`. */
  file?: string
}

/** The driver's link, with the datasheet's demands. */
function judgeOf({ connector, dsi, spi, modes }: Panel, against: Panel = {}): Panel {
  const { powerSequence, limits, backlight, inferred, edid } = against
  const offered = modesOf(against)
  return present({
    connector: spi ? connector : 'dsi',
    dsi,
    spi,
    modes: offered.length > 0 ? offered : modes,
    powerSequence,
    limits,
    backlight,
    inferred,
    edid,
  })
}

/** Pauses and calls out of order can make an interval too long, but not too short. */
const callOrder: FindDriverLimit = ({ rule, bound }) =>
  bound === 'max' || /-without-|^dsi-(?:display-off|asleep|command-in-reset)$/.test(rule)
    ? knownLimit('call-order', 'the driver does not guard against calls that come late or out of order')
    : undefined

/** Many drivers set DSC up through the controller's own registers. */
const vendorCompression: FindDriverLimit = ({ rule, advice }) =>
  rule === 'dsi-compression-off' ? { rule, reason: `unless a vendor command does it, ${advice}` } : undefined

function failureOf(error: PanelkitError, isProvoked: boolean): Violation {
  if (error instanceof CError) return CODE_RULES.finding('code-stopped', error.reason, inCode(error.place))
  const message = error.message + (isProvoked ? ' (the scenario injects faults, and makes calls out of order)' : '')
  const place = error instanceof StepError ? error.place : {}
  return EMULATOR_RULES.finding('call-failed', message, { ...place, severity: isProvoked ? 'warning' : 'error' })
}

/** All of the driver's modes are judged, not only the one that is sent. */
function modeFindings({ loaded }: WiredCode, judge: Panel, { modesLine }: RunningCode): Violation[] {
  return modesOf(loaded.reading.panel).flatMap((mode) => {
    const violation = modeViolation(judge, mode)
    const message = violation?.message.replace('the video carries', 'the driver offers') ?? ''
    return violation ? toViolation({ ...violation, ...modesLine, message }, judge) : []
  })
}

function inFile(finding: Violation, file: string | undefined): Violation {
  if (file === undefined || finding.line === undefined) return finding
  return { ...finding, file: finding.file ? file.replace(/[^/\\]*$/, '') + finding.file : file }
}

export async function simulateLoaded(loaded: LoadedPanel, options: SimulateDriverOptions): Promise<Simulation> {
  const { against, faults = false, file, mode } = options
  const code = wire(loaded, mode)
  const judge = judgeOf(loaded.reading.panel, against)
  const gaps = gapsOf(loaded)
  if (faults && !isOfDrm(code))
    throw usageError(
      `--faults follows Linux's DRM core, and this driver is for ${loaded.program.platform.name}; leave it out`,
    )
  const { error, failure } = loaded.exploration.trial
  const hasStopped = Boolean(error ?? failure)
  let running: RunningCode | undefined
  let driver: ReturnType<RunningCode['asDriver']> | undefined
  const subject: Subject = {
    name: file?.replace(/^.*[/\\]/, '') ?? 'own-code',
    sendsCommands: true,
    isAlwaysPowered: code.isAlwaysPowered,
    findings: [],
    locate: () => running?.line ?? {},
    excuses: (isDisorderly) => (violation) =>
      vendorCompression(violation) ?? (isDisorderly ? callOrder(violation) : undefined),
    // The driver is not loaded again after a failure, since it has to recover by itself.
    load(rig) {
      running ??= new RunningCode(code, rig)
      driver ??= running.asDriver({ mode })
      return driver
    },
    failure: (_, cause, { isDisorderly }) => failureOf(cause, isDisorderly),
  }
  const result = await runScenario(judge, subject, options)
  const { findings: ofRecovery, faultCount } =
    hasStopped || !isOfDrm(code) ? { findings: [] } : judgeRecovery(code, faults)
  const isRepeat = ({ rule }: Violation) =>
    rule === 'video-outside-limits' ||
    (rule === 'nothing-judged' && hasErrors(gaps)) ||
    (hasStopped && ['code-stopped', 'call-failed'].includes(rule))
  const unpowered = 'the driver enables no supply, so the panel was powered throughout, and vdd was not judged'
  const hasOnlyCommandsJudged = against && result.commandCount && !result.intervals.some(({ count }) => count > 0)
  const findings = [
    ...gaps,
    ...(running && !hasStopped ? laterGaps(loaded, running) : []),
    ...(running ? modeFindings(code, judge, running) : []),
    ...result.findings.filter((finding) => !isRepeat(finding)),
    ...ofRecovery,
    ...(code.isAlwaysPowered && !hasStopped ? [CODE_EMULATOR_RULES.finding('supply-not-switched', unpowered)] : []),
    ...(hasOnlyCommandsJudged && !hasStopped ? remarks(judge, 'none', false).map(aboutIntervals) : []),
  ]
  return {
    ...result,
    ...present({ faultCount }),
    panel: readingName(loaded.reading),
    findings: gravestFirst(findings).map((finding) => inFile(finding, file)),
    verdict: hasErrors(findings) ? 'fail' : result.verdict,
  }
}

const aboutIntervals = (finding: Violation): Violation => ({
  ...finding,
  message: finding.message.replace('nothing was judged', 'no interval was judged'),
})

/** Runs a DSI or SPI panel driver's own C on the emulated panel, and judges it. Each finding names its line. */
export async function simulateDriver(
  input: string | Uint8Array,
  options: SimulateDriverOptions = {},
): Promise<Simulation> {
  return simulateLoaded(await loadOnePanel(input, options), options)
}
