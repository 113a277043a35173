// Checks the video mode and the PWM signal against the datasheet.
import type { Pwm } from '../../backend/mock/panel-lines.ts'
import { limitViolations } from '../../check/limits.ts'
import { edidListsMode } from '../../formats/edid/compare.ts'
import { tableLimits } from '../../panel/limits.ts'
import { modeLabel, modesOf } from '../../panel/mode.ts'
import type { Mode, Panel } from '../../panel/panel.ts'
import { boundsLabel, rounded } from '../../panel/units.ts'
import type { ObservedViolation } from '../report.ts'
import { EMULATOR_RULES } from '../rules.ts'

export function modeViolation(panel: Panel, mode: Mode): ObservedViolation | undefined {
  const offered = modesOf(panel)
  const faults = limitViolations(mode, panel.limits ?? {})
  const isOtherSize =
    offered.length > 0 && !offered.some((own) => own.hdisplay === mode.hdisplay && own.vdisplay === mode.vdisplay)
  if (isOtherSize) faults.unshift(`the panel has no ${mode.hdisplay}x${mode.vdisplay} mode`)
  if (faults.length === 0) return undefined
  const message = `the video carries ${modeLabel(mode)}: ${faults.join('; ')}`
  const isListed = edidListsMode(panel, mode)
  if (!isListed && (isOtherSize || tableLimits(panel))) return EMULATOR_RULES.finding('video-outside-limits', message)
  return {
    ...EMULATOR_RULES.finding('video-outside-limits', message, { severity: 'warning' }),
    advice: `this is only a warning, because ${isListed ? "the panel's own EDID lists the mode" : "the limit is only an EDID's range"}`,
  }
}

const PWM_FIGURES = [
  ['frequency', 'pwmFrequency', 'Hz'],
  ['duty', 'pwmDuty', '%'],
] as const

export function pwmViolations({ backlight }: Panel, pwm: Pwm): ObservedViolation[] {
  return PWM_FIGURES.flatMap(([figure, rating, unit]): ObservedViolation[] => {
    const value = pwm[figure]
    const allowed = backlight?.[rating] ?? {}
    const rule = `pwm-${figure}` as const
    if (value === undefined) return []
    if (allowed.min === undefined && allowed.max === undefined) {
      const message = `the PWM ${figure} was not judged: the descriptor has no limits in backlight.${rating}; give them with --set backlight.${rating}.min=N --set backlight.${rating}.max=N`
      return [EMULATOR_RULES.finding(rule, message, { severity: 'warning' })]
    }
    if (value >= (allowed.min ?? 0) && value <= (allowed.max ?? Infinity)) return []
    const message = `the PWM ${figure} is ${rounded(value)} ${unit}; the datasheet allows ${boundsLabel(allowed, unit)}`
    return [EMULATOR_RULES.finding(rule, message)]
  })
}
