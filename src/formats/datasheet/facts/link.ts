// How many links or lanes the interface has, and how they are used.
import { lanePins, type Pin, type PinCount } from '../document/pins.ts'
import type { Ledger } from '../ledger.ts'
import type { Row } from '../rows/rows.ts'
import { CONNECTOR_NAMES, interfaceRows } from './connector.ts'
import { laneField } from './fields.ts'
import { rowsWith } from './text.ts'

const COUNTS: Record<string, number> = { one: 1, single: 1, two: 2, dual: 2, double: 2, three: 3, four: 4, quad: 4 }
const COUNT = `(?<![\\w.]|lane |pin )([1-4]|${Object.keys(COUNTS).join('|')})[ -]?`
const LINKS = new RegExp(
  `${COUNT}(?:(?:channel|port|link|ch)s?\\b(?! ?\\d\\b)|pixels? ?(?:/|per) ?cl|(?<=[a-z] )LVDS)`,
  'gi',
)
const LANES = new RegExp(`${COUNT}(?:data[ -])?lanes?\\b(?! ?\\d\\b)`, 'gi')
const SECOND_LINK = /\beven\b.{0,30}(?:LVDS|differential)|(?:LVDS|differential).{0,40}\beven\b|\bRXE(?:IN)?[0C]/i
/** `1 or 2 lanes` and `up to 4 lanes` say what a chip can do. */
const NO_ONE_COUNT = /\d ?(?:or|\/|~|to) ?\d.?(?:data.)?(?:lane|ch|port)|(?:up to|max\w*\.?) \w+.?(?:data.)?lane/i

function countsIn(rows: Row[], pattern: RegExp): PinCount[] {
  return rows.flatMap((row) => {
    // A pin's number is no count.
    const text = row.text.replace(/^\d+ (?=lane|ch|link|port)(?!.*(?:LVDS|eDP|MIPI) ?(?:interface|$))/i, '')
    if (NO_ONE_COUNT.test(text)) return []
    return Array.from(text.matchAll(pattern), ([, word = '']) => ({
      count: COUNTS[word.toLowerCase()] ?? Number(word),
      row,
    }))
  })
}

const agreed = (counts: PinCount[]) => (counts.every(({ count }) => count === counts[0]?.count) ? counts[0] : undefined)

/** The rows that name the interface. A row of a table of link timings holds for one count among several. */
const mentionsOf = (rows: Row[], connector: keyof typeof CONNECTOR_NAMES) =>
  rows.filter(
    ({ text, unit }) =>
      (CONNECTOR_NAMES[connector].test(text) || /pin assign|main link/i.test(text)) && unit?.measure !== 'time',
  )

function readLvdsLinks(rows: Row[], width: number, ledger: Ledger): void {
  const onInterfaceRow = countsIn(interfaceRows(rows), LINKS)
  const stated = agreed(onInterfaceRow.length > 0 ? onInterfaceRow : countsIn(mentionsOf(rows, 'lvds'), LINKS))
  const second = rows.find(({ text }) => SECOND_LINK.test(text))
  // Some sheets count a link's three or four data pairs as channels.
  if (stated && (stated.count <= 2 || (stated.count === 4 && width >= 1920 && /port|link/i.test(stated.row.text))))
    ledger.read('links', stated.count, stated.row)
  else if (second) ledger.infer('links', 2, 'the pins are for odd and even pixels', second)
}

function readLanes(rows: Row[], pins: Pin[], connector: 'edp' | 'dsi', ledger: Ledger): void {
  const path = `${connector}.lanes`
  const [stated, mentioned, wired] = [
    agreed(countsIn(interfaceRows(rows), LANES)),
    agreed(countsIn(mentionsOf(rows, connector), LANES)),
    lanePins(pins),
  ].map((found) => (connector === 'edp' && found?.count === 3 ? undefined : found))
  // eDP connectors are standard, so their pin tables may name lanes that the panel does not use.
  const said = stated ?? (connector === 'edp' || !wired || mentioned?.count === wired.count ? mentioned : undefined)
  if (connector === 'dsi' && said && wired && said.count !== wired.count) {
    const text = `How many DSI lanes does the panel use? The sheet says ${said.count}, but its connector has pins for ${wired.count} (${wired.row.location}).`
    ledger.ask({ topic: 'interface', cause: 'ambiguous', text, fields: [laneField(connector)] }, said.row)
  } else if (said) ledger.read(path, said.count, said.row)
  else if (wired) ledger.infer(path, wired.count, 'the connector has pins for this many lanes', wired.row)
}

function readLinkRate(rows: Row[], ledger: Ledger): void {
  const rates = rows.flatMap((row) =>
    Array.from(row.text.matchAll(/\b(1\.62|2\.7|5\.4|8\.1)0? ?Gb/gi), (match) => ({
      row,
      count: Math.round(Number(match[1]) * 1000),
    })),
  )
  const rate = agreed(rates)
  if (rate) ledger.read('edp.linkRate', rate.count, rate.row, `${rate.count} Mbit/s`)
}

function readVideoMode(rows: Row[], ledger: Ledger): void {
  const [video] = rowsWith(rows, /\bvideo mode|\b(?:without|no) G?RAM\b|\bRAM.?less\b/i)
  if (!video || rowsWith(rows, /\b(?:command|cmd) mode|burst/i).length > 0) return
  ledger.infer('dsi.flags', ['MODE_VIDEO'], 'the sheet speaks only of video mode, or of a driver with no RAM', video)
}

/** `width` is the resolution across, or 0 if it is unknown. */
export function readLink(rows: Row[], pins: Pin[], width: number, ledger: Ledger): void {
  const { connector } = ledger.panel
  if (connector === 'lvds') readLvdsLinks(rows, width, ledger)
  if (connector === 'edp' || connector === 'dsi') readLanes(rows, pins, connector, ledger)
  if (connector === 'edp') readLinkRate(rows, ledger)
  if (connector === 'dsi') readVideoMode(rows, ledger)
}

/** kHz: no LVDS panel this slow uses two links. */
const ONE_LINK_CLOCK = 80_000

/** For an LVDS panel whose links neither the text nor the timing table has counted. */
export function settleLinks(pins: Pin[], ledger: Ledger): void {
  const { connector, links, modes } = ledger.panel
  if (connector !== 'lvds' || links) return
  const clockPins = pins.filter(({ name }) => /^(?:\w*R[X_]?|LV\w*)?CL?K\w*[PN+-]$/i.test(name))
  if ((modes?.[0]?.clock ?? Infinity) <= ONE_LINK_CLOCK)
    ledger.infer('links', 1, 'the sheet names no second link, and one link can carry this clock')
  else if (!modes && clockPins.length === 2)
    ledger.infer('links', 1, 'the connector has one pair of clock pins', clockPins[0]?.row)
}
