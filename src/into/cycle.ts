// A power cycle in three parts. A chip's driver has the first and the last in common for all its panels.
import { type CycleStep, powerCycleOf, stepText } from '../compare/power-cycle.ts'
import { DsiDecoder, type DsiMeaning } from '../panel/dsi/decoder.ts'
import type { DsiSequenceName } from '../panel/dsi/dsi.ts'
import type { DsiPacket } from '../panel/dsi/packets.ts'
import { STARTING } from '../panel/dsi/switches.ts'
import type { Panel } from '../panel/panel.ts'

export interface Command {
  packet: DsiPacket
  meaning: DsiMeaning
  /** The name of the standard command that its bytes spell. */
  standard?: string
  sequence: DsiSequenceName
  /** Such as `dcs B9 FF 83 94`. */
  text: string
  /** Equal for two commands that mean the same to the panel. */
  key: string
  /** ms until the next command, or until the picture is shown. */
  wait: number
}

export interface Cycle {
  /** The supplies and the reset, with any NOP that is sent among them, and the wait that follows. */
  powerUp: CycleStep[]
  startUp: Command[]
  /** The pins and supplies that move once the start-up has begun, each with the number of commands before it. */
  lateSwitches: { step: CycleStep; after: number }[]
  /** All that follows the picture. */
  powerDown: CycleStep[]
  /** The commands in `powerDown`. */
  shutDown: Command[]
}

/** Vendors also send these with a spare zero, or as generic packets. */
const BARE_COMMANDS: DsiMeaning['command'][] = [
  'exit_sleep_mode',
  'set_display_on',
  'set_display_off',
  'enter_sleep_mode',
]

const isSwitch = ({ kind }: CycleStep) => kind === 'pin' || kind === 'supply'
const sends = (step: CycleStep, code: number) =>
  step.kind === 'packet' && step.packet.bytes[0] === code && !step.packet.bytes.slice(1).some(Boolean)

export const totalWait = (steps: readonly CycleStep[]): number =>
  steps.reduce((sum, step) => sum + (step.kind === 'wait' ? step.ms : 0), 0)

/** The ms at the end of `steps` in which nothing is sent or switched. */
export const lastWait = (steps: readonly CycleStep[]): number =>
  totalWait(steps.slice(steps.findLastIndex(({ kind }) => kind !== 'wait' && kind !== 'stage') + 1))

/** The waits next to a command, if it is sent. */
export function waitsAround(steps: readonly CycleStep[], code: number) {
  const at = steps.findIndex((step) => sends(step, code))
  if (at < 0) return undefined
  const rest = steps.slice(at + 1)
  const end = rest.findIndex(({ kind }) => kind !== 'wait')
  const after = totalWait(end < 0 ? rest : rest.slice(0, end))
  return { before: lastWait(steps.slice(0, at)) || undefined, after: after || undefined }
}

function commandsOf(steps: readonly CycleStep[], decoder: DsiDecoder): Command[] {
  const commands: Command[] = []
  for (const step of steps) {
    const last = commands.at(-1)
    if (step.kind === 'wait' && last) last.wait += step.ms
    if (step.kind !== 'packet') continue
    const { packet, sequence } = step
    const standard = decoder.asDcs(packet.bytes)
    const meaning = decoder.decode(packet)
    const text = stepText({ ...step, packet: { ...packet, mode: 'hs' } })
    // The same bytes are another command on another page of registers.
    const key = BARE_COMMANDS.includes(meaning.command) ? meaning.name : `${meaning.kind} ${text}`
    commands.push({ packet, meaning, standard, sequence, text, key, wait: 0 })
  }
  return commands
}

export function cycleOf(panel: Panel): Cycle {
  const steps = powerCycleOf(panel)
  const rising = steps.filter(({ sequence }) => STARTING.includes(sequence))
  const powerDown = steps.slice(rising.length)
  const firstCommand = rising.findIndex((step) => step.kind === 'packet' && !sends(step, 0x00))
  const lastSwitch = rising.slice(0, firstCommand < 0 ? undefined : firstCommand).findLastIndex(isSwitch)
  const start = rising.findIndex(({ kind }, at) => kind === 'packet' && at > lastSwitch)
  const powerUp = start < 0 ? rising : rising.slice(0, start)
  const rest = rising.slice(powerUp.length)
  let after = 0
  const lateSwitches = rest.flatMap((step) => {
    if (step.kind === 'packet') after++
    return isSwitch(step) ? [{ step, after }] : []
  })
  const decoder = new DsiDecoder()
  const startUp = commandsOf(rest, decoder)
  return { powerUp, startUp, lateSwitches, powerDown, shutDown: commandsOf(powerDown, decoder) }
}
