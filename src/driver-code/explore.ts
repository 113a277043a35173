// Finds out whether a test that the file does not settle matters, by running the driver both ways.
import { type CError, CrashError } from '../c/place.ts'
import { type Dependence, dependence, effectOf, joined, skippedStartUp } from './dependence.ts'
import type { RunOptions } from './driver-run.ts'
import { turnsDisplayOn } from './events.ts'
import { type Flips, isOfPreprocessor, type OpenTest, type Program } from './program.ts'
import { firstOwnWrite } from './to-panel/timeline.ts'
import { type PanelKey, type Trial, tryPanel } from './trial.ts'

/** docs/driver-code.md states these. `work` counts the steps of all runs, and the tokens of each configuration. */
export const EXPLORATION_LIMITS = { runs: 300, work: 3_000_000 }

/** An open test whose other outcome makes the code run past a limit. */
export interface Runaway {
  test: OpenTest
  error: CError
}

export interface Exploration {
  /** The run to describe the panel by: the one in which the driver's calls succeed. */
  trial: Trial
  dependences: Dependence[]
  /** The tests on which the usual power cycle does not depend. */
  harmless?: OpenTest[]
  /** The first open test that was not tried, if a limit was reached. */
  untried?: OpenTest
  /** No test is tried after it, of this panel or the file's later ones, since each might take as long. */
  runaway?: Runaway
}

/** A run that gives up, or that leaves early and so never turns the display on, follows an error path. */
const rank = (trial: Trial) => (trial.failure ? 0 : trial.error || turnsDisplayOn(trial.events) ? 2 : 1)

export function toggled(flips: Flips = new Set(), tests: readonly OpenTest[]): Flips {
  const result = new Set(flips)
  for (const { key } of tests) if (!result.delete(key)) result.add(key)
  return result
}

export const testsOf = ({ run }: Trial) => [...(run?.openTests.values() ?? [])]

/**
 * Flipping the assumption about a variable only makes it unknown. These are the code's tests of it among those that
 * such a run has `met`, which the same option settles.
 */
export const testsOpenedBy = (flipped: readonly OpenTest[], met: readonly OpenTest[]): OpenTest[] =>
  met.filter((test) => !test.assumes && flipped.some(({ assumes, remedy }) => assumes && remedy === test.remedy))

/** What a series of runs has used of EXPLORATION_LIMITS. */
export class Budget {
  readonly #sized = new Set<unknown>()
  #runs = 0
  #work = 0

  get isSpent(): boolean {
    return this.#runs >= EXPLORATION_LIMITS.runs || this.#work >= EXPLORATION_LIMITS.work
  }

  count(trial: Trial): Trial {
    const { machine, configuration } = trial.run ?? {}
    this.#runs++
    this.#work += (machine?.meter.steps ?? 0) + (this.#sized.has(configuration) ? 0 : (configuration?.size ?? 0))
    this.#sized.add(configuration)
    return trial
  }
}

class Explorer {
  readonly #program: Program
  readonly #key: PanelKey
  readonly #budget = new Budget()
  readonly #runaway: Runaway | undefined

  constructor(program: Program, key: PanelKey, runaway?: Runaway) {
    this.#runaway = runaway
    this.#program = program
    this.#key = key
  }

  attempt(options: RunOptions): Trial {
    return this.#budget.count(tryPanel(this.#program, this.#key, options))
  }

  /** Compares `base` with the runs that differ from it in one test, and in those that this test lays open. */
  around(base: Trial): Exploration {
    const dependences = new Map<OpenTest, Dependence>()
    const harmless: OpenTest[] = []
    const seen = new Set(testsOf(base).map(({ key }) => key))
    // The last test first, since a run that gives up does so right after the test that made it.
    const pending = base.error ? [] : testsOf(base).map((test) => ({ test, first: test, from: base }))
    for (let next = pending.pop(); next; next = pending.pop()) {
      const { test, first, from } = next
      if (dependences.get(first)?.commands) continue
      const other = this.#flipped(from, [test])
      if (!('events' in other)) return { trial: base, dependences: [...dependences.values()], ...other }
      const standing = standingOf(other, base, first)
      if (standing === 'better') return this.around(other)
      const found = standing === 'equal' ? effectOf(first, base, other) : skippedStartUp(next, base, other)
      if (found) dependences.set(first, joined(dependences.get(first), found))
      else if (standing === 'equal' && test === first) harmless.push(test)
      const fresh = testsOf(other).filter(({ key }) => !seen.has(key) && seen.add(key))
      pending.push(...fresh.map((inner) => ({ test: inner, first, from: other })))
    }
    const together = this.#together(
      base,
      harmless.filter(({ assumes }) => !assumes),
    )
    return { ...together, harmless, dependences: [...dependences.values(), ...together.dependences] }
  }

  /** The run with the other outcome of each test, or the reason to try no more. */
  #flipped({ options }: Trial, tests: [OpenTest, ...OpenTest[]]): Trial | Pick<Exploration, 'untried' | 'runaway'> {
    const [test] = tests
    if (this.#runaway) return { runaway: this.#runaway }
    if (this.#budget.isSpent) return { untried: test }
    const trial = this.attempt({ ...options, flips: toggled(options.flips, tests) })
    return trial.error?.code === 'too-large' ? { runaway: { test, error: trial.error } } : trial
  }

  /** Tests that change nothing alone may do so together. */
  #together(base: Trial, tests: readonly OpenTest[]): Exploration {
    const [first] = tests
    if (!first || tests.length < 2) return { trial: base, dependences: [] }
    const other = this.#flipped(base, [first, ...tests.slice(1)])
    if (!('events' in other)) return { trial: base, dependences: [], ...other }
    const found = standingOf(other, base, first) === 'equal' && dependence(first, base, other)
    return { trial: base, dependences: found ? [found] : [] }
  }
}

