// What runs when a driver's module is loaded: its init functions, and the probes of the other chips that it drives.
import type { Reference } from '../../../c/run/reference.ts'
import { keyOf, NULL } from '../../../c/run/values.ts'
import { type Call, callMember, Handles, textAt } from '../../call.ts'
import type { DriverEvent } from '../../events.ts'
import { type Library, names } from '../../platform-table.ts'
import { CODE_RULES, inCode } from '../../rules.ts'
import { errorInRunning, perFile, perRun, type Run } from '../../run.ts'
import { setOutsideVariables } from './outside-variables.ts'
import { topLevelOf } from './top-level.ts'

/** In the order of the kernel's start. */
const INIT_MACROS = [
  ...'early pure core postcore arch subsys fs rootfs'.split(' ').map((level) => `${level}_initcall*`),
  'device_initcall* module_init',
  'late_initcall*',
].map(names)
const I2C_MACRO = names('module_i2c_driver builtin_i2c_driver')

/** The names that the file gives to such a macro. */
const markedBy = (run: Pick<Run, 'file'>, macro: RegExp): string[] => [
  ...new Set(topLevelOf(run).calls.flatMap(({ name, values }) => (macro.test(name) && values[0]?.text) || [])),
]

const initsIn = perFile((file) => INIT_MACROS.flatMap((macro) => markedBy({ file }, macro)))
const i2cDriversIn = perFile((file) => markedBy({ file }, I2C_MACRO))

const weakFunctionsIn = perFile((file) =>
  topLevelOf({ file }).heads.flatMap((head) => {
    const at = head.findIndex(({ text }, index) => /^(?:weak|__weak__)$/.test(text) && head[index - 1]?.text === '(')
    const rest = at < 0 ? [] : head.slice(at)
    return rest[rest.findIndex(({ text }) => text === '(') - 1]?.text ?? []
  }),
)

const isOnWire = (event: DriverEvent) => event.kind === 'pin' || event.kind === 'supply' || event.kind === 'write'

/** Runs code that the panel may well do without. If it cannot be run to its end, that is reported. */
function runIfPossible(run: Run, where: string, work: () => void): void {
  const error = errorInRunning(run, work)
  if (error)
    run.board.record({ kind: 'other', text: `does something in ${where} that could not be run (${error.reason})` })
}

/** Runs code that is no part of the panel's power cycle, for what it leaves in memory. What it does is reported. */
function runApart(run: Run, where: string, work: () => void): void {
  const { board } = run
  const { length } = board.events
  runIfPossible(run, where, work)
  const events = board.events.splice(length)
  for (const event of events) if (!isOnWire(event) && event.kind !== 'wait') board.events.push(event)
  const wired = events.filter(isOnWire)
  const list = new Set(wired.map((event) => (event.kind === 'write' ? 'the link' : `the ${event.kind} ${event.name}`)))
  const [first] = wired
  if (first) {
    const { phase, place, calls } = first
    board.events.push({
      kind: 'other',
      text: `drives ${[...list].slice(0, 6).join(', ')} in ${where}`,
      phase,
      place,
      calls,
    })
  }
}

const otherDevices = new Handles<string>()

/** The name of the driver of another chip, if the call's first argument is that chip's device or node. */
export const otherDeviceName = (call: Call): string | undefined => otherDevices.find(call.value(0))

/** Another chip's pin or supply may have the name of one of the panel's. */
export const wireName = (call: Call, name: string): string => [otherDeviceName(call), name].filter(Boolean).join('-')

/** `probed` is absent on a platform that does not call `loadModule`, and probes the other chips in its own way. */
const moduleOf = perRun((): { probed?: Set<string> } => ({}))

/** The board has the chip, such as one for the bias. Without its probe, the panel's code would skip its writes to it. */
function probeI2cDriver(run: Run, driver: Reference): void {
  const { machine } = run
  const key = keyOf(driver.address)
  const { probed } = moduleOf(run)
  if (!probed || probed.has(key)) return
  probed.add(key)
  const name = textAt(machine, driver.member('driver').member('name').load())?.slice(0, 40) || 'i2c'
  const client = machine.create(machine.type('i2c_client'), 'the I2C client')
  const node = otherDevices.create(machine, name, machine.create(machine.type('device_node'), 'a node'))
  client.member('dev').member('of_node').store(node)
  const call = (member: string) => callMember(machine, driver, member, otherDevices.create(machine, name, client), NULL)
  runApart(run, `the probe of the I2C driver ${name}`, () => call('probe') ?? call('probe_new'))
}

function watchWeakFunction({ machine, findings }: Run, name: string): void {
  const pointer = machine.global(name)?.address
  const block = pointer?.kind === 'pointer' ? pointer.block : undefined
  const body = block?.call
  if (!body) return
  block.call = (values) => {
    block.call = body
    const message = `${name}() is weak and was run as it is written here, but another file may replace it`
    findings.push(CODE_RULES.finding('code-assumed-value', message, inCode(machine.meter.place)))
    return body(values)
  }
}

/** By default, what the init functions do counts as part of the panel's probe. */
export function startModule(run: Run, perform = runIfPossible): void {
  const { machine } = run
  for (const name of weakFunctionsIn(run)) watchWeakFunction(run, name)
  for (const name of initsIn(run))
    perform(run, `${name}()`, () => {
      const init = machine.global(name)
      if (init) machine.call(init.load(), [], name)
    })
}

/** To be called before the panel's probe. `ownDriver` is the struct of the panel's driver, which the caller probes. */
export function loadModule(run: Run, ownDriver: Reference): void {
  const { machine } = run
  moduleOf(run).probed = new Set([keyOf(ownDriver.address)])
  setOutsideVariables(run)
  startModule(run, runApart)
  for (const name of i2cDriversIn(run)) {
    const driver = machine.global(name)
    if (driver) probeI2cDriver(run, driver)
  }
}

export const modules: Library = {
  headers: '#define __weak __attribute__((weak))',
  functions: { i2c_add_driver: (call) => probeI2cDriver(call.run, call.object(0, 'i2c_driver')) },
  harmless: names('i2c_del_driver platform_driver_register platform_driver_unregister spi_register_driver'),
}
