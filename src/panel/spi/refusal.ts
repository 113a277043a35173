import { controlBusOf } from '../control.ts'
import { PanelkitError, setFlags } from '../errors.ts'
import { type Panel, panelName } from '../panel.ts'

/** Throws for a panel that is started over SPI, and names the commands that serve it. `output` cannot send commands. */
export function refuseSpiPanel(panel: Panel, output: string): void {
  if (controlBusOf(panel) !== 'spi') return
  const advice =
    panel.connector === 'spi'
      ? 'panel-mipi-dbi drives it with no change to the kernel: "panelkit gen firmware" writes its commands, and "panelkit gen dts" its node'
      : `"panelkit gen driver" writes a driver that sends them, and "panelkit gen dts" its node. If something else starts the panel, pass ${setFlags('spi=')}`
  const message = `${panelName(panel)} takes its commands over SPI, so ${output} can never light it; ${advice}`
  throw new PanelkitError('unsupported', message)
}

/** Throws unless the descriptor has all the commands that start the panel. */
export function requireSpiCommands(panel: Panel): void {
  const { unsupported = [], on = [], postOn = [] } = panel.spi ?? {}
  if (unsupported.length > 0) {
    const message = `the output for ${panelName(panel)} would lack ${unsupported.join('; ')}; to write the rest, pass ${setFlags('spi.unsupported=')}`
    throw new PanelkitError('unsupported', message)
  }
  if ([...on, ...postOn].some(({ dcs }) => dcs)) return
  const message = `${panelName(panel)} has no start-up commands; give the maker's init code with --commands FILE`
  throw new PanelkitError('missing-fact', message)
}
