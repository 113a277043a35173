// The `init` property: a cell with a flag is a command or a wait, and the cells without one are parameters.
import { type Event, notAByte, uncertain, wait } from '../init-code/events.ts'

const [COMMAND, WAIT] = [0x100_0000, 0x200_0000]
const VALUE = 0xffff

export const startsLikeInit = ([first = 0]: readonly number[]): boolean =>
  first >>> 16 === COMMAND >>> 16 || first >>> 16 === WAIT >>> 16

/** fbtft's list in C, or in a module's `init=`, as cells: -1 comes before a command, and -2 before a wait. */
export function cellsOfList(values: readonly number[]): number[] {
  return values.flatMap((value, at) => {
    const flag = values[at - 1] === -1 ? COMMAND : values[at - 1] === -2 ? WAIT : 0
    const isMarker = (value === -1 || value === -2) && (values[at + 1] ?? -1) >= 0
    return isMarker ? [] : value < 0 || value > VALUE ? Number.NaN : flag + value
  })
}

export function initEvents(cells: readonly number[], line: number): Event[] {
  const events: Event[] = []
  for (const [at, cell] of cells.entries()) {
    const last = events.at(-1)
    if (cell & COMMAND) events.push({ is: 'write', bytes: [cell & VALUE], line })
    else if (cell & WAIT) events.push({ ...wait(cell & VALUE, 1), line })
    else if (cell <= VALUE && last?.is === 'write') last.bytes.push(cell)
    else {
      const message = `value ${at + 1} of init is no command, no wait and no parameter of a command, so fbtft refuses it too; correct it`
      return [...events, { ...uncertain('init-unreadable', message), line }]
    }
  }
  return events.map((event) => ({ ...((event.is === 'write' && notAByte(event.bytes)) || event), line }))
}
