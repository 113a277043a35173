// The modes that the STM32MP1's DSI host takes outside burst mode, as dw_mipi_dsi_stm_mode_valid judges them.
import { porchesOf } from '../panel/mode.ts'
import type { Mode } from '../panel/panel.ts'
import { megahertz } from '../panel/units.ts'
import type { HostClock, HostLink } from './part.ts'

/** kHz: clk_hse in stm32mp151.dtsi. */
const REFERENCE = 24_000
const TOLERANCE_HZ = 50

export const isBurst = ({ flags }: HostLink): boolean => flags.includes('MODE_VIDEO_BURST')

/** kbit/s: the reference × NDIV ÷ (IDF × ODF), with the oscillator above 1 GHz and at most at 2 GHz. */
function laneRates(): number[] {
  const rates = new Set<number>()
  for (let input = 1; input <= 7; input++) {
    const least = Math.floor((500_000 * input) / REFERENCE) + 1
    const most = Math.min(Math.floor((1_000_000 * input) / REFERENCE), 125)
    for (let factor = least; factor <= most; factor++) {
      for (const output of [1, 2, 4, 8]) rates.add(Math.round((REFERENCE * factor) / (input * output)))
    }
  }
  return [...rates]
}

/** In burst mode the lanes need not match the pixel clock, so there is no list. */
export function stm32Clocks(link: HostLink): HostClock[] | undefined {
  if (isBurst(link)) return undefined
  return laneRates().flatMap((rate) => {
    const hertz = Math.round((1000 * rate * link.lanes) / link.bits)
    const clock = Math.round(hertz / 1000)
    return Math.abs(hertz - clock * 1000) <= TOLERANCE_HZ ? [{ clock }] : []
  })
}

export function stm32Refusal(mode: Mode, link: HostLink): string | undefined {
  const { lanes, bits, flags } = link
  const clocks = stm32Clocks(link)
  if (!clocks) return undefined
  if (!clocks.some(({ clock }) => clock === mode.clock))
    return `its PLL cannot make ${megahertz(mode.clock)}, and "panelkit fit --via stm32mp1-dsi" finds a clock that it can`
  const { hfrontPorch, hsyncLen, hbackPorch } = porchesOf(mode)
  const packet = Math.ceil(32 / bits)
  const hasPulses = flags.includes('MODE_VIDEO_SYNC_PULSE')
  if (hsyncLen < packet) return `the horizontal sync must be at least ${packet} pixels`
  if (hasPulses && hbackPorch < packet) return `the horizontal back porch must be at least ${packet} pixels`
  const megabits = Math.floor((mode.clock * bits) / lanes / 1000)
  const byteClocks = (ns: number, bitTimes: number) => Math.ceil((ns * megabits + 1000 * bitTimes) / 8000)
  const needed = Math.ceil(((byteClocks(192, 64) + byteClocks(256, 32)) * lanes * 8) / bits)
  const afterSync = hbackPorch + (hasPulses ? 0 : hsyncLen) - packet
  if (Math.max(hfrontPorch, afterSync) >= needed) return undefined
  return `neither horizontal porch has the ${needed} pixels that the link needs to enter low power`
}
