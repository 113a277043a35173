// MediaTek's LCM interface, with its types as typedefs or as structs. The order of its calls is that of disp_lcm.c.
import type { Reference } from '../../../c/run/reference.ts'
import { int, NULL, truthOf, type Value } from '../../../c/run/values.ts'
import { Call, callMember } from '../../call.ts'
import type { DriverEvent } from '../../events.ts'
import { each, type Library, names, type OtherBuild, type PlatformFunction } from '../../platform-table.ts'
import type { Run } from '../../run.ts'
import { startModule } from '../kernel/modules.ts'
import { setOutsideVariables } from '../kernel/outside-variables.ts'
import { waitIn } from '../kernel/time.ts'
import { setPad, setPadDirection, setPadMode } from './board.ts'
import { commandRoute, QUEUE_FUNCTIONS, sendTableInMode } from './command-queue.ts'
import { checkOfMembers } from './lcm-hooks.ts'
import { LcmParams } from './lcm-params.ts'
import { nameUnsetPins, pinArguments } from './lcm-pins.ts'

/** The members of `LCM_UTIL_FUNCS`. Any other is one that a phone's maker has added, and is not known. */
const UTILITIES: Record<string, PlatformFunction> = {
  ...QUEUE_FUNCTIONS,
  set_reset_pin(call) {
    const level = call.number(0, "the pin's level")
    // HTC's host takes 2 as an order to stop driving the pin.
    if (level > 1)
      call.board.record({ kind: 'other', text: `gives the reset pin the value ${level} (taken here as 1)` })
    call.board.setPin('reset', level, 'board')
  },
  set_gpio_lcd_enp_bias: (call) => call.board.setPin('enp', call.number(0, "the pin's level"), 'board'),
  set_gpio_lcd_enn_bias: (call) => call.board.setPin('enn', call.number(0, "the pin's level"), 'board'),
  set_gpio_lcm_vddio_ctl: (call) => call.board.setPin('vddio', call.number(0, "the pin's level"), 'board'),
  set_gpio_mode: setPadMode,
  set_gpio_out: setPad,
  set_gpio_dir: setPadDirection,
  udelay: waitIn(1),
  mdelay: waitIn(1000),
  // A pull does not move a pad that is driven, and each transfer is over when its call returns.
  ...each('set_gpio_pull_enable wait_transfer_done', () => 0),
}

const pointers = (list: string[]) => list.map((name) => `(*${name})()`).join(', ')
const ENTRIES = `set_util_funcs get_params init suspend resume init_power suspend_power resume_power poweron_before_ulps
  poweroff_after_ulps set_backlight set_backlight_cmdq update`
export const reportOtherMembers = checkOfMembers(`${ENTRIES} mipi_lp11`)

const BOOT_LOADER_BRANCH =
  /#[ \t]{0,8}(?:if(?:def|[ \t(]{1,8}defined)[ \t(]{1,8}BUILD_LK\b|ifndef[ \t]{1,8}BUILD_LK\b[^#]*#[ \t]{0,8}else)([^#]*)/g
