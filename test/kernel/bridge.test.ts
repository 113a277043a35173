// The real bridge drivers probe the nodes of `gen dts --via`.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { type DeviceTreeOptions, toDeviceTree } from '../../src/formats/devicetree/write.ts'
import type { Panel } from '../../src/panel/panel.ts'
import { BRIDGE_BOARD, BRIDGED } from '../via/bridged.ts'
import { buildModules, ensureKernel, probePanel, stockModule } from './rig/index.ts'

async function probeBridge(panel: Panel, options: DeviceTreeOptions) {
  const file = options.via?.includes('tc358775') ? 'tc358775.c' : 'ti-sn65dsi83.c'
  const driver = { [file]: readFileSync(join(ensureKernel().source, 'drivers/gpu/drm/bridge', file), 'utf8') }
  const { events, stdout, warnings } = await probePanel({
    dts: BRIDGE_BOARD + toDeviceTree(panel, { ...options, dtsi: true }),
    modules: [
      ...['dsi', 'i2c'].flatMap((name) => buildModules(new URL(`modules/${name}`, import.meta.url)).modules),
      stockModule('panel-simple'),
      ...buildModules(driver).modules,
    ],
    script: 'sleep 1; find /sys/bus/i2c/drivers -type l -name "0-*"',
    clock: 'virtual',
  })
  return { bound: stdout.trim(), warnings, link: events.find(({ kind }) => kind === 'attach') }
}

test.for([
  ['sn65dsi83', 'sn65dsi83/0-002c', 2],
  ['sn65dsi84 with two links', 'sn65dsi83/0-002d', 4],
  ['tc358775', 'tc358775/0-000f', 4],
  ['tc358775 with two links', 'tc358775/0-000f', 4],
] as const)('%s binds, finds its panel and attaches to the host', async ([name, device, lanes]) => {
  const { bound, warnings, link } = await probeBridge(...BRIDGED[name]!)
  expect(bound).toBe(`/sys/bus/i2c/drivers/${device}`)
  // MIPI_DSI_FMT_RGB888, and the bits of MODE_VIDEO and MODE_VIDEO_BURST.
  expect(link).toMatchObject({ host: 'dsi', lanes, format: 0 })
  expect(link?.flags & 3).toBe(3)
  // This is why `gen dts` asks for the TC358775's supplies to be always on.
  const dummies = name.startsWith('tc') ? ['vddio', 'vdd'] : []
  expect(warnings).toEqual(dummies.map((supply) => expect.stringContaining(`supply ${supply}-supply not found`)))
})

test('the TC358775 does not probe without its reset pin, as `gen dts` warns', async () => {
  const { bound, warnings } = await probeBridge(BRIDGED.tc358775![0], { via: ['tc358775'] })
  expect(bound).toBe('')
  expect(warnings.join('\n')).toContain('cannot get reset-gpios')
})
