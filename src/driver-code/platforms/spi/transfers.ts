// Linux's SPI calls: see include/linux/spi/spi.h, and __spi_validate() in drivers/spi/spi.c.
import type { Reference } from '../../../c/run/reference.ts'
import { CHAR } from '../../../c/run/types.ts'
import { int, NULL, truthOf, type Value } from '../../../c/run/values.ts'
import type { Spi } from '../../../panel/spi/spi.ts'
import { EIO } from '../../board.ts'
import { bytesAt, type Call, numberIn, objectAt, textAt } from '../../call.ts'
import { constants, each, type Library, names } from '../../platform-table.ts'
import type { Run } from '../../run.ts'
import { devicesOf } from '../drm/devices.ts'
import { EINVAL, givenNumber } from '../kernel/properties.ts'
import { portOf, readPacket, refuseCommands, takeWords, type Word } from './words.ts'

const headers = `
struct spi_device { struct device dev; u32 max_speed_hz, mode; u8 bits_per_word; char modalias[32]; ...; };
struct spi_device_id { char name[32]; kernel_ulong_t driver_data; };
struct spi_driver { const struct spi_device_id *id_table; int (*probe)(); struct device_driver driver; ...; };
struct spi_delay { u16 value; u8 unit; };
struct spi_transfer {
  const void *tx_buf;
  void *rx_buf;
  unsigned len, cs_change, speed_hz;
  u8 bits_per_word;
  u16 delay_usecs;
  struct spi_delay delay;
  struct spi_transfer *next_;
  ...;
};
struct spi_message { struct spi_transfer *first_, *last_; ...; };
#define to_spi_device(inner) container_of(inner, struct spi_device, dev)
#define spi_get_drvdata(device) dev_get_drvdata(&(device)->dev)
#define spi_set_drvdata(device, data) dev_set_drvdata(&(device)->dev, data)
void spi_message_init(struct spi_message *message) { message->first_ = message->last_ = NULL; }
void spi_message_add_tail(struct spi_transfer *transfer, struct spi_message *message) {
  transfer->next_ = NULL;
  if (message->last_) message->last_->next_ = transfer;
  else message->first_ = transfer;
  message->last_ = transfer;
}
void spi_message_init_with_transfers(struct spi_message *message, struct spi_transfer *transfers, unsigned count) {
  spi_message_init(message);
  while (count--) spi_message_add_tail(transfers++, message);
}
const void *spi_get_device_match_data(const struct spi_device *device) {
  const struct spi_device_id *id = spi_get_device_id(device);
  return device_get_match_data(&device->dev) ?: id ? (const void *)id->driver_data : NULL;
}
`

const MODE_BITS = { CPHA: 1, CPOL: 2, CS_HIGH: 4, LSB_FIRST: 8, '3WIRE': 16, NO_CS: 64, CS_WORD: 1 << 12 }

/** A buffer is absent where it is NULL, and a number is 0 where the device's own holds. */
interface Transfer {
  sent?: Value
  received?: Value
  length: number
  bits?: number
  clock?: number
  deselects?: boolean
  waitMicroseconds?: number
}

const buffer = (pointer: Value) => (truthOf(pointer) === false ? undefined : pointer)
const bytesForWord = (bits: number) => (bits <= 8 ? 1 : bits <= 16 ? 2 : 4)

/** In memory, a word has the processor's byte order, which is taken to be little-endian. */
function busWordsIn(call: Call, sent: Value, length: number, bits: number): Word[] {
  const bytes = bytesAt(call.machine, sent, length, 'a word on the SPI bus')
  const size = bytesForWord(bits)
  return Array.from({ length: length / size }, (_, at) => ({
    bits,
    value: bytes.slice(at * size, (at + 1) * size).reduceRight((word, byte) => word * 256 + byte, 0) % 2 ** bits,
  }))
}

/** The command that was sent last is a read. In words of another size than 8 bits, only the user's reply is known. */
function receive(call: Call, target: Value, length: number, bits: number): boolean {
  const { run, board } = call
  const command = portOf(run).refusal ? undefined : board.takeBackCommand()
  if (command === undefined) {
    refuseCommands(run, 'reads from the panel without a command of MIPI DBI')
    const answer = call.unknown("the panel's answer over SPI is not known")
    if (answer.kind === 'unknown') call.with(target).object(0).as(CHAR).fill(answer, length)
    return true
  }
  const reply = board.read(readPacket(command), call.name)
  if (reply !== false) call.with(target).storeReply(0, length, command, bits === 8 ? reply : board.replyTo(command))
  return reply !== false
}

/** Adds the transfer's words to `words`, which holds those that the panel has not taken yet. Returns false if it fails. */
function sendTransfer(call: Call, transfer: Transfer & { bits: number }, words: Word[]): boolean {
  const { sent, received, length, bits, clock, deselects, waitMicroseconds } = transfer
  const port = portOf(call.run)
  if (sent && !port.refusal) {
    for (const word of busWordsIn(call, sent, length, bits)) words.push(word)
    if (clock) port.clock = Math.min(port.clock ?? clock, clock)
    if (received) refuseCommands(call.run, 'sends and receives in the same transfer')
  }
  if (received || deselects || waitMicroseconds) takeWords(call, words.splice(0))
  if (received && !receive(call, received, length, bits)) return false
  if (waitMicroseconds) call.board.wait(waitMicroseconds)
  return true
}

