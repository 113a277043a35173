// `LCM_PARAMS` as a panel's mode and link. The meaning of its members is that of MediaTek's ddp_dsi.c.
import type { Reference } from '../../../c/run/reference.ts'
import { truthOf } from '../../../c/run/values.ts'
import { DSI_FORMAT_BITS, type Dsi, type DsiFlag, type DsiFormat } from '../../../panel/dsi/dsi.ts'
import type { Mode, Panel } from '../../../panel/panel.ts'
import { present } from '../../../support/present.ts'
import { constants, type Library, names } from '../../platform-table.ts'
import { CODE_RULES } from '../../rules.ts'
import type { Run } from '../../run.ts'
import { Settings } from '../../settings.ts'
import { dscIn } from './dsc-params.ts'

const TYPES = constants('LCM_TYPE_', 'DBI DPI DSI')
const INTERFACES = constants('LCM_INTERFACE_', 'NOTDEFINED DSI0 DSI1 DSI_DUAL DPI0 DPI1 DBI0')
/** By `dsi.mode`, and by `dsi.PS`. */
const MODE_FLAGS: DsiFlag[][] = [
  [],
  ['MODE_VIDEO', 'MODE_VIDEO_SYNC_PULSE'],
  ['MODE_VIDEO'],
  ['MODE_VIDEO', 'MODE_VIDEO_BURST'],
]
const FORMATS: DsiFormat[] = ['RGB565', 'RGB666', 'RGB888', 'RGB666_PACKED', 'RGB101010']
const USUAL_REFRESH_HZ = 60
const MOST_RATES = 4
const CPHY_BITS_PER_SYMBOL = 16 / 7

export const lcmParams: Library = {
  headers: `
struct dfps_info { unsigned fps; ...; };
typedef struct LCM_DSI_PARAMS {
  unsigned mode, LANE_NUM, PS, PLL_CLOCK, data_rate, IsCphy, cont_clock, noncont_clock, clk_lp_per_line_enable;
  unsigned vertical_sync_active, vertical_backporch, vertical_frontporch, vertical_active_line;
  unsigned horizontal_sync_active, horizontal_backporch, horizontal_frontporch, horizontal_active_pixel, horizontal_bllp;
  unsigned dsc_enable, ufoe_enable;
  struct { unsigned lr_mode_en; ...; } ufoe_params;
  struct { unsigned format, color_order; ...; } data_format;
  struct dfps_info dfps_params[${MOST_RATES}];
  ...;
} LCM_DSI_PARAMS;
typedef struct LCM_PARAMS {
  unsigned type, lcm_if, lcm_cmd_if, width, height, virtual_width, virtual_height;
  unsigned physical_width, physical_height, physical_width_um, physical_height_um;
  struct LCM_DSI_PARAMS dsi;
  ...;
} LCM_PARAMS;
`,
  constants: {
    ...TYPES,
    ...INTERFACES,
    ...constants('', 'CMD_MODE SYNC_PULSE_VDO_MODE SYNC_EVENT_VDO_MODE BURST_VDO_MODE'),
    ...constants('LCM_', 'ONE_LANE=1 TWO_LANE THREE_LANE FOUR_LANE COLOR_ORDER_RGB=0 COLOR_ORDER_BGR'),
    ...constants('LCM_DSI_', 'TRANS_SEQ_MSB_FIRST TRANS_SEQ_LSB_FIRST PADDING_ON_LSB=0 PADDING_ON_MSB'),
    ...constants('LCM_DSI_FORMAT_', 'RGB565 RGB666_LOOSELY RGB666 RGB888 RGB101010'),
    ...constants(
      'LCM_',
      'PACKED_PS_16BIT_RGB565 LOOSELY_PS_18BIT_RGB666 PACKED_PS_24BIT_RGB888 PACKED_PS_18BIT_RGB666 PACKED_PS_30BIT_RGB101010',
    ),
  },
}

const inDsi = (list: string) => list.replace(/\S+/g, 'dsi.$&')

