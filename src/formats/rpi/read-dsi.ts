// The panel that the vc4-kms-dsi-generic overlay describes, given its parameters.
import type { Panel } from '../../panel/panel.ts'
import { present } from '../../support/present.ts'
import { DSI_DEFAULTS, DSI_FORMAT_PARAMETERS, DSI_OVERLAY, LANE_PARAMETERS } from './dsi-overlay.ts'
import { defaultsInferred, type OverlayReader, SIZE_PARAMETERS, sizeIn, timingIn } from './parameters.ts'

export const DSI_READER: OverlayReader = {
  name: DSI_OVERLAY,
  used: [...Object.keys(DSI_DEFAULTS), ...LANE_PARAMETERS, ...DSI_FORMAT_PARAMETERS.keys(), ...SIZE_PARAMETERS],
  board: ['dsi0'],
  read(parameters, findings) {
    const [timing, defaults] = timingIn(parameters, DSI_DEFAULTS)
    // Each of these turns a fragment on, and the fragments are applied in order, so the most lanes win.
    const lanes = LANE_PARAMETERS.findLastIndex((name) => parameters.has(name)) + 1
    if (lanes === 0) defaults.push(['one-lane', 'dsi.lanes'])
    const format = [...parameters.keys()].flatMap((name) => DSI_FORMAT_PARAMETERS.get(name) ?? []).at(-1) ?? 'RGB888'
    const panel = present<Panel>({
      connector: 'dsi',
      dsi: { lanes: lanes || 1, format, flags: ['MODE_VIDEO'] },
      bpc: format === 'RGB888' ? 8 : 6,
      size: sizeIn(parameters),
      timings: [timing],
      inferred: defaultsInferred(DSI_OVERLAY, defaults, findings),
    })
    return { panel, findings }
  },
}
