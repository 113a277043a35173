import { controlBusOf } from '../../panel/control.ts'
import { PanelkitError } from '../../panel/errors.ts'
import type { Panel } from '../../panel/panel.ts'
import { bytesOfHex } from '../../support/bytes.ts'
import type { Backend, I2cFunctions } from '../backend.ts'
import type { Clock } from '../clock.ts'
import { DeviceError } from '../device-error.ts'
import { MockBacklight, type MockBacklightOptions } from './backlight.ts'
import { MockDsiHost } from './dsi-host.ts'
import { edidEeprom } from './edid-eeprom.ts'
import { MockAdapter } from './i2c-bus.ts'
import { type Fault, Journal, type Transaction } from './journal.ts'
import { MockPanelLines } from './panel-lines.ts'
import { MockScreen } from './screen.ts'
import { MockSmbusController } from './smbus-controller.ts'
import { MockSpiHost } from './spi-host.ts'
import { MockFile, MockSysfs } from './sysfs.ts'
import { VirtualClock } from './virtual-clock.ts'

/** The machine that `createMockBackend` builds. */
export interface MockOptions {
  /** Gives the connector its kind, the EEPROM its EDID, and an SMBus controller if the panel dims that way. */
  panel?: Panel
  /** The EEPROM's content, in place of the panel's `edid.bytes`. */
  edid?: Uint8Array
  /** The default is one device, lit at 255 of 255. */
  backlights?: MockBacklightOptions[]
  /** What the DDC adapter can do. The default is everything. */
  ddcFunctions?: Partial<I2cFunctions>
  /** Whether a login manager sets the brightness for a user without permission. By default there is none. */
  session?: boolean
  /** The default is a virtual clock, on which fades and retries take no real time. */
  clock?: Clock
}

/** A machine with one panel. */
export interface MockBackend extends Backend {
  readonly lines: MockPanelLines
  /** Where the panel's connector is DSI. */
  readonly dsi: MockDsiHost | undefined
  /** Where the panel takes its commands over SPI. */
  readonly spi: MockSpiHost | undefined
  /** Takes a frame, and tells what the panel shows of it. */
  readonly screen: MockScreen
  /** Such as `eDP-1`. */
  readonly connector: string
  readonly backlights: readonly MockBacklight[]
  /** Bus 0 is the mainboard's SMBus, and bus 1 the connector's DDC. */
  readonly buses: readonly [smbus: MockAdapter, ddc: MockAdapter]
  /** At address 0x2c of bus 0, where the panel has one. */
  readonly smbusController: MockSmbusController | undefined
  /** Every transaction so far, the oldest first. */
  readonly log: Transaction[]
  /** Arms a fault. Returns the function that clears it. */
  inject(fault: Fault): () => void
}

const CONNECTOR_NAMES = { lvds: 'LVDS-1', edp: 'eDP-1', dsi: 'DSI-1', dpi: 'DPI-1', spi: 'SPI-1' }
const GPU = '/sys/devices/pci0000:00/0000:00:02.0'
const SMBUS_HOST = '/sys/devices/pci0000:00/0000:00:1f.4'
const CONTROLLER_ADDRESS = 0x2c

export function createMockBackend(options: MockOptions = {}): MockBackend {
  const { panel = {}, clock = new VirtualClock() } = options
  const edid = Uint8Array.from(options.edid ?? bytesOfHex(panel.edid?.bytes ?? ''))
  const journal = new Journal(clock)
  const sysfs = new MockSysfs(journal)
  const lines = new MockPanelLines(clock)
  const dsi = panel.connector === 'dsi' ? new MockDsiHost(panel, { clock, lines }, journal) : undefined
  const spi = controlBusOf(panel) === 'spi' ? new MockSpiHost(panel, { clock, lines }, journal) : undefined
  const connector = CONNECTOR_NAMES[panel.connector ?? 'edp']
  const connectorPath = `${GPU}/drm/card0/card0-${connector}`
  sysfs.addDevice('drm', connectorPath, { status: 'connected', edid: new MockFile(() => edid) })

  const showLight = () => lines.setBacklight(backlights.some(({ lit }) => lit) || smbusController?.lit === true)
  const smbusController = panel.backlight?.control?.includes('smbus') ? new MockSmbusController(showLight) : undefined
  const backlights = (options.backlights ?? [{}]).map((settings) => {
    const backlight = new MockBacklight(settings, showLight)
    const parent = settings.underConnector === false ? '/sys/devices/virtual/backlight' : connectorPath
    sysfs.addDevice('backlight', `${parent}/${backlight.name}`, backlight.files)
    return backlight
  })
  showLight()

  const addBus = (bus: number, parent: string, name: string, functions?: Partial<I2cFunctions>) => {
    const path = `${parent}/i2c-${bus}`
    sysfs.addDevice('i2c-dev', `${path}/i2c-dev/i2c-${bus}`, { name })
    sysfs.addDevice('i2c-adapter', path, { name })
    sysfs.link(`i2c-${bus}`, `/sys/bus/i2c/devices/i2c-${bus}`, path)
    return new MockAdapter(bus, { plain: true, byte: true, block: true, ...functions }, journal, clock)
  }
  const smbus = addBus(0, SMBUS_HOST, 'SMBus mock adapter', { plain: false })
  const ddc = addBus(1, GPU, 'mock DDC', options.ddcFunctions)
  const buses = [smbus, ddc] as const
  sysfs.link('i2c-1', `${connectorPath}/ddc`, `${GPU}/i2c-1`)
  if (smbusController) smbus.chips.set(CONTROLLER_ADDRESS, smbusController)
  if (edid.length > 0) for (const [address, chip] of edidEeprom(edid)) ddc.chips.set(address, chip)

  return {
    clock,
    sysfs,
    store: new Map<string, number>(),
    lines,
    dsi,
    spi,
    screen: new MockScreen(panel, lines, (spi ?? dsi)?.panel),
    connector,
    backlights,
    buses,
    smbusController,
    log: journal.log,
    inject(fault) {
      const devices = [
        ...backlights.map(({ name }) => name),
        ...buses.map((_, bus) => `i2c-${bus}`),
        ...(dsi?.devices ?? []),
        ...(spi?.devices ?? []),
      ]
      if (devices.includes(fault.device)) return journal.inject(fault)
      throw new PanelkitError('not-found', `the mock has no device "${fault.device}"; it has ${devices.join(', ')}`)
    },
    async openI2c(bus) {
      const adapter = buses[bus]
      if (!adapter) throw new DeviceError('ENOENT', 'open', `/dev/i2c-${bus}`)
      return adapter.open()
    },
    async setBrightnessThroughSession(device, level) {
      if (!options.session) throw new PanelkitError('unsupported', 'there is no login manager')
      const path = `/sys/class/backlight/${device}/brightness`
      journal.record({ device, operation: 'session', path, text: `${level}\n` }, 'SetBrightness', (fail) => {
        const backlight = backlights.find(({ name }) => name === device) ?? fail('ENODEV')
        if (level > backlight.max) fail('EINVAL')
        backlight.press(level)
      })
    },
  }
}
