// Our nodes against the kernel's bindings. Each takes a compatible that its binding already lists.
import { execFileSync, spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { getPanel } from '../../../src/catalog/index.ts'
import { type DeviceTreeOptions, toDeviceTree } from '../../../src/formats/devicetree/write.ts'
import { timingFromMode } from '../../../src/panel/mode.ts'
import type { Panel } from '../../../src/panel/panel.ts'
import { tempFile } from '../../support/cli.ts'
import { needDtSchema } from '../../support/dt-schema.ts'
import { needKernelSource } from '../../support/kernel-source.ts'
import { needTools } from '../../support/needs.ts'
import { BRIDGE_BOARD, BRIDGED } from '../../via/bridged.ts'
import { dtc } from './dtc.ts'
import { BOARD_LABELS } from './rig-board.ts'

const BINDINGS = [
  ...['common', 'dpi', 'edp', 'lvds', 'simple', 'simple-dsi', 'simple-lvds-dual-ports', 'timing'].map(
    (name) => `display/panel/panel-${name}`,
  ),
  ...['panel/display-timings', 'lvds', 'lvds-data-mapping', 'lvds-dual-ports', 'dp-aux-bus'].map(
    (name) => `display/${name}`,
  ),
  ...['ti,sn65dsi83', 'toshiba,tc358775'].map((name) => `display/bridge/${name}`),
  'media/video-interfaces',
  ...['common', 'pwm-backlight'].map((name) => `leds/backlight/${name}`),
]

const B089 = getPanel('auo,b089aw01-v2')
const RANGED = { ...timingFromMode(B089.modes![0]!), hfrontPorch: { min: 8, typ: 24, max: 40 } }
const WIRED = { enableGpio: 'gpio0,4,0', backlightEnableGpio: 'gpio0,2,0' }
const CASES: Record<string, [Panel, DeviceTreeOptions]> = {
  'one link': [{ ...B089, compatible: 'auo,g070vvn01' }, WIRED],
  'two links': [{ ...B089, compatible: 'auo,g133han01', links: 2 }, {}],
  'panel-lvds': [
    { ...B089, compatible: 'auo,b101ew05', busFlags: ['DATA_LSB_TO_MSB'] },
    { ...WIRED, generic: true },
  ],
  'panel-dpi': [{ ...B089, connector: 'dpi', modes: undefined, timings: [RANGED] }, { generic: true }],
  edp: [getPanel('auo,g156han01'), { ...WIRED, noHpd: true }],
  dsi: [{ ...B089, compatible: 'auo,b080uan01', connector: 'dsi' }, {}],
}

test.for(['6.12', 'newest'] as const)(
  'the bindings of %s accept each form, and object to a damaged one',
  (kernel, context) => {
    needTools(context, 'dtc')
    const env = needDtSchema(context)
    const folder = join(needKernelSource(context, kernel), 'Documentation/devicetree/bindings')
    const schema = tempFile(
      'schema.json',
      execFileSync('dt-mk-schema', ['-j', ...BINDINGS.map((name) => join(folder, `${name}.yaml`)).filter(existsSync)], {
        env,
        maxBuffer: 1 << 26,
      }),
    )
    const complaints = (nodes: string) => {
      const board = tempFile('board.dtb', dtc(`/dts-v1/;\n${BOARD_LABELS}${BRIDGE_BOARD}${nodes}`))
      const { stdout, stderr } = spawnSync('dt-validate', ['-s', schema, board], { env, encoding: 'utf8' })
      return stdout + stderr
    }
    for (const [name, [panel, options]] of Object.entries(CASES)) {
      const nodes = toDeviceTree(panel, { ...options, dtsi: true })
      expect(complaints(nodes), name).toBe('')
      // A stray property shows that a schema applies to the backlight, and one to the panel.
      const damaged = complaints(nodes.replaceAll('power-supply', 'stray; power-supply'))
      expect(damaged, name).toMatch(/ backlight \(.*stray/)
      expect(damaged, name).toMatch(/ panel(@0)? \(.*stray/)
    }
    for (const [name, [panel, options]] of Object.entries(BRIDGED)) {
      const nodes = toDeviceTree(panel, { ...options, dtsi: true })
      expect(complaints(nodes), name).toBe('')
      expect(complaints(nodes.replace('data-lanes = <1', 'data-lanes = <0')), name).toMatch(
        / bridge@\w+ \(.*data-lanes/,
      )
    }
  },
)
