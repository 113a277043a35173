import { expect, test } from 'vitest'
import { type Panel, readRpiConfig, toRpiConfig } from '../../../src/index.ts'
import { runCli, tempFile } from '../../support/cli.ts'
import { DBI_PANEL, RGB_PANEL } from '../../support/spi-panels.ts'

const { on: _on, ...LINK } = DBI_PANEL.spi!
const PANEL: Panel = { ...DBI_PANEL, compatible: 'acme-tft', spi: { ...LINK, mode: 2 } }
/** The names are those of the overlay's README. */
const LINES = `dtoverlay=mipi-dbi-spi,spi0-1
dtparam=compatible=acme-tft\\0panel-mipi-dbi-spi
dtparam=speed=32000000,cpol,write-only
dtparam=width=16,height=8,x-offset=260,y-offset=20
dtparam=width-mm=22,height-mm=11
dtparam=reset-gpio=25,dc-gpio=24,backlight-gpio=18
`

test('the lines are read, and written again', async () => {
  expect(readRpiConfig(LINES).readings).toMatchObject([{ panel: PANEL, findings: [] }])
  const { stdout } = await runCli(['gen', 'rpi', tempFile('config.txt', LINES), '--set', 'compatible=acme,tft'])
  expect(stdout.replace(/^#.*\n/gm, '')).toBe(LINES)
  expect(stdout).toContain('/lib/firmware/acme-tft.bin')
})

test('defaults, unknown parameters and a compatible that binds no driver are named', () => {
  const [reading] = readRpiConfig('dtoverlay=mipi-dbi-spi,spi0-0,rotate=90,cpha=off\ndtparam=compatible=mine').readings
  expect(reading?.panel).toMatchObject({ spi: { bus: '3-wire', mode: 0 }, modes: [{ hdisplay: 320, vdisplay: 240 }] })
  expect(reading?.findings.map(({ message }) => message).join('\n')).toMatch(
    /width=320.*no driver will bind.*keeps rotate/s,
  )
})

test('pins that are left out are named', () => {
  const messages: string[] = []
  toRpiConfig(PANEL, { dcGpio: 24, report: ({ message }) => messages.push(message) })
  expect(messages).toEqual([expect.stringContaining('--reset-gpio'), expect.stringContaining('--backlight-gpio')])
})

test.for<[Panel, object, RegExp]>([
  [PANEL, {}, /stays dark.*--dc-gpio/],
  [PANEL, { dcGpio: 10 }, /GPIO 10 is taken by spi0-0/],
  [PANEL, { dcGpio: 24, resetGpio: 24 }, /GPIO 24 is taken by --reset-gpio/],
  [PANEL, { dcGpio: 24, rotate: 90 }, /cannot rotate/],
  [{ ...PANEL, spi: { ...LINK, format: 'RGB666' } }, { dcGpio: 24 }, /only RGB565.*gen dts/],
  [RGB_PANEL, {}, /can never light it; "panelkit gen driver"/],
  [{ ...RGB_PANEL, spi: undefined }, { dcGpio: 24 }, /are for DBI panels/],
])('lines that cannot work are refused: %#', ([panel, options, message]) => {
  expect(() => toRpiConfig(panel, options)).toThrow(message)
})
