import { CONNECTOR_LABELS, type Connector } from '../../panel/constants.ts'
import { controlBusOf, controlOf } from '../../panel/control.ts'
import { type DelayName, SIMPLE_DELAYS, withDerivedDelays } from '../../panel/delays.ts'
import { dimsByDcs } from '../../panel/dsi/brightness.ts'
import { needsOwnDriver } from '../../panel/dsi/dsi.ts'
import { missingFact, PanelkitError, setFlags } from '../../panel/errors.ts'
import { requireLinkCount } from '../../panel/link.ts'
import type { Panel } from '../../panel/panel.ts'
import { refuseSpiPanel } from '../../panel/spi/refusal.ts'
import { type Chain, chainOf, requireJoined } from '../../via/chain.ts'
import { DBI_COMPATIBLE, dbiFirmwareStem } from '../dbi-firmware/kernel-driver.ts'
import { DEFAULT_TARGET } from '../kernel/target/target.ts'
import { DT_RULES, DT_WRITER_RULES } from './rules.ts'
import { backlightNode } from './write/backlight.ts'
import { bridgeNodes, bridgeOutputs, refuseIdleBridgeOptions } from './write/bridge.ts'
import { dsiGraph } from './write/dsi-links.ts'
import { cells, type Lines, node, ONE_CELL_ADDRESSES, paragraphs, reference, strings } from './write/dts-text.ts'
import { genericDescription } from './write/generic.ts'
import { DEFAULTS, type DeviceTreeOptions } from './write/options.ts'
import { chipSelectOf, dbiDescription, dbiWiring, spiBusProperties } from './write/spi.ts'
import { wiring } from './write/wiring.ts'

export type { DeviceTreeOptions }

function linksOf(panel: Panel, { report, target = DEFAULT_TARGET }: DeviceTreeOptions): number {
  const { connector, links } = panel
  if (connector !== 'lvds') return 1
  requireLinkCount(panel)
  if (links === undefined) {
    const message = `the number of LVDS links is not known, and one is assumed; supply it with ${setFlags('links=N')}`
    report?.(DT_RULES.finding('dt-links-assumed', message))
  } else if (links > 2) {
    throw new PanelkitError('unsupported', `the kernel's bindings describe one or two LVDS links, not ${links}`)
  } else if (links === 2 && !target.has('drm_of_lvds_get_dual_link_pixel_order')) {
    const message = `${target.name} does not read dual-lvds-odd-pixels; turn on dual link with the controller's own property, such as fsl,dual-channel`
    report?.(DT_WRITER_RULES.finding('dt-dual-link', message))
  }
  return links ?? 1
}

const panelInputs = (links: number) => (links === 1 ? ['panel_in'] : ['panel_in_odd', 'panel_in_even'])

/** Both ends of each link: the panel's ports, and the additions to the controller's endpoints. */
function graph(links: number, remotes: readonly string[]): { ports: Lines; backLinks: Lines } {
  if (new Set(remotes.map(reference)).size !== links || remotes.length !== links) {
    const wanted = links === 1 ? 'one --endpoint' : 'two different --endpoint labels, odd pixels first'
    throw new PanelkitError('usage', `the panel takes ${wanted}`)
  }
  const ends = remotes.map((remote, index) => {
    const pixels = index === 0 ? 'odd' : 'even'
    const label = panelInputs(links)[index]
    const endpoint = node(`${label}: endpoint`, cells('remote-endpoint', reference(remote)))
    return {
      port:
        links === 1
          ? node('port', endpoint)
          : node(`port@${index}`, [...cells('reg', index), `dual-lvds-${pixels}-pixels;`], endpoint),
      backLink: node(reference(remote), cells('remote-endpoint', `&${label}`)),
    }
  })
  const ports = paragraphs(...ends.map(({ port }) => port))
  return {
    ports: links === 1 ? ports : node('ports', ONE_CELL_ADDRESSES, ports),
    backLinks: paragraphs(...ends.map(({ backLink }) => backLink)),
  }
}

/** Older kernels have no generic eDP node. There the panel has its own compatible, and its node is at the root. */
const hasEdpPanel = ({ target = DEFAULT_TARGET }: DeviceTreeOptions) => target.has('panel-edp') && target.has('aux-bus')

function compatiblesOf({ compatible }: Panel, connector: Connector, options: DeviceTreeOptions): string[] {
  const { generic, target = DEFAULT_TARGET } = options
  if (connector === 'edp' && hasEdpPanel(options)) return ['edp-panel']
  if (generic && (connector === 'dsi' || connector === 'edp')) {
    const fault = `${target.name} has no generic binding for ${CONNECTOR_LABELS[connector]} panels`
    throw new PanelkitError('unsupported', `${fault}; leave out --generic`)
  }
  if (generic) return [...(compatible ? [compatible] : []), `panel-${connector}`]
  if (!compatible) throw missingFact('the panel node needs a compatible', 'compatible=VENDOR,MODEL')
  return [compatible]
}

