// The commands file that panel-mipi-dbi loads.
import { DCS_WRITES, hexPair, payloadBytes } from '../../panel/dsi/commands.ts'
import { PanelkitError } from '../../panel/errors.ts'
import type { ReportOptions } from '../../panel/finding.ts'
import type { Panel } from '../../panel/panel.ts'
import { requireSpiCommands } from '../../panel/spi/refusal.ts'
import type { SpiStep } from '../../panel/spi/spi.ts'
import { concatBytes, latin1Bytes } from '../../support/bytes.ts'
import { dbiLosses, requireDbiPanel } from './kernel-driver.ts'
import { isWaitEntry, LONGEST_WAIT, MOST_PARAMETERS, VERSION } from './layout.ts'
import { DBI_MAGIC } from './recognise.ts'

const waitEntries = (ms = 0): number[] =>
  Array.from({ length: Math.ceil(ms / LONGEST_WAIT) }, (_, part) => [
    ...[0, 1],
    Math.min(ms - part * LONGEST_WAIT, LONGEST_WAIT),
  ]).flat()

function whyNotHeld(bytes: readonly number[]): string | undefined {
  const count = bytes.length - 1
  if (count > MOST_PARAMETERS) return `it has ${count} parameters, and the file holds at most ${MOST_PARAMETERS}`
  if (isWaitEntry(bytes)) return 'in the file, 00 with one parameter means a wait'
  if (bytes[0] === DCS_WRITES.write_memory_start[0] && count > 0)
    return 'the kernel takes its parameters for 16-bit pixels, and may exchange their bytes'
  return undefined
}

function stepEntries({ dcs, delay }: SpiStep, path: string): number[] {
  if (dcs === undefined) return waitEntries(delay)
  const [code = 0, ...parameters] = payloadBytes(dcs)
  const reason = whyNotHeld([code, ...parameters])
  if (!reason) return [code, parameters.length, ...parameters, ...waitEntries(delay)]
  const message = `panel-mipi-dbi cannot send the command ${hexPair(code)} of ${path}: ${reason}. Remove the step if the panel can do without it; otherwise the panel needs a driver of its own`
  throw new PanelkitError('unsupported', message)
}

/**
 * The file that panel-mipi-dbi loads for a DBI panel, as `/lib/firmware/COMPATIBLE.bin`. `report` receives what the
 * descriptor has and that driver cannot do.
 */
export function toDbiFirmware(panel: Panel, { report }: ReportOptions = {}): Uint8Array {
  requireDbiPanel(panel)
  requireSpiCommands(panel)
  const { spi } = panel
  const entries = (['on', 'postOn'] as const).flatMap((name) =>
    (spi?.[name] ?? []).map((step, index) => Uint8Array.from(stepEntries(step, `spi.${name}[${index}]`))),
  )
  for (const finding of dbiLosses(panel)) report?.(finding)
  return concatBytes([latin1Bytes(DBI_MAGIC), Uint8Array.of(VERSION), ...entries])
}
