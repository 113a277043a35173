// Puts the commands of init code into a panel.

import type { MacroOptions } from '../../c/preprocess/user-macros.ts'
import { DsiDecoder } from '../../panel/dsi/decoder.ts'
import { allSteps, type Dsi, type DsiStep, resetStates } from '../../panel/dsi/dsi.ts'
import { MISSING_COMMANDS } from '../../panel/dsi/missing-commands.ts'
import { actionsOf } from '../../panel/dsi/packets.ts'
import { startUpGap } from '../../panel/dsi/start-up.ts'
import { hasResetPin, switchOf } from '../../panel/dsi/switches.ts'
import { setFlags } from '../../panel/errors.ts'
import { type Finding, hasErrors } from '../../panel/finding.ts'
import type { Panel, Reading, Source } from '../../panel/panel.ts'
import { onControlBus } from '../../panel/spi/move-commands.ts'
import { type InitCode, readInitCode } from './read.ts'
import { INIT_RULES } from './rules.ts'

/** The source's own reset stays. The init code's wait after its pulse is then kept, where it is the longer one. */
function startOf({ reset = [] }: Dsi, code: InitCode): Pick<Dsi, 'reset' | 'on'> {
  if (reset.length === 0) return { ...(code.reset.length > 0 && { reset: code.reset }), on: code.on }
  const [own = 0, wanted = 0] = [reset, code.reset].map((steps) => resetStates({ reset: steps }).at(-1)?.ms)
  const rest: DsiStep[] = wanted > own ? [{ delay: wanted - own }] : []
  return { on: [...rest, ...code.on] }
}

function dsiWith(source: Dsi, code: InitCode): Dsi {
  const { postOn: _postOn, modeCommands: _modeCommands, unreadCommands: _unread, unsupported = [], ...dsi } = source
  const { preOff: _preOff, ...withoutOff } = dsi
  const result: Dsi = { ...(code.off.length > 0 ? { ...withoutOff, off: code.off } : dsi), ...startOf(dsi, code) }
  if (code.lanes) result.lanes ??= code.lanes
  const lacks = unsupported.filter((text) => !text.startsWith(MISSING_COMMANDS))
  // A descriptor that is saved now must not give a driver later, when the errors are no longer shown.
  if (hasErrors(code.findings)) lacks.unshift(`${MISSING_COMMANDS} init code that could not be read whole`)
  if (lacks.length > 0) result.unsupported = lacks
  if (code.unused.length > 0 && startUpGap(result)) result.unreadCommands = code.unused
  return result
}

const switchCount = (dsi: Dsi) => allSteps(dsi).filter(switchOf).length

function lacksWaitAfterWake(on: DsiStep[]): boolean {
  const decoder = new DsiDecoder()
  const actions = actionsOf({ on }, 'on')
  const woken = actions.findIndex(({ packet }) => packet && decoder.decode(packet).command === 'exit_sleep_mode')
  const [wake, next] = [actions[woken], actions[woken + 1]]
  return wake?.waitMs === 0 && next?.packet !== undefined
}

function* remarks({ dsi: before = {}, connector }: Panel, after: Dsi, code: InitCode): Generator<Finding> {
  const gap = !hasErrors(code.findings) && startUpGap(after)
  if (gap) {
    const message = `the init code ${gap}; most panels need 11 (sleep out), a wait of 120 ms and 29 (display on), so add them if the maker's program sends them elsewhere`
    yield INIT_RULES.finding('init-no-display-on', message, { path: 'dsi.on' })
  }
  if (lacksWaitAfterWake(code.on) && !hasErrors(code.findings)) {
    const message =
      'no wait follows 11 (sleep out), and most panels need 120 ms; if a comment gives the wait, write it as delay_ms(N)'
    yield INIT_RULES.finding('init-no-wait', message, { path: 'dsi.on' })
  }
  if (before.lanes && code.lanes && before.lanes !== code.lanes) {
    const message = `the source's dsi.lanes is ${before.lanes} and is kept, but the init code is for ${code.lanes}; its commands may set the panel to that number, so ask the maker`
    yield INIT_RULES.finding('init-lanes', message, { path: 'dsi.lanes' })
  }
  if (before.modeCommands?.length) {
    const message =
      'the source has commands of its own for some modes; the init code replaces them, and may suit only one mode'
    yield INIT_RULES.finding('init-replaces-mode-commands', message)
  }
  if (switchCount(after) < switchCount(before)) {
    const message =
      'the source moves pins or supplies between its commands, and the init code replaces those steps; add them again where the panel needs them'
    yield INIT_RULES.finding('init-replaces-switches', message)
  }
  // panel-mipi-dbi has a reset pulse of its own.
  if (!hasResetPin(after) && connector !== 'spi') {
    const message = `no reset pulse is known; if the panel has a reset pin, give the datasheet's times with --set 'dsi.reset=[{"assert":MS},{"release":MS}]'`
    yield INIT_RULES.finding('init-no-reset', message, { path: 'dsi.reset' })
  }
}

