// What `struct mtk_panel_params` says of the link.
import type { Reference } from '../../../c/run/reference.ts'
import type { Dsc } from '../../../panel/dsi/dsc.ts'
import type { Dsi } from '../../../panel/dsi/dsi.ts'
import { refreshRate } from '../../../panel/mode.ts'
import type { Mode, Panel } from '../../../panel/panel.ts'
import { present } from '../../../support/present.ts'
import { names } from '../../platform-table.ts'
import { CODE_RULES } from '../../rules.ts'
import type { Run } from '../../run.ts'
import { Settings } from '../../settings.ts'
import { dscChoicesIn, dscIn } from './dsc-params.ts'
import { OUTPUTS } from './extension.ts'

type Size = NonNullable<Panel['size']>

const READ_ELSEWHERE = `pll_clk data_rate data_rate_khz output_mode is_cphy physical_width_um physical_height_um
  dyn_fps mode_switch_cmd mode_switch_cmdq change_fps_by_vfp_send_cmd`
/** The host checks the panel's health, and starts it again after a fault. */
const OF_CHECKS = `esd_check_enable cust_esd_check lcm_esd_check_table esd_two_para_compare esd_check_multi esd_te_check_gpio
  esd_te1_check_gpio move_esd_readdate_back aging_esd_only_check_te`
/** The host spreads or moves its clock for the radio's sake, and slows an idle picture down. `lane_swap_en` is reported. */
const OF_HOST = `ssc_enable ssc_disable ssc_range ssc_range_div bdg_ssc_enable bdg_ssc_disable dyn lane_swap vfp_low_power
  wait_sof_before_dec_vfp lfr_enable lfr_minimum_fps msync2_enable msync_cmd_table max_vfp_for_msync dsc_param_load_mode`
/** When the host starts a frame or a switch. */
const OF_PACING = `real_te_duration skip_vblank merge_trig_offset prefetch_offset mode_switch_delay skip_unnecessary_switch
  change_fps_by_vfp_send_cmd_need_delay first_prete_delay_time oplus_vidle_te_duration is_gce_delay bl_sync_enable`
/** These change pixels before they are sent, or inform Android. */
const OF_PICTURE = `round_corner_en corner_pattern_* lcm_color_mode min_luminance average_luminance max_luminance color_*_status
  is_support_od is_support_dmr is_support_dbi oplus_display_global_dre oplus_custom_hdr_* oplus_panel_use_rgb_gain
  vendor manufacture panel_type panel_bpp lcm_index oplus_serial_para0 physical_width physical_height`
/** The always-on display, and the bright spot for a fingerprint sensor. */
const OF_FEATURES = `doze_delay aod_delay_enable oplus_panel_cv_switch hbm_en_time hbm_dis_time before_hbm_* oplus_hbm_*
  oplus_samsung_panel
  oplus_need_hbm_wait oplus_need_before_hbm_wait oplus_dc_then_hbm_on oplus_wait_te_num oplus_uiready_before_time oplus_ofp_*`
const HARMLESS = names([READ_ELSEWHERE, OF_CHECKS, OF_HOST, OF_PACING, OF_PICTURE, OF_FEATURES].join(' '))

/** Seconds. The host may drop to low power in each line, which adds up to about this much to it. */
const LINE_OVERHEAD = 0.6e-6
const RATE_TOLERANCE = 0.1

/** mm. `get_modes` gives whole ones. */
const SIZE_ROUNDING = 1

function reportOtherSize({ findings }: Run, kept: Size, other: Size): void {
  if (Math.max(Math.abs(kept.width - other.width), Math.abs(kept.height - other.height)) <= SIZE_ROUNDING) return
  const message = `the descriptor has the size of get_modes, ${kept.width} × ${kept.height} mm, but the driver tells MediaTek's host ${other.width} × ${other.height} mm`
  findings.push(CODE_RULES.finding('code-left-out', message, { path: 'size' }))
}

export class PanelParams {
  readonly #run: Run
  readonly #settings: Settings

  constructor(run: Run, object: Reference) {
    this.#run = run
    this.#settings = new Settings(run, object)
  }

