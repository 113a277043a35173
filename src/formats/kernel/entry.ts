// One panel's part of a driver: definitions and table rows. `write.ts` prints them; a patch puts them in place.

import { missingFact, PanelkitError } from '../../panel/errors.ts'
import type { Question } from '../../panel/evidence.ts'
import type { ReportOptions } from '../../panel/finding.ts'
import { preferredFirst } from '../../panel/mode.ts'
import { MODE_SETTINGS } from '../../panel/mode-fields.ts'
import { openDelays } from '../../panel/open-delays.ts'
import { edidIdLabel, type Panel, type Reading } from '../../panel/panel.ts'
import { cChar, claimName, cString, elementLines, identifierFor, structLines } from './c-text.ts'
import {
  delayFixme,
  openDelayFindings,
  unstatedDelayFindings,
  unstatedEdpDelays,
  withCautiousDelays,
} from './delay-fixme.ts'
import { absentDelays, losses, requireFacts } from './entry-facts.ts'
import { requireSupport } from './entry-support.ts'
import { withoutNewerDelays } from './newer-delays.ts'
import { DEFAULT_TARGET, type TargetOptions } from './target/target.ts'
import { withTiming } from './timing-entry.ts'
import type { DRIVER_FILES } from './tree-layout.ts'
import {
  delayStructLines,
  delayStructName,
  descriptorDefinitions,
  isDsiEntry,
  isForEdpDriver,
  modeMembers,
} from './write-structs.ts'

export type Driver = keyof typeof DRIVER_FILES
export type Table = 'platform_of_match' | 'dsi_of_match' | 'edp_panels'

/** What a driver's source says of an entry and a descriptor has no place for. */
export interface KernelOrigin {
  /** The descriptor's name in C. */
  identifier?: string
  /** Every compatible that shares the descriptor; the first is the panel's own. */
  compatibles?: string[]
  /** The row's mode replaces the EDID's. */
  overrideEdidMode?: boolean
}

/** One panel of a kernel driver's source. */
export interface KernelReading extends Reading {
  origin?: KernelOrigin
}

/** How to write a panel's entry for panel-simple or panel-edp. */
export interface KernelEntryOptions extends ReportOptions, TargetOptions {
  /** Write a `display_timing` with the ranges of the panel's limits, in place of its modes. */
  timing?: boolean
  /** Write what can be written, and report missing facts in place of throwing. */
  force?: boolean
  /** eDP: make the driver use the preferred mode in place of the EDID's (`EDP_PANEL_ENTRY2`). */
  overrideEdidMode?: boolean
  /** The reading's open questions. Each that is about a delay becomes a FIXME. */
  questions?: readonly Question[]
}

/** The names that one C file has given out. */
export interface Scope {
  taken: Set<string>
  /** Delay structs that exist, by the name that their values suggest. */
  delays: Map<string, string>
}

export interface Entry {
  driver: Driver
  table: Table
  /** One list of lines a struct. */
  definitions: string[][]
  /** An eDP row's delay struct, unless the scope had one. */
  delayStruct?: string[]
  /** A match-table row is its members' lines, without braces. */
  rows: string[][]
}

function descriptorEntry({ panel, origin }: KernelReading, { taken }: Scope, options: KernelEntryOptions): Entry {
  const { target = DEFAULT_TARGET, report } = options
  // Under another compatible it is another panel, which inherits no names.
  const kept = origin?.compatibles?.[0] === panel.compatible ? origin : undefined
  const name = claimName(taken, kept?.identifier ?? identifierFor(panel.compatible ?? panel.model ?? 'unnamed'))
  const compatibles = kept?.compatibles ?? (panel.compatible ? [panel.compatible] : [])
  return {
    driver: isForEdpDriver(panel, target) ? 'panel-edp' : 'panel-simple',
    table: isDsiEntry(panel) ? 'dsi_of_match' : 'platform_of_match',
    definitions: descriptorDefinitions(panel, name, taken, { target, report }),
    rows: compatibles.map((compatible) => elementLines({ compatible: cString(compatible), data: `&${name}` })),
  }
}

