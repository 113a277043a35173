// Collects the power sequence's tables and diagrams, from the text and, where that is not enough, by OCR.
import type { PageRegion } from '../../../panel/evidence.ts'
import type { Document } from '../document/document.ts'
import type { Picture } from '../document/pictures.ts'
import type { PictureText } from '../document/read-pictures.ts'
import { isWithin, type Section } from '../document/sections.ts'
import { linesOfPicture } from '../lines/from-picture.ts'
import type { Obstacle } from '../ocr.ts'
import { hasGarbledFigure } from '../ocr-repairs.ts'
import type { Pages } from '../pdf/page.ts'
import { enclosing, grown, holdsMiddleOf, touches } from '../pdf/regions.ts'
import { type Row, rowsOf } from '../rows/rows.ts'
import { POWER } from '../settings.ts'
import { Canvas, drawn } from './diagram/canvas.ts'
import { type Diagram, readDiagram } from './diagram/diagram.ts'
import { type Label, phrasesOf, type Text } from './diagram/labels.ts'
import type { FrameRates } from './frames.ts'
import { figureIn } from './inequalities.ts'
import { statedRiseTime } from './rise-time.ts'
import { OF_BACKLIGHT } from './signals.ts'
import { hasFigures, type Meaning, type Step, type StepTable, symbolKey } from './step.ts'
import { checked, findStepTables } from './steps.ts'

/** All that the sheet shows of its power sequence. */
export interface Material {
  tables: StepTable[]
  /** The times that are written in the diagrams themselves. */
  figures: Step[]
  diagrams: Diagram[]
  /** The text on the first page of each of the sequence's sections. */
  rows: Row[]
  /** There were more rows than are read. */
  isCut: boolean
  rates: FrameRates | undefined
  /** From another table of the sheet. */
  riseTime?: Meaning
  /** Those of the panel's own sequence, and not the backlight's. */
  pictures: Picture[]
  /** The pictures that only OCR can read. */
  unread: PageRegion[]
  /** Why one of those was not read. */
  obstacle?: Obstacle
}

/** A section's part of one page. */
interface Area {
  region: PageRegion
  /** No heading of the sequence is on this page. The section's end may have been missed, and this be something else. */
  isContinued: boolean
  ofBacklight: boolean
}

/** What a supply may do in a brown-out has the same symbols, and is no part of switching it on or off. */
const isSequence = (section: Section | undefined) =>
  isWithin(section, 'sequence') && !/\bdip\b/i.test(section?.title ?? '')

function areasOf(sections: Section[]): Area[] {
  const own = sections.filter(isSequence)
  const opensOn = (page: number) => own.some(({ extent }) => extent[0]?.page === page)
  return own
    .filter(({ parent }) => !isSequence(parent))
    .flatMap(({ extent, title, number }) => {
      const ofBacklight = OF_BACKLIGHT.test(title)
      // Only a numbered section has a sure end.
      const parts = extent.slice(0, ofBacklight ? 1 : number ? POWER.mostPages : 2)
      return parts.map((region) => ({ region, isContinued: !opensOn(region.page), ofBacklight }))
    })
    .slice(0, POWER.mostAreas)
}

export const stepsIn = ({ tables }: Pick<Material, 'tables'>): Step[] => tables.flatMap(({ steps }) => steps)

const textsIn = (pages: Pages, area: PageRegion): Text[] =>
  pages.texts(area.page).filter(({ region, direction }) => direction === 0 && holdsMiddleOf(area, region))

function figureLabels(texts: Text[], steps: Step[], rates: FrameRates | undefined): (Label & { step: Step })[] {
  const labels: (Label & { step: Step })[] = []
  const isTaken = (region: PageRegion) =>
    [...steps.map(({ row }) => row), ...labels].some((other) => other.region && touches(other.region, region, -1))
  for (const { text, region } of phrasesOf(texts)) {
    const step = figureIn({ text, region, location: `page ${region.page}` }, rates)
    if (step && !isTaken(region)) labels.push({ text, region, step: checked(step) })
  }
  return labels
}

