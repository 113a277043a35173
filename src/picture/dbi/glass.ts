// How a DBI module's glass is joined to its chip. No source states it: a maker's commands only make up for it.
import { usageError } from '../../panel/errors.ts'
import { preferredFirst } from '../../panel/mode.ts'
import type { Panel } from '../../panel/panel.ts'
import { ADDRESS_BITS, dbiRegistersOf } from '../../panel/spi/registers.ts'
import { dbiWindowOf } from '../../panel/spi/window.ts'

/** What a DBI module needs for a right picture. What is left out, it does not need. */
export interface DbiGlass {
  /** The bits MX, MY and MV of set_address_mode. */
  mx?: boolean
  my?: boolean
  mv?: boolean
  /** The bit BGR, for pixels that come red first. */
  bgr?: boolean
  /** enter_invert_mode, as most IPS glass does. */
  invert?: boolean
  /** The window's first column and row. */
  x?: number
  y?: number
}

const SWITCHES = ['mx', 'my', 'mv', 'bgr', 'invert'] as const

/** The glass for which the panel's commands and window are right. */
export function matchingGlass(panel: Panel): Required<DbiGlass> {
  const { addressMode, inverted } = dbiRegistersOf(panel.spi)
  const has = (bit: keyof typeof ADDRESS_BITS) => (addressMode & ADDRESS_BITS[bit]) !== 0
  const [mode] = preferredFirst(panel)
  const { xOffset: x = 0, yOffset: y = 0 } = mode ? dbiWindowOf(mode) : {}
  const isBlueFirst = panel.spi?.format === 'RGB666'
  return { mx: has('MX'), my: has('MY'), mv: has('MV'), bgr: has('BGR') !== isBlueFirst, invert: inverted, x, y }
}

/** As `--glass` takes it, such as `mx,bgr,y=20`. */
export const glassText = (glass: DbiGlass): string =>
  [
    ...SWITCHES.filter((name) => glass[name]),
    ...(['x', 'y'] as const).flatMap((axis) => (glass[axis] ? `${axis}=${glass[axis]}` : [])),
  ].join(',') || 'plain'

export function parseGlass(text: string): DbiGlass {
  const words = text.toLowerCase().split(/\s*,\s*/)
  return Object.fromEntries(
    words.flatMap((word): [string, boolean | number][] => {
      const [, axis, figure] = /^([xy])=(\d{1,5})$/.exec(word) ?? []
      if (axis) return [[axis, Number(figure)]]
      if (SWITCHES.some((name) => name === word)) return [[word, true]]
      if (word === 'plain') return []
      throw usageError(
        `--glass takes plain, or a list of ${SWITCHES.join(', ')}, x=N and y=N; found "${word.slice(0, 40)}"`,
      )
    }),
  )
}
