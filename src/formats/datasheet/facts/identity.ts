// Maker, model and compatible.
import { type Extraction, entered, missed } from '../candidates.ts'
import type { Document } from '../document/document.ts'
import type { Row } from '../rows/rows.ts'
import { MAKERS, type Maker } from './makers.ts'
import { modelIn } from './model.ts'
import { closedUp, distinct, rowsWith } from './text.ts'

/** The prefix is empty for a name in Chinese. */
interface Signature extends Pick<Maker, 'name' | 'prefix'> {
  row: Row
  /** The prefix is made from the name, and is not one that the kernel is known to have. */
  isNew?: boolean
}

const CUSTOMER = /^(?:customer|buyer|to ?:|客[户戶])(?!.*supplier)/i

/** The maker of our list that the sheet names most often. */
function knownMaker(rows: Row[]): (Signature & { mentions: number }) | undefined {
  const anyMaker = new RegExp(MAKERS.map(({ signature }) => signature.source).join('|'), 'i')
  const signed = rowsWith(rows, anyMaker)
  const [first, second] = MAKERS.map((maker) => ({ maker, found: rowsWith(signed, maker.signature) })).sort(
    (one, other) => other.found.length - one.found.length,
  )
  const row = first?.found[0]
  if (!row || first.found.length === second?.found.length) return undefined
  return { ...first.maker, row, mentions: first.found.length }
}

const LEGAL_FORM = String.raw`(?:C[Oo]\.?,? ?\.?(?:L[Tt][Dd]|L[Ii][Mm][Ii][Tt][Ee][Dd])|L[Tt][Dd]|Limited|LIMITED|Inc(?:orporat\w+)?|INC(?:ORPORAT\w+)?|Corp(?:oration)?|CORP(?:ORATION)?|GmbH|LLC)\b\.?`
const COMPANY = new RegExp(String.raw`(?<![\w'])((?:(?:[A-Z][\w&-]*|&|\([A-Za-z ]{2,12}\)) ?){1,6}?),? ?${LEGAL_FORM}`)
/** The rest of a row that names a company for another reason than that it made the panel. */
const OTHER_COMPANY = /connector|made by|manufactured by|equivalent|distribut|\bIC\b|driver|trademark/i
const PLACES =
  /\b(?:shen ?zhen|shanghai|beijing|guangzhou|guangdong|dongguan|xiamen|suzhou|hangzhou|kunshan|nanjing|wuhan|jiangsu|jiangxi|zhejiang|hunan|hong ?kong|hk|taiwan|china|japan|korea|america|europe|usa)\b/gi
const TRADES =
  /^(?:the|copyright|of|tech\w*|electr\w*|opto\w*|photo\w*|micro(?:el\w+)?|displays?|lc[dm]s?|tft|image|imaging|industr\w*|international|science|semiconductors?|systems?|solutions?|devices?|components?|products?|enterprises?|group|company|intelligent|information|digital|and)$/

/** The words that tell a company from others: those before its trade, less the place where it is. */
function prefixOf(name: string): string {
  const words =
    name
      .replace(PLACES, ' ')
      .toLowerCase()
      .match(/[a-z\d]+/g) ?? []
  const own = words.slice(
    Math.max(
      0,
      words.findIndex((word) => !TRADES.test(word)),
    ),
  )
  const end = own.findIndex((word) => TRADES.test(word))
  return own.slice(0, end < 0 ? undefined : end).join('')
}

/** A text has no pages, so its first lines count as the cover. */
const COVER_ROWS = 40
const isOnCover = ({ region, page, index }: Row) => (region ? page === 1 : index < COVER_ROWS)

/** A line that is all a company's name, in any case. */
const LETTERHEAD = /^((?:[\w&()-]+ ){1,6}?)co\b\W{0,3}(?:ltd|limited)\.?$|^\p{sc=Han}{4,20}有限公司$/iu

/** The one company that stands in the page header, or else on the cover, or else on several pages. */
function namedCompany(rows: Row[], running: Set<Row>): Signature | undefined {
  const named = rowsWith(rows, /ltd|limited|\binc|corp|gmbh|llc|公司/i).flatMap((row) => {
    const [name, own = ''] = COMPANY.exec(row.text.slice(0, 150)) ?? LETTERHEAD.exec(closedUp(row.text)) ?? []
    const prefix = prefixOf(own)
    const isOwn = name && (!own || /^[a-z].+/.test(prefix)) && !OTHER_COMPANY.test(row.text)
    return isOwn ? [{ name: name.replace(/^copyright /i, ''), prefix, row, isNew: true }] : []
  })
  const placesOf = (some: Signature[]) => [
    some.filter(({ row }) => running.has(row)),
    some.filter(({ row }) => isOnCover(row)),
    some.filter(({ name }) => some.filter((other) => other.name === name).length >= 4),
  ]
  const lists = [named.filter(({ prefix }) => prefix), named.filter(({ prefix }) => !prefix)].flatMap(placesOf)
  return lists.find((list) => distinct(list.map(({ prefix, name }) => prefix || name)).length === 1)?.[0]
}

function findMaker({ rows: all, runningRows }: Document): Signature | undefined {
  const rows = all.filter(({ text }) => !CUSTOMER.test(text))
  const [known, company] = [knownMaker(rows), namedCompany(rows, runningRows)]
  if (!known) return company
  // A module's sheet may copy a few sentences from that of its glass, but not the cover or the page header.
  const isCompany = MAKERS.some(
    ({ prefix, signature }) => prefix === known.prefix && signature.test(company?.name ?? ''),
  )
  return isCompany || isOnCover(known.row) || known.mentions >= 4 ? known : company
}

/** The model as the second half of a compatible. */
export const productName = (model: string): string =>
  model.toLowerCase().replace(/\.0$/, '').replace(' v.', ' v').replace(/[ _]/g, '-')

export function identityFacts(document: Document): Extraction {
  const [maker, model] = [findMaker(document), modelIn(document)]
  const reason = maker?.isNew
    ? "a vendor prefix made from the maker's name, and the model; compare the prefix with vendor-prefixes.yaml"
    : "the maker's vendor prefix and the model"
  const value = maker?.prefix && model && `${maker.prefix},${productName(model.value)}`
  return [
    ...(maker
      ? entered('manufacturer', { value: maker.name, at: maker.row })
      : missed('manufacturer', 'no maker was found in the text')),
    ...(model ? entered('model', model) : missed('model', 'no model was found in the text')),
    ...(value ? entered('compatible', { value, at: maker.row, reason }) : []),
  ]
}
