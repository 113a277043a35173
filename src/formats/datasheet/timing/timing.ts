// The sheet's timings: limits and a typical mode, or else why there is none.
import type { Question } from '../../../panel/evidence.ts'
import type { At } from '../candidates.ts'
import type { Document } from '../document/document.ts'
import { TIMING } from '../settings.ts'
import { chooseTable } from './choice.ts'
import type { TimingContext } from './entries.ts'
import { crossChecked, type PictureSearch, searchPictures } from './from-pictures.ts'
import type { TableReading } from './typical-mode.ts'

/** Why the sheet gives no mode. */
export interface OpenTiming extends Pick<Question, 'cause' | 'likelyPages'> {
  /** It starts in lower case and has no full stop. */
  reason: string
  /** What would let the reader see more, as a sentence. */
  advice?: string
  at?: At
}

export interface Timing {
  /** The best set of timings, with or without a mode. */
  table?: TableReading
  /** Present if there is no mode. */
  open?: OpenTiming
}

const NAMES_PORCH = /(?:front|back).?porch|blanking (?:time|period)/i

/** The reader cannot see all that a sheet shows, so it never says that the timing is not stated. */
function whyNoTable({ rows, pages, sections, isLegible }: Document, search?: PictureSearch): OpenTiming {
  const { pictures = [], incomplete, unread } = search ?? {}
  const advice = pages ? unread?.obstacle.text : 'If this text was made from a PDF, give the PDF itself.'
  const inPicture = 'the timing table is a picture, in which OCR found no typical timings for the panel'
  if (incomplete)
    return { cause: 'picture', reason: inPicture, at: pictures.find(({ region }) => region === incomplete) }
  const row = rows.find(({ text, figures, doubt }) => NAMES_PORCH.test(text) && (doubt ?? figures.length > 0))
  const unfit = "the timing table could not be read as one for the panel's resolution"
  if (row) return { cause: 'ambiguous', reason: unfit, advice, at: row }
  const waiting = pictures.find(({ region, isHeaded }) => region === unread?.region && isHeaded)
  const legible = unread
    ? 'the sheet has no timing table as text, but a picture may hold one'
    : 'no timing table was found'
  const reason = isLegible ? legible : "the PDF's text cannot be read"
  if (unread && waiting) return { cause: unread.obstacle.cause, reason, advice, at: waiting }
  const headed = sections.flatMap(({ kind, extent }) => (kind === 'timing' ? extent.slice(0, 1) : []))
  const likely = [...pictures.filter(({ isHeaded }) => isHeaded), ...headed, ...pictures]
  const likelyPages = [...new Set(likely.map(({ page }) => page))].slice(0, TIMING.mostLikelyPages)
  return { cause: 'not-found', reason, advice, ...(likelyPages.length > 0 && { likelyPages }) }
}

/** Pictures are read only if the text gives no table with both axes. */
export async function readTiming(document: Document, context: TimingContext): Promise<Timing> {
  const found = chooseTable(document.rows, context)
  const inText = found?.at.ocr ? crossChecked(found, document.rows) : found
  const search = (inText?.h && inText.v) || context.edidRate ? undefined : await searchPictures(document, context)
  const table = search?.reading ?? inText
  if (table?.mode) return { table }
  const other = whyNoTable(document, search)
  if (!table || (!search?.reading && ['picture', 'needs-ocr'].includes(other.cause))) return { table, open: other }
  return { table, open: { cause: table.at.ocr ? 'picture' : 'ambiguous', reason: table.doubt ?? '', at: table.at } }
}
