import type { CommandTable } from './command.ts'
import { defineCommand } from './command.ts'
import { manPage } from './help/man-page.ts'
import { outline } from './help/outline.ts'
import { print } from './output.ts'

export const manPageOf = (commands: CommandTable) => ({
  command: defineCommand({
    usage: '',
    operands: [0, 0],
    description: 'Prints the man page, in the roff format that man reads.',
    options: {},
    examples: ['panelkit man | man -l -', 'panelkit man > ~/.local/share/man/man1/panelkit.1'],
    async run() {
      print(manPage(await outline(commands)))
      return 0
    },
  }),
})
