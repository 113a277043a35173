// The pins and supplies that steps move. The emulator and the generated driver both follow this.
import {
  allSteps,
  type Dsi,
  type DsiPin,
  type DsiSequenceName,
  type DsiStep,
  type DsiSupply,
  suppliesOf,
} from './dsi.ts'

/** A pin is asserted or released, or a supply goes on or off. */
export interface DsiSwitch {
  kind: 'pin' | 'supply'
  name: string
  on: boolean
}

export function switchOf({ assert, release, supplyOn, supplyOff }: DsiStep): DsiSwitch | undefined {
  const pin = assert ?? release
  if (pin !== undefined) return { kind: 'pin', name: pin, on: assert !== undefined }
  const supply = supplyOn ?? supplyOff
  return supply === undefined ? undefined : { kind: 'supply', name: supply, on: supplyOn !== undefined }
}

export const maySwitch = (step: DsiStep): boolean => step.dcs === undefined && step.generic === undefined

export const isResetPin = (change: DsiSwitch | undefined): change is DsiSwitch & { name: 'reset' } =>
  change?.kind === 'pin' && change.name === 'reset'

/** The switches of these sequences. Most steps are writes, and thousands of them are passed over many times. */
export function switchesOf(dsi: Dsi, sequences: readonly DsiSequenceName[]): DsiSwitch[] {
  const found: DsiSwitch[] = []
  for (const name of sequences) {
    for (const step of dsi[name]?.filter(maySwitch) ?? []) {
      const change = switchOf(step)
      if (change) found.push(change)
    }
  }
  return found
}

const levelsAmong = (changes: readonly DsiSwitch[], kind: DsiSwitch['kind'], name: string) =>
  changes.filter((change) => change.kind === kind && change.name === name).map(({ on }) => on)

/** Whether each step of these sequences that names the pin or supply turns it on. */
export const levelsOf = (dsi: Dsi, sequences: readonly DsiSequenceName[], kind: DsiSwitch['kind'], name: string) =>
  levelsAmong(switchesOf(dsi, sequences), kind, name)

export const STARTING: readonly DsiSequenceName[] = ['on', 'postOn']
/** In these, a failed write ends only the writes: pins and supplies are still switched, in their order. */
export const STOPPING: readonly DsiSequenceName[] = ['preOff', 'off']

export const hasResetPin = (dsi: Dsi = {}): boolean =>
  Boolean(dsi.reset?.length) || allSteps(dsi).some((step) => isResetPin(switchOf(step)))

/** A pin's or supply's name within a C identifier. */
export const cName = (name: string): string => name.replaceAll('-', '_')

/** Every output pin of the panel. */
export const pinsOf = (dsi: Dsi = {}): DsiPin[] => [
  ...(dsi.enableGpio ? [{ name: 'enable' }] : []),
  ...(hasResetPin(dsi) ? [{ name: 'reset', startsAsserted: true }] : []),
  ...(dsi.pins ?? []),
]

export interface PlannedSupply extends DsiSupply {
  /** The usual power-up switches it on. If not, it has no `onDelay`. */
  inPowerUp: boolean
  /** The usual power-down switches it off. If not, it has no `offDelay`, and is on there only after a failure. */
  inPowerDown: boolean
}

/** The supplies, for a `dsi` that holds the sequences of one mode. */
export function supplyPlan(dsi: Dsi): PlannedSupply[] {
  const [starting, stopping] = [switchesOf(dsi, STARTING), switchesOf(dsi, STOPPING)]
  return suppliesOf(dsi).map(({ name, onDelay, offDelay }) => {
    const inPowerUp = levelsAmong(starting, 'supply', name)[0] !== true
    const inPowerDown = levelsAmong(stopping, 'supply', name).at(-1) !== false
    return { name, inPowerUp, inPowerDown, ...(inPowerUp && { onDelay }), ...(inPowerDown && { offDelay }) }
  })
}
