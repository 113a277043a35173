// The open tests on which a further run depends, such as that of one mode, although the usual power cycle does not.
import { effectOf, outline } from './dependence.ts'
import { Budget, type Exploration, standingOf, testsOf, testsOpenedBy, toggled } from './explore.ts'
import type { Flips, OpenTest } from './program.ts'
import { isDescribable } from './to-panel/timeline.ts'
import type { Trial } from './trial.ts'

/** One budget serves all of a panel's further runs. */
const budgets = new WeakMap<Exploration, Budget>()

interface Behind {
  test: OpenTest
  /** The test changes only what is reported, and nothing that a descriptor holds. */
  isOfReport: boolean
}

/** A test that changes `further`, or that a limit leaves untried. `again` repeats that run with other outcomes. */
export function gravestTest(
  further: Trial,
  exploration: Exploration,
  again: (flips: Flips) => Trial,
): Behind | undefined {
  const { trial, harmless = [] } = exploration
  const budget = budgets.get(exploration) ?? new Budget()
  budgets.set(exploration, budget)
  const isSame = (other: Trial) =>
    !other.error && outline(other.events, isDescribable) === outline(further.events, isDescribable)
  const run = (tests: readonly OpenTest[]) => budget.count(again(toggled(trial.options.flips, tests)))
  function flipped(tests: readonly OpenTest[]): Trial {
    const other = run(tests)
    const inner = testsOpenedBy(tests, testsOf(other))
    return inner.length > 0 && isSame(other) ? run([...tests, ...inner]) : other
  }
  // One run clears them all in most drivers. A slow tick is tried alone, since it may shorten waits without harm.
  const joint = harmless.filter(({ assumes }) => assumes !== 'ticks')
  const cleared = new Set(joint.length > 1 && !budget.isSpent && isSame(flipped(joint)) ? joint : [])
  const fresh = testsOf(further).filter(({ key }) => !trial.run?.openTests.has(key))
  const suspects = [...fresh, ...harmless].filter((test) => !cleared.has(test))
  // A result that is open counts for more than one that rests on an assumption.
  suspects.sort((a, b) => Number(Boolean(a.assumes)) - Number(Boolean(b.assumes)))
  let mild: Behind | undefined
  for (const test of suspects) {
    if (budget.isSpent) return { test, isOfReport: false }
    const other = flipped([test])
    const effect = standingOf(other, further, test) !== 'worse' && effectOf(test, further, other)
    if (!effect) continue
    if (effect.commands || !isSame(other)) return { test, isOfReport: false }
    mild ??= { test, isOfReport: true }
  }
  return mild
}
