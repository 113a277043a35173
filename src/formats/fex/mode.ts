// The mode of an Allwinner screen, as tcon0_cfg in the vendor's de_lcd.c programs it.
import { modeFromPorches, modeLabel } from '../../panel/mode.ts'
import type { Mode, Panel } from '../../panel/panel.ts'
import { U16_MAX } from '../../panel/schema/bounds.ts'
import type { Screen } from './screen.ts'

/** Only the driver of the A10, A13 and A20 reads the first keys, and only later ones read the second. */
const OLD_KEYS = ['lcd_hv_hspw', 'lcd_hv_vspw', 'lcd_io_cfg0', 'lcd_lvds_ch', 'lcd_lvds_bitwidth', 'lcd_hv_smode']
const NEW_KEYS = [
  'lcd_lvds_if',
  'lcd_lvds_colordepth',
  'lcd_dsi_if',
  'lcd_hv_clk_phase',
  'lcd_io_phase',
  'lcd_gamma_en',
]
/** MHz. A larger clock is in another unit. */
const FASTEST_CLOCK = 2000

interface Axis {
  active: number
  /** With the sync pulse. */
  back: number
  sync: number
  total: number
}

function readAxis(screen: Screen, active: string, axis: 'h' | 'v'): Axis | string {
  const syncKey = screen.spelling(`lcd_${axis}spw`, `lcd_hv_${axis}spw`)
  const keys = [active, `lcd_${axis}bp`, syncKey, `lcd_${axis}t`]
  const figures = keys.map((key) =>
    screen.take(key, (n) => (n >= 0 && n <= U16_MAX ? n : undefined), key === syncKey ? 0 : undefined),
  )
  const lacking = keys.filter((key, at) => figures[at] === undefined || (key === active && figures[at] === 0))
  if (lacking.length > 0) return `there is no whole number up to ${U16_MAX} for ${lacking.join(', ')}`
  const [size = 0, back = 0, sync = 0, total = 0] = figures
  // The registers hold one less than these two, and the driver writes 0 for 0.
  const read = { active: size, back: back || 1, sync: sync || 1, total }
  if (read.back < read.sync)
    return `${keys[1]} is ${back}, which is less than ${syncKey}, though it includes that pulse`
  return total < size + read.back
    ? `${keys[3]} is ${total}, which is less than ${active} and ${keys[1]} together`
    : read
}

/** `isNode` says that the keys are in a device tree, which the older driver never reads. */
export function readScreenMode(
  screen: Screen,
  isNode: boolean,
): ({ mode: Mode } & Pick<Panel, 'inferred'>) | undefined {
  const [h, v] = [readAxis(screen, 'lcd_x', 'h'), readAxis(screen, 'lcd_y', 'v')]
  const mhz = screen.take('lcd_dclk_freq', (n) => (n > 0 && n <= FASTEST_CLOCK ? n : undefined))
  if (typeof h === 'string' || typeof v === 'string' || !mhz) {
    const faults = [h, v, mhz ?? 'there is no whole number of MHz for lcd_dclk_freq']
    return screen.report('lcd-bad-timing', faults.filter((fault) => typeof fault === 'string').join('; '))
  }
  const isOld = !isNode && OLD_KEYS.some((key) => screen.has(key))
  const hasNewKeys = NEW_KEYS.some((key) => screen.has(key))
  const isNew = !isOld && (isNode || hasNewKeys)
  const isHalved = !isNew && v.total >> 1 >= v.active + v.back
  const mode = modeFromPorches({
    clock: mhz * 1000,
    hactive: h.active,
    hfrontPorch: h.total - h.active - h.back,
    hsyncLen: h.sync,
    hbackPorch: h.back - h.sync,
    vactive: v.active,
    vfrontPorch: (isHalved ? v.total >> 1 : v.total) - v.active - v.back,
    vsyncLen: v.sync,
    vbackPorch: v.back - v.sync,
  })
  if (isHalved ? isOld : !isOld || hasNewKeys) return { mode }
  const message = isHalved
    ? `lcd_vt is taken as twice the total, as on the A10, A13 and A20, which gives ${modeLabel(mode)}; for a later chip, pass --set modes.0.vfrontPorch=${v.total - v.active - v.back}`
    : `the keys are those of the A10, A13 and A20, whose lcd_vt is twice the total, but ${v.total} is too small for that and is taken as the total; that driver needs ${2 * v.total}`
  screen.report('lcd-vertical-total', message)
  return { mode, inferred: { 'modes.0': `with lcd_vt taken as ${isHalved ? 'twice ' : ''}the vertical total` } }
}
