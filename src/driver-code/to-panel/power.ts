// Takes from a timeline what a descriptor's usual power-up and power-down do. The rest stays as steps, in the driver's order.
import { DSI_LIMITS, type Dsi, type DsiSupply, type ResetStep } from '../../panel/dsi/dsi.ts'
import { isResetPin } from '../../panel/dsi/switches.ts'
import type { Delay } from '../../panel/panel.ts'
import { present } from '../../support/present.ts'
import { type Moment, milliseconds, type Origins, type Timeline } from './timeline.ts'

export interface Power extends Pick<Dsi, 'supplies' | 'enableGpio' | 'pins' | 'reset'> {
  delay: Delay
}

const isSupply = (moment: Moment | undefined, on: boolean) =>
  moment?.change?.kind === 'supply' && moment.change.on === on
const isPin = (moment: Moment | undefined, name: string, on: boolean) =>
  moment?.change?.kind === 'pin' && moment.change.name === name && moment.change.on === on
const wait = (moment: Moment | undefined) => milliseconds(moment) || undefined

/** A descriptor's reset starts asserted. Where the driver's does not, it is released as soon as the supplies are on. */
function releaseEarly({ on, startingLevels }: Timeline): void {
  if (startingLevels.get('reset') !== false) return
  const first = on.findIndex(({ write, change }) => write || isResetPin(change))
  const at = on.slice(0, first < 0 ? undefined : first).findLastIndex((moment) => isSupply(moment, true)) + 1
  const untilChange = on.slice(Math.max(at - 1, 0), first)
  // A release that no time passes in would only be a glitch.
  if (on[first]?.change && untilChange.every(({ microseconds }) => microseconds === 0)) return
  const before = on[at - 1] ?? (on[0] && !on[0].change && !on[0].write ? on.shift() : undefined)
  on.splice(at, 0, {
    change: { kind: 'pin', name: 'reset', on: false },
    microseconds: before?.microseconds ?? 0,
    waitEvent: before?.waitEvent,
  })
  if (before) before.microseconds = 0
}

/** The usual order: supplies, the enable pin, `delay.prepare`, the reset. */
function takePowerUp(
  { on, startingLevels, endingLevels }: Timeline,
  supplies: readonly DsiSupply[],
  origins: Origins,
): Power {
  let last: Moment | undefined
  let lastSupply: DsiSupply | undefined
  for (const [at, supply] of supplies.entries()) {
    if (!isSupply(on[0], true) || on[0]?.change?.name !== supply.name) break
    last = on.shift()
    origins.set(`dsi.supplies.${at}`, last?.event).set(`dsi.supplies.${at}.onDelay`, last?.waitEvent)
    lastSupply = Object.assign(supply, present({ onDelay: wait(last) }))
  }
  const enableGpio = isPin(on[0], 'enable', true) && !startingLevels.get('enable') && !endingLevels.get('enable')
  if (enableGpio) {
    last = on.shift()
    origins.set('dsi.enableGpio', last?.event)
  } else if (lastSupply) delete lastSupply.onDelay
  else if (on[0] && !on[0].change && !on[0].write) last = on.shift()
  origins.set('delay.prepare', last?.waitEvent)
  const reset: ResetStep[] = []
  while (isResetPin(on[0]?.change) && reset.length < DSI_LIMITS.resetSteps) {
    const moment = on.shift()
    origins.set(`dsi.reset.${reset.length}`, moment?.event).set(`dsi.reset.${reset.length}.delay`, moment?.waitEvent)
    reset.push(moment?.change?.on ? { assert: milliseconds(moment) } : { release: milliseconds(moment) })
  }
  return {
    enableGpio: enableGpio || undefined,
    reset: reset.length > 0 ? reset : undefined,
    delay: { prepare: wait(last) },
  }
}

/** The usual order, read backwards: `delay.unprepare`, the supplies, the enable pin, the reset. */
function takePowerDown({ off }: Timeline, supplies: readonly DsiSupply[], power: Power, origins: Origins): void {
  // The wait after a moment that is taken is the `offDelay` of the supply that goes off next, or else the final one.
  let next: DsiSupply | undefined
  const take = (path: string) => {
    const moment = off.pop()
    const ms = wait(moment)
    origins.set(`${path}.off`, moment?.event)
    origins.set(next ? `dsi.supplies.${supplies.indexOf(next)}.offDelay` : 'delay.unprepare', moment?.waitEvent)
    if (next) Object.assign(next, present({ offDelay: ms }))
    else power.delay.unprepare = ms
  }
  let least = 0
  while (isSupply(off.at(-1), false)) {
    const index = supplies.findIndex(({ name }) => name === off.at(-1)?.change?.name)
    const isOnlyStop = off.filter(({ change }) => change?.name === supplies[index]?.name).length === 1
    if (index < least || !isOnlyStop) return
    take(`dsi.supplies.${index}`)
    next = supplies[index]
    least = index + 1
  }
  const dropsEnable = power.enableGpio && isPin(off.at(-1), 'enable', false)
  if (dropsEnable) take('dsi.enableGpio')
  if (!isPin(off.at(-1), 'reset', true)) return
  if (!dropsEnable) take('dsi.reset')
  else if (off.at(-1)?.microseconds === 0) origins.set('dsi.reset.off', off.pop()?.event)
}

/** A sequence that is only a wait is one of the descriptor's delays. */
function takeOnlyWait(sequence: Moment[]): number | undefined {
  const [only] = sequence
  return sequence.length === 1 && !only?.change && !only?.write ? wait(sequence.pop()) : undefined
}

/** Changes the timeline, and adds to `origins`. */
export function takePower(timeline: Timeline, origins: Origins): Power {
  releaseEarly(timeline)
  const { on, postOn, preOff, off, startingLevels, endingLevels } = timeline
  const changes = [...on, ...postOn, ...preOff, ...off].flatMap(({ change }) => change ?? [])
  const namesOf = (kind: string) => changes.filter((change) => change.kind === kind).map(({ name }) => name)
  const supplies = [...new Set(namesOf('supply'))].map((name): DsiSupply => ({ name }))
  const power = takePowerUp(timeline, supplies, origins)
  takePowerDown(timeline, supplies, power, origins)
  origins.set('delay.enable', postOn[0]?.waitEvent).set('delay.disable', preOff[0]?.waitEvent)
  const isUsual = (name: string) => name === 'reset' || (name === 'enable' && power.enableGpio)
  // A pin that is only ever made inactive has no step, and must still be driven.
  const pins = [...new Set([...startingLevels.keys(), ...namesOf('pin'), ...endingLevels.keys()])]
    .filter((name) => !isUsual(name))
    .map((name) => present({ name, startsAsserted: startingLevels.get(name) || undefined }))
  const { prepare, unprepare } = power.delay
  return present({
    supplies: supplies.length > 0 ? supplies : undefined,
    enableGpio: power.enableGpio,
    pins: pins.length > 0 ? pins : undefined,
    reset: power.reset,
    delay: present({ prepare, enable: takeOnlyWait(postOn), disable: takeOnlyWait(preOff), unprepare }),
  })
}
