// The panels of a parsed tree. A DTB is read from here, so that it does not load the parser of source text.
import { PanelkitError } from '../../panel/errors.ts'
import type { Finding } from '../../panel/finding.ts'
import type { Source } from '../../panel/panel.ts'
import { readImage } from './parse/firmware-image.ts'
import { isPartial, mergeFragments } from './parse/overlay.ts'
import { locationsOf } from './read/locations.ts'
import { type AnyTree, isAlone, readMainlinePanel, timingsByOwner } from './read/mainline.ts'
import { namesPanelDriver, needsTiming } from './read/node-facts.ts'
import { sourceFindings, unfollowedIncludes } from './read/source-findings.ts'
import type { VendorReader } from './read/vendor.ts'
import { descendants, type Tree, type TreeNode } from './tree.ts'
import { VENDORS } from './vendor/vendors.ts'

interface PanelOptions {
  withoutTimings?: boolean
  properties?: string[]
}

function hardwareNodes({ root }: Tree): TreeNode[] {
  // An overlay repeats its nodes' names under __local_fixups__.
  const children = [...root.children.values()].filter(({ name }) => !/^__\w+__$/.test(name))
  return [root, ...children.flatMap((child) => descendants(child))]
}

interface PanelNode {
  node: TreeNode
  timings: readonly TreeNode[]
  vendor: VendorReader | undefined
}

function panelNodes(all: readonly TreeNode[], vendors: readonly VendorReader[], withoutTimings = false): PanelNode[] {
  const mainline = (node: TreeNode, timings: readonly TreeNode[]): PanelNode => ({
    node,
    timings,
    vendor: isAlone(node, timings) ? undefined : vendors.find(({ claims }) => claims(node, true)),
  })
  const owners = timingsByOwner(all)
  const panels = [...owners].map(([node, timings]) => mainline(node, timings))
  const taken = new Set(owners.keys())
  for (const node of all) {
    const vendor = vendors.find(({ claims }) => claims(node, false))
    if (!vendor || (owners.has(node) && vendor.claims(node, true))) continue
    panels.push({ node, timings: [], vendor })
    taken.add(node)
  }
  if (!withoutTimings) return panels
  const hasNoOther = panels.length === 0 && !vendors.some(({ findings }) => findings?.length)
  const isWanted = (node: TreeNode) => needsTiming(node) || (hasNoOther && namesPanelDriver(node))
  return [...panels, ...all.filter((node) => !taken.has(node) && isWanted(node)).map((node) => mainline(node, []))]
}

function readPanels(tree: AnyTree, { withoutTimings, properties }: PanelOptions): Source {
  const all = hardwareNodes(tree)
  const vendors = VENDORS.map((vendor) => vendor(tree, all, properties))
  const sources = panelNodes(all, vendors, withoutTimings).map(({ node, timings, vendor }) => {
    tree.budget.spend('panels')
    const source = vendor ? vendor.read(node, timings) : readMainlinePanel(tree, node, timings)
    if (node.line) for (const reading of source.readings) reading.locations = locationsOf(node, timings)
    return source
  })
  return {
    readings: sources.flatMap(({ readings }) => readings),
    findings: [...vendors, ...sources].flatMap(({ findings = [] }) => findings),
  }
}

function nothingFound(tree: AnyTree, findings: readonly Finding[]): PanelkitError {
  const includes = unfollowedIncludes(tree)
  const error = findings.find(({ severity }) => severity === 'error')
  if (error) {
    const cause = includes ? `${error.message}; ${includes}` : error.message
    return new PanelkitError('invalid-input', `no timing in the device tree can be read: ${cause}`)
  }
  return new PanelkitError(
    'not-found',
    `the device tree has no panel-timing or display-timings node, and no vendor's DSI panel${includes ? `; ${includes}` : ''}. A panel with only a compatible has its timing in its driver: panelkit show KERNEL_TREE --panel COMPATIBLE`,
  )
}

export function readTree(parsed: AnyTree, options: PanelOptions): Source {
  const tree = { ...parsed, partial: isPartial(parsed) }
  mergeFragments(tree)
  const { readings, findings } = readPanels(tree, options)
  if (readings.length === 0) throw nothingFound(tree, findings)
  const broken = readings.flatMap((reading) => reading.findings.find(({ rule }) => rule === 'dt-broken-sequence') ?? [])
  if (broken.length === readings.length) throw new PanelkitError('invalid-input', broken[0]?.message ?? '')
  return { readings, findings: [...findings, ...sourceFindings(tree)] }
}

export const readDtb = (bytes: Uint8Array, options: PanelOptions): Source =>
  readImage(bytes, (tree) => readTree(tree, options))
