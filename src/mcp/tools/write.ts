import { existsSync, mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import * as z from 'zod'
import { PanelkitError } from '../../panel/errors.ts'
import { fileError, writeAtomically } from '../../support/files.ts'
import type { Desk } from '../desk.ts'
import { fittingOutputs, OUTPUT_NAMES, type OutputFile, outputFile, refusalLines, reviewPageFile } from '../outputs.ts'
import { whatIsOpen } from '../questions.ts'
import { defineTool, pathArgument, sourceArgument } from '../tool.ts'

/** Every target is vetted before anything is written. */
function save(desk: Desk, folder: string, outputs: readonly OutputFile[], overwrite: boolean): string[] {
  const files = outputs.flatMap(({ fileName, content }) =>
    content === undefined ? [] : { path: desk.folders.ordinary(join(folder, fileName)), content },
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
  for (const { path, content } of files) {
    try {
      mkdirSync(dirname(path), { recursive: true })
      if (overwrite) writeAtomically(path, content)
      else writeFileSync(path, content, { flag: 'wx' })
    } catch (cause) {
      throw fileError(`write ${path}`, cause)
    }
  }
  return files.map(({ path }) => `Wrote ${path}`)
}

export const write = defineTool({
  description:
    'The last step. Writes the descriptor (YAML), the outputs that you name, and the review page, on which a person sees each of your answers beside its place in the sheet and confirms it. The files are named after the panel. An output that check calls blocked is left out, with the reason. Afterwards, tell the user to open the review page, and what the sheet does not state.',
  input: z.strictObject({
    source: sourceArgument,
    folder: pathArgument.optional().describe("It is made if need be. The default is the server's first folder"),
    outputs: z
      .array(z.enum(OUTPUT_NAMES))
      .optional()
      .describe(
        "kernel: a panel-simple or panel-edp entry. dts: an overlay. driver: for a DSI or RGB panel that needs commands. firmware: a DBI panel's commands for panel-mipi-dbi. The default is what the panel needs",
      ),
    linux: z.string().max(20).optional().describe('The Linux release to write for, such as 6.12'),
    overwrite: z.boolean().optional().describe('Replaces files that exist'),
  }),
  changes: 'files',
  async run({ source: name, folder = '.', outputs, linux, overwrite = false }, desk, wording) {
    const real = desk.folders.inside(folder)
    const source = await desk.get(name)
    const files = [await outputFile('descriptor', source)]
    for (const output of new Set(outputs ?? fittingOutputs(source.answered.reading.panel)))
      files.push(await outputFile(output, source, linux))
    files.push(reviewPageFile(source))
    return [
      ...save(desk, real, files, overwrite),
      ...files.flatMap((file) =>
        file.content === undefined
          ? refusalLines(`${file.fileName} was not written`, file, wording)
          : wording.findings(file.findings).concat(file.remark ?? []),
      ),
      ...whatIsOpen(source),
    ]
  },
})
