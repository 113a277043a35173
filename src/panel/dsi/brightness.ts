// How a panel takes its brightness over DCS.
import type { Panel } from '../panel.ts'
import { DCS_WRITES } from './commands.ts'
import type { DsiLinkMode } from './dsi.ts'
import { usualMode } from './packets.ts'

export const MOST_BRIGHTNESS_REPEATS = 8

export interface DcsBrightness {
  /** The lowest lit code. */
  lowest: number
  max: number
  /** The code that a driver starts with: the typical one, or else half. */
  initial: number
  /** Of the two parameters. A panel with 8-bit codes reads the first alone. */
  msbFirst: boolean
  mode: DsiLinkMode
  /** The maker's own command, and how many times it takes the two parameters. */
  own?: { command: number; repeats: number }
}

export const dimsByDcs = ({ backlight }: Panel): boolean => backlight?.control?.includes('dcs') ?? false

export function dcsBrightness({ backlight, dsi }: Panel): DcsBrightness {
  const { min = 1, typ, max: most = 0xff } = backlight?.brightness ?? {}
  const within = (code: number, low: number, high: number) => Math.min(Math.max(code, low), high)
  const max = within(Math.floor(most), 1, 0xffff)
  const lowest = within(Math.ceil(min), 1, max)
  const initial = within(Math.ceil(typ ?? max / 2), lowest, max)
  const mode = dsi?.brightnessMode ?? usualMode(dsi)
  const { brightnessCommand: command, brightnessRepeats: repeats = 1, brightnessLsbFirst } = dsi ?? {}
  const own = command === undefined ? undefined : { command, repeats }
  return { lowest, max, initial, msbFirst: (max > 0xff || own !== undefined) && !brightnessLsbFirst, mode, own }
}

export const brightnessBytes = (code: number, { msbFirst }: DcsBrightness): number[] =>
  msbFirst ? [code >> 8, code & 0xff] : [code & 0xff, code >> 8]

/** The command that sets `code`, with its parameters. */
export function brightnessWrite(code: number, dimming: DcsBrightness): number[] {
  const { command = DCS_WRITES.set_display_brightness[0], repeats = 1 } = dimming.own ?? {}
  return [command, ...Array.from({ length: repeats }, () => brightnessBytes(code, dimming)).flat()]
}

export function brightnessCode([first = 0, second]: readonly number[], { max, msbFirst, own }: DcsBrightness): number {
  if (second === undefined || (max <= 0xff && !own)) return first
  return msbFirst ? (first << 8) | second : (second << 8) | first
}
