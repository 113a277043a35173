// A panel that knows its datasheet and watches its pins. The descriptor's delays play no part in its verdict.

import type { Clock } from '../backend/clock.ts'
import {
  type LineEvent,
  type LineLevel,
  type MockPanelLines,
  SIGNALS,
  type Signal,
} from '../backend/mock/panel-lines.ts'
import { PanelkitError } from '../panel/errors.ts'
import { hasErrors } from '../panel/finding.ts'
import type { Mode, Panel } from '../panel/panel.ts'
import { boundsLabel } from '../panel/units.ts'
import { msLabel, toMicrosecond } from './figures.ts'
import { IntervalMeter } from './power/interval-meter.ts'
import { intervalResults, statedRampMeasurements, statusOf } from './power/interval-results.ts'
import { type Dependency, dependenciesOf } from './power/line-order.ts'
import { type Ramps, rampBounds } from './power/ramps.ts'
import { modeViolation, pwmViolations } from './power/signal-limits.ts'
import { type FindDriverLimit, gravestFirst, remarks, toViolation } from './power/verdicts.ts'
import type { Edge, LocateCode, ObservedViolation, PanelReport } from './report.ts'
import { EMULATOR_RULES } from './rules.ts'

/** The options of a `VirtualPanel`. */
export interface VirtualPanelOptions {
  ramps?: Ramps
  /** False keeps no events or spans, so that memory stays flat however long the run. */
  keepTrace?: boolean
  /** The lines that are watched from the start, with their levels. Others join at their first event. */
  initial?: Partial<Record<Signal, LineLevel>>
  /** Turns a violation that the driver causes into a warning. */
  excuse?: FindDriverLimit
  /** The delays that a real board is meant to follow. If one of them would keep a broken interval, the advice blames the board. */
  boardDelays?: Panel['delay']
  /** If a driver's own code moves the lines, each finding names its line, and its advice is about the code. */
  locate?: LocateCode
}

/** A panel that watches its pins and judges them by its datasheet. */
export class VirtualPanel {
  readonly #panel: Panel
  readonly #ramps: Ramps
  readonly #findDriverLimit: FindDriverLimit | undefined
  readonly #boardDelays: Panel['delay']
  readonly #locate: LocateCode | undefined
  readonly #initial: Partial<Record<Signal, LineLevel>>
  readonly #levels: Partial<Record<Signal, LineLevel>>
  readonly #watched: Set<Signal>
  readonly #meters: IntervalMeter[]
  readonly #dependencies: Dependency[]
  readonly #broken = new Set<Dependency>()
  /** By kind, so that a fault that repeats takes no more memory. */
  readonly #violations = new Map<string, ObservedViolation & { count: number }>()
  readonly #events: Edge[] | undefined
  #clock: Clock | undefined
  #lastMs = -Infinity
  #supplyOnMs = -Infinity
  #video: { mode: Mode; violation: ObservedViolation | undefined } | undefined

  constructor(panel: Panel, options: VirtualPanelOptions = {}) {
    const { ramps = {}, keepTrace = true, initial = { vdd: 0, video: 0, backlight: 0 }, excuse } = options
    this.#panel = { ...panel, delay: undefined }
    this.#ramps = ramps
    this.#findDriverLimit = excuse
    this.#boardDelays = options.boardDelays
    this.#locate = options.locate
    this.#initial = initial
    this.#levels = { ...initial }
    this.#watched = new Set(SIGNALS.filter((signal) => signal in initial))
    this.#meters = IntervalMeter.forPanel(this.#panel, ramps, this.#watched, keepTrace)
    this.#dependencies = dependenciesOf(this.#panel)
    this.#events = keepTrace ? [] : undefined
    this.#checkOrder(0)
  }

