// A component dims its panel in `set_brightness`, which ESP-IDF 6 has added, or in a function of its own.
import { int, NULL, type Value } from '../../../c/run/values.ts'
import { CODE_RULES, inCode } from '../../rules.ts'
import type { Run } from '../../run.ts'
import { useOfMember } from '../member-uses.ts'
import { parametersOf, spellingOf } from './construction.ts'

const PANEL_TYPES = ['esp_lcd_panel_t*', 'esp_lcd_panel_handle_t']
/** Over 100, so that a function that takes a percentage does not send it as it is. */
const TRIAL_CODE = 0xc8

const settersOf = ({ machine }: Run) =>
  machine.definedFunctions.filter(
    ({ name }) => /brightness|backlight/i.test(name) && !/(?:^|_)(?:get|read)(?:_|$)/.test(name),
  )

/** The function that takes a panel and a level of known range, if there is one. */
export function dimmer(run: Run) {
  const { machine } = run
  for (const setter of settersOf(run)) {
    const [panel, level, extra] = parametersOf(setter)
    if (!panel || !level || extra || !PANEL_TYPES.includes(spellingOf(panel.type))) continue
    const isPercentage = /percent|pct/i.test(level.name ?? '')
    if (!isPercentage && spellingOf(level.type) !== 'uint8_t') continue
    return {
      brightness: () => ({ code: isPercentage ? 0xff : TRIAL_CODE, max: 0xff }),
      dim: (handle: Value) =>
        machine.call(machine.global(setter.name)?.address ?? NULL, [handle, int(isPercentage ? 100 : TRIAL_CODE)]),
    }
  }
  return undefined
}

export function reportOtherDimming(run: Run): void {
  if (dimmer(run)) return
  const [[setter], member] = [settersOf(run), useOfMember(run, 'set_brightness')]
  const place = setter?.at ?? member
  if (!place) return
  const message = `the component seems to dim the panel in ${setter?.name ?? 'set_brightness'}(), which was not run for that, so the descriptor has no backlight`
  run.findings.push(CODE_RULES.finding('code-left-out', message, inCode(place)))
}
