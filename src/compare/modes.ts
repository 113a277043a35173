// The modes of two panels. A figure that differs is compatible only where a stated limit allows it.
import { type Axis, statedTotal } from '../panel/blanking.ts'
import type { ModeFlag } from '../panel/constants.ts'
import { limitFigure, limitsBroken, tableLimits } from '../panel/limits.ts'
import { modeLabel, modesOf, type Porches, porchesOf, preferredFirst, refreshRate, sameFigures } from '../panel/mode.ts'
import type { Limits, Mode, Range, Timing } from '../panel/panel.ts'
import { boundsLabel } from '../panel/units.ts'
import { factRows, isDpi, MISSING } from './facts.ts'
import { isInferred, type Row, type Side, shownValue } from './rows.ts'

/** One mode of a side. `path` counts timings as modes. */
export interface SideMode {
  side: Side
  mode: Mode
  path: string
  /** The ranges of its `display_timing`. */
  ranges: Limits
}

const PORCHES = ['hfrontPorch', 'hsyncLen', 'hbackPorch', 'vfrontPorch', 'vsyncLen', 'vbackPorch'] as const
const FIGURES = ['hactive', 'vactive', 'clock', ...PORCHES] as const
/** kHz. An EDID holds the clock in steps of 10 kHz. */
const CLOCK_ROUNDING = 5

function rangesOf(timing: Timing | undefined): Limits {
  if (!timing) return {}
  const { min, max } = timing.pixelclock
  const all: [string, Range][] = PORCHES.map((name) => [name, { min: timing[name].min, max: timing[name].max }])
  all.push(['clock', { min: min / 1000, max: max / 1000 }])
  return Object.fromEntries(all.filter(([, range]) => range.min !== range.max))
}

const modesOfSide = (side: Side): SideMode[] =>
  modesOf(side.panel).map((mode, at) => ({
    side,
    mode,
    path: `modes.${at}`,
    ranges: rangesOf(side.panel.timings?.[at]),
  }))

/** Each mode of `other` with the reference's mode that it stands for: the same one, or else the nearest that is free. */
export function pairModes(reference: Side, other: Side): [reference: SideMode, other: SideMode][] {
  const [ours, theirs] = [modesOfSide(reference), modesOfSide(other)]
  const free = ours.filter(({ mode }) => !theirs.some((their) => sameFigures(mode, their.mode)))
  return theirs.flatMap((their) => {
    const { hdisplay, vdisplay } = their.mode
    const distance = ({ mode }: SideMode) =>
      (Math.abs(mode.hdisplay - hdisplay) + Math.abs(mode.vdisplay - vdisplay)) * 1000 +
      Math.abs(refreshRate(mode) - refreshRate(their.mode))
    const same = ours.filter(({ mode }) => sameFigures(mode, their.mode))
    const [nearest] = (free.length > 0 ? free : ours).toSorted((a, b) => distance(a) - distance(b))
    const match = same.find(({ path }) => path === their.path) ?? same[0] ?? nearest
    return match ? [[match, their]] : []
  })
}

const limitsOf = ({ side, ranges }: SideMode): Limits => ({ ...ranges, ...tableLimits(side.panel) })

/** A bound that is not stated is no permission. */
function allows({ min, max }: Range = {}, usual: number, value: number): boolean {
  if (value === usual) return min !== undefined || max !== undefined
  return value < usual ? value >= (min ?? Infinity) : value <= (max ?? -Infinity)
}

const isBounded = (range: Range = {}) => (range.min ?? range.max) !== undefined

