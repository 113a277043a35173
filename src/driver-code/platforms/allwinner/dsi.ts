// The DSI functions of Allwinner's disp2, as in lcd/lcd_source.c and the de_dsi.c files of its hosts.
import type { DsiLinkMode } from '../../../panel/dsi/dsi.ts'
import { DCS_READ, typeForLength } from '../../../panel/dsi/packets.ts'
import type { Call } from '../../call.ts'
import { isStarting } from '../../events.ts'
import { each, type Library } from '../../platform-table.ts'
import { perRun } from '../../run.ts'
import { MIPI_CONSTANTS } from '../drm/mipi-constants.ts'
import { givenNumber } from '../kernel/properties.ts'

/** de_dsi_28.c waits this long before it leaves video mode. */
const MODE_SWITCH_MICROSECONDS = 16_000
/** The lcd_tcon_mode in which one picture is split between two hosts. */
export const DUAL_DSI = 4

interface Link {
  isUsed: boolean
  mode: DsiLinkMode
  /** The number by which the code addresses the first host. */
  host?: number
  /** The code addresses the next host too. */
  isDual?: boolean
  /** Whether the lanes are driven. Undefined until the driver says so, since the boot loader may have left them on. */
  isPhyOn?: boolean
  hasSent?: boolean
  hasStartedClock?: boolean
  returnSize: number
}

export const linkOf = perRun((): Link => ({ isUsed: false, mode: 'lp', returnSize: 1 }))

/** Which of the panel's links the call is for. The short forms of `dsi_dcs_wr` ignore the host that they are given. */
function linkNumber(call: Call): number {
  const link = linkOf(call.run)
  const host = /^dsi_dcs_wr_\d/.test(call.name) ? 0 : call.number(0, 'the number of the DSI host')
  link.isUsed = true
  link.host ??= host
  link.isDual ||= host === link.host + 1
  if (host === link.host || host === link.host + 1) return host - link.host
  throw call.machine.meter.error(
    `the driver uses the DSI host ${host} after ${link.host}, and only the next can be a panel's second link`,
  )
}

const LOST_PACKETS = 'sends packets that reach no panel, while sunxi_lcd_pin_cfg() has the DSI lanes off'

/** Unless the board says that its two hosts drive one panel, the `sunxi_` functions repeat each packet on the second. */
const isRepeated = ({ run, name }: Call) =>
  name.startsWith('sunxi_') &&
  givenNumber(run, 'lcd_tcon_mode') === DUAL_DSI &&
  givenNumber(run, 'lcd_dsi_port_num') === 0

function send(call: Call, parameters: number[]): number {
  const { board } = call
  const link = linkOf(call.run)
  const bytes = [call.byte(1), ...parameters]
  const type = typeForLength(call.name.includes('_gen_') ? 'generic' : 'dcs', bytes.length)
  const first = linkNumber(call)
  const numbers = first === 0 && isRepeated(call) ? [0, 1] : [first]
  link.isDual ||= numbers.length > 1
  link.hasSent = true
  if (link.isPhyOn === false) board.record({ kind: 'other', text: LOST_PACKETS })
  return numbers.every((number) => board.write({ type, bytes, mode: link.mode }, call.name, number)) ? 0 : -1
}

/** The short forms in lcd_source.c return -1 whatever happens. */
function sendArguments(call: Call): number {
  const parameters = call.restAsBytes(2)
  if (!call.name.endsWith(`_${parameters.length}para`))
    throw call.machine.meter.error(
      `${call.name}() is given ${parameters.length} parameters; copy its definition from the vendor's tree into the file`,
    )
  const result = send(call, parameters)
  return call.name.startsWith('sunxi_') ? -1 : result
}

