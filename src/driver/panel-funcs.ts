// What a panel driver supplies to the life cycle, as `struct drm_panel_funcs` does, and what it has to work with.

import type { Clock } from '../backend/clock.ts'
import type { DsiLink } from '../backend/dsi-link.ts'
import type { PanelLines } from '../backend/panel-lines.ts'
import type { SpiPort } from '../backend/spi-port.ts'

export interface PanelFuncs {
  prepare(): Promise<void>
  /** Runs between the start of the video and the backlight. */
  enable(): Promise<void>
  /** Runs between the backlight and the end of the video. */
  disable(): Promise<void>
  unprepare(): Promise<void>
  /** Powers the panel for as long as reading its EDID takes. */
  probeEdid?(): Promise<void>
  suspend?(): void
  resume?(): Promise<void>
}

/** The part of a backend that panel drivers use. */
export interface PanelBoard {
  readonly clock: Clock
  readonly lines?: PanelLines
  readonly dsi?: DsiLink
  readonly spi?: SpiPort
}

/** Sleeps for a delay that the descriptor may leave out. */
export async function delayFor(clock: Clock, ms = 0): Promise<void> {
  if (ms > 0) await clock.sleep(ms)
}

/** Sleeps for what is left of `ms`, counted from `sinceMs`. */
export const delayFrom = (clock: Clock, sinceMs: number, ms = 0): Promise<void> =>
  delayFor(clock, sinceMs + ms - clock.now())
