import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { findInKernel, getPanel, type Panel, toKernelEntry } from '../../src/index.ts'
import { runCli, tempDir } from '../support/cli.ts'
import { DBI_PANEL, descriptorFileOf, RGB_PANEL } from '../support/spi-panels.ts'

beforeEach(() => void vi.stubEnv('PANELKIT_CACHE', tempDir()))
afterEach(() => void vi.unstubAllEnvs())

function treeWith(text: string, ...drivers: string[]): string {
  const tree = tempDir()
  const files = [
    ['panel/panel-simple.c', toKernelEntry(getPanel('auo,b089aw01-v2'))],
    ...drivers.map((file) => [file, text]),
  ]
  for (const [file = '', content = ''] of files) {
    const path = join(tree, 'drivers/gpu/drm', file)
    mkdirSync(dirname(path), { recursive: true })
    writeFileSync(path, content)
  }
  return tree
}

const SPI = 'static struct spi_driver driver;'
const ST7701 = 'panel/panel-sitronix-st7701.c'
const starting = (panel: Panel, ...writes: string[]) => ({
  ...panel,
  spi: { bus: '4-wire' as const, on: writes.map((dcs) => ({ dcs })) },
})

test("an SPI panel's chip is named, if the tree's driver takes SPI", async () => {
  const source = descriptorFileOf(RGB_PANEL)
  const { status, stdout } = await runCli(['find', source, '--kernel', treeWith(SPI, ST7701)])
  expect([status, stdout]).toEqual([
    0,
    expect.stringMatching(/st7701 drives this panel's chip.*for the ST7701.*FF 77 01 00 00 10/s),
  ])
  expect(await findInKernel(RGB_PANEL, treeWith('int only_for_dsi;', ST7701))).toEqual([])
})

test('a driver for the other path of the pixels is only a hint', async () => {
  const tree = treeWith(SPI, 'panel/panel-ilitek-ili9341.c', 'tiny/ili9341.c', ST7701)
  const writes = ['CF 00 C1 30', 'ED 64 03 12 81', 'E8 85 00 78', 'CB 39 2C 00 34 02', 'F7 20']
  const kinds = async (panel: Panel) => (await findInKernel(panel, tree)).map(({ kind, driver }) => `${kind} ${driver}`)
  expect(await kinds(starting(DBI_PANEL, ...writes))).toEqual([
    'same-chip ili9341',
    'similar-chip panel-ilitek-ili9341',
  ])
  expect(await kinds(starting(RGB_PANEL, ...writes))).toEqual([
    'same-chip panel-ilitek-ili9341',
    'similar-chip ili9341',
  ])
  expect(await kinds(starting(RGB_PANEL, ...writes.slice(1)))).toEqual([])
})
