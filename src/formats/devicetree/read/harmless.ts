// The properties of any panel's node that may be dropped without a word.
import type { HarmlessKeys } from '../../../panel/keys.ts'

export const HARMLESS: readonly HarmlessKeys[] = [
  { reason: 'They hold the tree together.', keys: /^(?:#.*|(?:linux,)?phandle|reg)$/ },
  { reason: 'It says whether the board uses the panel, and not how.', keys: ['status'] },
  {
    reason:
      "The common bindings give these a fixed job. They say which of the board's parts does it, which `gen dts` asks.",
    keys: /^(?:backlight|ddc-i2c-bus|pinctrl-(?:names|\d+)|power-supply|(?:reset|te)-gpios?)$/,
  },
  {
    reason: 'So do these, but a generated DSI driver has only the pins and supplies that its descriptor lists.',
    keys: /^(?:io-supply|(?:enable|dc|hpd)-gpios?)$/,
    when: ({ dsi }) => dsi === undefined,
  },
  {
    reason: "Older bindings put the timing in the display controller's node. These are that controller's resources.",
    keys: /^(?:interrupts|interrupt-(?:parent|names)|clocks|clock-names|resets|reset-names|power-domains|iommus|dmas|dma-names|reg-names)$/,
  },
  {
    reason: 'It names a generic driver or a controller, and not the panel.',
    keys: ['compatible'],
    when: ({ compatible }) => compatible === undefined,
  },
]
