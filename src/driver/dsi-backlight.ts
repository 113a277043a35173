// Brightness over DCS.
import type { Backend } from '../backend/backend.ts'
import type { DsiLink } from '../backend/dsi-link.ts'
import { Turns } from '../backend/turns.ts'
import { brightnessCode, brightnessWrite, dcsBrightness, dimsByDcs } from '../panel/dsi/brightness.ts'
import { DCS_READS } from '../panel/dsi/commands.ts'
import { needsOwnDriver } from '../panel/dsi/dsi.ts'
import { typeForLength } from '../panel/dsi/packets.ts'
import { PanelkitError } from '../panel/errors.ts'
import type { Panel } from '../panel/panel.ts'
import type { Backlight, BacklightDevice } from './backlight/backlight.ts'
import { controlBacklight } from './backlight/control.ts'
import type { LevelOptions } from './backlight/levels.ts'

/** Sends two parameters, as the kernel's helpers do. */
function sendBrightness(link: DsiLink, panel: Panel, code: number): Promise<void> {
  const dimming = dcsBrightness(panel)
  const bytes = brightnessWrite(code, dimming)
  return link.write({ type: typeForLength('dcs', bytes.length), bytes, mode: dimming.mode })
}

/** What the generated driver's backlight sends as the panel is enabled and disabled. Nothing where it has none. */
export function dcsSwitch(panel: Panel, link: DsiLink | undefined, isPrepared: () => boolean) {
  if (!link || !dimsByDcs(panel) || !needsOwnDriver(panel.dsi)) return undefined
  const set = (code: number) => async () => {
    if (isPrepared()) await sendBrightness(link, panel, code)
  }
  return { on: set(dcsBrightness(panel).initial), off: set(0) }
}

/** Backlights on one link take turns. */
const TURNS = new WeakMap<DsiLink, Turns>()

/** The brightness of a prepared panel on a backend with a DSI link, within the panel's `backlight.brightness`. */
export async function openDcsBacklight(
  panel: Panel,
  backend: Pick<Backend, 'clock' | 'store'> & { readonly dsi?: DsiLink },
  options?: LevelOptions,
): Promise<Backlight> {
  const link = backend.dsi
  if (!link) {
    const message =
      'only the mock of a DSI panel has a DSI link; on Linux, openBacklight() finds the device that its driver adds'
    throw new PanelkitError('unsupported', message)
  }
  const dimming = dcsBrightness(panel)
  const turns = TURNS.get(link) ?? new Turns()
  TURNS.set(link, turns)
  const device: BacklightDevice = {
    name: 'dcs',
    max: dimming.max,
    lowest: dimming.lowest,
    perceptual: false,
    read: async () => Math.min(brightnessCode(await link.read(DCS_READS.get_display_brightness), dimming), dimming.max),
    write: (level) => sendBrightness(link, panel, level),
    keptLevel: async () => dimming.initial,
    lock: () => turns.take(),
    close: async () => {},
  }
  return controlBacklight(device, backend, options)
}
