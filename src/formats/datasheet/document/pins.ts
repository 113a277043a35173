// What the connector's pins say about the interface.
import type { Connector } from '../../../panel/constants.ts'
import { distinct } from '../facts/text.ts'
import type { Row } from '../rows/rows.ts'

export interface Pin {
  name: string
  /** What follows the name, up to the end of the row. */
  description: string
  row: Row
}

/** A pin's number, or a range or list of numbers, and its name. A table may have two pins on a row. */
const PIN = /(?:^|\s)\d{1,2}(?: ?[-~,] ?\d{1,2})* (?=([A-Za-z][^\s,(]*(?: ?[-~] ?[A-Z]{0,2}\d\b| [+-](?!\S))?))/g
const UNUSED = /^(?:[IOP/-]{1,3} )?\(?(?:N\.?C\b|no[t ]+(?:connect|use)|reserve|dummy)/i

export function pinsOf(rows: Row[]): Pin[] {
  return rows
    .filter(({ text }) => /^\d/.test(text))
    .flatMap((row) =>
      Array.from(row.text.matchAll(PIN), ({ 0: number, 1: name = '', index }) => ({
        name: name.replaceAll(' ', ''),
        description: row.text.slice(index + number.length + name.length).trim(),
        row,
      })),
    )
    .filter(({ description }) => !UNUSED.test(description))
}

export interface PinCount {
  count: number
  row: Row
}

const COLOUR_BITS = /^(?:D|LCD_?)?([RGB])\[?([0-7])(?:[-~:]D?[RGB]?([0-7]))?\]?$/

/** A table that was read only in part may still show that red runs from bit 0 to bit 5 or 7. */
function wiresByTopBit(pins: Pin[]): PinCount | undefined {
  const top = pins.find(({ name, description }) => /^D?R[57]$/.test(name) && /\bMSB\b/.test(description))
  const bottom = pins.find(({ name, description }) => /^D?R0$/.test(name) && /\bLSB\b/.test(description))
  return top && bottom && { count: 3 * (Number(top.name.at(-1)) + 1), row: bottom.row }
}

/** The wires of a parallel bus: 16, 18 or 24. */
export function parallelWires(pins: Pin[]): PinCount | undefined {
  const wires = pins.flatMap(({ name, row }) => {
    const [, colour, first, last = first] = COLOUR_BITS.exec(name) ?? []
    if (!colour) return []
    const [low = 0, high = 0] = [Number(first), Number(last)].sort()
    return Array.from({ length: high - low + 1 }, (_, bit) => ({ name: `${colour}${low + bit}`, row }))
  })
  const names = distinct(wires.map(({ name }) => name))
  const widths = ['R', 'G', 'B'].map((colour) => names.filter((name) => name.startsWith(colour)).length).join('')
  const isWhole = ['565', '666', '888'].includes(widths)
  return wires[0] && isWhole ? { count: names.length, row: wires[0].row } : wiresByTopBit(pins)
}

/** `D0P`, `MIPI_0N`, `DSI_D1+`, `TDP2`, `LANE3_N`, `ML0-`. */
const LANE_WIRES = [
  /(?:D|DATA|LANE|LN|ML|MIPI|DSI|RX)[_-]?(?<lane>[0-4])_?(?<sign>[PN+-])$/i,
  /(?:D|DATA|LANE)_?(?<sign>[PN])_?(?<lane>[0-4])$/i,
]

function laneWire({ name, row }: Pin) {
  // Of two names for one pin, as in `MDDI_DP2/DSI_D1P`, the one for DSI counts.
  const names = name.split('/')
  const own = names.find((one) => /DSI|MIPI/i.test(one)) ?? names[0] ?? ''
  const { lane, sign = '' } = LANE_WIRES.map((pattern) => pattern.exec(own)?.groups).find(Boolean) ?? {}
  return lane ? [{ lane, positive: /[P+]/i.test(sign), row }] : []
}

/** The data lanes of DSI or eDP. Each needs both of its wires, and none may be skipped. */
export function lanePins(pins: Pin[]): PinCount | undefined {
  const wires = pins.flatMap(laneWire)
  const lanes = distinct(wires.map(({ lane }) => lane)).sort()
  const paired = distinct(wires.map(({ lane, positive }) => `${lane}${positive}`)).length === 2 * lanes.length
  const inOrder = ['0123', '1234'].some((all) => all.startsWith(lanes.join('')))
  return wires[0] && paired && inOrder ? { count: lanes.length, row: wires[0].row } : undefined
}

const SIGNS: [Connector, (pin: Pin) => boolean][] = [
  ['edp', ({ name }) => /AUX(?:_?CH)?_?[PN+-]$/i.test(name)],
  ['dsi', (pin) => /MIPI|\bDSI/i.test(`${pin.name} ${pin.description}`) && laneWire(pin).length > 0],
  ['lvds', ({ name, description }) => /[0-3]_?[PN+-]$/i.test(name) && /LVDS/.test(`${name} ${description}`)],
]

/** The interfaces that have pins, each with the row of its first pin. */
export function connectorsOfPins(pins: Pin[]): { connector: Connector; row: Row }[] {
  const serial = SIGNS.flatMap(([connector, isSign]) => {
    const pin = pins.find(isSign)
    return pin ? [{ connector, row: pin.row }] : []
  })
  // An LVDS sheet often lists the parallel pins of a transmitter chip too.
  const parallel = serial.some(({ connector }) => connector === 'lvds') ? undefined : parallelWires(pins)
  return parallel ? [...serial, { connector: 'dpi', row: parallel.row }] : serial
}
