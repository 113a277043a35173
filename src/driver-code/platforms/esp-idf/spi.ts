// A component whose commands go over SPI: that of an RGB panel, or that of a DBI panel, which sends the pixels too.
import { int } from '../../../c/run/values.ts'
import { INIT_RULES } from '../../../formats/init-code/rules.ts'
import type { Panel } from '../../../panel/panel.ts'
import type { Call } from '../../call.ts'
import type { Library } from '../../platform-table.ts'
import { CODE_RULES } from '../../rules.ts'
import { perFile, type Run } from '../../run.ts'
import { mentions } from '../other-bus.ts'
import { initialisers } from './application.ts'

export type SpiConnector = 'dpi' | 'spi'

/** The depths that a Linux host is likeliest to send, in the order in which they are offered to the component. */
export const SPI_BITS: Record<SpiConnector, number[]> = { dpi: [18, 16, 24], spi: [16, 18, 24] }

/** Undefined for a DSI component, and for a file that sends no commands itself. */
export const spiConnectorOf = perFile((file): SpiConnector | undefined => {
  const uses = (name: string) => mentions({ file }, name)
  if (uses('esp_lcd_new_panel_dpi') || !uses('esp_lcd_panel_io_tx_param')) return undefined
  if (uses('esp_lcd_new_rgb_panel')) return 'dpi'
  return uses('esp_lcd_panel_io_tx_color') ? 'spi' : undefined
})

/** The application makes the bus, so the component does not show its kind. `bits` is undefined if the user chose them. */
export function describeSpiPanel(run: Run, connector: SpiConnector, bits: number | undefined): Panel {
  const warn = INIT_RULES.collector(run.findings)
  if (bits !== undefined)
    warn(
      'init-library',
      `the application chooses the depth, and the code was run for ${bits} bits in RGB order; change that with --property bits_per_pixel=BITS or --property rgb_ele_order=1`,
    )
  if (mentions(run, 'use_qspi_interface'))
    warn('init-library', 'the component also drives QSPI panels, which panel-mipi-dbi cannot; it was run for plain SPI')
  const timing = connector === 'dpi' && initialisers(run.file, 'hsync_pulse_width').find(({ name }) => /RGB/.test(name))
  if (timing) {
    const message = `the RGB timing in the macro ${timing.name} is not read; give the mode with --set`
    run.findings.push(CODE_RULES.finding('code-unknown-field', message, { path: 'modes' }))
  }
  return { connector, spi: {} }
}

/** The RGB panel's `init` starts the video. */
function newRgbPanel(call: Call): number {
  const { machine, board } = call
  if (board.fails(call.name)) return -1
  const panel = machine.create(machine.type('esp_lcd_panel_t'), 'the RGB panel')
  for (const name of ['init', 'reset', 'del', 'draw_bitmap', 'mirror', 'disp_on_off']) {
    const operation = machine.functionPointer(name, () => {
      if (name === 'init' && board.phase === 'prepare') board.phase = 'enable'
      return int(0)
    })
    panel.member(name).store(operation)
  }
  call.store(1, panel.address)
  return 0
}

export const rgbPanel: Library = {
  headers: 'typedef struct { int disp_gpio_num; ...; } esp_lcd_rgb_panel_config_t;',
  functions: { esp_lcd_new_rgb_panel: newRgbPanel },
}
