import type { Source } from '../panel/panel.ts'
import { readingName } from '../panel/reading-name.ts'
import { isOnKnownBus, type LoadedPanel, loadDriver } from './driver.ts'
import type { DriverOptions } from './options.ts'
import { CODE_RULES } from './rules.ts'

const isOfOtherBus = (loaded: LoadedPanel) => !isOnKnownBus(loaded)

/** Learns the DSI and SPI panels of a driver by running its C code in an interpreter, on an emulated board. */
export async function readDriver(input: string | Uint8Array, options: DriverOptions = {}): Promise<Source> {
  const panels = await loadDriver(input, options)
  const others = panels.filter(isOfOtherBus).map(({ reading }) => readingName(reading))
  const message = `the driver attaches no DSI device for ${others.slice(0, 5).join(', ')}, so those commands are not read`
  // A platform may know the reason better.
  const reason = panels
    .filter(isOfOtherBus)
    .flatMap(({ reading }) => reading.findings)
    .find(({ rule }) => rule === 'code-not-dsi')
  return {
    readings: panels.filter((panel) => !isOfOtherBus(panel)).map(({ reading }) => reading),
    findings: others.length > 0 ? [reason ?? CODE_RULES.finding('code-not-dsi', message)] : [],
  }
}
