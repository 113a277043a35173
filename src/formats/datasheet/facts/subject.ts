// Whether the document is a panel's datasheet at all.
import { PanelkitError } from '../../../panel/errors.ts'
import type { Panel } from '../../../panel/panel.ts'
import { connectorsOfPins, type Pin } from '../document/pins.ts'
import type { Row } from '../rows/rows.ts'
import { CONNECTOR_NAMES, connectorsNamedBy, HOST_BUS, interfaceRows } from './connector.ts'
import { statesActiveArea } from './geometry.ts'
import { closedUp, rowsWith } from './text.ts'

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

const OWN_CONTROLLER =
  /(?:on.?board|built.?in|embedded|integrated) (?:\S+ ){0,3}(?:controller|video engine)|\b(?:FT8[01]\d|BT81\d|SSD196\d|RA88\d\d|LT768\d?|S1D13\d{3})/i
const VIDEO_PIN = /^(?:LCD_)?(?:[HV]_?SYNC|[HV]SD?|DEN?|ENAB|(?:DOT|[DP])_?CL?K)$/i
const HOST_PIN = /^[/n]?(?:MOSI|MISO|SD[AIO]|SCL?K?|WRX?|RDX?|D\/?CX?|RS|[TR]XD?)\b/i

function takesVideo(rows: Row[], pins: Pin[]): boolean {
  if (connectorsOfPins(pins).length > 0 || pins.some(({ name }) => VIDEO_PIN.test(name))) return true
  if (interfaceRows(rows).some(({ text }) => connectorsNamedBy(text).length > 0)) return true
  return Object.values(CONNECTOR_NAMES).some((name) => rowsWith(rows, name).length >= 3)
}

/** The row that shows a module to have a controller, which the host sends commands in place of video. */
function ownController(rows: Row[], pins: Pin[]): Row | undefined {
  const hostPins = pins.filter(({ name }) => HOST_PIN.test(name))
  // A touch sensor has such a bus too, so the pins count only beside a statement.
  const [stated] = interfaceRows(rows).filter(({ text }) => HOST_BUS.test(text) && !/touch|\bC?TP\b|I[2I]C/i.test(text))
  const sign = stated ?? (hostPins.length >= 2 ? rowsWith(rows, OWN_CONTROLLER)[0] : undefined)
  return sign && !takesVideo(rows, pins) ? sign : undefined
}

const refusal = (why: string) => new PanelkitError('unknown-format', `this is not a panel datasheet: ${why}`)

/** Refuses what is known to be something else, before any time goes into its tables. */
export function refuseOtherDevices(rows: Row[], pins: Pin[]): void {
  if (isChip(rows))
    throw refusal('it describes a chip, which fits many panels; use the datasheet of the panel that the chip is on')
  const controller = ownController(rows, pins)
  if (controller)
    throw refusal(
      `it describes a module with its own controller (${controller.location}), which takes commands and no LVDS, eDP, DSI or parallel RGB video`,
    )
}

/** A sheet whose timings are absent or are pictures is still a panel's. A README that quotes a few figures is not. */
export function refuseOtherDocuments(rows: Row[], { size, modes, limits, edid }: Panel): void {
  const glass = countSigns(rows, GLASS_SIGNS)
  const hasTable = rows.some(({ header, range }) => header && range)
  const isTimed = Boolean(modes ?? limits)
  if (isTimed ? size || edid || hasTable || glass >= 2 : (hasTable && (size || glass >= 3)) || glass >= 5) return
  throw refusal(
    'its text lacks most of what such a sheet gives: an active area, optical figures, and tables of minimum, typical and maximum values',
  )
}
