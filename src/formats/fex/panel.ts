// An Allwinner screen as a descriptor. The values of the keys are those of the vendor's disp2 driver.
import type { BusFlag, Connector, ModeFlag } from '../../panel/constants.ts'
import type { DsiFlag, DsiFormat } from '../../panel/dsi/dsi.ts'
import { MISSING_COMMANDS } from '../../panel/dsi/missing-commands.ts'
import type { Panel } from '../../panel/panel.ts'
import { U16_MAX } from '../../panel/schema/bounds.ts'
import { present } from '../../support/present.ts'
import { readScreenMode } from './mode.ts'
import type { Screen } from './screen.ts'

/** By `lcd_if`. The others are 8080 and TTL panels, and those behind a bridge. */
const CONNECTORS: Record<number, Connector> = { 0: 'dpi', 3: 'lvds', 4: 'dsi', 5: 'edp' }
const DSI_MODES: DsiFlag[][] = [['MODE_VIDEO', 'MODE_VIDEO_SYNC_PULSE'], [], ['MODE_VIDEO', 'MODE_VIDEO_BURST']]
const DSI_FORMATS: DsiFormat[] = ['RGB888', 'RGB666', 'RGB666_PACKED', 'RGB565']
const DUAL_DSI = 4
/** The bits of the controller's polarity register, as mainline's sun4i_tcon.c names them. */
const [VSYNC_POSITIVE, HSYNC_POSITIVE, DRIVE_NEGEDGE, DE_NEGATIVE] = [1 << 24, 1 << 25, 1 << 26, 1 << 27]
const POLARITY_BITS = VSYNC_POSITIVE | HSYNC_POSITIVE | DRIVE_NEGEDGE | DE_NEGATIVE
const CLOCK_PHASE = 3 << 28

/** By `lcd_hv_clk_phase`. A shifted clock has neither edge, so its key gets a warning. */
const CLOCK_EDGES: Record<number, BusFlag> = { 0: 'PIXDATA_DRIVE_POSEDGE', 2: 'PIXDATA_DRIVE_NEGEDGE' }

const syncFlags = (bits: number): ModeFlag[] => [
  bits & HSYNC_POSITIVE ? 'PHSYNC' : 'NHSYNC',
  bits & VSYNC_POSITIVE ? 'PVSYNC' : 'NVSYNC',
]

/** The older driver writes `lcd_io_cfg0` to the register, and the later one has a key for each field. */
function readPolarities(screen: Screen, isParallel: boolean): { flags?: ModeFlag[]; busFlags?: BusFlag[] } {
  const bits = screen.number('lcd_io_cfg0')
  if (bits === undefined) {
    const edge = screen.take('lcd_hv_clk_phase', (phase) => (isParallel ? CLOCK_EDGES[phase] : undefined))
    const flags = screen.take('lcd_hv_sync_polarity', (n) => (n >= 0 && n <= 3 ? syncFlags(n << 24) : undefined))
    return { flags, busFlags: edge && [edge] }
  }
  if (bits & ~POLARITY_BITS || (!isParallel && bits & DRIVE_NEGEDGE)) screen.drop('lcd_io_cfg0')
  const edge = isParallel && !(bits & CLOCK_PHASE) ? CLOCK_EDGES[bits & DRIVE_NEGEDGE ? 2 : 0] : undefined
  return { flags: syncFlags(bits), busFlags: [bits & DE_NEGATIVE ? 'DE_LOW' : 'DE_HIGH', ...(edge ? [edge] : [])] }
}

function readLvds(screen: Screen): Panel {
  const links = screen.take(screen.spelling('lcd_lvds_if', 'lcd_lvds_ch'), (n) => [1, 2][n], 0)
  const bpc = screen.take(screen.spelling('lcd_lvds_colordepth', 'lcd_lvds_bitwidth'), (n) => [8, 6][n], 0)
  if (bpc !== 8) return { links, bpc, busFormat: bpc ? 'RGB666_1X7X3_SPWG' : undefined }
  const formats = ['RGB888_1X7X4_SPWG', 'RGB888_1X7X4_JEIDA'] as const
  return { links, bpc, busFormat: screen.take('lcd_lvds_mode', (n) => formats[n], 0) }
}