function tablesOfPdf({ rows, runningRows }: Document, areas: Area[], rates: FrameRates | undefined) {
  const areaOf = ({ region }: Pick<Row, 'region'>) => areas.find((area) => region && holdsMiddleOf(area.region, region))
  const isInSequence = (row: Row) => !runningRows.has(row) && areaOf(row) !== undefined
  const { tables, isCut } = findStepTables({ rows, isInSequence, rates })
  // Timing tables number their rows in the same way, and the page after the section may hold any table.
  const belongs = ({ row, symbol }: Step) => {
    const area = areaOf(row)
    return area ? !area.isContinued || symbol !== undefined : areas.length === 0
  }
  const inside = tables
    .map((table) => ({ ...table, steps: table.steps.filter(belongs) }))
    .filter(({ steps }) => steps.length > 0)
  const isWait = ({ range }: Step) => range.typ === undefined
  return {
    tables: inside.length > 0 ? inside : tables.filter(({ steps }) => steps.length > 2 && steps.every(isWait)),
    isCut,
    rows: rows.filter((row) => isInSequence(row) && !areaOf(row)?.isContinued),
  }
}

const hasWaveforms = (diagram: Diagram | undefined) =>
  diagram?.charts.some(({ waveforms, dimensions }) => waveforms.length > 1 && dimensions.length > 1)

/** Adds the pictures of one area, and its diagram as far as it is drawn with lines and written as text. */
async function gatherArea({ region, isContinued }: Area, material: Material, document: Document, pages: Pages) {
  const steps = stepsIn(material)
  const texts = textsIn(pages, region)
  const figures = figureLabels(texts, steps, material.rates)
  const { shapes = [] } = await pages.drawing(region.page)
  const diagram = readDiagram(drawn(shapes, region), texts, steps, figures)
  const isDrawn = hasWaveforms(diagram)
  if (diagram && (isDrawn || (!isContinued && diagram.signals.length > 0))) material.diagrams.push(diagram)
  if (isDrawn || !isContinued) material.figures.push(...figures.map(({ step }) => step))

  const pictures = (await document.picturesOn(region.page)).filter((picture) => holdsMiddleOf(region, picture.region))
  const followsPicture = isContinued && material.pictures.length > 0
  material.pictures.push(...pictures)
  // A diagram and its table are often two pictures, whose symbols must be read together.
  const textless = enclosing(
    pictures.flatMap((one) => (one.kind !== 'drawing' || one.rows.length === 0 ? one.region : [])),
  )
  if (textless && !isDrawn && !followsPicture) material.unread.push(grown(textless, POWER.marginOfPicture))
}

/** The tables and the diagrams that can be read without OCR. */
export async function gatherText(document: Document, rates: FrameRates | undefined): Promise<Material> {
  const { rows, pages } = document
  const none = { figures: [], diagrams: [], pictures: [], unread: [], rates, riseTime: statedRiseTime(rows) }
  if (!pages) {
    // A part with a title of its own, such as "Timing specifications", still belongs to the sequence above it.
    const isPart = ({ number, kind, parent }: Section) => !number && kind === 'timing' && isSequence(parent)
    const parts = new Set(document.sections.filter(isPart).flatMap((section) => section.rows))
    const isInSequence = (row: Row) => row.heading.section === 'sequence' || parts.has(row)
    return { ...none, ...findStepTables({ rows, isInSequence, rates }), rows: rows.filter(isInSequence) }
  }
  const areas = areasOf(document.sections)
  const material: Material = { ...none, ...tablesOfPdf(document, areas, rates) }
  const page = stepsIn(material)[0]?.row.region?.page
  if (page && !areas.some(({ region }) => region.page === page))
    areas.push({ region: pages.bounds(page), isContinued: false, ofBacklight: false })
  // In a backlight's own diagram, the supply and the signal are not the panel's.
  for (const area of areas.filter(({ ofBacklight, region }) => !ofBacklight && region.height >= POWER.leastArea))
    if (!area.isContinued || !material.diagrams.some(hasWaveforms)) await gatherArea(area, material, document, pages)
  return material
}