function switchPhy(call: Call): void {
  const link = linkOf(call.run)
  const isOn = call.number(1, "the pins' state") === 1
  if (isOn && link.isPhyOn === undefined && link.hasSent) call.board.record({ kind: 'other', text: LOST_PACKETS })
  link.isPhyOn = isOn
  call.board.record({
    kind: 'other',
    text: "has the host set up the lcd0 node's pins and switch their supplies",
    isMinor: true,
  })
}

/** A descriptor leaves the clock lane to the host, so it is taken to run from before the first packet to the power-down. */
function startClock({ run, board }: Call): void {
  const link = linkOf(run)
  if (link.hasSent && !link.hasStartedClock)
    board.record({ kind: 'other', text: 'starts the DSI clock only after its first packets' })
  link.isUsed = true
  link.hasStartedClock = true
}

function stopClock({ board }: Call): void {
  if (isStarting(board)) board.record({ kind: 'other', text: 'stops the DSI clock in its power-up' })
}

function receive(call: Call, type: number, bytes: number[], index: number): number {
  const { mode, returnSize } = linkOf(call.run)
  const reply = call.board.read({ type, bytes, mode }, call.name, linkNumber(call))
  if (reply === false) return -1
  // The host stores what arrives, and the panel sends no more than the size that was set.
  const length = Math.min(reply?.length ?? returnSize, returnSize)
  call.storeReply(index, length, bytes[0] ?? 0, reply)
  if (type === DCS_READ)
    call.store(index + 1, reply ? length : call.unknown("the length of the panel's answer is not known"))
  return 0
}

function switchMode(call: Call): void {
  linkOf(call.run).mode = call.number(2, 'the link mode') ? 'lp' : 'hs'
  if (!call.number(1)) return
  call.board.record({ kind: 'other', text: 'switches the host from video mode to command mode' })
  call.board.wait(MODE_SWITCH_MICROSECONDS)
}

const WRITERS = ['sunxi_lcd_dsi_dcs_write', 'sunxi_lcd_dsi_gen_write', 'dsi_dcs_wr', 'dsi_gen_wr']
/** Allwinner's short forms end at 6 parameters, and boards' makers add longer ones. */
const COUNTS = Array.from({ length: 65 }, (_, count) => count)
const dcsCodes = Object.entries(MIPI_CONSTANTS).filter(([name]) => name.startsWith('MIPI_DCS_'))

export const dsi: Library = {
  senders: new RegExp(`^(?:${WRITERS.join('|')})`),
  constants: Object.fromEntries(dcsCodes.map(([name, code]) => [name.replace('MIPI', 'DSI'), code])),
  functions: {
    ...each(`${WRITERS.join(' ')} sunxi_lcd_dsi_write`, (call) =>
      send(call, call.bytes(2, call.number(3, 'the length of the packet'))),
    ),
    ...each(WRITERS.flatMap((name) => COUNTS.map((count) => `${name}_${count}para`)).join(' '), sendArguments),
    ...each('sunxi_lcd_dsi_dcs_read dsi_dcs_rd', (call) => receive(call, DCS_READ, [call.byte(1)], 2)),
    ...each('sunxi_lcd_dsi_gen_short_read0p sunxi_lcd_dsi_gen_short_read1p sunxi_lcd_dsi_gen_short_read2p', (call) => {
      const request = call.with(...call.values.slice(0, -1)).restAsBytes(1)
      return receive(call, 0x04 + 0x10 * request.length, request, call.values.length - 1)
    }),
    ...each('sunxi_lcd_dsi_set_max_ret_size dsi_set_max_ret_size', (call) => {
      linkOf(call.run).returnSize = call.number(1, 'the size of the answer')
    }),
    sunxi_lcd_dsi_mode_switch: switchMode,
    sunxi_lcd_dsi_clk_enable: startClock,
    sunxi_lcd_dsi_clk_disable: stopClock,
    dsi_clk_enable: (call) => (call.number(1, "the clock's state") ? startClock : stopClock)(call),
    sunxi_lcd_pin_cfg: switchPhy,
  },
}
