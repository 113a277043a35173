// The members of `LCM_DRIVER` beside its power cycle, and what they would add to it.
import type { Reference } from '../../../c/run/reference.ts'
import type { Value } from '../../../c/run/values.ts'
import type { Token } from '../../../c/tokens.ts'
import type { DsiPacket } from '../../../panel/dsi/packets.ts'
import { type DriverEvent, packetsIn } from '../../events.ts'
import { names } from '../../platform-table.ts'
import { quotedPackets } from '../../quoted-packets.ts'
import { CODE_RULES, inCode } from '../../rules.ts'
import type { Run } from '../../run.ts'
import { Settings } from '../../settings.ts'
import { topLevelOf } from '../kernel/top-level.ts'

/** The host calls these only on a request from Android or a factory test, after a fault, or as the phone shuts down. */
const ON_REQUEST = `esd_check esd_recover check_status ata_check read_fb ioctl set_cmd set_lcm_cmd shutdown_power
  set_pwm get_pwm set_pwm_for_mix set_backlight_mode set_cabc_cmdq set_cabc_mode_cmdq get_cabc_status set_disp_param
  set_hbm_cmdq set_hbm_mode_cmdq get_hbm_state get_hbm_wait set_hbm_wait set_hbm_wait_ramless validate_roi setroi scale
  aod aod_doze_resume doze_enable doze_disable set_aod_brightness set_aod_area_cmdq set_aod_cv_mode
  disp_lcm_aod_from_display_on enter_idle exit_idle adjust_fps change_fps`
/** These need a switch in `LCM_PARAMS`, which is reported. */
const WITH_SWITCH = 'switch_mode dfps_send_lcm_cmd dfps_need_send_cmd'

const isFunction = (value: Value) => value.kind === 'pointer' && Boolean(value.block?.call)

/** Returns the check for the members other than `known`, which a phone's maker calls at some time of its own. */
export function checkOfMembers(known: string): (run: Run, driver: Reference) => void {
  const settled = names(`name compare_id ${known} ${ON_REQUEST} ${WITH_SWITCH}`)
  return (run, driver) => {
    const members = new Settings(run, driver)
    function report(start: string, isWanted: (value: Value) => boolean): void {
      const paths = members.unread(settled, isWanted).slice(0, 12)
      if (paths.length > 0) run.findings.push(CODE_RULES.finding('code-left-out', `${start}: ${paths.join(', ')}`))
    }
    report("these functions of LCM_DRIVER were not run, and the phone's kernel may call them", isFunction)
    // A text only labels the panel.
    const isLabel = (value: Value) =>
      value.kind === 'pointer' && value.type.target.kind === 'integer' && value.block?.isConstant
    report('LCM_DRIVER has settings that a descriptor cannot hold', (value) => !isFunction(value) && !isLabel(value))
  }
}

const [SET_COLUMNS, SET_PAGES, WRITE_MEMORY, CONTINUE_MEMORY] = [0x2a, 0x2b, 0x2c, 0x3c]

/** The hosts up to MT6592 call `update` before a frame. Most drivers only open the whole window there, as any panel starts. */
export function reportUpdate(
  run: Run,
  events: readonly DriverEvent[],
  window?: { width: number; height: number },
): void {
  function isPlain({ bytes: [code, ...range] }: DsiPacket): boolean {
    if (code !== SET_COLUMNS && code !== SET_PAGES) return code === WRITE_MEMORY || code === CONTINUE_MEMORY
    const last = (code === SET_COLUMNS ? window?.width : window?.height) ?? 0
    return !window || range.join() === [0, 0, (last - 1) >> 8, (last - 1) & 0xff].join()
  }
  const own = events.filter((event) => event.kind === 'write' && event.link === 0 && !isPlain(event.packet))
  if (!own[0]) return
  const message = `update, which older hosts call before a frame, sends ${quotedPackets(packetsIn(own))}, and the descriptor does not`
  run.findings.push(CODE_RULES.finding('code-left-out', message, inCode(own[0].calls[0] ?? own[0].place)))
}

/** The boot loader calls `compare_id` before `init`, and the kernel does not. So what it has found out is lost here. */
export function reportUseOfId(run: Run, driver: Reference): void {
  const { machine, findings } = run
  const pointer = driver.member('compare_id').load()
  const name = pointer.kind === 'pointer' ? pointer.block?.name : undefined
  if (!name) return
  const { bodies } = topLevelOf(run)
  const own = bodies.get(name) ?? []
  const isDeclaredIn = (body: Token[], variable: string) =>
    /^(?!else$|return$)\w+$|^,$/.test(body[body.findIndex(({ text }) => text === variable) - 1]?.text ?? '')
  const set = own.filter(({ text }, at) => own[at + 1]?.text === '=' && machine.global(text))
  if (set.length === 0) return
  const others = [...bodies.values()].filter((body) => body !== own)
  if (others.some((body) => body.some(({ text }) => text === name))) return
  const isTestedIn = (body: Token[], variable: string) =>
    body.some(({ text }, at) => text === variable && body[at + 1]?.text !== '=')
  const found = set
    .slice(0, 16)
    .find(({ text }) => !isDeclaredIn(own, text) && others.some((body) => isTestedIn(body, text)))
  const message = `compare_id sets ${found?.text}, which other functions read; only the boot loader calls it, so it was not run`
  if (found) findings.push(CODE_RULES.finding('code-assumed-value', message, inCode(found)))
}
