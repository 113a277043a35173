// A pwm-backlight node that keeps to the panel's ratings.
import { PanelkitError, setFlags } from '../../../panel/errors.ts'
import type { Panel, Range } from '../../../panel/panel.ts'
import { boundsLabel } from '../../../panel/units.ts'
import { DEFAULT_TARGET } from '../../kernel/target/target.ts'
import { DT_WRITER_RULES } from '../rules.ts'
import { cells, gpio, node, reference, specifier, strings } from './dts-text.ts'
import { DEFAULTS, type DeviceTreeOptions } from './options.ts'

const NS = 1e9
/** Hz: taken where a range has no typical value, as far as the range allows. */
const USUAL_FREQUENCY = 1000
/** The brightness level that stands for a duty of 100%. */
const FULL_DUTY = 1000
const STEPS = 100
const DEFAULT_STEP = 80

/** ns, rounded so that the frequency stays within the range. */
function periodOf(range: Range): number {
  const { min = 0, typ = USUAL_FREQUENCY, max = NS } = range
  const shortest = Math.ceil(NS / max)
  const longest = Math.floor(NS / min)
  // For a fixed frequency that no whole period meets, the two cross, and the nearer bound is 1 ns off.
  const period = Math.min(Math.max(Math.round(NS / typ), shortest), longest)
  if (min <= max && period >= 1 && period <= 0xffff_ffff) return period
  throw new PanelkitError(
    'out-of-range',
    `no PWM period fits a frequency of ${boundsLabel(range, 'Hz')}; correct it with ${setFlags('backlight.pwmFrequency.typ=HZ')}`,
  )
}

function whyNoNode({ backlight }: Panel): string | undefined {
  if (backlight?.control && !backlight.control.includes('pwm')) return 'the panel does not take PWM'
  if (Object.keys(backlight?.pwmFrequency ?? {}).length > 0) return undefined
  return `the PWM frequency is not known (${setFlags('backlight.pwmFrequency.typ=HZ')} supplies it)`
}

function reportLimits({ backlight, powerSequence }: Panel, { report }: DeviceTreeOptions): void {
  const warn = DT_WRITER_RULES.collector(report)
  const { min, max = 100 } = backlight?.pwmDuty ?? {}
  if (min === undefined) {
    warn(
      'dt-pwm-duty',
      `the least PWM duty is not known, so levels start at 1%; supply it with ${setFlags('backlight.pwmDuty.min=PERCENT')}`,
    )
  }
  if (max < 100)
    warn(
      'dt-pwm-duty',
      `pwm-backlight always reaches a duty of 100%, and the panel allows ${max}%; limit the brightness in user space`,
    )
  if (powerSequence?.ledSupplyToPwm) {
    warn(
      'dt-backlight-order',
      "pwm-backlight starts the PWM before its supply, and the panel wants the supply first: mark the backlight's regulator regulator-always-on",
    )
  }
}

/** Old kernels cannot interpolate, so they get every level. */
function levels(leastDuty: number, { target = DEFAULT_TARGET }: DeviceTreeOptions): string[] {
  const least = Math.ceil((leastDuty * FULL_DUTY) / 100)
  if (target.has('num-interpolated-steps'))
    return [...cells('brightness-levels', least, FULL_DUTY), ...cells('num-interpolated-steps', STEPS)]
  const lit = Array.from({ length: STEPS }, (_, step) => least + Math.ceil(((FULL_DUTY - least) * (step + 1)) / STEPS))
  const rows = Array.from({ length: STEPS / 10 }, (_, row) => `\t${lit.slice(10 * row, 10 * row + 10).join(' ')}`)
  return ['brightness-levels = <0', ...rows.slice(0, -1), `${rows.at(-1)}>;`]
}

/** The datasheet's waits between the PWM and the enable line. */
function enableWaits({ powerSequence }: Panel, { target = DEFAULT_TARGET, report }: DeviceTreeOptions): string[] {
  const wait = (name: string, ms: number | undefined) => (ms ? cells(name, Math.ceil(ms)) : [])
  const waits = [
    ...wait('post-pwm-on-delay-ms', powerSequence?.pwmToLedEnable?.min),
    ...wait('pwm-off-delay-ms', powerSequence?.ledDisableToPwmOff?.min),
  ]
  if (waits.length === 0 || target.has('post-pwm-on-delay-ms')) return waits
  const message = `pwm-backlight in ${target.name} cannot wait between the PWM and the enable line, as the datasheet asks; use a newer kernel, or delay the line in hardware`
  report?.(DT_WRITER_RULES.finding('dt-backlight-order', message))
  return []
}

/** Gives no lines if the panel's ratings are not enough for a node. */
export function backlightNode(panel: Panel, options: DeviceTreeOptions): string[] {
  const [pwm, channel, ...flags] = specifier(options.pwm ?? DEFAULTS.pwm, 'pwm1,0 or pwm1,0,0', [1, 2])
  const supply = reference(options.backlightSupply ?? DEFAULTS.backlightSupply)
  const enable = gpio('enable-gpios', options.backlightEnableGpio)
  const reason = whyNoNode(panel)
  if (reason && options.backlightGpio)
    return node('backlight: backlight', [
      ...strings('compatible', 'gpio-backlight'),
      ...gpio('gpios', options.backlightGpio),
    ])
  if (reason) {
    const message = `no backlight node is written, because ${reason}; to use a backlight that the board has, pass --backlight LABEL`
    options.report?.(DT_WRITER_RULES.finding('dt-no-backlight', message))
    return []
  }
  reportLimits(panel, options)
  const { pwmFrequency = {}, pwmDuty } = panel.backlight ?? {}
  const period = periodOf(pwmFrequency)
  const leastDuty = pwmDuty?.min ?? 0
  return node('backlight: backlight', [
    ...strings('compatible', 'pwm-backlight'),
    `/* ${Math.round(NS / period)} Hz; the panel takes ${boundsLabel(pwmFrequency, 'Hz').replace('–', ' to ')} */`,
    ...cells('pwms', pwm, channel, period, ...flags),
    `/* Level 0 is off; the others run from a duty of ${leastDuty}% to 100% */`,
    ...levels(leastDuty, options),
    ...cells('default-brightness-level', DEFAULT_STEP),
    ...cells('power-supply', supply),
    ...enable,
    ...(enable.length > 0 ? enableWaits(panel, options) : []),
  ])
}
