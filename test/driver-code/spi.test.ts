import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { withDriverCommands } from '../../src/driver-code/apply.ts'
import { readDriver } from '../../src/driver-code/read.ts'
import { linuxTarget } from '../../src/formats/kernel/target/target.ts'
import { toPanelDriver } from '../../src/formats/panel-driver/write.ts'
import { dbiWindowOf } from '../../src/panel/spi/window.ts'
import { simulateDriver } from '../../src/simulate/code/simulate-driver.ts'
import { spiTraceOf } from '../../src/simulate/spi-trace.ts'
import { runCli, tempDir } from '../support/cli.ts'
import { WAKE_UP } from './linux-driver.ts'
import { rgbDriver, SENDS, START, tinyDriver } from './spi-drivers.ts'

const read = async (text: string, properties?: string[]) => (await readDriver(text, { properties })).readings[0]!
const ON = [{ dcs: 'B1 2C 07' }, ...WAKE_UP]
const POWER = { supplies: [{ name: 'vci' }], reset: [{ release: 120 }] }
const getDc = (suffix = '') => `ctx->dc = devm_gpiod_get${suffix}(dev, "dc", GPIOD_OUT_LOW);`

const WITH_HELPERS = `mipi_dbi_command(&ctx->dbi, 0xB1, 0x2C, 0x07);
  mipi_dbi_command(&ctx->dbi, 0x11); msleep(120); mipi_dbi_command(&ctx->dbi, 0x29);`
const INIT_HELPERS = 'mipi_dbi_spi_init(spi, &ctx->dbi, ctx->dc);'

function saved(text: string): string {
  const path = join(tempDir(), 'driver.c')
  writeFileSync(path, text)
  return path
}

test.for([
  ['are not those of MIPI DBI', 'send(ctx, 0, 0xB1);', 'code-not-dbi'],
  ['need a missing value', 'send(ctx, 0, FROM_A_HEADER);', 'code-unknown-value'],
])('gen driver does not ask for the kind of SPI if the commands %s', async ([, prepare, rule]) => {
  const { status, stderr } = await runCli(['gen', 'driver', saved(rgbDriver({ prepare })), '--linux', 'latest'])
  expect(status).not.toBe(0)
  expect(stderr).toContain(rule)
  expect(stderr).not.toContain('spi.bus')
})

