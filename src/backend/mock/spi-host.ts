import { typeForLength } from '../../panel/dsi/packets.ts'
import type { Panel } from '../../panel/panel.ts'
import { requireSpiBus, type Spi } from '../../panel/spi/spi.ts'
import type { Clock } from '../clock.ts'
import { DeviceError } from '../device-error.ts'
import type { SpiPort } from '../spi-port.ts'
import { type DsiEvent, MockDsiHost } from './dsi-host.ts'
import type { VirtualDsiPanel } from './dsi-panel.ts'
import type { Journal } from './journal.ts'
import type { MockPanelLines } from './panel-lines.ts'

const SPI_DEVICE = 'spi-0'

/** One word that the host has sent over SPI. */
export interface SpiWord {
  timeMs: number
  /** 9 on a 3-wire bus, and 8 on a 4-wire one. */
  bits: 8 | 9
  /** Of 9 bits, the highest is `dc`. */
  value: number
  /** 0 for a command, and 1 for a parameter. On a 4-wire bus it is the level of the D/C pin. */
  dc: 0 | 1
}

/** An SPI controller with a virtual panel at its other end, which the mock's lines power and reset. */
export class MockSpiHost implements SpiPort {
  /** The name of the bus in the mock's log and faults. */
  readonly devices: readonly string[] = [SPI_DEVICE]
  /** A panel's controller takes a command in the same way from either bus. */
  readonly #controller: MockDsiHost
  readonly #spi: Spi | undefined
  readonly #clock: Clock
  readonly #journal: Journal | undefined
  readonly #sent: { timeMs: number; bytes: number[] }[] = []

  /** Without a journal it keeps no log and no words, and takes no faults. */
  constructor(panel: Panel, board: { clock: Clock; lines: MockPanelLines }, journal?: Journal) {
    this.#controller = new MockDsiHost(panel, board)
    this.#spi = panel.spi
    this.#clock = board.clock
    this.#journal = journal
  }

  get panel(): VirtualDsiPanel {
    return this.#controller.panel
  }

  /** Every word so far, the commands of reads included. Throws if the descriptor does not give the kind of bus. */
  get words(): SpiWord[] {
    const bits = requireSpiBus(this.#spi) === '3-wire' ? 9 : 8
    return this.#sent.flatMap(({ timeMs, bytes }) =>
      bytes.map((byte, index): SpiWord => {
        const dc = index === 0 ? 0 : 1
        return { timeMs, bits, value: bits === 9 ? (dc << 8) | byte : byte, dc }
      }),
    )
  }

  /** Calls `watcher` after the panel has had each write, which it gives as the same DCS write on DSI. Returns a function that ends this. */
  watch(watcher: (event: DsiEvent) => void): () => void {
    return this.#controller.watch(watcher)
  }

  async write(bytes: readonly number[]): Promise<void> {
    this.writeSync(bytes)
  }

  /** As `write`, for code that cannot await. */
  writeSync(bytes: readonly number[]): void {
    this.#send('write', bytes)
    this.#controller.writeSync({ type: typeForLength('dcs', bytes.length), bytes: [...bytes], mode: 'lp' })
  }

  async read(command: number): Promise<number[]> {
    return this.readSync(command)
  }

  /** As `read`, for code that cannot await. */
  readSync(command: number): number[] {
    this.#send('read', [command])
    const answer = Uint8Array.from((!this.#spi?.writeOnly && this.panel.answer(command)) || [])
    this.#journal?.corrupt(SPI_DEVICE, answer)
    return [...answer]
  }

  #send(operation: 'read' | 'write', bytes: readonly number[]): void {
    if (bytes.length === 0 || bytes.some((byte) => byte !== (byte & 0xff)))
      throw new DeviceError('EINVAL', operation, SPI_DEVICE, 'a command and its parameters are bytes')
    if (!this.#journal) return
    this.#journal.recordCommand(SPI_DEVICE, operation, bytes)
    this.#sent.push({ timeMs: this.#clock.now(), bytes: [...bytes] })
  }
}
