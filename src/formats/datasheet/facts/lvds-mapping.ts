// Whether an LVDS panel takes its bits in the VESA or the JEIDA order.
import { asked, type Extraction, entered, missed } from '../candidates.ts'
import type { Document } from '../document/document.ts'
import type { Row } from '../rows/rows.ts'
import { lvdsFormatField } from './fields.ts'
import { distinct, rowsWith } from './text.ts'

interface Mapping {
  suffix: 'SPWG' | 'JEIDA'
  /** Its name, where the sentence is known to be about mappings. */
  word: RegExp
  /** Its name anywhere: VESA also publishes other standards. */
  name: RegExp
  /** The bits that the fourth pair of an 8-bit link carries. */
  fourthPair: number[]
}

const MAPPINGS: Mapping[] = [
  {
    suffix: 'SPWG',
    word: /\b(?:VESA|Vesa|SPWG|NS)\b|[Nn](?:on|ON).?JEIDA/,
    name: /(?:\b(?:VESA|SPWG)|(?<![\d-] ?)\bNS)\b.{0,12}(?:format|mapping|mode)|(?:format|mapping|LVDS)\W{1,4}(?:VESA|SPWG)\b|non.?JEIDA/i,
    fourthPair: [6, 7],
  },
  { suffix: 'JEIDA', word: /(?<!non.?)JEIDA/i, name: /(?<!non.?)JEIDA/i, fourthPair: [0, 1] },
]

const SELECT_PIN = /sel_?lvds|lvds_?(?:sel|fmt)|\bLVF(?:MT)?\b|\b(?:format|mapping) select/i
/** The state of a select pin that the board leaves alone. */
const DEFAULT = /default|\bN\.?C\b|\bopen\b|floating|no[t ]+connect/i

function carriesOnly(text: string, bits: number[]): boolean {
  const named = distinct(
    Array.from(text.matchAll(/\b[OE]?([RGB])[OEA]?\[?(\d)\b/g), ([, colour, bit]) => `${colour}${bit}`),
  )
  return named.length === 6 && named.every((name) => bits.includes(Number(name[1])))
}

/** The first pin of the fourth and last pair, if the rows of that pair list the bits that it carries. */
export function fourthPairOf({ rows, pins }: Document): { mapping: Mapping; row: Row } | undefined {
  const pinsOfPair = (pair: number) => pins.filter(({ name }) => new RegExp(`[A-Z_]${pair}_?[PN+-]$`, 'i').test(name))
  const [first, second] = pinsOfPair(3).map(({ row }) => row)
  if (!first || !second || pinsOfPair(4).length > 0) return undefined
  const text = rows
    .slice(first.index, second.index + 1)
    .map((row) => row.text)
    .join(' ')
  const mapping = MAPPINGS.find(({ fourthPair }) => carriesOnly(text, fourthPair))
  return mapping && { mapping, row: first }
}

/** The clauses of a row, such as `High: VESA` and `Low or NC: JEIDA`, that tie one mapping to the default. */
function defaultsIn(row: Row): { mapping: Mapping; row: Row }[] {
  const clauses = row.text.split(/[;,]| \/ |(?<=JEIDA|VESA|format|mode)\/|(?=\bDefault\b[^)]{0,24}:)/i)
  return clauses.flatMap((clause) => {
    const [mapping, other] = MAPPINGS.filter(({ word }) => word.test(clause))
    return mapping && !other && DEFAULT.test(clause) ? [{ mapping, row }] : []
  })
}

/** `bpc` is 8 or 10. */
export function lvdsMappingFacts(document: Document, bpc: number): Extraction {
  const { rows } = document
  const wired = bpc === 8 ? fourthPairOf(document) : undefined
  const formatOf = ({ suffix }: Mapping) => `${bpc === 10 ? 'RGB101010_1X7X5' : 'RGB888_1X7X4'}_${suffix}`
  const nearJeida = rowsWith(rows, /JEIDA/i).flatMap(({ index }) => rows.slice(Math.max(0, index - 3), index + 4))
  const [shown, other] = MAPPINGS.flatMap((mapping) => {
    const shows = ({ text }: Row) => mapping.name.test(text) || (bpc === 8 && carriesOnly(text, mapping.fourthPair))
    const row =
      rows.find(shows) ?? (wired?.mapping === mapping ? wired.row : undefined) ?? rowsWith(nearJeida, mapping.word)[0]
    return row ? [{ mapping, row }] : []
  })
  // A sheet that names JEIDA beside a select pin may show the other mapping only in a figure.
  const [selectPin] = rowsWith(rows, SELECT_PIN)
  const defaults = rowsWith(rows, DEFAULT).flatMap(defaultsIn)
  const [byDefault] = distinct(defaults.map(({ mapping }) => mapping)).length === 1 ? defaults : []
  if (!other && !selectPin) return entered('busFormat', shown && { value: formatOf(shown.mapping), at: shown.row })
  const reason = "the sheet's default; the board can select the other mapping with a pin"
  if (byDefault) return entered('busFormat', { value: formatOf(byDefault.mapping), at: byDefault.row, reason })
  const at = selectPin ?? shown?.row
  const text = 'Which LVDS data mapping does your board select? The panel takes both, and the text gives no default.'
  return [
    ...missed('busFormat', 'the board selects the VESA or the JEIDA mapping', at),
    ...asked({ topic: 'interface', cause: 'ambiguous', text, fields: [lvdsFormatField(bpc)] }, at),
  ]
}
