// Watches what a DSI or SPI panel is sent, and judges it. What may be a vendor's register never leads to an error.

import type { DsiEvent, MockDsiHost } from '../../backend/mock/dsi-host.ts'
import type { LineEvent, MockPanelLines } from '../../backend/mock/panel-lines.ts'
import type { MockSpiHost } from '../../backend/mock/spi-host.ts'
import { CHECK_RULES } from '../../check/rules.ts'
import { type ControlBus, controlBusOf, controlOf } from '../../panel/control.ts'
import { DCS_WRITES, hexBytes } from '../../panel/dsi/commands.ts'
import { actionsOf, PERIPHERAL_TYPES, typeMisfit } from '../../panel/dsi/packets.ts'
import { demandOf, type Happening, WAITS } from '../../panel/dsi/waits.ts'
import { PanelkitError } from '../../panel/errors.ts'
import type { Finding } from '../../panel/finding.ts'
import type { Panel } from '../../panel/panel.ts'
import { pixelFormatFault } from '../../panel/spi/registers.ts'
import { hexByte } from '../../panel/units.ts'
import { msLabel, toMicrosecond } from '../figures.ts'
import { type FindDriverLimit, gravestFirst, toViolation } from '../power/verdicts.ts'
import type { DsiCommand, LocateCode, ObservedViolation, Violation } from '../report.ts'
import { DSI_EMULATOR_RULES } from '../rules.ts'

/** What a `DsiMonitor` saw. */
export interface DsiReport {
  /** Empty where the trace is not kept. */
  commands: DsiCommand[]
  commandCount: number
  findings: Violation[]
}

/** The depths that either half of set_pixel_format's parameter can name. */
const PIXEL_FORMAT_CODES = { RGB888: 7, RGB666: 6, RGB666_PACKED: 6, RGB565: 5 }
/** Bounds the findings of a long sequence that is wrong throughout. */
const MOST_FINDINGS = 100

/** Watches what a mock's DSI or SPI panel is sent, and reports what breaks the rules of DCS and DSI. */
export class DsiMonitor {
  readonly #panel: Panel
  readonly #bus: ControlBus
  readonly #host: MockDsiHost | MockSpiHost
  readonly #findDriverLimit: FindDriverLimit | undefined
  readonly #locate: LocateCode | undefined
  readonly #commands: DsiCommand[] | undefined
  readonly #violations = new Map<string, ObservedViolation & { count: number }>()
  /** When each last happened, since the panel was last off or in reset; and when on each link. */
  readonly #last = new Map<Happening | `${Happening} on ${number}`, { timeMs: number; certain: boolean }>()
  /** The first bytes of writes that may have been anything, likewise. */
  readonly #unknownCodes = new Set<number | undefined>()
  /** False where `on` is only waits and nops, as trees have it for bridges and for panels that start by themselves. */
  readonly #needsStarting: boolean
  #count = 0

