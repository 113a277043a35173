// Init code reads the same for either bus, so its readers give DSI steps. This moves them to a panel's `spi`.

import { controlBusOf } from '../control.ts'
import type { Dsi, DsiStep } from '../dsi/dsi.ts'
import { SEQUENCE_NAMES } from '../dsi/dsi.ts'
import { isMissingCommands } from '../dsi/missing-commands.ts'
import type { Question } from '../evidence.ts'
import type { Reading } from '../panel.ts'
import { SHARED_CONTROL_KEYS, SPI_BUS_LABELS, SPI_BUSES, type Spi, type SpiStep } from './spi.ts'

export const SPI_BUS_ASKED: Question = {
  topic: 'interface',
  cause: 'not-stated',
  text: 'Which kind of SPI carries the commands? A 4-wire panel has a D/C pin, also called DC, DCX or RS.',
  fields: [
    {
      path: 'spi.bus',
      label: 'kind of SPI',
      placeholder: 'KIND',
      choices: SPI_BUSES.map((value) => ({ value, label: SPI_BUS_LABELS[value] })),
    },
  ],
}

/** A datasheet's question for the init code has no field, because no setting gives that code. */
export const asksForInitCode = ({ topic, fields }: Question): boolean => topic === 'interface' && fields.length === 0

const isShared = (key: string) => SHARED_CONTROL_KEYS.some((shared) => shared === key)
const entriesWhere = (control: object, test: (key: string, value: unknown) => boolean) =>
  Object.fromEntries(Object.entries(control).filter(([key, value]) => test(key, value)))

/** A generic packet writes the same register as a DCS one, and SPI has only one way to write it. */
function spiStepsOf({ dcs, generic, assert, release, supplyOn, supplyOff, delay }: DsiStep): SpiStep[] {
  const fields = { dcs: dcs ?? (generic || undefined), assert, release, supplyOn, supplyOff, delay }
  const step = entriesWhere(fields, (_, value) => value !== undefined)
  return Object.keys(step).length > 0 ? [step] : []
}

function spiPartOf(dsi: Dsi): Spi {
  const spi: Spi = entriesWhere(dsi, isShared)
  for (const name of SEQUENCE_NAMES) if (dsi[name]) spi[name] = dsi[name].flatMap(spiStepsOf)
  const steps = SEQUENCE_NAMES.flatMap((name) => dsi[name] ?? [])
  const lacks = Object.entries({
    'the DSC of its DSI commands': dsi.dsc || steps.some(({ pps, compression }) => pps || compression),
    'the peripheral packets of its DSI commands': steps.some(({ peripheral }) => peripheral),
    'the second link of its DSI commands': dsi.links === 2,
    'the DSI commands of single modes': dsi.modeCommands?.length,
  }).flatMap(([what, isNeeded]) => (isNeeded ? what : []))
  return lacks.length > 0 ? { ...spi, unsupported: [...(spi.unsupported ?? []), ...lacks] } : spi
}

/** The reading with the paths of the shared keys under `to`, in its findings, its locations and its marks. */
function withPathsUnder(to: 'dsi' | 'spi', reading: Reading): Reading {
  const pattern = new RegExp(`\\b(?:dsi|spi)(?=\\.(?:${SHARED_CONTROL_KEYS.join('|')})\\b)`, 'g')
  const moved = (text: string) => text.replace(pattern, to)
  const isKept = (path = '') => to === 'dsi' || !moved(path).startsWith('dsi.')
  const rekeyed = (record: Record<string, string>) =>
    Object.fromEntries(Object.entries(record).flatMap(([path, text]) => (isKept(path) ? [[moved(path), text]] : [])))
  const { panel, findings, locations } = reading
  return {
    ...reading,
    panel: { ...panel, ...(panel.inferred && { inferred: rekeyed(panel.inferred) }) },
    findings: findings
      .filter(({ path }) => isKept(path))
      .map((found) => ({ ...found, message: moved(found.message), ...(found.path && { path: moved(found.path) }) })),
    ...(locations && { locations: rekeyed(locations) }),
  }
}

/** The reading with its DSI commands in `spi`, and without the DSI link. It asks for the kind of SPI if that is not known. */
export function withCommandsOnSpi(reading: Reading): Reading {
  const { dsi = {}, ...panel } = reading.panel
  const spi = { ...panel.spi, ...spiPartOf(dsi) }
  const { questions = [] } = reading
  const isOpen =
    !spi.bus &&
    !isMissingCommands(spi) &&
    !questions.some(({ fields }) => fields.some(({ path }) => path === 'spi.bus'))
  return withPathsUnder('spi', {
    ...reading,
    panel: { ...panel, spi },
    ...(isOpen && { questions: [...questions, SPI_BUS_ASKED] }),
  })
}

/** The reading with its SPI commands in `dsi`, for a user who knows that the panel takes them over DSI. */
export function withCommandsOnDsi(reading: Reading): Reading {
  const { spi = {}, inferred: { 'spi.bus': _kind, ...inferred } = {}, ...panel } = reading.panel
  return withPathsUnder('dsi', {
    ...reading,
    panel: {
      ...panel,
      connector: 'dsi',
      dsi: entriesWhere(spi, isShared),
      ...(Object.keys(inferred).length > 0 && { inferred }),
    },
    questions: reading.questions?.filter((question) => question !== SPI_BUS_ASKED),
  })
}

/** Applies `give`, which puts commands in `dsi`, to the bus that the panel has. A DPI panel can only take them over SPI. */
export function onControlBus(reading: Reading, give: (asDsi: Reading) => Reading): Reading {
  const { panel } = reading
  if (controlBusOf(panel) === 'dsi' && panel.connector !== 'dpi') return give(reading)
  const { spi = {}, dsi } = panel
  const asDsi = {
    ...panel,
    dsi: { ...dsi, ...entriesWhere(spi, isShared) },
    spi: entriesWhere(spi, (key) => !isShared(key)),
  }
  const findings = reading.findings.filter(({ rule }) => rule !== 'datasheet-spi-init')
  const questions = reading.questions?.filter((question) => !asksForInitCode(question))
  const given = give(withPathsUnder('dsi', { ...reading, panel: asDsi, findings, ...(questions && { questions }) }))
  const { connector: _assumed, ...unconnected } = given.panel
  return withCommandsOnSpi(panel.connector ? given : { ...given, panel: unconnected })
}
