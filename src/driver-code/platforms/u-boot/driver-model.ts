// What U-Boot's driver model offers a panel: its own data, properties, regulators and the backlight.
import type { Value } from '../../../c/run/values.ts'
import { EIO } from '../../board.ts'
import { type Call, Handles, textAt, WireHandles } from '../../call.ts'
import { constants, each, type Library, names } from '../../platform-table.ts'
import type { Run } from '../../run.ts'
import { reported } from '../kernel/other-hardware.ts'
import { hasProperty } from '../kernel/properties.ts'

const ENABLED_OPTIONS = 'DM DM_GPIO DM_REGULATOR DM_I2C OF_CONTROL OF_REAL BACKLIGHT PANEL VIDEO_MIPI_DSI'.split(' ')

const NUMBER_TYPES = ['u8', 'u16', 'u32', 's32']

/** U-Boot reads properties as Linux does. */
function numberReaders(owner: string, type: string): string {
  const [own, linux] = [`${owner}_read_${type}`, `of_property_read_u${type.slice(1)}`]
  return `${['', '_array'].map((form) => `#define ${own}${form} ${linux}${form}\n`).join('')}
${type} ${own}_default(void *owner, const char *name, ${type} value) { ${linux}(owner, name, &value); return value; }\n`
}

// The names with "platdata" and "alloc_size" are those before 2021.
const headers = `
#define __UBOOT__ 1
${ENABLED_OPTIONS.map((option) => `#define CONFIG_${option} 1`).join('\n')}
#define CONFIG_IS_ENABLED(option) CONFIG_##option
#define CONFIG(option) CONFIG_##option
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
#define timer_get_us() ((ulong)ktime_to_us(ktime_get()))
#define dev_read_prop of_get_property
#define ofnode_get_property of_get_property
#define fdtdec_get_bool(tree, node, name) dev_read_bool(node, name)
#define fdtdec_get_int(tree, node, name, value) (int)dev_read_u32_default(NULL, name, value)
#define fdtdec_get_uint (unsigned)fdtdec_get_int
#define dev_read_u32_index of_property_read_u32_index
#define ofnode_read_u32_index of_property_read_u32_index
#define dev_read_subnode of_get_child_by_name
#define ofnode_find_subnode of_get_child_by_name
#define ofnode_valid(node) ((node) != NULL)
#define ofnode_has_property dev_read_bool
#define ofnode_read_bool dev_read_bool
#define ofnode_read_string dev_read_string
${['dev', 'ofnode'].flatMap((owner) => NUMBER_TYPES.map((type) => numberReaders(owner, type))).join('')}
const char *dev_read_string(struct udevice *device, const char *name) {
  const char *text = NULL;
  of_property_read_string(device, name, &text);
  return text;
}
`

export const UCLASSES = constants('UCLASS_', 'PANEL=1 PANEL_BACKLIGHT REGULATOR')

export const BACKLIGHT_DEFAULT = -2

const ENOSYS = 38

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
    call.board.record({ kind: 'other', text: 'switches a supply that the code which was run never got' })
    return call.name.endsWith('if_allowed') ? 0 : -ENOSYS
  }
  const on = call.number(1, "the supply's state") !== 0
  if (on === Boolean(call.board.supplyUsers.get(name))) return 0
  return call.board.setSupply(name, on, call.name) ? 0 : -EIO
}

function setVoltage(call: Call): void {
  const volts = call.value(1).kind === 'integer' ? call.number(1) / 1e6 : '?'
  call.board.record({
    kind: 'other',
    text: `sets the supply ${call.handle(0, regulators, 'the supply')} to ${volts} V`,
  })
}

const uclassIn = (call: Call) => (call.value(0).kind === 'integer' ? call.number(0) : undefined)

/** A regulator is known only by a name. */
function otherDevice(call: Call): number {
  if (uclassIn(call) === UCLASSES.UCLASS_REGULATOR) return getRegulator(call)
  call.store(2, newDevice(call.run).address)
  return 0
}

function deviceByPhandle(call: Call): number {
  const uclass = uclassIn(call)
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
    regulator_get_enable: (call) => Boolean(call.board.supplyUsers.get(call.handle(0, regulators, 'the supply') ?? '')),
    ...each('regulator_set_value regulator_set_value_force', setVoltage),
    ...each(
      'uclass_get_device uclass_get_device_by_seq uclass_get_device_by_name uclass_get_device_by_ofnode',
      otherDevice,
    ),
    uclass_get_device_by_phandle: deviceByPhandle,
    dev_read_bool: readFlag,
    device_is_compatible: (call) => textAt(call.machine, call.value(1)) === compatibles.find(call.value(0)),
    ...each(
      'ofnode_decode_display_timing ofnode_decode_panel_timing dev_decode_display_timing dev_decode_panel_timing fdtdec_decode_display_timing',
      timingFromTree,
    ),
    ...each('dev_read_addr dev_read_addr_ptr', (call) => call.unknown("the device's address depends on the board")),
    dev_get_parent: ({ run }) => newDevice(run).address,
    ...each('pwm_set_config pwm_set_enable pwm_set_invert', reported('drives the PWM output')),
    ...each('clk_enable clk_disable clk_set_rate', reported('drives the clock')),
    ...each('run_command run_commandf run_command_list', reported("runs a command of U-Boot's shell")),
  },
  // Messages, the host's backlight, clocks that are only looked up, and the watchdog.
  harmless:
    names(`dev_of_offset debug debug_cond log log_debug log_content log_io log_info log_notice log_warning log_err
    backlight_enable backlight_set_brightness clk_get_by_name clk_get_by_index WATCHDOG_RESET schedule`),
}
