// What a DSI or SPI descriptor does to its panel from off to off. Two spellings of the same cycle give the same steps.
import { controlBusOf, controlOf } from '../panel/control.ts'
import { hexBytes } from '../panel/dsi/commands.ts'
import { type Dsi, type DsiSequenceName, resetStates } from '../panel/dsi/dsi.ts'
import { dsiForMode, ownCommands } from '../panel/dsi/mode-commands.ts'
import { actionsOf, type DsiPacket, PACKET_TYPES, PERIPHERAL_TYPES, usualMode } from '../panel/dsi/packets.ts'
import { type DsiSwitch, hasResetPin, supplyPlan } from '../panel/dsi/switches.ts'
import type { Mode, Panel } from '../panel/panel.ts'

type Action =
  | { kind: 'packet'; packet: DsiPacket }
  | DsiSwitch
  | { kind: 'wait'; ms: number }
  /** What the host does between the driver's calls. */
  | { kind: 'stage'; name: 'video on' | 'picture shown' | 'video off' }

export type CycleStep = Action & {
  /** The supplies and the reset belong to `on` and `off`. */
  sequence: DsiSequenceName
  /** Where the descriptor says so, such as `dsi.on.12` or `delay.prepare`. */
  path?: string
}

type Unplaced = Action & { path?: string }

const wait = (ms: number | undefined, path: string): Unplaced[] => (ms ? [{ kind: 'wait', ms, path }] : [])
const pin = (name: string, on: boolean, path: string): Unplaced => ({ kind: 'pin', name, on, path })

function powerUp(dsi: Dsi, panel: Panel): Unplaced[] {
  const [bus, { delay }] = [controlBusOf(panel), panel]
  return [
    ...(dsi.pins ?? []).map(({ name, startsAsserted = false }, at) => pin(name, startsAsserted, `${bus}.pins.${at}`)),
    ...supplyPlan(dsi).flatMap(({ name, inPowerUp, onDelay }, at): Unplaced[] => {
      const path = `${bus}.supplies.${at}`
      return inPowerUp ? [{ kind: 'supply', name, on: true, path }, ...wait(onDelay, `${path}.onDelay`)] : []
    }),
    ...(dsi.enableGpio ? [pin('enable', true, `${bus}.enableGpio`)] : []),
    ...wait(delay?.prepare, 'delay.prepare'),
    ...resetStates(dsi).flatMap(({ asserted, ms }, at) => [
      pin('reset', asserted, `${bus}.reset.${at}`),
      ...wait(ms, `${bus}.reset.${at}.delay`),
    ]),
  ]
}

function powerDown(dsi: Dsi, panel: Panel): Unplaced[] {
  const [bus, { delay }] = [controlBusOf(panel), panel]
  const supplies = supplyPlan(dsi).map(({ name, offDelay }, at): Unplaced[] => [
    ...wait(offDelay, `${bus}.supplies.${at}.offDelay`),
    { kind: 'supply', name, on: false, path: `${bus}.supplies.${at}.off` },
  ])
  return [
    ...(hasResetPin(dsi) ? [pin('reset', true, `${bus}.reset.off`)] : []),
    ...(dsi.enableGpio ? [pin('enable', false, `${bus}.enableGpio.off`)] : []),
    ...supplies.reverse().flat(),
    ...wait(delay?.unprepare, 'delay.unprepare'),
  ]
}

/** Leaves out each switch to the level that its pin or supply already has. Only the reset starts asserted. */
function onlyChanges(steps: readonly CycleStep[]): CycleStep[] {
  const levels = new Map([['pin reset', true]])
  return steps.filter((step) => {
    if (step.kind !== 'pin' && step.kind !== 'supply') return true
    const key = `${step.kind} ${step.name}`
    const isChange = step.on !== (levels.get(key) ?? false)
    levels.set(key, step.on)
    return isChange
  })
}

/** The packets, switches and waits of one power cycle in `mode`, in their order. Waits may follow each other. */
export const powerCycleOf = (panel: Panel, mode?: Mode): CycleStep[] => onlyChanges(everyStepOf(panel, mode))

/** The same with the switches that change nothing in the first cycle. */
export function everyStepOf(panel: Panel, mode?: Mode): CycleStep[] {
  const dsi = dsiForMode(controlOf(panel), mode)
  const bus = controlBusOf(panel)
  const own = mode && ownCommands(dsi, mode)
  const sent = (name: DsiSequenceName) =>
    actionsOf(dsi, name).flatMap(({ packet, change, waitMs }, at): Unplaced[] => {
      const path = `${bus}.${own?.[name] ? `modeCommands.${dsi.modeCommands?.indexOf(own)}.` : ''}${name}.${at}`
      const action: Action | undefined = packet ? { kind: 'packet', packet } : change
      return [...(action ? [{ ...action, path }] : []), ...wait(waitMs, `${path}.delay`)]
    })
  const sequences: [DsiSequenceName, Unplaced[]][] = [
    ['on', [...powerUp(dsi, panel), ...sent('on')]],
    ['postOn', [{ kind: 'stage', name: 'video on' }, ...sent('postOn'), ...wait(panel.delay?.enable, 'delay.enable')]],
    [
      'preOff',
      [{ kind: 'stage', name: 'picture shown' }, ...sent('preOff'), ...wait(panel.delay?.disable, 'delay.disable')],
    ],
    ['off', [{ kind: 'stage', name: 'video off' }, ...sent('off'), ...powerDown(dsi, panel)]],
  ]
  return sequences.flatMap(([sequence, steps]) => steps.map((step) => ({ ...step, sequence })))
}

function packetText({ type, bytes }: DsiPacket): string {
  const kind = PACKET_TYPES.get(type)?.kind
  if (kind === 'peripheral') return `peripheral ${type === PERIPHERAL_TYPES.turn_on ? 'turn_on' : 'shutdown'}`
  if (kind === 'compression') return `compression ${bytes[0] ? 'on' : 'off'}`
  return `${kind} ${hexBytes(bytes)}`.trim()
}

/** Such as `dcs B9 FF 83 94` or `wait 120 ms`. A packet's speed is named where it is not the usual one of `dsi`. */
export function stepText(step: CycleStep, dsi?: Dsi): string {
  if (step.kind === 'wait') return `wait ${step.ms} ms`
  if (step.kind === 'stage') return step.name
  if (step.kind !== 'packet')
    return step.kind === 'pin'
      ? `${step.on ? 'assert' : 'release'} ${step.name}`
      : `supply ${step.name} ${step.on ? 'on' : 'off'}`
  const { mode, link } = step.packet
  const speed = mode === usualMode(dsi) ? '' : ` (${mode})`
  return `${packetText(step.packet)}${speed}${link === undefined ? '' : ` (link ${link})`}`
}
