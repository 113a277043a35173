// One command line, from its words to its exit status.
import { PanelkitError, usageError } from '../panel/errors.ts'
import { tracer } from '../support/trace.ts'
import { asksForViaHelp, type Command, parseCommandLine, startsWithCommand } from './command.ts'
import { COMMANDS } from './commands.ts'
import { noteOpenQuestions } from './open-questions.ts'
import { noteFailure, noteFoldedInfo, print, setVerbosity } from './output.ts'

const trace = tracer('cli')

async function runCommand(name: string, command: Command, args: string[]): Promise<number> {
  const rest = args.slice(name.split(' ').length)
  if (command.parsesOwnArguments) return command.run(rest, {})
  const { operands, values } = await parseCommandLine(name, command, rest)
  trace('%s %o %o', name, operands, values)
  if (values.help) {
    print((await import('./help/command-help.ts')).commandHelp(name, command))
    return 0
  }
  if (asksForViaHelp(values)) {
    print((await import('../via/help.ts')).viaHelp())
    return 0
  }
  if (values.quiet && values.verbose) throw usageError('give either --quiet or --verbose, not both')
  if (values.quiet || values.verbose) setVerbosity(values.quiet ? 'quiet' : 'verbose')
  try {
    return await command.run(operands, values)
  } finally {
    noteFoldedInfo()
  }
}

function fail(error: unknown): number {
  if (!(error instanceof PanelkitError)) {
    noteFailure(`internal error; please report it\n${error instanceof Error ? error.stack : error}`)
    return 1
  }
  trace('%O', error)
  noteFailure(error.message)
  return error.code === 'usage' ? 2 : 1
}

async function dispatch(args: string[]): Promise<number> {
  if (args[0] === 'help') return dispatch([...args.slice(1), '--help'])
  const found = Object.entries(COMMANDS).find(([name]) => startsWithCommand(args, name))
  if (!found) return (await import('./help/help.ts')).runWithoutCommand(args)
  const [name, [, load]] = found
  const { command } = await load()
  const status = await runCommand(name, command, args).catch(fail)
  await noteOpenQuestions(args, command.questionTopics)
  return status
}

/** Runs a command line, given without the program's name, and resolves to the exit status. */
export async function runCommandLine(args: string[]): Promise<number> {
  setVerbosity('normal')
  return dispatch(args).catch(fail)
}