function readDsi(screen: Screen, driver = 'default_lcd'): Panel {
  const mode = screen.take('lcd_dsi_if', (n) => DSI_MODES[n], 0)
  const format = screen.take('lcd_dsi_format', (n) => DSI_FORMATS[n], 0)
  // With one port, the two links feed two panels.
  const links = screen.take('lcd_tcon_mode', (n) =>
    n === DUAL_DSI ? screen.take('lcd_dsi_port_num', (port) => (port === 1 ? 2 : undefined)) : undefined,
  )
  const message = `the commands and the reset are in the vendor's driver "${driver}"; give its C file with --commands FILE`
  screen.report('lcd-driver-commands', message)
  return {
    bpc: format && (format === 'RGB888' ? 8 : 6),
    dsi: present({
      lanes: screen.take('lcd_dsi_lane', (n) => (n >= 1 && n <= 4 ? n : undefined)),
      links,
      format,
      // The vendor's host sends commands in low-power mode, and ends no packet with EoT.
      flags: mode && [...mode, 'MODE_NO_EOT_PACKET', 'MODE_LPM'],
      unsupported: [`${MISSING_COMMANDS} Allwinner's driver ${driver}`],
    }),
  }
}

/** The controller dithers down to the panel's depth. */
function readDithering(screen: Screen, { connector, bpc = 6 }: Panel): Panel | undefined {
  const to565: Panel | undefined = connector === 'dpi' ? { bpc: 6, busFormat: 'RGB565_1X16' } : undefined
  return screen.take('lcd_frm', (n) => (bpc === 6 ? [undefined, { bpc }, to565][n] : undefined))
}

function readSize(screen: Screen): Panel['size'] {
  const keys = ['lcd_width', 'lcd_height']
  const [width, height] = keys.map((key) => screen.take(key, (mm) => (mm > 0 && mm <= U16_MAX ? mm : undefined)))
  if (width && height) return { width, height }
  screen.drop(...keys)
  return undefined
}

function readBacklight(screen: Screen): Panel['backlight'] {
  if (screen.number('lcd_pwm_used') === 0 || screen.number('lcd_pwm_not_used')) return undefined
  return screen.take('lcd_pwm_freq', (typ) =>
    typ > 0 ? { control: ['pwm' as const], pwmFrequency: { typ } } : undefined,
  )
}

function readLink(screen: Screen): Panel {
  const connector = screen.take('lcd_if', (n) => CONNECTORS[n])
  const driver = screen.text('lcd_driver_name')
  if (connector === 'dsi') return { connector, ...readDsi(screen, driver) }
  // Any other driver may send commands or pulse pins.
  if (driver && driver !== 'default_lcd') screen.drop('lcd_driver_name')
  return { connector, ...(connector === 'lvds' && readLvds(screen)) }
}

/** Undefined if the timing cannot be read; the screen's findings then say why. */
export function readScreen(screen: Screen, isNode: boolean): Panel | undefined {
  const timing = readScreenMode(screen, isNode)
  if (!timing) return undefined
  const link = readLink(screen)
  const { flags, busFlags } = link.dsi ? {} : readPolarities(screen, (link.connector ?? 'dpi') === 'dpi')
  const panel = present<Panel>({
    model: screen.text('lcd_model_name'),
    ...link,
    ...readDithering(screen, link),
    busFlags,
    size: readSize(screen),
    modes: [{ ...timing.mode, ...(flags && { flags }) }],
    backlight: readBacklight(screen),
    inferred: timing.inferred,
  })
  if (screen.number('lcd_used') === 0)
    screen.report('lcd-unused', 'lcd_used is 0, so the board does not use this screen')
  screen.reportUnread(panel)
  return panel
}
