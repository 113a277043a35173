// A comparison as `diff` prints it.
import type { DiffRow, PanelDiff } from '../compare/diff.ts'
import type { DiffValue } from '../compare/rows.ts'
import { counted } from '../panel/units.ts'
import { table } from '../support/table.ts'
import { oneLine } from '../support/text.ts'

type Sides = Record<'a' | 'b', { source: string; panel: string }>

/** A longer value goes on in the lines below, so that two packets stay side by side. */
const WORDS_IN_A_LINE = 9
/** A run of more rows than this, which all differ in the same way and in no byte, is cut short. */
const LONGEST_RUN = 3
const FOLDED_REASONS = ['another speed', 'another packet type']

function wrapped(value: DiffValue | undefined): string[] {
  const words = value?.text.split(' ') ?? ['-']
  const isBytes = /^(?:dcs|generic) /.test(value?.text ?? '')
  const lines = [words.splice(0, isBytes ? WORDS_IN_A_LINE : 3).join(' ')]
  while (words.length > 0) lines.push(`    ${words.splice(0, isBytes ? WORDS_IN_A_LINE - 1 : 2).join(' ')}`)
  return isBytes || (value?.text.length ?? 0) > 40 ? lines : [value?.text ?? '-']
}

const originLabel = (value?: DiffValue) => [value?.location, value?.inferred && 'inferred'].filter(Boolean).join(', ')

function cellsOf({ path, mode, verdict, a, b, reason }: DiffRow): string[][] {
  const [left, right] = [wrapped(a), wrapped(b)]
  const label = verdict === 'unstated' ? `only ${a ? 'A' : 'B'}` : verdict
  return Array.from({ length: Math.max(left.length, right.length) }, (_, line) =>
    line === 0
      ? [
          label,
          mode ? `${path} ${mode}` : path,
          left[0] ?? '',
          originLabel(a),
          right[0] ?? '',
          originLabel(b),
          reason ?? '',
        ]
      : ['', '', left[line] ?? '', '', right[line] ?? ''],
  )
}

function folded(rows: readonly DiffRow[]): string[][] {
  const runs: DiffRow[][] = []
  for (const row of rows) {
    const [first] = runs.at(-1) ?? []
    const continues =
      FOLDED_REASONS.includes(row.reason ?? '') && first?.reason === row.reason && first?.path === row.path
    if (continues) runs.at(-1)?.push(row)
    else runs.push([row])
  }
  return runs.flatMap((run) =>
    run.length > LONGEST_RUN
      ? [...run.slice(0, 1).flatMap(cellsOf), ['', '', `and ${run.length - 1} more like it`]]
      : run.flatMap(cellsOf),
  )
}

/** Without the columns that no row fills. */
function rowLines(cells: string[][]): string[] {
  if (cells.length === 0) return []
  const all = [['', '', 'A', '', 'B', '', ''], ...cells]
  return ['', ...table(all.map((row) => row.filter((_, column) => cells.some((other) => other[column]))))]
}

/** A table of ratings is named as a whole, unless the other side has a part of it too. */
function onlyLine(rows: readonly DiffRow[], letter: 'a' | 'b'): string[] {
  const facing = rows.filter((row) => row[letter === 'a' ? 'b' : 'a'])
  const names = rows
    .filter((row) => row.verdict === 'unstated' && row[letter])
    .map(({ path }) => {
      if (/^dsi\.(?:on|postOn|preOff|off)$/.test(path)) return `steps of ${path}`
      const [row = path, group] = /^(limits|supply|backlight|powerSequence)\.\w+/.exec(path) ?? []
      return group && !facing.some((other) => other.path.startsWith(group)) ? group : row
    })
  return names.length > 0 ? [`Only ${letter.toUpperCase()} states: ${[...new Set(names)].join(', ')}`] : []
}

export function diffLines(diff: PanelDiff, sides: Sides, { verbose = false, isWhole = true }): string[] {
  const { rows, reference, agrees } = diff
  const heading = (letter: 'a' | 'b') => {
    const { source, panel } = sides[letter]
    const role = letter === reference ? ' (the reference for waits and limits)' : ''
    return oneLine(`${letter.toUpperCase()}: ${source}${panel === source ? '' : `, ${panel}`}${role}`)
  }
  const count = (wanted: DiffRow['verdict']) => rows.filter(({ verdict }) => verdict === wanted).length
  const changed = rows.filter(({ verdict }) => verdict === 'different' || verdict === 'compatible')
  const good = count('compatible') > 0 ? 'The sources are compatible' : 'The sources agree'
  const outcome = agrees
    ? isWhole
      ? good
      : 'A source was not read whole, so it was compared only in part'
    : 'The sources differ'
  return [
    heading('a'),
    heading('b'),
    ...rowLines(verbose ? rows.flatMap(cellsOf) : folded(changed)),
    '',
    ...(verbose ? [] : [...onlyLine(rows, 'a'), ...onlyLine(rows, 'b')]),
    `${outcome}: ${counted(count('different'), 'difference')}, ${count('compatible')} compatible, ${count('same')} the same.`,
  ]
}
