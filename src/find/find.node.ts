import { usageError } from '../panel/errors.ts'
import type { Panel, Reading } from '../panel/panel.ts'
import { unknownPanels } from './log-line.ts'
import type { KernelMatch } from './match.ts'

/** The options of `findInKernel`. */
export interface FindOptions {
  /** The folder that keeps what was read of the tree, or false for none. The default is in the user's cache folder. */
  cache?: string | false
}

function asReading(panel: Reading | Panel | string): Reading {
  if (typeof panel !== 'string') return 'panel' in panel ? panel : { panel, findings: [] }
  const [reading, another] = unknownPanels(panel)
  if (reading && !another) return reading
  throw usageError(
    'the text must report one panel, as in "Unknown panel CMN 0x142b"; read other sources with readSource',
  )
}

/**
 * The entries and drivers of the Linux tree in the folder `tree` that serve a panel or its controller chip, best first.
 * A string is the kernel's log line "Unknown panel CMN 0x142b".
 */
export async function findInKernel(
  panel: Reading | Panel | string,
  tree: string,
  { cache }: FindOptions = {},
): Promise<KernelMatch[]> {
  const reading = asReading(panel)
  const [{ search }, { loadTree }] = await Promise.all([import('./search.ts'), import('./tree.node.ts')])
  const { entries, spiDrivers } = await loadTree(tree, cache)
  return search(reading, entries, spiDrivers)
}
