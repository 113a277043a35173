import { describe, expect, test } from 'vitest'
import { readVcd } from '../../src/formats/vcd/read.ts'
import { toVcd } from '../../src/formats/vcd/write.ts'
import type { Dsi, DsiStep } from '../../src/panel/dsi/dsi.ts'
import { toWaveformSvg } from '../../src/simulate/drawing/svg.ts'
import { toWaveformText } from '../../src/simulate/drawing/text.ts'
import { simulate } from '../../src/simulate/simulate.ts'
import { VENDOR_PANELS } from '../formats/devicetree/vendor/samples.ts'

const { rockchip, phone } = VENDOR_PANELS
const steps = (...items: (string | number | DsiStep)[]): DsiStep[] =>
  items.map((item) => (typeof item === 'string' ? { dcs: item } : typeof item === 'number' ? { delay: item } : item))
const START = steps('11', 120, '29')
const on = (...items: Parameters<typeof steps>) => ({ on: steps(...items) })

async function verdicts(dsi: Dsi): Promise<string[]> {
  const { findings } = await simulate({ ...rockchip, dsi: { ...rockchip.dsi, ...dsi } })
  return findings.map(({ severity, rule }) => `${severity} ${rule}`)
}

test.for(Object.values(VENDOR_PANELS))('$compatible passes, and has no error in any order of calls', async (panel) => {
  expect(await simulate(panel)).toMatchObject({ verdict: 'pass', findings: [], driver: 'generated-driver' })
  expect((await simulate(panel, { scenario: 'random', cycles: 10 })).verdict).toBe('pass')
})

test('commands and lines come at the times that the tree gives', async () => {
  const { commands = [], events } = await simulate(rockchip)
  const start = events.find(({ signal }) => signal === 'vdd')!.timeMs
  expect(commands.slice(0, 10).map(({ timeMs, name }) => `${timeMs - start} ${name}`)).toEqual([
    ...['35 page 03', '35 vendor 11', '35 vendor 29', '35 page 00', '35 vendor B0', '35 vendor C1'],
    ...['37 set_pixel_format', '37 set_address_mode', '37 exit_sleep_mode', '157 set_display_on'],
  ])
  expect(events.slice(2, 5).map(({ timeMs, signal, level }) => [timeMs - start, signal, level])).toEqual([
    [15, 'reset', 0],
    [177, 'video', 1],
    [217, 'backlight', 1],
  ])
})

describe('faults', () => {
  test('a command during reset', async () => {
    expect(await verdicts({ reset: [{ assert: 10 }] })).toContain('error dsi-command-in-reset')
  })

  test.for<[string, Dsi, string[]]>([
    ['4 ms after sleep out', on('11', 4, '36 00', 120, '29'), ['error dsi-sleep-wait']],
    ['5 ms after sleep out', on('11', 5, '36 00', 115, '29'), []],
    ['an early display on', on('11', 60, '29'), ['warning dsi-sleep-wait']],
    ['sleep in soon after sleep out', on('11', 119, '10', 120, ...START), ['error dsi-sleep-wait']],
    ['sleep out soon after sleep in', on('11', 120, '10', 119, ...START), ['error dsi-sleep-wait']],
    ['a command straight after sleep in', { off: steps('10', '28', 120) }, ['error dsi-sleep-wait']],
    ['power off straight after sleep in', { off: steps('28', '10') }, ['warning dsi-sleep-wait']],
    ['no wait after a soft reset', on('01', ...START), ['error dsi-reset-wait']],
    ['no wait after the reset', { reset: [{ assert: 5 }, { release: 0 }], on: START }, ['warning dsi-reset-wait']],
    ['no display on', on('B9 01', '11', 120), ['error dsi-display-off']],
    ['only waits and nops, as for a bridge', on(5, '00'), []],
    ['no sleep out', on('29'), ['error dsi-asleep']],
    ['too long for its type', on({ dcs: 'B9 01 02', type: 0x15 }, ...START), ['error dsi-packet-type']],
    ['too short for its type', on({ dcs: 'B9', type: 0x15 }, ...START), ['error dsi-packet-type']],
    ['cut by its type', on({ dcs: 'B9 01', type: 0x15, unsent: '02' }, ...START), ['error dsi-packet-type']],
    ['a short payload in a long packet', on({ dcs: 'B9', type: 0x39 }, ...START), []],
    ['another pixel format', on('3A 55', ...START), ['warning dsi-pixel-format']],
    ['DSC', { unsupported: ['DSC'] }, ['warning dsi-unsupported']],
  ])('%s', async ([, dsi, expected]) => {
    expect(await verdicts(dsi)).toEqual(expected)
  })
})

