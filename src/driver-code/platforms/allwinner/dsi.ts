// The DSI functions of Allwinner's disp2, as in lcd/lcd_source.c and the de_dsi.c files of its hosts.
import { DCS_READS, DCS_WRITES } from '../../../panel/dsi/commands.ts'
import type { DsiLinkMode } from '../../../panel/dsi/dsi.ts'
import { DCS_READ, typeForLength } from '../../../panel/dsi/packets.ts'
import type { Call } from '../../call.ts'
import { constants, each, type Library, names } from '../../platform-table.ts'
import { perRun } from '../../run.ts'

/** de_dsi_28.c waits this long before it leaves video mode. */
const MODE_SWITCH_MICROSECONDS = 16_000

interface Link {
  isUsed: boolean
  mode: DsiLinkMode
  /** The number by which the code addresses the host. */
  host?: number
  returnSize: number
}

export const linkOf = perRun((): Link => ({ isUsed: false, mode: 'lp', returnSize: 1 }))

function use(call: Call): Link {
  const link = linkOf(call.run)
  const host = call.number(0, 'the number of the DSI host')
  link.isUsed = true
  link.host ??= host
  if (host === link.host) return link
  throw call.machine.meter.error(
    `the driver uses the DSI hosts ${link.host} and ${host}, and panelkit emulates only one`,
  )
}

function send(call: Call, parameters: number[]): number {
  const bytes = [call.byte(1), ...parameters]
  const type = typeForLength(call.name.includes('_gen_') ? 'generic' : 'dcs', bytes.length)
  return call.board.write({ type, bytes, mode: use(call).mode }, call.name) ? 0 : -1
}

function receive(call: Call, type: number, bytes: number[], index: number): number {
  const { mode, returnSize } = use(call)
  const reply = call.board.read({ type, bytes, mode }, call.name)
  if (reply === false) return -1
  // The host stores what arrives, and the panel sends no more than the size that was set.
  const length = Math.min(reply?.length ?? returnSize, returnSize)
  call.storeReply(index, length, bytes[0] ?? 0, reply)
  if (type === DCS_READ)
    call.store(index + 1, reply ? length : call.unknown("the length of the panel's answer is not known"))
  return 0
}

function switchMode(call: Call): void {
  use(call).mode = call.number(2, 'the link mode') ? 'lp' : 'hs'
  if (!call.number(1)) return
  call.board.record({ kind: 'other', text: 'switches the host from video mode to command mode' })
  call.board.wait(MODE_SWITCH_MICROSECONDS)
}

const WRITERS = ['sunxi_lcd_dsi_dcs_write', 'sunxi_lcd_dsi_gen_write', 'dsi_dcs_wr', 'dsi_gen_wr']
const COUNTS = [0, 1, 2, 3, 4, 5, 6]
const dcsNames = [
  ...Object.entries(DCS_WRITES).map(([name, [code]]) => [name, code] as const),
  ...Object.entries(DCS_READS),
]

export const dsi: Library = {
  constants: {
    ...Object.fromEntries(dcsNames.map(([name, code]) => [`DSI_DCS_${name.toUpperCase()}`, code])),
    ...constants('DSI_DCS_', 'WRITE_LUT=0x2d SET_PARTIAL_AREA=0x30 WRITE_MEMORY_CONTINUE=0x3c'),
  },
  functions: {
    ...each(`${WRITERS.join(' ')} sunxi_lcd_dsi_write`, (call) =>
      send(call, call.bytes(2, call.number(3, 'the length of the packet'))),
    ),
    ...each(WRITERS.flatMap((name) => COUNTS.map((count) => `${name}_${count}para`)).join(' '), (call) =>
      send(call, call.restAsBytes(2)),
    ),
    ...each('sunxi_lcd_dsi_dcs_read dsi_dcs_rd', (call) => receive(call, DCS_READ, [call.byte(1)], 2)),
    ...each('sunxi_lcd_dsi_gen_short_read0p sunxi_lcd_dsi_gen_short_read1p sunxi_lcd_dsi_gen_short_read2p', (call) => {
      const request = call.with(...call.values.slice(0, -1)).restAsBytes(1)
      return receive(call, 0x04 + 0x10 * request.length, request, call.values.length - 1)
    }),
    ...each('sunxi_lcd_dsi_set_max_ret_size dsi_set_max_ret_size', (call) => {
      use(call).returnSize = call.number(1, 'the size of the answer')
    }),
    sunxi_lcd_dsi_mode_switch: switchMode,
    sunxi_lcd_dsi_clk_enable({ run }) {
      linkOf(run).isUsed = true
    },
  },
  harmless: names('sunxi_lcd_dsi_clk_disable'),
}
