// What the rest of a phone's kernel tells a panel driver, in an ordinary power cycle after a normal boot.
import type { Reference } from '../../../c/run/reference.ts'
import { int } from '../../../c/run/values.ts'
import { constants, each, type Library, names, noted, type PlatformFunction } from '../../platform-table.ts'
import { CODE_RULES } from '../../rules.ts'
import { perRun, type Run } from '../../run.ts'

/** With it, the packets pass through a video processor. A descriptor is for a panel that the host drives itself. */
const IRIS = 'CONFIG_PXLW_IRIS'
const POWER_MODES = { off: 0, on: 2 }
const BOOT_MODES = constants(
  '',
  'NORMAL_BOOT META_BOOT RECOVERY_BOOT FACTORY_BOOT=4 KERNEL_POWER_OFF_CHARGING_BOOT=8 LOW_POWER_OFF_CHARGING_BOOT',
)

const stateOf = perRun((): { mode: number; variable?: Reference } => ({
  mode: POWER_MODES.on,
}))

/** OPPO's host sets `power_mode` before it enables or disables the panel. */
export function setPowerMode(run: Run, mode: keyof typeof POWER_MODES): void {
  const state = stateOf(run)
  state.mode = POWER_MODES[mode]
  state.variable?.store(int(state.mode))
}

const gestureTest =
  (name: string): PlatformFunction =>
  ({ run }) =>
    run.triesOtherThan(`waking by a touch gesture was taken to be off in ${name}()`, `--define '${name}(...)=VALUE'`)

/** What holds for LCM drivers too. The phone is not shutting down or in a factory test, and its panel is there and has had no fault. */
export const ordinaryUse: Library = {
  headers: `
unsigned long esd_flag = 0, g_shutdown_flag = 0, g_shutdown = 0, shutdown_flag = 0, system_shutdown_flag = 0;
unsigned islcmconnected = 1, phone_shutdown_state = 0, is_atboot = 0;
u8 rec_esd = 0;
int (*tp_gesture_enable_notifier)() = gesture_notifier_;
`,
  constants: {
    ...BOOT_MODES,
    ...constants('MSM_BOOT_MODE__', 'NORMAL FASTBOOT RECOVERY FACTORY RF WLAN'),
  },
  functions: {
    primary_display_get_shutdown_suspend_flag: () => 0,
    get_boot_mode({ run, board }) {
      // Many drivers fix the brightness of the charging screen, which says nothing about the panel.
      const isCharging =
        board.phase !== 'backlight' &&
        run.triesOtherThan(
          'the boot was taken to be a normal one, not one for charging',
          "--define 'get_boot_mode(...)=VALUE'",
        )
      return isCharging ? BOOT_MODES.KERNEL_POWER_OFF_CHARGING_BOOT : BOOT_MODES.NORMAL_BOOT
    },
    tp_gesture_enable_flag: gestureTest('tp_gesture_enable_flag'),
    gesture_notifier_: gestureTest('tp_gesture_enable_notifier'),
  },
}

export const phoneState: Library = {
  // A variable is initialised when the driver first uses it.
  headers: `
int power_mode = power_mode_at_(&power_mode);
unsigned long seed_mode = first_seed_mode_();
`,
  functions: {
    power_mode_at_(call) {
      stateOf(call.run).variable = call.object(0)
      return stateOf(call.run).mode
    },
    first_seed_mode_({ run }) {
      const message = 'seed_mode, the colour mode, was taken to be 0 as after a boot; pass --define seed_mode=VALUE'
      run.findings.push(CODE_RULES.finding('code-assumed-value', message))
    },
    ...each(
      'mtk_disp_notifier_call_chain fb_notifier_call_chain',
      noted("tells other drivers, such as the touch controller's, of the panel's state"),
    ),
  },
  // No always-on display, and no finger on the sensor. The others only inform other drivers.
  harmless: names(`oplus_ofp_get_aod_state oplus_ofp_backlight_filter
    oplus_adfr_status_reset oplus_ofp_init oplus_ofp_set_fp_type oplus_export_drm_panel lcdinfo_notify`),
  undefinedMacros: names(IRIS),
  otherBuilds(text) {
    const index = text.indexOf(IRIS)
    const cause = 'the board was taken to have no Iris chip of Pixelworks between its host and the panel'
    return index < 0 ? [] : [{ macro: IRIS, value: 1, cause, index }]
  },
}
