import { describe, expect, it } from 'vitest'
import { readDriver } from '../../src/driver-code/read.ts'

const START = 'sunxi_lcd_dsi_dcs_write_0para(sel, DSI_DCS_EXIT_SLEEP_MODE);'

const driver = ({
  start = START,
  stop = 'sunxi_lcd_dsi_dcs_write_0para(sel, 0x10);',
  pin = 'panel_reset',
  more = '',
  members = '',
  opening = '',
} = {}) => `
#include "panels.h"
#define ${pin}(level) sunxi_lcd_gpio_set_value(sel, 1, level)
static void power_on(u32 sel) { sunxi_lcd_power_enable(sel, 1); sunxi_lcd_delay_ms(3); ${pin}(1); }
static void power_off(u32 sel) { ${pin}(0); sunxi_lcd_power_disable(sel, 1); }
${more}
static void start(u32 sel) { ${start} }
static void stop(u32 sel) { ${stop} }
static s32 open_flow(u32 sel) {
  LCD_OPEN_FUNC(sel, power_on, 11);
  ${opening}
  LCD_OPEN_FUNC(sel, start, 120);
  LCD_OPEN_FUNC(sel, sunxi_lcd_tcon_enable, 50);
  LCD_OPEN_FUNC(sel, sunxi_lcd_backlight_enable, 0);
  return 0;
}
static s32 close_flow(u32 sel) {
  LCD_CLOSE_FUNC(sel, stop, 80);
  LCD_CLOSE_FUNC(sel, sunxi_lcd_tcon_disable, 0);
  LCD_CLOSE_FUNC(sel, power_off, 500);
  return 0;
}
struct __lcd_panel acme_panel = { .name = "acme", .func = { .cfg_open_flow = open_flow, .cfg_close_flow = close_flow, ${members} } };`

const read = async (parts, options) => (await readDriver(driver(parts), options)).readings[0]

/** Those beyond the ones that every such driver gets. */
const warnings = ({ findings }) =>
  findings
    .filter(
      ({ severity, rule }) => severity !== 'info' && !['code-unknown-field', 'code-reset-polarity'].includes(rule),
    )
    .map(({ message }) => message)

