// What the reader does where a sheet is wrong, damaged or silent.
import { expect, test } from 'vitest'
import { panelkit, tempFile } from '../../support/cli.ts'
import { documentOfText, figuresOf, fixture, read, SAMPLE } from './support.ts'

const changed = (from: string | RegExp, to: string) => {
  expect(SAMPLE).toMatch(from)
  return read(SAMPLE.replace(from, to))
}

test('the sample is read whole, with no warning', async () => {
  const { panel, findings, said } = await read(SAMPLE)
  expect(figuresOf(panel)).toEqual([71100, 1280, 48, 32, 80, 800, 3, 6, 14])
  expect(panel.delay).toEqual({ prepare: 30, enable: 200, disable: 100, unprepare: 510 })
  expect(panel.inferred).toHaveProperty(['compatible'])
  expect([...findings, ...said('missing')]).toEqual([])
  const line = SAMPLE.split('\n').findIndex((text) => text.includes('Clock frequency')) + 1
  expect(said('read')).toContainEqual({
    path: 'limits.clock',
    status: 'read',
    text: '65 / 71.1 / 78 MHz',
    location: `line ${line}`,
  })
})

test('import prints the evidence, and gen kernel needs no flag', () => {
  const file = tempFile('sheet.md', SAMPLE)
  expect(panelkit(['import', file]).stderr).toMatch(/read:[\s\S]*size +line \d+ +216.96 × 135.6 mm[\s\S]*inferred:/)
  expect(panelkit(['gen', 'kernel', file])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('1280 + 48 + 32 + 80'),
  })
})

const fullWidth = (text: string) => text.replace(/[!-~]/g, (char) => String.fromCharCode(char.charCodeAt(0) + 0xfee0))
test.for<[string, string | Uint8Array]>([
  ['UTF-16 and CRLF', Buffer.from(`\ufeff${SAMPLE.replaceAll('\n', '\r\n')}`, 'utf16le')],
  ['Windows-1252', Buffer.from(SAMPLE, 'latin1')],
  ['Shift JIS', Buffer.from(SAMPLE.replaceAll('×', '\x81~'), 'latin1')],
  ['Korean', Buffer.from(SAMPLE.replaceAll('×', '\xa1\xbf'), 'latin1')],
  ['Big5', Buffer.from(SAMPLE.replaceAll('×', '\xa1\xd1'), 'latin1')],
  ['UTF-8 with a stray byte', Buffer.concat([Buffer.from(SAMPLE), Buffer.of(0xe9)])],
  ['decimal commas', SAMPLE.replace(/(?<=\d)\.(?=\d)/g, ',')],
  ...[',', '.', ' '].map((mark) => [`a resolution of 1${mark}280`, SAMPLE.replace('1280 ×', `1${mark}280 ×`)]),
  ['full-width characters', fullWidth(SAMPLE)],
  ['long dashes and hard spaces', SAMPLE.replaceAll(' - ', ' – ').replaceAll(' ', '\u00a0')],
  ['tabs', SAMPLE.replace(/^\| | \|$/gm, '').replace(/ ?\| /g, '\t')],
  ['single spaces', SAMPLE.replace(/ ?\|/g, '')],
  ['no outer pipes', SAMPLE.replace(/^\| | \|$/gm, '')],
])('%s read as clean text', async ([, input]) => {
  expect((await read(input)).panel).toEqual((await read(SAMPLE)).panel)
})

test('a clock that the totals and frame rate refute makes no mode and no limit', async () => {
  const { panel, warnings } = await changed('65.0 | 71.1 | 78.0', '650 | 711 | 780')
  expect(panel.modes).toBeUndefined()
  expect(panel.limits?.clock).toBeUndefined()
  expect(warnings[0]).toMatch(/599.9 Hz, but the frame rate is 60 Hz/)
})

test('porches that miss the total are reported', async () => {
  const { panel, warnings } = await changed('40 | 80 | 120', '40 | 88 | 120')
  expect(panel.modes?.[0]?.htotal).toBe(1440)
  expect(panel.inferred).toHaveProperty(['modes.0.hbackPorch'])
  expect(warnings[0]).toMatch(/total is 1440, but active 1280 \+ blanking 168 is 1448/)
})

