// The expected values follow MediaTek's ddp_dsi.c, disp_lcm.c and mtk_dsi.c.
import { describe, expect, it } from 'vitest'
import { readDriver } from '../../src/driver-code/read.ts'

const WAKE = 'SEND(0x11); lcm_util.mdelay(120); SEND(0x29);'
const WAKE_STEPS = [{ dcs: 'exit_sleep_mode', delay: 120 }, { dcs: 'set_display_on' }]
const PORCHES = `p->dsi.horizontal_frontporch = 40; p->dsi.horizontal_sync_active = 10; p->dsi.horizontal_backporch = 30;
  p->dsi.vertical_frontporch = 8; p->dsi.vertical_sync_active = 2; p->dsi.vertical_backporch = 10;`

const lcm = ({
  tag = 'struct',
  top = '',
  params = '',
  power = '',
  init = WAKE,
  resume = '',
  suspend = '',
  dim = '',
  members = '',
}) => `
#include "lcm_drv.h"
static ${tag} LCM_UTIL_FUNCS lcm_util;
#define SEND(code, ...) ({ unsigned char bytes[] = { 0, ##__VA_ARGS__ }; lcm_util.dsi_set_cmdq_V2(code, sizeof bytes - 1, bytes + 1, 1); })
#define QUEUE(count, start, ...) ({ unsigned words[8] = { __VA_ARGS__ }; lcm_util.dsi_set_cmdq(words, count, start); })
${top}
static void take(const ${tag} LCM_UTIL_FUNCS *util) { memcpy(&lcm_util, util, sizeof(${tag} LCM_UTIL_FUNCS)); }
static void params(${tag} LCM_PARAMS *p) {
  memset(p, 0, sizeof(${tag} LCM_PARAMS));
  p->type = LCM_TYPE_DSI; p->width = 720; p->height = 1280; p->dsi.mode = BURST_VDO_MODE; p->dsi.LANE_NUM = LCM_THREE_LANE;
  p->dsi.PS = LCM_PACKED_PS_24BIT_RGB888; p->dsi.data_format.format = LCM_DSI_FORMAT_RGB888; p->dsi.PLL_CLOCK = 250;
  ${PORCHES} ${params}
}
static void power(void) { ${power} }
static void init(void) { ${init} }
static void resume(void) { ${resume} }
static void suspend(void) { ${suspend} }
static void dim(void *handle, unsigned level) { ${dim} }
${tag} LCM_DRIVER acme_lcm_drv = { .name = "acme", .set_util_funcs = take, .get_params = params, .init_power = power,
  .init = init, .resume = resume, .suspend = suspend, ${members} ${dim && '.set_backlight_cmdq = dim'} };`

const read = async (parts, options?) => (await readDriver(lcm(parts), options)).readings[0]
const messages = ({ findings }) => findings.map(({ message }) => message).join('\n')
const sent = async (init, top = '') => (await read({ init, top })).panel.dsi.on

