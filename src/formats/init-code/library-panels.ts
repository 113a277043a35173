// A file of a display library holds the init code of one panel or of many, each under a name.
import { PanelkitError, usageError } from '../../panel/errors.ts'
import type { Reading, Source } from '../../panel/panel.ts'
import { didYouMean } from '../../panel/suggest.ts'
import { readingOfInitCode } from './apply.ts'
import type { InitCode } from './read.ts'

export interface LibraryPanel {
  /** Of its table, its variable or its class. */
  name: string
  /** What the file says beside the commands. */
  reading: Reading
  code?: InitCode
}

export const MOST_LIBRARY_PANELS = 256

export const librarySource = (panels: readonly LibraryPanel[], origin: string): Source => ({
  readings: panels.map(({ name, reading, code }) => ({
    ...(code ? readingOfInitCode(code, `${origin}${panels.length > 1 ? `:${name}` : ''}`, reading) : reading),
    aliases: [name],
  })),
  findings: [],
})

/** The code that `--commands FILE` or `--commands FILE:NAME` asks for. */
export function pickedCode(panels: readonly LibraryPanel[], path: string, name?: string): InitCode {
  const codes = new Map(panels.flatMap((panel) => (panel.code ? [[panel.name, panel.code] as const] : [])))
  const names = [...codes.keys()]
  if (names.length === 0) throw new PanelkitError('not-found', 'the file has no commands; give it as SOURCE')
  if (name === undefined && names.length > 1)
    throw usageError(
      `the file has the commands of ${names.length} panels; pass --commands ${path}:NAME with one of ${names.slice(0, 30).join(', ')}`,
    )
  const code = codes.get(name ?? names[0] ?? '')
  if (code) return code
  const hint = didYouMean(name ?? '', names) || `; it has ${names.slice(0, 30).join(', ')}`
  throw new PanelkitError('not-found', `the file has no commands under the name "${name}"${hint}`)
}