  /** Plugs the panel into a mock backend. An eDP panel raises HPD as late as its datasheet allows. */
  connect({ clock, lines }: { clock: Clock; lines: MockPanelLines }): this {
    const high = SIGNALS.find((signal) => lines.level(signal))
    if (high) {
      const fix = high === 'backlight' ? ', as with createMockBackend({ backlights: [{ on: false }] })' : ''
      throw new PanelkitError('usage', `${high} is on already; connect the panel while every line is off${fix}`)
    }
    const { connector, powerSequence: sequence = {} } = this.#panel
    const { min = 0, typ = min, max } = sequence.supplyToHpd ?? {}
    if (connector === 'edp') {
      lines.hpdDelayMs = max ?? typ + rampBounds('supplyRise', sequence, this.#ramps).max
      this.#watched.add('hpd')
    }
    this.#clock = clock
    lines.watch((event) => this.observe(event))
    return this
  }

  /** Takes one change of a line. Events come in the order of their times. */
  observe({ timeMs, signal, level, mode, pwm }: LineEvent): void {
    this.#checkEvent(timeMs, signal, level)
    this.#lastMs = timeMs
    if (mode) this.#checkMode(mode, timeMs)
    for (const violation of pwm ? pwmViolations(this.#panel, pwm) : []) this.#note(violation.rule, violation, timeMs)
    if (!this.#watched.has(signal)) {
      this.#watched.add(signal)
      this.#checkOrder(timeMs)
    }
    if (level === (this.#levels[signal] ?? 0)) return
    const edge = { timeMs, signal, level }
    this.#levels[signal] = level
    this.#events?.push(edge)
    for (const meter of this.#meters) {
      meter.observe(edge, this.#locate?.())
      // An edge that comes out of order gets its own finding, and starts no interval.
      if (meter.edges.to[1] === (this.#levels[meter.edges.to[0]] ?? 0)) meter.abandon()
    }
    this.#checkOrder(timeMs)
    if (signal === 'vdd' && level === 1) this.#supplyOnMs = timeMs
    if (signal === 'video' && level === 1) this.#checkReady(timeMs)
  }

  /** Judges everything up to `endMs`, which defaults to the mock's time or that of the last event. You can call it repeatedly. */
  report(endMs = this.#clock?.now() ?? Math.max(this.#lastMs, 0)): PanelReport {
    const measurements = new Map([
      ...statedRampMeasurements(this.#panel, this.#ramps),
      ...this.#meters.map((meter) => [meter.name, meter.measurement(endMs)] as const),
    ])
    const measured = [...measurements.values()]
    const violations = [...this.#violations.values(), ...measured.flatMap(({ violations }) => violations)].map(
      (violation) => toViolation(violation, this.#panel, this.#findDriverLimit, this.#boardDelays),
    )
    // A stated ramp was not measured, so it cannot make a pass of a run in which no interval occurred.
    const judged = this.#meters.some(({ name }) => measurements.get(name)?.count)
    return {
      events: [...(this.#events ?? [])],
      findings: gravestFirst([...violations, ...remarks(this.#panel, this.#ramps, judged)]),
      verdict: hasErrors(violations) ? 'fail' : judged ? 'pass' : 'not-judged',
      intervals: intervalResults(this.#panel, measurements, violations, this.#watched),
      spans: measured
        .flatMap(({ spans }) => spans)
        .map((span) => ({ ...span, status: statusOf(span.name, span.measuredMs, violations) }))
        .sort((a, b) => a.fromMs - b.fromMs),
      signals: SIGNALS.filter((signal) => this.#watched.has(signal)).map((signal) => ({
        signal,
        initial: this.#initial[signal] ?? 0,
      })),
      endMs,
    }
  }

  #checkEvent(timeMs: number, signal: Signal, level: LineLevel): void {
    if (!SIGNALS.includes(signal) || (level !== 0 && level !== 1)) {
      throw new PanelkitError('usage', `${signal} = ${level}: an event sets one of ${SIGNALS.join(', ')} to 0 or 1`)
    }
    if (!Number.isFinite(timeMs) || timeMs < this.#lastMs) {
      throw new PanelkitError(
        'usage',
        `${signal} at ${timeMs} ms: an event's time must be in ms, and not earlier than that of the event before it`,
      )
    }
  }

  #note(kind: string, violation: ObservedViolation, timeMs: number): void {
    const known = this.#violations.get(kind)
    if (known) known.count++
    else this.#violations.set(kind, { ...violation, ...this.#locate?.(), timeMs, count: 1 })
  }

  #checkOrder(timeMs: number): void {
    for (const dependency of this.#dependencies) {
      const { line, needs, violation } = dependency
      if (!this.#levels[line] || this.#levels[needs] || !this.#watched.has(needs)) this.#broken.delete(dependency)
      else if (!this.#broken.has(dependency)) {
        this.#broken.add(dependency)
        this.#note(violation.message, violation, timeMs)
      }
    }
  }

  #checkMode(mode: Mode, timeMs: number): void {
    if (this.#video?.mode !== mode) this.#video = { mode, violation: modeViolation(this.#panel, mode) }
    if (this.#video.violation) this.#note('mode', this.#video.violation, timeMs)
  }

  /** Without HPD, a source knows that an eDP panel is ready only when the longest wait for it is over. */
  #checkReady(timeMs: number): void {
    const { symbol, max: min = 0 } = this.#panel.powerSequence?.supplyToHpd ?? {}
    const measuredMs = toMicrosecond(timeMs - this.#supplyOnMs)
    if (!this.#levels.vdd || this.#levels.hpd || measuredMs >= min) return
    const violation: ObservedViolation = {
      ...EMULATOR_RULES.finding(
        'video-before-hpd',
        `the video starts ${msLabel(measuredMs)} after the supply, before HPD; ${symbol ?? 'the datasheet'} gives the panel ${boundsLabel({ max: min }, 'ms')} to raise it`,
      ),
      advice: `wait for HPD, or set delay.hpdAbsent=${Math.ceil(min)}`,
      ...{ symbol, measuredMs, allowedMs: { min }, mend: { delay: 'hpdAbsent', min: Math.ceil(min) } },
    }
    this.#note(violation.rule, violation, timeMs)
  }
}
