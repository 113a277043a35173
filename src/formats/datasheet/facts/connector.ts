// Which interface the panel has.
import { CONNECTOR_LABELS, type Connector, VIDEO_CONNECTORS } from '../../../panel/constants.ts'
import { type Extraction, entered } from '../candidates.ts'
import type { Document } from '../document/document.ts'
import { connectorsOfPins, type Pin } from '../document/pins.ts'
import type { Row } from '../rows/rows.ts'
import { spiPins, spiStatement } from './spi.ts'
import { distinct, interfaceRows, rowsWith } from './text.ts'

export const CONNECTOR_NAMES: Record<Exclude<Connector, 'spi'>, RegExp> = {
  lvds: /(?<!mini.?)LVDS/i,
  edp: /\beDP|display ?port/i,
  dsi: /\bMIPI(?!.?D[PB]I)|\bDSI\b/i,
  dpi: /parallel.{0,12}RGB|RGB.{0,12}(?:interface|i\/f|parallel)|\bDPI interface|\bTTL (?:interface|input)|(?:16|18|24).?bits?.{0,10}RGB/i,
}

/** Buses that write to a controller's memory, and carry no video. */
export const HOST_BUS = /SPI\b|\b(?:MCU|MPU|CPU|DBI|i?8080|6800|I2C|IIC|UART|RS-?232|HDMI|VGA|USB)\b|\d(?:MCU|MPU)/i
/** Interfaces that a descriptor has no connector for. Their sheets mention LVDS too. */
export const OTHER_INTERFACE = /V.?by.?One|\bVx1\b|mini.?LVDS|\b(?:RSDS|EPI|TMDS)\b/i

/** On the row that states the interface, one word is enough for a parallel bus. */
export function connectorsNamedBy(text: string): Connector[] {
  const serial = VIDEO_CONNECTORS.filter((name) => name !== 'dpi' && CONNECTOR_NAMES[name].test(text))
  const parallel = (
    HOST_BUS.test(text) ? /RGB(?! ?(?:565|666))|\bDPI\b/i : /RGB|\bDPI\b|\bTTL\b|\bCMOS\b|parallel/i
  ).test(text)
  return parallel ? [...serial, 'dpi'] : serial
}

interface Found {
  connector: Connector
  row: Row | undefined
  /** Why it is inferred, if it is. */
  reason?: string
}

/** A row such as `RGB / MIPI` lists what the driver chip can do, and the pins show what the module does. */
function namedOnRow(row: Row, wired: Connector[]): Connector | undefined {
  const named = connectorsNamedBy(row.text)
  const withPins = named.filter((name) => wired.includes(name))
  if (withPins.length === 1) return withPins[0]
  // Serial sheets speak of 24-bit RGB too.
  const [connector, other] = named.length > 1 ? named.filter((name) => name !== 'dpi') : named
  return other ? undefined : connector
}

function mostMentioned(rows: Row[]): Found | undefined {
  const [first, second] = VIDEO_CONNECTORS.map((connector) => {
    const mentions = rowsWith(rows, CONNECTOR_NAMES[connector])
    return { connector, row: mentions[0], weight: mentions.length / (connector === 'dpi' ? 3 : 1) }
  }).sort((one, other) => other.weight - one.weight)
  const others = rowsWith(rows, OTHER_INTERFACE).length
  return first && first.weight > Math.max(2 * (second?.weight ?? 0), others) ? first : undefined
}

function findConnector(rows: Row[], pins: Pin[]): Found | undefined {
  const wired = connectorsOfPins(pins)
  const wiredNames = wired.map(({ connector }) => connector)
  for (const row of interfaceRows(rows)) {
    if (OTHER_INTERFACE.test(row.text) && connectorsNamedBy(row.text).every((name) => name === 'dpi')) return undefined
    const connector = namedOnRow(row, wiredNames)
    if (connector) return { connector, row }
  }
  const mentioned = mostMentioned(rows)
  const [only, other] = wired
  if (!only || other || only.connector === mentioned?.connector) return mentioned
  // Parallel pins may be those of a transmitter chip in an application note.
  if (only.connector === 'dpi' && mentioned?.connector === 'lvds') return mentioned
  return { ...only, reason: 'the connector has the pins of this interface' }
}

const VIDEO_PIN = /^(?:LCD_)?(?:[HV]_?SYNC|[HV]SD?|DEN?|ENAB|(?:DOT|[DP])_?CL?K)$/i
const hasVideoPins = (pins: Pin[]) => connectorsOfPins(pins).length > 0 || pins.some(({ name }) => VIDEO_PIN.test(name))

/** False for a module whose controller has a memory, to which the host writes. The pins outrank the words. */
export function takesVideo({ rows, pins }: Document): boolean {
  const { port, dataOrCommand } = spiPins(pins)
  if (hasVideoPins(pins) || (port && dataOrCommand)) return hasVideoPins(pins)
  if (interfaceRows(rows).some(({ text }) => connectorsNamedBy(text).length > 0)) return true
  return Object.values(CONNECTOR_NAMES).some((name) => rowsWith(rows, name).length >= 3)
}

/** Only a parallel bus has pins for its syncs, even where the names of its data pins are lost. */
function findSyncPins({ rows, pins }: Document): Found | undefined {
  const syncs = pins.filter(({ name }) => VIDEO_PIN.test(name))
  const isSerial = [OTHER_INTERFACE, CONNECTOR_NAMES.lvds].some((name) => rowsWith(rows, name).length > 0)
  if (distinct(syncs.map(({ name }) => name)).length < 3 || isSerial || connectorsOfPins(pins).length > 0)
    return undefined
  return { connector: 'dpi', row: syncs[0]?.row, reason: 'the connector has pins for the syncs of a parallel bus' }
}

function findDbi({ rows, pins }: Document): Found | undefined {
  const [row, { port, dataOrCommand }] = [spiStatement(rows), spiPins(pins)]
  if (row) return { connector: 'spi', row }
  const reason = 'the connector has an SPI port with a D/C pin, and no pins for video'
  return port && dataOrCommand && { connector: 'spi', row: port, reason }
}

export function connectorFacts(document: Document): Extraction {
  const dbi = takesVideo(document) ? undefined : findDbi(document)
  const found = dbi ?? findConnector(document.rows, document.pins) ?? findSyncPins(document)
  const { connector: value, row: at, reason } = found ?? {}
  return entered('connector', value && { value, at, reason, text: CONNECTOR_LABELS[value] })
}
