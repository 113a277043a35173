// What a packet means. Vendors switch register pages, on which the standard codes are other registers.
import { DCS_NAMES, DCS_WRITES, type DcsName, hexBytes, hexPair } from './commands.ts'
import { DSC_TYPES, type DsiPayload, PACKET_TYPES, PERIPHERAL_TYPES } from './packets.ts'

/** What a DSI packet means to the panel. */
export interface DsiMeaning {
  kind: 'standard' | 'page-switch' | 'vendor'
  /** The standard command, or else such as `vendor B9`. */
  name: string
  command?: DcsName | 'turn_on_peripheral' | 'shutdown_peripheral' | 'compression_mode' | 'picture_parameter_set'
  /** False where the packet looks like `command` and may yet be a vendor's register. */
  certain: boolean
}

const NAMES = new Map<number | undefined, DcsName>(DCS_NAMES.map((name) => [DCS_WRITES[name][0], name]))

/** The packets whose data type alone says what they do. */
const TYPE_COMMANDS = new Map<number, DsiMeaning['command']>([
  [PERIPHERAL_TYPES.turn_on, 'turn_on_peripheral'],
  [PERIPHERAL_TYPES.shutdown, 'shutdown_peripheral'],
  [DSC_TYPES.compression, 'compression_mode'],
  [DSC_TYPES.pps, 'picture_parameter_set'],
])

/** Vendor trees also send these with a spare zero, or as generic writes. */
const POWER_COMMANDS: DcsName[] = ['enter_sleep_mode', 'exit_sleep_mode', 'set_display_off', 'set_display_on']

/** Each with its highest page. A larger value shows that the code is a register. */
const SHORT_SWITCHES: ReadonlyMap<number, number> = new Map([
  [0xfe, 0xff],
  [0xee, 0xff],
  [0xe0, 0x0f],
  [0xde, 0x0f],
])

/** The page that a write selects, by the conventions of common driver chips. Its last byte is the page's number. */
function pageOf(bytes: readonly number[]): DsiDecoder['page'] | undefined {
  const code = bytes[0] ?? 0
  const short = bytes.length === 2
  // Ilitek, Sitronix and Novatek use FF; Raydium FE; Jadard E0 or DE; others EE. With more bytes, those are registers.
  const switches = code === 0xff ? bytes.length > 1 : short && (bytes[1] ?? 0) <= (SHORT_SWITCHES.get(code) ?? -1)
  if (!switches) return undefined
  const page = bytes.at(-1)
  // All ones more often lock the vendor's registers than select a page.
  if (code === 0xff && page === 0xff) return 'unknown'
  return page === 0 || (code === 0xff && short && page === 0x10) ? 'standard' : 'vendor'
}

const startsWith = (bytes: readonly number[], ...start: number[]) => start.every((byte, at) => bytes[at] === byte)

/**
 * Whether the write unlocks a chip whose own registers lie beside the standard commands, and never hide them. Some
 * Novatek and older Ilitek chips take a key. Orise and FocalTech chips take their id at FF80, whose low byte the `previous` write gives.
 */
const unlocksFurtherRegisters = (bytes: readonly number[], previous: readonly number[]) =>
  startsWith(bytes, 0xff, 0xaa, 0x55) ||
  startsWith(bytes, 0xf0, 0x55, 0xaa, 0x52) ||
  (startsWith(bytes, 0xff, 0xff, 0x98) && bytes.length === 4) ||
  (bytes[0] === 0xff && bytes.length === 3 && previous.length === 2 && startsWith(previous, 0x00, 0x80))

/** Follows one panel from a reset on. */
export class DsiDecoder {
  /** `unknown`: a vendor command has passed, which may have been a page switch of another convention. */
  page: 'standard' | 'vendor' | 'unknown' = 'standard'
  /** The code that last switched the page. */
  #switch: number | undefined
  #hasNoPages = false
  #previous: readonly number[] = []

  /** The panel's reset pin was asserted. */
  reset(): void {
    this.page = 'standard'
  }

  decode({ type, bytes }: DsiPayload): DsiMeaning {
    const byType = TYPE_COMMANDS.get(type)
    if (byType) return { kind: 'standard', name: byType, command: byType, certain: true }
    if (this.#switchesPage(bytes))
      return { kind: 'page-switch', name: `page ${hexBytes(bytes.slice(-1))}`, certain: false }
    const isDcs = PACKET_TYPES.get(type)?.kind === 'dcs'
    const command = this.#standardCommand(bytes, isDcs)
    if (!command) {
      if (this.page === 'standard') this.page = 'unknown'
      return { kind: 'vendor', name: bytes.length > 0 ? `vendor ${hexPair(bytes[0] ?? 0)}` : 'vendor', certain: false }
    }
    // A register write needs a value, so a bare code is the standard command on any page that takes it.
    const certain = isDcs && this.page !== 'vendor' && (bytes.length === 1 || this.page !== 'unknown')
    if (certain && command === 'soft_reset') this.page = 'standard'
    return { kind: 'standard', name: command, command, certain }
  }

  /** The standard command that these bytes would be as a DCS write, on the page that is selected now. */
  asDcs(bytes: readonly number[]): DcsName | undefined {
    return this.#standardCommand(bytes, true)
  }

  #switchesPage(bytes: readonly number[]): boolean {
    if (unlocksFurtherRegisters(bytes, this.#previous)) {
      this.#hasNoPages = true
      this.page = 'unknown'
    }
    this.#previous = bytes
    if (this.#hasNoPages) return false
    // On one maker's page, another's switch is a register like any other. FF is nobody's register.
    const isRegister = this.page === 'vendor' && bytes[0] !== this.#switch && bytes[0] !== 0xff
    const page = isRegister ? undefined : pageOf(bytes)
    if (!page) return false
    this.#switch = bytes[0]
    this.page = page
    return true
  }

  #standardCommand(bytes: readonly number[], isDcs: boolean): DcsName | undefined {
    const name = NAMES.get(bytes[0])
    const parameters = bytes.length - 1
    if (!name || (this.page === 'vendor' && parameters > 0)) return undefined
    if (POWER_COMMANDS.includes(name))
      return parameters === 0 || (parameters === 1 && bytes[1] === 0) ? name : undefined
    return isDcs && DCS_WRITES[name].slice(1).some((count) => count === parameters) ? name : undefined
  }
}
