// Kernels that the rig does not boot: our output compiles at W=1 against their own headers.
import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { listPanels } from '../../src/catalog/index.ts'
import { readKernelTarget } from '../../src/formats/kernel/target/read-target.ts'
import { linuxTarget } from '../../src/formats/kernel/target/target.ts'
import { DRIVER_FILES } from '../../src/formats/kernel/tree-layout.ts'
import { toPanelDriver } from '../../src/formats/panel-driver/write.ts'
import { VENDOR_PANELS } from '../formats/devicetree/vendor/samples.ts'
import { DPI, DSI } from '../formats/kernel/samples.ts'
import { repository } from '../formats/patch/repository.ts'
import { cachedFolder, digest } from '../support/cache.ts'
import { tempDir } from '../support/cli.ts'
import { type KernelName, kernelSource } from '../support/kernel-source.ts'
import { FULL_RGB_PANEL, RGB_PANEL } from '../support/spi-panels.ts'
import { STEPPED_PANELS } from '../support/stepped-panel.ts'
import { configure, rigFile } from './rig/kernel.ts'

// These kernels have no DRM in user-mode Linux. 32-bit x86 needs no objtool.
const PREPARE = `${configure('i386')}\nmake ARCH=i386 prepare`
const CONFIG = rigFile('older-kernels.config')
/** Of a comment in 5.10's own panel-simple.c. */
const UPSTREAM_WARNING = /.*Cannot understand +\* @modes: .*\n.*doc line\n/

function expectCleanBuild(kernel: KernelName, sources: Record<string, string>): void {
  const { id, source } = kernelSource(kernel)
  const out = cachedFolder(`headers-${id}-${digest(PREPARE + readFileSync(CONFIG, 'utf8'))}`, PREPARE, source, CONFIG)
  const folder = tempDir()
  for (const [name, text] of Object.entries(sources)) writeFileSync(join(folder, `${name}.c`), text)
  const objects = Object.keys(sources).map((name) => `${name}.o`)
  writeFileSync(join(folder, 'Kbuild'), `obj-m := ${objects.join(' ')}\n`)
  const args = ['-s', '-C', out, 'ARCH=i386', 'W=1', `M=${folder}`, ...objects]
  const { status, stderr } = spawnSync('make', args, { encoding: 'utf8' })
  expect([status, stderr.replace(UPSTREAM_WARNING, '')]).toEqual([0, ''])
  expect(objects.filter((object) => !existsSync(join(folder, object)))).toEqual([])
}

describe.for(['5.10', '6.1'] as const)('Linux %s', (kernel) => {
  test('DSI drivers compile, written for the release and for the tree', () => {
    const targets = { release: linuxTarget(kernel), tree: readKernelTarget(kernelSource(kernel).source) }
    const drivers = Object.entries(targets).flatMap(([kind, target]) =>
      Object.entries({ ...VENDOR_PANELS, ...STEPPED_PANELS })
        // 5.10 has neither DSC nor the call that registers a second link.
        .filter(([, { dsi }]) => kernel !== '5.10' || (!dsi?.dsc && dsi?.links !== 2))
        .map(([name, panel]) => [toPanelDriver(panel, { target }), `${name}-${kind}`]),
    )
    // Most are the same for both.
    expectCleanBuild(
      kernel,
      Object.fromEntries([...new Map(drivers as [string, string][])].map((pair) => pair.reverse())),
    )
  })

  test('SPI drivers compile', () => {
    const target = linuxTarget(kernel)
    expectCleanBuild(kernel, {
      plain: toPanelDriver(RGB_PANEL, { target }),
      full: toPanelDriver(FULL_RGB_PANEL, { target }),
    })
  })

  test('the stock drivers compile with our patches', (context) => {
    const { add, read, root } = repository(context, kernel)
    for (const panel of [...listPanels(), DPI, { ...DSI, compatible: 'acme,dsi' }]) add(panel)
    add({ ...listPanels()[0]!, compatible: 'auo,ranged' }, { timing: true })
    const drivers = Object.entries(DRIVER_FILES).filter(([, path]) => existsSync(join(root, path)))
    expectCleanBuild(kernel, Object.fromEntries(drivers.map(([name, path]) => [name, read(path)])))
  })
})
