// Everything but the timings and the power sequence, in the order in which the facts depend on each other.
import type { Mode, Panel } from '../../../panel/panel.ts'
import type { Document } from '../document/document.ts'
import { pinsOf } from '../document/pins.ts'
import type { At, Ledger } from '../ledger.ts'
import type { Row } from '../rows/rows.ts'
import { readBacklightKind } from './backlight-kind.ts'
import { readColour } from './colour.ts'
import { readConnector } from './connector.ts'
import { readOverviewPictures } from './from-pictures.ts'
import { findResolution, type Pair, readSize } from './geometry.ts'
import { readIdentity } from './identity.ts'
import { isLegible, warnOfIllegibleText } from './legibility.ts'
import { readLink, settleLinks } from './link.ts'
import { askForOpenFacts } from './open-facts.ts'
import { readParallelSignals } from './parallel-signals.ts'
import { readRatings } from './ratings.ts'
import { refuseOtherDevices, refuseOtherDocuments } from './subject.ts'
import { readSupplyVoltage } from './supply.ts'
import { placeOf } from './text.ts'

/** The facts that the timings depend on. Gives the resolution, if the sheet states one. */
export async function readOverview(
  rows: Row[],
  ledger: Ledger,
  sheet: Document,
  edidMode: Mode | undefined,
): Promise<Pair | undefined> {
  const pins = pinsOf(rows)
  refuseOtherDevices(rows, pins)
  readIdentity(rows, ledger)
  const inText = findResolution(rows, edidMode)
  // An EDID gives both the resolution and the size.
  const stated = edidMode ? inText : await readOverviewPictures(rows, inText, sheet, ledger)
  if (stated) ledger.note('read', 'resolution', `${stated.width} × ${stated.height}`, stated)
  readConnector(rows, pins, ledger)
  readLink(rows, pins, stated?.width ?? edidMode?.hdisplay ?? 0, ledger)
  return stated
}

/** The facts that are read once the mode is known. `fromEdid` is the appendix's panel, if it can be believed. */
export async function readDetails(
  rows: Row[],
  ledger: Ledger,
  sheet: Document,
  resolution: Pair | undefined,
  fromEdid: (Panel & NonNullable<At>) | undefined,
): Promise<void> {
  const pins = pinsOf(rows)
  settleLinks(pins, ledger)
  if (!ledger.panel.size)
    readSize(rows, resolution, fromEdid?.size && { ...fromEdid.size, ...placeOf(fromEdid) }, ledger)
  // What cannot be read may well be a datasheet, and the user can still answer the questions.
  if (isLegible(rows)) refuseOtherDocuments(rows, ledger.panel)
  else warnOfIllegibleText(ledger)
  readColour(rows, pins, fromEdid, ledger)
  readSupplyVoltage(rows, ledger)
  readRatings(rows, ledger)
  readBacklightKind(rows, pins, ledger)
  await askForOpenFacts(rows, sheet, ledger)
  if (ledger.panel.connector === 'dpi') await readParallelSignals(rows, pins, sheet, ledger)
}