  addTo(panel: Panel): Panel {
    const [run, settings] = [this.#run, this.#settings]
    const isDual = run.field('dsi.links', () => settings.number('output_mode')) === OUTPUTS.MTK_PANEL_DUAL_PORT
    const added = present({
      phy: run.field('dsi.phy', () => this.#phy),
      dsc: run.field('dsi.dsc', () => (this.#isCompressed ? dscIn(run, settings, 'dsc_params') : undefined)),
      unsupported: isDual ? ["a second link that MediaTek's host drives by itself"] : undefined,
    })
    if (!added.dsc) settings.take('dsc_params')
    settings.reportUnread("MediaTek's host", HARMLESS)
    const own = run.field('size', () => this.#size)
    if (panel.size && own) reportOtherSize(run, panel.size, own)
    return present({ ...panel, size: panel.size ?? own, dsi: { ...panel.dsi, ...added } })
  }

  /** What a mode's parameters have and the `usual` ones lack, in words. */
  differencesFrom(usual: PanelParams): string[] {
    const [ours, theirs] = [this.#stream, usual.#stream]
    const known = usual.#unread
    return [
      ...Object.keys({ ...ours, ...theirs })
        .filter((name) => ours[name] !== theirs[name])
        .map((name) => `${name} ${ours[name] ?? 'none'} (not ${theirs[name] ?? 'none'})`),
      ...this.#unread.filter((path) => !known.includes(path)),
    ]
  }

  /** In video mode the link's rate sets the pace, and the host ignores the mode's clock. Completes "the driver …". */
  otherPace(mode: Mode, { flags = [], lanes, format }: Dsi): string | undefined {
    const number = (name: string) => this.#settings.number(name)
    if (!flags.includes('MODE_VIDEO') || !lanes || this.#phy || number('dsc_params.bdg_dsc_enable')) return undefined
    const rate = number('data_rate') || number('pll_clk') * 2
    const links = number('output_mode') === OUTPUTS.MTK_PANEL_DUAL_PORT ? 2 : 1
    const bits = format === 'RGB565' ? 16 : 24
    const picture = (mode.hdisplay * (this.#dsc?.bitsPerPixel ?? bits)) / links
    const line = (picture + (mode.htotal - mode.hdisplay) * bits) / (rate * 1e6 * lanes)
    const [least, most] = [1 / ((line + LINE_OVERHEAD) * mode.vtotal), 1 / (line * mode.vtotal)]
    const stated = refreshRate(mode)
    if (rate === 0 || (stated >= least * (1 - RATE_TOLERANCE) && stated <= most * (1 + RATE_TOLERANCE)))
      return undefined
    return `runs the mode of ${Math.round(stated)} Hz at ${Math.floor(least)} to ${Math.ceil(most)} Hz, by a link rate of ${rate} Mbit/s`
  }

  reportOtherPace(mode: Mode, dsi: Dsi): void {
    const text = this.#run.field('modes', () => this.otherPace(mode, dsi))
    const message = `the driver ${text}; the descriptor has the mode's own clock, which MediaTek's host ignores`
    if (text) this.#run.findings.push(CODE_RULES.finding('code-left-out', message))
  }

  get #phy(): 'cphy' | undefined {
    return this.#settings.number('is_cphy') ? 'cphy' : undefined
  }

  /** The MT6382 bridge compresses in the host's place, and the panel gets the same stream. */
  get #isCompressed(): boolean {
    return ['enable', 'bdg_dsc_enable'].map((name) => this.#settings.number(`dsc_params.${name}`)).some(Boolean)
  }

  get #dsc(): Dsc | undefined {
    return this.#isCompressed ? dscChoicesIn(this.#settings, 'dsc_params') : undefined
  }

  get #stream(): Record<string, unknown> {
    const dsc = Object.entries(this.#dsc ?? {}).map(([name, value]) => [`dsc.${name}`, value])
    return { phy: this.#phy, output_mode: this.#settings.number('output_mode'), ...Object.fromEntries(dsc) }
  }

  get #unread(): string[] {
    return this.#settings.unread(HARMLESS).filter((path) => !path.startsWith('dsc_params.'))
  }

  get #size(): Panel['size'] {
    const [width, height] = ['width', 'height'].map((side) => this.#settings.number(`physical_${side}_um`) / 1000)
    return width && height ? { width, height } : undefined
  }
}
