// A mode or timing on its own.
import { setFlags } from '../panel/errors.ts'
import { refreshRate, TIMING_FIELDS } from '../panel/mode.ts'
import type { Mode } from '../panel/panel.ts'
import { megahertz, rounded } from '../panel/units.ts'
import type { Driver } from './driver.ts'
import { absenceSeverity, modeTitle, type Rule, type Verdict } from './rule.ts'

/** Hz. Real panels run from about 24 to 480. */
const PLAUSIBLE_REFRESH = { min: 20, max: 600 }
const isPlausible = (hertz: number) => hertz >= PLAUSIBLE_REFRESH.min && hertz <= PLAUSIBLE_REFRESH.max

/** The factor by which a clock in the wrong unit is off, if a plausible rate lies a power of 1,000 away. */
function unitSlip(hertz: number): number | undefined {
  return [1e3, 1e-3, 1e6, 1e-6].find((factor) => isPlausible(hertz / factor))
}

const AXES = [
  ['hdisplay', 'hsyncStart', 'hsyncEnd', 'htotal'],
  ['vdisplay', 'vsyncStart', 'vsyncEnd', 'vtotal'],
] as const

/** panel-mipi-dbi does not use the clock. */
const CLOCKED_DRIVERS: Driver[] = ['entry', 'panel-lvds', 'panel-dpi', 'listed', 'unknown']

function zeroClockVerdicts({ clock }: Mode, driver: Driver): Verdict[] {
  if (clock > 0 || !CLOCKED_DRIVERS.includes(driver)) return []
  return driver === 'unknown'
    ? [['warning', 'the clock is 0, which works only if the driver does not use it, as with a command-mode panel']]
    : [['error', "the clock is 0, so the kernel rejects the mode; take the clock from the datasheet's timing table"]]
}

function* orderVerdicts(mode: Mode): Iterable<Verdict> {
  for (const field of ['hdisplay', 'vdisplay'] as const) {
    if (mode[field] === 0) yield ['error', `${field} is 0; give the size of the active area`]
  }
  if (Math.max(mode.htotal, mode.vtotal) > 0xffff) {
    yield ['error', "a total is past 65535, the most that the kernel's mode holds"]
  }
  for (const axis of AXES) {
    for (const [position, field] of axis.entries()) {
      const next = axis[position + 1]
      if (!next || mode[field] <= mode[next]) continue
      yield [
        'error',
        `${field} ${mode[field]} is past ${next} ${mode[next]}, so the kernel rejects the mode; these figures are positions, not widths`,
      ]
    }
  }
}

export const MODE_RULES: Rule[] = [
  {
    name: 'no-modes',
    topic: 'modes',
    *check(panel, modes, { node }) {
      // panel-edp reads its modes from the panel, and a node may leave them to its driver.
      if (modes.length > 0 || panel.connector === 'edp' || node) return
      yield [
        absenceSeverity(panel),
        panel.connector === 'spi'
          ? `the panel has no mode; give its size in pixels with ${setFlags('modes.0.width=PIXELS', 'modes.0.height=PIXELS')}`
          : "the panel has neither modes nor timings; add a mode from the datasheet's timing table",
      ]
    },
  },
  {
    name: 'modes-and-timings',
    topic: 'modes',
    *check({ modes, timings }) {
      if (modes?.length && timings?.length) {
        yield [
          'error',
          `the kernel takes modes or timings, never both; drop one with ${setFlags('modes=')} or ${setFlags('timings=')}`,
        ]
      }
    },
  },
  {
    name: 'mode-order',
    topic: 'modes',
    *check({ connector }, modes, { driver }) {
      for (const [index, mode] of modes.entries()) {
        for (const [severity, fault] of [
          ...(connector === 'spi' ? [] : zeroClockVerdicts(mode, driver)),
          ...orderVerdicts(mode),
        ])
          yield [severity, `${modeTitle(mode, index)}: ${fault}`]
      }
    },
  },
  {
    name: 'sync-polarity',
    topic: 'modes',
    *check(_, modes) {
      for (const [index, mode] of modes.entries()) {
        for (const sync of ['HSYNC', 'VSYNC'] as const) {
          if (mode.flags?.includes(`P${sync}`) && mode.flags.includes(`N${sync}`)) {
            yield [
              'warning',
              `${modeTitle(mode, index)}: ${sync} is both positive and negative; remove one of the two flags`,
            ]
          }
        }
      }
    },
  },
  {
    name: 'timing-range',
    topic: 'modes',
    *check({ timings = [] }) {
      for (const [index, timing] of timings.entries()) {
        for (const field of TIMING_FIELDS) {
          const { min, typ, max } = timing[field]
          if (min > typ || typ > max) {
            yield [
              'warning',
              `timing ${index + 1}: ${field} is ${min} / ${typ} / ${max}, not min ≤ typ ≤ max; the kernel drives the typical value`,
            ]
          }
        }
      }
    },
  },
  {
    name: 'clock-unit',
    topic: 'modes',
    drivers: CLOCKED_DRIVERS,
    *check({ timings = [] }, modes) {
      for (const [index, mode] of modes.entries()) {
        const timing = timings[index]
        const given = timing?.pixelclock.typ ?? mode.clock
        const factor = unitSlip(refreshRate({ ...mode, clock: timing ? given / 1000 : given }))
        if (factor === undefined) continue
        const field = timing ? "a timing's pixelclock is in Hz" : "a mode's clock is in kHz"
        yield [
          'error',
          `${modeTitle(mode, index)}: the clock is ${given}, but ${field}; did you mean ${rounded(given / factor, 0)}?`,
        ]
      }
    },
  },
  {
    name: 'refresh',
    topic: 'modes',
    drivers: CLOCKED_DRIVERS,
    *check(_, modes) {
      for (const [index, mode] of modes.entries()) {
        const hertz = refreshRate(mode)
        if (hertz === 0 || isPlausible(hertz) || unitSlip(hertz) !== undefined) continue
        const sum = `${megahertz(mode.clock)} over ${mode.htotal} × ${mode.vtotal}`
        yield [
          'warning',
          `${modeTitle(mode, index)}: ${sum} gives ${rounded(hertz)} Hz, but panels run at ${PLAUSIBLE_REFRESH.min} to ${PLAUSIBLE_REFRESH.max} Hz; check the clock and the totals`,
        ]
      }
    },
  },
]