  /** Connects to a mock backend that was made for a DSI or an SPI panel. */
  constructor(
    panel: Panel,
    { lines, dsi, spi }: { lines: MockPanelLines; dsi?: MockDsiHost; spi?: MockSpiHost },
    { keepTrace = true, excuse, locate }: { keepTrace?: boolean; excuse?: FindDriverLimit; locate?: LocateCode } = {},
  ) {
    const host = spi ?? dsi
    if (!host)
      throw new PanelkitError(
        'usage',
        'this mock has no DSI host; make it with a panel whose connector is dsi, or that has spi',
      )
    this.#panel = panel
    this.#bus = controlBusOf(panel)
    this.#needsStarting = actionsOf(controlOf(panel), 'on').some(
      ({ packet }) => packet?.bytes.some(Boolean) || packet?.type === PERIPHERAL_TYPES.turn_on,
    )
    this.#host = host
    this.#findDriverLimit = excuse
    this.#locate = locate
    this.#commands = keepTrace ? [] : undefined
    lines.watch((event) => this.#onLine(event))
    host.watch((event) => this.#onPacket(event))
  }

  report(): DsiReport {
    const findings = [...this.#violations.values()].map((violation) =>
      toViolation(violation, this.#panel, this.#findDriverLimit),
    )
    return { commands: [...(this.#commands ?? [])], commandCount: this.#count, findings: gravestFirst(findings) }
  }

  /** Faults of one `kind` are one finding, with the first one's words. */
  #note(timeMs: number, finding: Finding, advice: string, kind = finding.message): void {
    const key = `${finding.rule} ${finding.severity} ${kind}`
    const known = this.#violations.get(key)
    if (known) known.count++
    else if (this.#violations.size < MOST_FINDINGS || kind !== finding.message) {
      this.#violations.set(key, { ...finding, ...this.#locate?.(), advice, timeMs, count: 1 })
    }
  }

  #record(happening: Happening, timeMs: number, certain: boolean, link?: number): void {
    const moment = { timeMs, certain }
    this.#last.set(happening, moment)
    if (this.#host.devices.length === 1) return
    for (const each of link === undefined ? [0, 1] : [link]) this.#last.set(`${happening} on ${each}`, moment)
  }

  #onLine({ timeMs, signal, level }: LineEvent): void {
    if (signal === 'backlight' && level === 1) {
      this.#checkPicture(timeMs)
      this.#checkCompression(timeMs)
      this.#checkDbiFormat(timeMs)
    }
    if (signal === 'reset' && level === 0) this.#record('reset release', timeMs, true)
    if ((signal === 'reset' && level === 1) || (signal === 'vdd' && level === 0)) {
      this.#checkWaits(timeMs, signal === 'reset' ? 'the reset' : 'the supply cut', ['reset or supply off'], true)
      this.#last.clear()
      this.#unknownCodes.clear()
    }
  }

  #onPacket({ timeMs, packet, meaning }: DsiEvent): void {
    const { type, bytes, mode, link, stated = packet } = packet
    const { kind, name, command, certain } = meaning
    this.#count++
    this.#commands?.push({
      timeMs,
      name,
      kind,
      type,
      payload: hexBytes(bytes),
      mode,
      ...(link !== undefined && { link }),
    })
    const misfit = typeMisfit(stated)
    if (misfit) {
      const message = `${name} (${hexBytes(stated.bytes.slice(0, 8))}): ${misfit.text}`
      this.#note(
        timeMs,
        CHECK_RULES.finding('dsi-packet-type', message, { severity: misfit.severity }),
        'fix the type or the length',
      )
    }
    const { powered, inReset, onVendorPage } = this.#host.panel.state
    if (!powered) {
      this.#note(
        timeMs,
        DSI_EMULATOR_RULES.finding('dsi-command-without-supply', `${name} is sent while the supply is off`),
        'prepare the panel first, or move the step that switches its supply',
        '',
      )
    } else if (inReset) {
      // Drivers send a nop before the reset only to bring the link to LP-11.
      if (command === 'nop') return
      const advice = `the panel ignores it; end ${this.#bus}.reset with a release, or put the step "release: reset" before it`
      this.#note(timeMs, DSI_EMULATOR_RULES.finding('dsi-command-in-reset', `${name} is sent during reset`), advice, '')
    } else {
      this.#checkWaits(timeMs, name, [command, 'any command'], certain, link)
      if (command === 'set_pixel_format') this.#checkFormat(timeMs, bytes[1] ?? 0)
      if (command) this.#record(command, timeMs, certain, link)
      else if (!onVendorPage) this.#unknownCodes.add(bytes[0])
    }
  }

  /** A write to one link waits only for what that link was sent. */
  #checkWaits(
    timeMs: number,
    name: string,
    roles: readonly (string | undefined)[],
    certain: boolean,
    link?: number,
  ): void {
    for (const wait of WAITS) {
      const { rule, from, to, ms, severity } = wait
      const start = this.#last.get(link === undefined ? from : `${from} on ${link}`)
      const waited = toMicrosecond(timeMs - (start?.timeMs ?? -Infinity))
      if (!start || !roles.includes(to) || waited >= ms) continue
      const sure = start.certain && (certain || to === 'any command')
      const message = `${name} comes ${msLabel(waited)} after ${from}, and ${demandOf(wait, sure)}`
      const advice = `wait ${Math.ceil(ms - waited)} ms longer`
      this.#note(
        timeMs,
        DSI_EMULATOR_RULES.finding(rule, message, { severity: sure ? severity : 'warning' }),
        advice,
        `${from} ${to}`,
      )
      return
    }
  }

  #checkFormat(timeMs: number, parameter: number): void {
    const { format } = this.#panel.dsi ?? {}
    // DCS has no code for 10 bits a colour, so makers choose their own.
    if (!format || format === 'RGB101010' || [parameter & 7, (parameter >> 4) & 7].includes(PIXEL_FORMAT_CODES[format]))
      return
    const message = `set_pixel_format ${hexByte(parameter)} does not select the link's ${format}`
    this.#note(timeMs, DSI_EMULATOR_RULES.finding('dsi-pixel-format', message), 'correct its parameter or dsi.format')
  }

  #checkDbiFormat(timeMs: number): void {
    const { connector, spi } = this.#panel
    const fault = connector === 'spi' && pixelFormatFault(spi)
    if (fault) this.#note(timeMs, CHECK_RULES.finding('dbi-pixel-format', fault.text, fault), fault.fix)
  }

  #checkCompression(timeMs: number): void {
    const { powered, inReset, decompressing, hasPps } = this.#host.panel.state
    if (!powered || inReset || !this.#panel.dsi?.dsc || (decompressing && hasPps)) return
    const message = `the backlight comes on over a compressed picture, and the panel ${hasPps ? 'is not decompressing' : 'has no PPS'}`
    const advice = 'put the steps "pps: true" and "compression: true" after any soft reset or "compression: false"'
    this.#note(timeMs, DSI_EMULATOR_RULES.finding('dsi-compression-off', message), advice)
  }

  /** A panel that is sent nothing starts by itself, and one that is sent only vendor commands may do so. */
  #checkPicture(timeMs: number): void {
    const { powered, inReset, asleep, displayOn, onVendorPage } = this.#host.panel.state
    const power = (
      ['exit_sleep_mode', 'set_display_on', 'enter_sleep_mode', 'set_display_off', 'soft_reset'] as const
    ).flatMap((name) => this.#last.get(name) ?? [])
    if (!powered || (!inReset && !this.#needsStarting && power.length === 0)) return
    const known =
      !onVendorPage && power.every(({ certain }) => certain) && (power.length > 0 || this.#unknownCodes.size === 0)
    const faults = [
      [!displayOn, 'dsi-display-off', 'the display is never turned on', 'set_display_on'],
      [asleep, 'dsi-asleep', 'the panel is still asleep', 'exit_sleep_mode'],
    ] as const
    for (const [, rule, what, command] of faults.filter(([found]) => found)) {
      const sure = known && !this.#unknownCodes.has(DCS_WRITES[command][0])
      const message = `the backlight comes on, and ${what}${sure ? '' : ', unless a vendor command changes that'}`
      this.#note(
        timeMs,
        DSI_EMULATOR_RULES.finding(rule, message, { severity: sure ? 'error' : 'warning' }),
        `${this.#bus}.on must send ${command} to the panel`,
        '',
      )
    }
  }
}