describe('DSC', () => {
  const started = async (options = {}, panel = phone) => (await simulate(panel, options)).commands!.slice(0, 6)

  test('the PPS and compression mode end the start-up, and brightness goes at high speed', async () => {
    expect((await started()).map(({ name, payload, mode }) => `${name} ${payload} ${mode}`)).toEqual([
      'vendor 60 60 00 lp',
      'exit_sleep_mode 11 lp',
      // As the start of a maker's own PPS for 1080 × 2400 in slices of 540 × 30.
      'picture_parameter_set 11 00 00 89 30 80 09 60 04 38 00 1E 02 1C 02 1C lp',
      'compression_mode 01 00 lp',
      'set_display_on 29 lp',
      'set_display_brightness 51 04 00 hs',
    ])
  })

  test('another mode gets its own commands', async () => {
    expect((await started({ mode: phone.modes![1] }))[0]?.payload).toBe('60 10')
  })

  test.for([
    [[{ compression: false }], 'is not decompressing'],
    [steps('01', 5, ...START), 'has no PPS'],
  ] as const)('a panel that is left unable to decompress fails: %j', async ([postOn, says]) => {
    const { findings } = await simulate({ ...phone, dsi: { ...phone.dsi, postOn: [...postOn, { dcs: '29' }] } })
    expect(findings).toMatchObject([
      { rule: 'dsi-compression-off', severity: 'error', message: expect.stringContaining(says) },
    ])
  })
})

describe('vendor pages', () => {
  test.for([
    ['FF 98 81 03', 'FF 98 81 00'],
    ['FF 77 01 00 00 10', 'FF 77 01 00 00 00'],
    ['FF 23', 'FF 10'],
    ['FE 01', 'FE 00'],
    ['E0 02', 'E0 00'],
    ['EE 08', 'EE 00'],
  ] as const)('standard codes after %s are registers until %s', async ([away, back]) => {
    const page = [away, '11 00', '10 00', '01 00', '3A 55', '29 00', back]
    expect(await verdicts(on(...page, ...START))).toEqual([])
    expect(await verdicts(on(...page, '11', 120))).toEqual(['error dsi-display-off'])
    expect(await verdicts(on(...page, '11', '29'))).toEqual(['error dsi-sleep-wait'])
  })

  // Linux's novatek-nt35510 and orisetech-otm8009a send such keys, and wake the panel with no switch back.
  test.for([
    ['FF AA 55 A5 80', 'EE 01'],
    ['F0 55 AA 52 08 01', 'FE 41'],
    ['00 00', 'FF 80 09 01', '00 80', 'FF 80 09', '00 B4', 'E0 05'],
    ['FF 20', 'FF FF'],
    ['FF FF 98 05'],
    ['DE 1A', 'DF 05', 'E0 20'],
  ])('the standard commands are not hidden after %j', async (unlock) => {
    expect(await verdicts(on(...unlock, '11 00', 120, '29 00'))).toEqual([])
    expect(await verdicts(on(...unlock, '11 00', '29 00'))).toEqual(['warning dsi-sleep-wait'])
  })

  test("another maker's switch is a register on a vendor's page", async () => {
    expect(await verdicts(on('FF 98 81 03', 'E0 00', '11 00', '10 00', 'FF 98 81 00', ...START))).toEqual([])
  })

  test.for<[string, Dsi]>([
    ['a switch of an unknown kind', on('B0 01', '10 00', '11 00', '28 00', 'B0 00', ...START)],
    ['one after a known switch', on('FE 00', 'B0 01', '10 00', '11 00', 'B0 00', ...START)],
    ['a page that is never left', on('FF 98 81 01', '11 00', '29 00')],
    ['generic writes alone', on({ generic: '7A C1' }, { generic: '11 88' }, { generic: '29 1D' })],
  ])('%s gives warnings and no error', async ([, dsi]) => {
    const found = await verdicts(dsi)
    expect(found.length).toBeGreaterThan(0)
    expect(found.filter((verdict) => verdict.startsWith('error'))).toEqual([])
  })
})

test('vendor commands with waits between them are one row, in each cycle', async () => {
  const result = await simulate({
    ...rockchip,
    dsi: { ...rockchip.dsi, ...on('B0 01', 1, 'B1 02', 1, 'B2 03', 1), off: [] },
  })
  expect(toWaveformText(result).match(/\d+ vendor commands +LP/g)).toEqual(Array(2).fill('3 vendor commands  LP'))
})

test('each picture names the commands, and the VCD still reads', async () => {
  const result = await simulate(rockchip)
  for (const draw of [toWaveformText, toWaveformSvg, toVcd]) expect(draw(result)).toContain('exit_sleep_mode')
  expect(toWaveformText(result)).toMatch(/6 vendor commands.*pass: 22 commands judged/s)
  expect(readVcd(toVcd(result)).channels.map(({ name }) => name)).toContain('reset')
})
