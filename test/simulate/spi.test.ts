import { expect, test } from 'vitest'
import { createMockBackend } from '../../src/backend/mock/backend.ts'
import { createPanelDriver } from '../../src/driver/panel-driver.ts'
import { definePanel } from '../../src/panel/define.ts'
import { simulate } from '../../src/simulate/simulate.ts'
import { spiTraceOf } from '../../src/simulate/spi-trace.ts'

const on = [{ dcs: '11', delay: 120 }, { dcs: '3A 55' }, { dcs: '29' }]
const reset = [{ assert: 10 }, { release: 20 }]
const rgb = (spi: object = {}) => definePanel({ connector: 'dpi', spi: { bus: '3-wire', reset, on, ...spi } })
const dbi = (spi: object = {}) =>
  definePanel({
    connector: 'spi',
    spi: { bus: '4-wire', writeOnly: true, reset, on, ...spi },
    modes: [{ width: 240, height: 280, yOffset: 20 }],
  })
const timed = ({ words }: any) => words.map(({ timeMs, value }: any) => [Math.floor(timeMs), value])
const rules = async (panel: any) => (await simulate(panel)).findings.map(({ severity, rule }) => `${severity} ${rule}`)

test('a 3-wire bus sends D/C as the ninth bit', async () => {
  const trace = await spiTraceOf(rgb({ off: [{ dcs: '10', delay: 120 }] }))
  expect(timed(trace.on)).toEqual([
    [30, 0x011],
    [150, 0x03a],
    [150, 0x155],
    [150, 0x029],
  ])
  expect(timed(trace.off)).toEqual([[150, 0x010]])
  expect(trace.off.lines).toMatchObject([
    { timeMs: 270, signal: 'reset', level: 1 },
    { timeMs: 270, signal: 'vdd', level: 0 },
  ])
})

// The figures are those of mipi_dbi_poweron_conditional_reset() and mipi_dbi_set_window_address().
test('panel-mipi-dbi resets in its own way, addresses the window, and sends nothing as it stops', async () => {
  const trace = await spiTraceOf(dbi({ off: [{ dcs: '10' }] }))
  expect(timed(trace.on).slice(0, 3)).toEqual([
    [120, 0x01],
    [125, 0x11],
    [245, 0x3a],
  ])
  const frame = trace.on.words.slice(-11)
  expect(frame.map(({ value }) => value)).toEqual([0x2a, 0, 0, 0, 239, 0x2b, 0, 20, 0x01, 0x2b, 0x2c])
  expect(frame.map(({ dc }) => dc).join('')).toBe('01111011110')
  expect(trace.off).toMatchObject({ words: [], lines: [{ signal: 'vdd', level: 0 }] })

  const readable = await spiTraceOf(dbi({ writeOnly: false, reset: undefined }))
  expect(timed(readable.on).slice(0, 3)).toEqual([
    [0, 0x0a],
    [0, 0x01],
    [120, 0x11],
  ])
})

test('there are no words without the kind of bus', async () => {
  await expect(spiTraceOf(rgb({ bus: undefined }))).rejects.toThrow('--set spi.bus=')
})

test.each([rgb, dbi])('commands are judged as on DSI', async (panel) => {
  expect(await simulate(panel())).toMatchObject({ verdict: 'pass', findings: [] })
  expect(await rules(panel({ on: [{ dcs: '11' }, ...on.slice(1)] }))).toContain('error dsi-sleep-wait')
  const { findings } = await simulate(panel({ on: on.slice(0, 2) }))
  expect(findings).toMatchObject([{ rule: 'dsi-display-off', message: expect.stringContaining('spi.on must send') }])
})

test('so are the reset, the supplies and the pixel format', async () => {
  expect(await rules(rgb({ reset: [{ assert: 10 }] }))).toContain('error dsi-command-in-reset')
  expect(await rules(rgb({ on: [...on, { supplyOn: 'power' }] }))).toContain('error dsi-command-without-supply')
  expect(await rules(dbi({ format: 'RGB666' }))).toEqual(['error dbi-pixel-format'])
})

test('the mock logs the bus, and a failed write leaves the panel off', async () => {
  const mock = createMockBackend({ panel: rgb() })
  mock.inject({ kind: 'nak', device: 'spi-0', after: 1 })
  await expect(createPanelDriver(rgb(), mock).prepare()).rejects.toThrow()
  expect(mock.log.map(({ text, error }) => [text, error])).toEqual([
    ['11', undefined],
    ['3A 55', 'EIO'],
  ])
  expect([mock.spi!.words.length, mock.lines.level('vdd')]).toEqual([1, 0])
})
