// ESP-IDF's esp_lcd on a DSI bus, as in components/esp_lcd/dsi and hal/mipi_dsi_hal.c.
import type { Reference } from '../../../c/run/reference.ts'
import { int, type Value } from '../../../c/run/values.ts'
import type { DsiFormat } from '../../../panel/dsi/dsi.ts'
import { DCS_READ, typeForLength, usualMode } from '../../../panel/dsi/packets.ts'
import { modeFromPorches } from '../../../panel/mode.ts'
import type { Mode } from '../../../panel/panel.ts'
import { hexByte } from '../../../panel/units.ts'
import { type Call, Handles, numberIn, numberOf } from '../../call.ts'
import { constants, type Library } from '../../platform-table.ts'
import { perRun, type Run } from '../../run.ts'
import { spiConnectorOf } from './spi.ts'

const OPERATIONS = 'reset init del draw_bitmap mirror swap_xy set_gap invert_color disp_on_off disp_sleep'.split(' ')

const headers = `
typedef struct esp_lcd_panel_t esp_lcd_panel_t, *esp_lcd_panel_handle_t;
typedef void *esp_lcd_panel_io_handle_t, *esp_lcd_dsi_bus_handle_t;
typedef int lcd_rgb_element_order_t, lcd_color_format_t, lcd_color_rgb_pixel_format_t;
struct esp_lcd_panel_t { esp_err_t ${OPERATIONS.map((name) => `(*${name})()`).join(', ')}; void *user_data; ...; };
typedef struct {
  int reset_gpio_num;
  union { int rgb_ele_order, color_space, rgb_endian; };
  int data_endian;
  uint32_t bits_per_pixel;
  struct { uint32_t reset_active_high: 1; } flags;
  void *vendor_config;
} esp_lcd_panel_dev_config_t;
typedef struct {
  uint32_t h_size, v_size, hsync_pulse_width, hsync_back_porch, hsync_front_porch;
  uint32_t vsync_pulse_width, vsync_back_porch, vsync_front_porch;
} esp_lcd_video_timing_t;
typedef struct {
  uint8_t virtual_channel;
  int dpi_clk_src;
  float dpi_clock_freq_mhz;
  int pixel_format, in_color_format, out_color_format;
  uint8_t num_fbs;
  esp_lcd_video_timing_t video_timing;
  struct { uint32_t use_dma2d: 1, disable_lp: 1; ...; } flags;
  ...;
} esp_lcd_dpi_panel_config_t;
typedef struct { int bus_id; uint8_t num_data_lanes; int phy_clk_src; float lane_bit_rate_mbps; ...; } esp_lcd_dsi_bus_config_t;
${OPERATIONS.map(
  (name) => `
