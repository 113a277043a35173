// dpi_timings and hdmi_timings, which Raspberry Pi's firmware used before the KMS driver.
import type { Finding } from '../../panel/finding.ts'
import { modeFromPorches } from '../../panel/mode.ts'
import type { Mode } from '../../panel/panel.ts'
import { U32_MAX } from '../../panel/schema/bounds.ts'
import { RPI_RULES } from './rules.ts'
import type { Setting } from './settings.ts'

const SYNCS = [
  ['h_sync_polarity', 'PHSYNC'],
  ['v_sync_polarity', 'PVSYNC'],
] as const

const FIELDS = `h_active_pixels h_sync_polarity h_front_porch h_sync_pulse h_back_porch
  v_active_lines v_sync_polarity v_front_porch v_sync_pulse v_back_porch v_sync_offset_a v_sync_offset_b
  pixel_rep frame_rate interlaced pixel_freq aspect_ratio`.split(/\s+/)

/** Hz. A smaller pixel_freq is another field that has moved there, or is in kHz. */
const SLOWEST_CLOCK = 1_000_000

/** The syncs get levels only if `hasOutputFormat`, and those are the levels before its bits apply. */
export function customMode({ line, value }: Setting, hasOutputFormat: boolean, findings: Finding[]): Mode {
  const words = value
    .replaceAll('"', '')
    .trim()
    .split(/[\s,]+/)
  // The last figure, the aspect ratio, is often left out.
  if (words.length !== FIELDS.length && words.length !== FIELDS.length - 1)
    throw line.error(`there are ${words.length} figures, and a timing has ${FIELDS.length}: ${FIELDS.join(' ')}`)
  const word = (name: string) => words[FIELDS.indexOf(name)]
  const figure = (name: string, max?: number) => line.figure(name, word(name), max)
  const hertz = figure('pixel_freq', U32_MAX)
  if (hertz < SLOWEST_CLOCK)
    throw line.error(`pixel_freq, the 16th figure, is ${hertz}; it must be in Hz, so check that no figure is missing`)
  if (figure('interlaced')) throw line.error('the timing is interlaced, which panelkit cannot convert; use a modeline')
  const mode = modeFromPorches({
    clock: Math.round(hertz / 1000),
    hactive: figure('h_active_pixels'),
    hfrontPorch: figure('h_front_porch'),
    hsyncLen: figure('h_sync_pulse'),
    hbackPorch: figure('h_back_porch'),
    vactive: figure('v_active_lines'),
    vfrontPorch: figure('v_front_porch'),
    vsyncLen: figure('v_sync_pulse'),
    vbackPorch: figure('v_back_porch'),
  })
  const unused = ['v_sync_offset_a', 'v_sync_offset_b', 'pixel_rep'].filter((name) => figure(name) > 0)
  if (unused.length > 0)
    findings.push(
      RPI_RULES.finding(
        'rpi-parameter',
        `a mode cannot hold ${unused.join(', ')}, so panelkit left that out`,
        line.place,
      ),
    )
  findings.push(...line.rateMismatch(mode, Number(word('frame_rate'))))
  line.addMode([], mode)
  // The manual says only that a 1 here "inverts" a default, and not how that combines with dpi_output_format.
  const unknown = SYNCS.filter(([name]) => figure(name, 1) === 1 || !hasOutputFormat)
  if (unknown.length > 0) {
    const polarities = unknown.map(([name]) => `${name} ${figure(name)}`).join(' and ')
    const message = `Raspberry Pi's manual does not say which level a sync has with ${polarities}, so the mode leaves that out; take the levels from the datasheet, as in --set modes.0.flags=NHSYNC,NVSYNC`
    findings.push(RPI_RULES.finding('rpi-polarity', message, { ...line.place, path: 'modes.0.flags' }))
  }
  const flags = SYNCS.filter((sync) => !unknown.includes(sync)).map(([, flag]) => flag)
  return flags.length > 0 ? { ...mode, flags } : mode
}
