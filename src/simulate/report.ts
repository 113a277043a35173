// What the virtual panel and `simulate` hand back.
import type { LineLevel, Signal } from '../backend/mock/panel-lines.ts'
import type { DelayName } from '../panel/delays.ts'
import type { DsiMeaning } from '../panel/dsi/decoder.ts'
import type { DsiLinkMode } from '../panel/dsi/dsi.ts'
import type { Finding } from '../panel/finding.ts'
import type { IntervalName } from '../panel/panel.ts'

/** ms. */
export interface Bounds {
  min?: number
  max?: number
}

/** The values of one delay, in whole ms, that keep an interval. */
export interface Fix extends Bounds {
  delay: DelayName
}

/** A finding of the emulator. A fault that repeats is one finding: an interval's worst case, otherwise the first. */
export interface Violation extends Finding {
  /** When that case was seen. */
  timeMs?: number
  count?: number
  interval?: IntervalName
  /** The datasheet's name for the interval. */
  symbol?: string
  /** The bound that was broken. */
  bound?: keyof Bounds
  measuredMs?: number
  allowedMs?: Bounds
  /** The fix, if a delay can give one. */
  mend?: Fix
}

/** Gives the line of C that a driver has reached. `file` is needed only for a header that the driver includes. */
export type LocateCode = () => Pick<Finding, 'file' | 'line'>

/** A violation whose message states only what happened. */
export interface ObservedViolation extends Violation {
  /** The fix in words. */
  advice?: string
  /** The interval holds with some of the supply ramps that the datasheet allows. */
  dependsOnRamp?: boolean
}

/** The result for one interval of the power sequence. */
export type IntervalStatus = 'ok' | 'warning' | 'error' | 'not-judged'

/** One row of the datasheet's power sequence. */
export interface IntervalResult {
  name: IntervalName | 'unassigned'
  symbol?: string
  label: string
  allowedMs: Bounds
  /** The shortest and the longest, over every occurrence and both ramps. */
  measuredMs?: Required<Bounds>
  /** The distance to the nearer bound, negative where it is broken. */
  marginMs?: number
  count: number
  status: IntervalStatus
  /** Why it was not judged. */
  reason?: string
}

/** One occurrence of an interval, from edge to edge. */
export interface Span {
  name: IntervalName
  fromMs: number
  toMs: number
  measuredMs: Required<Bounds>
  status: IntervalStatus
}

/** One change of a line. */
export interface Edge {
  timeMs: number
  signal: Signal
  level: LineLevel
}

/** Something named that happened at one moment, such as a call of the driver. */
export interface Mark {
  timeMs: number
  label: string
}

/** One packet on a DSI link. A command over SPI is given as the same DCS write in low-power mode. */
export interface DsiCommand extends Pick<DsiMeaning, 'kind' | 'name'> {
  timeMs: number
  /** The data type, such as 0x39. */
  type: number
  /** In hex. */
  payload: string
  mode: DsiLinkMode
  /** Of two links, the only one that carried it. */
  link?: number
}

/** What a virtual panel saw, and its verdict. */
export interface PanelReport {
  /** Empty where the trace is not kept, as is `spans`. */
  events: Edge[]
  findings: Violation[]
  /** `not-judged`: no error, but no interval could be checked against a datasheet either. */
  verdict: 'pass' | 'fail' | 'not-judged'
  intervals: IntervalResult[]
  spans: Span[]
  /** The lines that were watched, with their first levels. */
  signals: { signal: Signal; initial: LineLevel }[]
  endMs: number
}

/** The result of `simulate` or `judgeCapture`. */
export interface Simulation extends PanelReport {
  panel: string
  /** A scenario's name, or `capture`. */
  scenario: string
  /** The kernel driver whose behaviour ran. A capture has none. */
  driver?: string
  marks: Mark[]
  /** The packets that an SPI panel, or a DSI panel with a driver of its own, was sent. Empty where the trace is not kept. */
  commands?: DsiCommand[]
  /** Present where the commands went over SPI, so that their `type` and `mode` mean nothing. */
  bus?: 'spi'
  /** How many were judged. */
  commandCount?: number
  /** With `faults`: how many of the driver's calls were made to fail. */
  faultCount?: number
}
