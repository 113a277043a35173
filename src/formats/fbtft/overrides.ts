// What a dtoverlay line changes in an fbtft node. The user gives its parameters with --property.
import { usageError } from '../../panel/errors.ts'
import { U32_MAX } from '../../panel/schema/bounds.ts'
import { latin1Text, utf8Bytes } from '../../support/bytes.ts'
import { givenProperties } from '../devicetree/given-properties.ts'
import type { Tree, TreeNode } from '../devicetree/tree.ts'
import { OFF } from '../rpi/parameters.ts'
import { FBTFT_FIGURES } from './display.ts'

const NUMBERS: readonly string[] = [...FBTFT_FIGURES, 'spi-max-frequency']
const FLAGS = ['bgr', 'spi-cpol', 'spi-cpha']

/** The property that each parameter of the overlay sets first, such as spi-max-frequency for speed. */
export function overriddenProperties({ root }: Tree): Map<string, string> {
  const overrides = [...(root.children.get('__overrides__')?.properties ?? [])]
  // An entry is a phandle, and then a string such as "rotate:0".
  return new Map(
    overrides.map(([name, { bytes }]) => [name, /^[\w,-]+/.exec(latin1Text(bytes.subarray(4, 64)))?.[0] ?? name]),
  )
}

function valueBytes(name: string, value: string): Uint8Array {
  if (!NUMBERS.includes(name)) return value ? utf8Bytes(`${value}\0`) : new Uint8Array()
  if (!/^(?:0x[\da-f]+|\d+)$/i.test(value) || Number(value) > U32_MAX)
    throw usageError(`--property ${name} takes a whole number, as in --property ${name}=90`)
  return Uint8Array.from([24, 16, 8, 0], (shift) => Number(value) >>> shift)
}

/** Writes the values into the node, and returns the names of the properties that they set. */
export function applyOverrides(tree: Tree, node: TreeNode, texts?: readonly string[]): string[] {
  const properties = overriddenProperties(tree)
  return Array.from(givenProperties(texts), ([parameter, value]) => {
    const name = properties.get(parameter) ?? parameter
    if (name === 'init' || /-gpios?$/.test(name))
      throw usageError(`--property cannot set ${name}; use --commands for the commands, and a GPIO option for a pin`)
    // An overlay that writes a cell into bgr leaves it present, which is all that fbtft looks at.
    const isCell = node.properties.get(name)?.bytes.length === 4
    if (!FLAGS.includes(name)) node.properties.set(name, { bytes: valueBytes(name, value) })
    else if (!OFF.test(value)) node.properties.set(name, { bytes: new Uint8Array() })
    else if (!isCell) node.properties.delete(name)
    else node.properties.set(name, { bytes: new Uint8Array(4) })
    return name
  })
}
