// The output of kms++'s kmsprint: its tree, and its list of modes (`-m`).
import type { ModeFlag } from '../../panel/constants.ts'
import { PanelkitError } from '../../panel/errors.ts'
import { sameSignal } from '../../panel/mode.ts'
import type { Source } from '../../panel/panel.ts'
import { FASTEST_CLOCK, type PastedLine, pastedLines, unwrapped } from '../modeline/paste.ts'
import { FLAG_BITS, modeOf, type Output, Outputs, readingOf } from './outputs.ts'
import { KMSPRINT_MODE } from './recognise.ts'

const CONNECTOR = /\bConnector \d+ \(\d+\) ([\w-]{1,32})/
const CRTC = /\bCrtc (\d{1,3}) \(\d+\)/
/** A row that ends at its clock or its horizontal figures. */
const CUT_SHORT = /\dx\d+i?(?:@[\d.]+)?(?: +\d+\.\d{3}(?: +[\d/]+[-+?]?)?)? *$/
const PREFERRED = 1 << 3
const SIGNS: Record<string, string> = { '+': 'P', '-': 'N' }

/** Active, front porch, sync and back porch, as the positions at which each ends. */
function positions(porches: string): string[] {
  let sum = 0
  return porches.split('/').map((figure) => {
    sum += Number(figure)
    return String(sum)
  })
}

function readMode(line: PastedLine, match: RegExpExecArray, { modes, findings }: Output): void {
  const [row, megahertz = '', across = '', hsign = '', down = '', vsign = ''] = match
  const rest = line.text.slice(match.index + row.length)
  const words = rest.toUpperCase().split(/[\s|]+/)
  // Older releases give the flags and the type as numbers.
  const [, bits = '0', type = '0'] = /\) +(0x[\da-f]+|0) +(0x[\da-f]+|0)\b/.exec(rest) ?? []
  const named = [
    ...[`${SIGNS[hsign]}HSYNC`, `${SIGNS[vsign]}VSYNC`, ...words],
    ...(/\dx\d+i\b/.test(line.text) ? ['INTERLACE'] : []),
    ...(words.includes('2X') ? ['DBLCLK'] : []),
  ]
  const flags = FLAG_BITS.flatMap((flag, bit): ModeFlag[] =>
    flag && (named.includes(flag) || Number(bits) & (1 << bit)) ? [flag] : [],
  )
  const clock = line.figure('the clock in kHz', megahertz.replace(/[.,]/, ''), FASTEST_CLOCK)
  const isPreferred = words.includes('P') || (Number(type) & PREFERRED) !== 0
  const mode = modeOf(line, clock, [...positions(across), ...positions(down)], flags, isPreferred)
  // The list of modes may follow the tree, whose CRTC has the same mode without its type.
  const same = modes.find((other) => sameSignal(other, mode))
  if (same && mode.type) same.type = mode.type
  // A CRTC that is off has a mode of zeros.
  if (mode.hdisplay === 0 || !line.addMode(modes, mode)) return
  const stated = /\((\d+[.,]\d+)\)/.exec(rest)?.[1] ?? '0'
  // kmsprint's rate takes no account of a double scan.
  const rates = flags.includes('DBLSCAN') ? [] : line.rateMismatch(mode, Number(stated.replace(',', '.')))
  findings.push(...line.repairs(), ...rates)
}

/** Reads the output of `kmsprint`. Each connector that has a mode is one panel. */
export function readKmsprint(input: string | Uint8Array): Source {
  const outputs = new Outputs()
  let connector: Output | undefined
  let connectorColumn = 0
  for (const line of unwrapped(pastedLines(input, 'log'), CUT_SHORT, /^[>\s]{0,40}\d+(?:\/|\.\d{3} )/)) {
    const [named, crtc, mode] = [CONNECTOR, CRTC, KMSPRINT_MODE].map((pattern) => pattern.exec(line.text))
    if (named) [connector, connectorColumn] = [outputs.get(named[1], true), named.index]
    if (!mode) continue
    // In the tree, a CRTC is indented under its connector. `kmsprint -l` does not say whose it is.
    const isLoose = crtc && (!connector || crtc.index <= connectorColumn)
    readMode(line, mode, isLoose ? outputs.get(`crtc-${crtc[1]}`) : (connector ?? outputs.get()))
  }
  const readings = outputs.withModes().map(readingOf)
  if (readings.length > 0) return { readings, findings: [] }
  throw new PanelkitError(
    'not-found',
    'it has no mode with a clock and porches; paste the whole output of "kmsprint -m"',
  )
}
