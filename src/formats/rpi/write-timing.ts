// What the lines for the generic DPI and DSI overlays have in common.
import { SIMPLE_DELAYS, withDerivedDelays } from '../../panel/delays.ts'
import { PanelkitError, setFlags } from '../../panel/errors.ts'
import type { Panel, Timing } from '../../panel/panel.ts'
import type { Collector } from '../../panel/rules.ts'
import { U32_MAX } from '../../panel/schema/bounds.ts'
import { FIGURE_PARAMETERS } from './overlay.ts'
import type { RPI_RULES } from './rules.ts'

export function figureParameters(timing: Timing): string[] {
  return FIGURE_PARAMETERS.map(([name, field]) => {
    const { typ } = timing[field]
    if (typ >= 0 && typ <= U32_MAX) return `${name}=${typ}`
    throw new PanelkitError('out-of-range', `${name} would be ${typ}, which the overlay cannot hold; correct the mode`)
  })
}

/** `usual` is the size that the overlay has without them. */
export function sizeParameters({ size }: Panel, usual: string, warn: Collector<typeof RPI_RULES>): string[] {
  if (size) return [`width-mm=${Math.round(size.width)}`, `height-mm=${Math.round(size.height)}`]
  warn(
    'rpi-assumed',
    `the size is not known, so the overlay reports ${usual}; supply it with ${setFlags('size.width=MM', 'size.height=MM')}`,
  )
  return []
}

export function delayLosses(panel: Panel): string[] {
  const { delay = {} } = withDerivedDelays(panel)
  return SIMPLE_DELAYS.filter((name) => delay[name]).map((name) => `the ${name} delay of ${delay[name]} ms`)
}
