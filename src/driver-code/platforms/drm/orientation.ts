// The way in which a panel is mounted. A driver that panelkit writes reads it from the device tree.
import type { Value } from '../../../c/run/values.ts'
import { CODE_RULES } from '../../rules.ts'
import type { Run } from '../../run.ts'

/** The `rotation` that of_drm_get_panel_orientation turns into BOTTOM_UP, LEFT_UP and RIGHT_UP. */
const DEGREES: Record<number, number> = { 1: 180, 2: 270, 3: 90 }

/** One that comes from the device tree is UNKNOWN here, so any other is the driver's own. */
export function reportOrientation({ findings }: Run, orientation: Value | undefined): void {
  const degrees = orientation?.kind === 'integer' && DEGREES[Number(orientation.value)]
  if (!degrees) return
  const message = `the driver has a fixed orientation, which a descriptor cannot hold; give the panel's device-tree node rotation = <${degrees}>`
  if (!findings.some((found) => found.message === message)) findings.push(CODE_RULES.finding('code-left-out', message))
}
