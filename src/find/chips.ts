// The drivers whose start-ups are for the same controller chip as a panel's. docs/find.md gives the accuracy.
import { controlBusOf, controlOf } from '../panel/control.ts'
import type { Panel } from '../panel/panel.ts'
import { counted } from '../panel/units.ts'
import { type KernelMatch, matchOf, type TreeEntry } from './match.ts'
import { type Fingerprint, fingerprint, KEY_BYTES } from './start-up.ts'

/** Likeness of two register layouts, from 0 to 1. */
const LIKENESS = {
  /** Enough for the same chip. Sibling chips of one maker come close to it. */
  same: 0.9,
  /** Enough for a hint. */
  similar: 0.5,
  /** Enough to confirm a long key. Start-ups for one chip can set quite different registers. */
  underKey: 0.2,
}
/** Fewer registers than this agree by chance. */
const LEAST_REGISTERS = 8
/** A long key alone is a hint, unless more drivers than this send it. */
const MOST_KEY_SENDERS = 3
const MOST_HINTS = 3

interface Known {
  entry: TreeEntry
  print: Fingerprint
}

interface Compared extends Known {
  likeness: number
  sharedKeys: string[]
  sharedRegisters: number
  /** For the order only. */
  score: number
}

const sum = (items: Iterable<string>, weight: (item: string) => number) =>
  [...items].reduce((total, item) => total + weight(item), 0)

/** For each key and each register, the drivers that use it. */
function usersOf(known: Known[]): Map<string, Set<string>> {
  const users = new Map<string, Set<string>>()
  for (const { entry, print } of known)
    for (const item of [...print.keys, ...print.layout]) users.set(item, (users.get(item) ?? new Set()).add(entry.file))
  return users
}

function compareAll(own: Fingerprint, known: Known[], users: Map<string, Set<string>>): Compared[] {
  const drivers = new Set(known.map(({ entry }) => entry.file)).size
  // Inverse document frequency: what few drivers send says the most.
  const rarity = (item: string) => Math.log((drivers + 1) / (users.get(item)?.size ?? 1))
  const [ownLayout, ownOpening] = [sum(own.layout, rarity), sum(own.opening, rarity)]
  return known.map(({ entry, print }) => {
    const shared = [...own.layout].filter((register) => print.layout.has(register))
    const likeness = sum(shared, rarity) / Math.sqrt(ownLayout * sum(print.layout, rarity))
    const sharedKeys = own.opening.filter((key) => print.keys.has(key))
    const sharedRegisters = shared.filter((register) => own.registers.has(register)).length
    const score = likeness + sum(sharedKeys, rarity) / ownOpening / 2
    return { entry, print, likeness, sharedKeys, sharedRegisters, score }
  })
}

/** Many chips are unlocked with their own part number, which takes a long write. */
const longKeyOf = ({ opening: [first = ''] }: Fingerprint) => (first.split(' ').length < KEY_BYTES ? undefined : first)

/** A key that a driver with quite other registers sends too is a maker's, and names no chip. */
function namesOneChip(key: string, compared: Compared[]): boolean {
  const senders = compared.filter(({ print }) => print.keys.has(key))
  const alike = new Set(senders.filter(({ likeness }) => likeness >= LIKENESS.underKey).map(({ entry }) => entry.file))
  return senders.every(({ entry }) => alike.has(entry.file))
}

/** The chip is the same if both open with a key that names one chip, or share an opening write and nearly all registers. */
function chipJudge(own: Fingerprint, compared: Compared[]): (other: Compared) => boolean {
  const key = longKeyOf(own)
  const isChipKey = key !== undefined && namesOneChip(key, compared)
  return ({ print, likeness, sharedKeys, sharedRegisters }) => {
    if (key !== undefined && !print.keys.has(key)) return false
    if (isChipKey && print.opening[0] === key && likeness >= LIKENESS.underKey) return true
    return likeness >= LIKENESS.same && sharedKeys.length > 0 && sharedRegisters >= LEAST_REGISTERS
  }
}

function keyEvidence(own: Fingerprint, { print, sharedKeys }: Compared, users: Map<string, Set<string>>): string[] {
  const [first = ''] = own.opening
  const others = Math.min(...sharedKeys.map((key) => users.get(key)?.size ?? 1)) - 1
  const rarity = `${sharedKeys.length > 1 ? 'the rarest is ' : ''}sent by ${others ? counted(others, 'other driver') : 'no other driver'}`
  return [
    ...(sharedKeys.length > 0 ? [`it also sends this panel's opening ${sharedKeys.join(', ')} (${rarity})`] : []),
    ...(print.keys.has(first) ? [] : [`this panel opens with ${first}, but the entry with ${print.opening[0]}`]),
  ]
}

function layoutEvidence(own: Fingerprint, { print, likeness, sharedRegisters }: Compared): string {
  const hasSamePages = own.pageRegister !== undefined && own.pageRegister === print.pageRegister
  const where = hasSamePages ? ` and after the same write to ${own.pageRegister}` : ''
  return `it writes ${sharedRegisters} of this panel's ${counted(own.registers.size, 'register')}, with the same length${where} (likeness ${Math.floor(likeness * 100 + 1e-9)} %)`
}

/** One match for each driver, best first. */
export function findChips(panel: Panel, entries: readonly TreeEntry[]): KernelMatch[] {
  const own = fingerprint(controlOf(panel))
  if (!own) return []
  const known = entries.flatMap((entry) => {
    const print = fingerprint(controlOf(entry.panel))
    return print ? { entry, print } : []
  })
  const users = usersOf(known)
  const compared = compareAll(own, known, users).sort((one, other) => other.score - one.score)
  const isSameChip = chipJudge(own, compared)
  const key = longKeyOf(own) ?? ''
  const hasRareKey = (users.get(key)?.size ?? 0) <= MOST_KEY_SENDERS
  const isSimilar = ({ print, likeness, sharedRegisters }: Compared) =>
    (likeness >= LIKENESS.similar && sharedRegisters >= LEAST_REGISTERS) || (hasRareKey && print.keys.has(key))

  const drivers = [...new Set(compared.map(({ entry }) => entry.file))].flatMap((file) => {
    const panels = compared.filter(({ entry }) => entry.file === file)
    const same = panels.filter(isSameChip)
    const best = same[0] ?? panels.find(isSimilar)
    if (!best) return []
    const evidence = [...keyEvidence(own, best, users), layoutEvidence(own, best)]
    if (same.length > 1) evidence.push(`${same.length} of the driver's panels match`)
    // The chip may take both buses, and the driver only one.
    const isForOtherBus = !panels.some(({ entry }) => controlBusOf(entry.panel) === controlBusOf(panel))
    if (isForOtherBus)
      evidence.push(`but the driver's panels take their commands over ${controlBusOf(best.entry.panel).toUpperCase()}`)
    const count = isForOtherBus ? 0 : same.length
    return { count, match: matchOf(count > 0 ? 'same-chip' : 'similar-chip', best.entry, evidence) }
  })
  // A new panel belongs in the chip's own driver, and not in an old driver for one panel that has the chip too.
  const sure = drivers.filter(({ count }) => count > 0).sort((one, other) => other.count - one.count)
  return [...sure, ...drivers.filter(({ count }) => count === 0).slice(0, MOST_HINTS)].map(({ match }) => match)
}
