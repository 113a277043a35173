import { expect, test } from 'vitest'
import { readUBootLcdMode } from '../../../src/index.ts'
import { silentKeys, textChanges } from '../../support/keys.ts'
import { expectValidOrRefused, readPaste, SVGA } from '../modeline/pasted.ts'

const STRING = 'x:800,y:600,depth:24,pclk_khz:40000,le:88,ri:40,up:23,lo:1,hs:128,vs:4,sync:1,vmode:0'
const DEFCONFIG = `CONFIG_ARM=y
# CONFIG_VIDEO_LCD_MODE="${STRING.replace('800', '640')}"
CONFIG_VIDEO_LCD_MODE="${STRING}"
CONFIG_VIDEO_LCD_DCLK_PHASE=0
CONFIG_VIDEO_LCD_PANEL_LVDS=y
`
const modes = [{ ...SVGA, flags: ['PHSYNC', 'NVSYNC'] }]

test('reads a defconfig, and names the options that it leaves out', async () => {
  const { readings, said } = await readPaste(DEFCONFIG)
  // U-Boot's lcdc.c sets only bit 24 for sync:1, which Linux's sun4i_tcon.h calls VSYNC_POSITIVE.
  const onPins = [{ ...SVGA, flags: ['NHSYNC', 'PVSYNC'] }]
  const inferred = { 'modes.0.flags': expect.any(String) }
  expect(readings.map(({ panel }) => panel)).toEqual([{ connector: 'lvds', bpc: 8, modes: onPins, inferred }])
  expect(said).toEqual([expect.stringMatching(/: CONFIG_VIDEO_LCD_DCLK_PHASE$/)])
})

test("reads the environment's form, whose clock is in picoseconds", async () => {
  expect((await readPaste(`videomode=video=ctfb:${STRING.replace('_khz:40000', ':25000')}`)).panel).toEqual({ modes })
})

test.for([
  ['up:', 'upp:', /lacks up.*did you mean up/],
  ['le:88', 'le:0x58', /only decimal/],
  ['40000', '40000000', /clock would be/],
] as const)('refuses %s as %s', ([from, to, says]) => expect(readPaste(STRING.replace(from, to))).rejects.toThrow(says))

test('no key is dropped in silence', async () => {
  const input = `${STRING},accel:0`
  const changes = textChanges(input, /(?<key>\w+):(?<value>\w+)/g)
  expect(await silentKeys({ input, changes, read: readUBootLcdMode, harmless: [] })).toEqual([])
})

test('damaged text gives valid descriptors or a typed error', () =>
  expectValidOrRefused([DEFCONFIG, STRING], readUBootLcdMode))
