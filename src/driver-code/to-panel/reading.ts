// One panel of a driver, as a reading.

import { isSupplied, placeLabel } from '../../c/place.ts'
import { DSI_LIMITS } from '../../panel/dsi/dsi.ts'
import { MISSING_COMMANDS } from '../../panel/dsi/missing-commands.ts'
import type { Finding } from '../../panel/finding.ts'
import type { Panel, Reading } from '../../panel/panel.ts'
import { present } from '../../support/present.ts'
import type { Exploration } from '../explore.ts'
import { helpfulPlaces } from '../helpful-line.ts'
import { CODE_RULES, isNotDbi } from '../rules.ts'
import { nextCycle, type Rerun, type Trial } from '../trial.ts'
import { commandsOf } from './commands.ts'
import { dimmingOf } from './dimming.ts'
import { settledFacts } from './facts.ts'
import { commandFindings, rawLevels, runFindings } from './findings.ts'
import { laterCycleFindings } from './later-cycle.ts'
import { modeCommands, modeFindings, runModes } from './modes.ts'
import { doubtsOfDcs, onOwnBus, refusedSpiReading, spiReading } from './spi.ts'
import { leastTimeOff, type Origins } from './timeline.ts'

const withoutCommands = (panel: Panel): Panel => ({
  ...panel,
  // A descriptor that is saved now must not give a driver later, when the errors are no longer shown.
  ...((panel.connector === 'dsi' || panel.spi) && {
    dsi: { ...panel.dsi, unsupported: [`${MISSING_COMMANDS} a driver that could not be run to its end`] },
  }),
})

function locationsOf({ events }: Trial, origins: Origins): Record<string, string> {
  const helpfulPlaceOf = helpfulPlaces(events)
  const locations: Record<string, string> = {}
  for (const [path, event] of origins) {
    const place = event && helpfulPlaceOf(event)
    if (place && !isSupplied(place)) locations[path] = placeLabel(place)
  }
  return locations
}

function withCommands(
  facts: Panel,
  exploration: Exploration,
  rerun: Rerun,
  findings: Finding[],
): Pick<Reading, 'panel' | 'locations'> {
  const { trial } = exploration
  const commands = commandsOf(trial.events, facts.dsi ?? {})
  if (typeof commands === 'string') {
    findings.push(
      CODE_RULES.finding('code-stopped', `the driver needs ${commands}, which a descriptor cannot hold`, {
        path: 'dsi.on',
      }),
    )
    return { panel: withoutCommands(facts) }
  }
  findings.push(...commandFindings(commands), ...rawLevels(trial.events))
  const { modes, runs } = runModes(facts, exploration, rerun, findings)
  const ofModes = modeCommands(runs, commands)
  const later = nextCycle(trial)
  const { backlight, dsi } = dimmingOf(exploration, rerun, { dsi: commands.dsi, later }, findings)
  const offTime = trial.panel?.laterPowerUp ? 0 : leastTimeOff(trial.events, later.events)
  if (offTime > 0) commands.delay.unprepare = Math.min((commands.delay.unprepare ?? 0) + offTime, DSI_LIMITS.delayMs)
  const panel = present({
    ...facts,
    modes,
    dsi: present({ ...commands.dsi, modeCommands: ofModes.length > 0 ? ofModes : undefined, ...dsi }),
    delay: Object.keys(commands.delay).length > 0 ? commands.delay : undefined,
    backlight: backlight ?? facts.backlight,
  })
  findings.push(...laterCycleFindings(panel, exploration, later, rerun))
  findings.push(...modeFindings(onOwnBus(panel), runs, trial, findings))
  return { panel, locations: locationsOf(trial, commands.origins) }
}

/** What every DSI panel needs, where the driver does not give it and no finding has said so. */
function unstated({ connector, modes, dsi = {} }: Panel, findings: readonly Finding[]): Finding[] {
  const facts = { modes, 'dsi.lanes': dsi.lanes, 'dsi.format': dsi.format, 'dsi.flags': dsi.flags }
  return Object.entries(connector === 'dsi' ? facts : {})
    .filter(([path, value]) => value === undefined && !findings.some((finding) => finding.path === path))
    .map(([path]) =>
      CODE_RULES.finding('code-unknown-field', `the driver gives no single value for ${path}; give it with --set`, {
        path,
      }),
    )
}

export function readingOf(exploration: Exploration, compatible: string | undefined, rerun: Rerun): Reading {
  const { trial } = exploration
  const findings = runFindings(exploration)
  const facts = settledFacts(exploration, compatible, findings)
  const hasCommands = !findings.some(({ path, severity }) => path === 'dsi.on' && severity === 'error')
  const names = { aliases: [...new Set(trial.panel?.names)], hasOwnDriver: true }
  if (facts.spi && hasCommands && !findings.some(isNotDbi)) findings.push(...doubtsOfDcs(trial.events))
  if (facts.spi && findings.some(isNotDbi)) return { ...refusedSpiReading(facts, findings), ...names }
  const read = hasCommands ? withCommands(facts, exploration, rerun, findings) : { panel: withoutCommands(facts) }
  if (hasCommands) findings.push(...unstated(facts, findings))
  const reading = { ...read, findings, ...names }
  return facts.spi ? spiReading(reading, trial.events) : reading
}
