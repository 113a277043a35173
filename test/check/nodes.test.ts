import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { getPanel } from '../../src/catalog/index.ts'
import { checkPanel } from '../../src/check/check-panel.ts'
import { NODE_RULES } from '../../src/check/node.ts'
import { OVERRIDE_RULES } from '../../src/check/override.ts'
import { readDeviceTree } from '../../src/formats/devicetree/read.ts'
import { readKernelTree } from '../../src/formats/kernel/read-tree.ts'
import { linuxTarget } from '../../src/formats/kernel/target/target.ts'
import { fixedEntry } from '../../src/panel/mode.ts'
import type { Panel } from '../../src/panel/panel.ts'
import { applySettings } from '../../src/panel/settings.ts'
import { DPI } from '../formats/kernel/samples.ts'
import { runCli, tempFile } from '../support/cli.ts'
import { needKernelSource } from '../support/kernel-source.ts'
import { needShared } from '../support/needs.ts'
import { errorsIn, nodeFindings } from './node-findings.ts'
import { bodyOf, NODES } from './nodes.ts'

const target = linuxTarget('6.12')
const expected = (rule?: string, says = '') =>
  rule ? [{ rule, severity: 'error', message: expect.stringContaining(says) }] : []
const summary = (source: string, options = {}) =>
  nodeFindings(source, options).map(({ severity, rule }) => `${severity} ${rule}`)
const inPanel = (body: string) => `/ { panel { ${body} }; };`

test.for(NODES.filter(([name]) => !name.startsWith('override')))('%s', ([, body, rule, says]) => {
  expect(errorsIn(body, { target })).toMatchObject(expected(rule, says))
})

test("an override is compared with the kernel's entry", (context) => {
  const entries = readKernelTree(needKernelSource(context, '6.12')).readings
  for (const [name, body, rule, says] of NODES.filter(([name]) => name.startsWith('override')))
    expect(errorsIn(body, { entries }), name).toMatchObject(expected(rule, says))
  const warnings = (body: string, more = {}) => summary(inPanel(body), { entries, ...more })
  expect(warnings(bodyOf('override-inside'))).toEqual([])
  expect(warnings(bodyOf('override-clock'))).toEqual(['warning timing-override'])
  expect(warnings(bodyOf('override-list'))).toEqual(['warning timing-override'])
  expect(warnings(bodyOf('override-inside'), { target: linuxTarget('4.19') })).toEqual(['warning timing-override'])
  expect(warnings(`data-mapping = "jeida-24"; ${bodyOf('override-inside')}`)).toEqual([])
  expect(warnings(`data-mapping = "vesa-30"; ${bodyOf('override-inside')}`)).toEqual(['warning mapping-override'])
})

test('a kernel before 6.11 ignores the format of panel-mipi-dbi', () => {
  const on = (linux: string, format: string) =>
    summary(inPanel(`format = "${format}"; ${bodyOf('dbi-good')}`), { target: linuxTarget(linux) }).filter(
      (finding) => !finding.startsWith('info'),
    )
  expect(on('6.1', 'b6x2g6x2r6x2')).toEqual(['warning dbi-format'])
  expect(on('6.1', 'rgb888')).toEqual(['warning dt-unknown-bus-format', 'warning dbi-format'])
  expect([...on('6.1', 'r5g6b5'), ...on('6.12', 'b6x2g6x2r6x2')]).toEqual([])
})

