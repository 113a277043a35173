import { expect, test } from 'vitest'
import { createMockBackend } from '../../src/backend/mock/backend.ts'
import { openDcsBacklight } from '../../src/driver/dsi-backlight.ts'
import { createPanelDriver } from '../../src/driver/panel-driver.ts'
import type { Panel } from '../../src/panel/panel.ts'
import { VENDOR_PANELS } from '../formats/devicetree/vendor/samples.ts'

const { rockchip, oled, tablet } = VENDOR_PANELS
const GET_POWER_MODE = 0x0a

function bench(panel: Panel) {
  const backend = createMockBackend({ panel, backlights: [] })
  return { backend, host: backend.dsi!, driver: createPanelDriver(panel, backend) }
}

test('the virtual panel follows reset, sleep and display, and keeps what is not standard', async () => {
  const { backend, host, driver } = bench(rockchip)
  await expect(host.read(GET_POWER_MODE)).rejects.toMatchObject({ code: 'timeout' })
  await driver.prepare()
  expect(await host.read(GET_POWER_MODE)).toEqual([0x9c])
  expect(host.panel.vendorCommands.map(({ bytes }) => bytes[0])).toEqual([0xff, 0x11, 0x29, 0xff, 0xb0, 0xc1])
  await host.write({ type: 0x15, bytes: [0x3a, 0x66], mode: 'lp' })
  await host.write({ type: 0x05, bytes: [0x28], mode: 'lp' })
  expect(host.panel.state).toMatchObject({ asleep: false, displayOn: false, pixelFormat: 0x66, powerMode: 0x98 })
  backend.lines.setReset(true)
  await host.write({ type: 0x05, bytes: [0x11], mode: 'lp' })
  backend.lines.setReset(false)
  expect(await host.read(GET_POWER_MODE)).toEqual([0x08])
})

test('a failed write powers the panel down again, and does not stop unprepare', async () => {
  const { backend, host, driver } = bench(rockchip)
  backend.inject({ device: 'dsi-0', kind: 'nak', after: 2 })
  await expect(driver.prepare()).rejects.toMatchObject({ errnoName: 'EIO' })
  expect(backend.log).toHaveLength(3)
  expect(host.panel.state).toMatchObject({ powered: false, inReset: true })
  await driver.prepare()
  backend.inject({ device: 'dsi-0', kind: 'timeout' })
  await driver.unprepare()
  expect(host.panel.state.powered).toBe(false)
})

test('each command of a dual panel goes over both links, and either can fail', async () => {
  const { backend, host, driver } = bench(tablet)
  await driver.prepare()
  expect(backend.log.slice(0, 3).map(({ device, text }) => `${device} ${text}`)).toEqual([
    'dsi-0 29 B0 01 02',
    'dsi-1 29 B0 01 02',
    'dsi-0 15 C1 33',
  ])
  await driver.unprepare()
  backend.inject({ device: 'dsi-1', kind: 'nak' })
  await expect(driver.prepare()).rejects.toMatchObject({ errnoName: 'EIO' })
  expect(host.panel.state.powered).toBe(false)
})

test.for<[string, Panel, number, string]>([
  ['10 bits, high byte first', oled, 1023, '39 51 03 FF'],
  ['10 bits, low byte first', { ...oled, dsi: { ...oled.dsi, brightnessLsbFirst: true } }, 1023, '39 51 FF 03'],
  [
    "a maker's own command",
    { ...oled, dsi: { ...oled.dsi, brightnessCommand: 0xc2, brightnessRepeats: 2 } },
    1023,
    '39 C2 03 FF 03 FF',
  ],
  ['8 bits', rockchip, 255, '39 51 FF 00'],
])('DCS brightness is a Backlight: %s', async ([, panel, max, packet]) => {
  const { backend, host, driver } = bench(panel)
  await driver.prepare()
  const backlight = await openDcsBacklight(panel, backend)
  await backlight.set('100%')
  expect(backend.log.at(-1)?.text).toBe(packet)
  expect(await backlight.set('10-')).toMatchObject({ brightness: max - 10, max })
  await backlight.off()
  expect(host.panel.state.brightness).toBe(0)
  expect((await backlight.on({ fade: 100 })).brightness).toBe(max - 10)
  expect((await backlight.set(1)).brightness).toBe(panel.backlight?.brightness?.min ?? 1)
})
