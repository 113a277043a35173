// The clock of the Raspberry Pi 4's DSI host, as vc4_dsi_bridge_mode_fixup chooses it.
import type { Mode } from '../panel/panel.ts'
import type { HostClock, HostLink } from './part.ts'

/** Hz. The firmware sets PLLD, and the driver may not change it. */
const PLLD = 3e9
const MOST_DIVIDER = 255

/** The driver divides whole numbers, so 18 bits on 4 lanes count as 4. */
const bitClocksPerPixel = ({ bits, lanes }: HostLink) => Math.floor(bits / lanes)

/** The kHz are rounded down: the driver takes the slowest rate that is not below the mode's. */
function clockAt(bitDivider: number, link: HostLink): HostClock {
  const divider = bitDivider * bitClocksPerPixel(link)
  return { clock: Math.floor(PLLD / divider / 1000), pll: PLLD, divider }
}

export const vc4Clocks = (link: HostLink): HostClock[] =>
  Array.from({ length: MOST_DIVIDER }, (_, index) => clockAt(index + 1, link))

export function vc4Mode(mode: Mode, link: HostLink): Mode {
  const fitting = Math.floor(PLLD / (mode.clock * 1000 * bitClocksPerPixel(link)))
  const { clock } = clockAt(Math.min(Math.max(fitting, 1), MOST_DIVIDER), link)
  const htotal = Math.floor((clock * mode.htotal) / mode.clock)
  return { ...withLongerFrontPorch(mode, htotal - mode.htotal), clock }
}

export const withLongerFrontPorch = (mode: Mode, pixels: number): Mode => ({
  ...mode,
  hsyncStart: mode.hsyncStart + pixels,
  hsyncEnd: mode.hsyncEnd + pixels,
  htotal: mode.htotal + pixels,
})
