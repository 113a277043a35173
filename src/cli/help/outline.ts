// Every command with its options, as shell completion and the man page need them.

import type { CommandTable } from '../command.ts'
import { type Command, type Option, optionsOf } from '../command.ts'

export interface OutlinedOption extends Option {
  /** Without its dashes. */
  name: string
  takesPath: boolean
}

export interface OutlinedCommand {
  /** One word, or two as in `gen kernel`. */
  name: string
  summary: string
  command: Command
  options: OutlinedOption[]
  takesSource: boolean
}

const PATH_PLACEHOLDER = /FILE|DIR|TREE|\.png/

export function outline(commands: CommandTable): Promise<OutlinedCommand[]> {
  return Promise.all(
    Object.entries(commands).map(async ([name, [summary, load]]) => {
      const { command } = await load()
      const options = Object.entries(optionsOf(command)).map(([key, option]) => ({
        ...option,
        name: key,
        takesPath: PATH_PLACEHOLDER.test(option.value ?? ''),
      }))
      return { name, summary, command, options, takesSource: command.usage.includes('SOURCE') }
    }),
  )
}
