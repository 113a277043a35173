// A Raspberry Pi's config.txt: which of its lines describe a panel.
import { PanelkitError } from '../../panel/errors.ts'
import type { Finding } from '../../panel/finding.ts'
import type { Reading, Source } from '../../panel/panel.ts'
import { FBTFT_OVERLAY, fbtftOverlayReading } from '../fbtft/read-config.ts'
import { type PastedLine, pastedLines } from '../modeline/paste.ts'
import { PASTE_RULES } from '../modeline/rules.ts'
import { DBI_OVERLAY } from './dbi-overlay.ts'
import { OVERLAY } from './overlay.ts'
import { dbiOverlayReading } from './read-dbi.ts'
import { firmwareReading, type Setting } from './read-firmware.ts'
import { isPanelParameter, overlayReading, type Parameters } from './read-overlay.ts'
import { RPI_RULES } from './rules.ts'

/** The firmware ignores what follows this many characters of a line. */
const LONGEST_LINE = 98
const MOST_PANELS = 64
const SETTING =
  /^[^#]{0,40}?\b(dtoverlay|dtparam|dpi_output_format|enable_dpi_lcd|(?:dpi|hdmi)_timings(?::\d)?)(?:\s*=|\s+(?="?\d))([^#]*)/

interface Entry extends Setting {
  key: string
  /** The filter that the line stands under, such as `pi4`. Empty under `[all]`. */
  filter: string
}

function entriesOf(lines: Iterable<PastedLine>): Entry[] {
  const entries: Entry[] = []
  let filter = ''
  for (const line of lines) {
    const heading = /^\s*\[([^\]]{1,40})\]\s*(?:#|$)/.exec(line.text)?.[1]
    if (heading && heading !== '...') filter = heading === 'all' ? '' : heading
    const [, key, value = ''] = SETTING.exec(line.text) ?? []
    // What follows && belongs to the shell, in a line such as "vcgencmd hdmi_timings ...".
    // A semicolon in front of hex parts the curves of fbtft's gamma.
    const [own = ''] = value.split(/&&|;(?! ?[\da-f]{1,2} )/i, 1)
    if (key && filter !== 'none') entries.push({ line, key, value: own.trim(), filter })
  }
  return entries
}

const nameOf = (key: string, filter: string) => (filter ? `${filter}:${key}` : key)

function firmwareReadings(entries: readonly Entry[]): Reading[] {
  const timings = entries.filter(({ key }) => key.includes('_timings'))
  const lastOfName = new Map(timings.map((entry) => [nameOf(entry.key, entry.filter), entry]))
  refuseTooMany(lastOfName.size)
  return [...lastOfName].map(([name, timing]) => {
    const last = (key: string) =>
      entries.findLast((entry) => entry.key === key && ['', timing.filter].includes(entry.filter))
    // Old firmware takes the timing of a DPI panel from hdmi_timings.
    const isOldDpi = timing.key === 'hdmi_timings' && last('enable_dpi_lcd')?.value === '1' && !last('dpi_timings')
    const reading = firmwareReading(timing, timing.key === 'dpi_timings' || isOldDpi, last('dpi_output_format'))
    if (timings.find(({ key, filter }) => nameOf(key, filter) === name) !== timing) {
      const message = `${timing.key} is given more than once, and panelkit read this last one`
      reading.findings.push(RPI_RULES.finding('rpi-parameter', message, timing.line.place))
    }
    return { ...reading, aliases: [name] }
  })
}

function refuseTooMany(panels: number): void {
  if (panels <= MOST_PANELS) return
  throw new PanelkitError('too-large', `it describes more than ${MOST_PANELS} panels; keep only the lines of yours`)
}

/** The overlays that describe a panel, each with its reader. */
const OVERLAY_READERS = new Map([
  [OVERLAY, overlayReading],
  [DBI_OVERLAY, dbiOverlayReading],
  [FBTFT_OVERLAY, fbtftOverlayReading],
])

interface Overlay {
  name: string
  read: typeof overlayReading
  parameters: Parameters
  findings: Finding[]
}

const pairsIn = (list: readonly string[]) =>
  list.map((item) => item.split('=', 2).map((part) => part.trim())).filter(([name]) => name)

function addParameters({ parameters, findings }: Overlay, line: PastedLine, pairs: string[][]): void {
  findings.push(...line.repairs())
  if ((line.text.split('#', 1)[0] ?? '').trim().length > LONGEST_LINE) {
    const message = `the firmware ignores what follows character ${LONGEST_LINE}, but panelkit read it; move it to a dtparam= line`
    findings.push(RPI_RULES.finding('rpi-parameter', message, line.place))
  }
  for (const [name = '', value] of pairs) {
    parameters.delete(name)
    parameters.set(name, { line, value })
  }
}

/** A dtparam line belongs to the last dtoverlay line before it. */
function overlaysOf(entries: readonly Entry[], findings: Finding[]): Overlay[] {
  const overlays: Overlay[] = []
  const stray: [PastedLine, string[][]][] = []
  let current: Overlay | undefined
  for (const { key, line, value, filter } of entries.filter(({ key }) => key.startsWith('dt'))) {
    const list = value.split(/[,:]/)
    if (key === 'dtoverlay') {
      const overlay = list.shift()?.trim() ?? ''
      const read = OVERLAY_READERS.get(overlay)
      current = read && { name: nameOf(overlay, filter), read, parameters: new Map(), findings: [] }
      if (current) refuseTooMany(overlays.push(current))
    }
    const pairs = pairsIn(list)
    if (current) addParameters(current, line, pairs)
    else if (key === 'dtparam' && pairs.some(([name = '']) => isPanelParameter(name))) stray.push([line, pairs])
  }
  return stray.length > 0 ? withStrayLines(overlays, stray, findings) : overlays
}

/** Parameters with no overlay before them are a paste without its first line, or a mistake in a whole file. */
function withStrayLines(overlays: Overlay[], stray: [PastedLine, string[][]][], findings: Finding[]): Overlay[] {
  const fix = `dtparam lines must follow dtoverlay=${OVERLAY}, with no other dtoverlay line between`
  if (overlays.length > 0) {
    for (const [line] of stray.slice(0, 10))
      findings.push(
        RPI_RULES.finding('rpi-parameter', `this line does not reach the panel, and was not read; ${fix}`, line.place),
      )
    return overlays
  }
  const warnings = stray
    .slice(0, 1)
    .map(([line]) => PASTE_RULES.finding('paste-repaired', `panelkit assumed the overlay; ${fix}`, line.place))
  const assumed: Overlay = { name: OVERLAY, read: overlayReading, parameters: new Map(), findings: warnings }
  for (const [line, pairs] of stray) addParameters(assumed, line, pairs)
  return [assumed]
}

/**
 * Reads the panels of a Raspberry Pi's config.txt: `dpi_timings`, `hdmi_timings`, and the parameters of the
 * vc4-kms-dpi-generic and mipi-dbi-spi overlays.
 */
export function readRpiConfig(input: string | Uint8Array): Source {
  const entries = entriesOf(pastedLines(input, 'config.txt'))
  const findings: Finding[] = []
  const overlays = overlaysOf(entries, findings).map(({ name, read, parameters, findings }) => ({
    ...read(parameters, findings),
    aliases: [name],
  }))
  const readings = [...overlays, ...firmwareReadings(entries)]
  if (readings.length > 0) return { readings, findings }
  throw new PanelkitError(
    'not-found',
    `it has no active dpi_timings, hdmi_timings or dtoverlay=${OVERLAY} line, and none for ${DBI_OVERLAY}`,
  )
}
