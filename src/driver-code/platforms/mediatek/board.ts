// What MediaTek's kernels offer to both kinds of panel driver: pins, the bias supplies and messages.
import { truthOf } from '../../../c/run/values.ts'
import { EIO } from '../../board.ts'
import { type Call, Handles } from '../../call.ts'
import { constants, each, type Library, names, noted, type PlatformFunction } from '../../platform-table.ts'
import { perRun } from '../../run.ts'
import { hasPinName, pinName } from '../kernel/pins.ts'

/** The names that MediaTek's pin tool gives to the pad of the panel's reset. */
const RESET_PADS = names('gpio_lcm_rst gpio_disp_lrstb_pin')
/** mt_gpio.h sets this bit in a pin's number, and the driver of the pins takes it off. */
const PIN_MARK = 0x80000000
/** GPIO_UNSUPPORTED, which the driver of the pins turns down. */
const NO_PIN = -1n

/** The level to try, of the 255 that MediaTek's LED driver gives by default. */
export const TELLTALE_BRIGHTNESS = { code: 0x7f, max: 0xff }

function padName(call: Call): string {
  const value = call.value(0)
  if (value.kind === 'integer' && Number(value.value) & PIN_MARK) return `gpio${Number(value.value) & ~PIN_MARK}`
  const name = pinName(call)
  return RESET_PADS.test(name) ? 'reset' : name
}

/** The pads that the driver has driven as GPIOs, and those that it has given to another block of the chip. */
const padsOf = perRun(() => ({ driven: new Set<string>(), handedOver: new Set<string>() }))

export const setPad: PlatformFunction = (call) => {
  const pad = call.value(0)
  if (pad.kind === 'integer' && BigInt.asIntN(32, pad.value) === NO_PIN) return -1
  const name = padName(call)
  const { driven, handedOver } = padsOf(call.run)
  driven.add(name)
  if (handedOver.has(name)) call.board.record({ kind: 'other', text: `sets the pin ${name} while its pad is no GPIO` })
  return call.board.setPin(name, call.number(1, "the pin's level"), 'board')
}

/** The mode 0 makes a pad a GPIO. The pin tool names it after the pad, as in GPIO_LCM_PWR_M_GPIO. */
export const setPadMode: PlatformFunction = (call) => {
  if (!hasPinName(call)) return
  const [name, mode] = [padName(call), call.value(1)]
  const { driven, handedOver } = padsOf(call.run)
  if (mode.kind === 'unknown' ? /_M_GPIO\)*$/.test(mode.key) : !truthOf(mode)) handedOver.delete(name)
  else {
    handedOver.add(name)
    const text = `hands the pad of the pin ${name} to another block of the chip`
    call.board.record({ kind: 'other', text, isMinor: !driven.has(name) })
  }
}

export const setPadDirection: PlatformFunction = (call) => {
  if (truthOf(call.value(1)) === false && hasPinName(call)) call.board.stopDriving(padName(call))
}

/** The pin states of disp_dts_gpio.c, as its constants and its device trees name them. Each ends in its level. */
const PIN_STATE = /^(?:dts_gpio_state_)?(?:lcm_rst_out|lcd_bias_(en[pn]))([01])(?:_gpio)?$/
/** A maker's own state whose name says just as plainly which pin it drives to which level. */
const OWN_PIN_STATE = /^(?:dts_gpio_state_)?(\w+?)_(?:(?:out|output|en)([01])|(high)|low)(?:_gpio)?$/
const pinStates = new Handles<string>()

function selectState(call: Call, state: string | undefined): void {
  const name = state?.toLowerCase() ?? ''
  const [, bias, level] = PIN_STATE.exec(name) ?? []
  const [, pin, digit, high] = OWN_PIN_STATE.exec(name) ?? []
  if (level) call.board.setPin(bias ?? 'reset', Number(level), 'board')
  else if (pin)
    call.board.setPin(/^lc[dm]_(?:rst|reset)$/.test(pin) ? 'reset' : pin, digit === '1' || Boolean(high), 'board')
  else call.board.record({ kind: 'other', text: `selects ${state ? `the pin state ${state}` : 'a pin state'}` })
}

/** As lcm_pmic.c does it. */
const BIAS_SUPPLIES = ['dsv_pos', 'dsv_neg']

/** Switches the second supply `ms` after the first. Power goes off in the reverse order. */
function switchBias(call: Call, on: boolean, ms = 0): number {
  const results = (on ? BIAS_SUPPLIES : BIAS_SUPPLIES.toReversed()).map((name, at) => {
    if (at > 0 && ms > 0) call.board.wait(ms * 1000)
    return call.board.setSupply(name, on, call.name)
  })
  return results.includes(false) ? -EIO : 0
}

function enableBias(call: Call, volts = 5.4, ms = 0): number {
  const text = `calls ${call.name}(), and unless the phone's maker has changed that function, it sets the supplies ${BIAS_SUPPLIES.join(' and ')} to ${volts} V`
  call.board.record({ kind: 'other', text })
  return switchBias(call, true, ms)
}

