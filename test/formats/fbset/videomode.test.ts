import { expect, test } from 'vitest'
import { HARMLESS_MEMBERS } from '../../../src/formats/fbset/read-videomode.ts'
import { readFbVideomodes } from '../../../src/index.ts'
import { silentKeys, textChanges } from '../../support/keys.ts'
import { expectValidOrRefused, readPaste, SVGA } from '../modeline/pasted.ts'

const MEMBERS = `.name = "svga", .refresh = 60, .xres = 800, .yres = 600, .pixclock = 25000,
  .left_margin = 88, .right_margin = 40, .upper_margin = 23, .lower_margin = 1,
  .hsync_len = 128, .vsync_len = 4, .sync = FB_SYNC_HOR_HIGH_ACT, .vmode = FB_VMODE_NONINTERLACED`
const STRUCT = `static const struct fb_videomode lcd = {\n${MEMBERS},\n};`
const BY_POSITION =
  'struct fb_videomode modes[] = { { "svga", 60, 800, 600, 25000, 88, 40, 23, 1, 128, 4, 1, 0 }, {} };'
const MODE = { ...SVGA, flags: ['PHSYNC', 'NVSYNC'] }

test.for([
  STRUCT,
  BY_POSITION,
  `struct display_info_t const displays[] = {{ .bus = -1, .mode = { ${MEMBERS} } }};`,
  `#define KHZ 40000\n${STRUCT.replace('25000', 'KHZ2PICOS(KHZ)')}`,
  STRUCT.replace(/^/gm, '+'),
])('reads form %#', async (text) => {
  const { readings, said } = await readPaste(text)
  expect([readings, said]).toMatchObject([[{ panel: { modes: [MODE] }, aliases: ['svga'] }], []])
})

test.for([
  ['25000', '40000', /^fb-pixclock.*for 40 MHz.*write 25000/],
  ['25000', '40000000', /^fb-pixclock.*for 40 MHz.*write 25000/],
  ['25000', '27000', /^stated-refresh/],
  ['HIGH_ACT', 'HIGH_ACT | FB_SYNC_CLK_LAT_FALL', /FB_SYNC_CLK_LAT_FALL is not read/],
  ['FB_SYNC_HOR_HIGH_ACT', '0x80000001', /bits 0x80000000 of sync/],
  ['.vsync_len', '.vsync_length', /did you mean vsync_len/],
  ['.xres = 800,', '\n#ifdef WIDE\n.xres = 800,\n#else\n.xres = 640,\n#endif\n', /--define WIDE/],
] as const)('%s as %s gets a finding', async ([from, to, says]) => {
  expect((await readPaste(STRUCT.replace(from, to))).said).toEqual([expect.stringMatching(says)])
})

test('a figure that is not known spoils only its own mode', async () => {
  const broken = STRUCT.replace('800', 'LCD_WIDTH')
  await expect(readPaste(broken)).rejects.toThrow('xres is "LCD_WIDTH"')
  const { readings, said } = await readPaste(broken + STRUCT)
  expect([readings.length, said.length]).toEqual([1, 1])
})

test('a member that a missing comma hides is not read as 0', () =>
  expect(readPaste(STRUCT.replace('"svga",', '"svga"'))).rejects.toThrow('add the comma'))

test('no member is dropped in silence', async () => {
  const changes = textChanges(STRUCT, /\.(?<key>\w+) = "?(?<value>\w+)/g)
  // Another refresh rate gets a warning, which does not spell the member's name.
  const resultOf = ({ readings }) => readings
  const trial = { input: STRUCT, changes, read: readFbVideomodes, harmless: HARMLESS_MEMBERS, resultOf }
  expect(await silentKeys(trial)).toEqual([])
})

test('damaged text gives valid descriptors or a typed error', () =>
  expectValidOrRefused([STRUCT, BY_POSITION], readFbVideomodes))