describe('an RGB panel', () => {
  // 0 B1, 1 2C, 1 07 and five NOPs are 72 bits.
  const nineBytes = `static const u8 nine[] = { 0x58, 0xCB, 0x20, 0xE0, 0, 0, 0, 0, 0 }; spi_write(ctx->spi, nine, 9);
    send(ctx, 0, 0x11); msleep(120); send(ctx, 0, 0x29);`

  test.for([
    ['9-bit words', {}, '3-wire'],
    ['a word packed into two bytes', { send: SENDS.packedInTwo }, '3-wire'],
    ['eight words packed into nine bytes', { prepare: nineBytes }, '3-wire'],
    ['bytes and a D/C pin', { send: SENDS.dcPin, probe: getDc() }, '4-wire'],
    ['the helpers without a pin', { prepare: WITH_HELPERS, probe: INIT_HELPERS }, '3-wire'],
    ['the helpers with a pin', { prepare: WITH_HELPERS, probe: getDc() + INIT_HELPERS }, '4-wire'],
  ] as const)('gives its commands and its bus from %s', async ([, parts, bus]) => {
    const { panel, findings, questions } = await read(rgbDriver(parts))
    expect([panel.connector, panel.dsi, panel.spi]).toEqual(['dpi', undefined, { bus, ...POWER, on: ON }])
    expect([findings, questions]).toEqual([[], undefined])
  })

  test('asks for the bus if the D/C pin is optional', async () => {
    const { panel, questions } = await read(
      rgbDriver({ prepare: WITH_HELPERS, probe: getDc('_optional') + INIT_HELPERS }),
    )
    expect(panel.spi).toEqual({ ...POWER, on: ON })
    expect(questions!.flatMap(({ fields }) => fields.map(({ path }) => path))).toEqual(['spi.bus'])
  })

  test('keeps the mode and the clock that the code sets, and reports its other mode bits', async () => {
    const probe = 'spi->mode = SPI_MODE_3 | SPI_CS_HIGH; spi->max_speed_hz = 2000000; spi_setup(spi);'
    const { panel, findings } = await read(rgbDriver({ probe }))
    expect(panel.spi).toMatchObject({ mode: 3, maxFrequency: 2_000_000 })
    expect(findings.map(({ message }) => message)).toEqual([expect.stringContaining('sets SPI_CS_HIGH')])
  })

  test('takes a command that an answer follows for a read', async () => {
    const prepare = `u8 code = 0xDA, id; gpiod_set_value(ctx->dc, 0); spi_write_then_read(ctx->spi, &code, 1, &id, 1);
      send(ctx, 0, 0xB0); send(ctx, 1, id); ${START}`
    const text = rgbDriver({ send: SENDS.dcPin, probe: getDc(), prepare })
    expect((await read(text)).findings[0]).toMatchObject({ severity: 'error', path: 'spi.on' })
    const { readings } = await readDriver(text, { replies: ['0xDA=81'] })
    expect(readings[0]!.panel.spi!.on).toEqual([{ dcs: 'B0 81' }, ...ON])
  })

  test.for([
    [
      { send: 'u8 two[] = { 0x70 | is_data << 1, byte }; return spi_write(ctx->spi, two, 2);' },
      '8-bit words with no D/C',
    ],
    [{ send: SENDS.nineBits.replace('= 9', '= 16') }, '16-bit words with no D/C'],
    [{ send: SENDS.dcPin.replace('&byte, 1', '(u8[]){ 0, byte }, 2'), probe: getDc() }, 'commands of 16 bits'],
    [{ prepare: 'send(ctx, 0, 0x11); send(ctx, 1, 0x10); send(ctx, 1, 0x3B);' }, 'without exit_sleep_mode or'],
    [{ prepare: `send(ctx, 0, 0xB0); msleep(1); send(ctx, 1, 0); ${START}` }, 'does not follow straight'],
    [{ probe: 'spi->mode = SPI_LSB_FIRST;' }, 'lowest bit first'],
    [{ probe: 'devm_regmap_init_spi(spi, NULL);', prepare: '' }, 'through regmap'],
  ] as const)('gives only its mode if it has another protocol: %#', async ([parts, reason]) => {
    const reading = await read(rgbDriver(parts))
    const { panel, findings, questions } = reading
    expect([panel.modes![0]!.hdisplay, Object.keys(panel.spi!), questions]).toEqual([480, ['unsupported'], undefined])
    expect(findings).toMatchObject([{ rule: 'code-not-dbi', message: expect.stringContaining(reason) }])
    expect(() => withDriverCommands({ panel: {}, findings: [] }, reading)).toThrow(reason)
  })

  test('is checked against a second power cycle', async () => {
    const prepare = `static int cycles; send(ctx, 0, 0xB0); send(ctx, 1, cycles++); ${START}`
    const { findings } = await read(rgbDriver({ prepare }))
    expect(findings).toMatchObject([{ rule: 'code-cycle-differs', message: expect.stringMatching(/B0 01.*B0 00/) }])
  })

  test.for(['5.10', '6.12', 'latest'])('reads back from the driver that is written for Linux %s', async (linux) => {
    const { panel: own } = await read(rgbDriver({}))
    const steps = {
      on: [
        { dcs: 'FF 77 01 00 00 10' },
        { dcs: '0A 01', delay: 3 },
        { dcs: '2C 22' },
        { dcs: 'FF 77 01 00 00 00' },
        ...ON,
      ],
      preOff: [{ dcs: 'set_display_off', delay: 20 }],
      off: [{ dcs: 'enter_sleep_mode', delay: 120 }],
    }
    // Only newer helpers can send a parameter of 2C as a byte.
    if (linux === '5.10') steps.on.splice(2, 1)
    for (const bus of ['3-wire', '4-wire'] as const) {
      const panel = { ...own, busFormat: 'RGB666_1X18', spi: { ...own.spi, bus, ...steps } }
      const back = await read(toPanelDriver(panel, { target: linuxTarget(linux) }))
      expect(back.findings).toEqual([])
      expect(await spiTraceOf(back.panel)).toEqual(await spiTraceOf(panel))
    }
  })

  test('is simulated by its own code, with the line of a fault', async () => {
    const text = rgbDriver({ prepare: START.replace('msleep(120)', 'msleep(1)') })
    const { bus, verdict, findings } = await simulateDriver(text)
    const line = text.slice(0, text.indexOf('msleep(1);')).split('\n').length
    expect([bus, verdict]).toEqual(['spi', 'fail'])
    expect(findings[0]).toMatchObject({ severity: 'error', line })
  })

  test("gives its commands to another source, on that source's bus", async () => {
    const driver = await read(rgbDriver({}))
    const given = (panel) => withDriverCommands({ panel, findings: [] }, driver).panel
    expect(given({})).toMatchObject({ connector: 'dpi', spi: { bus: '3-wire', on: ON } })
    expect(given({ connector: 'dpi', spi: { bus: '4-wire' } }).spi).toEqual({ bus: '4-wire', ...POWER, on: ON })
    const onDsi = given({ connector: 'dsi', dsi: { lanes: 2, flags: ['MODE_LPM'] } })
    expect([onDsi.spi, onDsi.dsi]).toEqual([undefined, { lanes: 2, flags: ['MODE_LPM'], ...POWER, on: ON }])
    expect(() => given({ connector: 'spi' })).toThrow('wrong interface')
  })
})