/** The first argument of `call` is the device. Returns 0 or an error. */
function sendMessage(call: Call, given: readonly Transfer[]): number {
  const { run, board, machine } = call
  const setting = (name: string) => numberIn(machine, call.object(0, 'spi_device'), name)
  const transfers = given.map((transfer) => ({ ...transfer, bits: transfer.bits || setting('bits_per_word') || 8 }))
  if (given.length === 0 || transfers.some(({ bits, length }) => bits > 32 || length % bytesForWord(bits)))
    return -EINVAL
  if (board.fails(call.name)) return -EIO
  portOf(run).firstUse ??= machine.meter.place
  if (setting('mode') & MODE_BITS.LSB_FIRST) refuseCommands(run, 'sends the lowest bit first')
  const words: Word[] = []
  if (!transfers.every((transfer) => sendTransfer(call, transfer, words))) return -EIO
  takeWords(call, words)
  return 0
}

function transferIn({ machine }: Call, object: Reference): Transfer {
  const number = (name: string) => numberIn(machine, object, name)
  const [delay, unit] = [number('delay.value'), number('delay.unit')]
  machine.meter.spendSteps(30)
  return {
    sent: buffer(object.member('tx_buf').load()),
    received: buffer(object.member('rx_buf').load()),
    length: number('len'),
    bits: number('bits_per_word'),
    clock: number('speed_hz'),
    deselects: number('cs_change') !== 0,
    // The other units are ns and cycles of the clock. A cycle is taken to last 1 µs at the most.
    waitMicroseconds: number('delay_usecs') + (unit === 1 ? Math.ceil(delay / 1000) : delay),
  }
}

function sendLinkedTransfers(call: Call): number {
  const transfers: Transfer[] = []
  const at = (link: Reference) => objectAt(call.machine, link.load(), 'spi_transfer')
  for (let next = at(call.object(1, 'spi_message').member('first_')); next; next = at(next.member('next_')))
    transfers.push(transferIn(call, next))
  return sendMessage(call, transfers)
}

function sendTransferArray(call: Call): number {
  const transfers: Transfer[] = []
  for (let at = 0; at < call.number(2); at++)
    transfers.push(transferIn(call, call.object(1, 'spi_transfer').element(at)))
  return sendMessage(call, transfers)
}

/** The buffer at `index`, whose length follows it. */
const part = (call: Call, side: 'sent' | 'received', index: number): Transfer[] =>
  call.number(index + 1) > 0 ? [{ [side]: buffer(call.value(index)), length: call.number(index + 1) }] : []

/** The SPI core names a device after its compatible, without the vendor. */
function deviceId({ run, machine }: Call): Value {
  const { driver, match } = devicesOf(run)
  const name = match && textAt(machine, match.member('compatible').load())?.replace(/^.*?,/, '')
  const table = driver && objectAt(machine, driver.member('id_table').load(), 'spi_device_id')
  for (let index = 0; table?.element(index).isInBounds; index++)
    if (textAt(machine, table.element(index).member('name').load()) === name) return table.element(index).address
  return NULL
}

function setUp(call: Call): number {
  const mode = numberIn(call.machine, call.object(0, 'spi_device'), 'mode')
  for (const name of ['CS_HIGH', '3WIRE', 'NO_CS', 'CS_WORD'] as const)
    if (mode & MODE_BITS[name]) call.board.record({ kind: 'other', text: `sets SPI_${name}` })
  return call.board.fails(call.name) ? -EIO : 0
}

/** Gives the device what the SPI core reads from its node. */
export function connectSpiDevice(run: Run, pointer: Value): void {
  const device = objectAt(run.machine, pointer, 'spi_device')
  const bit = (name: 'CPOL' | 'CPHA') => (run.properties.has(`spi-${name.toLowerCase()}`) ? MODE_BITS[name] : 0)
  device?.member('mode').store(int(bit('CPOL') | bit('CPHA')))
  device?.member('bits_per_word').store(int(8))
  device?.member('max_speed_hz').store(int(givenNumber(run, 'spi-max-frequency') ?? 0))
  portOf(run).device = device
}

/** What the node or the code has set on the device. Mode 0 cannot be told from a mode that is left to the node. */
export function deviceSettings(run: Run): Pick<Spi, 'mode' | 'maxFrequency'> {
  const { device } = portOf(run)
  const number = (path: string, member: string) =>
    (device && run.field(path, () => numberIn(run.machine, device, member))) ?? 0
  return {
    mode: number('spi.mode', 'mode') & 3 || undefined,
    maxFrequency: number('spi.maxFrequency', 'max_speed_hz') || undefined,
  }
}

/** The device and its settings, without the calls that send. */
export const spiDevice: Library = {
  headers,
  constants: {
    ...Object.fromEntries(Object.entries(MODE_BITS).map(([name, bit]) => [`SPI_${name}`, bit])),
    ...constants('SPI_', `MODE_0 MODE_1 MODE_2 MODE_3 MODE_X_MASK=3 3WIRE_HIZ=${1 << 15} NO_RX=${1 << 30}`),
    ...constants('SPI_DELAY_UNIT_', 'USECS NSECS SCK'),
  },
  functions: { spi_setup: setUp },
}

export const spiTransfers: Library = {
  functions: {
    ...each('spi_sync spi_sync_locked', sendLinkedTransfers),
    spi_sync_transfer: sendTransferArray,
    spi_write: (call) => sendMessage(call, part(call, 'sent', 1)),
    spi_read: (call) => sendMessage(call, part(call, 'received', 1)),
    spi_write_then_read: (call) => sendMessage(call, [...part(call, 'sent', 1), ...part(call, 'received', 3)]),
    mipi_dbi_spi_transfer: (call) =>
      sendMessage(call, [{ sent: buffer(call.value(3)), length: call.number(4), bits: call.number(2) }]),
    spi_get_device_id: deviceId,
    spi_is_bpw_supported: () => true,
  },
  harmless: names('spi_bus_lock spi_bus_unlock mipi_dbi_spi_cmd_max_speed'),
}
