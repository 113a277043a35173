// What the readers of the supply and of the backlight share: whose a row is, and how a rating is chosen.
import type { QuestionField } from '../../../panel/evidence.ts'
import type { Range } from '../../../panel/panel.ts'
import {
  type Candidate,
  type Checks,
  type Chosen,
  choose,
  decided,
  type Extraction,
  rangeLabel,
} from '../candidates.ts'
import type { Document } from '../document/document.ts'
import { lineageOf, type Section } from '../document/sections.ts'
import { doubtAboutUnit } from '../quantity.ts'
import { inOrder, labelsOf, type Row } from '../rows/rows.ts'
import { SUPPLY } from '../settings.ts'
import { type Unit, wholeWords } from '../vocabulary.ts'
import { OF_TOUCH } from './text.ts'

/** Rows about the backlight, which share their other words with the logic supply's. */
export const BACKLIGHT_WORDS = wholeWords(
  '[vifw]{0,2}led(?:s|[ak]|pwm|in|vcc|vdd)?|back light(?:ing)?|[vi]?b/?lu?|lamps?|ccfl|converter|inverter|light bar|forward',
)
/** A heading that is about the backlight alone. */
const BACKLIGHT_TITLE = /^(?!.*(?:\band\b|&|\bwith\b)).*(?:back.?light|\bLED\b|inverter)/i
/** A line such as `(2) Backlight` or `Inverter :`, over rows that do not say whose they are. */
const BACKLIGHT_GROUP = /^(?:\(?\d\) )?(?:(?:LED )?back.?light|inverter|LED driver|converter)(?: \w+)?(?: ?:.*)?$/i
export const NOT_A_SUPPLY = wholeWords(
  'ripple|signals?|high|low|threshold|differential|common|gate|i?vg[hl]|i?avdd|i?vcom|touch|i?c?tp|edid|i?n?rush|enable|[a-z]*pwm|control',
)
/** What only a driver chip's own table gives. Small makers paste that table into the module's sheet. */
const INSIDE_CHIP =
  /gamma|(?:voltage|output) (?:deviation|offset)|(?:sinking|driving|driver output) current|dynamic range/i

export function isOfBacklight(row: Row, label: string): boolean {
  const { heading, group } = row
  return (
    BACKLIGHT_WORDS.test(label) ||
    heading.section === 'backlight' ||
    BACKLIGHT_TITLE.test(heading.title) ||
    (BACKLIGHT_GROUP.test(group) && !/logic|lcd|panel|digital/i.test(label))
  )
}

/** Whether the row gives the figures past which the panel is damaged. */
export function isAbsolute({ range, heading }: Row): boolean {
  const { min, typ, max } = range ?? {}
  const isTitled = heading.section === 'absolute'
  if (typ === undefined) return isTitled || (min ?? 1) <= 0
  // The next heading may have been missed. Three figures that are all above zero are an operating range.
  return isTitled && !((min ?? 0) > 0 && max !== undefined)
}

/** A row as a candidate, under the reading of its label that made it one. */
export interface Rated extends Candidate<Range> {
  at: Row
  label: string
}

export interface Rating {
  path: string
  /** As in "What is the ...?" */
  name: string
  unit: string
  measure: Unit['measure']
  /** Whether the row is about this rating. */
  is: (label: string, row: Row) => boolean
  /** Figures outside these are some other quantity. */
  isPlausible: (range: Range) => boolean
  rangeOf?: (row: Row) => Pick<Rated, 'value' | 'reason'> | undefined
  /** Among the rows of tables, or among those of summaries, which give only the typical value. From 0 to 9. */
  rankOf?: (label: string, range?: Range) => number
}

export const between = (least: number, most: number) => (range: Range) =>
  Object.values(range).every((figure) => figure >= least && figure <= most)

function unitDoubt({ doubt, unknownUnit = '', label }: Row): string | undefined {
  // A merged cell repeats the label in the column of units.
  const isUnit = !label.startsWith(unknownUnit.slice(0, 8))
  return doubt ?? (isUnit ? doubtAboutUnit(unknownUnit) : undefined)
}

