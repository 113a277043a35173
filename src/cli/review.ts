import { existsSync, realpathSync } from 'node:fs'
import { basename } from 'node:path'
import { usageError } from '../panel/errors.ts'
import { withSettings } from '../panel/settings.ts'
import { counted } from '../panel/units.ts'
import { pageWithContent, type ReviewContent } from '../review/content.ts'
import { emptyPage } from '../review/empty-page.node.ts'
import { defineCommand, type Values } from './command.ts'
import { emit, isTerminal, note } from './output.ts'
import { loadPanels, OUTPUT_OPTION, SOURCE_OPTIONS } from './sources.ts'

const OPTIONS = { ...SOURCE_OPTIONS, ...OUTPUT_OPTION }

/** A datasheet can be HTML too, so the two names are easy to mix up. */
const isSameFile = (one: string, other: string) =>
  existsSync(one) && existsSync(other) && realpathSync(one) === realpathSync(other)

async function contentOf(name: string, { set: settings = [], ...values }: Values<typeof OPTIONS>) {
  let bytes: Uint8Array | undefined
  const onContent = (read: Uint8Array) => {
    bytes = read
  }
  const source = await loadPanels(name, values, { allByDefault: true, onContent })
  // The page applies the settings, so that they show as the user's own and can be undone. A wrong one stops here.
  if (settings.length > 0) for (const reading of source.readings) withSettings(reading, settings)
  // The folder is left out, because the page may be sent to someone else.
  return {
    name: basename(name) || name,
    commands: values.commands && basename(values.commands),
    timingFrom: values['timing-from'] && basename(values['timing-from']),
    source,
    settings,
    bytes,
  } satisfies ReviewContent
}

export const command = defineCommand({
  usage: '[SOURCE] -o FILE.html',
  operands: [0, 1],
  questionTopics: [],
  description:
    'Writes one self-contained web page for checking and completing a panel beside its source. The page holds a copy of the source, and makes no network request. With no SOURCE, the page takes a dropped file or pasted text.',
  options: OPTIONS,
  examples: ['panelkit review datasheet.pdf -o review.html', 'panelkit review -o index.html'],
  async run([name], values) {
    const { output } = values
    if (output === undefined && isTerminal()) throw usageError('name the page to write with -o, as in -o review.html')
    const unused = name === undefined && Object.keys(SOURCE_OPTIONS).find((option) => option in values)
    if (unused) throw usageError(`--${unused} needs a SOURCE, as in "panelkit review datasheet.pdf -o review.html"`)
    if (name !== undefined && output !== undefined && isSameFile(name, output))
      throw usageError(`-o ${output} would overwrite the source; name another file, as in -o review.html`)
    const content = name === undefined ? undefined : await contentOf(name, values)
    emit(content ? pageWithContent(emptyPage(), content) : emptyPage(), output)
    const questions = content?.source.readings.flatMap((reading) => reading.questions ?? []).length
    const left = questions ? ` to answer ${counted(questions, 'question')}` : ''
    if (output !== undefined && output !== '-') note([`wrote ${output}; open it in a browser${left}`])
    return 0
  },
})
