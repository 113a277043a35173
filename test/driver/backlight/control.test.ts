import { describe, expect, test } from 'vitest'
import { getPanel } from '../../../src/catalog/index.ts'
import { createMockBackend, type MockBacklightOptions } from '../../../src/mock.ts'
import { type BacklightOptions, listBacklights, openBacklight } from '../../../src/open-backlight.ts'

async function setUp(device: MockBacklightOptions = {}, options: BacklightOptions = {}) {
  const backend = createMockBackend({ backlights: [device] })
  const open = () => openBacklight({ backend, ...options })
  const writes = () =>
    backend.log
      .filter(({ operation, path }) => operation === 'write' && path.endsWith('/brightness'))
      .map(({ text }) => Number(text))
  return { backend, open, writes, backlight: await open(), hardware: backend.backlights[0]! }
}

const ascending = (levels: number[]) => levels.toSorted((a, b) => a - b)

test('percentages come from brightness, not actual_brightness', async () => {
  const { backlight } = await setUp({ brightness: 51, actualBrightness: 65535 })
  expect(await backlight.get()).toEqual({ device: 'panel_backlight', brightness: 51, max: 255, percent: 20 })
})

test.each([
  ['linear', 250],
  ['unknown', 250],
  ['non-linear', 500],
] as const)('on a %s scale, 50%% with exponent 2 is %i of 1000', async (scale, brightness) => {
  const { backlight } = await setUp({ max: 1000, scale }, { exponent: 2 })
  expect(await backlight.set('50%')).toMatchObject({ brightness, percent: 50 })
})

test('raw levels in a row are one write each, and keep to the floor', async () => {
  const { backend, backlight } = await setUp({}, { min: 5 })
  await backlight.set(9)
  backend.log.length = 0
  await backlight.set(2)
  expect(backend.log).toMatchObject([{ operation: 'write', text: '5\n' }])
})

describe('on and off', () => {
  test('another handle brings back the level, even after a second off', async () => {
    const { backlight, open, hardware } = await setUp({ brightness: 80 })
    await backlight.off({ fade: 100 })
    await backlight.off()
    expect(hardware.lit).toBe(false)
    await (await open()).on()
    expect(hardware).toMatchObject({ lit: true, brightness: 80 })
  })

  test.each(['+5%', '30%', 30])('%s after off gives light', async (value) => {
    const { backlight, hardware } = await setUp()
    await backlight.set(10)
    await backlight.off()
    await backlight.set(value)
    expect(hardware.lit).toBe(true)
  })

  test('a run of raw levels notices an off from another handle', async () => {
    const { backlight, open, hardware } = await setUp()
    await backlight.set(10)
    await (await open()).off()
    await backlight.set(11)
    expect(hardware.lit).toBe(true)
  })

  test('a fade to 0 does not light a screen that is switched off', async () => {
    const { backend, backlight } = await setUp({ on: false })
    await backlight.set(0, { fade: 100 })
    expect(backend.log.filter(({ path, operation }) => operation === 'write' && path.endsWith('bl_power'))).toEqual([])
  })

  test('amdgpu says that it is still lit, and only at 0', async () => {
    const { backlight, hardware } = await setUp({ name: 'amdgpu_bl1' })
    expect([(await backlight.off()).stillLit, hardware.lit]).toEqual([true, true])
    expect(await backlight.on()).not.toHaveProperty('stillLit')
    expect(await (await setUp()).backlight.off()).not.toHaveProperty('stillLit')
  })

  test('a step down in the dark writes nothing', async () => {
    const { backlight, writes } = await setUp({ brightness: 0 })
    await backlight.set('5%-')
    expect(writes()).toEqual([])
  })

  test('on, with no level to go back to, gives half', async () => {
    expect(await (await setUp({ brightness: 0 })).backlight.on()).toMatchObject({ brightness: 128 })
  })
})

test('restore needs a save, and outlasts off and on', async () => {
  const { backlight } = await setUp({ brightness: 80 })
  await expect(backlight.restore()).rejects.toMatchObject({ code: 'not-found' })
  await backlight.save()
  await backlight.set(20)
  await backlight.off()
  expect(await backlight.restore()).toMatchObject({ brightness: 80 })
})