describe("an LCM driver's parameters", () => {
  it.each(['', 'struct'])('give the mode and the link, with types spelt "%s LCM_…"', async (tag) => {
    const { panel, findings, aliases } = await read({
      tag,
      resume: WAKE,
      params: 'p->physical_width_um = 62100; p->physical_height = 110; p->dsi.cont_clock = 0;',
    })
    expect(findings).toEqual([])
    expect(aliases).toEqual(['acme', 'acme_lcm_drv'])
    expect(panel.size).toEqual({ width: 62.1, height: 110 })
    // 500 Mbit/s on three lanes, at 24 bits a pixel.
    expect(panel.modes).toEqual([
      {
        clock: 62500,
        hdisplay: 720,
        hsyncStart: 760,
        hsyncEnd: 770,
        htotal: 800,
        vdisplay: 1280,
        vsyncStart: 1288,
        vsyncEnd: 1290,
        vtotal: 1300,
      },
    ])
    expect(panel.inferred['modes.0.clock']).toContain('500 Mbit/s')
    expect(panel.dsi).toEqual({
      lanes: 3,
      format: 'RGB888',
      flags: ['MODE_VIDEO', 'MODE_VIDEO_BURST', 'CLOCK_NON_CONTINUOUS', 'MODE_LPM'],
      on: WAKE_STEPS,
    })
  })

  it.each([
    ['p->dsi.data_rate = 600;', 75000, '600 Mbit/s'],
    ['p->dsi.PLL_CLOCK = LCM_DSI_6589_PLL_CLOCK_201_5;', 50375, '403 Mbit/s'],
    ['p->dsi.PLL_CLOCK = 0; p->dsi.pll_div1 = 30;', 62400, '60 Hz is assumed'],
    ['p->dsi.mode = CMD_MODE;', 62400, '60 Hz is assumed'],
  ])('give the clock for %s', async (params, clock, reason) => {
    const { panel } = await read({ params })
    expect(panel.modes[0].clock).toBe(clock)
    expect(panel.inferred['modes.0.clock']).toContain(reason)
  })

  it('leave out what they do not settle, and report what is not read', async () => {
    const reading = await read({
      params: `p->dsi.PS = 0; p->dsi.lane_swap_en = 1; p->dsi.ssc_disable = 1;
        p->dsi.horizontal_frontporch = p->dsi.horizontal_sync_active = p->dsi.horizontal_backporch = 0;`,
    })
    expect([reading.panel.modes, reading.panel.dsi.format]).toEqual([undefined, undefined])
    expect(messages(reading)).toMatch(/--set dsi.format.*not the porches.*cannot hold: dsi.lane_swap_en\n/s)
  })

  it.each([
    ['p->dsi.data_format.trans_seq = LCM_DSI_TRANS_SEQ_LSB_FIRST;', 'cannot hold: dsi.data_format.trans_seq'],
    ['p->dsi.switch_mode = CMD_MODE; p->dsi.switch_mode_enable = 1;', 'cannot hold: dsi.switch_mode_enable'],
    ['p->dsi.packet_size = 256; p->dsi.packet_size_mult = 2;', 'cannot hold: dsi.packet_size_mult'],
    ['p->dsi.acme_lp = 1;', 'cannot hold: dsi.acme_lp'],
    ['p->dsi.HS_TRAIL = 9;', "PHY's times HS_TRAIL"],
    ['p->dsi.horizontal_active_pixel = 704;', 'both 720x1280 and 704x1280'],
    ['p->virtual_height = 1920; p->dsi.vertical_active_line = 1280;', 'both 720x1920 and 720x1280'],
    ['p->dsi.bdg_dsc_enable = 1;', 'gives no size of a slice'],
    [
      'struct dfps_info *levels = p->dsi.dfps_params; p->dsi.dfps_enable = 1; levels[0].fps = 6000; levels[1].fps = 9000;',
      '(60, 90 Hz)',
    ],
  ])('report %s', async (params, words) => {
    const { findings } = await read({ params, resume: WAKE })
    expect(findings.map(({ message }) => message)).toEqual([expect.stringContaining(words)])
  })

  it.each([
    ['', '', false],
    ['', 'p->dsi.PLL_CLOCK = LCM_DSI_6589_PLL_CLOCK_208;', false],
    ['', 'p->dsi.clk_lp_per_line_enable = 1;', true],
    ['', 'p->dsi.PLL_CLOCK = 0;', false],
    ['struct', '', true],
    ['struct', 'p->dsi.cont_clock = 1;', false],
  ])('with "%s LCM_PARAMS" and "%s" are inferred to stop the clock lane: %s', async (tag, params, stops) => {
    const { panel, findings } = await read({ tag, params, resume: WAKE })
    expect([panel.dsi.flags.includes('CLOCK_NON_CONTINUOUS'), findings]).toEqual([stops, []])
    expect(panel.inferred['dsi.flags']).toContain(stops ? 'taken to stop' : 'taken to run on')
  })

  it('give the DSC of the bridge, and no end-of-transmission packets on C-PHY', async () => {
    const params = `p->dsi.IsCphy = p->dsi.bdg_dsc_enable = 1; p->dsi.dsc_params.slice_width = 360;
      p->dsi.dsc_params.slice_height = 8;`
    const { dsi } = (await read({ params })).panel
    expect(dsi).toMatchObject({ phy: 'cphy', dsc: { sliceWidth: 360, sliceHeight: 8 } })
    expect(dsi.flags).toContain('MODE_NO_EOT_PACKET')
  })

  it('of a panel on another bus give no reading', async () => {
    const { readings, findings } = await readDriver(lcm({ params: 'p->type = LCM_TYPE_DBI;' }))
    expect([readings, findings[0].rule]).toEqual([[], 'code-not-dsi'])
  })
})

