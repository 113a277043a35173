// The functions that read an item of the lcd0 node, or of its section in sys_config.fex, which came before the device tree.
import type { Value } from '../../../c/run/values.ts'
import { latin1Bytes } from '../../../support/bytes.ts'
import type { Call } from '../../call.ts'
import { constants, each, type Library } from '../../platform-table.ts'
import { propertyName, propertyNumbers, unknownProperty } from '../kernel/properties.ts'

const [NUMBER, TEXT, PIN] = [1, 2, 3]

/** Stores the item through the third argument. Returns its kind, or 0 if the node lacks it. */
function readItem(call: Call, kind: number, storeText: (bytes: number[]) => void): number {
  const name = propertyName(call)
  const open = unknownProperty(call, name)
  const text = call.run.properties.get(name)
  if (open) call.store(2, open)
  else if (text === undefined) return 0
  else if (kind === NUMBER) call.store(2, propertyNumbers(call.run, name)?.[0] ?? 0)
  else storeText([...latin1Bytes(text)])
  return kind
}

/** Many drivers use an item without a test, so what they then get names the option that gives it. */
function explainAbsence(call: Call): void {
  const name = propertyName(call)
  if (call.object(2).cells(1)[0] === undefined)
    call.store(2, call.unknown(`${name} stands in the board's lcd0 node`, `--property ${name}=VALUE`))
}

/** The fourth argument is the kind of the item, and in older releases the size of the buffer, which many drivers still pass. */
function fetchItem(call: Call): number {
  const kind = call.number(3)
  if (kind === PIN) {
    call.board.record({ kind: 'other', text: `asks for the pin ${propertyName(call)}, and was run without it` })
    return 0
  }
  const found = readItem(call, kind === NUMBER ? NUMBER : TEXT, (bytes) => call.object(2).write([...bytes, 0]))
  if (!found) explainAbsence(call)
  return found
}

/** It fills a union, and the value tells the kind. */
function getScriptItem(call: Call): Value | number {
  const item = call.object(2, 'script_item_u')
  const open = unknownProperty(call, propertyName(call))
  const text = call.run.properties.get(propertyName(call))
  const isNumber = Boolean(text) && Number.isSafeInteger(Number(text))
  const member = call.with(call.value(0), call.value(1), item.member(isNumber ? 'val' : 'str').address)
  const found = readItem(member, isNumber ? NUMBER : TEXT, (bytes) => member.store(2, call.machine.string(bytes)))
  if (!found) explainAbsence(member)
  return open ?? found
}

export const items: Library = {
  headers: `
typedef int script_item_value_type_e;
struct gpio_config { u32 gpio, mul_sel, pull, drv_level, data; };
typedef union { int val; char *str; struct gpio_config gpio; } script_item_u;
`,
  // The misspelling is Allwinner's.
  constants: constants('SCIRPT_ITEM_VALUE_TYPE_', 'INVALID INT STR PIO'),
  functions: {
    disp_sys_script_get_item(call) {
      const found = fetchItem(call)
      // The releases that take a size return 0 for success.
      return found === call.number(3) ? found : 0
    },
    ...each('script_parser_fetch OSAL_Script_FetchParser_Data', (call) => (fetchItem(call) ? 0 : -1)),
    script_get_item: getScriptItem,
  },
}
