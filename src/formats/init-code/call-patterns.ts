// Patterns among the calls of a file, which show what its functions do.
import type { Action, WriteKind } from './events.ts'
import { namesCommand, namesData, namesLength } from './names.ts'
import type { Value } from './values.ts'

export interface Call {
  name: string
  /** Without the device or link that the call is made on. */
  values: Value[]
  /** The source text of all arguments. */
  text: string
  /** The file defines the function, and it passes on bytes of its own. */
  addsBytes: boolean
  /** The kind of packet that the function's definition shows, or else its name. */
  kind?: WriteKind
  /** How a call that has been split was read. */
  remark?: Action
}

export const firstNumber = ({ values: [value] }: Call) => (value?.kind === 'number' ? value : undefined)
export const isSingle = ({ values }: Call) => values.length === 1 && values[0]?.kind !== 'list'
export const startsWithByte = (call: Call) =>
  firstNumber(call)?.isDecimal === false && /^0x/i.test(call.values[0]?.text ?? '')

/** How many calls of one function, with one value each, follow the call at `at`. */
export function runAfter(calls: readonly Call[], at: number): number {
  const name = calls[at + 1]?.name
  let end = at + 1
  while (name !== calls[at]?.name && calls[end]?.name === name && calls[end] && isSingle(calls[end] as Call)) end++
  return end - at - 1
}

/**
 * The functions that make up packets, whatever their names say: one whose number counts the calls after it, in most
 * places and with different lengths, and those that it counts.
 */
export function packetFunctions(calls: readonly Call[]): string[] {
  return [...placesByName(calls)].flatMap(([name, places]) => {
    const numbered = places.filter((at) => isSingle(calls[at] as Call) && firstNumber(calls[at] as Call)?.value)
    const fitting = numbered.filter((at) => firstNumber(calls[at] as Call)?.value === runAfter(calls, at))
    const isVaried = new Set(fitting.map((at) => runAfter(calls, at))).size > 1
    const isProven = fitting.length * 2 > places.length && (isVaried || namesLength(name))
    return isProven ? [name, ...fitting.map((at) => (calls[at + 1] as Call).name)] : []
  })
}

/** Functions whose names differ only in a number, which counts their parameters, as in `put_1data` and `put_3data`. */
export function numberedWrites(calls: readonly Call[]): string[] {
  const counts = (call: Call) =>
    startsWithByte(call) && Number(call.name.match(/\d+/g)?.at(-1)) === call.values.length - 1
  const names = [...placesByName(calls)].flatMap(([name, places]) =>
    places.filter((at) => counts(calls[at] as Call)).length * 2 > places.length ? name : [],
  )
  const families = placesByName(names.map((name) => ({ name: name.split(/(\d+)/).toSpliced(-2, 1).join('') })))
  return [...families.values()].flatMap((places) => (places.length > 1 ? places.map((at) => names[at] as string) : []))
}

export function placesByName(calls: readonly Pick<Call, 'name'>[]): Map<string, number[]> {
  const places = new Map<string, number[]>()
  for (const [at, { name }] of calls.entries()) if (!places.get(name)?.push(at)) places.set(name, [at])
  return places
}

/** The value in `column` that marks a command, if that column holds only this and the mark of a parameter. */
function commandMark(calls: readonly Call[], column: number): string | undefined {
  const [command = '', data = '', other] = new Set(calls.map(({ values }) => values[column]?.text))
  if (other !== undefined || calls.some(({ values }) => values.length !== 2)) return undefined
  if (namesCommand(command) && namesData(data) && !namesCommand(data)) return command
  const codes = calls.flatMap(({ values }) => (values[column]?.text === command ? values[1 - column]?.text : []))
  const hasWakes = [/^0x11$/i, /^0x29$/i].every((wake) => codes.some((code) => wake.test(code ?? '')))
  // A few commands in a row may well have 0 or 1 as their parameter.
  const isBit = [command, data].sort().join() === '0,1' && (column === 0 || calls.length > 7)
  return isBit && hasWakes ? command : undefined
}

/** One function may send every byte, as in `Write(Command, 0x11)` or `Write(0, 0x11)`. It is read as two. */
export function splitByMark(all: readonly Call[]): Map<Call, Call> {
  const pairs = [...placesByName(all).values()].flatMap((places) => {
    const calls = places.map((at) => all[at] as Call)
    const marks = [commandMark(calls, 0), commandMark(calls, 1)]
    const column = marks.findIndex(Boolean)
    return (column < 0 ? [] : calls).map((call): [Call, Call] => {
      const name = call.values[column]?.text === marks[column] ? 'command' : 'data'
      const message = `${call.name} is read as sending one byte, which is a command where argument ${column + 1} is ${marks[column]}`
      // A register and its value look the same, if every value is 0 or 1.
      const remark = { is: 'remark', message, isDoubtful: column === 1 && /^\d$/.test(marks[column] ?? '') } as const
      return [call, { ...call, name, values: call.values.toSpliced(column, 1), remark }]
    })
  })
  return new Map(pairs)
}