describe('the command queue', () => {
  it('sends codes from 0xB0 on as generic packets', async () => {
    expect(
      await sent('SEND(0xAF, 1); SEND(0xB0, 1); SEND(0xFF, 1, 2); lcm_util.dsi_set_cmdq_V22(NULL, 0xB1, 0, NULL, 1);'),
    ).toEqual([{ dcs: 'AF 01' }, { generic: 'B0 01' }, { generic: 'FF 01 02' }, { generic: 'B1' }])
  })

  it('takes the type and the link mode from raw words, and runs each instruction', async () => {
    expect(await sent('QUEUE(4, 1, 0x00053902, 0x030201B9, 0xEEEEEE04, 0x07C12308);')).toEqual([
      { dcs: 'B9 01 02 03 04' },
      { mode: 'hs', generic: 'C1 07' },
    ])
  })

  it('takes the types and the waits of a V3 table', async () => {
    const top =
      'LCM_setting_table_V3 rows[] = { { 0x39, 0xB9, 2, { 1, 2 } }, { REGFLAG_ESCAPE_ID, REGFLAG_DELAY_MS_V3, 9 }, { 0x23, 0xA5, 1, { 3 } } };'
    expect(await sent('lcm_util.dsi_set_cmdq_V3(rows, 3, 1);', top)).toEqual([
      { dcs: 'B9 01 02', delay: 9 },
      { generic: 'A5 03' },
    ])
  })

  it('has forms that choose the type or the link mode', async () => {
    const top = 'u8 one[] = { 1 }; LCM_setting_table_V3 rows[] = { { REGFLAG_ESCAPE_ID, 0xC1, 1, { 2 } } };'
    const code = `lcm_util.dsi_set_cmdq_V2_DCS(0xC0, 1, one, 1); lcm_util.dsi_set_cmdq_V2_generic(0x80, 1, one, 1);
      lcm_util.dsi_set_cmdq_V4(rows, 1, true);`
    expect(await sent(code, top)).toEqual([{ dcs: 'C0 01' }, { generic: '80 01' }, { mode: 'hs', generic: 'C1 02' }])
  })

  it('takes the code of a described command from its dtype', async () => {
    const top = 'char bytes[] = { 5 }; struct dsi_cmd_desc command = { .dtype = 0xC0, .dlen = 1, .payload = bytes };'
    expect(await sent('lcm_util.mipi_dsi_cmds_tx(NULL, &command);', top)).toEqual([{ mode: 'hs', generic: 'C0 05' }])
  })

  it.each(['{ 0xC0, 0, 1, 1, bytes }', '{ 0xC0, 0, 1, 1, 0x11, bytes }'])(
    'takes the described command %s',
    async (list) => {
      const top = `char bytes[] = { 5 }; struct dsi_cmd_desc command = ${list};`
      expect(await sent('lcm_util.mipi_dsi_cmds_tx(NULL, &command);', top)).toEqual([{ generic: 'C0 05' }])
    },
  )

  it.each([
    ['struct dsi_cmd_desc command = { 0x29, 2 }; lcm_util.mipi_dsi_cmds_tx(NULL, &command);', 'virtual channel 2'],
    ['QUEUE(1, 0, 0x00280500);', 'not told to send'],
    ['QUEUE(2, 1, 0x00053902, 0x030201B9, 4);', 'has 5 bytes and the queue is given only 4'],
    ['QUEUE(3, 1, 0x00280500);', 'words after its packet'],
    ['QUEUE(1, 1, 0x01B93900);', 'type 0x39 as a short one'],
    ['acme_array_cmdq(&lcm_util, 3);', 'may send a packet'],
    ['DSI_lane0_ULP_mode(1);', 'ultra-low-power state'],
    ['if (!strncmp(PROJECT, "S9", 2)) SEND(0xB0, 1);', '--define PROJECT=VALUE'],
    ['lcm_util.dsi_set_cmdq_acme(1);', 'may send a packet'],
    ['u8 id; lcm_util.dsi_dcs_read_lcm_reg_v2(0xDA, &id, 1); SEND(0xB0, id);', '--reply 0xDA'],
  ])('reports %s', async (code, words) => {
    expect(messages(await read({ init: WAKE + code }))).toContain(words)
  })
})

