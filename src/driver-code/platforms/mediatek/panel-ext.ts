// The way in which MediaTek's mtk_dsi.c, and phone makers' copies of it, drive a DRM panel.
import { int, NULL } from '../../../c/run/values.ts'
import { FLAG_FAMILIES } from '../../../formats/kernel/flag-families.ts'
import type { DsiFlag } from '../../../panel/dsi/dsi.ts'
import type { Panel } from '../../../panel/panel.ts'
import { numberOf } from '../../call.ts'
import type { DriverEvent } from '../../events.ts'
import { helpfulPlaces } from '../../helpful-line.ts'
import { type DriverPanel, names, type Platform } from '../../platform-table.ts'
import { CODE_RULES, inCode } from '../../rules.ts'
import type { Run } from '../../run.ts'
import { Settings } from '../../settings.ts'
import { firstOwnWrite } from '../../to-panel/timeline.ts'
import { addedPanel, linuxDrm } from '../drm/drm.ts'
import { reportLeftOut } from '../drm/left-out.ts'
import { lists } from '../kernel/lists.ts'
import { mediatekBoard } from './board.ts'
import {
  callHook,
  hookOf,
  hostPointer,
  isVideoPanel,
  packetSender,
  panelExtension,
  parameterCount,
  partOf,
  RESOLUTION_SWITCHES,
  setVideoRunning,
} from './extension.ts'
import { HookDimming } from './hook-dimming.ts'
import { bootMode, listModes, ModeSwitch, statedRefresh } from './mode-switch.ts'
import { PanelParams } from './panel-params.ts'
import { ordinaryUse, phoneState, setPowerMode } from './phone-state.ts'
import { resetRegister } from './reset-register.ts'

const VIDEO_FLAGS: DsiFlag[] = ['MODE_VIDEO', 'MODE_VIDEO_BURST', 'MODE_VIDEO_SYNC_PULSE']

const RUN = `panel_poweron panel_reset nt_reset panel_init panel_disp_off panel_deinit panel_poweroff set_backlight_cmdq
  set_panel_power_pre set_panel_power_off_post panel_no_cv_switch
  ext_param_get ext_param_set mode_switch mode_switch_hs get_res_switch_type get_virtual_width get_virtual_heigh`
/** Called for a factory test, a health check or the recovery from a fault. */
const OF_CHECKS = `reset ata_check esd_backlight_recovery esd_backlight_check esd_restore_backlight esd_read_gpio
  esd_check_precondition esd_check_multipage_pre esd_check_multipage_aft send_cmd_before_dsi_read`
/** These only answer the host. */
const QUERIES = `scaling_mode_mapping get_switch_mode_delay get_lcm_version get_lcm_power_state get_link_status
  lcm_dump lcm_valid_roi read_panelid get_panel_info oplus_get_info hbm_get_state hbm_get_wait_state`
/** Called when Android asks for a feature while the panel is on. */
const OF_FEATURES = `doze_enable_start doze_enable doze_enable_end doze_disable doze_area doze_area_set doze_post_disp_on
  doze_post_disp_off doze_get_mode_flags oplus_doze_enable oplus_doze_disable set_aod_light_mode set_aod_light_mode_v2
  get_vdo_aod_param set_ultra_low_power_aod hbm_set_cmdq hbm_set_state hbm_set_wait_state set_hbm oplus_set_hbm
  oplus_hbm_set_cmdq lcm_set_hbm_max oplus_ofp_set_lhbm_pressed_icon oplus_ofp_set_lhbm_pressed_icon_single cabc_switch set_seed
  set_dc_backlight lcm_dc_post_exitd lcm_osc_change msync_te_level_switch msync_te_level_switch_grp msync_cmd_set_min_fps
  set_minfps set_multite lcm_update_roi lcm_update_roi_cmdq lcm_update_roi_cmdq_v2 lcm_update_roi_grp_cmdq set_spr_cmdq
  set_spr_cmdq_v2 set_value`
