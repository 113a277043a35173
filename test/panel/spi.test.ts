import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { summary } from '../../src/cli/summary.ts'
import { diffPanels } from '../../src/compare/diff.ts'
import { readDescriptor } from '../../src/formats/descriptor/read.ts'
import { toDescriptorFile } from '../../src/formats/descriptor/write.ts'
import { definePanel } from '../../src/panel/define.ts'
import { stepFaults } from '../../src/panel/dsi/step-faults.ts'
import { panelJsonSchema } from '../../src/panel/schema/schema.ts'
import { applySettings } from '../../src/panel/settings.ts'
import { requireSpiBus } from '../../src/panel/spi/spi.ts'
import { formSections } from '../../src/review/fields.ts'

const fixture = (name: string) =>
  readFileSync(new URL(`../formats/descriptor/fixtures/v1-${name}.yaml`, import.meta.url), 'utf8')
const opened = async (text: string) => (await readDescriptor(text)).readings[0]!.panel
const [rgb, dbi] = [await opened(fixture('spi')), await opened(fixture('dbi'))]

test.each(['spi', 'dbi'])('the saved %s panel opens whole, and is saved whole', async (name) => {
  const { formatVersion: _, ...saved } = parse(fixture(name))
  const panel = await opened(fixture(name))
  expect(panel).toEqual(saved)
  for (const format of ['json', 'yaml'] as const)
    expect(await opened(await toDescriptorFile(panel, { format }))).toEqual(saved)
})

test.each([
  [{ generic: 'B0 01' }, 'spi.on[0]: "generic" is only for DSI: SPI has no generic packets'],
  [{ dcs: '11', mode: 'hs' }, 'SPI has no low-power and high-speed modes'],
  [{ pps: true }, 'DSC needs a DSI link'],
  [{ dcs: '11', assert: 'reset' }, 'dcs and assert are two steps'],
  [{}, 'a step needs'],
])('the step %j is refused', (step, reason) => {
  expect(() => definePanel({ spi: { on: [step] } })).toThrow(reason)
})

test('the kind of bus has no default', () => {
  expect(() => requireSpiBus(definePanel({ spi: {} }).spi)).toThrow(/--set spi.bus=4-wire.*--set spi.bus=3-wire/)
  expect(() => applySettings({}, ['spi.bus=2-wire'])).toThrow('3-wire')
  expect(() => applySettings({}, ['spi.mode=4'])).toThrow('above the maximum, 3')
})

test('a window is a mode with no clock, whose offset is its back porches', () => {
  const set = applySettings({}, ['modes.0.width=240', 'modes.0.height=280', 'modes.0.yOffset=20'])
  expect(set.modes).toEqual(dbi.modes)
  expect(applySettings(dbi, ['modes.0.xOffset=35']).modes![0]).toMatchObject({ hsyncEnd: 240, htotal: 275 })
  expect(() => applySettings({}, ['modes.0.hactive=240'])).toThrow('modes[0].clock: missing')
})

test('a fault in the steps is named by its path under spi', () => {
  expect(stepFaults(applySettings(rgb, ['spi.pins=']))[0]).toMatch(/^spi.on\[1\] names the pin "bias".*spi.pins$/)
})

test('show, diff, the form and the JSON Schema have the fields', () => {
  const text = summary(dbi, 'tft').join('\n')
  expect(text).toContain('4-wire with a D/C pin, mode 0, up to 32 MHz, write-only')
  // 32 MHz ÷ (240 × 280 × 16 bits)
  expect(text).toMatch(/column 0 and row 20.*\n.*at most 29.8 Hz/)
  expect(text).toContain('set_pixel_format 55')

  const other = applySettings(rgb, ['spi.bus=4-wire', 'spi.on.0.dcs=C0 3B 01'])
  const { rows } = diffPanels({ panel: rgb, findings: [] }, { panel: other, findings: [] })
  expect(rows.filter(({ verdict }) => verdict === 'different').map(({ path }) => path)).toEqual(['spi.bus', 'spi.on'])

  const form = Object.fromEntries(
    formSections(dbi).flatMap(({ rows }) => rows.map((row) => [row.path, row.summary ?? row.inputs[0]?.value])),
  )
  expect(form).toMatchObject({ 'spi.bus': '4-wire', 'spi.on': '5 steps', 'modes.0.yOffset': '20' })
  expect((panelJsonSchema() as any).properties.spi.properties.bus.enum).toEqual(['3-wire', '4-wire'])
})
