// What an output format is. The command `gen NAME` and the review page's tab are both made from this.
import type { CheckOptions } from '../check/check-panel.ts'
import type { Rule } from '../check/rule.ts'
import type { KernelTarget } from '../formats/kernel/target/target.ts'
import type { Question } from '../panel/evidence.ts'
import type { Finding } from '../panel/finding.ts'
import type { Panel, Reading } from '../panel/panel.ts'
import type { Option, Values } from '../support/options.ts'

export interface FormatOption extends Option {
  /** The review page offers only the options that have this. `placeholder` shows the default of one that takes text. */
  page?: { label: string; placeholder?: string }
}
export type FormatOptions = Record<string, FormatOption>

/** What a writer gets besides its own options. */
export interface Writing {
  /** The kernel that the user named, if the format is `forKernel`. */
  target?: KernelTarget
  force: boolean
  /** The user has set fields of the panel. */
  isEdited: boolean
  /** With `reading`, the message names that panel. */
  report(finding: Finding, reading?: Reading): void
  /** Prints a line that is no finding. The review page has no place for these. */
  note(text: string): void
}

type Write<Input, Spec extends FormatOptions> = (
  input: Input,
  values: Values<Spec>,
  writing: Writing,
) => string | Uint8Array

export type Format<Spec extends FormatOptions = FormatOptions> = {
  /** The default is `SOURCE [-o FILE]`. */
  usage?: string
  description: string
  examples: readonly string[]
  /** Its own options. Those for the source, the output file and the kernel are added. */
  options: Spec
  /** It takes `--linux` and `--kernel`. */
  forKernel?: true
  /** It takes `--firmware FILE`, to write a DBI panel's commands beside its own output. */
  withFirmware?: true
  /** It writes bytes, which a terminal gets in hex. */
  binary?: true
  /** The only topics of open questions that it depends on. The default is all. */
  questionTopics?: readonly Question['topic'][]
  /** How the panel is checked first. The default is by every rule. */
  checks?(values: Values<Spec>): CheckOptions
  /** Checks that ask for a fact which the output does not hold. */
  needlessChecks?: readonly Rule['name'][]
  /** Gives a format of text a tab on the review page, for every panel or for those that `isFor` accepts. */
  page?: { label: string; fileName(stem: string): string; isFor?(panel: Panel): boolean }
} & (
  | { writeAll: Write<readonly Reading[], Spec> }
  /** `what` completes "… can hold only one panel". */
  | { what: string; write: Write<Reading, Spec> }
)

export const defineFormat = <const Spec extends FormatOptions>(format: Format<Spec>): Format<Spec> => format

/** An option's value as a number. The writer refuses NaN, and says what the option takes. */
export function wholeNumber(text: string | undefined): number | undefined {
  if (text === undefined) return undefined
  return /^\d+$/.test(text) ? Number(text) : Number.NaN
}
