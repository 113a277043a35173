import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { FBTFT_TUNING } from '../../../src/formats/fbtft/display.ts'
import {
  HARMLESS_DRIVER_PARAMETERS,
  HARMLESS_OVERLAYS,
  HARMLESS_PARAMETERS,
  HARMLESS_SETTINGS,
} from '../../../src/formats/rpi/keys.ts'
import { readDeviceTree, readRpiConfig, type Source } from '../../../src/index.ts'
import { silentKeys, textChanges } from '../../support/keys.ts'
import { needShared, ROOT } from '../../support/needs.ts'
import { CONFIGS } from './samples.ts'

const KEYS = [
  /^(?!dt)(?<key>[\w:]+)[= ](?<value>[^\s]+)/gm,
  /(?<=^dtoverlay=)(?<key>[\w-]+)/gm,
  // The parameters of another device's overlay are that device's.
  /(?<=^dtparam=|^dt(?!overlay=dwc2).*,)(?<key>[\w-]+)(?:=(?<value>[^,\n]+))?/gm,
]
const resultOf = ({ readings }: Source) =>
  readings.map(({ panel, wiring, afterInitCode }) => [panel, wiring, afterInitCode])

async function expectNoSilentKey(text: string) {
  const input = text.replace(/#.*/g, '')
  const changes = KEYS.flatMap((pattern) => [...textChanges(input, pattern)])
  expect(changes.length).toBeGreaterThanOrEqual(input.match(/^\w.*=/gm)!.length)
  // Taking out a parameter that names the default changes nothing, so another takes its place.
  const others = { 'spi0-0': 'spi0-1', rgb888: 'rgb565' }
  for (const [key, other] of Object.entries(others))
    for (const change of changes.filter((each) => each.key === key)) change.changed = [input.replace(key, other)]
  const harmless = [
    ...HARMLESS_SETTINGS,
    ...HARMLESS_PARAMETERS,
    ...HARMLESS_OVERLAYS,
    ...HARMLESS_DRIVER_PARAMETERS,
    FBTFT_TUNING,
  ]
  expect(await silentKeys({ input, changes, read: readRpiConfig, harmless, resultOf })).toEqual([])
}

test.for(
  Object.entries({
    ...CONFIGS,
    example: readFileSync(`${ROOT}examples/rpi-config.txt`, 'utf8'),
    loose: `dtoverlay=vc4-kms-v3d,cma-256,nohdmi,composite,rotate=90
hdmi_timings 480 0 30 30 30 1920 0 6 6 6 0 0 0 60 0 66280000 3
display_rotate 1
hdmi_pixel_encoding:0 2`,
    fbtft: `dtoverlay=fbtft,spi0-1,ili9341,width=200,height=300,rotate=90,bgr,speed=8000000
dtparam=cpol,cpha,reset_pin=25,dc_pin=24,led_pin=18,fps=30,txbuflen=4096,rotat=1`,
  }),
)('no key of the %s lines is dropped in silence', ([, text]) => expectNoSilentKey(text))

test.for([
  ...[
    'rpi-rgb-order',
    'rpi-filters',
    'pi-backlight-dropped',
    'pi-legacy-polarity',
    'pi-dsi-generic',
    'pi-dmt-mode',
  ].map((name) => `boards/${name}`),
  'kernel/rpi-config',
  'spi/fbtft-offset',
])('no key of the shared case %s is dropped in silence', (name, context) =>
  expectNoSilentKey(readFileSync(needShared(context, `cases/${name}.txt`), 'utf8')),
)

test('no property of an fbtft node is dropped in silence', async () => {
  const input = `&spi0 { display@0 {
    compatible = "ilitek,ili9341"; reg = <0>; spi-max-frequency = <8000000>; spi-cpol; spi-cpha;
    width = <200>; height = <300>; rotate = <90>; bgr; buswidth = <8>; regwidth = <8>; startbyte = <0>;
    fps = <30>; debug = <0>; rotat = <1>; backlight = <1>; gamma = "1 2 3";
    reset-gpios = <&gpio 25 1>; dc-gpios = <&gpio 24 0>; led-gpios = <&gpio 18 0>;
    init = <0x1000011 0x2000078 0x1000029>;
  }; };`.replace('gamma = "1 2 3"', `gamma = "${'1 '.repeat(15)}\\n${'2 '.repeat(15)}"`)
  const changes = [
    ...textChanges(input, /(?<=\s)(?<key>[a-z-]+)(?: = [<"](?:&gpio |ilitek,)?(?<value>[\w,]+)[^;]*)?;/g),
  ]
  expect(changes).toHaveLength(21)
  const read = (text: string) => readDeviceTree(text)
  expect(await silentKeys({ input, changes, read, harmless: [FBTFT_TUNING], resultOf })).toEqual([])
})
