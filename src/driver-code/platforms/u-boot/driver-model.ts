// What U-Boot's driver model offers a panel: its own data, properties, regulators and the backlight.
import type { Value } from '../../../c/run/values.ts'
import { EIO } from '../../board.ts'
import { type Call, Handles, textAt, WireHandles } from '../../call.ts'
import { constants, each, type Library, names } from '../../platform-table.ts'
import type { Run } from '../../run.ts'
import { hasProperty } from '../kernel/properties.ts'

const ENABLED_OPTIONS = 'DM DM_GPIO DM_REGULATOR DM_I2C OF_CONTROL OF_REAL BACKLIGHT PANEL VIDEO_MIPI_DSI'.split(' ')

// The names with "platdata" and "alloc_size" are those before 2021.
const headers = `
#define __UBOOT__ 1
${ENABLED_OPTIONS.map((option) => `#define CONFIG_${option} 1`).join('\n')}
#define CONFIG_IS_ENABLED(option) CONFIG_##option
#define U_BOOT_DRIVER(name) struct driver driver_of_##name
#define ofdata_to_platdata of_to_plat
#define priv_auto_alloc_size priv_auto
#define platdata_auto_alloc_size plat_auto
#define dev_get_platdata dev_get_plat
struct udevice_id { const char *compatible; ulong data; };
struct driver {
  char *name;
  int id;
  const struct udevice_id *of_match;
  int (*bind)(), (*of_to_plat)(), (*probe)(), (*remove)();
  int priv_auto, plat_auto;
  const void *ops;
  ...;
};
struct udevice { const char *name; void *priv, *platdata; ulong driver_data; ...; };
typedef struct udevice *ofnode;
void *dev_get_priv(const struct udevice *device) { return device->priv; }
void *dev_get_plat(const struct udevice *device) { return device->platdata; }
#define dev_get_driver_data(device) ((device)->driver_data)
#define dev_ofnode(device) (device)
#define log_ret(result) (result)
#define log_msg_ret(text, result) (result)
#define log_retz log_ret
#define log_msg_retz log_msg_ret
#define __udelay udelay
#define get_timer(start) ((ulong)ktime_to_ms(ktime_get()) - (start))
#define dev_read_prop of_get_property
#define ofnode_get_property of_get_property
#define ofnode_read_u32_array dev_read_u32_array
#define ofnode_read_string dev_read_string
#define dev_read_u32 of_property_read_u32
#define dev_read_u32_array of_property_read_u32_array
#define ofnode_read_u32 dev_read_u32
#define ofnode_read_u32_default dev_read_u32_default
#define ofnode_read_bool dev_read_bool
u32 dev_read_u32_default(struct udevice *device, const char *name, u32 value) {
  dev_read_u32(device, name, &value);
  return value;
}
const char *dev_read_string(struct udevice *device, const char *name) {
  const char *text = NULL;
  of_property_read_string(device, name, &text);
  return text;
}
`

export const UCLASSES = constants('UCLASS_', 'PANEL=1 PANEL_BACKLIGHT REGULATOR')

export const BACKLIGHT_DEFAULT = -2

const regulators = new WireHandles()
/** For each panel device, the way to the one that its `link2` property names. */
export const secondPanels = new Handles<() => Value>()

export const newDevice = ({ machine }: Run) => machine.create(machine.type('udevice'), 'the device')

/** The name that the property gives, without a maker's prefix or the suffix of its kind. */
export function nameInProperty(call: Call, index: number): string {
  const name = call.text(index)
  if (name !== undefined) return name.replace(/^\w+,|[-_](?:gpios?|supply)$/g, '')
  throw call.machine.meter.error(`the name of the property that ${call.name}() reads is not known`)
}

function getRegulator(call: Call): number {
  if (call.board.fails(call.name)) return -EIO
  call.store(2, regulators.create(call.machine, nameInProperty(call, 1), newDevice(call.run)))
  return 0
}

/** Drivers switch off a regulator that is off, so only changes count. */
function switchRegulator(call: Call): number {
  const name = call.handle(0, regulators, 'the supply')
  if (name === undefined) {
    if (call.name.endsWith('if_allowed')) return 0
    throw call.machine.meter.crash(`${call.name}() is given a NULL or invalid supply`)
  }
  const on = call.number(1, "the supply's state") !== 0
  if (on === Boolean(call.board.supplyUsers.get(name))) return 0
  return call.board.setSupply(name, on, call.name) ? 0 : -EIO
}

function deviceByPhandle(call: Call): number {
  const uclass = call.value(0).kind === 'integer' ? call.number(0) : undefined
  if (uclass === UCLASSES.UCLASS_REGULATOR) return getRegulator(call.with(...call.values.slice(1)))
  const second = uclass === UCLASSES.UCLASS_PANEL && call.text(2) === 'link2' && secondPanels.find(call.value(1))
  call.store(3, second ? second() : newDevice(call.run).address)
  return 0
}

/** A driver that asks for `link2` is for a panel with two links. */
function readFlag(call: Call): boolean {
  const name = call.text(1) ?? nameInProperty(call, 1)
  return name === 'link2' ? secondPanels.find(call.value(0)) !== undefined : hasProperty(call.run, name)
}

/** The compatible that each panel device was bound by. */
export const compatibles = new Handles<string | undefined>()

function timingFromTree(call: Call): void {
  const timing = call.unknown('the driver takes its timing from the device tree')
  if (timing.kind === 'unknown') call.object(call.values.length - 1, 'display_timing').fill(timing)
}

export const driverModel: Library = {
  headers,
  constants: { ...UCLASSES, ...constants('BACKLIGHT_', `DEFAULT=${BACKLIGHT_DEFAULT} OFF MIN MAX=100`), EALREADY: 114 },
  functions: {
    device_get_supply_regulator: getRegulator,
    ...each('regulator_get_by_platname regulator_get_by_devname', (call) =>
      getRegulator(call.with(call.value(0), ...call.values)),
    ),
    ...each('regulator_set_enable regulator_set_enable_if_allowed', switchRegulator),
    regulator_set_value(call) {
      const text = `sets the supply ${call.handle(0, regulators, 'the supply')} to ${call.number(1) / 1e6} V`
      call.board.record({ kind: 'other', text })
    },
    uclass_get_device_by_phandle: deviceByPhandle,
    dev_read_bool: readFlag,
    device_is_compatible: (call) => textAt(call.machine, call.value(1)) === compatibles.find(call.value(0)),
    ...each(
      'ofnode_decode_display_timing ofnode_decode_panel_timing dev_decode_display_timing dev_decode_panel_timing fdtdec_decode_display_timing',
      timingFromTree,
    ),
    ...each('dm_i2c_write dm_i2c_reg_write', ({ board }) =>
      board.record({ kind: 'other', text: 'writes to a chip over I2C' }),
    ),
    dm_i2c_read(call) {
      const register = call.byte(1)
      call.storeReply(2, call.number(3), register, call.board.replyTo(register))
    },
  },
  // Messages, and the host's backlight.
  harmless:
    names(`dev_of_offset debug debug_cond log log_debug log_content log_io log_info log_notice log_warning log_err
    backlight_enable backlight_set_brightness`),
}
