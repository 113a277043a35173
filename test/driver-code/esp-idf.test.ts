import { describe, expect, it } from 'vitest'
import { readDriver } from '../../src/driver-code/read.ts'

const modeMacro = (name, width) => `
#define ${name}(format) { .dpi_clock_freq_mhz = 27.5, .pixel_format = format, .video_timing = { .h_size = ${width}, .v_size = 800, \\
  .hsync_front_porch = 10, .hsync_pulse_width = 20, .hsync_back_porch = 30, \\
  .vsync_front_porch = 1, .vsync_pulse_width = 2, .vsync_back_porch = 3 } }`

const TYPES = `
typedef struct { struct { esp_lcd_dsi_bus_handle_t dsi_bus; const esp_lcd_dpi_panel_config_t *dpi_config; uint8_t lane_num; } mipi_config; } acme_vendor_config_t;
#define ACME_BUS() { .bus_id = 0, .num_data_lanes = 2, .lane_bit_rate_mbps = 900 }`

const component = ({ create = '', init = '' } = {}) => `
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
  return esp_lcd_panel_io_tx_param(io, LCD_CMD_SLPOUT, NULL, 0);
}
static esp_err_t on_off(esp_lcd_panel_t *panel, bool on) {
  return esp_lcd_panel_io_tx_param(io, on ? LCD_CMD_DISPON : LCD_CMD_DISPOFF, NULL, 0);
}
esp_err_t esp_lcd_new_panel_acme(esp_lcd_panel_io_handle_t given, const esp_lcd_panel_dev_config_t *config, esp_lcd_panel_handle_t *panel) {
  acme_vendor_config_t *vendor = (acme_vendor_config_t *)config->vendor_config;
  ${create}
  io = given; pin = config->reset_gpio_num; lanes = vendor->mipi_config.lane_num;
  ESP_RETURN_ON_ERROR(esp_lcd_new_panel_dpi(vendor->mipi_config.dsi_bus, vendor->mipi_config.dpi_config, panel), TAG, "failed");
  start_video = (*panel)->init;
  (*panel)->init = init; (*panel)->reset = reset; (*panel)->disp_on_off = on_off;
  return ESP_OK;
}
#endif`

const read = (text, { modes = modeMacro('ACME_480', 480), properties } = {}) =>
  readDriver(text, { properties, openInclude: (path) => (path === 'include/acme.h' ? TYPES + modes : undefined) })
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
      flags: ['MODE_VIDEO', 'MODE_VIDEO_BURST', 'MODE_LPM'],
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

it.each([
  ['vTaskDelay(12);', 1],
  ['vTaskDelay(pdMS_TO_TICKS(15));', 0],
])('%s depends on the tick rate in %i places', async (init, count) => {
  const [{ findings }] = (await read(component({ init }))).readings
  expect(findings.filter(({ rule }) => rule === 'code-assumed-value')).toHaveLength(count)
})

const assumptions = async (parts, options?) =>
  (await read(component(parts), options)).readings[0].findings.flatMap(({ rule, message }) =>
    rule === 'code-assumed-value' ? message : [],
  )

it.each([
  ['27.5', []],
  ['19', [expect.stringContaining('ACME_480_CF')]],
])('a macro for a later ESP-IDF with the clock %s is reported if it differs', async (clock, expected) => {
  const later = modeMacro('ACME_480_CF', 480).replace('27.5', clock).replace('pixel_format', 'in_color_format')
  expect(await assumptions({}, { modes: modeMacro('ACME_480', 480) + later })).toEqual(expected)
})

it('a depth from the commands is reported if the code was run for another', async () => {
  const parts = { init: 'esp_lcd_panel_io_tx_param(io, LCD_CMD_COLMOD, (uint8_t[]){ 0x50 }, 1);' }
  expect(await assumptions(parts)).toEqual([expect.stringMatching(/24 bits.*RGB565; pass --property bits_per_pixel/)])
  expect(await assumptions(parts, { properties: ['bits_per_pixel=16'] })).toEqual([])
})
