import { expect, test } from 'vitest'
import { type Finding, linuxTarget, type Panel, readDeviceTree, type Spi, toDeviceTree } from '../../../src/index.ts'
import { runCli, tempFile } from '../../support/cli.ts'
import { DBI_NODE, DBI_PANEL, RGB_PANEL } from '../../support/spi-panels.ts'

const dcGpio = 'gpio0,7,0'
const { on: _on, ...LINK } = DBI_PANEL.spi!
const withSpi = (spi: Spi): Panel => ({ ...DBI_PANEL, spi: { ...LINK, ...spi } })
const panelOf = (text: string) => readDeviceTree(text).readings[0]?.panel

test('a panel-mipi-dbi node, whose clock is 0, is written again', async () => {
  const { status, stdout } = await runCli(['gen', 'dts', tempFile('node.dts', DBI_NODE), '--chip-select', '1'])
  expect(status).toBe(0)
  expect(stdout).toMatch(/&spi0 \{.*display@1 \{\s+compatible = "acme,square", "panel-mipi-dbi-spi";\s+reg = <1>;/s)
  expect(panelOf(stdout)).toEqual(panelOf(DBI_NODE))
  expect(panelOf(DBI_NODE)).toMatchObject({ spi: { bus: '3-wire', mode: 0 }, modes: [{ clock: 0, vtotal: 320 }] })
})

test.for([0, 1, 2, 3])('a node holds the whole link, in mode %i', (mode) => {
  const panel = {
    ...withSpi({ mode, format: 'RGB666', supplies: [{ name: 'power' }, { name: 'io' }] }),
    compatible: 'noprefix',
  }
  const text = toDeviceTree(panel, { dcGpio, resetGpio: 'gpio0,3,0' })
  expect([text.includes('spi-cpol'), text.includes('spi-cpha')]).toEqual([mode >= 2, mode % 2 === 1])
  expect(panelOf(text)).toEqual(panel)
})

test('a part of a node does not show the kind of SPI', () => {
  expect(panelOf(DBI_NODE.replace('reg = <1>;', 'BOARD_PINS(1)'))?.spi).toEqual({})
})

test('format is written only for kernels that read it', () => {
  const write = (format: Spi['format'], linux: string) =>
    toDeviceTree(withSpi({ format }), { dcGpio, target: linuxTarget(linux) })
  expect(write('RGB565', '6.11')).toContain('format = "r5g6b5";')
  expect(write('RGB565', '6.10')).not.toContain('format')
  expect(() => write('RGB666', '6.10')).toThrow(/only RGB565.*6\.11/)
  expect(() => write('RGB565', '5.15')).toThrow(/no panel-mipi-dbi driver/)
})

test('an active-low reset line is a warning only for panel-mipi-dbi, which resets with a 0', () => {
  const rules = (panel: Panel, options: object) => {
    const findings: Finding[] = []
    toDeviceTree(panel, { ...options, backlight: 'bl', report: (finding) => findings.push(finding) })
    return findings.map(({ rule }) => rule)
  }
  expect(rules(DBI_PANEL, { dcGpio, resetGpio: 'gpio0,3,1' })).toEqual(['dbi-reset-level'])
  expect(rules(DBI_PANEL, { dcGpio, resetGpio: 'gpio0,3,0' })).toEqual([])
  expect(rules(RGB_PANEL, { resetGpio: 'gpio0,3,1' })).toEqual([])
})

test.for<[Panel, object, RegExp]>([
  [DBI_PANEL, {}, /stays dark.*--dc-gpio/],
  [RGB_PANEL, { dcGpio }, /3-wire panel has no D\/C/],
  [withSpi({ bus: undefined }), {}, /which kind of SPI/],
  [DBI_PANEL, { dcGpio, enableGpio: dcGpio }, /no pin but reset and D\/C/],
  [DBI_PANEL, { dcGpio, chipSelect: Number.NaN }, /--chip-select takes/],
  [{ ...DBI_PANEL, modes: RGB_PANEL.modes }, { dcGpio }, /only a size and an offset/],
  [RGB_PANEL, { generic: true }, /panel-dpi node can never light it; "panelkit gen driver"/],
  [{ ...RGB_PANEL, spi: undefined }, { dcGpio }, /are for SPI panels/],
])('a node that cannot work is refused: %#', ([panel, options, message]) => {
  expect(() => toDeviceTree(panel, options)).toThrow(message)
})
