// One panel of a driver, as a reading.

import { isSupplied, placeLabel } from '../../c/place.ts'
import { MOST_BRIGHTNESS_REPEATS } from '../../panel/dsi/brightness.ts'
import { DCS_WRITES } from '../../panel/dsi/commands.ts'
import { DSI_LIMITS, type Dsi, type DsiModeCommands, SEQUENCE_NAMES } from '../../panel/dsi/dsi.ts'
import { MISSING_COMMANDS } from '../../panel/dsi/missing-commands.ts'
import { modeKey } from '../../panel/dsi/mode-commands.ts'
import { PACKET_TYPES, usualMode } from '../../panel/dsi/packets.ts'
import type { Finding } from '../../panel/finding.ts'
import { preferredFirst } from '../../panel/mode.ts'
import type { Mode, Panel, Reading } from '../../panel/panel.ts'
import { present } from '../../support/present.ts'
import type { RunOptions } from '../driver-run.ts'
import { type DriverEvent, isOfProbe, type Phase } from '../events.ts'
import type { Exploration } from '../explore.ts'
import { helpfulPlaces } from '../helpful-line.ts'
import { CODE_RULES, inCode, isNotDbi } from '../rules.ts'
import { type LaterCycle, nextCycle, type Trial } from '../trial.ts'
import { commandsOf } from './commands.ts'
import { settledFacts } from './facts.ts'
import { commandFindings, furtherFindings, rawLevels, runFindings, stopped } from './findings.ts'
import { conversionFindings } from './self-check.ts'
import { doubtsOfDcs, onOwnBus, refusedSpiReading, spiReading } from './spi.ts'
import { leastTimeOff, type Origins } from './timeline.ts'

/** Runs the same panel again, with the same outcomes of its open tests. */
export type Rerun = (options: RunOptions, phases?: readonly Phase[]) => Trial

const MOST_MODES_RUN = 16
const MOST_LATER_TESTS = 8

/** The fields that make `bytes` of `code`, if there are any. */
function brightnessForm([command, ...values]: readonly number[], code: number, max: number): Dsi | undefined {
  const [first, second = 0] = values
  const isStandard = command === DCS_WRITES.set_display_brightness[0]
  const hasOrder = max > 0xff || !isStandard
  const isLowFirst = first === (code & 0xff) && second === code >> 8
  if (!isLowFirst && !(hasOrder && first === code >> 8 && second === (code & 0xff))) return undefined
  const order = present({ brightnessLsbFirst: (hasOrder && isLowFirst) || undefined })
  if (isStandard) return order
  const repeats = values.length / 2
  const isPairs = Number.isInteger(repeats) && values.every((byte, at) => byte === values[at % 2])
  if (!isPairs || repeats > MOST_BRIGHTNESS_REPEATS) return undefined
  return { ...order, brightnessCommand: command, ...(repeats > 1 && { brightnessRepeats: repeats }) }
}

/** Sets one brightness, and looks for it in the packets. */
function dimming(trial: Trial, rerun: Rerun, dsi: Dsi): Pick<Panel, 'backlight' | 'dsi'> | Finding | undefined {
  const brightness = trial.panel?.brightness?.()
  if (!brightness) return undefined
  const { code, initial, max } = brightness
  const { events } = rerun({}, ['probe', 'get_modes', 'prepare', 'enable', 'backlight'])
  const writes = events.flatMap((event) =>
    event.kind === 'write' && event.phase === 'backlight' && event.link === 0 ? event.packet : [],
  )
  const [packet] = writes
  const isDcs = writes.length === 1 && PACKET_TYPES.get(packet?.type ?? 0)?.kind === 'dcs'
  const form = packet && isDcs ? brightnessForm(packet.bytes, code, max) : undefined
  // On SPI, a descriptor has no other command, and no way to put the low byte of two first.
  if (!packet || !form || (trial.description.spi && Object.keys(form).length > 0))
    return CODE_RULES.finding(
      'code-left-out',
      'the driver dims the panel in a way of its own, which a descriptor cannot hold',
    )
  return {
    backlight: { control: ['dcs'], brightness: present({ typ: initial || undefined, max }) },
    dsi: present({
      brightnessMode: packet.mode === usualMode(dsi) ? undefined : packet.mode,
      ...form,
    }),
  }
}

