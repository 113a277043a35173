// The expected values follow MediaTek's mtk_dsi.c and mtk_disp_dsc.c.
import { describe, expect, it } from 'vitest'
import { readDriver } from '../../src/driver-code/read.ts'
import { simulateDriver } from '../../src/index.ts'

const messages = ({ findings }) => findings.map(({ message }) => message).join('\n')

describe("a DRM driver with MediaTek's additions", () => {
  const drm = (otherBias = '') => `
struct acme { struct drm_panel panel; struct mipi_dsi_device *dsi; struct gpio_desc *bias; bool is_on; } acme;
static int prepare(struct drm_panel *panel) {
  if (acme.is_on) return 0;
#ifdef CONFIG_MT6370_PMU_DSV
  display_bias_enable(); ${otherBias}
#else
  gpiod_set_value(acme.bias, 1); udelay(2000);
#endif
  acme.is_on = true;
  mipi_dsi_dcs_set_display_on(acme.dsi);
  return mtk_panel_tch_rst(panel);
}
static int unprepare(struct drm_panel *panel) { gpiod_set_value(acme.bias, 0); acme.is_on = false; return 0; }
static const struct drm_panel_funcs funcs = { .prepare = prepare, .unprepare = unprepare };
static int dim(void *dsi, dcs_write_gce send, void *handle, unsigned level) { char bytes[] = { 0x51, level }; send(dsi, handle, bytes, 2); return 0; }
static struct mtk_panel_funcs more = { .set_backlight_cmdq = dim };
static struct mtk_panel_params params = { .pll_clk = 400, .is_cphy = 1, .lane_swap_en = 1, .dsc_params = {
  .enable = 1, .ver = 17, .slice_mode = 1, .slice_width = 540, .slice_height = 8, .bit_per_channel = 8, .bit_per_pixel = 128, .bp_enable = 1 } };
static int probe(struct mipi_dsi_device *dsi) {
  struct device_node *port = of_graph_get_next_endpoint(of_get_parent(dsi->dev.of_node), NULL);
  if (of_graph_get_remote_port_parent(port) != dsi->dev.of_node) return -ENODEV;
  acme.dsi = dsi; dsi->lanes = 3; dsi->mode_flags = MIPI_DSI_MODE_LPM;
  acme.bias = devm_gpiod_get(&dsi->dev, "bias", GPIOD_OUT_HIGH);
  acme.is_on = true;
  acme.panel.funcs = &funcs;
  drm_panel_add(&acme.panel);
  mipi_dsi_attach(dsi);
  return mtk_panel_ext_create(&dsi->dev, &params, &more, &acme.panel);
}
static struct mipi_dsi_driver driver = { .probe = probe, .driver = { .name = "acme" } };`

  it('is read although its probe takes the panel to be on', async () => {
    const [reading] = (await readDriver(drm())).readings
    expect(reading.panel.dsi).toMatchObject({
      phy: 'cphy',
      dsc: {
        version: 1.1,
        sliceWidth: 540,
        sliceHeight: 8,
        slicesPerPacket: 2,
        bitsPerComponent: 8,
        bitsPerPixel: 8,
        blockPrediction: true,
      },
      on: [{ assert: 'bias', delay: 2 }, { dcs: 'set_display_on' }],
    })
    expect(reading.panel.dsi.pins).toEqual([{ name: 'bias' }])
    expect(reading.panel.backlight.control).toEqual(['dcs'])
    expect(messages(reading)).toContain('cannot hold: lane_swap_en')
  })

  it("says that the driver's own rate control is left out", async () => {
    const said = async (text) => messages((await readDriver(text)).readings[0])
    expect(await said(drm().replace('.bp_enable = 1', '.xmit_delay = 170'))).toContain('xmit_delay 170 (not 512)')
    // The figures of many vendors' PPS for slices of 540 by 8.
    const standard = `.xmit_delay = 512, .dec_delay = 526, .increment_interval = 187, .decrement_interval = 7,
      .nfl_bpg_offset = 3511, .slice_bpg_offset = 3255, .final_offset = 4336, .rc_model_size = 8192`
    expect(await said(drm().replace('.bp_enable = 1', standard))).not.toContain('rate control')
    expect(await said(drm())).not.toContain('rate control')
  })

  it('has DSC if the bridge compresses, and none if nothing does', async () => {
    const dscWith = async (setting) =>
      (await readDriver(drm().replace('.enable = 1', setting))).readings[0].panel.dsi.dsc
    expect(await dscWith('.bdg_dsc_enable = 1')).toMatchObject({ sliceWidth: 540, bitsPerPixel: 8 })
    expect(await dscWith('.bdg_dsc_enable = 0')).toBeUndefined()
  })

  it('is asked for its DSC if it gives no size of a slice', async () => {
    const [reading] = (await readDriver(drm().replace('.slice_height = 8', '.nfl_bpg_offset = 3'))).readings
    expect(reading.panel.dsi.dsc).toBeUndefined()
    expect(messages(reading)).toContain('gives no size of a slice')
    expect(messages(reading)).not.toContain('nfl_bpg_offset')
  })

  async function pulsing(node, offset) {
    const pulse = `struct device_node *block = of_find_node_by_name(NULL, "${node}");
      if (block != NULL) {
        unsigned long address = (unsigned long)of_iomap(block, 0) + ${offset};
        for (int step = 1; step < 4; step++) { writel(step & 1, (void *)address); mb(); msleep(step); }
      }`
    return (await readDriver(drm().replace('acme.is_on = true;', `${pulse} acme.is_on = true;`))).readings[0]
  }

  it("has the reset pulse that it gives through the display block's register", async () => {
    expect((await pulsing('dispsys_config', 0x150)).panel.dsi.on).toEqual([
      { assert: 'bias', delay: 2 },
      { release: 'reset', delay: 1 },
      { assert: 'reset', delay: 2 },
      { release: 'reset', delay: 3 },
      { dcs: 'set_display_on' },
    ])
  })

  it('is told of a write to another register, and of another node', async () => {
    const reading = await pulsing('dispsys_config', 0x154)
    expect(JSON.stringify(reading.panel)).not.toContain('reset')
    expect(messages(reading)).toContain("writes to one of the processor's registers")
    expect(messages(await pulsing('other', 0x150))).toContain('of_find_node_by_name() is not defined')
  })

  it('has a packet reported that only its first power cycle sends', async () => {
    const text = drm().replace(
      'if (acme.is_on) return 0;',
      'static int count; if (!count++) mipi_dsi_dcs_nop(acme.dsi);',
    )
    expect(messages((await readDriver(text)).readings[0])).toContain(
      'line 4: the driver sends this packet only in its first',
    )
  })

  it.each([
    ['', 'warning'],
    ['mipi_dsi_dcs_nop(acme.dsi);', 'error'],
  ])('with another bias circuit that also runs "%s" gets a finding of the severity %s', async (code, severity) => {
    const [{ findings }] = (await readDriver(drm(code))).readings
    expect(findings.filter(({ rule }) => rule === 'code-open-branch')).toMatchObject([{ severity }])
  })
})

