// What a review page is about, and how that is put into the page.
import { looksLikePdf } from '../formats/datasheet/recognise.ts'
import { hasEdidHeader } from '../formats/edid/layout.ts'
import type { Source } from '../panel/panel.ts'
import { hexText, latin1Text } from '../support/bytes.ts'
import { decodeText } from '../support/text.ts'
import type { Assistance } from './assistance.ts'

export interface ReviewContent {
  /** The SOURCE as the user named it, without its folder. */
  name: string
  source: Source
  /** The `--set` values that the page starts with. */
  settings: string[]
  /** The file that `--commands` named, without its folder. Its commands are in `source` already. */
  commands?: string
  /** The same for `--timing-from`. */
  timingFrom?: string
  assistance?: Assistance
  /** The source's own bytes, where a person can read them. */
  bytes?: Uint8Array
}

export type Sheet = { kind: 'pdf'; bytes: Uint8Array } | { kind: 'text'; text: string }

const BYTES_A_LINE = 16
/** The blocks of the largest EDID. */
const MOST_DUMPED_BYTES = 256 * 128

function hexDump(bytes: Uint8Array): string {
  return Array.from({ length: Math.ceil(bytes.length / BYTES_A_LINE) }, (_, line) => {
    const start = line * BYTES_A_LINE
    const digits = hexText(bytes.subarray(start, start + BYTES_A_LINE)).replace(/../g, ' $&')
    return `${start.toString(16).padStart(4, '0')}:${digits}`
  }).join('\n')
}

/** The source as a person reads it. A binary file other than a PDF or an EDID has no such form. */
export function sheetOf(bytes: Uint8Array): Sheet | undefined {
  if (hasEdidHeader(bytes)) return { kind: 'text', text: hexDump(bytes.subarray(0, MOST_DUMPED_BYTES)) }
  if (looksLikePdf(bytes)) return { kind: 'pdf', bytes }
  const { text } = decodeText(bytes)
  return text.includes('\0') ? undefined : { kind: 'text', text }
}

export const CONTENT_ID = 'review-content'
export const BYTES_ID = 'review-bytes'

/** The empty page with `content` in it, as data that no browser runs. */
export function pageWithContent(emptyPage: string, { bytes, ...content }: ReviewContent): string {
  // With no "<" in it, the text can neither end its element nor open a comment.
  const json = JSON.stringify(content).replaceAll('<', '\\u003c')
  const elements = [`<script type="application/json" id="${CONTENT_ID}">${json}</script>`]
  if (bytes && sheetOf(bytes))
    elements.push(`<script type="text/plain" id="${BYTES_ID}">${btoa(latin1Text(bytes))}</script>`)
  const end = emptyPage.lastIndexOf('</body>')
  return `${emptyPage.slice(0, end)}${elements.join('\n')}\n${emptyPage.slice(end)}`
}
