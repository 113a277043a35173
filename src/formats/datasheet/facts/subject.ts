// Whether the document is a panel's datasheet at all.
import { PanelkitError } from '../../../panel/errors.ts'
import type { Panel } from '../../../panel/panel.ts'
import { type Extraction, reported } from '../candidates.ts'
import type { Document } from '../document/document.ts'
import type { Row } from '../rows/rows.ts'
import { OCR } from '../settings.ts'
import { HOST_BUS, takesVideo } from './connector.ts'
import { statesActiveArea } from './geometry.ts'
import { closedUp, interfaceRows, OF_TOUCH, rowsWith } from './text.ts'

/** What only a panel's datasheet speaks of. */
const GLASS_SIGNS = [
  /(?:pixel|dot) (?:pitch|size)|[絵画]素ピッチ/i,
  /active area|表示領域|显示区/i,
  /luminance|cd\/m|輝度|亮度/i,
  /contrast ratio|コントラスト|对比度/i,
  /viewing (?:angle|direction)|[視视]角/i,
  /polari[sz]er|anti.?glare|偏光/i,
  /(?:LCD|TFT|display|OLED) module|\bLCM\b|LCDモジュ/i,
  /optical (?:char|spec)|光学/i,
  /\bLED.{0,12}(?:anode|cathode)|back.?light (?:unit|char|spec|driving)/i,
  /outline dimension|mechanical drawing|\bFPC\b/i,
]
/** What only a chip's datasheet speaks of. */
const CHIP_SIGNS = [
  /\b(?:[A-Z]{0,3}(?:QFN|QFP|BGA|SSOP)|SOIC|SOT-?\d+)/,
  /junction temp|thermal (?:resistance|information)/i,
  /register (?:map|desc|table|list)|command (?:description|list|table)/i,
  /\bbump|pad (?:coordinate|location|arrangement|sequence)/i,
  /\b(?:bridge|(?:de)?serializer|regulator|single.chip|system.on.chip)\b/i,
  /(?:chip|die) (?:size|thickness|outline)|alignment mark/i,
  /wiring resistance|charge.pump|step.up circuit/i,
]
/** How a chip's datasheet names its subject in its first lines. */
const CHIP_TITLE =
  /(?:source|gate|chip|LCD|TFT|OLED|display) driver\b|driver (?:IC|with|for)\b|controller ?\/ ?driver|timing controller|\bTCON\b/i
const TITLE_ROWS = 12

const countSigns = (rows: Row[], signs: RegExp[]) => {
  const text = closedUp(rows.map((row) => row.text).join('\n'))
  return signs.filter((sign) => sign.test(text)).length
}

/** Bridges, controllers and driver chips have timing tables too. A module's sheet may copy pages from its chip's. */
function isChip(rows: Row[]): boolean {
  const [glass, chip] = [countSigns(rows, GLASS_SIGNS), countSigns(rows, CHIP_SIGNS)]
  if (statesActiveArea(rows)) return chip > glass + 1
  const title = rows.slice(0, TITLE_ROWS).map(({ text }) => text)
  const isTitledChip = title.some((text) => CHIP_TITLE.test(text)) && !title.some((text) => /module/i.test(text))
  return chip + (isTitledChip && chip > 0 ? 4 : 0) > glass
}

const GRAPHICS_PROCESSOR =
  /video engine|graphics? (?:controller|processor|engine)|\b(?:FT8[01]\d|BT81\d|SSD196\d|RA88\d\d|LT768\d?|S1D13\d{3})/i
const HOST_PIN = /^[/n]?(?:MOSI|MISO|SD[AIO]|SCL?K?|WRX?|RDX?|D\/?CX?|RS|[TR]XD?)\b/i
/** The buses of MIPI DBI. Other kinds of glass have them too, with commands of their own. */
export const DBI_BUS = /Q?SPI\b|(?<![a-z])(?:MCU|MPU|CPU|DBI|i?8080|6800)\b/i
const OTHER_GLASS = /monochrome|\bF?STN\b|\be-?(?:paper|ink)\b|electrophoretic/i

/** The row that gives the bus over which a module takes commands in place of video. */
export const hostBusRow = (document: Document): Row | undefined =>
  interfaceRows(document.rows).find(
    ({ text }) => HOST_BUS.test(text) && !OF_TOUCH.test(text) && !/I[2I]C/i.test(text) && !takesVideo(document),
  )

/** The row that shows a module to have a controller other than a DBI chip. */
function ownController(document: Document): Row | undefined {
  const { rows, pins } = document
  const stated = hostBusRow(document)
  if (stated && !DBI_BUS.test(stated.text)) return stated
  // A touch sensor has such a bus too, so the pins count only beside a statement.
  const isOnBus = stated ?? (pins.filter(({ name }) => HOST_PIN.test(name)).length >= 2 && !takesVideo(document))
  return isOnBus ? (rowsWith(rows, GRAPHICS_PROCESSOR)[0] ?? rowsWith(rows, OTHER_GLASS)[0]) : undefined
}

const refusal = (why: string) => new PanelkitError('unknown-format', `this is not a panel datasheet: ${why}`)

/** Refuses what is known to be something else, before any time goes into its tables. */
export function refuseOtherDevices(document: Document): void {
  if (isChip(document.rows))
    throw refusal('it describes a chip, which fits many panels; use the datasheet of the panel that the chip is on')
  const controller = ownController(document)
  if (controller)
    throw refusal(
      `it describes a module with its own controller (${controller.location}), which takes neither video nor the commands of a DBI panel`,
    )
}

/** A sheet whose timings are absent or are pictures is still a panel's. A README that quotes a few figures is not. */
export function refuseOtherDocuments(
  { rows, isLegible }: Document,
  { size, modes, limits, edid, connector }: Panel,
): void {
  // What cannot be read may well be a datasheet, and the user can still answer the questions.
  if (!isLegible) return
  const glass = countSigns(rows, GLASS_SIGNS)
  const hasTable = rows.some(({ header, range }) => header && range)
  const isTimed = connector !== 'spi' && Boolean(modes ?? limits)
  if (isTimed ? size || edid || hasTable || glass >= 2 : (hasTable && (size || glass >= 3)) || glass >= 5) return
  throw refusal(
    'its text lacks most of what such a sheet gives: an active area, optical figures, and tables of minimum, typical and maximum values',
  )
}

export function illegibilityFindings({ isLegible, rows, pages }: Document): Extraction {
  const cause =
    "almost none of the PDF's text can be read, because its fonts have no Unicode map or its pages are pictures"
  if (!rows[0]?.ocr) {
    const advice = `with OCR installed and switched on, a PDF of up to ${OCR.mostWholePages} pages is read whole`
    return isLegible ? [] : reported('datasheet-illegible', `${cause}; ${advice}`)
  }
  const used = new Set(rows.map(({ page }) => page))
  const unused = Array.from({ length: pages?.count ?? 0 }, (_, index) => index + 1).filter((page) => !used.has(page))
  const gaps = unused.length > 0 ? `; nothing was taken from page ${unused.join(', ')}` : ''
  return reported('datasheet-illegible', `${cause}, so OCR read it${gaps}; compare each value with the sheet`)
}
