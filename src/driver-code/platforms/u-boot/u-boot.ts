// U-Boot's panel class. Its hosts (stm32_dsi.c, Tegra's dsi.c, dw_mipi_dsi_rockchip.c and NXP's) probe the panel, give it
// a DSI device, ask for its timing, call enable_backlight and start the video. Only Tegra's then calls set_backlight.
import { CError } from '../../../c/place.ts'
import type { Reference } from '../../../c/run/reference.ts'
import { sizeOf } from '../../../c/run/types.ts'
import { int, NULL, truthOf, type Value } from '../../../c/run/values.ts'
import type { Panel } from '../../../panel/panel.ts'
import { Call, callMember, hasFailed, objectAt, textAt } from '../../call.ts'
import { type DriverPanel, names, type Platform } from '../../platform-table.ts'
import { CODE_RULES } from '../../rules.ts'
import type { Run } from '../../run.ts'
import { Settings } from '../../settings.ts'
import { dsiWrites, links } from '../drm/dsi-writes.ts'
import { reportLateSettings, settingsAtAttach } from '../drm/link.ts'
import { connectorFacts, connectorOf, modes } from '../drm/modes.ts'
import { basics } from '../kernel/basics.ts'
import { properties } from '../kernel/properties.ts'
import { registers } from '../kernel/registers.ts'
import { time } from '../kernel/time.ts'
import { describeOtherBus, mentions, panelOnOtherBus } from '../other-bus.ts'
import { allocate, standard } from '../standard.ts'
import { BACKLIGHT_DEFAULT, compatibles, driverModel, newDevice, secondPanels, UCLASSES } from './driver-model.ts'
import { i2cChips } from './i2c.ts'
import { describeLink, dsiHost, setUpHost, takePlat } from './link.ts'
import { pins } from './pins.ts'

interface Match {
  compatible?: string
  data: Value
}

/** Percent. */
const [DIM, BRIGHT, FULL] = [23, 67, 100]

const OPERATIONS = names('enable_backlight set_backlight get_display_timing get_modes')
const DSI_WRITER = /^mipi_dsi_(?:dcs_|generic_write)/

const VENDOR_HOST =
  "the driver sends its packets through a vendor's own DSI host, and has no mipi_dsi_panel_plat; if its commands stand in the device tree, as Rockchip's do, give that as SOURCE"

const firstWriter = ({ file }: Run) => file.tokens.find(({ text }) => DSI_WRITER.test(text))

const hasSent = ({ board }: Run) => board.events.some(({ kind }) => kind === 'write')

/** One panel device, bound to the driver. */
class PanelDevice {
  /** Whether set_backlight does more with its percentage than pass it on to the host's backlight. */
  dims = false
  readonly #run: Run
  readonly #driver: Reference
  readonly #operations: Reference | undefined
  readonly #number: number
  readonly #device: Value
  readonly #plat: Reference
  readonly #dsi: Reference
  #second: PanelDevice | undefined
  #isConnected = false
  #startsInSetBacklight = false