function withMode(panel: Panel, { mode }: InitCode): Panel {
  const how = "read from the names in the maker's init code"
  return mode ? { ...panel, modes: [mode], inferred: { ...panel.inferred, modes: how } } : panel
}

/**
 * A copy of the reading whose panel starts with the commands of `code`, as `--commands` gives it. The panel keeps its
 * own mode, lanes and reset pulse if it has them, and its own commands for stopping if `code` has none.
 */
export function withInitCode(reading: Reading, code: InitCode): Reading {
  const whole = { ...code, on: [...code.on, ...(reading.afterInitCode ?? [])] }
  return onControlBus(withShownSpi(reading, code), (asDsi) => dsiReadingWith(asDsi, whole))
}

/** The panel's own bus holds, since makers also ship the SPI code of a chip for its DSI panels. */
function withShownSpi(reading: Reading, { bus, spi, connector }: InitCode): Reading {
  const { panel } = reading
  if (bus !== 'spi' || panel.dsi || !['dpi', 'spi', undefined].includes(panel.connector)) return reading
  const isInferred = spi?.bus && !panel.spi?.bus
  const inferred = { ...panel.inferred, 'spi.bus': 'from the way in which the init code sends its bytes' }
  return {
    ...reading,
    panel: {
      ...(connector && { connector }),
      ...panel,
      spi: { ...spi, ...panel.spi },
      ...(isInferred && { inferred }),
    },
  }
}

function dsiReadingWith(reading: Reading, code: InitCode): Reading {
  const { panel } = reading
  const before = panel.dsi ?? {}
  const dsi = dsiWith(before, code)
  const kept = reading.findings.filter(({ path, rule }) => path !== 'dsi.on' && !rule.startsWith('init-'))
  const hasMode = Boolean(panel.modes?.length || panel.timings?.length)
  const isMoot = ({ rule }: Finding) => (rule === 'init-mode' && hasMode) || (rule === 'init-lanes' && before.lanes)
  return {
    ...reading,
    // The lines of the old steps would be wrong for the new ones.
    ...(reading.locations && {
      locations: Object.fromEntries(Object.entries(reading.locations).filter(([path]) => /^(?!dsi\.)./.test(path))),
    }),
    panel: { ...(hasMode ? panel : withMode(panel, code)), connector: panel.connector ?? 'dsi', dsi },
    findings: [...kept, ...code.findings.filter((finding) => !isMoot(finding)), ...remarks(panel, dsi, code)],
  }
}

/** A warning if the code is for another bus, or if neither it nor the panel shows one. Setting `path` answers the latter. */
export function busDoubts({ connector, dsi, spi }: Panel, code: Pick<InitCode, 'bus'>, path: string): Finding[] {
  if (code.bus === 'dsi' && (connector === 'dpi' || connector === 'spi')) {
    const message =
      'the commands were written for DSI, and this panel takes its own over SPI, so they may set up the wrong interface; ask the maker for the code of this panel'
    return [INIT_RULES.finding('commands-bus', message)]
  }
  if (connector || dsi || spi || code.bus) return []
  const message = `nothing shows the panel's bus, so the commands are held as DSI; if that is right, pass ${setFlags('connector=dsi')}; if they go over SPI, pass ${setFlags('connector=dpi')} for an RGB panel or ${setFlags('connector=spi')} for a DBI panel`
  return [INIT_RULES.finding('commands-bus', message, { path })]
}

/** Init code that is given as the source itself. `beside` is what else its file says. */
export function readingOfInitCode(
  code: InitCode,
  origin: string,
  beside: Reading = { panel: {}, findings: [] },
): Reading {
  const reading = withInitCode(beside, code)
  const { modes } = reading.panel
  const missing = modes ? 'the size and the pixel format' : 'the mode, the size and the link'
  const message = `init code is not a whole panel, so ${missing} are missing; take them from a datasheet, a descriptor or a device tree by giving that as SOURCE, with --commands ${origin}`
  reading.findings.push(
    ...beside.findings.filter((finding) => !reading.findings.some(({ message }) => message === finding.message)),
    ...busDoubts(beside.panel, code, 'connector'),
    INIT_RULES.finding('init-only-commands', message, { path: modes ? 'size' : 'modes' }),
  )
  return reading
}

export function readInitCodeAlone(
  input: string | Uint8Array,
  origin: string,
  { defines, undefines }: MacroOptions = {},
): Source {
  return { readings: [readingOfInitCode(readInitCode(input, { defines, undefines }), origin)], findings: [] }
}
