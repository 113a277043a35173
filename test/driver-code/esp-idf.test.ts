import { describe, expect, it } from 'vitest'
import { readDriver } from '../../src/driver-code/read.ts'

const modeMacro = (name, width) => `
#define ${name}(format) { .dpi_clock_freq_mhz = 27.5, .pixel_format = format, .video_timing = { .h_size = ${width}, .v_size = 800, \\
  .hsync_front_porch = 10, .hsync_pulse_width = 20, .hsync_back_porch = 30, \\
  .vsync_front_porch = 1, .vsync_pulse_width = 2, .vsync_back_porch = 3 } }`

const TYPES = `
typedef struct { struct { esp_lcd_dsi_bus_handle_t dsi_bus; const esp_lcd_dpi_panel_config_t *dpi_config; uint8_t lane_num; } mipi_config; /* own */ } acme_vendor_config_t;
#define ACME_BUS() { .bus_id = 0, .num_data_lanes = 2, .lane_bit_rate_mbps = 900 }`

const component = ({ create = '', init = '', running = '', functions = '', operations = '' } = {}) => `
#if SOC_MIPI_DSI_SUPPORTED
#include "esp_lcd_panel_interface.h"
#include "acme.h"
static esp_lcd_panel_io_handle_t io;
static esp_err_t (*start_video)(esp_lcd_panel_t *);
static int pin, lanes;
static esp_err_t reset(esp_lcd_panel_t *panel) {
  gpio_set_level(pin, 0); vTaskDelay(pdMS_TO_TICKS(10)); gpio_set_level(pin, 1); vTaskDelay(20 / portTICK_PERIOD_MS);
  return ESP_OK;
}
static esp_err_t init(esp_lcd_panel_t *panel) {
  ESP_RETURN_ON_ERROR(esp_lcd_panel_io_tx_param(io, 0xba, (uint8_t[]){ lanes }, 1), TAG, "failed");
  ${init}
  start_video(panel);
  ${running}
  return esp_lcd_panel_io_tx_param(io, LCD_CMD_SLPOUT, NULL, 0);
}
static esp_err_t on_off(esp_lcd_panel_t *panel, bool on) {
  return esp_lcd_panel_io_tx_param(io, on ? LCD_CMD_DISPON : LCD_CMD_DISPOFF, NULL, 0);
}
${functions}
esp_err_t esp_lcd_new_panel_acme(esp_lcd_panel_io_handle_t given, const esp_lcd_panel_dev_config_t *config, esp_lcd_panel_handle_t *panel) {
  acme_vendor_config_t *vendor = (acme_vendor_config_t *)config->vendor_config;
  ${create}
  io = given; pin = config->reset_gpio_num; lanes = vendor->mipi_config.lane_num;
  ESP_RETURN_ON_ERROR(esp_lcd_new_panel_dpi(vendor->mipi_config.dsi_bus, vendor->mipi_config.dpi_config, panel), TAG, "failed");
  start_video = (*panel)->init;
  (*panel)->init = init; (*panel)->reset = reset; (*panel)->disp_on_off = on_off;
  ${operations}
  return ESP_OK;
}
#endif`

const read = (text, { modes = modeMacro('ACME_480', 480), properties, defines, types = TYPES } = {}) =>
  readDriver(text, {
    properties,
    defines,
    openInclude: (path) => (path === 'include/acme.h' ? types + modes : undefined),
  })
const panelOf = async (parts, options) => (await read(component(parts), options)).readings[0].panel

