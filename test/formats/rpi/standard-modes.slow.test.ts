import { execFileSync } from 'node:child_process'
import { expect, test } from 'vitest'
import { type Standard, standardMode } from '../../../src/formats/rpi/standard-modes.ts'
import { modeFromPorches } from '../../../src/panel/mode.ts'
import { needTools } from '../../support/needs.ts'

/** The Pi's custom mode, and the VICs that repeat pixels according to its manual. */
const LEFT_OUT = [65, 8, 9, 12, 13, 14, 15, 23, 24, 27, 28, 29, 30, 35, 36, 37, 38]

/** DMT takes these two from CVT. The table in edid-decode of 2022 is a line or two short of its own CVT formula. */
const BY_FORMULA = { '--dmt 67': '--cvt w=1856,h=1392,fps=120,rb=1', '--dmt 75': '--cvt w=1920,h=1440,fps=120,rb=1' }

function decoded(option: string, number: number) {
  const command = `${option} ${number}`
  const text = execFileSync('edid-decode', (BY_FORMULA[command] ?? command).split(' '), { encoding: 'utf8' })
  const [, width, height, interlaced] = / (\d+)x(\d+)(i?) /.exec(text)!
  const figure = (name: string) => Number(new RegExp(`${name} +(\\d+)`).exec(text)?.[1] ?? 0)
  if (interlaced) return undefined
  return modeFromPorches({
    clock: Math.round(Number(/([\d.]+) MHz/.exec(text)![1]) * 1000),
    hactive: Number(width),
    hfrontPorch: figure('Hfront') + figure('Hborder'),
    hsyncLen: figure('Hsync'),
    hbackPorch: figure('Hback') + figure('Hborder'),
    vactive: Number(height),
    vfrontPorch: figure('Vfront') + figure('Vborder'),
    vsyncLen: figure('Vsync'),
    vbackPorch: figure('Vback') + figure('Vborder'),
    flags: [text.includes('Hpol P') ? 'PHSYNC' : 'NHSYNC', text.includes('Vpol P') ? 'PVSYNC' : 'NVSYNC'],
  })
}

test.for<[Standard, string, number]>([
  ['DMT', '--dmt', 86],
  ['CEA', '--vic', 107],
])('every %s mode is that of edid-decode', ([standard, option, last], context) => {
  needTools(context, 'edid-decode')
  for (let number = 1; number <= last; number++) {
    const expected = standard === 'CEA' && LEFT_OUT.includes(number) ? undefined : decoded(option, number)
    expect.soft(standardMode(standard, number), `${standard} ${number}`).toEqual(expected)
  }
})
