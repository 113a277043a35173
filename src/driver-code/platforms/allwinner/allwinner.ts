// The panels of Allwinner's disp2 framework. A driver lists functions with a wait after each, and de/disp_lcd.c runs the list.
import type { Reference } from '../../../c/run/reference.ts'
import { int, truthOf } from '../../../c/run/values.ts'
import type { Panel } from '../../../panel/panel.ts'
import { type Call, callMember, textAt } from '../../call.ts'
import type { Phase } from '../../events.ts'
import { type DriverPanel, each, type Library, names, type Platform } from '../../platform-table.ts'
import { CODE_RULES } from '../../rules.ts'
import { perRun, type Run } from '../../run.ts'
import { Settings } from '../../settings.ts'
import { KERNEL } from '../kernel/kernel.ts'
import { describeOtherBus } from '../other-bus.ts'
import { i2cChips } from '../u-boot/i2c.ts'
import { dsi, linkOf } from './dsi.ts'
import { hostTables, reportHostTables } from './host-tables.ts'
import { items } from './items.ts'
import { lcdNode, resetPinOf } from './lcd-node.ts'
import { nodeFacts } from './node-facts.ts'
import { systems } from './systems.ts'

// Older releases have typedefs for the structs. The same files are built for Linux and for U-Boot, so a test of which is open.
const headers = `
#define SUPPORT_DSI 1
typedef void (*LCD_FUNC)(unsigned screen);
struct disp_lcd_panel_fun {
  void (*cfg_panel_info)();
  int (*cfg_open_flow)(), (*cfg_close_flow)(), (*lcd_user_defined_func)(), (*set_bright)();
  int (*esd_check)(), (*reset_panel)(), (*set_esd_info)();
  ...;
};
struct __lcd_panel { char name[32]; struct disp_lcd_panel_fun func; };
typedef struct disp_lcd_panel_fun disp_lcd_panel_fun, __lcd_panel_fun_t;
typedef struct __lcd_panel __lcd_panel;
#define __lcd_panel_t __lcd_panel
`

const SCREEN = int(0)

/** A brightness to try, and the greatest. */
const [BRIGHTNESS, FULL_BRIGHTNESS] = [0xa5, 0xff]

interface Flow {
  /** The function that adds to this flow. What the other one adds is cleared before it is run. */
  adder?: string
  /** What is still to be done. */
  steps: (() => void)[]
  isHandedOver?: boolean
}

const flowOf = perRun((): Flow => ({ steps: [] }))

function addToFlow(call: Call): void {
  const { machine, board, run } = call
  const { place } = machine.meter
  const action = call.value(1)
  const microseconds = call.number(2, 'the wait') * 1000
  const atItsLine = (work: () => void) => () => {
    machine.meter.place = place
    machine.calls.push(place)
    work()
    machine.calls.pop()
  }
  if (truthOf(action) === false || call.name !== flowOf(run).adder) return
  flowOf(run).steps.push(
    atItsLine(() => machine.call(action, [SCREEN], (action.kind === 'unknown' && action.key) || undefined)),
    atItsLine(() => board.wait(microseconds)),
  )
}

/** Runs the flow to its end, or until the video starts or stops. */
function runFlow(run: Run): string | undefined {
  const { phase } = run.board
  const flow = flowOf(run)
  while (flow.steps.length > 0 && run.board.phase === phase && !flow.isHandedOver) flow.steps.shift()?.()
  return flow.isHandedOver ? 'the driver finds another panel, and hands the screen to the driver of that' : undefined
}

/** The host's own waits are left out, as Linux's are: it takes 21 or 30 ms to stop the video, by the chip. */
const switchVideo = (from: Phase, to: Phase, again: Phase, text: string) => (call: Call) => {
  const { board } = call
  if (board.phase === from) board.phase = to
  else if (board.phase === again) board.record({ kind: 'other', text })
}

