// The behaviour of Linux's panel-mipi-dbi, with the firmware file that holds a descriptor's commands.
import { DCS_READS, DCS_WRITES } from '../panel/dsi/commands.ts'
import { requireSoundSteps } from '../panel/dsi/step-faults.ts'
import { hasResetPin } from '../panel/dsi/switches.ts'
import { preferredFirst } from '../panel/mode.ts'
import type { Panel } from '../panel/panel.ts'
import { DBI_READ_COMMANDS, DBI_RESET, firmwareActions, frameCommands } from '../panel/spi/mipi-dbi.ts'
import { delayFor, type PanelBoard, type PanelFuncs } from './panel-funcs.ts'

/** Of get_power_mode's answer, the bits that count, and their state in a panel that is awake and on. */
const POWER_MODE = { mask: 0x7c, on: 0x1c }

/**
 * The board is taken to have a backlight: without one, the kernel sends a black frame as it stops. Pixels are not
 * sent, only the commands before them. The reset pin is released except during its pulse, even while the panel is off.
 */
export function panelMipiDbi(
  panel: Panel,
  { clock, lines, spi: port }: PanelBoard,
  mode = preferredFirst(panel)[0],
): PanelFuncs {
  requireSoundSteps(panel)
  const { spi = {} } = panel
  const hasReset = hasResetPin(spi)
  const actions = firmwareActions(spi)

  async function send(bytes: readonly number[]): Promise<void> {
    const [command = 0] = bytes
    if (spi.writeOnly || !DBI_READ_COMMANDS.includes(command)) await port?.write(bytes)
    // The kernel refuses a read of no bytes.
    else if (bytes.length > 1) await port?.read(command)
  }

  /** A panel that a boot loader has started is left as it is. */
  async function isOnAlready(): Promise<boolean> {
    const [powerMode = 0] = (!spi.writeOnly && (await port?.read(DCS_READS.get_power_mode).catch(() => []))) || []
    return (powerMode & POWER_MODE.mask) === POWER_MODE.on
  }

  async function reset(): Promise<void> {
    if (hasReset) {
      lines?.setReset(true)
      await clock.sleep(DBI_RESET.pulse)
      lines?.setReset(false)
      await clock.sleep(DBI_RESET.afterPulse)
    }
    await send([DCS_WRITES.soft_reset[0]]).catch((error) => {
      lines?.setSupply(false)
      throw error
    })
    await clock.sleep(hasReset ? DBI_RESET.afterSoftReset : DBI_RESET.afterSoftResetAlone)
  }

  /** The kernel goes on after a command that fails. */
  const sendAnyway = (bytes: readonly number[]) => send(bytes).catch(() => {})

  return {
    async prepare() {
      lines?.setSupply(true)
      if (await isOnAlready()) return
      await reset()
      for (const { bytes, waitMs } of actions) {
        if (bytes) await sendAnyway(bytes)
        await delayFor(clock, waitMs)
      }
    },
    async enable() {
      for (const bytes of mode ? frameCommands(mode) : []) await sendAnyway(bytes)
    },
    async disable() {},
    async unprepare() {
      lines?.setSupply(false)
    },
  }
}
