// The one shape of a vendor's plug-in. `vendor/vendors.ts` lists them.
import type { Finding } from '../../../panel/finding.ts'
import type { Source } from '../../../panel/panel.ts'
import type { Tree, TreeNode } from '../tree.ts'

export interface VendorReader {
  /**
   * Whether the vendor reads this node as a panel. Every node is offered. One that mainline's bindings make a panel is
   * first offered with `isMainline`, and a vendor who takes it then reads it in place of the mainline reader.
   */
  claims(node: TreeNode, isMainline: boolean): boolean
  /** `timings` are the node's mainline timing nodes. If it gives no reading, its findings say why. */
  read(node: TreeNode, timings: readonly TreeNode[]): Source
  /** What the vendor has to say about the tree, and not about one panel. */
  findings?: Finding[]
}

/** `nodes` are those of `tree` that describe hardware. `properties` are the values of `--property`. */
export type Vendor = (tree: Tree, nodes: readonly TreeNode[], properties?: readonly string[]) => VendorReader
