import type { BacklightAdvice } from '../driver/backlight/kernel-parameters.ts'
import { type DetectedConnector, detectPanels } from '../source/detect.ts'
import { table } from '../support/table.ts'
import { backlightTable } from './backlight-list.ts'
import { defineCommand } from './command.ts'
import { print, printJson } from './output.ts'

function connectorRow({ source, status, panel, problem, backlights, ddcBuses }: DetectedConnector): string[] {
  const parts = [
    panel && [panel.id, panel.name, panel.modes[0]].filter(Boolean).join(' '),
    panel?.catalog && `in the catalog as ${panel.catalog}`,
    problem && `unreadable EDID: ${problem}`,
    ...backlights.map((device) => `backlight ${device}`),
    ...ddcBuses.map((bus) => `DDC i2c:${bus}`),
  ]
  return [source, status, parts.filter(Boolean).join(', ')]
}

const section = (title: string, lines: string[]) => [
  `${title}:`,
  ...(lines.length > 0 ? lines : ['none']).map((line) => `  ${line}`),
]

function adviceLines({ problem, driver, parameters }: BacklightAdvice): string[] {
  const title = `${problem}. If you cannot dim it, boot with one of these at a time (the driver is ${driver})`
  return section(title, table(parameters.map(({ parameter, effect }) => [parameter, effect])))
}

export const command = defineCommand({
  usage: '[--sysroot DIR]',
  operands: [0, 0],
  description:
    "Lists this machine's connectors with their panels, its backlights and its DDC buses. It reads sysfs and sends nothing on any bus.",
  options: { sysroot: { value: 'DIR', help: 'use DIR as the root directory' }, json: { help: 'print JSON' } },
  examples: ['panelkit detect', 'panelkit detect --json'],
  async run(_, { sysroot, json }) {
    const detection = await detectPanels({ sysroot })
    const ddc = detection.buses.filter(({ display, useInstead }) => display && useInstead === undefined)
    if (json) printJson(detection)
    else {
      print([
        ...section('Connectors', table(detection.connectors.map(connectorRow))),
        ...section('Backlights', backlightTable(detection.backlights)),
        ...(detection.backlightAdvice ? adviceLines(detection.backlightAdvice) : []),
        ...section('DDC buses', table(ddc.map(({ bus, name, connector = '' }) => [`i2c:${bus}`, name, connector]))),
      ])
    }
    return 0
  },
})
