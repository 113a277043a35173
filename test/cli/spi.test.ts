import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, expect, test } from 'vitest'
import { runCli } from '../support/cli.ts'
import { ROOT } from '../support/needs.ts'

const folder = mkdtempSync(join(tmpdir(), 'panelkit-'))
afterAll(() => rmSync(folder, { recursive: true }))
function file(name: string, text: string) {
  writeFileSync(join(folder, name), text)
  return join(folder, name)
}

const DBI = join(ROOT, 'examples/dbi-panel.yaml')
const mode =
  'modes: [{clock: 9000, hactive: 400, hfrontPorch: 8, hsyncLen: 4, hbackPorch: 8, vactive: 400, vfrontPorch: 4, vsyncLen: 2, vbackPorch: 4}]'
const bare = file('bare.yaml', `formatVersion: 1\n${mode}\n`)
const rgb = file('rgb.yaml', `formatVersion: 1\nconnector: dpi\n${mode}\n`)
const code = file(
  'init.c',
  'Generic_Short_Write_1P(0xB0, 0x01);\nDCS_Short_Write_NP(0x11);\ndelay_ms(120);\nDCS_Short_Write_NP(0x29);\n',
)

async function run(command: string, source: string, ...settings: string[]) {
  const { stdout, stderr } = await runCli([
    command,
    source,
    '--commands',
    code,
    ...settings.flatMap((one) => ['--set', one]),
  ])
  return stdout + stderr
}

test('commands for a DPI panel ask for the kind of SPI, and never advise DSI', async () => {
  const asked = await run('check', rgb)
  expect(asked).toContain('--set spi.bus=3-wire')
  expect(asked).not.toMatch(/dsi\.|connector=dsi|lane/i)
  expect(await run('check', rgb, 'spi.bus=3-wire')).not.toContain('spi.bus')
})

test('a user who says DSI keeps the types of the packets', async () => {
  expect(await run('show', rgb, 'connector=dsi')).toMatch(/generic +B0 01/)
})

test('a source without a connector gets a warning, until the bus is given', async () => {
  const plain = file('init.txt', '11\ndelay 120\n29\n')
  const check = async (...settings) => (await runCli(['check', bare, '--commands', plain, ...settings])).stdout
  expect(await check()).toContain('[commands-bus]')
  for (const setting of ['connector=dpi', 'connector=dsi', 'dsi.lanes=2'])
    expect(await check('--set', setting)).not.toContain('[commands-bus]')
})

test("simulate's table has no DSI columns on SPI", async () => {
  expect((await runCli(['simulate', DBI])).stdout).toMatch(/ms +command +payload\n.*soft_reset +01\n/)
})

test.each([[['gen', 'modeline', DBI]], [['fit', DBI, '--clock', '10MHz']]])('%j is refused', async (args) => {
  expect(await runCli(args)).toMatchObject({ stdout: '', stderr: expect.stringContaining('a DBI panel has none') })
})

test('preview names the glass that the commands suit', async () => {
  const [plain, own] = [await runCli(['preview', DBI]), await runCli(['preview', DBI, '--glass', 'invert,y=20'])]
  expect([plain.stderr, own.stderr]).toEqual([expect.stringContaining('needs --glass invert,y=20'), ''])
  expect(Buffer.compare(plain.bytes, own.bytes)).not.toBe(0)
  expect(await runCli(['preview', DBI, '--glass', 'ips'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('found "ips"'),
  })
})