const HARMLESS = names(
  [
    // For the other buses.
    'ctrl dbi dpi io_select_mode',
    // What the host draws, and what it tells Android.
    `density round_corner_en round_corner_params full_content corner_pattern_width corner_pattern_height
    corner_pattern_height_bot corner_pattern_tp_size corner_pattern_lt_addr od_table od_table_size lcm_color_mode
    min_luminance average_luminance max_luminance min_refresh_rate max_refresh_rate hbm_en_time hbm_dis_time
    module vendor ic info`,
    // How the host makes the link's rate and spreads it.
    inDsi(`pll_select pll_div1 pll_div2 pll_prediv pll_posdiv pll_s2qdiv fbk_div fbk_sel rg_bir rg_bic rg_bp
    ssc_disable ssc_range bdg_ssc_disable ap_data_rate`),
    // How it watches the panel.
    inDsi(`esd_check_enable customization_esd_check_enable lcm_esd_check_table lcm_int_te_monitor lcm_int_te_period
    lcm_ext_te_monitor lcm_ext_te_enable ext_te_edge eint_disable`),
    // Timings to which it only changes for a while, when it is idle or the modem asks.
    inDsi(`vertical_frontporch_for_low_power vertical_vfp_lp PLL_CLOCK_lp dynamic_switch_mipi PLL_CLOCK_dyn data_rate_dyn
    vertical_sync_active_dyn vertical_backporch_dyn vertical_frontporch_dyn vertical_active_line_dyn
    horizontal_sync_active_dyn horizontal_backporch_dyn horizontal_frontporch_dyn horizontal_active_pixel_dyn`),
    // These count only with a switch that is read or reported, such as `lane_swap_en`.
    'sendmode',
    inDsi('switch_mode PLL_CK_CMD PLL_CK_VDO lane_swap ufoe_params noncont_clock_period'),
    // Its buffers, and figures that it computes from the mode or has as constants.
    inDsi(`packet_size intermediat_buffer_num word_count DSI_WMEM_CONTI DSI_RMEM_CONTI horizontal_blanking_pixel
    line_byte rgb_byte horizontal_sync_active_byte horizontal_backporch_byte horizontal_frontporch_byte
    horizontal_sync_active_word_count horizontal_backporch_word_count horizontal_frontporch_word_count`),
  ].join(' '),
)

/** They count the host's cycles. Under Linux, each host works out its own from the rate. */
const PHY_TIMES =
  `HS_TRAIL HS_ZERO HS_PRPR LPX LPX_WAIT TA_SACK TA_GET TA_SURE TA_GO CLK_TRAIL CLK_ZERO CLK_HS_PRPR CLK_HS_POST
  CLK_HS_EXIT DA_HS_EXIT CONT_DET`.split(/\s+/)

/** What the mode and the link are made of. Each is needed in some cases only, and the host ignores it in the others. */
const OF_MODE = `width height virtual_width virtual_height physical_width physical_height lcm_cmd_if
  ${inDsi(`vertical_active_line horizontal_active_pixel horizontal_bllp PLL_CLOCK data_rate cont_clock noncont_clock
  clk_lp_per_line_enable bdg_dsc_enable`)}`.split(/\s+/)

/** MT6582 and most chips from MT6752 on obey `cont_clock`, MT8163 inverts it, and MT6580 ignores it. */
const clockLaneReason = (flags: readonly DsiFlag[]) =>
  `the clock lane was taken to ${flags.includes('CLOCK_NON_CONTINUOUS') ? 'stop' : 'run on'} between frames; MediaTek's hosts obey, invert or ignore cont_clock, and the file does not name its chip`

export class LcmParams {
  readonly #run: Run
  readonly #settings: Settings
  readonly object: Reference

  constructor(run: Run) {
    this.#run = run
    this.object = run.machine.create(run.machine.type('LCM_PARAMS'), 'the parameters')
    this.object.fill(0)
    this.#settings = new Settings(run, this.object)
  }

  get isDsi(): boolean {
    return this.#number('type') === TYPES.LCM_TYPE_DSI
  }

  get isVideo(): boolean {
    return this.#number('dsi.mode') !== 0
  }

  /** Of the panel. Where the virtual size is set, Android gets a smaller `width` and `height` within it. */
  get pixels(): { width: number; height: number } {
    const [width = 0, height = 0] = ['width', 'height'].map(
      (name) => this.#number(`virtual_${name}`) || this.#number(name),
    )
    return { width, height }
  }

  /** Only some makers' kernels have this member. It is 0 if the driver does not set it. */
  get mostBrightness(): number {
    return this.#run.field('backlight', () => this.#number('brightness_max')) ?? 0
  }

