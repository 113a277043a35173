// The waits that the Display Command Set and panel datasheets ask for round sleep and reset.
import type { DsiMeaning } from './decoder.ts'

/** What a wait runs from or to: a standard command, or an edge of a pin. */
export type Happening = NonNullable<DsiMeaning['command']> | 'reset release' | 'reset or supply off'

export interface Wait {
  rule: 'dsi-sleep-wait' | 'dsi-reset-wait'
  from: Happening
  to: Happening | 'any command'
  ms: number
  /** An error is what DCS demands; a warning is what many panels do. */
  severity: 'error' | 'warning'
}

const wait = (from: Happening, to: Wait['to'], ms: number, severity: Wait['severity']): Wait => ({
  rule: from.includes('sleep') ? 'dsi-sleep-wait' : 'dsi-reset-wait',
  ...{ from, to, ms, severity },
})

/** Who asks for the wait. `isSure` is false where the commands may be a vendor's. */
export const demandOf = ({ severity, ms }: Wait, isSure: boolean): string =>
  `${severity === 'error' ? 'DCS requires' : 'many panels need'} ${ms} ms${isSure ? '' : ', unless these are vendor registers'}`

/** Of several that one command breaks, the first is reported. */
export const WAITS: readonly Wait[] = [
  wait('exit_sleep_mode', 'enter_sleep_mode', 120, 'error'),
  wait('enter_sleep_mode', 'exit_sleep_mode', 120, 'error'),
  wait('exit_sleep_mode', 'any command', 5, 'error'),
  wait('enter_sleep_mode', 'any command', 5, 'error'),
  wait('soft_reset', 'any command', 5, 'error'),
  wait('exit_sleep_mode', 'set_display_on', 120, 'warning'),
  wait('enter_sleep_mode', 'reset or supply off', 120, 'warning'),
  wait('reset release', 'any command', 5, 'warning'),
]
