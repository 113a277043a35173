import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { RPI_FORMATS } from '../../../src/formats/rpi/overlay.ts'
import { readRpiConfig } from '../../../src/formats/rpi/read.ts'
import { type RpiConfigOptions, toRpiConfig } from '../../../src/formats/rpi/write.ts'
import { modesOf } from '../../../src/panel/mode.ts'
import type { Panel } from '../../../src/panel/panel.ts'
import { runCli } from '../../support/cli.ts'
import { needKernelSource } from '../../support/kernel-source.ts'
import { needShared } from '../../support/needs.ts'
import { expectValidOrRefused, readPaste, SVGA } from '../modeline/pasted.ts'

const FIGURES = '800 0 40 128 88 600 0 1 4 23 0 0 0 60 0 40000000 1'
const PANEL: Panel = {
  connector: 'dpi',
  busFormat: 'RGB888_1X24',
  busFlags: ['DE_HIGH', 'PIXDATA_SAMPLE_POSEDGE'],
  size: { width: 162.4, height: 121.5 },
  modes: [{ ...SVGA, flags: ['NHSYNC', 'PVSYNC'] }],
}
// A panel that samples on the rising edge needs data that changes on the falling one.
const LINES = `dtoverlay=vc4-kms-dpi-generic
dtparam=clock-frequency=40000000,rgb888
dtparam=hactive=800,hfp=40,hsync=128,hbp=88
dtparam=vactive=600,vfp=1,vsync=4,vbp=23
dtparam=hsync-invert,pixclk-invert
dtparam=width-mm=162,height-mm=122
`

function write(panel: Panel, options: RpiConfigOptions = {}) {
  const said: string[] = []
  return { text: toRpiConfig(panel, { ...options, report: ({ message }) => said.push(message) }), said }
}

