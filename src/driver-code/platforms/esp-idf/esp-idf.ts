// An esp_lcd component of ESP-IDF, used as Espressif's test applications do: create, reset, init, display on.
import type { Reference } from '../../../c/run/reference.ts'
import { ANY, pathToMember } from '../../../c/run/types.ts'
import { int, NULL, type Value } from '../../../c/run/values.ts'
import { DsiDecoder } from '../../../panel/dsi/decoder.ts'
import type { Panel } from '../../../panel/panel.ts'
import { present } from '../../../support/present.ts'
import { Call, callMember, numberIn, objectAt } from '../../call.ts'
import type { DriverPanel, Platform } from '../../platform-table.ts'
import { CODE_RULES } from '../../rules.ts'
import { perRun, type Run } from '../../run.ts'
import { givenNumber } from '../kernel/properties.ts'
import { mentions, panelOnOtherBus } from '../other-bus.ts'
import { standard } from '../standard.ts'
import { application, busMacros, differingSuccessor, modeMacros } from './application.ts'
import { bitsIn, dsiIo, FORMAT_FOR_BITS, lcd, videoOf } from './lcd.ts'
import { describeSpiPanel, rgbPanel, SPI_BITS, spiConnectorOf } from './spi.ts'
import { RESET_PIN, system } from './system.ts'

/** The application chooses the depth. Unless the user names one, it is the first of these that the component accepts. */
const USUAL_BITS = [24, 16, 18]
const ERR_NOT_SUPPORTED = 0x106n
const depthOf = perRun(() => ({ bits: 0 }))
const bitsOf = (run: Run) => depthOf(run).bits
const unknown = (run: Run, text: string, remedy?: string) => new Call(run, 'the application', []).unknown(text, remedy)

/** Undefined unless the header's bus macros agree. */
function lanesOf(run: Run): number | undefined {
  const stated = busMacros(run.file).map((_, index) => {
    const bus = run.machine.global(`bus_${index}_`)
    return bus && run.field('dsi.lanes', () => numberIn(run.machine, bus, 'num_data_lanes'))
  })
  return givenNumber(run, 'lane_num') ?? ((new Set(stated).size === 1 && stated[0]) || undefined)
}

function dpiConfig(run: Run, modeIndex: number): Value {
  const { machine } = run
  const config = machine.create(machine.type('esp_lcd_dpi_panel_config_t'), 'the DPI configuration')
  const fill = machine.global(`mode_${modeIndex}_`)
  const open = unknown(run, 'no header beside the file has a macro with the mode, so the application gives it')
  if (fill) machine.call(fill.address, [config.address, int(bitsOf(run))])
  else if (open.kind === 'unknown') config.fill(open)
  // A macro may fix the format, and then the panel must be told the same.
  if (fill) depthOf(run).bits = run.field('dsi.format', () => bitsIn(run, config)) || bitsOf(run)
  return config.address
}

/** Sets the members that Espressif's components share. The others stay 0, which selects the component's own commands. */
function vendorConfig(run: Run, modeIndex: number): Value {
  const { machine } = run
  const config = machine.global('vendor_config_')
  const memberOf = (object: Reference | undefined, name: string) =>
    object && (object.type.kind === 'foreign' || (object.type.kind === 'record' && pathToMember(object.type, name)))
      ? object.member(name)
      : undefined
  if (spiConnectorOf(run)) {
    const rgb = machine.create(machine.type('esp_lcd_rgb_panel_config_t'), 'the RGB configuration')
    // Without a DISP pin, the component turns the display on by a command.
    rgb.member('disp_gpio_num').store(int(-1))
    memberOf(config, 'rgb_config')?.store(rgb.address)
    return config?.address ?? NULL
  }
  const link = memberOf(config, 'mipi_config') ?? config
  const lanes = lanesOf(run)
  memberOf(link, 'dsi_bus')?.store(machine.create(ANY, 'the DSI bus').address)
  memberOf(link, 'dpi_config')?.store(dpiConfig(run, modeIndex))
  memberOf(link, 'lane_num')?.store(
    lanes ? int(lanes) : unknown(run, 'the header states no lane count', '--property lane_num=LANES'),
  )
  memberOf(memberOf(config, 'flags'), 'use_mipi_interface')?.store(int(1))
  return config?.address ?? NULL
}

function deviceConfig(run: Run, modeIndex: number): Value {
  const { machine } = run
  const config = machine.create(machine.type('esp_lcd_panel_dev_config_t'), 'the panel configuration')
  config.member('reset_gpio_num').store(int(RESET_PIN))
  config.member('rgb_ele_order').store(int(givenNumber(run, 'rgb_ele_order') ?? 0))
  config.member('vendor_config').store(vendorConfig(run, modeIndex))
  config.member('bits_per_pixel').store(int(bitsOf(run)))
  return config.address
}

/** The depth that the commands leave the panel in. A component's table often sets one, whatever it is asked for. */
function bitsInCommands({ board }: Run): number | undefined {
  const decoder = new DsiDecoder()
  const packets = board.events.flatMap((event) => (event.kind === 'write' ? event.packet : []))
  const last = packets.filter((packet) => decoder.decode(packet).command === 'set_pixel_format').at(-1)
  // Bits 6 to 4 are the format of the video.
  return { 5: 16, 6: 18, 7: 24 }[((last?.bytes[1] ?? 0) >> 4) & 7]
}

function reportSuccessor({ file, findings }: Run, modeIndex: number): void {
  const macro = modeMacros(file)[modeIndex]
  const successor = macro && differingSuccessor(file, macro)
  const message = `the mode is that of ${macro?.name} on ESP-IDF 5, and ${successor}, for later versions, has another`
  if (successor) findings.push(CODE_RULES.finding('code-assumed-value', message))
}