const timing = (hz, porch = 20) =>
  `{ ${((480 + porch + 20) * hz * 1000) / 1000}, 480, ${480 + porch}, ${490 + porch}, ${500 + porch}, 0, 960, 970, 980, 1000 }`

/** A driver whose first mode is the preferred one. */
function phone({
  top = '',
  on = '',
  off = '',
  hooks = '',
  params = '',
  flags = 'MIPI_DSI_MODE_LPM',
  modes = [timing(60)],
}) {
  return `
static struct mipi_dsi_device *device;
static struct drm_panel panel;
static struct mtk_panel_params params;
#define SEND(...) ({ u8 bytes[] = { __VA_ARGS__ }; mipi_dsi_dcs_write_buffer(device, bytes, sizeof bytes); })
static struct drm_display_mode modes[] = { ${modes.join()} };
static int rate_of(struct drm_connector *connector, unsigned number) {
  struct drm_display_mode *mode;
  list_for_each_entry(mode, &connector->modes, head) if (!number--) return drm_mode_vrefresh(mode);
  return 0;
}
${top}
static int prepare(struct drm_panel *panel) { ${on} SEND(0x29); return 0; }
static int unprepare(struct drm_panel *panel) { ${off} return 0; }
static int get_modes(struct drm_panel *panel, struct drm_connector *connector) {
  modes[0].type = DRM_MODE_TYPE_PREFERRED;
  for (int at = 0; at < ARRAY_SIZE(modes); at++) drm_mode_probed_add(connector, drm_mode_duplicate(connector->dev, modes + at));
  return 1;
}
static struct drm_panel_funcs funcs = { .prepare = prepare, .unprepare = unprepare, .get_modes = get_modes };
static struct mtk_panel_funcs hooks = { ${hooks} };
static struct mtk_panel_params params = { ${params} };
static int probe(struct mipi_dsi_device *dsi) {
  device = dsi; dsi->lanes = 2; dsi->format = MIPI_DSI_FMT_RGB888; dsi->mode_flags = ${flags};
  panel.funcs = &funcs;
  drm_panel_add(&panel);
  mipi_dsi_attach(dsi);
  return mtk_panel_ext_create(&dsi->dev, &params, &hooks, &panel);
}
static struct mipi_dsi_driver driver = { .probe = probe, .driver = { .name = "acme" } };`
}

