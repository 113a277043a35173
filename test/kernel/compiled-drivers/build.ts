// Compiles a driver as it is, and links it with the kernel's own helpers and the harness into a program.
import { execFile } from 'node:child_process'
import { randomUUID } from 'node:crypto'
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import { promisify } from 'node:util'
import { digest } from '../../support/cache.ts'
import { ownFile, type PreparedKernel } from './headers.ts'

/** The linker keeps only the functions of these that a driver reaches. */
const KERNEL_HELPERS = [
  'drivers/gpu/drm/drm_mipi_dsi.c',
  'drivers/gpu/drm/drm_mipi_dbi.c',
  'drivers/gpu/drm/drm_fourcc.c',
  'drivers/gpu/drm/drm_panel.c',
  'drivers/gpu/drm/drm_modes.c',
  'drivers/gpu/drm/drm_probe_helper.c',
  'drivers/gpu/drm/display/drm_dsc_helper.c',
  'drivers/video/videomode.c',
]
const HARNESS = ownFile('harness')
const PRELUDE = join(HARNESS, 'prelude.h')

/** Missing symbols are put a page apart from here up, below the program, where nothing is mapped. */
const FIRST_TRAP = 0x10000
const TRAP_SIZE = 0x1000

export interface Program {
  path: string
  /** The symbols that nothing defines. A run fails only if it uses one. */
  missing: string[]
}

export const missingSymbolAt = ({ missing }: Program, address: number): string | undefined =>
  missing[Math.floor((address - FIRST_TRAP) / TRAP_SIZE)]

const read = (file: string) => readFileSync(file, 'utf8')

const gcc = (kernel: PreparedKernel, args: string[]) =>
  promisify(execFile)('gcc', args, { cwd: kernel.tree, env: { ...process.env, LC_ALL: 'C' }, maxBuffer: 2 ** 26 })

/** The headers beside a file that it includes, and those that they include. */
function localHeaders(file: string, found = new Set<string>()): string[] {
  for (const [, name] of read(file).matchAll(/^\s*#\s*include\s*"(.+?)"/gm)) {
    const header = resolve(dirname(file), name!)
    if (existsSync(header) && !found.has(header)) localHeaders(header, found.add(header))
  }
  return [...found]
}

/** The other source files of a driver that is split: each has the name of a header that the driver includes. */
export const companions = (file: string): string[] =>
  localHeaders(file)
    .map((header) => header.replace(/\.h$/, '.c'))
    .filter((source) => source.endsWith('.c') && source !== file && existsSync(source))
    .filter((source) => !localHeaders(file).includes(source))

const building = new Map<string, Promise<string>>()

/** Makes a file in the cache once. It gets its name only when it is whole, so runs can share the cache. */
function cached(kernel: PreparedKernel, name: string, make: (path: string) => Promise<unknown>): Promise<string> {
  const path = join(kernel.tree, 'built', name)
  const build = async () => {
    if (existsSync(path)) return path
    mkdirSync(dirname(path), { recursive: true })
    const partial = `${path}.partial-${randomUUID()}`
    await make(partial)
    renameSync(partial, path)
    return path
  }
  if (!building.has(path)) building.set(path, build())
  return building.get(path)!
}

function compile(kernel: PreparedKernel, file: string, flags: string[]): Promise<string> {
  const inputs = [file, PRELUDE, ...localHeaders(file)].map(read)
  const name = `${basename(file, '.c')}-${digest(JSON.stringify([flags, inputs]))}.o`
  // The prelude's path is left out of the digest, so that checkouts share what they build.
  const prelude = flags.includes('-D__KERNEL__') ? ['-include', PRELUDE] : []
  const sections = ['-ffunction-sections', '-fdata-sections']
  return cached(kernel, name, (path) => gcc(kernel, [...flags, ...prelude, ...sections, '-c', file, '-o', path]))
}

function compileAsKernel(kernel: PreparedKernel, file: string, ...more: string[]): Promise<string> {
  const names = ['-DKBUILD_MODNAME="panel"', '-DKBUILD_BASENAME="panel"', '-DKBUILD_MODFILE="panel"']
  return compile(kernel, file, [...kernel.flags, ...names, '-D__KBUILD_MODNAME=panel', ...more])
}

async function commonObjects(kernel: PreparedKernel): Promise<string[]> {
  const objects = [await compile(kernel, join(HARNESS, 'process.c'), ['-O1'])]
  const own = readdirSync(HARNESS).filter((name) => name.endsWith('.c') && name !== 'process.c')
  for (const file of [...own.map((name) => join(HARNESS, name)), ...KERNEL_HELPERS]) {
    objects.push(await compileAsKernel(kernel, resolve(kernel.tree, file)))
  }
  return objects
}

/** Rejects with gcc's messages if the driver does not compile. */
export async function buildProgram(kernel: PreparedKernel, file: string): Promise<Program> {
  const objects: string[] = []
  for (const source of [file, ...companions(file)]) objects.push(await compileAsKernel(kernel, source, '-DMODULE'))
  objects.push(...(await commonObjects(kernel)))
  const link = ['-no-pie', '-Wl,--gc-sections,--wrap=mipi_dbi_enable_flush', ...objects]
  const name = `${basename(file, '.c')}-${digest(JSON.stringify([link, FIRST_TRAP, TRAP_SIZE]))}`

  const list = await cached(kernel, `${name}.missing`, async (path) => {
    const { stderr } = await gcc(kernel, [...link, '-Wl,--warn-unresolved-symbols', '-o', path])
    writeFileSync(path, JSON.stringify([...new Set(stderr.match(/(?<=undefined reference to `)\w+/g))]))
  })
  const missing: string[] = JSON.parse(read(list))
  const traps = missing.map((symbol, index) => `-Wl,--defsym=${symbol}=${FIRST_TRAP + index * TRAP_SIZE}`)
  return { path: await cached(kernel, name, (path) => gcc(kernel, [...link, ...traps, '-o', path])), missing }
}
