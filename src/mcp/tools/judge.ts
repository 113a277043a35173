import * as z from 'zod'
import { checkPanel } from '../../check/check-panel.ts'
import { diffPanels } from '../../compare/diff.ts'
import { search } from '../../find/search.ts'
import { readTree } from '../../find/tree.node.ts'
import { PanelkitError } from '../../panel/errors.ts'
import { readingName } from '../../panel/reading-name.ts'
import { counted } from '../../panel/units.ts'
import type { Simulation } from '../../simulate/report.ts'
import { simulate } from '../../simulate/simulate.ts'
import type { OpenSource } from '../desk.ts'
import { fittingOutputs, outputFile, refusalLines } from '../outputs.ts'
import { readerFindings, whatIsOpen } from '../questions.ts'
import { defineTool, pathArgument, sourceArgument, type Wording } from '../tool.ts'

/** A limit that the descriptor cannot help breaking is only a warning, and does not fail the cycle. */
function verdictWords({ verdict, intervals, findings }: Simulation): string {
  const broken = intervals.filter(({ status }) => status === 'warning')
  if (verdict === 'fail') return 'fail; if the rows of the power sequence are as the sheet gives them, tell the user'
  if (verdict === 'pass' && intervals.every(({ status }) => status === 'not-judged'))
    return 'pass for the commands alone; no interval of a power sequence was judged'
  if (broken.length === 0) return verdict
  const limits = broken.map(({ name, label, symbol }) => {
    const isDrivers = findings.some(({ interval, rule }) => interval === name && rule.startsWith('driver-'))
    const cause = isDrivers
      ? "which the kernel's driver breaks, whatever the descriptor says"
      : 'which is not always kept'
    return `the limit on "${label}"${symbol ? ` (${symbol})` : ''}, ${cause}`
  })
  return `pass, except for ${limits.join(', and ')}; tell the user`
}

/** Tries each output, because a writer can lack what no rule asks for. */
async function outputLines(source: OpenSource, wording: Wording): Promise<string[]> {
  const lines: string[] = []
  for (const name of new Set([...fittingOutputs(source.answered.reading.panel), 'dts' as const])) {
    const file = await outputFile(name, source)
    lines.push(
      ...(file.content === undefined
        ? refusalLines(`The output "${name}" is blocked`, file, wording)
        : [`The output "${name}" can be written.`]),
    )
  }
  return lines
}

export const check = defineTool({
  description:
    'Checks the panel, with your answers, for what the kernel would refuse or the sheet forbids. It then powers an emulated panel on and off with the derived delays. Last, it says what still blocks each output of write. A warning is for the user to know, and many cannot be mended. A pass shows that the values agree with each other, not that you read them rightly.',
  input: z.strictObject({ source: sourceArgument }),
  async run({ source: name }, desk, wording) {
    const source = await desk.get(name)
    const { panel, node, hasOwnDriver } = source.answered.reading
    const findings = [...readerFindings(source), ...checkPanel(panel, { node, hasOwnDriver })]
    const errors = findings.filter(({ severity }) => severity === 'error').length
    const cycle = await simulate(panel).then(
      (run) => [
        `Emulated power cycle: ${verdictWords(run)}.`,
        ...wording.findings(run.findings.filter(({ rule }) => !findings.some((other) => other.rule === rule))),
      ],
      (error) => {
        if (!(error instanceof PanelkitError)) throw error
        return [`No power cycle could be emulated: ${error.message}`]
      },
    )
    return [
      `Check: ${counted(errors, 'error')}.`,
      // open lists the inferred values already.
      ...wording.findings(findings.filter(({ rule }) => rule !== 'inferred')),
      ...cycle,
      ...(await outputLines(source, wording)),
      ...whatIsOpen(source),
    ]
  },
})

export const compare = defineTool({
  description:
    "Compares two sources by their meaning, such as a datasheet with your answers and a kernel's entry. A wait that is longer than the reference's is compatible, and so is a mode inside its limits.",
  input: z.strictObject({
    source: sourceArgument,
    other: pathArgument.describe('Any source that open takes'),
    otherPanel: z.string().max(200).optional().describe('Picks one panel if the other source holds several'),
  }),
  async run({ source, other, otherPanel }, desk, wording) {
    const first = await desk.get(source)
    const second = await (otherPanel ? desk.read(other, { panel: otherPanel }) : desk.get(other))
    const [a, b] = [first.answered.reading, second.answered.reading]
    const errors = [first, second].flatMap(readerFindings).filter(({ severity }) => severity === 'error')
    const sides = { a: { source, panel: readingName(a) }, b: { source: other, panel: readingName(b) } }
    const isOpen = a.questions?.length || b.questions?.length
    return [
      ...wording.findings(errors),
      ...wording.diff(diffPanels(a, b), sides, errors.length === 0),
      ...(isOpen ? ['What a source leaves open was not compared.'] : []),
    ]
  },
})

export const findInKernel = defineTool({
  description:
    "Lists what already serves the panel in a Linux source tree: the same panel, drivers for its controller chip, and entries whose timing is within its limits. The tree must be under the server's folders.",
  input: z.strictObject({ source: sourceArgument, kernel: pathArgument.describe('The top folder of the tree') }),
  async run({ source, kernel }, desk, wording) {
    const { reading } = (await desk.get(source)).answered
    // The tree is read each time, because find's cache is outside the folders.
    const { entries, spiDrivers, unread } = await readTree(desk.tree(kernel))
    const missed = unread.length > 0 ? [`${unread.length} of the tree's panels or drivers could not be read.`] : []
    return [...wording.matches(reading, search(reading, entries, spiDrivers)), ...missed]
  },
})
