// References become bytes only once the whole source is read, since they may point forwards.
import { PanelkitError } from '../../../panel/errors.ts'
import { bytesOfHex, hexText, utf8Bytes } from '../../../support/bytes.ts'
import { descendants, indexPhandles, type Property, pathOf, type Tree, type TreeNode } from '../tree.ts'
import type { Reference, Value } from './dts-value.ts'

const NOWHERE = 'ffffffff'
/** A short reference can stand for a long path, so their total is bounded. */
const MAX_PATH_BYTES = 1 << 24

const cellHex = (value: number) => value.toString(16).padStart(8, '0')

/** Gives each of `values` its bytes. As in dtc, a node takes the lowest free phandle when first referred to. */
export function resolveReferences(
  root: TreeNode,
  values: ReadonlyMap<Property, Value['parts']>,
  find: (target: string) => TreeNode | undefined,
): { phandles: Tree['phandles']; used: Set<TreeNode> } {
  const nodes = descendants(root)
  const phandles = indexPhandles(nodes)
  const cells = new Map([...phandles].map(([number, node]) => [node, cellHex(number)]))
  const used = new Set<TreeNode>()
  let free = 1
  let pathBytes = 0

  function phandleOf(node: TreeNode): string {
    const known = cells.get(node)
    if (known) return known
    while (phandles.has(free)) free++
    const cell = cellHex(free)
    phandles.set(free, node)
    cells.set(node, cell)
    node.properties.set('phandle', { bytes: bytesOfHex(cell) })
    return cell
  }

  function hexOf({ target, as }: Reference): string {
    const node = find(target)
    if (!node) return as === 'path' ? '' : NOWHERE
    used.add(node)
    if (as === 'phandle') return phandleOf(node)
    const path = utf8Bytes(`${pathOf(node)}\0`)
    pathBytes += path.length
    if (pathBytes > MAX_PATH_BYTES) throw new PanelkitError('too-large', 'the device tree refers to too many paths')
    return hexText(path)
  }

  for (const node of nodes) {
    for (const property of node.properties.values()) {
      const hex = values.get(property)?.map((part) => (typeof part === 'string' ? part : hexOf(part)))
      if (hex) property.bytes = bytesOfHex(hex.join(''))
      const first = values.get(property)?.find(Boolean)
      if (typeof first === 'object' && !find(first.target)) property.outsideLabel = first.target
    }
  }
  return { phandles, used }
}
