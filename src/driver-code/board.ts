// The board that a driver runs on. A platform's functions act on it, and it keeps what they did.
import { VirtualDsiPanel } from '../backend/mock/dsi-panel.ts'
import type { Place } from '../c/place.ts'
import { MAX_PAYLOAD } from '../panel/dsi/commands.ts'
import { DCS_READ, type DsiPacket, typeForLength } from '../panel/dsi/packets.ts'
import type { Action, DriverEvent, EventOf, Phase, RawLevel } from './events.ts'

export const EIO = 5
export const ENOENT = 2

/** What lies at the other end of the board's wires. */
export interface Wiring {
  /** Carries out a write, a read, a wait or a switch. Returns false if it fails. */
  apply(event: DriverEvent): boolean
  /** The panel's answer to a DCS read, if it has one. */
  answer(command: number): number[] | undefined
  nowMicroseconds(): number
}

/** An emulated panel that always listens, for a first run: which of the driver's pins does what is not known yet. */
export function listeningPanel(): Wiring {
  const panel = new VirtualDsiPanel({})
  panel.setPins(true, false)
  let now = 0
  return {
    apply(event) {
      if (event.kind === 'wait') now += event.microseconds
      if (event.kind === 'write') panel.receive(event.packet)
      return true
    },
    answer: (command) => panel.answer(command),
    nowMicroseconds: () => now,
  }
}

export interface BoardOptions {
  wiring?: Wiring
  /** The answers to reads, by the first byte of the request. */
  replies?: ReadonlyMap<number, readonly number[]>
  /** Of the calls that can fail, the one that does, counted from 0. */
  failingCall?: number
}

/** Where in the code the run is. */
export interface Position {
  place(): Place
  calls(): readonly Place[]
  fail(reason: string): Error
}

export class Board {
  readonly events: DriverEvent[] = []
  /** The calls so far that could have failed. */
  readonly fallibleCalls: { call: string; phase: Phase; place: Place }[] = []
  readonly supplyUsers = new Map<string, number>()
  readonly pinLevels = new Map<string, 0 | 1>()
  phase: Phase = 'probe'
  readonly #options: BoardOptions
  #wiring: Wiring
  #isUnobserved = false
  readonly #position: Position
  /** A command on SPI whose parameters may still come. It is sent as soon as anything else happens. */
  #open: { event: EventOf<'write'>; call: string } | undefined
  #busPin: string | undefined

  constructor(position: Position, options: BoardOptions = {}) {
    this.#position = position
    this.#options = options
    this.#wiring = options.wiring ?? listeningPanel()
  }

  get nowMicroseconds(): number {
    return this.#wiring.nowMicroseconds()
  }

