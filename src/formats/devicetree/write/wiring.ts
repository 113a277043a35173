// The supplies and lines of a panel's node, under the names that its driver asks for.
import { controlBusOf, controlOf } from '../../../panel/control.ts'
import { needsOwnDriver, suppliesOf } from '../../../panel/dsi/dsi.ts'
import { pinsOf } from '../../../panel/dsi/switches.ts'
import { PanelkitError, setFlags } from '../../../panel/errors.ts'
import type { Panel } from '../../../panel/panel.ts'
import { DT_WRITER_RULES } from '../rules.ts'
import { cells, gpio, reference } from './dts-text.ts'
import { DEFAULTS, type DeviceTreeOptions } from './options.ts'

export const supplyLabel = (name: string): string =>
  name === 'power' ? DEFAULTS.supply : `reg_${name.replaceAll('-', '_')}`

export function wiring(panel: Panel, options: DeviceTreeOptions): string[] {
  const [bus, control] = [controlBusOf(panel), controlOf(panel)]
  const { supply, enableGpio, resetGpio, pinGpios = {}, report } = options
  const supplies = suppliesOf(control).map(({ name }) => name)
  const pins = pinsOf(control).map(({ name }) => name)
  const lines = new Map<string, string | undefined>([
    ['enable', enableGpio],
    ['reset', resetGpio],
  ])
  const stray = Object.keys(pinGpios).find((name) => !pins.includes(name))
  const repeated = Object.keys(pinGpios).find((name) => lines.get(name) !== undefined)
  const misuse = [
    supply !== undefined &&
      supplies.length > 1 &&
      `--supply names one regulator, and the panel has ${supplies.join(', ')}`,
    resetGpio !== undefined &&
      !pins.includes('reset') &&
      `--reset-gpio is for a panel with ${bus}.reset, and this one has none`,
    enableGpio !== undefined &&
      needsOwnDriver(control) &&
      !pins.includes('enable') &&
      `the driver has an enable line only with ${setFlags(`${bus}.enableGpio=true`)}`,
    stray !== undefined &&
      `--pin-gpio names "${stray}", and the panel has ${pins.length > 0 ? `only ${pins.join(', ')}` : 'no pins'}; fix the name, or add it to ${bus}.pins`,
    repeated !== undefined && `--pin-gpio and --${repeated}-gpio both give the ${repeated} line; leave one out`,
  ].find((message) => message !== false)
  if (misuse) throw new PanelkitError('usage', misuse)
  for (const [name, line] of Object.entries(pinGpios)) lines.set(name, line)
  for (const name of new Set(['reset', ...pins])) {
    if (!pins.includes(name) || lines.get(name) !== undefined) continue
    const option = name === 'reset' || name === 'enable' ? `--${name}-gpio` : `--pin-gpio ${name}=LABEL,LINE,FLAGS`
    const message = `the node leaves the panel's ${name} pin unwired; pass ${option}`
    report?.(DT_WRITER_RULES.finding('dt-unwired-pin', message))
  }
  return [
    ...supplies.flatMap((name) => cells(`${name}-supply`, reference(supply ?? supplyLabel(name)))),
    ...[...lines].flatMap(([name, line]) => gpio(`${name}-gpios`, line)),
  ]
}
