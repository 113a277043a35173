// An esp_lcd component of ESP-IDF. A power cycle is the life of its panel: create, reset, init, on, off, sleep, delete.
import type { Declarator } from '../../../c/parse/syntax.ts'
import type { Reference } from '../../../c/run/reference.ts'
import { int, type Value } from '../../../c/run/values.ts'
import { callMember } from '../../call.ts'
import type { DriverPanel, Platform } from '../../platform-table.ts'
import type { Run } from '../../run.ts'
import { describeOtherBus, mentions, panelOnOtherBus } from '../other-bus.ts'
import { standard } from '../standard.ts'
import { application, CONSTRUCTOR, modeMacros } from './application.ts'
import { chosenDepth, construct, type Depth, parametersOf, spellingOf, type Variant } from './construction.ts'
import { describeComponent } from './description.ts'
import { dimmer } from './dimming.ts'
import { hostOf, lcd } from './lcd.ts'
import { peripherals } from './peripherals.ts'
import { pins } from './pins.ts'
import { rgbPanel, spiConnectorOf } from './spi.ts'
import { system } from './system.ts'

const ERR_NOT_SUPPORTED = 0x106n

/** Undefined if the function has worked. ESP-IDF's errors are positive, all but one. */
function failure(name: string, result: Value | undefined): Value | string | undefined {
  if (result?.kind !== 'integer' || result.value === 0n) return undefined
  return result.value < 0n ? result : `the component's ${name} returns the error 0x${result.value.toString(16)}`
}

function driverPanel(run: Run, variant: Variant, names: string[], dimming: ReturnType<typeof dimmer>): DriverPanel {
  const { machine, board } = run
  let panel: Reference | undefined
  let depth: Depth | undefined
  let hasStarted = false
  /** A component need not support any operation but `init`. */
  function operate(name: string, ...values: Value[]) {
    const result = panel && callMember(machine, panel, name, panel.address, ...values)
    const isUnsupported = name !== 'init' && result?.kind === 'integer' && result.value === ERR_NOT_SUPPORTED
    return isUnsupported ? undefined : result
  }
  const failureOf = (name: string, ...values: Value[]) => failure(name, operate(name, ...values))
  function prepare(): Value | string | undefined {
    depth ??= chosenDepth(run, variant)
    const made = construct(run, variant, depth.bits)
    const name = `${variant.create.name}()`
    const error = failure(name, made.result) ?? (made.panel ? undefined : `the component's ${name} gives no panel`)
    panel = error ? undefined : made.panel
    const stop = error ?? failureOf('reset')
    if (stop) return stop
    const result = operate('init')
    hasStarted = !failure('init', result)
    return failure('init', result) ?? result
  }
  function unprepare(): Value | string | undefined {
    // The video runs until the component deletes the DPI panel.
    if (hostOf(run).sendsVideo) board.phase = 'disable'
    const error = failureOf('del')
    panel = undefined
    return error
  }
  return {
    names,
    steps: {
      prepare,
      enable: () => failureOf('disp_on_off', int(1)),
      disable: () => failureOf('disp_on_off', int(0)) ?? failureOf('disp_sleep', int(1)),
      unprepare,
      backlight: () => panel && dimming?.dim(panel.address),
    },
    describe: () =>
      hasStarted && !hostOf(run).hasDpiPanel && !spiConnectorOf(run)
        ? describeOtherBus(run, `makes no DPI panel in ${variant.create.name}()`)
        : describeComponent(run, depth ?? { bits: 0, isOpen: false }),
    brightness: dimming?.brightness,
  }
}

/** Those that fit, or all if none does. */
function preferring<Item>(items: Item[], fits: (item: Item) => boolean): Item[] {
  const fitting = items.filter(fits)
  return fitting.length > 0 ? fitting : items
}

/** Where a file has one for each bus, and perhaps one that picks among them, those for DSI. */
function constructors({ machine }: Run): Declarator[] {
  const takesConfig = (declarator: Declarator) =>
    parametersOf(declarator).some(({ type }) => spellingOf(type) === 'esp_lcd_panel_dev_config_t*')
  const all = machine.definedFunctions.filter((one) => one.name.startsWith(CONSTRUCTOR) && takesConfig(one))
  const exported = preferring(all, ({ storage }) => storage !== 'static')
  return preferring(exported, ({ name }) => /_(?:mipi|dsi)$/.test(name))
}

/** One panel for each constructor and each mode that the header offers for it. */
function panels(run: Run): DriverPanel[] {
  const all = constructors(run)
  if (all.length > 0 && !mentions(run, 'esp_lcd_new_panel_dpi') && !spiConnectorOf(run))
    return [
      panelOnOtherBus(run, "does not call esp_lcd_new_panel_dpi (a component's file for DSI often ends in _mipi.c)"),
    ]
  const offered = (spiConnectorOf(run) ? [] : modeMacros(run.file)).map(({ name }, modeIndex) => ({ name, modeIndex }))
  const dimming = dimmer(run)
  return all.flatMap((create) => {
    const chip = create.name.slice(CONSTRUCTOR.length)
    const prefix = `${chip.replace(/_(?:mipi|dsi)$/, '').toUpperCase()}_`
    const modes = preferring(offered, ({ name }) => all.length === 1 || name.startsWith(prefix))
    if (modes.length === 0) return driverPanel(run, { create, modeIndex: 0 }, [chip], dimming)
    return modes.map(({ name, modeIndex }) => {
      const names = modes.length === 1 ? [chip, name] : [all.length === 1 ? name : `${chip}_${name}`]
      return driverPanel(run, { create, modeIndex }, names, dimming)
    })
  })
}

export const espIdf: Platform = {
  name: 'ESP-IDF',
  libraries: [standard, system, pins, peripherals, lcd, rgbPanel],
  includeFolders: ['include', 'priv_include', 'private_include'],
  ownHeaders:
    /(?:^|\/)(?:(?:soc|hal|freertos|driver)\/\w+|esp_(?:check|log|err|idf_version|lcd_(?:panel_(?:commands|interface|io|vendor|ops|dev|rgb)|mipi_dsi|types)))\.h$/,
  application,
  panels,
}
