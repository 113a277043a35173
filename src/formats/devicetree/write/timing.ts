// A panel as the one panel-timing that a generic node holds.

import { BUS_FLAG_BITS, type BusFlag } from '../../../panel/constants.ts'
import { missingFact } from '../../../panel/errors.ts'
import { modeFromTiming, modeLabel, modesOf, preferredFirst, timingFromMode } from '../../../panel/mode.ts'
import { MODE_SETTINGS } from '../../../panel/mode-fields.ts'
import type { Panel, Timing } from '../../../panel/panel.ts'
import { POLARITIES } from '../timing-properties.ts'

export interface GenericTiming {
  timing: Timing
  /** The value, 0 or 1, of each polarity property that the panel settles, such as `de-active`. */
  polarities: Map<string, number>
  /** What the panel has and the timing cannot hold, in words. */
  lost: string[]
}

function polaritiesOf({ flags: given }: Timing, busFlags: readonly BusFlag[]): Map<string, number> {
  const onBus = (flag: BusFlag) => busFlags.some((own) => BUS_FLAG_BITS[own] === BUS_FLAG_BITS[flag])
  return new Map(
    POLARITIES.flatMap(({ property, flags, busFlags: pair = [] }) => {
      // panel-simple goes by the bus flags, so they come first.
      const values = [pair.findIndex(onBus), flags.findIndex((flag) => given?.includes(flag))]
      const value = values.find((value) => value >= 0)
      return value === undefined ? [] : [[property, value] as const]
    }),
  )
}

/** `user` names the output, for the error about a panel with no mode. */
export function genericTiming(panel: Panel, user: string): GenericTiming {
  const [mode] = preferredFirst(panel)
  if (!mode) throw missingFact(`${user} needs a mode`, ...MODE_SETTINGS)
  const { busFlags = [], connector } = panel
  const timing = panel.timings?.[0] ?? timingFromMode(mode)
  const kept = modeFromTiming(timing)
  const lost = [
    ...(modesOf(panel).length > 1 ? [`any mode but ${modeLabel(kept)}`] : []),
    ...(mode.flags ?? []).filter((flag) => !kept.flags?.includes(flag)).map((flag) => `the mode flag ${flag}`),
    ...(['hskew', 'vscan'] as const).filter((field) => mode[field]),
    ...busFlags
      .filter((flag) => flag === 'SHARP_SIGNALS' || (flag === 'DATA_LSB_TO_MSB' && connector !== 'lvds'))
      .map((flag) => `the bus flag ${flag}`),
  ]
  return { timing, polarities: polaritiesOf(timing, busFlags), lost }
}
