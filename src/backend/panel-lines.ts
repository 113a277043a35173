import type { Mode } from '../panel/panel.ts'

/** The wires between a board and its panel, as a driver sees them. Only the mock has them: on Linux they are the kernel's. */
export interface PanelLines {
  /** Switches the logic supply. Throws a PanelkitError where the regulator fails. */
  setSupply(on: boolean): void
  /** Asserts or releases a DSI or SPI panel's reset, whatever the pin's polarity. */
  setReset(asserted: boolean): void
  /** Starts the video signal, in `mode` where that is known, or stops it. */
  setVideo(on: boolean, mode?: Mode): void
  /** Waits for eDP's hot-plug detect, which the panel raises once it is ready. Tells whether it came in time. */
  waitForHpd(timeoutMs: number): Promise<boolean>
}
