// What can be said of a DSI panel, and of an SPI panel's steps, without running its sequences; `simulate` checks their timing.

import { controlBusOf, controlOf } from '../panel/control.ts'
import { type Dsi, type DsiStep, needsOwnDriver, resetStates, SEQUENCE_NAMES, suppliesOf } from '../panel/dsi/dsi.ts'
import { dsiOfEachMode, modeKey } from '../panel/dsi/mode-commands.ts'
import { statedPacket, statesLongPacket, typeMisfit } from '../panel/dsi/packets.ts'
import { startUpGap } from '../panel/dsi/start-up.ts'
import { stepFaults } from '../panel/dsi/step-faults.ts'
import { hasResetPin, levelsOf, STARTING, supplyPlan } from '../panel/dsi/switches.ts'
import { setFlags } from '../panel/errors.ts'
import { hexByte } from '../panel/units.ts'
import { DSC_RULES } from './dsi-compression.ts'
import { modeTitle, type Rule } from './rule.ts'

const MOST_LANES = { dphy: 4, cphy: 3 }

function stepMisfit(step: DsiStep, sequence: string, index: number): string | undefined {
  const packet = statesLongPacket(step) ? undefined : statedPacket(step)
  const misfit = packet && typeMisfit(packet.stated)
  return (
    misfit &&
    `dsi.${sequence}[${index}]: ${misfit.text}; a driver sends ${packet.bytes.length} as type ${hexByte(packet.type)}`
  )
}

export const DSI_RULES: Rule[] = [
  {
    name: 'dsi-unsupported',
    topic: 'bus',
    *check(panel) {
      for (const text of controlOf(panel)?.unsupported ?? [])
        yield ['warning', `the descriptor lacks ${text}, so no driver is written`]
    },
  },
  {
    name: 'dsi-unread-commands',
    topic: 'bus',
    *check(panel) {
      const dsi = controlOf(panel)
      const gap = dsi?.unreadCommands?.length && startUpGap(dsi)
      if (!gap) return
      yield [
        'error',
        `the panel ${gap}, and its source has commands that were not read: ${dsi.unreadCommands?.join(', ')}. Add what it needs to ${controlBusOf(panel)}.on, or pass --force`,
      ]
    },
  },
  {
    name: 'dsi-connector',
    topic: 'bus',
    *check({ connector = 'dsi', dsi }) {
      if (connector === 'dsi' || !needsOwnDriver(dsi)) return
      const fix =
        connector === 'dpi' || connector === 'spi'
          ? `if they go over SPI, move them there with ${setFlags('spi.bus=3-wire')} or ${setFlags('spi.bus=4-wire')}`
          : `use ${setFlags('connector=dsi')}`
      yield ['error', `the panel has DSI commands or a reset, and its connector is ${connector}; ${fix}`]
    },
  },
  {
    name: 'dsi-lanes',
    topic: 'bus',
    *check({ dsi }) {
      const { lanes, links, phy = 'dphy', laneMap }: Dsi = dsi ?? {}
      if (lanes === undefined) return
      if ((links === 2 || phy === 'cphy') && lanes > MOST_LANES[phy]) {
        const most = phy === 'cphy' ? 'a C-PHY link has at most 3 trios' : 'it counts one link, which has at most 4'
        yield ['error', `dsi.lanes is ${lanes}, and ${most}; pass ${setFlags('dsi.lanes=N')}`]
      }
      if (laneMap && laneMap.length !== lanes) {
        yield ['error', `dsi.laneMap has ${laneMap.length} entries, and dsi.lanes is ${lanes}; give one for each lane`]
      }
    },
  },
  {
    name: 'dsi-dual-link',
    topic: 'bus',
    *check({ dsi }, modes) {
      if (dsi?.links !== 2) return
      for (const [index, mode] of modes.entries()) {
        if ([mode.hdisplay, mode.hsyncStart, mode.hsyncEnd, mode.htotal].every((pixels) => pixels % 2 === 0)) continue
        yield [
          mode.hdisplay % 2 === 0 ? 'warning' : 'error',
          `${modeTitle(mode, index)} has an odd horizontal figure, and two links each take half; give twice the figures of one link`,
        ]
      }
    },
  },
  {
    name: 'dsi-mode-commands',
    topic: 'bus',
    *check({ dsi }, modes) {
      for (const { for: key } of dsi?.modeCommands ?? []) {
        const keys = modes.map(modeKey)
        if (keys.includes(key)) continue
        yield [
          'warning',
          `dsi.modeCommands has commands for ${key}, which are never sent, because the modes are ${keys.join(', ') || 'missing'}; fix its "for"`,
        ]
      }
    },
  },
  {
    name: 'dsi-reset',
    topic: 'power',
    *check(panel) {
      const [bus, control] = [controlBusOf(panel), controlOf(panel)]
      // panel-mipi-dbi gives a pulse of its own.
      if (!hasResetPin(control) || panel.connector === 'spi') return
      const afterPulse = resetStates(control).at(-1)?.asserted
      const afterSteps = dsiOfEachMode(panel).map((dsi) => levelsOf(dsi, STARTING, 'pin', 'reset').at(-1))
      if (afterPulse && afterSteps.includes(undefined)) {
        yield [
          'error',
          `${bus}.reset ends with the panel held in reset; end it with a release or, if the pin resets while high, swap assert and release`,
        ]
      } else if (afterSteps.some((asserted) => asserted ?? afterPulse ?? true)) {
        yield [
          'error',
          `the panel is still held in reset after ${bus}.on and ${bus}.postOn; add the step "release: reset" or, if the pin resets while high, swap assert and release`,
        ]
      }
    },
  },
  {
    name: 'dsi-steps',
    topic: 'power',
    *check(panel) {
      for (const fault of stepFaults(panel)) yield ['error', fault]
    },
  },
  {
    name: 'dsi-pin-left-on',
    topic: 'power',
    *check(panel) {
      for (const { name, startsAsserted } of controlOf(panel)?.pins ?? []) {
        if (startsAsserted || !dsiOfEachMode(panel).some((dsi) => levelsOf(dsi, SEQUENCE_NAMES, 'pin', name).at(-1)))
          continue
        yield [
          'warning',
          `the pin ${name} stays asserted while the panel is off; add the step "release: ${name}" to ${controlBusOf(panel)}.off`,
        ]
      }
    },
  },
  {
    name: 'dsi-supply-delay',
    topic: 'power',
    *check(panel) {
      const plan = supplyPlan(dsiOfEachMode(panel)[0] ?? {})
      for (const [index, supply] of suppliesOf(controlOf(panel)).entries()) {
        for (const key of ['onDelay', 'offDelay'] as const) {
          if (!supply[key] || plan[index]?.[key]) continue
          yield [
            'warning',
            `the ${key} of ${supply.name} is not used, because a step switches that supply; move the wait to the steps`,
          ]
        }
      }
    },
  },
  {
    name: 'dsi-packet-type',
    topic: 'bus',
    *check({ dsi }) {
      for (const name of SEQUENCE_NAMES) {
        const misfits = (dsi?.[name] ?? []).map((step, index) => stepMisfit(step, name, index)).filter(Boolean)
        const [first] = misfits
        if (first)
          yield ['warning', misfits.length > 1 ? `${first} (and ${misfits.length - 1} more do not fit)` : first]
      }
    },
  },
  ...DSC_RULES,
]
