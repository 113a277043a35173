// Which driver a panel is judged by.
import type { DeviceTreeNode } from '../panel/device-tree-node.ts'
import type { Panel, Reading } from '../panel/panel.ts'

/**
 * `entry`: the panel is, or will be, an entry of panel-simple or panel-edp, or a driver that panelkit writes.
 * `listed`: a node whose compatible has an entry in panel-simple or panel-edp; its `panel-timing` is an override.
 * `unknown`: a node that any other driver may bind to.
 */
export type Driver = 'entry' | 'panel-lvds' | 'panel-dpi' | 'panel-mipi-dbi' | 'listed' | 'unknown'

const GENERIC_DRIVERS = new Map<string, Driver>([
  ['panel-lvds', 'panel-lvds'],
  ['panel-dpi', 'panel-dpi'],
  ['panel-mipi-dbi-spi', 'panel-mipi-dbi'],
])

/** The driver of a generic node for this panel. Only LVDS and DPI panels have one. */
export function genericDriver({ connector = 'dpi' }: Panel): Driver {
  return GENERIC_DRIVERS.get(`panel-${connector}`) ?? 'entry'
}

function entryFor(compatible: string, entries: readonly Reading[]): Panel | undefined {
  // The kernel compares compatibles without regard to case.
  const name = compatible.toLowerCase()
  const found = entries.find(({ panel, aliases = [] }) =>
    [panel.compatible, ...aliases].some((own) => own?.includes(',') && own.toLowerCase() === name),
  )
  return found && { ...found.panel, compatible }
}

/** The driver that will bind to a node, with its entry if `entries`, the kernel's, have one. */
export function driverOf(node: DeviceTreeNode, entries: readonly Reading[] = []): { driver: Driver; entry?: Panel } {
  const generic = node.compatibles.map((name) => GENERIC_DRIVERS.get(name.toLowerCase())).find(Boolean)
  // panel-dpi is one more row of panel-simple's table, so an entry for a more specific compatible wins over it.
  if (generic && generic !== 'panel-dpi') return { driver: generic }
  for (const compatible of node.compatibles) {
    if (compatible.toLowerCase() === 'panel-dpi') return { driver: 'panel-dpi' }
    const entry = entryFor(compatible, entries)
    if (entry) return { driver: 'listed', entry }
  }
  return { driver: 'unknown' }
}
