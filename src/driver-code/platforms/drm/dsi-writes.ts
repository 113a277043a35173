// Linux's DSI helpers, which U-Boot has too. Each takes the device first. Its `_multi` form takes a context that keeps the first error.

import type { Reference } from '../../../c/run/reference.ts'
import { int, truthOf } from '../../../c/run/values.ts'
import { FLAG_FAMILIES } from '../../../formats/kernel/flag-families.ts'
import { DCS_READS, DCS_WRITES, type DcsName } from '../../../panel/dsi/commands.ts'
import type { DsiLinkMode } from '../../../panel/dsi/dsi.ts'
import { DCS_READ, DSC_TYPES, PERIPHERAL_TYPES, SET_RETURN_SIZE, typeForLength } from '../../../panel/dsi/packets.ts'
import { EIO } from '../../board.ts'
import { bytesAt, type Call, Handles, numberIn, numberOf } from '../../call.ts'
import type { Library, PlatformFunction } from '../../platform-table.ts'
import { perRun } from '../../run.ts'
import { EINVAL } from '../kernel/properties.ts'
import { MIPI_CONSTANTS, USE_LOW_POWER } from './mipi-constants.ts'
import { packedPps } from './pps.ts'

/** The packet type for a request with no parameters. Each one adds 0x10. */
const GENERIC_READ = 0x04

/** The link, from 0, of each DSI device and host. */
export const links = new Handles<number>()

export function linkOf(call: Call): number {
  const link = call.handle(0, links, 'the DSI device')
  if (link !== undefined) return link
  throw call.machine.meter.crash(`${call.name}() is given a NULL or invalid DSI device`)
}

/** Some hosts send every packet in one link mode, whatever the device's flags. */
export const hostHabits = perRun((): { linkMode?: DsiLinkMode } => ({}))

function linkMode(call: Call): DsiLinkMode {
  const fixed = hostHabits(call.run).linkMode
  if (fixed) return fixed
  const flags = call.object(0, 'mipi_dsi_device').member('mode_flags').load()
  return numberOf(call.machine, flags, 'the link mode') & FLAG_FAMILIES.dsi.bits.MODE_LPM ? 'lp' : 'hs'
}

/** `owner` is a device or a message. */
export function reportChannel({ board }: Call, owner: Reference): void {
  const channel = owner.member('channel').load()
  if (channel.kind === 'integer' && channel.value)
    board.record({ kind: 'other', text: `sends on the virtual channel ${channel.value}` })
}

/** Returns the number of bytes, or an error. */
function send(call: Call, type: number, bytes: number[]): number {
  const link = linkOf(call)
  reportChannel(call, call.object(0, 'mipi_dsi_device'))
  return call.board.write({ type, bytes, mode: linkMode(call) }, call.name, link) ? bytes.length : -EIO
}

const sendDcs = (call: Call, bytes: number[]) =>
  bytes.length > 0 ? send(call, typeForLength('dcs', bytes.length), bytes) : -EINVAL
const sendGeneric = (call: Call, bytes: number[]) => send(call, typeForLength('generic', bytes.length), bytes)
const buffer = (call: Call, index: number) => call.bytes(index, call.number(index + 1, 'the length of the packet'))

/** Reads into the buffer at `index`. Returns the number of bytes, or an error. */
function receive(
  call: Call,
  type: number,
  bytes: number[],
  index: number,
  length: number,
  mode = linkMode(call),
): number {
  const reply = call.board.read({ type, bytes, mode }, call.name, linkOf(call))
  if (reply === false) return -EIO
  call.storeReply(index, length, bytes[0] ?? 0, reply)
  return length
}

const highFirst = (word: number) => [(word >> 8) & 0xff, word & 0xff]
const words = (call: Call) => call.values.slice(1).flatMap((_, index) => highFirst(call.number(index + 1)))
const oneByte = (call: Call) => [call.byte(1)]
const none = () => []

/** The standard commands that have a helper, each with its parameters. */
const COMMANDS: [helper: string, command: DcsName, parameters: (call: Call) => number[]][] = [
  ...(
    [
      'nop',
      'soft_reset',
      'enter_sleep_mode',
      'exit_sleep_mode',
      'set_display_off',
      'set_display_on',
      'set_tear_off',
    ] as const
  ).map((name): (typeof COMMANDS)[number] => [name, name, none]),
  ['set_tear_on', 'set_tear_on', oneByte],
  ['set_pixel_format', 'set_pixel_format', oneByte],
  ['set_column_address', 'set_column_address', words],
  ['set_page_address', 'set_page_address', words],
  ['set_tear_scanline', 'set_tear_scanline', words],
  ['set_display_brightness_large', 'set_display_brightness', words],
]

type Helper = (call: Call) => number

