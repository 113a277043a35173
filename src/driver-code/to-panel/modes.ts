// A driver may look at the mode that is being set, so it is run once for each.
import { type DsiModeCommands, SEQUENCE_NAMES } from '../../panel/dsi/dsi.ts'
import { modeKey } from '../../panel/dsi/mode-commands.ts'
import type { Finding } from '../../panel/finding.ts'
import { preferredFirst } from '../../panel/mode.ts'
import type { Mode, Panel } from '../../panel/panel.ts'
import type { DriverEvent } from '../events.ts'
import type { Exploration } from '../explore.ts'
import { gravestTest } from '../further-tests.ts'
import { CODE_RULES } from '../rules.ts'
import type { Rerun, Trial } from '../trial.ts'
import { type Commands, commandsOf } from './commands.ts'
import { furtherFindings, stopped } from './findings.ts'
import { mayDependOn } from './open-tests.ts'
import { conversionFindings } from './self-check.ts'

const MOST_MODES_RUN = 16

interface ModeRun {
  mode: Mode
  events: readonly DriverEvent[]
  commands: Commands
}

const sequencesIn = ({ commands: { dsi } }: ModeRun) => JSON.stringify(SEQUENCE_NAMES.map((name) => dsi[name]))

/** The modes that share their key with the preferred or an earlier one, and not its commands. */
function withOtherCommands(runs: readonly ModeRun[], preferred: Mode | undefined): Set<Mode> {
  const ranked = [...runs.filter(({ mode }) => mode === preferred), ...runs]
  const firstLike = (run: ModeRun) => ranked.find(({ mode }) => modeKey(mode) === modeKey(run.mode)) ?? run
  return new Set(runs.filter((run) => sequencesIn(run) !== sequencesIn(firstLike(run))).map(({ mode }) => mode))
}

/**
 * A mode whose commands are not settled is left out, since it would be sent those of another. The preferred one stays:
 * the usual run describes it.
 */
export function runModes(
  facts: Panel,
  exploration: Exploration,
  rerun: Rerun,
  findings: Finding[],
): Pick<Panel, 'modes'> & { runs: ModeRun[] } {
  const { modes, dsi: link = {} } = facts
  const runs: ModeRun[] = []
  if (!modes || modes.length < 2) return { modes, runs }
  if (modes.length > MOST_MODES_RUN) {
    const message = `only the first ${MOST_MODES_RUN} of the ${modes.length} modes were run, so any commands that the others have of their own are missing`
    findings.push(CODE_RULES.finding('code-left-out', message))
  }
  const [preferred] = preferredFirst({ modes })
  function isKept(mode: Mode, modeIndex: number): boolean {
    const trial = rerun({ modeIndex })
    const commands = stopped(trial)[0]?.message ?? commandsOf(trial.events, link)
    const subject = (isLeftOut: boolean) =>
      isLeftOut
        ? `the mode ${modeKey(mode)} is left out, because its commands`
        : `the commands for the mode ${modeKey(mode)}`
    if (typeof commands === 'string') {
      findings.push(
        CODE_RULES.finding('code-left-out', `${subject(mode !== preferred)} could not be read: ${commands}`),
      )
      return mode === preferred
    }
    const { test, isOfReport } = gravestTest(trial, exploration, (flips) => rerun({ modeIndex, flips })) ?? {}
    const isLeftOut = test !== undefined && !test.assumes && !isOfReport && mode !== preferred
    if (test) findings.push(mayDependOn(subject(isLeftOut), test))
    if (!isLeftOut) runs.push({ mode, events: trial.events, commands })
    return !isLeftOut
  }
  const kept = modes.filter((mode, at) => at >= MOST_MODES_RUN || isKept(mode, at))
  const namesakes = withOtherCommands(runs, preferred)
  for (const mode of namesakes) {
    const message = `a second mode ${modeKey(mode)} has other commands than the first, and is left out, because a descriptor tells modes apart only by their size and refresh rate`
    findings.push(CODE_RULES.finding('code-left-out', message))
  }
  return { modes: kept.filter((mode) => !namesakes.has(mode)), runs: runs.filter(({ mode }) => !namesakes.has(mode)) }
}

/** The sequences in which a mode differs from the `usual` run. Adds to its `origins`. */
export function modeCommands(runs: readonly ModeRun[], usual: Commands): DsiModeCommands[] {
  const found = new Map<string, DsiModeCommands>()
  for (const { mode, commands } of runs) {
    const { dsi, origins } = commands
    const differing = SEQUENCE_NAMES.filter((name) => JSON.stringify(dsi[name]) !== JSON.stringify(usual.dsi[name]))
    const key = modeKey(mode)
    if (differing.length === 0 || found.has(key)) continue
    for (const [path, event] of origins)
      usual.origins.set(`dsi.modeCommands.${found.size}.${path.slice('dsi.'.length)}`, event)
    found.set(key, { for: key, ...Object.fromEntries(differing.map((name) => [name, dsi[name] ?? []])) })
  }
  return [...found.values()]
}

/** A mode has sequences of its own, but shares the supplies, the reset and the delays. */
export function modeFindings(
  panel: Panel,
  runs: readonly ModeRun[],
  trial: Trial,
  known: readonly Finding[],
): Finding[] {
  const messages = new Set(known.map(({ message }) => message))
  return runs.flatMap(({ mode, events }) =>
    [...conversionFindings(panel, mode, { events }), ...furtherFindings(events, trial.events)]
      .filter(({ message }) => !messages.has(message) && messages.add(message))
      .map((finding) => ({ ...finding, message: `${finding.message} (in the mode ${modeKey(mode)})` })),
  )
}
