import type { Wording } from '../mcp/tool.ts'
import { usageError } from '../panel/errors.ts'
import { defineCommand } from './command.ts'
import { findingLines } from './output.ts'

async function loadWording(): Promise<Wording> {
  const [{ summary }, { diffLines }, { resultLines }] = await Promise.all([
    import('./summary.ts'),
    import('./diff-text.ts'),
    import('./find.ts'),
  ])
  return {
    summary,
    findings: (findings) => findingLines(findings, false),
    diff: (diff, sides, isWhole) => diffLines(diff, sides, { isWhole }),
    matches: resultLines,
  }
}

export const command = defineCommand({
  usage: '[FOLDER...]',
  operands: [0, Infinity],
  description:
    "Runs a Model Context Protocol server on standard input and output, through which your AI assistant answers a datasheet's open questions. It reads and writes only under each FOLDER, or else under the current one. The pages that the assistant looks at go to its provider.",
  options: {},
  examples: ['panelkit mcp datasheets linux'],
  async run(folders) {
    // Desktop programs often start their servers there.
    if (folders.length === 0 && process.cwd() === '/')
      throw usageError('the current folder is /, which holds every file; name a folder, as in "panelkit mcp ~/panels"')
    const { serve } = await import('../mcp/server.ts')
    serve(folders.length > 0 ? folders : ['.'], await loadWording())
    return 0
  },
})
