// What the user must know about a run.
import type { CError } from '../../c/place.ts'
import { UnknownValueError } from '../../c/run/meter.ts'
import { dsiForMode } from '../../panel/dsi/mode-commands.ts'
import { SET_RETURN_SIZE } from '../../panel/dsi/packets.ts'
import type { Finding } from '../../panel/finding.ts'
import { type DriverEvent, type EventOf, firstSending, gapOf, isOfProbe, isStarting } from '../events.ts'
import type { Exploration } from '../explore.ts'
import { CODE_RULES, COMMANDS, inCode } from '../rules.ts'
import type { Trial } from '../trial.ts'
import type { Commands } from './commands.ts'
import { openTestFindings } from './open-tests.ts'
import { releasedLevelOf } from './timeline.ts'

const MOST_OF_A_KIND = 12

const { finding } = CODE_RULES

function missingHeaders({ run }: Trial): string {
  const names = run?.configuration.missingIncludes.filter(({ isSystem }) => !isSystem).map(({ name }) => name) ?? []
  return names.length > 0
    ? `. These headers are not beside the file: ${[...new Set(names)].slice(0, 5).join(', ')}`
    : ''
}

/** A run stops at the first value that it needs, so the user would learn of these one at a time. */
function furtherProperties({ options: { unknownProperties = [] } }: Trial, { reason }: CError): string {
  const others = unknownProperties.filter((name) => !reason.includes(`--property ${name}=`))
  return others.length > 0 && others.length < unknownProperties.length
    ? `. The driver also needs these properties: ${others.join(', ')}`
    : ''
}

export function stopped(trial: Trial): Finding[] {
  const { error, failure, run } = trial
  if (error) {
    const rule = error instanceof UnknownValueError ? 'code-unknown-value' : 'code-stopped'
    const message = error.reason + furtherProperties(trial, error) + missingHeaders(trial)
    return [finding(rule, message, { ...inCode(error.place), path: COMMANDS })]
  }
  if (!failure) return []
  const [property] = [...(run?.absentProperties.keys() ?? [])].slice(-1)
  const advice = property ? `; it last asked for the property ${property}, so try --property ${property}=VALUE` : ''
  const place = failure.phase && run && inCode(run.machine.meter.place)
  return [finding('code-step-failed', failure.text + advice, { ...place, path: COMMANDS })]
}

/** A macro that heads a block must stay the head of a loop. */
const adviceToIgnore = ({ name, isLoop }: EventOf<'unknown-call'>) =>
  isLoop
    ? `--define '${name}(...)=while (0)' if the loop does nothing to the panel`
    : `--define '${name}(...)=0' if it does nothing to the panel`

export function unknownCall(event: EventOf<'unknown-call'>): Finding {
  const { name, mayBe, phase, place } = event
  const start = `${name}() is not defined in this file`
  const ignoring = adviceToIgnore(event)
  const details = { ...inCode(place), severity: 'error', path: COMMANDS } as const
  if (mayBe === 'wait' && phase !== 'probe')
    return finding(
      'code-unknown-call',
      `${start}, and may wait; say how long, as in --define '${name}(ms,...)=msleep(ms)', or pass ${ignoring}`,
      details,
    )
  if (mayBe === 'write' && phase !== 'probe')
    return finding(
      'code-unknown-call',
      `${start}, and may send a packet; add its definition to the file, or pass ${ignoring}`,
      details,
    )
  const severity = isOfProbe(event) && !mayBe ? 'info' : 'warning'
  return finding(
    'code-unknown-call',
    `${start}, so what it does is missing; add its definition to the file, or pass ${ignoring}`,
    {
      ...inCode(place),
      severity,
    },
  )
}

function eventFinding(event: DriverEvent): Finding | undefined {
  const leftOut = (text: string, severity: 'warning' | 'info') =>
    finding('code-left-out', `the driver ${text}, which a descriptor cannot hold`, { ...inCode(event.place), severity })
  if (event.kind === 'unknown-call') return unknownCall(event)
  if (event.kind === 'other') return leftOut(event.text, event.isMinor ? 'info' : 'warning')
  if (event.kind === 'write' && event.packet.type === SET_RETURN_SIZE)
    return leftOut("sets the size of the panel's answers", 'info')
  return event.kind === 'read' ? leftOut('reads from the panel', 'info') : undefined
}

