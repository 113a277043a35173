// Identity, interface, supply and signals, on made-up sheets.
import { describe, expect, test } from 'vitest'
import { readDatasheet } from '../../../src/formats/datasheet/read.ts'

const OVERVIEW = `1. General description
Resolution  800 x 480
Active area  152.4 x 91.44 mm`
const TIMING = `5. Timing characteristics
|Item|Min|Typ|Max|Unit|
|Clock frequency|-|33.3|50|MHz|
|Horizontal front porch|-|40|-|clock|
|Horizontal sync width|-|48|-|clock|
|Horizontal back porch|-|40|-|clock|
|Horizontal total|-|928|-|clock|
|Vertical front porch|-|13|-|line|
|Vertical sync width|-|3|-|line|
|Vertical back porch|-|29|-|line|
|Vertical total|-|525|-|line|`
const FILLER = 'Handle the module with care.\n'.repeat(45)

async function sheet(body: string, cover = '') {
  const [reading] = (await readDatasheet(`${cover}\n${OVERVIEW}\n${body}\n${TIMING}\n`)).readings
  const { panel, questions = [] } = reading!
  const asking = (path: string) => questions.find(({ fields }) => fields.some((field) => field.path === path))
  return { panel, questions, asking }
}

const pins = (...names: string[]) => names.map((name, index) => `${index + 1}  ${name}`).join('\n')

describe('the model', () => {
  test.for([
    ['Spec No.: A070-12-TT-01\nModel Name: XY070AB12', 'XY070AB12'],
    ['Module(型号): 7000K40R10-V02', '7000K40R10-V02'],
    ['型 名:XY070AB12A', 'XY070AB12A'],
    ['Customer P/N: CU1234-55\nProduct No.: XY070AB12', 'XY070AB12'],
    ['LCX-1204031B Page 1 of 9\nThis is the specification of XY070AB12 color module.', 'XY070AB12'],
    [`P/N: OLD070A12-40\n${'P/N: NEW700123 Page 1\n'.repeat(3)}`, 'NEW700123'],
    ['SPEC NO.: A070-12-TT-01\n'.repeat(4), undefined],
    ['LCX-1204031B Page 1 of 9', undefined],
  ])('of the cover %j is %s', async ([cover, model]) => {
    expect((await sheet('', cover)).panel.model).toBe(model)
  })

  test('is taken from the packing list of a sheet with no cover', async () => {
    const list = 'No. Model Dimensions Quantity\n1 XY070AB12-16 165 x 104 x 5.5 40pcs'
    expect((await sheet(list, 'SPEC NO.: A070-12-TT-01')).panel.model).toBe('XY070AB12-16')
  })
})

describe('the maker', () => {
  test.for([
    ['Shenzhen Brightwell Electronic Technology Co., Ltd.', 'brightwell'],
    ['Shenzhen bright well electronic co., LTD', 'brightwell'],
    ['BLUE PEAK DISPLAY INC.', 'bluepeak'],
    ['Customer: Other Devices Ltd\nNorthglass Corporation', 'northglass'],
    ['Tianma Micro-electronics Co., Ltd', 'tianma'],
  ])('%j has the inferred prefix %s', async ([cover, prefix]) => {
    const { panel } = await sheet('', `${cover}\nModel: XY070AB12`)
    expect(panel.compatible).toBe(`${prefix},xy070ab12`)
    expect(panel.inferred).toHaveProperty('compatible')
  })

  test('is not one that a copied precaution names', async () => {
    const { panel, asking } = await sheet(
      `${FILLER}HannStar does not warrant a module that was opened.`,
      'Model: XY070AB12',
    )
    expect(panel.manufacturer).toBeUndefined()
    expect(asking('compatible')?.fields[0]?.label).toContain('xy070ab12')
  })
})