const SENDING = /^[ \t]{0,80}(?:lcm_util\.)?(?:\w{0,40}(?:push_table|set_cmdq|init_\w{0,8}reg)\w{0,40})[ \t]{0,8}\(/m
const POWERING =
  /^[ \t]{0,80}(?:\w{0,40}upmu_set_\w{1,40}_en|pmic_config_interface|pmic_set_register_value)[ \t]{0,8}\(/m

/** The boot loader is built from the same file, and starts the panel. It gets a run if it has packets or supplies of its own. */
function bootLoaderBuild(text: string): OtherBuild[] {
  const branches = [...text.matchAll(BOOT_LOADER_BRANCH)]
  const having = (calls: RegExp) => branches.find(([, code = '']) => calls.test(code))
  const sending = having(SENDING)
  const branch = sending ?? (/\b(?:hwPowerOn|regulator_enable)\b/.test(text) ? undefined : having(POWERING))
  const cause = `the kernel's build was run, but the boot loader's build ${sending ? 'sends packets from' : 'switches supplies in'} this branch`
  return branch ? [{ macro: 'BUILD_LK', value: 1, cause, index: branch.index }] : []
}

const newNode = ({ machine }: Pick<Run, 'machine'>) => machine.create(machine.type('device_node'), 'a node').address

export const lcmInterface: Library = {
  senders: /^dsi_set_cmdq\w*$/,
  headers: `
typedef struct LCM_UTIL_FUNCS { unsigned ${pointers(Object.keys(UTILITIES))}; ...; } LCM_UTIL_FUNCS;
typedef struct LCM_DRIVER { const char *name; void ${pointers(ENTRIES.split(/\s+/))}; ...; } LCM_DRIVER;
typedef struct LCM_setting_table_V3 { u8 id, cmd, count, para_list[128]; } LCM_setting_table_V3;
struct LCM_setting_table { unsigned cmd, count; u8 para_list[256]; };
struct dsi_cmd_desc { unsigned dtype, vc, dlen, link_state; char *cmd, *payload; };
#define REGFLAG_ESCAPE_ID 0x00
#define REGFLAG_DELAY_MS_V3 0xFF
#define ARY_SIZE ARRAY_SIZE
`,
  functions: {
    // The board has the device that a further driver of the file is written for.
    ...each('of_match_node of_match_device', (call) => call.value(0)),
    of_find_compatible_node: newNode,
    // Of disp_cust.c.
    set_lcm: sendTableInMode,
    DSI_clk_HS_mode: ({ board }) => board.record({ kind: 'other', text: "starts or stops the host's clock lane" }),
    ...each('DSI_clk_ULP_mode DSI_lane0_ULP_mode', ({ board }) =>
      board.record({ kind: 'other', text: 'moves lanes into or out of their ultra-low-power state' }),
    ),
  },
  otherBuilds: bootLoaderBuild,
  harmless: names('i2c_register_board_info'),
  // These are switches of MediaTek's template, which only a driver itself defines.
  undefinedMacros: names('LCM_DSI_CMD_MODE LCM_SET_DISPLAY_ON_DELAY'),
}

function utilities(run: Run): Value {
  const { machine } = run
  const table = machine.create(machine.type('LCM_UTIL_FUNCS'), 'lcm_util')
  for (const [name, perform] of Object.entries(UTILITIES)) {
    const pointer = machine.functionPointer(name, (values) => {
      machine.meter.spendSteps(10)
      const result = perform(new Call(run, name, values)) ?? 0
      return typeof result === 'object' ? result : int(Number(result))
    })
    table.member(name).store(pointer)
  }
  return table.address
}

/** A file may hold further drivers, whose probes get its pins, its supplies and its bias chip. */
function probeHelpers(run: Run): void {
  const { machine } = run
  for (const [type, deviceType] of Object.entries({ platform_driver: 'platform_device', i2c_driver: 'i2c_client' }))
    for (const helper of machine.globalsOfType(type)) {
      const device = machine.create(machine.type(deviceType), `the ${deviceType}`)
      device.member('dev').member('of_node').store(newNode({ machine }))
      if (['probe', 'probe_new'].some((name) => callMember(machine, helper, name, device.address, NULL))) continue
      const plain = helper.member('driver').member('probe').load()
      if (plain.kind === 'pointer' && plain.block) machine.call(plain, [device.member('dev').address], 'probe')
    }
}

export const driversOf = ({ machine }: Run) =>
  machine
    .globalsOfType('LCM_DRIVER')
    .filter((driver) => driver.type.kind === 'record' && truthOf(driver.member('get_params').load()))

export const [INIT, RESUME, SUSPEND, UPDATE] = [
  ['init_power', 'init'],
  ['poweron_before_ulps', 'resume_power', 'resume'],
  ['suspend', 'suspend_power', 'poweroff_after_ulps'],
  ['update'],
]

/** `resume`, with `init` ahead of its first packet. */
export const INIT_IN_RESUME = [...RESUME]

/** For a driver that takes the panel to be on from the boot loader, and so skips its power-up until it has been off. */
export const RESUME_WHEN_OFF = [...RESUME]

export class Lcm {
  readonly params: LcmParams
  readonly #run: Run
  readonly #driver: Reference

  constructor(run: Run, driver: Reference) {
    this.#run = run
    this.#driver = driver
    this.params = new LcmParams(run)
  }

  probe(): undefined {
    const { machine } = this.#run
    setOutsideVariables(this.#run, pinArguments(this.#run))
    callMember(machine, this.#driver, 'set_util_funcs', utilities(this.#run))
    startModule(this.#run)
    callMember(machine, this.#driver, 'get_params', this.params.object.address)
    if (!this.params.isDsi) return
    commandRoute(this.#run).links = this.params.commandLinks
    probeHelpers(this.#run)
    nameUnsetPins(this.#run)
  }

  /** With `mipi_lp11`, HTC's host calls `resume_power` both before and after it brings the lanes up. */
  #callsFor(entries: readonly string[]): string[] {
    const isTwice = truthOf(this.#driver.member('mipi_lp11').load())
    return entries.flatMap((name) => (name === 'resume_power' && isTwice ? [name, name] : name))
  }

  /** Returns what these functions did. */
  perform(entries: readonly string[], ...values: Value[]): DriverEvent[] {
    const { board, machine } = this.#run
    if (entries === RESUME_WHEN_OFF) board.unobserved(() => this.perform(SUSPEND))
    const start = board.events.length
    const route = commandRoute(this.#run)
    if (entries === INIT_IN_RESUME)
      route.beforePacket = () => {
        route.beforePacket = undefined
        this.perform(INIT)
      }
    if (this.params.isDsi)
      for (const name of this.#callsFor(entries)) callMember(machine, this.#driver, name, ...values)
    route.beforePacket?.()
    return board.events.slice(start)
  }
}