describe('an esp_lcd component of ESP-IDF', () => {
  it("gives the whole panel, with the mode and the lanes of its header's macros", async () => {
    const panel = await panelOf()
    expect(panel.modes).toMatchObject([
      { clock: 27500, hsyncStart: 490, hsyncEnd: 510, htotal: 540, vsyncEnd: 803, vtotal: 806 },
    ])
    expect(panel.dsi).toEqual({
      lanes: 2,
      format: 'RGB888',
      flags: ['MODE_VIDEO', 'MODE_VIDEO_BURST', 'CLOCK_NON_CONTINUOUS', 'MODE_LPM'],
      reset: [{ release: 20 }],
      on: [{ dcs: 'BA 02' }],
      postOn: [{ dcs: 'exit_sleep_mode' }, { dcs: 'set_display_on' }],
      preOff: [{ dcs: 'set_display_off' }],
    })
    expect(panel.delay).toEqual({ prepare: 10 })
    expect(panel.inferred['dsi.format']).toMatch(/--property bits_per_pixel/)
  })

  it('gives a panel for each mode', async () => {
    const { readings } = await read(component(), { modes: modeMacro('NARROW', 400) + modeMacro('WIDE', 600) })
    expect(readings.map(({ aliases, panel }) => [aliases, panel.modes[0].hdisplay])).toEqual([
      [['NARROW'], 400],
      [['WIDE'], 600],
    ])
  })

  it('gives the commands alone if the header has no mode', async () => {
    const [{ panel, findings }] = (await read(component(), { modes: '' })).readings
    expect(panel.modes).toBeUndefined()
    expect(panel.dsi.on).toEqual([{ dcs: 'BA 02' }])
    expect(findings.find(({ path }) => path === 'modes').message).toMatch(/application/)
  })

  it.each([
    ['the user', {}, { properties: ['bits_per_pixel=16'] }],
    ['the constructor', { create: 'if (config->bits_per_pixel != 16) return ESP_ERR_NOT_SUPPORTED;' }, {}],
    ['the commands', { init: 'esp_lcd_panel_io_tx_param(io, LCD_CMD_COLMOD, (uint8_t[]){ 0x55 }, 1);' }, {}],
  ])('takes the depth that %s asks for', async (_, parts, options) => {
    expect((await panelOf(parts, options)).dsi.format).toBe('RGB565')
  })

  it('takes a positive error for a failure', async () => {
    const { readings } = await read(component({ init: 'return ESP_ERR_INVALID_STATE;' }))
    expect(readings[0].findings[0]).toMatchObject({
      rule: 'code-step-failed',
      message: expect.stringContaining('0x103'),
    })
  })

  it('names the command whose length is more than its data', async () => {
    const { readings } = await read(component({ init: 'esp_lcd_panel_io_tx_param(io, 0xc1, (uint8_t[]){ 1, 2 }, 3);' }))
    expect(readings[0].findings[0].message).toMatch(/0xC1 is sent with 3 bytes, but its data has only 2/i)
  })

  it('is refused if it only picks another file for its bus', async () => {
    const { readings, findings } = await read(
      component().replace(/esp_lcd_new_panel_dpi|esp_lcd_panel_io_tx_param/g, 'elsewhere'),
    )
    expect(readings).toEqual([])
    expect(findings[0].message).toMatch(/SPI, RGB/)
  })

  it.each([
    ['dpi', 'esp_lcd_new_rgb_panel(NULL, panel);', '12'],
    ['spi', 'static esp_lcd_panel_t own; *panel = &own; if (0) esp_lcd_panel_io_tx_color(io, 0x2c, NULL, 0);', '10'],
  ])('gives the commands in spi for the connector %s', async (connector, create, bits) => {
    const text = component()
      .replace(/ESP_RETURN_ON_ERROR\(esp_lcd_new_panel_dpi.*/, create)
      .replace('vendor->mipi_config.lane_num', 'config->bits_per_pixel')
      .replace('start_video(panel);', '')
    const [{ panel, findings }] = (await read(text)).readings
    expect(panel).toMatchObject({ connector, spi: { on: [{ dcs: `BA ${bits}` }, { dcs: 'exit_sleep_mode' }] } })
    expect([panel.dsi, panel.spi.bus]).toEqual([undefined, undefined])
    expect(findings.map(({ rule }) => rule)).not.toContain('code-cycle-differs')
  })
})

/** Those that every component here gets are left out. */
const warnings = async (parts, options?) =>
  (await read(component(parts), options)).readings[0].findings.flatMap(({ rule, severity, message }) =>
    severity === 'info' || rule === 'code-reset-polarity' || /leaves the pixels' format/.test(message) ? [] : message,
  )
const matching = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern))
const send = (command, ...bytes) =>
  `esp_lcd_panel_io_tx_param(io, ${command}, (uint8_t[]){ ${bytes.join() || 0} }, ${bytes.length});`
const withMember = (member) => TYPES.replace('/* own */', member)

