// Puts a driver's power cycle into a panel from another source, as `--commands DRIVER.c` does.
import { type Dsi, type DsiStep, SEQUENCE_NAMES, WRITE_KEYS } from '../panel/dsi/dsi.ts'
import { MISSING_COMMANDS } from '../panel/dsi/missing-commands.ts'
import { usualMode } from '../panel/dsi/packets.ts'
import { hasResetPin } from '../panel/dsi/switches.ts'
import { PanelkitError } from '../panel/errors.ts'
import type { Finding } from '../panel/finding.ts'
import type { Delay, Panel, Reading } from '../panel/panel.ts'
import { onControlBus, withCommandsOnDsi } from '../panel/spi/move-commands.ts'
import { present } from '../support/present.ts'
import { CODE_RULES, isNotDbi } from './rules.ts'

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
function withDsiCommands(reading: Reading, driver: Reading): Reading {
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

/** A source that names no bus gets the driver's. A chip such as the ST7701 takes the same commands over DSI too. */
function withSpiCommands(reading: Reading, driver: Reading): Reading {
  const { panel: own, questions } = reading
  const asDsi = withCommandsOnDsi(driver)
  const theirs = present({ ...asDsi.panel, connector: driver.panel.connector })
  const { bus, mode, maxFrequency, writeOnly, format } = driver.panel.spi ?? {}
  const connector = own.connector ?? (own.dsi ? 'dsi' : theirs.connector)
  if (theirs.connector && (connector === 'spi') !== (theirs.connector === 'spi')) {
    const message = `only ${connector === 'spi' ? "the source's" : "the driver's"} panel takes its pixels over SPI, so the driver's commands would set up the wrong interface; give other commands`
    throw new PanelkitError('unsupported', message)
  }
  // SPI has no link mode, so the commands go in the source's.
  const dsi = { ...theirs.dsi, flags: own.dsi?.flags }
  // An fbtft display says whether its board has a reset pin, and has an address mode that must come last.
  const { afterInitCode } = reading
  const forFbtft = afterInitCode && { reset: undefined, on: dsi.on && [...dsi.on, ...afterInitCode] }
  const commands = { ...asDsi, panel: { ...theirs, dsi: present({ ...dsi, ...forFbtft }) } }
  if (connector === 'dsi') return withDsiCommands({ ...reading, panel: { ...own, connector } }, commands)
  const spi = { ...present({ bus, mode, maxFrequency, writeOnly, format }), ...own.spi }
  const open = questions?.filter(({ fields }) => !spi.bus || !fields.some(({ path }) => path === 'spi.bus'))
  const onSpi = present({ ...reading, panel: present({ ...own, connector, spi }), questions: open })
  return onControlBus(onSpi, (source) => withDsiCommands(source, commands))
}

/** Gives the source the driver's power cycle, on the source's own bus. */
export function withDriverCommands(reading: Reading, driver: Reading): Reading {
  const refusal = driver.findings.find(isNotDbi)
  if (refusal) throw new PanelkitError('unsupported', refusal.message)
  if (driver.panel.spi) return withSpiCommands(reading, driver)
  return onControlBus(reading, (source) => withDsiCommands(source, driver))
}
