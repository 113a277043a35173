// Which interface the panel has.
import { CONNECTOR_LABELS, type Connector, VIDEO_CONNECTORS } from '../../../panel/constants.ts'
import { connectorsOfPins, type Pin } from '../document/pins.ts'
import type { Ledger } from '../ledger.ts'
import type { Row } from '../rows/rows.ts'
import { rowsWith } from './text.ts'

export const CONNECTOR_NAMES: Record<Exclude<Connector, 'spi'>, RegExp> = {
  lvds: /(?<!mini.?)LVDS/i,
  edp: /\beDP|display ?port/i,
  dsi: /\bMIPI(?!.?D[PB]I)|\bDSI\b/i,
  dpi: /parallel.{0,12}RGB|RGB.{0,12}(?:interface|i\/f|parallel)|\bDPI interface|\bTTL (?:interface|input)|(?:16|18|24).?bits?.{0,10}RGB/i,
}

const INTERFACE =
  /^(?:\d+[.)]? )?(?:接口\S* )?(?:(?:electrical|signal|input|display|lcd|lcm|tft|module|data|video|panel) )?(?:interface|i\/f)\b/i
/** Buses that write to a controller's memory, and carry no video. */
export const HOST_BUS = /SPI\b|\b(?:MCU|MPU|CPU|DBI|i?8080|6800|I2C|IIC|UART|RS-?232|HDMI|VGA|USB)\b|\d(?:MCU|MPU)/i
/** Interfaces that a descriptor has no connector for. Their sheets mention LVDS too. */
export const OTHER_INTERFACE = /V.?by.?One|\bVx1\b|mini.?LVDS|\b(?:RSDS|EPI|TMDS)\b/i

/** The rows that state the interface, with the line below one that holds only the label. */
export function interfaceRows(rows: Row[]): Row[] {
  return rowsWith(rows, INTERFACE).map((row) =>
    /\w/.test(row.text.replace(INTERFACE, '')) ? row : (rows[row.index + 1] ?? row),
  )
}

/** On the row that states the interface, one word is enough for a parallel bus. */
export function connectorsNamedBy(text: string): Connector[] {
  const serial = VIDEO_CONNECTORS.filter((name) => name !== 'dpi' && CONNECTOR_NAMES[name].test(text))
  const parallel = /RGB|\bDPI\b/i.test(text) || (/\bTTL\b|\bCMOS\b|parallel/i.test(text) && !HOST_BUS.test(text))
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

export function readConnector(rows: Row[], pins: Pin[], ledger: Ledger): void {
  const { connector, row, reason } = findConnector(rows, pins) ?? {}
  if (!connector) return
  if (reason) ledger.infer('connector', connector, reason, row, CONNECTOR_LABELS[connector])
  else ledger.read('connector', connector, row, CONNECTOR_LABELS[connector])
}
