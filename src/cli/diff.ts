import { diffPanels } from '../compare/diff.ts'
import { usageError } from '../panel/errors.ts'
import { findByName, namesOf } from '../panel/names.ts'
import { edidIdLabel, type Reading, type Source } from '../panel/panel.ts'
import { readingName } from '../panel/reading-name.ts'
import { counted } from '../panel/units.ts'
import { defineCommand, type Options, type Values } from './command.ts'
import { diffLines } from './diff-text.ts'
import { foldInfo, note, print, printJson } from './output.ts'
import { asWarning, JSON_OPTION, loadPanels, noteReaderFindings, SOURCE_OPTIONS } from './sources.ts'

const { panel: _panel, all: _all, 'timing-from': _timing, set, commands, ...SHARED_OPTIONS } = SOURCE_OPTIONS

const OPTIONS = {
  panel: { value: 'NAME', help: 'pick the panel of this name from both sources' },
  'panel-a': { value: 'NAME', help: 'pick one panel from A' },
  'panel-b': { value: 'NAME', help: 'pick one panel from B' },
  'set-a': { ...set, help: 'supply or override a field of A' },
  'set-b': { ...set, help: 'supply or override a field of B' },
  'commands-a': { ...commands, help: "take A's commands from init code" },
  'commands-b': { ...commands, help: "take B's commands from init code" },
  ...SHARED_OPTIONS,
  ...JSON_OPTION,
  verbose: { help: 'also list what is the same, and each value that only one side states' },
} as const satisfies Options

type Letter = 'a' | 'b'

function load(name: string, letter: Letter, values: Values<typeof OPTIONS>): Promise<Source> {
  const own = { panel: values[`panel-${letter}`] ?? values.panel, set: values[`set-${letter}`] }
  return loadPanels(name, { ...values, ...own, commands: values[`commands-${letter}`] }, { allByDefault: true })
}

const idsOf = ({ panel }: Reading) => [panel.compatible, edidIdLabel(panel.edid)].filter((id) => id !== undefined)

/** Of several panels, the one that has the compatible or the EDID id of the other side's only panel. */
function pick(name: string, letter: Letter, { readings, findings }: Source, facing: Source): [Reading, Source] {
  const ids = facing.readings.length === 1 ? facing.readings.flatMap(idsOf) : []
  const namesOfReading = (reading: Reading) => [...namesOf(reading.panel), ...(reading.aliases ?? [])]
  const matches =
    readings.length === 1 ? readings : new Set(ids.flatMap((id) => findByName(id, readings, namesOfReading)))
  const [reading, another] = matches
  if (!reading || another) {
    throw usageError(
      `${name} holds ${readings.length} panels; pick one with --panel-${letter} NAME ("panelkit list ${name}" shows them)`,
    )
  }
  return [reading, { readings: [reading], findings: readings.length === 1 ? findings : findings.map(asWarning) }]
}

function noteQuestions(name: string, letter: Letter, { questions = [] }: Reading): void {
  if (questions.length === 0) return
  note([
    `${name} leaves ${counted(questions.length, 'question')} open, and what is open was not compared; "panelkit show ${name}" asks them, and --set-${letter} takes the answers`,
  ])
}

/** Only the tables of such C are read, as in a patch that adds a panel to a chip's driver. */
function isUnrunCode({ readings: [reading], findings }: Source): boolean {
  const own = [
    ...findings.filter(({ file }) => !file || !reading?.file || file === reading.file),
    ...(reading?.findings ?? []),
  ]
  const has = (wanted: string) => own.some(({ rule }) => rule === wanted)
  const isBareMode = !reading?.panel.compatible && !reading?.panel.edid
  return has('kernel-own-descriptor') || has('code-not-run') || (isBareMode && has('kernel-no-descriptor'))
}

function noteUnrunCode(name: string, letter: Letter, source: Source): number {
  if (!isUnrunCode(source)) return 0
  note([
    `the code of ${name} was not run, so its commands and waits may differ; if it is a patch, apply it, and give the whole driver with --panel-${letter} COMPATIBLE`,
  ])
  return 1
}

export const command = defineCommand({
  usage: 'A B',
  operands: [2, 2],
  questionTopics: [],
  description:
    "Compares two sources by their meaning, and exits with 1 if they differ. A is the reference, unless only B has a datasheet's limits or power sequence. A wait that is longer than the reference's is compatible, and so is a mode inside its limits. A fact that only one side states is no difference, unless a kernel entry or a driver lacks what the panel needs.",
  options: OPTIONS,
  examples: ['panelkit diff auo,b089aw01-v2 auo,b089aw01-v2 --set-b delay.enable=250'],
  async run([nameA = '', nameB = ''], values) {
    if ([nameA, nameB, values['commands-a'], values['commands-b']].filter((name) => name === '-').length > 1)
      throw usageError('only one source can be standard input')
    const [allA, allB] = [await load(nameA, 'a', values), await load(nameB, 'b', values)]
    const [[a, sourceA], [b, sourceB]] = [pick(nameA, 'a', allA, allB), pick(nameB, 'b', allB, allA)]
    foldInfo([])
    const errors = noteReaderFindings(sourceA) + noteReaderFindings(sourceB)
    const isWhole = errors + noteUnrunCode(nameA, 'a', sourceA) + noteUnrunCode(nameB, 'b', sourceB) === 0
    const diff = diffPanels(a, b)
    const sides = {
      a: { source: a.file ?? nameA, panel: readingName(a) },
      b: { source: b.file ?? nameB, panel: readingName(b) },
    }
    // What a reader could not read may differ.
    const agrees = diff.agrees && isWhole
    if (values.json) printJson({ ...sides, ...diff, agrees })
    else print(diffLines(diff, sides, { verbose: values.verbose, isWhole }))
    noteQuestions(nameA, 'a', a)
    noteQuestions(nameB, 'b', b)
    return agrees ? 0 : 1
  },
})
