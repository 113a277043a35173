// What the C says, and does, while a delay is an open question.
import { type DelayName, intervalsOf } from '../../panel/delays.ts'
import { setFlags } from '../../panel/errors.ts'
import type { Finding } from '../../panel/finding.ts'
import type { OpenDelay } from '../../panel/open-delays.ts'
import { type Delay, INTERVAL_LABELS, type Panel } from '../../panel/panel.ts'
import { ENTRY_RULES } from './rules.ts'

/**
 * What panel-edp itself waits for a panel that it does not know: see its panel_edp_set_conservative_timings(). An entry's
 * hpd_absent replaces the device tree's, so it gets the longest time that the driver waits for HPD.
 */
const CAUTIOUS_EDP: Delay = { hpdAbsent: 2000, unprepare: 2000, enable: 200 }

function standIn({ connector, powerSequence }: Panel, { name }: OpenDelay): number | undefined {
  const ms = connector === 'edp' ? CAUTIOUS_EDP[name] : undefined
  const longest = name === 'enable' ? powerSequence?.videoToBacklight?.max : undefined
  return ms && Math.min(ms, Math.floor(longest ?? ms))
}

/** An entry of panel-edp must not be less careful than having none, so these are open even where nothing asks for them. */
export function unstatedEdpDelays({ delay = {} }: Panel, open: readonly OpenDelay[]): OpenDelay[] {
  // Each of these three holds the backlight back.
  const known: Delay = { ...delay, enable: delay.enable ?? delay.prepareToEnable ?? delay.poweredOnToEnable }
  return (Object.keys(CAUTIOUS_EDP) as DelayName[]).flatMap((name) => {
    const [interval] = intervalsOf(name, 'edp')
    return interval && known[name] === undefined && !open.some((other) => other.name === name) ? { name, interval } : []
  })
}

export function withCautiousDelays(panel: Panel, open: readonly OpenDelay[]): Panel {
  const filled = open.flatMap((delay) => (standIn(panel, delay) ? [[delay.name, standIn(panel, delay)]] : []))
  return filled.length > 0 ? { ...panel, delay: { ...panel.delay, ...Object.fromEntries(filled) } } : panel
}

/** A comment that asks each question; none if nothing is open. */
export function delayFixme(panel: Panel, open: readonly OpenDelay[], indent = ''): string[] {
  const lines = open.flatMap((delay) => {
    const interval = INTERVAL_LABELS[delay.interval].replace('→', 'to')
    const place = /^(?:page|line) \d+$/.test(delay.location ?? '') ? ` (${delay.location})` : ''
    const ms = standIn(panel, delay)
    return [
      ` * FIXME: how long is the datasheet's "${interval}"${place}?`,
      ` * Until that is known, the ${delay.name} delay is ${ms ? `panel-edp's cautious ${ms} ms` : 'missing'}.`,
    ]
  })
  return lines.length > 0 ? ['/*', ...lines, ' */'].map((line) => indent + line) : []
}

export function* openDelayFindings(panel: Panel, open: readonly OpenDelay[]): Generator<Finding> {
  if (open.length === 0) return
  const names = open.map(
    (delay) => `${delay.name}${standIn(panel, delay) ? ` (${standIn(panel, delay)} ms for now)` : ''}`,
  )
  const fix = setFlags(...open.map(({ name }) => `delay.${name}=MS`))
  yield ENTRY_RULES.finding(
    'delay-open',
    `the C has a FIXME for each delay that the datasheet leaves open: ${names.join(', ')}; take each from the datasheet or its maker, and pass ${fix}`,
  )
}

export function* unstatedDelayFindings(panel: Panel, unstated: readonly OpenDelay[]): Generator<Finding> {
  if (unstated.length === 0) return
  const values = unstated.map((delay) => `${delay.name} (${standIn(panel, delay)} ms for now)`)
  const fix = setFlags(...unstated.map(({ name }) => `delay.${name}=MS`))
  yield ENTRY_RULES.finding(
    'entry-no-delay',
    `the entry has a FIXME and panel-edp's cautious value for each delay that the source lacks: ${values.join(', ')}; take the figures from the datasheet's power sequence: ${fix}`,
  )
}
