// The modes: the EDID's where it can be believed, else the table's typical one.
import { modeLabel, porchesOf } from '../../panel/mode.ts'
import { modeFields } from '../../panel/mode-fields.ts'
import type { Mode } from '../../panel/panel.ts'
import type { Appendix } from './edid/appendix.ts'
import type { Pair } from './facts/geometry.ts'
import type { Ledger } from './ledger.ts'
import { cited } from './ledger.ts'
import { alike, totalsLabel } from './timing/choice.ts'
import type { OpenTiming, TableMode } from './timing/timing.ts'

function describe(mode: Mode): string {
  const { hfrontPorch, hsyncLen, hbackPorch, vfrontPorch, vsyncLen, vbackPorch } = porchesOf(mode)
  return `${modeLabel(mode)}, ${totalsLabel(mode)}; front/sync/back ${hfrontPorch}/${hsyncLen}/${hbackPorch} and ${vfrontPorch}/${vsyncLen}/${vbackPorch}`
}

/** The EDID's modes, unless they are for another resolution: an appendix may be copied from another model's sheet. */
export function edidModes(appendix: Appendix | undefined, resolution: Pair | undefined, ledger: Ledger): Mode[] {
  const modes = appendix?.panel.modes ?? []
  const fits = (mode: Mode) =>
    !resolution || (mode.hdisplay === resolution.width && mode.vdisplay === resolution.height)
  const [first] = modes
  if (!first || fits(first)) return appendix?.confirmed ? modes : modes.filter(fits)
  const text = `the EDID is for ${modeLabel(first)}, but the panel has ${resolution?.width} × ${resolution?.height} pixels; its modes were left out`
  ledger.contradict('modes', text, appendix)
  return []
}

function enterEdidModes(modes: Mode[], appendix: Appendix, isLikeTable: boolean, ledger: Ledger): void {
  ledger.panel.modes = modes
  for (const [index, mode] of modes.entries())
    ledger.note('read', `modes.${index}`, `${describe(mode)}; from the EDID`, appendix)
  const reason = `whole timings of an EDID that no checksum confirms${isLikeTable ? '; the first agrees with the table' : ''}`
  if (!appendix.confirmed) ledger.mark('modes', reason, appendix)
}

function enterTableMode({ mode, at, inferred }: TableMode, ledger: Ledger): void {
  ledger.panel.modes = [mode]
  ledger.note('read', 'modes.0', `${describe(mode)}; from the table`, at)
  if (inferred.length > 0) ledger.mark('modes.0', inferred.join('; '), at)
}

function askForMode(
  { cause, reason, advice, at, suggested }: OpenTiming,
  resolution: Pair | undefined,
  ledger: Ledger,
): void {
  ledger.miss('modes', reason, undefined, at)
  const fix = '`panelkit import` prints the command in which to give its figures'
  ledger.report('datasheet-no-mode', `no mode was read: ${reason}; ${fix}`, { ...cited(at), path: 'modes' })
  const sentences = [
    'What are the pixel clock and the porches?',
    `${reason.replace(/^./, (first) => first.toUpperCase())}.`,
    advice,
  ]
  const fields = modeFields({ hactive: resolution?.width, vactive: resolution?.height }, suggested)
  ledger.ask({ topic: 'timing', cause, text: sentences.filter(Boolean).join(' '), fields }, at)
}

export function readModes(
  fromEdid: Mode[],
  appendix: Appendix | undefined,
  timing: TableMode | OpenTiming,
  resolution: Pair | undefined,
  ledger: Ledger,
): void {
  const [first] = fromEdid
  const table = 'mode' in timing ? timing : undefined
  const differs = first && table && !alike(first, table.mode)
  if (differs) {
    const [taken, severity] = appendix?.confirmed ? (["EDID's", 'info'] as const) : (["table's", 'warning'] as const)
    const text = `the table's typical mode is ${totalsLabel(table.mode)} and the EDID's is ${totalsLabel(first)}; the ${taken} was taken`
    ledger.contradict('modes', text, table.at, severity)
  }
  if (first && appendix && (appendix.confirmed || !differs))
    enterEdidModes(fromEdid, appendix, table !== undefined, ledger)
  else if ('mode' in timing) enterTableMode(timing, ledger)
  else askForMode(timing, resolution, ledger)
}
