// The faults of a link that bring-up engineers meet, each with its cause and its fix.

import type { BusFormat } from '../panel/constants.ts'
import type { Panel } from '../panel/panel.ts'
import { dbiFaults } from './dbi/faults.ts'
import { type BitMap, bitMapOf, emulatedFormats, formatName } from './link/bit-maps.ts'
import { DPI_WIRINGS, type LinkOptions, requireBitMap } from './link/options.ts'
import { formatForWires, looksLikePadding } from './link/rewiring.ts'

/** One thing that can be wrong between a board and its panel. */
export interface LinkFault {
  /** A few words, such as `board sends vesa-24`. */
  name: string
  /** What to change. */
  fix: string
  /** The options that emulate it. */
  link: LinkOptions
  /** Whether it is common enough for the sheet of faults, and for a caption in the test pattern. */
  likely: boolean
}

const dataLines = ({ groups }: BitMap) => groups.flat().filter((name) => /^[RGB]\d/.test(name))
const otherFormats = (own: BitMap) => emulatedFormats(own.kind).filter((format) => format !== own.format)

function formatFaults(own: BitMap): LinkFault[] {
  const name = formatName(own.format)
  // JEIDA puts the six highest bits in the same slots at every depth, so such a sender does not harm an 8-bit picture.
  const isJeida = (format: BusFormat) => format.endsWith('JEIDA')
  const isHarmless = (format: BusFormat) => isJeida(format) && (isJeida(own.format) || own.groups.length === 3)
  return otherFormats(own)
    .filter((format) => !isHarmless(format))
    .map((format) => ({
      name: `board sends ${formatName(format)}`,
      fix: `Make the board send ${name}: --set busFormat=${name} for the entry, or data-mapping = "${name}" in the device tree.`,
      link: { send: formatName(format) },
      likely: !format.startsWith('RGB101010') || own.groups.length === 5,
    }))
}

/** The fifth pair of JEIDA carries only the two lowest of ten bits, which an 8-bit picture does not show. */
const pairFaults = ({ groups, format }: BitMap): LinkFault[] =>
  groups.slice(0, format.endsWith('JEIDA') ? 4 : undefined).flatMap((_, pair) => [
    {
      name: `pair ${pair} is missing`,
      fix: `Check the cable and the solder of data pair ${pair}. No setting fixes it.`,
      link: { missingPairs: [pair] },
      likely: true,
    },
    {
      name: `pair ${pair} is inverted`,
      fix: `Exchange the two wires of data pair ${pair}, or set lane-polarities on the sender's endpoint if its driver reads that.`,
      link: { invertedPairs: [pair] },
      likely: true,
    },
  ])

function mirrorFault({ busFlags }: Panel): LinkFault {
  const fix = busFlags?.includes('DATA_LSB_TO_MSB')
    ? 'Make the board mirror the slots, as the panel asks: data-mirror in the device tree.'
    : 'Remove data-mirror from the device tree. If the panel is the one that mirrors, add it, or --set busFlags.+=DATA_LSB_TO_MSB.'
  return { name: 'slots are mirrored', fix, link: { mirror: true }, likely: true }
}

const DUAL_LINK_FAULTS: LinkFault[] = [
  {
    name: 'odd and even links are swapped',
    fix: "Exchange dual-lvds-odd-pixels and dual-lvds-even-pixels on the panel's ports in the device tree.",
    link: { swapLinks: true },
    likely: true,
  },
  {
    name: 'board sends one link',
    fix: 'Describe both ports, with dual-lvds-odd-pixels and dual-lvds-even-pixels: gen dts --set links=2 writes them.',
    link: { singleLink: true },
    likely: true,
  },
]

const USUAL_DPI_FORMATS: BusFormat[] = ['RGB565_1X16', 'RGB666_1X18', 'RGB888_1X24']

/** `bus-width` can only name the usual formats. */
function sendingOf({ format, groups }: BitMap): string {
  const width = USUAL_DPI_FORMATS.includes(format) ? `, or bus-width = <${groups.flat().length}> on the endpoint` : ''
  return `--set busFormat=${format}${width}`
}

function widthFix(sender: BitMap, own: BitMap, wiring: LinkOptions['wiring']): string {
  const rewire = 'join the highest lines of each colour.'
  const fitting = formatForWires(sender, own, wiring) ?? (looksLikePadding(sender, own, wiring) ? own : undefined)
  if (!fitting) return `No format fits these wires, so ${rewire}`
  const condition =
    sender.groups.flat().length < fitting.groups.flat().length ? "If all the panel's lines are wired, change" : 'Change'
  return `${condition} what the board sends: ${sendingOf(fitting)}. Otherwise ${rewire}`
}

function widthFaults(own: BitMap): LinkFault[] {
  const senders = USUAL_DPI_FORMATS.flatMap((format) => bitMapOf(format) ?? [])
  return senders
    .filter((sender) => dataLines(sender).length !== dataLines(own).length)
    .flatMap((sender) =>
      DPI_WIRINGS.filter((wiring) => wiring !== 'high').map((wiring) => ({
        name: `${formatName(sender.format)} ${wiring === 'low' ? 'on the low bits' : 'wired straight'}`,
        fix: widthFix(sender, own, wiring),
        link: { send: formatName(sender.format), wiring },
        likely: true,
      })),
    )
}

function stuckLineFaults(own: BitMap): LinkFault[] {
  const highest = own.groups.map((lines) => lines.find((name) => name !== '0'))
  return dataLines(own).flatMap((line) =>
    ([0, 1] as const).map((level) => ({
      name: `${line} is stuck at ${level}`,
      fix: `Check the solder of ${line}, and that its pin is in the display's pinctrl group.`,
      link: { stuckLines: { [line]: level } },
      likely: level === 0 && highest.includes(line),
    })),
  )
}

function redBlueFault({ kind, format }: BitMap): LinkFault {
  const swapped = format.replace(/^(RGB|BGR)/, (order) => (order === 'RGB' ? 'BGR' : 'RGB'))
  const fix =
    kind === 'dpi' && swapped !== format && emulatedFormats(kind).includes(swapped as BusFormat)
      ? `Have the board swap them back: --set busFormat=${swapped}, if its driver takes that format.`
      : "Exchange the red and the blue lines at the sender, or check the framebuffer's pixel format."
  return { name: 'red and blue are swapped', fix, link: { swapRedBlue: true }, likely: kind === 'dpi' }
}

/** Every single fault that can be emulated for an LVDS, DPI or DBI panel, the commonest kinds first. */
export function linkFaults(panel: Panel): LinkFault[] {
  if (panel.connector === 'spi') return dbiFaults(panel).map((fault) => ({ ...fault, likely: true }))
  const own = requireBitMap(panel)
  if (own.kind === 'dpi') return [...widthFaults(own), redBlueFault(own), ...stuckLineFaults(own)]
  const linkCount = panel.links === 2 ? DUAL_LINK_FAULTS : []
  return [...formatFaults(own), ...linkCount, ...pairFaults(own), mirrorFault(panel), redBlueFault(own)]
}
