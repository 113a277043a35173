// What the reader does where a sheet is wrong, damaged or silent.
import { expect, test } from 'vitest'
import { panelkit, tempFile } from '../../support/cli.ts'
import { figuresOf, fixture, read, SAMPLE } from './support.ts'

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
