// Panels as mainline's bindings describe them: a node with its timing nodes.
import type { Finding } from '../../../panel/finding.ts'
import type { Panel, Source } from '../../../panel/panel.ts'
import type { SourceTree } from '../parse/dts.ts'
import { baseName, newNode, pathOf, type Tree, type TreeNode } from '../tree.ts'
import { withDbiNode } from './dbi-node.ts'
import { nodeFacts } from './node-facts.ts'
import { NodeReader } from './node-reader.ts'
import { readPanelNode } from './panel-node.ts'
import { unfollowedIncludes } from './source-findings.ts'
import { isTiming, isTimingList, readTimings } from './timings.ts'

/** A DTB has none of the fields that source text adds. */
export type AnyTree = Tree & Partial<SourceTree>

/** Adds what is a vendor's own to `common`, which holds what the node has in common with mainline's. */
type Extension = (tree: Tree, reader: NodeReader, common: Panel) => Panel

/** The node that a timing describes. */
function ownerOf(timing: TreeNode): TreeNode {
  const { parent } = timing
  if (!parent) return timing
  if (isTimingList(parent)) return (!parent.name.startsWith('&') && parent.parent) || parent
  return baseName(timing) === 'panel-timing' || parent.parent ? parent : timing
}

export function timingsByOwner(nodes: readonly TreeNode[]): Map<TreeNode, TreeNode[]> {
  const owners = new Map<TreeNode, TreeNode[]>()
  for (const timing of nodes.filter(isTiming)) {
    const owner = ownerOf(timing)
    const timings = owners.get(owner) ?? []
    // Where a node has both kinds, the generic drivers read its panel-timing.
    if (baseName(timing) === 'panel-timing') timings.unshift(timing)
    else timings.push(timing)
    owners.set(owner, timings)
  }
  return owners
}

/** A timing that was pasted alone has no panel node around it. */
export const isAlone = (owner: TreeNode, nodes: readonly TreeNode[]): boolean =>
  nodes.includes(owner) || isTimingList(owner)

/** Gives no reading if none of the owner's timing `nodes` can be read; the findings then say why. */
export function readMainlinePanel(
  tree: AnyTree,
  owner: TreeNode,
  nodes: readonly TreeNode[],
  extend?: Extension,
): Source {
  const findings: Finding[] = []
  const timings = readTimings(tree, nodes, findings)
  if (timings.length === 0 && nodes.length > 0) return { readings: [], findings }
  const hasNode = !isAlone(owner, nodes)
  const reader = new NodeReader(hasNode ? owner : newNode(''), findings)
  const { panel: common, compatibles } = readPanelNode(reader, timings)
  // The rest of a node that the source only extends may be in a file that was not read.
  const mayContinue = !owner.parent || (owner.name.startsWith('&') && unfollowedIncludes(tree) !== undefined)
  const node = nodeFacts(owner, nodes[0], mayContinue || tree.incomplete?.has(owner) === true)
  const panel = extend?.(tree, reader, common) ?? withDbiNode(common, reader, compatibles, !node.incomplete)
  if (extend && nodes.length === 0)
    reader.report('dt-incomplete-timing', 'the panel has no timing in this source', { severity: 'warning' })
  reader.reportUnread(reader.unread(panel))
  const names = owner.parent ? [pathOf(owner), owner.name, ...owner.labels, ...compatibles] : compatibles
  const reading = { panel, findings, aliases: [...new Set(names)] }
  if (!hasNode || (!owner.parent && compatibles.length === 0)) return { readings: [reading], findings: [] }
  return { readings: [{ ...reading, node }], findings: [] }
}
