import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { type Panel, readDbiFirmware, type Spi, toDbiFirmware } from '../../../src/index.ts'
import { runCli, tempFile } from '../../support/cli.ts'
import { DBI_NODE, DBI_PANEL, descriptorFileOf, RGB_PANEL } from '../../support/spi-panels.ts'

const HEADER = [...Buffer.from('MIPI DBI'), 0, 0, 0, 0, 0, 0, 0, 1]
const TEXT = `# Made up
command 0x11
delay 120 # sleep out

command 0x36 0b1000
command 0x3a 85
command 0x29
`
/** Worked out from the layout that the kernel's panel-mipi-dbi.c describes. */
const FILE = Uint8Array.from([...HEADER, 0x11, 0, 0, 1, 120, 0x36, 1, 8, 0x3a, 1, 0x55, 0x29, 0])
const STEPS = [
  { dcs: 'exit_sleep_mode' },
  { delay: 120 },
  { dcs: 'set_address_mode 08' },
  { dcs: 'set_pixel_format 55' },
  { dcs: 'set_display_on' },
]

const withSpi = (spi: Spi): Panel => ({ ...DBI_PANEL, spi: { ...DBI_PANEL.spi, ...spi } })

test.for([TEXT, TEXT.replaceAll('\n', '\r\n'), FILE])(
  'a node and its commands give the file, and pass the check',
  async (content) => {
    const source = [tempFile('node.dts', DBI_NODE), '--commands', tempFile('commands', content)]
    const output = tempFile('out.bin', '')
    const { status, stderr } = await runCli(['gen', 'firmware', ...source, '-o', output])
    expect([status, [...readFileSync(output)]]).toEqual([0, [...FILE]])
    expect(stderr).toMatch(/^install the file as \/lib\/firmware\/acme,square\.bin, or as acme-square\.bin for .*\n$/)
    expect(await runCli(['check', ...source])).toMatchObject({
      status: 0,
      stdout: expect.not.stringMatching(/DSI|warning:/),
    })
  },
)

test.for([TEXT, FILE])('either form is a source too', async (content) => {
  const { stdout, stderr } = await runCli(['import', tempFile('commands', content), '--json'])
  expect(JSON.parse(stdout)).toEqual({ formatVersion: 1, connector: 'spi', spi: { on: STEPS } })
  expect(stderr).toContain('[dbi-only-commands]')
})

test('a DSI panel keeps its bus, and codes without 0x are not taken for decimal', async () => {
  const on = async (text: string) => {
    const dsi = tempFile('dsi.yaml', 'formatVersion: 1\nconnector: dsi\n')
    return JSON.parse((await runCli(['import', dsi, '--commands', tempFile('c.txt', text), '--json'])).stdout).dsi.on
  }
  expect(await on(TEXT)).toEqual(STEPS)
  expect(await on('command 11\ndelay 120\ncommand 29\n')).toEqual([STEPS[0], STEPS[1], STEPS[4]])
})

test('a long wait is split, and joined again', () => {
  const file = toDbiFirmware(withSpi({ on: [{ dcs: '11', delay: 510 }, { delay: 1 }], postOn: [{ dcs: '29' }] }))
  expect([...file]).toEqual([...HEADER, 0x11, 0, 0, 1, 255, 0, 1, 255, 0, 1, 1, 0x29, 0])
  expect(readDbiFirmware(file).readings[0]?.panel.spi?.on).toEqual([STEPS[0], { delay: 511 }, STEPS[4]])
})

test.for<[Panel, RegExp]>([
  [withSpi({ on: [{ dcs: `B0${' 01'.repeat(256)}` }] }), /B0 of spi\.on\[0\]: it has 256 parameters.*at most 255/],
  [withSpi({ postOn: [{ dcs: '00 80' }] }), /spi\.postOn\[0\].*means a wait/],
  [withSpi({ on: [{ dcs: '2C 01 02' }] }), /16-bit pixels/],
  [withSpi({ on: [{ delay: 5 }] }), /no start-up commands.*--commands/],
  [withSpi({ unsupported: ['a read'] }), /would lack a read/],
  [{ ...DBI_PANEL, compatible: `a,${'b'.repeat(34)}` }, /room for 35 characters/],
  [RGB_PANEL, /over DPI; use "panelkit gen driver"/],
])('what the file cannot hold is refused: %#', async ([panel, message]) => {
  const { status, stdout, stderr } = await runCli(['gen', 'firmware', descriptorFileOf(panel)])
  expect([status === 0, stdout, stderr]).toEqual([false, '', expect.stringMatching(message)])
})

test('255 parameters fit', () => {
  expect(toDbiFirmware(withSpi({ on: [{ dcs: `B0${' 01'.repeat(255)}` }] }))).toHaveLength(16 + 2 + 255)
})

test.for([['firmware'], ['dts', '--dc-gpio', 'gpio0,1,0'], ['rpi', '--dc-gpio', '24']])(
  'gen %s names once each thing that panel-mipi-dbi cannot do',
  async ([format = '', ...options]) => {
    const panel = withSpi({
      writeOnly: false,
      supplies: [{ name: 'power' }, { name: 'io' }, { name: 'avdd' }],
      reset: [{ assert: 10 }, { release: 200 }],
      pins: [{ name: 'bias' }],
      postOn: [{ dcs: '0A 01' }],
      off: [{ dcs: 'enter_sleep_mode' }],
    })
    const { status, stderr } = await runCli(['gen', format, descriptorFileOf(panel), ...options])
    expect(status, stderr).toBe(0)
    const lines = stderr.split('\n').filter((line) => line.includes('panel-mipi-dbi '))
    for (const loss of [
      'avdd',
      'asks for 10 ms',
      'asks for 200',
      'no pins',
      'spi.postOn',
      'takes 0A for reads',
      'spi.off',
    ])
      expect(
        lines.filter((line) => line.includes(loss)),
        loss,
      ).toHaveLength(1)
  },
)

test.for<[string | Uint8Array, RegExp]>([
  [FILE.with(15, 2), /version 2/],
  [FILE.subarray(0, -1), /ends inside the command 29 at byte 27/],
  [FILE.subarray(0, 23), /ends inside the command 36/],
  [FILE.subarray(0, 16), /no commands/],
  ['command 0x11\ncommand 0x36 256', /line 2: "256" is not a whole number up to 255/],
  ['command 0x11\ndelay 1 2', /line 2: expected/],
  [`command 0xb0${' 1'.repeat(256)}`, /at most 255 parameters/],
  ['command 0x11\n'.repeat(20_001), /more than 20000/],
])('a broken file is refused: %#', ([content, message]) => {
  expect(() => readDbiFirmware(content)).toThrow(message)
})

test('a file with any one byte changed is refused clearly, or gives the same bytes again', () => {
  let read = 0
  for (let at = HEADER.length; at < FILE.length; at++) {
    for (const value of [1, 2, 3, 0x7f, 0xff]) {
      const file = FILE.with(at, value)
      let panel: Panel
      try {
        panel = readDbiFirmware(file).readings[0]!.panel
      } catch (error) {
        expect(error).toMatchObject({ code: 'invalid-input' })
        continue
      }
      expect(toDbiFirmware(panel)).toEqual(file)
      read++
    }
  }
  expect(read).toBeGreaterThan(20)
})
