// The panels of a kernel tree. Running its drivers takes seconds, so the result is cached; every failure of the cache is ignored.
import { createHash } from 'node:crypto'
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { join, relative, resolve } from 'node:path'
import { gunzipSync, gzipSync } from 'node:zlib'
import { BINDING_FILES, DRIVER_FOLDER } from '../formats/kernel/tree-layout.ts'
import { PanelkitError } from '../panel/errors.ts'
import { hasErrors } from '../panel/finding.ts'
import { readingName } from '../panel/reading-name.ts'
import { cacheFolder, dropOldest } from '../support/cache.node.ts'
import { fileError, readBounded, writeAtomically } from '../support/files.ts'
import { MIB, SIZE_LIMITS } from '../support/size-limit.ts'
import { asText } from '../support/text.ts'
import { tracer } from '../support/trace.ts'
import type { KernelDrivers } from './search.ts'
import { SPI_CHIP_FILES } from './spi-chips.ts'

const trace = tracer('find')

/** One for each tree, of about 100 KiB. */
const MOST_ENTRIES = 20
const ENTRY_NAME = /^[\da-f]{32}\.json\.gz$/

export interface Tree extends KernelDrivers {
  /** The panels and files that could not be read whole. */
  unread: string[]
}

const digest = (text: string) => createHash('sha256').update(text).digest('hex').slice(0, 32)

function fileStamp(path: string): string {
  const stats = statSync(path, { throwIfNoEntry: false })
  return `${path} ${stats?.size} ${stats?.mtimeMs} ${stats?.ctimeMs}`
}

/** Changes with any file that the reader may open, and with this code's own file, which every build writes anew. */
function treeStamp(top: string): string {
  const isWholeTree = existsSync(join(top, DRIVER_FOLDER))
  const folder = isWholeTree ? join(top, DRIVER_FOLDER) : top
  try {
    const names = readdirSync(folder, { recursive: isWholeTree, encoding: 'utf8' })
    const sources = names.filter((name) => /\.[ch]$/.test(name)).map((name) => join(folder, name))
    const others = [BINDING_FILES.dualLink, ...SPI_CHIP_FILES].map((path) => join(top, path))
    return digest([import.meta.filename, ...others, ...sources.sort()].map(fileStamp).join())
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== 'ENOTDIR') throw fileError(`read the kernel tree ${top}`, cause)
    throw new PanelkitError('usage', `${top} is a file; give the top folder of a Linux tree`)
  }
}

const isSpiDriver = (path: string) =>
  existsSync(path) && /\bstruct spi_driver\b/.test(asText(readBounded(path, SIZE_LIMITS['kernel source'])))

export async function readTree(top: string): Promise<Tree> {
  const { readings, findings } = await (await import('../source/read-folder.node.ts')).readFolder(top, {})
  const entries = readings.map(({ file = top, locations = {}, ...reading }) => ({
    ...reading,
    file: relative(top, file),
    locations: locations[''] ? { '': locations[''] } : undefined,
  }))
  const files = findings.flatMap(({ file, rule }) => (file && rule === 'code-not-run' ? relative(top, file) : []))
  const spiDrivers = SPI_CHIP_FILES.filter((file) => isSpiDriver(join(top, file)))
  return {
    entries,
    spiDrivers,
    unread: [...files, ...readings.filter(({ findings }) => hasErrors(findings)).map(readingName)],
  }
}

/** gzip's checksum finds damage. */
function cached(path: string, stamp: string): Tree | undefined {
  try {
    const saved = JSON.parse(gunzipSync(readFileSync(path), { maxOutputLength: 256 * MIB }).toString())
    return saved.stamp === stamp ? saved.tree : undefined
  } catch (error) {
    trace('not in the cache: %s', (error as Error).message)
    return undefined
  }
}

export async function loadTree(directory: string, cache: string | false = cacheFolder('find')): Promise<Tree> {
  const top = resolve(directory)
  const stamp = treeStamp(top)
  if (cache === false) return readTree(top)
  const path = join(cache, `${digest(top)}.json.gz`)
  const saved = cached(path, stamp)
  if (saved) return saved
  const tree = await readTree(top)
  try {
    mkdirSync(cache, { recursive: true, mode: 0o700 })
    writeAtomically(path, gzipSync(JSON.stringify({ stamp, tree })), { flush: false })
    dropOldest(cache, ENTRY_NAME, MOST_ENTRIES)
  } catch (error) {
    trace('not cached: %s', (error as Error).message)
  }
  return tree
}
