// The sources that are open, each with its answers so far. They are kept in memory only.
import { existsSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { findPanel } from '../catalog/index.ts'
import { DRIVER_FOLDER } from '../formats/kernel/tree-layout.ts'
import { PanelkitError, usageError } from '../panel/errors.ts'
import type { Finding } from '../panel/finding.ts'
import type { Reading, Source } from '../panel/panel.ts'
import { readingName } from '../panel/reading-name.ts'
import { sheetOf } from '../review/content.ts'
import { readCommandsFile } from '../source/read-commands.node.ts'
import { isDatasheet } from '../source/read-content.ts'
import { isModule, readSource } from '../source/read-source.ts'
import { selectPanels } from '../source/select.ts'
import { type Answer, type Answered, withAnswers } from './answers.ts'
import type { Folders } from './folders.ts'
import type { PageReader, Pages } from './pages.ts'

const MOST_NAMES = 40

export interface OpenOptions {
  panel?: string
  commands?: string
  timingFrom?: string
  ocr?: boolean
}

export interface OpenSource {
  /** The real path, or the name of a catalog panel. */
  path: string
  options: OpenOptions
  /** The real paths of the source, and of the files that its options name. */
  inputs: string[]
  bytes?: Uint8Array
  isDatasheet: boolean
  pages: Pages
  original: Reading
  /** Those that belong to no one panel. */
  findings: Finding[]
  given: Answer[]
  answered: Answered
  /** The pages that the assistant has had. It can cite no other. */
  seen: Set<number>
}

function onePanel({ readings }: Source, name: string, panel?: string): Reading {
  if (panel === undefined && readings.length > 1) {
    const names = readings.slice(0, MOST_NAMES).map(readingName).join(', ')
    throw usageError(`${name} holds ${readings.length} panels; call open with "panel", such as: ${names}`)
  }
  const [reading] = selectPanels(readings, name, { panel, all: true })
  if (!reading) throw new PanelkitError('not-found', `${name} holds no panel`)
  return reading
}

/** A file that an option names. `argument` is its real path, with any `:NAME` that picks a part of it. */
interface SecondFile {
  path: string
  argument: string
}

export class Desk {
  readonly folders: Folders
  readonly pageReader: PageReader
  readonly #open = new Map<string, OpenSource>()

  constructor(folders: Folders, pageReader: PageReader) {
    this.folders = folders
    this.pageReader = pageReader
  }

  /** The source as it stands, which is opened if it is not open yet. */
  async get(name: string): Promise<OpenSource> {
    return this.#open.get(this.#pathOf(name)) ?? this.open(name, {})
  }

  /** Reads the source anew, and forgets its answers. */
  async open(name: string, options: OpenOptions): Promise<OpenSource> {
    const source = await this.read(name, options)
    this.#open.set(source.path, source)
    return source
  }

  peek(name: string): OpenSource | undefined {
    return this.#open.get(this.#pathOf(name))
  }

  isSource(path: string): boolean {
    return [...this.#open.values()].some(({ inputs }) => inputs.includes(path))
  }

  /** The real path of a kernel tree. Its files are vetted as they are read, but its folder of drivers is listed first. */
  tree(name: string): string {
    const top = this.folders.inside(name)
    if (!existsSync(top) || !statSync(top).isDirectory())
      throw usageError(`${name} is no folder; give the top folder of a Linux tree`)
    this.folders.inside(join(top, DRIVER_FOLDER))
    return top
  }

  /** Reads a source, and does not keep it. */
  async read(name: string, options: OpenOptions): Promise<OpenSource> {
    const path = this.#pathOf(name)
    let bytes: Uint8Array | undefined
    const [commands, timing] = [options.commands, options.timingFrom].map((given) =>
      given ? this.#secondFile(given) : undefined,
    )
    const source = await this.#panels(path, { ...options, timingFrom: timing?.argument }, (content) => {
      bytes = content
    })
    const picked = onePanel(source, name, options.panel)
    const original = commands ? (await readCommandsFile(commands.argument))(picked) : picked
    return {
      path,
      options,
      inputs: [path, commands?.path ?? [], timing?.path ?? []].flat(),
      bytes,
      isDatasheet: bytes !== undefined && isDatasheet(bytes),
      pages: await this.pageReader.pagesOf(bytes && sheetOf(bytes)),
      original,
      // A fault elsewhere in a source of many panels does not stop the one that was asked for.
      findings: source.readings.length === 1 ? source.findings : [],
      given: [],
      answered: withAnswers(original, []),
      seen: new Set(),
    }
  }

  async #panels(path: string, options: OpenOptions, onContent: (bytes: Uint8Array) => void): Promise<Source> {
    const panel = path.includes('/') ? undefined : findPanel(path)
    const { timingFrom } = options
    if (panel && timingFrom)
      throw usageError(`"timingFrom" gives a datasheet its timing, but ${path} is a built-in panel`)
    if (panel) return { readings: [{ panel, findings: [] }], findings: [] }
    if (statSync(path).isDirectory()) this.tree(path)
    // OCR can outlast a client's patience, so it runs only on request. Its cache is outside the folders.
    return readSource(path, {
      ocr: options.ocr === true && { cache: false },
      wantedPanel: options.panel,
      timingFrom,
      onContent,
    })
  }

  /** The readers would split `FILE:NAME` themselves, and would run a FILE that is a program. So it is split here first. */
  #secondFile(given: string): SecondFile {
    const [, file = given, pick] = existsSync(this.folders.ordinary(given))
      ? []
      : (/^(.+):([\w,.+-]+)$/.exec(given) ?? [])
    const path = this.#pathOf(/^(drm|i2c):/.test(given) ? given : file)
    if (!path.includes('/')) throw usageError(`${file} is a built-in panel; give a file`)
    if (statSync(path).isDirectory()) this.tree(path)
    const argument = pick ? `${path}:${pick}` : path
    if (pick && existsSync(argument)) throw usageError(`${given} could mean two files; rename one of them`)
    return { path, argument }
  }

  #pathOf(name: string): string {
    if (/^(drm|i2c):/.test(name))
      throw new PanelkitError('refused', `${name} is hardware, which this server does not touch; give a file`)
    const real = this.folders.ordinary(name)
    if (isModule(name) || isModule(real))
      throw new PanelkitError(
        'refused',
        `${name} is a program, which this server does not run; give it as YAML or JSON`,
      )
    if (existsSync(real)) return real
    if (!name.includes('/') && findPanel(name)) return name
    throw new PanelkitError('not-found', `there is no file or catalog panel "${name}"; list_files shows the files`)
  }
}