describe("an LCM driver's power", () => {
  it('keeps a pin that is only ever driven low', async () => {
    const start = `lcm_util.set_gpio_out(12, 0); ${WAKE}`
    const { dsi } = (await read({ init: start, resume: start })).panel
    expect(dsi.pins).toEqual([{ name: 'gpio12' }])
    expect(dsi.on).toEqual(WAKE_STEPS)
  })

  const PIN = (level) => `mt_set_gpio_out(GPIO_LCM_PWR | 0x80000000, ${level});`
  const RESET = (level) => `lcm_util.set_reset_pin(${level}); lcm_util.mdelay(5);`

  it("is that of the kernel's build, with the reset pulse of suspend", async () => {
    const { panel } = await read({
      power: '\n#ifdef BUILD_LK\nlcm_util.mdelay(99);\n#else\ndisplay_bias_enable();\n#endif\n',
      init: RESET(1) + WAKE,
      suspend: `${RESET(0) + RESET(1)} SEND(0x10); display_bias_disable();`,
    })
    expect(panel.dsi).toMatchObject({
      supplies: [{ name: 'dsv_pos' }, { name: 'dsv_neg' }],
      reset: [{ release: 5 }],
      off: [{ assert: 'reset', delay: 5 }, { release: 'reset', delay: 5 }, { dcs: 'enter_sleep_mode' }],
    })
  })

  it.each([
    ['init is empty', { init: '', resume: PIN(1) + WAKE }],
    ['only resume has the power', { resume: `${PIN(1)} init();` }],
  ])('comes from resume where %s', async (_, parts) => {
    expect((await read(parts)).panel.dsi.on).toEqual([{ assert: 'gpio_lcm_pwr' }, ...WAKE_STEPS])
  })

  it.each(['', 'init();'])(
    'goes on to the end of a resume that starts with "%s", if init leaves the panel asleep',
    async (start) => {
      const reading = await read({ init: 'SEND(0xB0, 1);', resume: start + WAKE })
      expect(reading.panel.dsi.on).toEqual([{ generic: 'B0 01' }, ...WAKE_STEPS])
      expect(messages(reading)).toContain('init does not turn the display on')
    },
  )

  const TABLE = { generic: 'B0 01' }
  const RAISED = { assert: 'gpio_lcm_pwr', delay: 5 }
  it.each([
    ['goes on after init', 'init(); SEND(0x29);', [RAISED, TABLE, ...WAKE_STEPS, WAKE_STEPS[1]]],
    ['has a table of its own', `SEND(0xB0, 2); ${WAKE}`, [RAISED, { generic: 'B0 02' }, ...WAKE_STEPS]],
    ['only wakes the panel', WAKE, [RAISED, TABLE, ...WAKE_STEPS, ...WAKE_STEPS]],
    ['sends nothing', '', [RAISED, TABLE, ...WAKE_STEPS]],
  ])('raises the pin that suspend lowers, where only a resume that %s does', async (_, rest, on) => {
    const resume = `${PIN(1)} lcm_util.mdelay(5); ${rest}`
    const reading = await read({ init: `SEND(0xB0, 1); ${WAKE}`, resume, suspend: PIN(0) })
    expect([reading.panel.dsi.on, reading.panel.dsi.off]).toEqual([on, [{ release: 'gpio_lcm_pwr' }]])
    expect(messages(reading)).toContain('init does not switch gpio_lcm_pwr')
    expect(messages(reading)).not.toContain('but not in the power-up')
  })

  it.each([
    ['extern unsigned primary_display_get_shutdown_suspend_flag(void);', 'primary_display_get_shutdown_suspend_flag()'],
    ['extern bool system_shutdown_flag;', 'system_shutdown_flag'],
  ])('is that of an ordinary cycle, with "%s" and %s', async (top, test) => {
    const { panel, findings } = await read({ top, resume: WAKE, suspend: `SEND(0x10); if (${test}) SEND(0x4F, 1);` })
    expect([panel.dsi.off, findings]).toEqual([[{ dcs: 'enter_sleep_mode' }], []])
  })

  it('asks for the voltage by which the board tells two panels apart', async () => {
    const init = `int volts[4] = { 9, 9 }, raw; IMM_GetOneChannelValue(1, volts, &raw); if (volts[0] > 0) SEND(0xB0, 1); ${WAKE}`
    const { findings } = await read({ init, resume: init })
    expect(findings).toMatchObject([{ severity: 'error', message: expect.stringContaining('volts[0]=VOLTS') }])
  })

  it('calls resume_power twice for a driver that asks for it with mipi_lp11', async () => {
    const reading = await read({
      top: `static int stage;
        static void rails(void) { if (stage++) { lcm_util.set_reset_pin(1); lcm_util.mdelay(55); } }`,
      members: '.resume_power = rails, .mipi_lp11 = 1,',
      init: '',
      resume: WAKE,
      suspend: 'SEND(0x10); lcm_util.set_reset_pin(0); stage = 0;',
    })
    expect(reading.panel.dsi.reset).toEqual([{ release: 55 }])
    expect(messages(reading)).not.toContain('mipi_lp11')
  })

  it('names a value for the reset pin that is no level', async () => {
    const reading = await read({ resume: WAKE, suspend: 'SEND(0x10); lcm_util.set_reset_pin(2);' })
    expect(messages(reading)).toContain('the reset pin the value 2')
  })

  it('is that after a normal boot, and names another', async () => {
    const reading = await read({
      resume: WAKE,
      suspend: 'SEND(0x10); if (get_boot_mode() != NORMAL_BOOT) SEND(0x4F, 1);',
    })
    expect(reading.panel.dsi.off).toEqual([{ dcs: 'enter_sleep_mode' }])
    expect(messages(reading)).toContain('not one for charging')
  })

  it('comes from the resume after a suspend, where the driver takes the panel to be on', async () => {
    const start = `if (is_on) return; is_on = 1; ${PIN(1)} ${WAKE}`
    const suspend = `is_on = 0; SEND(0x10); ${PIN(0)}`
    const reading = await read({ top: 'static int is_on = 1;', init: start, resume: start, suspend })
    expect(reading.panel.dsi.on).toEqual([{ assert: 'gpio_lcm_pwr' }, ...WAKE_STEPS])
    expect(reading.panel.dsi.off).toEqual([{ dcs: 'enter_sleep_mode' }, { release: 'gpio_lcm_pwr' }])
    expect(messages(reading)).toMatch(/^[^\n]*resume after a suspend$/)
  })

  it('keeps apart the pins whose numbers another file sets', async () => {
    const top = `unsigned PWR, BIAS, fixed = 7; static void set_gpio(unsigned pin, int on) { if (pin != ~0u) gpio_set_value(pin, on); }`
    const reading = await read({ top, power: 'set_gpio(PWR, 1); set_gpio((BIAS), 1); set_gpio(fixed, 1);' })
    expect(reading.panel.dsi.on.slice(0, 3)).toEqual(['pwr', 'bias', 'gpio7'].map((pin) => ({ assert: pin })))
    expect(messages(reading)).toContain("no pin's number in PWR, BIAS,")
  })

  it.each([
    [{ resume: 'SEND(0x11); lcm_util.mdelay(150); SEND(0x29);' }, 'in resume, the driver waits 150 ms'],
    [{ resume: 'SEND(0x11); lcm_util.mdelay(100); SEND(0x29);' }, 'in resume, the driver waits 20 ms less'],
    [{ resume: '' }, 'resume does none of what starts here'],
    [{ init: `SEND(0xB0, 1); ${WAKE}`, resume: WAKE }, 'in resume, the driver does "dcs 11"'],
    [{ init: 'lcm_util.set_reset_pin(1);', resume: `lcm_util.set_reset_pin(1); ${WAKE}` }, 'init sends no packet'],
  ])('is reported where init and resume differ: %j', async (parts, words) => {
    expect(messages(await read(parts))).toContain(words)
  })

  it("may depend on another driver's variable, which --define settles", async () => {
    const parts = {
      top: 'extern bool wakes_on_touch;',
      suspend: 'bool sleeps = !wakes_on_touch; if (sleeps) SEND(0x10);',
    }
    expect(messages(await read(parts))).toContain('--define wakes_on_touch=VALUE')
    expect((await read(parts, { defines: ['wakes_on_touch=0'] })).panel.dsi.off).toEqual([{ dcs: 'enter_sleep_mode' }])
  })

  it('switches both bias pins through lcm_util', async () => {
    const power = 'lcm_util.set_gpio_lcd_enp_bias(1); lcm_util.mdelay(3); lcm_util.set_gpio_lcd_enn_bias(1);'
    expect((await read({ power })).panel.dsi.on).toEqual([
      { assert: 'enp', delay: 3 },
      { assert: 'enn' },
      ...WAKE_STEPS,
    ])
  })

  it('waits between the bias supplies where the call says so', async () => {
    const { dsi } = (await read({ power: 'PMU_db_pos_neg_setting_delay(12); mt_dsi_pinctrl_set(LCM_POWER_DM_NO, 1);' }))
      .panel
    expect(dsi.supplies).toEqual([{ name: 'dsv_pos', onDelay: 12 }, { name: 'dsv_neg' }])
    expect(dsi.on[0]).toEqual({ assert: 'lcm_power_dm_no' })
  })

  it('has the pins that module_init and a plain probe look up', async () => {
    const top = `extern unsigned GPIO_BIAS; static int pin; static struct pinctrl *pads; static struct pinctrl_state *high;
      static int start(void) { pin = of_get_named_gpio(NULL, "vio-gpio", 0); return 0; }
      module_init(start);
      static int probe(struct device *dev) { pads = devm_pinctrl_get(dev); high = pinctrl_lookup_state(pads, "vci_high"); return 0; }
      static struct platform_driver helper = { .driver = { .probe = probe } };`
    const power = 'gpio_set_value(pin, 1); pinctrl_select_state(pads, high); gpio_set_value(GPIO_BIAS, 1);'
    expect((await read({ top, power })).panel.dsi.on.slice(0, 3)).toEqual(
      ['vio', 'vci', 'gpio_bias'].map((pin) => ({ assert: pin })),
    )
  })

  it.each([
    ['GPIO_LCM_PWR_M_GPIO', undefined],
    ['GPIO_MODE_00', undefined],
    ['GPIO_MODE_02', 'warning'],
  ])('with a driven pad in the mode %s gets the finding %s', async (mode, severity) => {
    const { findings } = await read({ power: PIN(1), suspend: `mt_set_gpio_mode(GPIO_LCM_PWR, ${mode});` })
    expect(findings.find(({ message }) => message.includes('hands the pad'))?.severity).toBe(severity)
  })

  it('does not depend on a module_init that cannot be run', async () => {
    const top = 'static int start(void) { mdelay(MISSING); return 0; } module_init(start);'
    const reading = await read({ top, resume: WAKE })
    expect(reading.panel.dsi.on).toEqual(WAKE_STEPS)
    expect(messages(reading)).toMatch(/start\(\) that could not be run.*MISSING/)
  })

  it('has the init functions run by their levels, and before get_params', async () => {
    const top = `static int lanes; static int second(void) { lanes *= 2; return 0; } static int first(void) { lanes = 2; return 0; }
      module_init(second) arch_initcall(first);`
    expect((await read({ top, params: 'p->dsi.LANE_NUM = lanes;' })).panel.dsi.lanes).toBe(4)
  })

  it('names a weak function that it has run', async () => {
    const top = 'int __attribute__((weak)) is_new_board(void) { return 0; }'
    expect(messages(await read({ top, suspend: 'if (is_new_board()) SEND(0x10);' }))).toContain(
      'is_new_board() is weak',
    )
  })

  it.each([
    [
      'static u8 id; static int note(char *text) { int given; if (get_option(&text, &given)) id = given; return 0; } __setup("lcm=", note);',
      "id is set from the kernel's command line",
    ],
    ['static int id; module_param_named(maker, id, int, 0);', 'id is a parameter of the module'],
    ['volatile u8 id = 0;', 'id may be set by another file'],
  ])('may depend on "%s", which --property settles', async (top, words) => {
    const start = `if (id >> 1 == 3) SEND(0xB0, 1); ${WAKE}`
    const usual = await read({ top, init: start, resume: start })
    expect(usual.panel.dsi.on).toEqual(WAKE_STEPS)
    expect(messages(usual)).toMatch(new RegExp(`${words}.*--property id=NUMBER`))
    const given = await read({ top, init: start, resume: start }, { properties: ['id=6'] })
    expect([given.panel.dsi.on[0], given.findings]).toEqual([{ generic: 'B0 01' }, []])
    expect((await read({ top, resume: WAKE, suspend: 'if (id) pr_info("set");' })).findings).toEqual([])
  })

  it.each(['static int id;', 'int id; void note(void) { id++; }'])('is settled by "%s"', async (top) => {
    expect((await read({ top, resume: WAKE, suspend: 'if (id) SEND(0x10);' })).findings).toEqual([])
  })

  it('takes #if FALSE for #if 0', async () => {
    const suspend = '\n#ifndef FALSE\n#define FALSE 0\n#endif\n#if FALSE\nSEND(0x10);\n#endif\n'
    expect((await read({ resume: WAKE, suspend })).findings).toEqual([])
  })

  it.each([
    ['acme_pause(...)=0', undefined],
    ['acme_pause(ms,...)=msleep(ms)', 7],
    ['acme_pause(ms)=mdelay(ms + 1)', 8],
  ])("takes --define '%s' for a maker's member of lcm_util", async (define, delay) => {
    const parts = { resume: WAKE, suspend: 'SEND(0x28); lcm_util.acme_pause(7); SEND(0x10);' }
    const { panel, findings } = await read(parts, { defines: [define] })
    expect([panel.dsi.off[0], findings]).toEqual([{ dcs: 'set_display_off', delay }, []])
  })

  it('ends with poweroff_after_ulps', async () => {
    const top = 'static void last(void) { SEND(0x4F, 1); }'
    const { dsi } = (await read({ top, suspend: 'SEND(0x10);', members: '.poweroff_after_ulps = last,' })).panel
    expect(dsi.off).toEqual([{ dcs: 'enter_sleep_mode' }, { dcs: '4F 01' }])
  })
})

