// A run's events as a descriptor's supplies, pins, delays and commands.
import { readPps } from '../../panel/dsi/dsc.ts'
import { allSteps, DSI_LIMITS, type Dsi } from '../../panel/dsi/dsi.ts'
import { DSC_TYPES } from '../../panel/dsi/packets.ts'
import type { Delay } from '../../panel/panel.ts'
import { present } from '../../support/present.ts'
import type { DriverEvent } from '../events.ts'
import { takePower } from './power.ts'
import { sequencesOf } from './steps.ts'
import { milliseconds, type Origins, type Timeline, timelineOf } from './timeline.ts'

export interface Commands {
  dsi: Dsi
  delay: Delay
  timeline: Timeline
  origins: Origins
  /** The names of pins and supplies that a descriptor does not allow, each with the one that it got. */
  renamed: Map<string, string>
}

function allowedName(name: string, taken: ReadonlySet<string>): string {
  const plain = name
    .toLowerCase()
    .replace(/[^a-z\d_-]+/g, '-')
    .replace(/^(?=[^a-z]|$)/, 'v')
    .slice(0, 24)
  let candidate = plain
  for (let count = 2; taken.has(candidate); count++) candidate = `${plain.slice(0, 19)}-${count}`
  return candidate
}

export function withAllowedNames(events: readonly DriverEvent[]): {
  events: DriverEvent[]
  renamed: Map<string, string>
} {
  const given = new Set(events.flatMap((event) => (event.kind === 'pin' || event.kind === 'supply' ? event.name : [])))
  const taken = new Set([...given].filter((name) => allowedName(name, new Set()) === name))
  const renamed = new Map<string, string>()
  for (const name of [...given].filter((name) => !taken.has(name))) {
    renamed.set(name, allowedName(name, taken))
    taken.add(renamed.get(name) as string)
  }
  const rename = (event: DriverEvent) =>
    event.kind === 'pin' || event.kind === 'supply' ? { ...event, name: renamed.get(event.name) ?? event.name } : event
  return { events: events.map(rename), renamed }
}

/** A driver that sends a PPS of its own bytes has no other record of its compression. */
function dscInPps(events: readonly DriverEvent[]): Dsi['dsc'] {
  const sent = events.find((event) => event.kind === 'write' && event.packet.type === DSC_TYPES.pps)
  const { width: _width, height: _height, ...dsc } = (sent?.kind === 'write' && readPps(sent.packet.bytes)) || {}
  return 'version' in dsc ? (dsc as Dsi['dsc']) : undefined
}

/** What is past a descriptor's limits, in words. */
function excess(dsi: Dsi, longestWait: number): string | undefined {
  const { steps, supplies, pins, delayMs } = DSI_LIMITS
  if (allSteps(dsi).length > steps) return `more than ${steps} steps`
  if ((dsi.supplies?.length ?? 0) > supplies) return `more than ${supplies} supplies`
  if ((dsi.pins?.length ?? 0) > pins) return `more than ${pins} pins`
  return longestWait > delayMs ? `a wait of more than ${delayMs} ms` : undefined
}

/** `link` holds the lanes, flags and the like. Returns the words for what is too much, if a descriptor cannot hold it. */
export function commandsOf(all: readonly DriverEvent[], link: Dsi): Commands | string {
  if (all.length > DSI_LIMITS.steps * 4) return `more than ${DSI_LIMITS.steps} steps`
  const { events, renamed } = withAllowedNames(all)
  const timeline = timelineOf(events)
  const moments = [...timeline.on, ...timeline.postOn, ...timeline.preOff, ...timeline.off]
  const longestWait = moments.reduce((longest, moment) => Math.max(longest, milliseconds(moment)), 0)
  const origins: Origins = new Map()
  const { delay, ...power } = takePower(timeline, origins)
  const unsupported = new Set(link.unsupported)
  const sequences = sequencesOf(timeline, link, unsupported, origins)
  const dsi = present({
    ...link,
    dsc: link.dsc ?? dscInPps(events),
    ...power,
    ...sequences,
    unsupported: unsupported.size > 0 ? [...unsupported].slice(0, DSI_LIMITS.unsupported) : undefined,
  })
  return excess(dsi, longestWait) ?? { dsi, delay, timeline, origins, renamed }
}
