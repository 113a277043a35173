// Weighs what the descriptions, the diagrams and the conventions say of the rows.
import type { Connector } from '../../../panel/constants.ts'
import { EDP_DELAYS, intervalsOf, SIMPLE_DELAYS } from '../../../panel/delays.ts'
import { INTERVAL_NAMES, type IntervalName } from '../../../panel/panel.ts'
import { QUIRKS } from '../quirks.ts'
import { POWER } from '../settings.ts'
import { SHAPES } from './conventions.ts'
import { describedInterval, describedMeanings } from './descriptions.ts'
import type { Chart, Dimension } from './diagram/diagram.ts'
import { chartMeanings, measuresRamp } from './diagram/timeline.ts'
import { isOn } from './diagram/traces.ts'
import { fitsOf, verdictOn } from './fit-conventions.ts'
import { type Material, stepsIn } from './gather.ts'
import { hasFigures, isUnplaced, leastOf, type Meaning, rangeOf, type Step, type StepTable } from './step.ts'

export interface Interpretation {
  /** At most one of each name. */
  meanings: Meaning[]
  /** Likely meanings that the sheet does not prove. */
  suggestions: Meaning[]
  /** The intervals that were left out because a row that bears on their delay could not be read. */
  unsettled: IntervalName[]
}

/** Where one row is in no diagram and one arrow at an edge has no label, OCR has missed that row's symbol there. */
function withLastLabel(charts: Chart[], steps: Step[]): Chart[] {
  const dimensions = charts.flatMap((chart) => chart.dimensions)
  const [step, otherStep] = steps.filter((one) => !dimensions.some((dimension) => dimension.step === one))
  const [arrow, otherArrow] = charts.flatMap(({ waveforms, dimensions: own }) =>
    own.filter(({ label, from }) => !label && waveforms.some(({ edges }) => edges.some((edge) => isOn(from, edge)))),
  )
  if (!step?.symbol || otherStep || !arrow || otherArrow || steps.length < 4) return charts
  return charts.map((chart) => ({
    ...chart,
    dimensions: chart.dimensions.map((one) => (one === arrow ? { ...one, step } : one)),
  }))
}

export const WAITS: IntervalName[] = ['supplyToVideo', 'videoToBacklight', 'backlightOffToVideoOff', 'supplyOffTime']

/**
 * The longest wait that stands on a page with the diagram's rows and has no arrow, ms. OCR can misread a symbol and so
 * put a short wait in a long one's place, and this is the sign of it.
 */
function longestUnplaced(steps: Step[], dimensions: Dimension[]): number {
  const pages = new Set(dimensions.map(({ step }) => step?.row.location))
  const unplaced = steps
    .filter((step) => pages.has(step.row.location) && (step.doubt || hasFigures(step)))
    .filter((step) => !dimensions.some((one) => one.step === step))
  return Math.max(0, ...unplaced.map((step) => leastOf(step) ?? step.range.typ ?? Infinity))
}

function drawnMeanings(material: Material, described: Meaning[], connector: Connector | undefined): Meaning[] {
  const charts = withLastLabel(
    material.diagrams.flatMap((diagram) => diagram.charts),
    stepsIn(material),
  )
  const steps = [...stepsIn(material), ...material.figures]
  const assuming = (isComplete: boolean) => charts.flatMap((chart) => chartMeanings(chart, isComplete))
  const used = new Set([...assuming(true), ...described].flatMap((meaning) => meaning.steps))
  const dimensions = charts.flatMap((chart) => chart.dimensions)
  const isMeasured = material.diagrams.every(({ labels }) =>
    labels.every((one) => dimensions.some(({ label }) => label === one)),
  )
  const isComplete = isMeasured && steps.every((step) => used.has(step) || leastOf(step) === 0)
  const longestLost = longestUnplaced(
    steps.filter((step) => !used.has(step)),
    dimensions,
  )
  const isSafe = (meaning: Meaning) =>
    !WAITS.includes(meaning.name) || longestLost <= (rangeOf(meaning).min ?? 0) + POWER.shortWait
  const nameGiven = ({ steps: [step], range }: Meaning) =>
    !range && described.find((one) => !one.range && one.steps[0] === step)?.name
  return (
    assuming(isComplete)
      .filter(isSafe)
      .filter((meaning) => !nameGiven(meaning) || nameGiven(meaning) === meaning.name)
      // An eDP source waits for HPD and trains the link, which is no fixed wait.
      .filter(({ name }) => connector !== 'edp' || name !== 'supplyToVideo')
  )
}

