// panel-simple.c, panel-edp.c, a fragment of either, or a patch that adds to them.

import type { MacroOptions } from '../../c/preprocess/user-macros.ts'
import { PanelkitError } from '../../panel/errors.ts'
import type { Panel, Source } from '../../panel/panel.ts'
import { atLine } from '../../panel/rules.ts'
import { isCompatible } from '../../panel/schema/bounds.ts'
import { present } from '../../support/present.ts'
import { refuseIfTooLarge } from '../../support/size-limit.ts'
import { asText } from '../../support/text.ts'
import { tracer } from '../../support/trace.ts'
import type { Definition } from './c-definitions.ts'
import { identifierFor } from './c-text.ts'
import { DESCRIPTOR_TYPES, type DriverSource, type MatchRow, parseDriverSource, SIGNAL_TYPES } from './driver-source.ts'
import type { KernelReading } from './entry.ts'
import { readEdpRow } from './read-edp-row.ts'
import { isOwnDescriptor, readOwnDescriptor, readOwnDriver } from './read-own-descriptor.ts'
import { readDescriptor, readSignals } from './read-structs.ts'
import { type Context, contextOf, reportIn, unreadable } from './struct-reader.ts'

const trace = tracer('kernel')

/** Rows whose panel is described by the device tree or the EDID. */
const isGeneric = ({ compatible, data }: MatchRow) => ['panel-dpi', 'edp-panel'].includes(compatible) || data === 'NULL'

/** The result of `readKernelSource`. */
export interface KernelSource extends Source {
  readings: KernelReading[]
}

/** The header of a file that a series changes beside its C. */
const OTHER_FILE = /^\+\+\+ \S*(?:Kconfig|Makefile|MAINTAINERS|defconfig|\.(?:yaml|txt|rst|dts[io]?))(?:\s|$)/

/** Of a patch, the lines that it adds to C files, each where it stood so that line numbers hold. */
export function addedLines(text: string): string {
  if (!/^(@@ -\d|\+static |\+[ \t]{1,16}EDP_PANEL_ENTRY)/m.test(text)) return text
  let isC = true
  function added(line: string): string {
    if (!line.startsWith('+++ ')) return isC && line.startsWith('+') ? line.slice(1) : ''
    isC = !OTHER_FILE.test(line)
    return ''
  }
  return text.split('\n').map(added).join('\n')
}

/** The descriptors of the tables that start with the `edp-panel` row, which are panel-edp's. */
function edpDescriptors({ definitions, matchRows }: DriverSource): Set<string | undefined> {
  const tables = definitions.filter(({ type }) => type === 'of_device_id')
  const names = new Set<string | undefined>()
  let table = 0
  let edpUntil = 0
  for (const { compatible, data, line } of matchRows) {
    while ((tables[table]?.endLine ?? line) < line) table++
    if (compatible === 'edp-panel') edpUntil = tables[table]?.endLine ?? Infinity
    if (line <= edpUntil) names.add(data)
  }
  return names
}

function descriptorReading(context: Context, name: string, rows: MatchRow[], read: () => Panel): KernelReading {
  const valid = rows.filter(
    ({ compatible, line }) =>
      isCompatible(compatible) || unreadable(context, line, `"${compatible.slice(0, 80)}" is not a valid compatible`),
  )
  const all = valid.map(({ compatible }) => compatible)
  // Of several compatibles, the one that the descriptor is named after is its own.
  const compatible = all.find((candidate) => identifierFor(candidate) === name) ?? all[0]
  const others = all.filter((other) => other !== compatible)
  const panel: Panel = present({ compatible, ...read() })
  const origin = { identifier: name, compatibles: compatible ? [compatible, ...others] : [] }
  return {
    panel,
    findings: context.findings,
    aliases: [name, ...others],
    origin,
    locations: context.locations,
    ...(others.length > 0 && { unsaved: [`that it also serves ${others.join(', ')}`] }),
  }
}

