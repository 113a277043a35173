// Colour depth, and the bus format that follows from it.
import type { BusFormat, Connector } from '../../../panel/constants.ts'
import { setFlags } from '../../../panel/errors.ts'
import { type At, type Candidate, choose, contradicted, decided, type Extraction, entered } from '../candidates.ts'
import type { Document } from '../document/document.ts'
import { type Pin, type PinCount, parallelWires } from '../document/pins.ts'
import type { Row } from '../rows/rows.ts'
import { BPC } from './fields.ts'
import { fourthPairOf, lvdsMappingFacts } from './lvds-mapping.ts'
import { distinct, interfaceRows } from './text.ts'

const COLOURS = /colou?rs?\b|bit depth|[万颜示]色/i
/** Bits per colour at the panel's input. 16.2M colours are 8 bits in, dithered to 6. */
const COLOUR_COUNTS: [number, RegExp][] = [
  [6, /\b262 ?k|\b262[., ]?(?:144|000)|(?<!\d)26万/i],
  [8, /\b16(?:\. ?(?:2|19|7\d?|8))? ?m(?![mAs])|\b16[., ]?(?:777[., ]?216|194[., ]?277)|(?<!\d)167\d万/i],
  [10, /\b1\.0[678]\d? ?[bg]|\b1[., ]?073[., ]?741/i],
]
const DITHERED = /\b6.?bits? ?(?:[+&(]|with).{0,12}FRC|\b16\.2 ?m/i

const depthsIn = (text: string) => COLOUR_COUNTS.filter(([, pattern]) => pattern.test(text)).map(([depth]) => depth)

function statedDepths(rows: Row[]): { depths: number[]; row: Row } | undefined {
  const about = rows.filter((row) => COLOURS.test(row.text) || /colou?rs?$/i.test(rows[row.index - 1]?.text ?? ''))
  for (const row of about) {
    // A second depth may have a line of its own.
    const below = rows[row.index + 1]?.text ?? ''
    const depths = depthsIn(/^\d/.test(below) ? `${row.text} ${below}` : row.text)
    if (depthsIn(row.text).length > 0) return { depths, row }
  }
  // The bits of a serial bus for commands, as in `9-bit SPI`, are never 6, 18 or 24, but may be 8.
  const aboutBits = [...about.filter(({ text }) => /depth/i.test(text)), ...interfaceRows(rows)]
  for (const row of aboutBits) {
    const counts = row.text.matchAll(/\b(6|8|10|18|24)(?=(?:\/\d+)?[ -]?bit(?!s? (?:SPI|MCU|MPU|serial)))/gi)
    const depths = distinct(Array.from(counts, ([count]) => (Number(count) > 10 ? Number(count) / 3 : Number(count))))
    if (depths.length > 0) return { depths: DITHERED.test(row.text) ? [8] : depths, row }
  }
  return undefined
}

type EdidDepth = (At & { bpc?: number }) | undefined

function depthCandidates(
  document: Document,
  connector: Connector | undefined,
  bus: PinCount | undefined,
  fromEdid: EdidDepth,
): Candidate<number>[] {
  const { depths = [], row: at } = statedDepths(document.rows) ?? {}
  const [depth, other] = depths
  // An eDP source sends what the EDID asks for.
  if (fromEdid?.bpc && (connector === 'edp' || !depth))
    return [{ value: fromEdid.bpc, at: fromEdid, text: `${fromEdid.bpc}, from the EDID` }]
  const busDepth = bus && Math.ceil(bus.count / 3)
  // A module's sheet may copy the colours of its driver chip, of which it has not wired every bit.
  if (busDepth && (!depth || other || depth > busDepth))
    return [{ value: busDepth, at: bus.row, reason: `the parallel bus has ${bus.count} bits` }]
  const pair = connector === 'lvds' && fourthPairOf(document)
  const wired = pair ? [{ value: 8, at: pair.row, reason: 'the fourth pair carries two bits of each colour' }] : []
  if (other || !DITHERED.test(at?.text ?? '')) return [...depths.map((value) => ({ value, at })), ...wired]
  if (connector === 'edp') return [{ value: 6, at, reason: 'the panel has 6 bits and dithers the rest' }]
  return [{ value: 8, at, reason: 'a panel of 6 bits with dithering takes 8 at its input' }]
}

/** The width of a parallel bus, from its pins or else from the row that states the interface. */
function parallelBus(rows: Row[], pins: Pin[]): PinCount | undefined {
  const stated = interfaceRows(rows).flatMap((row) => {
    const wires = /(?<![\d/])(16|18|24)[ -]?(?:bit|RGB)(?!s? ?(?:\/|or) ?\d)/i.exec(row.text)?.[1]
    return wires ? [{ count: Number(wires), row }] : []
  })
  return parallelWires(pins) ?? stated[0]
}

const BUS_WIDTH = /\b(16|18|24)[ -]?bit/i
const PARALLEL_FORMATS: Record<number, BusFormat> = { 16: 'RGB565_1X16', 18: 'RGB666_1X18', 24: 'RGB888_1X24' }

function formatFacts(document: Document, connector: Connector | undefined, bpc = 0, bus?: PinCount): Extraction {
  const wires = bus?.count ?? 3 * bpc
  // The colours alone do not give the width of the bus, if the sheet speaks of another width.
  const isDoubted = !bus && document.rows.some(({ text }) => Number(BUS_WIDTH.exec(text)?.[1] ?? wires) !== wires)
  const value = isDoubted ? undefined : PARALLEL_FORMATS[wires]
  if (connector === 'dpi')
    return entered(
      'busFormat',
      value && { value, at: bus?.row, reason: `a parallel bus of ${wires} bits, wired in full` },
    )
  if (connector === 'dsi' && bpc === 8)
    return entered('dsi.format', { value: 'RGB888', reason: '8 bits a colour have only this format' })
  if (connector !== 'lvds') return []
  return [
    ...(bpc === 6
      ? entered('busFormat', { value: 'RGB666_1X7X3_SPWG', reason: '6-bit LVDS has only this format' })
      : []),
    ...(bpc > 6 ? lvdsMappingFacts(document, bpc) : []),
    ...entered('busFlags', { value: ['DE_HIGH'], reason: 'DE is active high on LVDS by convention' }),
  ]
}

export function colourFacts(document: Document, connector: Connector | undefined, fromEdid: EdidDepth): Extraction {
  const bus = connector === 'dpi' ? parallelBus(document.rows, document.pins) : undefined
  // The host chooses the format of a DBI panel's pixels.
  const depth = choose(connector === 'spi' ? [] : depthCandidates(document, connector, bus, fromEdid))
  const choices = depth.rivals.map(({ value }) => ({ value: String(value), label: `${value} bits` }))
  const text = 'How many bits per colour does your board send?'
  const { value: bpc, at } = depth.winner ?? {}
  const narrow =
    bpc &&
    bus &&
    bus.count > 3 * bpc &&
    `the colours are those of ${bpc} bits, but the bus has ${bus.count} wires; if the panel uses them all, give ${setFlags('bpc=8')}`
  return [
    ...(narrow ? contradicted('bpc', narrow, at) : []),
    ...decided('bpc', depth, () => ({ topic: 'interface', text, fields: [{ ...BPC, choices }] })),
    ...formatFacts(document, connector, bpc, bus),
  ]
}