/** Runs the driver for each of its modes, since it may look at the mode that is being set. */
function modeCommands(
  { modes = [], dsi: link = {} }: Panel,
  usual: Dsi,
  rerun: Rerun,
  origins: Origins,
  findings: Finding[],
  runs: Map<Mode, Trial>,
): DsiModeCommands[] {
  if (modes.length > MOST_MODES_RUN) {
    const message = `only the first ${MOST_MODES_RUN} of the ${modes.length} modes were run, so any commands that the others have of their own are missing`
    findings.push(CODE_RULES.finding('code-left-out', message))
  }
  const found = (modes.length > 1 ? modes.slice(0, MOST_MODES_RUN) : []).flatMap((mode, modeIndex) => {
    const trial = rerun({ modeIndex })
    const own = stopped(trial)[0]?.message ?? commandsOf(trial.events, link)
    if (typeof own === 'string') {
      const message = `the commands for the mode ${modeKey(mode)} could not be read, and may differ from those of the others: ${own}`
      findings.push(CODE_RULES.finding('code-left-out', message))
      return []
    }
    runs.set(mode, trial)
    const differing = SEQUENCE_NAMES.filter((name) => JSON.stringify(own.dsi[name]) !== JSON.stringify(usual[name]))
    const sequences = Object.fromEntries(differing.map((name) => [name, own.dsi[name] ?? []]))
    return differing.length > 0 ? { commands: { for: modeKey(mode), ...sequences }, own } : []
  })
  return found
    .filter(({ commands }, index) => found.findIndex((other) => other.commands.for === commands.for) === index)
    .map(({ commands, own }, index) => {
      for (const [path, event] of own.origins)
        origins.set(`dsi.modeCommands.${index}.${path.slice('dsi.'.length)}`, event)
      return commands
    })
}

/** Only the tests of the run without a mode were tried both ways. */
function untriedInMode(mode: Mode, ofMode: Trial, usual: Trial): Finding[] {
  const tests = [...(ofMode.run?.openTests.values() ?? [])]
  const test = tests.find(({ key, assumes }) => !assumes && !usual.run?.openTests.has(key))
  if (!test) return []
  const message = `the commands for the mode ${modeKey(mode)} may depend on this test, and ${test.cause}`
  return [CODE_RULES.finding('code-open-branch', message, { ...inCode(test.place), severity: 'warning' })]
}

/** A descriptor has one power cycle, and a driver's later ones may differ from its first. */
function cycleFindings(panel: Panel, trial: Trial, later: LaterCycle, rerun: Rerun): Finding[] {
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
  const { events, error, tests } = later
  if (error) {
    const message = `${label}, the driver could not be run, and may drive the panel differently: ${error.reason}`
    return [...check(), CODE_RULES.finding('code-cycle-differs', message, inCode(error.place))]
  }
  const findings = check(events)
  const start = trial.events.find((event) => !isOfProbe(event))
  if (own && start && events.length === 0)
    findings.push(CODE_RULES.finding('code-cycle-differs', `${own} does none of what starts here`, inCode(start.place)))
  const known = new Set(findings.map(({ message }) => message))
  const open = tests.find(({ key }, at) => {
    if (at >= MOST_LATER_TESTS) return true
    const other = nextCycle(rerun({ flips: new Set([...(trial.options.flips ?? []), key]) }))
    return other.error || check(other.events).some(({ message }) => !known.has(message))
  })
  if (!open) return findings
  const message = `${label}, what the driver does may depend on this test, and ${open.cause}`
  return [...findings, CODE_RULES.finding('code-cycle-differs', message, inCode(open.place))]
}

/** A mode has sequences of its own, but shares the supplies, the reset and the delays. */
function modeFindings(
  panel: Panel,
  runs: ReadonlyMap<Mode, Trial>,
  trial: Trial,
  known: readonly Finding[],
): Finding[] {
  const messages = new Set(known.map(({ message }) => message))
  return [...runs].flatMap(([mode, { events }]) =>
    [...conversionFindings(panel, mode, { events }), ...furtherFindings(events, trial.events)]
      .filter(({ message }) => !messages.has(message) && messages.add(message))
      .map((finding) => ({ ...finding, message: `${finding.message} (in the mode ${modeKey(mode)})` })),
  )
}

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
  trial: Trial,
  rerun: Rerun,
  findings: Finding[],
): Pick<Reading, 'panel' | 'locations'> {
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
  const runs = new Map<Mode, Trial>()
  const ofModes = modeCommands(facts, commands.dsi, rerun, commands.origins, findings, runs)
  const dimmed = dimming(trial, rerun, commands.dsi)
  if (dimmed && 'rule' in dimmed) findings.push(dimmed)
  const { backlight, dsi } = dimmed && !('rule' in dimmed) ? dimmed : ({} as Panel)
  // After the dimming, because it changes the state of the run.
  const later = nextCycle(trial)
  const offTime = trial.panel?.laterPowerUp ? 0 : leastTimeOff(trial.events, later.events)
  if (offTime > 0) commands.delay.unprepare = Math.min((commands.delay.unprepare ?? 0) + offTime, DSI_LIMITS.delayMs)
  const panel = present({
    ...facts,
    dsi: present({ ...commands.dsi, modeCommands: ofModes.length > 0 ? ofModes : undefined, ...dsi }),
    delay: Object.keys(commands.delay).length > 0 ? commands.delay : undefined,
    backlight: backlight ?? facts.backlight,
  })
  findings.push(...cycleFindings(panel, trial, later, rerun))
  findings.push(...modeFindings(onOwnBus(panel), runs, trial, findings))
  findings.push(...[...runs].flatMap(([mode, ofMode]) => untriedInMode(mode, ofMode, trial)))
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
  const read = hasCommands ? withCommands(facts, trial, rerun, findings) : { panel: withoutCommands(facts) }
  if (hasCommands) findings.push(...unstated(facts, findings))
  const reading = { ...read, findings, ...names }
  return facts.spi ? spiReading(reading, trial.events) : reading
}
