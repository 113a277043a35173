// How a driver dims its panel: one brightness is set, and looked for in the packets.
import { MOST_BRIGHTNESS_REPEATS } from '../../panel/dsi/brightness.ts'
import { DCS_WRITES } from '../../panel/dsi/commands.ts'
import type { Dsi } from '../../panel/dsi/dsi.ts'
import { type DsiPacket, PACKET_TYPES, usualMode } from '../../panel/dsi/packets.ts'
import type { Finding } from '../../panel/finding.ts'
import type { Panel } from '../../panel/panel.ts'
import { present } from '../../support/present.ts'
import type { DriverEvent, EventOf, Phase } from '../events.ts'
import type { Exploration } from '../explore.ts'
import { gravestTest } from '../further-tests.ts'
import { helpfulPlaces } from '../helpful-line.ts'
import type { OpenTest } from '../program.ts'
import { quotedPackets } from '../quoted-packets.ts'
import { CODE_RULES, inCode } from '../rules.ts'
import { type LaterCycle, nextCycle, type Rerun, type Trial } from '../trial.ts'
import { furtherFindings } from './findings.ts'
import { mayDependOn } from './open-tests.ts'
import { firstOwnWrite } from './timeline.ts'

const UP_TO_DIMMING: Phase[] = ['probe', 'get_modes', 'prepare', 'enable', 'backlight']

/** The fields that make the packet of `code`, if there are any. */
function brightnessForm({ type, bytes }: DsiPacket, code: number, max = 0xffff): Dsi | undefined {
  if (PACKET_TYPES.get(type)?.kind !== 'dcs') return undefined
  const [command, ...values] = bytes
  const [first, second = 0] = values
  const isStandard = command === DCS_WRITES.set_display_brightness[0]
  const hasOrder = max > 0xff || !isStandard
  const isLowFirst = first === (code & 0xff) && second === code >> 8
  if (!isLowFirst && !(hasOrder && first === code >> 8 && second === (code & 0xff))) return undefined
  const order = present({ brightnessLsbFirst: (hasOrder && isLowFirst) || undefined })
  if (isStandard) return values.length <= 2 ? order : undefined
  const repeats = values.length / 2
  const isPairs = Number.isInteger(repeats) && values.every((byte, at) => byte === values[at % 2])
  if (!isPairs || repeats > MOST_BRIGHTNESS_REPEATS) return undefined
  return { ...order, brightnessCommand: command, ...(repeats > 1 && { brightnessRepeats: repeats }) }
}

/** The one packet that each link gets, if that is all. */
function commonPacket(writes: readonly EventOf<'write'>[], links: number): DsiPacket | undefined {
  const isOnceOnEach = writes.length === links && new Set(writes.map(({ link }) => link)).size === links
  return isOnceOnEach && new Set(writes.map(({ packet }) => JSON.stringify(packet))).size === 1
    ? writes[0]?.packet
    : undefined
}

function ownWay(code: number, writes: readonly EventOf<'write'>[], { error }: Trial, { links }: Dsi): Finding {
  const sent = quotedPackets(writes.map(({ packet, link }) => (links === 2 ? { ...packet, link } : packet)))
  const message = error
    ? `the driver's dimming could not be run, and is left out: ${error.reason}`
    : `the driver dims the panel in a way of its own, which a descriptor cannot hold; for the brightness ${code} it sends ${sent}`
  const place = error?.place ?? writes[0]?.calls[0]
  return CODE_RULES.finding('code-left-out', message, place && inCode(place))
}

function idleHook(code: number, test: OpenTest | undefined): Finding {
  if (test) return mayDependOn('the dimming is left out, because it', test)
  const message = `the driver's dimming sends no packet for the brightness ${code}, so the descriptor has no dimming`
  return CODE_RULES.finding('code-left-out', message)
}

function withoutRange(code: number, packet: DsiPacket, fields: Dsi): Finding {
  const options = Object.entries(fields).map(([name, value]) => ` --set dsi.${name}=${value}`)
  const message = `the dimming is left out, because the driver does not give its range; for the brightness ${code} it sends ${quotedPackets([packet])}; pass --set backlight.control=dcs --set backlight.brightness.max=MAX${options.join('')}, where MAX is over 255`
  return CODE_RULES.finding('code-unknown-field', message, { path: 'backlight.brightness' })
}