describe('the build', () => {
  it.each([
    ['vTaskDelay(12);', [/tick/]],
    ['vTaskDelay(pdMS_TO_TICKS(15));', []],
    ['vTaskDelay(pdMS_TO_TICKS((15)) + 1);', [/tick/]],
  ])('%s is reported if a slow tick makes it longer', async (init, expected) => {
    const text = component({ init }).replace('20 / portTICK_PERIOD_MS', 'pdMS_TO_TICKS(20)')
    const [{ findings }] = (await read(text)).readings
    expect(findings.flatMap(({ message }) => (/tick/.test(message) ? message : []))).toEqual(matching(...expected))
  })

  it.each([
    ['27.5', []],
    ['19', [/5.5 and not 6, and modes depends/]],
  ])('a macro for ESP-IDF 6 with the clock %s is reported if it differs', async (clock, expected) => {
    const later = modeMacro('ACME_480_CF', 480).replace('27.5', clock).replace('pixel_format', 'in_color_format')
    const modes = modeMacro('ACME_480', 480) + later
    expect(await warnings({}, { modes })).toEqual(matching(...expected))
    const panel = await panelOf({}, { modes, defines: ['ESP_IDF_VERSION_MAJOR=6'] })
    expect(panel.modes[0].clock).toBe(clock * 1000)
  })

  it.each([
    ['6, 0, 0', /not 6/],
    ['5, 4, 0', /not 5.3/],
  ])('a command that is sent from version %s on is reported', async (version, expected) => {
    const init = `\n#if ESP_IDF_VERSION >= ESP_IDF_VERSION_VAL(${version})\n${send(0xc0, 1)}\n#endif\n`
    expect(await warnings({ init })).toEqual(matching(expected))
  })

  it('evaluates the arguments of the messages that it prints', async () => {
    const log = (level, command) => `ESP_LOG${level}(TAG, "%s", esp_err_to_name(${send(command).slice(0, -1)}));`
    const { dsi } = await panelOf({ init: log('I', 0xc0) + log('D', 0xc1) })
    expect(dsi.on.slice(1)).toEqual([{ dcs: 'C0' }])
  })

  it("may be C++'s, with its casts", async () => {
    const panel = await panelOf({ init: send('static_cast<uint8_t>(0x1c0) + 1', 2) })
    expect(panel.dsi.on.at(-1)).toEqual({ dcs: 'C1 02' })
  })
})

describe("the application's choices", () => {
  const choices = async (parts, options?) =>
    (await read(component(parts), options)).readings[0].findings.flatMap(
      ({ message }) => /leaves the pixels' format.* run for (.*);/.exec(message)?.[1] ?? [],
    )

  it('are named where they are open', async () => {
    const order = { create: 'lanes = config->rgb_ele_order;' }
    expect(await choices(order)).toEqual(['24 bits a pixel and RGB order'])
    expect(await choices(order, { properties: ['bits_per_pixel=24', 'rgb_ele_order=0'] })).toEqual([])
    expect(await choices({ create: 'if (config->bits_per_pixel != 16) return ESP_ERR_INVALID_ARG;' })).toEqual([])
    expect(await choices({ init: send(0x3a, 0x77) })).toEqual([])
  })

  it.each([
    [0x50, /24 bits.*sets 16,.*RGB565; pass --property bits_per_pixel/],
    [0x75, /sets 24 or 16/],
  ])('a depth from the commands is reported if the code was run for another', async (code, expected) => {
    const parts = { init: send(0x3a, code) }
    expect(await warnings(parts)).toEqual(matching(expected))
    expect(await warnings(parts, { properties: ['bits_per_pixel=16'] })).toEqual([])
  })

  it('do not change a format that the header fixes', async () => {
    const modes = modeMacro('ACME_480', 480).replace('= format', '= LCD_COLOR_PIXEL_FORMAT_RGB565')
    expect((await panelOf({ init: send(0x3a, 0x77) }, { modes })).dsi.format).toBe('RGB565')
  })

  it('leave no trace of a depth that the constructor refuses', async () => {
    const create = 'vTaskDelay(pdMS_TO_TICKS(100)); if (config->bits_per_pixel != 16) return ESP_ERR_NOT_SUPPORTED;'
    expect((await panelOf({ create })).delay).toEqual({ prepare: 110 })
  })

  it.each([
    ['bool is_flipped;', 'if (vendor->is_flipped) vTaskDelay(pdMS_TO_TICKS(5));', [/leave is_flipped at 0/]],
    ['bool is_quiet;', 'if (vendor->is_quiet) puts("");', []],
    ['uint16_t vcom;', `io = given; ${send(0xb6, 'vendor->vcom')}`, [/--property vcom=VALUE/]],
    ['void (*power_on)(void);', 'if (vendor->power_on) vendor->power_on();', [/uses power_on/]],
  ])('of %s are reported if they matter', async (member, create, expected) => {
    expect(await warnings({ create }, { types: withMember(member) })).toEqual(matching(...expected))
  })

  it('are named if the type of vendor_config is missing', async () => {
    const text = component({ create: 'if (vendor->flags.is_flipped) return 1;' }).replace(
      /\bvendor\b/g,
      'vendor_config',
    )
    const [{ findings }] = (await read(text, { types: TYPES.replace(/typedef.*/, '') })).readings
    expect(findings.map(({ message }) => message)).toContainEqual(expect.stringContaining('uses is_flipped of'))
  })

  it('can be given, and a pin has the name of its member', async () => {
    const create = `io = given; gpio_set_level(vendor->bias_gpio_num, 1); ${send(0xb6, 'vendor->vcom')}`
    const types = withMember('int bias_gpio_num; uint8_t vcom;')
    const { dsi } = await panelOf({ create }, { types, properties: ['vcom=0x42'] })
    expect(dsi.pins).toMatchObject([{ name: 'bias' }])
    expect(dsi.on).toContainEqual(expect.objectContaining({ dcs: 'B6 42' }))
  })
})

