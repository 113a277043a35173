// A driver's file, loaded: its panels, and for each the run that describes it.
import { CError, isRecoverable } from '../c/place.ts'
import { PanelkitError } from '../panel/errors.ts'
import { type Finding, hasErrors } from '../panel/finding.ts'
import type { Reading } from '../panel/panel.ts'
import { refuseIfTooLarge } from '../support/size-limit.ts'
import { asText } from '../support/text.ts'
import { DriverRun, type RunOptions } from './driver-run.ts'
import { type Exploration, explore, type Runaway } from './explore.ts'
import { type DriverOptions, runOptions } from './options.ts'
import type { Platform } from './platform-table.ts'
import { platformOf } from './platforms/platforms.ts'
import { Program } from './program.ts'
import { settledFacts } from './to-panel/facts.ts'
import { readingOf } from './to-panel/reading.ts'
import { type PanelKey, type Trial, tryPanel } from './trial.ts'

const MOST_PANELS = 256
/** Of all runs of a file. Linux's panel-simple.c, with 200 panels, would need half as many. */
const MOST_STEPS = 20_000_000

/** One panel of a driver. */
export interface LoadedPanel {
  program: Program
  key: PanelKey
  /** The options of its `trial` make another run take the same way through the code. */
  exploration: Exploration
  reading: Reading
}

/**
 * Whether its commands go over DSI or SPI, or may. A run that stops before the panel is attached does not show its bus,
 * and an open test may decide it.
 */
export const isOnKnownBus = ({ reading: { panel }, exploration: { trial, dependences } }: LoadedPanel): boolean =>
  Boolean(panel.connector === 'dsi' || panel.spi || trial.error || trial.failure) ||
  dependences.some(({ test, fields }) => !test.assumes && fields.includes('connector'))

/** The panels under the usual outcomes or, if an `#if` hides them all, under the first change that shows any. */
function findPanels(program: Program, options: RunOptions): { keys: PanelKey[]; options: RunOptions } {
  const changes = program
    .configuration(new Set())
    .openTests.slice(0, 32)
    .map(({ key }) => [key])
  let firstError: unknown
  for (const flips of [[], ...changes].map((keys) => new Set(keys))) {
    try {
      const panels = new DriverRun(program, { ...options, flips }).panels()
      const keys = panels.map(({ compatible }, index) => ({ compatible, index }))
      // Of two rows with one compatible, the kernel takes the first.
      const isFirst = (key: PanelKey) =>
        !key.compatible || keys.find(({ compatible }) => compatible === key.compatible) === key
      if (keys.length > 0)
        return { keys: keys.slice(0, MOST_PANELS + 1).filter(isFirst), options: { ...options, flips } }
    } catch (error) {
      if (!isRecoverable(error)) throw error
      firstError ??= error
    }
  }
  throw (
    firstError ??
    new PanelkitError(
      'invalid-input',
      `the file looks like a driver for ${program.platform.name}, but registers no panel`,
    )
  )
}

/** The whole file is refused, because each of its other panels would take as long to reach the same limit. */
function withinLimits(program: Program, trial: Trial): Trial {
  if (trial.error?.code === 'too-large') throw trial.error
  if (program.steps > MOST_STEPS)
    throw new PanelkitError(
      'too-large',
      `the driver's panels and modes together run for more than the limit of ${MOST_STEPS} steps; remove those that you do not need`,
    )
  return trial
}

/** Both sides would be run, or give an error far from the cause. */
function refuseMergeConflict(text: string): void {
  const start = text.search(/^<{7} /m)
  if (start >= 0 && /^>{7} /m.test(text.slice(start)))
    throw new CError(
      { line: text.slice(0, start).split('\n').length },
      'a merge conflict starts here; keep one of its two sides',
    )
}

const TINYDRM_CALL = /\b(?:mipi_dbi_init|devm_tinydrm_(?:init|register)|tinydrm_display_pipe_init)\s{0,8}\(/

/** A driver may keep these calls under an `#if` for old kernels, so only a run that fails is put down to them. */
function refuseTinydrm(text: string, panels: readonly LoadedPanel[]): void {
  const hasFailed = panels.every(({ reading: { panel, findings } }) => !panel.modes && hasErrors(findings))
  if (panels.length > 0 && hasFailed && TINYDRM_CALL.test(text))
    throw new PanelkitError(
      'unsupported',
      'the file is written for tinydrm, an interface of older kernels that panelkit does not run; give its version from a newer kernel, in drivers/gpu/drm/tiny',
    )
}

function openDriver(text: string, platform: Platform, given: DriverOptions) {
  refuseMergeConflict(text)
  const program = new Program(text, platform, given)
  const { keys, options } = findPanels(program, runOptions(given))
  if (keys.length > MOST_PANELS)
    throw new PanelkitError('too-large', `the driver has more than the limit of ${MOST_PANELS} panels`)
  return { program, keys, options }
}

/** Runs each panel of the driver in `input`, or the one whose compatible is `only`. */
export async function loadDriver(
  input: string | Uint8Array,
  given: DriverOptions = {},
  only?: string,
): Promise<LoadedPanel[]> {
  refuseIfTooLarge('kernel source', input.length)
  const text = asText(input)
  const platform = await platformOf(text)
  if (!platform)
    throw new PanelkitError('unknown-format', 'the text is not a panel driver for a platform that panelkit knows')
  const { program, keys, options } = openDriver(text, platform, given)
  let runaway: Runaway | undefined
  const wanted = keys.filter(({ compatible }) => only === undefined || compatible === only)
  const panels = wanted.map((key) => {
    const exploration = explore(program, key, options, runaway)
    const { options: settled } = withinLimits(program, exploration.trial)
    runaway ??= exploration.runaway
    const reading = readingOf(exploration, key.compatible, (more, phases) =>
      withinLimits(program, tryPanel(program, key, { ...settled, ...more }, phases)),
    )
    return { program, key, exploration, reading }
  })
  refuseTinydrm(text, panels)
  return panels
}

/**
 * The panels of a Linux driver with their modes and links alone, which the probe and get_modes show. Undefined where
 * that is not sure to be the whole truth about those, so that the driver must be run to its end.
 */
export async function listDriver(text: string, given: DriverOptions): Promise<Reading[] | undefined> {
  const platform = await platformOf(text)
  if (platform?.name !== 'Linux') return undefined
  const { program, keys, options } = openDriver(text, platform, given)
  const readings: Reading[] = []
  for (const key of keys) {
    const trial = withinLimits(program, tryPanel(program, key, options, ['probe', 'get_modes']))
    const isSure =
      !trial.error && !trial.failure && [...(trial.run?.openTests.values() ?? [])].every(({ assumes }) => assumes)
    if (!isSure) return undefined
    const findings: Finding[] = []
    const panel = settledFacts({ trial, dependences: [] }, key.compatible, findings)
    if (panel.connector === 'dsi' || panel.spi)
      readings.push({ panel, findings, aliases: trial.panel?.names, hasOwnDriver: true })
  }
  return readings
}
