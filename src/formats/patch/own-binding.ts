// The device-tree binding of a generated driver.
import type { Panel } from '../../panel/panel.ts'
import { dsiGraph } from '../devicetree/write/dsi-links.ts'
import { DEFAULTS } from '../devicetree/write/options.ts'
import { spiModeProperties } from '../devicetree/write/spi.ts'
import { supplyLabel } from '../devicetree/write/wiring.ts'
import type { KernelTarget } from '../kernel/target/target.ts'
import { driverKind, driverTitle } from '../panel-driver/names.ts'
import { wiringProperties } from '../panel-driver/probe.ts'

const SCHEMAS = 'http://devicetree.org'
/** panel-common.yaml describes these. */
const COMMON = ['power-supply', 'reset-gpios', 'enable-gpios']

function exampleOf(property: string, lines: readonly string[]): string {
  if (property === 'reset-gpios') return '&gpio 1 GPIO_ACTIVE_LOW'
  if (property === 'enable-gpios') return '&gpio 2 GPIO_ACTIVE_HIGH'
  if (lines.includes(property)) return `&gpio ${3 + lines.indexOf(property)} GPIO_ACTIVE_HIGH`
  return `&${supplyLabel(property.replace(/-supply$/, ''))}`
}

/** The ports that `gen dts` writes, indented as in a binding. */
function examplePorts({ dsi, spi }: Panel): string {
  const { ports } = dsiGraph({ links: dsi?.links }, spi ? { endpoints: DEFAULTS.endpoints.dpi } : {})
  return ports.map((line) => line && `\t\t\t${line}`.replaceAll('\t', '    ')).join('\n')
}

/** The lines that depend on the bus: further schemas, the description of `reg`, further properties, and their example. */
function busLines({ spi }: Panel, target: KernelTarget) {
  if (!spi) return { schemas: '', reg: '\n    description: DSI virtual channel', properties: [], example: [] }
  const { maxFrequency, mode } = spi
  const hasSchema = target.has('spi-peripheral-props.yaml')
  // A board may run the chip in another mode that it also takes.
  const flags = ['  spi-cpha: true', '  spi-cpol: true']
  return {
    schemas: hasSchema ? '\n  - $ref: /schemas/spi/spi-peripheral-props.yaml#' : '',
    reg: '',
    properties: [...flags, `  spi-max-frequency:${maxFrequency ? `\n    maximum: ${maxFrequency}` : ' true'}`],
    example: [
      ...(maxFrequency ? [`spi-max-frequency = <${maxFrequency}>;`] : []),
      ...spiModeProperties(mode).map((name) => `${name};`),
    ],
  }
}

/** `path` is the binding's own, from the top of the tree. */
export function driverBinding(panel: Panel, path: string, maintainer: string, target: KernelTarget): string {
  const isDual = panel.dsi?.links === 2
  const graph = isDual ? 'ports' : 'port'
  const wiring = wiringProperties(panel)
  const supplies = wiring.filter((name) => name.endsWith('-supply'))
  const ownLines = wiring.filter((name) => name.endsWith('-gpios') && !COMMON.includes(name))
  const described = (name: string) => {
    if (COMMON.includes(name)) return [`  ${name}: true`]
    const subject = `    description: The panel's ${name.replace(/-(?:supply|gpios)$/, '')}`
    return [`  ${name}:`, ...(ownLines.includes(name) ? ['    maxItems: 1', `${subject} pin`] : [`${subject} rail`])]
  }
  const bus = busLines(panel, target)
  const required = [
    'compatible',
    'reg',
    ...supplies,
    ...wiring.filter((name) => panel.spi && name === 'dc-gpios'),
    ...(isDual ? [graph] : []),
  ]
  const example = [...bus.example, ...wiring.map((name) => `${name} = <${exampleOf(name, ownLines)}>;`)]
  const plain = /^[\p{L}][\p{L}\p{N} .<>@+_-]*$/u.test(maintainer)
  return `# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: ${SCHEMAS}/schemas/${path.split('/bindings/')[1]}#
$schema: ${SCHEMAS}/meta-schemas/core.yaml#

title: ${driverTitle(panel)} ${driverKind(panel)} panel

maintainers:
  - ${plain ? maintainer : JSON.stringify(maintainer)}

allOf:
  - $ref: panel-common${isDual && target.has('panel-common-dual.yaml') ? '-dual' : ''}.yaml#${bus.schemas}

properties:
  compatible:
    const: ${panel.compatible}

  reg:
    maxItems: 1${bus.reg}

${['  backlight: true', `  ${graph}: true`, '  rotation: true', ...bus.properties, ...wiring.flatMap(described)].join('\n')}

required:
${required.map((name) => `  - ${name}`).join('\n')}

${bus.schemas ? 'unevaluated' : 'additional'}Properties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    ${panel.spi ? 'spi' : 'dsi'} {
        #address-cells = <1>;
        #size-cells = <0>;

        panel@0 {
            compatible = "${panel.compatible}";
            reg = <0>;
${example.map((line) => `            ${line}`).join('\n')}

${examplePorts(panel)}
        };
    };

...
`
}
