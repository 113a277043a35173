// What each operation of a table sends, as the library's Arduino_DataBus::batchOperation carries it out.
import { type Action, type Event, notAByte, uncertain, unknownValue } from '../init-code/events.ts'
import type { Value } from '../init-code/values.ts'

export interface Cell {
  value: Value
  line: number
}

/** A number of bytes, or `counted` where a cell in front of them gives it. */
type Run = number | 'counted'
interface Operation {
  commands?: Run
  data?: Run
  waits?: true
}

const OPERATIONS = new Map<string, Operation>([
  ['BEGIN_WRITE', {}],
  ['END_WRITE', {}],
  ['WRITE_COMMAND_8', { commands: 1 }],
  ['WRITE_COMMAND_BYTES', { commands: 'counted' }],
  ['WRITE_DATA_8', { data: 1 }],
  ['WRITE_DATA_16', { data: 2 }],
  ['WRITE_BYTES', { data: 'counted' }],
  ['WRITE_C8_D8', { commands: 1, data: 1 }],
  ['WRITE_C8_D16', { commands: 1, data: 2 }],
  ['WRITE_C8_BYTES', { commands: 1, data: 'counted' }],
  ['DELAY', { waits: true }],
])
const WIDE_COMMANDS = ['WRITE_COMMAND_16', 'WRITE_C16_D16']

export const isOperation = (name: string): boolean => OPERATIONS.has(name) || WIDE_COMMANDS.includes(name)

/** Splits the bytes that follow an operation, or says why they do not fit it. */
function partsOf(name: string, values: readonly Value[]): Action | { commands: number[]; data: number[]; ms?: number } {
  const operation = OPERATIONS.get(name)
  if (!operation)
    return uncertain('init-value', `${name} sends a command of 16 bits, and a descriptor's commands have 8`)
  const unknown = values.find(({ kind }) => kind !== 'number')
  if (unknown) return unknownValue(unknown.text)
  const bytes = values.map((value) => (value.kind === 'number' ? value.value : 0))
  let at = 0
  function take(run: Run = 0): number[] {
    const count = run === 'counted' ? (bytes[at++] ?? 0) : run
    at += count
    return bytes.slice(at - count, at)
  }
  const parts = { commands: take(operation.commands), data: take(operation.data), ms: take(operation.waits && 1)[0] }
  const message = `${name} takes ${at} values here, but ${bytes.length} follow it, so the library loses its place in the table; correct whichever is wrong`
  return notAByte(bytes) ?? (at === bytes.length ? parts : uncertain('init-length', message))
}

/** The first cell is an operation. */
export function operationEvents(cells: readonly Cell[]): Event[] {
  const starts = cells.flatMap(({ value }, at) => (isOperation(value.text) ? at : []))
  const events: Event[] = []
  for (const [index, start] of starts.entries()) {
    const { value, line } = cells[start] as Cell
    const values = cells.slice(start + 1, starts[index + 1]).map((cell) => cell.value)
    const parts = partsOf(value.text, values)
    if ('is' in parts) {
      events.push({ ...parts, line })
      continue
    }
    for (const code of parts.commands) events.push({ is: 'write', bytes: [code], line })
    if (parts.ms !== undefined) events.push({ is: 'wait', ms: parts.ms, line })
    const last = events.at(-1)
    if (last?.is === 'write') last.bytes.push(...parts.data)
    else if (parts.data.length > 0 && last?.is !== 'problem')
      events.push({ ...uncertain('init-unreadable', 'these bytes follow no command; put one in front of them'), line })
  }
  return events
}
