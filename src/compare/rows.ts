// What a comparison is made of.

import { controlOf } from '../panel/control.ts'
import { isMissingCommands } from '../panel/dsi/missing-commands.ts'
import type { Panel, Reading } from '../panel/panel.ts'
import { isWithin } from '../panel/paths.ts'
import { present } from '../support/present.ts'
import type { DiffVerdict } from './verdict.ts'

/** What one side says. */
export interface DiffValue {
  /** With its unit, such as `48` or `wait 120 ms`. */
  text: string
  /** Such as `page 12` or `line 340`. */
  location?: string
  /** The source does not state it, and its reader worked it out. */
  inferred?: boolean
}

/** A row while it is not yet known by the letters of its sides. */
export interface Row {
  path: string
  verdict: DiffVerdict
  reference?: DiffValue
  other?: DiffValue
  reason?: string
  mode?: string
}

export interface Side {
  reading: Reading
  panel: Panel
  /** A kernel entry, or a driver that was run: what it lacks, the panel does not get. */
  isComplete: boolean
}

export function sideOf(reading: Reading): Side {
  const { panel, findings, hasOwnDriver } = reading
  const isPartlyRead =
    findings.some(({ rule }) => rule === 'kernel-own-descriptor') || isMissingCommands(controlOf(panel))
  return { reading, panel, isComplete: Boolean(hasOwnDriver || 'origin' in reading) && !isPartlyRead }
}

/** The place of `path`, or else of the nearest thing that holds it. */
function locationOf({ locations = {}, evidence = [] }: Reading, path: string): string | undefined {
  for (const keys = path.split('.'); keys.length > 0; keys.pop()) {
    const whole = keys.join('.')
    const found = locations[whole] ?? evidence.find((item) => item.path === whole && item.location)?.location
    if (found) return found
  }
  return undefined
}

export const isInferred = ({ inferred = {} }: Panel, path: string): boolean =>
  Object.keys(inferred).some((whole) => isWithin(path, whole))

/** `from` names the fields that the value was worked out from, in case that it has no place of its own. */
export function shownValue({ reading, panel }: Side, text: string, path: string, ...from: string[]): DiffValue {
  const location = [path, ...from].map((path) => locationOf(reading, path)).find(Boolean) ?? reading.locations?.['']
  return present({ text, location, inferred: isInferred(panel, path) || undefined })
}
