// Colour depth, and the bus format that follows from it.
import type { BusFormat } from '../../../panel/constants.ts'
import { type Pin, type PinCount, parallelWires } from '../document/pins.ts'
import type { At, Ledger } from '../ledger.ts'
import type { Row } from '../rows/rows.ts'
import { interfaceRows } from './connector.ts'
import { BPC } from './fields.ts'
import { readLvdsMapping } from './lvds-mapping.ts'
import { distinct } from './text.ts'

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

function askForDepth(depths: number[], row: Row | undefined, ledger: Ledger): void {
  const either = depths.join(' or ')
  const choices = depths.map((depth) => ({ value: String(depth), label: `${depth} bits` }))
  const text = `How many bits per colour does your board send? The panel takes ${either}.`
  ledger.miss('bpc', `the panel takes ${either} bits, as the board selects`, undefined, row)
  ledger.ask({ topic: 'interface', cause: 'ambiguous', text, fields: [{ ...BPC, choices }] }, row)
}

type EdidDepth = (At & { bpc?: number }) | undefined

function readDepth(rows: Row[], bus: PinCount | undefined, fromEdid: EdidDepth, ledger: Ledger): void {
  const { depths = [], row } = statedDepths(rows) ?? {}
  const [depth, other] = depths
  const edp = ledger.panel.connector === 'edp'
  const busDepth = bus && Math.ceil(bus.count / 3)
  // An eDP source sends what the EDID asks for.
  if (fromEdid?.bpc && (edp || !depth)) ledger.read('bpc', fromEdid.bpc, fromEdid, `${fromEdid.bpc}, from the EDID`)
  // A module's sheet may copy the colours of its driver chip, of which it has not wired every bit.
  else if (busDepth && (!depth || other || depth > busDepth))
    ledger.infer('bpc', busDepth, `the parallel bus has ${bus.count} bits`, bus.row)
  else if (other) askForDepth(depths, row, ledger)
  else if (row && !DITHERED.test(row.text)) ledger.read('bpc', depth, row)
  else if (row && edp) ledger.infer('bpc', 6, 'the panel has 6 bits and dithers the rest', row)
  else if (row) ledger.infer('bpc', 8, 'a panel of 6 bits with dithering takes 8 at its input', row)
}

/** The width of a parallel bus, from its pins or else from the row that states the interface. */
function parallelBus(rows: Row[], pins: Pin[]): PinCount | undefined {
  const stated = interfaceRows(rows).flatMap((row) => {
    const wires = /(?<![\d/])(16|18|24)[ -]?(?:bit|RGB)(?!s? ?(?:\/|or) ?\d)/i.exec(row.text)?.[1]
    return wires ? [{ count: Number(wires), row }] : []
  })
  return parallelWires(pins) ?? stated[0]
}

const PARALLEL_FORMATS: Record<number, BusFormat> = { 16: 'RGB565_1X16', 18: 'RGB666_1X18', 24: 'RGB888_1X24' }

function readLvdsFormat(rows: Row[], bpc: number | undefined, ledger: Ledger): void {
  if (bpc === 6) ledger.infer('busFormat', 'RGB666_1X7X3_SPWG', '6-bit LVDS has only this format')
  else if (bpc) readLvdsMapping(rows, bpc, ledger)
  ledger.infer('busFlags', ['DE_HIGH'], 'DE is active high on LVDS by convention')
}

export function readColour(rows: Row[], pins: Pin[], fromEdid: EdidDepth, ledger: Ledger): void {
  const { connector } = ledger.panel
  const bus = connector === 'dpi' ? parallelBus(rows, pins) : undefined
  readDepth(rows, bus, fromEdid, ledger)
  const { bpc } = ledger.panel
  const wires = bus?.count ?? 3 * (bpc ?? 0)
  if (connector === 'dpi' && PARALLEL_FORMATS[wires])
    ledger.infer('busFormat', PARALLEL_FORMATS[wires], `a parallel bus of ${wires} bits, wired in full`, bus?.row)
  if (connector === 'dsi' && bpc === 8) ledger.infer('dsi.format', 'RGB888', '8 bits a colour have only this format')
  if (connector === 'lvds') readLvdsFormat(rows, bpc, ledger)
}
