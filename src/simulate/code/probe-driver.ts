// A driver's own C on a mock backend, for its author's tests.
import type { Clock } from '../../backend/clock.ts'
import type { MockDsiHost } from '../../backend/mock/dsi-host.ts'
import type { MockPanelLines } from '../../backend/mock/panel-lines.ts'
import type { MockSpiHost } from '../../backend/mock/spi-host.ts'
import { VirtualClock } from '../../backend/mock/virtual-clock.ts'
import type { PanelDriver, PanelDriverOptions } from '../../driver/panel-driver.ts'
import { isOnKnownBus, type LoadedPanel, loadDriver } from '../../driver-code/driver.ts'
import type { DriverOptions } from '../../driver-code/options.ts'
import { isNotDbi } from '../../driver-code/rules.ts'
import { PanelkitError, usageError } from '../../panel/errors.ts'
import { findByName } from '../../panel/names.ts'
import { readingName } from '../../panel/reading-name.ts'
import { gapsOf } from './gaps.ts'
import { RunningCode, wire } from './running-code.ts'

/** The options of `probeDriver`. */
export interface ProbeDriverOptions extends DriverOptions, Pick<PanelDriverOptions, 'mode'> {
  /** The compatible of the panel, if the driver has several. */
  panel?: string
  /** What is switched on after `enable` and off before `disable`. The default is the mock's backlight line. */
  backlight?: PanelDriverOptions['backlight']
}

export async function loadOnePanel(input: string | Uint8Array, options: ProbeDriverOptions): Promise<LoadedPanel> {
  const all = await loadDriver(input, options)
  const nameOf = ({ reading }: LoadedPanel) => readingName(reading)
  const namesOf = (loaded: LoadedPanel) => [nameOf(loaded), ...(loaded.reading.aliases ?? [])]
  const [found, other] = options.panel === undefined ? all : findByName(options.panel, all, namesOf)
  if (!found || other) throw usageError(`set the option "panel" to one of ${all.map(nameOf).join('; ')}`)
  const refusal = found.reading.findings.find(isNotDbi)
  if (refusal) throw new PanelkitError('unsupported', refusal.message)
  if (isOnKnownBus(found)) return found
  throw new PanelkitError('unsupported', `the driver attaches no DSI device for ${nameOf(found)}`)
}

/**
 * Runs the probe of a DSI or SPI panel driver's C on a mock, and gives the driver. Its calls run the C, and reject if it returns
 * an error. Faults that are injected into the mock reach the C.
 */
export async function probeDriver(
  input: string | Uint8Array,
  { clock, lines, dsi, spi }: { clock: Clock; lines: MockPanelLines; dsi?: MockDsiHost; spi?: MockSpiHost },
  options: ProbeDriverOptions = {},
): Promise<PanelDriver> {
  if (!(clock instanceof VirtualClock)) throw usageError("a driver's code needs the mock's own virtual clock")
  const loaded = await loadOnePanel(input, options)
  const gap = gapsOf(loaded).find(({ severity }) => severity === 'error')
  if (gap) throw new PanelkitError('missing-fact', gap.message)
  const links = loaded.reading.panel.dsi?.links ?? 1
  const isOnSpi = loaded.reading.panel.spi !== undefined
  if (isOnSpi && !spi)
    throw usageError("the mock has no SPI host; make it with a panel that has spi, such as the driver's")
  if (!isOnSpi && dsi?.devices.length !== links) {
    const panel = `{ connector: 'dsi'${links > 1 ? ', dsi: { links: 2 }' : ''} }`
    throw usageError(`the mock's DSI host does not fit the driver; make it with createMockBackend({ panel: ${panel} })`)
  }
  const driver = new RunningCode(wire(loaded, options.mode), {
    clock,
    lines,
    ...(isOnSpi ? { spi } : { dsi }),
  }).asDriver(options)
  driver.probe()
  return driver
}
