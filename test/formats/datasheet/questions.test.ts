// The open questions at the end of a command, and the command that answers them.
import { execFileSync } from 'node:child_process'
import { expect, test } from 'vitest'
import { completionCommand, whereToLook } from '../../../src/formats/datasheet/question-text.ts'
import { shellWord } from '../../../src/support/shell.ts'
import { runCli, tempFile } from '../../support/cli.ts'
import { SAMPLE } from './support.ts'

const WITHOUT_TIMINGS = `TFT LCD module specification
Model: XY070AB12
Resolution 800 x 480
Active area 152.4 x 91.44 mm
Interface RGB 24-bit
32 HSYNC Horizontal sync, active low
33 VSYNC Vertical sync
34 DE Data enable
|Item|Min|Typ|Max|Unit|
|Supply voltage VDD|3.0|3.3|3.6|V|
`

/** The words that a real shell makes of a command. */
const wordsOf = (command: string) =>
  execFileSync('bash', ['-c', `printf '%s\\0' ${command}`], { encoding: 'utf8' })
    .split('\0')
    .slice(0, -1)

const commandIn = (stderr: string) => stderr.slice(stderr.lastIndexOf('\npanelkit ')).trim()

const ANSWERS: Record<string, string> = {
  'compatible=VENDOR,MODEL': 'acme,xy070ab12',
  'modes.0.clock=KHZ': '33300',
  'modes.0.hfrontPorch=PIXELS': '40',
  'modes.0.hsyncLen=PIXELS': '48',
  'modes.0.hbackPorch=PIXELS': '41',
  'modes.0.vfrontPorch=LINES': '13',
  'modes.0.vsyncLen=LINES': '3',
  'modes.0.vbackPorch=LINES': '29',
  'connector=TYPE': 'dpi',
  'bpc=BITS': '8',
  'busFormat=DPI_FORMAT': 'RGB888_1X24',
  'busFlags.+=DPI_EDGE': 'PIXDATA_SAMPLE_POSEDGE',
  'busFlags.+=DPI_DE_POLARITY': 'DE_HIGH',
  'busFlags.+=EDGE': 'PIXDATA_SAMPLE_NEGEDGE',
  'busFlags.+=DE_POLARITY': 'DE_HIGH',
  'modes.0.flags.+=VSYNC_POLARITY': 'PVSYNC',
}

const filledIn = (word: string) =>
  ANSWERS[word] ? word.replace(/=.*/, `=${ANSWERS[word]}`) : word.replace(/=MS$/, '=100')

test('the printed command gives a whole entry once it is filled in, and is refused until then', async () => {
  const file = tempFile("it's a $(sheet).txt", WITHOUT_TIMINGS)
  const first = await runCli(['gen', 'kernel', file])
  expect(first.status).toBe(1)
  expect(first.stderr).toContain('[not found in the sheet')
  const [, ...args] = wordsOf(commandIn(first.stderr))

  const unfilled = await runCli(args)
  expect(unfilled.status).toBe(2)
  expect(unfilled.stderr).toContain('replace VENDOR,MODEL with')

  const { status, stdout, stderr } = await runCli(args.map(filledIn))
  expect([status, stderr]).toEqual([0, expect.not.stringMatching(/open in|datasheet-no-mode/)])
  expect(stdout).toContain('.htotal = 800 + 40 + 48 + 41')
  expect(stdout).toContain('DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_PVSYNC')
  expect(stdout).toMatch(/DRM_BUS_FLAG_DE_HIGH/)
  expect(stdout).toMatch(/DRM_BUS_FLAG_PIXDATA_SAMPLE_NEGEDGE/)
})

