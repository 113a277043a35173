// What a panel shows of a frame that reaches it over an LVDS link, a DPI bus or SPI.

import type { Panel } from '../../panel/panel.ts'
import { shownOnGlass } from '../dbi/chip.ts'
import { blackFrame, centred, checkFrame, type Frame, pixelWord, pixelWordsOf, resolutionOf } from '../frame.ts'
import { applyTables, type ColourTables, colourTables } from './colour-tables.ts'
import {
  checkDbiOptions,
  checkLinkOptions,
  isGiven,
  type LinkOptions,
  panelBitMap,
  requireBitMap,
  senderBitMap,
} from './options.ts'
import { corruptedControls, route } from './routing.ts'

/** The panel's picture, or the reason why it would have none. */
export type Preview = { frame: Frame; lost?: undefined } | { frame?: undefined; lost: string }

const CONTROL_NAMES: Record<string, string> = { DE: 'DE', VS: 'VSYNC', HS: 'HSYNC' }

/** How the link changes each colour, or why the panel loses the picture. */
export function traceLink(panel: Panel, options: LinkOptions): { tables: ColourTables } | { lost: string } {
  const inputs = requireBitMap(panel)
  checkLinkOptions(options, panel, inputs)
  const sender = senderBitMap(options.send, inputs)
  const routing = route(sender, inputs, options)
  const corrupted = corruptedControls(routing).map((name) => CONTROL_NAMES[name])
  if (corrupted.length === 0) return { tables: colourTables(routing, sender, inputs) }
  return {
    lost: `the panel would lose the picture, because this fault corrupts ${corrupted.join(', ')} on data pair 2`,
  }
}

/** A dual-link panel takes two pixels on each clock, one from each link. */
function splitOverLinks(frame: Frame, { swapLinks, singleLink }: LinkOptions): void {
  const black = pixelWord([0, 0, 0])
  const pixels = pixelWordsOf(frame)
  for (let start = 0; start < pixels.length; start += frame.width) {
    const row = pixels.subarray(start, start + frame.width)
    // From the right, so that a single link's pixels are moved before they are overwritten.
    for (let clock = (frame.width >> 1) - 1; clock >= 0; clock--) {
      const first = row[singleLink ? clock : 2 * clock] as number
      const second = singleLink ? black : (row[2 * clock + 1] as number)
      row[2 * clock] = swapLinks ? second : first
      row[2 * clock + 1] = swapLinks ? first : second
    }
  }
}

/**
 * Sends a frame to the panel, bit for bit, and gives what it shows at its own resolution. A frame of another size is
 * centred. Only LVDS, DPI and DBI panels are emulated: any other shows the frame as it is, and takes no options.
 */
export function previewFrame(panel: Panel, picture: Frame, options: LinkOptions = {}): Preview {
  checkFrame(picture)
  const sent = centred(picture, resolutionOf(panel))
  if (panel.connector === 'spi') {
    checkDbiOptions(options)
    return { frame: shownOnGlass(panel, sent, options.glass ?? {}, options.pixelFormat) }
  }
  const frame = blackFrame(sent)
  if (!panelBitMap(panel) && !Object.values(options).some(isGiven)) {
    frame.data.set(sent.data)
    return { frame }
  }
  const link = traceLink(panel, options)
  if ('lost' in link) return link
  applyTables(link.tables, sent.data, pixelWordsOf(frame))
  if (options.swapLinks || options.singleLink) splitOverLinks(frame, options)
  return { frame }
}
