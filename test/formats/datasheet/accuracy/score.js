// Holds what the reader makes of the published datasheets to their labels.
import { readFileSync } from 'node:fs'

/** The fields in the order of a report. Each gets a verdict: `right`, `missing` or `wrong`. */
export const FIELDS = 'opens model connector resolution size bpc supply lanes edge mode porches delays'.split(' ')

/** Labels that the sheet disproves. Page 17 draws a sync of 52 and a back porch of 20, as the kernel's driver has them. */
const CORRECTIONS = { 'vvx10f034n00.pdf': { porchesAsPrinted: '152/52/20 24/6/48' } }

export const labelsIn = (folder) =>
  JSON.parse(readFileSync(`${folder}/labels.json`, 'utf8')).map((label) => ({ ...label, ...CORRECTIONS[label.file] }))

const near = (one, other, share) => Math.abs(one / other - 1) <= share

/** No verdict where there is no label. */
function judge(label, found, agrees = () => label === found) {
  if (label === undefined) return undefined
  if (found === undefined) return { verdict: 'missing', label }
  return { verdict: agrees() ? 'right' : 'wrong', label, found }
}

/** Punctuation aside, a model may lack the label's suffix or prefix, or have one more, but is no other number. */
function sameModel(label, found) {
  const [shorter, longer] = [label, found]
    .map((name) => name.toUpperCase().replace(/[^A-Z\d]/g, ''))
    .sort((one, other) => one.length - other.length)
  return longer.includes(shorter) && shorter.length >= 0.7 * longer.length
}

function judgeResolution({ hactive, vactive }, { panel, evidence = [] }) {
  const [mode] = panel.modes ?? []
  const stated = evidence.find(({ path, status }) => path === 'resolution' && status !== 'missing')?.text
  return judge(hactive && `${hactive} × ${vactive}`, mode ? `${mode.hdisplay} × ${mode.vdisplay}` : stated)
}

function judgeSize({ widthMm, heightMm }, { size }) {
  const agrees = () => near(size.width, widthMm, 0.005) && near(size.height, heightMm, 0.005)
  return judge(widthMm && `${widthMm} × ${heightMm}`, size && `${size.width} × ${size.height}`, agrees)
}

/** The typical voltage must be that of a logic rail. A range with no typical figure must hold one. */
function judgeSupply({ supplyV }, { supply }) {
  const { min, typ, max } = supply?.voltage ?? {}
  const fits = (volts) => (typ === undefined ? min <= volts && volts <= max : typ === volts)
  const found = supply?.voltage && [min, typ, max].map((volts) => volts ?? '-').join('/')
  return judge(supplyV?.join(' or '), found, () => supplyV.some(fits))
}

function judgeEdge({ sampleEdge, sure }, { busFlags = [] }) {
  const has = (...flags) => flags.some((flag) => busFlags.includes(`PIXDATA_${flag}`))
  const falling = has('SAMPLE_NEGEDGE', 'DRIVE_POSEDGE') ? 'falling' : undefined
  return judge(sure ? sampleEdge : undefined, has('SAMPLE_POSEDGE', 'DRIVE_NEGEDGE') ? 'rising' : falling)
}

function judgeMode({ clockKhz, htotal, vtotal }, mode) {
  const agrees = () =>
    near(mode.clock, clockKhz, 0.005) && (!htotal || (mode.htotal === htotal && mode.vtotal === vtotal))
  const label = clockKhz && `${clockKhz} kHz${htotal ? ` ${htotal} × ${vtotal}` : ''}`
  return judge(label, mode && `${mode.clock} kHz ${mode.htotal} × ${mode.vtotal}`, agrees)
}

/** A printed back porch may include the sync, and a dash is a figure that is not printed. */
function porchesAgree(printed, [front, sync, back]) {
  const [printedFront, printedSync, printedBack] = printed.split('/').map(Number)
  const fits = (figure, ...found) => Number.isNaN(figure) || found.includes(figure)
  return fits(printedFront, front) && fits(printedSync, sync) && fits(printedBack, back, back + sync)
}

function judgePorches({ porchesAsPrinted }, mode) {
  const axes = ['h', 'v'].map((axis) => {
    const edges = ['display', 'syncStart', 'syncEnd', 'total'].map((name) => mode?.[axis + name])
    return edges.slice(1).map((edge, index) => edge - edges[index])
  })
  const agrees = () => porchesAsPrinted.split(' ').every((printed, axis) => porchesAgree(printed, axes[axis]))
  return judge(porchesAsPrinted, mode && axes.map((porches) => porches.join('/')).join(' '), agrees)
}

