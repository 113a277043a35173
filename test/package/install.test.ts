// Installs the package as users do. It needs the npm registry, cmake and the arm64 cross compiler.
import { execFileSync, spawnSync } from 'node:child_process'
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { runPage } from '../docs/run-page.ts'
import { answerSheet, SHEET, startServer } from '../mcp/support.ts'
import { ROOT } from '../support/needs.ts'

const work = mkdtempSync(join(tmpdir(), 'panelkit-install-'))
const repository = join(work, 'repository')
afterAll(() => rmSync(work, { recursive: true, force: true }))

const run = (cwd: string, program: string, args: string[], env = {}) =>
  execFileSync(program, args, { cwd, encoding: 'utf8', env: { ...process.env, ...env }, stdio: 'pipe' })

/** An empty project with the package installed in it. */
function install(name: string, args: string[], env = {}): string {
  const project = join(work, name)
  mkdirSync(project)
  writeFileSync(join(project, 'package.json'), '{ "type": "module", "private": true }')
  run(project, 'npm', ['install', '--prefer-offline', ...args], env)
  return project
}

const bin = (project: string) => join(project, 'node_modules/.bin/panelkit')

function expectMainJob(project: string) {
  expect(run(project, bin(project), ['gen', 'kernel', 'auo,b089aw01-v2'])).toContain('.unprepare = 1010,')
  cpSync(join(ROOT, 'examples'), project, { recursive: true })
  expect(run(project, bin(project), ['gen', 'modeline', 'panel.yaml'])).toContain('71.10 1280 1328 1360 1440')
  expect(run(project, process.execPath, ['panel-simple-entry.js'])).toContain('.compatible = "acme,lv070ws1",')
}

function expectBacklight(project: string) {
  const device = join(project, 'root/sys/class/backlight/panel')
  mkdirSync(device, { recursive: true })
  for (const [file, text] of Object.entries({ brightness: '10', max_brightness: '200', type: 'raw' }))
    writeFileSync(join(device, file), text)
  run(project, bin(project), ['backlight', 'set', '50%', '--sysroot', 'root'])
  expect(readFileSync(join(device, 'brightness'), 'utf8').trim()).toBe('100')
}

/** What the command says of an I2C bus that is an ordinary file: only the addon gets as far as the ioctl. */
function tryI2c(project: string): string {
  mkdirSync(join(project, 'root/dev'), { recursive: true })
  writeFileSync(join(project, 'root/dev/i2c-3'), '')
  return spawnSync(bin(project), ['show', 'i2c:3', '--force', '--sysroot', 'root'], { cwd: project, encoding: 'utf8' })
    .stderr
}

function expectTypes(project: string) {
  const source = `
    import { checkPanel, decodeEdid, getPanel, openBacklight, type Panel, simulate, toKernelEntry } from 'panelkit'
    import { createMockBackend } from 'panelkit/mock'
    const panel: Panel = getPanel('auo,b089aw01-v2')
    export const entry: string = toKernelEntry(panel)
    export const clock: number | undefined = decodeEdid(new Uint8Array()).modes[0]?.clock
    export const level: number = (await (await openBacklight({ backend: createMockBackend({ panel }) })).get()).brightness
    export const time: number | undefined = (await simulate(panel)).events[0]?.timeMs
    // @ts-expect-error: no such connector
    checkPanel({ connector: 'vga' })`
  writeFileSync(join(project, 'use.ts'), source)
  const args = ['--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2022', 'use.ts']
  expect(spawnSync(join(ROOT, 'node_modules/.bin/tsc'), args, { cwd: project, encoding: 'utf8' })).toMatchObject({
    stdout: '',
    status: 0,
  })
}

// A repository of the working tree's files, so that uncommitted changes are tested and no build output leaks in.
beforeAll(() => {
  for (const file of run(ROOT, 'git', ['ls-files', '-coz', '--exclude-standard']).split('\0')) {
    if (!file || !existsSync(join(ROOT, file))) continue
    mkdirSync(dirname(join(repository, file)), { recursive: true })
    cpSync(join(ROOT, file), join(repository, file))
  }
  const identity = [
    '-c',
    'user.name=panelkit tests',
    '-c',
    'user.email=tests@example.invalid',
    '-c',
    'commit.gpgsign=false',
  ]
  for (const args of [
    ['init', '-q'],
    ['add', '.'],
    [...identity, 'commit', '-qm', 'Snapshot'],
  ])
    run(repository, 'git', args)
})

