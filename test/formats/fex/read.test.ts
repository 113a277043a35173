// The expected values follow from the vendor's de_lcd.c and from mainline's sun4i_tcon.c.
import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { readDeviceTree } from '../../../src/formats/devicetree/read.ts'
import { LCD_HARMLESS } from '../../../src/formats/fex/harmless.ts'
import { readFex } from '../../../src/formats/fex/read.ts'
import { porchesOf } from '../../../src/panel/mode.ts'
import { applySettings } from '../../../src/panel/settings.ts'
import { readContent } from '../../../src/source/read-content.ts'
import { silentKeys, textChanges } from '../../support/keys.ts'
import { needShared } from '../../support/needs.ts'
import { silentTreeKeys } from '../devicetree/tree-keys.ts'

const TIMING = 'used=1 x=1024 y=600 dclk_freq=51 hbp=160 ht=1344 vbp=23 width=154 height=86 pwm_freq=20000 pwm_pol=0'
const OLD = `${TIMING} vt=1270 hv_hspw=20 hv_vspw=3 if=0 frm=1 io_cfg0=0x06000000 hv_if=0 lvds_ch=0 gamma_tbl_1=0x10101`
const NEW = `${TIMING} vt=635 hspw=20 vspw=3 gamma_en=0`
const RGB = `${NEW} if=0 frm=2 hv_clk_phase=2 hv_sync_polarity=1 driver_name="default_lcd"`
const LVDS = `${NEW} if=3 lvds_if=1 lvds_colordepth=0 lvds_mode=1 frm=0`
const DSI = `${NEW} if=4 dsi_if=2 dsi_lane=3 dsi_format=2 dsi_eotp=0 tcon_mode=4 dsi_port_num=1 driver_name="wren"`

const fex = (keys: string, section = 'lcd0_para') => `[${section}]\n${keys.replace(/(\w+)=(\S*) ?/g, 'lcd_$1 = $2\n')}`
const node = (keys: string) =>
  `&lcd0 { ${keys.replace(/(\w+)=(\S+)/g, 'lcd_$1 = <$2>;').replace(/<(".*?")>/g, '$1')} };`
const first = (keys: string) => readFex(fex(keys)).readings[0]!
const PORCHES = {
  clock: 51000,
  hfrontPorch: 160,
  hsyncLen: 20,
  hbackPorch: 140,
  vfrontPorch: 12,
  vsyncLen: 3,
  vbackPorch: 20,
}

test.for([OLD, RGB, LVDS])('the back porch includes the sync, and only the older driver doubles lcd_vt: %#', (keys) => {
  const { panel, findings } = first(keys)
  expect(porchesOf(panel.modes![0]!)).toMatchObject(PORCHES)
  expect(panel).toMatchObject({ size: { width: 154, height: 86 }, backlight: { pwmFrequency: { typ: 20000 } } })
  expect(findings).toEqual([])
})

test.for<[string, object]>([
  [
    OLD,
    {
      connector: 'dpi',
      bpc: 6,
      busFlags: ['DE_HIGH', 'PIXDATA_DRIVE_NEGEDGE'],
      modes: [{ flags: ['PHSYNC', 'NVSYNC'] }],
    },
  ],
  [RGB, { busFormat: 'RGB565_1X16', busFlags: ['PIXDATA_DRIVE_NEGEDGE'], modes: [{ flags: ['NHSYNC', 'PVSYNC'] }] }],
  [LVDS, { connector: 'lvds', links: 2, bpc: 8, busFormat: 'RGB888_1X7X4_JEIDA' }],
  [DSI, { dsi: { lanes: 3, links: 2, format: 'RGB666_PACKED', flags: expect.arrayContaining(['MODE_VIDEO_BURST']) } }],
])('reads the link: %#', ([keys, expected]) => {
  expect(applySettings(first(keys).panel, ['compatible=acme,wren'])).toMatchObject(expected)
})