describe('the supply', () => {
  const table = (title: string, ...rows: string[]) => [title, '|Item|Min|Typ|Max|Unit|', ...rows].join('\n')
  const supply = async (...rows: string[]) =>
    (await sheet(table('3. Electrical characteristics', ...rows))).panel.supply

  test('is the logic rail, wherever the analog and I/O rails stand', async () => {
    const analog = ['|Power supply voltage AVDD|4.8|5|5.2|V|', '|Analog supply voltage|4.8|5|5.2|V|']
    const io = '|Supply voltage IOVCC|1.65|1.8|3.3|V|'
    expect((await supply(...analog, io, '|VCI|2.5|2.8|3.3|V|'))?.voltage).toEqual({ min: 2.5, typ: 2.8, max: 3.3 })
    expect((await supply(...analog, io))?.voltage?.typ).toBe(1.8)
    expect(await supply(...analog)).toBeUndefined()
  })

  test('is the rail that the sheet calls digital, whatever its symbol', async () => {
    const rails = await supply(
      '|Power supply (analog) VDD|2.9|3.0|3.1|V|',
      '|Power supply (digital) VEE|1.7|1.8|1.9|V|',
    )
    expect(rails?.voltage?.typ).toBe(1.8)
  })

  test('has a pin, and its current is from the same rail', async () => {
    const rails = ['|Analog supply voltage VDD|2.4|2.8|3.3|V|', '|Digital supply voltage VDDI|1.65|1.8|3.3|V|']
    const currents = ['|Supply current IDD|-|20|30|mA|', '|Supply current IDDI|-|2|3|mA|']
    const withPins = async (...names: string[]) =>
      (await sheet(`${pins(...names)}\n${table('3. Electrical characteristics', ...rails, ...currents)}`)).panel.supply
    expect(await withPins('VCC Power')).toMatchObject({ voltage: { typ: 2.8 }, current: { typ: 20 } })
    expect(await withPins('VCC Power', 'IOVCC Power')).toMatchObject({ voltage: { typ: 1.8 }, current: { typ: 2 } })
  })

  test("is not read from a driver chip's table", async () => {
    const ofChip = ['|Supply current IDD|-|5|14|mA|', '|Output voltage deviation|-|20|35|mV|', '|Gamma input|1|-|9|V|']
    expect(await supply(...ofChip)).toBeUndefined()
  })

  test('may be that of an OLED', async () => {
    const { panel } = await sheet(table('3. Electrical characteristics', '|OLED supply voltage|3.0|3.3|3.6|V|'))
    expect([panel.supply?.voltage?.typ, panel.backlight?.voltage]).toEqual([3.3, undefined])
  })

  test('is the lowest of those that the sheet offers, in any order', async () => {
    const rows = ['|Supply voltage VDD|3.0|3.3|3.6|V|', '|Supply voltage VDD|2.3|2.5|2.7|V|']
    for (const order of [rows, rows.toReversed()]) expect((await supply(...order))?.voltage?.typ).toBe(2.5)
  })

  test.for([
    ['supply.voltage.typ', '|Supply voltage VDD|3.0|3.3|3.6|V|\n|Logic voltage VCC|1.7|1.8|1.9|V|'],
    ['supply.voltage.typ', '|Supply voltage VDD|3.0|3.3|3.6|kV|'],
    ['supply.current.typ', '|Supply current IDD|-|20|30|mAh|'],
  ])('%s is a question with %j', async ([path, rows]) => {
    const { panel, asking } = await sheet(table('3. Electrical characteristics', rows))
    expect([panel.supply, asking(path)?.cause]).toEqual([undefined, 'ambiguous'])
  })

  test('is not a current that names its rail', async () => {
    expect((await supply('|Sleep mode VDDIO|2|5|10|uA|'))?.voltage).toBeUndefined()
  })

  test('may have tolerances in its outer columns', async () => {
    expect((await supply('|VCC|-0.3|3.2|+0.3|V|'))?.voltage).toEqual({ typ: 3.2 })
  })

  test.for(['|Operating voltage|-|3.3|-|V|', '|Supply voltage VCC|2.8||3.6|V|'])(
    'is not the absolute maximum %s',
    async (row) => {
      expect((await sheet(table('2 .Absolute Maximum Ratings', row))).panel.supply?.voltage).toBeUndefined()
    },
  )

  test('is not that of the backlight', async () => {
    const { panel } = await sheet(table('8. LED backlight specification(VSS=0V)', '|Supply voltage|-|3.2|-|V|'))
    expect(panel.supply).toBeUndefined()
  })

  test('has no limit of 0.3 V from "VDD + 0.3"', async () => {
    const limit = '2. Absolute maximum ratings\nItem  Min  Max  Unit\nSupply voltage VDD  VSS - 0.3  VDD + 0.3  V'
    const { panel } = await sheet(`${limit}\n${table('3. Electrical characteristics', '|VDD|3.0|3.3|3.6|V|')}`)
    expect(panel.supply).toEqual({ voltage: { min: 3, typ: 3.3, max: 3.6 } })
  })
})