#define esp_lcd_panel_${name}(panel, ...) ((panel)->${name} ? (panel)->${name}(panel, ##__VA_ARGS__) : ESP_ERR_NOT_SUPPORTED)`,
).join('')}
int kilohertz_(const esp_lcd_dpi_panel_config_t *config) { return config->dpi_clock_freq_mhz * 1000 + 0.5; }
`

const ESP_FAIL = -1
/** Only the names of the formats matter, so each has its bits for a number. */
const COLOUR_FORMATS = 'RGB565=16 RGB666=18 RGB888=24'
export const FORMAT_FOR_BITS: Record<number, DsiFormat> = { 16: 'RGB565', 18: 'RGB666_PACKED', 24: 'RGB888' }

export const dsiIo = new Handles<true>()
/** What the component has made its DPI panel with. */
export const videoOf = perRun((): { mode?: Mode; bits?: number; staysInHighSpeed?: boolean } => ({}))

function commandOf(call: Call): number {
  if (call.handle(0, dsiIo, 'the panel IO')) return call.byte(1)
  throw call.machine.meter.error(`${call.name}() is given another panel IO than that of the DSI bus`)
}

/** Every command goes out as DCS, in low-power mode. */
function transmit(call: Call): number {
  const [command, data, length] = [commandOf(call), call.value(2), call.number(3, 'the length of the packet')]
  // A table's row states its length by hand, and this call does not show which row it is.
  const held = data.kind === 'pointer' && data.block ? data.block.cells.length - data.offset : length
  if (held < length)
    throw call.machine.meter.error(
      `the command ${hexByte(command)} is sent with ${length} bytes, but its data has only ${held}; correct its row in the table`,
    )
  const bytes = [command, ...call.bytes(2, length)]
  const mode = spiConnectorOf(call.run) ? usualMode({}) : 'lp'
  return call.board.write({ type: typeForLength('dcs', bytes.length), bytes, mode }, call.name) ? 0 : ESP_FAIL
}

function receive(call: Call): number {
  const command = commandOf(call)
  const reply = call.board.read({ type: DCS_READ, bytes: [command], mode: 'lp' }, call.name)
  if (reply === false) return ESP_FAIL
  call.storeReply(2, call.number(3, 'the length of the answer'), command, reply)
  return 0
}

/** The bits of a pixel on the link, or 0 if the DPI configuration names no format. */
export const bitsIn = ({ machine }: Run, config: Reference): number =>
  ['out_color_format', 'in_color_format', 'pixel_format'].reduce(
    (bits, name) => bits || numberIn(machine, config, name),
    0,
  )

function takeVideo(call: Call): void {
  const { machine, run } = call
  const config = call.object(1, 'esp_lcd_dpi_panel_config_t')
  const number = (path: string) => numberIn(machine, config, path)
  const timing = (name: string) => number(`video_timing.${name}`)
  const clock = () => machine.call(machine.global('kilohertz_')?.address ?? int(0), [call.value(1)])
  videoOf(run).mode = run.field('modes', () =>
    modeFromPorches({
      clock: numberOf(machine, clock(), 'the pixel clock'),
      hactive: timing('h_size'),
      hfrontPorch: timing('hsync_front_porch'),
      hsyncLen: timing('hsync_pulse_width'),
      hbackPorch: timing('hsync_back_porch'),
      vactive: timing('v_size'),
      vfrontPorch: timing('vsync_front_porch'),
      vsyncLen: timing('vsync_pulse_width'),
      vbackPorch: timing('vsync_back_porch'),
    }),
  )
  if (!videoOf(run).mode) return
  videoOf(run).bits = run.field('dsi.format', () => bitsIn(run, config))
  videoOf(run).staysInHighSpeed = run.field('dsi.flags', () => number('flags.disable_lp') !== 0)
}

/** The DPI panel's `init` starts the video, and its `del` stops it. */
function newDpiPanel(call: Call): number {
  const { machine, board } = call
  if (board.fails(call.name)) return ESP_FAIL
  takeVideo(call)
  const panel = machine.create(machine.type('esp_lcd_panel_t'), 'the DPI panel')
  const startVideo = (): Value => {
    if (board.phase === 'prepare') board.phase = 'enable'
    return int(0)
  }
  panel.member('init').store(machine.functionPointer('init', startVideo))
  for (const name of ['del', 'draw_bitmap']) panel.member(name).store(machine.functionPointer(name, () => int(0)))
  call.store(2, panel.address)
  return 0
}

export const lcd: Library = {
  headers,
  constants: {
    ...constants(
      'LCD_CMD_',
      `NOP SWRESET RDDID=4 RDDST=9 RDDPM RDD_MADCTL RDD_COLMOD RDDIM RDDSM RDDSR SLPIN SLPOUT PTLON NORON INVOFF=0x20 INVON
      GAMSET=0x26 DISPOFF=0x28 DISPON CASET RASET RAMWR RAMRD=0x2e PTLAR=0x30 VSCRDEF=0x33 TEOFF TEON MADCTL VSCSAD IDMOFF IDMON
      COLMOD RAMWRC=0x3c RAMRDC=0x3e STE=0x44 GDCAN WRDISBV=0x51 RDDISBV MH_BIT=4 BGR_BIT=8 ML_BIT=16 MV_BIT=32 MX_BIT=64 MY_BIT=128`,
    ),
    ...constants('LCD_COLOR_PIXEL_FORMAT_', COLOUR_FORMATS),
    ...constants('LCD_COLOR_FMT_', COLOUR_FORMATS),
    ...constants('LCD_RGB_ELEMENT_ORDER_', 'RGB BGR'),
    ...constants('LCD_RGB_ENDIAN_', 'RGB BGR'),
    ...constants('ESP_LCD_COLOR_SPACE_', 'RGB BGR'),
  },
  functions: {
    esp_lcd_panel_io_tx_param: transmit,
    esp_lcd_panel_io_rx_param: receive,
    esp_lcd_new_panel_dpi: newDpiPanel,
  },
}
