// The options that `check`, `fit` and `gen dts` share.
import type { Options, Values } from '../support/options.ts'
import { BRIDGES } from './bridges.ts'
import { chainOf, type ViaOptions } from './chain.ts'
import { HOSTS } from './hosts.ts'

export const VIA_OPTIONS = {
  via: {
    value: 'NAME',
    multiple: true,
    choices: [...[...HOSTS, ...BRIDGES].map(({ name }) => name), 'help'],
    help: 'the host, and then any bridge, that drives the panel; "--via help" lists them with their limits',
  },
  'bridge-lanes': { value: 'N', help: 'the DSI lanes that are wired to the bridge (default: all that both ends have)' },
} as const satisfies Options

/** Throws at once if a name is wrong, so that no source is read in vain. */
export function viaOptions({ via, 'bridge-lanes': lanes }: Values<typeof VIA_OPTIONS>): ViaOptions {
  const options = { via, bridgeLanes: lanes === undefined ? undefined : Number(lanes) }
  chainOf(options)
  return options
}
