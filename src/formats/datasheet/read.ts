// A datasheet as a source: pages → lines → rows → tables → descriptor.
import { withDerivedDelays } from '../../panel/delays.ts'
import { PanelkitError, usageError } from '../../panel/errors.ts'
import type { Source } from '../../panel/panel.ts'
import { refuseIfTooLarge } from '../../support/size-limit.ts'
import { asText } from '../../support/text.ts'
import { tracer } from '../../support/trace.ts'
import { type Extraction, evidenceIn, findingsIn, noted, panelFrom, questionsIn } from './candidates.ts'
import { documentOf } from './document/document.ts'
import { legibleLinesOf } from './document/scan.ts'
import { type Appendix, readAppendix } from './edid/appendix.ts'
import { detailsOf, overviewOf } from './facts/facts.ts'
import { dbiMode } from './facts/spi.ts'
import { sheetPlaceOf } from './facts/text.ts'
import { linesOfText } from './lines/from-text.ts'
import type { Line } from './lines/line.ts'
import { type FoundModes, findModes, modesOrQuestion } from './modes.ts'
import { type Ocr, type OpenOcr, withOcr } from './ocr.ts'
import { openPdf } from './pdf/document.ts'
import type { Pages } from './pdf/page.ts'
import { powerSequenceOf } from './power/sequence.ts'
import { looksLikePdf } from './recognise.ts'
import { isCellPerLine, rejoinCells } from './rows/rejoin.ts'
import { type Row, rowsOf } from './rows/rows.ts'
import { modeOfSource, requireTable, withModesOf } from './second-document.ts'
import type { TimingContext } from './timing/entries.ts'

const trace = tracer('datasheet')

/** How `readDatasheet` reads a PDF. */
export interface DatasheetOptions {
  /** OCR for the pages of this PDF. Without it, whatever is in a picture becomes a question. */
  ocr?: OpenOcr
  /** Gives the timing: a datasheet's text or bytes, or another source once it is read. */
  timingFrom?: { name: string; content: string | Uint8Array | Source }
}

/** The rows outside the EDID appendix, whose comments often disagree with its bytes. */
function bodyRows(lines: Line[], appendix: Appendix | undefined): Row[] {
  const body = appendix
    ? [...lines.slice(0, lines.indexOf(appendix.first)), ...lines.slice(lines.indexOf(appendix.last) + 1)]
    : lines
  const rows = rowsOf(isCellPerLine(body) ? rejoinCells(body) : body)
  for (const row of rows)
    if (row.figures.length > 0)
      trace('%s [%s] %s: %j', row.location, row.heading.section, row.label, row.range ?? row.figures)
  return rows
}

function sourceFrom(extraction: Extraction): Source {
  const { inferred, ...facts } = withDerivedDelays(panelFrom(extraction))
  const delays = Object.entries(facts.delay ?? {}).flatMap(([name, ms]) =>
    noted('inferred', `delay.${name}`, `${ms} ms: ${inferred?.[`delay.${name}`]}`),
  )
  const reading = {
    panel: { ...facts, ...(inferred && { inferred }) },
    findings: findingsIn(extraction),
    evidence: evidenceIn([...extraction, ...delays]),
    questions: questionsIn(extraction),
  }
  return { readings: [reading], findings: [] }
}

async function withSecondDocument(
  own: FoundModes,
  known: TimingContext,
  options: DatasheetOptions,
): Promise<FoundModes> {
  if (!options.timingFrom) return own
  const { name, content } = options.timingFrom
  const [first] = own.modes
  const resolution = known.resolution ?? (first && { width: first.hdisplay, height: first.vdisplay })
  if (!resolution)
    throw usageError(
      `the panel's resolution was not found, so no timing can be picked from ${name}; leave out --timing-from, and answer the question about the mode`,
    )
  const tableOf = async (lines: Line[], pages?: Pages, ocr?: Ocr) => {
    const appendix = readAppendix(lines)
    const document = documentOf(bodyRows(lines, appendix), pages, ocr)
    return requireTable(
      await findModes(document, appendix, { ...known, resolution, isForManyPanels: true }),
      resolution,
    )
  }
  try {
    const isRead = typeof content === 'object' && 'readings' in content
    return withModesOf(
      name,
      isRead ? modeOfSource(content, resolution) : await withLines(content, options, tableOf),
      own,
    )
  } catch (error) {
    if (error instanceof PanelkitError) error.message = `${name}: ${error.message}`
    throw error
  }
}

async function readLines(options: DatasheetOptions, lines: Line[], pages?: Pages, ocr?: Ocr): Promise<Source> {
  const appendix = readAppendix(lines)
  const rows = bodyRows(lines, appendix)
  const sheet = documentOf(rows, pages, ocr)
  const { resolution: stated, extraction: overview } = await overviewOf(sheet, appendix?.panel.modes?.[0])
  const { connector, links } = panelFrom(overview)
  if (connector === 'spi') {
    if (options.timingFrom)
      throw usageError('the panel takes its pixels over SPI and has no timing; leave out --timing-from')
    return sourceFrom([...overview, ...dbiMode(stated), ...(await detailsOf(sheet, overview, stated, undefined))])
  }
  const known = { resolution: stated, connector, links }
  const found = await withSecondDocument(await findModes(sheet, appendix, known), known, options)
  const timed = [...(appendix?.extraction ?? []), ...overview, ...modesOrQuestion(found, sheet, stated)]

  const believed = found.hasOwnEdid && appendix ? { ...appendix.panel, ...sheetPlaceOf(appendix) } : undefined
  const [first] = found.modes
  const shape =
    stated ?? (first && found.at && { width: first.hdisplay, height: first.vdisplay, ...sheetPlaceOf(found.at) })
  const details = await detailsOf(sheet, timed, shape, believed)
  return sourceFrom([...timed, ...details, ...(await powerSequenceOf(sheet, panelFrom(timed)))])
}

/** Opens a document for as long as `read` runs. */
async function withLines<Result>(
  input: string | Uint8Array,
  options: DatasheetOptions,
  read: (lines: Line[], pages?: Pages, ocr?: Ocr) => Promise<Result>,
): Promise<Result> {
  const isPdf = typeof input !== 'string' && looksLikePdf(input)
  refuseIfTooLarge(isPdf ? 'PDF' : 'datasheet text', input.length)
  if (!isPdf) return read(await linesOfText(asText(input)))
  const pages = await openPdf(input)
  try {
    return await withOcr(input, options.ocr, async (ocr) => read(await legibleLinesOf(pages, ocr), pages, ocr))
  } finally {
    await pages.close()
  }
}

/** Reads a panel's datasheet: a PDF, or text, Markdown or HTML converted from one. */
export function readDatasheet(input: string | Uint8Array, options: DatasheetOptions = {}): Promise<Source> {
  return withLines(input, options, (...opened) => readLines(options, ...opened))
}
