// An overlay spreads one node over several fragments, which the boot loader applies in order.
import { PanelkitError } from '../../../panel/errors.ts'
import { bigEndian } from '../../../support/bytes.ts'
import { ensureChild, MAX_DEPTH, nodeAt, pathOf, stringsOf, type Tree, type TreeNode, targetOf } from '../tree.ts'

const CONTENT = '__overlay__'

const lineage = (node: TreeNode): TreeNode[] => (node.parent ? [...lineage(node.parent), node] : [node])

export const isPartial = ({ root, includes }: Tree): boolean =>
  includes.length > 0 ||
  !root.properties.has('compatible') ||
  [...root.children.values()].some(({ name, children }) => name.startsWith('&') || children.has(CONTENT))

function merge(tree: Tree, from: TreeNode, to: TreeNode, depth: number): void {
  if (depth > MAX_DEPTH) throw new PanelkitError('invalid-input', "the overlay's nodes nest too deeply")
  tree.budget.spend('tokens', 1 + from.properties.size + from.labels.length)
  for (const label of from.labels) to.labels.push(label)
  for (const [name, property] of from.properties) to.properties.set(name, property)
  for (const name of ['phandle', 'linux,phandle']) {
    const bytes = from.properties.get(name)?.bytes
    if (bytes?.length === 4) tree.phandles.set(bigEndian(bytes), to)
  }
  for (const child of from.children.values()) merge(tree, child, ensureChild(to, child.name, child.line), depth + 1)
}

/** The label of the base tree that each place, such as `/fragment@0:target:0`, refers to. */
function fixups({ root }: Tree): Map<string, string> {
  const properties = [...(root.children.get('__fixups__')?.properties ?? [])]
  return new Map(properties.flatMap(([label, places]) => (stringsOf(places) ?? []).map((place) => [place, label])))
}

/** The places no longer hold once the fragments are merged. */
function keepOutsideLabels(tree: Tree, labels: ReadonlyMap<string, string>): void {
  for (const [place, label] of labels) {
    const [path = '', name = '', offset] = place.split(':')
    const property = offset === '0' && nodeAt(tree.root, path)?.properties.get(name)
    if (property) property.outsideLabel = label
  }
}

/** Applies each fragment whose target the overlay itself holds, or that an earlier fragment has too. */
export function mergeFragments(tree: Tree): void {
  const labels = fixups(tree)
  keepOutsideLabels(tree, labels)
  const firstFor = new Map<string, TreeNode>()
  for (const fragment of [...tree.root.children.values()]) {
    const content = fragment.children.get(CONTENT)
    if (!content) continue
    const path = fragment.properties.get('target-path')
    const outside = labels.get(`${pathOf(fragment)}:target:0`) ?? (path && stringsOf(path)?.[0])
    const target = outside === undefined ? targetOf(tree, fragment, 'target') : firstFor.get(outside)
    const above = target ? lineage(target) : []
    if (target && !above.includes(fragment)) {
      merge(tree, content, target, above.length)
      tree.root.children.delete(fragment.name)
    } else if (outside !== undefined) firstFor.set(outside, content)
  }
}
