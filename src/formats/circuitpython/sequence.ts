// CircuitPython's init sequences: a command, a count of parameters whose top bit announces a wait, the parameters, the wait.
import { hexPair } from '../../panel/dsi/commands.ts'
import { type Event, notAByte, uncertain } from '../init-code/events.ts'
import type { Byte } from './literals.ts'

const HAS_WAIT = 0x80
const LONG_WAIT = { byte: 255, ms: 500 }

/** `usualWait` is in ms, and follows each command that states none. */
export function sequenceEvents(bytes: readonly Byte[], usualWait: number): Event[] {
  const wrong = bytes.find(({ value }) => notAByte([value]))
  if (wrong) return [{ ...uncertain('init-value', 'a value here is not a byte; correct it'), line: wrong.line }]
  const values = bytes.map(({ value }) => value)
  const events: Event[] = []
  for (let at = 0; at < bytes.length; ) {
    const { value: code, line } = bytes[at] as Byte
    const count = values[at + 1] ?? 0
    const end = at + 2 + (count & ~HAS_WAIT)
    const next = count & HAS_WAIT ? end + 1 : end
    if (next > bytes.length) {
      const message = `the sequence ends inside the command ${hexPair(code)}, so its count or an earlier one is wrong; correct it`
      return [...events, { ...uncertain('init-length', message), line }]
    }
    const stated = values[end] === LONG_WAIT.byte ? LONG_WAIT.ms : (values[end] ?? 0)
    events.push({ is: 'write', bytes: [code, ...values.slice(at + 2, end)], line })
    events.push({ is: 'wait', ms: next > end ? stated : usualWait, line })
    at = next
  }
  return events
}
