// panel-timing and display-timings nodes, read as the kernel reads them.

import type { TimingFlag } from '../../../panel/constants.ts'
import type { Finding } from '../../../panel/finding.ts'
import { fixedEntry } from '../../../panel/mode.ts'
import type { Timing, TimingEntry } from '../../../panel/panel.ts'
import { MAX_MODES } from '../../../panel/schema/bounds.ts'
import { bigEndian } from '../../../support/bytes.ts'
import { FIGURES, POLARITIES, SWITCHES } from '../timing-properties.ts'
import { baseName, type Tree, type TreeNode } from '../tree.ts'
import { NodeReader } from './node-reader.ts'

/** A part of a tree may extend the list by its label, and so hide its name. */
export const isTimingList = (node: TreeNode): boolean =>
  baseName(node) === 'display-timings' || (node.properties.has('native-mode') && node.children.size > 0)

export const isTiming = (node: TreeNode): boolean =>
  baseName(node) === 'panel-timing' ||
  ['hactive', 'hfront-porch', 'hback-porch'].some((name) => node.properties.has(name)) ||
  (node.parent !== undefined && isTimingList(node.parent))

function readEntry(reader: NodeReader, name: string): TimingEntry | undefined {
  const cells = reader.cells(name)
  if (!cells) return undefined
  const [min = 0, typ = 0, max = 0] = cells
  if (cells.length === 1) return fixedEntry(min)
  return cells.length === 3 ? { min, typ, max } : reader.invalid(name, 'one cell, or three: <min typ max>')
}

function readFlags(reader: NodeReader): TimingFlag[] {
  const flags: TimingFlag[] = []
  for (const polarity of POLARITIES) {
    const { property } = polarity
    // Boards write `de-active;`, which the kernel passes over.
    const isEmpty = reader.node.properties.get(property)?.bytes.length === 0
    if (isEmpty) reader.drop(property)
    const value = isEmpty ? undefined : reader.number(property)
    if (value !== undefined) flags.push(polarity.flags[value ? 1 : 0])
  }
  if (!flags.some((flag) => flag.startsWith('SYNC_'))) {
    if (flags.includes('PIXDATA_POSEDGE')) flags.push('SYNC_POSEDGE')
    if (flags.includes('PIXDATA_NEGEDGE')) flags.push('SYNC_NEGEDGE')
  }
  return [...flags, ...SWITCHES.filter(([name]) => reader.has(name)).map(([, flag]) => flag)]
}

function readTiming(node: TreeNode, findings: Finding[]): Timing | undefined {
  const reader = new NodeReader(node, findings)
  const entries = FIGURES.map(([name, field]) => [field, readEntry(reader, name)])
  const flags = readFlags(reader)
  const missing = FIGURES.map(([name]) => name).filter((name) => !node.properties.has(name))
  if (missing.length > 0) reader.report('dt-incomplete-timing', `the timing lacks ${missing.join(', ')}`)
  const ignored = reader.unread()
  if (ignored.length > 0) {
    reader.report(
      'dt-ignored-property',
      `the mainline kernel ignores ${reader.listed(ignored)} as written; check the spelling, and give each polarity a value, <0> or <1>`,
      reader.at(ignored[0]),
    )
  }
  if (entries.some(([, entry]) => !entry)) return undefined
  return { ...Object.fromEntries(entries), ...(flags.length > 0 && { flags }) }
}

/** The timing that the list of `node` names as its native one. */
function nativeOf(tree: Tree, { parent: list }: TreeNode, findings: Finding[]): TreeNode | undefined {
  if (!list || !isTimingList(list)) return undefined
  const reader = new NodeReader(list, findings)
  const property = reader.property('native-mode')
  reader.reportUnread(reader.unread())
  if (!property) return undefined
  const native = tree.phandles.get(property.bytes.length === 4 ? bigEndian(property.bytes) : 0)
  if (native?.parent === list) return native
  reader.report(
    'dt-dangling-phandle',
    'native-mode names none of these timings; the first is taken',
    reader.at('native-mode'),
  )
  return undefined
}

/** One panel's timings, the native one first. A timing that cannot be read is a finding. */
export function readTimings(tree: Tree, nodes: readonly TreeNode[], findings: Finding[]): Timing[] {
  const [first] = nodes
  if (!first) return []
  const native = nativeOf(tree, first, findings) ?? first
  if (nodes.length > MAX_MODES) {
    new NodeReader(first, findings).report('dt-too-many-timings', `${MAX_MODES} of ${nodes.length} timings are read`)
  }
  const ordered = [native, ...nodes.filter((node) => node !== native)].slice(0, MAX_MODES)
  tree.budget.spend('timings', ordered.length)
  return ordered.flatMap((node) => readTiming(node, findings) ?? [])
}
