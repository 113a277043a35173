// The calls that the kernel's drm_panel makes on every panel driver, and the display controller's video between them.

import { needsOwnDriver } from '../panel/dsi/dsi.ts'
import { modesOf, preferredFirst } from '../panel/mode.ts'
import type { Mode, Panel } from '../panel/panel.ts'
import { tracer } from '../support/trace.ts'
import { dcsSwitch } from './dsi-backlight.ts'
import { panelDsi } from './dsi-panel.ts'
import { type HpdWiring, panelEdp } from './panel-edp.ts'
import type { PanelBoard, PanelFuncs } from './panel-funcs.ts'
import { panelMipiDbi } from './panel-mipi-dbi.ts'
import { panelSimple } from './panel-simple.ts'

const trace = tracer('panel')

/** Calls run one after another, in the order in which they are made. One that would change nothing is skipped. */
export interface PanelDriver {
  readonly prepared: boolean
  readonly enabled: boolean
  /** Switches the supply on, once the off time is over, and waits until the panel can take video. */
  prepare(): Promise<void>
  /** Starts the video, waits, and lights the backlight. */
  enable(): Promise<void>
  /** Switches the backlight off, waits, and stops the video. */
  disable(): Promise<void>
  /** Releases the supply: panel-simple cuts it after a second without use, other drivers at once. */
  unprepare(): Promise<void>
  getModes(): Promise<Mode[]>
  /** System sleep: cuts the supply at once. */
  suspend(): Promise<void>
  /** Restores the supply of a panel that is still prepared. */
  resume(): Promise<void>
}

/** How the board is wired, for `createPanelDriver`. */
export interface PanelDriverOptions {
  /** A Backlight, or anything else that can be switched. The default is DCS brightness, if the panel has it. */
  backlight?: { on(): unknown; off(): unknown }
  /** What the video carries. The default is the panel's preferred mode. */
  mode?: Mode
  /** eDP only. The default is `wired`. */
  hpd?: HpdWiring
  /** Whether the board has a DDC bus, so that `getModes` powers the panel to read its EDID. By default only eDP has. */
  ddc?: boolean
}

/** `generated-driver` is the one that `gen driver` writes. */
export function driverName(panel: Panel): 'panel-edp' | 'panel-simple' | 'panel-mipi-dbi' | 'generated-driver' {
  if (panel.connector === 'spi') return 'panel-mipi-dbi'
  if (panel.spi || needsOwnDriver(panel.dsi)) return 'generated-driver'
  return panel.connector === 'edp' ? 'panel-edp' : 'panel-simple'
}

function funcsFor(panel: Panel, board: PanelBoard, { hpd = 'wired', mode }: PanelDriverOptions): PanelFuncs {
  if (driverName(panel) === 'generated-driver') return panelDsi(panel, board, mode)
  if (driverName(panel) === 'panel-mipi-dbi') return panelMipiDbi(panel, board, mode)
  const delay = panel.delay ?? {}
  return driverName(panel) === 'panel-edp' ? panelEdp(delay, board, hpd) : panelSimple(delay, board)
}

/** Drives a panel by its `delay` as Linux would. On a backend without lines, only the backlight is touched. */
export function createPanelDriver(panel: Panel, backend: PanelBoard, options: PanelDriverOptions = {}): PanelDriver {
  return driverWith(funcsFor(panel, backend, options), panel, backend, options)
}

/** The life cycle around any driver's functions. */
export function driverWith(
  funcs: PanelFuncs,
  panel: Panel,
  backend: PanelBoard,
  options: PanelDriverOptions,
): PanelDriver {
  const { mode = preferredFirst(panel)[0], ddc = panel.connector === 'edp' } = options
  let prepared = false
  let enabled = false
  const backlight = options.backlight ?? dcsSwitch(panel, backend.dsi, () => prepared)
  let queue: Promise<unknown> = Promise.resolve()

  const queued =
    <Result>(name: string, call: () => Promise<Result>) =>
    (): Promise<Result> => {
      trace('%s', name)
      const result = queue.then(call)
      queue = result.catch(() => {})
      return result
    }

  async function darken(): Promise<void> {
    try {
      await backlight?.off()
    } finally {
      await funcs.disable()
      enabled = false
    }
  }

  return {
    get prepared() {
      return prepared
    },
    get enabled() {
      return enabled
    },
    prepare: queued('prepare', async () => {
      if (prepared) return
      await funcs.prepare()
      prepared = true
    }),
    // As in the kernel, a failing backlight does not stop `enable` or `disable` halfway. Unlike there, the caller gets the error.
    enable: queued('enable', async () => {
      if (enabled) return
      backend.lines?.setVideo(true, mode)
      await funcs.enable()
      enabled = true
      await backlight?.on()
    }),
    disable: queued('disable', async () => {
      try {
        if (enabled) await darken()
      } finally {
        // The display controller stops the video whatever has become of the panel driver's calls.
        backend.lines?.setVideo(false)
      }
    }),
    unprepare: queued('unprepare', async () => {
      if (!prepared) return
      await funcs.unprepare()
      prepared = false
    }),
    getModes: queued('getModes', async () => {
      if (ddc) await funcs.probeEdid?.()
      return structuredClone(modesOf(panel))
    }),
    suspend: queued('suspend', async () => funcs.suspend?.()),
    resume: queued('resume', async () => funcs.resume?.()),
  }
}
