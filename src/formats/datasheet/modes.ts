// The modes: the EDID's where it can be believed, else the table's typical one, else a question.
import { modeLabel, porchesOf, preferredFirst, refreshRate } from '../../panel/mode.ts'
import { modeFields } from '../../panel/mode-fields.ts'
import type { Mode } from '../../panel/panel.ts'
import { type At, asked, cited, contradicted, type Extraction, marked, missed, noted, reported } from './candidates.ts'
import type { Document } from './document/document.ts'
import type { Appendix } from './edid/appendix.ts'
import { controllerIn } from './facts/controller.ts'
import { alike, totalsLabel } from './timing/choice.ts'
import type { Resolution, TimingContext } from './timing/entries.ts'
import { type OpenTiming, readTiming, type Timing } from './timing/timing.ts'
import type { TableReading } from './timing/typical-mode.ts'

export interface FoundModes {
  modes: Mode[]
  /** The evidence for the modes, and the marks on their inferred figures. */
  said: Extraction
  limits: Extraction
  at?: At
  /** The sheet has an EDID that is for the panel's resolution. */
  hasOwnEdid?: boolean
  /** Present if there is no mode. */
  open?: OpenTiming
  /** What the timing table suggests, where it gives no mode. */
  suggested?: TableReading['figures']
}

export const hasResolution = (mode: Mode, resolution: Resolution | undefined): boolean =>
  !resolution || (mode.hdisplay === resolution.width && mode.vdisplay === resolution.height)

export function modeEvidence(mode: Mode, from: string, at: At, index = 0): Extraction {
  const { hfrontPorch, hsyncLen, hbackPorch, vfrontPorch, vsyncLen, vbackPorch } = porchesOf(mode)
  const porches = `${hfrontPorch}/${hsyncLen}/${hbackPorch} and ${vfrontPorch}/${vsyncLen}/${vbackPorch}`
  return noted(
    'read',
    `modes.${index}`,
    `${modeLabel(mode)}, ${totalsLabel(mode)}; front/sync/back ${porches}; from ${from}`,
    at,
  )
}

function tableEvidence(mode: Mode, { at, inferred, h, v }: TableReading): Extraction {
  const marks = Object.entries(inferred).flatMap(([name, reason]) =>
    marked(`modes.0.${name}`, reason, { h, v }[name.charAt(0)]?.example ?? at),
  )
  return [...modeEvidence(mode, 'the table', at), ...marks]
}

/** The EDID's modes, unless no checksum confirms them and the table has another. */
function edidOrTable(
  fromEdid: Mode[],
  appendix: Appendix | undefined,
  { table, open }: Timing,
): Omit<FoundModes, 'limits'> {
  const [first] = preferredFirst({ modes: fromEdid })
  const rival = first && table?.mode && !alike(first, table.mode) ? table.mode : undefined
  const [taken, severity] = appendix?.confirmed ? (["EDID's", 'info'] as const) : (["table's", 'warning'] as const)
  const text =
    first &&
    rival &&
    `the table's typical mode is ${totalsLabel(rival)} and the EDID's is ${totalsLabel(first)}; the ${taken} was taken`
  const said = text ? contradicted('modes', text, table?.at, severity) : []
  if (first && (appendix?.confirmed || !rival)) {
    said.push(...fromEdid.flatMap((mode, index) => modeEvidence(mode, 'the EDID', appendix, index)))
    const reason = `whole timings of an EDID that no checksum confirms${table?.mode ? '; the first agrees with the table' : ''}`
    return {
      modes: fromEdid,
      at: appendix,
      said: appendix?.confirmed ? said : [...said, ...marked('modes', reason, appendix)],
    }
  }
  if (!table?.mode) return { modes: [], said, open, suggested: table?.figures }
  return { modes: [table.mode], at: table.at, said: [...said, ...tableEvidence(table.mode, table)] }
}

export async function findModes(
  document: Document,
  appendix: Appendix | undefined,
  known: TimingContext,
): Promise<FoundModes> {
  const all = appendix?.panel.modes ?? []
  const fits = (mode: Mode) => hasResolution(mode, known.resolution)
  // An appendix may be copied from another model's sheet.
  const foreign = all.slice(0, 1).find((mode) => !fits(mode))
  const fromEdid = all.filter((mode) => !foreign && (appendix?.confirmed || fits(mode)))
  const [first] = fromEdid
  const resolution = known.resolution ?? (first && { width: first.hdisplay, height: first.vdisplay })
  const timing = await readTiming(document, { ...known, resolution, edidRate: first && refreshRate(first) })
  const found = {
    ...edidOrTable(fromEdid, appendix, timing),
    limits: timing.table?.said ?? [],
    hasOwnEdid: Boolean(first),
  }
  if (!foreign) return found
  const text = `the EDID is for ${modeLabel(foreign)}, but the panel has ${resolution?.width} × ${resolution?.height} pixels; its modes were left out`
  return { ...found, said: [...contradicted('modes', text, appendix), ...found.said] }
}

/** Where else the timing is, for a sheet that has no table to complete. */
function otherSources({ rows }: Document): string {
  const chip = controllerIn(rows)
  const whose = chip
    ? `The sheet names the controller ${chip.value} (${chip.at?.location}). That chip's`
    : "The controller chip's"
  return `${whose} datasheet or the maker's init code has the timing; pass either with --timing-from FILE.`
}

/** The modes with their limits, or else the question about them. */
export function modesOrQuestion(found: FoundModes, document: Document, resolution: Resolution | undefined): Extraction {
  const { modes, said, limits, open, suggested } = found
  if (!open) return [...limits, { value: ['modes', modes] }, ...said]
  const { reason, advice, at, ...question } = open
  const fix = '`panelkit import` prints the command in which to give its figures'
  const sentences = [
    'What are the pixel clock and the porches?',
    `${reason.replace(/^./, (first) => first.toUpperCase())}.`,
    advice,
    !(suggested?.hfrontPorch && suggested.vfrontPorch) && otherSources(document),
  ]
  const fields = modeFields({ hactive: resolution?.width, vactive: resolution?.height }, suggested)
  return [
    ...limits,
    ...said,
    ...missed('modes', reason, at),
    ...reported('datasheet-no-mode', `no mode was read: ${reason}; ${fix}`, { ...cited(at), path: 'modes' }),
    ...asked({ topic: 'timing', ...question, text: sentences.filter(Boolean).join(' '), fields }, at),
  ]
}
