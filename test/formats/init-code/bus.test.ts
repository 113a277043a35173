import { expect, test } from 'vitest'
import { withSettings } from '../../../src/panel/settings.ts'
import { runCli, tempFile } from '../../support/cli.ts'
import { needShared } from '../../support/needs.ts'
import { messagesOf, onlyReadingOf, spiWords } from './spi-words.ts'

const start = (command = 'SPI_WriteComm', data = 'SPI_WriteData') =>
  `void start(void) {\n${command}(0x11);\ndelay_ms(120);\n${command}(0x3A);\n${data}(0x60);\n${command}(0x29);\n}\n`
const shift =
  'void shift(u8 v) { for (int n = 0; n < 8; n++) { SPI_DI = v >> 7; v <<= 1; SPI_CLK = 0; SPI_CLK = 1; } }\n'
const writers = (first: (level: number) => string) =>
  `${shift}void LCD_WriteCmd(u8 v) { ${first(0)} shift(v); }\nvoid LCD_WriteData(u8 v) { ${first(1)} shift(v); }\n${start('LCD_WriteCmd', 'LCD_WriteData')}`

test('functions that are named after SPI give spi, and its kind is asked for', async () => {
  const reading = await onlyReadingOf(start())
  expect(Object.keys(reading.panel)).toEqual(['spi'])
  expect(spiWords(reading)).toBe('11, 120 ms, 3A 60, 29')
  expect(reading.questions[0].fields[0].path).toBe('spi.bus')
})

test.each([
  ['3-wire', (level) => `SPI_DI = ${level}; SPI_CLK = 0; SPI_CLK = 1;`],
  ['3-wire', (level) => (level ? 'SPI1->DR = v | 0x100;' : '')],
  ['4-wire', (level) => `LCD_DC = ${level};`],
  [undefined, () => ''],
])('the functions that the file defines show the kind %s', async (kind, first) => {
  expect((await onlyReadingOf(writers(first))).panel.spi.bus).toBe(kind)
})

test.each([start('WriteComm', 'WriteData'), `// for the MIPI module\n${start()}`])(
  'code that shows no bus says so',
  async (code) => {
    const reading = await onlyReadingOf(code)
    expect(reading.panel.connector).toBe('dsi')
    expect(messagesOf(reading, 'commands-bus')).toContain('--set connector=dpi')
    for (const connector of ['dsi', 'dpi'])
      expect(messagesOf(withSettings(reading, [`connector=${connector}`]), 'commands-bus')).toBe('')
  },
)

test("packets that go through a bridge's SPI port are DSI", async () => {
  const reading = await onlyReadingOf(
    'GP_COMMAD_PA(1); SPI_WriteData(0x11);\nDelay_ms(120);\nGP_COMMAD_PA(1); SPI_WriteData(0x29);',
  )
  expect([reading.panel.connector, messagesOf(reading, 'commands-bus')]).toEqual(['dsi', ''])
})

test('DSI code for an RGB panel gets a warning, and SPI code gets none', async () => {
  const panel = tempFile('panel.yaml', 'formatVersion: 1\nconnector: dpi\n')
  const warnings = async (code) => (await runCli(['show', panel, '--commands', tempFile('init.c', code)])).stderr
  expect(await warnings(start('mipi_dsi_write_command', 'mipi_dsi_write_data'))).toContain('written for DSI')
  expect(await warnings(start())).not.toContain('commands-bus')
})

test.each(['connector=dsi', 'dsi.lanes=2'])('%s moves SPI code to DSI', async (setting) => {
  const { panel, questions } = withSettings(await onlyReadingOf(start()), [setting])
  expect([panel.connector, panel.spi, panel.dsi.on.length, questions]).toEqual(['dsi', undefined, 4, []])
})

test('the shared case gives an SPI driver, once the kind of SPI is given', async (context) => {
  const args = [
    'gen',
    'driver',
    needShared(context, 'cases/spi/dpi18.yaml'),
    '--commands',
    needShared(context, 'cases/spi/spi-init.c'),
  ]
  expect(await runCli(args)).toMatchObject({ stdout: '', stderr: expect.stringContaining('--set spi.bus=3-wire') })
  expect((await runCli([...args, '--set', 'spi.bus=3-wire'])).stdout).toMatch(
    /DRM_MODE_CONNECTOR_DPI[\s\S]*module_spi_driver/,
  )
})