/** Each is reported once, at its first place. */
function eventFindings(events: readonly DriverEvent[]): Finding[] {
  const firsts = new Map<string, Finding>()
  for (const found of events.flatMap((event) => eventFinding(event) ?? [])) {
    const key = found.severity + found.message.slice(found.message.indexOf(':'))
    if (!firsts.has(key)) firsts.set(key, found)
  }
  const ofSeverity = (wanted: string) => [...firsts.values()].filter(({ severity }) => severity === wanted)
  return ['error', 'warning', 'info'].flatMap((severity) => ofSeverity(severity).slice(0, MOST_OF_A_KIND * 4))
}

/** What another cycle or mode has beyond the `usual` events. The descriptor's own commands do not depend on it. */
export function furtherFindings(events: readonly DriverEvent[], usual: readonly DriverEvent[]): Finding[] {
  const known = new Set(usual.map(gapOf))
  return eventFindings(events.filter((event) => gapOf(event) && !known.has(gapOf(event)))).map(
    ({ path: _, ...found }) => (found.severity === 'error' ? { ...found, severity: 'warning' } : found),
  )
}

/** A driver that panelkit writes sets logical levels, which the pin's flag in the device tree may invert. */
export function rawLevels(events: readonly DriverEvent[]): Finding[] {
  const pins = events.filter((event) => event.kind === 'pin')
  const logical = new Set(pins.flatMap(({ name, raw }) => (raw ? [] : name)))
  const mixed = pins.find(({ name, raw }) => raw === 'tree' && logical.has(name))
  // A reset that is released at 1 has a finding of its own.
  const isLow = releasedLevelOf(events) === 0
  const raw = pins.filter(({ name, raw }) => (name === 'reset' ? raw && isLow : raw === 'tree'))
  const first = mixed ?? raw[0]
  if (!first) return []
  const list = [...new Set(raw.map(({ name }) => name))].slice(0, MOST_OF_A_KIND).join(', ')
  const message = mixed
    ? `the driver gives the pin ${mixed.name} both raw and logical levels; they were taken to be the same, which is wrong if its device tree flags the pin GPIO_ACTIVE_LOW`
    : `the driver sets the raw level of ${list}, and a driver that panelkit writes obeys the device tree; use the flag GPIO_ACTIVE_HIGH there`
  return [finding('code-raw-level', message, inCode(first.place))]
}

/** What a call that is only a warning elsewhere must have hidden, if the run shows no start-up or no mode. */
function hiddenByCalls({ events, description, error, failure }: Trial): Finding[] {
  const calls = events.filter((event) => event.kind === 'unknown-call')
  const sendsNothing = !events.some(({ kind }) => kind === 'write')
  const ofPowerUp = calls.filter(({ phase }) => phase === 'prepare' || phase === 'enable')
  const call = sendsNothing
    ? (ofPowerUp.find(({ mayBe }) => mayBe === 'write') ?? ofPowerUp.find(({ mayBe }) => !mayBe) ?? ofPowerUp[0])
    : calls.find(({ name }) => !description.modes && /^(?:of|device|fwnode)_property_|firmware/.test(name))
  if (!call || error || failure) return []
  const effect = sendsNothing ? 'sends no packet without it' : 'may take its commands from it'
  const message = `${call.name}() is not defined in this file, and the driver ${effect}; add its definition to the file, or pass ${adviceToIgnore(call)}`
  return [finding('code-unknown-call', message, { ...inCode(call.place), severity: 'error', path: COMMANDS })]
}

/** A driver for any panel has nothing but the names of the properties that describe one. */
function hiddenInTree({ events, description, run, error, failure }: Trial): Finding[] {
  const [[, place] = []] = run?.absentProperties ?? []
  if (!place || error || failure || description.modes || events.some(({ kind }) => kind === 'write')) return []
  const message =
    'the driver has no commands and no mode of its own, and reads them from the device tree; give that as SOURCE'
  return [finding('code-unknown-value', message, { ...inCode(place), path: COMMANDS })]
}

