// An interval of the power sequence, made of the sheet's rows as an assistant gives them.
import { frameRatesOf, fromFrames } from '../formats/datasheet/power/frames.ts'
import { PanelkitError, setFlags, usageError } from '../panel/errors.ts'
import { preferredFirst, refreshRate } from '../panel/mode.ts'
import type { Interval, IntervalName, Panel, Range } from '../panel/panel.ts'
import { rounded } from '../panel/units.ts'
import { chained } from '../review/power-rows.ts'

export const INTERVAL_MEANINGS: Record<IntervalName, string> = {
  supplyRise: 'the logic supply (VDD, VCC) rising from 10% to 90%; its max counts',
  supplyToBlackVideo: 'eDP: supply at 90% to the panel showing black by itself (T2)',
  supplyToHpd: 'eDP: supply at 90% to HPD high (T3); its max counts',
  supplyToVideo: 'supply at 90% to the start of the video signals (RGB, LVDS or DSI data and clock)',
  videoToPicture: 'eDP: start of valid video to the picture being shown (T7); its max counts',
  videoToBacklight:
    'start of the video signals to backlight on (the last of LED supply, PWM and enable to come on), through any DISP or standby step between them',
  backlightOffToVideoOff:
    'backlight off (the first of LED enable, PWM and supply to go off) to the end of the video signals, through any DISP or standby step',
  videoOffToSupplyOff: 'end of the video signals to the supply starting to fall',
  supplyFall: 'the logic supply falling from 90% to 10%; its max counts',
  supplyOffTime: 'supply at 10% to the start of its next rise',
  ledSupplyRise: "the backlight's supply rising",
  ledSupplyToPwm: 'backlight supply up to the start of PWM',
  pwmToLedEnable: 'start of PWM to backlight enable high',
  ledDisableToPwmOff: 'backlight enable low to the end of PWM',
  pwmOffToLedSupplyOff: 'end of PWM to the backlight supply starting to fall',
  ledSupplyFall: "the backlight's supply falling",
}

export const TIME_UNITS = ['ms', 'us', 's', 'frames'] as const

export interface SheetRow extends Range {
  symbol?: string
  unit: (typeof TIME_UNITS)[number]
}

function framesInMs(frames: Range, panel: Panel): Interval {
  const rates = frameRatesOf(panel)
  if (!rates) throw new PanelkitError('missing-fact', 'a time in frames needs the frame rate; answer the mode first')
  if ((frames.min ?? 0) > (frames.max ?? Infinity)) throw usageError(`min ${frames.min} is above max ${frames.max}`)
  const { range, conversion } = fromFrames(frames, rates)
  return { ...range, description: conversion }
}

export function rowInMs({ symbol, unit, min, typ, max }: SheetRow, panel: Panel): Interval {
  if (unit === 'frames') return { symbol, ...framesInMs({ min, typ, max }, panel) }
  const factor = { ms: 1, us: 0.001, s: 1000 }[unit]
  const ms = (figure?: number) => (figure === undefined ? undefined : Number(rounded(figure * factor, 6)))
  return { symbol, min: ms(min), typ: ms(typ), max: ms(max) }
}

export function intervalOfRows(rows: readonly SheetRow[], panel: Panel): Interval {
  const parts = rows.map((row) => rowInMs(row, panel))
  const description = parts.flatMap((part) => part.description ?? []).join('; ')
  return { ...chained(parts), ...(description && { description }) }
}

export function rangeWords(range: Range, unit: string): string {
  const bounds = (['min', 'typ', 'max'] as const).filter((bound) => range[bound] !== undefined)
  return `${bounds.map((bound) => `${bound} ${rounded(range[bound] ?? 0, 3)}`).join(', ')} ${unit}`
}

/** Why a wait in frames is longer than the mode needs, and what the mode alone would need. */
function slowRateWords(path: string, rows: readonly SheetRow[], panel: Panel): string {
  const [mode] = preferredFirst(panel)
  const { min } = intervalOfRows(rows, panel)
  const least = mode && intervalOfRows(rows, { modes: [mode] }).min
  if (!mode || !least || least === min) return ''
  const shorter = setFlags(`${path}.min=${least}`)
  return `. So the wait holds in every mode that the sheet allows. A person whose board never runs below ${rounded(refreshRate(mode), 1)} Hz can shorten it to ${least} ms, on the review page or with ${shorter}`
}

/** The rows as the sheet prints them, and what they come to if that is not plain. */
export function rowsInWords(path: string, rows: readonly SheetRow[], panel: Panel): string {
  const printed = rows.map((row) => `${row.symbol ?? ''} ${rangeWords(row, row.unit)}`.trim()).join(' + ')
  if (rows.length === 1 && rows[0]?.unit === 'ms') return printed
  const { description, ...range } = intervalOfRows(rows, panel)
  const conversion = description ? ` (${description})${slowRateWords(path, rows, panel)}` : ''
  return `${printed} = ${rangeWords(range, 'ms')}${conversion}`
}

/** A symbol that the reader did not recognise as one is the row's description. */
export const isSameSymbol = (read: Interval, { symbol }: SheetRow): boolean =>
  symbol !== undefined && symbol.toLowerCase() === (read.symbol ?? read.description)?.toLowerCase()

/** A time on an arrow, such as ">10ms", has no name, so only its figures tell which row it is. */
export function isSameRow(read: Interval, row: SheetRow, panel: Panel): boolean {
  if (isSameSymbol(read, row)) return true
  if (read.symbol || row.symbol || !/^\P{L}*(?:[mµμu]?s)?$/iu.test(read.description ?? '')) return false
  const { min, max } = rowInMs(row, panel)
  return min === read.min && max === read.max
}

const WAITS: IntervalName[] = ['supplyToVideo', 'videoToBacklight', 'backlightOffToVideoOff', 'supplyOffTime']

/** Such a row would close the question, and give no delay. */
export function refuseTypicalWait(name: IntervalName, rows: readonly SheetRow[]): void {
  if (WAITS.includes(name) && rows.some(({ min, typ }) => min === undefined && typ !== undefined))
    throw usageError(`${name}: no delay follows from a typical time; give it as min too, and say so in the reason`)
}
