// dpi_group with dpi_mode, and hdmi_group with hdmi_mode.
import type { Mode } from '../../panel/panel.ts'
import type { Setting } from './settings.ts'
import { type Standard, standardMode } from './standard-modes.ts'

/** The Pi uses the standards' numbers up to `last`, except that `custom` selects the file's own timing. */
const GROUPS = new Map<number, { standard: Standard; custom: number; last: number }>([
  [1, { standard: 'CEA', custom: 65, last: 107 }],
  [2, { standard: 'DMT', custom: 87, last: 87 }],
])

export type ModeChoice =
  { is: 'standard'; name: string; mode: Mode; doubt?: string } | { is: 'custom' | 'unread'; reason: string }

export function modeChoice(group: Setting | undefined, { key, value }: Setting): ModeChoice {
  const number = Number(value)
  const given = `${key}=${value.slice(0, 20)}`
  const known = GROUPS.get(Number(group?.value))
  if (!known) return { is: 'unread', reason: `${given} needs ${key.replace('mode', 'group')}=1 for CEA, or 2 for DMT` }
  const { standard, custom, last } = known
  if (number === custom)
    return { is: 'custom', reason: `${given} selects a custom timing; add its ${key.replace('mode', 'timings')} line` }
  if (!Number.isInteger(number) || number < 1 || number > last)
    return { is: 'unread', reason: `${given} is no ${standard} mode of the Pi, which has 1 to ${last}` }
  const name = `${standard} ${number}`
  const mode = standardMode(standard, number)
  if (!mode)
    return {
      is: 'unread',
      reason: `${name} is interlaced or repeats pixels, which panelkit cannot convert; use a modeline`,
    }
  const isListedOtherwise = standard === 'CEA' && number >= 86 && number <= 92
  const doubt = `Raspberry Pi's manual lists ${name} as 2560x720, and panelkit read the standard's 2560x1080; check it with kmsprint`
  return { is: 'standard', name, mode, doubt: isListedOtherwise ? doubt : undefined }
}
