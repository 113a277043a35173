// The mode that the arguments of a DotClockFramebuffer or of a BusDisplay give.
import { PanelkitError } from '../../panel/errors.ts'
import type { Finding } from '../../panel/finding.ts'
import { type HarmlessKeys, KeyAccount } from '../../panel/keys.ts'
import { modeFromPorches } from '../../panel/mode.ts'
import type { Mode, Reading } from '../../panel/panel.ts'
import { U16_MAX, U32_MAX } from '../../panel/schema/bounds.ts'
import { modeFromWindow } from '../../panel/spi/window.ts'
import { INIT_RULES } from '../init-code/rules.ts'
import type { Keywords } from './literals.ts'

/** On the ESP32, CircuitPython makes a line a multiple of this many pixels. */
const LINE_STEP = 16
const HARMLESS: HarmlessKeys[] = [
  {
    reason: "They are the board's pins and bus, which `**` usually brings.",
    keys: ['**', 'de', 'vsync', 'hsync', 'dclk', 'red', 'green', 'blue', 'display_bus'],
  },
  { reason: 'It matters only while the clock stands.', keys: ['pclk_idle_high'] },
  { reason: 'It is read as the commands.', keys: ['init_sequence'] },
  {
    reason: 'They say how the program refreshes and lights the panel.',
    keys: /^(?:auto_refresh|native_frames_per_second|brightness|backlight_\w+)$/,
  },
]

/** Reads arguments, and remembers which were asked for. */
class Figures {
  readonly findings: Finding[] = []
  private readonly keywords: Keywords
  private readonly account = new KeyAccount(HARMLESS)
  private readonly missing: string[] = []

  constructor(keywords: Keywords) {
    this.keywords = keywords
  }

  of(key: string, usual?: number, most = U16_MAX): number {
    this.account.use(key)
    const literal = this.keywords.get(key)
    const value = literal ? (literal.kind === 'number' ? literal.value : undefined) : usual
    if (value === undefined) this.missing.push(key)
    else if (!Number.isInteger(value) || value < 0 || value > most)
      throw new PanelkitError('invalid-input', `${key} is ${value}, not a whole number up to ${most}`)
    return value ?? 0
  }

  warn(message: string): void {
    this.findings.push(INIT_RULES.finding('init-library', message))
  }

  /** Reports the arguments that were left over. The mode is given only if none of its figures is missing. */
  finished(mode: Mode): Mode | undefined {
    const unused = this.account.unused(this.keywords.keys())
    if (unused.length > 0)
      this.warn(
        `these arguments are not used: ${this.account.listed(unused, this.keywords.keys())}; if the driver's commands depend on one, pass its file with --commands, and the argument with --define NAME=VALUE`,
      )
    if (Math.max(mode.htotal, mode.vtotal) > U16_MAX)
      throw new PanelkitError('invalid-input', `the figures of the mode add up to more than ${U16_MAX}`)
    if (this.missing.length === 0 && mode.hdisplay > 0 && mode.vdisplay > 0) return mode
    const message = `the mode is left out, because the file gives no number for ${this.missing.join(', ') || 'its size'}; write it there`
    this.findings.push(INIT_RULES.finding('init-mode', message, { path: 'modes' }))
    return undefined
  }
}

export function dotClockReading(keywords: Keywords): Reading {
  const figures = new Figures(keywords)
  const [width, overscan] = [figures.of('width'), figures.of('overscan_left', 0)]
  const hactive = Math.ceil((width + overscan) / LINE_STEP) * LINE_STEP
  const porches = modeFromPorches({
    clock: Math.round(figures.of('frequency', undefined, U32_MAX) / 1000),
    hactive,
    hfrontPorch: figures.of('hsync_front_porch'),
    hsyncLen: figures.of('hsync_pulse_width'),
    hbackPorch: figures.of('hsync_back_porch'),
    vactive: figures.of('height'),
    vfrontPorch: figures.of('vsync_front_porch'),
    vsyncLen: figures.of('vsync_pulse_width'),
    vbackPorch: figures.of('vsync_back_porch'),
  })
  const [hsync, vsync] = [figures.of('hsync_idle_low'), figures.of('vsync_idle_low')]
  // pclk_active_high is the opposite of ESP-IDF's pclk_active_neg. Its HAL calls that the edge of sampling, but its
  // header says that data is "clocked out" on it, so the flag stays marked as inferred.
  const [de, edge] = [figures.of('de_idle_high'), figures.of('pclk_active_high')]
  const mode = figures.finished({ ...porches, flags: [hsync ? 'PHSYNC' : 'NHSYNC', vsync ? 'PVSYNC' : 'NVSYNC'] })
  const { findings } = figures
  if (!mode) return { panel: { connector: 'dpi' }, findings }
  if (hactive !== width)
    figures.warn(
      `CircuitPython sends lines of ${hactive} pixels, and so does this mode; the glass shows only the columns from ${overscan} to ${overscan + width - 1}`,
    )
  if (hsync !== vsync)
    figures.warn('some versions of CircuitPython give VSYNC the polarity of HSYNC; if the picture rolls, try that')
  return {
    panel: {
      connector: 'dpi',
      modes: [mode],
      busFlags: [de ? 'DE_LOW' : 'DE_HIGH', edge ? 'PIXDATA_SAMPLE_POSEDGE' : 'PIXDATA_SAMPLE_NEGEDGE'],
      inferred: { busFlags: 'pclk_active_high is taken to name the edge on which the panel samples' },
    },
    findings,
  }
}

/** CircuitPython turns the picture itself, so `width` and `height` are those after turning, and the offsets are not. */
export function windowReading(keywords: Keywords): Reading {
  const figures = new Figures(keywords)
  const rotation = figures.of('rotation', 0)
  const sides = [figures.of('width'), figures.of('height')]
  const [width = 0, height = 0] = rotation % 180 ? sides.reverse() : sides
  const window = { width, height, xOffset: figures.of('colstart', 0), yOffset: figures.of('rowstart', 0) }
  const mode = figures.finished(modeFromWindow(window))
  if (rotation) figures.warn(`CircuitPython turns the picture by ${rotation}° in software, and the mode is not turned`)
  return { panel: mode ? { modes: [mode] } : {}, findings: figures.findings }
}
