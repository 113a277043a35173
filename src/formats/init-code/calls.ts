// What a call sends, once the role of its function is known.
import { DCS_WRITES } from '../../panel/dsi/commands.ts'
import { type Call, splitByMark } from './call-patterns.ts'
import { type Action, lengthMismatch, notAByte, uncertain, unknownValue, wait } from './events.ts'
import { PLAIN_ROWS, type RowReader, rowReader } from './layouts.ts'
import { BARE_LINE } from './lines.ts'
import { commandInName, countInName, namesOtherChip, namesReset, namesUnit, unitInName } from './names.ts'
import { type Role, rolesOf } from './roles.ts'
import { firstUnknown, type Value } from './values.ts'

const numbersOf = (values: readonly Value[]) =>
  values.map((value) => (value.kind === 'number' ? value.value : Number.NaN))

/** An argument that turns ms into a system's ticks. */
const IN_TICKS = /TO_TICKS|portTICK|K_MSEC/

function waitOf({ name, values, text }: Call): Action {
  const numbers = numbersOf(values)
  const [amount] = numbers
  if (amount === undefined || (numbers.length > 1 && !/range/i.test(name)))
    return uncertain('init-wait', `the time that ${name} waits is not clear; write it as delay_ms(N)`)
  if (IN_TICKS.test(text)) return wait(amount, 1)
  // C's sleep counts seconds, and the sleep of many scripts counts ms.
  return wait(amount, name === 'sleep' && amount < 10 ? undefined : unitInName(name))
}

function unitRemark({ name, text }: Call): Action[] {
  if (namesUnit(name) || IN_TICKS.test(text)) return []
  return [{ is: 'remark', message: `${name} names no unit, and is taken to count ms`, isDoubtful: false }]
}

const LEVEL_IN_NAME = /(?<=_|[a-z])(?:(H|HIGH|High|high|Set|(?<=_)1)|L|LOW|Low|low|Clr|(?<=_)0)$/

function resetOf({ name, values, text }: Call): Action {
  if (namesOtherChip(`${name} ${text}`)) return { is: 'skipped', what: name }
  const named = LEVEL_IN_NAME.exec(name)
  const [level] = values.length === 0 && named ? [Number(named[1] !== undefined)] : numbersOf(values.slice(-1))
  const pin = [...text.split(' '), name.replace(LEVEL_IN_NAME, '').replace(/_$/, '')].find(namesReset) ?? name
  return level === 0 || level === 1 ? { is: 'reset', level, pin } : { is: 'skipped', what: name }
}

/** The kernel's helpers take bytes, the name of a tearing mode, or a range as two 16-bit numbers. */
function standardOf({ name, values }: Call): Action {
  const command = commandInName(name)
  const tear = ['VBLANK', 'VHBLANK'].indexOf(/TEAR_MODE_(\w+)/.exec(values[0]?.text ?? '')?.[1] ?? '')
  const numbers = tear < 0 ? numbersOf(values) : [tear]
  const counts: readonly number[] = command ? DCS_WRITES[command.name].slice(1) : []
  const isRange = counts[0] === 4 && numbers.length === 2 && numbers.every(Number.isInteger)
  const parameters = isRange ? numbers.flatMap((word) => [word >> 8, word & 0xff]) : numbers
  if (command && counts.length === 1 && counts[0] === parameters.length && !notAByte(parameters))
    return { is: 'write', bytes: [command.code, ...parameters] }
  return uncertain('init-unknown-call', `the bytes that ${name} sends are not known; write them out in its place`)
}

/** MediaTek's command queue: a word with the data type, and for a long packet further words, low byte first. */
function queueOf([list, count]: Value[]): Action[] | undefined {
  const [head = 0, ...words] = list?.kind === 'list' ? numbersOf(list.items) : []
  if (head <= 0xff || count?.kind !== 'number') return undefined
  const [type, isLong] = [(head >> 8) & 0xff, (head & 2) !== 0]
  if (type === 0x37) return [{ is: 'skipped', what: 'the size of a read' }]
  const length = isLong ? head >>> 16 : ({ 3: 0, 5: 1, 19: 1 }[type] ?? 2)
  const needed = isLong ? 1 + Math.ceil(length / 4) : 1
  if (count.value !== needed || words.length + 1 < needed || (isLong && words.length + 1 > needed)) {
    const message = `a packet of ${length} bytes takes ${needed} words, but ${words.length + 1} are set and ${count.value} are sent; correct whichever is wrong`
    return [uncertain('init-length', message)]
  }
  const bytes = (isLong ? words : [head >>> 16]).flatMap((word) => [0, 8, 16, 24].map((bit) => (word >>> bit) & 0xff))
  if (![0x05, 0x15, 0x39, 0x13, 0x23, 0x29].includes(type) || length === 0)
    return [
      uncertain('init-value', 'this word of the command queue is not a write; remove it if the panel does not need it'),
    ]
  return [{ is: 'write', bytes: bytes.slice(0, length), kind: [0x05, 0x15, 0x39].includes(type) ? 'dcs' : 'generic' }]
}

