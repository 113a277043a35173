import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { readInitCodeAlone, withInitCode } from '../../../src/formats/init-code/apply.ts'
import { readInitCode } from '../../../src/formats/init-code/read.ts'
import { porchesOf } from '../../../src/panel/mode.ts'
import { needShared } from '../../support/needs.ts'
import { sent } from './sent.ts'

const COMMANDS = '\nsend(0xB0,0x01); send(0x11); mdelay(120); send(0x29);'
const FIGURES = { Width: 480, HFP: 10, HSA: 4, HBP: 6, Height: 960, VFP: 20, VSA: 8, VBP: 12 }
/** 500 × 1000 at 60 Hz. */
const MODE = {
  clock: 30000,
  hdisplay: 480,
  hsyncStart: 490,
  hsyncEnd: 494,
  htotal: 500,
  vdisplay: 960,
  vsyncStart: 980,
  vsyncEnd: 988,
  vtotal: 1000,
}
const written = (form: string, more = {}) =>
  Object.entries({ ...FIGURES, ...more })
    .map(([name, value]) => form.replace('NAME', name).replace('VALUE', String(value)))
    .join('')
const defines = (more = {}) => written('#define NAME VALUE\n', more)
const said = (text: string) =>
  readInitCode(text + COMMANDS)
    .findings.map(({ message }) => message)
    .join('\n')

test.each([
  defines({ FPS: 60 }),
  defines({ PCLK: 30000000, LOGO_WIDTH: 64, MAX_VFP: 900, VFP_90HZ: 4 }),
  written('#define ACME_LCD_NAME (VALUE)\n', { FRAME_RATE: 60 }),
  `${written('loadNAMESet(VALUE);\n', { DCLK: 30 })}loadInvDCLK(1); loadSwapRGB(0); En18V(1);`,
  written('params->NAME = VALUE;\n', { pixel_clock: 30000 }),
  written('NAME:VALUE  ', { PCLK: '30MHz' }),
])('reads the mode of %j', (text) => {
  const { mode, on, findings } = readInitCode(text + COMMANDS)
  expect([mode, sent(on)]).toEqual([MODE, 'B0 01, 11, 120 ms, 29'])
  expect(findings.filter(({ severity }) => severity === 'error')).toEqual([])
})

test.each([
  [defines(), /480x960, front porch\/sync\/back porch 10\/4\/6 and 20\/8\/12.*--define FPS=N/],
  [defines({ PCLK: 500 }), /PCLK = 500 \(line 9\) gives no frame rate/],
  [defines({ FPS: 60, HBPD: 7 }), /HBP = 6 \(line 4\) and HBPD = 7 \(line 10\) disagree/],
  [defines({ FPS: 60, HBP: 'OTHER' }), /value of HBP \(line 4\) is not certain/],
  [`#ifdef A\n${defines({ FPS: 60 })}#endif`, /is not certain/],
  [defines({ FPS: 60, HT: 496 }), /HT = 496 \(line 10\) is not the sum/],
  [`${defines({ FPS: 60 })}porch = HBP - HSA;`, /value of HBP \(line 10\) is not certain/],
  [defines({ FPS: 60 }).replace('Width', 'TOUCH_WIDTH'), /no name gives HACT/],
])('leaves out a mode that is not certain: %#', (text, reason) => {
  expect(readInitCode(text + COMMANDS).mode).toBeUndefined()
  expect(said(text)).toMatch(reason)
})

test.each([
  ['SSD_LANE(4,0);', 4],
  ['#define LANE_NUM 2', 2],
  ['params->dsi.LANE_NUM = LCM_THREE_LANE;', 3],
  ['loadLanes(3);', undefined],
  ['loadLanes(0);', undefined],
  ['#define LANE_NUM 2\nSSD_LANE(4,0);', undefined],
])('the lanes of %j are %s', (text, lanes) => {
  expect(readInitCode(text + COMMANDS).lanes).toBe(lanes)
  expect(said(text).includes('--set dsi.lanes=N')).toBe(lanes === undefined)
})

test("the source's mode and lanes are kept, and lanes that differ are reported", () => {
  const code = readInitCode(defines({ FPS: 60, LANE_NUM: 2 }) + COMMANDS)
  const own = { modes: [{ ...MODE, clock: 25000 }], dsi: { lanes: 4 } }
  const { panel, findings } = withInitCode({ panel: own, findings: [] }, code)
  expect(panel).toMatchObject(own)
  expect(findings.map(({ rule }) => rule)).toEqual(['init-layout', 'init-lanes', 'init-no-reset'])
  expect(withInitCode({ panel: {}, findings: [] }, code).panel).toMatchObject({ modes: [MODE], dsi: { lanes: 2 } })
})

test.for([
  ['st7703.txt', ['FPS=60'], [49508, 720, 140, 80, 140, 720, 20, 4, 20], { dcs: 'B9 F1 12 83' }],
  ['axs15231.txt', [], [27000, 258, 50, 10, 60, 960, 120, 25, 100], { generic: 'BB 00 00 00 00 00 00 5A A5' }],
] as const)("reads a maker's %s", ([name, defines, figures, first], context) => {
  const bytes = readFileSync(needShared(context, `init-code/${name}`))
  const { panel, findings } = readInitCodeAlone(bytes, name, { defines: [...defines] }).readings[0]!
  expect(findings.filter(({ severity }) => severity === 'error')).toEqual([])
  expect([Object.values(porchesOf(panel.modes![0]!)), panel.dsi?.on?.[0]]).toEqual([figures, first])
})
