// A PDF page is scraps of text at places. This puts them back in rows.
import type { PageRegion } from '../../../panel/evidence.ts'

/** In points; `y` is the baseline, and grows down the page. */
export interface Piece {
  text: string
  x: number
  y: number
  width: number
  size: number
}

/** In font sizes: how far a subscript drops, and the widest gap within a word. */
const SAME_ROW = 0.42
const SAME_WORD = 0.14

/** The share of the font size that stands above the baseline. */
const ASCENT = 0.8

export const regionOfPiece = ({ x, y, width, size }: Piece, page: number): PageRegion => ({
  page,
  left: x,
  top: y - ASCENT * size,
  width,
  height: size,
})

/** The characters are taken to be equally wide, since a PDF's text gives only the width of the whole. */
export function splitIntoWords(piece: Piece): Piece[] {
  if (/^[^\s|]+$/.test(piece.text)) return [piece]
  const { y, size } = piece
  const step = piece.width / piece.text.length
  return Array.from(piece.text.matchAll(/[^\s|]+/g), ({ 0: text, index }) => ({
    text,
    y,
    size,
    x: piece.x + index * step,
    width: text.length * step,
  }))
}

const ink = ({ text }: Piece) => text.replace(/\s/g, '').length

/** Some PDF writers print a row twice, once clipped and with characters missing. The fuller print is kept. */
function withoutOverprints(row: Piece[]): Piece[] {
  const kept: Piece[] = []
  for (const piece of row.sort((one, other) => one.x - other.x)) {
    const last = kept.at(-1)
    const overlap = last ? Math.min(last.x + last.width - piece.x, piece.width) : 0
    if (!last || overlap <= 0.6 * Math.min(last.width, piece.width)) kept.push(piece)
    else if (ink(piece) > ink(last)) kept[kept.length - 1] = piece
  }
  return kept
}

function joinWords(row: Piece[]): Piece[] {
  const joined: Piece[] = []
  for (const piece of row) {
    const last = joined.at(-1)
    // A raised figure is a footnote's mark, not one more digit.
    const raised = last && piece.size < 0.8 * last.size && piece.y < last.y - 0.2 * last.size
    if (raised && /^[\d\s(),*]+$/.test(piece.text)) continue
    if (last && piece.x - last.x - last.width < SAME_WORD * last.size) {
      last.text += piece.text
      last.width = piece.x + piece.width - last.x
    } else joined.push({ ...piece })
  }
  return joined
}

export function rowsOfPieces(pieces: Piece[]): Piece[][] {
  const rows: { lead: Piece; members: Piece[] }[] = []
  for (const piece of pieces.toSorted((one, other) => one.y - other.y)) {
    const row = rows.at(-1)
    const lead = row?.lead.size ?? 0
    const size = Math.min(Math.max(piece.size, lead), 1.6 * Math.min(piece.size, lead))
    if (row && piece.y - row.lead.y <= SAME_ROW * size) {
      row.members.push(piece)
      if (piece.size > 1.2 * row.lead.size) row.lead = piece
    } else rows.push({ lead: piece, members: [piece] })
  }
  return rows.map(({ members }) => joinWords(withoutOverprints(members)))
}
