// Takes a driver through a scenario against the virtual panel, on virtual time.

import { MockDsiHost } from '../backend/mock/dsi-host.ts'
import { MockPanelLines, type Pwm } from '../backend/mock/panel-lines.ts'
import { MockSpiHost } from '../backend/mock/spi-host.ts'
import { VirtualClock } from '../backend/mock/virtual-clock.ts'
import type { PanelDriver, PanelDriverOptions } from '../driver/panel-driver.ts'
import { controlBusOf } from '../panel/control.ts'
import { PanelkitError } from '../panel/errors.ts'
import { hasErrors } from '../panel/finding.ts'
import { type Panel, panelName } from '../panel/panel.ts'
import { didYouMean } from '../panel/suggest.ts'
import { DsiMonitor, type DsiReport } from './dsi/monitor.ts'
import type { Ramps } from './power/ramps.ts'
import { pwmViolations } from './power/signal-limits.ts'
import { type FindDriverLimit, gravestFirst } from './power/verdicts.ts'
import type { LocateCode, Mark, PanelReport, Simulation, Violation } from './report.ts'
import { type Call, SCENARIOS, type Scenario, type ScenarioName } from './scenarios.ts'
import { VirtualPanel } from './virtual-panel.ts'

/** The options of `simulate`. */
export interface SimulateOptions extends Omit<PanelDriverOptions, 'backlight'> {
  /** The default is `cycle`. */
  scenario?: ScenarioName
  /** How often the panel goes off and on again; the default is 1. `random` takes 40 steps for each. */
  cycles?: number
  /** For `random`; the default is 1. */
  seed?: number
  ramps?: Ramps
  /** The board's dimming signal, which is checked against the backlight's ratings. */
  pwm?: Pwm
  /** False keeps no events, spans or marks, so that memory stays flat. */
  keepTrace?: boolean
}

/** Every line is off for this long at the start, so that a waveform shows its first edge. */
const LEAD_IN_MS = 100
const MOST_TRACED_CYCLES = 10_000

function checkedScenario(panel: Panel, name: string, hpd: string): Scenario {
  const names = Object.keys(SCENARIOS)
  if (!names.includes(name)) {
    throw new PanelkitError(
      'usage',
      `no scenario "${name}"${didYouMean(name, names) || `; choose one of ${names.join(', ')}`}`,
    )
  }
  if (name === 'missing-hpd' && (panel.connector !== 'edp' || hpd === 'controller')) {
    throw new PanelkitError(
      'usage',
      'the missing-hpd scenario is for eDP panels, and only if the panel driver waits for HPD; choose another scenario',
    )
  }
  return SCENARIOS[name as ScenarioName]
}

function checkCounts(cycles: number, seed: number, keepTrace: boolean): void {
  if (!Number.isSafeInteger(cycles) || cycles < 1) {
    throw new PanelkitError('usage', `cycles must be a whole number of 1 or more, not ${cycles}`)
  }
  if (!Number.isSafeInteger(seed)) throw new PanelkitError('usage', `the seed must be a whole number, not ${seed}`)
  if (keepTrace && cycles > MOST_TRACED_CYCLES) {
    throw new PanelkitError(
      'too-large',
      `a trace holds at most ${MOST_TRACED_CYCLES} cycles; run more with --no-trace (keepTrace: false)`,
    )
  }
}

/** The mock's parts that a driver is given. */
export interface Rig {
  clock: VirtualClock
  lines: MockPanelLines
  dsi?: MockDsiHost
  spi?: MockSpiHost
}

/** The driver that is on trial: one that follows a descriptor, or a driver's own code. */
export interface Subject {
  name: string
  sendsCommands: boolean
  /** It switches no supply, so the panel has power throughout and `vdd` is not judged. */
  isAlwaysPowered?: boolean
  /** What is known about it without the run. */
  findings: Violation[]
  locate?: LocateCode
  excuses(isDisorderly: boolean): FindDriverLimit
  load(rig: Rig): PanelDriver & { probe?(): void }
  failure(call: Call, error: PanelkitError, circumstances: { injected: boolean; isDisorderly: boolean }): Violation
}

