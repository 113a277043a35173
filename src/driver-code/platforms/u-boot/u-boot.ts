// U-Boot's panel class. The order of the calls is that of its hosts, drivers/video/stm32/stm32_dsi.c and tegra/dsi.c.
import type { Reference } from '../../../c/run/reference.ts'
import { sizeOf } from '../../../c/run/types.ts'
import { int, NULL, type Value } from '../../../c/run/values.ts'
import type { Dsi } from '../../../panel/dsi/dsi.ts'
import type { Panel } from '../../../panel/panel.ts'
import { EIO } from '../../board.ts'
import { Call, callMember, hasFailed, objectAt, textAt } from '../../call.ts'
import { type DriverPanel, type Library, names, type Platform } from '../../platform-table.ts'
import { CODE_RULES } from '../../rules.ts'
import { perRun, type Run } from '../../run.ts'
import { linkSettings } from '../drm/devices.ts'
import { dsiWrites, linkOf, links } from '../drm/dsi-writes.ts'
import { connectorFacts, modes } from '../drm/modes.ts'
import { basics } from '../kernel/basics.ts'
import { properties } from '../kernel/properties.ts'
import { time } from '../kernel/time.ts'
import { describeOtherBus, mentions, panelOnOtherBus } from '../other-bus.ts'
import { allocate, standard } from '../standard.ts'
import { compatibles, driverModel, newDevice, secondPanels, UCLASSES } from './driver-model.ts'

const headers = `
struct mipi_dsi_device { struct udevice *dev; unsigned channel, lanes; int format; unsigned long mode_flags; ...; };
struct mipi_dsi_panel_plat { struct mipi_dsi_device *device; unsigned lanes; int format; unsigned long mode_flags; };
struct panel_ops { int (*enable_backlight)(), (*set_backlight)(), (*get_display_timing)(), (*get_modes)(); ...; };

/* Unlike Linux, drivers/video/mipi_dsi.c sends this command in a generic packet. */
#define mipi_dsi_dcs_set_tear_scanline(device, line) \\
  min(mipi_dsi_generic_write(device, (u8[]){ MIPI_DCS_SET_TEAR_SCANLINE, (line) >> 8, line }, 3), 0)

/* Before 2020 the driver set the device's members itself. */
void take_link_(struct mipi_dsi_panel_plat *plat, struct mipi_dsi_device *device) {
  plat->device = device;
  if (!plat->lanes) return;
  device->lanes = plat->lanes;
  device->format = plat->format;
  device->mode_flags = plat->mode_flags;
}
void take_mode_(struct udevice *device, const struct panel_ops *ops) {
  struct display_timing timing = { 0 };
  struct videomode video;
  const struct drm_display_mode *list;
  if (ops->get_display_timing && !ops->get_display_timing(device, &timing)) {
    struct drm_display_mode *mode = drm_mode_create(NULL);
    videomode_from_timing(&timing, &video);
    drm_display_mode_from_videomode(&video, mode);
    drm_mode_probed_add(NULL, mode);
  } else if (ops->get_modes && ops->get_modes(device, &list) > 0) drm_mode_probed_add(NULL, list);
}
`

/** The settings of each link: those that it was attached with, or else those that the probe left. */
const settingsOf = perRun(() => new Map<number, Dsi>())

const panelClass: Library = {
  headers,
  functions: {
    mipi_dsi_attach(call) {
      if (call.board.fails(call.name)) return -EIO
      settingsOf(call.run).set(linkOf(call), linkSettings(call.run, call.object(0, 'mipi_dsi_device')))
      return 0
    },
  },
  harmless: names('mipi_dsi_detach'),
}

interface Match {
  compatible?: string
  data: Value
}

/** One panel device, bound to the driver. */
class PanelDevice {
  readonly #run: Run
  readonly #driver: Reference
  readonly #link: number
  readonly #device: Value
  readonly #plat: Value
  readonly #dsi: Reference
  #second: PanelDevice | undefined
  #hasMode = false

