import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { dbiWindowOf } from '../../../src/panel/spi/window.ts'
import { runCli, tempDir, tempFile } from '../../support/cli.ts'
import { needShared, needTools, ROOT } from '../../support/needs.ts'
import { messagesOf, onlyReadingOf, readText, spiWords } from '../init-code/spi-words.ts'
import { expectValidOrRefused } from '../modeline/pasted.ts'

const EXAMPLE = join(ROOT, 'examples/fbtft-overlay.dts')
const OVERLAY = readFileSync(EXAMPLE, 'utf8')
const LINES = 'dtoverlay=fbtft,spi0-1,st7789v,rotate=270\ndtparam=bgr,dc_pin=24,cpol,speed=8000000\n'
const LIST = 'modprobe flexfb width=240 init=-1,0x11,-2,120,-1,0x36,0x00,-1,0x3A,0x05,-1,0x29,-3\n'

test('one command gives the lines of a Raspberry Pi and the firmware', async () => {
  const firmware = join(tempDir(), 'panel.bin')
  const { stdout } = await runCli(['gen', 'rpi', EXAMPLE, '--firmware', firmware])
  expect(stdout).toContain(
    'spi0-1\ndtparam=speed=24000000,write-only\ndtparam=width=320,height=240\ndtparam=reset-gpio=25,dc-gpio=24,backlight-gpio=18',
  )
  expect(readFileSync(firmware).subarray(16).toString('hex')).toBe('1100' + '000178' + '3a0155' + '2900' + '3601e8')
})

test('the node has the same lines, with the reset level that panel-mipi-dbi needs', async () => {
  const { stdout } = await runCli(['gen', 'dts', EXAMPLE])
  for (const text of [
    '&spi0 {',
    'reg = <1>',
    'reset-gpios = <&gpio 25 0>',
    'dc-gpios = <&gpio 24 0>',
    '"gpio-backlight"',
    'backlight = <&backlight>',
  ])
    expect(stdout).toContain(text)
  expect(stdout).not.toContain('supply')
})

test('a compiled overlay reads as its source does, also where its fragments are merged', async (context) => {
  needTools(context, 'dtc')
  const input = OVERLAY.replace('&spi0 {', '&spi0 { status = "okay"; };\n&spi0 {')
  const [compiled, source] = [
    await onlyReadingOf(execFileSync('dtc', ['-q', '-@', '-O', 'dtb'], { input })),
    await onlyReadingOf(OVERLAY),
  ]
  expect([compiled.panel, compiled.wiring]).toEqual([source.panel, source.wiring])
})

// From each driver's set_var() in Linux 6.12.
test.each([
  ['st7789v,rotate=90', '36 A0'],
  ['st7735r,bgr', '36 C8'],
  ['ili9341,rotate=270', '36 30'],
  ['hx8357d,rotate=180,bgr', '36 00'],
  ['ili9163,bgr=on', '36 0C'],
  ['ili9481,rotate=270,bgr=0', '36 23'],
  ['tinylcd35,rotate=270', 'B6 00 02 3B, 36 28'],
])('%s ends with %s', async (parameters, words) => {
  expect(spiWords(await onlyReadingOf(`dtoverlay=fbtft,${parameters}`))).toBe(words)
})

test.each([
  [0, 0, 0],
  [90, 80, 0],
  [180, 0, 80],
  [270, 0, 0],
])("Raspberry Pi's minipitft13 at %i° has the offset %i, %i", async (rotate, xOffset, yOffset) => {
  const text = OVERLAY.replace('ilitek,ili9340', 'fbtft,minipitft13').replace(
    '<90>;',
    `<${rotate}>; width = <240>; height = <240>;`,
  )
  expect(dbiWindowOf((await onlyReadingOf(text)).panel.modes[0])).toEqual({ width: 240, height: 240, xOffset, yOffset })
})

// From set_var() in Adafruit's driver.
test.each([
  [0, 52, 40],
  [90, 40, 52],
  [180, 53, 40],
  [270, 40, 53],
])('a minipitft13 of 135 × 240 at %i° has the offset %i, %i', async (rotate, xOffset, yOffset) => {
  const properties = [`rotate=${rotate}`, 'width=135', 'height=240']
  const reading = await onlyReadingOf(OVERLAY.replace('ilitek,ili9340', 'fbtft,minipitft13'), { properties })
  expect(dbiWindowOf(reading.panel.modes[0])).toMatchObject({ xOffset, yOffset })
  expect(messagesOf(reading, 'fbtft-key')).toContain('in its middle')
})

const WITH_OVERRIDES = `${OVERLAY.replace('display@1', 'tft: display@1')}
/ { __overrides__ { speed = <&tft>, "spi-max-frequency:0"; rotate = <&tft>, "rotate:0"; }; };`.replace(
  '/plugin/;',
  '/plugin/;\n/ { };',
)

test("--property gives an overlay's parameters, to its source and to its compiled form", async (context) => {
  needTools(context, 'dtc')
  for (const input of [WITH_OVERRIDES, execFileSync('dtc', ['-q', '-@', '-O', 'dtb'], { input: WITH_OVERRIDES })]) {
    expect(messagesOf(await onlyReadingOf(input), 'fbtft-loss')).toContain('--property NAME=VALUE')
    const reading = await onlyReadingOf(input, { properties: ['rotate=180', 'speed=64000000', 'bgr=off'] })
    expect(spiWords(reading)).toMatch(/36 80$/)
    expect(reading.panel).toMatchObject({ spi: { maxFrequency: 64_000_000 }, modes: [{ hdisplay: 240 }] })
    expect(reading.findings).toEqual([])
  }
})

