// A DBI panel has no video timing. Its mode is a window of the chip's memory, held as panel-mipi-dbi holds it.
import { PanelkitError } from '../errors.ts'
import { modeFromPorches, porchesOf } from '../mode.ts'
import type { Mode, Panel } from '../panel.ts'

/** The part of a DBI chip's memory that the glass shows, in pixels, as the host addresses it. */
export interface DbiWindow {
  width: number
  height: number
  /** The first column. The mode holds it as its horizontal back porch. */
  xOffset?: number
  /** The first row. The mode holds it as its vertical back porch. */
  yOffset?: number
}

export const WINDOW_PORCHES = {
  width: 'hactive',
  height: 'vactive',
  xOffset: 'hbackPorch',
  yOffset: 'vbackPorch',
} as const

export const modeFromWindow = ({ width, height, xOffset = 0, yOffset = 0 }: DbiWindow): Mode =>
  modeFromPorches({
    ...{ clock: 0, hfrontPorch: 0, hsyncLen: 0, vfrontPorch: 0, vsyncLen: 0 },
    ...{ hactive: width, vactive: height, hbackPorch: xOffset, vbackPorch: yOffset },
  })

/** Throws for a DBI panel. `what` needs a clock and porches. */
export function requireVideoTiming({ connector }: Panel, what: string): void {
  if (connector === 'spi')
    throw new PanelkitError(
      'unsupported',
      `${what} needs video timing, and a DBI panel has none; "panelkit check" gives the frame rate that its SPI clock allows`,
    )
}

export function dbiWindowOf(mode: Mode): Required<DbiWindow> {
  const { hactive, vactive, hbackPorch, vbackPorch } = porchesOf(mode)
  return { width: hactive, height: vactive, xOffset: hbackPorch, yOffset: vbackPorch }
}