function unreachedWrite(run: Trial['run']): Finding[] {
  const call = run?.firstSender()
  const message =
    'the driver has code that sends packets, but its power cycle reaches none of it, so the descriptor has no commands'
  return call ? [finding('code-no-start-up', message, inCode(call))] : []
}

/** A power-down that has no power-up to match suggests that some of the driver's code was not reached. A few panels need none. */
function missingStartUp({ events, run, error, failure }: Trial): Finding[] {
  if (error || failure) return []
  const [up, down] = [events.filter(isStarting), events.filter((event) => !isStarting(event))]
  const [firstUp, firstDown] = [up, down].map((part) => part.find(({ kind }) => kind === 'write'))
  if (!firstDown) return firstUp ? [] : unreachedWrite(run)
  if (!firstUp) {
    const message =
      'the descriptor has no start-up commands, although the power-down sends packets; if the start-up is in a hook that was not run or in the boot loader, give it with --commands'
    return [finding('code-no-start-up', message, inCode(firstDown.calls[0] ?? firstDown.place))]
  }
  const sleep = firstSending(down, 'enter_sleep_mode')
  if (!sleep || firstSending(up, 'exit_sleep_mode')) return []
  const message = 'the power-down sends enter_sleep_mode, but the power-up that was run does not send exit_sleep_mode'
  return [finding('code-no-start-up', message, inCode(sleep.calls[0] ?? sleep.place))]
}

const hostResultText = (transfer: string) =>
  `the driver takes the length that many DSI hosts return from a ${transfer} for an error, so it was run on a host that returns 0`

export function runFindings(exploration: Exploration): Finding[] {
  const { trial } = exploration
  const absent = [...(trial.run?.absentProperties ?? [])]
  const [[, firstAsked] = []] = absent
  const names = absent.slice(0, MOST_OF_A_KIND).map(([name]) => name)
  return [
    ...stopped(trial),
    ...openTestFindings(exploration),
    ...(trial.run?.findings ?? []),
    ...hiddenByCalls(trial),
    ...(trial.description.connector === 'dsi' ? [...hiddenInTree(trial), ...missingStartUp(trial)] : []),
    ...eventFindings(trial.events),
    ...(trial.options.zeroResults ? [finding('code-host-result', hostResultText(trial.options.zeroResults))] : []),
    ...(firstAsked
      ? [
          finding(
            'code-absent-property',
            `the driver was run without the device-tree properties that it asks for: ${names.join(', ')}`,
            inCode(firstAsked),
          ),
        ]
      : []),
  ]
}

/** How the descriptor differs from the driver. */
export function* commandFindings({ dsi, timeline, renamed }: Commands): Generator<Finding> {
  const added = dsiForMode(dsi).on?.slice(dsi.on?.length) ?? []
  if (added.length > 0) {
    const packets = added.map(({ pps }) => (pps ? 'the PPS' : 'the packet that turns compression on')).join(' or ')
    yield finding(
      'code-compression-differs',
      `the driver does not send ${packets}, and a driver that panelkit writes does; a DCS command such as 0x9E may already do the same`,
    )
  }
  for (const text of dsi.unsupported ?? [])
    yield finding('code-left-out', `the driver needs ${text}, which a descriptor cannot hold`)
  if (timeline.isResetAssumed) {
    const message = `only the driver's power-down sets the reset pin; the descriptor takes ${timeline.releasedLevel} for the level at which the panel runs, and has no reset pulse`
    yield finding('code-left-out', message)
  }
  if (timeline.releasedLevel === 1) {
    const message =
      'the driver sets its reset pin to 1 to let the panel run, and a driver that panelkit writes sets it to 0; in the device tree, flag the pin GPIO_ACTIVE_LOW if it is high while the panel runs'
    yield finding('code-reset-polarity', message)
  }
  if (timeline.leftRunning.length > 0)
    yield finding(
      'code-power-differs',
      `when the panel goes off, the driver leaves ${timeline.leftRunning.join(' and ')}, and the descriptor does not`,
    )
  for (const [name, allowed] of renamed)
    yield finding(
      'code-renamed',
      `the driver's pin or supply "${name.slice(0, 60)}" is called ${allowed} in the descriptor`,
    )
}
