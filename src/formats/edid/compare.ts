import { modeLabel, preferredFirst, sameFigures, sameSignal } from '../../panel/mode.ts'
import type { Mode, Panel } from '../../panel/panel.ts'
import { bytesOfHex } from '../../support/bytes.ts'
import { BLOCK_SIZE, hasEdidHeader } from './layout.ts'
import { edidToReading } from './to-panel.ts'

/** mm. EDIDs round or cut the datasheet's size. */
const SIZE_SLACK = 1

/** The descriptor that the panel's EDID bytes give on their own. */
function ownEdidPanel({ edid }: Panel): Panel | undefined {
  const bytes = bytesOfHex(edid?.bytes ?? '')
  return bytes.length >= BLOCK_SIZE && hasEdidHeader(bytes) ? edidToReading(bytes).panel : undefined
}

/** Whether the panel's own EDID has a timing with the mode's figures. */
export const edidListsMode = (panel: Panel, mode: Mode): boolean =>
  ownEdidPanel(panel)?.modes?.some((own) => sameFigures(own, mode)) ?? false

/** Where a descriptor and the EDID bytes that it holds disagree. What either leaves out is no disagreement. */
export function differencesFromEdid(panel: Panel): string[] {
  const own = ownEdidPanel(panel)
  if (!own) return panel.edid?.bytes === undefined ? [] : ['edid.bytes is not an EDID']
  const differences: string[] = []
  const compare = (what: string, ours: unknown, theirs: unknown) => {
    if (ours !== undefined && theirs !== undefined && ours !== theirs)
      differences.push(`${what} is ${ours}, but the EDID's is ${theirs}`)
  }
  for (const key of ['vendor', 'productId', 'name'] as const) compare(`edid.${key}`, panel.edid?.[key], own.edid?.[key])
  for (const key of ['bpc', 'connector', 'links'] as const) compare(key, panel[key], own[key])
  for (const side of ['width', 'height'] as const) {
    if (panel.size && own.size && Math.abs(panel.size[side] - own.size[side]) > SIZE_SLACK) {
      compare(`size.${side}`, panel.size[side], own.size[side])
    }
  }
  const [modes, theirs] = [preferredFirst(panel), preferredFirst(own)]
  const added = modes.filter((mode) => !theirs.some((other) => sameSignal(mode, other)))
  const dropped = theirs.filter((mode) => !modes.some((other) => sameSignal(mode, other)))
  if (added.length > 0) differences.push(`the EDID has no timing like that of ${added.map(modeLabel).join(', ')}`)
  else if (dropped.length > 0) differences.push(`the EDID also has ${dropped.map(modeLabel).join(', ')}`)
  else if (modes[0] && theirs[0] && !sameSignal(modes[0], theirs[0]))
    differences.push(`the EDID prefers ${modeLabel(theirs[0])}`)
  return differences
}