  constructor(run: Run, driver: Reference, match: Match, link = 0) {
    const { machine } = run
    const object = newDevice(run)
    const memory = (size: number) => (size > 0 ? allocate(new Call(run, 'calloc', []), size, true) : NULL)
    const sizeIn = (name: string) => Number(machine.known(driver.member(name).load(), name))
    const platType = machine.type('mipi_dsi_panel_plat')
    this.#run = run
    this.#driver = driver
    this.#link = link
    this.#device = compatibles.create(machine, match.compatible, object)
    this.#plat = memory(Math.max(sizeIn('plat_auto'), sizeOf(platType)))
    this.#dsi = machine.create(machine.type('mipi_dsi_device'), 'the DSI device')
    this.#dsi.member('dev').store(this.#device)
    objectAt(machine, this.#plat, 'mipi_dsi_panel_plat')
      ?.member('device')
      .store(links.create(machine, link, this.#dsi))
    object.member('name').store(driver.member('name').load())
    object.member('platdata').store(this.#plat)
    object.member('priv').store(memory(sizeIn('priv_auto')))
    object.member('driver_data').store(match.data)
    if (link === 0) secondPanels.create(machine, () => this.#secondDevice(match), object)
  }

  bind(): Value | undefined {
    const result = this.callDriver('bind')
    return hasFailed(result) ? result : this.callDriver('of_to_plat')
  }

  /** A probe powers the panel up, so it is part of the preparation. */
  prepare(): Value | undefined {
    const result = this.#probe()
    if (hasFailed(result)) return result
    if (!this.#hasMode) this.#callHost('take_mode_', this.#device, this.#driver.member('ops').load())
    this.#hasMode = true
    return this.callPanel('enable_backlight')
  }

  callDriver(name: string): Value | undefined {
    return callMember(this.#run.machine, this.#driver, name, this.#device)
  }

  callPanel(name: string, ...values: Value[]): Value | undefined {
    const { machine } = this.#run
    const operations = objectAt(machine, this.#driver.member('ops').load(), 'panel_ops')
    return callMember(machine, operations, name, this.#device, ...values)
  }

  #probe(): Value | undefined {
    const result = this.callDriver('probe')
    this.#callHost('take_link_', this.#plat, this.#dsi.address)
    settingsOf(this.#run).set(this.#link, linkSettings(this.#run, this.#dsi))
    return result
  }

  #secondDevice(match: Match): Value {
    if (!this.#second) {
      this.#second = new PanelDevice(this.#run, this.#driver, match, 1)
      this.#second.bind()
      this.#second.#probe()
    }
    return this.#second.#device
  }

  #callHost(name: string, ...values: Value[]): void {
    const { machine } = this.#run
    machine.call(machine.global(name)?.address ?? NULL, values, name)
  }
}

function describe(run: Run): Panel {
  const settings = settingsOf(run)
  const isSilent =
    settings.size > 0 && !settings.get(0)?.lanes && !run.board.events.some(({ kind }) => kind === 'write')
  if (isSilent && run.board.phase === 'unprepare')
    return describeOtherBus(run, 'sets no DSI lanes and sends no DSI packet')
  const facts = connectorFacts(run)
  if (settings.size > 0 && !facts.modes && !run.findings.some(({ path }) => path === 'modes')) {
    const message = "the driver gives no mode, so U-Boot takes it from the device tree's display-timings node"
    run.findings.push(CODE_RULES.finding('code-unknown-field', message, { path: 'modes' }))
  }
  // Without lanes, the driver has not set the link up, and the zeros of its other members say nothing.
  const dsi = settings.get(0)?.lanes ? settings.get(0) : {}
  return { connector: 'dsi', dsi: { ...dsi, ...(settings.size > 1 && { links: 2 }) }, ...facts }
}

const BACKLIGHT_DEFAULT = -2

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
      enable: () => device?.callPanel('set_backlight', int(BACKLIGHT_DEFAULT)),
      unprepare: () => device?.callDriver('remove'),
    },
    describe: () => describe(run),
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
  if (drivers.length > 0 && !mentions(run, 'mipi_dsi_panel_plat'))
    return [panelOnOtherBus(run, 'has no mipi_dsi_panel_plat')]
  return drivers.flatMap((driver) => matchesOf(run, driver).map((match) => driverPanel(run, driver, match)))
}

export const uBoot: Platform = {
  name: 'U-Boot',
  libraries: [standard, basics, time, properties, dsiWrites, modes, driverModel, panelClass],
  panels,
}