test('a wrong --property is named', async () => {
  await expect(readText(OVERLAY, { properties: ['rotate=left'] })).rejects.toThrow('rotate takes a whole number')
  await expect(readText(OVERLAY, { properties: ['dc-gpios=5'] })).rejects.toThrow('cannot set dc-gpios')
  const reading = await onlyReadingOf(OVERLAY, { properties: ['rotat=90'] })
  expect(messagesOf(reading, 'fbtft-key')).toContain('not carried over: rotat')
})

test.each([
  ['&spidev1 { status = "disabled"; };', '&spidev1'],
  ['/ { fragment@0 { target = <&spidev1>; __overlay__ { status = "disabled"; }; }; };', '&spidev1'],
  ['/ { fragment@0 { target-path = "spi0/spidev@1"; __overlay__ { status = "disabled"; }; }; };', 'spidev@1'],
  ['/ { fragment@0 { target = <&spi0>; __overlay__ { spidev@1 { status = "disabled"; }; }; }; };', 'spidev@1'],
])('the spidev that would hold the chip select is named: %s', async (part, name) => {
  expect(messagesOf(await onlyReadingOf(OVERLAY + part), 'fbtft-loss')).toContain(`turns off ${name},`)
})

test('the curves are called lost only if no code is asked for', async () => {
  expect(messagesOf(await onlyReadingOf(LINES), 'fbtft-loss')).toBe('')
  expect(messagesOf(await onlyReadingOf(OVERLAY.replace('ili9340', 'ili9341')), 'fbtft-loss')).toContain('gamma curves')
})

test('gamma is masked as the driver does it', async () => {
  const curve = Array(16).fill('c1').join(' ')
  const sent = Array(16).fill('01').join(' ')
  expect(spiWords(await onlyReadingOf(`dtoverlay=fbtft,st7735r,gamma=${curve};${curve}`))).toBe(
    `36 C0, E0 ${sent}, E1 ${sent}`,
  )
})

test('without init, the code is asked for, and the address mode follows it', async () => {
  const config = tempFile('config.txt', LINES)
  const asked = await runCli(['gen', 'firmware', config])
  expect([asked.stdout, asked.stderr]).toEqual(['', expect.stringContaining('--commands FILE')])
  const { stdout } = await runCli(['show', '--json', config, '--commands', tempFile('init.txt', LIST)])
  const panel = JSON.parse(stdout)
  expect(spiWords({ panel })).toBe('11, 120 ms, 36 00, 3A 05, 29, 36 68')
  expect(panel.spi).toMatchObject({ bus: '4-wire', mode: 2, maxFrequency: 8_000_000 })
  expect(panel.spi.unsupported).toBeUndefined()
})

test.each([
  [OVERLAY.replace('rotate', 'rotation'), 'fbtft-key', 'rotation (did you mean rotate?)'],
  [LINES.replace('dc_pin', 'dc-pin'), 'fbtft-key', 'dc-pin (did you mean dc_pin?)'],
  [OVERLAY.replace('bgr;', 'bgr = <0>;'), 'fbtft-key', 'turns BGR on'],
  [OVERLAY.replace('25 1', '25 0'), 'fbtft-key', 'marked active high'],
  [OVERLAY.replace('bgr;', 'regwidth = <16>;'), 'fbtft-unsupported', 'commands of 16 bits'],
])('what is doubtful or lost is named: %#', async (text, rule, message) => {
  expect(messagesOf(await onlyReadingOf(text), rule)).toContain(message)
})

test.each([
  [OVERLAY.replace('ilitek,ili9340', 'solomon,ssd1306'), /ssd1306 does not take/],
  [OVERLAY.replace('ilitek,ili9340', 'acme,tft'), /does not know what/],
  [OVERLAY.replace('<90>', '<45>'), /rotate is 45/],
  [OVERLAY.replace('0x2000078', '0x2000078 0x05'), /value 3 of init/],
  ['dtoverlay=acme35a:rotate=90', /its .dtbo or .dts file as SOURCE.*--property/],
  ['dtoverlay=fbtft,st7789', /did you mean "st7789v"/],
])('what cannot be converted is refused: %#', (text, message) => expect(readText(text)).rejects.toThrow(message))

test('the shared case is a DBI panel of 205 × 320, which fbtft turns', async (context) => {
  const { stdout } = await runCli(['list', needShared(context, 'cases/spi/fbtft-offset.txt')])
  expect(stdout).toMatch(/SPI +205x320, turned to 320x205\n/)
})

test('the shared node takes its commands, and is listed without a rate', async (context) => {
  const node = needShared(context, 'cases/spi/dbi-node.dts')
  expect((await runCli(['check', node, '--commands', needShared(context, 'cases/spi/dbi-commands.txt')])).status).toBe(
    0,
  )
  expect((await runCli(['list', node])).stdout).toMatch(/ 320x480\n/)
})

test('damaged text gives valid descriptors or a typed error', () =>
  expectValidOrRefused([OVERLAY, LINES, LIST], readText))
