// Kernel modules: the stock ones, those of a test, and patched copies of the panel drivers.
import { execFileSync, spawnSync } from 'node:child_process'
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
import { availableParallelism } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { digest } from '../../support/cache.ts'
import { tempDir } from '../../support/cli.ts'
import { ensureKernel, rigFile } from './kernel.ts'

export interface BuiltModules {
  /** The paths of the .ko files, in the order of the Kbuild file or else of their names. */
  modules: string[]
  /** What the compiler and modpost printed at W=1: empty for a clean build. */
  warnings: string
}

const PANEL_FOLDER = 'drivers/gpu/drm/panel'
const STOCK_FOLDERS = {
  'panel-simple': PANEL_FOLDER,
  'panel-edp': PANEL_FOLDER,
  'panel-lvds': PANEL_FOLDER,
  'panel-mipi-dbi': 'drivers/gpu/drm/tiny',
  drm_mipi_dbi: 'drivers/gpu/drm',
  drm_dma_helper: 'drivers/gpu/drm',
  'i2c-stub': 'drivers/i2c',
}

/** The path of a module that was built with the kernel. */
export const stockModule = (name: keyof typeof STOCK_FOLDERS): string =>
  join(ensureKernel().out, STOCK_FOLDERS[name], `${name}.ko`)

function filesIn(folder: string): Record<string, string> {
  const names = readdirSync(folder).filter((name) => /\.[ch]$|^Kbuild$/.test(name))
  return Object.fromEntries(names.sort().map((name) => [name, readFileSync(join(folder, name), 'utf8')]))
}

function compile(files: Record<string, string>, target: string): void {
  const partial = mkdtempSync(`${target}.partial-`)
  try {
    for (const [name, text] of Object.entries(files)) writeFileSync(join(partial, name), text)
    const { status, stderr } = spawnSync(
      'make',
      ['-s', `-j${availableParallelism()}`, '-C', ensureKernel().out, 'ARCH=um', 'W=1', `M=${partial}`, 'modules'],
      { encoding: 'utf8' },
    )
    if (status !== 0) throw new Error(`the module build failed:\n${stderr}`)
    writeFileSync(join(partial, 'warnings'), stderr)
    renameSync(partial, target)
  } catch (error) {
    rmSync(partial, { recursive: true, force: true })
    // Another process may have finished first.
    if (!existsSync(target)) throw error
  }
}

/**
 * Builds a folder, or files given by name and text; the result is cached by content.
 * Each .c file is one module unless there is a Kbuild file. Any of them may include "rig.h".
 */
export function buildModules(sources: string | URL | Record<string, string>): BuiltModules {
  const folder = sources instanceof URL ? fileURLToPath(sources) : sources
  const own = typeof folder === 'string' ? filesIn(folder) : folder
  const objects = Object.keys(own).flatMap((name) => (name.endsWith('.c') ? `${name.slice(0, -2)}.o` : []))
  const files = { Kbuild: `obj-m := ${objects.join(' ')}\n`, 'rig.h': readFileSync(rigFile('rig.h'), 'utf8'), ...own }
  const cache = `${ensureKernel().out}-modules`
  const target = join(cache, digest(JSON.stringify(files)))
  mkdirSync(cache, { recursive: true })
  if (!existsSync(target)) compile(files, target)
  const names = readFileSync(join(target, 'modules.order'), 'utf8').match(/[^/\n]+(?=\.o$)/gm) ?? []
  return {
    modules: names.map((name) => join(target, `${name}.ko`)),
    warnings: readFileSync(join(target, 'warnings'), 'utf8'),
  }
}

/** A git repository, removed when the test ends, with a copy of the files that a panel's patch series touches. */
export function scratchTree(): string {
  const tree = tempDir()
  const bindings = 'Documentation/devicetree/bindings'
  for (const part of [
    'Makefile',
    'MAINTAINERS',
    PANEL_FOLDER,
    `${bindings}/display`,
    `${bindings}/vendor-prefixes.yaml`,
  ]) {
    cpSync(join(ensureKernel().source, part), join(tree, part), { recursive: true })
  }
  git(tree, ['init'])
  git(tree, ['add', '.'])
  git(tree, ['commit', '--message=Linux'])
  return tree
}

function git(tree: string, args: string[], input?: string): void {
  const env = { PATH: process.env.PATH, GIT_CONFIG_NOSYSTEM: '1' }
  execFileSync('git', ['-c', 'user.name=rig', '-c', 'user.email=rig@localhost', ...args], {
    cwd: tree,
    env,
    input,
    stdio: 'pipe',
  })
}

/** Applies a series to a `scratchTree` with `git am`. */
export const applySeries = (tree: string, series: string): void => git(tree, ['am'], series)

/** Builds one panel driver, such as `panel-simple`, as it stands in `tree`. */
export const buildPanelDriver = (tree: string, name: string): BuiltModules =>
  buildModules({ [`${name}.c`]: readFileSync(join(tree, PANEL_FOLDER, `${name}.c`), 'utf8') })
