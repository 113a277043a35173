// What a host and a bridge add to a fit: their clocks, their ranges, and what their drivers do to the result.
import { type AxisRoom, clamp, type Span, sumOf } from '../panel/blanking.ts'
import { missingFact, PanelkitError, usageError } from '../panel/errors.ts'
import type { Finding } from '../panel/finding.ts'
import type { Mode, Panel } from '../panel/panel.ts'
import { megahertz } from '../panel/units.ts'
import { type Chain, hostLinkOf, modeFromHost, requireJoined } from '../via/chain.ts'
import type { FigureName } from '../via/figures.ts'
import { changeText, laneRatePerKilohertz, linkCount, linkFindings, modeFindings } from '../via/findings.ts'
import { VIA_RULES } from '../via/rules.ts'
import type { BoardClock, BoardClocks } from './clocks.ts'
import type { Goal } from './search.ts'

export const givesClocks = ({ clocks = [], plls = [] }: BoardClocks): boolean => clocks.length + plls.length > 0

/** Throws if no mode could make the panel work on this chain. */
export function requireFittable(chain: Chain, panel: Panel, board: BoardClocks): void {
  const { host } = chain
  requireJoined(chain, panel)
  const error = [...linkFindings(chain, panel)].find(({ severity }) => severity === 'error')
  if (error) throw new PanelkitError('unsupported', `no mode can help: ${error.message}`)
  if (host?.output === 'dsi' && !hostLinkOf(chain, panel))
    throw missingFact(`the clocks of ${host.name} depend on the link`, 'dsi.lanes=N', 'dsi.format=NAME')
  if (host?.clocks.isFixed && givesClocks(board))
    throw usageError(`${host.name} makes only its own clocks; leave out --clock and --pll`)
}

/** What every part allows for a figure of the whole panel. */
function spanOnChain({ parts }: Chain, panel: Panel, name: FigureName): Span {
  const limits = parts.flatMap(({ limits }) => limits.filter(({ of }) => of === name))
  const bounds = (side: keyof Span) =>
    limits.flatMap(({ [side]: bound, perLink }) =>
      bound === undefined ? [] : bound * (perLink ? linkCount(panel) : 1),
    )
  return { min: Math.max(0, ...bounds('min')), max: Math.min(...bounds('max')) }
}

/** The room that is left within the chain's registers. A porch that cannot get short enough is left to the findings. */
function narrowedRoom(room: AxisRoom, most: (name: FigureName) => number, total: FigureName): AxisRoom {
  const { active, step } = room
  const porches = room.porches.map((porch) => {
    const max = Math.floor(most(porch.name) / step) * step
    return max < porch.min ? porch : { ...porch, max: Math.min(porch.max, max) }
  })
  const longest = Math.min(room.total.max, most(total), active + sumOf(porches.map(({ max }) => max)))
  const max = room.total.min + Math.floor((longest - room.total.min) / step) * step
  return max < room.total.min ? room : { ...room, porches, total: { ...room.total, max } }
}

export function goalOnChain(goal: Goal, chain: Chain, panel: Panel): Goal {
  const most = (name: FigureName) => spanOnChain(chain, panel, name).max
  return { ...goal, h: narrowedRoom(goal.h, most, 'htotal'), v: narrowedRoom(goal.v, most, 'vtotal') }
}

/** The host's list, or else the clock that suits the goal and the nearest ones within the panel's and the chain's ranges. */
export function clocksOnChain(chain: Chain, panel: Panel, goal: Goal, allowed: Span): BoardClock[] {
  const link = hostLinkOf(chain, panel)
  const listed = link && chain.host?.clocks.list?.(link)
  if (listed) return listed.map(({ clock, ...divided }) => ({ hertz: clock * 1000, ...divided }))
  const perKilohertz = laneRatePerKilohertz(chain, panel)
  const [clock, rate] = [spanOnChain(chain, panel, 'clock'), spanOnChain(chain, panel, 'laneRate')]
  const range = {
    min: Math.ceil(Math.max(clock.min, perKilohertz ? rate.min / perKilohertz : 0)),
    max: Math.floor(Math.min(clock.max, perKilohertz ? rate.max / perKilohertz : Infinity)),
  }
  const { mode, h, v, refresh, pixelsPerKilohertz } = goal
  const ideal = (refresh * clamp(mode.htotal, h.total) * clamp(mode.vtotal, v.total)) / pixelsPerKilohertz
  const forPanel = clamp(Math.round(ideal), allowed)
  const forChain = clamp(forPanel, range)
  // The chain's range includes its cautions, which give way if the panel cannot meet them.
  return [{ hertz: (forChain === clamp(forChain, allowed) ? forChain : forPanel) * 1000 }]
}

export function* chainRemarks(chain: Chain, panel: Panel, mode: Mode, board: BoardClocks): Generator<Finding> {
  const { host } = chain
  yield* linkFindings(chain, panel)
  yield* modeFindings(chain, panel, mode)
  if (givesClocks(board) || (host && !host.clocks.boardParent)) return
  const message = host
    ? `${host.name} ${host.clocks.says}, so nothing confirms that it makes ${megahertz(mode.clock)}; pass --pll with the rate of ${host.clocks.boardParent} in /sys/kernel/debug/clk/clk_summary`
    : `no host was named, so nothing confirms that the board makes ${megahertz(mode.clock)}; name it with --via, or pass --clock or --pll`
  yield VIA_RULES.finding('via-unknown', message)
}

/** Sentences on the limits that the old mode broke, on how the host makes its clock, and on what its driver does to each mode. */
export function hostNotes(chain: Chain, panel: Panel, original: Mode, mode: Mode): string[] {
  const { host } = chain
  const faultsOf = (own: Mode) => [...modeFindings(chain, panel, own)].filter(({ rule }) => rule === 'via-mode')
  const cured = faultsOf(mode).length > 0 ? [] : faultsOf(original).map(({ message }) => `The old mode, ${message}.`)
  if (!host) return cured
  const [before, after] = [original, mode].map((own) => changeText(own, modeFromHost(chain, panel, own)))
  return [
    `${host.name} ${host.clocks.says}.`,
    ...cured,
    ...(before && before !== after ? [`In the old mode, its driver would change ${before}.`] : []),
    ...(after ? [`In the new mode, its driver will change ${after}.`] : []),
    ...(host.adjusts && !after ? ['Its driver will leave the new mode as it is.'] : []),
  ]
}