const read = async (parts, options?) => (await readDriver(phone(parts), options)).readings[0]
const ON = { dcs: 'set_display_on' }
const VIDEO = 'MIPI_DSI_MODE_VIDEO | MIPI_DSI_MODE_LPM'
const TWO_MODES = [timing(60), timing(90)]

describe("a mode of MediaTek's host", () => {
  it('powers up with what ext_param_set has noted, and has its number from the sorted list', async () => {
    const { panel, findings } = await read({
      modes: [...TWO_MODES, timing(120)],
      top: `int rate = 60, place;
        int set(struct drm_panel *panel, struct drm_connector *connector, unsigned mode) { rate = rate_of(connector, place = mode); return 0; }`,
      hooks: '.ext_param_set = set',
      on: 'SEND(0x60, rate, place);',
    })
    expect(panel.dsi.on).toEqual([{ dcs: '60 3C 00' }, ON])
    expect(panel.dsi.modeCommands).toEqual([
      { for: '480x960@90', on: [{ dcs: '60 5A 02' }, ON] },
      { for: '480x960@120', on: [{ dcs: '60 78 01' }, ON] },
    ])
    expect(findings).toEqual([])
  })

  const switching = (stage) => ({
    top: `int change(struct drm_panel *panel, unsigned from, unsigned to, int stage) { if (stage == ${stage}) SEND(0x2F, to); return 0; }`,
    hooks: '.mode_switch = change',
    modes: TWO_MODES,
  })

  it.each([
    ['in command mode', {}, true],
    ['in video mode with another horizontal porch', { flags: VIDEO, modes: [timing(60), timing(90, 10)] }, true],
    ['in video mode with the same porch', { flags: VIDEO }, false],
  ])('repeats the second stage of mode_switch after prepare %s: %#', async (_, parts, isRepeated) => {
    const { panel, findings } = await read({ ...switching('AFTER_DSI_POWERON'), ...parts })
    expect(panel.dsi.modeCommands).toEqual(isRepeated ? [{ for: '480x960@90', on: [ON, { dcs: '2F 01' }] }] : undefined)
    expect(findings).toEqual([])
  })

  it.each([
    ['the first stage', switching('BEFORE_DSI_POWERDOWN')],
    [
      'dfps_cmd_table',
      { flags: VIDEO, params: '.dyn_fps = { .dfps_cmd_table = { { 120, 2, { 0x2F, 9 } }, { 0, 2, { 0x2F, 1 } } } }' },
    ],
    [
      'mode_switch_cmd',
      {
        top: 'int change() { params.mode_switch_cmd = (struct mode_switch_params){ 1, { { 2, { 0x2F, 1 } } } }; return 0; }',
        hooks: '.mode_switch = change',
      },
    ],
    [
      'mode_switch_hs',
      {
        top: `int change(void *panel, void *connector, void *host, int from, int to, int stage, dcs_write_gce_pack send) {
          u8 bytes[] = { 0x2F, to };
          send(host, NULL, &(struct mtk_ddic_dsi_cmd){ .cmd_count = 1, .mtk_ddic_cmd_table = { { 2, bytes } } });
          return 0; }`,
        hooks: '.mode_switch_hs = change',
      },
    ],
  ])('has the packets named that only %s sends', async (_, parts) => {
    const reading = await read({ modes: TWO_MODES, ...parts })
    expect(reading.panel.dsi.modeCommands).toBeUndefined()
    expect(messages(reading)).toMatch(/sends "2F 01" only when it switches.*480x960@90/)
  })

  it('powers up with what ext_param_get has noted', async () => {
    const { panel } = await read({
      modes: TWO_MODES,
      top: `int rate = 60;
        int get(struct drm_panel *panel, struct drm_connector *connector, struct mtk_panel_params **answer, unsigned mode) {
          rate = rate_of(connector, mode); *answer = &params; return 0; }`,
      hooks: '.ext_param_get = get',
      on: 'SEND(0x60, rate);',
    })
    expect(panel.dsi.modeCommands).toEqual([{ for: '480x960@90', on: [{ dcs: '60 5A' }, ON] }])
  })

  it("is found in a list of the driver's own", async () => {
    const { panel, findings } = await read({
      modes: TWO_MODES,
      top: `LIST_HEAD(own); int place = 1;
        int set(struct drm_panel *panel, struct drm_connector *connector, unsigned number) {
          struct drm_display_mode *mode;
          if (list_empty(&own)) { list_add_tail(&modes[0].head, &own); list_add(&modes[1].head, &own); }
          place = 0;
          list_for_each_entry(mode, &own, head) { if (drm_mode_vrefresh(mode) == rate_of(connector, number)) break; place++; }
          return 0; }`,
      hooks: '.ext_param_set = set',
      on: 'SEND(0x60, place);',
    })
    expect(panel.dsi.on).toEqual([{ dcs: '60 01' }, ON])
    expect(panel.dsi.modeCommands).toEqual([{ for: '480x960@90', on: [{ dcs: '60 00' }, ON] }])
    expect(findings).toEqual([])
  })

  it("is told apart by OPPO's constants in hskew", async () => {
    const { panel } = await read({
      modes: [timing(60), timing(90).replace(', 0,', ', OPLUS_ADFR,')],
      top: 'int skew; int set(struct drm_panel *panel, unsigned mode) { skew = modes[mode].hskew; return 0; }',
      hooks: '.ext_param_set = set',
      on: 'SEND(0x60, skew == SDC_ADFR, skew); if (oplus_adfr_is_support()) oplus_adfr_status_reset(NULL, modes);',
    })
    expect([panel.dsi.on[0], panel.dsi.modeCommands[0].on[0]]).toEqual([{ dcs: '60 01 00' }, { dcs: '60 00 02' }])
  })

  const noting = `int rate; int change(struct drm_panel *panel, struct drm_connector *connector, int from, int to, int stage) {
    rate = rate_of(connector, to); return 1; }`

  it('is told if the first powers up otherwise once the phone has left it', async () => {
    const reading = await read({
      modes: TWO_MODES,
      top: noting,
      hooks: '.mode_switch = change',
      on: 'SEND(0x60, rate);',
    })
    expect(reading.panel.dsi.on[0]).toEqual({ dcs: '60 00' })
    expect(messages(reading)).toMatch(/sends "60 3C" in its power-up once it has been in another mode.*480x960@60/)
  })

  it('is simulated as usual if it is the first, and the switch to another cannot be run', async () => {
    const simulated = async (wait) => {
      const text = phone({
        modes: TWO_MODES,
        top: `bool is_on; void pause() { msleep(${wait}); } int change() { pause(); return 1; }`,
        hooks: '.mode_switch = change',
        on: 'if (is_on) return 0; is_on = true; SEND(0x11); msleep(20);',
        off: 'is_on = false; SEND(0x28); SEND(0x10); msleep(120);',
      })
      const { commandCount, findings } = await simulateDriver(text)
      return { commandCount, findings }
    }
    expect(await simulated('MISSING')).toEqual(await simulated(1))
  })

  it.each([
    ['', true],
    ['.oplus_mode_switch_hs = 1', false],
  ])('with "%s" is told if hosts differ in the hook that they call', async (params, isTold) => {
    const reading = await read({
      modes: TWO_MODES,
      params,
      top: `${noting} int fast() { rate = 1; return 0; }`,
      hooks: '.mode_switch = change, .mode_switch_hs = fast',
      on: 'SEND(0x60, rate);',
    })
    expect(messages(reading).includes('in place of mode_switch')).toBe(isTold)
  })

  it.each([
    ['BEFORE_DSI_POWERDOWN', 2],
    ['AFTER_DSI_POWERON', 1],
  ])('is left out only if an open test changes its power-up: %s', async (stage, count) => {
    const reading = await read(switching(`${stage} && is_adaptive()`))
    expect(reading.panel.modes).toHaveLength(count)
    expect(messages(reading)).toMatch(/480x960@90.*may depend on this test, and is_adaptive/)
  })

  it('has its own DSC and PHY reported', async () => {
    const dsc = (height) => `.dsc_params = { .enable = 1, .slice_width = 480, .slice_height = ${height} }`
    const reading = await read({
      modes: TWO_MODES,
      params: dsc(8),
      top: `struct mtk_panel_params fast = { .is_cphy = 1, .lp_perline_en = 1, ${dsc(12)} };
        int set(struct drm_panel *panel, unsigned mode) { find_panel_ext(panel)->params = mode ? &fast : &params; return 0; }`,
      hooks: '.ext_param_set = set',
    })
    expect(messages(reading)).toMatch(/phy cphy \(not none\), dsc.sliceHeight 12 \(not 8\), lp_perline_en.*480x960@90/)
  })

  // 520 by 1000 pixels of 24 bits, 60 times a second, are 374 Mbit/s on each of two lanes.
  it.each([
    ['.data_rate = 400', undefined],
    ['.pll_clk = 280', '90'],
  ])("with %s is told if the link's rate gives another refresh rate", async (params, hz) => {
    expect(/60 Hz at \d+ to (\d+) Hz/.exec(messages(await read({ flags: VIDEO, params })))?.[1]).toBe(hz)
  })

  const testing = (code) => Array.from({ length: 14 }, (_, at) => `if (flag${at}) ${code};`).join(' ')

  it('is not said to depend on tests that change nothing', async () => {
    const on = `${testing('pr_info("set")')} schedule_timeout(msecs_to_jiffies(15));`
    expect((await read({ modes: TWO_MODES, on })).findings).toEqual([])
  })

  it('has a test named that is left untried, because the modes have used up their steps', async () => {
    const reading = await read({
      modes: [...TWO_MODES, timing(120)],
      top: 'int place; int set(struct drm_panel *panel, unsigned mode) { place = mode; return 0; }',
      hooks: '.ext_param_set = set',
      on: `if (place) { for (int at = 0; at < 30000; at++); ${testing('pr_info("set")')} }`,
    })
    expect(messages(reading)).toMatch(
      /mode 480x960@\d+ is left out, because its commands may depend on this test, and flag\d+ /,
    )
  })

  it('is told if the host scales the picture', async () => {
    const reading = await read({ top: 'int height(void) { return 964; }', hooks: '.get_virtual_heigh = height' })
    expect(messages(reading)).toContain('the host sends the panel 480x964')
  })
})