test('a row out of order is left out', async () => {
  const { panel, warnings } = await changed('812 | 823 | 860', '812 | 300 | 860')
  expect(panel.limits?.vtotal).toBeUndefined()
  expect(warnings[0]).toMatch(/left out/)
})

test('an active area that the pitch refutes is reported', async () => {
  expect((await changed('216.96', '226.96')).warnings[0]).toMatch(/pitch × resolution is 216.96 × 135.6 mm/)
})

test('the outline never stands in for the active area', async () => {
  expect((await changed(/\| (Active area|Pixel pitch).*\n/g, '')).panel.size).toBeUndefined()
})

test('a resolution in a sentence about the active area is no size', async () => {
  const { panel } = await changed(/\| Active area.*\n|\| Pixel pitch.*\n/g, 'Its active area has 1280 by 800 pixels.\n')
  expect(panel.size).toBeUndefined()
})

test('a figure that has lost its decimal point is not read', async () => {
  expect((await changed('0.5 | - | 10', '05 | - | 10')).panel.powerSequence?.supplyRise?.min).toBeUndefined()
})

test('absolute ratings never stand in for the supply', async () => {
  const { panel } = await changed(/.*VDD \| 3\.0.*\n/, '')
  expect(panel.supply?.voltage).toBeUndefined()
  expect(panel.supply?.absoluteVoltage).toEqual({ min: -0.3, max: 4 })
})

test.for([', VESA or JEIDA mapping', ''])('8-bit LVDS with "%s" gets no bus format', async (words) => {
  const { panel, said } = await changed(', VESA mapping', words)
  expect(panel.busFormat).toBeUndefined()
  expect(said('missing').map(({ path }) => path)).toContain('busFormat')
})

test('the clock of two links is left out where no totals show what it counts', async () => {
  const { panel } = await read(fixture('auo-formulas.md').replace(/\| H-section[\s\S]*(?=\| Clock)/, ''))
  expect(panel.limits?.vtotal).toBeDefined()
  expect(panel.limits?.clock).toBeUndefined()
})

test('a power-saving table does not displace a first table that has lost a row', async () => {
  const { panel } = await read(fixture('cmo-edp-described.txt').replace(/.*Horizontal Total Time.*\n/, ''))
  expect(panel.modes?.[0]).toMatchObject({ clock: 76420, htotal: 1592 })
})

test('blanking beside a front porch makes no total by itself', async () => {
  expect((await read(fixture('innolux-rgb-folded.txt').replace(/VS period.*\n/, ''))).panel.modes).toBeUndefined()
})

test('rows of no known shape stay unassigned, and the advice given works', async () => {
  const sheet = fixture('kyocera-centred-labels.txt')
  const { panel, warnings } = await read(sheet)
  expect(Object.keys(panel.powerSequence!)).toEqual(['unassigned'])
  expect(panel.powerSequence?.unassigned?.[1]).toEqual({ symbol: 'T2', min: 100, max: 300 })
  const setting = /--set (powerSequence.videoToBacklight.min=)MS/.exec(warnings.join())![1]
  const { stdout } = panelkit(['import', tempFile('sheet.txt', sheet), '--set', `${setting}100`])
  expect(JSON.parse(stdout).delay).toEqual({ enable: 100 })
})

test('a description outranks a convention', async () => {
  const swapped = SAMPLE.replace('T3 | Valid data to backlight on', 'T3 | Backlight off to data off').replace(
    'T4 | Backlight off to data off',
    'T4 | Valid data to backlight on',
  )
  expect((await read(swapped)).panel.delay).toMatchObject({ enable: 100, disable: 200 })
})

test.for(['', 'LCD controller datasheet\nSupply voltage Min Typ Max\nVDD 3.0 3.3 3.6 V'])(
  '"%s" is not a panel datasheet',
  async (text) => {
    await expect(read(text)).rejects.toMatchObject({
      code: 'unknown-format',
      message: expect.stringContaining('not a panel datasheet'),
    })
  },
)