  /** Counts a call that can fail, and tells whether it is to. */
  fails(call: string): boolean {
    if (this.#isUnobserved) return false
    const index = this.fallibleCalls.push({ call, phase: this.phase, place: this.#position.place() }) - 1
    if (index !== this.#options.failingCall) return false
    this.record({ kind: 'failure', call })
    return true
  }

  /** Runs a power cycle whose calls do not fail and reach no panel. Only what it leaves changed is recorded. Returns its events. */
  unobserved(work: () => void): DriverEvent[] {
    const [wiring, { length }] = [this.#wiring, this.events]
    const [users, levels] = [new Map(this.supplyUsers), new Map(this.pinLevels)]
    this.#wiring = listeningPanel()
    this.#isUnobserved = true
    try {
      work()
      this.#wiring = wiring
      const hidden = this.events.splice(length)
      const pins = hidden.filter((event) => event.kind === 'pin')
      for (const { name, level, raw } of new Map(pins.map((pin) => [pin.name, pin])).values())
        if (levels.get(name) !== level) this.setPin(name, level, raw)
      for (const [name, after] of this.supplyUsers) {
        const before = users.get(name) ?? 0
        this.supplyUsers.set(name, before)
        for (let left = Math.abs(after - before); left > 0; left--) this.setSupply(name, after > before, name)
      }
      for (const event of this.events.slice(length)) event.endsCycle = true
      return hidden
    } finally {
      this.#wiring = wiring
      this.#isUnobserved = false
    }
  }

  record(action: Action): void {
    this.events.push(this.#event(action))
  }

  get hasOpenCommand(): boolean {
    return this.#open !== undefined
  }

  beginCommand(packet: DsiPacket, call: string): void {
    this.endCommand()
    this.#open = { event: this.#event({ kind: 'write', link: 0, packet }) as EventOf<'write'>, call }
  }

  /** Returns false if no command is open. */
  addParameter(byte: number): boolean {
    const packet = this.#open?.event.packet
    if (!packet) return false
    if (packet.bytes.push(byte) > MAX_PAYLOAD) throw this.#position.fail(`no command holds over ${MAX_PAYLOAD} bytes`)
    packet.type = typeForLength('dcs', packet.bytes.length)
    return true
  }

  endCommand(): void {
    const open = this.#open
    this.#open = undefined
    if (open) this.#carryOut(open.event, open.call)
  }

  /** The code of the open command, which is not sent, since it has turned out to be a read. Undefined if it has parameters. */
  takeBackCommand(): number | undefined {
    const [code, parameter] = this.#open?.event.packet.bytes ?? []
    if (parameter !== undefined) return undefined
    this.#open = undefined
    return code
  }

  /** The pin is a line of the bus, as D/C is, so its levels are no events. */
  giveToBus(name: string): void {
    this.#busPin = name
    for (const event of this.events.splice(0)) if (event.kind !== 'pin' || event.name !== name) this.events.push(event)
  }

  /** Returns false if it fails. `call` names the function for the report. */
  write(packet: DsiPacket, call: string, link = 0): boolean {
    if (packet.bytes.length > MAX_PAYLOAD) throw this.#position.fail(`no packet holds ${packet.bytes.length} bytes`)
    return !this.fails(call) && this.#apply({ kind: 'write', link, packet }, call)
  }

  /** The user's reply, or else the emulated panel's. Undefined if neither has one, and false if the read fails. */
  read(packet: DsiPacket, call: string, link = 0): readonly number[] | undefined | false {
    if (this.fails(call) || !this.#apply({ kind: 'read', link, packet }, call)) return false
    const [command = 0] = packet.bytes
    return this.replyTo(command) ?? (packet.type === DCS_READ ? this.#wiring.answer(command) : undefined)
  }

  replyTo(command: number): readonly number[] | undefined {
    return this.#options.replies?.get(command)
  }

  wait(microseconds: number): void {
    if (microseconds < 0) throw this.#position.fail('the wait is negative')
    this.#apply({ kind: 'wait', microseconds }, 'wait')
  }

  setPin(name: string, level: number | boolean, raw?: RawLevel): void {
    this.pinLevels.set(name, level ? 1 : 0)
    if (name !== this.#busPin) this.#apply({ kind: 'pin', name, level: level ? 1 : 0, raw }, name)
  }

  /** The board's resistors then set the level. */
  stopDriving(name: string | undefined): void {
    if (this.pinLevels.has(name ?? '')) this.record({ kind: 'other', text: `turns the pin ${name} into an input` })
  }

  /** Adds a user to the supply, or takes one away. Returns false if it fails, as a switch-off without a user does. */
  setSupply(name: string, on: boolean, call: string): boolean {
    if (on && this.fails(call)) return false
    const users = (this.supplyUsers.get(name) ?? 0) + (on ? 1 : -1)
    if (!this.#apply({ kind: 'supply', name, on, users }, call)) return false
    this.supplyUsers.set(name, Math.max(users, 0))
    return users >= 0
  }

  #apply(action: Action, call: string): boolean {
    this.endCommand()
    return this.#carryOut(this.#event(action), call)
  }

  #carryOut(event: DriverEvent, call: string): boolean {
    const hasWorked = this.#wiring.apply(event)
    this.events.push(hasWorked ? event : this.#event({ kind: 'failure', call }))
    return hasWorked
  }

  #event(action: Action): DriverEvent {
    const { line, file } = this.#position.place()
    return { ...action, phase: this.phase, place: { line, file }, calls: [...this.#position.calls()] }
  }
}
