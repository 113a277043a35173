// A datasheet as a source: pages → lines → rows → tables → descriptor.
import { withDerivedDelays } from '../../panel/delays.ts'
import { refreshRate } from '../../panel/mode.ts'
import type { Delay, Reading, Source } from '../../panel/panel.ts'
import { refuseIfTooLarge } from '../../support/size-limit.ts'
import { asText } from '../../support/text.ts'
import { tracer } from '../../support/trace.ts'
import { documentOf } from './document/document.ts'
import { type Appendix, readAppendix } from './edid/appendix.ts'
import { detailsOf, overviewOf } from './facts/facts.ts'
import { dbiMode } from './facts/spi.ts'
import { Ledger } from './ledger.ts'
import { linesOfPdf } from './lines/from-pdf.ts'
import { linesOfText } from './lines/from-text.ts'
import type { Line } from './lines/line.ts'
import { edidModes, readModes } from './modes.ts'
import { type Ocr, type OpenOcr, withOcr } from './ocr.ts'
import { openPdf } from './pdf/document.ts'
import type { Pages } from './pdf/page.ts'
import { readPowerSequence } from './power/sequence.ts'
import { looksLikePdf } from './recognise.ts'
import { isCellPerLine, rejoinCells } from './rows/rejoin.ts'
import { type Row, rowsOf } from './rows/rows.ts'
import { readTiming } from './timing/timing.ts'

const trace = tracer('datasheet')

/** How `readDatasheet` reads a PDF. */
export interface DatasheetOptions {
  /** OCR for the pages of this PDF. Without it, whatever is in a picture becomes a question. */
  ocr?: OpenOcr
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

const placeOf = ({ location, region }: Appendix) => ({ location, region })

function finish(ledger: Ledger): Reading {
  const panel = withDerivedDelays(ledger.panel)
  for (const [name, ms] of Object.entries(panel.delay ?? {}) as [keyof Delay, number][])
    ledger.note('inferred', `delay.${name}`, `${ms} ms: ${panel.inferred?.[`delay.${name}`]}`)
  const { inferred, ...facts } = panel
  const { findings, evidence, questions } = ledger
  return { panel: { ...facts, ...(inferred && { inferred }) }, findings, evidence, questions }
}

async function readLines(lines: Line[], pages?: Pages, ocr?: Ocr): Promise<Source> {
  const ledger = new Ledger()
  const appendix = readAppendix(lines)
  const rows = bodyRows(lines, appendix)
  const sheet = documentOf(rows, pages, ocr)
  const { resolution: stated, extraction: overview } = await overviewOf(sheet, appendix?.panel.modes?.[0])
  ledger.add([...(appendix?.extraction ?? []), ...overview])
  if (ledger.panel.connector === 'spi') {
    ledger.add([...dbiMode(stated), ...(await detailsOf(sheet, overview, stated, undefined))])
    return { readings: [finish(ledger)], findings: [] }
  }
  const fromEdid = edidModes(appendix, stated, ledger)
  const [first] = fromEdid
  const resolution =
    stated ?? (first && appendix && { width: first.hdisplay, height: first.vdisplay, ...placeOf(appendix) })
  const timing = await readTiming(rows, { resolution, edidRate: first && refreshRate(first) }, ledger, sheet)
  readModes(fromEdid, appendix, timing, resolution, ledger)

  const believed = first && appendix ? { ...appendix.panel, ...placeOf(appendix) } : undefined
  const shape =
    resolution ??
    ('mode' in timing ? { width: timing.mode.hdisplay, height: timing.mode.vdisplay, ...timing.at } : undefined)
  ledger.add(await detailsOf(sheet, ledger.known(), shape, believed))
  await readPowerSequence(rows, ledger, sheet)
  return { readings: [finish(ledger)], findings: [] }
}

/** Reads a panel's datasheet: a PDF, or text, Markdown or HTML converted from one. */
export async function readDatasheet(input: string | Uint8Array, options: DatasheetOptions = {}): Promise<Source> {
  const isPdf = typeof input !== 'string' && looksLikePdf(input)
  refuseIfTooLarge(isPdf ? 'PDF' : 'datasheet text', input.length)
  if (!isPdf) return readLines(await linesOfText(asText(input)))
  const pages = await openPdf(input)
  try {
    return await withOcr(input, options.ocr, async (ocr) => readLines(await linesOfPdf(pages), pages, ocr))
  } finally {
    await pages.close()
  }
}
