// Steps that no driver can follow, because of what the rest of the descriptor says.
import { type ControlBus, controlBusOf, controlOf } from '../control.ts'
import { PanelkitError, setFlags } from '../errors.ts'
import type { Panel } from '../panel.ts'
import { type Dsi, type DsiStep, SEQUENCE_NAMES, suppliesOf } from './dsi.ts'
import { dsiOfEachMode } from './mode-commands.ts'
import { cName, maySwitch, pinsOf, supplyPlan, switchOf } from './switches.ts'

/** Where the first step that passes `test` stands, such as `dsi.on[3]`. */
function pathOf(bus: ControlBus, dsi: Dsi, test: (step: DsiStep) => boolean): string | undefined {
  for (const [set, sequences] of [dsi, ...(dsi.modeCommands ?? [])].entries()) {
    for (const name of SEQUENCE_NAMES) {
      const index = sequences[name]?.findIndex(test) ?? -1
      if (index >= 0) return `${bus}.${set > 0 ? `modeCommands[${set - 1}].` : ''}${name}[${index}]`
    }
  }
  return undefined
}

function* nameFaults(bus: ControlBus, dsi: Dsi): Generator<string> {
  if (dsi.enableGpio && dsi.pins?.some(({ name }) => name === 'enable')) {
    yield `${bus}.enableGpio and ${bus}.pins both have the enable pin; remove it from ${bus}.pins or, if only steps are to move it, pass ${setFlags(`${bus}.enableGpio=false`)}`
  }
  for (const [kind, key, items] of [
    ['pin', `${bus}.pins`, pinsOf(dsi)],
    ['supply', `${bus}.supplies`, suppliesOf(dsi)],
  ] as const) {
    const names = items.map(({ name }) => name)
    const twin = names.find((name) => names.some((other) => other !== name && cName(other) === cName(name)))
    if (twin) yield `${key} has "${twin}" and a name that differs only in - and _, which are the same in C; rename one`
    let unknown: string | undefined
    const path = pathOf(bus, dsi, (step) => {
      const change = maySwitch(step) ? switchOf(step) : undefined
      unknown = change?.kind === kind && !names.includes(change.name) ? change.name : undefined
      return unknown !== undefined
    })
    if (!path) continue
    const known = names.length > 0 ? `has only ${names.join(', ')}` : 'has none'
    yield `${path} names the ${kind} "${unknown}", and the panel ${known}; fix the name, or add it to ${key}`
  }
}

/** The first step of a power cycle that switches a supply to the state that it has. */
function repeatedSwitch(bus: ControlBus, dsi: Dsi, ofMode: Dsi): string | undefined {
  const isOn = new Map(supplyPlan(ofMode).map(({ name, inPowerUp }) => [name, inPowerUp]))
  for (const step of SEQUENCE_NAMES.flatMap((name) => ofMode[name]?.filter(maySwitch) ?? [])) {
    const change = switchOf(step)
    if (change?.kind !== 'supply') continue
    const [state, opposite] = change.on ? ['on', 'off'] : ['off', 'on']
    if (isOn.get(change.name) === change.on) {
      return `${pathOf(bus, dsi, (other) => other === step)} switches ${change.name} ${state}, and it is ${state} already; remove the step, or switch the supply ${opposite} before it`
    }
    isOn.set(change.name, change.on)
  }
  return undefined
}

/** A driver has one power-up and one power-down for all its modes. */
function* modeDisagreements(byMode: readonly Dsi[]): Generator<string> {
  const [first = [], ...others] = byMode.map(supplyPlan)
  for (const [index, supply] of first.entries()) {
    for (const [key, step] of [
      ['inPowerUp', 'supplyOn'],
      ['inPowerDown', 'supplyOff'],
    ] as const) {
      if (others.every((plan) => plan[index]?.[key] === supply[key])) continue
      yield `only some modes have the step "${step}: ${supply.name}"; see dsi.modeCommands, and give it to all modes or to none`
    }
  }
}

export function stepFaults(panel: Panel): string[] {
  const [bus, dsi = {}] = [controlBusOf(panel), controlOf(panel)]
  const byMode = dsiOfEachMode(panel)
  const linked = dsi.links !== 2 && pathOf(bus, dsi, ({ link }) => link !== undefined)
  const faults = [
    ...nameFaults(bus, dsi),
    ...(linked ? [`${linked} names a link, and the panel has only one; remove "link", or set dsi.links to 2`] : []),
    ...byMode.flatMap((ofMode) => repeatedSwitch(bus, dsi, ofMode) ?? []),
    ...modeDisagreements(byMode),
  ]
  return [...new Set(faults)]
}

/** Throws `invalid-descriptor` unless a driver can follow the steps. */
export function requireSoundSteps(panel: Panel): void {
  const faults = stepFaults(panel)
  if (faults.length > 0) throw new PanelkitError('invalid-descriptor', faults.join('\n'))
}
