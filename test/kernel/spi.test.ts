// The real panel-mipi-dbi and our own SPI drivers, on a recording controller. Both are held to the emulator.
import { expect, test } from 'vitest'
import { toDbiFirmware } from '../../src/formats/dbi-firmware/write.ts'
import { toDeviceTree } from '../../src/formats/devicetree/write.ts'
import { linuxTarget } from '../../src/formats/kernel/target/target.ts'
import { toPanelDriver } from '../../src/formats/panel-driver/write.ts'
import type { Panel } from '../../src/panel/panel.ts'
import type { Spi } from '../../src/panel/spi/spi.ts'
import { spiTraceOf } from '../../src/simulate/spi-trace.ts'
import { DBI_PANEL, FULL_RGB_PANEL, RGB_PANEL } from '../support/spi-panels.ts'
import {
  asReceived,
  buildModules,
  DATA,
  DC_GPIO,
  ensureKernel,
  type ProbeOptions,
  probePanel,
  RIG_KERNEL,
  type RigEvent,
  showFrame,
  spiModules,
} from './rig/index.ts'

const target = linuxTarget(RIG_KERNEL === 'newest' ? 'latest' : ensureKernel().version)

const withSpi = (panel: Panel, spi: Spi): Panel => ({ ...panel, spi: { ...panel.spi, ...spi } })
const wiresOf = ({ spi }: Panel) => (spi?.bus === '3-wire' ? 3 : 4)

/** Our node, with all its supplies on the board's one. */
function nodeOf(panel: Panel, options = {}): string {
  const dcGpio = wiresOf(panel) === 4 ? DC_GPIO : undefined
  // With flags of 0, the line has the levels that the driver sets.
  const resetGpio = panel.spi?.reset && 'gpio0,3,0'
  const node = toDeviceTree(panel, { dtsi: true, target, dcGpio, resetGpio, ...options })
  return node.replace(/(?<=-supply = <)&\w+/g, '&reg_panel')
}

interface Happening {
  timeMs: number
  what: string
}

const wordLabel = (word: number) => `${word & DATA ? 'data' : 'command'} ${(word & 0xff).toString(16)}`

/** Without 9-bit words, the kernel fills each transfer up with NOPs. Our panels send none of their own. */
function seen(events: readonly RigEvent[], panel: Panel, isPadded: boolean): Happening[] {
  const received = asReceived(events, wiresOf(panel))
  expect(received.some(({ word }) => word === 0)).toBe(isPadded)
  return received.flatMap(({ kind, timeMs, word, signal, level }) => {
    if (kind === 'word') return word === 0 ? [] : { timeMs, what: wordLabel(word) }
    // panel-mipi-dbi resets with a 0.
    const asserted = panel.connector === 'spi' && signal === 'reset' ? 1 - level : level
    return signal === 'vdd' || signal === 'reset' ? { timeMs, what: `${signal} ${asserted}` } : []
  })
}

/** Where a word and an edge share a moment in these panels, only the supply's rise comes before the word. */
async function emulated(panel: Panel, ...halves: ('on' | 'off')[]): Promise<Happening[]> {
  const trace = await spiTraceOf(panel)
  const lines = halves.flatMap((half) => trace[half].lines)
  const edges = fromPowerUp(lines.map(({ timeMs, signal, level }) => ({ timeMs, what: `${signal} ${level}` })))
  const words = halves
    .flatMap((half) => trace[half].words)
    .map(({ timeMs, value, dc }) => ({ timeMs, what: wordLabel((value & 0xff) | (dc * DATA)) }))
  return edges.toSpliced(1, 0, ...words).sort((one, other) => one.timeMs - other.timeMs)
}

const fromPowerUp = (list: Happening[]) => list.slice(list.findIndex(({ what }) => what === 'vdd 1'))

function expectSame(real: Happening[], wanted: Happening[]): void {
  expect(wanted.length).toBeGreaterThan(15)
  expect(real.map(({ what }) => what)).toEqual(wanted.map(({ what }) => what))
  const gap = (list: Happening[], at: number) => list[at]!.timeMs - (list[at - 1] ?? list[0]!).timeMs
  expect(real.filter((_, at) => gap(real, at) < gap(wanted, at) - 1e-6)).toEqual([])
}

function expectSettings(events: readonly RigEvent[], { spi }: Panel, bits: number[]): void {
  const transfers = events.filter(({ kind }) => kind === 'spi')
  expect(new Set(transfers.map(({ mode }) => mode))).toEqual(new Set([spi?.mode]))
  expect(new Set(transfers.map(({ bits }) => bits))).toEqual(new Set(bits))
  expect(Math.max(...transfers.map(({ hz }) => hz))).toBe(spi?.maxFrequency)
}

const RED_565 = [0xf8, 0]
const RGB666 = DBI_PANEL.spi!.on!.map((step) => (step.dcs?.endsWith('55') ? { dcs: 'set_pixel_format 66' } : step))

