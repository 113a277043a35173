// I2C, which panel drivers use for bias and backlight chips. A descriptor cannot hold these writes, so they are reported.

import { forgetArguments } from '../../../c/run/forget.ts'
import { Reference } from '../../../c/run/reference.ts'
import { CHAR } from '../../../c/run/types.ts'
import type { Unknown, Value } from '../../../c/run/values.ts'
import { hexByte } from '../../../panel/units.ts'
import { EIO } from '../../board.ts'
import { type Call, Handles, numberIn } from '../../call.ts'
import { each, type Library, names, type PlatformFunction } from '../../platform-table.ts'
import { unknownCall } from '../../unknown-calls.ts'

export function writeOverI2c(call: Call, result: Value | number = 0): Value | number {
  if (call.board.fails(call.name)) return -EIO
  call.board.record({ kind: 'other', text: 'writes to a chip over I2C' })
  return result
}

/** The register is the second argument. */
export function readI2cByte(call: Call): Value | number {
  const register = call.byte(1)
  const text = `the answer to the I2C read of ${hexByte(register)} is not known`
  return call.board.replyTo(register)?.[0] ?? call.unknown(text, `--reply ${hexByte(register)}=BYTE`)
}

export const i2cAnswer = (call: Call) => call.unknown('the answer to a read over I2C is not known') as Unknown
const IS_READ = 1

function transfer(call: Call): Value | number {
  const { machine } = call
  const count = call.number(2)
  let result: Value | number = count
  for (let index = 0; index < count; index++) {
    const message = call.object(1, 'i2c_msg').element(index)
    if (numberIn(machine, message, 'flags') & IS_READ)
      Reference.through(machine.meter, message.member('buf').load(), CHAR).fill(
        i2cAnswer(call),
        numberIn(machine, message, 'len'),
      )
    else result = writeOverI2c(call, result)
  }
  return result
}

const i2cMaps = new Handles<true>()

/** A regmap on any other bus may carry the panel's commands, so its calls stay unknown. */
const onI2cMap =
  (perform: PlatformFunction): PlatformFunction =>
  (call) => {
    if (i2cMaps.find(call.value(0))) return perform(call)
    const action = unknownCall(call.machine, call.name, call.values)
    if (action) call.board.record(action)
    const result = call.unknown(`${call.name}() is not emulated for this bus`) as Unknown
    forgetArguments(call.machine.meter, call.values, result)
    return result
  }

const newClient = ({ machine }: Call) => machine.create(machine.type('i2c_client'), 'the I2C client').address

export const i2c: Library = {
  headers: `
struct i2c_client { unsigned short addr; struct device dev; ...; };
struct i2c_msg { u16 addr, flags, len; u8 *buf; };
#define I2C_M_RD ${IS_READ}
#define to_i2c_client(inner) container_of(inner, struct i2c_client, dev)
struct i2c_driver { int (*probe)(), (*probe_new)(); struct device_driver driver; ...; };
#define i2c_get_clientdata(client) dev_get_drvdata(&(client)->dev)
#define i2c_set_clientdata(client, data) dev_set_drvdata(&(client)->dev, data)
`,
  functions: {
    ...each(
      'i2c_smbus_write_byte i2c_smbus_write_byte_data i2c_smbus_write_word_data i2c_smbus_write_i2c_block_data',
      writeOverI2c,
    ),
    i2c_master_send: (call) => writeOverI2c(call, call.value(2)),
    i2c_smbus_read_byte_data: readI2cByte,
    i2c_transfer: transfer,
    i2c_check_functionality: () => true,
    i2c_get_adapter: ({ machine }) => machine.create(machine.type('i2c_adapter'), 'the I2C adapter').address,
    ...each(
      'i2c_new_client_device i2c_new_dummy_device devm_i2c_new_dummy_device of_find_i2c_device_by_node',
      newClient,
    ),
    ...each('regmap_init_i2c devm_regmap_init_i2c', ({ machine }) => i2cMaps.create(machine, true)),
    ...each(
      'regmap_write regmap_bulk_write regmap_multi_reg_write regmap_update_bits regmap_set_bits regmap_clear_bits',
      onI2cMap(writeOverI2c),
    ),
    regmap_read: onI2cMap((call) => call.store(2, readI2cByte(call))),
  },
  harmless: names('i2c_put_adapter i2c_unregister_device'),
}