function reportLostDelays(panel: Panel, { report }: DeviceTreeOptions): void {
  const { delay = {}, connector } = withDerivedDelays(panel)
  const names: readonly DelayName[] =
    connector === 'edp' ? ['poweredOnToEnable', 'prepareToEnable', 'preUnprepare', ...SIMPLE_DELAYS] : SIMPLE_DELAYS
  const lost = names.filter((name) => delay[name]).map((name) => `${name} ${delay[name]} ms`)
  if (connector === 'edp' && lost.length === 0) return
  const outcome =
    connector === 'edp' ? 'panel-edp uses slow defaults for a panel that it does not list' : 'the driver waits for none'
  report?.(
    DT_WRITER_RULES.finding(
      'dt-generic-delays',
      `a generic node cannot express the delays (${(lost.length > 0 ? lost : names).join(', ')}), and ${outcome}; "panelkit patch" keeps them`,
      { severity: lost.length > 0 ? 'warning' : 'info' },
    ),
  )
}

/** panel-edp needs these before it can read the EDID, and so before it knows the panel. */
function hpdProperties(panel: Panel, options: DeviceTreeOptions): string[] {
  const { noHpd, target = DEFAULT_TARGET } = options
  const { hpdAbsent, hpdReliable } = withDerivedDelays(panel).delay ?? {}
  if (noHpd && hpdAbsent === undefined)
    throw missingFact('without HPD, the driver must know how long to wait for the panel (T3 max)', 'delay.hpdAbsent=MS')
  if (noHpd && !target.has('panel-edp') && !target.has('panel_desc.hpd_absent_delay')) {
    const fix = `leave out --no-hpd, and include the wait in ${setFlags('delay.prepare=MS')} for "panelkit patch"`
    throw new PanelkitError('unsupported', `${target.name} has no no-hpd property; ${fix}`)
  }
  // In older kernels the waits are in the driver's entry.
  if (!hasEdpPanel(options)) return noHpd ? ['no-hpd;'] : []
  return [
    ...(noHpd ? ['no-hpd;'] : []),
    ...cells('hpd-absent-delay-ms', hpdAbsent),
    ...cells('hpd-reliable-delay-ms', hpdReliable),
  ]
}

function refuseIdleOptions(panel: Panel, connector: Connector, options: DeviceTreeOptions): void {
  const refuse = (message: string) => {
    throw new PanelkitError('usage', message)
  }
  const kind = `this one is ${CONNECTOR_LABELS[connector]}`
  if (options.phys && connector !== 'dsi') refuse(`--phy is for DSI panels, and ${kind}`)
  if (options.noHpd && connector !== 'edp') refuse(`--no-hpd is for eDP panels, and ${kind}`)
  const isOnSpi = controlBusOf(panel) === 'spi'
  if (options.host !== undefined && connector !== 'edp' && connector !== 'dsi' && !isOnSpi)
    refuse(`--host is for eDP, DSI and SPI panels, and ${kind}`)
  if ((options.dcGpio ?? options.chipSelect) !== undefined && !isOnSpi)
    refuse(`--dc-gpio and --chip-select are for SPI panels, and ${kind}`)
  if (options.host !== undefined && connector === 'edp' && !hasEdpPanel(options))
    refuse(`in ${options.target?.name} an eDP panel's node is at the root, not under its controller; leave out --host`)
  if (
    options.backlight !== undefined &&
    (options.pwm ?? options.backlightSupply ?? options.backlightEnableGpio) !== undefined
  ) {
    refuse(
      'with --backlight no backlight node is written: leave out --pwm, --backlight-supply and --backlight-enable-gpio',
    )
  }
}

/** The backlight node to write, if any, and the panel's property that refers to a backlight. */
function backlightOf(panel: Panel, options: DeviceTreeOptions): { own: Lines; property: Lines } {
  // A generated driver adds the DCS backlight itself.
  const dimsItself = panel.connector !== 'spi' && needsOwnDriver(controlOf(panel)) && dimsByDcs(panel)
  const own = options.backlight === undefined && !dimsItself ? backlightNode(panel, options) : []
  const label = own.length > 0 ? 'backlight' : options.backlight
  return { own, property: label === undefined ? [] : cells('backlight', reference(label)) }
}

