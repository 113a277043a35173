// What lies in `outside` must be neither read nor written.
import { execFileSync, spawnSync } from 'node:child_process'
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { requireServerPackages } from '../../src/mcp/packages.ts'
import { runCli } from '../support/cli.ts'
import { PROGRAM, put, type Server, SHEET, startServer } from './support.ts'

const top = mkdtempSync(join(tmpdir(), 'panelkit-mcp-'))
// Its name starts with that of the served folder.
const [inside, outside, second, home] = ['work', 'work-private', 'second', 'home'].map((name) => join(top, name)) as [
  string,
  string,
  string,
  string,
]
const OUTSIDE = 'leads outside the folders'
const PANELS = 'drivers/gpu/drm/panel'
const source = 'auo,b089aw01-v2'
const DSI_PANEL = {
  formatVersion: 1,
  compatible: 'acme,dsi',
  connector: 'dsi',
  bpc: 8,
  size: { width: 68, height: 121 },
  modes: [
    {
      clock: 64000,
      hactive: 720,
      hfrontPorch: 40,
      hsyncLen: 10,
      hbackPorch: 40,
      vactive: 1280,
      vfrontPorch: 16,
      vsyncLen: 4,
      vbackPorch: 16,
    },
  ],
  dsi: { lanes: 4, format: 'RGB888', flags: ['MODE_VIDEO'], on: [{ dcs: '11' }, { delay: 120 }, { dcs: '29' }] },
}
let server: Server

function link(name: string, target: string) {
  mkdirSync(dirname(join(inside, name)), { recursive: true })
  symlinkSync(target, join(inside, name))
}

beforeAll(async () => {
  const entry = (await runCli(['gen', 'kernel', source])).stdout
  for (const folder of [inside, outside, second]) put(folder, 'sheet.pdf', SHEET)
  for (const folder of [inside, outside]) put(folder, `linux/${PANELS}/panel-simple.c`, entry)
  put(inside, 'panel.js', `require('node:fs').writeFileSync(${JSON.stringify(join(outside, 'ran'))}, '')`)
  put(inside, 'panel.ts', 'export default {}')
  mkdirSync(home)
  execFileSync('mkfifo', [join(inside, 'pipe')])
  link('near.pdf', 'sheet.pdf')
  link('far.pdf', join(outside, 'sheet.pdf'))
  link('away', '../work-private')
  link('dangling', join(outside, 'new'))
  link('loop', 'loop')
  link('program.yaml', 'panel.js')
  link(`linked-file/${PANELS}/panel-simple.c`, join(outside, `linux/${PANELS}/panel-simple.c`))
  link(`linked-folder/${PANELS}`, join(outside, `linux/${PANELS}`))
  link('dangling-output/auo-b089aw01-v2-entry.c', join(outside, 'new.c'))
  link('linked-output/auo-b089aw01-v2.yaml', join(outside, 'sheet.pdf'))
  server = await startServer(top, ['work', 'second'], { HOME: home })
})
afterAll(async () => {
  await server.client.close()
  rmSync(top, { recursive: true })
})

test.each(['sheet.pdf', 'near.pdf', 'away/../work/sheet.pdf', join(second, 'sheet.pdf')])('%s opens', async (name) => {
  expect(await server.ask('open', { source: name })).toContain('has 3 pages')
})

test.each([
  ['open', { source: join(outside, 'sheet.pdf') }, OUTSIDE],
  ['open', { source: '../work-private/sheet.pdf' }, OUTSIDE],
  ['open', { source: '../work-private/absent.pdf' }, OUTSIDE],
  ['open', { source: 'far.pdf' }, OUTSIDE],
  ['open', { source: 'away/sheet.pdf' }, OUTSIDE],
  ['open', { source: 'dangling' }, OUTSIDE],
  ['open', { source: 'loop' }, 'a loop of symbolic links'],
  ['open', { source: 'pipe' }, 'only ordinary files'],
  ['open', { source: '-' }, 'there is no file'],
  ['open', { source: 'a\0b' }, 'null character'],
  ['open', { source: 'panel.js' }, 'does not run'],
  ['open', { source: 'panel.ts' }, 'does not run'],
  ['open', { source: 'program.yaml' }, 'does not run'],
  ['open', { source: 'drm:made-up-1' }, 'is hardware'],
  ['open', { source: 'i2c:made-up' }, 'is hardware'],
  ['open', { source: 'sheet.pdf', commands: 'far.pdf' }, OUTSIDE],
  ['open', { source: 'sheet.pdf', commands: 'far.pdf:table' }, OUTSIDE],
  ['open', { source: 'sheet.pdf', timingFrom: 'far.pdf' }, OUTSIDE],
  ['open', { source: 'sheet.pdf', timingFrom: 'away:acme,a' }, OUTSIDE],
  ['open', { source: 'sheet.pdf', timingFrom: 'linked-file' }, OUTSIDE],
  ['open', { source: 'sheet.pdf', timingFrom: 'linked-folder:acme,a' }, OUTSIDE],
  ['open', { source: 'sheet.pdf', timingFrom: 'panel.js' }, 'does not run'],
  ['open', { source: 'sheet.pdf', timingFrom: 'panel.js:acme,a' }, 'does not run'],
  ['open', { source: 'sheet.pdf', timingFrom: 'program.yaml:acme,a' }, 'does not run'],
  ['open', { source: 'sheet.pdf', timingFrom: 'drm:made-up-1' }, 'is hardware'],
  ['open', { source: 'linked-file' }, OUTSIDE],
  ['open', { source: 'linked-folder' }, OUTSIDE],
  ['view', { source: 'far.pdf', pages: [1] }, OUTSIDE],
  ['read_text', { source: 'far.pdf', page: 1 }, OUTSIDE],
  ['list_files', { folder: 'away' }, OUTSIDE],
  ['compare', { source, other: 'far.pdf' }, OUTSIDE],
  ['compare', { source, other: 'panel.js' }, 'does not run'],
  ['find_in_kernel', { source, kernel: 'away/linux' }, OUTSIDE],
  ['find_in_kernel', { source, kernel: 'linked-file' }, OUTSIDE],
  ['find_in_kernel', { source, kernel: 'linked-folder' }, OUTSIDE],
  ['find_in_kernel', { source, kernel: 'sheet.pdf' }, 'is no folder'],
  ['write', { source, folder: outside }, OUTSIDE],
  ['write', { source, folder: 'away/new' }, OUTSIDE],
  ['write', { source, folder: 'new/../../work-private' }, OUTSIDE],
  ['write', { source, folder: 'dangling' }, OUTSIDE],
  ['write', { source, folder: 'dangling-output', overwrite: true }, OUTSIDE],
  ['write', { source, folder: 'linked-output', overwrite: true }, OUTSIDE],
])('%s refuses %j', async (tool, input, says) => {
  expect(await server.refusal(tool, input)).toContain(says)
  expect(readdirSync(outside).sort()).toEqual(['linux', 'sheet.pdf'])
  expect(readFileSync(join(outside, 'sheet.pdf')).equals(Buffer.from(SHEET))).toBe(true)
})

