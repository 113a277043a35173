// A command sequence as a function, and the choice between those of several modes.

import { controlBusOf } from '../../panel/control.ts'
import { DsiDecoder } from '../../panel/dsi/decoder.ts'
import { type Dsi, type DsiSequenceName, SEQUENCE_NAMES } from '../../panel/dsi/dsi.ts'
import { dsiForMode, modeKey, ownCommands } from '../../panel/dsi/mode-commands.ts'
import { snakeCase } from '../kernel/c-text.ts'
import { blocks, type Code, cFunction, when } from './c-code.ts'
import { Calls } from './calls.ts'
import type { SequenceCalls } from './command-words.ts'
import { type Driver, isOnSpi } from './driver.ts'
import { SpiCalls } from './spi-calls.ts'
import { sequenceBody } from './statements.ts'
import { Stopwatch } from './stopwatch.ts'

type Bodies = Record<DsiSequenceName, Code[]>

/** The paragraphs of each sequence's function; none where it does nothing. */
function bodiesOf(driver: Driver, calls: SequenceCalls, dsi: Dsi, stopwatch: Stopwatch): Bodies {
  const scope = { driver, calls, decoder: new DsiDecoder(), stopwatch }
  const { delay } = driver.panel
  stopwatch.powerUp(dsi, delay)
  const [on, postOn] = [sequenceBody(scope, dsi, 'on'), sequenceBody(scope, dsi, 'postOn')]
  stopwatch.show()
  const preOff = sequenceBody(scope, dsi, 'preOff')
  stopwatch.wait(delay?.disable)
  const off = sequenceBody(scope, dsi, 'off')
  stopwatch.powerDown(dsi)
  return { on, postOn, preOff, off }
}

/** The function of one sequence. Where modes differ in it, it calls that of the mode which is being set. */
function sequenceFunction({ prefix, modes }: Driver, name: string, byMode: readonly Code[][]): Code {
  const define = (called: string, body: Code[]) =>
    cFunction(`int ${called}`, [`struct ${prefix} *ctx`], ...(body.length > 0 ? body : [['\treturn 0;']]))
  const [usual = []] = byMode
  const texts = byMode.length > 1 ? byMode.map((body) => body.flat().join('\n')) : []
  const owners = texts.map((text) => texts.indexOf(text))
  if (owners.every((owner) => owner === 0)) return usual.length > 0 ? define(name, usual) : []
  const variants = modes.flatMap((mode, index) =>
    owners[index] === index ? [[`/* ${modeKey(mode)} */`, ...define(`${name}_mode${index}`, byMode[index] ?? [])]] : [],
  )
  const cases = owners.flatMap((owner, index) =>
    when(owner > 0, `\tcase ${index}:`, `\t\treturn ${name}_mode${owner}(ctx);`),
  )
  return blocks(
    ...variants,
    define(name, [['\tswitch (ctx->mode) {', ...cases, '\tdefault:', `\t\treturn ${name}_mode0(ctx);`, '\t}']]),
  )
}

export interface Sequences {
  code: Code
  /** The function of each sequence that does anything. It returns the first error. */
  names: { [Name in DsiSequenceName]?: string }
}

/** Whether the driver must know which mode is being set. */
export const followsMode = ({ dsi, modes }: Driver): boolean =>
  modes.length > 1 && modes.some((mode) => ownCommands(dsi, mode))

export function sequenceFunctions(driver: Driver): Sequences {
  const calls = isOnSpi(driver) ? new SpiCalls(driver) : new Calls(driver)
  const modes = followsMode(driver) ? driver.modes : driver.modes.slice(0, 1)
  const stopwatch = new Stopwatch(controlBusOf(driver.panel))
  const byMode = modes.map((mode) => bodiesOf(driver, calls, dsiForMode(driver.dsi, mode), stopwatch))
  for (const finding of stopwatch.findings.values()) driver.report?.(finding)
  const functions = SEQUENCE_NAMES.map((sequence) => {
    const name = `${driver.prefix}_${snakeCase(sequence)}`
    return {
      sequence,
      name,
      code: sequenceFunction(
        driver,
        name,
        byMode.map((bodies) => bodies[sequence]),
      ),
    }
  }).filter(({ code }) => code.length > 0)
  return {
    code: blocks(calls.definitions(), ...functions.map(({ code }) => code)),
    names: Object.fromEntries(functions.map(({ sequence, name }) => [sequence, name])),
  }
}
