import { SIMPLE_DELAYS } from '../../../panel/delays.ts'
import type { Finding } from '../../../panel/finding.ts'
import { KeyAccount } from '../../../panel/keys.ts'
import type { Panel } from '../../../panel/panel.ts'
import type { Collector, Place } from '../../../panel/rules.ts'
import { HOW_TO_MAKE_A_DTB } from '../parse/make-a-dtb.ts'
import { DT_RULES } from '../rules.ts'
import { cellsOf, isDisabled, MACRO_CALL, MAX_VALUE, type Property, pathOf, stringsOf, type TreeNode } from '../tree.ts'
import { HARMLESS } from './harmless.ts'

export const FIELDS = new Map([
  ['compatible', 'compatible'],
  ['bpc', 'bpc'],
  ['bus-format', 'busFormat'],
  ['data-mapping', 'busFormat'],
  ['width-mm', 'size'],
  ['height-mm', 'size'],
  ['dsi,lanes', 'dsi.lanes'],
  ['dsi,format', 'dsi.format'],
  ['dsi,flags', 'dsi.flags'],
  ['extern_init', 'dsi.on'],
  ...SIMPLE_DELAYS.map((name) => [`${name}-delay-ms`, `delay.${name}`] as const),
])

/**
 * Typed access to one node's properties. A value that cannot be used is a finding, and reads as absent.
 * A property counts as used once it is read, so `drop` one whose value then has no effect.
 */
export class NodeReader {
  readonly node: TreeNode
  /** Its findings are at the node, unless they are given a place. */
  readonly report: Collector<typeof DT_RULES>
  private readonly findings: Finding[]
  private readonly keys = new KeyAccount(HARMLESS)

  constructor(node: TreeNode, findings: Finding[]) {
    this.node = node
    this.findings = findings
    this.report = DT_RULES.collector(findings, () => this.at())
    this.property(MACRO_CALL)
  }

  /** A reader for another node, whose findings join these. */
  forNode(node: TreeNode): NodeReader {
    return new NodeReader(node, this.findings)
  }

  /** The place of `property`, or else of the node. */
  at(property = ''): Place {
    const line = this.node.properties.get(property)?.line ?? this.node.line
    return { line, prefix: `${pathOf(this.node)}${line ? `, line ${line}` : ''}` }
  }

  /** As `at`, for a finding that setting the property's field settles. */
  atField(property: string): Place {
    return { ...this.at(property), path: FIELDS.get(property) }
  }

  invalid(name: string, expected: string): undefined {
    this.report('dt-bad-value', `${name} must be ${expected}`, this.atField(name))
  }

  property(name: string): Property | undefined {
    this.keys.use(name)
    const property = this.node.properties.get(name)
    if (!property?.needs) return property
    const { needs, advice } = property
    const orDefine = /^\w+$/.test(needs) ? '; or give the macro with --define' : ''
    const message = `${name} depends on ${needs}${advice ? `${advice}, or` : ';'} ${HOW_TO_MAKE_A_DTB}${orDefine}`
    this.report('dt-needs-preprocessor', message, this.atField(name))
    return undefined
  }

  has(name: string): boolean {
    return this.property(name) !== undefined
  }

  /** Whether the node names this pin or supply. Which one it is does not matter, so its macros need not be known. */
  isWired(name: string): boolean {
    this.keys.use(name)
    return this.node.properties.has(name)
  }

  cells(name: string): number[] | undefined {
    const property = this.property(name)
    if (property && property.bytes.length > MAX_VALUE) return this.invalid(name, `at most ${MAX_VALUE / 4} cells`)
    return property && (cellsOf(property) ?? this.invalid(name, '32-bit cells'))
  }

  number(name: string, max = 0xffff_ffff): number | undefined {
    const cells = this.cells(name)
    if (!cells) return undefined
    const [value] = cells
    if (value === undefined || cells.length > 1) return this.invalid(name, 'one cell')
    return value <= max ? value : this.invalid(name, `at most ${max}`)
  }

  strings(name: string): string[] | undefined {
    const property = this.property(name)
    return property && (stringsOf(property) ?? this.invalid(name, 'a string'))
  }

  /** A node is also off where one above it is, such as its DSI host. */
  reportDisabled(): void {
    this.property('status')
    for (let node: TreeNode | undefined = this.node; node; node = node.parent) {
      if (!isDisabled(node)) continue
      this.report('dt-disabled', `${node === this.node ? 'the node' : pathOf(node)} is disabled`, this.at('status'))
      return
    }
  }

  /** For a property that a finding names, or that is read from the node directly. */
  use(name: string): void {
    this.keys.use(name)
  }

  drop(...names: string[]): void {
    for (const name of names) this.keys.drop(name)
  }

  /** The properties that are neither used nor harmless for `panel`. */
  unread(panel?: Panel): string[] {
    return this.keys.unused(this.node.properties.keys(), panel)
  }

  /** `names` for a message, each misspelt one with the name that was looked for. */
  listed(names: readonly string[]): string {
    return this.keys.listed(names, this.node.properties.keys())
  }

  /** The one warning for all that a panel's other findings do not name. */
  reportUnread(names: readonly string[]): void {
    if (names.length > 0) this.report('dt-unread-property', `the descriptor does not hold ${this.listed(names)}`)
  }
}
