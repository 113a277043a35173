// MediaTek's LCM drivers, as a platform.
import type { Reference } from '../../../c/run/reference.ts'
import { int, NULL, truthOf } from '../../../c/run/values.ts'
import type { Mode } from '../../../panel/panel.ts'
import { textAt } from '../../call.ts'
import type { DriverEvent } from '../../events.ts'
import type { DriverPanel, Platform } from '../../platform-table.ts'
import { CODE_RULES, inCode } from '../../rules.ts'
import type { Run } from '../../run.ts'
import { KERNEL } from '../kernel/kernel.ts'
import { mediatekBoard, TELLTALE_BRIGHTNESS } from './board.ts'
import { commandRoute } from './command-queue.ts'
import { recordDimmingAfter, recordEndsOfRange } from './dimming-trials.ts'
import { reportUpdate, reportUseOfId } from './lcm-hooks.ts'
import { driversOf, INIT, Lcm, lcmInterface, RESUME, reportOtherMembers, SUSPEND, UPDATE } from './lcm-host.ts'
import { lcmParams } from './lcm-params.ts'
import { reportLoneBiasPin, reportUnsetPins } from './lcm-pins.ts'
import { firstPowerUp, rehearse, reportUseOfResume } from './lcm-power-up.ts'
import { ordinaryUse } from './phone-state.ts'

/** Nearly every driver defines the struct of its tables itself, and all in the same order. A few share a header for it. */
function reportAssumedTable({ file: { tokens }, findings, board }: Run): void {
  const uses = tokens.flatMap((token, at) =>
    token.text === 'LCM_setting_table' ? [{ token, next: tokens[at + 1] }] : [],
  )
  if (!uses[0] || uses.some(({ next }) => next?.text === '{')) return
  const message = 'struct LCM_setting_table is not defined in this file, and was taken to hold cmd, count and para_list'
  findings.push(CODE_RULES.finding('code-assumed-type', message, inCode(uses[0].token)))
  const long = board.events.find((event) => event.kind === 'wait' && event.microseconds > 0xff * 1000)
  const doubt =
    'if this wait comes from a struct LCM_setting_table whose count is a byte, as is usual, it is cut to its low 8 bits'
  if (long) findings.push(CODE_RULES.finding('code-assumed-value', doubt, inCode(long.place)))
}

function lcmPanel(run: Run, driver: Reference, index: number): DriverPanel {
  const { machine } = run
  const lcm = new Lcm(run, driver)
  const has = (name: string) => truthOf(driver.member(name).load())
  const { address } = driver
  function brightness() {
    const max = lcm.params.mostBrightness
    return max > TELLTALE_BRIGHTNESS.max ? { code: max > 0x17f ? 0x17f : 0x100, max } : TELLTALE_BRIGHTNESS
  }
  /** The hosts from the MT6582 on keep the video running. */
  function dim(level: number): DriverEvent[] {
    commandRoute(run).isInVideo = lcm.params.isVideo
    const events = has('set_backlight_cmdq')
      ? lcm.perform(['set_backlight_cmdq'], NULL, int(level))
      : lcm.perform(['set_backlight'], int(level))
    commandRoute(run).isInVideo = false
    return events
  }
  function checkUpdate({ hdisplay: width, vdisplay: height }: Mode): void {
    const events = rehearse(run, index, UPDATE, ...[0, 0, width, height].map((number) => int(number)))
    reportUpdate(run, events ?? [], lcm.params.isVideo ? undefined : { width, height })
  }
  let hasStarted = false
  return {
    names: [
      textAt(machine, driver.member('name').load()) ?? [],
      (address.kind === 'pointer' && address.block?.name) || [],
    ].flat(),
    laterPowerUp: 'resume',
    steps: {
      probe: () => lcm.probe(),
      prepare() {
        const init = hasStarted ? undefined : rehearse(run, index, INIT)
        const entries = hasStarted ? RESUME : firstPowerUp(run, index, init)
        const done = lcm.perform(entries)
        if (init) reportUseOfResume(run, entries, init, done)
        hasStarted = true
        return undefined
      },
      backlight() {
        const { code } = brightness()
        const usual = dim(code)
        recordEndsOfRange(run, brightness(), usual, dim)
        recordDimmingAfter(
          run,
          () => lcm.perform([...SUSPEND, ...RESUME]),
          usual,
          () => dim(code),
        )
        return undefined
      },
      unprepare: () => void lcm.perform(SUSPEND),
    },
    describe() {
      reportAssumedTable(run)
      if (!lcm.params.isDsi) return {}
      const panel = lcm.params.describe()
      reportOtherMembers(run, driver)
      reportUseOfId(run, driver)
      reportUnsetPins(run)
      reportLoneBiasPin(run)
      if (has('update') && panel.modes?.[0]) checkUpdate(panel.modes[0])
      return panel
    },
    brightness: () => (has('set_backlight_cmdq') || has('set_backlight') ? brightness() : undefined),
  }
}

export const mediatekLcm: Platform = {
  name: "MediaTek's LCM",
  libraries: [...KERNEL, mediatekBoard, ordinaryUse, lcmParams, lcmInterface],
  panels: (run) => driversOf(run).map((driver, index) => lcmPanel(run, driver, index)),
}