describe('a fade', () => {
  test('takes its time and rises frame by frame', async () => {
    const { backend, backlight, writes } = await setUp({ brightness: 10 })
    await backlight.set(200, { fade: 160 })
    expect(backend.clock.now()).toBe(160)
    expect(writes()).toEqual([11, 30, 49, 68, 87, 106, 124, 143, 162, 181, 200])
  })

  test.each(['abort', 'close', 'hotkey'])('ends at a valid level on %s', async (cause) => {
    const { backend, backlight, hardware } = await setUp({ brightness: 200 })
    const controller = new AbortController()
    const fading = backlight.set(0, { fade: 1000, signal: controller.signal })
    await backend.clock.sleep(500)
    if (cause === 'abort') controller.abort()
    if (cause === 'close') await backlight.close()
    if (cause === 'hotkey') hardware.press(103)
    expect((await fading).brightness).toBe(hardware.brightness)
    expect(hardware.brightness).toBeCloseTo(101, -1)
  })

  test('gives way to a later one in the other direction', async () => {
    const { backend, backlight, open, hardware } = await setUp({ brightness: 100 })
    const first = backlight.set(255, { fade: 1000 })
    await backend.clock.sleep(300)
    await Promise.all([first, (await open()).set(20, { fade: 100 })])
    expect(hardware.brightness).toBe(20)
  })

  test('fails clearly where the device goes in the middle', async () => {
    const { backend, backlight } = await setUp()
    backend.inject({ kind: 'unplug', device: 'panel_backlight', after: 8 })
    await expect(backlight.set(1, { fade: 1000 })).rejects.toThrow(/is gone/)
  })
})

describe('a held key', () => {
  test('loses no step', async () => {
    const { backlight, open, writes } = await setUp({ brightness: 10 })
    const other = await open()
    await Promise.all(Array.from({ length: 40 }, (_, index) => (index % 2 ? other : backlight).set('+2')))
    expect(writes()).toEqual(Array.from({ length: 40 }, (_, index) => 12 + 2 * index))
  })

  test('loses no update', async () => {
    const { backlight, open, hardware } = await setUp({ brightness: 3 })
    await Promise.all([backlight, await open(), backlight].map((handle) => handle.update((level) => level * 2)))
    expect(hardware.brightness).toBe(24)
  })

  test.each([1, 7, 16, 33, 150])('repeating every %i ms with fades never moves the wrong way', async (interval) => {
    const { backend, open, writes } = await setUp({ brightness: 250 }, { exponent: 2 })
    const calls = []
    for (let press = 0; press < 30; press++) {
      calls.push((await open()).set('5%-', { fade: 200 }))
      await backend.clock.sleep(interval)
    }
    await Promise.all(calls)
    expect(writes()).toEqual(ascending(writes()).reverse())
    expect(writes().at(-1)).toBeGreaterThan(0)
    expect(writes().at(-1)).toBeLessThan(220)
  })
})

test.each(['abort', 'close'])('watching ends on %s', async (cause) => {
  const { backlight } = await setUp()
  const controller = new AbortController()
  const seen = []
  for await (const { percent } of backlight.watch({ signal: controller.signal })) {
    seen.push(percent)
    setTimeout(() => (cause === 'abort' ? controller.abort() : backlight.close()), 5)
  }
  expect(seen).toEqual([100])
})

test('without permission, the level goes through the session', async () => {
  const backend = createMockBackend({ session: true })
  backend.inject({ kind: 'permission', device: 'panel_backlight' })
  const backlight = await openBacklight({ backend })
  await backlight.off()
  await backlight.on()
  const sent = backend.log.filter(({ operation }) => operation === 'session' || operation === 'write')
  expect(sent).toMatchObject([0, 255].map((level) => ({ operation: 'session', text: `${level}\n` })))
})

test('a screen that only the session may set stays switched off, and the error says so', async () => {
  const setThroughSession = async (name: string) => {
    const backend = createMockBackend({ session: true, backlights: [{ name, on: false }] })
    backend.inject({ kind: 'permission', device: name })
    return (await openBacklight({ backend })).set('50%')
  }
  await expect(setThroughSession('intel_backlight')).rejects.toMatchObject({
    code: 'permission',
    message: expect.stringMatching(/intel_backlight stays switched off.*udev rule/s),
  })
  // amdgpu ignores bl_power, so there the screen is lit.
  await expect(setThroughSession('amdgpu_bl0')).resolves.toMatchObject({ percent: 50 })
})

test('raw levels that go through the session wait for each other', async () => {
  const mock = createMockBackend({ session: true })
  mock.inject({ kind: 'permission', device: 'panel_backlight' })
  const setBrightnessThroughSession = async (device: string, level: number) => {
    await mock.clock.sleep(100 - level)
    await mock.setBrightnessThroughSession(device, level)
  }
  const backlight = await openBacklight({ backend: { ...mock, setBrightnessThroughSession } })
  await backlight.set(10)
  await Promise.all([20, 30, 40].map((level) => backlight.set(level)))
  expect(mock.backlights[0]?.brightness).toBe(40)
})

