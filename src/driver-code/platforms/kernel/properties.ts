// Device-tree properties. The panel's node has only its compatible and those that the user gives.
import { convert } from '../../../c/run/arithmetic.ts'
import { integerType, LONG } from '../../../c/run/types.ts'
import { integer, NULL, truthOf, type Value } from '../../../c/run/values.ts'
import { latin1Bytes } from '../../../support/bytes.ts'
import type { Call } from '../../call.ts'
import { each, type Library, names, type PlatformFunction } from '../../platform-table.ts'
import { perRun, type Run } from '../../run.ts'

export const EINVAL = 22

/** The properties that the node has because the driver was bound to it, such as `compatible`. */
export const boundProperties = perRun(() => new Map<string, string>())

const givenText = (run: Run, name: string) => run.properties.get(name) ?? boundProperties(run).get(name)

/** The property's value, which is empty for a flag. Its absence is noted. */
export function property(run: Run, name: string): string | undefined {
  const value = givenText(run, name)
  if (value === undefined && !run.absentProperties.has(name)) run.absentProperties.set(name, run.machine.meter.place)
  return value
}

/** The cells of a property such as `4` or `0x10 0x20`. */
export function propertyNumbers(run: Run, name: string): number[] | undefined {
  const cells = property(run, name)
    ?.match(/[^\s,<>]+/g)
    ?.map(Number)
  if (!cells || cells.every(Number.isSafeInteger)) return cells
  throw run.machine.meter.error(`the code reads numbers from the property ${name}; pass --property ${name}=NUMBER`)
}

/** A number that the user may give and the code has not asked for, so its absence is not noted. */
export const givenNumber = (run: Run, name: string): number | undefined =>
  run.properties.has(name) ? propertyNumbers(run, name)?.[0] : undefined

/** The name of a property, which is the second argument. */
export function propertyName(call: Call): string {
  const name = call.text(1)
  if (name !== undefined) return name
  throw call.machine.meter.error(`the name of the property that ${call.name}() reads is not known`)
}

/** `--property` cannot give what these hold. */
const TIMING_NODE = names('display-timings panel-timing')

/** Whether this is the run that tries a property which the user has not given, to learn if the panel depends on it. */
const isTried = (run: Run, name: string, form: '' | '=VALUE') =>
  givenText(run, name) === undefined &&
  run.triesOtherThan(
    `the panel's node was taken to lack the property ${name}`,
    `${TIMING_NODE.test(name) ? 'the device tree as SOURCE and this file with --commands' : `--property ${name}${form}`} if your board has it`,
  )

export const hasProperty = (run: Run, name: string, form: '' | '=VALUE' = ''): boolean =>
  property(run, name) !== undefined || run.unknownProperties.includes(name) || isTried(run, name, form)

/** The value of a property that exists, and that the user has not given. */
export const unknownProperty = (call: Call, name: string): Value | undefined =>
  call.run.unknownProperties.includes(name) || isTried(call.run, name, '=VALUE')
    ? call.unknown(`the property ${name} stands in the board's device tree`, `--property ${name}=VALUE`)
    : undefined

const readNumbers =
  (size: number, isList: boolean): PlatformFunction =>
  (call) => {
    const count = isList ? call.number(3) : 1
    const open = unknownProperty(call, propertyName(call))
    if (open?.kind === 'unknown') return call.object(2).fill(open, size * count)
    const cells = propertyNumbers(call.run, propertyName(call))
    if (!cells || cells.length < count) return -EINVAL
    const type = integerType(size, false)
    for (const [index, cell] of cells.slice(0, count).entries())
      call
        .object(2)
        .as(type)
        .element(index)
        .store(convert(integer(LONG, BigInt(cell)), type, call.machine.meter.place))
    return 0
  }

const NUMBER_READERS = ['of', 'device'].flatMap((owner) =>
  [1, 2, 4].flatMap((size) => [
    [`${owner}_property_read_u${size * 8}`, readNumbers(size, false)],
    [`${owner}_property_read_u${size * 8}_array`, readNumbers(size, true)],
  ]),
)

const textValue = (call: Call, text: string) => call.machine.string([...latin1Bytes(text)])

const notInFile = ({ machine }: Call, name: string) =>
  machine.meter.error(
    `the driver takes ${name} from the device tree, so this file does not hold the whole panel; try that tree as SOURCE`,
  )

/** `--property` gives one text, and no list. */
function soleText(call: Call): string | undefined {
  if (unknownProperty(call, propertyName(call))) throw notInFile(call, propertyName(call))
  return property(call.run, propertyName(call))
}

/** What a property that exists holds is known only for the compatible, since `--property` gives no types. */
function rawProperty(call: Call): Value {
  const name = propertyName(call)
  if (call.name === 'of_get_property' && call.run.unknownProperties.includes(name)) throw notInFile(call, name)
  if (!hasProperty(call.run, name, '=VALUE')) return NULL
  const text = givenText(call.run, name)
  if (text === undefined || call.name !== 'of_get_property' || name !== 'compatible')
    return call.unknown(`${call.name}() is not emulated for a property that exists`)
  if (truthOf(call.value(2))) call.store(2, text.length + 1)
  return textValue(call, text)
}

export const properties: Library = {
  functions: {
    ...Object.fromEntries(NUMBER_READERS),
    ...each('of_property_read_bool of_property_present device_property_read_bool device_property_present', (call) =>
      hasProperty(call.run, propertyName(call)),
    ),
    ...each('of_property_read_string device_property_read_string', (call) => {
      const open = unknownProperty(call, propertyName(call))
      if (open) return call.store(2, open)
      const text = property(call.run, propertyName(call))
      if (text !== undefined) call.store(2, textValue(call, text))
      return text === undefined ? -EINVAL : 0
    }),
    ...each('of_get_property of_find_property', rawProperty),
    of_property_count_strings: (call) => (soleText(call) === undefined ? -EINVAL : 1),
    of_property_read_string_index(call) {
      const text = soleText(call)
      if (text === undefined || call.number(2) > 0) return -EINVAL
      call.store(3, textValue(call, text))
      return 0
    },
    of_get_child_by_name: (call) =>
      hasProperty(call.run, propertyName(call))
        ? call.machine.create(call.machine.type('device_node'), 'a node').address
        : NULL,
    of_get_display_timings(call) {
      if (hasProperty(call.run, 'display-timings')) throw notInFile(call, 'display-timings')
      return NULL
    },
    of_property_read_u32_index(call) {
      const open = unknownProperty(call, propertyName(call))
      if (open) return call.store(3, open)
      const cell = propertyNumbers(call.run, propertyName(call))?.[call.number(2)]
      if (cell !== undefined) call.store(3, cell)
      return cell === undefined ? -EINVAL : 0
    },
    ...each(
      'of_property_count_u8_elems of_property_count_u32_elems of_property_count_elems_of_size device_property_count_u32',
      (call) => propertyNumbers(call.run, propertyName(call))?.length ?? -EINVAL,
    ),
    of_node_get: (call) => call.value(0),
    of_device_is_available: () => true,
  },
  harmless: names('of_node_put'),
}