const ACCOUNTED_FOR = names([RUN, OF_CHECKS, QUERIES, OF_FEATURES].join(' '))
/** Each does the job of a hook that is run, through another of the host's interfaces. */
const STAND_INS: Record<string, string> = {
  panel_init_v2: 'panel_init',
  panel_deinit_v2: 'panel_deinit',
  mode_switch_v2: 'mode_switch',
  set_backlight_cmdq_v2: 'set_backlight_cmdq',
  set_backlight_grp_cmdq: 'set_backlight_cmdq',
  set_bl_elvss_cmdq: 'set_backlight_cmdq',
}

/** Each maker adds hooks, and only its own host says when they are called. */
function reportOtherHooks(run: Run): void {
  const funcs = partOf(run, 'funcs')
  const isReplaced = (name: string) => Object.hasOwn(STAND_INS, name) && hookOf(run, STAND_INS[name] as string)
  const others = funcs ? new Settings(run, funcs).unread(ACCOUNTED_FOR).filter((name) => !isReplaced(name)) : []
  if (others.length > 0)
    reportLeftOut(
      run,
      `these hooks of mtk_panel_funcs were not run, and may start, stop or dim the panel: ${others.join(', ')}`,
    )
}

/** The host can scale the picture, and then the panel gets another size than the mode has. */
function reportScaling(run: Run, { modes = [] }: Panel): void {
  function answer(name: string): number | undefined {
    const value = callHook(run, name)
    return value && numberOf(run.machine, value, `the result of ${name}`)
  }
  const [width, height] = [answer('get_virtual_width'), answer('get_virtual_heigh')]
  const scaled = modes.find(
    ({ hdisplay, vdisplay }) => (width && width !== hdisplay) || (height && height !== vdisplay),
  )
  if (scaled) {
    const { hdisplay, vdisplay } = scaled
    reportLeftOut(
      run,
      `in the mode of ${hdisplay}x${vdisplay}, the host sends the panel ${width || hdisplay}x${height || vdisplay}`,
    )
  }
  const hasSizes = modes.some(({ vdisplay }) => vdisplay !== modes[0]?.vdisplay)
  if (hasSizes && answer('get_res_switch_type') === RESOLUTION_SWITCHES.RES_SWITCH_ON_AP)
    reportLeftOut(run, "the host scales the driver's smaller modes up, so the panel never gets their timings")
}

/** Some hosts take the link's flags from this hook after every power-down, and the others only after doze. */
function reportLaterFlags(run: Run, { dsi }: Panel): void {
  const takesPanel = parameterCount(run, 'doze_get_mode_flags') === 2
  const result = callHook(run, 'doze_get_mode_flags', ...(takesPanel ? [addedPanel(run)?.address ?? NULL] : []), int(0))
  if (result?.kind !== 'integer') return
  const isSet = (name: DsiFlag) => (Number(result.value) & FLAG_FAMILIES.dsi.bits[name]) !== 0
  const later = VIDEO_FLAGS.filter(isSet)
  if (dsi?.flags && VIDEO_FLAGS.some((name) => isSet(name) !== dsi.flags?.includes(name)))
    reportLeftOut(
      run,
      `dsi.flags are those of the probe, but some hosts take them from doze_get_mode_flags after a power-down, which gives ${later.join(' and ') || 'command mode'}`,
    )
}

function withExtension(run: Run, panel: Panel): Panel {
  reportOtherHooks(run)
  const object = partOf(run, 'params')
  if (!object || !panel.dsi) return panel
  const params = new PanelParams(run, object)
  const described = params.addTo(panel)
  const mode = bootMode(run)
  if (mode) params.reportOtherPace(mode, panel.dsi)
  run.field('modes', () => reportScaling(run, panel))
  run.board.unobserved(() => run.field('dsi.flags', () => reportLaterFlags(run, panel)))
  return described
}

/** mtk_dsi.c leaves out its test of the flag for most chips from the MT6885 on, and its second version has none. */
function withDoubtOfEot(panel: Panel): Panel {
  if (!panel.dsi?.flags?.includes('MODE_NO_EOT_PACKET')) return panel
  const how = "the driver asks for no EoT packets, but many of MediaTek's hosts ignore that and send them"
  return { ...panel, inferred: { ...panel.inferred, 'dsi.flags': how } }
}