describe('the code of an LCM driver beside its power cycle', () => {
  const said = async (parts) => messages(await read({ resume: WAKE, ...parts }))
  const update = (code) => ({
    params: 'p->dsi.mode = CMD_MODE;',
    top: `static void update(unsigned x, unsigned y, unsigned width, unsigned height) { ${code} SEND(0x2C); }`,
    members: '.update = update,',
  })
  const columns = (offset) => `x += ${offset}; SEND(0x2A, x >> 8, x, (x + width - 1) >> 8, x + width - 1);`
  const withId = (use) => ({
    top: 'static int maker; static unsigned compare(void) { maker = lcm_util.dsi_dcs_read_lcm_reg(0xDA); return 1; }',
    members: '.compare_id = compare,',
    suspend: use,
  })

  it.each([
    [update(columns(4)), 'update, which older hosts call before a frame, sends "2A 00 04 02 D3"'],
    [update('QUEUE(1, 0, 0x00290500);'), 'sends "29"'],
    [withId('if (maker == 2) SEND(0x10);'), 'compare_id sets maker'],
    [{ members: '.acme_early = power, .esd_check = power,' }, /may call them: acme_early$/],
    [{ init: `\n#ifdef BUILD_LK\nlcm_util.dsi_set_cmdq_V2(0xB0, 0, NULL, 1);\n#endif\n${WAKE}` }, '--define BUILD_LK'],
    [{ dim: 'SEND(0x51, level && level < 20 ? 20 : level);' }, 'sends "51 14" for the brightness 1'],
    [{ members: '.acme = { .chip = "ab1", .lanes = 2 },' }, /^LCM_DRIVER has settings .*: acme.lanes$/],
    [
      { dim: 'if (!level) SEND(0x53, 0x24); SEND(0x51, level > 250 ? 250 : level);' },
      'sends "51 FA" for the brightness 255, and "53 24", "51 00" for the brightness 0',
    ],
    [{ dim: 'SEND(level ? 0x51 : 0x53, level);' }, 'sends "53 00" for the brightness 0'],
    [{ dim: 'SEND(0x51, level); if (!level) lcm_util.mdelay(9);' }, 'waits 9 ms when it dims'],
    [{ dim: 'SEND(0x51, level); if (!level) acme_led_off();' }, 'acme_led_off() is not defined'],
    [{ dim: 'SEND(0x51, level ? level : LEAST);' }, 'not known for the brightness 0'],
    [
      {
        top: 'static int woke;',
        resume: `woke = 1; ${WAKE}`,
        dim: 'SEND(0x51, level); if (woke) SEND(0xC0, 3); woke = 0;',
      },
      'sends "51 7F", "C0 03" for the first brightness after resume',
    ],
    [{ dim: 'SEND(0x51, level, level >> 8);' }, 'brightness 511, beyond the 255'],
  ])('is reported: %j', async (parts, words) => {
    expect(await said(parts)).toMatch(words)
  })

  it.each([update(columns(0)), withId('SEND(0x10);'), { dim: 'SEND(0x51, level);' }])(
    'is not reported where it adds nothing: %j',
    async (parts) => {
      expect(await said(parts)).toBe('')
    },
  )

  it.each([
    ['', 'SEND(0x51, level);', 255, 'hs'],
    ['p->dsi.mode = CMD_MODE;', 'SEND(0x51, level);', 255, undefined],
    ['', 'LCM_setting_table_V3 row = { 0x15, 0x51, 1, { level } }; set_lcm(&row, 1, false);', 255, undefined],
    ['p->brightness_max = 4095;', 'SEND(0x51, level >> 8, level);', 4095, 'hs'],
  ])('dims the panel with "%s%s"', async (params, dim, max, mode) => {
    const { panel } = await read({ params, dim })
    expect([panel.backlight, panel.dsi.brightnessMode]).toEqual([{ control: ['dcs'], brightness: { max } }, mode])
  })
})