function describe(run: Run, modeIndex: number): Panel {
  reportSuccessor(run, modeIndex)
  const { mode, bits, staysInHighSpeed } = videoOf(run)
  const isChosen = givenNumber(run, 'bits_per_pixel') !== undefined
  const connector = spiConnectorOf(run)
  if (connector) return describeSpiPanel(run, connector, isChosen ? undefined : bitsOf(run))
  const asked = bits || bitsOf(run)
  const depth = (!isChosen && bitsInCommands(run)) || asked
  const format = FORMAT_FOR_BITS[depth]
  const choice =
    depth === asked
      ? `the application chooses it, and the code was run for ${asked} bits in RGB order; change that with --property bits_per_pixel=BITS or --property rgb_ele_order=1`
      : "from the component's last set_pixel_format command"
  if (depth !== asked) {
    const message = `the code was run for ${asked} bits a pixel, but its last set_pixel_format sets ${depth}, so the format was taken to be ${format}; pass --property bits_per_pixel=BITS`
    run.findings.push(CODE_RULES.finding('code-assumed-value', message))
  }
  if (staysInHighSpeed) {
    const message =
      'the component sets disable_lp to keep the link in high speed while blanking, which a descriptor cannot hold'
    run.findings.push(CODE_RULES.finding('code-left-out', message))
  }
  return present({
    connector: 'dsi',
    modes: mode && [mode],
    dsi: present({ lanes: lanesOf(run), format, flags: ['MODE_VIDEO', 'MODE_VIDEO_BURST', 'MODE_LPM'] }),
    inferred: {
      ...(format && !isChosen && { 'dsi.format': choice }),
      'dsi.flags': "ESP-IDF's host sends video in bursts, and commands in low-power mode",
    },
  })
}

/** ESP-IDF's errors are positive, all but one. */
function failure(name: string, result: Value | undefined): Value | string | undefined {
  if (result?.kind !== 'integer' || result.value <= 0n) return result
  return `the component's ${name} returns the error 0x${result.value.toString(16)}`
}

function driverPanel(run: Run, create: string, modeIndex: number, names: string[]): DriverPanel {
  const { machine } = run
  let panel: Reference | undefined
  const call = (name: string, ...values: Value[]) =>
    panel && failure(name, callMember(machine, panel, name, panel.address, ...values))
  const stops = (result: Value | string | undefined) =>
    typeof result === 'string' || (result?.kind === 'integer' && result.value < 0n) ? result : undefined
  function probe(): Value | string | undefined {
    const handle = machine.create(machine.type('esp_lcd_panel_handle_t'), 'the panel handle')
    const given = givenNumber(run, 'bits_per_pixel')
    let result: Value | undefined
    const connector = spiConnectorOf(run)
    const usual = connector ? SPI_BITS[connector] : USUAL_BITS
    for (const bits of given === undefined ? usual : [given]) {
      depthOf(run).bits = bits
      const values = [dsiIo.create(machine, true), deviceConfig(run, modeIndex), handle.address]
      result = machine.call(machine.global(create)?.address ?? NULL, values, create)
      if (result.kind !== 'integer' || result.value !== ERR_NOT_SUPPORTED) break
    }
    panel = objectAt(machine, handle.load())
    const error = failure(`${create}()`, result)
    return stops(error) ?? (panel ? error : `the component's ${create}() gives no panel`)
  }
  return {
    names,
    steps: {
      probe,
      prepare: () => stops(call('reset')) ?? call('init'),
      enable: () => call('disp_on_off', int(1)),
      disable: () => stops(call('disp_on_off', int(0))) ?? call('disp_sleep', int(1)),
    },
    describe: () => describe(run, modeIndex),
  }
}

/** The constructors that the file defines. */
function constructors({ file: { tokens }, machine }: Run): string[] {
  const uses = tokens.filter(({ text }, at) => text.startsWith('esp_lcd_new_panel_') && tokens[at + 1]?.text === '(')
  return [...new Set(uses.map(({ text }) => text))].filter((name) => {
    const type = machine.global(name)?.type
    return type?.kind === 'function' && !Object.hasOwn(lcd.functions ?? {}, name)
  })
}

/** One panel for each mode that the header offers. */
function panels(run: Run): DriverPanel[] {
  const all = constructors(run)
  if (all.length > 0 && !mentions(run, 'esp_lcd_new_panel_dpi') && !spiConnectorOf(run))
    return [
      panelOnOtherBus(run, "does not call esp_lcd_new_panel_dpi (a component's file for DSI often ends in _mipi.c)"),
    ]
  const create = all.find((name) => /_(?:mipi|dsi)$/.test(name)) ?? all[0]
  if (!create) return []
  const chip = create.replace('esp_lcd_new_panel_', '')
  const modes = spiConnectorOf(run) ? [] : modeMacros(run.file)
  if (modes.length === 0) return [driverPanel(run, create, 0, [chip])]
  return modes.map(({ name }, index) => driverPanel(run, create, index, modes.length > 1 ? [name] : [chip, name]))
}

export const espIdf: Platform = {
  name: 'ESP-IDF',
  libraries: [standard, system, lcd, rgbPanel],
  includeFolders: ['include', 'priv_include', 'private_include'],
  ownHeaders:
    /(?:^|\/)(?:(?:soc|hal|freertos|driver)\/\w+|esp_(?:check|log|err|idf_version|lcd_(?:panel_(?:commands|interface|io|vendor|ops|dev|rgb)|mipi_dsi|types)))\.h$/,
  application,
  panels,
}