describe("a panel driver of Allwinner's BSP", () => {
  it('keeps the waits of both flows, on their sides of the video', async () => {
    const { panel, findings } = await read()
    expect(panel.delay).toEqual({ prepare: 3, enable: 50, unprepare: 500 })
    expect(panel.dsi).toEqual({
      supplies: [{ name: 'lcd_power1' }],
      reset: [{ release: 11 }],
      on: [{ mode: 'lp', dcs: 'exit_sleep_mode', delay: 120 }],
      preOff: [{ mode: 'lp', dcs: 'enter_sleep_mode', delay: 80 }],
    })
    expect(panel.inferred['dsi.reset']).toMatch(/lcd_gpio_1.*panel_reset/)
    expect(findings.find(({ path }) => path === 'modes').message).toMatch(/lcd0/)
  })

  it("takes the mode from the node's properties, whose back porches include the sync", async () => {
    const node = 'dclk_freq=30 x=480 ht=540 hbp=50 hspw=20 y=800 vt=806 vbp=5 vspw=2 dsi_lane=2 dsi_format=2 dsi_if=2'
    const { panel } = await read({}, { properties: node.split(' ').map((property) => `lcd_${property}`) })
    expect(panel.modes).toMatchObject([
      { clock: 30000, hsyncStart: 490, hsyncEnd: 510, vsyncStart: 801, vsyncEnd: 803 },
    ])
    expect(panel.dsi).toMatchObject({
      lanes: 2,
      format: 'RGB666_PACKED',
      flags: ['MODE_VIDEO', 'MODE_VIDEO_BURST', 'MODE_NO_EOT_PACKET', 'MODE_LPM'],
    })
  })

  it('tells generic packets from DCS', async () => {
    const start =
      'u8 data[] = { 1, 2, 3 }; sunxi_lcd_dsi_gen_write(sel, 0xb0, data, 2); dsi_dcs_wr_1para(sel, 0xb1, 7);'
    const { panel } = await read({ start })
    expect(panel.dsi.on).toMatchObject([{ generic: 'B0 01 02' }, { dcs: 'B1 07' }])
  })

  it('names a pin by its number unless the code calls it the reset', async () => {
    const { panel } = await read({ pin: 'first_pin' })
    expect(panel.dsi.reset).toBeUndefined()
    expect(panel.dsi.pins).toEqual([{ name: 'lcd_gpio_1' }])
  })

  it("asks for a value of the board's node", async () => {
    const start = `struct disp_panel_para info; bsp_disp_get_panel_info(sel, &info);
      sunxi_lcd_dsi_dcs_write_1para(sel, 0xba, info.lcd_dsi_lane - 1);`
    expect((await read({ start })).findings[0].message).toMatch(/--property lcd_dsi_lane=VALUE/)
    expect((await read({ start }, { properties: ['lcd_dsi_lane=4'] })).panel.dsi.on[0].dcs).toBe('BA 03')
  })

  it("runs a maker's longer form of a write, if it has as many parameters as its name says", async () => {
    const start = (count) => `sunxi_lcd_dsi_gen_write_${count}para(sel, 0xe0, 1, 2, 3, 4, 5, 6, 7, 8);`
    expect((await read({ start: start(8) })).panel.dsi.on).toMatchObject([{ generic: 'E0 01 02 03 04 05 06 07 08' }])
    expect((await read({ start: start(9) })).findings[0].message).toMatch(/9para\(\) is given 8 parameters/)
  })

  it.each([
    ['int kind = 0; disp_sys_script_get_item("lcd0", "lcd_kind", &kind, 1); if (kind == 2)', '2'],
    ['int kind; if (!script_parser_fetch("lcd0_para", "lcd_kind", &kind, 1) && kind == 2)', '2'],
    [
      'script_item_u item; if (script_get_item("lcd0", "lcd_kind", &item) == SCIRPT_ITEM_VALUE_TYPE_INT && item.val)',
      '2',
    ],
    ['script_item_u item; script_get_item("lcd0", "lcd_kind", &item); if (!strcmp(item.str, "wren"))', 'wren'],
    [
      'char kind[25]; disp_sys_script_get_item("lcd0", "lcd_kind", (int *)kind, 25); if (!strcmp(kind, "wren"))',
      'wren',
    ],
  ])('names the property behind %s', async (test, value) => {
    const start = `${test} dsi_dcs_wr_1para(sel, 0xb1, 7); ${START}`
    expect(warnings(await read({ start }))[0]).toMatch(/--property lcd_kind=VALUE/)
    const given = await read({ start }, { properties: [`lcd_kind=${value}`] })
    expect([given.panel.dsi.on[0].dcs, ...warnings(given)]).toEqual(['B1 07'])
  })

  it('has the waits, pins and supplies of U-Boot and the RTOS', async () => {
    const start = `${START} __msdelay(3); hal_usleep(2000); dsi_delay_ms(1);
      hal_gpio_pinmux_set_function(GPIOH(7), GPIO_MUXSEL_OUT); hal_gpio_set_data(GPIOH(7), GPIO_DATA_HIGH);
      disp_sys_power_enable("vcc-bias");`
    expect((await read({ start })).panel.dsi.on.slice(-3)).toMatchObject([
      { dcs: 'exit_sleep_mode', delay: 6 },
      { assert: 'gpio231' },
      { supplyOn: 'vcc-bias' },
    ])
  })

  it.each(['__lcd_panel_t', 'struct __lcd_panel_t'])('may be a %s', async (type) => {
    const { readings } = await readDriver(driver().replace('struct __lcd_panel', type))
    expect(readings.map(({ panel }) => panel)).toEqual([(await read()).panel])
  })

  it("does not take the touch controller's reset for the panel's", async () => {
    expect((await read({ pin: 'tp_reset' })).panel.dsi.pins).toEqual([{ name: 'lcd_gpio_1' }])
  })

  it('does not run what the open flow adds to the close flow', async () => {
    expect((await read({ opening: 'LCD_CLOSE_FUNC(sel, stop, 7);' })).panel).toEqual((await read()).panel)
  })

  it('gets -1 from the short forms of a write', async () => {
    const { panel } = await read({ start: `if (${START.slice(0, -1)} < 0) sunxi_lcd_delay_ms(4);` })
    expect(panel.dsi.on).toMatchObject([{ delay: 124 }])
  })

  it('sends to the next host on the second link', async () => {
    const start = `${START} sunxi_lcd_dsi_dcs_write_0para(sel + 1, 0x29); dsi_dcs_wr_1para(sel + 1, 0xb1, 7);`
    const reading = await read({ start })
    expect(reading.panel.dsi).toMatchObject({ links: 2, on: [{ link: 0 }, { link: 1 }, { link: 0 }] })
    expect(warnings(reading)).toEqual([expect.stringMatching(/lcd_dsi_port_num/)])
  })

  it('repeats each packet on the second host of a board with single ports', async () => {
    const dual = (port) => read({}, { properties: ['lcd_tcon_mode=4', `lcd_dsi_port_num=${port}`] })
    expect((await dual(0)).panel.dsi.on).toEqual([{ mode: 'lp', dcs: 'exit_sleep_mode', delay: 120 }])
    expect((await dual(1)).panel.dsi).toMatchObject({ links: 2, on: [{ link: 0 }] })
  })

  it('dims the panel if its set_bright does', async () => {
    const withBody = (body) =>
      read({ more: `static s32 dim(u32 sel, u32 level) { ${body} return 0; }`, members: '.set_bright = dim' })
    const [standard, empty, own] = await Promise.all(
      ['dsi_dcs_wr_1para(sel, 0x51, level);', '', 'dsi_dcs_wr_1para(sel, 0xb7, level / 2);'].map(withBody),
    )
    expect(standard.panel.backlight).toEqual({ control: ['dcs'], brightness: { max: 255 } })
    expect([empty.panel.backlight, ...warnings(empty), ...warnings(standard)]).toEqual([undefined])
    expect(warnings(own)).toEqual([expect.stringMatching(/dims the panel in a way of its own/)])
  })

  it('sets aside the way in which another driver takes over', async () => {
    const start = `u8 id; u32 count; sunxi_lcd_dsi_dcs_read(sel, 4, &id, &count);
      if (id == 0x93) { power_off(sel); sunxi_lcd_switch_compat_panel(sel, 1); return; } ${START}`
    expect(warnings(await read({ start }))).toEqual([])
    expect(warnings(await read({ start }, { replies: ['0x04=93'] }))).toEqual([expect.stringMatching(/another panel/)])
  })

  const filling = (body) => ({
    more: `static void fill(struct panel_extend_para *info) { ${body} }`,
    members: '.cfg_panel_info = fill',
  })
  const gamma = (level) => filling(`for (int i = 0; i < 256; i++) info->lcd_gamma_tbl[i] = (${level}) * 0x10101;`)

  it("has nothing to say of the template's tables", async () => {
    expect(warnings(await read(gamma('i')))).toEqual([])
    expect(warnings(await read(filling('info->lcd_cmap_tbl[0][0][0] = LCD_CMAP_G0;')))).toEqual([])
  })

  it.each([
    [/gamma curve/, gamma('i * i / 255')],
    [/lcd_cmap_en/, filling('info->lcd_cmap_en = 1;')],
    [/get_panel_para_mapping/, { members: '.get_panel_para_mapping = start' }],
    [/reach no panel/, { stop: 'sunxi_lcd_pin_cfg(sel, 0); dsi_dcs_wr_0para(sel, 0x10);' }],
    [/reach no panel/, { start: `${START} sunxi_lcd_pin_cfg(sel, 1);` }],
    [/stops the DSI clock/, { start: `sunxi_lcd_dsi_clk_disable(sel); ${START}` }],
    [/clock only after/, { start: `${START} sunxi_lcd_dsi_clk_enable(sel);` }],
    [/stops the video/, { start: `sunxi_lcd_tcon_enable(sel); sunxi_lcd_tcon_disable(sel); ${START}` }],
    [/over I2C/, { start: `u8 level = 15; i2c_write(0x3e, 0, 1, &level, 1); ${START}` }],
    [/8080 bus/, { start: `sunxi_lcd_cpu_write(sel, 1, 2); ${START}` }],
    [/the pin lcd_bias/, { start: `int pin[8]; disp_sys_script_get_item("lcd0", "lcd_bias", pin, 3); ${START}` }],
  ])('reports %s', async (pattern, parts) => {
    expect(warnings(await read(parts))).toEqual([expect.stringMatching(pattern)])
  })

  it('is refused if it is not for DSI', async () => {
    const { readings, findings } = await readDriver(
      driver({ start: 'sunxi_lcd_cpu_write_index(sel, 0x11);', stop: '' }),
    )
    expect(readings).toEqual([])
    expect(findings[0].message).toMatch(/SPI, RGB/)
  })
})

it('knows the reset by the older LCD_GPIO_write too', async () => {
  const older = (await readDriver(driver().replace('sunxi_lcd_gpio_set_value', 'LCD_GPIO_write'))).readings[0]
  expect(older.panel.dsi.reset).toEqual([{ release: 11 }])
})
