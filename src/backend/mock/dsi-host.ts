import { MAX_PAYLOAD } from '../../panel/dsi/commands.ts'
import type { DsiMeaning } from '../../panel/dsi/decoder.ts'
import { type DsiPacket, PACKET_TYPES } from '../../panel/dsi/packets.ts'
import type { Panel } from '../../panel/panel.ts'
import type { Clock } from '../clock.ts'
import { DeviceError } from '../device-error.ts'
import type { DsiLink } from '../dsi-link.ts'
import { VirtualDsiPanel } from './dsi-panel.ts'
import type { Journal } from './journal.ts'
import type { MockPanelLines } from './panel-lines.ts'

const DSI_DEVICE = 'dsi-0'

/** A write that has reached the virtual panel, and what it meant there. */
export interface DsiEvent {
  timeMs: number
  packet: DsiPacket
  meaning: DsiMeaning
}

/** A DSI host with a virtual panel at its other end, which the mock's lines power and reset. It may have two links. */
export class MockDsiHost implements DsiLink {
  readonly panel: VirtualDsiPanel
  /** The name of each link in the mock's log and faults. A write goes over all of them unless it names one, and a read over the first. */
  readonly devices: readonly string[]
  readonly #clock: Clock
  readonly #journal: Journal | undefined
  readonly #watchers = new Set<(event: DsiEvent) => void>()

  /** Without a journal it keeps no log and takes no faults. */
  constructor(panel: Panel, { clock, lines }: { clock: Clock; lines: MockPanelLines }, journal?: Journal) {
    this.panel = new VirtualDsiPanel(panel)
    this.devices = panel.dsi?.links === 2 ? [DSI_DEVICE, 'dsi-1'] : [DSI_DEVICE]
    this.#clock = clock
    this.#journal = journal
    lines.watch(() => this.panel.setPins(lines.level('vdd') === 1, lines.level('reset') === 1))
  }

  /** Calls `watcher` after the panel has had each write. Returns a function that ends this. */
  watch(watcher: (event: DsiEvent) => void): () => void {
    this.#watchers.add(watcher)
    return () => void this.#watchers.delete(watcher)
  }

  async write(packet: DsiPacket): Promise<void> {
    this.writeSync(packet)
  }

  /** As `write`, for code that cannot await. */
  writeSync(packet: DsiPacket): void {
    const { type, bytes } = packet
    if (!PACKET_TYPES.has(type) || bytes.length > MAX_PAYLOAD || bytes.some((byte) => byte !== (byte & 0xff))) {
      throw new DeviceError('EINVAL', 'write', DSI_DEVICE, 'a packet takes the data type of a write, and bytes')
    }
    const devices = this.devices.filter((_, index) => index === (packet.link ?? index))
    if (devices.length === 0) throw new DeviceError('EINVAL', 'write', DSI_DEVICE, `there is no link ${packet.link}`)
    for (const device of devices) this.#journal?.recordCommand(device, 'write', [type, ...bytes])
    const event = { timeMs: this.#clock.now(), packet, meaning: this.panel.receive(packet) }
    for (const watcher of this.#watchers) watcher(event)
  }

  async read(command: number): Promise<number[]> {
    const answer = this.readSync(command)
    if (answer) return answer
    throw new DeviceError('ETIMEDOUT', 'read', DSI_DEVICE, 'the panel is off, in reset or has no such register')
  }

  /** As `read`, for code that cannot await. It gives undefined where the panel has no answer. */
  readSync(command: number): number[] | undefined {
    this.#journal?.recordCommand(DSI_DEVICE, 'read', [command])
    const answer = this.panel.answer(command)
    if (!answer) return undefined
    const bytes = Uint8Array.from(answer)
    this.#journal?.corrupt(DSI_DEVICE, bytes)
    return [...bytes]
  }
}
