// Times each power cycle while its code is written, and reports the waits that `simulate` would find too short.
import type { ControlBus } from '../../panel/control.ts'
import type { DsiMeaning } from '../../panel/dsi/decoder.ts'
import { type Dsi, resetStates } from '../../panel/dsi/dsi.ts'
import { type DsiSwitch, isResetPin, supplyPlan } from '../../panel/dsi/switches.ts'
import { demandOf, type Happening, WAITS } from '../../panel/dsi/waits.ts'
import type { Finding } from '../../panel/finding.ts'
import type { Delay } from '../../panel/panel.ts'
import { DRIVER_RULES } from './rules.ts'

export class Stopwatch {
  /** One for each wait that is too short, however often it is. */
  readonly findings = new Map<unknown, Finding>()
  #nowMs = 0
  #anyCommandAt = 0
  /** When each last happened, since the panel was last off or in reset. */
  readonly #last = new Map<Happening, { ms: number; certain: boolean; link?: number }>()
  /** Since when the reset has been held with the supplies on; undefined while it is released. */
  #heldSince: number | undefined = 0
  #longestPulse: number | undefined
  readonly #suppliesOn = new Set<string>()
  readonly #bus: ControlBus

  constructor(bus: ControlBus) {
    this.#bus = bus
  }

  powerUp(dsi: Dsi, delay: Delay = {}): void {
    this.#heldSince = this.#nowMs
    this.#longestPulse = undefined
    for (const { name, inPowerUp, onDelay } of supplyPlan(dsi)) {
      if (inPowerUp) this.switch({ kind: 'supply', name, on: true })
      this.wait(onDelay)
    }
    this.wait(delay.prepare)
    for (const { asserted, ms } of resetStates(dsi)) {
      this.switch({ kind: 'pin', name: 'reset', on: asserted })
      this.wait(ms)
    }
  }

  /** The picture is shown for longer than any wait. */
  show(): void {
    this.#last.clear()
    if (this.#longestPulse !== 0) return
    const message = `the reset pulse lasts 0 ms, so the panel may never be reset; give the datasheet's times with --set '${this.#bus}.reset=[{"assert":MS},{"release":MS}]'`
    this.findings.set('pulse', DRIVER_RULES.finding('driver-reset-pulse', message))
  }

  powerDown(dsi: Dsi): void {
    if (this.#longestPulse !== undefined) this.switch({ kind: 'pin', name: 'reset', on: true })
    for (const { name, offDelay } of supplyPlan(dsi).reverse()) {
      this.wait(offDelay)
      this.switch({ kind: 'supply', name, on: false })
    }
  }

  wait(ms = 0): void {
    this.#nowMs += ms
  }

  switch(change: DsiSwitch): void {
    const { kind, name, on } = change
    if (kind === 'supply' && on) {
      if (this.#suppliesOn.size === 0 && this.#heldSince !== undefined) this.#heldSince = this.#nowMs
      this.#suppliesOn.add(name)
    } else if (kind === 'supply') {
      if (this.#suppliesOn.delete(name) && this.#suppliesOn.size === 0) this.#stop('the supply cut')
    } else if (isResetPin(change)) this.#setReset(on)
  }

  write({ name, command, certain }: DsiMeaning, link?: number): void {
    // Most writes are a vendor's, and come long after anything that they must wait for.
    if (command || this.#nowMs < this.#anyCommandAt) this.#judge(name, [command, 'any command'], certain, link)
    if (command) this.#record(command, certain, link)
  }

  #record(happening: Happening, certain: boolean, link?: number): void {
    this.#last.set(happening, { ms: this.#nowMs, certain, link })
    const wait = WAITS.find(({ from, to }) => from === happening && to === 'any command')
    if (wait) this.#anyCommandAt = Math.max(this.#anyCommandAt, this.#nowMs + wait.ms)
  }

  #setReset(asserted: boolean): void {
    if (asserted) {
      this.#heldSince ??= this.#nowMs
      this.#stop('the reset')
    } else if (this.#heldSince !== undefined) {
      this.#longestPulse = Math.max(this.#longestPulse ?? 0, this.#nowMs - this.#heldSince)
      this.#heldSince = undefined
      this.#record('reset release', true)
    }
  }

  #stop(name: string): void {
    this.#judge(name, ['reset or supply off'], true)
    this.#last.clear()
  }

  #judge(name: string, roles: readonly (string | undefined)[], certain: boolean, link?: number): void {
    const isShort = ({ from, to, ms }: (typeof WAITS)[number]) => {
      const start = roles.includes(to) && this.#last.get(from)
      return start && this.#nowMs - start.ms < ms && (link ?? start.link) === (start.link ?? link)
    }
    const wait = WAITS.find(isShort)
    const start = wait && this.#last.get(wait.from)
    if (!wait || !start || this.findings.has(wait)) return
    const waited = this.#nowMs - start.ms
    const isSure = start.certain && (certain || wait.to === 'any command')
    const message = `${name} comes ${waited} ms after ${wait.from}, and ${demandOf(wait, isSure)}; wait ${wait.ms - waited} ms longer`
    this.findings.set(wait, DRIVER_RULES.finding('driver-short-wait', message))
  }
}
