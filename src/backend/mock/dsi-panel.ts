// The state of a DSI panel's controller, as the Display Command Set defines it.
import { brightnessBytes, brightnessCode, type DcsBrightness, dcsBrightness } from '../../panel/dsi/brightness.ts'
import { DCS_READS } from '../../panel/dsi/commands.ts'
import { DsiDecoder, type DsiMeaning } from '../../panel/dsi/decoder.ts'
import { type DsiPayload, PACKET_TYPES } from '../../panel/dsi/packets.ts'
import type { Panel } from '../../panel/panel.ts'

/** What a virtual DSI panel has been told. */
export interface DsiPanelState {
  powered: boolean
  inReset: boolean
  asleep: boolean
  displayOn: boolean
  partial: boolean
  idle: boolean
  pixelFormat: number
  brightness: number
  /** DSC is switched on. */
  decompressing: boolean
  /** DSC's picture parameter set has come. */
  hasPps: boolean
  /** What get_power_mode answers: 0x08 after a reset, 0x9c with the display on. */
  powerMode: number
  /** A vendor's register page is selected, on which standard codes are other registers. */
  onVendorPage: boolean
}

/** What a reset sets. */
const DEFAULTS = {
  asleep: true,
  displayOn: false,
  partial: false,
  idle: false,
  pixelFormat: 0x77,
  brightness: 0,
  decompressing: false,
  hasPps: false,
}
type Registers = typeof DEFAULTS

const EFFECTS: { [Name in NonNullable<DsiMeaning['command']>]?: Partial<Registers> } = {
  soft_reset: DEFAULTS,
  enter_sleep_mode: { asleep: true },
  exit_sleep_mode: { asleep: false },
  set_display_off: { displayOn: false },
  set_display_on: { displayOn: true },
  enter_partial_mode: { partial: true },
  enter_normal_mode: { partial: false },
  enter_idle_mode: { idle: true },
  exit_idle_mode: { idle: false },
  picture_parameter_set: { hasPps: true },
  turn_on_peripheral: { asleep: false, displayOn: true },
  shutdown_peripheral: { asleep: true, displayOn: false },
}

/** The controller of the mock's DSI panel, which keeps its state as the Display Command Set defines it. */
export class VirtualDsiPanel {
  /** The writes that are no standard command, since the supply last came on. */
  readonly vendorCommands: DsiPayload[] = []
  readonly #dimming: DcsBrightness
  #registers = DEFAULTS
  #decoder = new DsiDecoder()
  #powered = false
  #inReset = false

  constructor(panel: Panel) {
    this.#dimming = dcsBrightness(panel)
  }

  get state(): DsiPanelState {
    const { asleep, displayOn, partial, idle } = this.#registers
    // Panels set bit 7, their booster, together with the sleep-out bit.
    const powerMode = (asleep ? 0 : 0x90) | (idle ? 0x40 : 0) | (partial ? 0x20 : 0x08) | (displayOn ? 0x04 : 0)
    const onVendorPage = this.#decoder.page === 'vendor'
    return { ...this.#registers, powered: this.#powered, inReset: this.#inReset, powerMode, onVendorPage }
  }

  /** The mock's lines call this. */
  setPins(powered: boolean, inReset: boolean): void {
    if (powered && !this.#powered) this.vendorCommands.length = 0
    this.#powered = powered
    this.#inReset = inReset
    if (this.#listens) return
    this.#registers = DEFAULTS
    this.#decoder = new DsiDecoder()
  }

  /** A panel that is off or in reset ignores the write. */
  receive({ type, bytes }: DsiPayload): DsiMeaning {
    if (!this.#listens) return new DsiDecoder().decode({ type, bytes })
    const meaning = this.#decoder.decode({ type, bytes })
    const { command } = meaning
    const parameters = bytes.slice(1)
    const { own } = this.#dimming
    const dims = own
      ? PACKET_TYPES.get(type)?.kind === 'dcs' && bytes[0] === own.command && parameters.length === 2 * own.repeats
      : command === 'set_display_brightness'
    if (!command) this.vendorCommands.push({ type, bytes: [...bytes] })
    this.#registers = {
      ...this.#registers,
      ...(command && EFFECTS[command]),
      ...(command === 'compression_mode' && { decompressing: ((bytes[0] ?? 0) & 1) === 1 }),
      ...(command === 'set_pixel_format' && { pixelFormat: parameters[0] }),
      ...(dims && { brightness: brightnessCode(parameters, this.#dimming) }),
    }
    return meaning
  }

  /** Nothing where the panel would not answer, or where the answer is a vendor's. */
  answer(command: number): number[] | undefined {
    const { powerMode, pixelFormat, brightness, onVendorPage } = this.state
    if (!this.#listens || onVendorPage) return undefined
    if (command === DCS_READS.get_power_mode) return [powerMode]
    if (command === DCS_READS.get_pixel_format) return [pixelFormat]
    return command === DCS_READS.get_display_brightness ? brightnessBytes(brightness, this.#dimming) : undefined
  }

  get #listens(): boolean {
    return this.#powered && !this.#inReset
  }
}