it.for(['', ', 0x77', ', 0, 0, 0, 0'])('a resume that alone sends SEND(0x29%s) ends the power-up', async (padding) => {
  const reading = await read({ init: 'SEND(0x3a, 0x77);', resume: `SEND(0x11${padding}); SEND(0x29${padding});` })
  expect(reading.panel.dsi.on).toHaveLength(3)
  expect(messages(reading)).toContain('init does not turn the display on')
})

it.for([
  ['', '\n#ifdef HAS_GESTURE\nSEND(0x53, 1);\n#endif\n', '--define HAS_GESTURE'],
  ['int has_gesture;', 'if (has_gesture) SEND(0x53, 1);', '--property has_gesture='],
])('a choice that only resume makes is reported: %s %s', async ([top, choice, option]) => {
  const unrelated = '\n#ifdef VERBOSE\nint level;\n#endif\n'
  const reading = await read({ top: top + unrelated, init: WAKE, resume: WAKE + choice })
  expect(messages(reading)).toMatch(new RegExp(`in resume, what the driver does may depend on this test.*${option}`))
  expect(messages(await read({ top: top + unrelated, init: WAKE, resume: WAKE }))).not.toContain('may depend')
})

it('a variable that another file may set is reported if only the dimming reads it', async () => {
  const dim = 'if (is_dark) level /= 2; SEND(0x51, level);'
  const reading = await read({ top: 'int is_dark;', init: WAKE, resume: WAKE, dim })
  expect(messages(reading)).toMatch(/the dimming may depend on this test, and is_dark may be set by another file/)
})