test('says so where the keys leave lcd_vt open', () => {
  const { panel, findings } = first(`${TIMING} vt=1270`)
  expect(panel.modes![0]!.vtotal).toBe(635)
  expect(findings).toMatchObject([{ rule: 'lcd-vertical-total', message: expect.stringContaining('vfrontPorch=647') }])
})

test('one warning names what is not held, and corrects a misspelt key', () => {
  expect(first(`${RGB} rb_swap=1 hv_data_polarty=1 gpio_0= reset=1`).findings).toMatchObject([
    {
      message: expect.stringMatching(
        /hold lcd_rb_swap, lcd_hv_data_polarty \(did you mean lcd_hv_data_polarity\?\), lcd_reset$/,
      ),
    },
  ])
})

test.for([
  ['hbp=160', 'hbp=10', 'lcd_hbp is 10, which is less than lcd_hspw'],
  ['ht=1344', 'ht=1100', 'lcd_ht is 1100'],
  ['hbp=160', 'hbp=0160', 'for lcd_hbp'],
  ['freq=51', 'freq=51.2', 'lcd_dclk_freq'],
])('refuses %s as %s', ([from, to, says]) => {
  expect(() => first(RGB.replace(from!, to!))).toThrow(says)
})

test('a whole file gives the screens that it uses', async () => {
  const text = `[uart0]\ncompatible = "acme,uart";\n${fex(RGB.replace('used=1', 'used=0'))}${fex(LVDS, 'lcd1_para')}`
  expect((await readContent(Buffer.from(text), 'board')).readings).toMatchObject([{ aliases: ['lcd1', 'lcd1_para'] }])
})

test.for([RGB, LVDS, DSI])('an lcd0 node reads as the FEX file does: %#', async (keys) => {
  const { readings } = await readContent(Buffer.from(node(keys)), 'board')
  expect(readings[0]!.panel).toEqual(first(keys).panel)
  expect(await silentTreeKeys(Buffer.from(node(keys)))).toEqual([])
})

test("an lcd0 node's pins need no macros", () => {
  const { findings } = readDeviceTree(node(RGB).replace('{', '{ lcd_gpio_0 = <&pio PG 13 GPIO_ACTIVE_HIGH>;'))
    .readings[0]!
  expect(findings).toMatchObject([{ rule: 'lcd-unread-key', message: expect.stringContaining('lcd_gpio_0') }])
})

const silentIn = (input: string) =>
  silentKeys({
    input,
    changes: textChanges(input, /^(?<key>\w+) = (?<value>.+)/gm),
    read: readFex,
    harmless: LCD_HARMLESS,
  })

test.for([OLD, RGB, LVDS, DSI])('no key is dropped in silence: %#', async (keys) => {
  expect(await silentIn(fex(keys))).toEqual([])
})

test('the case sunxi.fex', async (context) => {
  const text = readFileSync(needShared(context, 'cases/boards/sunxi.fex'), 'utf8')
  expect(porchesOf(readFex(text).readings[0]!.panel.modes![0]!)).toMatchObject({
    ...{ clock: 33000, hactive: 800, hfrontPorch: 40, hsyncLen: 1, hbackPorch: 87 },
    ...{ vactive: 480, vfrontPorch: 13, vsyncLen: 1, vbackPorch: 31 },
  })
  expect(await silentIn(text)).toEqual([])
})

test('a damaged file gives valid descriptors or a typed error', () => {
  const damaged = fc
    .tuple(fc.constantFrom(OLD, RGB, LVDS, DSI), fc.nat(500), fc.nat(4), fc.stringMatching(/^[\d\n="x[\]-]{0,9}$/))
    .map(([keys, at, length, text]) => fex(keys).slice(0, at) + text + fex(keys).slice(at + length))
  const property = fc.property(damaged, (text) => {
    let readings = []
    try {
      readings = readFex(text).readings
    } catch (error) {
      expect(error.name).toBe('PanelkitError')
    }
    for (const { panel } of readings) expect(applySettings(panel, ['compatible=acme,wren']).modes).toHaveLength(1)
  })
  fc.assert(property, { seed: 1, numRuns: 300 })
})
