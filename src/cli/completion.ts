import { usageError } from '../panel/errors.ts'
import type { CommandTable } from './command.ts'
import { defineCommand } from './command.ts'
import { COMPLETION_SCRIPTS } from './help/completion-scripts.ts'
import { outline } from './help/outline.ts'
import { print } from './output.ts'

const SHELLS = Object.keys(COMPLETION_SCRIPTS) as (keyof typeof COMPLETION_SCRIPTS)[]

export const completionOf = (commands: CommandTable) => ({
  command: defineCommand({
    usage: SHELLS.join('|'),
    operands: [1, 1],
    operandChoices: SHELLS,
    description: "Prints a script that completes panelkit's commands, options and catalog names in your shell.",
    options: {},
    examples: [
      'panelkit completion bash > ~/.local/share/bash-completion/completions/panelkit',
      'panelkit completion zsh > "$fpath[1]/_panelkit"',
      'panelkit completion fish > ~/.config/fish/completions/panelkit.fish',
    ],
    async run([name]) {
      const shell = SHELLS.find((known) => known === name)
      if (!shell) throw usageError(`there is no completion for "${name}"; choose one of ${SHELLS.join(', ')}`)
      print(COMPLETION_SCRIPTS[shell](await outline(commands)))
      return 0
    },
  }),
})
