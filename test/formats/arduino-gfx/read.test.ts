import { expect, test } from 'vitest'
import { runCli, tempFile } from '../../support/cli.ts'
import { messagesOf, onlyReadingOf, readText, spiWords } from '../init-code/spi-words.ts'
import { expectValidOrRefused } from '../modeline/pasted.ts'

const table = (name, body) => `static const uint8_t ${name}[] = {\n BEGIN_WRITE,\n${body}\n END_WRITE};\n`
const EVERY_OPERATION = `WRITE_COMMAND_8, 0xF0, WRITE_BYTES, 2, 0x01, 0x02, WRITE_DATA_8, 3, WRITE_DATA_16, 4, 5,
  WRITE_C8_D8, 0xC1, 0x3F, WRITE_C8_D16, 0xC2, 0x10, 0x20, WRITE_C8_BYTES, 0xC3, 1, 0x30,
  WRITE_COMMAND_BYTES, 2, 0x13, WAKE, END_WRITE, DELAY, 120, BEGIN_WRITE,`
const HEADER = `#if defined(ESP32)\n#define WAKE 0x11\n${table('first', EVERY_OPERATION)}${table('second', 'WRITE_COMMAND_8, 0x29,')}class Arduino_RGB_Display {};\n#endif\n`

test('each table is a panel, and each operation sends what the library sends', async () => {
  const { readings } = await readText(HEADER)
  expect(readings.map((reading) => [reading.aliases[0], reading.panel.connector, spiWords(reading)])).toEqual([
    ['first', 'dpi', 'F0 01 02 03 04 05, C1 3F, C2 10 20, C3 30, 13, 11, 120 ms'],
    ['second', 'dpi', '29'],
  ])
  expect(readings[0].panel.spi.bus).toBeUndefined()
})

test('a table alone does not say how the pixels go', async () => {
  const reading = await onlyReadingOf(table('only', 'WRITE_COMMAND_8, 0x29,'))
  expect(reading.panel.connector).toBeUndefined()
  expect(messagesOf(reading, 'init-library')).toContain('--set connector=spi')
})

test.each([
  ['WRITE_C8_BYTES, 0xC3, 3, 0x30, 0x31,', 'init-length', 'line 3: WRITE_C8_BYTES takes 5 values here, but 4'],
  ['WRITE_C16_D16, 0, 1, 2, 3,', 'init-value', '16 bits'],
  ['WRITE_COMMAND_8, 0x11, DELAY, 300,', 'init-value', 'not a byte'],
  ['WRITE_C8_D8, 0x36, TURN,', 'init-unknown-macro', '--define TURN='],
  ['#ifdef IPS\nWRITE_COMMAND_8, 0x21,\n#endif', 'init-conditional', '--define IPS'],
])('%s is an error', async (body, rule, message) => {
  expect(messagesOf(await onlyReadingOf(table('only', body)), rule)).toContain(message)
})

test('--commands needs the name of one of several tables', async () => {
  const [panel, header] = [tempFile('panel.yaml', 'formatVersion: 1\nconnector: dpi\n'), tempFile('tables.h', HEADER)]
  const show = (commands) => runCli(['show', '--json', panel, '--commands', commands])
  expect((await show(header)).stderr).toContain(':NAME with one of first, second')
  expect(JSON.parse((await show(`${header}:second`)).stdout).spi.on).toEqual([{ dcs: 'set_display_on' }])
})

test('damaged text gives valid descriptors or a typed error', () => expectValidOrRefused([HEADER], readText))
