// A descriptor has one power cycle, and a driver's later ones may differ from its first.
import type { Finding } from '../../panel/finding.ts'
import { preferredFirst } from '../../panel/mode.ts'
import type { Panel } from '../../panel/panel.ts'
import { type DriverEvent, isOfProbe } from '../events.ts'
import { type Exploration, testsOpenedBy, toggled } from '../explore.ts'
import { isOfPreprocessor, type OpenTest } from '../program.ts'
import { CODE_RULES, inCode } from '../rules.ts'
import { type LaterCycle, nextCycle, type Rerun } from '../trial.ts'
import { furtherFindings } from './findings.ts'
import { withRemedy } from './open-tests.ts'
import { conversionFindings } from './self-check.ts'
import { onOwnBus } from './spi.ts'

const MOST_TRIED_ALONE = 8

/** Another build, such as the boot loader's, has no later cycle of this kind, and a tick is the same in each. */
const mayChooseLater = (test: OpenTest) => !test.assumes || (test.assumes === 'default' && !isOfPreprocessor(test))

/**
 * The first test with whose other outcome there is more to report, or that a limit leaves untried. Where a later
 * power-up is a function of its own, a test that does nothing to the first cycle may matter in it.
 */
function testBehind(
  { trial, harmless = [] }: Exploration,
  later: LaterCycle,
  matters: (tests: readonly OpenTest[]) => boolean,
): OpenTest | undefined {
  const earlier = trial.panel?.laterPowerUp ? harmless.filter(mayChooseLater) : []
  const among = (tests: readonly OpenTest[]): OpenTest | undefined => {
    if (tests.length === 0 || !matters(tests)) return undefined
    const half = tests.length >> 1
    return half === 0 ? tests[0] : (among(tests.slice(0, half)) ?? among(tests.slice(half)) ?? tests[0])
  }
  return later.tests.find((test, at) => at >= MOST_TRIED_ALONE || matters([test])) ?? among(earlier)
}

export function laterCycleFindings(panel: Panel, exploration: Exploration, later: LaterCycle, rerun: Rerun): Finding[] {
  const { trial } = exploration
  const own = trial.panel?.laterPowerUp
  const label = own ? `in ${own}` : 'from its second power cycle on'
  // Without a mode being set, a driver sends what the panel's own sequences hold.
  const usual = onOwnBus({ ...panel, dsi: { ...panel.dsi, modeCommands: undefined } })
  const check = (events?: readonly DriverEvent[]) => [
    ...conversionFindings(usual, preferredFirst(panel)[0], {
      events: trial.events,
      later: events && { events, label },
    }),
    ...furtherFindings(events ?? [], trial.events),
  ]
  const { events, error } = later
  if (error) {
    const message = `${label}, the driver could not be run, and may drive the panel differently: ${error.reason}`
    return [...check(), CODE_RULES.finding('code-cycle-differs', message, inCode(error.place))]
  }
  const findings = check(events)
  const start = trial.events.find((event) => !isOfProbe(event))
  if (own && start && events.length === 0)
    findings.push(CODE_RULES.finding('code-cycle-differs', `${own} does none of what starts here`, inCode(start.place)))
  const known = new Set(findings.map(({ message }) => message))
  const isNews = (other: LaterCycle) =>
    Boolean(other.error) || check(other.events).some(({ message }) => !known.has(message))
  const flipped = (tests: readonly OpenTest[]) => nextCycle(rerun({ flips: toggled(trial.options.flips, tests) }))
  const open = testBehind(exploration, later, (tests) => {
    const other = flipped(tests)
    const inner = testsOpenedBy(tests, other.tests)
    return isNews(other) || (inner.length > 0 && isNews(flipped([...tests, ...inner])))
  })
  if (!open) return findings
  const message = `${label}, what the driver does may depend on this test, and ${withRemedy(open)}`
  return [...findings, CODE_RULES.finding('code-cycle-differs', message, inCode(open.place))]
}
