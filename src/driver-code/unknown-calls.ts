// Calls of functions that nothing defines. Their effect is never guessed. A name only decides how gravely one is reported.
import type { Machine } from '../c/run/machine.ts'
import { STRING_BLOCK, type Value } from '../c/run/values.ts'
import { isWire, textAt } from './call.ts'
import type { Action } from './events.ts'

const isLiteral = (value: Value) => value.kind === 'pointer' && value.block?.name === STRING_BLOCK

const isDsiDevice = ({ type }: Value) =>
  type.kind === 'pointer' &&
  type.target.kind === 'record' &&
  /^struct mipi_dsi_(?:device|multi_context)$/.test(type.target.name)

/** A DSI device, or bytes that the code has prepared. */
function couldBeSent(value: Value): boolean {
  if (value.kind !== 'pointer' || !value.block || isLiteral(value)) return false
  const { target } = value.type
  if (target.kind === 'record') return isDsiDevice(value)
  return target.kind === 'integer' && Boolean(value.block.cells.slice(value.offset, value.offset + 8).find(Number))
}

/** The words in the names of helpers for pins, supplies and bias chips, and of calls that run other code later. */
const OF_WIRING =
  /power|pwr|bias|reset|gpio|pinctrl|pinmux|regulator|pmic|pmu|volt|supply|smbus|i2c\w*(?:write|transfer|send)|write_?(?:byte|reg)|(?:schedule|queue)_\w*work|kthread|(?:^|_)(?:rst|pins?|ldo\d*|a?v(?:dd|ee|sp|sn|ci|gp|io)\w*|en[pn]|enable|disable|on|off)(?:_|$)/i

/** Undefined for a call that is given a sentence or a format, and so prints a message, unless more speaks against that. */
export function unknownCall(machine: Machine, name: string, values: readonly Value[]): Action | undefined {
  const isMessage = (value: Value) => isLiteral(value) && /[\s%]/.test(textAt(machine, value) ?? '')
  const mayWait = /delay|sleep|wait/i.test(name)
  const maySwitch = (OF_WIRING.test(name) || values.some(isWire)) && 'switch'
  if (values.slice(0, 4).some(isMessage)) {
    const isSuspect =
      mayWait || values.some(isDsiDevice) || (maySwitch && !/log|print|err|warn|info|dbg|debug/i.test(name))
    return isSuspect ? { kind: 'unknown-call', name, mayBe: maySwitch || undefined } : undefined
  }
  if (mayWait) return { kind: 'unknown-call', name, mayBe: 'wait' }
  const isOfLink = /dsi|dcs|mipi|cmdq$|push_table/i.test(name) && !/pinctrl|gpio/i.test(name)
  const mayWrite = isOfLink ? values.length > 0 : values.some(couldBeSent) && !/i2c/i.test(name)
  return { kind: 'unknown-call', name, mayBe: mayWrite ? 'write' : maySwitch || undefined }
}
