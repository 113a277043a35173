// One panel of a driver, taken through its life cycle once.
import { CError } from '../c/place.ts'
import type { Panel } from '../panel/panel.ts'
import { DriverRun, type RunOptions } from './driver-run.ts'
import { type DriverEvent, PHASES, type Phase } from './events.ts'
import type { Brightness, DriverPanel } from './platform-table.ts'
import type { OpenTest, Program } from './program.ts'
import { errorInRunning } from './run.ts'

/** Tells a driver's panels apart, in any run of it. */
export interface PanelKey {
  compatible?: string
  index: number
}

export interface Trial {
  options: RunOptions
  run?: DriverRun
  panel?: DriverPanel
  events: readonly DriverEvent[]
  /** All but the commands, supplies and pins. */
  description: Panel
  brightness?: Brightness
  /** The code could not be run to its end. */
  error?: CError
  /** The driver gave up: a function returned an error, or the build reached an `#error`. */
  failure?: { text: string; phase?: Phase }
}

/** Runs the same panel again, with the same outcomes of its open tests. */
export type Rerun = (options: RunOptions, phases?: readonly Phase[]) => Trial

export function findPanel(run: DriverRun, { compatible, index }: PanelKey): DriverPanel | undefined {
  const panels = run.panels()
  return compatible === undefined ? panels[index] : panels.find((panel) => panel.compatible === compatible)
}

function runPhases(trial: Trial, run: DriverRun, key: PanelKey, phases: readonly Phase[]): Trial['failure'] {
  const { refusal } = run.configuration
  if (refusal) return { text: `line ${refusal.place.line} stops the build with #error ${refusal.text.slice(0, 80)}` }
  trial.panel = findPanel(run, key)
  if (!trial.panel) return { text: 'the driver does not have this panel' }
  for (const phase of phases) {
    const text = run.perform(trial.panel, phase)
    if (text) return { text, phase }
  }
  return undefined
}

export function tryPanel(
  program: Program,
  key: PanelKey,
  options: RunOptions,
  phases: readonly Phase[] = PHASES,
): Trial {
  const trial: Trial = { options, events: [], description: {} }
  const keepingError = (work: () => void) => {
    try {
      work()
    } catch (error) {
      if (!(error instanceof CError)) throw error
      trial.error ??= error
    }
  }
  keepingError(() => {
    trial.run = new DriverRun(program, options)
    trial.events = trial.run.board.events
    trial.failure = runPhases(trial, trial.run, key, phases)
  })
  keepingError(() => {
    trial.description = trial.panel?.describe() ?? {}
    trial.brightness = trial.panel?.brightness?.()
  })
  program.steps += trial.run?.machine.meter.steps ?? 0
  return trial
}

export interface LaterCycle {
  events: DriverEvent[]
  error?: CError
  /** The open tests that the first cycle did not meet. */
  tests: OpenTest[]
}

/** Takes a finished run through another power cycle. The trial's own events and open tests stay as they were. */
export function nextCycle({ run, panel }: Trial, phases = PHASES.slice(PHASES.indexOf('prepare'))): LaterCycle {
  if (!run || !panel) return { events: [], tests: [] }
  const { length } = run.board.events
  const { size } = run.openTests
  run.machine.meter.renew()
  const error = errorInRunning(run, () => {
    for (const phase of phases) if (run.perform(panel, phase)) break
  })
  const tests = [...run.openTests.values()].slice(size)
  for (const { key } of tests) run.openTests.delete(key)
  return { events: run.board.events.splice(length), error, tests }
}
