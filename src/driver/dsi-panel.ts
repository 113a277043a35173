// The behaviour of the driver that `gen driver` writes, for DSI or for SPI with RGB: see src/formats/panel-driver/life-cycle.ts.

import { controlOf } from '../panel/control.ts'
import { ppsHeaderBytes } from '../panel/dsi/dsc.ts'
import { type DsiSequenceName, resetStates } from '../panel/dsi/dsi.ts'
import { dsiForMode } from '../panel/dsi/mode-commands.ts'
import { actionsOf, type DsiAction } from '../panel/dsi/packets.ts'
import { requireSoundSteps } from '../panel/dsi/step-faults.ts'
import { hasResetPin, isResetPin, supplyPlan } from '../panel/dsi/switches.ts'
import { preferredFirst } from '../panel/mode.ts'
import type { Panel } from '../panel/panel.ts'
import { tracer } from '../support/trace.ts'
import { delayFor, type PanelBoard, type PanelFuncs } from './panel-funcs.ts'

const trace = tracer('dsi')

/** The mock has one supply line: it is on from the first supply's rise to the last one's fall. Its only pin is reset. */
export function panelDsi(
  panel: Panel,
  { clock, lines, dsi: link, spi: port }: PanelBoard,
  mode = preferredFirst(panel)[0],
): PanelFuncs {
  requireSoundSteps(panel)
  const { delay = {} } = panel
  const dsi = dsiForMode(controlOf(panel), mode)
  const pps = dsi.dsc && mode && ppsHeaderBytes(dsi.dsc, mode)
  const supplies = supplyPlan(dsi)
  const hasReset = hasResetPin(controlOf(panel))
  const holdReset = () => hasReset && lines?.setReset(true)
  const suppliesOn = new Set<string>()

  function switchSupply(name: string, on: boolean): void {
    if (on) {
      if (suppliesOn.size === 0) lines?.setSupply(true)
      suppliesOn.add(name)
    } else if (suppliesOn.delete(name) && suppliesOn.size === 0) lines?.setSupply(false)
  }

  async function act({ packet, change }: DsiAction): Promise<void> {
    if (packet) await (panel.spi ? port?.write(packet.bytes) : link?.write(packet))
    if (change?.kind === 'supply') switchSupply(change.name, change.on)
    else if (isResetPin(change)) lines?.setReset(change.on)
  }

  const succeeds = (action: DsiAction) =>
    act(action).then(
      () => true,
      (error) => {
        trace('%s', error)
        return false
      },
    )

  /** A failure ends the sequence. */
  async function start(actions: readonly DsiAction[]): Promise<void> {
    for (const action of actions) {
      await act(action)
      await delayFor(clock, action.waitMs)
    }
  }

  /** A failure must not keep the panel on. It ends the writes, but pins and supplies still go, with all the waits. */
  async function stop(actions: readonly DsiAction[]): Promise<void> {
    const hasSwitches = actions.some(({ change }) => change)
    let writes = true
    for (const action of actions) {
      if (!action.packet) await succeeds(action)
      else if (writes) writes = await succeeds(action)
      if (writes || hasSwitches) await delayFor(clock, action.waitMs)
    }
  }

  const actions = (name: DsiSequenceName) => actionsOf(dsi, name, pps)
  const [on, postOn, preOff, off] = [actions('on'), actions('postOn'), actions('preOff'), actions('off')]

  async function powerOff(): Promise<void> {
    holdReset()
    for (const { name, offDelay } of supplies.toReversed()) {
      await delayFor(clock, offDelay)
      switchSupply(name, false)
    }
    await delayFor(clock, delay.unprepare)
  }

  holdReset()
  return {
    async prepare() {
      for (const { name, onDelay, inPowerUp } of supplies) {
        if (inPowerUp) switchSupply(name, true)
        await delayFor(clock, onDelay)
      }
      await delayFor(clock, delay.prepare)
      for (const { asserted, ms } of resetStates(dsi)) {
        lines?.setReset(asserted)
        await delayFor(clock, ms)
      }
      try {
        await start(on)
      } catch (error) {
        await powerOff()
        throw error
      }
    },
    async enable() {
      await start(postOn)
      await delayFor(clock, delay.enable)
    },
    async disable() {
      await stop(preOff)
      await delayFor(clock, delay.disable)
    },
    async unprepare() {
      await stop(off)
      await powerOff()
    },
  }
}
