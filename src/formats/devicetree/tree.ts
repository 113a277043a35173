// A device tree as both parsers give it. Nothing here knows of panels.

import { bigEndian, utf8Text } from '../../support/bytes.ts'
import type { Budget } from './parse/budget.ts'

/** The kernel's own limit on nesting. */
export const MAX_DEPTH = 64
/** Characters in the name of a node or a property. */
export const MAX_NAME = 256
/** Bytes of a value that are read as text or as cells. */
export const MAX_VALUE = 4096

/** The name under which a node keeps a macro that stands where a property or a node should. */
export const MACRO_CALL = 'the content'

export interface Property {
  /** The value as a DTB holds it. */
  bytes: Uint8Array
  /** In source text only. */
  line?: number
  /** The macro, conditional or included file that the value depends on. With one, `bytes` mean nothing. */
  needs?: string
  /** Where `needs` is an `#if`, the end of a message that names the options which settle it. */
  advice?: string
  /** The label that the value starts with, if the tree leaves it for another to define. */
  outsideLabel?: string
}

export interface TreeNode {
  /** With its unit address. Empty for the root, and `&label` for a node that the source extends but does not define. */
  name: string
  parent?: TreeNode
  labels: string[]
  properties: Map<string, Property>
  children: Map<string, TreeNode>
  /** Where source text first names it. */
  line?: number
}

export interface Tree {
  root: TreeNode
  /** The nodes that have a phandle. A reference that points outside the source has the value 0xffffffff. */
  phandles: Map<number, TreeNode>
  /** The files that source text includes. They are not read. */
  includes: string[]
  /** An overlay or an include file, which leaves labels for the rest of the tree to define. */
  partial?: boolean
  /** What is left for reading it. */
  budget: Budget
}

export const newNode = (name: string, parent?: TreeNode, line?: number): TreeNode => ({
  name,
  parent,
  labels: [],
  properties: new Map(),
  children: new Map(),
  line,
})

/** The child of that name, which is added if there is none. */
export function ensureChild(parent: TreeNode, name: string, line?: number): TreeNode {
  const child = parent.children.get(name) ?? newNode(name, parent, line)
  parent.children.set(name, child)
  return child
}

/** A node and all below it, each before its children. */
export function descendants(node: TreeNode, found: TreeNode[] = []): TreeNode[] {
  found.push(node)
  if (node.children.size > 0) for (const child of node.children.values()) descendants(child, found)
  return found
}

export function pathOf({ name, parent }: TreeNode): string {
  if (!parent) return '/'
  if (name.startsWith('&')) return name
  return `${parent.parent ? pathOf(parent) : ''}/${name}`
}

export const nodeAt = (root: TreeNode, path: string): TreeNode | undefined =>
  path.split('/').reduce<TreeNode | undefined>((node, name) => (name ? node?.children.get(name) : node), root)

/** The name without its unit address. */
export function baseName({ name }: TreeNode): string {
  const at = name.indexOf('@')
  return at < 0 ? name : name.slice(0, at)
}

/** A value as 32-bit cells, unless its length rules that out. */
export function cellsOf({ bytes }: Property): number[] | undefined {
  if (bytes.length % 4 !== 0) return undefined
  const cells: number[] = []
  for (let offset = 0; offset < bytes.length; offset += 4) cells.push(bigEndian(bytes, offset))
  return cells
}

/** A value as a list of strings, unless it does not end as one. A long one is cut short. */
export function stringsOf({ bytes }: Property): string[] | undefined {
  return bytes.at(-1) === 0 ? utf8Text(bytes.subarray(0, Math.min(bytes.length - 1, MAX_VALUE))).split('\0') : undefined
}

export function isDisabled({ properties }: TreeNode): boolean {
  const status = properties.get('status')
  return status !== undefined && stringsOf(status)?.[0]?.startsWith('disable') === true
}

/** The node that the first cell of a property refers to. */
export function targetOf(tree: Tree, node: TreeNode, property: string): TreeNode | undefined {
  const bytes = node.properties.get(property)?.bytes
  return bytes && bytes.length >= 4 ? tree.phandles.get(bigEndian(bytes)) : undefined
}

/** A DTB, and source that was decompiled from one, keep their labels in `__symbols__`. */
export function restoreLabels(root: TreeNode): void {
  const symbols = root.children.get('__symbols__')
  if (!symbols) return
  const known = new Set(descendants(root).flatMap(({ labels }) => labels))
  for (const [label, path] of symbols.properties) {
    const [target] = stringsOf(path) ?? []
    if (target && !known.has(label)) nodeAt(root, target)?.labels.push(label)
  }
}

export function indexPhandles(nodes: readonly TreeNode[]): Map<number, TreeNode> {
  const phandles = new Map<number, TreeNode>()
  for (const node of nodes) {
    const property = node.properties.get('phandle') ?? node.properties.get('linux,phandle')
    const bytes = property?.bytes
    if (bytes?.length === 4) phandles.set(bigEndian(bytes), node)
  }
  phandles.delete(0xffff_ffff)
  return phandles
}