it('the older set_backlight also dims in the running video', async () => {
  const top = 'static void dim_plainly(unsigned level) { SEND(0x51, level); }'
  const { panel } = await read({ top, members: '.set_backlight = dim_plainly,' })
  expect(panel.dsi.brightnessMode).toBe('hs')
})

it('warns where newer hosts switch both bias pins in the call for the first', async () => {
  const enp = 'lcm_util.set_gpio_lcd_enp_bias(1);'
  expect(messages(await read({ power: enp }))).toContain('it also switches enn')
  expect(messages(await read({ power: `${enp} lcm_util.set_gpio_lcd_enn_bias(1);` }))).not.toContain('also switches')
})

it('takes UFO for compression unless it only splits the lines between two links', async () => {
  const params = 'p->lcm_if = LCM_INTERFACE_DSI_DUAL; p->dsi.ufoe_enable = 1;'
  expect((await read({ params })).panel.dsi.unsupported).toEqual(["MediaTek's UFO compression"])
  const { dsi } = (await read({ params: `${params} p->dsi.ufoe_params.lr_mode_en = 1;` })).panel
  expect([dsi.links, dsi.unsupported]).toEqual([2, undefined])
})

it("reports supplies that only the boot loader's build switches", async () => {
  const power = '\n#ifdef BUILD_LK\nmt6331_upmu_set_rg_vgp1_en(1);\n#endif\n'
  expect(messages(await read({ power }))).toContain("the boot loader's build switches supplies in this branch")
})

it('reports an open #if that only turns on a compression whose figures are missing', async () => {
  const params = 'p->dsi.PLL_CLOCK = 0;\n#ifdef HAS_BRIDGE\np->dsi.bdg_dsc_enable = 1;\n#endif\n'
  expect(messages(await read({ params }))).toMatch(/HAS_BRIDGE.*DSC/)
})

it('reports the missing calls of an init that is set aside for resume', async () => {
  const pulse = 'lcm_util.set_reset_pin(1);'
  const reading = await read({ init: `board_power_up(); ${WAKE}`, resume: pulse + WAKE })
  expect(messages(reading)).toContain("the descriptor's power-up is that of resume")
  expect(messages(reading)).toContain('board_power_up() is not defined')
})
