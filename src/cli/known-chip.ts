// What to tell a user whose panel's chip already has a driver.
import { FIND_RULES } from '../find/rules.ts'
import { chipMatches, type KernelDrivers } from '../find/search.ts'
import { fingerprint } from '../find/start-up.ts'
import { loadTree } from '../find/tree.node.ts'
import { findChipDriver } from '../into/chip-drivers.ts'
import { controlOf } from '../panel/control.ts'
import { PanelkitError } from '../panel/errors.ts'
import type { Reading } from '../panel/panel.ts'
import { tracer } from '../support/trace.ts'
import { isQuiet, noteFindings } from './output.ts'
import { named } from './sources.ts'

const trace = tracer('find')

export const howToAdd = (driver: string): string =>
  findChipDriver(driver)
    ? `add the panel to it with "panelkit patch --into ${driver}"`
    : 'add the panel to it by hand, because "panelkit patch --into" does not support that driver'

/** A tree that has only headers is enough to write for, so one whose drivers cannot be read is no error. */
async function driversIn(tree: string): Promise<KernelDrivers> {
  try {
    return await loadTree(tree)
  } catch (error) {
    if (!(error instanceof PanelkitError)) throw error
    trace('no drivers to compare with: %s', error.message)
    return { entries: [] }
  }
}

/** For a command that has written new drivers. */
export async function warnOfKnownChips(readings: readonly Reading[], tree: string): Promise<void> {
  if (isQuiet() || !readings.some(({ panel }) => fingerprint(controlOf(panel)))) return
  const drivers = await driversIn(tree)
  for (const reading of readings) {
    const [best] = chipMatches(reading.panel, drivers)
    if (best?.kind !== 'same-chip') continue
    const message = `${best.driver} already drives this panel's chip, and mainline refuses a second driver for a chip; ${howToAdd(best.driver)}`
    noteFindings(named(reading, [FIND_RULES.finding('chip-has-driver', message)]))
  }
}
