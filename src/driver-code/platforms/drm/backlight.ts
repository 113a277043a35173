// A backlight device that the driver registers itself. The board has no other backlight.
import type { Reference } from '../../../c/run/reference.ts'
import { int, NULL, type Value } from '../../../c/run/values.ts'
import { EIO } from '../../board.ts'
import { type Call, callMember, errorPointer, numberIn, objectAt } from '../../call.ts'
import { constants, type DriverPanel, each, type Library, names } from '../../platform-table.ts'
import { perRun, type Run } from '../../run.ts'

const headers = `
struct backlight_properties { int brightness, max_brightness, power, fb_blank, type; unsigned state; ...; };
struct backlight_ops { int (*update_status)(); ...; };
struct backlight_device { struct backlight_properties props; const struct backlight_ops *ops; struct device dev; ...; };
#define bl_get_data(backlight) dev_get_drvdata(&(backlight)->dev)
bool backlight_is_blank(struct backlight_device *light) { return light->props.power || light->props.state; }
int backlight_get_brightness(struct backlight_device *light) { return backlight_is_blank(light) ? 0 : light->props.brightness; }
int backlight_update_status(struct backlight_device *light) {
  return light->ops && light->ops->update_status ? light->ops->update_status(light) : -ENOENT;
}
int switch_backlight_(struct backlight_device *light, bool on) {
  if (!light) return 0;
  light->props.power = light->props.fb_blank = on ? FB_BLANK_UNBLANK : FB_BLANK_POWERDOWN;
  light->props.state = on ? 0 : BL_CORE_FBBLANK;
  return backlight_update_status(light);
}
#define backlight_enable(light) switch_backlight_(light, true)
#define backlight_disable(light) switch_backlight_(light, false)
`

const registered = perRun((): { light?: Reference } => ({}))

function register(call: Call): Value {
  if (call.board.fails(call.name)) return errorPointer(EIO)
  const { machine } = call
  const [parent = NULL, data = NULL, operations = NULL, properties = NULL] = call.values.slice(-4)
  const light = machine.create(machine.type('backlight_device'), 'the backlight')
  const given = objectAt(machine, properties, 'backlight_properties')
  if (given) light.member('props').store(given.load())
  light.member('ops').store(operations)
  light.member('dev').member('parent').store(parent)
  light.member('dev').member('driver_data').store(data)
  registered(call.run).light = light
  return light.address
}

/** A code whose two bytes differ, so that their order in the packet shows. */
const telltale = (max: number) => (max > 0x102 ? 0x102 : Math.min(max, 0x7f))

/** How to learn the way in which the driver dims its panel. */
export function dimming(run: Run): Pick<DriverPanel, 'brightness'> & { setBrightness(): Value | undefined } {
  const { machine } = run
  const brightness = () => {
    const { light } = registered(run)
    const max = light && run.field('backlight.brightness', () => numberIn(machine, light, 'props.max_brightness'))
    const initial = light?.member('props').member('brightness').load()
    return max
      ? { code: telltale(max), max, initial: initial?.kind === 'integer' ? Number(initial.value) : undefined }
      : undefined
  }
  function setBrightness(): Value | undefined {
    const { light } = registered(run)
    const code = brightness()?.code
    if (!light || !code) return undefined
    for (const [member, value] of Object.entries({ brightness: code, power: 0, fb_blank: 0, state: 0 }))
      light.member('props').member(member).store(int(value))
    return callMember(machine, objectAt(machine, light.member('ops').load()), 'update_status', light.address)
  }
  return { brightness, setBrightness }
}

export const backlight: Library = {
  headers,
  constants: {
    ...constants('BACKLIGHT_', 'RAW=1 PLATFORM FIRMWARE POWER_ON=0 POWER_REDUCED POWER_OFF=4'),
    ...constants('BACKLIGHT_SCALE_', 'UNKNOWN LINEAR NON_LINEAR'),
    ...constants('FB_BLANK_', 'UNBLANK NORMAL POWERDOWN=4'),
    ...constants('BL_CORE_', 'SUSPENDED=1 FBBLANK SUSPENDRESUME=1'),
  },
  functions: {
    ...each('backlight_device_register devm_backlight_device_register', register),
    ...each('devm_of_find_backlight of_find_backlight of_find_backlight_by_node', () => NULL),
    drm_panel_of_backlight: (call) => (call.board.fails(call.name) ? -EIO : 0),
  },
  harmless: names('backlight_device_unregister'),
}