/** OCR garbles units and merged cells lose them. A row under a header needs none, unless the unit sets the scale. */
function hasMeasure(row: Row, measure: Unit['measure']): boolean {
  if (row.unit) return row.unit.measure === measure
  return Boolean(unitDoubt(row)) || (row.header !== undefined && measure !== 'current' && measure !== 'frequency')
}

function labelFor(rows: Row[], row: Row, { is }: Rating): string | undefined {
  const isWrapped = row.label.length < 12 && row.unit && !NOT_A_SUPPLY.test(row.label.replace(/pwm/i, ''))
  return (isWrapped ? labelsOf(rows, row) : [row.label]).find((label) => is(label, row))
}

/** A touch sensor's rows have the same labels and symbols as the panel's. Only a heading above them tells. */
const isTouchTitle = ({ title }: Section) =>
  OF_TOUCH.test(title) && !/\b(?:and|with|without|LC[DM]|TFT|display)\b|[&+]/i.test(title)

export function ratedRows({ rows, sectionOf }: Document, rating: Rating): Rated[] {
  const isUsable = (range: Range) => Object.keys(range).length > 0 && inOrder(range) && rating.isPlausible(range)
  return rows
    .filter((row) => row.heading.section !== 'optical' && hasMeasure(row, rating.measure))
    .filter(({ label }) => !/\b(?:must|shall|should) be\b/.test(label))
    .flatMap((row) => {
      const { value = row.range ?? {}, reason } = rating.rangeOf?.(row) ?? {}
      const label = unitDoubt(row) || isUsable(value) ? labelFor(rows, row, rating) : undefined
      if (label === undefined || lineageOf(sectionOf(row)).some(isTouchTitle)) return []
      const text = unitDoubt(row) ? `the row "${row.text}"` : rangeLabel(value, rating.unit)
      return [
        { value, reason, at: row, label, text, rank: (rating.rankOf?.(label, value) ?? 0) + (row.header ? 0 : 10) },
      ]
    })
    .slice(0, SUPPLY.mostCandidates)
}

/** Two rows agree if no bound that both give differs, or if they have one typical figure. */
const agree = ({ value: one }: Rated, { value: other }: Rated) =>
  one.typ !== undefined && other.typ !== undefined
    ? one.typ === other.typ
    : (one.min ?? one.typ ?? 0) <= (other.max ?? other.typ ?? Infinity) &&
      (other.min ?? other.typ ?? 0) <= (one.max ?? one.typ ?? Infinity)

export function chooseRating(document: Document, candidates: Rated[], checks: Checks<Rated> = {}): Chosen<Rated> {
  const isOfChip = (row: Row) => document.tableOf(row)?.rows.filter(({ text }) => INSIDE_CHIP.test(text))[1]
  const own: Checks<Rated> = {
    hasKnownUnit: ({ at }) => unitDoubt(at) && `cannot be used, as ${unitDoubt(at)}`,
    isOfModule: ({ at }) => isOfChip(at) && "is in the driver chip's table",
  }
  return choose(candidates, { ...own, ...checks }, agree)
}

/** The chosen rating, or a question. No output needs an `optional` one, so one that is of another part is only noted. */
export function ratingFacts({ path, name, unit }: Rating, choice: Chosen<Rated>, isOptional = true): Extraction {
  return decided(path, choice, ({ value, at }) => {
    const isDoubted = Boolean(unitDoubt(at))
    if (isOptional && choice.rivals.length === 0 && !isDoubted) return undefined
    const given = Object.entries(value).filter(([bound]) => bound === 'typ' || value.typ === undefined)
    const fields = (given.length > 0 ? given : [['typ']]).map(
      ([bound, figure]): QuestionField => ({
        path: `${path}.${bound}`,
        label: `${name} (${bound}) in ${unit}`,
        placeholder: unit === '%' ? 'PERCENT' : unit.toUpperCase(),
        ...(!isDoubted && { suggestion: String(figure) }),
      }),
    )
    return { topic: 'supply', text: `What is the ${name}?`, fields }
  })
}
