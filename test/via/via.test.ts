import { describe, expect, test } from 'vitest'
import { getPanel } from '../../src/catalog/index.ts'
import { checkPanel } from '../../src/check/check-panel.ts'
import { fitPanel } from '../../src/fit/fit.ts'
import { toDeviceTree } from '../../src/formats/devicetree/write.ts'
import { modeFromPorches, porchesOf } from '../../src/panel/mode.ts'
import type { Panel } from '../../src/panel/panel.ts'
import { offeredChains, withFittingChain } from '../../src/review/via.ts'
import { stm32Refusal } from '../../src/via/stm32-dsi.ts'
import { vc4Mode } from '../../src/via/vc4-dsi.ts'
import { runCli } from '../support/cli.ts'
import { needShared } from '../support/needs.ts'

const VERTICAL = { vactive: 1280, vfrontPorch: 20, vsyncLen: 2, vbackPorch: 20 }
const modeOf = (figures = {}) =>
  modeFromPorches({
    clock: 60_000,
    hactive: 720,
    hfrontPorch: 120,
    hsyncLen: 2,
    hbackPorch: 80,
    ...VERTICAL,
    ...figures,
  })
const dsi = (figures = {}, link = {}): Panel => ({
  connector: 'dsi',
  modes: [modeOf(figures)],
  dsi: { lanes: 2, format: 'RGB888', flags: ['MODE_VIDEO'], ...link },
})
const lvds = (figures = {}, others = {}): Panel => ({
  connector: 'lvds',
  links: 1,
  busFormat: 'RGB888_1X7X4_SPWG',
  modes: [modeOf(figures)],
  ...others,
})
const dpi = (figures = {}, busFormat = 'RGB888_1X24') =>
  lvds(figures, { connector: 'dpi', links: undefined, busFormat })

const findingsVia = (panel: Panel, via: string, bridgeLanes?: number) =>
  checkPanel(panel, { via: via.split(' '), bridgeLanes, topics: [] }).map(
    ({ severity, rule, message }) => `${severity} ${rule}: ${message}`,
  )

describe('the reported cases', () => {
  test('the Pi 4 divides the bit clock', async (context) => {
    const file = needShared(context, 'cases/boards/dsi-4lane.yaml')
    const { stdout, stderr } = await runCli(['fit', file, '--via', 'rpi4-dsi'])
    expect(JSON.parse(stdout).modes[0].clock).toBe(83_333)
    expect(stderr).toContain('from 78 MHz to 83.333 MHz, and the horizontal front porch from 120 to 183')
    expect(stderr).toContain('will leave the new mode as it is')
  })

  test('the STM32MP1 has two lanes', async (context) => {
    const file = needShared(context, 'cases/boards/dsi-4lane.yaml')
    const { status, stdout } = await runCli(['check', file, '--via', 'stm32mp1-dsi'])
    expect(status).toBe(1)
    expect(stdout).toContain('error: the number of DSI lanes is 4, and stm32mp1-dsi has a maximum of 2')
  })

  test("the TC358775's node is between the host and the panel", async (context) => {
    const file = needShared(context, 'cases/boards/bridge-lvds.yaml')
    const { stdout, stderr } = await runCli(['gen', 'dts', file, '--via', 'tc358775'])
    const text = stdout.replace(/\s+/g, ' ')
    expect(text).toContain('&dsi_out { remote-endpoint = <&bridge_in>; }')
    expect(text).toContain('bridge@f { compatible = "toshiba,tc358775";')
    expect(text).toContain('port@1 { reg = <1>; bridge_out: endpoint { remote-endpoint = <&panel_in>; }')
    expect(text).toContain('panel_in: endpoint { remote-endpoint = <&bridge_out>; }')
    expect(stderr).toContain('does not probe without its reset pin')
  })
})

// The expected figures are those of the functions of Linux 7.3, compiled by gcc.
describe("the hosts' own functions", () => {
  test.for([
    [78_000, 24, 4, 83_333, 183],
    [83_333, 24, 4, 83_333, 120],
    [83_334, 24, 4, 100_000, 304],
    [33_300, 18, 4, 34_090, 141],
    [25_979, 24, 1, 31_250, 307],
    [40_000, 16, 3, 40_000, 120],
  ])('vc4_dsi_bridge_mode_fixup of %i kHz, %i bits, %i lanes', ([clock, bits, lanes, ...expected]) => {
    const mode = porchesOf(vc4Mode(modeOf({ clock }), { bits, lanes, flags: [] }))
    expect([mode.clock, mode.hfrontPorch]).toEqual(expected)
  })

  test.for([
    [29_700, [], 120, 2, 80, false],
    [30_000, [], 21, 2, 21, false],
    [30_000, [], 22, 2, 21, true],
    [30_000, ['MODE_VIDEO_SYNC_PULSE'], 21, 2, 24, true],
    [30_000, [], 120, 1, 80, false],
    [29_701, ['MODE_VIDEO_BURST'], 2, 1, 2, true],
  ] as const)('dw_mipi_dsi_stm_mode_valid of %i kHz, %j, %i/%i/%i', ([clock, flags, ...figures]) => {
    const [hfrontPorch, hsyncLen, hbackPorch, isValid] = figures
    const mode = modeOf({ clock, hfrontPorch, hsyncLen, hbackPorch })
    expect(stm32Refusal(mode, { bits: 24, lanes: 2, flags }) === undefined).toBe(isValid)
  })
})

