import { expect, test } from 'vitest'
import { readRpiConfig, toRpiConfig } from '../../../src/index.ts'
import { modesOf } from '../../../src/panel/mode.ts'
import { runCli, tempFile } from '../../support/cli.ts'
import { expectValidOrRefused, readPaste, SVGA } from '../modeline/pasted.ts'
import { CONFIGS, DBI, DPI, DSI, STOCK, TIMING } from './samples.ts'

async function converted(text: string, ...flags: string[]) {
  const { stdout, stderr } = await runCli(['gen', 'rpi', tempFile('config.txt', text), ...flags])
  return { lines: stdout.replace(/^#.*\n/gm, ''), stderr }
}

test.for([DSI, DBI, `${DPI}dtparam=backlight-gpio=44\ndtparam=rotate=90\n`, `[pi4]\n${DPI}[all]\n`])(
  'new lines come back as they were: %#',
  async (text) => expect((await converted(STOCK + text)).lines).toBe(text),
)

test('what is not understood is named, with the nearest name, and kept under its filter', async () => {
  const rest = 'dtparam=hsync_invert\ndpi_timigs=1\n[pi4]\ngpio=18=op,dh\n[all]\ndtoverlay=acme-touch\ndtparam=swap\n'
  const { lines, stderr } = await converted(DPI + rest)
  expect(lines).toBe(DPI + rest)
  expect(stderr).toMatch(/dpi_timigs \(did you mean dpi_timings\?\), gpio, acme-touch.*did you mean hsync-invert\?/s)
})

test("an option replaces the source's parameter, and another overlay does not get it", async () => {
  expect((await converted(`${DPI}dtparam=rotate=90`, '--rotate', '180')).lines).toBe(`${DPI}dtparam=rotate=180\n`)
  const sets = ['connector=dpi', 'busFormat=RGB888_1X24'].flatMap((setting) => ['--set', setting])
  const { lines, stderr } = await converted(DSI, '--force', ...sets)
  expect([lines, stderr]).toEqual([DPI, expect.stringContaining('dsi0 belonged to vc4-kms-dsi-generic')])
})

test.for([
  ['rgb888,rgb-order=bgr', 'BGR888_1X24', /bgr888.*rgb-order=bgr/s],
  ['bgr888,rgb-order=rgb', 'RGB888_1X24', /rgb888.*rgb-order=rgb/s],
  ['rgb888,rgb-order=grb', undefined, /rgb888.*rgb-order=grb/s],
  ['rgb565,rgb-order=bgr', undefined, /rgb565.*rgb-order=bgr/s],
  ['bus-format=0x100e', undefined, /bus-format=0x100e/],
] as const)('%s is the bus format %s, and is written back', async ([parameters, busFormat, written]) => {
  const text = DPI.replace('rgb888', parameters)
  expect((await readPaste(text)).panel.busFormat).toBe(busFormat)
  expect((await converted(text)).lines).toMatch(written)
})

test('an order does not undo a bus format that the user sets', async () => {
  expect((await converted(`${DPI}dtparam=rgb-order=bgr`, '--set', 'busFormat=RGB888_1X24')).lines).toBe(DPI)
})

test.for([
  ['0x6f005', TIMING, ['PHSYNC', 'NVSYNC'], ['DE_HIGH', 'PIXDATA_DRIVE_POSEDGE'], 'RGB666_1X18'],
  ['0x10227', TIMING, ['NHSYNC', 'PVSYNC'], ['PIXDATA_DRIVE_NEGEDGE'], 'BGR888_1X24'],
  ['0x70016', TIMING.replace('800 0', '800 1'), ['NVSYNC'], ['DE_HIGH', 'PIXDATA_DRIVE_POSEDGE'], 'RGB666_1X24_CPADHI'],
] as const)('dpi_output_format=%s', async ([bits, timing, flags, busFlags, busFormat]) => {
  const { panel, said } = await readPaste(`dpi_output_format=${bits}\ndpi_timings=${timing}`)
  expect(panel).toMatchObject({ busFormat, busFlags, modes: [{ ...SVGA, flags }] })
  expect(said.some((text) => text.startsWith('rpi-polarity'))).toBe(flags.length + busFlags.length < 4)
})

test("the firmware's GRB becomes rgb-order", async () => {
  expect((await converted(`dpi_output_format=0x37\ndpi_timings=${TIMING}`)).lines).toMatch(/,rgb888\n.*rgb-order=grb/s)
})

test.for<[string, string, [string, number][]]>([
  ['a filter that changes nothing', STOCK + DPI, [['', 40]]],
  [
    'a filter that changes a figure',
    `${DPI}[pi5]\ndtparam=hfp=50`,
    [
      ['', 40],
      ['pi5:', 50],
    ],
  ],
  [
    'shared lines',
    CONFIGS.filters,
    [
      ['pi4:', 30],
      ['pi5:', 50],
    ],
  ],
  [
    'a model that reads another',
    `[pi4]\n${DPI}[cm4]\ndtparam=hfp=50`,
    [
      ['pi4:', 40],
      ['cm4:', 50],
    ],
  ],
  [
    'two types of filter',
    `[pi4]\n${DPI}[gpio4=1]\ndtparam=hfp=50`,
    [
      ['pi4:', 40],
      ['pi4:gpio4=1:', 50],
    ],
  ],
  ['lines for all after a filter', `[pi4]\n${DPI}[all]\ndtparam=hfp=50`, [['pi4:', 50]]],
])('%s', ([, text, panels]) => {
  const found = readRpiConfig(text).readings.map(({ aliases, panel }) => [
    aliases![0],
    panel.timings![0]!.hfrontPorch.typ,
  ])
  expect(found).toEqual(panels.map(([filters, porch]) => [`${filters}vc4-kms-dpi-generic`, porch]))
})

test('DSI parameters without their overlay are not taken for DPI', async () => {
  const { panel } = await readPaste(DSI.replace(/.*\n/, ''))
  expect(panel.dsi).toEqual({ lanes: 3, format: 'RGB666_PACKED', flags: ['MODE_VIDEO'] })
})

test.for([
  [{ on: [{ dcs: '11' }] }, /needs commands.*gen driver/],
  [{ flags: [] }, /command mode/],
  [{ lanes: undefined }, /dsi.lanes/],
  [{ format: 'RGB101010' }, /cannot send RGB101010/],
] as const)('the DSI overlay is refused for %j', ([dsi, says]) => {
  const { panel } = readRpiConfig(DSI).readings[0]!
  expect(() => toRpiConfig({ ...panel, dsi: { ...panel.dsi, ...dsi } })).toThrow(says)
})

test('a kept line stays one line', () => {
  const { panel } = readRpiConfig(DPI).readings[0]!
  expect(toRpiConfig(panel, { extras: { lines: ['gpio=1\nkernel=x'] } })).not.toMatch(/^kernel/m)
})

test("a mode number gives the standard's mode, and wins over a timing that it does not select", async () => {
  const { panel, said } = await readPaste(`dpi_group=2\ndpi_mode=9\ndpi_timings=${TIMING.replace('800', '802')}`)
  expect(panel).toEqual({ connector: 'dpi', modes: [{ ...SVGA, flags: ['PHSYNC', 'PVSYNC'] }] })
  expect(said).toEqual([expect.stringContaining('dpi_timings has no effect')])
  const { readings } = await readPaste(CONFIGS.number)
  expect(readings.map(({ panel }) => modesOf(panel)[0]!.clock)).toEqual([40000, 74250])
})

test("beside a panel, a monitor's mode number is no second panel", async () => {
  const { readings, said } = await readPaste(`hdmi_group=1\nhdmi_mode=16\n${DPI}`)
  expect([readings.length, said]).toEqual([1, [expect.stringContaining('hdmi_group, hdmi_mode')]])
})

test.for([
  ['hdmi_group=2\nhdmi_mode=87', 'selects a custom timing'],
  ['hdmi_group=1\nhdmi_mode=65', 'selects a custom timing'],
  ['hdmi_group=2\nhdmi_mode=88', 'no DMT mode of the Pi'],
  ['hdmi_group=1\nhdmi_mode=5', 'interlaced'],
  ['hdmi_mode=4', 'needs hdmi_group=1'],
  ['hdmi_group=2\nhdmi_mode=87\nhdmi_cvt 1024 600 60 6', 'cvt 1024 600 60"'],
  [DPI.replace('generic', 'generc'), 'did you mean vc4-kms-dpi-generic?'],
  [DPI.replace('dpi-generic', 'dsi-7inch'), 'has a panel of its own'],
  [DPI + 'gpio=1\n'.repeat(5000), 'more than 5000 settings'],
  [`${DPI}dtparam=${'a,'.repeat(1000)}`, 'more than 1000 overlays and parameters'],
])('refuses case %#', ([text, says]) => expect(readPaste(text!)).rejects.toThrow(says))

test('damaged files give valid descriptors or a typed error', () =>
  expectValidOrRefused(Object.values(CONFIGS), readRpiConfig))