function compressionMode(call: Call): number {
  const [algorithm = 0, table = 0] = call.values.slice(2).map((_, index) => call.number(index + 2))
  if (algorithm > 3 || table > 3) return -EINVAL
  return send(call, DSC_TYPES.compression, [Number(call.number(1) !== 0) | (algorithm << 1) | (table << 4), 0])
}

/** Some of Android's kernels take the number of bytes as well, and have the high one first. */
function setBrightness(call: Call): number {
  const bytes = highFirst(call.number(1))
  const [code] = DCS_WRITES.set_display_brightness
  if (call.values.length < 3) return sendDcs(call, [code, ...bytes.reverse()])
  return [1, 2].includes(call.number(2)) ? sendDcs(call, [code, ...bytes.slice(-call.number(2))]) : -EINVAL
}

function readBrightness(call: Call): number {
  const length = call.values.length < 3 ? undefined : call.number(2)
  if (length === 2) return readLargeBrightness(call)
  if (length !== undefined && length !== 1) return -EINVAL
  if (length === 1) call.store(1, 0)
  return receive(call, DCS_READ, [DCS_READS.get_display_brightness], 1, length ?? 2)
}

function readLargeBrightness(call: Call): number {
  const result = receive(call, DCS_READ, [DCS_READS.get_display_brightness], 1, 2)
  if (result > 0) call.object(1).write(call.object(1).cells(2).reverse())
  return result
}

/** These return 0 or an error. */
const STATUS_HELPERS: Record<string, Helper> = {
  ...Object.fromEntries(
    COMMANDS.map(([helper, command, parameters]) => [
      `dcs_${helper}`,
      (call: Call) => sendDcs(call, [DCS_WRITES[command][0], ...parameters(call)]),
    ]),
  ),
  dcs_write_buffer_chatty: (call) => sendDcs(call, buffer(call, 1)),
  generic_write_chatty: (call) => sendGeneric(call, buffer(call, 1)),
  dcs_write_seq: (call) => sendDcs(call, call.restAsBytes(1)),
  dcs_write_var_seq: (call) => sendDcs(call, call.restAsBytes(1)),
  generic_write_seq: (call) => sendGeneric(call, call.restAsBytes(1)),
  generic_write_var_seq: (call) => sendGeneric(call, call.restAsBytes(1)),
  turn_on_peripheral: (call) => send(call, PERIPHERAL_TYPES.turn_on, [0, 0]),
  shutdown_peripheral: (call) => send(call, PERIPHERAL_TYPES.shutdown, [0, 0]),
  set_maximum_return_packet_size: (call) => send(call, SET_RETURN_SIZE, words(call).reverse()),
  compression_mode: compressionMode,
  compression_mode_ext: compressionMode,
  picture_parameter_set: (call) => send(call, DSC_TYPES.pps, packedPps(call.value(1)) ?? call.bytes(1, 128)),
  dcs_get_power_mode: (call) => receive(call, DCS_READ, [DCS_READS.get_power_mode], 1, 1),
  dcs_get_pixel_format: (call) => receive(call, DCS_READ, [DCS_READS.get_pixel_format], 1, 1),
  dcs_set_display_brightness: setBrightness,
  dcs_get_display_brightness: readBrightness,
  dcs_get_display_brightness_large: readLargeBrightness,
}

/** These return the number of bytes, or an error. */
const LENGTH_HELPERS: Record<string, Helper> = {
  dcs_write_buffer: (call) => sendDcs(call, buffer(call, 1)),
  dcs_write: (call) => sendDcs(call, [call.byte(1), ...buffer(call, 2)]),
  generic_write: (call) => sendGeneric(call, buffer(call, 1)),
  dcs_read: (call) => receive(call, DCS_READ, [call.byte(1)], 2, call.number(3)),
  generic_read(call) {
    const request = buffer(call, 1)
    return request.length > 2
      ? -EINVAL
      : receive(call, GENERIC_READ + 0x10 * request.length, request, 3, call.number(4))
  },
}

/** How many arguments follow the device, by the end of the helper's name. The first row that fits holds. */
const ARGUMENT_COUNTS: [RegExp, least: number, most?: number][] = [
  [/_seq$/, 0, Number.POSITIVE_INFINITY],
  [/brightness$/, 1, 2],
  [/generic_read$/, 4],
  [/(?:dcs_write|dcs_read|_ext)$/, 3],
  [/(?:write|buffer|chatty|address)$/, 2],
  [/(?:nop|reset|sleep_mode|display_on|_off|peripheral)$/, 0],
]

/** A vendor's kernel may have given a helper other parameters, whose meaning is not known. */
const withUsualArguments =
  (name: string, helper: Helper): Helper =>
  (call) => {
    const [, least = 1, most = least] = ARGUMENT_COUNTS.find(([pattern]) => pattern.test(name)) ?? []
    const count = call.values.length - 1
    if (count >= least && count <= most) return helper(call)
    throw call.machine.meter.error(
      `${call.name}() is given other arguments than mainline's takes; copy its definition from the vendor's tree into the file`,
    )
  }