describe.for(['pipe', 'crtc'] as const)('a tiny driver with a %s', (output) => {
  test('gives its rotated window, and leaves the reset and the soft reset to panel-mipi-dbi', async () => {
    const { panel, findings } = await read(tinyDriver(output), ['rotation=90'])
    expect([panel.connector, panel.size, findings]).toEqual(['spi', { width: 35, height: 28 }, []])
    expect(dbiWindowOf(panel.modes![0]!)).toEqual({ width: 160, height: 128, xOffset: 2, yOffset: 1 })
    expect(panel.spi).toEqual({
      bus: '4-wire',
      supplies: [{ name: 'power' }],
      reset: [{ assert: 0 }, { release: 120 }],
      on: [WAKE_UP[0], { dcs: 'set_pixel_format 55' }, { dcs: 'set_address_mode 60' }, WAKE_UP[1]],
    })
  })

  test('converts to the firmware of panel-mipi-dbi, also through --commands', async () => {
    const [driver, firmware] = [saved(tinyDriver(output)), join(tempDir(), 'panel.bin')]
    for (const source of [[driver], ['examples/dbi-panel.yaml', '--commands', `${driver}:acme,quokka`]]) {
      expect((await runCli(['gen', 'firmware', ...source, '-o', firmware])).status).toBe(0)
      expect([...readFileSync(firmware).subarray(16)]).toEqual([0x11, 0, 0, 1, 120, 0x3a, 1, 0x55, 0x36, 1, 0, 0x29, 0])
    }
  })

  test('is simulated by its own code', async () => {
    const { stdout } = await runCli(['simulate', saved(tinyDriver(output)), '--json', '--set', 'spi.bus=4-wire'])
    expect(JSON.parse(stdout)).toMatchObject({ driver: 'driver.c', bus: 'spi', verdict: 'pass' })
  })

  test('is refused if its pixels are not those of the helpers', async () => {
    const { findings } = await read(tinyDriver(output, 'tiny->dbi.swap_bytes = true;'))
    expect(findings).toMatchObject([{ rule: 'code-not-dbi', message: expect.stringContaining('its pixels') }])
  })
})

