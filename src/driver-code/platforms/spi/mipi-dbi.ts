// Linux's helpers for commands of MIPI DBI, and for the reset: see drivers/gpu/drm/drm_mipi_dbi.c.
import type { Reference } from '../../../c/run/reference.ts'
import { CHAR } from '../../../c/run/types.ts'
import { int, NULL, truthOf, type Value } from '../../../c/run/values.ts'
import { DCS_WRITES } from '../../../panel/dsi/commands.ts'
import { DBI_READ_COMMANDS, DBI_RESET } from '../../../panel/spi/mipi-dbi.ts'
import { EIO } from '../../board.ts'
import { Call, hasFailed, numberIn, numberOf, objectAt } from '../../call.ts'
import { each, type Library } from '../../platform-table.ts'
import { perRun } from '../../run.ts'
import { descriptorName, setDescriptor } from '../kernel/pins.ts'
import { EINVAL } from '../kernel/properties.ts'
import { setSupply } from '../kernel/supplies.ts'
import { allocate } from '../standard.ts'
import { commandPacket, portOf, readPacket, useDcPin } from './words.ts'

const EACCES = 13

const headers = `
struct mipi_dbi {
  int (*command)();
  const u8 *read_commands;
  bool swap_bytes;
  struct gpio_desc *reset, *dc;
  struct spi_device *spi;
  unsigned write_memory_bpw;
  ...;
};
`

function bufferOf(call: Call, bytes: readonly number[]): Value {
  const pointer = allocate(call, bytes.length, true)
  call.with(pointer).object(0).write(bytes)
  return pointer
}

/** The list ends with 0, and has at most 255 commands. */
function isRead({ machine }: Call, dbi: Reference, command: number): boolean {
  const list = objectAt(machine, dbi.member('read_commands').load())?.as(CHAR)
  for (let at = 0; list && at < 0xff; at++) {
    const code = numberOf(machine, list.element(at).load(), 'a command that reads')
    if (code === 0 || code === command) return code !== 0
  }
  return false
}

/** The arguments are the `struct mipi_dbi`, the command, and the buffer with its length. */
function standardCommand(call: Call): number {
  const { board, machine } = call
  const [dbi, command, length] = [call.object(0, 'mipi_dbi'), call.byte(1), call.number(3, 'the number of parameters')]
  portOf(call.run).firstUse ??= machine.meter.place
  if (isRead(call, dbi, command)) {
    if (length === 0) return -EINVAL
    const reply = board.read(readPacket(command), call.name)
    if (reply !== false) call.storeReply(2, length, command, reply)
    return reply === false ? -EIO : 0
  }
  if (command === DCS_WRITES.write_memory_start[0] && length > 0 && numberIn(machine, dbi, 'write_memory_bpw') === 16)
    board.record({ kind: 'other', text: "has the kernel's helpers send the parameters of 2C as 16-bit pixels" })
  return board.write(commandPacket([command, ...call.bytes(2, length)]), call.name) ? 0 : -EIO
}

/** What `mipi_dbi_spi_init` puts in the member `command`. A driver may put a function of its own there. */
const standardPointer = perRun((run) =>
  run.machine.functionPointer('command', (values) => {
    const call = new Call(run, 'command', values)
    return int(standardCommand(call.with(call.value(0), call.object(1).as(CHAR).load(), call.value(2), call.value(3))))
  }),
)

function sendBuffer(call: Call): Value {
  const callee = call.object(0, 'mipi_dbi').member('command').load()
  if (callee.kind === 'pointer' && callee.block === standardPointer(call.run).block) return int(standardCommand(call))
  return call.machine.call(
    callee,
    [call.value(0), bufferOf(call, [call.byte(1)]), call.value(2), call.value(3)],
    'command',
  )
}

/** The parameters are in a buffer of their own, so an answer does not reach the caller. */
const sendCopy = (call: Call, parameters: readonly number[]) =>
  sendBuffer(call.with(call.value(0), call.value(1), bufferOf(call, parameters), int(parameters.length)))

function readByte(call: Call): Value | number {
  const dbi = call.object(0, 'mipi_dbi')
  if (truthOf(dbi.member('read_commands').load()) === false) return -EACCES
  return isRead(call, dbi, call.byte(1)) ? sendBuffer(call.with(...call.values, int(1))) : -EINVAL
}

function initialise(call: Call): number {
  const { run, board } = call
  if (board.fails(call.name)) return -EIO
  const [dbi, dcPin] = [call.object(1, 'mipi_dbi'), descriptorName(call, 2)]
  dbi.member('spi').store(call.value(0))
  dbi.member('dc').store(dcPin === undefined ? NULL : call.value(2))
  dbi.member('command').store(standardPointer(run))
  dbi.member('read_commands').store(bufferOf(call, [...DBI_READ_COMMANDS, 0]))
  dbi.member('write_memory_bpw').store(int(16))
  if (dcPin === undefined) portOf(run).bus = '3-wire'
  else useDcPin(run, dcPin)
  return 0
}

/** Returns whether there is a pin. Unlike most drivers, the helpers reset with a logical 0. */
function pulseReset(call: Call, dbi: Reference): boolean {
  const pin = dbi.member('reset').load()
  if (truthOf(pin) === false) return false
  for (const [level, ms] of [DBI_RESET.pulse, DBI_RESET.afterPulse].entries()) {
    setDescriptor(call.with(pin, int(level)))
    call.board.wait(ms * 1000)
  }
  return true
}

const suppliesOf = (device: Reference) =>
  ['regulator', 'io_regulator'].map((name) => device.member(name).load()).filter((supply) => truthOf(supply) !== false)

/** `device` is a `struct mipi_dbi_dev`. */
export function switchSuppliesOff(call: Call, device: Reference): void {
  for (const supply of suppliesOf(device)) setSupply(call.with(supply), false)
}

/** The conditional form skips all but the supplies if the panel answers that it is on. Here it is taken to be off. */
function powerOnAndReset(call: Call): Value | number {
  const device = call.object(0, 'mipi_dbi_dev')
  const [dbi, supplies] = [device.member('dbi'), suppliesOf(device)]
  const failed = supplies.findIndex((supply) => setSupply(call.with(supply), true) < 0)
  for (const supply of supplies.slice(0, Math.max(failed, 0))) setSupply(call.with(supply), false)
  if (failed >= 0) return -EIO
  const hasPin = pulseReset(call, dbi)
  const result = sendCopy(call.with(dbi.address, int(DCS_WRITES.soft_reset[0])), [])
  if (hasFailed(result)) {
    switchSuppliesOff(call, device)
    return result
  }
  call.board.wait((hasPin ? DBI_RESET.afterSoftReset : DBI_RESET.afterSoftResetAlone) * 1000)
  return 0
}

export const mipiDbi: Library = {
  headers,
  functions: {
    mipi_dbi_spi_init: initialise,
    mipi_dbi_command: (call) => sendCopy(call, call.restAsBytes(2)),
    mipi_dbi_command_stackbuf: (call) => sendCopy(call, call.bytes(2, call.number(3, 'the number of parameters'))),
    mipi_dbi_command_buf: sendBuffer,
    mipi_dbi_command_read: readByte,
    mipi_dbi_hw_reset: (call) => void pulseReset(call, call.object(0, 'mipi_dbi')),
    mipi_dbi_display_is_on: () => false,
    ...each('mipi_dbi_poweron_reset mipi_dbi_poweron_conditional_reset', powerOnAndReset),
  },
}