test.for([
  ['LED_PWM I Dimming', ['pwm']],
  ['PWMO PWM output', undefined],
  ['LEDPWM O To the LED driver', undefined],
])('the pin %j gives the backlight the control %j', async ([pin, control]) => {
  expect((await sheet(pins(pin))).panel.backlight?.control).toEqual(control)
})

describe('the active area', () => {
  const withArea = async (area: string, more = '') => {
    const text = `${OVERVIEW.replace('152.4 x 91.44 mm', area)}\n${more}\n${TIMING}`
    const { panel, questions = [] } = (await readDatasheet(text)).readings[0]!
    return panel.size ?? questions.find(({ topic }) => topic === 'size')?.cause
  }

  test.for(['15.24 x 9.144 cm', '152.4(W) Ø 91.44(H)', '152.4 millimetres x 91.44 millimetres'])(
    'may be %s',
    async (area) => {
      expect(await withArea(area)).toEqual({ width: 152.4, height: 91.44 })
    },
  )

  test.for([
    ['6.0 x 3.6 inch', ''],
    ['6000 x 3600 mil', ''],
    ['162.4 x 91.44 mm', 'Pixel pitch 0.1905 x 0.1905 mm'],
    ['152.4 x 91.44 mm', 'Display area 108 x 64.8 mm'],
  ])('is a question with %s and %j', async ([area, more]) => {
    expect(await withArea(area, more)).toBe('ambiguous')
  })
})

describe('SPI', () => {
  const RGB = ['HSYNC Sync', 'VSYNC Sync', 'DE Data enable']
  const PORT = ['SDA Data', 'SCL Clock', 'CS Chip select']

  test.for([
    ['RGB', [...RGB, ...PORT], {}],
    ['3-line SPI + RGB', [...RGB, ...PORT], { bus: '3-wire' }],
    ['RGB', [...RGB, ...PORT, 'DCX Data or command'], { bus: '4-wire' }],
    ['4-wire SPI + RGB', [...RGB, ...PORT], {}],
    ['RGB', [...RGB, 'SDA Data', 'SCL Clock'], undefined],
    ['RGB', [...RGB, ...PORT.map((pin) => `${pin} of the touch panel`)], undefined],
  ])('with the interface %s and the pins %j is %j', async ([name, names, spi]) => {
    const { panel, questions, asking } = await sheet(`Interface ${name}\nDriver IC ST7701S\n${pins(...names)}`)
    expect([panel.connector, panel.spi]).toEqual(['dpi', spi])
    expect(questions.some(({ text }) => text.includes('init code for its ST7701S'))).toBe(spi !== undefined)
    expect(asking('spi.bus') !== undefined).toBe(spi !== undefined && !spi.bus)
  })

  test.for(['Interface 4-line SPI, RGB565', `Interface SPI / MCU / RGB\n${pins(...PORT, 'RS Register select')}`])(
    'carries the pixels too with %j',
    async (words) => {
      const { panel } = await sheet(words)
      expect(panel).toMatchObject({
        connector: 'spi',
        spi: { bus: '4-wire' },
        modes: [{ clock: 0, htotal: 800, vtotal: 480 }],
      })
    },
  )
})

describe('DSI lanes', () => {
  const TWO = ['D0P MIPI data', 'D0N MIPI data', 'D1P MIPI data', 'D1N MIPI data']

  test.for<[string, string[], number | undefined]>([
    ['plain names', TWO, 2],
    ['pins that are not connected', [...TWO, 'D2P NC', 'D2N NC'], 2],
    ['two names for a pin', ['MDDI_DP1/DSI_D0P data', 'MDDI_DM1/DSI_D0N data'], 1],
    ['a lane with one wire', [...TWO, 'D2P MIPI data'], undefined],
    ['a lane that is skipped', [...TWO, 'D3P MIPI data', 'D3N MIPI data'], undefined],
  ])('are counted from %s', async ([, names, lanes]) => {
    const { panel, asking } = await sheet(`Interface MIPI\n${pins(...names)}`)
    expect(panel.dsi?.lanes).toBe(lanes)
    expect(asking('dsi.lanes') === undefined).toBe(lanes !== undefined)
  })

  test("are not taken from a chip's table of link timings", async () => {
    const { panel } = await sheet('Interface MIPI\nDSI-CLK unit interval 3 - 8 ns 3 Lane')
    expect(panel.dsi?.lanes).toBeUndefined()
  })

  test('are a question where the overview and the pins disagree', async () => {
    const { panel, asking } = await sheet(`Interface MIPI 4 lanes\n${pins(...TWO)}`)
    expect(panel.dsi?.lanes).toBeUndefined()
    expect(asking('dsi.lanes')?.cause).toBe('ambiguous')
  })
})

