// The timing for the panel's resolution from another document, such as its chip's datasheet or its init code.
import { PanelkitError } from '../../panel/errors.ts'
import { modeFromPorches, porchesOf, preferredFirst } from '../../panel/mode.ts'
import type { Mode, Source } from '../../panel/panel.ts'
import { isWithin } from '../../panel/paths.ts'
import { readingName } from '../../panel/reading-name.ts'
import { type Extraction, marked, panelFrom, reported } from './candidates.ts'
import { type FoundModes, hasResolution, modeEvidence } from './modes.ts'
import { totalsLabel } from './timing/choice.ts'
import type { Resolution } from './timing/entries.ts'

const MOST_LISTED = 8
const listed = (items: string[]) =>
  [...new Set(items)].slice(0, MOST_LISTED).join(', ') + (new Set(items).size > MOST_LISTED ? ' and more' : '')

const noTiming = ({ width, height }: Resolution, why: string) =>
  new PanelkitError('not-found', `it has no timing for the panel's ${width} × ${height} pixels; ${why}`)

/** The preferred mode of that resolution. Its flags stay out, since they may suit only the other panel or its board. */
export function modeOfSource({ readings }: Source, resolution: Resolution): FoundModes {
  const fits = (mode: Mode) => hasResolution(mode, resolution) && !mode.flags?.includes('INTERLACE')
  const offers = readings.flatMap((reading) => {
    const mode = preferredFirst(reading.panel).find(fits)
    return mode ? [{ reading, porches: porchesOf(mode), index: reading.panel.modes?.indexOf(mode) ?? 0 }] : []
  })
  const [offer] = offers
  const others = readings.flatMap(({ panel }) =>
    preferredFirst(panel).map((mode) => `${mode.hdisplay} × ${mode.vdisplay}`),
  )
  if (!offer) throw noTiming(resolution, others.length > 0 ? `its modes are for ${listed(others)}` : 'it has no mode')
  const { reading, porches, index } = offer
  if (offers.some((other) => JSON.stringify(other.porches) !== JSON.stringify(porches))) {
    const names = listed(offers.map((one) => readingName(one.reading)))
    throw new PanelkitError(
      'usage',
      `several of its panels have this resolution; pass --timing-from FILE:NAME with one of ${names}`,
    )
  }
  const path = `${reading.panel.modes ? 'modes' : 'timings'}.${index}`
  const at = { location: reading.locations?.[path] ?? '' }
  const marks = Object.entries(reading.panel.inferred ?? {}).flatMap(([own, reason]) => {
    const figure = own.slice(path.length + 1)
    if (isWithin(own, path) && figure in porches) return marked(`modes.0.${figure}`, reason, at)
    return isWithin(path, own) || isWithin(own, path) ? marked('modes.0', reason, at) : []
  })
  const mode = modeFromPorches(porches)
  return { modes: [mode], limits: [], at, said: [...modeEvidence(mode, readingName(reading), at), ...marks] }
}

/** Places in the other document get its name, and lose their regions, which would be shown on the panel's sheet. */
const placedIn = (name: string, location?: string) => ({ location: location ? `${location} of ${name}` : name })

function citing(name: string, extraction: Extraction): Extraction {
  return extraction.map(({ evidence, finding, inferred, ...entry }) => {
    const { region: _region, ...own } = evidence ?? {}
    const { page: _page, line: _line, ...rest } = finding ?? {}
    return {
      ...entry,
      inferred: inferred && [inferred[0], `${name}: ${inferred[1]}`],
      evidence: evidence && { ...(own as typeof evidence), ...placedIn(name, evidence.location) },
      finding: finding && { ...(rest as typeof finding), message: `${name}: ${finding.message}` },
    }
  })
}

/** A document that gives no table for the resolution is refused. One whose table is in doubt leaves a question. */
export function requireTable(found: FoundModes, resolution: Resolution): FoundModes {
  const { open, suggested } = found
  if (!open || (suggested?.hactive && suggested.vactive)) return found
  const why = open.advice && open.cause !== 'ambiguous' ? `. ${open.advice}` : ''
  throw noTiming(resolution, `no table was found that names this resolution, or whose parts add up to it${why}`)
}

/** The other document's mode in place of the sheet's. The sheet's own limits still hold, since they are the panel's. */
export function withModesOf(name: string, other: FoundModes, own: FoundModes): FoundModes {
  const { open } = other
  const text = own.modes[0] && `the sheet's own mode (${totalsLabel(own.modes[0])}) was passed over for that of ${name}`
  return {
    ...other,
    hasOwnEdid: own.hasOwnEdid,
    at: placedIn(name, other.at?.location),
    limits: panelFrom(own.limits).limits ? own.limits : citing(name, other.limits),
    said: [...citing(name, other.said), ...(text ? reported('datasheet-tables', text) : [])],
    open: open && { cause: open.cause, reason: `in ${name}, ${open.reason}`, at: placedIn(name, open.at?.location) },
  }
}