  /** `number` is that of its link. */
  constructor(run: Run, driver: Reference, match: Match, number = 0) {
    const { machine } = run
    const object = newDevice(run)
    const call = new Call(run, 'calloc', [])
    const memory = (size: number) => (size > 0 ? allocate(call, size, true) : NULL)
    const sizeIn = (name: string) => Number(machine.known(driver.member(name).load(), name))
    const plat = memory(Math.max(sizeIn('plat_auto'), sizeOf(machine.type('mipi_dsi_panel_plat'))))
    this.#run = run
    this.#driver = driver
    this.#operations = objectAt(machine, driver.member('ops').load(), 'panel_ops')
    this.#number = number
    this.#device = compatibles.create(machine, match.compatible, object)
    this.#plat = call.with(plat).object(0, 'mipi_dsi_panel_plat')
    this.#dsi = machine.create(machine.type('mipi_dsi_device'), 'the DSI device')
    this.#dsi.member('dev').store(this.#device)
    object.member('name').store(driver.member('name').load())
    object.member('platdata').store(plat)
    object.member('priv').store(memory(sizeIn('priv_auto')))
    object.member('driver_data').store(match.data)
    if (number === 0) secondPanels.create(machine, () => this.#secondDevice(match), object)
  }

  bind(): Value | undefined {
    const result = this.callDriver('bind')
    return hasFailed(result) ? result : this.callDriver('of_to_plat')
  }

  /** A probe powers the panel up, so it is part of the preparation. */
  prepare(): Value | undefined {
    const probed = this.callDriver('probe')
    if (hasFailed(probed)) return probed
    if (!this.#isConnected) this.#connect()
    const result = this.#callPanel('enable_backlight')
    if (hasFailed(result)) return result
    // Tegra's older host called set_backlight before the video, and its panels sent all their packets there.
    this.#startsInSetBacklight ||= this.#hasSetBacklight && !hasSent(this.#run) && Boolean(firstWriter(this.#run))
    return this.#startsInSetBacklight ? this.setBacklight(BACKLIGHT_DEFAULT) : result
  }

  enable(): Value | undefined {
    return this.#startsInSetBacklight ? undefined : this.setBacklight(BACKLIGHT_DEFAULT)
  }

  /** Sets two brightnesses on the running panel, off the record. */
  tryDimming(): undefined {
    if (!this.#hasSetBacklight) return
    const { board } = this.#run
    board.unobserved(() => {
      const [dim, bright] = [DIM, BRIGHT, BACKLIGHT_DEFAULT].map((percent) => {
        const { length } = board.events
        this.setBacklight(percent)
        return JSON.stringify(board.events.slice(length))
      })
      this.dims = dim !== bright
    })
  }

  setBacklight(percent: number): Value | undefined {
    return this.#callPanel('set_backlight', int(percent))
  }

  callDriver(name: string): Value | undefined {
    return callMember(this.#run.machine, this.#driver, name, this.#device)
  }

  describe(): Panel {
    const run = this.#run
    if (!this.#isConnected) return { connector: 'dsi', dsi: {} }
    const showsDsi = settingsAtAttach(run) || hasSent(run) || mentions(run, 'mipi_dsi_attach')
    if (!showsDsi && run.board.phase === 'unprepare')
      return describeOtherBus(run, 'sets no DSI lanes and sends no DSI packet')
    const facts = connectorFacts(run)
    if (!facts.modes && !run.findings.some(({ path }) => path === 'modes')) {
      const message = "the driver gives no mode, so U-Boot takes it from the device tree's display-timings node"
      run.findings.push(CODE_RULES.finding('code-unknown-field', message, { path: 'modes' }))
    }
    if (this.#operations) new Settings(run, this.#operations).reportUnread('the panel class', OPERATIONS)
    const link = describeLink(run, this.#dsi, this.#plat)
    return { connector: 'dsi', dsi: { ...link, ...(this.#second && { links: 2 }) }, ...facts }
  }

  get #hasSetBacklight(): boolean {
    return this.#operations !== undefined && truthOf(this.#operations.member('set_backlight').load()) !== false
  }

  #callPanel(name: string, ...values: Value[]): Value | undefined {
    const result = callMember(this.#run.machine, this.#operations, name, this.#device, ...values)
    reportLateSettings(this.#run)
    return result
  }

  /** What a host does once the panel is probed. Tegra's asks for the timing before it reads the plat, and the others after. */
  #connect(): void {
    const { machine } = this.#run
    this.#isConnected = true
    this.#plat.member('device').store(links.create(machine, this.#number, this.#dsi))
    takePlat(this.#dsi, this.#plat)
    if (this.#number === 0 && this.#operations) {
      const info = connectorOf(this.#run).object.member('display_info')
      const values = [this.#device, this.#operations.address, info.address]
      machine.call(machine.global('take_mode_')?.address ?? NULL, values, 'take_mode_')
    }
    takePlat(this.#dsi, this.#plat)
    setUpHost(this.#run, this.#number, this.#dsi)
  }

  #secondDevice(match: Match): Value {
    if (!this.#second) {
      this.#second = new PanelDevice(this.#run, this.#driver, match, 1)
      this.#second.bind()
      this.#second.callDriver('probe')
      this.#second.#connect()
    }
    return this.#second.#device
  }
}

function driverPanel(run: Run, driver: Reference, match: Match): DriverPanel {
  let device: PanelDevice | undefined
  const name = textAt(run.machine, driver.member('name').load())
  return {
    compatible: match.compatible,
    names: name ? [name] : [],
    steps: {
      probe() {
        device = new PanelDevice(run, driver, match)
        return device.bind()
      },
      prepare: () => device?.prepare(),
      enable: () => device?.enable(),
      backlight: () => device?.setBacklight(BRIGHT),
      disable: () => device?.tryDimming(),
      unprepare: () => device?.callDriver('remove'),
    },
    describe: () => device?.describe() ?? { connector: 'dsi', dsi: {} },
    brightness: () => (device?.dims ? { code: BRIGHT, max: FULL } : undefined),
  }
}

function matchesOf({ machine }: Run, driver: Reference): Match[] {
  const first = objectAt(machine, driver.member('of_match').load(), 'udevice_id')
  const matches: Match[] = []
  for (let index = 0; first?.element(index).isInBounds; index++) {
    const compatible = textAt(machine, first.element(index).member('compatible').load())
    if (!compatible) break
    matches.push({ compatible, data: first.element(index).member('data').load() })
  }
  return matches.length > 0 ? matches : [{ data: int(0) }]
}

function panels(run: Run): DriverPanel[] {
  const drivers = run.machine.globalsOfType('driver').filter((driver) => {
    const id = driver.member('id').load()
    return id.kind === 'integer' && Number(id.value) === UCLASSES.UCLASS_PANEL
  })
  if (drivers.length > 0 && !mentions(run, 'mipi_dsi_panel_plat')) {
    const writer = firstWriter(run)
    if (writer) throw new CError(writer, VENDOR_HOST, 'unsupported')
    return [panelOnOtherBus(run, 'has no mipi_dsi_panel_plat')]
  }
  // Tegra's older host and some bridges are in the panel class too.
  if (drivers.length > 0 && mentions(run, 'mipi_dsi_host_ops')) return [panelOnOtherBus(run, 'is a DSI host itself')]
  return drivers.flatMap((driver) => matchesOf(run, driver).map((match) => driverPanel(run, driver, match)))
}

export const uBoot: Platform = {
  name: 'U-Boot',
  libraries: [standard, basics, time, properties, registers, dsiWrites, modes, driverModel, pins, i2cChips, dsiHost],
  panels,
}
