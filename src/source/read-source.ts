import { existsSync, type Stats, statSync } from 'node:fs'
import { basename } from 'node:path'
import { catalogHint, findPanel } from '../catalog/index.ts'
import type { DriverOptions } from '../driver-code/options.ts'
import type { DeviceTreeReadOptions } from '../formats/devicetree/read.ts'
import { type OcrOptions, ocrEngine } from '../ocr/ocr.ts'
import { PanelkitError, usageError } from '../panel/errors.ts'
import { inFile } from '../panel/finding.ts'
import type { Source } from '../panel/panel.ts'
import { fileError, readBounded } from '../support/files.ts'
import { SIZE_LIMITS } from '../support/size-limit.ts'
import { tracer } from '../support/trace.ts'
import { includesBeside } from './open-include.node.ts'
import { type ContentOptions, isDatasheet, readContent } from './read-content.ts'
import { selectPanels } from './select.ts'

const trace = tracer('source')

/** The options of `readSource`. */
export interface SourceOptions extends DeviceTreeReadOptions, DriverOptions {
  /** The root under which `drm:` and `i2c:` sources are looked for. */
  sysroot?: string
  /** For a folder: runs its drivers only as far as their modes and links, which is much quicker. */
  withoutCommands?: boolean
  /** For a kernel tree: the name of the panel that you will pick. If panel-simple or panel-edp has it, no driver is run. */
  wantedPanel?: string
  /** Read an I2C bus that is not known to be a display's. */
  force?: boolean
  /** How pictures in a PDF datasheet are read, or false to leave them unread. */
  ocr?: OcrOptions | false
  /** For a datasheet: another source, or a chip's datasheet, that gives the timing for the panel's resolution. `SOURCE:NAME` picks one of its panels. */
  timingFrom?: string
  /** Receives the bytes of the file or of standard input. Use it if you need them too, because a pipe can be read only once. */
  onContent?: (bytes: Uint8Array) => void
}

export const isModule = (path: string): boolean => /\.[cm]?[jt]s$/.test(path)

function statIfPresent(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false })
  } catch (cause) {
    throw fileError(`read ${path}`, cause)
  }
}

const fromFile = ({ readings, findings }: Source, file: string): Source => ({
  readings: readings.map((reading) => ({
    ...reading,
    findings: inFile(reading.findings, file),
    ...(reading.node && { node: { ...reading.node, file } }),
  })),
  findings: inFile(findings, file),
})

const bytesOf = (name: string) => readBounded(name, Math.max(...Object.values(SIZE_LIMITS)))
const notADatasheet = (name: string) =>
  usageError(`--timing-from gives a datasheet its timing, but ${name} is not a datasheet; change its mode with --set`)

/** A datasheet stays unread, because only the panel's resolution shows which of its tables is wanted. */
async function secondDocument(argument: string, options: SourceOptions): Promise<ContentOptions['timingFrom']> {
  const [, file = '', panel] = existsSync(argument) ? [] : (/^(.+):([\w,.+-]+)$/.exec(argument) ?? [])
  const path = existsSync(file) ? file : argument
  const bytes =
    path === '-' || (statIfPresent(path)?.isDirectory() === false && !isModule(path)) ? bytesOf(path) : undefined
  // The folder is left out, because the name goes into descriptors and review pages.
  const name = path === '-' ? 'standard input' : basename(path)
  if (bytes && isDatasheet(bytes)) return { name, content: bytes }
  const { readings } = await (bytes ? readFile(path, options, bytes) : readSource(path, options))
  const picked = selectPanels(readings, path, { panel: path === file ? panel : undefined, all: true })
  return { name, content: { readings: picked, findings: [] } }
}

async function readFile(name: string, given: SourceOptions, bytes = bytesOf(name)): Promise<Source> {
  const { onContent, ocr, timingFrom, ...others } = given
  onContent?.(bytes)
  if (timingFrom !== undefined && !isDatasheet(bytes)) throw notADatasheet(name)
  const second =
    timingFrom === undefined ? undefined : await secondDocument(timingFrom, { ...others, wantedPanel: undefined })
  const options = { ...others, ocr: ocrEngine(ocr), timingFrom: second }
  if (name === '-') return readContent(bytes, 'standard input', options)
  return fromFile(await readContent(bytes, name, { openInclude: includesBeside(name), ...options }), name)
}

/**
 * Reads the panels of a catalog name, a file, a kernel tree, `-`, `drm:CONNECTOR` or `i2c:BUS`.
 * A file wins over a catalog panel of the same name. A `.ts` or `.js` file is run as a module.
 */
export async function readSource(name: string, options: SourceOptions = {}): Promise<Source> {
  trace('reading %s', name)
  if (options.timingFrom === '-' && name === '-')
    throw usageError('only one of SOURCE and --timing-from can be standard input')
  const isNoFile = () =>
    /^(drm|i2c):/.test(name) || isModule(name) || (statIfPresent(name)?.isDirectory() ?? findPanel(name))
  if (options.timingFrom !== undefined && isNoFile()) throw notADatasheet(name)
  if (/^(drm|i2c):/.test(name)) return (await import('./read-hardware.ts')).readHardware(name, options)
  if (name === '-') return readFile(name, options)
  const stats = statIfPresent(name)
  const panel = stats && !stats.isDirectory() ? undefined : findPanel(name)
  if (panel) return { readings: [{ panel, findings: [] }], findings: [] }
  if (!stats) {
    const looksLikePath = /[/\\]|\.[a-z]\w*$/i.test(name)
    throw new PanelkitError(
      'not-found',
      looksLikePath ? `no such file: ${name}` : `no file or catalog panel "${name}"${catalogHint(name)}`,
    )
  }
  if (stats.isDirectory()) return (await import('./read-folder.node.ts')).readFolder(name, options)
  if (isModule(name)) return (await import('./read-module.ts')).readModule(name)
  return readFile(name, options)
}