describe('the default device', () => {
  const elsewhere = { underConnector: false }
  test.each<[MockBacklightOptions, MockBacklightOptions, string]>([
    [{ type: 'firmware', max: 7, ...elsewhere }, { type: 'platform' }, 'firmware comes before platform'],
    [{ type: 'platform', max: 7, ...elsewhere }, { type: 'raw' }, 'platform comes before raw'],
    [{ max: 7 }, elsewhere, 'is under the connected internal connector eDP-1'],
    [{ max: 1000 }, { max: 7 }, 'has more levels'],
    [{}, { type: 'firmware', max: 0 }, 'has a max_brightness of 0'],
  ])('is %o, not %o, whatever their names', async (winner, loser, reason) => {
    for (const [name, other] of ['az', 'za']) {
      const backend = createMockBackend({
        backlights: [
          { ...loser, name: other },
          { ...winner, name },
        ],
      })
      expect((await openBacklight({ backend })).name).toBe(name)
      expect(await listBacklights({ backend })).toMatchObject([
        { device: name, default: true, reason: expect.stringContaining(reason) },
        { device: other, default: false },
      ])
    }
  })
})

describe('on SMBus', () => {
  async function setUpSmbus(options: BacklightOptions = {}) {
    const backend = createMockBackend({ panel: getPanel('auo,b154pw04-v2'), backlights: [] })
    const backlight = await openBacklight({ backend, smbus: { bus: 0, address: 0x2c }, ...options })
    return { backend, backlight, controller: backend.smbusController! }
  }

  test('no code below the minimum duty is ever sent, even on the way to dark', async () => {
    const { backend, backlight, controller } = await setUpSmbus({ panel: getPanel('auo,b089aw01-v2') })
    for (const value of ['100%', '1%', '50%-', '0', '+1']) await backlight.set(value, { fade: 200 })
    await backlight.off({ fade: 100 })
    const sent = backend.log
      .filter(({ operation }) => operation === 'writeByte')
      .map(({ messages }) => messages![0]!.bytes)
    // 15 % of 255 is 38.25.
    expect(Math.min(...sent.filter(([register]) => register === 0).map(([, code]) => code!))).toBe(39)
    expect(controller.lit).toBe(false)
  })

  test("lighting takes the duty from the register and keeps the chip's other bits", async () => {
    const { backend, backlight, controller } = await setUpSmbus()
    Object.assign(controller, { brightness: 0x40, control: 0x32 })
    expect(await backlight.on()).toEqual({ device: 'i2c-0-0x2c', brightness: 0x40, max: 255, percent: 25, faults: [] })
    expect([controller.control, backend.lines.level('backlight')]).toEqual([0x35, 1])
  })

  test("a step down from a lamp's dimmest code leaves it lit", async () => {
    const { backlight, controller } = await setUpSmbus()
    Object.assign(controller, { brightness: 0, control: 1 })
    await backlight.set('10-')
    expect(controller.lit).toBe(true)
  })

  test('faults are reported', async () => {
    const { backlight, controller } = await setUpSmbus()
    controller.faults = ['overcurrent']
    expect((await backlight.set('50%')).faults).toEqual(['fault', 'overcurrent'])
  })

  test('an absent controller is named, and nothing is written', async () => {
    const { backend, backlight } = await setUpSmbus({ smbus: { bus: 0, address: 0x2e } })
    await expect(backlight.set('50%')).rejects.toThrow(/at 0x2e on bus 0/)
    expect(backend.log.map(({ operation }) => operation)).not.toContain('writeByte')
  })

  test.each([0x00, 0x30, 0x36, 0x50, 0x57, 0x78, 0xa0])('address %i is refused', async (address) => {
    await expect(setUpSmbus({ smbus: { bus: 0, address } })).rejects.toThrow(/address/)
  })
})

describe('a maximum', () => {
  test.each(['100%', '255', '+50%', '+0', '1-'])('caps %s, also from the top level', async (value) => {
    const { backlight, hardware } = await setUp({ brightness: 255 }, { max: 250 })
    expect(await backlight.set(value)).toMatchObject({ brightness: 250, max: 255, percent: 98 })
    expect(hardware.brightness).toBe(250)
  })

  test('of 99% stays below the top of a device with few levels', async () => {
    const { backlight } = await setUp({ max: 7, brightness: 3 }, { max: '99%' })
    expect((await backlight.set('100%')).brightness).toBe(6)
  })

  test('holds during a fade, and for a level that was saved or kept above it', async () => {
    const { backend, backlight, writes } = await setUp({ brightness: 255 }, { max: '90%' })
    await backlight.save()
    await Promise.all([backlight.off({ fade: 100 }), backend.clock.advance(200)])
    await backlight.on()
    await backlight.restore()
    expect(Math.max(...writes())).toBe(229)
  })

  test.each([
    [{ max: 0 }, 'a level above 0'],
    [{ max: '+5' }, 'a level above 0'],
    [{ max: 300 }, 'past the maximum of 255'],
    [{ min: 100, max: 50 }, 'below the minimum'],
  ])('of %j is refused', async (options, says) => {
    await expect(setUp({}, options)).rejects.toThrow(says)
  })
})
