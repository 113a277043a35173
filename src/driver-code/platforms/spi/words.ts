// The panel's end of the SPI bus. It puts words together into MIPI DBI commands, and notes why if they are none.
import type { Place } from '../../../c/place.ts'
import type { Reference } from '../../../c/run/reference.ts'
import { DCS_READ, type DsiPacket, typeForLength, usualMode } from '../../../panel/dsi/packets.ts'
import type { SpiBus } from '../../../panel/spi/spi.ts'
import type { Call } from '../../call.ts'
import { perRun, type Run } from '../../run.ts'
import { isOptionalPin } from '../kernel/pins.ts'

interface Port {
  /** The `struct spi_device`, if that is what the driver probes. */
  device?: Reference
  /** Absent where the board chooses it, and before the code has shown it. */
  bus?: SpiBus
  dcPin?: string
  /** Hz. The lowest that a transfer has asked for. */
  clock?: number
  /** Where the driver first used the bus. */
  firstUse?: Place
  /** Why its commands cannot be read. `text` completes "the driver …". */
  refusal?: { text: string; place: Place }
}

export const portOf = perRun((): Port => ({}))

export const OWN_PIXELS = 'sends its pixels in a way of its own, which panel-mipi-dbi cannot'

export function refuseCommands(run: Run, text: string): void {
  portOf(run).refusal ??= { text, place: run.machine.meter.place }
}

/** A command is recorded as the DCS packet that has the same bytes, so that both buses share the conversion. */
export const commandPacket = (bytes: number[]): DsiPacket => ({
  type: typeForLength('dcs', bytes.length),
  bytes,
  mode: usualMode({}),
})

export const readPacket = (command: number): DsiPacket => ({ ...commandPacket([command]), type: DCS_READ })

/** Without an optional pin, the same commands go as 9-bit words, so only the board can say which it is. */
export function useDcPin(run: Run, name: string): void {
  Object.assign(portOf(run), { dcPin: name, bus: isOptionalPin(run, name) ? undefined : '4-wire' })
  run.board.giveToBus(name)
}

/** What device trees call the D/C pin. The words must bear it out. */
const DC_PIN = /^(?:dcx?|d[-_]c|rs|a0)$/

export interface Word {
  bits: number
  value: number
}

const IS_PARAMETER = 0x100

function takeNineBits({ run, board, name }: Call, value: number): void {
  if (!(value & IS_PARAMETER)) board.beginCommand(commandPacket([value]), name)
  else if (!board.addParameter(value & 0xff))
    refuseCommands(run, 'sends a parameter that does not follow straight on a command')
}

/** The panel takes nine bits at a time, and drops what is left when it is deselected. Undefined unless that is padding. */
function unpacked(words: readonly Word[]): number[] | undefined {
  const stream = words.map(({ bits, value }) => value.toString(2).padStart(bits, '0')).join('')
  const rest = stream.slice(stream.length - (stream.length % 9))
  if (rest.length >= 8 || rest.includes('1')) return undefined
  return stream.match(/.{9}/g)?.map((bits) => Number.parseInt(bits, 2))
}

function takePacked(call: Call, words: readonly Word[]): void {
  const values = unpacked(words)
  const text = `sends ${words[0]?.bits}-bit words with no D/C pin, which is an SPI protocol of the chip's own`
  if (!values || (values[0] && values[0] & IS_PARAMETER && !call.board.hasOpenCommand)) {
    refuseCommands(call.run, text)
    return
  }
  for (const [at, value] of values.entries()) {
    // NOPs fill eight words up to nine whole bytes.
    const isPadding = value === 0 && values.length % 8 === 0 && !((values[at + 1] ?? 0) & IS_PARAMETER)
    if (isPadding) call.board.endCommand()
    else takeNineBits(call, value)
  }
}

function takeBytes(call: Call, words: readonly Word[], dcPin: string): void {
  const isParameter = call.board.pinLevels.get(dcPin) === 1
  const bytes = words.flatMap(({ bits, value }) => (bits === 16 ? [value >> 8, value & 0xff] : value))
  if (words.some(({ bits }) => bits !== 8 && bits !== 16))
    refuseCommands(call.run, `sends ${words[0]?.bits}-bit words beside a D/C pin, where MIPI DBI has bytes`)
  else if (!isParameter && bytes.length > 1)
    refuseCommands(call.run, `sends commands of ${bytes.length * 8} bits, where MIPI DBI has 8`)
  else for (const byte of bytes) takeNineBits(call, isParameter ? IS_PARAMETER | byte : byte)
}

/** Takes the words that the host sends while the panel stays selected. */
export function takeWords(call: Call, words: readonly Word[]): void {
  const { run, board } = call
  const port = portOf(run)
  if (port.refusal || words.length === 0) return
  const isNineBits = words.every(({ bits }) => bits === 9)
  const dcPin = isNineBits ? undefined : (port.dcPin ?? [...board.pinLevels.keys()].find((name) => DC_PIN.test(name)))
  if (dcPin) {
    if (!port.dcPin) useDcPin(run, dcPin)
    takeBytes(call, words, dcPin)
    return
  }
  port.bus = '3-wire'
  if (isNineBits) for (const { value } of words) takeNineBits(call, value)
  else takePacked(call, words)
}