function dataOf({ values }: Call): Action {
  const list = values.find((value) => value.kind === 'list')
  const bytes = numbersOf(list?.items ?? values)
  const [stated = bytes.length] = list ? numbersOf(values.filter((value) => value !== list)) : []
  return notAByte(bytes) ?? (stated === bytes.length ? { is: 'data', bytes } : lengthMismatch(stated, bytes.length))
}

function countedCommand({ name, values, kind }: Call): Action[] {
  const [count = 0, ...bytes] = numbersOf(values)
  return [
    { is: 'remark', message: `${name} is read as: length with the command, command`, isDoubtful: false },
    { is: 'length', count, kind },
    notAByte(bytes) ?? { is: 'command', bytes, name },
  ]
}

/** Reads the calls of one file. */
export class CallReader {
  private readonly calls: readonly Call[]
  private readonly split: Map<Call, Call>
  private readonly roles: Map<string, Role>
  private readonly readers = new Map<string, (row: Value[]) => RowReader>()

  constructor(calls: readonly Call[]) {
    this.split = splitByMark(calls)
    this.calls = calls.map((call) => this.split.get(call) ?? call)
    this.roles = rolesOf(this.calls)
  }

  read(written: Call): Action[] {
    const call = this.split.get(written) ?? written
    return [...(call.remark ? [call.remark] : []), ...this.actionsOf(call)]
  }

  private actionsOf(call: Call): Action[] {
    const { name, values, text } = call
    const role = this.roles.get(name) ?? 'unknown'
    if (role === 'nothing') return []
    if (role === 'standard') return [standardOf(call)]
    if (role === 'reset') return [resetOf(call)]
    const setsReset =
      namesReset(`${name} ${text}`) && /write|set.?(?:value|level|out|gpio)|gpio.?(?:set|out)|reset/i.test(name)
    if (role === 'board') return [setsReset ? resetOf(call) : { is: 'skipped', what: name }]
    if (role === 'unknown')
      return [
        uncertain(
          'init-unknown-call',
          `what ${name} does is not known; write out what it sends, or remove it if it sends the panel nothing`,
        ),
      ]
    const unknown = firstUnknown(values)
    return unknown === undefined ? this.bytesOf(call, role) : [unknownValue(unknown)]
  }

  private bytesOf(call: Call, role: Role): Action[] {
    const { name, values, kind } = call
    const numbers = numbersOf(values)
    if (role === 'wait') return [waitOf(call), ...unitRemark(call)]
    if (role === 'data') return [dataOf(call)]
    if (role === 'command') return [notAByte(numbers) ?? { is: 'command', bytes: numbers, kind, name }]
    if (role === 'write') return queueOf(values) ?? this.writeOf(call)
    if (role === 'type') return [{ is: 'type', type: numbers.length === 1 ? (numbers[0] as number) : 0 }]
    if (role === 'length-and-command') return countedCommand(call)
    return [{ is: 'length', count: (numbers[0] ?? 0) + Number(role === 'parameter-count'), kind }]
  }

  private writeOf({ name, values, kind }: Call): Action[] {
    const count = countInName(name)
    if (count !== undefined && values.every((value) => value.kind === 'number')) {
      if (count !== values.length - 1) return [lengthMismatch(count, values.length - 1)]
      return PLAIN_ROWS.read(values, kind)
    }
    const reader = this.readerOf(name)(values)
    const [start] = values
    if (name === BARE_LINE && !reader.remark && start?.kind === 'number' && start.isDecimal)
      return [
        uncertain(
          'init-unreadable',
          `${start.text} may be a command, a length or the number of the line; write a byte with two digits`,
        ),
      ]
    const actions = reader.read(values, kind)
    // Further bytes may follow a command that stands alone, in calls of their own.
    const [first] = actions
    if (actions.length === 1 && first?.is === 'write' && first.bytes.length === 1 && name !== BARE_LINE)
      actions[0] = { ...first, is: 'command', name }
    return reader.remark ? [reader.remark, ...actions] : actions
  }

  private readerOf(name: string): (row: Value[]) => RowReader {
    const rows = () => this.calls.filter((call) => call.name === name && firstUnknown(call.values) === undefined)
    const reader =
      this.readers.get(name) ??
      rowReader(
        rows().map(({ values }) => values),
        { allowsWait: !/cmdq/i.test(name) },
      )
    this.readers.set(name, reader)
    return reader
  }
}
