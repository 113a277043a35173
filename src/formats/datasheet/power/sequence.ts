// Gives the rows of the power sequence their meanings, or leaves them to the user.
import { INTERVAL_LABELS, type Interval, type Range } from '../../../panel/panel.ts'
import { boundsLabel } from '../../../panel/units.ts'
import { cited, contradicted, type Extraction, entered, missed, noted, reported } from '../candidates.ts'
import type { Document } from '../document/document.ts'
import { couldBeMisread } from '../ocr-repairs.ts'
import type { Row } from '../rows/rows.ts'
import { POWER } from '../settings.ts'
import { wholeWords } from '../vocabulary.ts'
import { headingRowsOf, notFound, regionsAround, type Whereabouts } from '../whereabouts.ts'
import { EDP_STANDARD } from './conventions.ts'
import { frameRatesOf } from './frames.ts'
import { gatherPictures, gatherText, type Material, stepsIn } from './gather.ts'
import { interpret, WAITS } from './meanings.ts'
import { lackOfSequence, neededIntervals, questionOfIntervals, unassignedRows } from './open-rows.ts'
import { hasFigures, type Meaning, type PanelSoFar, type Place, rangeOf, type Step } from './step.ts'
import { DISORDERED, statesTime } from './steps.ts'

/** Garbled figures are believed only as the eDP standard's; the row's whole figures are then placed by it too. */
function repaired(meaning: Meaning, step: Step, isEdp: boolean): { range: Range; repairs: Extraction } {
  const range = { ...rangeOf(meaning) }
  const standard = (isEdp && !meaning.range && EDP_STANDARD[meaning.name]) || {}
  const repairs: Extraction = []
  for (const [bound, ms] of Object.entries(standard) as [keyof Range, number][]) {
    const word = step.garbled.find((garbled) => couldBeMisread(garbled, ms))
    if (!word || range[bound] !== undefined) continue
    range[bound] = ms
    const path = `powerSequence.${meaning.name}.${bound}`
    const text = `${step.symbol} ${bound} reads "${word}", and was taken as the eDP standard's ${ms} ms`
    repairs.push({ inferred: [path, text] }, ...noted('repaired', path, text, step.row))
    if (ms > 0) repairs.push(...reported('datasheet-repaired', text, cited(step.row)))
  }
  return { range, repairs }
}

function enteredInterval(meaning: Meaning, symbolOf: (step: Step) => string | undefined, isEdp: boolean): Extraction {
  const { name, steps } = meaning
  const [first, ...rest] = steps as [Step, ...Step[]]
  const { range, repairs } = repaired(meaning, first, isEdp)
  const isTypical = WAITS.includes(name) && range.min === undefined && range.typ !== undefined
  if (isTypical) range.min = range.typ
  const symbol = steps.every(symbolOf) ? steps.map(symbolOf).join('+') : undefined
  const partLabel = (step: Step) => `${symbolOf(step) ?? ''} ${boundsLabel(step.range, 'ms')}`.trim()
  const description = rest.length > 0 ? steps.map(partLabel).join(', then ') : undefined
  const value: Interval = { ...(symbol && { symbol }), ...range, ...(description && { description }) }
  const text = `${symbol ?? ''} ${boundsLabel(range, 'ms')}, ${INTERVAL_LABELS[name]}`.trim()
  const path = `powerSequence.${name}`
  const reasons = [
    meaning.reason ?? (first.lone !== undefined && 'its one figure stands in no clear column'),
    isTypical && 'the sheet gives no minimum, so the typical time is taken as one',
    ...steps.map(({ conversion }) => conversion),
    steps.some(({ row }) => row.ocr) && 'OCR read it from a picture, twice alike',
  ]
  return [
    ...repairs,
    ...entered(path, { value, at: first.row, text, reason: reasons.filter(Boolean).join('; ') }),
    ...rest.flatMap((step) => noted('read', path, `${partLabel(step)}, a part of ${INTERVAL_LABELS[name]}`, step.row)),
  ]
}

/** The rows of a backlight table that starts again from T1. Their symbols get a prefix. */
function renumbered({ tables }: Material): Set<Step> {
  const clashing = tables.filter(
    (table) =>
      table.ofBacklight &&
      tables.some((other) => other !== table && other.steps.some(({ symbol }) => symbol === table.steps[0]?.symbol)),
  )
  return new Set(stepsIn({ tables: clashing }))
}