/** Why the limits of `owner`, which go with its own mode, allow a figure of `mode`. */
function permission(name: keyof Porches, owner: SideMode, mode: Mode): string | undefined {
  if (name === 'hactive' || name === 'vactive') return undefined
  const limits = limitsOf(owner)
  const inside = (what: string, range: Range | undefined, unit: string, figure: (mode: Mode) => number) =>
    allows(range, figure(owner.mode), figure(mode))
      ? `${what}within the limits (${boundsLabel(range ?? {}, unit).trim()})`
      : undefined
  if (name === 'clock' && Math.abs(mode.clock - owner.mode.clock) <= CLOCK_ROUNDING) return 'rounded another way'
  if (isBounded(limits[name]))
    return inside('', limits[name], name === 'clock' ? 'kHz' : '', (mode) => porchesOf(mode)[name])
  if (name === 'clock') return inside('the frame rate is ', limits.refresh, 'Hz', refreshRate)
  const axis = name[0] as Axis
  const total = `${axis}total` as const
  if (mode[total] === owner.mode[total] && isInferred(owner.side.panel, `${owner.path}.${name}`))
    return `${total} is the same`
  return inside(`${total} is `, statedTotal(limits, axis, mode[`${axis}display`]), '', (mode) => mode[total])
}

function refusal(name: keyof Porches, owner: SideMode, mode: Mode): string | undefined {
  const range = limitsOf(owner)[name as keyof Limits]
  if (!range || !isBounded(range)) return undefined
  const side = porchesOf(mode)[name] < porchesOf(owner.mode)[name] ? 'min' : 'max'
  return range[side] === undefined
    ? `no ${side}imum is stated`
    : `the ${side}imum is ${range[side]} ${unitOf(name)}`.trim()
}

function figureRow(name: keyof Porches, reference: SideMode, other: SideMode): Row {
  const valueIn = ({ side, mode, path }: SideMode) => {
    const from = [name, `${name[0]}blank`, `${name[0]}total`].map((limit) => `limits.${limit}`)
    return shownValue(side, `${porchesOf(mode)[name]}${name === 'clock' ? ' kHz' : ''}`, `${path}.${name}`, ...from)
  }
  const row = { path: `${other.path}.${name}`, reference: valueIn(reference), other: valueIn(other) }
  if (row.reference.text === row.other.text) return { ...row, verdict: 'same' }
  const [owner, judged] = Object.keys(limitsOf(reference)).length > 0 ? [reference, other] : [other, reference]
  const reason = permission(name, owner, judged.mode)
  if (reason) return { ...row, verdict: 'compatible', reason }
  return { ...row, verdict: 'different', reason: refusal(name, owner, judged.mode) }
}

const unitOf = (name: string) => (name === 'clock' ? 'kHz' : name === 'refresh' ? 'Hz' : '')
const limitValue = ({ side, path }: SideMode, name: string, range: Range) =>
  shownValue(
    side,
    boundsLabel(range, unitOf(name)).trim(),
    tableLimits(side.panel) ? `limits.${name}` : `${path}.${name}`,
  )

/** The totals and the frame rate, which can leave their limits while each single figure keeps its own. */
function brokenLimitRows(reference: SideMode, other: SideMode): Row[] {
  const limits = limitsOf(reference)
  const own = limitsBroken(reference.mode, limits)
  return limitsBroken(other.mode, limits)
    .filter(({ name }) => !(FIGURES as readonly string[]).includes(name))
    .filter(({ name, value }) => !own.some((broken) => broken.name === name && broken.value === value))
    .map(({ name, value }) => ({
      path: `${other.path}.${name}`,
      verdict: 'different',
      reference: limitValue(reference, name, limits[name] ?? {}),
      other: shownValue(other.side, limitFigure(name, value), `${other.path}.${name}`),
      reason: 'outside the limits',
    }))
}

function rangeVerdict(limit: Range, { min = 0, max = 0 }: Range, usual: number): Pick<Row, 'verdict' | 'reason'> {
  const isWider = min < Math.min(usual, limit.min ?? 0) || max > Math.max(usual, limit.max ?? Infinity)
  if (isWider) return { verdict: 'different', reason: 'a wider range' }
  const isNarrower = min > (limit.min ?? min) || max < (limit.max ?? max)
  return isNarrower ? { verdict: 'compatible', reason: 'a narrower range' } : { verdict: 'same' }
}

