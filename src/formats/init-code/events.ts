// What one call, row or line of init code does.
import { DSI_LIMITS } from '../../panel/dsi/dsi.ts'
import type { RuleName } from '../../panel/rules.ts'
import type { INIT_RULES } from './rules.ts'

export type WriteKind = 'dcs' | 'generic'

export type Action =
  /** A whole packet. */
  | { is: 'write'; bytes: number[]; kind?: WriteKind }
  /** The parts of a packet that is written in several calls. */
  | { is: 'type'; type: number }
  | { is: 'length'; count: number; kind?: WriteKind }
  | { is: 'command'; bytes: number[]; kind?: WriteKind; name: string }
  | { is: 'data'; bytes: number[] }
  | { is: 'wait'; ms: number }
  | { is: 'reset'; level: number; pin: string }
  /** Something that does not go to the panel, and is left out with a warning. */
  | { is: 'skipped'; what: string }
  /** How the code was read, where that was inferred. */
  | { is: 'remark'; message: string; isDoubtful: boolean }
  /** What cannot be read with certainty. */
  | { is: 'problem'; rule: RuleName<typeof INIT_RULES>; message: string; condition?: number }

export type Event = Action & { line: number }

/** Its line is added later, and `read.ts` then makes the finding. */
export const uncertain = (rule: RuleName<typeof INIT_RULES>, message: string): Action => ({
  is: 'problem',
  rule,
  message,
})

export const unknownValue = (text: string): Action =>
  uncertain(
    'init-unknown-macro',
    `the value of "${text}" is not known; write the number in its place${/^[a-z_]\w*$/i.test(text) ? `, or pass --define ${text}=VALUE` : ''}`,
  )

export const conditional = (line: number): Action => ({
  is: 'problem',
  rule: 'init-conditional',
  message: `what is sent here depends on the conditional or loop on line ${line}`,
  condition: line,
})

export const lengthMismatch = (stated: number, found: number): Action =>
  uncertain('init-length', `the length is given as ${stated}, but the bytes count ${found}; correct whichever is wrong`)

/** `unit` is in ms. A wait is rounded up to whole ms. */
export function wait(amount: number, unit: number | undefined): Action {
  if (unit === undefined) return uncertain('init-wait', 'the unit of this wait is not known; write it as delay_ms(N)')
  const ms = Math.ceil(Number((amount * unit).toFixed(6)))
  if (ms >= 0 && ms <= DSI_LIMITS.delayMs) return { is: 'wait', ms }
  return uncertain(
    'init-wait',
    `a wait of ${ms} ms is not between 0 and ${DSI_LIMITS.delayMs} ms; write it as delay_ms(N)`,
  )
}

/** The problem with the first value that is no byte, if there is one. */
export function notAByte(bytes: readonly number[]): Action | undefined {
  const value = bytes.find((byte) => !Number.isInteger(byte) || byte < 0 || byte > 0xff)
  if (value === undefined) return undefined
  if (Number.isNaN(value))
    return uncertain('init-unreadable', 'a list stands in the place of a byte; write this as a line of hex')
  const text = Number.isInteger(value) && value > 0 ? `0x${value.toString(16)}` : value
  return uncertain('init-value', `${text} is not a byte; commands and their parameters have 8 bits each`)
}
