// A `git am` series that adds panels to a kernel tree.

import { needsOwnDriver } from '../../panel/dsi/dsi.ts'
import { missingFact, PanelkitError } from '../../panel/errors.ts'
import { requireLinkCount } from '../../panel/link.ts'
import { edidIdLabel, type Panel } from '../../panel/panel.ts'
import type { KernelEntryOptions } from '../kernel/entry.ts'
import { requireFacts } from '../kernel/entry-facts.ts'
import { DRIVER_FILES } from '../kernel/tree-layout.ts'
import { isForEdpDriver } from '../kernel/write-structs.ts'
import { refuseKnownCompatible } from './already-present.ts'
import { commitCompatible, commitVendorPrefix } from './bindings.ts'
import { commitEdpEntry } from './edp-driver.ts'
import { type MailOptions, toMailbox } from './mailbox.ts'
import { commitDriver } from './own-driver.ts'
import { commitSimpleEntry } from './simple-driver.ts'
import { WorkingTree } from './working-tree.ts'

/** How to write a patch series. The tree itself is the target. */
export interface PatchOptions extends Omit<KernelEntryOptions, 'target'>, MailOptions {
  /** The top of the kernel tree, which is only read. */
  kernel: string
}

/** Adds one panel's commits to the tree: bindings first, then the driver. */
export function commitPanel(tree: WorkingTree, panel: Panel, given: Omit<PatchOptions, 'kernel'>): void {
  const { target } = tree
  const options = { ...given, target }
  const edp = isForEdpDriver(panel, target)
  tree.read(DRIVER_FILES[edp ? 'panel-edp' : 'panel-simple'])
  refuseKnownCompatible(tree, panel)
  if (panel.spi || needsOwnDriver(panel.dsi)) {
    const message =
      'this panel gets a driver of its own, which has fixed modes and no display_timing; leave out --timing'
    if (options.timing) throw new PanelkitError('unsupported', message)
    commitDriver(tree, panel, options)
    return
  }
  // Not even a forced patch can do without what its row is found by.
  requireFacts(panel, options.force && (edp ? edidIdLabel(panel.edid) : panel.compatible) !== undefined, target)
  if (edp) {
    commitEdpEntry(tree, panel, options)
    return
  }
  if (!/^[\w-]+,./.test(panel.compatible ?? '')) {
    throw missingFact(`upstream needs a vendor prefix in "${panel.compatible}"`, 'compatible=VENDOR,MODEL')
  }
  requireLinkCount(panel)
  commitVendorPrefix(tree, panel)
  commitCompatible(tree, panel, options)
  commitSimpleEntry(tree, panel, options)
}

/** The series for one panel, as a mailbox. Throws `refused`, with the differences, if the tree has the panel. */
export function toPatchSeries(panel: Panel, options: PatchOptions): string {
  const tree = new WorkingTree(options.kernel, options)
  commitPanel(tree, panel, options)
  return toMailbox(tree.commits, options)
}
