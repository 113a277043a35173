import { existsSync } from 'node:fs'
import { unknownPanels } from '../find/log-line.ts'
import { isAnswer, type KernelMatch, type KernelMatchKind } from '../find/match.ts'
import { search } from '../find/search.ts'
import { SPI_CHIP_NAMES } from '../find/spi-chips.ts'
import { fingerprint } from '../find/start-up.ts'
import { loadTree } from '../find/tree.node.ts'
import { controlOf } from '../panel/control.ts'
import { PanelkitError, usageError } from '../panel/errors.ts'
import type { Reading, Source } from '../panel/panel.ts'
import { readingName } from '../panel/reading-name.ts'
import { asText, oneLine } from '../support/text.ts'
import { defineCommand, type Options, type Values } from './command.ts'
import { howToAdd } from './known-chip.ts'
import { foldInfo, note, noteFindings, print, printJson } from './output.ts'
import { asWarning, JSON_OPTION, loadPanels, named, SOURCE_OPTIONS } from './sources.ts'

const OPTIONS = {
  kernel: { value: 'TREE', help: 'the top of the Linux tree to search' },
  ...SOURCE_OPTIONS,
  ...JSON_OPTION,
  verbose: { help: "list every match, and the tree's panels that could not be read" },
} as const satisfies Options

const LABELS: Record<KernelMatchKind, string> = {
  'same-panel': 'same panel',
  'same-chip': 'same chip',
  timing: 'timing fits',
  'similar-name': 'hint, similar name',
  'similar-chip': 'hint, similar start-up',
}
const MOST_OF_A_KIND = 5

const isNamed = ({ panel }: Reading) => Boolean(panel.compatible ?? panel.edid)

/** A log may hold modes too, which other commands read, and a patch may quote the line beside the panel that it adds. */
async function load(name: string, values: Values<typeof OPTIONS>): Promise<Source> {
  let logged = existsSync(name) ? [] : unknownPanels(name)
  if (logged.length > 0) return { readings: logged, findings: [] }
  const onContent = (bytes: Uint8Array) => {
    if (Buffer.from(bytes).includes('Unknown panel')) logged = unknownPanels(asText(bytes))
  }
  try {
    const source = await loadPanels(name, values, { allByDefault: true, onContent })
    if (logged.length === 0 || source.readings.some(isNamed)) return source
  } catch (error) {
    if (logged.length === 0 || !(error instanceof PanelkitError)) throw error
  }
  return { readings: logged, findings: [] }
}

function matchLines(matches: KernelMatch[], most: number): string[] {
  return Object.entries(LABELS).flatMap(([kind, label]) => {
    const all = matches.filter((match) => match.kind === kind)
    const lines = all
      .slice(0, most)
      .flatMap(({ driver, file, location, panel, evidence }) => [
        `  ${label}: ${kind.endsWith('chip') ? `${driver}, ${SPI_CHIP_NAMES.includes(panel) ? 'for the' : 'nearest to its'} ${panel}` : panel}`,
        ...[location ? `${file}, ${location}` : file, ...evidence].map((line) => `      ${line}`),
      ])
    return all.length > most ? [...lines, `  ${label}: ${all.length - most} more, which --verbose lists`] : lines
  })
}

function conclusion({ panel }: Reading, matches: KernelMatch[]): string {
  const entry = matches.find(({ kind }) => kind === 'same-panel')
  const chips = matches.filter(({ kind }) => kind === 'same-chip')
  const [chip] = chips
  // Vendors' trees keep a compatible when the panel changes.
  if (entry && chip && !chips.some(({ file }) => file === entry.file))
    return `${entry.driver} has this panel's name, but the panel's commands are for the chip of ${chip.driver}`
  if (entry) return `${entry.driver} has this panel`
  if (panel.connector === 'spi') {
    const own = chip
      ? `${chip.driver} drives this panel's chip with fixed commands`
      : "no driver of this panel's own was found"
    return `${own}; panel-mipi-dbi can drive the panel with the file of "panelkit gen firmware"`
  }
  if (chip) return `${chip.driver} drives this panel's chip; ${howToAdd(chip.driver)}`
  const missing = "no entry has this panel's name or id"
  if (fingerprint(controlOf(panel))) return `${missing}, and no driver was recognised as its chip's`
  return panel.connector === 'dsi'
    ? `${missing}, and its chip cannot be told, because it has only standard commands or none`
    : missing
}

export const resultLines = (reading: Reading, matches: KernelMatch[], most = MOST_OF_A_KIND): string[] =>
  [`${readingName(reading)}: ${conclusion(reading, matches)}`, ...matchLines(matches, most)].map(oneLine)

export const command = defineCommand({
  usage: 'SOURCE --kernel TREE',
  operands: [1, 1],
  questionTopics: [],
  description:
    'Lists what already serves a panel in a Linux tree, best first: the same panel, drivers for the same controller chip, and entries whose timing is within its limits. SOURCE may also be the kernel\'s "Unknown panel" line, or a log that holds it. It exits with 1 if the tree has neither the panel nor its chip.',
  options: OPTIONS,
  examples: ['panelkit find auo,b089aw01-v2 --kernel linux', 'panelkit find "Unknown panel CMN 0x142b" --kernel linux'],
  async run([name = ''], values) {
    if (!values.kernel) throw usageError('--kernel TREE is missing; give the top folder of the Linux source to search')
    const { readings, findings } = await load(name, values)
    // A part of a panel is enough to search by. Only errors are shown, since they may mean that commands are missing.
    const faults = [...findings, ...readings.flatMap((reading) => named(reading, reading.findings))]
    foldInfo([])
    noteFindings(faults.filter(({ severity }) => severity === 'error').map(asWarning))
    const { entries, spiDrivers, unread } = await loadTree(values.kernel)
    const results = readings.map((reading) => ({ reading, matches: search(reading, entries, spiDrivers) }))
    if (values.json) {
      printJson({ panels: results.map(({ reading, matches }) => ({ panel: readingName(reading), matches })), unread })
    } else {
      const most = values.verbose ? Infinity : MOST_OF_A_KIND
      for (const { reading, matches } of results) print(resultLines(reading, matches, most))
    }
    if (unread.length > 0 && readings.some(({ panel }) => fingerprint(controlOf(panel)))) {
      const which = values.verbose ? `: ${unread.join(' ')}` : '; --verbose names them'
      note([
        oneLine(
          `info: ${unread.length} of the tree's panels or drivers could not be run, so their chips may be missed${which}`,
        ),
      ])
    }
    return results.every(({ matches }) => matches.some(isAnswer)) ? 0 : 1
  },
})
