// Documents that use a datasheet's words and are none.
import { expect, test } from 'vitest'
import { auoB154ew01V4 } from '../../../src/catalog/auo-b154ew01-v4.ts'
import { looksLikeDatasheet } from '../../../src/formats/datasheet/recognise.ts'
import { readContent } from '../../../src/source/read-content.ts'
import { read, SAMPLE } from './support.ts'

const REGULATOR = `XR1234 LCD bias regulator datasheet, QFN-16
Parameter Min Typ Max Unit
Input voltage 2.5 3.3 5.5 V
Clock frequency 1.0 1.2 1.4 MHz`

const BRIDGE = `XB5678 DSI to LVDS bridge datasheet, 64-pin TQFP
For LCD panels with a resolution of 1280 x 800
Parameter Min Typ Max Unit
Junction temperature -40 - 125 C
Pixel clock frequency 25 71 154 MHz
Horizontal total 1300 1440 4095 clocks
Vertical total 810 823 4095 lines`

const README = `# LCD hat
See the datasheet. Resolution: 800 x 480, active area 152.4 x 91.44 mm.`

const README_WITH_PORCHES = `# LCD driver
Set the resolution, 800 x 480, and the porches from your datasheet:
HBP = 40
HFP = 48
VBP = 29
VFP = 13`

test.for(Object.entries({ REGULATOR, BRIDGE, README, README_WITH_PORCHES }))('%s is refused', async ([, text]) => {
  await expect(read(text)).rejects.toMatchObject({
    code: 'unknown-format',
    message: expect.stringContaining('not a panel datasheet'),
  })
})

const DRIVER_CHIP = `XD7000
1200-output source driver with TCON for TFT LCD of 800RGB x 480
Pad sequence
Item Min Typ Max Unit
Clock frequency 20 33 50 MHz
Horizontal total 900 928 1100 clocks
Vertical total 500 525 600 lines`

const MODULE = `TFT LCD module specification
Resolution 480 x 272
Active area 95.04 x 53.86 mm
Item Min Typ Max Unit
Supply voltage VDD 3.0 3.3 3.6 V`

test.for([
  [DRIVER_CHIP, 'a chip'],
  [`${MODULE}\nInterface UART`, 'its own controller'],
  [`${MODULE}\nInterface SPI\nController FT812`, 'its own controller'],
  [`${MODULE}\nInterface SPI\nDisplay mode FSTN`, 'its own controller'],
  [`${MODULE}\nOn-board graphics controller\n3 SCK Clock\n4 MOSI Data in`, 'its own controller'],
])('another device is refused for what it is, case %#', async ([text = '', what = '']) => {
  await expect(read(text)).rejects.toThrow(what)
})

test.for([
  MODULE,
  `${MODULE}\nInterface 8080 parallel`,
  `${MODULE}\nInterface 3-wire SPI + RGB`,
  `${MODULE}\nBuilt-in timing controller\n3 SCL Touch clock\n4 SDA Touch data\n5 HSYNC Line sync`,
])('a panel opens without a timing table, case %#', async (text) => {
  expect((await read(text)).panel.size).toEqual({ width: 95.04, height: 53.86 })
})

const BYTES = auoB154ew01V4.edid!.bytes!
const dump = (prefix: string) => BYTES.replace(/.{32}/g, `${prefix}$&\n`)
const PROSE = 'The datasheet of this TFT LCD gives its resolution, active area and blanking, with T3 min 0, max 200.\n'
const TABLE = 'Min Typ Max\n'

test.for([
  ['edid-decode', `${PROSE}${TABLE}edid-decode (hex):\n\n${dump('')}`],
  ['xrandr', `Screen 0: minimum 320 x 200, maximum 8192 x 8192\n${PROSE}${TABLE}    EDID:\n${dump('        ')}`],
  ['Xorg', `${PROSE}${TABLE}[ 5.1] (II) intel(0): EDID (in hex):\n${dump('[ 5.1] (II) intel(0): \t')}`],
  ['a commit', `${PROSE}${TABLE}\n${dump('    ')}\n    Signed-off-by: Name <name@example.com>\n`],
  ['a commit with no trailer', `${PROSE}\n${dump('')}`],
])('the EDID in the output of %s is read as an EDID', async ([, text = '']) => {
  expect(looksLikeDatasheet(text)).toBe(false)
  const [reading] = (await readContent(Buffer.from(text), 'file')).readings
  expect(reading?.panel.edid?.bytes).toBe(BYTES)
})

test('a datasheet with a dump of its EDID is a datasheet', () => {
  expect(looksLikeDatasheet(SAMPLE + dump(''))).toBe(true)
})
