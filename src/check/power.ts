// The driver's delays against the datasheet's power sequence.
import {
  AUTOSUSPEND_MS,
  cite,
  type DelayName,
  delayCeilings,
  deriveDelays,
  missingRamps,
  SIMPLE_DELAYS,
} from '../panel/delays.ts'
import { needsOwnDriver } from '../panel/dsi/dsi.ts'
import { setFlags } from '../panel/errors.ts'
import type { Panel } from '../panel/panel.ts'
import type { Rule, Verdict } from './rule.ts'

/** ms. No datasheet asks for as much; a figure in µs does. */
const LONGEST_DELAY = 5000

function* sequenceVerdicts(panel: Panel): Iterable<Verdict> {
  const least = deriveDelays(panel.powerSequence ?? {}, panel.connector)
  for (const [name, { ms, formula }] of Object.entries(least)) {
    const given = panel.delay?.[name as DelayName] ?? 0
    const fix = setFlags(`delay.${name}=${ms}`)
    if (given < ms)
      yield ['error', `delay.${name} is ${given} ms, and the datasheet needs ${ms} (${formula}); use ${fix}`]
  }
  for (const [name, most, formula] of delayCeilings(panel)) {
    const [given, floor] = [panel.delay?.[name] ?? 0, least[name]?.ms ?? 0]
    if (given <= most) continue
    const fix = setFlags(`delay.${name}=${floor}`)
    yield given > floor
      ? ['error', `delay.${name} is ${given} ms, and the datasheet allows ${most} (${formula}); use ${fix}`]
      : [
          'warning',
          `no delay.${name} works for every rise time of the supply: the slowest needs ${floor} ms, and the fastest allows ${most} (${formula}); give your board's with ${setFlags('powerSequence.supplyRise.min=MS', 'powerSequence.supplyRise.max=MS')}`,
        ]
  }
}

export const POWER_RULES: Rule[] = [
  {
    name: 'delay-sequence',
    topic: 'power',
    check: sequenceVerdicts,
  },
  {
    name: 'ramp-missing',
    topic: 'power',
    check: (panel) => missingRamps(panel).map(([, message]) => ['warning', message]),
  },
  {
    name: 'delay-missing',
    topic: 'power',
    drivers: ['entry'],
    *check(panel) {
      // A DSI or SPI panel's waits may all be in its sequences.
      if (Object.keys(panel.delay ?? {}).length > 0 || panel.spi || needsOwnDriver(panel.dsi)) return
      const names = panel.connector === 'edp' ? ['hpdAbsent', 'enable', 'unprepare'] : SIMPLE_DELAYS
      const cause = panel.edid?.bytes && !panel.powerSequence ? 'an EDID gives no delays' : 'there are no delays'
      const flags = setFlags(...names.map((name) => `delay.${name}=MS`))
      // Most upstream entries have none, and work.
      yield [
        panel.edid || panel.powerSequence ? 'warning' : 'info',
        `${cause}; take them from the datasheet's power sequence: ${flags}`,
      ]
    },
  },
  {
    name: 'delay-unit',
    topic: 'power',
    *check({ delay = {} }) {
      for (const [name, ms] of Object.entries(delay)) {
        if (ms > LONGEST_DELAY)
          yield [
            'warning',
            `delay.${name} is ${ms} ms, longer than any datasheet asks for; delays are in ms, so divide a figure in µs by 1000`,
          ]
      }
    },
  },
  {
    name: 'driver-autosuspend',
    topic: 'power',
    drivers: ['entry', 'panel-dpi'],
    *check({ powerSequence, connector, dsi, spi }, _, { target }) {
      if (target && !target.has('panel-simple autosuspend')) return
      const interval = powerSequence?.videoOffToSupplyOff
      // panel-edp, and the drivers that panelkit writes, cut the supply at once.
      if (connector === 'edp' || spi || needsOwnDriver(dsi)) return
      if (interval?.max === undefined || interval.max >= AUTOSUSPEND_MS) return
      yield [
        'warning',
        `panel-simple keeps the supply on for about ${AUTOSUSPEND_MS} ms after the video stops, and ${cite(interval, 'the datasheet')} allows ${interval.max} ms; the driver causes this, and no value in the descriptor can change it`,
      ]
    },
  },
]
