import { type CheckOptions, checkPanel } from '../check/check-panel.ts'
import { PanelkitError } from '../panel/errors.ts'
import { hasErrors } from '../panel/finding.ts'
import { counted } from '../panel/units.ts'
import { SOURCE_RULES } from '../source/rules.ts'
import { VIA_OPTIONS, viaOptions } from '../via/options.ts'
import { defineCommand, type Options, type Values } from './command.ts'
import { findingLines, note, type PanelFinding, print, printJson, usesColour } from './output.ts'
import { JSON_OPTION, loadPanels, named, SOURCE_OPTIONS } from './sources.ts'

type SourceFinding = PanelFinding & { source: string }

const KERNEL_OPTIONS = {
  linux: { value: 'VERSION', help: 'check device-tree nodes against this Linux release, such as 6.1 or latest' },
  kernel: { value: 'TREE', help: 'check device-tree nodes and their timing overrides against this Linux tree' },
} as const satisfies Options

async function kernelOptions(values: Values<typeof KERNEL_OPTIONS>): Promise<CheckOptions> {
  if (values.linux === undefined && values.kernel === undefined) return {}
  const target = (await import('./kernel-target.ts')).chosenTarget(values)
  if (values.kernel === undefined) return { target }
  const { readKernelTree } = await import('../formats/kernel/read-tree.ts')
  return { target, entries: readKernelTree(values.kernel).readings }
}

function printFindings(findings: readonly SourceFinding[], panels: number, hasSeveralSources: boolean): void {
  const withSource = (finding: SourceFinding) =>
    hasSeveralSources && finding.source !== finding.panel
      ? { ...finding, panel: `${finding.source}: ${finding.panel}` }
      : finding
  print(findingLines(findings.map(withSource), usesColour()))
  const total = (level: string) => counted(findings.filter(({ severity }) => severity === level).length, level)
  note([`${counted(panels, 'panel')} checked: ${total('error')}, ${total('warning')}`])
}

export const command = defineCommand({
  usage: 'SOURCE...',
  operands: [1, Infinity],
  description:
    'Prints the findings for every panel in each source, and exits with 1 if one is an error. A device-tree node is judged by the driver that will bind to it.',
  options: { ...SOURCE_OPTIONS, ...KERNEL_OPTIONS, ...VIA_OPTIONS, ...JSON_OPTION },
  examples: [
    'panelkit check auo,b154pw04-v2',
    'panelkit check auo,b089aw01-v2 --set bpc=8 --json',
    'panelkit check auo,b089aw01-v2 --via rpi5-dsi --via sn65dsi83',
  ],
  async run(names, values) {
    const via = viaOptions(values)
    const kernel = await kernelOptions(values)
    const findings: SourceFinding[] = []
    let panels = 0
    for (const name of names) {
      const add = (finding: PanelFinding) => findings.push({ panel: name, ...finding, source: name })
      try {
        const source = await loadPanels(name, values, { allByDefault: true, withoutTimings: true })
        panels += source.readings.length
        source.findings.forEach(add)
        for (const reading of source.readings) {
          const faults = checkPanel(reading.panel, {
            ...kernel,
            ...via,
            node: reading.node,
            hasOwnDriver: reading.hasOwnDriver,
          })
          named(reading, [...reading.findings, ...faults]).forEach(add)
        }
      } catch (error) {
        // One unreadable file does not stop the others from being checked.
        if (names.length === 1 || !(error instanceof PanelkitError) || error.code === 'usage') throw error
        add(SOURCE_RULES.finding('unreadable', error.message))
      }
    }
    if (values.json) printJson(findings)
    else printFindings(findings, panels, names.length > 1)
    return hasErrors(findings) ? 1 : 0
  },
})
