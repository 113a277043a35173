// Puts a driver's power cycle into a panel from another source, as `--commands DRIVER.c` does.
import { type Dsi, type DsiStep, SEQUENCE_NAMES, WRITE_KEYS } from '../panel/dsi/dsi.ts'
import { MISSING_COMMANDS } from '../panel/dsi/missing-commands.ts'
import { usualMode } from '../panel/dsi/packets.ts'
import { hasResetPin } from '../panel/dsi/switches.ts'
import type { Finding } from '../panel/finding.ts'
import type { Delay, Panel, Reading } from '../panel/panel.ts'
import { present } from '../support/present.ts'
import { CODE_RULES } from './rules.ts'

const isWrite = (step: DsiStep) => WRITE_KEYS.some((key) => key in step)

/** A sequence starts in the link mode that the flags give, and the source's flags may not be the driver's. */
function sequencesFor<Set extends Pick<Dsi, (typeof SEQUENCE_NAMES)[number]>>(set: Set, from: Dsi, to: Dsi): Set {
  const mode = usualMode(from)
  if (mode === usualMode(to)) return set
  const startingIn = (steps: DsiStep[]) =>
    steps.map((step) => (step === steps.find(isWrite) ? { mode, ...step } : step))
  return {
    ...set,
    ...Object.fromEntries(SEQUENCE_NAMES.flatMap((name) => (set[name] ? [[name, startingIn(set[name])]] : []))),
  }
}

function joinedDsi(source: Dsi, driver: Dsi): Dsi {
  const {
    on: _on,
    postOn: _postOn,
    preOff: _preOff,
    off: _off,
    modeCommands: _modes,
    unreadCommands: _unread,
    ...kept
  } = source
  const { supplies, enableGpio, pins, reset, unsupported = [], ...link } = kept
  const target = { ...driver, ...link }
  const lacks = [...unsupported.filter((text) => !text.startsWith(MISSING_COMMANDS)), ...(driver.unsupported ?? [])]
  // The driver's steps may name its supplies and pins, so the source's stay only where it has none.
  const hasPins = driver.enableGpio || driver.pins
  return present({
    ...sequencesFor(driver, driver, target),
    ...link,
    modeCommands: driver.modeCommands?.map((set) => sequencesFor(set, driver, target)),
    supplies: driver.supplies ?? supplies,
    enableGpio: hasPins ? driver.enableGpio : enableGpio,
    pins: driver.pins,
    reset: hasResetPin(driver) ? driver.reset : reset,
    unsupported: lacks.length > 0 ? lacks : undefined,
  })
}

function longerDelays(one: Delay = {}, other: Delay = {}): Delay | undefined {
  const names = Object.keys({ ...one, ...other }) as (keyof Delay)[]
  const entries = names.map((name) => [name, Math.max(one[name] ?? 0, other[name] ?? 0)])
  return entries.length > 0 ? Object.fromEntries(entries) : undefined
}

const valueAt = (panel: Panel, path: string) =>
  path.split('.').reduce<unknown>((value, key) => (value as Record<string, unknown> | undefined)?.[key], panel)

function* replaced(before: Dsi, after: Dsi): Generator<Finding> {
  const lost = (['supplies', 'pins', 'enableGpio', 'reset', 'modeCommands'] as const).filter(
    (name) => before[name] && JSON.stringify(before[name]) !== JSON.stringify(after[name]),
  )
  const message = `the driver's power cycle replaces the source's ${lost.map((name) => `dsi.${name}`).join(', ')}`
  if (lost.length > 0) yield CODE_RULES.finding('code-replaces-power', message)
}

/** The source keeps its facts, and gets the driver's where it has none. Of two delays, the longer one holds. */
export function withDriverCommands(reading: Reading, driver: Reading): Reading {
  const { panel: own, locations = {} } = reading
  const { compatible: _compatible, inferred = {}, modes, ...theirs } = driver.panel
  const isOwn = (path: string) => {
    const [first = ''] = path.split('.')
    return first === 'modes' ? Boolean(own.modes ?? own.timings) : valueAt(own, path) !== undefined
  }
  const isOfCycle = (path = '') => path === 'dsi.on' || path.startsWith('dsi.reset')
  const isMoot = (path?: string) => path !== undefined && !isOfCycle(path) && isOwn(path)
  const guesses = { ...own.inferred, ...Object.fromEntries(Object.entries(inferred).filter(([path]) => !isMoot(path))) }
  const dsi = joinedDsi(own.dsi ?? {}, theirs.dsi ?? {})
  const panel = present({
    ...theirs,
    ...(isOwn('modes') ? {} : { modes }),
    ...own,
    dsi,
    delay: longerDelays(own.delay, theirs.delay),
    inferred: Object.keys(guesses).length > 0 ? guesses : undefined,
  })
  return {
    ...reading,
    // The lines of the old steps would be wrong for the new ones.
    locations: Object.fromEntries(Object.entries(locations).filter(([path]) => !path.startsWith('dsi.'))),
    panel,
    findings: [
      ...reading.findings.filter(({ path, rule }) => path !== 'dsi.on' && !rule.startsWith('init-')),
      ...driver.findings.filter(({ path }) => !isMoot(path)),
      ...replaced(own.dsi ?? {}, dsi),
    ],
  }
}
