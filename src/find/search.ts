// Everything in a tree's entries that serves a panel, best first.
import { diffPanels } from '../compare/diff.ts'
import { PanelkitError } from '../panel/errors.ts'
import type { Panel, Reading } from '../panel/panel.ts'
import { findChips } from './chips.ts'
import { isAnswer, type KernelMatch, type KernelMatchKind, matchOf, type TreeEntry } from './match.ts'
import { matchNames } from './names.ts'
import { findSpiChips } from './spi-chips.ts'
import { matchTiming } from './timings.ts'

/** The chip comes before the timing, because a panel that needs commands stays dark with another chip's. */
const ORDER: KernelMatchKind[] = ['same-panel', 'same-chip', 'timing', 'similar-name', 'similar-chip']
const NAME_FIELDS = /^(compatible|model|manufacturer|edid)\b/

/** The fields in which the entry does not suit the panel. */
function differences(own: Reading, entry: TreeEntry): string[] {
  try {
    const rows = diffPanels(own, entry).rows.filter(({ verdict }) => verdict === 'different')
    const fields = rows.map(({ path }) => path.replace(/\.\d.*/, ''))
    return [...new Set(fields)].filter((field) => !NAME_FIELDS.test(field))
  } catch (error) {
    if (error instanceof PanelkitError) return []
    throw error
  }
}

function entryMatch(own: Reading, entry: TreeEntry) {
  const name = matchNames(own, entry)
  const timing = matchTiming(own.panel, entry.panel)
  if (!name && !timing) return []
  const fields = differences(own, entry)
  const evidence = [
    ...(name?.evidence ?? []),
    ...(timing ? [timing] : []),
    ...(fields.length > 0 ? [`it differs in ${fields.join(', ')}`] : []),
  ]
  const kind = name && (name.kind === 'same-panel' || !timing) ? name.kind : 'timing'
  return { match: matchOf(kind, entry, evidence), rank: name?.rank ?? Number.MAX_SAFE_INTEGER, faults: fields.length }
}

export interface KernelDrivers {
  entries: readonly TreeEntry[]
  /** The files of the tree's drivers for the chips of spi-chips.ts. */
  spiDrivers?: readonly string[]
}

/** The drivers for a panel's chip, one match for each, with those that are sure first. */
export function chipMatches(panel: Panel, { entries, spiDrivers = [] }: KernelDrivers): KernelMatch[] {
  const all = [...findChips(panel, entries), ...findSpiChips(panel, spiDrivers)]
  const sorted = all.sort((one, other) => Number(isAnswer(other)) - Number(isAnswer(one)))
  return sorted.filter(({ file }, index) => sorted.findIndex((match) => match.file === file) === index)
}

export function search(own: Reading, entries: readonly TreeEntry[], spiDrivers?: readonly string[]): KernelMatch[] {
  const found = entries
    .flatMap((entry) => entryMatch(own, entry))
    .sort((one, other) => one.rank - other.rank || one.faults - other.faults)
  return [...found.map(({ match }) => match), ...chipMatches(own.panel, { entries, spiDrivers })].sort(
    (one, other) => ORDER.indexOf(one.kind) - ORDER.indexOf(other.kind),
  )
}