/** The pins of mt_dsi_pinctrl_set(), of which the first is that of `set_reset_pin`. */
function setListedPin(call: Call): void {
  const name = pinName(call).replace(/^gpio(?=\d)/, 'lcm_pin')
  const isReset = name === 'lcm_reset_pin_no' || name === 'lcm_pin0'
  call.board.setPin(isReset ? 'reset' : name, call.number(1, "the pin's level"), 'board')
}

/** The power chip's outputs of older kernels, which are named by constants such as MT6323_POWER_LDO_VGP1. */
function switchOutput(call: Call, on: boolean): boolean {
  const [output, voltage] = call.values
  const name = output?.kind === 'unknown' ? output.key.toLowerCase().replace(/^\w+_ldo_/, '') : `ldo${call.number(0)}`
  const level = voltage?.kind === 'unknown' ? voltage.key : voltage?.kind === 'integer' && voltage.value
  if (on && level) call.board.record({ kind: 'other', text: `sets the supply ${name} to ${level}` })
  return call.board.setSupply(name, on, call.name)
}

/** Boards tell panels apart by a voltage. The converter gives whole volts and hundredths, and then its raw count. */
function readVoltage(call: Call): void {
  const hasRaw = truthOf(call.value(2))
  const remedy = `--define '${call.name}(channel,volts,raw)=(volts[0]=VOLTS,volts[1]=HUNDREDTHS,${hasRaw ? '*(raw)=COUNTS,' : ''}0)'`
  const open = (part: string) => call.unknown(`the voltage that ${call.name}() reads is not known, in ${part}`, remedy)
  call.object(1).store(open('volts'))
  call.object(1).element(1).store(open('hundredths of a volt'))
  if (hasRaw) call.store(2, open('counts'))
}

export const mediatekBoard: Library = {
  headers: `
typedef unsigned char UINT8, kal_uint8, U8, BYTE;
typedef unsigned short UINT16, kal_uint16, U16;
typedef unsigned UINT32, kal_uint32, U32;
typedef int INT32, kal_int32, S32, BOOL, kal_bool;
#define FALSE 0
#define TRUE 1
`,
  constants: {
    ...constants('MIPITX_PHY_', 'LANE_0 LANE_1 LANE_2 LANE_3 LANE_CK LANE_RX PORT_0=0 PORT_1'),
    ...constants('DFPS_', 'LEVEL0 LEVEL1 LEVEL2 LEVELNUM'),
    ...constants('', 'KAL_FALSE KAL_TRUE'),
    ...constants('GPIO_', 'OUT_ZERO OUT_ONE DIR_IN=0 DIR_OUT PULL_DISABLE=0 PULL_ENABLE MODE_GPIO=0 MODE_DEFAULT=1'),
    ...constants('GPIO_MODE_', '00 01 02 03 04 05 06 07'),
  },
  functions: {
    IMM_GetOneChannelValue: readVoltage,
    mt_set_gpio_out: setPad,
    mt_set_gpio_mode: setPadMode,
    mt_set_gpio_dir: setPadDirection,
    mt_set_gpio_pull_select: noted('pulls a pin up or down'),
    disp_dts_gpio_select_state(call) {
      const state = call.value(0)
      selectState(call, state.kind === 'unknown' ? state.key : undefined)
    },
    ...each('devm_pinctrl_get pinctrl_get', (call) => pinStates.create(call.machine, '')),
    pinctrl_lookup_state: (call) => pinStates.create(call.machine, call.text(1) ?? ''),
    pinctrl_select_state: (call) => selectState(call, pinStates.find(call.value(1))),
    display_bias_enable: (call) => enableBias(call),
    disp_late_bias_enable: (call) => switchBias(call, true),
    ...each('display_bias_disable RT5081_db_pos_neg_disable', (call) => switchBias(call, false)),
    // These come from one design house, whose kernels many makers ship.
    RT5081_db_pos_neg_setting: (call) => (call.board.supplyUsers.get('dsv_neg') ? 1 : enableBias(call)),
    PMU_db_pos_neg_setting_delay: (call) => enableBias(call, undefined, call.number(0, 'the wait')),
    PMU_db_pos_neg_setting_delay_hct: (call) => enableBias(call, call.number(1) / 10, call.number(0, 'the wait')),
    PMU_db_pos_neg_disable_delay: (call) => switchBias(call, false, call.number(0, 'the wait')),
    mt_dsi_pinctrl_set: setListedPin,
    hwPowerOn: (call) => switchOutput(call, true),
    hwPowerDown: (call) => switchOutput(call, false),
  },
  // A pull does not move a pad that is driven, and turning one into an input is reported.
  harmless: names(`mt_set_gpio_pull_enable
    display_bias_regulator_init devm_pinctrl_put pinctrl_put xlog_printk dprintf ASSERT DDPINFO DDPMSG DDPDBG DDPFUNC DDPPR_ERR
    DISPMSG DISPERR DISPDBG DISPCHECK DISPFUNC DISPINFO`),
  // The build is the kernel's, for a real chip.
  undefinedMacros: names(
    'BUILD_LK BUILD_UBOOT CONFIG_FPGA_EARLY_PORTING FPGA_EARLY_PORTING MACH_FPGA CONFIG_MTK_FPGA CONFIG_MT6589_FPGA',
  ),
}