test('writes the overlay with its parameters, on lines that old firmware reads whole', () => {
  const { text, said } = write(PANEL, {})
  expect([text.replace(/^#.*\n/gm, ''), said]).toEqual([LINES, []])
  expect(text).not.toMatch(/.{79}/)
})

test('reads them back', async () => {
  const { panel, said } = await readPaste(`dtparam=audio=on\ndtoverlay=vc4-kms-v3d\n${LINES}[cm4]\ndtoverlay=dwc2\n`)
  expect(modesOf(panel)).toEqual(PANEL.modes)
  expect(panel).toMatchObject({ connector: 'dpi', bpc: 8, busFormat: 'RGB888_1X24', size: { width: 162, height: 122 } })
  expect([panel.busFlags, said]).toEqual([['DE_HIGH', 'PIXDATA_DRIVE_NEGEDGE', 'SYNC_DRIVE_NEGEDGE'], []])
  expect(write(panel)).toEqual(write(PANEL))
})

test("each bus format has the kernel's number, and comes back", (context) => {
  const header = readFileSync(`${needKernelSource(context, '6.12')}/include/uapi/linux/media-bus-format.h`, 'utf8')
  for (const { busFormat, code } of RPI_FORMATS) {
    expect(header).toMatch(new RegExp(`FMT_${busFormat}\\s+0x${code.toString(16)}\\b`))
    for (const text of [write({ ...PANEL, busFormat }).text, `${LINES}dtparam=bus-format=0x${code.toString(16)}`])
      expect(readRpiConfig(text).readings[0]!.panel.busFormat).toBe(busFormat)
  }
})

test('says what it assumes and what it loses', () => {
  expect(write({ modes: [SVGA, { ...SVGA, clock: 30000 }], delay: { enable: 200 } }).said).toEqual([
    expect.stringContaining('RGB666 on GPIOs 0 to 21'),
    expect.stringMatching(/HSYNC is active high.*rising edge/),
    expect.stringContaining('154 × 83 mm'),
    expect.stringContaining('any mode but 800x600@60.32, the enable delay of 200 ms'),
  ])
})

test('takes a backlight pin that the picture leaves free', () => {
  const padded: Panel = { ...PANEL, busFormat: 'RGB666_1X24_CPADHI' }
  expect(write(padded, { backlightGpio: 19, rotate: 90 }).text).toContain('\ndtparam=backlight-gpio=19,rotate=90\n')
  expect(() => write(PANEL, { backlightGpio: 19 })).toThrow('GPIO 19 carries the picture')
})

test.for<[Panel, RpiConfigOptions, string]>([
  [{ ...PANEL, connector: 'lvds' }, {}, 'this one is LVDS'],
  [{ ...PANEL, busFormat: 'RGB888_3X8' }, {}, 'cannot send'],
  [{ ...PANEL, modes: [] }, {}, 'needs a mode'],
  [{ ...PANEL, modes: [{ ...SVGA, hsyncStart: 700 }] }, {}, 'hfp would be -100'],
  [PANEL, { rotate: 45 }, '--rotate takes'],
  [PANEL, { backlightGpio: Number.NaN }, '--backlight-gpio takes'],
])('refuses to write case %#', ([panel, options, says]) => {
  expect(() => write(panel, options)).toThrow(says)
})

test.for([
  [LINES.replace(/.*\n/, ''), 'paste-repaired: line 1: panelkit assumed the overlay'],
  [LINES.replace('hsync-invert', 'hsync‑invert'), 'paste-repaired: line 5'],
  [LINES.replace('hsync-invert', 'hsync-invert=off'), 'whatever its value'],
  [LINES.replaceAll('\ndtparam=', ','), 'ignores what follows character 98'],
  [`${LINES}dtoverlay=dwc2\ndtparam=hfp=1`, 'line 8: this line does not reach the panel'],
])('reads overlay lines with a warning: %#', async ([text, says]) => {
  const { panel, said } = await readPaste(text!)
  expect([modesOf(panel), said]).toEqual([PANEL.modes, [expect.stringContaining(says!)]])
})

test("a figure that is left to the overlay's default is marked as inferred", async () => {
  const { panel, said } = await readPaste(LINES.replace('hfp=40,', ''))
  expect([modesOf(panel)[0]!.hsyncStart, Object.keys(panel.inferred!)]).toEqual([824, ['timings.0.hfrontPorch']])
  expect(said).toEqual([expect.stringContaining('hfp=24')])
})

const FIRMWARE: [string, Panel][] = [
  [`# LCD resolution and porch\n#dpi_timings=1 2 3\ndpi_timings=${FIGURES} # mine`, { connector: 'dpi' }],
  [`hdmi_timings:1=${FIGURES.slice(0, -2)}`, {}],
  [`$ vcgencmd hdmi_timings ${FIGURES} && tvservice -e "DMT 87"`, {}],
  [`[none]\ndpi_timings=1\n[all]\nenable_dpi_lcd=1\nhdmi_timings ${FIGURES}`, { connector: 'dpi' }],
]

test.for(FIRMWARE)('reads %j', async ([text, facts]) => {
  const { panel, said } = await readPaste(text)
  expect([panel, said]).toEqual([{ ...facts, modes: [SVGA] }, [expect.stringContaining('rpi-polarity')]])
})

test('each filter has a panel of its own, and the last line of one counts', async () => {
  const other = FIGURES.replace('800', '802')
  const { readings, said } = await readPaste(
    `dpi_timings=${other}\ndpi_timings=${FIGURES}\n[pi4]\ndpi_timings=${other}`,
  )
  expect(readings.map(({ aliases, panel }) => [aliases, panel.modes![0]!.hdisplay])).toEqual([
    [['dpi_timings'], 800],
    [['pi4:dpi_timings'], 802],
  ])
  expect(said).toContainEqual(expect.stringContaining('line 2: dpi_timings is given more than once'))
})

test.for([
  [FIGURES.replace('128 ', ''), 'check that no figure is missing'],
  [FIGURES.slice(0, 20), 'a timing has 17'],
  [FIGURES.replace('88', '8B'), 'h_back_porch is "8B"'],
  [FIGURES.replace('60 0', '60 1'), 'interlaced'],
])('refuses dpi_timings=%s', async ([figures, says]) => {
  await expect(readPaste(`dpi_timings=${figures}`)).rejects.toThrow(says)
})

test('damaged text gives valid descriptors or a typed error', () =>
  expectValidOrRefused([LINES, ...FIRMWARE.map(([text]) => text)], readRpiConfig))

test.for(['rpi-config.txt', 'fbset.txt', 'drm-log.txt'])('the shared case %s', async (name, context) => {
  const { stdout } = await runCli(['show', '--json', needShared(context, `cases/kernel/${name}`)])
  expect(Object.values(JSON.parse(stdout).modes[0]).slice(0, 9)).toEqual([
    28300, 800, 840, 860, 920, 480, 490, 493, 513,
  ])
})
