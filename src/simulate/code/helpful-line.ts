// The line that a finding names for an event.
import type { Place } from '../../c/place.ts'
import type { DriverEvent } from '../../driver-code/events.ts'
import { helpfulPlaces } from '../../driver-code/helpful-line.ts'
import type { LocateCode } from '../report.ts'

export type CodeLine = ReturnType<LocateCode>

export const codeLine = ({ line, file }: Place): CodeLine => ({ line, ...(file && { file: file.path }) })

export function helpfulLines(events: readonly DriverEvent[]): (event: DriverEvent) => CodeLine {
  const helpfulPlaceOf = helpfulPlaces(events)
  return (event) => codeLine(helpfulPlaceOf(event))
}
