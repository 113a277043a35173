// What each function of the init code does, judged by all of its calls together.

import {
  type Call,
  firstNumber,
  isSingle,
  numberedWrites,
  packetFunctions,
  placesByName,
  runAfter,
  startsWithByte,
} from './call-patterns.ts'
import { BARE_LINE } from './lines.ts'
import {
  commandInName,
  countInName,
  kindInName,
  namesBoard,
  namesBridge,
  namesCommand,
  namesData,
  namesLength,
  namesNoEffect,
  namesOtherTarget,
  namesPacketType,
  namesPage,
  namesReset,
  namesWait,
  namesWrite,
  spacedName,
} from './names.ts'
import { figureInName } from './settings.ts'

export type Role =
  | 'standard'
  | 'wait'
  | 'reset'
  | 'nothing'
  | 'board'
  | 'write'
  /** Announces the bytes of a packet, or its parameters. */
  | 'length'
  | 'parameter-count'
  /** Gives the packet's length and its command. The parameters follow. */
  | 'length-and-command'
  /** Gives the data type of the next packet. */
  | 'type'
  | 'command'
  | 'data'
  | 'unknown'

const wakes = (call: Call | undefined) => call !== undefined && [0x11, 0x29].includes(firstNumber(call)?.value ?? 0)

/** `hasBytes` says that a call starts with a byte in hex. A name then has to be clear for the call to be left out. */
function roleByName(name: string, hasBytes: boolean): Role | undefined {
  if (commandInName(name)) return 'standard'
  if (namesWait(name)) return 'wait'
  if (namesOtherTarget(name) || (namesBridge(name) && !kindInName(name))) return 'board'
  if (hasBytes && namesPacketType(name)) return 'type'
  if (countInName(name) !== undefined) return 'write'
  if (hasBytes && (namesWrite(name) || namesData(name))) return undefined
  if (namesReset(name)) return 'reset'
  if (namesNoEffect(name)) return 'nothing'
  return namesBoard(name) && !kindInName(name) ? 'board' : undefined
}

/**
 * The calls that set up a test board: those that name a figure of the mode, and those in front of the first byte that
 * start with the same word as several of these. All of them take only decimal numbers.
 */
function boardSetUp(all: readonly Call[]): string[] {
  const isPlain = ({ values }: Call) =>
    values.length > 0 && values.every((value) => value.kind === 'number' && value.isDecimal)
  const firstByte = all.findIndex(startsWithByte)
  const others = new Set(all.filter((call) => !isPlain(call)).map(({ name }) => name))
  const later = new Set(all.slice(Math.max(firstByte, 0)).map(({ name }) => name))
  const names = [...new Set(all.map(({ name }) => name))].filter((name) => !others.has(name))
  const figures = names.filter(figureInName)
  const firstWord = (name: string) => spacedName(name).split(' ')[0]
  const counts = new Map<string | undefined, number>()
  for (const word of figures.map(firstWord)) counts.set(word, (counts.get(word) ?? 0) + 1)
  const isAlike = (name: string) => (counts.get(firstWord(name)) ?? 0) >= 3 && !later.has(name) && !namesWrite(name)
  return [...figures, ...names.filter(isAlike)]
}

/** DCS commands that can only be read: the IDs, and the states from the power mode to the self-diagnosis. */
const READ_ONLY = [0x04, 0x09, 0x0a, 0x0b, 0x0c, 0x0d, 0x0e, 0x0f, 0xda, 0xdb, 0xdc]

/** The roles that do not depend on those of other functions. */
function plainRoles(all: readonly Call[]): Map<string, Role> {
  const withBytes = new Set(all.filter(startsWithByte).map(({ name }) => name))
  const roles = new Map<string, Role>([
    ...boardSetUp(all).map((name) => [name, 'board'] as const),
    ...numberedWrites(all).map((name) => [name, 'write'] as const),
  ])
  for (const name of new Set(all.map((call) => call.name))) {
    const role = roleByName(name, withBytes.has(name))
    if (role) roles.set(name, role)
  }
  const framing = packetFunctions(all.filter(({ name }) => roles.get(name) !== 'wait'))
  // Where a bridge's functions send packets, its registers are later told from them by having no length.
  const registers = framing.some(namesBridge) ? [...withBytes].filter(namesBridge).filter(namesCommand) : []
  for (const name of [...framing, ...registers]) if (roles.get(name) === 'board') roles.delete(name)
  return roles
}

class Roles {
  readonly known: Map<string, Role>
  /** The calls that may carry bytes, in their order. */
  private readonly calls: Call[]
  private readonly places: Map<string, number[]>