describe('check', () => {
  // As on stm32mp15xx-dhcom, and for the entries of panel-simple that have no connector type.
  test.for<[string, Panel]>([
    ['assumed to have an LVDS encoder', lvds()],
    ['DPI is assumed', { ...dpi(), connector: undefined }],
  ])('a DPI host takes a panel that does not say DPI, and warns: %s', ([says, panel]) => {
    for (const host of ['stm32mp1-dpi', 'rpi4-dpi'])
      expect(findingsVia(panel, host)).toEqual([expect.stringMatching(`^warning via-unknown: .*${says}`)])
    const fast = { ...panel, modes: [modeOf({ clock: 91_000 })] }
    expect(findingsVia(fast, 'stm32mp1-dpi')).toContainEqual(expect.stringContaining('maximum of 90 MHz'))
  })

  test.for<[string, Panel, number?]>([
    ['rpi4-dsi', dsi({ clock: 62_500 })],
    ['rpi5-dsi', dsi({ clock: 125_000 })],
    ['rpi4-dpi', dpi()],
    ['rpi5-dpi', dpi({ clock: 200_000 })],
    ['stm32mp1-dsi', dsi()],
    ['a64-dsi', dsi()],
    ['rk356x-dsi', dsi({ clock: 160_000 }, { links: 2 })],
    ['imx8mm-dsi sn65dsi84', lvds({ clock: 154_000, hbackPorch: 510 }, { links: 2 }), 4],
    ['tc358775', lvds({ clock: 135_000 }), 4],
  ])('%s takes a panel within its limits', ([via, panel, lanes]) => {
    expect(findingsVia(panel, via, lanes)).toEqual([])
  })

  test.for<[string, RegExp, Panel, number?]>([
    ['rpi4-dsi', /^error via-chain: .*add a bridge.*: sn65dsi83, sn65dsi84, tc358775$/, lvds()],
    ['rpi4-dsi', /^error via-chain: .*these send DPI: rpi4-dpi, rpi5-dpi/, dpi()],
    ['rpi4-dpi sn65dsi83', /^error via-chain: rpi4-dpi sends DPI, and sn65dsi83 takes DSI/, lvds()],
    ['a64-dsi sn65dsi83', /^error via-chain: .*attaches only panels/, lvds()],
    ['rpi4-dsi', /^error via-chain: .*--set connector=NAME/, {}],
    ['rpi4-dsi', /^error via-link: .*command mode/, dsi({}, { flags: [] })],
    ['rk356x-dsi', /^error via-link: .*C-PHY/, dsi({}, { phy: 'cphy' })],
    ['rpi4-dpi', /^error via-link: the panel takes RGB888_3X8/, dpi({}, 'RGB888_3X8')],
    ['sn65dsi83', /^error via-link: the number of links is 2/, lvds({}, { links: 2 }), 4],
    ['rpi5-dsi', /^error via-mode: .*lane rate is 1500.012 Mbit/, dsi({ clock: 125_001 })],
    ['stm32mp1-dpi', /^error via-mode: .*maximum of 90 MHz/, dpi({ clock: 90_001 })],
    ['stm32mp1-dsi', /^error via-mode: .*cannot make 29.7 MHz/, dsi({ clock: 29_700 })],
    ['sn65dsi84', /^error via-mode: .*24 MHz on each link/, lvds({ clock: 48_000 }, { links: 2 }), 4],
    ['sn65dsi83', /^error via-mode: .*lane rate is 1440/, lvds(), 1],
    ['a64-dsi', /^warning via-mode: .*pll-mipi goes no slower/, dsi({ clock: 30_000 })],
    ['imx8mm-dsi', /^info via-adjusted: .*front porch from 121 to 122/, dsi({ hfrontPorch: 121 })],
    ['rpi4-dsi', /^error via-adjusted: .*panel's limit of 61 MHz/, { ...dsi(), limits: { clock: { max: 61_000 } } }],
    ['rk356x-dsi sn65dsi83', /^warning via-bridge-clock: .*25% too fast/, lvds(), 4],
    ['tc358775', /^warning via-link: .*only with four lanes/, lvds(), 2],
    ['sn65dsi83', /^warning via-unknown: .*4 DSI lanes.*--bridge-lanes/, lvds()],
    ['sn65dsi84', /^warning via-unknown: .*one LVDS link/, lvds({}, { links: undefined }), 4],
    ['stm32mp1-dsi', /^warning via-unknown: .*not using burst/, dsi({}, { flags: undefined })],
    ['rpi5-dsi', /^warning via-unknown: .*--set dsi.lanes=N/, dsi({}, { lanes: undefined })],
  ])('%s finds %s', ([via, finding, panel, lanes]) => {
    expect(findingsVia(panel, via, lanes)).toEqual([expect.stringMatching(finding)])
  })

  test('the bridge is held to the mode that the host makes', () => {
    expect(findingsVia(lvds({ hfrontPorch: 240 }), 'rpi4-dsi sn65dsi83', 2)).toContainEqual(
      expect.stringMatching(/as rpi4-dsi changes it: the horizontal front porch is 283/),
    )
  })
})

describe('fit', () => {
  test.for(['auo,b089aw01-v2', 'auo,b154ew01-v4', 'auo,b154pw04-v6'])('%s passes check after a fit', (name) => {
    for (const host of ['rpi4-dsi', 'rpi5-dsi', 'imx8mm-dsi', 'stm32mp1-dsi', 'rk356x-dsi']) {
      const via = [host, 'sn65dsi84']
      const { panel } = fitPanel(getPanel(name), { via, check: checkPanel })
      const faults = checkPanel(panel, { via }).filter(
        ({ rule, severity }) => severity === 'error' || rule === 'via-mode',
      )
      expect(faults, host).toEqual([])
    }
  })

  test("a porch that outgrows the bridge's register gives the rest to the next", () => {
    const panel = lvds({}, { limits: { htotal: { max: 1200 } } })
    const { mode } = fitPanel(panel, { via: ['sn65dsi83'], clocks: [72e6] })
    expect(porchesOf(mode)).toMatchObject({ hfrontPorch: 255, hbackPorch: 129 })
  })

  test("on the STM32MP1, the clock suits both the board's PLL and the DSI's", () => {
    // 594 MHz ÷ 20 is nearer, but the DSI PLL cannot make 29.7 MHz.
    const { mode } = fitPanel(dsi({ clock: 29_700 }), { via: ['stm32mp1-dsi'], plls: [594e6] })
    expect(mode.clock).toBe(27_000)
  })

  test('what no mode can cure is refused', () => {
    expect(() => fitPanel(dsi({}, { lanes: 4 }), { via: ['stm32mp1-dsi'] })).toThrow('no mode can help')
    expect(() => fitPanel(lvds(), { via: ['rpi5-dsi'] })).toThrow('add a bridge')
    expect(() => fitPanel(dsi(), { via: ['rpi4-dsi'], plls: [3e9] })).toThrow('leave out --clock and --pll')
    const fast = { ...dpi({ clock: 100_000 }), limits: { clock: { min: 95_000 } } }
    expect(() => fitPanel(fast, { via: ['stm32mp1-dpi'] })).toThrow('maximum of 90 MHz')
  })
})

describe('the commands', () => {
  test.for(['check', 'fit', 'gen dts'])('%s --via help needs no source', async (command) => {
    const { status, stdout } = await runCli([...command.split(' '), '--via', 'help'])
    expect(status).toBe(0)
    expect(stdout).toContain('  From gpu/drm/stm/dw_mipi_dsi-stm.c\n    number of DSI lanes: at most 2\n')
  })

  test.for([
    ['--via sn65dsi38', 'did you mean "sn65dsi83"'],
    ['--via sn65dsi83 --via rpi4-dsi', 'a host and then a bridge'],
    ['--via sn65dsi83 --bridge-lanes many', 'a number from 1 to 4'],
    ['--bridge-lanes 2', 'needs a bridge'],
    ['--bridge-bus i2c1', 'need a bridge'],
    ['--via sn65dsi83 --bridge-address 0x2e', 'takes 0x2d or 0x2c'],
    ['--via sn65dsi83 --bridge-gpio reset=gpio0,1,0', 'has only enable'],
    ['--via sn65dsi83 --bridge-supply vcc=a>;b', 'is not a device-tree label'],
  ])('gen dts %s is refused', async ([flags, message]) => {
    const { status, stderr } = await runCli(['gen', 'dts', 'auo,b089aw01-v2', ...flags.split(' ')])
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)])
  })

  test('a host alone changes no node, and a gap in the chain stops the writer', () => {
    const panel = { ...dsi(), compatible: 'acme,wren' }
    expect(toDeviceTree(panel, { via: ['rpi5-dsi'] })).toBe(toDeviceTree(panel))
    expect(() => toDeviceTree(panel, { via: ['sn65dsi83'] })).toThrow('sn65dsi83 sends LVDS, and the panel takes DSI')
  })
})

test('fit names the limit that made it change the clock', () => {
  const { mode, notes } = fitPanel(dsi({}, { lanes: 4 }), { via: ['a64-dsi'] })
  expect(mode.clock).toBe(83_334)
  expect(notes).toContainEqual(expect.stringMatching(/^The old mode.*360 Mbit.*minimum of 500/))
})

test('the review page offers the chains that join up, and drops a choice that no longer does', () => {
  expect(offeredChains(dpi())).toEqual(['rpi4-dpi', 'rpi5-dpi', 'stm32mp1-dpi'])
  expect(offeredChains(lvds())).toContain('stm32mp1-dpi')
  const chosen = { via: 'rpi4-dsi,sn65dsi83', 'bridge-lanes': '2', generic: 'on' }
  expect(withFittingChain(chosen, lvds())).toEqual(chosen)
  expect(withFittingChain(chosen, dpi())).toEqual({ generic: 'on' })
})
