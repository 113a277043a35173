// The controller and the GPIOs of a node, by the labels that the board's tree has for them.
import type { GpioLine } from '../../panel/spi/spi.ts'
import { cellsOf, descendants, isDisabled, stringsOf, type Tree, type TreeNode, targetOf } from '../devicetree/tree.ts'

/** The label of the node that a property's first cell refers to. */
const labelIn = (tree: Tree, node: TreeNode, name: string) =>
  node.properties.get(name)?.outsideLabel ?? targetOf(tree, node, name)?.labels[0]

export function hostLabelOf(tree: Tree, { parent }: TreeNode): string | undefined {
  if (parent?.name === '__overlay__') return parent.parent && labelIn(tree, parent.parent, 'target')
  return /^&(\w+)$/.exec(parent?.name ?? '')?.[1] ?? parent?.labels[0]
}

/** The spidev nodes that an overlay turns off, by their names or their labels. They would hold its chip select. */
export function disabledSpidevs(tree: Tree): string[] {
  function nameOf({ name, parent }: TreeNode): string {
    if (name !== '__overlay__' || !parent) return name
    const path = parent.properties.get('target-path')
    return path ? (stringsOf(path)?.[0]?.split('/').at(-1) ?? '') : `&${labelIn(tree, parent, 'target')}`
  }
  const names = tree.partial ? descendants(tree.root).filter(isDisabled).map(nameOf) : []
  return [...new Set(names.filter((name) => /^&?spidev/.test(name)))]
}

/** Undefined unless the property is a controller, a line and flags. */
export function gpioLineOf(tree: Tree, node: TreeNode, name: string): GpioLine | undefined {
  const property = node.properties.get(name)
  const [, line, flags, ...more] = (property && !property.needs && cellsOf(property)) || []
  if (line === undefined || flags === undefined || more.length > 0) return undefined
  const controller = labelIn(tree, node, name)
  return { ...(controller && { controller }), line, flags }
}