test.for<[string, Spi, nineBits: boolean, bits: number[], pixel: number[]]>([
  ['4-wire, readable', { writeOnly: false }, true, [8, 16], RED_565],
  [
    '4-wire, RGB666, no reset line',
    { format: 'RGB666', on: RGB666, reset: undefined, mode: 2 },
    false,
    [8],
    [0, 0, 0xff],
  ],
  ['3-wire', { bus: '3-wire', mode: 3 }, true, [9], RED_565],
  ['3-wire on a controller without 9-bit words', { bus: '3-wire', mode: 1 }, false, [8], RED_565],
])('panel-mipi-dbi loads our firmware and node: %s', async ([, spi, nineBits, bits, pixel]) => {
  const panel = withSpi(DBI_PANEL, { ...spi, supplies: [{ name: 'power' }, { name: 'io' }] })
  const { status, stdout, stderr, warnings, events } = await showFrame({
    firmware: { 'acme,tft.bin': toDbiFirmware(panel) },
    dts: nodeOf(panel),
    parameters: [`nine_bits=${Number(nineBits)}`],
  })
  expect([status, stdout, stderr, warnings]).toEqual([0, '16x8, 22x11 mm\n', '', []])
  expectSettings(events, panel, bits)
  const wanted = await emulated(panel, 'on')
  // The kernel also sends a frame to the panel while it is off.
  const real = fromPowerUp(seen(events, panel, spi.bus === '3-wire' && !nineBits))
  expectSame(real.slice(0, wanted.length), wanted)
  const frame = Array.from({ length: 16 * 8 }, () => pixel.map((byte) => wordLabel(DATA | byte))).flat()
  expect(real.slice(wanted.length, wanted.length + frame.length).map(({ what }) => what)).toEqual(frame)
  expect(real.at(-1)?.what).toBe('vdd 0')
})

function runDriver(panel: Panel, parameters: string[], { dts = nodeOf(panel), ...options }: ProbeOptions = {}) {
  const driver = buildModules({ 'panel.c': toPanelDriver(panel, { target }) })
  expect(driver.warnings).toBe('')
  return probePanel({
    modules: [...spiModules(...parameters), ...driver.modules],
    dts,
    path: '/spi/panel@0',
    steps: ['modes', 'prepare', 'enable', 'disable', 'unprepare'],
    clock: 'virtual',
    ...options,
  })
}

const PAGED = withSpi(RGB_PANEL, { on: RGB_PANEL.spi!.on!.toSpliced(1, 0, { dcs: '2C 01 02 03' }) })

test.for<[string, Spi, nineBits: boolean, bits: number]>([
  ['3-wire', {}, true, 9],
  ['3-wire on a controller without 9-bit words', {}, false, 8],
  ['4-wire', { bus: '4-wire', mode: 0 }, true, 8],
])('an SPI + RGB driver builds and probes: %s', async ([, spi, nineBits, bits]) => {
  const panel = withSpi(PAGED, spi)
  const result = await runDriver(panel, [`nine_bits=${Number(nineBits)}`], { script: 'rmmod panel' })
  expect(result.warnings).toEqual([])
  // DRM_MODE_CONNECTOR_DPI, MEDIA_BUS_FMT_RGB666_1X18, and DE_HIGH with PIXDATA_DRIVE_NEGEDGE.
  expect(result.panel).toMatchObject({ connectorType: 17, busFormat: 0x1009, busFlags: 0b1010, bpc: 6, widthMm: 53 })
  expect(result.panel?.modes).toMatchObject(RGB_PANEL.modes!)
  expectSettings(result.events, panel, [bits])
  expectSame(fromPowerUp(seen(result.events, panel, !nineBits)), await emulated(panel, 'on', 'off'))
})

test('after a failed transfer, the driver sends no more and turns the panel off', async () => {
  const { events, warnings } = await runDriver(PAGED, ['fail_at=3'], { steps: ['prepare'] })
  expect(events.filter(({ kind }) => kind === 'spi')).toHaveLength(2)
  expect(events.slice(-3)).toMatchObject([{ signal: 'reset', level: 1 }, { signal: 'vdd', level: 0 }, { result: -5 }])
  expect(warnings.join('\n')).toContain('Failed to send command 0x2c: -5')
})

test('a driver moves further pins, and dims by DCS', async () => {
  const { events } = await runDriver(FULL_RGB_PANEL, [], {
    dts: nodeOf(FULL_RGB_PANEL, { enableGpio: 'gpio0,4,0', pinGpios: { bias: 'gpio0,6,0' } }),
    steps: ['prepare', 'enable'],
    script: 'echo 770 >/sys/class/backlight/spi0.0/brightness',
  })
  const story = asReceived(events, 4).flatMap(({ word, signal, level }) => word ?? (level ? signal : []))
  // The board's line 6 is named iovcc.
  expect(story).toEqual(['reset', 'vdd', 'enable', 0x11, 'iovcc', 0x29, 0x51, 0x102, 0x100, 0x51, 0x103, 0x102])
})