describe('the host', () => {
  const withFlag = (setting) => modeMacro('ACME_480', 480).replace('.pixel_format', `${setting}, .pixel_format`)

  it('keeps the clock running if the bus says so, and has two lanes by default', async () => {
    const types = TYPES.replace('.num_data_lanes = 2', '.num_data_lanes = 0, .flags.clock_lane_force_hs = 1')
    expect((await panelOf({}, { types })).dsi).toMatchObject({
      lanes: 2,
      flags: ['MODE_VIDEO', 'MODE_VIDEO_BURST', 'MODE_LPM'],
    })
  })

  it('sends commands in high speed during a video with disable_lp', async () => {
    const { dsi } = await panelOf({}, { modes: withFlag('.flags.disable_lp = 1') })
    expect([dsi.on[0], dsi.postOn[0]]).toEqual([{ dcs: 'BA 02' }, { dcs: 'exit_sleep_mode', mode: 'hs' }])
  })

  it('sends a command of 16 bits with its low byte first', async () => {
    const types = `${TYPES}\n#define ACME_IO() { .virtual_channel = 0, .lcd_cmd_bits = 16, .lcd_param_bits = 8 }`
    expect((await panelOf({ init: send(0x12c0, 7) }, { types })).dsi.on.at(-1)).toEqual({ dcs: 'C0 12 07' })
  })

  it.each([
    [{}, { modes: withFlag('.virtual_channel = 1, .num_fbs = 2') }, /DPI panel.*: virtual_channel$/],
    [
      {},
      { types: TYPES.replace('.bus_id', '.flags.swaps_lanes = 1, .bus_id') },
      /bus of ACME_BUS.*: flags.swaps_lanes$/,
    ],
    [{ running: 'uint8_t id; esp_lcd_panel_io_rx_param(io, 0xda, &id, 1);' }, {}, /reads while the video runs/],
  ])('has settings that are reported', async (parts, options, expected) => {
    expect(await warnings(parts, options)).toEqual(matching(expected))
  })

  it("may be made by the component, whose lanes then replace the header's", async () => {
    const create = `esp_lcd_dsi_bus_handle_t bus;
      esp_lcd_new_dsi_bus(&(esp_lcd_dsi_bus_config_t){ .num_data_lanes = 1 }, &bus);
      esp_lcd_new_panel_io_dbi(bus, &(esp_lcd_dbi_io_config_t){ .lcd_cmd_bits = 8 }, &given);`
    expect((await panelOf({ create })).dsi.lanes).toBe(1)
    expect(await warnings({ create })).toEqual([])
  })
})