  get commandLinks(): number[] {
    if (this.#links === 1) return [0]
    const chosen = [INTERFACES.LCM_INTERFACE_DSI0, INTERFACES.LCM_INTERFACE_DSI1].indexOf(this.#number('lcm_cmd_if'))
    return chosen < 0 ? [0, 1] : [chosen]
  }

  describe(): Panel {
    const run = this.#run
    const dsi = this.#link()
    const { mode, reason } = run.field('modes', () => this.#mode(dsi)) ?? {}
    const millimetres = (name: string) => this.#number(`${name}_um`) / 1000 || this.#number(name)
    const [width, height] = run.field('size', () => ['physical_width', 'physical_height'].map(millimetres)) ?? []
    this.#reportRest()
    const reasons = { 'modes.0.clock': reason, 'dsi.flags': dsi.flags && clockLaneReason(dsi.flags) }
    const inferred = Object.entries(reasons).flatMap(([path, why]) => (why ? [[path, why] as const] : []))
    return present({
      connector: 'dsi',
      dsi,
      modes: mode && [mode],
      size: width && height ? { width, height } : undefined,
      inferred: inferred.length > 0 ? Object.fromEntries(inferred) : undefined,
    })
  }

  #number(path: string): number {
    return this.#settings.number(path)
  }

  #isSet(path: string): boolean {
    return truthOf(this.#settings.take(path).load()) !== false
  }

  #reportRest(): void {
    const times = PHY_TIMES.filter((name) => this.#isSet(`dsi.${name}`))
    if (times.length > 0) this.#leftOut(`sets the PHY's times ${times.join(', ')} in cycles of MediaTek's host`, 'info')
    if (this.#isSet('dsi.dfps_enable')) {
      const levels = this.#settings.take('dsi.dfps_params')
      const rates = Array.from({ length: MOST_RATES }, (_, at) => levels.element(at).member('fps').load())
      const hertz = rates.flatMap((rate) => (rate.kind === 'integer' && Number(rate.value) / 100) || [])
      this.#leftOut(`has the host switch between the refresh rates of dfps_params (${hertz.join(', ')} Hz)`)
    }
    const ofRates = ['dfps_params', 'dfps_num', 'dfps_default_fps', 'dfps_def_vact_tim_fps']
    for (const path of [...OF_MODE, ...ofRates.map(inDsi), 'brightness_max']) this.#settings.take(path)
    if (this.#links === 2) this.#settings.take('dsi.dual_dsi_type')
    this.#settings.reportUnread("MediaTek's host", HARMLESS)
  }

  #leftOut(text: string, severity: 'warning' | 'info' = 'warning'): void {
    const message = `the driver ${text}, which a descriptor cannot hold`
    this.#run.findings.push(CODE_RULES.finding('code-left-out', message, { severity }))
  }

  get #links(): 1 | 2 {
    return this.#number('lcm_if') === INTERFACES.LCM_INTERFACE_DSI_DUAL ? 2 : 1
  }

  /** MHz. MT6589 takes a step's name, such as LCM_DSI_6589_PLL_CLOCK_201_5, in place of the figure. */
  get #namedClock(): number | undefined {
    const clock = this.#settings.take('dsi.PLL_CLOCK').load()
    const step =
      clock.kind === 'unknown' ? /^\(*LCM_DSI_6589_PLL_CLOCK_(\d+(?:_5)?)\)*$/.exec(clock.key)?.[1] : undefined
    return step ? Number(step.replace('_', '.')) : undefined
  }

