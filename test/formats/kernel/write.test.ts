import { describe, expect, it } from 'vitest'
import { getPanel } from '../../../src/catalog/index.ts'
import { type KernelEntryOptions, toKernelEntry } from '../../../src/formats/kernel/write.ts'
import type { Panel } from '../../../src/panel/panel.ts'
import { DPI, DSI } from './samples.ts'

const EDP = getPanel('auo,g156han01')
const LVDS = getPanel('auo,b089aw01-v2')

function reported(panel: Panel, options: KernelEntryOptions = {}): string {
  const lines: string[] = []
  toKernelEntry(panel, { ...options, report: ({ rule, message }) => lines.push(`${rule}: ${message}`) })
  return lines.join('\n')
}

it("writes in the kernel's style", () => {
  const code = toKernelEntry(getPanel('auo,b154ew01-v4'))
  expect(code).toContain('\t\t.hsync_end = 1280 + 21 + 32,\n')
  expect(code).toContain('\t\t.compatible = "auo,b154ew01-v4",\n\t\t.data = &auo_b154ew01_v4,\n')
  expect(code).not.toMatch(/^ |[ \t]$/m)
  expect(toKernelEntry({ ...DPI, busFlags: ['DE_HIGH', 'PIXDATA_SAMPLE_POSEDGE', 'SYNC_SAMPLE_POSEDGE'] })).toContain(
    ' |\n\t\t     DRM_BUS_FLAG_SYNC_SAMPLE_POSEDGE,\n',
  )
})

it('refuses a mode name that the kernel cannot hold', () => {
  expect(() => toKernelEntry({ ...LVDS, modes: [{ ...LVDS.modes![0]!, name: 'é'.repeat(16) }] })).toThrow(/31 bytes/)
})

describe('missing facts', () => {
  it.for<[Panel, RegExp]>([
    [{ ...LVDS, compatible: undefined }, /perhaps auo,b089aw01-v2.*--set compatible=/],
    [{ ...LVDS, connector: undefined }, /--set connector=/],
    [{ ...LVDS, busFormat: undefined }, /--set busFormat=/],
    [{ ...LVDS, modes: [] }, /--set modes.0.clock=KHZ --set modes.0.hactive=PIXELS .* --set modes.0.vbackPorch=LINES/],
    [{ ...DSI, dsi: {} }, /--set dsi.lanes=N --set dsi.format=/],
    [{ ...EDP, edid: undefined }, /--set edid.vendor=.* --set edid.productId=/],
    [{ ...EDP, delay: { prepare: 5 } }, /--set delay.hpdAbsent=MS --set delay.unprepare=MS/],
  ])('names the --set: %#', ([panel, message]) => {
    expect(() => toKernelEntry(panel)).toThrow(
      expect.objectContaining({ code: 'missing-fact', message: expect.stringMatching(message) }),
    )
    expect(reported(panel, { force: true })).toMatch(message)
  })

  it('assumes nothing when forced', () => {
    const code = toKernelEntry({ modes: LVDS.modes, edid: LVDS.edid }, { force: true })
    expect(code).toContain('.num_modes = 1,\n};')
    expect(code).not.toContain('compatible')
  })

  it('reports delays that are absent or that the driver cannot hold', () => {
    expect(reported(LVDS) + reported(EDP)).toBe('')
    expect(reported({ ...LVDS, delay: { enable: 5 } })).toMatch(/entry-no-delay: .*--set delay.prepare=MS/)
    expect(reported({ ...EDP, delay: { enable: 50 } })).toMatch(/entry-no-delay: .*--set delay.hpdAbsent=MS/)
    expect(reported({ ...LVDS, delay: { ...LVDS.delay, hpdAbsent: 7 } })).toMatch(
      /dropped: panel-simple has no hpdAbsent/,
    )
    expect(reported({ ...EDP, delay: { ...EDP.delay, prepare: 7 } })).toMatch(/dropped: panel-edp has no prepare/)
  })

  it('sends a DSI panel with commands to gen driver, even when forced', () => {
    const panel = { ...DSI, dsi: { ...DSI.dsi, on: [{ dcs: 'exit_sleep_mode' }] } }
    expect(() => toKernelEntry(panel, { force: true })).toThrow(/gen driver/)
  })
})
