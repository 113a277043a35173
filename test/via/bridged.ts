// Panels behind each bridge, for dt-schema and the rig. Each has a compatible that panel-simple and its binding list.
import { getPanel } from '../../src/catalog/index.ts'
import type { DeviceTreeOptions } from '../../src/formats/devicetree/write.ts'
import type { Panel } from '../../src/panel/panel.ts'

const regulator = (name: string) =>
  `reg_bridge_${name}: regulator-${name} { compatible = "regulator-fixed"; regulator-name = "${name}"; };`

/** What the rig's board lacks for a bridge. */
export const BRIDGE_BOARD = `/ {
  i2c0: i2c { compatible = "panelkit,rig-i2c"; #address-cells = <1>; #size-cells = <0>; };
  ${['vcc', 'vdd', 'vddio'].map(regulator).join('\n')}
};
`

const ONE_LINK = { ...getPanel('auo,b089aw01-v2'), compatible: 'auo,g121ean01' }
const TWO_LINKS = { ...ONE_LINK, compatible: 'auo,g133han01', links: 2 }
const TI = { bridgeGpios: { enable: 'gpio0,7,0' } }
const TOSHIBA = { via: ['tc358775'], bridgeGpios: { reset: 'gpio0,3,1', stby: 'gpio0,7,1' } }

export const BRIDGED: Record<string, [Panel, DeviceTreeOptions]> = {
  sn65dsi83: [ONE_LINK, { ...TI, via: ['sn65dsi83'], bridgeLanes: 2, bridgeAddress: 0x2c }],
  'sn65dsi84 with two links': [TWO_LINKS, { ...TI, via: ['imx8mm-dsi', 'sn65dsi84'] }],
  tc358775: [ONE_LINK, TOSHIBA],
  'tc358775 with two links': [TWO_LINKS, TOSHIBA],
}