/** What the driver does beside the packet. */
function besidePacket(events: readonly DriverEvent[], usual: Trial): Finding[] {
  const wire = events.find((event) => event.kind === 'pin' || event.kind === 'supply')
  const message = `the driver also switches the ${wire?.kind} ${wire?.name} when it dims the panel, and the descriptor does not`
  const waits = events.filter((event) => event.kind === 'wait')
  const ms = waits.reduce((sum, { microseconds }) => sum + microseconds, 0) / 1000
  const pause = `the driver waits ${ms} ms when it dims the panel, and the descriptor does not`
  return [
    ...(waits[0] && ms >= 1 ? [CODE_RULES.finding('code-left-out', pause, inCode(waits[0].place))] : []),
    ...(wire ? [CODE_RULES.finding('code-left-out', message, inCode(wire.place))] : []),
    ...furtherFindings(events, usual.events),
  ]
}

/** Many drivers send the last brightness again when they power up. A descriptor has the packet of the first one. */
function keptBrightness(dimmed: Trial, first: Trial, later: LaterCycle): Finding[] {
  if (dimmed.error || later.error) return []
  const usual = [...first.events, ...later.events]
  const { events, error } = nextCycle(dimmed, ['disable', 'unprepare', 'prepare', 'enable'])
  if (error) {
    const message = `after a change of brightness, the driver's power cycle could not be run, and may differ: ${error.reason}`
    return [CODE_RULES.finding('code-cycle-differs', message, inCode(error.place))]
  }
  const own = firstOwnWrite(events, usual)
  if (own?.kind !== 'write') return []
  const message = `after a change of brightness, the driver's power cycle sends other packets, such as ${quotedPackets([own.packet])}; the descriptor always sends those of the first brightness`
  return [CODE_RULES.finding('code-cycle-differs', message, inCode(helpfulPlaces(usual)(own)))]
}

/** `later` is a second power cycle without dimming. Adds to `findings` what a descriptor cannot hold. */
export function dimmingOf(
  exploration: Exploration,
  rerun: Rerun,
  { dsi, later }: { dsi: Dsi; later: LaterCycle },
  findings: Finding[],
): Pick<Panel, 'backlight' | 'dsi'> {
  const { trial } = exploration
  if (!trial.brightness) return {}
  const dimmed = rerun({}, UP_TO_DIMMING)
  // A platform may learn the range only by dimming.
  const { code, max } = dimmed.brightness ?? trial.brightness
  const { initial } = trial.brightness
  const events = dimmed.events.filter(({ phase }) => phase === 'backlight')
  const writes = events.filter((event) => event.kind === 'write')
  const packet = dimmed.error ? undefined : commonPacket(writes, dsi.links ?? 1)
  const form = packet && brightnessForm(packet, code, max)
  findings.push(...keptBrightness(dimmed, trial, later))
  const openTest = () => gravestTest(dimmed, exploration, (flips) => rerun({ flips }, UP_TO_DIMMING))?.test
  if (events.length === 0 && !dimmed.error) {
    findings.push(idleHook(code, openTest()))
    return {}
  }
  // On SPI, a descriptor has no other command, and no way to put the low byte of two first.
  if (!packet || !form || (trial.description.spi && Object.keys(form).length > 0)) {
    findings.push(ownWay(code, writes, dimmed, dsi), ...furtherFindings(events, trial.events))
    return {}
  }
  const fields = present({ brightnessMode: packet.mode === usualMode(dsi) ? undefined : packet.mode, ...form })
  if (max === undefined) {
    findings.push(withoutRange(code, packet, fields))
    return {}
  }
  const test = openTest()
  findings.push(...besidePacket(events, trial), ...(test ? [mayDependOn('the dimming', test)] : []))
  return {
    backlight: { control: ['dcs'], brightness: present({ typ: initial || undefined, max }) },
    dsi: fields,
  }
}
