// The usual faults of a DBI panel. Each is a glass that needs something else than the commands give it.
import { hexBytes, hexPair } from '../../panel/dsi/commands.ts'
import type { Panel } from '../../panel/panel.ts'
import {
  ADDRESS_BITS,
  bytesTakenFor,
  dbiRegistersOf,
  pixelFormatByte,
  pixelFormatFault,
} from '../../panel/spi/registers.ts'
import { resolutionOf } from '../frame.ts'
import type { LinkOptions } from '../link/options.ts'
import { type DbiGlass, matchingGlass } from './glass.ts'

interface DbiFault {
  name: string
  fix: string
  link: LinkOptions
}

/** Pixels. Real offsets run from 1 to 80; this one is wide enough to see. */
const STRIPE = 20

const rightFormatByte = ({ spi }: Panel) => pixelFormatByte(spi?.format ?? 'RGB565')

/** The link on which the panel's commands give a right picture, but for `change`. */
export const dbiLinkWith = (panel: Panel, change: DbiGlass = {}): LinkOptions => ({
  glass: { ...matchingGlass(panel), ...change },
  pixelFormat: rightFormatByte(panel),
})

function addressFaults(panel: Panel): DbiFault[] {
  const own = matchingGlass(panel)
  const { addressMode } = dbiRegistersOf(panel.spi)
  const fault = (name: string, ...bits: ('MX' | 'MY' | 'BGR')[]): DbiFault => {
    const mended = bits.reduce((byte, bit) => byte ^ ADDRESS_BITS[bit], addressMode)
    const keys = bits.map((bit) => bit.toLowerCase() as Lowercase<typeof bit>)
    const offset = bits.includes('BGR') ? '' : ' The offset may then change too.'
    return {
      name,
      fix: `Send 36 ${hexPair(mended)} in place of 36 ${hexPair(addressMode)}, which flips ${bits.join(' and ')} in set_address_mode.${offset}`,
      link: dbiLinkWith(panel, Object.fromEntries(keys.map((key) => [key, !own[key]]))),
    }
  }
  return [
    fault('mirrored left to right', own.mv ? 'MY' : 'MX'),
    fault('mirrored top to bottom', own.mv ? 'MX' : 'MY'),
    fault('upside down', 'MX', 'MY'),
    fault('red and blue are swapped', 'BGR'),
  ]
}

function inversionFault(panel: Panel): DbiFault {
  const { invert } = matchingGlass(panel)
  const fix = invert
    ? 'Send 20 (exit_invert_mode) in place of 21.'
    : 'Send 21 (enter_invert_mode) in place of any 20. Most IPS glass needs it.'
  return { name: 'colours are inverted', fix, link: dbiLinkWith(panel, { invert: !invert }) }
}

function offsetFaults(panel: Panel): DbiFault[] {
  const [own, { width, height }] = [matchingGlass(panel), resolutionOf(panel)]
  const axes = [
    { axis: 'x', size: width, porch: 'hbackPorch', command: '2A', sides: ['on the right', 'on the left'] },
    { axis: 'y', size: height, porch: 'vbackPorch', command: '2B', sides: ['at the bottom', 'at the top'] },
  ] as const
  return axes.flatMap(({ axis, size, porch, command, sides }) =>
    [Math.min(STRIPE, size >> 2), -Math.min(STRIPE, size >> 2, own[axis])].filter(Boolean).map((shift) => {
      const offset = own[axis] + shift
      const path = panel.timings?.length ? `timings.0.${porch}` : `modes.0.${axis}Offset`
      const change = shift > 0 ? "Add the stripe's width to" : "Take the stripe's width from"
      return {
        name: `shifted, with noise ${sides[shift > 0 ? 0 : 1]}`,
        fix: `${change} the offset. Here it is ${Math.abs(shift)}: --set ${path}=${offset}. The kernel's ${command} then starts with ${hexBytes([offset >> 8, offset & 0xff])}.`,
        link: dbiLinkWith(panel, { [axis]: offset }),
      }
    }),
  )
}

/** It is a fault only if the commands have it. */
function formatFaults(panel: Panel): DbiFault[] {
  const { pixelFormat = 0x66 } = dbiRegistersOf(panel.spi)
  if (!pixelFormatFault(panel.spi) || !bytesTakenFor(pixelFormat)) return []
  const fix = `Send 3A ${hexPair(rightFormatByte(panel))}, so that the chip takes the host's ${panel.spi?.format ?? 'RGB565'}. These commands have this fault.`
  return [{ name: 'chip takes another pixel format', fix, link: { glass: matchingGlass(panel) } }]
}

export const dbiFaults = (panel: Panel): DbiFault[] => [
  ...formatFaults(panel),
  ...addressFaults(panel),
  inversionFault(panel),
  ...offsetFaults(panel),
]
