// What MediaTek's kernels offer to both kinds of panel driver: pins, the bias supplies and messages.
import { truthOf } from '../../../c/run/values.ts'
import { EIO } from '../../board.ts'
import { type Call, Handles } from '../../call.ts'
import { constants, each, type Library, names, noted, type PlatformFunction } from '../../platform-table.ts'
import { hasPinName, pinName } from '../kernel/pins.ts'

/** The names that MediaTek's pin tool gives to the pad of the panel's reset. */
const RESET_PADS = names('gpio_lcm_rst gpio_disp_lrstb_pin')
/** mt_gpio.h sets this bit in a pin's number, and the driver of the pins takes it off. */
const PIN_MARK = 0x80000000

/** The level to try, of the 255 that MediaTek's LED driver gives by default. */
export const TELLTALE_BRIGHTNESS = { code: 0x7f, max: 0xff }

function padName(call: Call): string {
  const value = call.value(0)
  if (value.kind === 'integer' && Number(value.value) & PIN_MARK) return `gpio${Number(value.value) & ~PIN_MARK}`
  const name = pinName(call)
  return RESET_PADS.test(name) ? 'reset' : name
}

export const setPad: PlatformFunction = (call) =>
  call.board.setPin(padName(call), call.number(1, "the pin's level"), 'board')

export const setPadDirection: PlatformFunction = (call) => {
  if (truthOf(call.value(1)) === false && hasPinName(call)) call.board.stopDriving(padName(call))
}

/** The pin states of disp_dts_gpio.c, as its constants and its device trees name them. Each ends in its level. */
const PIN_STATE = /^(?:dts_gpio_state_)?(?:lcm_rst_out|lcd_bias_(en[pn]))([01])(?:_gpio)?$/
const pinStates = new Handles<string>()

function selectState(call: Call, state: string | undefined): void {
  const [, bias, level] = PIN_STATE.exec(state?.toLowerCase() ?? '') ?? []
  if (level) call.board.setPin(bias ?? 'reset', Number(level), 'board')
  else call.board.record({ kind: 'other', text: `selects ${state ? `the pin state ${state}` : 'a pin state'}` })
}

/** As lcm_pmic.c does it. */
const BIAS_SUPPLIES = ['dsv_pos', 'dsv_neg']

function enableBias(call: Call): number {
  if (call.name === 'display_bias_enable')
    call.board.record({ kind: 'other', text: `sets the supplies ${BIAS_SUPPLIES.join(' and ')} to 5.4 V` })
  return BIAS_SUPPLIES.map((name) => call.board.setSupply(name, true, call.name)).includes(false) ? -EIO : 0
}

const disableBias = (call: Call) =>
  BIAS_SUPPLIES.toReversed()
    .map((name) => call.board.setSupply(name, false, call.name))
    .includes(false)
    ? -EIO
    : 0

/** The power chip's outputs of older kernels, which are named by constants such as MT6323_POWER_LDO_VGP1. */
function switchOutput(call: Call, on: boolean): boolean {
  const [output, voltage] = call.values
  const name = output?.kind === 'unknown' ? output.key.toLowerCase().replace(/^\w+_ldo_/, '') : `ldo${call.number(0)}`
  const level = voltage?.kind === 'unknown' ? voltage.key : voltage?.kind === 'integer' && voltage.value
  if (on && level) call.board.record({ kind: 'other', text: `sets the supply ${name} to ${level}` })
  return call.board.setSupply(name, on, call.name)
}

export const mediatekBoard: Library = {
  headers: `
typedef unsigned char UINT8, kal_uint8, U8, BYTE;
typedef unsigned short UINT16, kal_uint16, U16;
typedef unsigned UINT32, kal_uint32, U32;
typedef int INT32, kal_int32, S32, BOOL, kal_bool;
`,
  constants: {
    ...constants('MIPITX_PHY_', 'LANE_0 LANE_1 LANE_2 LANE_3 LANE_CK LANE_RX PORT_0=0 PORT_1'),
    ...constants('DFPS_', 'LEVEL0 LEVEL1 LEVEL2'),
    ...constants('', 'FALSE TRUE KAL_FALSE=0 KAL_TRUE'),
    ...constants('GPIO_', 'OUT_ZERO OUT_ONE DIR_IN=0 DIR_OUT PULL_DISABLE=0 PULL_ENABLE MODE_00=0 MODE_GPIO=0'),
  },
  functions: {
    mt_set_gpio_out: setPad,
    mt_set_gpio_dir: setPadDirection,
    mt_set_gpio_pull_select: noted('pulls a pin up or down'),
    disp_dts_gpio_select_state(call) {
      const state = call.value(0)
      selectState(call, state.kind === 'unknown' ? state.key : undefined)
    },
    ...each('devm_pinctrl_get pinctrl_get', (call) => pinStates.create(call.machine, '')),
    pinctrl_lookup_state: (call) => pinStates.create(call.machine, call.text(1) ?? ''),
    pinctrl_select_state: (call) => selectState(call, pinStates.find(call.value(1))),
    ...each('display_bias_enable disp_late_bias_enable', enableBias),
    display_bias_disable: disableBias,
    hwPowerOn: (call) => switchOutput(call, true),
    hwPowerDown: (call) => switchOutput(call, false),
  },
  harmless: names(`mt_set_gpio_mode mt_set_gpio_pull_enable
    display_bias_regulator_init devm_pinctrl_put pinctrl_put xlog_printk dprintf ASSERT DDPINFO DDPMSG DDPDBG DDPFUNC DDPPR_ERR
    DISPMSG DISPERR DISPDBG DISPCHECK DISPFUNC DISPINFO`),
  // The build is the kernel's, for a real chip.
  undefinedMacros: names(
    'BUILD_LK BUILD_UBOOT CONFIG_FPGA_EARLY_PORTING FPGA_EARLY_PORTING MACH_FPGA CONFIG_MTK_FPGA CONFIG_MT6589_FPGA',
  ),
}
