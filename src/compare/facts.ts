// The single facts of two panels: their names, links, polarities and ratings.

import { BUS_FLAG_BITS, type BusFlag, type TimingFlag } from '../panel/constants.ts'
import { brightnessWrite, dcsBrightness } from '../panel/dsi/brightness.ts'
import { usesLaterRateControl } from '../panel/dsi/dsc.ts'
import { needsOwnDriver } from '../panel/dsi/dsi.ts'
import { usualMode } from '../panel/dsi/packets.ts'
import { rangesOf } from '../panel/fields.ts'
import { preferredFirst } from '../panel/mode.ts'
import { edidIdLabel, INTERVAL_NAMES, type Panel } from '../panel/panel.ts'
import { valueAt } from '../panel/paths.ts'
import { hexByte } from '../panel/units.ts'
import { isInferred, type Row, type Side, shownValue } from './rows.ts'

export interface Fact {
  path: string
  unit?: string
  /** The default is the descriptor's value at `path`. */
  read?: (side: Side) => unknown
  /** Code that drives this panel must state it. */
  isNeeded?: (panel: Panel) => boolean
}

const always = () => true
export const isDpi = ({ connector }: Panel): boolean => connector === 'dpi'

/** A fact of the link whose absence has a meaning, once a source describes the link in full. */
const linkFact = (name: string, absent: unknown): Fact => ({
  path: `dsi.${name}`,
  read: ({ panel: { dsi }, isComplete }) =>
    valueAt(dsi, name) ?? (dsi && (isComplete || needsOwnDriver(dsi)) ? absent : undefined),
})

/** A timing may hold the same polarity under a name of its own. */
const busFact = (name: string, flags: [BusFlag, TimingFlag?][]): Fact => ({
  path: `busFlags.${name}`,
  isNeeded: isDpi,
  read: ({ panel: { busFlags = [], timings } }) =>
    (flags.find(([flag]) => busFlags.some((own) => BUS_FLAG_BITS[own] === BUS_FLAG_BITS[flag])) ??
      flags.find(([, flag]) => flag && timings?.[0]?.flags?.includes(flag)))?.[0],
})

const dscFact = (name: string, absent?: unknown): Fact => ({
  path: `dsi.dsc.${name}`,
  read: ({ panel: { dsi } }) => dsi?.dsc && (valueAt(dsi.dsc, name) ?? absent),
})

const dimsByDcs = ({ backlight }: Panel) => backlight?.control?.includes('dcs') || undefined

const RANGES = [
  ...[...rangesOf('limits'), ...rangesOf('supply'), ...rangesOf('backlight')],
  ...INTERVAL_NAMES.map((name) => ({ path: `powerSequence.${name}`, unit: 'ms' })),
]

const FACTS: Fact[] = [
  // A compatible that was made up from a model's name is only a proposal.
  { path: 'compatible', read: ({ panel }) => (isInferred(panel, 'compatible') ? undefined : panel.compatible) },
  { path: 'edid', read: ({ panel }) => edidIdLabel(panel.edid) },
  { path: 'connector' },
  { path: 'links' },
  { path: 'edp.lanes' },
  { path: 'edp.linkRate', unit: 'Mbit/s' },
  { path: 'bpc' },
  { path: 'busFormat', isNeeded: ({ connector }) => connector === 'lvds' || connector === 'dpi' },
  busFact('dataEnable', [
    ['DE_LOW', 'DE_LOW'],
    ['DE_HIGH', 'DE_HIGH'],
  ]),
  busFact('pixelEdge', [
    ['PIXDATA_DRIVE_POSEDGE', 'PIXDATA_POSEDGE'],
    ['PIXDATA_DRIVE_NEGEDGE', 'PIXDATA_NEGEDGE'],
  ]),
  { ...busFact('syncEdge', [['SYNC_DRIVE_POSEDGE'], ['SYNC_DRIVE_NEGEDGE']]), isNeeded: undefined },
  busFact('bitOrder', [['DATA_MSB_TO_LSB'], ['DATA_LSB_TO_MSB']]),
  busFact('sharpSignals', [['SHARP_SIGNALS']]),
  { path: 'dsi.lanes', isNeeded: always },
  { path: 'dsi.format', isNeeded: always },
  { path: 'dsi.flags', read: ({ panel: { dsi }, isComplete }) => dsi?.flags ?? (dsi && isComplete ? [] : undefined) },
  linkFact('links', 1),
  { path: 'dsi.phy' },
  { path: 'dsi.laneMap', read: ({ panel }) => panel.dsi?.laneMap?.join(' ') },
  linkFact('dsc.version', 'no compression'),
  ...['sliceWidth', 'sliceHeight', 'bitsPerComponent', 'bitsPerPixel'].map((name) => dscFact(name)),
  ...[dscFact('slicesPerPacket', 1), dscFact('blockPrediction', false)],
  { path: 'dsi.dsc.scr', read: ({ panel: { dsi } }) => dsi?.dsc && usesLaterRateControl(dsi.dsc) },
  linkFact('unsupported', []),
  linkFact('unreadCommands', []),
  { path: 'spi.bus', isNeeded: always },
  { path: 'spi.mode' },
  { path: 'spi.maxFrequency', unit: 'Hz' },
  { path: 'spi.writeOnly' },
  { path: 'spi.format', read: ({ panel }) => panel.spi?.format ?? (panel.connector === 'spi' ? 'RGB565' : undefined) },
  ...['spi.unsupported', 'spi.unreadCommands'].map((path) => ({ path })),
  { path: 'backlight.kind' },
  { path: 'backlight.control' },
  {
    path: 'dsi.brightnessMode',
    read: ({ panel }) => dimsByDcs(panel) && (panel.dsi?.brightnessMode ?? usualMode(panel.dsi)),
  },
  {
    path: 'dsi.brightnessCommand',
    read: ({ panel }) => dimsByDcs(panel) && hexByte(brightnessWrite(0, dcsBrightness(panel))[0] ?? 0),
  },
  { path: 'dsi.brightnessRepeats', read: ({ panel }) => dimsByDcs(panel) && (dcsBrightness(panel).own?.repeats ?? 1) },
  { path: 'dsi.brightnessLsbFirst', read: ({ panel }) => dimsByDcs(panel) && Boolean(panel.dsi?.brightnessLsbFirst) },
  ...RANGES.flatMap(({ path, unit }) => ['min', 'typ', 'max'].map((bound) => ({ path: `${path}.${bound}`, unit }))),
]