/** Commands are checked against the DCS standard, so they are judged even if the descriptor has no power sequence. */
function withCommands(report: PanelReport, { findings, ...commands }: DsiReport): PanelReport {
  const judged = commands.commandCount > 0
  return {
    ...report,
    ...commands,
    findings: [...findings, ...report.findings.filter(({ rule }) => !judged || rule !== 'nothing-judged')],
    verdict: judged && report.verdict === 'not-judged' ? 'pass' : report.verdict,
  }
}

export async function runScenario(panel: Panel, subject: Subject, options: SimulateOptions): Promise<Simulation> {
  const { scenario: name = 'cycle', cycles = 1, seed = 1, ramps, pwm = {}, keepTrace = true, hpd = 'wired' } = options
  const scenario = checkedScenario(panel, name, hpd)
  checkCounts(cycles, seed, keepTrace)

  const clock = new VirtualClock()
  const lines = new MockPanelLines(clock)
  const isDisorderly = scenario.disorderly === true
  const judging = { keepTrace, excuse: subject.excuses(isDisorderly), locate: subject.locate }
  const initial = subject.isAlwaysPowered ? ({ video: 0, backlight: 0 } as const) : undefined
  const virtual = new VirtualPanel(panel, { ...judging, ramps, initial })
  const rig: Rig = { clock, lines }
  if (subject.sendsCommands && controlBusOf(panel) === 'spi') rig.spi = new MockSpiHost(panel, rig)
  else if (subject.sendsCommands) rig.dsi = new MockDsiHost(panel, rig)
  if (subject.isAlwaysPowered) lines.watch((event) => event.signal !== 'vdd' && virtual.observe(event))
  else virtual.connect({ clock, lines })
  const monitor = subject.sendsCommands && new DsiMonitor(panel, rig, judging)
  const marks: Mark[] = []
  const failures = new Map<string, Violation>()
  let driver = subject.load(rig)

  function noteFailure(label: Call, error: unknown, injected: boolean): void {
    if (!(error instanceof PanelkitError)) throw error
    const finding = subject.failure(label, error, { injected, isDisorderly })
    if (!failures.has(finding.message)) failures.set(finding.message, { ...finding, timeMs: clock.now() })
  }

  const hasInjectedFault = () =>
    lines.supplyFailures > 0 || (panel.connector === 'edp' && lines.hpdDelayMs === undefined)
  const controllerWaits = (label: Call) => label === 'enable' && hpd === 'controller' && lines.level('vdd') === 1

  async function call(...calls: Call[]): Promise<boolean> {
    for (const label of calls) {
      const injected = hasInjectedFault()
      if (controllerWaits(label)) await lines.waitForHpd(lines.hpdDelayMs ?? 0)
      if (keepTrace) marks.push({ timeMs: clock.now(), label })
      try {
        await driver[label]?.()
      } catch (error) {
        noteFailure(label, error, injected)
        return false
      }
    }
    return true
  }

  function reload(): void {
    driver = subject.load(rig)
  }

  await clock.sleep(LEAD_IN_MS)
  if (!driver.probe || (await call('probe'))) await scenario.run({ clock, lines, call, cycles, seed, reload })
  const ofLines = virtual.report(clock.now())
  const report = monitor ? withCommands(ofLines, monitor.report()) : ofLines
  const findings = [...failures.values(), ...pwmViolations(panel, pwm), ...subject.findings, ...report.findings]
  return {
    ...report,
    findings: gravestFirst(findings),
    verdict: hasErrors(findings) ? 'fail' : report.verdict,
    panel: panelName(panel),
    scenario: name,
    driver: subject.name,
    ...(rig.spi && { bus: 'spi' }),
    marks,
  }
}
