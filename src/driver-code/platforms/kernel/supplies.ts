// Regulators. Every supply that a driver asks for exists, the optional ones too.
import type { Reference } from '../../../c/run/reference.ts'
import { sizeOf } from '../../../c/run/types.ts'
import type { Value } from '../../../c/run/values.ts'
import { int } from '../../../c/run/values.ts'
import { EIO } from '../../board.ts'
import { type Call, errorPointer, textAt, WireHandles } from '../../call.ts'
import { each, type Library, names, noted } from '../../platform-table.ts'
import { allocate, copyMemory } from '../standard.ts'
import { wireName } from './modules.ts'

const regulators = new WireHandles()

function regulator(call: Call, name: Value): Value {
  const text = textAt(call.machine, name)
  if (text !== undefined) return regulators.create(call.machine, wireName(call, text))
  return name.kind === 'unknown' ? name : call.unknown("the supply's name is not known")
}

function supplyName(call: Call): string {
  const name = call.handle(0, regulators, 'the supply')
  if (name !== undefined) return name
  throw call.machine.meter.crash(`${call.name}() is given a NULL or invalid supply`)
}

export const setSupply = (call: Call, on: boolean): number =>
  call.board.setSupply(supplyName(call), on, call.name) ? 0 : -EIO

/** The rows of the table that follows the count at `index`. */
function rows(call: Call, index: number): Reference[] {
  const count = Math.max(call.number(index, 'the number of supplies'), 0)
  call.machine.meter.spendSteps(count)
  return Array.from({ length: count }, (_, row) => call.object(index + 1, 'regulator_bulk_data').element(row))
}

function getBulk(call: Call): number {
  if (call.board.fails(call.name)) return -EIO
  for (const row of rows(call, 1)) row.member('consumer').store(regulator(call, row.member('supply').load()))
  return 0
}

function getConstantBulk(call: Call): number {
  const size = call.number(1, 'the number of supplies') * sizeOf(call.machine.type('regulator_bulk_data'))
  const copy = copyMemory(call.with(allocate(call, size, true), call.value(2), int(size)))
  call.store(3, copy)
  return getBulk(call.with(call.value(0), call.value(1), copy))
}

const consumersOf = (call: Call) => rows(call, 0).map((row) => call.with(row.member('consumer').load()))

/** If one fails, the kernel switches the others off again. */
function enableBulk(call: Call): number {
  const consumers = consumersOf(call)
  const failed = consumers.findIndex((consumer) => setSupply(consumer, true) < 0)
  for (const consumer of consumers.slice(0, Math.max(failed, 0)).reverse()) setSupply(consumer, false)
  return failed < 0 ? 0 : -EIO
}

function setVoltage(call: Call): void {
  const volts = [1, 2]
    .map((index) => call.value(index))
    .map((value) => (value.kind === 'integer' ? Number(value.value) / 1e6 : '?'))
  const range = volts[0] === volts[1] ? volts[0] : volts.join(' to ')
  call.board.record({ kind: 'other', text: `sets the supply ${supplyName(call)} to ${range} V` })
}

export const supplies: Library = {
  headers: `
struct regulator_bulk_data { const char *supply; struct regulator *consumer; int init_load_uA; ...; };
void regulator_bulk_set_supply_names(struct regulator_bulk_data *rows, const char *const *names, unsigned count) {
  while (count--) rows[count].supply = names[count];
}
int devm_regulator_bulk_get_enable(struct device *device, int count, const char *const *names) {
  int error = 0;
  for (int index = 0; index < count && !error; index++) error = devm_regulator_get_enable(device, names[index]);
  return error;
}
`,
  functions: {
    ...each(
      'regulator_get regulator_get_optional regulator_get_exclusive devm_regulator_get devm_regulator_get_optional devm_regulator_get_exclusive',
      (call) => (call.board.fails(call.name) ? errorPointer(EIO) : regulator(call, call.value(1))),
    ),
    ...each('devm_regulator_get_enable devm_regulator_get_enable_optional', (call) =>
      setSupply(call.with(regulator(call, call.value(1))), true),
    ),
    ...each('regulator_bulk_get devm_regulator_bulk_get', getBulk),
    devm_regulator_bulk_get_const: getConstantBulk,
    regulator_enable: (call) => setSupply(call, true),
    regulator_disable: (call) => setSupply(call, false),
    regulator_force_disable: (call) => (call.board.supplyUsers.get(supplyName(call)) ? setSupply(call, false) : 0),
    regulator_is_enabled: (call) => Boolean(call.board.supplyUsers.get(supplyName(call))),
    regulator_bulk_enable: enableBulk,
    regulator_bulk_disable: (call) =>
      consumersOf(call)
        .reverse()
        .reduce((error, consumer) => Math.min(error, setSupply(consumer, false)), 0),
    regulator_set_voltage: setVoltage,
    ...each(
      'regulator_set_load regulator_set_current_limit regulator_set_mode',
      noted("sets a supply's load or current limit"),
    ),
    regulator_is_supported_voltage: () => 1,
    regulator_get_voltage: (call) => call.unknown("the supply's voltage is not known"),
  },
  harmless: names('regulator_put devm_regulator_put regulator_bulk_free'),
}