describe("a component's other functions", () => {
  it('del gives the power-down, around the end of the video', async () => {
    const parts = {
      functions: `static esp_err_t (*stop_video)(esp_lcd_panel_t *);
        static esp_err_t del(esp_lcd_panel_t *panel) { ${send(0x10)} stop_video(panel); ${send(0xb9, 1)} gpio_reset_pin(pin); io = NULL; return 0; }`,
      operations: 'stop_video = (*panel)->del; (*panel)->del = del;',
    }
    expect((await panelOf(parts)).dsi).toMatchObject({
      preOff: [{ dcs: 'set_display_off' }, { dcs: 'enter_sleep_mode' }],
      off: [{ dcs: 'B9 01' }],
    })
    expect(await warnings(parts)).toEqual([])
  })

  it('gpio_config drives an output low', async () => {
    const create = 'gpio_config(&(gpio_config_t){ .pin_bit_mask = BIT64(5), .mode = GPIO_MODE_OUTPUT });'
    expect((await panelOf({ create })).dsi.pins).toMatchObject([{ name: 'gpio5' }])
  })

  it.each([
    ['esp_lcd_panel_t *panel, uint8_t level', 'level', []],
    ['esp_lcd_panel_handle_t panel, int percent', 'percent * 255 / 100', []],
    ['void *context, uint8_t level', 'level', [/dim the panel in acme_set_brightness/]],
  ])('a brightness function of (%s) gives the backlight or a warning', async (parameters, level, expected) => {
    const parts = { functions: `esp_err_t acme_set_brightness(${parameters}) { return ${send(0x51, level)} }` }
    expect(await warnings(parts)).toEqual(matching(...expected))
    expect((await panelOf(parts)).backlight?.control).toEqual(expected.length > 0 ? undefined : ['dcs'])
  })

  it("an IO expander's pins are named by their bits", async () => {
    const init = `esp_io_expander_set_dir(chip, IO_EXPANDER_PIN_NUM_2 | BIT4, IO_EXPANDER_OUTPUT);
      esp_io_expander_set_level(chip, IO_EXPANDER_PIN_NUM_2 | BIT4, 1);`
    expect((await panelOf({ init })).dsi.on.slice(-2)).toEqual([{ assert: 'expander2' }, { assert: 'expander4' }])
  })

  it.each([
    ['esp_io_expander_set_level(chip, BIT64(pin), 1);', /pin of an IO expander/],
    ['esp_io_expander_set_level(chip, pin, 1);', /pin of an IO expander/],
    ['if (xTaskCreate(watch, "lcd watch", 2048, NULL, 1, NULL) != pdPASS) return ESP_FAIL;', /starts a task/],
    ['ESP_RETURN_ON_ERROR(ledc_update_duty(0, 1), TAG, "failed");', /PWM output/],
    ['uint8_t bits; i2c_bus_read_byte(chip, 3, &bits); i2c_bus_write_byte(chip, 3, bits | 1);', /over I2C/],
    [`uint8_t vcom; i2c_master_receive(chip, &vcom, 1, -1); ${send(0xb6, 'vcom')}`, /read over I2C is not known/],
    ['panel->set_brightness = on_off;', /dim the panel in set_brightness/],
  ])('%s is reported', async (init, expected) => {
    expect(await warnings({ init })).toEqual(matching(expected))
  })

  it('gpio_config counts each of its pins against the limit of steps', async () => {
    const init = 'for (int at = 0; at < 1000; at++) gpio_config(&(gpio_config_t){ .pin_bit_mask = -1 });'
    await expect(panelOf({ init })).rejects.toThrow(/limit of \d+ steps/)
  })

  it('thousands of constructors are refused', async () => {
    const another = (_, at) =>
      `esp_err_t esp_lcd_new_panel_n${at}(const esp_lcd_panel_dev_config_t *config) { return 0; }`
    const functions = Array.from({ length: 3000 }, another).join('\n')
    await expect(panelOf({ functions })).rejects.toThrow(/limit of 256 panels/)
  })

  it('each constructor gives a panel, with the modes that bear its name', async () => {
    const second = `
      esp_err_t esp_lcd_new_panel_wren(const esp_lcd_panel_dev_config_t *config, esp_lcd_panel_io_handle_t given, esp_lcd_panel_t **panel) {
        esp_err_t error = esp_lcd_new_panel_acme(given, config, panel);
        lanes = 9;
        return error;
      }`
    const { readings } = await read(component() + second, {
      modes: modeMacro('ACME_A', 400) + modeMacro('WREN_B', 600),
    })
    expect(readings.map(({ aliases, panel }) => [aliases[0], panel.modes[0].hdisplay, panel.dsi.on[0].dcs])).toEqual([
      ['acme', 400, 'BA 02'],
      ['wren', 600, 'BA 09'],
    ])
  })
})
