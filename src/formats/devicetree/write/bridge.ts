// A DSI-to-LVDS bridge's node, between the DSI host and the panel.
import { usageError } from '../../../panel/errors.ts'
import { hexByte } from '../../../panel/units.ts'
import type { Chain } from '../../../via/chain.ts'
import type { Bridge } from '../../../via/part.ts'
import { DT_WRITER_RULES } from '../rules.ts'
import { cells, gpio, type Lines, node, ONE_CELL_ADDRESSES, paragraphs, reference, strings } from './dts-text.ts'
import { DEFAULTS, type DeviceTreeOptions } from './options.ts'

export function refuseIdleBridgeOptions(options: DeviceTreeOptions): void {
  const { bridgeBus, bridgeAddress, bridgeGpios, bridgeSupplies } = options
  if ((bridgeBus ?? bridgeAddress) !== undefined || Object.keys({ ...bridgeGpios, ...bridgeSupplies }).length > 0)
    throw usageError('the --bridge options need a bridge; name it with --via')
}

function addressOf({ name, binding: { addresses } }: Bridge, { bridgeAddress, report }: DeviceTreeOptions): number {
  const address = bridgeAddress ?? (addresses[0] as number)
  const choices = addresses.map(hexByte).join(' or ')
  if (!addresses.includes(address)) throw usageError(`--bridge-address takes ${choices} for ${name}`)
  if (bridgeAddress === undefined && addresses.length > 1) {
    const message = `${name} answers at ${choices}, and ${hexByte(address)} is assumed; give the board's with --bridge-address`
    report?.(DT_WRITER_RULES.finding('dt-bridge', message))
  }
  return address
}

function bridgeWiring({ name, binding }: Bridge, options: DeviceTreeOptions): string[] {
  const { bridgeGpios = {}, bridgeSupplies = {}, report } = options
  const requireKnown = (option: string, given: object, known: readonly string[]) => {
    const stray = Object.keys(given).find((key) => !known.includes(key))
    if (stray !== undefined) throw usageError(`${option} names "${stray}", and ${name} has only ${known.join(', ')}`)
  }
  requireKnown('--bridge-supply', bridgeSupplies, binding.supplies)
  requireKnown(
    '--bridge-gpio',
    bridgeGpios,
    binding.pins.map((pin) => pin.name),
  )
  const warn = DT_WRITER_RULES.collector(report)
  for (const pin of binding.pins.filter((pin) => bridgeGpios[pin.name] === undefined)) {
    const fault = pin.isRequired
      ? `the driver of ${name} does not probe without its ${pin.name} pin`
      : `the node leaves the ${pin.name} pin of ${name} unwired`
    warn('dt-bridge', `${fault}; pass --bridge-gpio ${pin.name}=LABEL,LINE,FLAGS`)
  }
  if (binding.needsSuppliesOn)
    warn('dt-bridge', `the driver of ${name} never switches its supplies on; mark them regulator-always-on`)
  return [
    ...binding.supplies.flatMap((supply) =>
      cells(`${supply}-supply`, reference(bridgeSupplies[supply] ?? `reg_bridge_${supply}`)),
    ),
    ...binding.pins.flatMap((pin) => gpio(`${pin.name}-gpios`, bridgeGpios[pin.name])),
  ]
}

/** The labels of the bridge's LVDS endpoints. */
export const bridgeOutputs = (links: number): string[] =>
  links === 1 ? ['bridge_out'] : ['bridge_out_odd', 'bridge_out_even']

/** The additions to the I2C bus and to the host's endpoint. `panelInputs` label the panel's endpoints, odd pixels first. */
export function bridgeNodes(
  bridge: Bridge,
  { lanes = 0 }: Chain,
  panelInputs: readonly string[],
  options: DeviceTreeOptions,
): Lines {
  const { compatible, outputPorts } = bridge.binding
  const { endpoints = DEFAULTS.endpoints.dsi.slice(0, 1), bridgeBus = DEFAULTS.bridgeBus } = options
  if (endpoints.length !== 1) throw usageError("with a bridge, give one --endpoint: the DSI host's")
  if (panelInputs.length > outputPorts.length)
    throw usageError(`the panel has two LVDS links, and ${bridge.name} has one; name another bridge with --via`)
  const host = reference(endpoints[0] as string)
  const port = (index: number, label: string, ...properties: Lines[]) =>
    node(`port@${index}`, cells('reg', index), node(`${label}: endpoint`, properties.flat()))
  const dataLanes = cells('data-lanes', ...Array.from({ length: lanes }, (_, lane) => lane + 1))
  const outputs = bridgeOutputs(panelInputs.length).map((label, link) =>
    port(outputPorts[link] as number, label, cells('remote-endpoint', `&${panelInputs[link]}`)),
  )
  const address = addressOf(bridge, options)
  const own = node(
    `bridge@${address.toString(16)}`,
    [...strings('compatible', compatible), ...cells('reg', hexByte(address)), ...bridgeWiring(bridge, options)],
    node('ports', ONE_CELL_ADDRESSES, port(0, 'bridge_in', dataLanes, cells('remote-endpoint', host)), ...outputs),
  )
  return paragraphs(
    node(reference(bridgeBus), [...ONE_CELL_ADDRESSES, ...strings('status', 'okay')], own),
    node(host, cells('remote-endpoint', '&bridge_in')),
  )
}
