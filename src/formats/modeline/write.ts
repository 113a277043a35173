import { missingFact } from '../../panel/errors.ts'
import type { ReportOptions } from '../../panel/finding.ts'
import { MODE_FIELDS, modeLabel, preferredFirst } from '../../panel/mode.ts'
import { MODE_SETTINGS } from '../../panel/mode-fields.ts'
import type { Panel } from '../../panel/panel.ts'
import { requireVideoTiming } from '../../panel/spi/window.ts'
import { MODELINE_FLAGS } from './flags.ts'
import { PASTE_RULES } from './rules.ts'

/** One X11 `Modeline` a mode, the preferred first. */
export function toModelines(panel: Panel, { report }: ReportOptions = {}): string {
  requireVideoTiming(panel, 'a modeline')
  const modes = preferredFirst(panel)
  if (modes.length === 0) throw missingFact('the panel has no mode', ...MODE_SETTINGS)
  const uses = new Map<string, number>()
  const lines = modes.map((mode) => {
    // Named as cvt names its modes. X needs the names to differ.
    const name = modeLabel(mode).replace('@', '_')
    const use = (uses.get(name) ?? 0) + 1
    uses.set(name, use)
    const flags = mode.flags ?? []
    for (const flag of flags.filter((flag) => flag !== 'HSKEW' && !MODELINE_FLAGS[flag])) {
      report?.(PASTE_RULES.finding('modeline', `mode ${modeLabel(mode)}: a modeline cannot hold the flag ${flag}`))
    }
    return [
      `Modeline "${name}${use > 1 ? `_${use}` : ''}"`,
      (mode.clock / 1000).toFixed(mode.clock % 10 === 0 ? 2 : 3),
      ...MODE_FIELDS.slice(1).map((field) => mode[field]),
      ...flags.flatMap((flag) => MODELINE_FLAGS[flag] ?? []),
      ...(mode.hskew ? ['HSkew', mode.hskew] : []),
      ...(mode.vscan ? ['VScan', mode.vscan] : []),
    ].join(' ')
  })
  return `${lines.join('\n')}\n`
}