/** Names what has a time in it and did not become a step, and what was wrong with the rest. */
function unreadRows({ rows, isCut }: Material, steps: Step[]): Extraction {
  const disordered = steps.flatMap(({ doubt, row }) =>
    doubt === DISORDERED
      ? contradicted('powerSequence', `the row "${row.text}" has its minimum above its maximum, and was not used`, row)
      : [],
  )
  const isRead = ({ text, location }: Place) =>
    steps.some(({ row }) => row.location === location && (row.text.includes(text) || text.includes(row.text)))
  const hasTime = ({ text, unit, figures }: Row) => statesTime(text) || (unit?.measure === 'time' && figures.length > 0)
  const unread = new Map(rows.filter((row) => hasTime(row) && !isRead(row)).map((row) => [row.text, row]))
  const notes = [...unread.values()].slice(0, POWER.mostNotes).flatMap((row) => {
    const message = `the power sequence mentions a time that was not read as a row: "${row.text.slice(0, 160)}"`
    const place = { ...cited(row), severity: 'info' as const }
    return [
      ...missed('powerSequence.notes', message, row),
      ...reported('datasheet-unassigned', `${message}; check that it does not lengthen a delay`, place),
    ]
  })
  const cut = `only the first ${POWER.mostSteps} rows of the power sequence were read; check the delays against the rest`
  return [...disordered, ...notes, ...(isCut ? reported('datasheet-unassigned', cut) : [])]
}

const MENTION = wholeWords('power (?:on|up|off|down).{0,20}(?:sequence|timing)', 'power sequence')

/** Every diagram of the sequence, with the rows that give its figures. */
function whereaboutsOfSequence(material: Material, document: Document): Whereabouts {
  const drawings = [...material.pictures, ...material.diagrams].map(({ region }) => region)
  const rows = material.tables.flatMap(({ steps, ofBacklight }) => (ofBacklight ? [] : steps.map(({ row }) => row)))
  const parts = [...drawings, ...rows.flatMap(({ region }) => region ?? [])]
  if (parts.length > 0)
    return {
      cause: 'picture',
      regions: regionsAround(
        document,
        parts.toSorted((a, b) => a.page - b.page),
      ),
    }
  if (rows[0]) return { cause: 'not-found', location: rows[0].location }
  const under = (kind: string) => headingRowsOf(document.sections.filter((section) => section.kind === kind))
  const mentions = document.rows.filter(({ text }) => MENTION.test(text))
  const nearby = document.pages ? [...under('timing'), ...under('electrical')] : []
  return notFound(document, [...under('sequence'), ...mentions, ...nearby])
}

export async function powerSequenceOf(document: Document, panel: PanelSoFar): Promise<Extraction> {
  const { connector } = panel
  const interpreted = (material: Material) => interpret(material, connector, document.pages !== undefined)
  const lacking = (meanings: Meaning[]) =>
    neededIntervals(connector).filter((name) => !meanings.some((meaning) => meaning.name === name))
  const isEnough = (material: Material) => {
    const { meanings } = interpreted(material)
    const isUsed = (step: Step) => meanings.some(({ steps }) => steps.includes(step))
    const { length } = lacking(meanings)
    // A DSI panel's diagram is about its reset and its commands, which these intervals do not hold.
    return connector === 'dsi' || length === 0 || (length === 1 && stepsIn(material).every(isUsed))
  }
  const material = await gatherPictures(await gatherText(document, frameRatesOf(panel)), document, isEnough)
  const interpretation = interpreted(material)
  const { meanings } = interpretation

  const steps = [...stepsIn(material), ...material.figures]
  const ofLed = renumbered(material)
  const symbolOf = (step: Step) => (step.symbol && ofLed.has(step) ? `LED ${step.symbol}` : step.symbol)
  const position = (meaning: Meaning) => steps.indexOf(meaning.steps[0] as Step)
  const unassigned = steps
    .filter((step) => (hasFigures(step) || step.doubt) && !meanings.some((meaning) => meaning.steps.includes(step)))
    .map((step) => ({ ...step, symbol: symbolOf(step) }))
  const open = lacking(meanings)
  const where = whereaboutsOfSequence(material, document)
  const diagrams = (where.regions ?? []).map((region) => ({ location: `page ${region.page}`, region }))
  return [
    ...meanings
      .toSorted((one, other) => position(one) - position(other))
      .flatMap((meaning) => enteredInterval(meaning, symbolOf, connector === 'edp')),
    ...unassignedRows(unassigned, open),
    ...unreadRows(material, steps),
    ...diagrams.flatMap((at) => noted('read', 'powerSequence.diagram', 'the diagram of the power sequence', at)),
    ...(meanings.length + unassigned.length === 0 ? lackOfSequence(diagrams[0]) : []),
    ...questionOfIntervals({ ...interpretation, connector, open, unassigned, obstacle: material.obstacle, where }),
  ]
}
