import { readdirSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { needShared, ROOT } from '../../support/needs.ts'
import { silentTreeKeys } from './tree-keys.ts'

test.for([
  'examples/qualcomm-dsi-panels.dts',
  'examples/vendor-dsi-panel.dts',
  'test/formats/devicetree/fixtures/board.dts',
  'test/formats/devicetree/vendor/recent.dts',
])('no key of %s is dropped in silence', async (path) => {
  expect(await silentTreeKeys(readFileSync(`${ROOT}${path}`))).toEqual([])
})

test('no key of the cases is dropped in silence', { timeout: 60_000 }, async (context) => {
  const folder = needShared(context, 'cases')
  const names = readdirSync(folder, { recursive: true }).filter((name) => /\.dts$|mangled-reg/.test(name))
  const silent: string[] = []
  for (const name of names)
    silent.push(...(await silentTreeKeys(readFileSync(`${folder}/${name}`))).map((key) => `${name}: ${key}`))
  expect(names.length).toBeGreaterThan(20)
  expect(silent).toEqual([])
})

const TIMING = `display-timings { t { clock-frequency = <64000000>; hactive = <720>; hfront-porch = <30>; hsync-len = <10>;
  hback-porch = <40>; vactive = <1280>; vfront-porch = <16>; vsync-len = <4>; vback-porch = <20>; de-active = <1>; }; };`
const COMMON = 'width-mm = <60>; height-mm = <100>; rotation = <90>; io-supply = <1>; enable-gpios = <1 2 0>;'

test.for([
  'compatible = "panel-lvds"; data-mapping = "vesa-24"; fsl,data-mapping = "spwg"; fsl,data-width = <18>; bus-format = <0x1012>;',
  'compatible = "simple-panel-dsi"; dsi,lanes = <4>; size,width = <1>; size,height = <2>; slice-per-pkt = <2>; vsp-supply = <1>;',
  'compatible = "allwinner,panel-dsi"; reset-num = <2>; reset-on-sequence = <1 5>; reset-off-sequence = <0 5>; reset-delay-ms = <3>;',
  `sprd,dsi-work-mode = <1>; sprd,width-mm = <68>; sprd,height-mm = <121>; sprd,phy-bit-clock = <455000>;
   oled-backlight { brightness-levels = [15 00 00 02 51 00]; sprd,max-level = <200>; sprd,default-brightness = <9>; };`,
])('no key that another one overrides is dropped in silence: %#', async (properties) => {
  expect(await silentTreeKeys(Buffer.from(`panel { ${COMMON} ${properties} ${TIMING} };`))).toEqual([])
})
