// The parameters of Raspberry Pi's vc4-kms-dsi-generic overlay, which fills in a panel-dsi node.
import type { DsiFormat } from '../../panel/dsi/dsi.ts'

export const DSI_OVERLAY = 'vc4-kms-dsi-generic'

/** The value of each figure's parameter where it is not given. The names are those of the DPI overlay. */
export const DSI_DEFAULTS: Record<string, number> = {
  'clock-frequency': 30_000_000,
  hactive: 840,
  hfp: 46,
  hsync: 2,
  hbp: 44,
  vactive: 480,
  vfp: 16,
  vsync: 2,
  vbp: 18,
}

export const LANE_PARAMETERS = ['one-lane', 'two-lane', 'three-lane', 'four-lane']

export const DSI_FORMAT_PARAMETERS = new Map<string, DsiFormat>([
  ['rgb888', 'RGB888'],
  ['rgb666', 'RGB666'],
  ['rgb666p', 'RGB666_PACKED'],
  ['rgb565', 'RGB565'],
])
