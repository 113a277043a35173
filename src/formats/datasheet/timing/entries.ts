// A timing table as it is found. Its figures stay as the sheet has them, for one link or for the whole panel.
import type { Panel, Range } from '../../../panel/panel.ts'
import type { Row } from '../rows/rows.ts'
import type { Quantity } from './words.ts'

export interface Resolution {
  width: number
  height: number
}

/** What is known of the panel before its timings are read. */
export interface TimingContext extends Pick<Panel, 'connector' | 'links'> {
  resolution?: Resolution
  /** The frame rate of the EDID's first mode. */
  edidRate?: number
  /** The document is not the panel's own, so a table must show that it is for this resolution. */
  isForManyPanels?: boolean
}

export interface Entry {
  row: Row
  range: Range
  /** How the figures were worked out, where the row gives a time in their place. */
  derived?: string
}

/** One axis of one table, in clocks or lines. */
export type Block = { [Name in Quantity]?: Entry }

export interface TimingTable {
  h?: Block
  v?: Block
  /** Hz. */
  clock?: Entry
  /** Hz. */
  refresh?: Entry
  /** Its first row. */
  start: Row
  /** Its rows whose figures stand in no clear column. */
  unplaced: Row[]
  /** A porch that the table prints, but that could not be read as part of it. */
  lostPorch?: Row
  /** Its rows, used or not, that have an unknown unit or a figure that can be read in two ways. */
  unsure: Row[]
  /** The resolutions that its caption names. */
  caption?: Resolution[]
}

/** An LVDS or eDP panel follows the data enable signal, so it sees only the total. */
export const seesOnlyTotal = ({ connector }: TimingContext): boolean => connector === 'lvds' || connector === 'edp'

export const isOutside = (figure: number, { min = 0, max = Infinity }: Range = {}, slack = 0): boolean =>
  figure < min * (1 - slack) || figure > max * (1 + slack)

export const AXIS_NAMES = { h: 'horizontal', v: 'vertical' }

/** Hz: what a table that states no frame rate is taken to be near. */
export const USUAL_RATE = 60

/** A row's only figure is its typical one, unless it stands in another column. */
export const rangeOf = ({ range, figures }: Row): Range | undefined =>
  range ?? (figures.length === 1 ? { typ: figures[0] } : undefined)

export const entriesOf = (block: Block | undefined): Entry[] => Object.values(block ?? {})

/** The typical figure, or the only one that the row allows. */
export const typical = (entry?: Pick<Entry, 'range'>): number | undefined =>
  entry && (entry.range.typ ?? (entry.range.min === entry.range.max ? entry.range.min : undefined))

/** How far apart two figures are, as a share of either. */
export const offBy = (one: number, other: number): number => Math.abs(Math.log(one / other))