  constructor(all: readonly Call[]) {
    this.known = plainRoles(all)
    this.calls = all.filter(({ name }) => !/^(?:wait|nothing|board|reset|type)$/.test(this.known.get(name) ?? ''))
    this.places = placesByName(this.calls)
    for (const [name, places] of this.places) if (!this.known.has(name)) this.known.set(name, this.judge(name, places))
  }

  private judge(name: string, places: number[]): Role {
    const calls = places.map((at) => this.calls[at] as Call)
    if (namesPage(name) || calls.every(({ values }) => values.length === 0)) return 'unknown'
    const length = calls.every(isSingle) ? this.lengthRole(name, places) : undefined
    if (length) return length
    if (this.countsItsPacket(name, places)) return 'length-and-command'
    // What is used all through the code frames the bytes for a bus. What is used once or twice sends more than it is given.
    if (calls.length < 3 && calls[0]?.addsBytes && !calls.some(wakes) && !namesData(name)) return 'unknown'
    if (calls.every(isSingle)) return this.singleRole(name, places)
    const isOnlyData = namesData(name) && !namesCommand(name)
    if (isOnlyData && this.followsPacket(places)) return 'data'
    if (!namesWrite(name) && calls.every((call) => READ_ONLY.includes(firstNumber(call)?.value ?? 0))) return 'unknown'
    const isHex = calls.some(({ values }) => values.some((value) => value.kind !== 'number' || !value.isDecimal))
    const isUsual = calls.length >= 3 || this.places.size === 1 || calls.some(wakes)
    const signs = [namesWrite(name), isHex, isUsual].filter(Boolean).length
    return signs >= 2 ? 'write' : 'unknown'
  }

  /** Whether the function's first call comes straight after the start of a packet. */
  private followsPacket([first = 0]: number[]): boolean {
    return /^(?:command|length|length-and-command|parameter-count|data)$/.test(
      this.known.get(this.calls[first - 1]?.name ?? '') ?? '',
    )
  }

  /** How many calls with one byte each follow the call at `at`. */
  private bytesAfter(at: number, name: string): number {
    let end = at + 1
    while (end < this.calls.length && isSingle(this.calls[end] as Call) && this.calls[end]?.name !== name) end++
    return end - at - 1
  }

  /** In most calls, and with different lengths, the first of two numbers counts the second and the bytes that follow. */
  private countsItsPacket(name: string, places: number[]): boolean {
    const calls = places.map((at) => this.calls[at] as Call)
    if (!calls.every(({ values }) => values.length === 2 && values.every(({ kind }) => kind !== 'list'))) return false
    const lengths = places.map((at) => this.bytesAfter(at, name) + 1)
    const fitting = lengths.filter((length, at) => firstNumber(calls[at] as Call)?.value === length)
    return fitting.length * 2 > calls.length && new Set(fitting).size > 1
  }

  /** A length is followed by as many calls with one byte each. */
  private lengthRole(name: string, places: number[]): Role | undefined {
    const excesses = places.map((at) => {
      const stated = firstNumber(this.calls[at] as Call)
      // The next packet may start with another function than this one did.
      const isRun = stated?.isDecimal && stated.value === runAfter(this.calls, at)
      const count = isRun ? stated.value : this.bytesAfter(at, name)
      return count > 0 ? count - (stated?.value ?? 0) : Number.NaN
    })
    if (places.length >= 3 && excesses.every((excess) => excess === 1)) return 'parameter-count'
    const matches = excesses.filter((excess) => excess === 0).length
    const isDecimal = places.every((at) => firstNumber(this.calls[at] as Call)?.isDecimal)
    const isProven = matches * 2 > places.length && (isDecimal || matches > 1)
    return namesLength(name) || (isProven && !namesData(name)) ? 'length' : undefined
  }

  private singleRole(name: string, places: number[]): Role {
    if (namesCommand(name) !== namesData(name)) return namesData(name) ? 'data' : 'command'
    const calls = places.map((at) => this.calls[at] as Call)
    if (calls.every((call) => firstNumber(call)?.isDecimal)) return 'unknown'
    const hasData = [...this.known.values()].includes('data')
    const takesParameters = places.some((at) => this.calls[at - 1]?.name !== name && !wakes(this.calls[at - 1]))
    if (!hasData && !kindInName(name) && this.followsPacket(places) && takesParameters) return 'data'
    const isFollowed = places.some(
      (at) => this.calls[at + 1]?.name !== name && namesData(this.calls[at + 1]?.name ?? ''),
    )
    if (!calls.some(wakes) && !kindInName(name) && !isFollowed && name !== BARE_LINE) return 'unknown'
    // One function for every byte does not show where a packet starts.
    return this.places.size === 1 && !calls.every(wakes) && calls.length > 4 ? 'unknown' : 'command'
  }
}

export const rolesOf = (calls: readonly Call[]): Map<string, Role> => new Roles(calls).known
