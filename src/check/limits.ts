// Modes against the datasheet's timing table, and the table against itself.
import { edidListsMode } from '../formats/edid/compare.ts'
import type { Severity } from '../panel/finding.ts'
import { limitFigure, limitsBroken, tableLimits } from '../panel/limits.ts'
import { refreshRate } from '../panel/mode.ts'
import type { Limits, Mode, Panel, Range } from '../panel/panel.ts'
import { megahertz, rounded } from '../panel/units.ts'
import { modeTitle, type Rule, type Verdict } from './rule.ts'

/** Each way in which a mode leaves the limits, in words. */
export const limitViolations = (mode: Mode, limits: Limits): string[] =>
  limitsBroken(mode, limits).map(
    ({ name, value, bound }) =>
      `${name} ${limitFigure(name, value)} is ${value < bound ? 'below the minimum' : 'above the maximum'}, ${limitFigure(name, bound)}`,
  )

const near = (value: number, target: number) => Math.abs(value - target) <= target * 0.03

function rangeVerdicts(path: string, { min = -Infinity, typ, max = Infinity }: Range = {}): Verdict[] {
  const fix = 'check that row of the datasheet'
  if (min > max) return [['error', `${path}: min ${min} is above max ${max}, so no value can meet it; ${fix}`]]
  if (typ === undefined || (typ >= min && typ <= max)) return []
  return [['warning', `${path}: typ ${typ} is ${typ < min ? `below min ${min}` : `above max ${max}`}; ${fix}`]]
}

function* perLinkVerdicts({ links = 2, size, limits }: Panel, mode: Mode, severity: Severity): Iterable<Verdict> {
  const advice = `give the figures of the whole panel, which are ${links} times the clock and horizontal figures of one link`
  const typical = limits?.refresh?.typ
  if (size && near((links * mode.hdisplay) / mode.vdisplay, size.width / size.height)) {
    yield [
      severity,
      `${modeTitle(mode, 0)}: ${mode.hdisplay} pixels are one link's share of a ${size.width} × ${size.height} mm panel; ${advice}`,
    ]
  } else if (near(links * refreshRate(mode), typical ?? 60)) {
    yield [
      typical === undefined ? 'warning' : severity,
      `${modeTitle(mode, 0)}: ${megahertz(mode.clock)} looks like the clock of one link; ${advice}`,
    ]
  }
  const total = limits?.htotal?.typ ?? limits?.htotal?.min
  if (total !== undefined && total < mode.hdisplay && links * total >= mode.hdisplay) {
    yield [
      severity,
      `limits.htotal ${total} is less than the ${mode.hdisplay} active pixels, so the limits are one link's; multiply their clock and horizontal rows by ${links}`,
    ]
  }
}

function rateContradictions({ clock, htotal, vtotal, refresh }: Limits): string[] {
  if (!clock?.typ || !htotal?.typ || !vtotal?.typ || !refresh?.typ) return []
  const hertz = (clock.typ * 1000) / (htotal.typ * vtotal.typ)
  if (near(hertz, refresh.typ)) return []
  return [
    `the table's typical ${megahertz(clock.typ)} over ${htotal.typ} × ${vtotal.typ} gives ${rounded(hertz, 1)} Hz, not its ${refresh.typ} Hz`,
  ]
}

function* totalContradictions(limits: Limits, mode: Mode): Iterable<string> {
  for (const axis of ['h', 'v'] as const) {
    const active = mode[`${axis}display`]
    for (const bound of ['min', 'typ', 'max'] as const) {
      const [total, blank] = [limits[`${axis}total`]?.[bound], limits[`${axis}blank`]?.[bound]]
      if (total === undefined || blank === undefined || total === active + blank) continue
      yield `the table's ${bound} ${axis}total is ${total}, but ${active} active + ${blank} blanking is ${active + blank}`
    }
  }
}

export const LIMIT_RULES: Rule[] = [
  {
    name: 'range-order',
    topic: 'limits',
    *check({ limits, powerSequence, backlight, supply }) {
      for (const [group, ranges] of Object.entries({ limits, powerSequence, backlight, supply })) {
        for (const [name, range] of Object.entries(ranges ?? {}) as [string, Range | undefined][])
          yield* rangeVerdicts(`${group}.${name}`, range)
      }
    },
  },
  {
    name: 'per-link',
    topic: 'limits',
    *check(panel, [mode], { node }) {
      const { connector, links } = panel
      if (!mode || (connector !== 'lvds' && links === undefined) || links === 1) return
      // These are signs, not proof, and a node with them still probes.
      const severity = links === undefined || node ? 'warning' : 'error'
      yield* perLinkVerdicts(panel, mode, severity)
    },
  },
  {
    name: 'mode-limits',
    topic: 'limits',
    *check(panel, modes) {
      for (const [index, mode] of modes.entries()) {
        for (const violation of limitViolations(mode, panel.limits ?? {})) {
          // Where the maker's EDID contradicts the maker's table, real units run the mode.
          const isMakers = edidListsMode(panel, mode)
          yield [
            isMakers || !tableLimits(panel) ? 'warning' : 'error',
            `${modeTitle(mode, index)}: ${violation}${isMakers ? ", though the panel's own EDID lists the mode" : ''}`,
          ]
        }
      }
    },
  },
  {
    name: 'limits-consistency',
    topic: 'limits',
    *check({ limits = {} }, [mode]) {
      const faults = [...rateContradictions(limits), ...(mode ? totalContradictions(limits, mode) : [])]
      for (const fault of faults) yield ['warning', fault]
    },
  },
]
