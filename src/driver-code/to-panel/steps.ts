// Moments as a descriptor's steps.
import { hexBytes } from '../../panel/dsi/commands.ts'
import { DsiDecoder } from '../../panel/dsi/decoder.ts'
import { type Dsi, type DsiSequenceName, type DsiStep, SEQUENCE_NAMES } from '../../panel/dsi/dsi.ts'
import { type DsiPacket, PACKET_TYPES, PERIPHERAL_TYPES, typeForLength, usualMode } from '../../panel/dsi/packets.ts'
import { type DsiSwitch, isResetPin } from '../../panel/dsi/switches.ts'
import { writeStep } from '../../panel/dsi/write-step.ts'
import { hexByte } from '../../panel/units.ts'
import { present } from '../../support/present.ts'
import { type Moment, milliseconds, type Origins } from './timeline.ts'

export type Sequences = Pick<Dsi, DsiSequenceName>

/** Undefined for a packet that no step sends. */
function stepForPacket(decoder: DsiDecoder, { type, bytes }: DsiPacket): DsiStep | undefined {
  const kind = PACKET_TYPES.get(type)?.kind
  if (kind === 'pps') return { pps: true }
  if (kind === 'peripheral') return { peripheral: type === PERIPHERAL_TYPES.turn_on ? 'turn_on' : 'shutdown' }
  if (kind === 'compression') return (bytes[0] ?? 0) > 1 ? undefined : { compression: bytes[0] === 1 }
  if (!kind || (kind === 'dcs' && bytes.length === 0)) return undefined
  return { ...writeStep(decoder, kind, bytes), ...(type !== typeForLength(kind, bytes.length) && { type }) }
}

const switchStep = ({ kind, name, on }: DsiSwitch): DsiStep => ({
  [kind === 'pin' ? (on ? 'assert' : 'release') : on ? 'supplyOn' : 'supplyOff']: name,
})

/** With two links, a write that the other link gets next is one step. Any other write names its link. */
function withLinksJoined(moments: readonly Moment[], links: number): (Moment & { onlyLink?: number })[] {
  if (links < 2) return [...moments]
  const joined: (Moment & { onlyLink?: number })[] = []
  for (const moment of moments) {
    const last = joined.at(-1)
    const isTwin = last?.onlyLink === 0 && moment.write?.link === 1 && last.microseconds === 0
    if (isTwin && JSON.stringify(last.write?.packet) === JSON.stringify(moment.write?.packet))
      joined.splice(-1, 1, moment)
    else joined.push({ ...moment, onlyLink: moment.write?.link })
  }
  return joined
}

/** `unsupported` receives what no step can send. */
export function sequencesOf(
  timeline: Record<DsiSequenceName, Moment[]>,
  dsi: Dsi,
  unsupported: Set<string>,
  origins: Origins,
): Sequences {
  const decoder = new DsiDecoder()
  function actionOf({ write, change }: Moment): DsiStep | undefined {
    if (isResetPin(change)) decoder.reset()
    const step = write ? stepForPacket(decoder, write.packet) : change && switchStep(change)
    if (write && !step)
      unsupported.add(
        `a packet of type ${hexByte(write.packet.type)} with ${hexBytes(write.packet.bytes.slice(0, 8)) || 'no bytes'}`,
      )
    return step
  }
  function stepsOf(name: DsiSequenceName): DsiStep[] {
    let mode = usualMode(dsi)
    let count = 0
    return withLinksJoined(timeline[name], dsi.links ?? 1).flatMap((moment) => {
      const action = actionOf(moment)
      const newMode = moment.write && moment.write.packet.mode !== mode ? moment.write.packet.mode : undefined
      mode = newMode ?? mode
      const step = present({
        mode: newMode,
        ...action,
        link: action && moment.onlyLink,
        delay: milliseconds(moment) || undefined,
      })
      if (Object.keys(step).length === 0) return []
      const path = `dsi.${name}.${count++}`
      origins.set(path, moment.event).set(`${path}.delay`, moment.waitEvent)
      return step
    })
  }
  const entries = SEQUENCE_NAMES.map((name) => [name, stepsOf(name)] as const)
  return Object.fromEntries(entries.filter(([, steps]) => steps.length > 0))
}
