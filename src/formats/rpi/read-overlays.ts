// The dtoverlay and dtparam lines: which overlay each parameter reaches, and the panels that they describe.
import { PanelkitError } from '../../panel/errors.ts'
import type { Finding } from '../../panel/finding.ts'
import { isHarmlessKey, KeyAccount } from '../../panel/keys.ts'
import type { Reading } from '../../panel/panel.ts'
import { FBTFT_OVERLAY, fbtftOverlayReading } from '../fbtft/read-config.ts'
import { PASTE_RULES } from '../modeline/rules.ts'
import { HARMLESS_OVERLAYS, HARMLESS_PARAMETERS } from './keys.ts'
import { type OverlayReader, type Parameters, SIZE_PARAMETERS } from './parameters.ts'
import { DBI_READER } from './read-dbi.ts'
import { DPI_READER } from './read-dpi.ts'
import { DSI_READER } from './read-dsi.ts'
import { RPI_RULES } from './rules.ts'
import type { Setting } from './settings.ts'

/** The firmware ignores what follows this many characters of a line. */
const LONGEST_LINE = 98
const MOST_OVERLAYS = 64

const READERS = [DPI_READER, DSI_READER, DBI_READER, { name: FBTFT_OVERLAY, read: fbtftOverlayReading }]
export const PANEL_OVERLAYS = READERS.map(({ name }) => name)

const itemsOf = ({ value }: Setting) => value.split(/[,:]/).map((item) => item.trim())

export const overlayNameOf = (setting: Setting): string => itemsOf(setting)[0] ?? ''

/** The names and values of a line's parameters, without those of the base tree. */
export const parametersOn = (setting: Setting): [name: string, value?: string][] =>
  itemsOf(setting)
    .slice(setting.key === 'dtoverlay' ? 1 : 0)
    .map((item) => item.split('=', 2).map((part) => part.trim()) as [string, string?])
    .filter(([name]) => name && !isHarmlessKey(name, HARMLESS_PARAMETERS))

const knows = ({ used = [], board = [] }: OverlayReader, name: string) => used.includes(name) || board.includes(name)

/** Whether a line has a parameter of the generic DPI or DSI overlay. */
export const hasPanelParameter = (setting: Setting): boolean =>
  parametersOn(setting).some(([name]) => knows(DPI_READER, name) || knows(DSI_READER, name))

/** A dtoverlay line with the dtparam lines that follow it. The lines before any overlay have the name ''. */
export interface Scope {
  name: string
  settings: Setting[]
}

export function scopesOf(settings: readonly Setting[]): Scope[] {
  const scopes: Scope[] = [{ name: '', settings: [] }]
  for (const setting of settings) {
    if (setting.key === 'dtoverlay') scopes.push({ name: overlayNameOf(setting), settings: [setting] })
    if (setting.key === 'dtparam') scopes.at(-1)?.settings.push(setting)
  }
  return scopes
}

function collectParameters(settings: readonly Setting[], findings: Finding[]): Parameters {
  const parameters: Parameters = new Map()
  for (const setting of settings) {
    const { line } = setting
    findings.push(...line.repairs())
    if ((line.text.split('#', 1)[0] ?? '').trim().length > LONGEST_LINE) {
      const message = `the firmware ignores what follows character ${LONGEST_LINE}, but panelkit read it; move it to a dtparam= line`
      findings.push(RPI_RULES.finding('rpi-parameter', message, line.place))
    }
    for (const [name, value] of parametersOn(setting)) {
      parameters.delete(name)
      parameters.set(name, { line, value })
    }
  }
  return parameters
}

/** Names the parameters that the panel does not hold. */
function unheldParameters(reader: OverlayReader, parameters: Parameters, { panel, findings }: Reading): string[] {
  if (!reader.used) return []
  const account = new KeyAccount([], reader.board)
  for (const name of reader.used) account.use(name)
  // Half a size is no size.
  if (!panel.size) for (const name of SIZE_PARAMETERS) if (parameters.get(name)?.value !== '0') account.drop(name)
  const unused = account.unused(parameters.keys())
  const report = (names: string[], message: string) => {
    const place = parameters.get(names[0] ?? '')?.line.place
    const list = account.listed(names, parameters.keys())
    if (place) findings.push(RPI_RULES.finding('rpi-key', `only "gen rpi" keeps ${list}, ${message}`, place))
  }
  const isKnown = (name: string) => knows(reader, name)
  report(unused.filter(isKnown), 'which a descriptor cannot hold')
  report(
    unused.filter((name) => !isKnown(name)),
    `which panelkit does not know as a parameter of ${reader.name}`,
  )
  return unused
}

function readingOfOverlay(reader: OverlayReader, settings: readonly Setting[], findings: Finding[] = []): Reading {
  const parameters = collectParameters(settings, findings)
  const reading = reader.read(parameters, findings)
  const unheld = unheldParameters(reader, parameters, reading).map((name) => {
    const value = parameters.get(name)?.value
    return value === undefined ? name : `${name}=${value}`
  })
  const kept = [...(reading.rpiExtras?.parameters ?? []), ...unheld]
  return { ...reading, aliases: [reader.name], rpiExtras: { overlay: reader.name, parameters: kept } }
}

/** Adds the lines that it reads to `used`. */
export function overlayReadings(settings: readonly Setting[], used: Set<Setting>): Reading[] {
  const scopes = scopesOf(settings).filter(({ name }) => PANEL_OVERLAYS.includes(name))
  if (scopes.length > MOST_OVERLAYS)
    throw new PanelkitError('too-large', `it describes more than ${MOST_OVERLAYS} panels; keep only the lines of yours`)
  for (const setting of scopes.flatMap((scope) => scope.settings)) used.add(setting)
  return scopes.flatMap((scope) =>
    READERS.filter(({ name }) => name === scope.name).map((reader) => readingOfOverlay(reader, scope.settings)),
  )
}

export const scopeAdvice = (overlay: string): string =>
  `dtparam lines must follow dtoverlay=${overlay}, with no other dtoverlay line between`

/** Parameters with no overlay of their own are a paste without its first line. An unknown overlay may be theirs. */
export function assumedOverlayReadings(settings: readonly Setting[], used: Set<Setting>): Reading[] {
  const stray = scopesOf(settings)
    .filter(({ name }) => isHarmlessKey(name, HARMLESS_OVERLAYS))
    .flatMap((scope) => scope.settings.filter((setting) => setting.key === 'dtparam' && hasPanelParameter(setting)))
  const names = stray.flatMap(parametersOn).map(([name]) => name)
  const isDsi = names.some((name) => knows(DSI_READER, name) && !knows(DPI_READER, name))
  const reader = isDsi ? DSI_READER : DPI_READER
  if (!stray[0] || !names.some((name) => reader.used?.includes(name))) return []
  for (const setting of stray) used.add(setting)
  const message = `panelkit assumed the overlay; ${scopeAdvice(reader.name)}`
  return [readingOfOverlay(reader, stray, [PASTE_RULES.finding('paste-repaired', message, stray[0].line.place)])]
}