const flows: Library = {
  headers,
  functions: {
    ...each('LCD_OPEN_FUNC LCD_CLOSE_FUNC', addToFlow),
    sunxi_lcd_tcon_enable: switchVideo('prepare', 'enable', 'unprepare', 'starts the video again in its power-down'),
    sunxi_lcd_tcon_disable: switchVideo('disable', 'unprepare', 'enable', 'stops the video again in its power-up'),
    sunxi_lcd_switch_compat_panel({ run }) {
      flowOf(run).isHandedOver = true
    },
    ...each('sunxi_lcd_cpu_write sunxi_lcd_cpu_write_index sunxi_lcd_cpu_write_data', ({ board }) =>
      board.record({ kind: 'other', text: "writes to the host's 8080 bus" }),
    ),
  },
  // The host's backlight, and the pacing of frames on the 8080 bus.
  harmless: names(`sunxi_lcd_pwm_enable sunxi_lcd_pwm_disable sunxi_lcd_backlight_enable sunxi_lcd_backlight_disable
    sunxi_lcd_cpu_set_auto_mode`),
}

/** No power cycle has the others: one serves an ioctl, and three bring a panel back after a discharge. */
const FUNCTIONS = names(`cfg_panel_info cfg_open_flow cfg_close_flow set_bright
  lcd_user_defined_func esd_check reset_panel set_esd_info`)

function describe(run: Run, functions: Reference, tables: Reference, dims: boolean): Panel {
  if (!linkOf(run).isUsed && run.board.phase === 'unprepare')
    return describeOtherBus(run, 'neither starts the DSI clock nor sends a DSI packet')
  new Settings(run, functions).reportUnread('the host', FUNCTIONS)
  reportHostTables(run, tables, dims)
  if (truthOf(functions.member('esd_check').load())) {
    const message = "the driver's esd_check, which watches the running panel, was not run"
    run.findings.push(CODE_RULES.finding('code-left-out', message, { severity: 'info' }))
  }
  const reset = run.board.pinLevels.has('reset') && resetPinOf(run)
  const inferred = reset && {
    'dsi.reset': `lcd_gpio_${reset.index} is the reset, by the name of the macro ${reset.macro}`,
  }
  return { connector: 'dsi', ...nodeFacts(run), ...(inferred && { inferred }) }
}

function driverPanel(run: Run, panel: Reference): DriverPanel {
  const { machine, board } = run
  const functions = panel.member('func')
  const name = textAt(machine, panel.member('name').load())
  const tables = machine.create(machine.type('panel_extend_para'), "the host's tables")
  let dims = false
  function start(member: string, adder: string) {
    Object.assign(flowOf(run), { adder, steps: [] })
    callMember(machine, functions, member, SCREEN)
    return runFlow(run)
  }
  // The host sets the board's brightness after each open flow, and ignores the result.
  const setBrightness = () => void callMember(machine, functions, 'set_bright', SCREEN, int(BRIGHTNESS))
  return {
    names: name ? [name] : [],
    steps: {
      probe: () => void callMember(machine, functions, 'cfg_panel_info', tables.address),
      prepare: () => start('cfg_open_flow', 'LCD_OPEN_FUNC'),
      enable: () => runFlow(run),
      backlight: setBrightness,
      disable() {
        // Most drivers that have a set_bright do nothing in it.
        dims = board.unobserved(setBrightness).length > 0
        return start('cfg_close_flow', 'LCD_CLOSE_FUNC')
      },
      unprepare: () => runFlow(run),
    },
    describe: () => describe(run, functions, tables, dims),
    brightness: () => (dims ? { code: BRIGHTNESS, max: FULL_BRIGHTNESS } : undefined),
  }
}

const panels = (run: Run): DriverPanel[] =>
  run.machine.globalsOfType('__lcd_panel').map((panel) => driverPanel(run, panel))

export const allwinner: Platform = {
  name: "Allwinner's BSP",
  libraries: [...KERNEL, systems, i2cChips, dsi, lcdNode, items, hostTables, flows],
  ownHeaders: /^(?:panels|lcd_source)\.h$/,
  panels,
}
