// Everything but the timings and the power sequence. Each extractor is passed the facts that it depends on.
import type { Mode, Panel } from '../../../panel/panel.ts'
import { type At, type Extraction, noted, panelFrom, questionsIn } from '../candidates.ts'
import type { Document } from '../document/document.ts'
import { backlightFacts } from './backlight.ts'
import { colourFacts } from './colour.ts'
import { connectorFacts } from './connector.ts'
import { geometryInPictures } from './from-pictures.ts'
import { type Pair, resolutionIn, sizeFacts } from './geometry.ts'
import { identityFacts } from './identity.ts'
import { impliedLinks, linkFacts } from './link.ts'
import { openFacts } from './open-facts.ts'
import { parallelSignalFacts } from './parallel-signals.ts'
import { spiFacts } from './spi.ts'
import { illegibilityFindings, refuseOtherDevices, refuseOtherDocuments } from './subject.ts'
import { supplyFacts } from './supply.ts'
import { sheetPlaceOf } from './text.ts'

export interface Overview {
  extraction: Extraction
  resolution?: Pair
}

/** The facts that the timings depend on. */
export async function overviewOf(document: Document, edidMode: Mode | undefined): Promise<Overview> {
  refuseOtherDevices(document)
  const inText = resolutionIn(document.rows, edidMode)
  // An EDID gives both the resolution and the size.
  const pictured = edidMode ? undefined : await geometryInPictures(document, inText.resolution)
  const resolution = pictured?.resolution ?? inText.resolution
  const wiring = connectorFacts(document)
  const { connector } = panelFrom(wiring)
  const extraction = [
    ...identityFacts(document),
    ...inText.extraction,
    ...(pictured?.extraction ?? []),
    ...(resolution ? noted('read', 'resolution', `${resolution.width} × ${resolution.height}`, resolution) : []),
    ...wiring,
    ...linkFacts(document, connector, resolution?.width ?? edidMode?.hdisplay ?? 0),
    ...spiFacts(document, connector),
  ]
  return { extraction, resolution }
}

/** The facts that depend on the overview and the mode, which are `known`. `fromEdid` is an appendix that is believed. */
export async function detailsOf(
  document: Document,
  known: Extraction,
  resolution: Pair | undefined,
  fromEdid: (Panel & NonNullable<At>) | undefined,
): Promise<Extraction> {
  const panel = panelFrom(known)
  const isSized = panel.size ?? questionsIn(known).some(({ topic }) => topic === 'size')
  const edidSize = fromEdid?.size && { ...fromEdid.size, ...sheetPlaceOf(fromEdid) }
  const size = isSized ? [] : sizeFacts(document.rows, resolution, edidSize)
  refuseOtherDocuments(document, { ...panel, ...panelFrom(size) })
  const details = [
    ...impliedLinks(document, panel),
    ...size,
    ...illegibilityFindings(document),
    ...colourFacts(document, panel.connector, fromEdid),
    ...supplyFacts(document),
    ...backlightFacts(document),
  ]
  return [
    ...details,
    ...(await openFacts(document, [...known, ...details])),
    ...(panel.connector === 'dpi' ? await parallelSignalFacts(document, panel.modes) : []),
  ]
}
