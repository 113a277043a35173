// The panel's model, told apart from document numbers and from the numbers of other parts.
import type { Candidate } from '../candidates.ts'
import type { Document } from '../document/document.ts'
import { spellingsWithZero } from '../ocr-repairs.ts'
import type { Row } from '../rows/rows.ts'
import { closedUp } from './text.ts'

/** Capitals, then digits, then more of either: `B154PW04 V2`, `NV156FHM-N42`, `G156HAN01.0`, `AT070TN92 V.1`. */
const PART_NUMBER =
  /(?<![\w.-])[A-Z]{1,6}(?:-[A-Z]{0,4})?\d(?:\d|\.\d-)[A-Z\d.-]{2,28}[A-Z\d](?: V\.?[\dA-Z]\b(?!\.\d))?(?!\w)/
/** Directly after a label, any run of capitals and digits will do, as in `4300H40R10-V03`. */
const ANY_NUMBER = /^[^A-Za-z\d]*((?=[\dA-Z.-]*[A-Z])(?=(?:[A-Z.-]*\d){3})[A-Z\d][A-Z\d._-]{4,30}[A-Z\d])(?!\w)/
const NO_PART = /^(?:IEC|UL|ISO|EN|GB|RGB|JIS|MIL)-?\d|^\d+(?:RGB)?X(?:RGBX)?\d+$|^\d+RGB/

const MODEL_LABEL =
  /\b(?:model|module|part|product|type|item)[ .]?(?:name|no\b\.?|number|#)|\bmodel\b|^title\b|\bP\/N\b|\b(?:module|product) ?(?=[:(])|型[号名號]/i
const OTHERS_PART =
  /connector|mating|housing|customer|buyer|driver|\bIC\b|transmitter|equivalent|compatible|客[户戶]|touch|\bC?TP\b|\bFPC\b/i
const DOCUMENT_LABEL =
  /(?:\b(?:spec\w*|doc\w*|drawing|dwg|file|form|ECN|licen[cs]e|rev\w*)\.? ?(?:no\b|num\w*|#|code|id\b)|(?:書|文件|文档)[番编編][号號])\W*$/i
const PAGE_COUNT = /\bp(?:age|\.)[ :]*\d+ ?(?:of|\/) ?\d|\bpage$/i
/** A cover names the model within this many lines. */
const FRONT_ROWS = 400

interface Named {
  model: string
  row: Row
}

function partNumberIn(text: string): string | undefined {
  const joined = text.replace(/(?<=[A-Z\d]{5}) ?- ?(?=[A-Z][A-Z\d]\d\b)/, '-')
  const found = PART_NUMBER.exec(joined)
  if (!found || NO_PART.test(found[0]) || DOCUMENT_LABEL.test(joined.slice(0, found.index))) return undefined
  return found[0]
}

function numberAfterLabel(rest: string): string | undefined {
  const direct = ANY_NUMBER.exec(rest)?.[1]
  const usual = partNumberIn(rest)
  return direct && !NO_PART.test(direct) && direct.length > (usual?.length ?? 0) ? direct : usual
}

function labelledOn(row: Row, front: Row[]): Named[] {
  const text = closedUp(row.text)
  const label = MODEL_LABEL.exec(text)
  if (!label || OTHERS_PART.test(text.slice(0, label.index)) || /connector|mating|compatible/i.test(text)) return []
  const rest = text.slice(label.index + label[0].length)
  const model = numberAfterLabel(/\w/.test(rest) ? rest.slice(0, 60) : (front[row.index + 1]?.text ?? ''))
  if (!model) return []
  const near = front.slice(row.index, row.index + 6).map((other) => other.text)
  const suffix = /\b(?:SUFFIX|Suffix) ?:? ?([A-Z\d]{2,6})\b/.exec(near.join(' '))?.[1]
  return [{ model: suffix && !model.endsWith(suffix) ? `${model}-${suffix}` : model, row }]
}

/**
 * The first number that has a model's label. A reseller may have pasted its own number over the maker's, which stays
 * in the text unseen. So a number that stands only once gives way to one that has the label on every page.
 */
function labelledModel(rows: Row[]): Named | undefined {
  const front = rows.slice(0, FRONT_ROWS)
  const all = front.flatMap((row) => labelledOn(row, front))
  const [first] = all
  const stem = first?.model.slice(0, 7) ?? ''
  if (rows.filter(({ text }) => text.includes(stem)).length > 1) return first
  return all.find(({ model }) => all.filter((other) => other.model === model).length >= 3) ?? first
}

/** The number that the text speaks of as its subject. */
function isSubject({ model, row }: Named): boolean {
  const [before = '', after = ''] = row.text.split(model)
  return (
    /^\S* (?:is an? |has been designed|(?:TFT|LCD)[ -](?:LCD )?module)/i.test(after) ||
    /(?:specifications? (?:of|for)|appl(?:y|ies|ied|icable) to)(?: the)?(?: \S+){0,4} $/i.test(before)
  )
}

/** The first item of a packing list, under a header such as `Model, Dimensions, Quantity`. */
function packedModel(rows: Row[]): Named | undefined {
  for (const header of rows.filter(({ text }) => /\bmodel\b|\bitem\b/i.test(text))) {
    const table = rows.slice(Math.max(0, header.index - 2), header.index + 6)
    if (!table.some(({ text }) => /quantity|packag|packing/i.test(text))) continue
    const row = table.find(({ text }) => /^1 .*\d ?pcs\b/i.test(text))
    const model = row && partNumberIn(row.text)
    if (model) return { model, row }
  }
  return undefined
}

/** With no label, a number in a page's header is the model only if nothing marks it as the document's. */
function unlabelledModel({ rows, runningRows }: Document): Named | undefined {
  const named = rows.slice(0, FRONT_ROWS).flatMap((row) => {
    const model = OTHERS_PART.test(row.text.slice(0, 30)) ? undefined : partNumberIn(row.text)
    return model ? [{ model, row }] : []
  })
  const marksDocument = (row: Row, before = '') =>
    PAGE_COUNT.test(row.text) || DOCUMENT_LABEL.test(before) || (runningRows.has(row) && /\bno\b\W*$/i.test(before))
  const isDocumentNumber = (model: string) =>
    rows.some((row) => row.text.includes(model) && marksDocument(row, row.text.split(model)[0]))
  const isProminent = ({ model, row }: Named) =>
    row.index < 6 || named.filter((other) => other.model === model).length >= 3
  return (
    named.find(isSubject) ??
    packedModel(rows) ??
    named.find((candidate) => isProminent(candidate) && !isDocumentNumber(candidate.model))
  )
}

export function modelIn(document: Document): Candidate<string> | undefined {
  const labelled = labelledModel(document.rows)
  const { model, row: at } = labelled ?? unlabelledModel(document) ?? {}
  if (!model) return undefined
  const spellings = spellingsWithZero(model)
  if (document.rows.some(({ text }) => spellings.some((other) => other !== model && text.includes(other))))
    return { value: spellings[0], at, reason: `the sheet spells it in several ways, ${model} among them` }
  return { value: model, at, ...(!labelled && { reason: 'the part number by which the sheet calls its subject' }) }
}
