// What is special about a driver whose commands go over SPI. They are converted as DSI's are, and then moved to `spi`.
import { dbiResetSteps } from '../../formats/dbi-firmware/kernel-driver.ts'
import { DCS_WRITES } from '../../panel/dsi/commands.ts'
import type { Dsi, DsiStep } from '../../panel/dsi/dsi.ts'
import { MISSING_COMMANDS } from '../../panel/dsi/missing-commands.ts'
import type { Finding } from '../../panel/finding.ts'
import type { Panel, Reading } from '../../panel/panel.ts'
import { DBI_RESET } from '../../panel/spi/mipi-dbi.ts'
import { withCommandsOnSpi } from '../../panel/spi/move-commands.ts'
import { present } from '../../support/present.ts'
import { type DriverEvent, isStarting } from '../events.ts'
import { inCode, isNotDbi, notDbi } from '../rules.ts'

/** The panel as it will be saved, whichever its bus. */
export const onOwnBus = (panel: Panel): Panel => (panel.spi ? withCommandsOnSpi({ panel, findings: [] }).panel : panel)

/**
 * Chips with registers of their own use the same framing, so that proves nothing. A chip that speaks DCS shows no
 * picture until it has had these two commands, which makers often send with a needless 00.
 */
export function doubtsOfDcs(events: readonly DriverEvent[]): Finding[] {
  const writes = events.filter((event) => event.kind === 'write').filter(isStarting)
  const sent = new Set(writes.map(({ packet }) => packet.bytes.join().replace(/,0$/, '')))
  const lacking = (['exit_sleep_mode', 'set_display_on'] as const).filter((name) => !sent.has(`${DCS_WRITES[name][0]}`))
  const text = `starts the panel without ${lacking.join(' or ')}, so its commands are not taken for those of MIPI DBI`
  return lacking.length > 0 ? [notDbi(text, writes[0] ? inCode(writes[0].place) : {})] : []
}

/** What else the run has found is about commands that are not given, unless it is about one of the other facts. */
export function refusedSpiReading(facts: Panel, findings: readonly Finding[]): Reading {
  const unsupported = [`${MISSING_COMMANDS} a driver whose SPI protocol a descriptor cannot hold`]
  const { bus: _bus, ...link } = facts.spi ?? {}
  const kept = findings.flatMap((finding) => {
    if (isNotDbi(finding)) return { ...finding, path: 'spi.on' }
    return finding.path && finding.path !== 'dsi.on' ? { ...finding, severity: 'warning' as const } : []
  })
  return { panel: { ...facts, spi: { ...link, unsupported } }, findings: kept }
}

function hasHelpersPulse(events: readonly DriverEvent[]): boolean {
  const next =
    events[events.findLastIndex((event) => isStarting(event) && event.kind === 'pin' && event.name === 'reset') - 1]
  return next?.kind === 'wait' && next.microseconds === DBI_RESET.pulse * 1000
}

/** The commands after a soft reset that comes first, with what is left of its wait. Undefined if there is none. */
function afterSoftReset({ reset, on: [first, ...others] = [] }: Dsi): DsiStep[] | undefined {
  const delay = (first?.delay ?? 0) - (reset ? DBI_RESET.afterSoftReset : DBI_RESET.afterSoftResetAlone)
  if (first?.dcs !== 'soft_reset' || delay < 0) return undefined
  return delay > 0 ? [{ delay }, ...others] : others
}

/** panel-mipi-dbi starts with the same reset pulse and soft reset as these drivers, so a descriptor leaves them to it. */
function withoutKernelStart(reading: Reading, events: readonly DriverEvent[]): Reading {
  const { dsi = {} } = reading.panel
  const isPulse = JSON.stringify(dsi.reset) === JSON.stringify([{ assert: 1 }, { release: DBI_RESET.afterPulse }])
  if (dsi.reset && !(isPulse && hasHelpersPulse(events))) return reading
  const on = afterSoftReset(dsi) ?? dsi.on
  const dropped = (dsi.on?.length ?? 0) - (on?.length ?? 0)
  const locations = Object.entries(reading.locations ?? {}).flatMap(([path, line]) => {
    const moved = path.replace(/(?<=^dsi\.on\.)\d+/, (index) => `${Number(index) - dropped}`)
    return moved.includes('.-1') ? [] : [[moved, line]]
  })
  return {
    ...reading,
    panel: { ...reading.panel, dsi: present({ ...dsi, reset: dsi.reset && dbiResetSteps(), on }) },
    locations: Object.fromEntries(locations),
    // These compare the driver with one that panelkit writes, and it writes none for a DBI panel.
    findings: reading.findings.filter(({ rule }) => rule !== 'code-reset-polarity' && rule !== 'code-power-differs'),
  }
}

export const spiReading = (reading: Reading, events: readonly DriverEvent[]): Reading =>
  withCommandsOnSpi(reading.panel.connector === 'spi' ? withoutKernelStart(reading, events) : reading)
