// What the emulator sends to an SPI panel, for comparing with a real driver.
import { createMockBackend } from '../backend/mock/backend.ts'
import type { LineEvent } from '../backend/mock/panel-lines.ts'
import type { SpiWord } from '../backend/mock/spi-host.ts'
import { createPanelDriver } from '../driver/panel-driver.ts'
import type { Panel } from '../panel/panel.ts'
import { requireSpiBus } from '../panel/spi/spi.ts'

/** One half of a power cycle. Times are from the driver's start, and a word takes none, so each gap is a wait. */
export interface SpiTraceHalf {
  words: SpiWord[]
  /** The changes of the supply (`vdd`) and of the reset (1 is asserted). */
  lines: LineEvent[]
  /** When the driver's last call returned. */
  endMs: number
}

/**
 * One power cycle of the panel's driver: `on` is prepare and enable, and `off` is disable and unprepare. For a DBI
 * panel, `on` starts with the read of the power mode unless it is write-only, and ends with the commands of the first
 * frame, without its pixels.
 */
export async function spiTraceOf(panel: Panel): Promise<{ on: SpiTraceHalf; off: SpiTraceHalf }> {
  requireSpiBus(panel.spi)
  const mock = createMockBackend({ panel })
  const driver = createPanelDriver(panel, mock)
  const events: LineEvent[] = []
  mock.lines.watch((event) => ['vdd', 'reset'].includes(event.signal) && events.push(event))
  const wordsSoFar = () => mock.spi?.words ?? []

  async function half(...calls: (() => Promise<void>)[]): Promise<SpiTraceHalf> {
    const before = wordsSoFar().length
    for (const call of calls) await call()
    return { words: wordsSoFar().slice(before), lines: events.splice(0), endMs: mock.clock.now() }
  }

  return { on: await half(driver.prepare, driver.enable), off: await half(driver.disable, driver.unprepare) }
}