describe('a chip driver of fbtft', () => {
  const chipDriver = (members: string) => `#include "fbtft.h"
static const s16 list[] = { -1, 0x11, -2, 120, -1, 0x3A, 0x55, -1, 0x29, -3 };
static int init(struct fbtft_par *par) {
  par->fbtftops.reset(par);
  write_reg(par, 0x11); mdelay(120); write_reg(par, 0x3A, 0x55); write_reg(par, 0x29);
  return 0; }
static int turn(struct fbtft_par *par) { write_reg(par, 0x36, (par->info->var.rotate ? 0x60 : 0) | par->bgr << 3); return 0; }
static int shade(struct fbtft_par *par, u32 *curves) { write_reg(par, 0xE0, curves[0], curves[1] &= 0x3F); return 0; }
static void window(struct fbtft_par *par, int xs, int ys, int xe, int ye) {
  write_reg(par, 0x2A, 0, xs + 2, 0, xe + 2); write_reg(par, 0x2B, 0, ys, 0, ye); write_reg(par, 0x2C); }
static struct fbtft_display display = { .regwidth = 8, .width = 128, .height = 160, .gamma_num = 1, .gamma_len = 2,
  .gamma = "0F 7A", .fbtftops = { .set_var = turn, .set_gamma = shade, .set_addr_win = window }, ${members} };
FBTFT_REGISTER_DRIVER("fb_quokka", "acme,quokka", &display);
`
  const START_UP = [WAKE_UP[0], { dcs: 'set_pixel_format 55' }, WAKE_UP[1]]

  test.for(['.init_sequence = list', '.fbtftops.init_display = init'])(
    'gives its commands from %s',
    async (members) => {
      const { panel, findings } = await read(chipDriver(members), ['rotate=90', 'bgr', 'buswidth=8', 'gamma=01 7A'])
      const on = [...START_UP, { dcs: 'set_address_mode 68' }, { dcs: 'E0 01 3A' }]
      expect(panel.spi).toEqual({ bus: '4-wire', writeOnly: true, reset: [{ assert: 0 }, { release: 120 }], on })
      expect([dbiWindowOf(panel.modes![0]!), findings]).toEqual([
        { width: 160, height: 128, xOffset: 2, yOffset: 0 },
        [],
      ])
    },
  )

  const starting = (code: string, members = '', functions = '') =>
    chipDriver(`.fbtftops.init_display = own, ${members}`).replace(
      'static struct fbtft_display',
      `${functions} static int own(struct fbtft_par *par) { ${code} return init(par); }\n$&`,
    )

  test('keeps the SPI mode that the code sets', async () => {
    const { panel, findings } = await read(starting('par->spi->mode = SPI_MODE_3; spi_setup(par->spi);'))
    expect([panel.spi!.mode, findings.filter(({ severity }) => severity !== 'info')]).toEqual([3, []])
  })

  test('runs a reset of its own, and what it sends through the core', async () => {
    const pulse = `static void pulse(struct fbtft_par *par) { if (!par->gpio.reset) return;
      gpiod_set_value(par->gpio.reset, 1); msleep(10); gpiod_set_value(par->gpio.reset, 0); msleep(200);
      par->fbtftops.write_register(par, 3, 0xB1, par->pdata->rotate, par->pdata->bgr); }`
    const { panel } = await read(starting('', '.fbtftops.reset = pulse', pulse), ['rotate=90', 'bgr'])
    expect([panel.spi!.reset, panel.spi!.on![0]]).toEqual([[{ assert: 10 }, { release: 200 }], { dcs: 'B1 5A 01' }])
  })

  test.for([
    ['par->fbtftops.write_register = other;', ''],
    ['par->fbtftops.write = other;', ''],
    ['', '.fbtftops.update_display = other'],
  ] as const)("is refused if it replaces the core's sending: %s%s", async ([code, members]) => {
    const { panel, findings } = await read(starting(code, members, 'static int other() { return 0; }'))
    expect([panel.spi!.on, findings]).toMatchObject([undefined, [{ rule: 'code-not-dbi' }]])
  })

  test('gives no commands if the property init would replace them', async () => {
    const { panel, findings } = await read(chipDriver('.init_sequence = list'), ['init=0x1000011'])
    expect([panel.spi?.on, findings[0]!.message]).toEqual([undefined, expect.stringContaining('init replaces')])
  })

  test('gives a firmware file without a question about the bus, and lists no frame rate', async () => {
    const file = saved(chipDriver('.init_sequence = list'))
    const { status, stderr } = await runCli(['gen', 'firmware', file, '--hex'])
    expect([status, stderr]).toEqual([0, expect.not.stringContaining('spi.bus')])
    expect((await runCli(['gen', 'dts', file])).stderr).toContain('spi.bus')
    expect((await runCli(['list', file])).stdout).toMatch(/128x160$/m)
  })

  test('is refused if its registers have 16 bits', async () => {
    const { findings } = await read(chipDriver('.init_sequence = list'), ['regwidth=16'])
    expect(findings).toMatchObject([{ rule: 'code-not-dbi' }])
  })

  test("gives an overlay without init its commands, and the overlay's address mode comes last", async () => {
    const overlay = saved('dtoverlay=fbtft,spi0-0,st7735r,dc_pin=24,rotate=90\n')
    const { stdout } = await runCli(['import', overlay, '--commands', saved(chipDriver('.init_sequence = list'))])
    const { reset, on, unsupported } = JSON.parse(stdout).spi
    const own = [{ dcs: 'set_address_mode 00' }, { dcs: 'E0 0F 3A' }]
    expect([reset, unsupported, on]).toEqual([
      undefined,
      undefined,
      [...START_UP, ...own, { dcs: 'set_address_mode 60' }],
    ])
  })
})