/** A list is a set of names. */
function textOf({ path, unit, read }: Fact, side: Side): string | undefined {
  const value = read ? read(side) : valueAt(side.panel, path)
  if (value === undefined) return undefined
  return Array.isArray(value) ? value.toSorted().join(' ') || 'none' : `${value}${unit ? ` ${unit}` : ''}`
}

export const MISSING = 'the panel needs it'

/** `otherFact` is for a fact that the other side holds at another path. */
export function factRows(fact: Fact, reference: Side, other: Side, otherFact = fact): Row[] {
  const [ours, theirs] = [textOf(fact, reference), textOf(otherFact, other)]
  if (ours === undefined && theirs === undefined) return []
  const row = {
    path: otherFact.path,
    reference: ours === undefined ? undefined : shownValue(reference, ours, fact.path),
    other: theirs === undefined ? undefined : shownValue(other, theirs, otherFact.path),
  }
  if (ours !== undefined && theirs !== undefined) return [{ ...row, verdict: ours === theirs ? 'same' : 'different' }]
  const isOnlyDefault =
    /^(?:dsi\.|spi\.format)/.test(fact.path) && [reference, other].every(({ panel }) => !valueAt(panel, fact.path))
  if (isOnlyDefault) return []
  const isMissing = theirs === undefined && other.isComplete && fact.isNeeded?.(reference.panel)
  return [isMissing ? { ...row, verdict: 'different', reason: MISSING } : { ...row, verdict: 'unstated' }]
}

function sizeOf(panel: Panel): Panel['size'] {
  const { widthMm: width, heightMm: height } = preferredFirst(panel)[0] ?? {}
  return panel.size ?? (width && height ? { width, height } : undefined)
}

/** The kernel holds whole millimetres. */
function sizeRows(reference: Side, other: Side): Row[] {
  const [ours, theirs] = [sizeOf(reference.panel), sizeOf(other.panel)]
  const read = ({ panel }: Side) => {
    const size = sizeOf(panel)
    return size && `${size.width} × ${size.height}`
  }
  return factRows({ path: 'size', unit: 'mm', read }, reference, other).map((row) => {
    if (!ours || !theirs) return row
    const sides = ['width', 'height'] as const
    if (sides.every((side) => Math.round(ours[side]) === Math.round(theirs[side]))) return { ...row, verdict: 'same' }
    const isClose = sides.every((side) => Math.abs(ours[side] - theirs[side]) < 1)
    return isClose ? { ...row, verdict: 'compatible', reason: 'rounded another way' } : row
  })
}

export const compareFacts = (reference: Side, other: Side): Row[] => [
  ...FACTS.flatMap((fact) => factRows(fact, reference, other)),
  ...sizeRows(reference, other),
]