describe('the interface', () => {
  test('is the one with pins, of those that the driver chip has', async () => {
    const { panel } = await sheet(
      `Interface MIPI / RGB\nColors 16.7M\n${pins('R2-R7 Red', 'G2-G7 Green', 'B2-B7 Blue')}`,
    )
    expect(panel).toMatchObject({ connector: 'dpi', bpc: 6, busFormat: 'RGB666_1X18' })
  })

  test.for([
    ['R6, R7, G6, G7,', 'B6, B7', 'RGB888_1X7X4_SPWG'],
    ['R0, R1, G0, G1,', 'B0, B1', 'RGB888_1X7X4_JEIDA'],
  ])('has 8 bits and its mapping if the fourth pair carries %s', async ([first, rest, busFormat]) => {
    const { panel } = await sheet(pins(`RIN3- LVDS data ${first}`, `RIN3+ LVDS data ${rest}`))
    expect(panel).toMatchObject({ connector: 'lvds', bpc: 8, busFormat })
  })

  test('is eDP if the connector has AUX pins', async () => {
    const { panel } = await sheet(`${pins('AUX_P', 'AUX_N', 'LANE0_P', 'LANE0_N')}\nKeep LVDS low while it is off.`)
    expect(panel).toMatchObject({ connector: 'edp', edp: { lanes: 1 } })
  })

  test.for([
    ['High: VESA format / Low or NC: JEIDA format', 'RGB888_1X7X4_JEIDA'],
    ['LVDS_SEL H: JEIDA; L or open: VESA', 'RGB888_1X7X4_SPWG'],
    ['Format (JEIDA & VESA) Default option: VESA', 'RGB888_1X7X4_SPWG'],
    ['LVDS_SEL H: JEIDA, L: VESA', undefined],
    ['LVDS_SEL H: JEIDA L or NC: VESA', undefined],
  ])('with the mappings %j has the default %s', async ([words, format]) => {
    const { panel, asking } = await sheet(`Interface LVDS\nColors 16.7M\n${words}`)
    expect(panel.busFormat).toBe(format)
    if (format) expect(panel.inferred?.busFormat).toContain('default')
    else expect(asking('busFormat')?.fields[0]?.choices?.map(({ value }) => value)).toEqual(['vesa-24', 'jeida-24'])
  })
})

describe('a parallel bus', () => {
  const parallel = (text: string) => sheet(`Interface RGB 24-bit\n${text}`)

  test.for([
    ['Note: Data is latched at the falling edge of DCLK.', 'PIXDATA_SAMPLE_NEGEDGE'],
    ['30 PCLK Pixel clock. Data is sampled on the rising\nedge of this signal.', 'PIXDATA_SAMPLE_POSEDGE'],
    ['30 PCLK Pixel clock, negative polarity', undefined],
    ['9 SDA Data is latched on the rising edge of the serial clock.', undefined],
    ['CLKPOL = 1: data is latched at the rising edge of DCLK.', undefined],
    ['Data is latched at the rising edge of DCLK.\nData is latched at the falling edge of DCLK.', undefined],
    ['DISP is latched by the clock at the falling edge of VSYNC.', undefined],
  ])('with %j has the clock edge %s', async ([text = '', flag]) => {
    const { panel, questions } = await parallel(text)
    expect(panel.busFlags).toEqual(flag && [flag])
    const asked = questions.find(({ topic }) => topic === 'clock-edge')
    expect(asked?.fields[0]?.choices?.length).toBe(flag ? undefined : 2)
  })

  test('has the polarities that its pins state, and a question for the other', async () => {
    const { panel, questions } = await parallel(
      pins('HSYNC Sync (Negative)', 'VSYNC Sync, active high', 'DE Data enable'),
    )
    expect(panel.modes?.[0]?.flags).toEqual(['NHSYNC', 'PVSYNC'])
    expect(questions.find(({ topic }) => topic === 'polarity')?.fields).toMatchObject([{ label: 'polarity of DE' }])
  })

  test('is not asked about syncs that it has no pins for', async () => {
    const { panel, questions } = await parallel(pins('DE Data enable, active high'))
    expect(panel.busFlags).toEqual(['DE_HIGH'])
    expect(questions.map(({ topic }) => topic)).not.toContain('polarity')
  })
})