test('text past the limits is refused', async () => {
  await expect(read('x'.repeat(9 << 20))).rejects.toMatchObject({ code: 'too-large' })
  await expect(read('x\n'.repeat(100_001))).rejects.toMatchObject({ code: 'too-large' })
})

const RATINGS = '| Item | Symbol | Min. | Typ. | Max. | Unit |\n| Supply voltage | VDD | 2.6 | 2.8 | 3.0 | V |\n'
test.for([
  ['## 6. Touch panel electrical characteristics', undefined],
  ['## 6. CTP\n### 6.1 Electrical characteristics', undefined],
  ['## 6. LCD and touch panel characteristics', 2.8],
] as const)('the supply under "%s" is %s', async ([heading, volts]) => {
  const { panel } = await read(`${SAMPLE.replace(/\| Supply voltage \| VDD \| 3.0.*\n/, '')}\n${heading}\n${RATINGS}`)
  expect(panel.supply?.voltage?.typ).toBe(volts)
})

test("a touch sensor's area and resolution are not the panel's", async () => {
  const touch = '| TP active area | 217.96 × 136.6 | mm |\n| Touch resolution | 4096 × 2560 | |\n'
  const { panel, questions } = await changed(/(?=\| Active area)([^$]*?)\| Pixel pitch.*\n/, `${touch}$1`)
  expect([panel.size?.width, panel.modes?.[0]?.hdisplay, questions]).toEqual([216.96, 1280, []])
})

test('an area takes no unit from another figure in its cell', async () => {
  const { panel } = await changed('135.60 (V)', '135.60 (V) (25.6cm diagonal)')
  expect(panel.size).toEqual({ width: 216.96, height: 135.6 })
})

test('an area of ten times the pitch and the diagonal is a question', async () => {
  const { panel, questions } = await changed('135.60 (V) | mm', '135.60 (V) | cm')
  expect([panel.size, questions.map(({ topic }) => topic)]).toEqual([undefined, ['size']])
})

test('a back porch may say that it includes the sync', async () => {
  const { panel } = await changed(
    /Horizontal front[^$]*?(?=\| Horizontal sync)([^$]*?)back porch.*120/,
    'Note | | | | | |\n$1back porch (incl. sync) | Thbp | 72 | 112 | 152',
  )
  expect(figuresOf(panel).slice(2, 5)).toEqual([48, 32, 80])
})

test('a wait with a typical time and no minimum lasts that time', async () => {
  const { panel } = await read(SAMPLE.replace(/(20|200|500) \| - (?=.*\| ms)/g, '- | $1 '))
  expect(panel.delay).toEqual({ prepare: 30, enable: 200, disable: 100, unprepare: 510 })
  expect(panel.inferred?.['powerSequence.supplyOffTime']).toMatch(/no minimum/)
})

test('the colours give no width to a bus that the sheet calls wider', async () => {
  const sheet = SAMPLE.replace('16.7M', '262K')
  const stated = await read(sheet.replace('1 channel LVDS, VESA mapping', 'RGB 24-bit'))
  expect(stated.warnings).toEqual([expect.stringMatching(/those of 6 bits, but the bus has 24 wires/)])
  const apart = await read(
    `${sheet.replace('1 channel LVDS, VESA mapping', 'Parallel RGB')}\nThe bus has a 24-bit width.`,
  )
  expect(apart.panel).toMatchObject({ connector: 'dpi', bpc: 6 })
  expect(apart.panel.busFormat).toBeUndefined()
})

test('a number before the word "Page" is not the model', async () => {
  const { panel } = await changed('Model name: G101SAMPLE-L01', 'PS 2603 AB10F034-4 Page\n'.repeat(3))
  expect(panel.model).toBeUndefined()
})

test("a heading's number may have a space in it", async () => {
  const { sections } = await documentOfText('9. Timing\n9. 3 Reset Operation\ntext')
  expect(sections.at(-1)).toMatchObject({ number: '9.3', title: 'Reset Operation' })
})

test("a pixel pitch is the panel's, whatever stands before it", async () => {
  const { panel } = await read(SAMPLE.replace(/\| Active area.*\n/, '').replace('Pixel pitch', 'CTP_Pixel pitch'))
  expect(panel.size).toEqual({ width: 216.96, height: 135.6 })
})
