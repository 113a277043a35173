// C and device trees have no `inferred`, so an assistant's unconfirmed answers get a comment there.
import { assistantPaths } from '../panel/assistant-mark.ts'
import type { Panel } from '../panel/panel.ts'

export function withCaution(code: string, panel: Panel): string {
  // A path of these characters cannot end the comment.
  const paths = assistantPaths(panel).filter((path) => /^[\w.]+$/.test(path))
  if (paths.length === 0) return code
  const comment = [
    '/*',
    ' * FIXME: an assistant answered these, and no person has confirmed them:',
    ...paths.map((path) => ` *   ${path}`),
    ' * Confirm them on the review page, and take this file from there.',
    ' */\n',
  ].join('\n')
  // The licence must stay on the first line.
  return code.replace(/^(?:.*SPDX-License-Identifier.*\n)?/, (licence) => licence + comment)
}
