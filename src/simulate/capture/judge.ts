// Judges a logic analyser's capture of a real board by the rules that the emulator uses.
import { type LineEvent, type LineLevel, SIGNALS } from '../../backend/mock/panel-lines.ts'
import { readVcd } from '../../formats/vcd/read.ts'
import { PanelkitError } from '../../panel/errors.ts'
import { type Panel, panelName } from '../../panel/panel.ts'
import { oneLine } from '../../support/text.ts'
import { capturedDriverLimits } from '../power/known-driver-limits.ts'
import type { Ramps } from '../power/ramps.ts'
import { gravestFirst } from '../power/verdicts.ts'
import type { Simulation, Violation } from '../report.ts'
import { EMULATOR_RULES } from '../rules.ts'
import { VirtualPanel } from '../virtual-panel.ts'
import { chooseProbes, type Probe, type SignalMap } from './channels.ts'
import { joinTrains, type Pulse, type Surroundings } from './pulse-trains.ts'

/** The options of `judgeCapture`. */
export interface CaptureOptions {
  map?: SignalMap
  ramps?: Ramps
}

const MOST_PULSES = 50_000

/** A line that is high at its first sample rose before the capture began. */
function pulsesOf({ channel: { timesMs, values }, isHigh }: Probe): Pulse[] {
  const pulses: Pulse[] = []
  const first = values.findIndex((value) => !Number.isNaN(value))
  let open: Pulse | undefined
  for (const [index, value] of values.entries()) {
    const timeMs = timesMs[index] ?? 0
    if (isHigh(value) === (open !== undefined)) continue
    if (open) open.fallMs = timeMs
    open = open ? undefined : { riseMs: index === first ? -Infinity : timeMs, fallMs: Infinity }
    if (open) pulses.push(open)
  }
  return pulses
}

function traceOf(probe: Probe, surroundings: Surroundings): { initial: LineLevel; events: LineEvent[] } {
  const { signal, channel } = probe
  const raw = pulsesOf(probe)
  const { pulses, figures } =
    signal === 'pwm' || signal === 'video' ? joinTrains(raw, signal, surroundings) : { pulses: raw, figures: [] }
  if (pulses.length > MOST_PULSES) {
    throw new PanelkitError(
      'too-large',
      `channel "${oneLine(channel.name)}" switches on ${pulses.length} times, past the limit of ${MOST_PULSES}; is it really ${signal}? If not, pass --map ${signal}=CHANNEL`,
    )
  }
  const edges = pulses.flatMap(({ riseMs, fallMs }): LineEvent[] => [
    { timeMs: riseMs, signal, level: 1 },
    { timeMs: fallMs, signal, level: 0 },
  ])
  return {
    initial: pulses[0]?.riseMs === -Infinity ? 1 : 0,
    events: [...edges.filter(({ timeMs }) => Number.isFinite(timeMs)), ...figures].sort((a, b) => a.timeMs - b.timeMs),
  }
}

/** If two signals change in the same sample, assumes that they changed in the allowed order. One line's edges keep their order. */
function inOrder(lines: readonly LineEvent[][]): LineEvent[] {
  const ranked = lines.flatMap((events) => {
    let round = 0
    return events.map((event, index) => {
      const again = events[index - 1]?.timeMs === event.timeMs
      round = again ? round + (event.level === 0 ? 1 : 0) : 0
      const place = (SIGNALS.indexOf(event.signal) + 1) * (event.level === 1 ? 1 : -1)
      return { event, rank: round * 100 + place }
    })
  })
  return ranked.sort((a, b) => a.event.timeMs - b.event.timeMs || a.rank - b.rank).map(({ event }) => event)
}

function gaps(probes: readonly Probe[]): Violation[] {
  const absent = (['vdd', 'video', 'backlight'] as const).filter(
    (name) => !probes.some(({ signal }) => signal === name),
  )
  const unknown = probes.filter(
    ({ channel: { values } }) => values.length === 0 || values.includes(NaN, values.length > 1 ? 1 : 0),
  )
  return [
    ...absent.map(
      (signal) =>
        `the capture has no channel for ${signal}, so its intervals were not judged; add --map ${signal}=NAME`,
    ),
    ...unknown.map(
      ({ signal }) => `${signal} is sometimes neither high nor low (x or z); it was taken as off at those times`,
    ),
  ].map((message) => EMULATOR_RULES.finding('capture-incomplete', message))
}

/** Judges a logic analyser's VCD capture of a real board by the panel's power sequence. */
export function judgeCapture(panel: Panel, vcd: string | Uint8Array, options: CaptureOptions = {}): Simulation {
  const { channels, endMs } = readVcd(vcd)
  const probes = chooseProbes(channels, options.map ?? {})
  const surroundings = {
    startMs: Math.min(...probes.map(({ channel }) => channel.timesMs[0] ?? endMs)),
    endMs,
    backlightMs: probes.find(({ signal }) => signal === 'backlight')?.channel.timesMs ?? [],
  }
  const traces = new Map(probes.map((probe) => [probe.signal, traceOf(probe, surroundings)]))
  const initial = Object.fromEntries([...traces].map(([signal, trace]) => [signal, trace.initial]))
  const virtual = new VirtualPanel(panel, {
    ramps: options.ramps,
    initial,
    excuse: capturedDriverLimits,
    boardDelays: panel.delay,
  })
  for (const event of inOrder([...traces.values()].map(({ events }) => events))) virtual.observe(event)
  const report = virtual.report(endMs)
  const findings = gravestFirst([...report.findings, ...gaps(probes)])
  return { ...report, findings, panel: panelName(panel), scenario: 'capture', marks: [] }
}
