// A panel against the limits of its host and its bridge.
import { setFlags } from '../panel/errors.ts'
import type { Finding } from '../panel/finding.ts'
import { limitFigure, limitsBroken } from '../panel/limits.ts'
import { modeLabel, modesOf, porchesOf, sameFigures } from '../panel/mode.ts'
import type { Mode, Panel } from '../panel/panel.ts'
import { counted, megahertz } from '../panel/units.ts'
import { type Chain, gapIn, hostLinkOf, isDpiAssumed, modeFromHost } from './chain.ts'
import { FIGURE_LABELS, type Figures, figureText, timingFigures } from './figures.ts'
import type { DsiFeature, Limit, Part } from './part.ts'
import { VIA_RULES } from './rules.ts'

/** A change of the clock by up to this fraction is only a note. */
const SMALL_CHANGE = 0.01

export const linkCount = ({ connector, dsi, links }: Panel): number => (connector === 'dsi' ? dsi?.links : links) ?? 1

function breachOf({ name }: Part, limit: Limit, figures: Figures, links: number): string | undefined {
  const { of, min = -Infinity, max = Infinity, perLink, caution, from } = limit
  const whole = figures[of]
  if (whole === undefined) return undefined
  const value = perLink ? whole / links : whole
  if (value >= min && value <= max) return undefined
  const figure = `the ${FIGURE_LABELS[of]} is ${figureText(of, value)}${value === whole ? '' : ' on each link'}`
  const bound = value < min ? `minimum of ${figureText(of, min)}` : `maximum of ${figureText(of, max)}`
  return `${figure}, and ${name} has a ${bound}${caution ? `: ${caution}` : ''} (${from})`
}

const severityOf = ({ caution }: Limit) => (caution ? 'warning' : 'error')

function* featureFindings({ host }: Chain, { connector, dsi }: Panel): Generator<Finding> {
  if (!host?.lacks || connector !== 'dsi' || !dsi) return
  const needs: Partial<Record<DsiFeature, boolean>> = {
    DSC: dsi.dsc !== undefined,
    'C-PHY': dsi.phy === 'cphy',
    'command mode': dsi.flags !== undefined && !dsi.flags.includes('MODE_VIDEO'),
  }
  for (const feature of host.lacks.features.filter((feature) => needs[feature])) {
    const message = `the panel uses ${feature}, which the driver of ${host.name} does not support (${host.lacks.from})`
    yield VIA_RULES.finding('via-link', message)
  }
}

function* formatFindings({ parts }: Chain, { connector, dsi, busFormat }: Panel): Generator<Finding> {
  const { name, output, formats } = parts.at(-1) as Part
  const [format, setting] = connector === 'dsi' ? [dsi?.format, 'dsi.format=NAME'] : [busFormat, 'busFormat=NAME']
  if (!formats || (output === 'dpi' && connector === 'lvds')) return
  if (!format) {
    const message = `the panel's format is not known, so it was not checked against ${name}; supply it with ${setFlags(setting)}`
    yield VIA_RULES.finding('via-unknown', message)
  } else if (!formats.names.includes(format)) {
    const message = `the panel takes ${format}, and ${name} sends only ${formats.names.join(', ')} (${formats.from})`
    yield VIA_RULES.finding('via-link', message)
  }
}

function* assumptions(chain: Chain, panel: Panel): Generator<string> {
  const [{ host, bridge, lanes = 0 }, { connector, dsi, links }] = [chain, panel]
  if (isDpiAssumed(chain, panel))
    yield connector
      ? `${host?.name} sends DPI, so the board is assumed to have an LVDS encoder, whose limits and formats were not checked`
      : `the panel's connector is not known, so DPI is assumed; supply it with ${setFlags('connector=NAME')}`
  if (chain.areLanesAssumed)
    yield `${bridge?.name} is assumed to have ${counted(lanes, 'DSI lane')} wired; give the board's number with --bridge-lanes N`
  if (bridge && links === undefined)
    yield `the panel is checked as having one LVDS link; give its number with ${setFlags('links=N')}`
  if (connector !== 'dsi') return
  if (!dsi?.lanes)
    yield `the number of lanes is not known, so it and the lane rate were not checked; supply it with ${setFlags('dsi.lanes=N')}`
  if (host?.refuses && !dsi?.flags)
    yield `the panel is checked as not using burst mode; give its flags with ${setFlags('dsi.flags=FLAGS')}`
}

/** What is wrong whatever the mode is. */
export function* linkFindings(chain: Chain, panel: Panel): Generator<Finding> {
  const { parts } = chain
  const lanes = chain.lanes ?? (panel.connector === 'dsi' ? panel.dsi?.lanes : undefined)
  for (const message of assumptions(chain, panel)) yield VIA_RULES.finding('via-unknown', message)
  for (const part of parts) {
    const figures = { lanes, links: part === parts.at(-1) ? linkCount(panel) : 1 }
    for (const limit of part.limits) {
      const breach = breachOf(part, limit, figures, 1)
      if (breach) yield VIA_RULES.finding('via-link', breach, { severity: severityOf(limit) })
    }
  }
  yield* formatFindings(chain, panel)
  yield* featureFindings(chain, panel)
}