/** An error path only leaves packets out. A run that succeeds with packets of its own drives another kind of panel. */
const hasOwnPackets = (trial: Trial, other: Trial) => !trial.failure && firstOwnWrite(trial.events, other.events)

/** An `#if` chooses between two builds and is no check for an error, so only a build that gives up is set aside. */
export function standingOf(other: Trial, base: Trial, test: OpenTest): 'better' | 'equal' | 'worse' {
  if (test.assumes) return other.failure || base.failure ? 'worse' : 'equal'
  const [theirs, ours] = [other, base].map((trial) => Math.min(rank(trial), isOfPreprocessor(test) ? 1 : 2)) as [
    number,
    number,
  ]
  if (theirs > ours) return other.error && !base.failure ? 'equal' : 'better'
  return (theirs === ours && ours > 0) || hasOwnPackets(other, base) ? 'equal' : 'worse'
}

const MOST_UNKNOWN_PROPERTIES = 16

/** A driver that gives up for want of a property is given one of unknown value, since its commands seldom depend on it. */
function withNeededProperties(explorer: Explorer, first: Trial): Trial {
  let trial = first
  // Some use the device that a property names without a test for NULL.
  while (trial.failure?.phase || (trial === first && first.error instanceof CrashError)) {
    const { unknownProperties = [] } = trial.options
    const needed = [...(trial.run?.absentProperties.keys() ?? [])].at(-1)
    if (!needed || unknownProperties.includes(needed) || unknownProperties.length >= MOST_UNKNOWN_PROPERTIES)
      return first
    trial = explorer.attempt({ ...trial.options, unknownProperties: [...unknownProperties, needed] })
    if (first.error && (trial.error || trial.failure)) return first
  }
  return trial
}

const writeCount = ({ events }: Trial) => events.filter(({ kind }) => kind === 'write').length

const hasLeftEarly = (trial: Trial, other: Trial) =>
  Boolean(trial.run?.hasReturnedLength) && !other.run?.hasReturnedLength && other.events.length !== trial.events.length

function getsFurther(other: Trial, trial: Trial): boolean {
  const moreWrites = writeCount(other) - writeCount(trial)
  const doesMore = moreWrites > 0 || (moreWrites === 0 && other.events.length > trial.events.length)
  return Boolean(trial.failure && !other.failure) || doesMore || hasLeftEarly(trial, other)
}

/** A driver that takes any result but 0 for an error stops at its first transfer, unless the host returns 0. */
function onSuitableHost(explorer: Explorer, usual: Exploration): Exploration {
  let best = usual
  for (const zeroResults of ['write', 'read'] as const) {
    const { trial } = best
    // Many drivers rightly take a read of no bytes for an error, so that host is tried only if a length was passed on.
    const isSuspect = zeroResults === 'write' || trial.run?.hasReturnedLength
    if (trial.error || !isSuspect || !trial.run?.seenResults.has(zeroResults)) continue
    const other = explorer.attempt({ ...trial.options, zeroResults })
    const meetsNewTest = testsOf(other).some(({ key }) => !trial.run?.openTests.has(key))
    if (!meetsNewTest && !getsFurther(other, trial)) continue
    const explored = explorer.around(withNeededProperties(explorer, other))
    if (!explored.trial.failure && getsFurther(explored.trial, trial)) best = explored
  }
  return best
}

export function explore(program: Program, key: PanelKey, options: RunOptions, runaway?: Runaway): Exploration {
  const explorer = new Explorer(program, key, runaway)
  return onSuitableHost(explorer, explorer.around(withNeededProperties(explorer, explorer.attempt(options))))
}
