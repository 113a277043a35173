// What a command is: its options and help as data, and one function.
import { parseArgs } from 'node:util'
import { type PanelkitError, usageError } from '../panel/errors.ts'
import type { Question } from '../panel/evidence.ts'
import type { Option, Options, Values } from '../support/options.ts'

export type { Option, Options, Values }

export interface Command<Spec extends Options = Options> {
  /** What follows the command's name, such as `SOURCE [-o FILE]`. */
  usage: string
  /** The minimum and the maximum number of operands. */
  operands: readonly [number, number]
  /** The words that shell completion offers as operands, such as a command's actions. */
  operandChoices?: readonly string[]
  /** `run` gets every argument as it was typed, `--help` too. `options` then serves only the help and completion. */
  parsesOwnArguments?: true
  /** The only topics that its result depends on. It ends with its sources' open questions on these, or else on all. */
  questionTopics?: readonly Question['topic'][]
  description: string
  options: Spec
  /** Whole command lines. */
  examples: readonly string[]
  /** Resolves to the exit status. */
  run(operands: string[], values: Values<Spec>): Promise<number>
}

export const defineCommand = <const Spec extends Options>(command: Command<Spec>): Command<Spec> => command

/** Whether a command line starts with a command's name, which may have two words. */
export const startsWithCommand = (args: readonly string[], name: string): boolean =>
  name.split(' ').every((word, index) => word === args[index])

/** The options that every command takes, unless it parses its own arguments. */
export const COMMON_OPTIONS = {
  quiet: { help: 'print only the result and errors' },
  verbose: { help: 'print every note, such as each inferred value' },
  help: { short: 'h', help: 'show this help' },
} as const satisfies Options

/** A command's own definition of a common option wins, as for `backlight -q`. */
export const optionsOf = (command: Command): Options =>
  command.parsesOwnArguments ? command.options : { ...command.options, ...COMMON_OPTIONS, ...command.options }

interface TypedOption {
  rawName: string
  value?: string
  inlineValue?: boolean
}

async function unknownOption(typed: string, commandName: string, specs: Options): Promise<PanelkitError> {
  const { didYouMean } = await import('../panel/suggest.ts')
  const known = Object.keys(specs).map((key) => `--${key}`)
  return usageError(`unknown option ${typed}${didYouMean(typed, known) || `; see "panelkit ${commandName} --help"`}`)
}

function optionValue(spec: Option, { rawName, value, inlineValue }: TypedOption, earlier: unknown) {
  if (!spec.value) {
    if (value !== undefined) throw usageError(`${rawName} takes no value`)
    return true
  }
  if (value === undefined || (!inlineValue && value.startsWith('--')))
    throw usageError(`${rawName} needs a value: ${rawName} ${spec.value}`)
  return spec.multiple ? [...((earlier as string[]) ?? []), value] : value
}

function checkOperands(name: string, { operands: [least, most], usage }: Command, operands: string[]): void {
  if (operands.length >= least && operands.length <= most) return
  const fault = operands.length < least ? 'an argument is missing' : `unexpected argument "${operands[most]}"`
  throw usageError(`${fault}; usage: panelkit ${name} ${usage}`)
}

function tokensOf(args: string[], specs: Options) {
  const options = Object.fromEntries(
    Object.entries(specs).map(([key, { value, short }]) => [
      key,
      { type: value ? 'string' : 'boolean', ...(short && { short }) } as const,
    ]),
  )
  const { tokens } = parseArgs({ args, options, strict: false, tokens: true })
  // `-5%` is one operand, not a group of short options.
  return tokens.flatMap((token, position): typeof tokens => {
    const value = args[token.index] ?? ''
    if (token.kind !== 'option' || !/^-\d/.test(value)) return [token]
    return tokens[position - 1]?.index === token.index ? [] : [{ kind: 'positional', index: token.index, value }]
  })
}

export const asksForViaHelp = ({ via }: Record<string, unknown>): boolean => Array.isArray(via) && via.includes('help')

export async function parseCommandLine(name: string, command: Command, args: string[]) {
  const specs = optionsOf(command)
  const values: Record<string, string | string[] | boolean> = {}
  const operands: string[] = []
  for (const token of tokensOf(args, specs)) {
    if (token.kind === 'positional') operands.push(token.value)
    if (token.kind !== 'option') continue
    const spec = Object.hasOwn(specs, token.name) ? specs[token.name] : undefined
    if (!spec) throw await unknownOption(token.rawName, name, specs)
    values[token.name] = optionValue(spec, token, values[token.name])
  }
  if (!values.help && !asksForViaHelp(values)) checkOperands(name, command, operands)
  return { operands, values: values as Values<Options> }
}

// biome-ignore lint/suspicious/noExplicitAny: each command has options of its own
type Load = () => Promise<{ command: Command<any> }>

export type CommandTable = Record<string, [summary: string, load: Load]>
