// What Linux's panel-mipi-dbi does by itself, and what it takes of a descriptor. See also its drm_mipi_dbi.c.
import { DCS_WRITES, hexPair } from '../dsi/commands.ts'
import { resetStates } from '../dsi/dsi.ts'
import { actionsOf } from '../dsi/packets.ts'
import { hasResetPin, STARTING, STOPPING, switchesOf } from '../dsi/switches.ts'
import { setFlags } from '../errors.ts'
import type { Mode, Panel } from '../panel.ts'
import type { Spi } from './spi.ts'
import { dbiWindowOf } from './window.ts'

/** ms. */
export const DBI_RESET = { pulse: 0.02, afterPulse: 120, afterSoftReset: 5, afterSoftResetAlone: 120 }
/** In the order in which they are switched on, and off too. */
export const DBI_SUPPLIES = ['power', 'io']

/** Unless the node has `write-only`, the kernel reads these commands where it is asked to write them. */
export const DBI_READ_COMMANDS: readonly number[] = [
  0x04, 0x06, 0x07, 0x08, 0x09, 0x0a, 0x0b, 0x0c, 0x0d, 0x0e, 0x0f, 0x2e, 0x3e, 0x45, 0x52, 0x54, 0x56, 0x5f, 0xa1,
  0xa8,
]

/** A command with its parameters, or none; and then a wait in ms. */
export interface DbiAction {
  bytes?: number[]
  waitMs: number
}

/** What the firmware file holds: the commands and the waits of `on`, and then those of `postOn`. */
export const firmwareActions = (spi: Spi = {}): DbiAction[] =>
  STARTING.flatMap((name) => actionsOf(spi, name)).map(({ packet, waitMs }) => ({ bytes: packet?.bytes, waitMs }))

/** The commands that come before the pixels of a whole frame. */
export function frameCommands(mode: Mode): number[][] {
  const { width, height, xOffset, yOffset } = dbiWindowOf(mode)
  const span = (first: number, count: number) =>
    [first, first + count - 1].flatMap((at) => [(at >> 8) & 0xff, at & 0xff])
  return [
    [DCS_WRITES.set_column_address[0], ...span(xOffset, width)],
    [DCS_WRITES.set_page_address[0], ...span(yOffset, height)],
    [DCS_WRITES.write_memory_start[0]],
  ]
}

function* undoneStartUp(spi: Spi): Generator<string> {
  const pulses = resetStates(spi).flatMap(({ asserted, ms }) => (asserted ? ms : []))
  if (pulses.length > 1 || pulses[0])
    yield `gives one reset pulse of ${DBI_RESET.pulse * 1000} µs, and spi.reset asks for ${pulses.map((ms) => `${ms} ms`).join(' and then ')}`
  if (spi.postOn?.length) yield 'sends spi.postOn straight after spi.on, before the first picture'
  const codes = spi.writeOnly ? [] : firmwareActions(spi).flatMap(({ bytes }) => bytes?.[0] ?? [])
  const reads = [...new Set(codes.filter((code) => DBI_READ_COMMANDS.includes(code)))].map(hexPair)
  if (reads.length > 0)
    yield `takes ${reads.join(', ')} for reads, and does not write them; pass ${setFlags('spi.writeOnly=true')}`
}

/** What the descriptor asks for and panel-mipi-dbi will not do, each in words that follow the driver's name. */
export function* undoneByMipiDbi({ spi = {}, delay = {}, backlight }: Panel): Generator<string> {
  const stopping = STOPPING.filter((name) => spi[name]?.length).map((name) => `spi.${name}`)
  if (stopping.length > 0) yield `sends no commands as it stops, so ${stopping.join(' and ')} will not be sent`
  if (switchesOf(spi, STARTING).length > 0) yield 'moves no pin or supply between its commands, so those steps are lost'
  if (spi.enableGpio || spi.pins?.length) yield 'drives no pins but reset and D/C, so the board must set the others'
  const supplies = (spi.supplies ?? []).filter(
    ({ name, onDelay, offDelay }) => !DBI_SUPPLIES.includes(name) || onDelay || offDelay,
  )
  if (supplies.length > 0)
    yield `has only the supplies power and io, with no waits, so the board must see to ${supplies.map(({ name }) => name).join(', ')}`
  const recovery = resetStates(spi).at(-1)?.ms ?? 0
  if (hasResetPin(spi) && recovery > DBI_RESET.afterPulse)
    yield `waits ${DBI_RESET.afterPulse} ms after its own reset pulse, and spi.reset asks for ${recovery}; start spi.on with a delay if the panel needs it`
  const delays = Object.entries(delay).flatMap(([name, ms]) => (ms ? `delay.${name}` : []))
  if (delays.length > 0) yield `has no ${delays.join(', ')}; only the delays in spi.on are kept`
  if (backlight?.control?.includes('dcs')) yield 'cannot dim by DCS, so the brightness stays as the commands set it'
  yield* undoneStartUp(spi)
}
