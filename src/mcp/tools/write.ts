import { existsSync, mkdirSync, writeFileSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import * as z from 'zod'
import { PanelkitError } from '../../panel/errors.ts'
import { pageWithContent } from '../../review/content.ts'
import { emptyPage } from '../../review/empty-page.node.ts'
import { fileStem, type Subject, type Written, writeOutput } from '../../review/outputs.ts'
import { fileError, writeAtomically } from '../../support/files.ts'
import type { Desk, OpenSource } from '../desk.ts'
import { whatIsOpen } from '../questions.ts'
import { defineTool, pathArgument, sourceArgument } from '../tool.ts'

function subjectOf({ path, options, findings, answered: { reading, settings } }: OpenSource): Subject {
  const commands = options.commands && basename(options.commands)
  return { name: basename(path), reading, sourceFindings: findings, settings, commands }
}

function reviewPage(source: OpenSource): Written {
  const { name, commands, reading, sourceFindings } = subjectOf(source)
  const { answers, settings } = source.answered
  const text = pageWithContent(emptyPage(), {
    name,
    commands,
    source: { readings: [reading], findings: [...sourceFindings] },
    settings: [],
    assistance: { answers, settings },
    bytes: source.bytes,
  })
  return { fileName: `${fileStem(reading)}-review.html`, text, findings: [] }
}

/** Every target is vetted before anything is written. */
function save(desk: Desk, folder: string, outputs: readonly Written[], overwrite: boolean): string[] {
  const files = outputs.flatMap(({ fileName, text }) =>
    text === undefined ? [] : { path: desk.folders.ordinary(join(folder, fileName)), text },
  )
  for (const { path } of files) {
    if (desk.isSource(path))
      throw new PanelkitError('refused', `${path} is a source that you opened; give another "folder"`)
    if (!overwrite && existsSync(path))
      throw new PanelkitError(
        'refused',
        `${path} exists, so nothing was written; give another "folder", or "overwrite": true if you wrote it or the user agrees`,
      )
  }
  for (const { path, text } of files) {
    try {
      mkdirSync(dirname(path), { recursive: true })
      if (overwrite) writeAtomically(path, text)
      else writeFileSync(path, text, { flag: 'wx' })
    } catch (cause) {
      throw fileError(`write ${path}`, cause)
    }
  }
  return files.map(({ path }) => `Wrote ${path}`)
}

export const write = defineTool({
  description:
    'The last step. Writes the descriptor (YAML), the outputs that you name, and the review page, on which a person sees each of your answers beside its place in the sheet and confirms it. The files are named after the panel. An output that the errors of check forbid is left out, with the reason. Afterwards, tell the user to open the review page, and what the sheet does not state.',
  input: z.strictObject({
    source: sourceArgument,
    folder: pathArgument.optional().describe("It is made if need be. The default is the server's first folder"),
    outputs: z
      .array(z.enum(['kernel', 'dts', 'driver']))
      .optional()
      .describe(
        'kernel (the default): a panel-simple or panel-edp entry. dts: an overlay. driver: a DSI or SPI driver',
      ),
    linux: z.string().max(20).optional().describe('The Linux release to write for, such as 6.12'),
    overwrite: z.boolean().optional().describe('Replaces files that exist'),
  }),
  changes: 'files',
  async run({ source: name, folder = '.', outputs = ['kernel'], linux, overwrite = false }, desk, wording) {
    const real = desk.folders.inside(folder)
    const source = await desk.get(name)
    const subject = subjectOf(source)
    const written = [await writeOutput('descriptor', subject, {})]
    for (const output of new Set(outputs)) written.push(await writeOutput(output, subject, linux ? { linux } : {}))
    written.push(reviewPage(source))
    return [
      ...save(desk, real, written, overwrite),
      ...written.flatMap(({ fileName, refusal, findings }) => [
        ...(refusal ? [`${fileName} was not written. ${refusal}`] : []),
        ...wording.findings(findings),
      ]),
      ...whatIsOpen(source),
    ]
  },
})
