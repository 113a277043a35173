// Runs the driver that follows a descriptor.

import { CHECK_RULES } from '../check/rules.ts'
import { dcsSwitch } from '../driver/dsi-backlight.ts'
import { createPanelDriver, driverName, type PanelDriver } from '../driver/panel-driver.ts'
import { controlBusOf, controlOf } from '../panel/control.ts'
import { needsOwnDriver } from '../panel/dsi/dsi.ts'
import type { Panel } from '../panel/panel.ts'
import { type Rig, runScenario, type SimulateOptions, type Subject } from './bench.ts'
import { callOrderLimits, failedCall, olderPanelEdp, stockDriverLimits } from './power/known-driver-limits.ts'
import type { Simulation } from './report.ts'

export type { SimulateOptions }

function load(panel: Panel, rig: Rig, options: SimulateOptions): PanelDriver {
  const dimmer = dcsSwitch(panel, rig.dsi, () => driver.prepared)
  const light = (on: boolean) => () => {
    rig.lines.setBacklight(on)
    return on ? dimmer?.on() : dimmer?.off()
  }
  const driver = createPanelDriver(panel, rig, { ...options, backlight: { on: light(true), off: light(false) } })
  return driver
}

/** Powers a panel on and off as the kernel's driver would with its `delay`, and judges that by its datasheet. */
export async function simulate(panel: Panel, options: SimulateOptions = {}): Promise<Simulation> {
  const sendsCommands = controlBusOf(panel) === 'spi' || needsOwnDriver(panel.dsi)
  const lacking = ((sendsCommands && controlOf(panel)?.unsupported) || []).map((text) =>
    CHECK_RULES.finding('dsi-unsupported', `the emulated panel lacks ${text}`),
  )
  const subject: Subject = {
    name: driverName(panel),
    sendsCommands,
    findings: [...olderPanelEdp(panel), ...lacking],
    excuses(isDisorderly) {
      const ofDriver = stockDriverLimits(panel)
      const ofCaller = isDisorderly ? callOrderLimits(panel) : undefined
      return (violation) => ofDriver(violation) ?? ofCaller?.(violation)
    },
    load: (rig) => load(panel, rig, options),
    // An error with a `cause` only repeats an earlier failure, so it is a warning too.
    failure: (call, error, { injected }) => failedCall(panel, call, error, injected || error.cause !== undefined),
  }
  return runScenario(panel, subject, options)
}