/** The panel's node under its controller, or undefined if it belongs at the root. */
function underHost(connector: Connector, own: Lines, options: DeviceTreeOptions): Lines | undefined {
  const host = reference(options.host ?? connector)
  if (connector === 'dsi') return node(host, ONE_CELL_ADDRESSES, own)
  return connector === 'edp' && hasEdpPanel(options) ? node(host, node('aux-bus', own)) : undefined
}

function underSpiHost(name: string, options: DeviceTreeOptions, ...content: Lines[]): Lines {
  const own = node(`${name}@${chipSelectOf(options).toString(16)}`, ...content)
  const host = reference(options.host ?? DEFAULTS.spiHost)
  return node(host, [...ONE_CELL_ADDRESSES, ...strings('status', 'okay')], own)
}

/** panel-mipi-dbi's node is generic with or without `generic`. */
function dbiSource(panel: Panel, options: DeviceTreeOptions): string {
  const description = dbiDescription(panel, options)
  const compatibles = new Set([dbiFirmwareStem(panel), DBI_COMPATIBLE])
  const properties = [
    ...strings('compatible', ...compatibles),
    ...spiBusProperties(panel, options),
    ...dbiWiring(panel, options),
  ]
  const backlight = backlightOf(panel, options)
  const hosted = underSpiHost('display', options, [...properties, ...backlight.property], description)
  return sourceFile(backlight.own, hosted, options)
}

/** The panel's ports, and the nodes that lead to them. */
function linkNodes(panel: Panel, connector: Exclude<Connector, 'spi'>, options: DeviceTreeOptions, chain?: Chain) {
  if (connector === 'dsi') return dsiGraph(panel.dsi, options)
  const links = linksOf(panel, options)
  if (!chain?.bridge) return graph(links, options.endpoints ?? DEFAULTS.endpoints[connector].slice(0, links))
  const { ports } = graph(links, bridgeOutputs(links))
  return { ports, backLinks: bridgeNodes(chain.bridge, chain, panelInputs(links), options) }
}

/** Writes the panel's node, its backlight, its links and any bridge as a device-tree overlay. */
export function toDeviceTree(panel: Panel, options: DeviceTreeOptions = {}): string {
  const chain = chainOf(options)
  if (chain) requireJoined(chain, panel)
  if (!chain?.bridge) refuseIdleBridgeOptions(options)
  if (!chain?.bridge || panel.compatible || options.generic) return overlaySource(panel, options, chain)
  const message = `the panel has no compatible, so its node is a generic one; for an entry of panel-simple, pass ${setFlags('compatible=VENDOR,MODEL')}`
  options.report?.(DT_WRITER_RULES.finding('dt-bridge', message))
  return overlaySource(panel, { ...options, generic: true }, chain)
}

function overlaySource(panel: Panel, options: DeviceTreeOptions, chain?: Chain): string {
  const { connector } = panel
  if (!connector)
    throw missingFact('the panel node depends on the connector: lvds, dpi, edp, dsi or spi', 'connector=NAME')
  refuseIdleOptions(panel, connector, options)
  if (connector === 'spi') return dbiSource(panel, options)
  if (options.generic) refuseSpiPanel(panel, `a panel-${connector} node`)
  const compatibles = compatiblesOf(panel, connector, options)
  const { ports, backLinks } = linkNodes(panel, connector, options, chain)
  const description = options.generic && connector !== 'edp' ? genericDescription(panel, options) : []
  if (options.generic) reportLostDelays(panel, options)
  const backlight = backlightOf(panel, options)
  const properties = [
    ...strings('compatible', ...compatibles),
    ...(connector === 'dsi' ? cells('reg', 0) : []),
    ...(panel.spi ? spiBusProperties(panel, options) : []),
    ...wiring(panel, options),
    ...backlight.property,
    ...(connector === 'edp' ? hpdProperties(panel, options) : []),
  ]
  const own = node(connector === 'dsi' ? 'panel@0' : 'panel', properties, description, ports)
  const hosted = panel.spi ? underSpiHost('panel', options, properties, ports) : underHost(connector, own, options)
  return sourceFile(paragraphs(backlight.own, hosted ? [] : own), paragraphs(hosted ?? [], backLinks), options)
}

/** `additions` extend nodes of the board by their labels. */
function sourceFile(atRoot: Lines, additions: Lines, { dtsi }: DeviceTreeOptions): string {
  const root = atRoot.length > 0 ? node(dtsi ? '/' : '&{/}', atRoot) : []
  return `${paragraphs(dtsi ? [] : ['/dts-v1/;', '/plugin/;'], root, additions).join('\n')}\n`
}
