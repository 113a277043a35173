// ESP-IDF's esp_lcd on a DSI bus, as in components/esp_lcd/dsi and hal/mipi_dsi_hal.c.
import type { Reference } from '../../../c/run/reference.ts'
import { ANY } from '../../../c/run/types.ts'
import { int, type Value } from '../../../c/run/values.ts'
import { DCS_READ, typeForLength, usualMode } from '../../../panel/dsi/packets.ts'
import { modeFromPorches } from '../../../panel/mode.ts'
import type { Mode } from '../../../panel/panel.ts'
import { hexByte } from '../../../panel/units.ts'
import { type Call, Handles, numberIn, numberOf } from '../../call.ts'
import { constants, type Library, names, noted } from '../../platform-table.ts'
import { perRun, type Run } from '../../run.ts'
import { Settings } from '../../settings.ts'
import { givenNumber } from '../kernel/properties.ts'
import { busMacros } from './application.ts'
import { spiConnectorOf } from './spi.ts'

const OPERATIONS =
  'reset init del draw_bitmap draw_bitmap_2d mirror swap_xy set_gap invert_color disp_on_off disp_sleep set_brightness'.split(
    ' ',
  )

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
typedef struct {
  int bus_id;
  uint8_t num_data_lanes;
  int phy_clk_src;
  float lane_bit_rate_mbps;
  struct { uint32_t clock_lane_force_hs: 1; ...; } flags;
  ...;
} esp_lcd_dsi_bus_config_t;
typedef struct { uint8_t virtual_channel; int lcd_cmd_bits, lcd_param_bits; ...; } esp_lcd_dbi_io_config_t;
${OPERATIONS.map(
  (name) => `
#define esp_lcd_panel_${name}(panel, ...) ((panel)->${name} ? (panel)->${name}(panel, ##__VA_ARGS__) : ESP_ERR_NOT_SUPPORTED)`,
).join('')}
int kilohertz_(const esp_lcd_dpi_panel_config_t *config) { return config->dpi_clock_freq_mhz * 1000 + 0.5; }
`

const ESP_FAIL = -1
/** Only the names of the formats matter, so each has its bits for a number. */
const COLOUR_FORMATS = 'RGB565=16 RGB666=18 RGB888=24'
/** What a bus has if it states no lane count. */
const MOST_LANES = 2
/** The controller, its clock, and the rate of its bursts, which another host works out from the mode. */
const OF_CONTROLLER = names('bus_id phy_clk_src lane_bit_rate_mbps')
/** The host sends parameters as the bytes that they are. */
const IGNORED_BY_IO = names('lcd_param_bits')
/** The pixel clock and the formats are read by other means. The rest is about the SoC's clocks and memory. */
const SETTLED_IN_VIDEO = names(
  'dpi_clock_freq_mhz pixel_format in_color_format out_color_format dpi_clk_src num_fbs flags.use_dma2d',
)

interface Host {
  /** Those that the application may have made the bus with, or the one that the component has. */
  buses?: Settings[]
  /** Each configuration by what receives it, with the members that cannot change what the panel gets. */
  settings: Map<string, [Settings, RegExp]>
  hasDpiPanel?: boolean
  mode?: Mode
  bits?: number
  staysInHighSpeed?: boolean
  sendsVideo?: boolean
}
export const hostOf = perRun((): Host => ({ settings: new Map() }))

function settingsFor(run: Run, receiver: string, config: Reference, harmless: RegExp): Settings {
  const settings = new Settings(run, config)
  hostOf(run).settings.set(receiver, [settings, harmless])
  return settings
}

export function busesOf(run: Run): Settings[] {
  const host = hostOf(run)
  host.buses ??= busMacros(run.file).flatMap(({ name }, index) => {
    const config = run.machine.global(`bus_${index}_`)
    return config ? settingsFor(run, `the bus of ${name}`, config, OF_CONTROLLER) : []
  })
  return host.buses
}

/** Undefined unless the header's bus macros agree. */
export function lanesOf(run: Run): number | undefined {
  const stated = busesOf(run).map((bus) => run.field('dsi.lanes', () => bus.number('num_data_lanes') || MOST_LANES))
  return givenNumber(run, 'lane_num') ?? (new Set(stated).size === 1 ? stated[0] : undefined)
}

/** The host keeps no pointer to a configuration, so the code may change it afterwards. */
function copyOfArgument(call: Call, index: number, type: string): Reference {
  const copy = call.machine.create(call.machine.type(type), 'a configuration')
  copy.store(call.object(index, type).load())
  return copy
}

function newBus(call: Call): void {
  const config = copyOfArgument(call, 0, 'esp_lcd_dsi_bus_config_t')
  hostOf(call.run).buses = [settingsFor(call.run, 'the bus', config, OF_CONTROLLER)]
  call.store(1, call.machine.create(ANY, 'the DSI bus').address)
}

/** Each stands for the bytes in the code of a command. */
const panelIos = new Handles<number>()

export function newIo(run: Run, config: Reference | undefined): Value {
  const bits = config ? settingsFor(run, 'the panel IO', config, IGNORED_BY_IO).number('lcd_cmd_bits') : 8
  if (bits < 8 || bits > 24) throw run.machine.meter.error(`the DSI host cannot send commands of ${bits} bits`)
  return panelIos.create(run.machine, bits >> 3)
}

/** The DSI host sends the low byte first, and drops those beyond the width. */
function commandOf(call: Call): number[] {
  const width = call.handle(0, panelIos, 'the panel IO')
  if (!width) throw call.machine.meter.error(`${call.name}() is given another panel IO than that of the DSI bus`)
  const code = call.number(1, 'a byte of the packet')
  if (spiConnectorOf(call.run) && code !== (code & 0xff))
    throw call.machine.meter.error(`${call.name}() is given a command that is not one byte, as those of MIPI DBI are`)
  return Array.from({ length: width }, (_, at) => (code >> (8 * at)) & 0xff)
}

/** Every command goes out as DCS, and in low-power mode unless it goes between the lines of a video with `disable_lp`. */
function transmit(call: Call): number {
  const [command, data, length] = [commandOf(call), call.value(2), call.number(3, 'the length of the packet')]
  // A table's row states its length by hand, and this call does not show which row it is.
  const held = data.kind === 'pointer' && data.block ? data.block.cells.length - data.offset : length
  if (held < length)
    throw call.machine.meter.error(
      `the command ${hexByte(command[0] ?? 0)} is sent with ${length} bytes, but its data has only ${held}; correct its row in the table`,
    )
  const bytes = [...command, ...call.bytes(2, length)]
  const { sendsVideo, staysInHighSpeed } = hostOf(call.run)
  const mode = spiConnectorOf(call.run) ? usualMode({}) : sendsVideo && staysInHighSpeed ? 'hs' : 'lp'
  return call.board.write({ type: typeForLength('dcs', bytes.length), bytes, mode }, call.name) ? 0 : ESP_FAIL
}

function receive(call: Call): number {
  const [command = 0] = commandOf(call)
  if (hostOf(call.run).sendsVideo)
    call.board.record({
      kind: 'other',
      text: "reads while the video runs, and so puts ESP-IDF's host back in command mode",
    })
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

/** The mode is the one asked for. The host takes the nearest clock that it has, and pads each line to keep the rate. */
function takeVideo(call: Call): void {
  const { machine, run } = call
  const host = hostOf(run)
  const config = copyOfArgument(call, 1, 'esp_lcd_dpi_panel_config_t')
  const settings = new Settings(run, config)
  const number = (path: string) => settings.number(path)
  const timing = (name: string) => number(`video_timing.${name}`)
  const clock = () => machine.call(machine.global('kilohertz_')?.address ?? int(0), [call.value(1)])
  host.hasDpiPanel = true
  host.mode = run.field('modes', () =>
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
  if (!host.mode) return
  host.bits = run.field('dsi.format', () => bitsIn(run, config))
  host.staysInHighSpeed = run.field('dsi.flags', () => number('flags.disable_lp') !== 0)
  host.settings.set('the DPI panel', [settings, SETTLED_IN_VIDEO])
}

/** The DPI panel's `init` starts the video, and its `del` stops it. */
function newDpiPanel(call: Call): number {
  const { machine, board } = call
  if (board.fails(call.name)) return ESP_FAIL
  takeVideo(call)
  const panel = machine.create(machine.type('esp_lcd_panel_t'), 'the DPI panel')
  const switchVideo = (isOn: boolean) => (): Value => {
    hostOf(call.run).sendsVideo = isOn
    if (board.phase === (isOn ? 'prepare' : 'disable')) board.phase = isOn ? 'enable' : 'unprepare'
    return int(0)
  }
  const draw = (): Value => int(0)
  const operations = { init: switchVideo(true), del: switchVideo(false), draw_bitmap: draw, draw_bitmap_2d: draw }
  for (const [name, operation] of Object.entries(operations))
    panel.member(name).store(machine.functionPointer(name, operation))
  call.store(2, panel.address)
  return 0
}

export const lcd: Library = {
  headers,
  senders: names('esp_lcd_panel_io_tx_param'),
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
    ...constants('LCD_RGB_DATA_ENDIAN_', 'BIG LITTLE'),
    ...constants('ESP_LCD_COLOR_SPACE_', 'RGB BGR'),
  },
  functions: {
    esp_lcd_panel_io_tx_param: transmit,
    esp_lcd_panel_io_rx_param: receive,
    esp_lcd_new_panel_dpi: newDpiPanel,
    esp_lcd_new_dsi_bus: newBus,
    esp_lcd_dpi_panel_set_pattern: noted("switches the host's test pattern"),
    esp_lcd_new_panel_io_dbi: (call) =>
      call.store(2, newIo(call.run, copyOfArgument(call, 1, 'esp_lcd_dbi_io_config_t'))),
  },
  // These deal with frames in memory, or free the host.
  harmless:
    names(`esp_lcd_dpi_panel_enable_dma2d esp_lcd_dpi_panel_disable_dma2d esp_lcd_dpi_panel_register_event_callbacks
    esp_lcd_dpi_panel_register_hooks esp_lcd_panel_io_register_event_callbacks esp_lcd_panel_io_del esp_lcd_del_dsi_bus`),
}
