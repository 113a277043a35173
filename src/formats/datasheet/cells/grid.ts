// Ruling lines as the cells that they enclose.
import type { PageRegion } from '../../../panel/evidence.ts'
import { areaOf, bottomOf, middleOf, rightOf } from '../pdf/regions.ts'

export interface Grid {
  region: PageRegion
  /** From top to bottom, each with its cells from left to right. A cell that spans rows is the same object in each. */
  rows: PageRegion[][]
}

/** A horizontal line at height `at`, or a vertical one at that distance from the left. */
interface Rule {
  at: number
  from: number
  to: number
}

/** In points: lines this close are one line (or a double one), and an end this close to a line meets it. */
const SAME_LINE = 2.6
const REACH = 3
const SHORTEST_RULE = 6
const NARROWEST_CELL = 10
const LOWEST_CELL = 6
/** A page with more is a drawing. */
const MOST_RULES = 400

/** The items in groups, where each is within `SAME_LINE` of the first of its group. */
function clustered(rules: Rule[]): Rule[][] {
  const groups: Rule[][] = []
  for (const rule of rules.toSorted((one, other) => one.at - other.at)) {
    const group = groups.at(-1)
    if (group && rule.at - (group[0] as Rule).at <= SAME_LINE) group.push(rule)
    else groups.push([rule])
  }
  return groups
}

/** Writers draw a line cell by cell or dash by dash. This joins the parts, and gives those of one line one position. */
function joined(parts: Rule[]): Rule[] {
  const rules: Rule[] = []
  for (const group of clustered(parts)) {
    const at = ((group[0] as Rule).at + (group.at(-1) as Rule).at) / 2
    for (const { from, to } of group.sort((one, other) => one.from - other.from)) {
      const last = rules.at(-1)
      if (last?.at === at && from <= last.to + REACH) last.to = Math.max(last.to, to)
      else rules.push({ at, from, to })
    }
  }
  return rules.filter(({ from, to }) => to - from >= SHORTEST_RULE)
}

const reaches = ({ from, to }: Rule, position: number) => position >= from - REACH && position <= to + REACH
const meet = (one: Rule, other: Rule) => reaches(one, other.at) && reaches(other, one.at)

/** The sets of lines that are connected with each other. */
function networks(horizontal: Rule[], vertical: Rule[]): [Rule[], Rule[]][] {
  const [freeAcross, freeDown] = [new Set(horizontal), new Set(vertical)]
  const takeMeeting = (rule: Rule, free: Set<Rule>) => [...free].filter((one) => meet(rule, one) && free.delete(one))
  const found: [Rule[], Rule[]][] = []
  for (const first of freeAcross) {
    freeAcross.delete(first)
    const [across, down]: [Rule[], Rule[]] = [[first], []]
    for (const rule of across) {
      const crossing = takeMeeting(rule, freeDown)
      down.push(...crossing)
      across.push(...crossing.flatMap((one) => takeMeeting(one, freeAcross)))
    }
    if (across.length > 1 && down.length > 0) found.push([across, down])
  }
  return found
}

/** Where the lines stand, with an outer edge added on each side where the table is drawn without one. */
function edgesOf(rules: Rule[], crossing: Rule[]): number[] {
  const edges = [...new Set(rules.map(({ at }) => at))].sort((one, other) => one - other)
  const [start, end] = [Math.min(...crossing.map(({ from }) => from)), Math.max(...crossing.map(({ to }) => to))]
  if (start < (edges[0] as number) - SHORTEST_RULE) edges.unshift(start)
  if (end > (edges.at(-1) as number) + SHORTEST_RULE) edges.push(end)
  return edges
}

const divides = (rules: Rule[], at: number, position: number) =>
  rules.some((rule) => rule.at === at && rule.from <= position && position <= rule.to)

function gridOf(across: Rule[], down: Rule[], page: number): Grid {
  const [xs, ys] = [edgesOf(down, across), edgesOf(across, down)]
  const rows: PageRegion[][] = []
  for (const [index, bottom] of ys.slice(1).entries()) {
    const top = ys[index] as number
    const walls = xs.filter((x, at) => at === 0 || at === xs.length - 1 || divides(down, x, (top + bottom) / 2))
    const cells = walls.slice(1).map((right, column) => {
      const left = walls[column] as number
      const above = rows.at(-1)?.find((cell) => cell.left === left && cell.width === right - left)
      const continues = above && !divides(across, top, (left + right) / 2)
      const cell = continues ? above : { page, left, top, width: right - left, height: 0 }
      cell.height = bottom - cell.top
      return cell
    })
    rows.push(cells)
  }
  const [left = 0, top = 0] = [xs[0], ys[0]]
  return { region: { page, left, top, width: (xs.at(-1) ?? 0) - left, height: (ys.at(-1) ?? 0) - top }, rows }
}

/** Whether several rows on end have the same columns. The lines of a waveform form cells too, but not like that. */
export function looksLikeTable({ rows }: Grid): boolean {
  const holdsText = ({ width, height }: PageRegion) => width >= NARROWEST_CELL && height >= LOWEST_CELL
  const isRow = (cells: PageRegion[]) => cells.length >= 3 && cells.every(holdsText)
  const repeats = rows.filter((cells, index) => {
    const above = rows[index - 1] ?? []
    const below = cells.filter((cell) =>
      above.some((one) => one !== cell && one.left === cell.left && one.width === cell.width),
    )
    return isRow(cells) && isRow(above) && below.length >= 3
  })
  return repeats.length >= 3
}

/** The grids that the lines form, the smallest first, so that a table comes before the page's frame around it. */
export function gridsOf(rulingLines: PageRegion[]): Grid[] {
  const horizontal = joined(
    rulingLines
      .filter(({ width, height }) => width >= height)
      .map((line) => ({ at: middleOf(line).y, from: line.left, to: rightOf(line) })),
  )
  const vertical = joined(
    rulingLines
      .filter(({ width, height }) => width < height)
      .map((line) => ({ at: middleOf(line).x, from: line.top, to: bottomOf(line) })),
  )
  if (Math.max(horizontal.length, vertical.length) > MOST_RULES) return []
  return networks(horizontal, vertical)
    .map(([across, down]) => gridOf(across, down, rulingLines[0]?.page ?? 1))
    .sort((one, other) => areaOf(one.region) - areaOf(other.region))
}