  /** Mbit/s on a lane. It is 0 on the oldest chips, whose dividers mean something else on each. */
  get #laneRate(): number {
    return this.#number('dsi.data_rate') || (this.#namedClock ?? this.#number('dsi.PLL_CLOCK')) * 2
  }

  #missing(path: string, message: string): undefined {
    this.#run.findings.push(CODE_RULES.finding('code-unknown-field', message, { path }))
  }

  #link(): Dsi {
    const run = this.#run
    const isSet = (path: string, name: string) => run.field(path, () => this.#number(`dsi.${name}`) !== 0)
    if (isSet('dsi.format', 'data_format.color_order')) this.#leftOut('asks the host for a colour order other than RGB')
    // With `lr_mode_en`, the block only splits each line between the two links.
    const usesUfo =
      isSet('dsi.dsc', 'ufoe_enable') && !(this.#links === 2 && isSet('dsi.dsc', 'ufoe_params.lr_mode_en'))
    return present({
      lanes: run.field('dsi.lanes', () => this.#number('dsi.LANE_NUM') || undefined),
      format: run.field('dsi.format', () => this.#format()),
      flags: run.field('dsi.flags', () => this.#flags()),
      links: this.#links === 2 ? 2 : undefined,
      phy: isSet('dsi.phy', 'IsCphy') ? 'cphy' : undefined,
      dsc: run.field('dsi.dsc', () => this.#dsc()),
      unsupported: usesUfo ? ["MediaTek's UFO compression"] : undefined,
    })
  }

  /** The host compresses, or else the bridge MT6382 that lies between it and the panel. */
  #dsc(): Dsi['dsc'] {
    const isOn = this.#number('dsi.dsc_enable') || this.#number('dsi.bdg_dsc_enable')
    const dsc = isOn ? dscIn(this.#run, this.#settings, 'dsi.dsc_params') : undefined
    if (!dsc) this.#settings.take('dsi.dsc_params')
    return dsc
  }

  /** A `PS` that was never set reads as RGB565. */
  #format(): DsiFormat | undefined {
    const [packing, format] = [this.#number('dsi.PS'), this.#number('dsi.data_format.format')]
    if (packing !== 0 || format === 0) return FORMATS[packing]
    return this.#missing(
      'dsi.format',
      'dsi.PS and dsi.data_format.format do not give the same pixel format; pass --set dsi.format=FORMAT',
    )
  }

  /**
   * A guess. Most hosts of the newer kernels, which have dropped the typedefs, stop the lane unless `cont_clock` is set.
   * Where an older driver is silent, the lane runs on, which every panel must accept.
   */
  #stopsClock(): boolean {
    if (this.#number('dsi.noncont_clock') || this.#number('dsi.clk_lp_per_line_enable')) return true
    if (this.#number('dsi.cont_clock') || this.#namedClock) return false
    const { tokens } = this.#run.file
    const hasNewerTypes = tokens.some(({ text }, at) => text === 'LCM_PARAMS' && tokens[at - 1]?.text === 'struct')
    return hasNewerTypes || (this.#laneRate > 0 && tokens.some(({ text }) => text === 'cont_clock'))
  }

  #flags(): DsiFlag[] {
    return [
      ...(MODE_FLAGS[this.#number('dsi.mode')] ?? []),
      ...(this.#number('dsi.IsCphy') ? (['MODE_NO_EOT_PACKET'] as const) : []),
      ...(this.#stopsClock() ? (['CLOCK_NON_CONTINUOUS'] as const) : []),
      'MODE_LPM',
    ]
  }

  /** The host sizes its pixel packets by the width, and counts the lines of a frame by `vertical_active_line`. */
  #reportTwoSizes({ hdisplay, vdisplay }: Mode): void {
    const { width, height } = this.pixels
    const active = this.#number('dsi.horizontal_active_pixel') || width
    if (active === width && vdisplay === height) return
    const message = `get_params gives both ${width}x${height} and ${active}x${vdisplay} as the active size, and the mode has ${hdisplay}x${vdisplay}`
    this.#run.findings.push(CODE_RULES.finding('code-assumed-value', message))
  }

  /** The ends of the active part, the front porch, the sync and the back porch. The sync is not part of a porch. */
  #axis(axis: string, active: number, factor: number): [number, number, number, number] {
    const [front = 0, sync = 0, back = 0] = ['frontporch', 'sync_active', 'backporch'].map(
      (part) => this.#number(`dsi.${axis}_${part}`) * factor,
    )
    return [active, active + front, active + front + sync, active + front + sync + back]
  }

  #mode(dsi: Dsi): { mode: Mode; reason: string } | undefined {
    const { isVideo } = this
    const { width } = this.pixels
    const height = (isVideo && this.#number('dsi.vertical_active_line')) || this.pixels.height
    const [hdisplay, hsyncStart, hsyncEnd, htotal] = this.#axis('horizontal', width, this.#links)
    const [vdisplay, vsyncStart, vsyncEnd, vtotal] = this.#axis('vertical', height, 1)
    if (!width || !height || (isVideo && (htotal === width || vtotal === height)))
      return this.#missing(
        'modes',
        `get_params gives ${width}x${height} pixels, but not the porches in pixels and lines; give the mode with --set`,
      )
    const fromRate = isVideo ? this.#clockOfLink(dsi, hdisplay, htotal) : undefined
    const why = isVideo
      ? 'the file gives no rate of the link that settles it'
      : 'a panel in command mode has no pixel clock'
    const clock = Math.round(fromRate ?? (htotal * vtotal * USUAL_REFRESH_HZ) / 1000)
    const mode = { clock, hdisplay, hsyncStart, hsyncEnd, htotal, vdisplay, vsyncStart, vsyncEnd, vtotal }
    if (isVideo) this.#reportTwoSizes(mode)
    return {
      mode,
      reason: fromRate
        ? `from the link's ${this.#laneRate} Mbit/s on each lane; a host that adds time to each line has a lower clock`
        : `${why}, so ${USUAL_REFRESH_HZ} Hz is assumed`,
    }
  }

  /** kHz. The host fills the blanking with bytes in burst mode too, so the link's rate sets the time of a line. */
  #clockOfLink({ lanes, format, dsc, phy, unsupported }: Dsi, hdisplay: number, htotal: number): number | undefined {
    const isBridged = this.#number('dsi.bdg_dsc_enable') !== 0
    if (!lanes || !format || !this.#laneRate || unsupported || isBridged) return undefined
    const blanking = htotal - hdisplay + this.#number('dsi.horizontal_bllp') * this.#links
    const lineBits =
      hdisplay * (dsc?.bitsPerPixel ?? DSI_FORMAT_BITS[format]) +
      blanking * (this.#number('dsi.data_format.format') === 0 ? 16 : 24)
    const kilobits = this.#laneRate * 1000 * lanes * this.#links * (phy ? CPHY_BITS_PER_SYMBOL : 1)
    return (kilobits * htotal) / lineBits
  }
}
