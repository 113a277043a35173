import { validate } from '../../panel/define.ts'
import { FORMAT_VERSION, type Panel } from '../../panel/panel.ts'
import { panelFileSchema } from '../../panel/schema/schema.ts'
import { utf8Bytes } from '../../support/bytes.ts'
import { refuseIfTooLarge } from '../../support/size-limit.ts'

const STEP_KEYS = [
  'mode',
  'dcs',
  'generic',
  'peripheral',
  'pps',
  'compression',
  'delay',
  'assert',
  'release',
  'supplyOn',
  'supplyOff',
]
const HEX_KEYS = ['productId', 'type']

/** Indented, with each step of a sequence on one line. A line break is never part of a JSON string. */
function toJson(value: unknown): string {
  const step = new RegExp(`\\{\\n +"(?:${STEP_KEYS.join('|')})": [^{}]*\\}`, 'g')
  return `${JSON.stringify(value, null, 2).replace(step, (lines) => lines.replace(/\n +/g, ' '))}\n`
}

async function toYaml(value: unknown): Promise<string> {
  const { Document, isScalar, visit } = await import('yaml')
  const document = new Document(value, { aliasDuplicateObjects: false })
  const isShort = (node: unknown) => isScalar(node) && String(node.value).length <= 24
  visit(document, {
    // Text that the library spreads over lines does not always read back.
    Scalar: (_, scalar) => {
      if (typeof scalar.value === 'string' && /[\p{Cc}\ufeff]/u.test(scalar.value)) scalar.type = 'QUOTE_DOUBLE'
    },
    // Ranges and flag lists read best on one line.
    Map: (place, map) => {
      // So do the steps of a DSI sequence, which need no braces for one key.
      const isStep = typeof place === 'number' && STEP_KEYS.includes(String(map.items[0]?.key))
      map.flow = isStep ? map.items.length > 1 : map.items.length <= 4 && map.items.every(({ value }) => isShort(value))
    },
    Seq: (_, list) => {
      list.flow = list.items.every(isShort)
    },
    Pair: (_, { key, value }) => {
      if (isScalar(key) && HEX_KEYS.includes(String(key.value)) && isScalar(value)) value.format = 'HEX'
    },
  })
  if (document.contents && 'flow' in document.contents) document.contents.flow = false
  return document.toString({ lineWidth: 0, doubleQuotedAsJSON: true })
}

/** The text of a descriptor file. Its content and size are checked first, so that what is saved will open. */
export async function toDescriptorFile(
  panels: Panel | Panel[],
  { format = 'json' }: { format?: 'json' | 'yaml' } = {},
): Promise<string> {
  const file = (panel: Panel) =>
    validate(panelFileSchema, { formatVersion: FORMAT_VERSION, ...panel }, 'cannot save the descriptor')
  const value = Array.isArray(panels) ? panels.map(file) : file(panels)
  const text = format === 'yaml' ? await toYaml(value) : toJson(value)
  refuseIfTooLarge(format === 'yaml' ? 'YAML descriptor' : 'JSON descriptor', utf8Bytes(text).length)
  return text
}