/** The name that panel-edp compares with the EDID's strings, and prints when it detects the panel. */
export const edpRowName = ({ edid, model }: Panel): string => edid?.name || model || 'Unknown'

function edpEntry(panel: Panel, overrideEdidMode: boolean, { taken, delays }: Scope): Entry {
  const { vendor = '', productId = 0 } = panel.edid ?? {}
  const entry: Entry = { driver: 'panel-edp', table: 'edp_panels', definitions: [], rows: [] }
  const usualName = delayStructName(panel.delay)
  let delay = delays.get(usualName)
  if (delay === undefined) {
    delay = claimName(taken, usualName)
    delays.set(usualName, delay)
    entry.delayStruct = delayStructLines(delay, panel.delay)
  }
  const id = `0x${productId.toString(16).padStart(4, '0')}`
  const fields = [...Array.from(vendor, cChar), id, `&${delay}`, cString(edpRowName(panel))].join(', ')
  if (!overrideEdidMode) return { ...entry, rows: [[`\tEDP_PANEL_ENTRY(${fields}),`]] }
  const [mode] = preferredFirst(panel)
  if (!mode) throw missingFact("there is no mode to replace the EDID's", ...MODE_SETTINGS)
  const name = claimName(taken, `${identifierFor(`${vendor},${id.slice(2)}`)}_mode`)
  return {
    ...entry,
    definitions: [structLines('drm_display_mode', name, modeMembers(mode))],
    rows: [[`\tEDP_PANEL_ENTRY2(${fields},`, `\t\t\t &${name}),`]],
  }
}

function plainEntry(reading: KernelReading, scope: Scope, options: KernelEntryOptions): Entry {
  const { target = DEFAULT_TARGET } = options
  const { origin } = reading
  const isRow = isForEdpDriver(reading.panel, target) && edidIdLabel(reading.panel.edid) !== undefined
  if (isRow && options.timing) {
    const message =
      "a row of panel-edp has no display_timing, because the mode comes from the panel's EDID; leave out --timing"
    throw new PanelkitError('unsupported', message)
  }
  const panel = options.timing ? withTiming(reading.panel, options) : reading.panel
  const overrideEdidMode = isRow && (options.overrideEdidMode ?? origin?.overrideEdidMode ?? false)
  requireSupport(panel, { ...options, overrideEdidMode })
  // In a driver's own source, an absent delay is its author's choice.
  for (const finding of [...(origin ? [] : absentDelays(panel)), ...losses(panel)]) options.report?.(finding)
  return isRow ? edpEntry(panel, overrideEdidMode, scope) : descriptorEntry({ ...reading, panel }, scope, options)
}

/** An eDP row has the FIXME itself, since its delay struct may serve other panels. */
export function buildEntry(reading: KernelReading, scope: Scope, options: KernelEntryOptions): Entry {
  const { panel, questions = options.questions } = reading
  const { target = DEFAULT_TARGET } = options
  const asked = openDelays(panel, questions)
  const gaps = requireFacts(withCautiousDelays(panel, asked), options.force, target)
  const unstated = !reading.origin && isForEdpDriver(panel, target) ? unstatedEdpDelays(panel, asked) : []
  const open = [...asked, ...unstated]
  for (const finding of gaps) options.report?.(finding)
  const written = withoutNewerDelays(withCautiousDelays(panel, open), options)
  const entry = plainEntry({ ...reading, panel: written }, scope, options)
  for (const finding of [...openDelayFindings(panel, asked), ...unstatedDelayFindings(panel, unstated)])
    options.report?.(finding)
  const isRow = entry.table === 'edp_panels'
  const marked = isRow ? entry.rows[0] : entry.definitions.at(-1)
  marked?.unshift(...delayFixme(panel, open, isRow ? '\t' : ''))
  return entry
}