describe('from a tarball', () => {
  let tarball: string
  beforeAll(() => {
    const checkout = join(work, 'checkout')
    run(work, 'git', ['clone', '-q', repository, checkout])
    symlinkSync(join(ROOT, 'node_modules'), join(checkout, 'node_modules'))
    tarball = join(checkout, run(checkout, 'npm', ['pack', '--silent']).trim())
  })

  test('holds both prebuilt addons, and nothing that users do not need', () => {
    const files = run(work, 'tar', ['-tzf', tarball])
      .trim()
      .split('\n')
      .map((file) => file.replace('package/', ''))
    expect(files).toEqual(
      expect.arrayContaining([
        'prebuilds/linux-x64/panelkit.node',
        'prebuilds/linux-arm64/panelkit.node',
        'dist/panel.schema.json',
      ]),
    )
    const needed =
      /^(dist\/.*\.(c?js|d\.ts|json|html|css|txt|1)|examples\/.*|systemd\/.*|prebuilds\/.*\.node|native\/.*\.(cc|h)|udev\/.*\.rules|scripts\/(install|precompile|build-native)\.js|binding\.gyp|package\.json|README\.md|LICENSE)$/
    expect(files.filter((file) => !needed.test(file))).toEqual([])
  })

  test('serves an assistant once the packages that it asks for are installed', async () => {
    const project = install('assistant', ['--ignore-scripts', tarball])
    const { stderr } = spawnSync(bin(project), ['mcp'], { cwd: project, input: '', encoding: 'utf8' })
    const packages = /npm install (.+)/.exec(stderr)![1]!.split(' ')
    run(project, 'npm', ['install', '--prefer-offline', '--ignore-scripts', ...packages])
    writeFileSync(join(project, 'sheet.pdf'), SHEET)
    const server = await startServer(project, [], {}, bin(project))
    onTestFinished(() => server.client.close())
    expect(await server.pictures({ source: 'sheet.pdf', pages: [3] })).toHaveLength(1)
    await answerSheet(server, 'sheet.pdf')
    expect(await server.ask('write', { source: 'sheet.pdf' })).toMatch(/Wrote .*-entry\.c\nWrote .*-review\.html/)
  })

  test('works whole with install scripts off', () => {
    const project = install('no scripts é', ['--ignore-scripts', tarball])
    expectMainJob(project)
    expectTypes(project)
    expectBacklight(project)
    expect(tryI2c(project)).toMatch(/ioctl/i)
  })

  test('runs every command in the README, without the optional packages, and saves its bytecode', (context) => {
    const project = install('readme', [tarball])
    expect(existsSync(join(project, 'node_modules/onnxruntime-web'))).toBe(false)
    expect(
      existsSync(join(project, `node_modules/panelkit/dist/cli/bytecode-${process.version}-${process.arch}`)),
    ).toBe(true)
    runPage(context, 'README.md', bin(project))
  })

  test('with no prebuilt addon and a compiler that fails, leaves everything but I2C', () => {
    run(work, 'tar', ['-xzf', tarball])
    run(work, 'tar', ['-czf', 'bare.tgz', '--exclude=prebuilds', 'package'])
    const project = install('no-addon', [join(work, 'bare.tgz')], { CXX: 'false' })
    expectMainJob(project)
    expectBacklight(project)
    expect(tryI2c(project)).toContain("needs panelkit's native addon")
    run(project, process.execPath, ['node_modules/panelkit/scripts/build-native.js'])
    expect(tryI2c(project)).toMatch(/ioctl/i)
  })
})

test('from a git URL, builds itself and the addon', () => {
  const project = install('from-git', [`git+file://${repository}`])
  expectMainJob(project)
  expectTypes(project)
  expect(tryI2c(project)).toMatch(/ioctl/i)
})
