// The panels of Allwinner's disp2 framework. A driver lists functions with a wait after each, and de/disp_lcd.c runs the list.
import type { Reference } from '../../../c/run/reference.ts'
import { int, truthOf } from '../../../c/run/values.ts'
import type { Panel } from '../../../panel/panel.ts'
import { type Call, callMember, textAt } from '../../call.ts'
import { constants, type DriverPanel, each, type Library, names, type Platform } from '../../platform-table.ts'
import { CODE_RULES } from '../../rules.ts'
import { perRun, type Run } from '../../run.ts'
import { KERNEL } from '../kernel/kernel.ts'
import { waitIn } from '../kernel/time.ts'
import { describeOtherBus } from '../other-bus.ts'
import { dsi, linkOf } from './dsi.ts'
import { lcdNode, resetPinOf } from './lcd-node.ts'
import { nodeFacts } from './node-facts.ts'

// Older releases have typedefs for the structs.
const headers = `
#define SUPPORT_DSI 1
#define __LINUX_PLAT__ 1
typedef void (*LCD_FUNC)(unsigned screen);
struct panel_extend_para {
  unsigned lcd_gamma_en, lcd_gamma_tbl[256], lcd_cmap_en, lcd_cmap_tbl[2][3][4], lcd_bright_curve_tbl[256];
  ...;
};
struct disp_lcd_panel_fun {
  void (*cfg_panel_info)();
  int (*cfg_open_flow)(), (*cfg_close_flow)(), (*lcd_user_defined_func)(), (*set_bright)();
  ...;
};
struct __lcd_panel { char name[32]; struct disp_lcd_panel_fun func; };
typedef struct panel_extend_para panel_extend_para, __panel_extend_para_t;
typedef struct disp_lcd_panel_fun disp_lcd_panel_fun, __lcd_panel_fun_t;
typedef struct __lcd_panel __lcd_panel_t;
`

const SCREEN = int(0)

/** What is still to be done of the open flow or the close flow. */
const flowOf = perRun((): (() => void)[] => [])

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
  if (truthOf(action) === false) return
  flowOf(run).push(
    atItsLine(() => machine.call(action, [SCREEN], (action.kind === 'unknown' && action.key) || undefined)),
    atItsLine(() => board.wait(microseconds)),
  )
}

/** Runs the flow to its end, or until the video starts or stops. */
function runFlow(run: Run): undefined {
  const { phase } = run.board
  const flow = flowOf(run)
  while (flow.length > 0 && run.board.phase === phase) flow.shift()?.()
}

const flows: Library = {
  headers,
  constants: constants('LCD_CMAP_', 'B0 G0 R0 B1=4 G1 R1 B2=8 G2 R2 B3=12 G3 R3'),
  functions: {
    ...each('LCD_OPEN_FUNC LCD_CLOSE_FUNC', addToFlow),
    ...each('sunxi_lcd_delay_ms disp_delay_ms', waitIn(1000)),
    ...each('sunxi_lcd_delay_us disp_delay_us', waitIn(1)),
    sunxi_lcd_tcon_enable({ board }) {
      if (board.phase === 'prepare') board.phase = 'enable'
    },
    sunxi_lcd_tcon_disable({ board }) {
      if (board.phase === 'disable') board.phase = 'unprepare'
    },
  },
  harmless: names(`sunxi_lcd_pwm_enable sunxi_lcd_pwm_disable sunxi_lcd_backlight_enable sunxi_lcd_backlight_disable
    sunxi_lcd_cpu_* DE_INF DE_WRN DE_DBG __inf __wrn __msg __debug`),
}

function describe(run: Run, functions: Reference): Panel {
  if (!linkOf(run).isUsed && run.board.phase === 'unprepare')
    return describeOtherBus(run, 'neither starts the DSI clock nor sends a DSI packet')
  if (truthOf(functions.member('set_bright').load()))
    run.findings.push(CODE_RULES.finding('code-left-out', 'the driver has a set_bright function, which was not run'))
  const reset = run.board.pinLevels.has('reset') && resetPinOf(run)
  const inferred = reset && {
    'dsi.reset': `lcd_gpio_${reset.index} is the reset, by the name of the macro ${reset.macro}`,
  }
  return { connector: 'dsi', ...nodeFacts(run), ...(inferred && { inferred }) }
}

function driverPanel(run: Run, panel: Reference): DriverPanel {
  const { machine } = run
  const functions = panel.member('func')
  const name = textAt(machine, panel.member('name').load())
  const start = (member: string) => () => {
    flowOf(run).length = 0
    callMember(machine, functions, member, SCREEN)
    return runFlow(run)
  }
  const tables = () => machine.create(machine.type('panel_extend_para'), 'the gamma tables').address
  return {
    names: name ? [name] : [],
    steps: {
      probe: () => void callMember(machine, functions, 'cfg_panel_info', tables()),
      prepare: start('cfg_open_flow'),
      enable: () => runFlow(run),
      disable: start('cfg_close_flow'),
      unprepare: () => runFlow(run),
    },
    describe: () => describe(run, functions),
  }
}

const panels = (run: Run): DriverPanel[] =>
  ['__lcd_panel', '__lcd_panel_t']
    .flatMap((type) => run.machine.globalsOfType(type))
    .map((panel) => driverPanel(run, panel))

export const allwinner: Platform = {
  name: "Allwinner's BSP",
  libraries: [...KERNEL, dsi, lcdNode, flows],
  ownHeaders: /^(?:panels|lcd_source)\.h$/,
  panels,
}
