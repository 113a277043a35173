// U-Boot's GPIO lines, as in drivers/gpio/gpio-uclass.c. Every pin that a driver asks for exists.
import { int, truthOf, type Value } from '../../../c/run/values.ts'
import { EIO, ENOENT } from '../../board.ts'
import { type Call, errorPointer, numberIn, WireHandles } from '../../call.ts'
import { constants, each, type Library, names } from '../../platform-table.ts'
import { pins as kernelPins } from '../kernel/pins.ts'
import { nameInProperty, newDevice } from './driver-model.ts'

const headers = `
struct gpio_desc { struct udevice *dev; ulong flags; ...; };
bool dm_gpio_is_valid(const struct gpio_desc *pin) { return pin->dev != NULL; }
/* Its number differs between chips, so it names the pin as a board's macro does. */
#define IMX_GPIO_NR(bank, pin) GPIO##bank##_##pin
#define dm_gpio_set_dir(pin) dm_gpio_set_dir_flags(pin, (pin)->flags)
#define gpio_request_by_line_name(device, name, pin, flags) gpio_request_by_name(device, name, 0, pin, flags)
int dm_gpio_clrset_flags(struct gpio_desc *pin, ulong cleared, ulong set) {
  pin->flags &= ~cleared;
  return dm_gpio_set_dir_flags(pin, pin->flags | set);
}
`

const [IS_OUT, IS_IN, ACTIVE_LOW, IS_OUT_ACTIVE] = [2, 4, 8, 16]
const DIRECTION = IS_OUT | IS_IN | IS_OUT_ACTIVE

const handles = new WireHandles()

const descriptorOf = (call: Call) => call.object(0, 'gpio_desc')

/** Undefined for a pin that was never requested, which U-Boot refuses to set. */
const pinOf = (call: Call) => call.with(descriptorOf(call).member('dev').load()).handle(0, handles, 'the pin')

function setPin(call: Call, level: number): number {
  const name = pinOf(call)
  const report = (text: string) => call.board.record({ kind: 'other', text })
  if (name === undefined) {
    report('sets a pin that the code which was run never got')
    return -ENOENT
  }
  const flags = numberIn(call.machine, descriptorOf(call), 'flags')
  if (flags & ACTIVE_LOW) report(`makes the pin ${name} active low in its code, whatever the device tree says`)
  if (!(flags & IS_OUT)) report(`sets the pin ${name} without making it an output`)
  call.board.setPin(name, level)
  return 0
}

function setDirection(call: Call): number {
  const flags = call.number(1, "the pin's flags")
  const kept = numberIn(call.machine, descriptorOf(call), 'flags') & ~DIRECTION
  descriptorOf(call)
    .member('flags')
    .store(int(kept | flags))
  if (flags & IS_OUT) return setPin(call, flags & IS_OUT_ACTIVE)
  if (flags & IS_IN) call.board.stopDriving(pinOf(call))
  return 0
}

/** Fills the descriptor that is the first argument. */
function bindPin(call: Call, name: string): void {
  descriptorOf(call)
    .member('dev')
    .store(handles.create(call.machine, name, newDevice(call.run)))
  descriptorOf(call).member('flags').store(int(0))
}

function requestPin(call: Call): number {
  if (call.board.fails(call.name)) return -EIO
  const index = call.number(2)
  const ofPin = call.with(call.value(3), call.value(4))
  bindPin(ofPin, nameInProperty(call, 1) + (index > 0 ? `.${index}` : ''))
  return setDirection(ofPin)
}

function allocatePin(call: Call): Value {
  const pin = call.machine.create(call.machine.type('gpio_desc'), 'a pin').address
  const index = call.name.includes('index') ? call.value(2) : int(0)
  const flags = call.value(call.name.includes('index') ? 3 : 2)
  return requestPin(call.with(call.value(0), call.value(1), index, pin, flags)) < 0 ? errorPointer(EIO) : pin
}

/** The calls that take a pin by its number are those of Linux. */
const BY_NUMBER = /^gpio_(?:[sg]et_value|direction_(?:in|out)put|is_valid)$/

export const pins: Library = {
  headers,
  constants: constants(
    'GPIOD_',
    `IS_OUT=${IS_OUT} IS_IN=${IS_IN} ACTIVE_LOW=${ACTIVE_LOW} IS_OUT_ACTIVE=${IS_OUT_ACTIVE}
    MASK_DIR=${DIRECTION} OPEN_DRAIN=32 OPEN_SOURCE=64 PULL_UP=128 PULL_DOWN=256`,
  ),
  functions: {
    ...Object.fromEntries(Object.entries(kernelPins.functions ?? {}).filter(([name]) => BY_NUMBER.test(name))),
    ...each('gpio_request_by_name gpio_request_by_name_nodev', requestPin),
    ...each('devm_gpiod_get devm_gpiod_get_optional devm_gpiod_get_index devm_gpiod_get_index_optional', allocatePin),
    dm_gpio_lookup_name: (call) => bindPin(call.with(call.value(1)), nameInProperty(call, 0)),
    dm_gpio_set_value: (call) =>
      truthOf(call.value(0)) === false ? 0 : setPin(call, call.number(1, "the pin's level")),
    dm_gpio_set_dir_flags: setDirection,
    dm_gpio_get_value: (call) => call.levelOf(pinOf(call)),
  },
  // These only claim a pin or give it up.
  harmless: names('dm_gpio_request dm_gpio_free devm_gpiod_put gpio_request gpio_requestf gpio_free gpio_free_list'),
}