const withContext =
  (helper: Helper): PlatformFunction =>
  (call) => {
    const context = call.object(0, 'mipi_dsi_multi_context')
    if (call.machine.isTrue(context.member('accum_err').load())) return
    const result = helper(call.with(context.member('dsi').load(), ...call.values.slice(1)))
    if (result < 0) context.member('accum_err').store(int(result))
  }

const onBothLinks =
  (helper: Helper): PlatformFunction =>
  (call) => {
    for (const device of [call.value(1), call.value(2)]) {
      call.object(0, 'mipi_dsi_multi_context').member('dsi').store(device)
      withContext(helper)(call.with(call.value(0), ...call.values.slice(3)))
    }
  }

const hostResult = ({ run }: Call, kind: 'write' | 'read', result: number) =>
  result > 0 ? run.hostResult(kind, result) : result

/** `host->ops->transfer`, which some drivers call themselves. */
export function transfer(call: Call): number {
  const { machine } = call
  const message = call.object(1, 'mipi_dsi_msg')
  const number = (name: string) => numberIn(machine, message, name)
  const bytes = bytesAt(machine, message.member('tx_buf').load(), number('tx_len'), 'a byte of the packet')
  const packet = { type: number('type'), bytes, mode: number('flags') & USE_LOW_POWER ? 'lp' : 'hs' } as const
  reportChannel(call, message)
  for (const name of message.foreignMembers.filter((own) => truthOf(message.member(own).load()) !== false))
    call.board.record({ kind: 'other', text: `gives a packet the vendor's setting ${name}` })
  const target = message.member('rx_buf').load()
  if (!truthOf(target) || number('rx_len') === 0)
    return call.board.write(packet, call.name, linkOf(call)) ? hostResult(call, 'write', bytes.length) : -EIO
  // Android's kernels have two more members before tx_len, so a message filled by position has its bytes here.
  if (bytes.length === 0 && packet.type !== GENERIC_READ)
    throw machine.meter.error(
      "the mipi_dsi_msg has nothing to send; if it is filled in the order of a vendor's kernel, name its members, as in .tx_len",
    )
  const result = receive(call.with(call.value(0), target), packet.type, bytes, 1, number('rx_len'), packet.mode)
  return hostResult(call, 'read', result)
}

function functionsOf(helpers: Record<string, Helper>, plain: (helper: Helper) => PlatformFunction) {
  return Object.fromEntries(
    Object.entries(helpers).flatMap(([name, unchecked]) => {
      const helper = withUsualArguments(name, unchecked)
      return [
        [`mipi_dsi_${name}`, plain(helper)],
        [`mipi_dsi_${name}_multi`, withContext(helper)],
        [`mipi_dsi_dual_${name}_multi`, onBothLinks(helper)],
      ]
    }),
  )
}

/** The macros without a context return from the function that uses them when the write fails. */
const returningMacro = (kind: string) => `
#define mipi_dsi_${kind}_write_seq(device, ...) \\
  do { int error_ = mipi_dsi_${kind}_write_var_seq(device, __VA_ARGS__); if (error_) return error_; } while (0)`

const headers = `${returningMacro('dcs')}${returningMacro('generic')}
struct mipi_dsi_msg { u8 channel, type; u16 flags; size_t tx_len; const void *tx_buf; size_t rx_len; void *rx_buf; ...; };
struct mipi_dsi_multi_context { struct mipi_dsi_device *dsi; int accum_err; };
#define mipi_dsi_msleep(context, ms) ((context)->accum_err || msleep(ms))
#define mipi_dsi_usleep_range(context, least, most) ((context)->accum_err || usleep_range(least, most))
#define mipi_dsi_dual(helper, context, first, second, ...) \\
  ((context)->dsi = (first), helper(context, ##__VA_ARGS__), (context)->dsi = (second), helper(context, ##__VA_ARGS__))
bool mipi_dsi_packet_format_is_long(u8 type) { return (type & 8) && (type & 7); }
#define mipi_dsi_packet_format_is_short(type) (!mipi_dsi_packet_format_is_long(type))
int mipi_dsi_pixel_format_to_bpp(int format) {
  static const u8 bits[] = { 24, 24, 18, 16, 30 };
  return format >= 0 && format < sizeof(bits) ? bits[format] : -EINVAL;
}
`

/** It needs a `struct mipi_dsi_device` with `mode_flags`, whose pointer is one of `links`. */
export const dsiWrites: Library = {
  headers,
  constants: MIPI_CONSTANTS,
  senders: /^mipi_dsi_(?:dcs|generic)_write\w*$/,
  functions: {
    ...functionsOf(STATUS_HELPERS, (helper) => (call) => Math.min(helper(call), 0)),
    ...functionsOf(
      LENGTH_HELPERS,
      (helper) => (call) => hostResult(call, call.name.endsWith('_read') ? 'read' : 'write', helper(call)),
    ),
  },
}
