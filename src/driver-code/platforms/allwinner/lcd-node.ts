// What the board's lcd0 node gives a driver: numbered supplies and pins, and the panel's parameters.
import { UNSIGNED } from '../../../c/run/types.ts'
import { int, unknown, type Value } from '../../../c/run/values.ts'
import { spelling } from '../../../c/tokens.ts'
import { type Call, isWire } from '../../call.ts'
import { constants, each, type Library, names } from '../../platform-table.ts'
import { perRun, type Run } from '../../run.ts'
import { givenNumber } from '../kernel/properties.ts'
import { setSupply } from '../kernel/supplies.ts'

const PARAMETERS =
  `if x y width height dclk_freq ht hbp hspw vt vbp vspw dsi_if dsi_lane dsi_format dsi_eotp dsi_te dsi_port_num
  tcon_mode cpu_if cpu_mode cpu_te hv_if frm rb_swap`
    .split(/\s+/)
    .map((name) => `lcd_${name}`)
const DSI_INTERFACE = 4

const headers = `
struct disp_panel_para { unsigned ${PARAMETERS.join(', ')}; ...; };
typedef struct disp_panel_para disp_panel_para, __panel_para_t;
#define disp_sys_malloc(size) kzalloc(size, GFP_KERNEL)
`

const SETS_PIN = /^\(? ?(?:sunxi_lcd_gpio_set_value|LCD_GPIO_write) ?\([^,]+, ?(\d+) ?,/
const OF_RESET = /(?:^|_)(?:reset|rst)(?:_|$)/i
const OF_TOUCH = /(?:^|_)(?:c?tp|touch|ts)_/i

/** The pins have only numbers, so the reset is known by the names of the macros that set it. */
export const resetPinOf = perRun(({ file }: Run): { index: number; macro: string } | undefined => {
  const setters = [...file.macros.values()].flatMap(({ name, body }) => {
    const index = body.length < 32 ? SETS_PIN.exec(spelling(body))?.[1] : undefined
    return index ? { index: Number(index), macro: name, isReset: OF_RESET.test(name) && !OF_TOUCH.test(name) } : []
  })
  const first = setters.find(({ isReset }) => isReset)
  return first && setters.every(({ index, isReset }) => isReset === (index === first.index)) ? first : undefined
})

function nodePinName(call: Call): string {
  const index = call.number(1, 'the pin')
  return index === resetPinOf(call.run)?.index ? 'reset' : `lcd_gpio_${index}`
}

function setNodeSupply(call: Call): void {
  const name = `lcd_power${call.number(1, 'the supply') || ''}`
  call.board.setSupply(name, call.name.endsWith('_enable'), call.name)
}

/** It takes the supply's name, or from Linux 5.4 on the regulator. */
function setNamedSupply(call: Call): void {
  const [name, isOn] = [isWire(call.value(0)) ? undefined : call.text(0), call.name.endsWith('_enable')]
  if (name === undefined) setSupply(call, isOn)
  else call.board.setSupply(name, isOn, call.name)
}

function parameter(call: Call, name: string): Value {
  const given = givenNumber(call.run, name)
  if (given !== undefined || name === 'lcd_if') return int(given ?? DSI_INTERFACE)
  const cause = { text: `${name} stands in the board's lcd0 node`, remedy: `--property ${name}=VALUE` }
  return unknown(UNSIGNED, { ...cause, place: call.machine.meter.place }, name)
}

function getParameters(call: Call): void {
  const info = call.object(1, 'disp_panel_para')
  const open = call.unknown("the value stands in the board's lcd0 node")
  if (open.kind === 'unknown') info.fill({ ...open, isSpread: true })
  for (const name of PARAMETERS) info.member(name).store(parameter(call, name))
}

export const lcdNode: Library = {
  headers,
  constants: {
    ...constants('LCD_IF_', `HV CPU LVDS=3 DSI=${DSI_INTERFACE} EDP EXT_DSI`),
    ...constants('LCD_DSI_IF_', 'VIDEO_MODE COMMAND_MODE BURST_MODE'),
    ...constants('DISP_TCON_', 'NORMAL_MODE MASTER_SYNC_AT_FIRST_TIME MASTER_SYNC_EVERY_FRAME SLAVE_MODE DUAL_DSI'),
    ...constants('DISP_LCD_DSI_', 'SINGLE_PORT DUAL_PORT'),
    ...constants('LCD_DSI_', '1LANE=1 2LANE 3LANE 4LANE'),
    ...constants('LCD_DSI_FORMAT_', 'RGB888 RGB666 RGB666P RGB565'),
  },
  functions: {
    ...each('sunxi_lcd_gpio_set_value LCD_GPIO_write', (call) =>
      call.board.setPin(nodePinName(call), call.number(2, "the pin's level"), 'board'),
    ),
    sunxi_lcd_gpio_set_direction(call) {
      if (call.number(2, "the pin's direction") === 0) call.board.stopDriving(nodePinName(call))
    },
    sunxi_lcd_gpio_get_value: (call) => call.levelOf(nodePinName(call)),
    ...each('sunxi_lcd_power_enable sunxi_lcd_power_disable', setNodeSupply),
    ...each('disp_sys_power_enable disp_sys_power_disable', setNamedSupply),
    bsp_disp_get_panel_info: getParameters,
    bsp_disp_lcd_get_bright: (call) => parameter(call, 'lcd_backlight'),
  },
  harmless: names('disp_sys_free'),
}
