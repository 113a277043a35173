import type { TargetOptions } from '../formats/kernel/target/target.ts'
import type { DeviceTreeNode } from '../panel/device-tree-node.ts'
import type { Finding } from '../panel/finding.ts'
import { modesOf } from '../panel/mode.ts'
import type { Panel, Reading } from '../panel/panel.ts'
import { chainOf, type ViaOptions } from '../via/chain.ts'
import { chainFindings } from '../via/findings.ts'
import { BANDWIDTH_RULES } from './bandwidth.ts'
import { driverOf, genericDriver } from './driver.ts'
import { DSI_RULES } from './dsi.ts'
import { IDENTITY_RULES } from './identity.ts'
import { LIMIT_RULES } from './limits.ts'
import { MODE_RULES } from './modes.ts'
import { NODE_RULES } from './node.ts'
import { OVERRIDE_RULES } from './override.ts'
import { POWER_RULES } from './power.ts'
import { PROBE_RULES } from './probe.ts'
import type { Context, Rule, Topic } from './rule.ts'
import { CHECK_RULES } from './rules.ts'
import { SIZE_RULES } from './size.ts'
import { SPI_RULES } from './spi.ts'

export const RULES: readonly Rule[] = [
  ...NODE_RULES,
  ...OVERRIDE_RULES,
  ...MODE_RULES,
  ...LIMIT_RULES,
  ...SIZE_RULES,
  ...PROBE_RULES,
  ...BANDWIDTH_RULES,
  ...DSI_RULES,
  ...SPI_RULES,
  ...POWER_RULES,
  ...IDENTITY_RULES,
]

/** Options of `checkPanel`. By default, a panel is judged as an entry of panel-simple or panel-edp. */
export interface CheckOptions extends TargetOptions, ViaOptions {
  /** Runs only the rules of these topics, and those of `via`. */
  topics?: readonly Topic[]
  /** The `node` of a reading from a device tree. The panel is then judged by the driver that will bind to it. */
  node?: DeviceTreeNode
  /** The entries of the kernel's panel-simple and panel-edp. A node's timing override is compared with its entry. */
  entries?: readonly Reading[]
  /** Judges the panel as one that will be written as a panel-lvds or panel-dpi node. */
  generic?: boolean
  /** Applies only the rules that hold for any panel, as for a reading with `hasOwnDriver`. */
  hasOwnDriver?: boolean
}

function contextOf(panel: Panel, { node, entries, generic, hasOwnDriver, target }: CheckOptions): Context {
  const written = generic ? genericDriver(panel) : 'entry'
  const driver = hasOwnDriver ? 'unknown' : panel.connector === 'spi' ? 'panel-mipi-dbi' : written
  return { driver, ...(node && driverOf(node, entries)), node, target, searchedEntries: entries !== undefined }
}

/** Finds the faults in a panel: what its driver would refuse or warn of, and what breaks its datasheet's limits. */
export function checkPanel(panel: Panel, options: CheckOptions = {}): Finding[] {
  const modes = modesOf(panel)
  const context = contextOf(panel, options)
  const applies = ({ topic, drivers }: Rule) =>
    (options.topics?.includes(topic) ?? true) && (drivers?.includes(context.driver) ?? true)
  const chain = chainOf(options)
  const own = RULES.filter(applies).flatMap((rule) =>
    Array.from(rule.check(panel, modes, context), ([severity, message, place]) =>
      CHECK_RULES.finding(rule.name, message, { ...place, severity }),
    ),
  )
  return chain ? [...own, ...chainFindings(chain, panel)] : own
}
