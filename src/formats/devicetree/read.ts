import type { OpenInclude } from '../../c/preprocess/includes.ts'
import type { MacroOptions } from '../../c/preprocess/user-macros.ts'
import type { Source } from '../../panel/panel.ts'
import { refuseIfTooLarge } from '../../support/size-limit.ts'
import { asText } from '../../support/text.ts'
import { parseDts } from './parse/dts.ts'
import { readDtb, readTree } from './read-panels.ts'
import { looksLikeDtb } from './recognise.ts'

/** Options of `readDeviceTree`. */
export interface DeviceTreeReadOptions extends MacroOptions {
  /** Opens the files that source text includes. Without it, includes are named in a finding and not followed. */
  openInclude?: OpenInclude
  /** Also reads panel nodes that have no timing, so that `checkPanel` can judge them. */
  withoutTimings?: boolean
  /** Properties of an fbtft node, or parameters of its overlay, each as `NAME=VALUE`, or as `NAME` for a flag. */
  properties?: string[]
}

/**
 * Reads every panel that has a timing, and the DSI panels of vendors' kernels, from a DTB, an image of DTBs, a DTS file
 * or a pasted node.
 */
export function readDeviceTree(input: string | Uint8Array, options: DeviceTreeReadOptions = {}): Source {
  if (typeof input !== 'string' && looksLikeDtb(input)) return readDtb(input, options)
  refuseIfTooLarge('device tree', input.length)
  return readTree(parseDts(asText(input), options.openInclude, options), options)
}