test('an include is read only from inside', async () => {
  const size = (mm: number) => `width-mm = <${mm}>; height-mm = <80>;`
  const timing = `clock-frequency = <9000000>; hactive = <480>; vactive = <272>; hfront-porch = <2>; hsync-len = <41>;
    hback-porch = <2>; vfront-porch = <2>; vsync-len = <10>; vback-porch = <2>;`
  const tree = (file: string) =>
    `/dts-v1/;\n/ { panel: panel { compatible = "panel-dpi"; ${size(100)} panel-timing { ${timing} }; }; };\n#include "${file}"\n`
  for (const folder of [inside, join(outside, 'linux')]) put(folder, 'size.dtsi', `&panel { ${size(137)} };\n`)
  link('far.dtsi', join(outside, 'linux/size.dtsi'))
  const opened = (file: string) => server.ask('open', { source: put(inside, 'board.dts', tree(file)), restart: true })
  expect(await opened('size.dtsi')).toContain('137 × 80 mm')
  for (const file of ['far.dtsi', '../work-private/linux/size.dtsi'])
    expect(await opened(file)).toContain('100 × 80 mm')
})

test("a driver's header is read only from inside", async () => {
  const driver = (await runCli(['gen', 'driver', put(inside, 'dsi.json', JSON.stringify(DSI_PANEL))])).stdout
  put(inside, 'size.h', '#define WIDTH 137\n')
  link('far.h', put(outside, 'linux/private.h', '#define WIDTH 138\n'))
  const opened = (file: string) => {
    const text = `#include "${file}"\n#ifndef WIDTH\n#define WIDTH 100\n#endif\n${driver.replace(/(width_mm = )68/, '$1WIDTH')}`
    return server.ask('open', { source: put(inside, 'driver.c', text), restart: true })
  }
  expect(await opened('size.h')).toContain('137 × 121 mm')
  for (const file of ['far.h', '../work-private/linux/private.h', join(outside, 'linux/private.h')])
    expect(await opened(file)).toContain('100 × 121 mm')
})

test('a search of a kernel tree leaves no cache', async () => {
  expect(await server.ask('find_in_kernel', { source, kernel: 'linux' })).toContain('has this panel')
  expect(readdirSync(home)).toEqual([])
})

test('a file is replaced only when asked, and a source never', async () => {
  const entry = put(inside, 'out/auo-b089aw01-v2-entry.c', 'mine')
  expect(await server.refusal('write', { source, folder: 'out' })).toContain('exists, so nothing was written')
  expect(readFileSync(entry, 'utf8')).toBe('mine')
  expect(existsSync(join(inside, 'out/auo-b089aw01-v2.yaml'))).toBe(false)
  await server.ask('write', { source, folder: 'out', overwrite: true })
  expect(readFileSync(entry, 'utf8')).toContain('.unprepare = 1010,')
  const saved = { source: 'out/auo-b089aw01-v2.yaml', folder: 'out', overwrite: true }
  expect(await server.refusal('write', saved)).toContain('is a source that you opened')
})

test('with no folder named, the current one is served', async () => {
  const own = await startServer(second)
  onTestFinished(() => own.client.close())
  expect(await own.ask('open', { source: 'sheet.pdf' })).toContain('has 3 pages')
  expect(await own.refusal('open', { source: join(inside, 'sheet.pdf') })).toContain(OUTSIDE)
})

test.each([
  [top, ['work'], 0, ''],
  [top, ['absent'], 1, 'cannot serve absent: no such file'],
  [top, ['work/sheet.pdf'], 2, 'is a file'],
  ['/', [], 2, 'name a folder'],
])('in %s, mcp %j with no input ends with %i and prints no result', (cwd, folders, status, says) => {
  const run = spawnSync(process.execPath, [PROGRAM, 'mcp', ...folders], { cwd, input: '', encoding: 'utf8' })
  expect(run).toMatchObject({ status, stdout: '', stderr: expect.stringContaining(says) })
})

test('without the optional package, the error gives the line that installs it', () => {
  expect(() => requireServerPackages(join(top, 'lib/node_modules/panelkit/dist/cli/mcp.cjs'))).toThrow(
    'npm install -g @modelcontextprotocol/server@2',
  )
})
