// Pin states, clocks, PWM outputs, timers, notifiers and queued work. A descriptor has none of them, so each use is reported.
import { type Call, Handles } from '../../call.ts'
import { each, type Library, names, type PlatformFunction } from '../../platform-table.ts'

const named = new Handles<string>()

const getByName = (call: Call) => named.create(call.machine, (call.values.length > 1 && call.text(1)) || '')

/** `text` completes "the driver …". The name of the handle at `index` follows it. */
export const reported =
  (text: string, index = 0): PlatformFunction =>
  (call) =>
    call.board.record({ kind: 'other', text: `${text} ${named.find(call.value(index)) ?? ''}`.trim() })

export const otherHardware: Library = {
  functions: {
    ...each(
      `pinctrl_get devm_pinctrl_get pinctrl_lookup_state clk_get devm_clk_get devm_clk_get_optional pwm_get devm_pwm_get`,
      getByName,
    ),
    pinctrl_select_state: reported('selects the pin state', 1),
    pinctrl_pm_select_default_state: reported('selects the pin state default'),
    pinctrl_pm_select_sleep_state: reported('selects the pin state sleep'),
    ...each(
      'clk_enable clk_prepare_enable clk_disable clk_disable_unprepare clk_set_rate',
      reported('drives the clock'),
    ),
    ...each(
      'pwm_enable pwm_disable pwm_config pwm_apply_state pwm_apply_might_sleep',
      reported('drives the PWM output'),
    ),
    ...each('add_timer mod_timer hrtimer_start', reported('starts a timer whose function was not run')),
    ...each(
      'fb_register_client drm_panel_notifier_register mtk_disp_notifier_register',
      reported('asks to be told when the screen is blanked, in a function that was not run'),
    ),
    // As a call that is not defined, it is an error if nothing else sends a packet.
    ...each('schedule_work schedule_delayed_work queue_work queue_delayed_work mod_delayed_work', ({ board, name }) =>
      board.record({ kind: 'unknown-call', name, mayBe: 'switch' }),
    ),
  },
  harmless: names(`pinctrl_put devm_pinctrl_put clk_put clk_prepare clk_unprepare timer_setup del_timer del_timer_sync
    INIT_WORK INIT_DELAYED_WORK flush_work flush_delayed_work cancel_work_sync cancel_delayed_work cancel_delayed_work_sync`),
}
