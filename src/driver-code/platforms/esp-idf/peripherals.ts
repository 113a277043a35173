// ESP-IDF's I2C drivers, LDOs and PWM. A descriptor has none of them, so each use is reported.
import { type Call, Handles } from '../../call.ts'
import { each, type Library, names } from '../../platform-table.ts'
import { i2cAnswer, readI2cByte, writeOverI2c } from '../kernel/i2c.ts'
import { reported } from '../kernel/other-hardware.ts'

const handles = new Handles<true>()
const newHandle = ({ machine }: Call) => handles.create(machine, true)

/** The arguments at these indices are the buffer and its length. */
const readInto = (buffer: number, length: number) => (call: Call) =>
  call.object(buffer).fill(i2cAnswer(call), call.size(length))

export const peripherals: Library = {
  functions: {
    ...each('i2c_bus_create i2c_bus_device_create i2c_cmd_link_create', newHandle),
    ...each('i2c_new_master_bus i2c_master_get_bus_handle', (call) => call.store(1, newHandle(call))),
    i2c_master_bus_add_device: (call) => call.store(2, newHandle(call)),
    ...each(
      `i2c_bus_write_byte i2c_bus_write_bytes i2c_bus_write_bit i2c_bus_write_bits i2c_bus_write_reg16
      i2c_master_transmit i2c_master_multi_buffer_transmit i2c_master_write_to_device i2c_master_cmd_begin`,
      writeOverI2c,
    ),
    i2c_bus_read_byte: (call) => call.store(2, readI2cByte(call)),
    ...each('i2c_bus_read_bytes i2c_bus_read_reg16', readInto(3, 2)),
    i2c_master_receive: readInto(1, 2),
    i2c_master_transmit_receive: readInto(3, 4),
    i2c_master_write_read_device: readInto(4, 5),
    ...each('esp_ldo_acquire_channel esp_ldo_release_channel', reported("switches one of the SoC's LDOs")),
    ...each(
      'ledc_channel_config ledc_update_duty ledc_set_duty_and_update ledc_stop',
      reported('drives the PWM output'),
    ),
  },
  // These only prepare or free what the others use. Every chip answers a probe.
  harmless: names(`i2c_bus_delete i2c_bus_device_delete i2c_master_bus_rm_device i2c_del_master_bus i2c_master_probe
    i2c_param_config i2c_driver_install i2c_driver_delete i2c_master_start i2c_master_stop i2c_master_write i2c_master_write_byte
    i2c_cmd_link_delete ledc_timer_config ledc_set_duty`),
}
