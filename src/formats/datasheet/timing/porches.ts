// Shares one axis's blanking out among the front porch, the sync and the back porch, within the table's limits.
import type { Axis } from '../vocabulary.ts'
import { AXIS_NAMES, type Block, typical } from './entries.ts'

export interface AxisPorches {
  frontPorch: number
  syncLen: number
  backPorch: number
}

export interface Split {
  porches: AxisPorches
  /** How each figure that the table does not print was reached. */
  inferred: { [Name in keyof AxisPorches]?: string }
}

type Name = keyof AxisPorches

interface Part {
  name: Name
  min: number
  max: number
  /** The table's figure. */
  fixed?: number
}

export const PORCH_NAMES: Name[] = ['frontPorch', 'syncLen', 'backPorch']
const LABELS = { frontPorch: 'front porch', syncLen: 'sync', backPorch: 'back porch' }
/** The front porch and sync of a split blanking, where a third of it is not less. */
const USUAL = { h: { frontPorch: 48, syncLen: 32, backPorch: 0 }, v: { frontPorch: 3, syncLen: 5, backPorch: 0 } }

const sum = (figures: number[]) => figures.reduce((total, figure) => total + figure, 0)

function partOf(block: Block, name: Name): Part {
  const { min = name === 'backPorch' ? 0 : 1, max = Infinity } = block[name]?.range ?? {}
  return { name, min, max, fixed: typical(block[name]) }
}

/** Each open part gets what it `wants`, as far as its limits and those of the later ones allow. The last takes the rest. */
function shared(length: number, parts: Part[], wants: (name: Name) => number): Partial<AxisPorches> | undefined {
  const figures = Object.fromEntries(parts.map(({ name, fixed = 0 }) => [name, fixed]))
  const open = parts.filter(({ fixed }) => fixed === undefined)
  let room = length - sum(Object.values(figures))
  for (const [index, { name, min, max }] of open.entries()) {
    const later = open.slice(index + 1)
    const least = Math.max(min, room - sum(later.map((part) => part.max)))
    const most = Math.min(max, room - sum(later.map((part) => part.min)))
    if (least > most) return undefined
    figures[name] = Math.min(Math.max(wants(name), least), most)
    room -= figures[name]
  }
  return room === 0 ? figures : undefined
}

const listed = (parts: Part[], porches: Partial<AxisPorches>) =>
  parts.map(({ name }) => `${LABELS[name]} ${porches[name]}`).join(', ')

export const reasonFor = (names: Name[], reason: string): Split['inferred'] =>
  Object.fromEntries(names.map((name) => [name, reason]))

const openNames = (parts: Part[]) => parts.filter(({ fixed }) => fixed === undefined).map(({ name }) => name)

/** The table fixes where the picture starts, counted from the start of the sync. The sync is then as short as it may be. */
function splitAtStart(axis: Axis, blanking: number, start: number, block: Block): Split | undefined {
  const [first, parts] = [[partOf(block, 'frontPorch')], [partOf(block, 'syncLen'), partOf(block, 'backPorch')]]
  const [front, rest] = [shared(blanking - start, first, () => 0), shared(start, parts, () => 1)]
  if (!front || !rest) return undefined
  const porches = { ...front, ...rest } as AxisPorches
  const together = `the table's ${start} is the ${AXIS_NAMES[axis]} sync and back porch together, and was split into ${listed(parts, porches)}`
  const left = `the ${AXIS_NAMES[axis]} total leaves ${listed(first, porches)}`
  return { porches, inferred: { ...reasonFor(openNames(first), left), ...reasonFor(openNames(parts), together) } }
}

/** Pixels that are chosen by rule are shared evenly among the links. Undefined where the limits allow no split. */
export function splitBlanking(axis: Axis, blanking: number, block: Block, links = 1): Split | undefined {
  const step = axis === 'h' ? links : 1
  const start = typical(block.syncAndBack)
  if (start !== undefined) return splitAtStart(axis, blanking, start, block)
  const stated = PORCH_NAMES.map((name) => partOf(block, name))
  const used = sum(stated.map(({ fixed = 0 }) => fixed))
  // A row that serves several sets of timings has a typical figure for the longest only.
  const isForOtherSet = used > blanking && stated.filter(({ fixed }) => fixed !== undefined).length === 1
  const parts = isForOtherSet ? stated.map((part) => ({ ...part, fixed: undefined })) : stated
  const third = Math.floor((blanking - (isForOtherSet ? 0 : used)) / 3 / step) * step
  const porches = shared(blanking, parts, (name) => Math.min(USUAL[axis][name], third)) as AxisPorches | undefined
  if (!porches) return undefined
  const open = parts.filter(({ fixed }) => fixed === undefined)
  const isForced = open.length === 1 || open.every(({ name, min }) => block[name] && porches[name] === min)
  const reason = isForced
    ? `the ${AXIS_NAMES[axis]} total leaves ${listed(open, porches)}`
    : `the ${AXIS_NAMES[axis]} blanking of ${blanking} was split by rule into ${listed(parts, porches)}`
  return { porches, inferred: reasonFor(openNames(open), reason) }
}