/** Mbit/s that the pixels need on each lane, for each kHz of their clock. */
export function laneRatePerKilohertz(chain: Chain, panel: Panel): number | undefined {
  const link = hostLinkOf(chain, panel)
  return link && link.bits / link.lanes / (chain.bridge ? 1 : linkCount(panel)) / 1000
}

function figuresOnChain(chain: Chain, panel: Panel, mode: Mode): Figures {
  const perKilohertz = laneRatePerKilohertz(chain, panel)
  const laneRate = perKilohertz && Math.round(mode.clock * perKilohertz * 1000) / 1000
  return { ...timingFigures(porchesOf(mode)), laneRate }
}

/** Such as "the clock from … to …", or undefined if the two modes are the same. */
export function changeText(mode: Mode, adjusted: Mode): string | undefined {
  if (sameFigures(mode, adjusted)) return undefined
  const [before, after] = [porchesOf(mode).hfrontPorch, porchesOf(adjusted).hfrontPorch]
  return [
    mode.clock === adjusted.clock ? [] : `the clock from ${megahertz(mode.clock)} to ${megahertz(adjusted.clock)}`,
    before === after ? [] : `the horizontal front porch from ${before} to ${after}`,
  ]
    .flat()
    .join(', and ')
}

function adjustmentFinding({ host }: Chain, { limits = {} }: Panel, mode: Mode, adjusted: Mode): Finding[] {
  const change = changeText(mode, adjusted)
  if (!change) return []
  const known = limitsBroken(mode, limits).map(({ name }) => name)
  const broken = limitsBroken(adjusted, limits)
    .filter(({ name }) => !known.includes(name))
    .map(
      ({ name, value, bound }) =>
        `${name} ${limitFigure(name, value)} is past the panel's limit of ${limitFigure(name, bound)}`,
    )
  const isSmall = Math.abs(adjusted.clock / mode.clock - 1) <= SMALL_CHANGE
  const message = [`the driver of ${host?.name} changes ${change} (${host?.adjusts?.from})`, ...broken].join('; ')
  const severity = broken.length > 0 ? 'error' : isSmall ? 'info' : 'warning'
  return [VIA_RULES.finding('via-adjusted', message, { severity, prefix: modeLabel(mode) })]
}

function* driverFindings(chain: Chain, panel: Panel, mode: Mode): Generator<Finding> {
  const { host, bridge } = chain
  const link = hostLinkOf(chain, panel)
  if (!host || !link) return
  const place = { prefix: modeLabel(mode) }
  const reason = host.refuses?.reason(mode, link)
  if (reason)
    yield VIA_RULES.finding('via-mode', `${host.name} refuses the mode: ${reason} (${host.refuses?.from})`, place)
  const needed = (mode.clock * link.bits) / link.lanes / 1000
  const rate = host.speedsUp?.rate(needed, link) ?? needed
  if (!bridge || rate / needed - 1 <= SMALL_CHANGE) return
  const message = `${host.name} ${host.speedsUp?.says} (${host.speedsUp?.from}), and ${bridge.name} makes its LVDS clock from theirs, so the panel's clock will be ${Math.round((rate / needed - 1) * 100)}% too fast`
  yield VIA_RULES.finding('via-bridge-clock', message, place)
}

/** Drivers judge a mode as the panel gives it, and then program it as the host has changed it, so both must pass. */
export function* modeFindings(chain: Chain, panel: Panel, mode: Mode): Generator<Finding> {
  const adjusted = modeFromHost(chain, panel, mode)
  const [given, sent] = [figuresOnChain(chain, panel, mode), figuresOnChain(chain, panel, adjusted)]
  for (const part of chain.parts) {
    for (const limit of part.limits) {
      const own = breachOf(part, limit, given, linkCount(panel))
      const breach = own ?? breachOf(part, limit, sent, linkCount(panel))
      const prefix = `${modeLabel(mode)}${own ? '' : `, as ${chain.host?.name} changes it`}`
      if (breach) yield VIA_RULES.finding('via-mode', breach, { severity: severityOf(limit), prefix })
    }
  }
  yield* adjustmentFinding(chain, panel, mode, adjusted)
  yield* driverFindings(chain, panel, mode)
}

export function chainFindings(chain: Chain, panel: Panel): Finding[] {
  const gap = gapIn(chain, panel)
  if (gap) return [VIA_RULES.finding('via-chain', gap)]
  const ofLink = [...linkFindings(chain, panel)]
  // What a driver would do with a link that it cannot make says nothing.
  if (ofLink.some(({ severity }) => severity === 'error')) return ofLink
  const modes = modesOf(panel)
  if (modes.length === 0)
    ofLink.push(VIA_RULES.finding('via-unknown', 'the panel has no mode, so no clock or porch was checked'))
  return [...ofLink, ...modes.flatMap((mode) => [...modeFindings(chain, panel, mode)])]
}
