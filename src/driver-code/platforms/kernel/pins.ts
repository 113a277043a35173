// GPIO lines. Every pin that a driver asks for exists, the optional ones too.
import { ANY } from '../../../c/run/types.ts'
import { truthOf, type Value } from '../../../c/run/values.ts'
import { EIO } from '../../board.ts'
import { type Call, errorPointer, WireHandles } from '../../call.ts'
import { constants, each, type Library, names } from '../../platform-table.ts'
import { perRun, type Run } from '../../run.ts'
import { wireName } from './modules.ts'

const descriptors = new WireHandles()
const FLAGS = constants(
  'GPIOD_',
  'ASIS IN OUT_LOW=3 OUT_HIGH=7 OUT_LOW_OPEN_DRAIN=11 OUT_HIGH_OPEN_DRAIN=15 FLAGS_BIT_NONEXCLUSIVE=16',
)
const [IS_SET, IS_OUTPUT, IS_HIGH] = [1, 2, 4]

const optionalPins = perRun(() => new Set<string>())

/** Whether the driver would also run on a board without the pin. */
export const isOptionalPin = (run: Run, name: string): boolean => optionalPins(run).has(name)

/** The name of the pin that is the argument. Undefined for NULL. */
export const descriptorName = (call: Call, index: number): string | undefined =>
  call.handle(index, descriptors, 'the pin')

/** The `struct gpio_desc *` of the pin. */
export const descriptorFor = ({ machine }: Run, name: string): Value =>
  descriptors.create(machine, name, machine.create(ANY, name))

/** A pin is named by its device-tree property, with `.INDEX` for the later ones of a list. */
function getDescriptor(call: Call, index: number, flags: number): Value {
  if (call.board.fails(call.name)) return errorPointer(EIO)
  const name = wireName(call, `${call.text(1) ?? 'gpio'}${index > 0 ? `.${index}` : ''}`)
  if (call.name.endsWith('_optional')) optionalPins(call.run).add(name)
  if (flags & IS_OUTPUT) call.board.setPin(name, flags & IS_HIGH)
  else if (flags & IS_SET) call.board.stopDriving(name)
  return descriptorFor(call.run, name)
}

/** Every pin that is asked for exists, so the code that gets this one may not have been run. */
const UNSET_PIN = 'sets a pin that the code which was run never got'

export function setDescriptor(call: Call): void {
  const name = descriptorName(call, 0)
  if (name === undefined) call.board.record({ kind: 'other', text: UNSET_PIN })
  else call.board.setPin(name, call.number(1, "the pin's level"), call.name.includes('_raw') ? 'tree' : undefined)
}

/** The names of the pins that `of_get_named_gpio` has given a number, from FIRST_NUMBER on. */
const numbered = perRun((): string[] => [])
const FIRST_NUMBER = 2000
const SOME_INTERRUPT = 100

export function numberForPin(run: Run, name: string): number {
  const list = numbered(run)
  return FIRST_NUMBER + (list.includes(name) ? list.indexOf(name) : list.push(name) - 1)
}

function numberForProperty(call: Call): number {
  const index = call.number(2)
  const name = wireName(
    call,
    `${call.text(1)?.replace(/^\w+,|[-_]gpios?$/g, '') ?? 'gpio'}${index > 0 ? `.${index}` : ''}`,
  )
  // The pin is taken to be active high, as the warning about its raw level says.
  if (call.values[3] && truthOf(call.value(3))) call.store(3, 0)
  return numberForPin(call.run, name)
}

const macroIn = (value: Value) =>
  value.kind === 'unknown' ? /^\(*([A-Za-z_]\w*)(?:$| \||@\1\+0\.0$)/.exec(value.key)?.[1] : undefined

export const hasPinName = (call: Call): boolean => call.value(0).kind === 'integer' || Boolean(macroIn(call.value(0)))

/** The name of a pin that the code gives by number. A macro from the board's header names its pin too. */
export function pinName(call: Call, index = 0): string {
  const macro = macroIn(call.value(index))
  if (macro) return macro.toLowerCase()
  const number = call.number(index, 'the pin')
  return numbered(call.run)[number - FIRST_NUMBER] ?? `gpio${number}`
}

/** As a signed and as an unsigned number. */
const NO_PIN = /^gpio(?:-1|4294967295)$/

/** The calls that take a pin by its number know no polarity. */
function setNumbered(call: Call, index: number, level: number): void {
  const name = pinName(call, index)
  if (NO_PIN.test(name)) {
    call.board.record({ kind: 'other', text: 'sets the pin number -1, which stands for no pin' })
    return
  }
  if (name === 'gpio0')
    call.board.record({
      kind: 'other',
      text: 'sets the pin number 0, perhaps for want of the code that looks the number up',
    })
  call.board.setPin(name, level, numbered(call.run).includes(name) ? 'tree' : 'board')
}

export const pins: Library = {
  constants: {
    ...FLAGS,
    OF_GPIO_ACTIVE_LOW: 1,
    ...constants('GPIOF_', 'OUT_INIT_LOW DIR_OUT=0 IN DIR_IN=1 OUT_INIT_HIGH INIT_HIGH=2 INIT_LOW=0'),
  },
  functions: {
    ...each('gpiod_get gpiod_get_optional devm_gpiod_get devm_gpiod_get_optional', (call) =>
      getDescriptor(call, 0, call.values.length > 2 ? call.number(2) : 0),
    ),
    ...each('gpiod_get_index gpiod_get_index_optional devm_gpiod_get_index devm_gpiod_get_index_optional', (call) =>
      getDescriptor(call, call.number(2), call.number(3)),
    ),
    ...each('gpiod_set_value gpiod_set_value_cansleep gpiod_direction_output', setDescriptor),
    ...each('gpiod_set_raw_value gpiod_set_raw_value_cansleep gpiod_direction_output_raw', setDescriptor),
    ...each('gpiod_get_value gpiod_get_value_cansleep', (call) => call.levelOf(descriptorName(call, 0))),
    ...each('of_get_named_gpio of_get_named_gpio_flags', numberForProperty),
    ...each('gpio_set_value gpio_set_value_cansleep __gpio_set_value gpio_direction_output', (call) =>
      setNumbered(call, 0, call.number(1, "the pin's level")),
    ),
    ...each('gpio_request_one devm_gpio_request_one', (call) => {
      const first = Number(call.name.startsWith('devm_'))
      const flags = call.number(first + 1)
      if (!(flags & 1)) setNumbered(call, first, flags & 2)
    }),
    ...each('gpio_get_value gpio_get_value_cansleep __gpio_get_value', (call) => call.levelOf(pinName(call))),
    gpiod_direction_input: (call) => call.board.stopDriving(descriptors.find(call.value(0))),
    gpio_direction_input: (call) => call.board.stopDriving(hasPinName(call) ? pinName(call) : undefined),
    ...each('gpiod_to_irq gpio_to_irq', () => SOME_INTERRUPT),
    gpio_to_desc: (call) => descriptorFor(call.run, pinName(call)),
    desc_to_gpio: (call) => {
      const name = descriptors.find(call.value(0))
      return name === undefined ? call.unknown("the pin's number is not known") : numberForPin(call.run, name)
    },
    gpio_is_valid: (call) => call.value(0).kind === 'unknown' || call.number(0) >= 0,
  },
  harmless: names(
    `gpiod_put devm_gpiod_put gpiod_set_consumer_name gpio_request devm_gpio_request gpio_free devm_gpio_free`,
  ),
}
