// Every transaction of the mock passes through here, to be logged and to meet its injected fault.
import { hexBytes } from '../../panel/dsi/commands.ts'
import { PanelkitError } from '../../panel/errors.ts'
import type { Clock } from '../clock.ts'
import { DeviceError, type ErrnoName } from '../device-error.ts'

/** One entry in the mock's log. */
export interface Transaction {
  timeMs: number
  /** A backlight's name, `i2c-N`, `dsi-0` or `spi-0`. */
  device: string
  operation: 'open' | 'read' | 'write' | 'session' | 'transfer' | 'readByte' | 'writeByte' | 'readBlock' | 'writeBlock'
  path: string
  /** What was written to or read from an attribute; on DSI, a write's data type and payload or a read's command, in hex; on SPI, the same without a type. */
  text?: string
  /** The I2C messages, as far as they got. */
  messages?: { address: number; direction: 'read' | 'write'; bytes: number[] }[]
  /** The errno's name, where it failed. */
  error?: string
}

/** A failure that the mock is to produce. */
export interface Fault {
  kind: 'nak' | 'timeout' | 'corrupt' | 'permission' | 'unplug'
  /** A backlight's name, `i2c-N`, `dsi-0` or `spi-0`. */
  device: string
  /** How many transactions succeed before it strikes. */
  after?: number
  /** How many it strikes. The default is one; `permission` and `unplug` last until they are cleared. */
  times?: number
  /** `corrupt` inverts the byte at this offset of what is read. The default is the last. */
  offset?: number
  /** The errno of a `nak`, in which adapters differ. The default is `ENXIO`; a powered-down eDP panel gives `EBUSY`. */
  errno?: (typeof NAK_ERRNOS)[number]
}

const NAK_ERRNOS = ['ENXIO', 'EREMOTEIO', 'EIO', 'EAGAIN', 'EBUSY'] as const
const FAULT_KINDS = ['nak', 'timeout', 'corrupt', 'permission', 'unplug']

/** The time-out that the I2C core gives an adapter, ms. */
export const BUS_TIMEOUT_MS = 1000

export class Journal {
  readonly log: Transaction[] = []
  readonly #faults = new Set<Fault & { after: number; times: number }>()
  readonly #clock: Clock

  constructor(clock: Clock) {
    this.#clock = clock
  }

  inject(fault: Fault): () => void {
    if (!FAULT_KINDS.includes(fault.kind)) {
      throw new PanelkitError('usage', `no fault "${fault.kind}"; there are ${FAULT_KINDS.join(', ')}`)
    }
    if (fault.errno !== undefined && (fault.kind !== 'nak' || !NAK_ERRNOS.includes(fault.errno))) {
      throw new PanelkitError('usage', `only a nak takes an errno, and it is one of ${NAK_ERRNOS.join(', ')}`)
    }
    const lasting = fault.kind === 'permission' || fault.kind === 'unplug'
    const armed = { ...fault, after: fault.after ?? 0, times: fault.times ?? (lasting ? Infinity : 1) }
    this.#faults.add(armed)
    return () => void this.#faults.delete(armed)
  }

  /** Counts one transaction against the faults of this kind, and gives the one that strikes it. */
  strike(device: string, kind: Fault['kind']): Fault | undefined {
    for (const fault of this.#faults) {
      if (fault.device === device && fault.kind === kind && fault.after-- <= 0 && fault.times-- > 0) return fault
    }
    return undefined
  }

  isUnplugged(device: string): boolean {
    return [...this.#faults].some(
      (fault) => fault.device === device && fault.kind === 'unplug' && fault.after <= 0 && fault.times > 0,
    )
  }

  /** Logs `action`, which may fill in its entry and may `fail`. */
  record<Result>(
    transaction: Omit<Transaction, 'timeMs'>,
    syscall: string,
    action: (fail: (errno: ErrnoName) => never, entry: Transaction) => Result,
  ): Result {
    const entry: Transaction = { timeMs: this.#clock.now(), ...transaction }
    this.log.push(entry)
    const fail = (errno: ErrnoName): never => {
      entry.error = errno
      throw new DeviceError(errno, syscall, entry.path)
    }
    if (this.strike(entry.device, 'unplug')) fail(entry.operation === 'open' ? 'ENOENT' : 'ENODEV')
    return action(fail, entry)
  }

  /** Logs a command to the panel, over DSI or SPI. */
  recordCommand(device: string, operation: 'read' | 'write', bytes: readonly number[]): void {
    this.record({ device, operation, path: device, text: hexBytes(bytes) }, operation, (fail) => {
      if (this.strike(device, 'nak')) fail('EIO')
      if (this.strike(device, 'timeout')) fail('ETIMEDOUT')
      if (this.strike(device, 'permission')) fail('EACCES')
    })
  }

  /** Applies a `corrupt` fault, if one is due, to bytes just read. */
  corrupt(device: string, bytes: Uint8Array): void {
    const fault = bytes.length > 0 && this.strike(device, 'corrupt')
    if (!fault) return
    const offset = fault.offset ?? bytes.length - 1
    bytes[offset] = ~(bytes[offset] ?? 0)
  }
}
