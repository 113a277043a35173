import { spawnSync } from 'node:child_process'
import type { KernelReading } from '../formats/kernel/entry.ts'
import { toMailbox } from '../formats/patch/mailbox.ts'
import { PATCH_RULES } from '../formats/patch/rules.ts'
import { WorkingTree } from '../formats/patch/working-tree.ts'
import { commitPanel } from '../formats/patch/write.ts'
import { ENTRY_OPTIONS } from '../gen/kernel.ts'
import { usageError } from '../panel/errors.ts'
import type { Finding } from '../panel/finding.ts'
import { readingName } from '../panel/reading-name.ts'
import { GEN_OPTIONS, loadChecked, report } from './checked.ts'
import { defineCommand } from './command.ts'
import { warnOfKnownChips } from './known-chip.ts'
import { emit } from './output.ts'

/** The identity that git has been given for the tree. One that git would make up from the host's name is none. */
function gitAuthor(tree: string): string | undefined {
  const ask = (variable: string) => {
    const answer = spawnSync('git', ['-C', tree, '-c', 'user.useConfigOnly=true', 'var', variable], {
      encoding: 'utf8',
    })
    return answer.status === 0 ? answer.stdout.slice(0, answer.stdout.lastIndexOf('>') + 1) : undefined
  }
  return ask('GIT_AUTHOR_IDENT') ?? ask('GIT_COMMITTER_IDENT')
}

export const command = defineCommand({
  usage: 'SOURCE --kernel TREE [--into DRIVER] [-o FILE]',
  operands: [1, 1],
  description:
    'Writes a series for "git am": the binding, then the driver entry, or a whole driver for a DSI or SPI panel with commands. TREE is left untouched.',
  options: {
    kernel: { value: 'TREE', help: 'the top of the Linux tree that the series is for' },
    into: { value: 'DRIVER', help: "add a DSI panel to its chip's driver, such as panel-ilitek-ili9881c" },
    author: { value: '"NAME <ADDRESS>"', help: "the author; by default git's user.name and user.email" },
    signoff: { short: 's', help: "add the author's Signed-off-by" },
    ...GEN_OPTIONS,
    ...ENTRY_OPTIONS,
  },
  examples: [
    'panelkit patch auo,b089aw01-v2 --kernel linux -o series.mbox',
    'panelkit patch auo,g156han01 --kernel linux --signoff | git -C linux am',
    'panelkit patch board.dtb --set compatible=acme,ab123 --kernel linux --into ili9881c',
  ],
  async run([name = ''], values) {
    if (!values.kernel)
      throw usageError('--kernel TREE is missing; give the top folder of the Linux source that the series is for')
    const { into } = values
    if (into !== undefined && values.timing)
      throw usageError('a driver of --into has fixed modes and no display_timing; leave out --timing')
    const readings: KernelReading[] = (await loadChecked(name, values)).readings
    const tree = new WorkingTree(values.kernel, { report })
    const author = values.author ?? gitAuthor(values.kernel)
    for (const reading of readings) {
      const options = {
        author,
        timing: values.timing,
        questions: reading.questions,
        force: values.force,
        overrideEdidMode: values['override-edid-mode'] ?? reading.origin?.overrideEdidMode,
        report: (finding: Finding) => report({ panel: readingName(reading), ...finding }),
      }
      if (into === undefined) commitPanel(tree, reading.panel, options)
      else await (await import('../into/write.ts')).commitPanelInto(tree, reading.panel, { ...options, into })
    }
    const series = toMailbox(tree.commits, { author, signoff: values.signoff })
    if (author === undefined) {
      const message = `the series has no author, so "git apply" takes it but "git am" does not; pass --author "Name <address>", or set git's user.name and user.email`
      report(PATCH_RULES.finding('patch-no-author', message))
    }
    emit(series, values.output)
    if (into === undefined) await warnOfKnownChips(readings, values.kernel)
    return 0
  },
})