const scoresDelays = ({ delays, sure, connector }) => delays !== undefined && sure && connector !== 'dsi'

/** Wrong if any delay is too short. Right if all were found; a delay of 0 ms needs no finding. */
function judgeDelays(label, { delay = {} }) {
  if (!scoresDelays(label)) return undefined
  const wanted = Object.entries(label.delays)
  const tooShort = wanted.filter(([name, ms]) => delay[name] < ms).map(([name]) => name)
  const absent = wanted.some(([name, ms]) => ms > 0 && delay[name] === undefined)
  const spell = (delays) => wanted.map(([name]) => `${name} ${delays[name] ?? '-'}`).join(', ')
  const verdict = absent ? 'missing' : 'right'
  return { verdict: tooShort.length > 0 ? 'wrong' : verdict, label: spell(label.delays), found: spell(delay), tooShort }
}

function judgeReading(label, reading) {
  const { panel } = reading
  const mode = panel.modes?.[0]
  return {
    model: judge(label.model, panel.model, () => sameModel(label.model, panel.model)),
    connector: judge(label.connector, panel.connector),
    resolution: judgeResolution(label, reading),
    size: judgeSize(label, panel),
    bpc: judge(label.bpc, panel.bpc),
    supply: judgeSupply(label, panel),
    lanes: judge(label.dsiLanes, panel.dsi?.lanes),
    edge: judgeEdge(label, panel),
    mode: judgeMode(label, mode),
    porches: judgePorches(label, mode),
    delays: judgeDelays(label, panel),
  }
}

/** A crash is wrong for any document. A real sheet that is refused gives no value, so it is only missing. */
function judgeOpening(label, error) {
  const [wanted, found] = [label.panel ? 'opens' : 'refused', error ? `refused: ${error.message}` : 'opens']
  if (error && error.name !== 'PanelkitError') return { verdict: 'wrong', label: wanted, found: error.stack }
  if (label.panel) return { verdict: error ? 'missing' : 'right', label: wanted, found }
  return { verdict: error ? 'right' : 'wrong', label: wanted, found }
}

/** Scores one sheet. `readSource` is the library's function, from the source or from the build. */
export async function scoreSheet(folder, label, readSource) {
  const { readings, error } = await readSource(`${folder}/${label.file}`).catch((error) => ({ error }))
  const reading = readings?.[0] ?? { panel: {} }
  const fields = { opens: judgeOpening(label, error), ...(label.panel && judgeReading(label, reading)) }
  return { label, reading, fields: Object.fromEntries(Object.entries(fields).filter(([, result]) => result)) }
}

export async function scoreSheets(folder, labels, readSource) {
  const scores = []
  for (const label of labels) scores.push(await scoreSheet(folder, label, readSource))
  return scores
}

/** How many of the sheets that `counts` selects have the field right. */
export function tally(scores, field, counts = () => true) {
  const judged = scores.filter(({ label, fields }) => fields[field] && counts(label))
  return { right: judged.filter(({ fields }) => fields[field].verdict === 'right').length, of: judged.length }
}

/** The figures that the reader is held to. */
export function summarise(scores) {
  const wrong = scores.flatMap(({ label, fields }) =>
    Object.entries(fields)
      .filter(([, { verdict }]) => verdict === 'wrong')
      .map(([field, { found, label: wanted }]) => ({ field, text: `${label.file} ${field}: ${found}, not ${wanted}` })),
  )
  return {
    opened: tally(scores, 'opens', ({ panel }) => panel),
    refused: tally(scores, 'opens', ({ panel }) => !panel),
    modes: tally(scores, 'mode', ({ htotal }) => htotal !== undefined),
    delays: tally(scores, 'delays', ({ delays }) => Object.keys(delays).length >= 3),
    tooShort: wrong.filter(({ field }) => field === 'delays').map(({ text }) => text),
    wrong: wrong.filter(({ field }) => field !== 'delays').map(({ text }) => text),
  }
}

/** The least counts that the reader must reach in each folder. */
export const TARGETS_BY_FOLDER = {
  published: { opened: 33, refused: 3, modes: 18, delays: 8 },
  'small-makers': { opened: 12, modes: 6 },
}
export const TARGETS = TARGETS_BY_FOLDER.published