describe('an override of a made-up entry', () => {
  // Its clock runs from 26.4 to 46.8 MHz, and its horizontal front porch from 16 to 354.
  const entry = { ...DPI, connector: 'lvds', busFormat: 'RGB888_1X7X4_SPWG' } as const
  const override = (clock = 33_300_000, porch = 210) => `panel-timing {
    clock-frequency = <${clock}>; de-active = <1>;
    hactive = <800>; hfront-porch = <${porch}>; hback-porch = <36>; hsync-len = <10>;
    vactive = <480>; vfront-porch = <22>; vback-porch = <13>; vsync-len = <10>; };`
  const judge = (body: string, panel: Panel = entry, linux = '6.12') =>
    nodeFindings(inPanel(`compatible = "acme,wv70"; ${body}`), {
      entries: [{ panel, findings: [] }],
      target: linuxTarget(linux),
    })
      .filter(({ rule }) => rule.endsWith('-override'))
      .map(({ severity, message }) => `${severity} ${message}`)

  test.for([
    [26_400_000, 16],
    [46_800_000, 354],
  ])('may have a clock of %i and a front porch of %i', ([clock, porch]) => {
    expect(judge(override(clock, porch))).toEqual([])
  })

  test('is ignored by newer kernels if the node also lists panel-dpi', () => {
    const on = (linux: string) =>
      nodeFindings(inPanel(`compatible = "acme,wv70", "panel-dpi"; ${override()}`), {
        entries: [{ panel: entry, findings: [] }],
        target: linuxTarget(linux),
      }).filter(({ rule }) => rule === 'timing-override')
    expect(on('6.12')).toEqual([])
    expect(on('7.3')).toMatchObject([{ severity: 'warning', message: expect.stringMatching(/ignores .* panel-dpi/) }])
    expect(judge(override(), entry, '7.3')).toEqual([])
  })

  test('is held to the low ends of the ranges too', () => {
    expect(judge(override(33_300_000, 15))).toEqual([expect.stringMatching(/^error .*is 15, .* 16 to 354/)])
    expect(judge(override(26_000_000))).toEqual([expect.stringMatching(/^warning .*26 MHz .* 26.4 MHz to 46.8 MHz/)])
  })

  test("may fit any one of the entry's timings, and have its flags in any order", () => {
    const [timing] = DPI.timings!
    const narrow = { ...timing!, hfrontPorch: fixedEntry(16) }
    expect(judge(override(), { ...entry, timings: [narrow, timing!] })).toEqual([])
    expect(judge(override(), { ...entry, timings: [timing!, narrow] })).toEqual([])
    const body = override().replace('de-active', 'hsync-active = <0>; de-active')
    for (const flags of [
      ['DE_HIGH', 'HSYNC_LOW'],
      ['HSYNC_LOW', 'DE_HIGH'],
    ] as const)
      expect(judge(body, { ...entry, timings: [{ ...timing!, flags: [...flags] }] })).toEqual([])
  })

  test('may change the LVDS mapping only from Linux 6.7', () => {
    const mapped = (name: string) => `data-mapping = "${name}"; ${override()}`
    expect(judge(mapped('jeida-24'), entry, '6.6')).toEqual([expect.stringMatching(/^warning .*"jeida-24"/)])
    expect(judge(mapped('jeida-24'), entry, '6.7')).toEqual([])
    expect(judge(mapped('vesa-24'), entry, '6.6')).toEqual([])
    expect(judge(mapped('jeida-24'), DPI, '6.6')).toEqual([])
  })
})

test('a node of an unknown driver needs a size, unless its timing may be an override', () => {
  const own = (name: string) => inPanel(bodyOf(name).replace(/compatible = [^;]+;/, 'compatible = "acme,own";'))
  expect(summary(own('override-list'))).toContain('warning size-missing')
  expect(summary(own('override-inside'))).not.toContain('warning size-missing')
  expect(summary(inPanel(bodyOf('dpi-bare')))).toContain('warning size-missing')
})

test('a kernel that lacks one generic driver may have another', () => {
  // panel-lvds came in Linux 4.12, and panel-mipi-dbi in 5.18.
  const target = linuxTarget('5.15')
  expect(summary(inPanel(bodyOf('lvds-good')), { target })).toEqual([])
  expect(summary(inPanel(bodyOf('dbi-good')), { target })).toEqual(['error node-driver'])
})

test('the figures of one link are only a warning in a node, which still probes', () => {
  const { panel, node } = readDeviceTree(inPanel(bodyOf('lvds-good').replace('<1024>', '<512>'))).readings[0]!
  const perLink = (options = {}) => checkPanel({ ...panel, links: 2 }, options).find(({ rule }) => rule === 'per-link')
  expect([perLink()?.severity, perLink({ node })?.severity]).toEqual(['error', 'warning'])
})

test('without a kernel tree, an override is a warning that says how to find out', () => {
  expect(nodeFindings(inPanel(bodyOf('override-fixed'))).filter(({ severity }) => severity !== 'info')).toMatchObject([
    {
      rule: 'timing-override',
      severity: 'warning',
      message: expect.stringMatching(/override.*fixed modes rejects.*--kernel TREE/),
    },
  ])
})

