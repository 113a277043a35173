import { expect, test } from 'vitest'
import { linuxTarget, type Panel, toKernelEntry, toPanelDriver } from '../../../src/index.ts'
import { runCli, tempFile } from '../../support/cli.ts'
import { DBI_PANEL, descriptorFileOf, RGB_PANEL } from '../../support/spi-panels.ts'

const INIT = `void lcd_init(void) {
  SPI_WriteComm(0xC1); SPI_WriteData(0x0D); SPI_WriteData(0x02);
  SPI_WriteComm(0x11); delay_ms(120);
  SPI_WriteComm(0x29);
}`

test("an RGB panel with a maker's code gets an SPI driver, once the kind of SPI is given", async () => {
  const source = descriptorFileOf({ ...RGB_PANEL, spi: undefined })
  const args = ['gen', 'driver', source, '--commands', tempFile('init.c', INIT)]
  const asked = await runCli(args)
  expect([asked.stdout, asked.stderr]).toEqual(['', expect.stringContaining('--set spi.bus=3-wire')])
  expect(asked.stderr).not.toContain('connector=dsi')
  const { stdout } = await runCli([...args, '--set', 'spi.bus=3-wire'])
  expect(stdout).toMatch(
    /0xc1, 0x0d, 0x02.*mipi_dbi_spi_init\(spi, &ctx->dbi, NULL\).*DRM_MODE_CONNECTOR_DPI.*module_spi_driver/s,
  )
  expect(stdout).not.toMatch(/dsi/i)
})

test('panel-simple is refused, with the right command', () => {
  expect(() => toKernelEntry(RGB_PANEL, { force: true })).toThrow(/never light it; "panelkit gen driver"/)
  expect(() => toKernelEntry(DBI_PANEL, { force: true })).toThrow(/never light it.*"panelkit gen firmware"/)
})

test.for<[Partial<Panel>, string, RegExp]>([
  [DBI_PANEL, '6.12', /"panelkit gen firmware"/],
  [{ spi: { bus: '3-wire' } }, '6.12', /no start-up commands/],
  [{ spi: { on: [{ dcs: '11' }] } }, '6.12', /which kind of SPI/],
  [{ busFormat: undefined, connector: undefined }, '6.12', /--set connector=dpi --set busFormat=/],
  [{ busFormat: 'BGR666_1X18' }, '6.1', /no MEDIA_BUS_FMT_BGR666_1X18.*6\.3/],
  [{ spi: { bus: '3-wire', on: [{ dcs: '2C 01' }] } }, '6.1', /the code 2C.*6\.11/],
  [{}, '5.4', /5\.10 or later/],
])('a driver that cannot work is refused: %#', ([change, linux, message]) => {
  expect(() => toPanelDriver({ ...RGB_PANEL, ...change }, { target: linuxTarget(linux) })).toThrow(message)
})
