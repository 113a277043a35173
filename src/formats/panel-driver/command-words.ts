// What the writers of DSI packets and of SPI commands share.
import type { DsiMeaning } from '../../panel/dsi/decoder.ts'
import type { DsiPacket } from '../../panel/dsi/packets.ts'
import { hexByte } from '../../panel/units.ts'
import type { Code } from './c-code.ts'

/** Writes the calls of a driver's sequences for one bus. */
export interface SequenceCalls {
  /** The C expression that holds the first error of a sequence. */
  readonly error: string
  /** The local variable that the calls of one function share. */
  context(): string
  /** What the calls so far need in front of them. */
  definitions(): Code
  wait(ms: number): Code
  /** `standard` is the name of the first byte. */
  write(packet: DsiPacket, meaning: DsiMeaning, standard?: string): Code
}

const HEX = Array.from({ length: 256 }, (_, byte) => hexByte(byte))
export const hexList = (bytes: readonly number[]): string[] => bytes.map((byte) => HEX[byte] as string)

export const sequenceContext = (device: string): Code => [
  '/* After a write has failed, the rest of its sequence is not sent */',
  'struct sequence_context {',
  `\t${device};`,
  '\tint accum_err;',
  '};',
]

/** A command's bytes in C, with a name for the first where it has one. */
export class CommandWords {
  readonly #prefix: string
  readonly #pageSwitches = new Map<string, string>()

  constructor(prefix: string) {
    this.#prefix = prefix
  }

  of(bytes: readonly number[], { kind }: DsiMeaning, standard?: string): string[] {
    const words = hexList(bytes)
    if (kind === 'page-switch') words[0] = this.#pageSwitch(words[0] as string)
    else if (standard) words[0] = `MIPI_DCS_${standard.toUpperCase()}`
    return words
  }

  definitions(): Code {
    return [...this.#pageSwitches].map(([code, name]) => `#define ${name}\t${code}`)
  }

  /** The name of the command that selects a page of registers. A second such command has its code in its name. */
  #pageSwitch(code: string): string {
    const suffix = this.#pageSwitches.size > 0 ? `_${code.slice(2)}` : ''
    const name = this.#pageSwitches.get(code) ?? `${this.#prefix}_switch_page${suffix}`.toUpperCase()
    this.#pageSwitches.set(code, name)
    return name
  }
}
