// The folders that the server was given. Every path is judged by where it leads once all its links are followed.
import { lstatSync, readdirSync, readlinkSync, realpathSync, statSync } from 'node:fs'
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path'
import { PanelkitError, usageError } from '../panel/errors.ts'
import { fileError } from '../support/files.ts'

/** As in Linux. */
const MOST_LINKS = 40
/** Reading a file in these can reach a device. */
const KERNEL_FOLDERS = ['/sys', '/proc']

const holds = (folder: string, path: string) => {
  const way = relative(folder, path)
  return way.split(sep)[0] !== '..' && !isAbsolute(way)
}

function isLink(path: string): boolean {
  try {
    return lstatSync(path).isSymbolicLink()
  } catch {
    return false
  }
}

/** Like realpath, but the path need not exist, and a dangling link gives the file that writing to it would create. */
function destination(path: string, links = 0): string {
  try {
    return realpathSync.native(path)
  } catch {
    if (dirname(path) === path) return path
  }
  const last = join(destination(dirname(path), links), basename(path))
  if (!isLink(last)) return last
  if (links >= MOST_LINKS) throw new PanelkitError('refused', `${path} is a loop of symbolic links`)
  return destination(resolve(dirname(last), readlinkSync(last)), links + 1)
}

function realFolder(name: string): string {
  try {
    if (!statSync(name).isDirectory()) throw usageError(`${name} is a file; give the folder that holds it`)
    return realpathSync.native(name)
  } catch (cause) {
    throw fileError(`serve ${name}`, cause)
  }
}

export class Folders {
  /** Real paths. A relative path starts from the first. */
  readonly roots: readonly string[]

  constructor(names: readonly string[]) {
    this.roots = names.map(realFolder)
  }

  /** The real path, which need not exist. The refusal is the same whether or not something is there. */
  inside(path: string): string {
    if (path.includes('\0')) throw usageError('a path cannot hold a null character')
    const real = destination(isAbsolute(path) ? path : `${this.roots[0]}${sep}${path}`)
    if (KERNEL_FOLDERS.some((folder) => holds(folder, real)))
      throw new PanelkitError('refused', `${path} is one of the kernel's files, and this server touches no hardware`)
    if (this.roots.some((root) => holds(root, real))) return real
    throw new PanelkitError(
      'refused',
      `${path} leads outside the folders that this server was given (${this.roots.join(', ')}); ask the user to copy it there, or to add its folder to "panelkit mcp"`,
    )
  }

  /** As `inside`, but it also refuses a device, a pipe or a socket. */
  ordinary(path: string): string {
    const real = this.inside(path)
    try {
      const stats = statSync(real, { throwIfNoEntry: false })
      if (!stats || stats.isFile() || stats.isDirectory()) return real
    } catch (cause) {
      throw fileError(`open ${path}`, cause)
    }
    throw new PanelkitError('refused', `${path} is a device, a pipe or a socket; this server opens only ordinary files`)
  }

  /** The names in a folder, without the hidden ones. A folder's name ends in a slash. */
  list(path: string): string[] {
    const real = this.inside(path)
    try {
      const entries = readdirSync(real, { withFileTypes: true }).filter(({ name }) => !name.startsWith('.'))
      return entries.map((entry) => `${entry.name}${entry.isDirectory() ? '/' : ''}`).sort()
    } catch (cause) {
      throw fileError(`list ${path}`, cause)
    }
  }
}
