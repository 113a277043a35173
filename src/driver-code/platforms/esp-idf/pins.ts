// ESP-IDF's GPIO driver, and the pins of its component for IO expanders.
import { type Call, numberIn } from '../../call.ts'
import { constants, type Library, names } from '../../platform-table.ts'
import { perRun, type Run } from '../../run.ts'

/** The application numbers its pins down from here. No chip has so many, and a mask still holds them. */
const LAST_PIN = 63
const OUTPUT = 2
const givenPins = perRun((): string[] => ['reset'])

/** The number that the application gives the component for a pin. */
export function pinNumber(run: Run, name: string): number {
  const pins = givenPins(run)
  const known = name === 'rst' ? 'reset' : name
  return LAST_PIN - (pins.includes(known) ? pins.indexOf(known) : pins.push(known) - 1)
}

const pinName = ({ run }: Call, pin: number) => givenPins(run)[LAST_PIN - pin] ?? `gpio${pin}`

/** A pin that becomes an output is low until the code sets it. */
function setDirection(call: Call, pin: number, mode: number): void {
  const name = pinName(call, pin)
  // One call may configure all 64 pins.
  call.machine.meter.spendSteps(30)
  if (!(mode & OUTPUT)) call.board.stopDriving(name)
  else if (pin >= 0 && !call.board.pinLevels.has(name)) call.board.setPin(name, 0, 'board')
}

function configure(call: Call): void {
  const config = call.object(0, 'gpio_config_t')
  const mask = call.machine.known(config.member('pin_bit_mask').load(), 'the pin')
  const mode = numberIn(call.machine, config, 'mode')
  for (let pin = 0; pin <= LAST_PIN; pin++) if ((mask >> BigInt(pin)) & 1n) setDirection(call, pin, mode)
}

/** It leaves the pin to a pull-up, so one that is high stays so. */
function resetPin(call: Call): void {
  const name = call.value(0).kind === 'integer' ? pinName(call, call.number(0)) : ''
  if (call.board.pinLevels.get(name) === 0) call.board.stopDriving(name)
}

function setLevel(call: Call): void {
  const pin = call.number(0, 'the pin')
  if (pin >= 0) call.board.setPin(pinName(call, pin), call.number(1, "the pin's level"), 'board')
}

const EXPANDER_PINS = Array.from({ length: 32 }, (_, pin) => pin)

/** The second argument has a bit for each pin, unless it is made from a pin that the application gives. */
function expanderPins(call: Call): string[] {
  const mask = call.number(1, 'the pin')
  const isGiven = givenPins(call.run)[LAST_PIN - mask] || mask === 0 || mask >>> 0 !== mask
  if (!isGiven) return EXPANDER_PINS.flatMap((pin) => ((mask >>> pin) & 1 ? `expander${pin}` : []))
  call.board.record({ kind: 'other', text: 'drives a pin of an IO expander' })
  return []
}

export const pins: Library = {
  headers: `
typedef int gpio_num_t, gpio_mode_t;
typedef struct { uint64_t pin_bit_mask; int mode, pull_up_en, pull_down_en, intr_type; ...; } gpio_config_t;
#define GPIO_IS_VALID_GPIO(pin) ((pin) >= 0)
#define GPIO_IS_VALID_OUTPUT_GPIO(pin) ((pin) >= 0)`,
  constants: {
    ...constants('GPIO_NUM_', `NC=-1 ${Array.from({ length: 55 }, (_, pin) => pin).join(' ')}`),
    ...constants('GPIO_MODE_', 'DISABLE INPUT OUTPUT INPUT_OUTPUT OUTPUT_OD=6 INPUT_OUTPUT_OD'),
    ...constants('IO_EXPANDER_', 'INPUT OUTPUT'),
    ...Object.fromEntries(EXPANDER_PINS.map((pin) => [`IO_EXPANDER_PIN_NUM_${pin}`, 2 ** pin])),
  },
  functions: {
    gpio_config: configure,
    gpio_set_level: setLevel,
    gpio_reset_pin: resetPin,
    gpio_set_direction: (call) => setDirection(call, call.number(0, 'the pin'), call.number(1, "the pin's mode")),
    gpio_get_level: (call) => call.levelOf(pinName(call, call.number(0, 'the pin'))),
    esp_io_expander_set_level(call) {
      for (const name of expanderPins(call)) call.board.setPin(name, call.number(2, "the pin's level"), 'board')
    },
    esp_io_expander_set_dir(call) {
      if (call.number(2, "the pin's mode") === 0) for (const name of expanderPins(call)) call.board.stopDriving(name)
    },
  },
  // These leave a pin's level as it is.
  harmless: names('esp_rom_gpio_pad_select_gpio gpio_set_drive_capability gpio_hold_dis'),
}
