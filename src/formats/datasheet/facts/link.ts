// How many links or lanes the interface has, and how they are used.

import type { Connector } from '../../../panel/constants.ts'
import type { Panel } from '../../../panel/panel.ts'
import { type Candidate, choose, decided, type Extraction, entered } from '../candidates.ts'
import type { Document } from '../document/document.ts'
import { lanePins } from '../document/pins.ts'
import type { Row } from '../rows/rows.ts'
import { CONNECTOR_NAMES } from './connector.ts'
import { laneField } from './fields.ts'
import { interfaceRows, rowsWith } from './text.ts'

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

type Count = Candidate<number> & { at: Row }

function countsIn(rows: Row[], pattern: RegExp): Count[] {
  return rows.flatMap((row) => {
    // A pin's number is no count.
    const text = row.text.replace(/^\d+ (?=lane|ch|link|port)(?!.*(?:LVDS|eDP|MIPI) ?(?:interface|$))/i, '')
    if (NO_ONE_COUNT.test(text)) return []
    return Array.from(text.matchAll(pattern), ([, word = '']) => ({
      value: COUNTS[word.toLowerCase()] ?? Number(word),
      at: row,
    }))
  })
}

/** The rows that name the interface. A row of a table of link timings holds for one count among several. */
const mentionsOf = (rows: Row[], connector: keyof typeof CONNECTOR_NAMES) =>
  rows.filter(
    ({ text, unit }) =>
      (CONNECTOR_NAMES[connector].test(text) || /pin assign|main link/i.test(text)) && unit?.measure !== 'time',
  )

function lvdsLinks(rows: Row[], width: number): Candidate | undefined {
  const mentioned = countsIn(mentionsOf(rows, 'lvds'), LINKS).map((count) => ({ ...count, rank: 1 }))
  const { winner } = choose([...countsIn(interfaceRows(rows), LINKS), ...mentioned])
  // Some sheets count a link's three or four data pairs as channels.
  if (winner && (winner.value <= 2 || (winner.value === 4 && width >= 1920 && /port|link/i.test(winner.at.text))))
    return winner
  const [at] = rowsWith(rows, SECOND_LINK)
  return at && { value: 2, at, reason: 'the pins are for odd and even pixels' }
}

function laneFacts({ rows, pins }: Document, connector: 'edp' | 'dsi'): Extraction {
  const [stated, mentioned] = [interfaceRows(rows), mentionsOf(rows, connector)].map(
    (some) => choose(countsIn(some, LANES)).winner,
  )
  const { count, row } = lanePins(pins) ?? {}
  const reason = 'the connector has pins for this many lanes'
  const wired = count && row && { value: count, at: row, reason }
  // eDP connectors are standard, so their pin tables may name lanes that the panel does not use.
  const ranks = connector === 'edp' ? [0, 1, 2] : [0, mentioned?.value === count && !stated ? 0 : 1, 0]
  const candidates = [stated, mentioned, wired].flatMap((one, order) => (one ? [{ ...one, rank: ranks[order] }] : []))
  const choice = choose(candidates, {
    isLegal: ({ value }) => connector === 'edp' && value === 3 && 'eDP does not allow',
  })
  const text = 'How many lanes does the panel use?'
  return decided(`${connector}.lanes`, choice, () => ({ topic: 'interface', text, fields: [laneField(connector)] }))
}

function linkRate(rows: Row[]): Candidate | undefined {
  const rates = rows.flatMap((at) =>
    Array.from(at.text.matchAll(/\b(1\.62|2\.7|5\.4|8\.1)0? ?Gb/gi), ([, gigabits]) => {
      const value = Math.round(Number(gigabits) * 1000)
      return { value, at, text: `${value} Mbit/s` }
    }),
  )
  return choose(rates).winner
}

function videoMode(rows: Row[]): Candidate | undefined {
  const [at] = rowsWith(rows, /\bvideo mode|\b(?:without|no) G?RAM\b|\bRAM.?less\b/i)
  if (!at || rowsWith(rows, /\b(?:command|cmd) mode|burst/i).length > 0) return undefined
  return { value: ['MODE_VIDEO'], at, reason: 'the sheet speaks only of video mode, or of a driver with no RAM' }
}

/** `width` is the resolution across, or 0 if it is unknown. */
export function linkFacts(document: Document, connector: Connector | undefined, width: number): Extraction {
  const { rows } = document
  if (connector === 'lvds') return entered('links', lvdsLinks(rows, width))
  if (connector === 'edp') return [...laneFacts(document, connector), ...entered('edp.linkRate', linkRate(rows))]
  return connector === 'dsi' ? [...laneFacts(document, connector), ...entered('dsi.flags', videoMode(rows))] : []
}

/** kHz: no LVDS panel this slow uses two links. */
const ONE_LINK_CLOCK = 80_000

/** For an LVDS panel whose links neither the text nor the timing table has counted. */
export function impliedLinks({ pins }: Document, { connector, links, modes }: Panel): Extraction {
  if (connector !== 'lvds' || links) return []
  if ((modes?.[0]?.clock ?? Infinity) <= ONE_LINK_CLOCK)
    return entered('links', { value: 1, reason: 'the sheet names no second link, and one link can carry this clock' })
  const clockPins = pins.filter(({ name }) => /^(?:\w*R[X_]?|LV\w*)?CL?K\w*[PN+-]$/i.test(name))
  if (modes || clockPins.length !== 2) return []
  return entered('links', { value: 1, at: clockPins[0]?.row, reason: 'the connector has one pair of clock pins' })
}
