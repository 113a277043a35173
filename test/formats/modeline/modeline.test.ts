import fc from 'fast-check'
import { expect, test } from 'vitest'
import { getPanel, listPanels } from '../../../src/catalog/index.ts'
import { readModelines } from '../../../src/formats/modeline/read.ts'
import { looksLikeModeline } from '../../../src/formats/modeline/recognise.ts'
import { toModelines } from '../../../src/formats/modeline/write.ts'
import { definePanel } from '../../../src/panel/define.ts'
import { readContent } from '../../../src/source/read-content.ts'
import { mutationsOf, resultOrTypedError, runs } from '../../support/arbitraries.ts'

// What `cvt 1024 600` prints.
const FIGURES = '49.00  1024 1072 1168 1312  600 603 613 624 -hsync +vsync'
const MODE = {
  clock: 49000,
  hdisplay: 1024,
  hsyncStart: 1072,
  hsyncEnd: 1168,
  htotal: 1312,
  vdisplay: 600,
  vsyncStart: 603,
  vsyncEnd: 613,
  vtotal: 624,
  flags: ['NHSYNC', 'PVSYNC'],
}
const FORMS = [
  `# 1024x600 59.85 Hz (CVT) hsync: 37.35 kHz; pclk: 49.00 MHz\nModeline "1024x600_60.00"   ${FIGURES}\n`,
  `Section "Monitor"\r\n  Identifier "LVDS"\r\n  ModeLine "my mode" ${FIGURES} # by cvt\r\n#  Modeline "old" 1 2 3\r\nEndSection\r\n`,
  `xrandr --newmode 1024x600 ${FIGURES}`,
  `"1024x600" ${FIGURES}`,
  FIGURES,
  `[  21.3] (II) modeset(0): Printing DDC gathered Modelines:\n[  21.3] (II) modeset(0): Modeline "1024x600"x59.9 ${FIGURES} (37.3 kHz eP)`,
  `Modeline “1024x600”\u00a0${FIGURES.replace('-', '–').replace('.', ',')}`,
]

test.each(FORMS)('reads %j', async (text) => {
  expect((await readContent(Buffer.from(text), 'file')).readings[0]!.panel).toEqual({ modes: [MODE] })
})

test("writes the B154EW01 V4's two modes, the preferred first", () => {
  const panel = getPanel('auo,b154ew01-v4')
  panel.modes![1]!.type = ['PREFERRED']
  expect(toModelines(panel)).toBe(
    'Modeline "1280x800_50.00" 59.26 1280 1301 1333 1440 800 804 808 823 -HSync -VSync\n' +
      'Modeline "1280x800_60.00" 71.11 1280 1301 1333 1440 800 804 808 823 -HSync -VSync\n',
  )
})

test('modes come back as they went, to the kHz', () => {
  const odd = definePanel({ modes: [{ ...MODE, clock: 25175, hskew: 4, vscan: 2, flags: ['INTERLACE', 'HSKEW'] }] })
  for (const panel of [...listPanels(), odd])
    expect(readModelines(toModelines(panel)).readings[0]!.panel.modes).toEqual(panel.modes)
})

test.each([
  ['\nModeline "a" 49 1024 1072 1168 1312 600 603 613', /line 2: it ends before vtotal/],
  ['Modeline "a" 49 1024 1O72 1168 1312 600 603 613 624', /hsyncStart is "1O72"/],
  ['Modeline "a" 49000 1024 1072 1168 1312 600 603 613 624', /in MHz, not kHz/],
  ['Modeline "a" fast 1024 1072 1168 1312 600 603 613 624', /the clock is "fast"/],
  [`Modeline "a" ${FIGURES} interlaced`, /unknown flag "interlaced"; the flags are .* interlace,/],
])('refuses %j', (text, message) => {
  expect(() => readModelines(text)).toThrow(message)
})

test('mutated modelines give a valid descriptor or a typed error', async () => {
  const property = fc.asyncProperty(mutationsOf(FORMS.map((form) => Buffer.from(form))), async (bytes) => {
    const panel = (await resultOrTypedError(() => readModelines(bytes)))?.readings[0]?.panel
    if (panel) expect(definePanel(panel)).toEqual(panel)
  })
  await fc.assert(property, runs(1000))
})

test("an i2cdump's heading is no modeline", () => {
  expect(looksLikeModeline('     0  1  2  3  4  5  6  7  8  9  a  b  c  d  e  f    0123456789abcdef\n')).toBe(false)
})