/** The step as one that came from OCR, without its figures if OCR is not sure of them. */
function crossChecked(step: Step, picture: PictureText): Step {
  const row = { ...step.row, ocr: true }
  const isSure =
    !hasGarbledFigure(row.text) && picture.doubtsIn(row.region).every(({ length }) => length > POWER.longestFigure)
  return isSure
    ? { ...step, row }
    : { ...step, row, range: {}, lone: undefined, doubt: 'OCR is not sure of its figures' }
}

/** An inequality is whole in itself and often stands beside the diagram, so it shares a row with nothing. */
function rowsOfPicture({ texts, rulingLines, region: { page } }: PictureText): Row[] {
  const inequalities = texts.filter(({ text }) => /[≤<≥>]/.test(text) && /T ?\w/i.test(text))
  return rowsOf([
    ...inequalities.flatMap((text) => linesOfPicture({ texts: [text], rulingLines: [] }, page)),
    ...linesOfPicture({ texts: texts.filter((text) => !inequalities.includes(text)), rulingLines }, page),
  ])
}

/** The material with what OCR found in one of its pictures. The page's own text is believed before OCR. */
function withPicture(picture: PictureText, material: Material, pages: Pages): Material {
  const { rates } = material
  const { region, ink } = picture
  const own = textsIn(pages, { ...pages.bounds(region.page), top: region.top, height: region.height })
  const isOwn = ({ region: read }: Text) =>
    own.some((other) => holdsMiddleOf(other.region, read) || holdsMiddleOf(read, other.region))
  const read = picture.texts.filter((text) => !isOwn(text))
  const known = new Set(stepsIn(material).flatMap((step) => (hasFigures(step) ? symbolKey(step.symbol) : [])))
  const isNew = ({ steps }: StepTable) => steps.some((step) => hasFigures(step) || !known.has(symbolKey(step.symbol)))
  const rows = rowsOfPicture({ ...picture, texts: read })
  const added = findStepTables({ rows, isInSequence: () => true, rates })
    .tables.map((table) => ({ ...table, steps: table.steps.map((step) => crossChecked(step, picture)) }))
    .filter(isNew)
  const tables = [...material.tables, ...added]
  const steps = stepsIn({ tables }).filter((step) => hasFigures(step) || step.doubt)
  const pictured = figureLabels(read, steps, rates).map((one) => ({ ...one, step: crossChecked(one.step, picture) }))
  const written = material.figures.flatMap((step) =>
    step.row.region && holdsMiddleOf(region, step.row.region)
      ? [{ text: step.row.text, region: step.row.region, step }]
      : [],
  )
  const diagram = ink && readDiagram(new Canvas(ink), [...own, ...read], steps, [...written, ...pictured])
  const others = material.diagrams.filter((other) => !diagram || !holdsMiddleOf(region, other.region))
  return {
    ...material,
    tables,
    rows: [...material.rows, ...rows],
    figures: [...material.figures, ...pictured.map(({ step }) => step)],
    diagrams: diagram ? [...others, diagram] : others,
  }
}

/** Reads the pictures one by one, for as long as `isEnough` is false. */
export async function gatherPictures(
  start: Material,
  document: Document,
  isEnough: (material: Material) => boolean,
): Promise<Material> {
  let material = start
  if (!document.pages || isEnough(material)) return material
  for await (const picture of document.readPictures(start.unread)) {
    if (picture.obstacle) return { ...material, obstacle: picture.obstacle }
    material = withPicture(picture, material, document.pages)
    if (isEnough(material)) break
  }
  return material
}
