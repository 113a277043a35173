// U-Boot's CONFIG_VIDEO_LCD_MODE and `video=ctfb:` strings, as video_get_params in drivers/video/videomodes.c reads them.
import { PanelkitError } from '../../panel/errors.ts'
import type { Finding } from '../../panel/finding.ts'
import { KeyAccount } from '../../panel/keys.ts'
import type { Panel, Reading, Source } from '../../panel/panel.ts'
import { U32_MAX } from '../../panel/schema/bounds.ts'
import { present } from '../../support/present.ts'
import { FBDEV_RULES } from '../fbset/rules.ts'
import { type Videomode, videomodeReading } from '../fbset/videomode.ts'
import { type PastedLine, pastedLines } from '../modeline/paste.ts'
import { looksLikeUBootLcdMode } from './recognise.ts'

const MOST_MODES = 64
const REQUIRED = {
  x: 'xres',
  y: 'yres',
  le: 'left_margin',
  ri: 'right_margin',
  up: 'upper_margin',
  lo: 'lower_margin',
  hs: 'hsync_len',
  vs: 'vsync_len',
}
const OPTIONAL = { pclk: 'pixclock', pclk_khz: 'kilohertz', refresh: 'refresh', sync: 'sync', vmode: 'vmode' }
const BOTH_SYNCS = 3
/** U-Boot's lcdc.c sets a polarity bit for a low sync, and Linux's sun4i_tcon.c, after measurement, for a high one. */
const SUNXI_SYNCS = "on Allwinner's pins, U-Boot makes a sync active low where its bit of `sync` is set"
const BPC_BY_DEPTH = new Map([
  [16, 6],
  [18, 6],
  [24, 8],
])
const CONNECTOR_OPTIONS = new Map<string, Panel['connector']>([
  ['CONFIG_VIDEO_LCD_PANEL_PARALLEL', 'dpi'],
  ['CONFIG_VIDEO_LCD_PANEL_LVDS', 'lvds'],
  ['CONFIG_VIDEO_LCD_IF_LVDS', 'lvds'],
])

function valuesOn({ text }: PastedLine): Map<string, string> {
  const words = text.replace(/ ?([,:]) ?/g, '$1').split(/[\s"'=\\]|\bctfb:/)
  const items = words.find((word) => /\bpclk(?:_khz)?:/.test(word))?.split(',') ?? []
  return new Map(items.filter(Boolean).map((item) => [item.replace(/:.*/, ''), item.replace(/^[^:]*:?/, '')]))
}

function readingOfLine(line: PastedLine): Reading {
  const values = valuesOn(line)
  const account = new KeyAccount([])
  for (const key of Object.keys({ ...REQUIRED, ...OPTIONAL, depth: '' })) account.use(key)
  const unknown = account.listed(account.unused(values.keys()), values.keys())
  const missing = Object.keys(REQUIRED).filter((key) => !values.has(key))
  if (missing.length > 0)
    throw line.error(
      `the mode lacks ${missing.join(', ')}, which U-Boot would take from a built-in mode; give every figure${unknown && `, and check ${unknown}`}`,
    )
  function figure(key: string): number {
    const word = values.get(key) ?? '0'
    if (word.startsWith('0x')) throw line.error(`${key} is ${word.slice(0, 20)}, but U-Boot reads only decimal here`)
    return line.figure(key, word, U32_MAX)
  }
  const figures = Object.entries({ ...REQUIRED, ...OPTIONAL }).map(([key, member]) => [member, figure(key)])
  const given = Object.fromEntries(figures) as Videomode
  // Only Allwinner's driver takes the string without `ctfb:`.
  const isSunxi = !line.text.includes('ctfb:')
  const { panel, findings } = videomodeReading(line, isSunxi ? { ...given, sync: given.sync ^ BOTH_SYNCS } : given)
  if (isSunxi) panel.inferred = { ...panel.inferred, 'modes.0.flags': SUNXI_SYNCS }
  const warn = FBDEV_RULES.collector(findings, () => line.place)
  findings.push(...line.repairs())
  if (unknown) warn('fb-unread', `these keys of the mode are not read: ${unknown}`)
  if (figure('pclk') && figure('pclk_khz')) warn('fb-unread', 'pclk is not read, because pclk_khz gives the clock')
  // After ctfb:, depth is that of the frame buffer, and says nothing of the panel.
  const bpc = isSunxi ? BPC_BY_DEPTH.get(figure('depth')) : undefined
  if (figure('depth') && !bpc)
    warn(
      'fb-unread',
      `depth:${figure('depth')} does not give the panel's bits per colour; supply them with --set bpc=N`,
    )
  return { panel: present({ ...panel, bpc }), findings, aliases: [`line-${line.number}`] }
}

/** Reads each mode string of a U-Boot defconfig or environment as one panel. */
export function readUBootLcdMode(input: string | Uint8Array): Source {
  const readings: Reading[] = []
  const options = new Set<string>()
  for (const line of pastedLines(input, 'defconfig')) {
    const option = /^[>+\s]{0,40}(CONFIG_VIDEO_(?:LCD|VGA)_\w+)=(?!n\b|"")/.exec(line.text)?.[1]
    if (looksLikeUBootLcdMode(line.text)) readings.push(readingOfLine(line))
    else if (option) options.add(option)
    if (readings.length > MOST_MODES)
      throw new PanelkitError('too-large', `it has more than ${MOST_MODES} modes; keep only that of your panel`)
  }
  const [only, other] = readings
  if (!only) throw new PanelkitError('not-found', 'it has no CONFIG_VIDEO_LCD_MODE with a clock and porches')
  if (!other) only.aliases = ['lcd-mode']
  const account = new KeyAccount([])
  // With several modes, nothing says whose an option is.
  for (const [option, connector] of other ? [] : CONNECTOR_OPTIONS) {
    account.use(option)
    if (options.has(option)) only.panel.connector = connector
  }
  const findings: Finding[] = []
  const unused = account.unused(options)
  const message = `these options are not read, so carry the board's pins and clock phase over by hand: ${unused.slice(0, 40).join(', ').slice(0, 2000)}`
  if (unused.length > 0) findings.push(FBDEV_RULES.finding('fb-unread', message))
  return { readings, findings }
}
