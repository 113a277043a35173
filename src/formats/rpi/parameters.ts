// An overlay's parameters, and what the readers of the overlays share.
import type { Finding } from '../../panel/finding.ts'
import { fixedEntry } from '../../panel/mode.ts'
import type { Panel, Reading, Timing } from '../../panel/panel.ts'
import { U16_MAX, U32_MAX } from '../../panel/schema/bounds.ts'
import type { PastedLine } from '../modeline/paste.ts'
import { FIGURE_PARAMETERS } from './overlay.ts'
import { RPI_RULES } from './rules.ts'

/** Each parameter with its last value, in the order in which the firmware applies them. */
export type Parameters = Map<string, { line: PastedLine; value: string | undefined }>

export interface OverlayReader {
  name: string
  read(parameters: Parameters, findings: Finding[]): Reading
  /** The parameters that `read` uses. Absent if `read` accounts for the others itself. */
  used?: readonly string[]
  /** The parameters that describe the board, and have no place in a descriptor. */
  board?: readonly string[]
}

export const OFF = /^(?:0|off|false|no|n)$/i

export const SIZE_PARAMETERS = ['width-mm', 'height-mm']
export const PWM_PARAMETERS = ['pwm', 'pwm-chan', 'pwm-gpio', 'pwm-func', 'def-brightness'].map(
  (name) => `backlight-${name}`,
)

export function numberOf(parameters: Parameters, name: string, max = U16_MAX): number | undefined {
  const given = parameters.get(name)
  return given?.line.figure(name, given.value, max)
}

export function sizeIn(parameters: Parameters): Panel['size'] {
  const [width, height] = SIZE_PARAMETERS.map((name) => numberOf(parameters, name))
  return width && height ? { width, height } : undefined
}

/** A parameter that is not given: its `name=value`, and the path of the field that it fills. */
export type Default = readonly [setting: string, path: string]

export function defaultsInferred(
  overlay: string,
  defaults: readonly Default[],
  findings: Finding[],
): Panel['inferred'] {
  if (defaults.length === 0) return undefined
  const values = defaults.map(([setting]) => setting).join(', ')
  const message = `the file leaves some figures to the overlay's defaults (${values}); check them against the datasheet`
  findings.push(RPI_RULES.finding('rpi-defaults', message))
  return Object.fromEntries(defaults.map(([, path]) => [path, `the default of the ${overlay} overlay`]))
}

/** `usual` replaces the defaults of the DPI overlay. */
export function timingIn(parameters: Parameters, usual: Record<string, number> = {}): [Timing, Default[]] {
  const defaults: Default[] = []
  const entries = FIGURE_PARAMETERS.map(([name, field, ofDpi]) => {
    const value = numberOf(parameters, name, field === 'pixelclock' ? U32_MAX : U16_MAX) ?? usual[name] ?? ofDpi
    if (!parameters.has(name)) defaults.push([`${name}=${value}`, `timings.0.${field}`])
    return [field, fixedEntry(value)]
  })
  return [Object.fromEntries(entries), defaults]
}