test('where the interface is unknown, only the answers for the chosen one are needed', async () => {
  const file = tempFile('sheet.txt', WITHOUT_TIMINGS.replace(/Interface RGB 24-bit|33 VSYNC.*/g, ''))
  const [, ...args] = wordsOf(commandIn((await runCli(['gen', 'kernel', file])).stderr))
  expect(args).toContain('dsi.lanes=DSI_LANES')
  const { status, stdout, stderr } = await runCli(args.map(filledIn))
  expect([status, stderr]).toEqual([0, expect.not.stringContaining('open in')])
  expect(stdout).toContain('MEDIA_BUS_FMT_RGB888_1X24')
})

test.for(['import', 'show', 'check'])('%s ends with the questions that --set left open', async (name) => {
  const file = tempFile('sheet.txt', WITHOUT_TIMINGS)
  const { stderr } = await runCli([name, file, '--set', 'compatible=acme,one'])
  const words = wordsOf(commandIn(stderr))
  expect(words.slice(0, 5)).toEqual(['panelkit', name, file, '--set', 'compatible=acme,one'])
  expect(words).toContain('modes.0.hactive=800')
  expect(words).not.toContain('compatible=VENDOR,MODEL')
})

test('each of several sources gets a command of its own, and a whole sheet gets none', async () => {
  const [open, whole] = [tempFile('open.txt', WITHOUT_TIMINGS), tempFile('whole.md', SAMPLE)]
  const { stderr } = await runCli(['check', open, whole])
  expect(stderr.match(/open in/g)).toHaveLength(1)
  expect(wordsOf(commandIn(stderr))).not.toContain(whole)
})

test('the settings stand before a "--"', () => {
  const fields = [{ path: 'bpc', label: 'bits', placeholder: 'BITS' }]
  const command = completionCommand(
    ['panelkit', 'show', '--', '-a'],
    [{ topic: 'size', cause: 'picture', text: '', fields }],
  )
  expect(wordsOf(command)).toEqual(['panelkit', 'show', '--set', 'bpc=BITS', '--', '-a'])
})

test('a shell reads each quoted word back as it was', () => {
  const words = ['', 'a b', "it's", '$(false)', '`x`', '*', '~', '=x', 'a\\b', 'a\nb', '\x1b[2J', '!x', '规格书.pdf']
  const command = words.map(shellWord).join(' ')
  expect(command).not.toMatch(/\p{Cc}/u)
  expect(wordsOf(command)).toEqual(words)
})

test.for([
  ['not-stated', undefined, 'not stated in the source'],
  ['picture', 'page 7', 'in the picture on page 7'],
  ['ambiguous', 'line 3', 'unclear on line 3'],
] as const)('a question that is %s says where to look', ([cause, location, words]) => {
  expect(whereToLook({ topic: 'size', cause, location, text: '', fields: [] })).toBe(words)
})

test('a question names every page of its pictures, or else the likely pages', () => {
  const question = { topic: 'power-sequence', text: '', fields: [] }
  const regions = [7, 8].map((page) => ({ page, left: 0, top: 0, width: 100, height: 100 }))
  expect(whereToLook({ ...question, cause: 'picture', location: 'page 7', regions })).toBe(
    'in the pictures on pages 7 and 8',
  )
  expect(whereToLook({ ...question, cause: 'not-found', likelyPages: [9, 4, 12] })).toBe(
    'not found in the sheet; try page 9, 4 or 12',
  )
})

test('the question for the init code of an SPI panel ends once the code is given, or the port is removed', async () => {
  const file = tempFile('sheet.txt', WITHOUT_TIMINGS.replace('RGB 24-bit', '3-wire SPI + RGB 24-bit'))
  const code = tempFile('init.c', 'void init(void) { SPI_WriteComm(0x11); Delay(120); SPI_WriteComm(0x29); }')
  const mentions = async (...args: string[]) => {
    const { status, stderr } = await runCli(['import', file, ...args])
    return [status, stderr.split('must be started over SPI').length - 1]
  }
  expect(await mentions()).toEqual([0, 2])
  expect(await mentions('--commands', code)).toEqual([0, 0])
  expect(await mentions('--set', 'spi=')).toEqual([0, 0])
})