test('an unknown driver gets only the rules that hold for any panel', () => {
  const node = inPanel(bodyOf('lvds-list').replace(/compatible = [^;]+;/, 'compatible = "acme,own";'))
  expect(summary(node)).toEqual(['info node-driver'])
  expect(summary(node.replace('51000000', '0'))).toContain('warning mode-order')
  expect(summary(node.replace('51000000', '51000'))).toContain('error clock-unit')
})

test('the kernel decides on 30-bit mappings and on which drivers exist', () => {
  const node = inPanel(bodyOf('lvds-30-bit'))
  expect(summary(node)).toEqual(['warning node-data-mapping'])
  expect(summary(node, { target: linuxTarget('latest') })).toEqual([])
  expect(summary(inPanel(bodyOf('lvds-good')), { target: linuxTarget('4.9') })).toContain('error node-driver')
})

test('panel-dpi warns of a timing with no polarities', () => {
  expect(summary(inPanel(bodyOf('dpi-bare')))).toContain('warning node-polarity')
})

test.for([
  inPanel(`... ${bodyOf('lvds-no-size')}`),
  inPanel(`\n#include "rest.dtsi"\n${bodyOf('lvds-no-size')}`),
  inPanel(`status = "disabled"; ${bodyOf('lvds-no-size')}`),
  `#include "som.dtsi"\n&panel { ${bodyOf('lvds-no-size')} };`,
])('a missing property is a warning in a node that is disabled, or may go on elsewhere: %#', (source) => {
  expect(summary(`\n${source}`).filter((text) => text.endsWith('node-size'))).toEqual(['warning node-size'])
})

test("a DSI panel with a driver of its own is not warned of panel-simple's autosuspend", () => {
  const settings = ['connector=dsi', 'powerSequence.videoOffToSupplyOff.max=50']
  const rules = (...more: string[]) =>
    checkPanel(applySettings(getPanel('auo,b089aw01-v2'), [...settings, ...more])).map(({ rule }) => rule)
  expect(rules()).toContain('driver-autosuspend')
  expect(rules('dsi.on.0.dcs=29')).not.toContain('driver-autosuspend')
})

test('each rule has a test above', () => {
  const text = ['nodes.ts', 'nodes.test.ts'].map((name) => readFileSync(new URL(name, import.meta.url), 'utf8')).join()
  for (const { name } of [...NODE_RULES, ...OVERRIDE_RULES]) {
    expect(text).toContain(`${name}'`)
  }
})

test('a fault of the node does not stop the panel in it from being written anew', async () => {
  const file = tempFile('panel.dts', inPanel(bodyOf('lvds-list')))
  expect((await runCli(['check', file])).status).toBe(1)
  const { status, stdout } = await runCli(['gen', 'dts', file, '--generic'])
  expect([status, (await runCli(['check', tempFile('new.dtso', stdout)])).status]).toEqual([0, 0])
})

test('check takes the kernel tree and the release', async (context) => {
  const tree = needKernelSource(context, '6.12')
  const check = (name: string, ...more: string[]) =>
    runCli(['check', tempFile('a.dts', inPanel(bodyOf(name))), ...more])
  expect(await check('override-fixed')).toMatchObject({ status: 0 })
  expect(await check('override-fixed', '--kernel', tree)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('fixed modes'),
  })
  expect(await check('lvds-30-bit', '--linux', '6.6')).toMatchObject({ status: 1 })
})

test.for<[string, number, RegExp]>([
  ['lvds-display-timings', 1, /reads only panel-timing/],
  ['lvds-no-size', 1, /error.*width-mm/],
  ['lvds-no-mapping', 1, /error.*data-mapping/],
  ['override-fixed-mode', 0, /override.*fixed modes rejects/],
  ['dpi-valid', 0, /^$/],
  ['mipi-dbi-valid', 0, /^$/],
  ['vesa-30', 0, /RGB101010_1X7X5_SPWG/],
  ['paste-unclosed', 0, /warning.*closed the nodes/],
])('the shared case %s', async ([name, status, says], context) => {
  const result = await runCli(['check', needShared(context, `cases/kernel/${name}.dts`)])
  expect(result).toMatchObject({ status, stdout: expect.stringMatching(says) })
})