describe("MediaTek's host", () => {
  it("calls the makers' hooks in their order, and names those that it does not know", async () => {
    const order = ['panel_poweron', 'panel_reset', 'nt_reset', 'panel_init', 'panel_deinit', 'panel_poweroff']
    const reading = await read({
      top: `${order.map((name, at) => `int ${name}() { return SEND(0xB0, ${at}); }`).join('\n')}
        int dark(void *host, dcs_write_gce send, void *handle) { send(host, handle, "\\xC0\\x01", 2); return 0; }`,
      hooks: `${order.map((name) => `.${name} = ${name}`)}, .panel_disp_off = dark, .panel_init_v2 = dark, .reset = dark, .load_gamma = dark`,
      off: 'SEND(0x10);',
    })
    const { on, preOff, off } = reading.panel.dsi
    expect([...on, ...preOff, ...off].map(({ dcs }) => dcs).join()).toBe(
      'B0 00,B0 01,B0 02,set_display_on,B0 03,C0 01,B0 04,enter_sleep_mode,B0 05',
    )
    expect(messages(reading)).toMatch(/were not run.*: load_gamma$/m)
  })

  it('drops the empty rows of a table of modes', async () => {
    const { panel } = await read({ modes: [timing(60), '{ 0 }', timing(90)] })
    expect(panel.modes.map(({ clock }) => clock)).toEqual([31200, 46800])
  })

  it('sends in low power whatever the flags say', async () => {
    expect((await read({ flags: '0' })).panel.dsi.on).toEqual([{ ...ON, mode: 'lp' }])
  })

  it.each([
    [VIDEO, { mode: 'hs' }],
    ['MIPI_DSI_MODE_LPM', {}],
  ])('with %s sends at high speed only while the video runs', async (flags, speed) => {
    const text = phone({
      flags,
      off: 'SEND(0x10);',
      top: `int enable() { SEND(0x13); return 0; } int disable() { SEND(0x28); return 0; }
        int dim(void *host, dcs_write_gce send, void *handle, unsigned level) { send(host, handle, (u8[]){ 0x51, level }, 2); return 0; }`,
      hooks: '.set_backlight_cmdq = dim',
    }).replace('.prepare =', '.enable = enable, .disable = disable, .prepare =')
    const { on, postOn, preOff, off, brightnessMode } = (await readDriver(text)).readings[0].panel.dsi
    expect([...on, ...postOn, ...preOff, ...off]).toEqual([
      ON,
      { dcs: 'enter_normal_mode', ...speed },
      { dcs: 'set_display_off', ...speed },
      { dcs: 'enter_sleep_mode' },
    ])
    expect(brightnessMode).toBe(speed.mode)
  })

  it('takes a long row of mtk_panel_para_table whole', async () => {
    const { panel } = await read({
      top: `struct mtk_panel_para_table rows[] = { { 127, { ${Array(127).fill('0x6A')} } }, { 1, { 0x13 } } };`,
      on: 'for (int at = 0; at < ARRAY_SIZE(rows); at++) mipi_dsi_dcs_write_buffer(device, rows[at].para_list, rows[at].count);',
    })
    expect(panel.dsi.on).toEqual([{ dcs: Array(127).fill('6A').join(' ') }, { dcs: 'enter_normal_mode' }, ON])
  })

  it('is read for a board with no video processor before the panel, and says so', async () => {
    const parts = { off: '\n#ifdef CONFIG_PXLW_IRIS\nmsleep(9);\n#endif\nSEND(0x4F, 1);' }
    const reading = await read(parts)
    expect(reading.panel.dsi.off).toEqual([{ dcs: '4F 01' }])
    expect(reading.findings).toMatchObject([{ severity: 'warning', message: expect.stringContaining('no Iris chip') }])
    expect(messages(reading)).toMatch(/pass --define CONFIG_PXLW_IRIS or --undefine CONFIG_PXLW_IRIS$/)
    expect((await read(parts, { undefines: ['CONFIG_PXLW_IRIS'] })).findings).toEqual([])
  })

  it("runs LG's power hooks, without which the driver takes its panel to be on", async () => {
    const reading = await read({
      top: `static bool is_on = true;
        static int rails_on(struct drm_panel *panel) { msleep(3); return 0; }
        static int rails_off(struct drm_panel *panel) { is_on = false; return 0; }`,
      hooks: '.set_panel_power_pre = rails_on, .set_panel_power_off_post = rails_off,',
      on: 'if (is_on) return 0; is_on = true;',
    })
    expect([reading.panel.delay, reading.panel.dsi.on, reading.findings]).toEqual([{ prepare: 3 }, [ON], []])
  })

  it.each([
    ['.panel_no_cv_switch = wake,', [ON, { dcs: 'B0 07' }]],
    ['', [ON]],
  ])('runs doze_post_disp_on at a power-up only beside "%s"', async (hook, on) => {
    const top =
      'static int wake(void *dsi, dcs_write_gce send, void *handle) { char bytes[] = { 0xB0, 7 }; send(dsi, handle, bytes, 2); return 0; }'
    expect((await read({ top, hooks: `.doze_post_disp_on = wake, ${hook}` })).panel.dsi.on).toEqual(on)
  })

  it.each([
    ['MIPI_DSI_MODE_VIDEO | MIPI_DSI_MODE_VIDEO_BURST', true],
    ['MIPI_DSI_MODE_LPM', false],
  ])('says whether the flags after a power-down, %s, are other than those of the probe', async (flags, isOther) => {
    const top = `static unsigned long later(int is_dozing) { return is_dozing ? 0 : ${flags}; }`
    const reading = await read({ top, hooks: '.doze_get_mode_flags = later,' })
    expect(messages(reading).includes('gives MODE_VIDEO and MODE_VIDEO_BURST')).toBe(isOther)
    expect(reading.findings).toHaveLength(Number(isOther))
  })

  it('offers the option that settles a gesture which is asked for through the notifier', async () => {
    const parts = { off: 'if (!tp_gesture_enable_notifier()) SEND(0x4F, 1);' }
    expect(messages(await read(parts))).toContain("--define 'tp_gesture_enable_notifier(...)=VALUE'")
    const given = await read(parts, { defines: ['tp_gesture_enable_notifier(...)=1'] })
    expect([given.panel.dsi.off, given.findings]).toEqual([undefined, []])
  })

  it('names another power-down after a boot for charging', async () => {
    const parts = { off: 'if (get_boot_mode() == KERNEL_POWER_OFF_CHARGING_BOOT) SEND(0x4F, 1);' }
    const reading = await read(parts)
    expect(reading.panel.dsi.off).toBeUndefined()
    expect(messages(reading)).toContain('not one for charging')
    const given = await read(parts, { defines: ['get_boot_mode(...)=8'] })
    expect([given.panel.dsi.off, given.findings]).toEqual([[{ dcs: '4F 01' }], []])
  })

  it("has the state of an ordinary power cycle, and names the owner's settings that it assumes", async () => {
    const parts = {
      top: 'extern int power_mode; extern unsigned long esd_flag, g_shutdown_flag; extern unsigned long seed_mode; extern u8 rec_esd;',
      on: 'SEND(0xB0, power_mode, esd_flag | rec_esd | is_atboot, seed_mode);',
      off: 'if (!tp_gesture_enable_flag()) SEND(0xB0, power_mode, g_shutdown_flag | phone_shutdown_state);',
    }
    const reading = await read(parts)
    expect(reading.panel.dsi).toMatchObject({ on: [{ dcs: 'B0 02 00 00' }, ON], off: [{ dcs: 'B0 00 00' }] })
    for (const words of ['--define seed_mode=VALUE', 'touch gesture']) expect(messages(reading)).toContain(words)
    const given = await read(parts, { defines: ['seed_mode=7', 'tp_gesture_enable_flag()=0'] })
    expect([given.panel.dsi.on[0], given.findings]).toEqual([{ dcs: 'B0 02 00 07' }, []])
  })

  const dimming = (before, bytes) =>
    read({
      top: `int dim(void *host, dcs_write_gce send, void *handle, unsigned level) {
        ${before} u8 bytes[] = { ${bytes} }; send(host, handle, bytes, sizeof bytes); return 0; }`,
      hooks: '.set_backlight_cmdq = dim',
    })

  it.each([
    ['level = min(level, 2047);', '0x51, level >> 8, level', 2047, {}],
    ['level = min(level, 1023);', '0x51, level, level >> 8', 1023, { brightnessLsbFirst: true }],
    ['level = min(level, 255) * 4095 / 255;', '0x51, level >> 8, level', 4095, {}],
    ['level = min(level, 4095);', '0xB5, level >> 8, level', 4095, { brightnessCommand: 0xb5 }],
  ])('dims in the range of "%s" with %s', async (before, bytes, max, form) => {
    const { panel } = await dimming(before, bytes)
    expect(panel.backlight.brightness).toEqual({ max })
    expect(panel.dsi).toEqual({ ...(await read({})).panel.dsi, ...form })
  })

  it.each([
    ['level = clamp(level, 8, 2047);', '0x51, level >> 8, level', '"51 00 08" for the brightness 1'],
    ['if (!level) send(host, handle, (u8[]){ 0x28 }, 1);', '0x51, level', '"28", "51 00" for the brightness 0'],
  ])('names what "%s" does at an end of the range', async (before, bytes, words) => {
    expect(messages(await dimming(before, bytes))).toContain(words)
  })

  it.each([
    ['', '0x51, level, level >> 8', 'backlight.brightness.max=MAX --set dsi.brightnessLsbFirst=true'],
    ['', '0x51, level >> 8 & 15, level', 'does not give its range'],
    ['level = min(level, 2047);', '0x51, level >> 3, level << 1 & 14', 'a way of its own'],
  ])('leaves out the dimming of "%s" with %s', async (before, bytes, words) => {
    const reading = await dimming(before, bytes)
    expect(reading.panel.backlight).toBeUndefined()
    expect(messages(reading)).toContain(words)
  })
})