function noteRedefinitions(file: Context, definitions: readonly Definition[]): void {
  for (const definition of definitions) {
    const { name, type, line } = definition
    const first = file.definitions.get(name)
    if (first === definition || type === 'of_device_id' || type === 'edp_panel_entry') continue
    const text = `${name} is defined again; the definition at line ${first?.line} was read`
    reportIn(file)('kernel-duplicate', text, atLine(line))
  }
}

const definitionsOf = ({ definitions }: Context, types: readonly string[]) =>
  [...definitions.values()].filter(({ type }) => types.includes(type))

/** The match-table rows of each descriptor, by its name. */
function rowsByDescriptor(file: Context, matchRows: readonly MatchRow[]): Map<string, MatchRow[]> {
  const rows = new Map(definitionsOf(file, DESCRIPTOR_TYPES).map(({ name }) => [name, [] as MatchRow[]]))
  const firstLines = new Map<string, number>()
  for (const row of matchRows) {
    const { compatible, data = '', line } = row
    if (isGeneric(row)) continue
    const label = `"${compatible.slice(0, 80)}"`
    const first = firstLines.get(compatible)
    if (first)
      reportIn(file)('kernel-duplicate', `${label} is listed again; the row at line ${first} wins`, atLine(line))
    else if (rows.has(data)) rows.get(data)?.push(row)
    else reportIn(file)('kernel-no-descriptor', `${label} points to no panel_desc in this text`, atLine(line))
    firstLines.set(compatible, first ?? line)
  }
  return rows
}

const isOfOwnDriver = ({ findings }: KernelReading) => findings.some(({ rule }) => rule === 'kernel-own-descriptor')

/** A reading for each descriptor, then for each eDP row, then for each mode or timing that nothing refers to. */
function readDriverSource(source: DriverSource): KernelSource {
  const { descriptorMembers, isOwnDsiDriver, isBeforeEdpDriver, openIfs } = source
  const file = { ...contextOf(source.definitions), isBeforeEdpDriver, openIfs }
  const fresh = (): Context => ({ ...file, findings: [], locations: {} })
  noteRedefinitions(file, source.definitions)
  const rows = rowsByDescriptor(file, isOwnDsiDriver ? [] : source.matchRows)
  const edp = edpDescriptors(source)
  const readings = definitionsOf(file, DESCRIPTOR_TYPES).map((definition) => {
    const context = fresh()
    const { name } = definition
    return descriptorReading(context, name, rows.get(name) ?? [], () =>
      isOwnDescriptor(definition, descriptorMembers)
        ? readOwnDescriptor(context, definition, descriptorMembers)
        : readDescriptor(context, definition, edp.has(name)),
    )
  })
  for (const row of source.edpRows) {
    const context = fresh()
    const reading = readEdpRow(context, row)
    if (reading) readings.push(reading)
    else file.findings.push(...context.findings)
  }
  for (const definition of definitionsOf(file, SIGNAL_TYPES)) {
    // `struct drm_display_mode mode = *other;` in a function is no panel, and nor is `= {};`, which the code fills.
    const { value } = definition
    if (file.used.has(definition) || (value && ('tokens' in value || value.items.length === 0))) continue
    const context = fresh()
    const panel = (isOwnDsiDriver ? readOwnDriver : readSignals)(context, definition)
    readings.push({ panel, findings: context.findings, aliases: [definition.name], locations: context.locations })
  }
  for (const reading of readings.filter(isOfOwnDriver)) reading.hasOwnDriver = true
  trace('%d definitions, %d panels', source.definitions.length, readings.length)
  return { readings, findings: file.findings }
}

/** The panels in C text: a panel driver, a fragment of one, or a patch that adds to one. */
export function readKernelSource(input: string | Uint8Array, options: MacroOptions = {}): KernelSource {
  refuseIfTooLarge('kernel source', input.length)
  const source = readDriverSource(parseDriverSource(addedLines(asText(input)), options))
  if (source.readings.length > 0) return source
  const cause = source.findings[0]?.message
  throw new PanelkitError(
    'invalid-input',
    `the C text defines no panel_desc, drm_display_mode, display_timing or EDP_PANEL_ENTRY row${cause ? ` (${cause})` : ''}`,
  )
}
