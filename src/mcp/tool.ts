// What a tool is, and the arguments that several tools share.
import * as z from 'zod'
import type { PanelDiff } from '../compare/diff.ts'
import type { KernelMatch } from '../find/match.ts'
import type { Finding } from '../panel/finding.ts'
import type { Panel, Reading } from '../panel/panel.ts'
import type { Desk } from './desk.ts'

/** How the commands put their results into words. The command line lends these, so that both say the same. */
export interface Wording {
  summary(panel: Panel, name: string): string[]
  findings(findings: readonly Finding[]): string[]
  diff(diff: PanelDiff, sides: Record<'a' | 'b', { source: string; panel: string }>, isWhole: boolean): string[]
  matches(reading: Reading, matches: KernelMatch[]): string[]
}

/** Lines of text, and PNG pictures. */
export type Reply = (string | Buffer)[]

export interface Tool<Input extends z.ZodObject = z.ZodObject> {
  description: string
  input: Input
  /** What it changes. Without this, it only reads. */
  changes?: 'answers' | 'files'
  run(input: z.output<Input>, desk: Desk, wording: Wording): Promise<Reply>
}

export const defineTool = <Input extends z.ZodObject>(tool: Tool<Input>): Tool<Input> => tool

export const pathArgument = z.string().min(1).max(4096)
export const sourceArgument = pathArgument.describe('The file, as it was given to open')
export const pageArgument = z.int().min(1).describe('Counted from 1 in the file, whatever number is printed on it')

const percent = z.number().min(0).max(100)
export const areaArgument = z
  .array(percent)
  .length(4)
  .refine(([left = 0, top = 0, right = 0, bottom = 0]) => right - left >= 1 && bottom - top >= 1, {
    error: 'give [left, top, right, bottom] in percent of the page, at least 1 wide and 1 high',
  })
  .describe('[left, top, right, bottom] in percent of the whole page, from its top left corner')