/** A PDF has a diagram to prove a convention by. Converted text has none, and eDP's numbers are those of a standard. */
function conventional(
  table: StepTable,
  connector: Connector | undefined,
  material: Material,
  drawn: Meaning[],
  isPdf: boolean,
) {
  const fits = fitsOf(table, connector).map((fit) => ({ ...fit, verdict: verdictOn(fit, material.diagrams, drawn) }))
  const [fit, rival] = fits.filter(({ verdict }) => verdict !== 'ruled-out')
  if (!fit || rival) return { meanings: [], suggestions: [] }
  if (fit.verdict === 'confirmed') {
    const meanings = fit.meanings.map((one) => ({ ...one, reason: `${one.reason}, and the diagram agrees` }))
    return { meanings, suggestions: [] }
  }
  const isTrusted = !isPdf || connector === 'edp'
  return isTrusted ? { meanings: fit.meanings, suggestions: [] } : { meanings: [], suggestions: fit.meanings }
}

/** Of several meanings with one name, the one that makes the longest delay, or else the first. */
function longest(meanings: Meaning[]): Meaning[] {
  const length = (meaning: Meaning) => rangeOf(meaning)[/Rise|Fall|Hpd|Picture/.test(meaning.name) ? 'max' : 'min'] ?? 0
  return INTERVAL_NAMES.flatMap((name) =>
    meanings
      .filter((meaning) => meaning.name === name && (meaning.range || !isUnplaced(name, meaning.steps[0] as Step)))
      .sort((one, other) => length(other) - length(one))
      .slice(0, 1),
  )
}

export const RAMP_BEFORE: { [Name in IntervalName]?: IntervalName } = {
  supplyToVideo: 'supplyRise',
  supplyOffTime: 'supplyFall',
}

/** A delay counts its ramp in. It could be too short if the ramp has an arrow and no figure, or may be a row not found. */
function lacksRamp(meaning: Meaning, all: Meaning[], material: Material): boolean {
  const ramp = RAMP_BEFORE[meaning.name]
  if (!ramp || all.some(({ name }) => name === ramp)) return false
  const charts = material.diagrams.flatMap((diagram) => diagram.charts)
  if (charts.some((chart) => measuresRamp(chart, ramp))) return true
  const dimensions = charts.flatMap((chart) => chart.dimensions)
  const isPlaced = (step: Step) =>
    all.some(({ steps }) => steps.includes(step)) || dimensions.some((one) => one.step === step)
  return stepsIn(material).some(
    (step) =>
      !isPlaced(step) &&
      (step.doubt || (hasFigures(step) && SHAPES[ramp](step.range) && !QUIRKS.dipTime.pattern.test(step.symbol ?? ''))),
  )
}

/** The intervals of each delay that a row which could not be read says it is a part of. */
function unsettledBy(steps: Step[], connector: Connector | undefined): IntervalName[] {
  const doubted = steps.flatMap(({ doubt, description }) => (doubt && describedInterval(description)) || [])
  const delays = (connector === 'edp' ? EDP_DELAYS : SIMPLE_DELAYS).map((delay) => intervalsOf(delay, connector))
  return delays.filter((names) => names.some((name) => doubted.includes(name))).flat()
}

export function interpret(material: Material, connector: Connector | undefined, isPdf: boolean): Interpretation {
  // The waits of a DSI panel's reset and sleep commands are no part of these intervals.
  const withChains = connector !== 'dsi' && connector !== 'edp'
  const described = material.tables.flatMap((table) => describedMeanings(table, withChains))
  const drawn = connector === 'dsi' ? [] : drawnMeanings(material, described, connector)
  const byShape = material.tables.flatMap((table) =>
    [...(connector ? [connector] : []), undefined].map((kind) => conventional(table, kind, material, drawn, isPdf)),
  )
  const found = [...described, ...drawn, ...byShape.flatMap(({ meanings }) => meanings)]
  const has = (wanted: IntervalName) => found.some(({ name }) => name === wanted)
  const rise = material.riseTime && has('supplyToVideo') && !has('supplyRise') ? [material.riseTime] : []
  const all = longest([...found, ...rise])
  const steps = [...stepsIn(material), ...rise.flatMap((meaning) => meaning.steps)]
  const unsettled = unsettledBy(steps, connector).filter(
    (name) => has(name) || steps.some(({ description }) => describedInterval(description) === name),
  )
  const unsure = all.filter(
    (meaning) =>
      unsettled.includes(meaning.name) ||
      (connector !== 'edp' && drawn.includes(meaning) && lacksRamp(meaning, all, material)),
  )
  const meanings = all.filter((meaning) => !unsure.includes(meaning))
  const likely = longest([...unsure, ...byShape.flatMap(({ suggestions }) => suggestions)])
  const suggestions = likely.filter(({ name }) => !meanings.some((meaning) => meaning.name === name))
  return { meanings, suggestions, unsettled }
}
