// Findings about the tests that the file does not settle.
import { placeLabel } from '../../c/place.ts'
import type { Finding } from '../../panel/finding.ts'
import type { Dependence } from '../dependence.ts'
import { EXPLORATION_LIMITS, type Exploration, type Runaway } from '../explore.ts'
import type { OpenTest } from '../program.ts'
import { CODE_RULES, COMMANDS, inCode } from '../rules.ts'

const { finding } = CODE_RULES
const pass = (remedy: string | undefined) => (remedy ? `; pass ${remedy}` : '')

/** Why the test is open, and how to settle it. */
export const withRemedy = ({ cause, remedy }: OpenTest): string => cause + pass(remedy)

function assumedValue({ test: { assumes, cause, remedy, place }, commands, wiring, fields }: Dependence): Finding {
  const what = commands || wiring ? 'the way the panel is driven' : fields.join(', ') || 'the dimming'
  const message = `${cause}, and ${assumes === 'ticks' ? 'a wait' : what} depends on it${pass(remedy)}`
  return finding('code-assumed-value', message, inCode(place))
}

function* openBranch(dependence: Dependence): Generator<Finding> {
  const { test, commands, parting, wiring, fields, dimming, warning, syntaxError, isSetAside } = dependence
  const { cause, remedy, place } = test
  const report = (what: string, details: { path?: string; severity?: 'warning' }, more = '') =>
    finding('code-open-branch', `${what} on this test, and ${withRemedy(test)}${more}`, {
      ...inCode(place),
      ...details,
    })
  if (test.assumes) return yield assumedValue(dependence)
  if (commands)
    return yield report(`${['packets or waits', ...fields].join(', ')} depend`, { path: COMMANDS }, `. ${parting}`)
  if (isSetAside) {
    const message = `${cause}, and it was taken to have a value with which the display is turned on${pass(remedy)}`
    yield finding('code-assumed-value', message, inCode(place))
  }
  if (syntaxError) {
    const message = `${cause}, and only one way was run, because the other is not valid C (${syntaxError.message})`
    yield finding('code-open-branch', message, { ...inCode(place), severity: 'warning' })
  }
  if (wiring) yield report('supplies, pins or the waits between them depend', { severity: 'warning' })
  for (const path of fields) yield report(`${path} depends`, { path })
  if (dimming) yield mayDependOn('the dimming', test)
  if (warning) {
    const message = `${withRemedy(test)}. With the other outcome of this test, there is a further warning: ${warning.message}`
    yield finding('code-open-branch', message, { ...inCode(place), severity: 'warning' })
  }
}

/** For a test that only a further run depends on. `what` is the subject of the sentence. */
export const mayDependOn = (what: string, test: OpenTest): Finding =>
  finding('code-open-branch', `${what} may depend on this test, and ${withRemedy(test)}`, {
    ...inCode(test.place),
    severity: 'warning',
  })

function runawayBranch({ test, error }: Runaway): Finding {
  const message = `in one branch of this test, the code at ${placeLabel(error.place)} never ends or runs past a limit, and ${withRemedy(test)}`
  return finding('code-open-branch', message, { ...inCode(test.place), path: COMMANDS })
}

function tooManyTests(test: OpenTest): Finding {
  const message = `the file leaves more tests open than can be tried in ${EXPLORATION_LIMITS.runs} runs and ${EXPLORATION_LIMITS.work} steps; here ${withRemedy(test)}`
  return finding('code-open-branch', message, { ...inCode(test.place), path: COMMANDS })
}

export const openTestFindings = ({ trial, dependences, untried, runaway }: Exploration): Finding[] => [
  ...dependences.flatMap((dependence) => [...openBranch(dependence)]),
  ...(runaway ? [runawayBranch(runaway)] : []),
  ...(untried && !trial.failure ? [tooManyTests(untried)] : []),
]
