// The pixel clocks that a board can make.
import { clamp, type Span } from '../panel/blanking.ts'
import { PanelkitError } from '../panel/errors.ts'
import { megahertz } from '../panel/units.ts'
import { RATE_BOUNDS } from './rate.ts'

export const DEFAULT_MAX_DIVIDER = 1024

/** The pixel clocks that a board can make. Give `clocks`, `plls` or both, unless `via` names the host. */
export interface BoardClocks {
  /** Exact pixel clocks, in Hz. */
  clocks?: readonly number[]
  /** Parent clocks, in Hz, that the board divides by a whole number. */
  plls?: readonly number[]
  /** The largest divider of a parent clock. The default is 1024. */
  maxDivider?: number
}

/** One clock that the board can make. */
export interface BoardClock {
  hertz: number
  /** Hz, the parent clock, if this clock is one divided by `divider`. */
  pll?: number
  divider?: number
}

/** A mode holds whole kHz. Linux picks the fastest rate that is not above the mode's, so rounding down would miss. */
export const modeClock = ({ hertz }: BoardClock): number => Math.ceil(hertz / 1000)

export function clockLabel({ hertz, pll, divider }: BoardClock): string {
  return megahertz(hertz / 1000) + (pll === undefined ? '' : ` (${megahertz(pll / 1000)} ÷ ${divider})`)
}

export function requireValidClocks({ clocks = [], plls = [], maxDivider = 1 }: BoardClocks): void {
  const rates = [...clocks, ...plls]
  if (rates.length === 0) {
    throw new PanelkitError(
      'usage',
      'say which clocks the board can make, with --clock RATE or --pll RATE, or name its host with --via',
    )
  }
  const wrong = rates.find((rate) => !(rate >= RATE_BOUNDS.min && rate <= RATE_BOUNDS.max))
  if (wrong !== undefined) {
    throw new PanelkitError('usage', `a clock of ${wrong} Hz is not between 100 kHz and 100 GHz; check its unit`)
  }
  if (!Number.isInteger(maxDivider) || maxDivider < 1 || maxDivider > 65536) {
    throw new PanelkitError('usage', 'the largest divider must be a whole number from 1 to 65536')
  }
}

/** The exact clocks, and each parent's divided rates within `useful` (Hz) and just outside it. */
export function boardClocks(board: BoardClocks, useful: Span): BoardClock[] {
  const { clocks = [], plls = [], maxDivider = DEFAULT_MAX_DIVIDER } = board
  const divided = plls.flatMap((pll) => {
    const first = clamp(Math.floor(pll / useful.max), { min: 1, max: maxDivider })
    const last = clamp(Math.ceil(pll / useful.min), { min: first, max: maxDivider })
    const dividers = Array.from({ length: last - first + 1 }, (_, index) => first + index)
    return dividers.map((divider) => ({ hertz: pll / divider, pll, divider }))
  })
  return [...clocks.map((hertz) => ({ hertz })), ...divided]
}