/** A `display_timing` lets a board pick any figure in its ranges, so they must not be wider than the reference's. */
function rangeRows(reference: SideMode, other: SideMode): Row[] {
  return (['clock', ...PORCHES] as const).flatMap((name) => {
    const [limit, range] = [limitsOf(reference)[name], other.ranges[name]]
    if (!limit || !range || !isBounded(limit)) return []
    const path = `${other.path}.${name}`
    return {
      path: `${path}.range`,
      reference: limitValue(reference, name, limit),
      other: shownValue(other.side, boundsLabel(range, unitOf(name)).trim(), path),
      ...rangeVerdict(limit, range, porchesOf(other.mode)[name]),
    }
  })
}

const POLARITIES = { hsync: ['PHSYNC', 'NHSYNC'], vsync: ['PVSYNC', 'NVSYNC'] } satisfies Record<string, ModeFlag[]>

function flagRows(reference: SideMode, other: SideMode): Row[] {
  const rows = (name: string, read: (mode: Mode) => unknown) => {
    const fact = ({ path, mode }: SideMode) => ({ path: `${path}.${name}`, read: () => read(mode), isNeeded: isDpi })
    return factRows(fact(reference), reference.side, other.side, fact(other))
  }
  const polarities: ModeFlag[] = Object.values(POLARITIES).flat()
  return [
    ...Object.entries<ModeFlag[]>(POLARITIES).flatMap(([name, pair]) =>
      rows(`flags.${name}`, ({ flags }) => flags?.find((flag) => pair.includes(flag))),
    ),
    ...rows('flags', ({ flags = [] }) => flags.filter((flag) => !polarities.includes(flag))),
    ...rows('hskew', ({ hskew }) => hskew || undefined),
    ...rows('vscan', ({ vscan }) => vscan || undefined),
  ]
}

function unpairedRow({ side, mode, path }: SideMode, other: Side): Row {
  const row = { path, reference: shownValue(side, modeLabel(mode), path) }
  if (!other.isComplete) return { ...row, verdict: 'unstated' }
  // panel-edp takes its modes from the EDID.
  if (modesOf(other.panel).length === 0)
    return other.panel.connector === 'edp'
      ? { ...row, verdict: 'unstated' }
      : { ...row, verdict: 'different', reason: MISSING }
  return { ...row, verdict: side.isComplete ? 'different' : 'compatible', reason: 'this mode is not offered' }
}

function preferenceRows(reference: Side, other: Side): Row[] {
  const [[ours], [theirs, ...rest]] = [preferredFirst(reference.panel), preferredFirst(other.panel)]
  if (!ours || !theirs || sameFigures(ours, theirs) || !rest.some((mode) => sameFigures(mode, ours))) return []
  const values = {
    reference: shownValue(reference, modeLabel(ours), 'modes'),
    other: shownValue(other, modeLabel(theirs), 'modes'),
  }
  return [{ path: 'modes', verdict: 'different', ...values, reason: 'another mode is preferred' }]
}

export function compareModes(reference: Side, other: Side): Row[] {
  const pairs = pairModes(reference, other)
  const unpaired = modesOfSide(reference).filter(({ path }) => !pairs.some(([ours]) => ours.path === path))
  return [
    ...pairs.flatMap(([ours, theirs]) => [
      ...FIGURES.map((name) => figureRow(name, ours, theirs)),
      ...brokenLimitRows(ours, theirs),
      ...rangeRows(ours, theirs),
      ...flagRows(ours, theirs),
    ]),
    ...unpaired.map((mode) => unpairedRow(mode, other)),
    ...(pairs.length > 0 ? [] : modesOfSide(other)).map(
      ({ mode, path }): Row => ({ path, verdict: 'unstated', other: shownValue(other, modeLabel(mode), path) }),
    ),
    ...preferenceRows(reference, other),
  ]
}
