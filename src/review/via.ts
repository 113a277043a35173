// The hosts and bridges that the page offers. A choice is kept as its names with commas, which `--via` takes too.
import type { Panel } from '../panel/panel.ts'
import { chainOf, chainsTo, type ViaOptions } from '../via/chain.ts'
import type { Edits } from './edits.ts'

type Chosen = Edits['options']

export const offeredChains = ({ connector }: Panel): string[] =>
  connector ? chainsTo(connector).map((names) => names.join(',')) : []

const hasBridge = ({ via }: Chosen) => via !== undefined && chainOf({ via: [via] })?.bridge !== undefined

/** The options of a bridge apply only once one is chosen. */
export const optionApplies = (name: string, chosen: Chosen): boolean => !name.startsWith('bridge-') || hasBridge(chosen)

/** Drops a chain that was chosen for another connector, and the options that go with it. */
export function withFittingChain(options: Chosen, panel: Panel): Chosen {
  const { via = '', ...others } = options
  const fitting = offeredChains(panel).includes(via) ? options : others
  return Object.fromEntries(Object.entries(fitting).filter(([name]) => optionApplies(name, fitting)))
}

export const LANE_CHOICES = ['1', '2', '3', '4']

export function chosenVia({ via, 'bridge-lanes': lanes = '' }: Chosen): ViaOptions {
  return { via: via ? [via] : [], bridgeLanes: LANE_CHOICES.includes(lanes) ? Number(lanes) : undefined }
}
