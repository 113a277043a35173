// U-Boot's I2C, with the driver model and without it. A descriptor cannot hold the writes, so they are reported.
import type { Call } from '../../call.ts'
import { each, type Library, names } from '../../platform-table.ts'
import { readI2cByte, writeOverI2c } from '../kernel/i2c.ts'

/** The register is the second argument, and the length follows the buffer. */
const readInto = (index: number) => (call: Call) =>
  call.storeReply(index, call.number(index + 1), call.byte(1), call.board.replyTo(call.byte(1)))

/** Every chip answers. */
const getChip = (call: Call) =>
  call.store(call.values.length - 1, call.machine.create(call.machine.type('udevice'), 'the I2C chip').address)

export const i2cChips: Library = {
  functions: {
    ...each('i2c_get_chip i2c_get_chip_for_busnum i2c_get_chip_by_phandle dm_i2c_probe', getChip),
    ...each('dm_i2c_write dm_i2c_reg_write dm_i2c_reg_clrset i2c_write i2c_reg_write', writeOverI2c),
    ...each('dm_i2c_reg_read i2c_reg_read', readI2cByte),
    dm_i2c_read: readInto(2),
    i2c_read: readInto(3),
  },
  harmless: names(`i2c_init i2c_probe i2c_set_bus_num i2c_set_bus_speed dm_i2c_set_bus_speed i2c_set_chip_offset_len
    i2c_set_chip_flags`),
}
