// Connects the board that a driver's code runs on to the mock's lines, DSI or SPI host and clock.
import type { Wiring } from '../../driver-code/board.ts'
import type { DriverEvent, EventOf } from '../../driver-code/events.ts'
import { DCS_READ, PACKET_TYPES } from '../../panel/dsi/packets.ts'
import { PanelkitError } from '../../panel/errors.ts'
import type { Rig } from '../bench.ts'

/** The mock has one supply line, which is on while any of the driver's supplies is. Its only pin is reset. */
export class MockWiring implements Wiring {
  /** The event that is being carried out, or else the last one. */
  event: DriverEvent | undefined
  readonly #rig: Rig
  readonly #releasedLevel: 0 | 1
  readonly #suppliesOn = new Set<string>()
  #answer: number[] | undefined

  /** `releasedLevel` is the value that the code gives the reset pin to let the panel run. */
  constructor(rig: Rig, releasedLevel: 0 | 1) {
    this.#rig = rig
    this.#releasedLevel = releasedLevel
  }

  apply(event: DriverEvent): boolean {
    this.event = event
    try {
      return this.#carryOut(event)
    } catch (error) {
      if (error instanceof PanelkitError) return false
      throw error
    }
  }

  answer(): number[] | undefined {
    return this.#answer
  }

  nowMicroseconds(): number {
    return Math.round(this.#rig.clock.now() * 1000)
  }

  #carryOut(event: DriverEvent): boolean {
    const { clock, lines, dsi, spi } = this.#rig
    if (event.kind === 'read') return this.#read(event)
    if (event.kind === 'wait') clock.advance(event.microseconds / 1000)
    if (event.kind === 'supply') this.#switchSupply(event)
    if (event.kind === 'pin' && event.name === 'reset') lines.setReset(event.level !== this.#releasedLevel)
    if (event.kind === 'write') spi?.writeSync(event.packet.bytes)
    // Other packets, such as the size of an answer, change nothing in the panel.
    if (event.kind === 'write' && dsi && PACKET_TYPES.has(event.packet.type))
      dsi.writeSync(dsi.devices.length > 1 ? { ...event.packet, link: event.link ? 1 : 0 } : event.packet)
    return true
  }

  /** A read from a panel that is off or in reset times out on DSI. SPI has no way to tell. */
  #read({ packet: { type, bytes } }: EventOf<'read'>): boolean {
    const { dsi, spi } = this.#rig
    if (!dsi) {
      const answer = spi?.readSync(bytes[0] ?? 0)
      this.#answer = answer?.length ? answer : undefined
      return true
    }
    const answer = dsi.readSync(bytes[0] ?? 0)
    this.#answer = type === DCS_READ ? answer : undefined
    const { powered, inReset } = dsi.panel.state
    return powered && !inReset
  }

  #switchSupply({ name, on, users }: EventOf<'supply'>): void {
    if (on) {
      this.#rig.lines.setSupply(true)
      this.#suppliesOn.add(name)
    } else if (users === 0 && this.#suppliesOn.delete(name) && this.#suppliesOn.size === 0) {
      this.#rig.lines.setSupply(false)
    }
  }
}