it("marks the flags if they turn EoT off, which many of MediaTek's hosts ignore", async () => {
  const markOf = async (flags: string) => (await read({ flags })).panel.inferred?.['dsi.flags']
  expect(await markOf(`${VIDEO} | MIPI_DSI_MODE_EOT_PACKET`)).toContain('EoT')
  expect(await markOf(VIDEO)).toBeUndefined()
})

it('leaves out a mode that has the size and rate of the preferred one, and other commands', async () => {
  const reading = await read({
    modes: [timing(60), timing(90), timing(60).replace(', 0, 960', ', 2, 960')],
    top: `int place; int set(struct drm_panel *panel, struct drm_connector *connector, unsigned mode) { place = mode; return 0; }`,
    hooks: '.ext_param_set = set',
    on: 'SEND(0x60, place);',
  })
  expect(reading.panel.modes).toHaveLength(2)
  expect(reading.panel.dsi.modeCommands.map((commands) => commands.for)).toEqual(['480x960@90'])
  expect(messages(reading)).toContain('a second mode 480x960@60 has other commands')
})

it('reports a power-up that sends the last brightness, although the trials end at the highest', async () => {
  const top = `u8 last = 255; int dim(void *host, dcs_write_gce send, void *handle, unsigned level) {
    last = level > 255 ? 255 : level; send(host, handle, (u8[]){ 0x51, last }, 2); return 0; }`
  const reading = await read({ top, hooks: '.set_backlight_cmdq = dim', on: 'SEND(0x51, last);' })
  expect(messages(reading)).toContain('power cycle sends other packets, such as "51 7F"')
})

it.for([
  [68364, false],
  [64000, true],
] as const)('compares the size of get_modes with %i µm', async ([width, differs]) => {
  const modes = [timing(60).replace(' }', ', .width_mm = 68, .height_mm = 152 }')]
  const reading = await read({ modes, params: `.physical_width_um = ${width}, .physical_height_um = 152300` })
  expect([reading.panel.size, messages(reading).includes('64 × 152.3 mm')]).toEqual([
    { width: 68, height: 152 },
    differs,
  ])
})
