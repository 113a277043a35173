// The display block has a register that drives the panel's reset pad, and some drivers write it in place of a GPIO.
import { pointerTo, VOID } from '../../../c/run/types.ts'
import type { Value } from '../../../c/run/values.ts'
import { type Call, Handles } from '../../call.ts'
import { each, type Library } from '../../platform-table.ts'
import { unknownCall } from '../../unknown-calls.ts'
import { WORD_WRITERS, writeRegister } from '../kernel/registers.ts'

const NODE_NAME = 'dispsys_config'
/** Any address would do. */
const BASE = 0x14000000
/** MMSYS_LCM_RST_B in ddp_reg.h. Some chips have it elsewhere, and a write there is only reported. */
const RESET_OFFSET = 0x150

const nodes = new Handles<typeof NODE_NAME>()

/** For other nodes, these functions are as unknown as on any platform. */
function notEmulated(call: Call): Value {
  const action = unknownCall(call.machine, call.name, call.values)
  if (action) call.board.record(action)
  return call.unknown(`${call.name}() is not defined in this file`, `--define '${call.name}(...)=VALUE'`)
}

function isResetRegister(address: Value): boolean {
  if (address.kind === 'integer') return Number(address.value) === BASE + RESET_OFFSET
  return address.kind === 'pointer' && !address.block && address.offset === BASE + RESET_OFFSET
}

export const resetRegister: Library = {
  functions: {
    of_find_node_by_name: (call) =>
      call.text(1) === NODE_NAME ? nodes.create(call.machine, NODE_NAME) : notEmulated(call),
    of_iomap: (call) =>
      nodes.find(call.value(0)) && call.number(1) === 0
        ? { kind: 'pointer', type: pointerTo(VOID), offset: BASE }
        : notEmulated(call),
    ...each(WORD_WRITERS, (call) =>
      isResetRegister(call.value(1))
        ? call.board.setPin('reset', call.number(0, "the pin's level") & 1, 'board')
        : writeRegister(call),
    ),
  },
}
