// From the names of `--via` to the parts between the processor and the panel.
import { CONNECTOR_LABELS, type Connector } from '../panel/constants.ts'
import { DSI_FORMAT_BITS } from '../panel/dsi/dsi.ts'
import { PanelkitError, setFlags, usageError } from '../panel/errors.ts'
import type { Mode, Panel } from '../panel/panel.ts'
import { didYouMean } from '../panel/suggest.ts'
import { BRIDGES } from './bridges.ts'
import { HOSTS } from './hosts.ts'
import type { Bridge, Host, HostLink, Part } from './part.ts'

/** The host and the bridge that drive a panel. */
export interface ViaOptions {
  /** Their names, the host first, such as `['rpi4-dsi', 'sn65dsi84']`. `panelkit check --via help` lists them. */
  via?: readonly string[]
  /** The DSI lanes that the board wires to the bridge. The default is the most that the host and the bridge have. */
  bridgeLanes?: number
}

export interface Chain {
  host?: Host
  bridge?: Bridge
  /** Those two, as far as they were named. */
  parts: readonly Part[]
  /** With a bridge: its DSI lanes. */
  lanes?: number
  areLanesAssumed: boolean
}

const PARTS: readonly Part[] = [...HOSTS, ...BRIDGES]

function partNamed(name: string): Part {
  const part = PARTS.find((part) => part.name === name.trim().toLowerCase())
  if (part) return part
  const guess = didYouMean(
    name,
    PARTS.map(({ name }) => name),
  )
  throw usageError(`--via knows no host or bridge "${name}"${guess || '.'} "--via help" lists them`)
}

const mostLanes = (parts: readonly Part[]) =>
  Math.min(
    ...parts.flatMap(({ limits }) =>
      limits.flatMap(({ of, max, caution }) => (of === 'lanes' && !caution && max) || []),
    ),
  )

/** Undefined if nothing is named. A name may also be a list with commas. */
export function chainOf({ via = [], bridgeLanes }: ViaOptions): Chain | undefined {
  const parts = via.flatMap((names) => names.split(',')).map(partNamed)
  const host = HOSTS.find((host) => host === parts[0])
  const bridge = BRIDGES.find((bridge) => bridge === parts.at(-1))
  if (parts.length !== [host, bridge].filter(Boolean).length)
    throw usageError('--via takes one host, one bridge, or a host and then a bridge')
  if (bridgeLanes !== undefined && !bridge)
    throw usageError(`--bridge-lanes needs a bridge in --via; a DSI panel's lanes are ${setFlags('dsi.lanes=N')}`)
  if (bridgeLanes !== undefined && ![1, 2, 3, 4].includes(bridgeLanes))
    throw usageError('--bridge-lanes takes a number from 1 to 4')
  if (parts.length === 0) return undefined
  const lanes = bridge && (bridgeLanes ?? mostLanes(parts))
  return { host, bridge, parts, lanes, areLanesAssumed: lanes !== bridgeLanes }
}

const takesBridge = ({ output, lacks }: Host) => output === 'dsi' && !lacks?.features.includes('a bridge')
const bridgesTo = (connector: Connector) => BRIDGES.filter(({ output }) => output === connector)
const namesOf = (parts: readonly Part[]) => parts.map(({ name }) => name).join(', ')

/**
 * Whether the panel is taken to hang on a DPI host's pins although it does not say DPI. Boards drive LVDS panels through an
 * encoder that changes no timing (lvds-codec.c), and panel-simple takes an entry with no connector for DPI.
 */
export const isDpiAssumed = ({ host, bridge }: Chain, { connector }: Panel): boolean =>
  host?.output === 'dpi' && !bridge && (connector === undefined || connector === 'lvds')

/** Every chain that joins up with a connector, as its names. */
export function chainsTo(connector: Connector): string[][] {
  const bridged = bridgesTo(connector).flatMap(({ name }) => [
    [name],
    ...HOSTS.filter(takesBridge).map((host) => [host.name, name]),
  ])
  const direct = HOSTS.filter(({ output }) => output === connector || (output === 'dpi' && connector === 'lvds'))
  return [...direct.map(({ name }) => [name]), ...bridged]
}

/** Where the chain does not join up, and what would. */
export function gapIn(chain: Chain, panel: Panel): string | undefined {
  if (isDpiAssumed(chain, panel)) return undefined
  const [{ host, bridge, parts }, { connector }] = [chain, panel]
  if (host && bridge && !takesBridge(host)) {
    const fault =
      host.output === 'dsi'
        ? `the driver of ${host.name} attaches only panels, and no bridge (${host.lacks?.from})`
        : `${host.name} sends ${CONNECTOR_LABELS[host.output]}, and ${bridge.name} takes DSI`
    return `${fault}; the hosts that fit are ${namesOf(HOSTS.filter(takesBridge))}`
  }
  const { name, output } = parts.at(-1) as Part
  if (!connector) return `the panel's connector is not known; supply it with ${setFlags('connector=NAME')}`
  if (output === connector) return undefined
  const fault = `${name} sends ${CONNECTOR_LABELS[output]}, and the panel takes ${CONNECTOR_LABELS[connector]}`
  const bridges = host && !bridge && takesBridge(host) ? bridgesTo(connector) : []
  if (bridges.length > 0) return `${fault}; add a bridge with a second --via: ${namesOf(bridges)}`
  const fitting = PARTS.filter((part) => part.output === connector)
  return fitting.length > 0
    ? `${fault}; these send ${CONNECTOR_LABELS[connector]}: ${namesOf(fitting)}`
    : `${fault}; --via knows no host or bridge that sends it`
}

export function requireJoined(chain: Chain, panel: Panel): void {
  const gap = gapIn(chain, panel)
  if (gap) throw new PanelkitError(panel.connector ? 'unsupported' : 'missing-fact', gap)
}

/** Undefined unless the chain has a DSI link whose lanes and format are known. */
export function hostLinkOf({ bridge, lanes: bridgeLanes }: Chain, { connector, dsi }: Panel): HostLink | undefined {
  const own = connector === 'dsi' ? dsi : undefined
  const { lanes, format, flags = [] } = bridge ? { ...bridge.input, lanes: bridgeLanes } : (own ?? {})
  return lanes && format ? { lanes, bits: DSI_FORMAT_BITS[format], flags } : undefined
}

/** The mode as it leaves the host. */
export function modeFromHost(chain: Chain, panel: Panel, mode: Mode): Mode {
  const link = hostLinkOf(chain, panel)
  return (link && mode.clock > 0 && chain.host?.adjusts?.mode(mode, link)) || mode
}
