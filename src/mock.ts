// `panelkit/mock`: a machine with a panel, for other people's tests.
import { createMockBackend as createMachine, type MockBackend, type MockOptions } from './backend/mock/backend.ts'
import { toEdid } from './formats/edid/write.ts'
import { modesOf } from './panel/mode.ts'

export type { MockBackend, MockOptions } from './backend/mock/backend.ts'
export type { MockBacklight, MockBacklightOptions } from './backend/mock/backlight.ts'
export type { DsiEvent, MockDsiHost } from './backend/mock/dsi-host.ts'
export type { DsiPanelState, VirtualDsiPanel } from './backend/mock/dsi-panel.ts'
export type { I2cChip, MockAdapter } from './backend/mock/i2c-bus.ts'
export type { Fault, Transaction } from './backend/mock/journal.ts'
export type { LineEvent, MockPanelLines } from './backend/mock/panel-lines.ts'
export type { MockScreen } from './backend/mock/screen.ts'
export type { MockSmbusController } from './backend/mock/smbus-controller.ts'
export type { MockSpiHost, SpiWord } from './backend/mock/spi-host.ts'
export type { MockFile } from './backend/mock/sysfs.ts'

/** An LVDS or eDP panel whose descriptor has modes but no EDID bytes gets an EDID made from them. */
export function createMockBackend(options: MockOptions = {}): MockBackend {
  const { panel = {}, edid } = options
  const hasEeprom = !['dsi', 'dpi', 'spi'].includes(panel.connector ?? '') && modesOf(panel).length > 0
  return createMachine(hasEeprom && !edid && !panel.edid?.bytes ? { ...options, edid: toEdid(panel) } : options)
}