function reportFirstCycle({ board, findings }: Run, events: readonly DriverEvent[]): void {
  const own = board.phase === 'unprepare' && firstOwnWrite(events, board.events)
  const message = 'the driver sends this packet only in its first power cycle, and the descriptor holds the second'
  if (own) findings.push(CODE_RULES.finding('code-cycle-differs', message, inCode(helpfulPlaces(events)(own))))
}

/** OPPO's host then calls `doze_post_disp_on` at every power-up, and does not repeat the switch to the mode. */
const startsByDozeHook = (run: Run) => Boolean(hookOf(run, 'panel_no_cv_switch'))

/** The panel's own functions, with the hooks that the host calls around them. */
function powerSteps(run: Run, steps: DriverPanel['steps']) {
  const call = (name: string, ...more: number[]) =>
    callHook(run, name, addedPanel(run)?.address ?? NULL, ...more.map((number) => int(number)))
  return {
    prepare() {
      setPowerMode(run, 'on')
      call('panel_poweron')
      call('set_panel_power_pre')
      call('panel_reset')
      call('nt_reset', 0)
      const result = steps.prepare?.()
      call('panel_init')
      if (startsByDozeHook(run)) callHook(run, 'doze_post_disp_on', hostPointer(run), packetSender(run), NULL)
      return result
    },
    enable() {
      setVideoRunning(run, isVideoPanel(run))
      return steps.enable?.()
    },
    disable() {
      setPowerMode(run, 'off')
      const result = steps.disable?.()
      callHook(run, 'panel_disp_off', hostPointer(run), packetSender(run), NULL)
      return result
    },
    unprepare() {
      setVideoRunning(run, false)
      call('panel_deinit')
      const result = steps.unprepare?.()
      call('panel_poweroff')
      call('set_panel_power_off_post')
      return result
    },
  }
}

function extended(run: Run, panel: DriverPanel): DriverPanel {
  setVideoRunning(run, false)
  const power = powerSteps(run, panel.steps)
  function up(): void {
    power.prepare()
    power.enable()
  }
  function down(): void {
    power.disable()
    power.unprepare()
  }
  const dimming = new HookDimming(run)
  const dimsByHost = () => !panel.brightness?.() && hookOf(run, 'set_backlight_cmdq')
  let firstCycle: DriverEvent[] = []
  let modeSwitch: ModeSwitch | undefined
  return {
    compatible: panel.compatible,
    get names() {
      return panel.names
    },
    steps: {
      ...panel.steps,
      ...power,
      get_modes() {
        const result = panel.steps.get_modes?.()
        listModes(run)
        modeSwitch = ModeSwitch.of(run)
        // The boot loader leaves the panel on, and most probes mark it so. Their first real power-up follows a power-down.
        firstCycle = run.board.unobserved(() => {
          up()
          modeSwitch?.perform()
          down()
        })
        return result
      },
      prepare() {
        const result = power.prepare()
        if (!startsByDozeHook(run)) modeSwitch?.afterPrepare()
        return result
      },
      enable() {
        const result = power.enable()
        modeSwitch?.recordGaps()
        return result
      },
      unprepare() {
        const result = power.unprepare()
        modeSwitch?.recordReturn({ down, up })
        return result
      },
      backlight: () => (dimsByHost() ? dimming.perform() : panel.steps.backlight?.()),
    },
    describe() {
      reportFirstCycle(run, firstCycle)
      return withDoubtOfEot(withExtension(run, panel.describe()))
    },
    brightness: () => (dimsByHost() ? dimming.brightness : panel.brightness?.()),
  }
}

export const mediatekDrm: Platform = {
  name: "MediaTek's Linux",
  libraries: [
    ...linuxDrm.libraries,
    lists,
    mediatekBoard,
    resetRegister,
    panelExtension,
    statedRefresh,
    ordinaryUse,
    phoneState,
  ],
  panels: (run) => linuxDrm.panels(run).map((panel) => extended(run, panel)),
}
