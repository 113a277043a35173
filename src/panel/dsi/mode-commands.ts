// The commands that a panel is sent for one of its modes.
import { controlOf } from '../control.ts'
import { modesOf, refreshRate } from '../mode.ts'
import type { Mode, Panel } from '../panel.ts'
import type { Dsi, DsiModeCommands, DsiStep } from './dsi.ts'

/** How `modeCommands` names a mode, such as `1080x2400@120`. */
export const modeKey = (mode: Mode): string => `${mode.hdisplay}x${mode.vdisplay}@${Math.round(refreshRate(mode))}`

export const ownCommands = (dsi: Dsi, mode: Mode): DsiModeCommands | undefined =>
  dsi.modeCommands?.find((commands) => commands.for === modeKey(mode))

/** A panel with DSC must be sent its PPS and told to decompress, so `on` ends with whichever step is not written. */
function withCompressionSteps(dsi: Dsi): Dsi {
  if (!dsi.dsc) return dsi
  const written = [...(dsi.on ?? []), ...(dsi.postOn ?? [])]
  const added: DsiStep[] = [
    ...(written.some(({ pps }) => pps) ? [] : [{ pps: true } as const]),
    ...(written.some(({ compression }) => compression) ? [] : [{ compression: true }]),
  ]
  return { ...dsi, on: [...(dsi.on ?? []), ...added] }
}

/** `dsi` with the sequences that a driver sends for `mode`. */
export function dsiForMode(dsi: Dsi = {}, mode?: Mode): Dsi {
  const { for: _key, ...sequences } = (mode && ownCommands(dsi, mode)) ?? { for: '' }
  return withCompressionSteps({ ...dsi, ...sequences })
}

/** `dsi`, or `spi`, as each of the panel's modes has it. Without `modeCommands` there is only one. */
export function dsiOfEachMode(panel: Panel): Dsi[] {
  const modes = panel.dsi?.modeCommands?.length ? modesOf(panel) : []
  return modes.length > 0 ? modes.map((mode) => dsiForMode(panel.dsi, mode)) : [dsiForMode(controlOf(panel))]
}
