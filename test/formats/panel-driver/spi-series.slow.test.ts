import { spawnSync } from 'node:child_process'
import { cpSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { toDeviceTree } from '../../../src/formats/devicetree/write.ts'
import { BINDING_FOLDER } from '../../../src/formats/kernel/tree-layout.ts'
import { tempFile } from '../../support/cli.ts'
import { needDtSchema } from '../../support/dt-schema.ts'
import { needKernelSource } from '../../support/kernel-source.ts'
import { needTools } from '../../support/needs.ts'
import { DBI_PANEL, FULL_RGB_PANEL, RGB_PANEL } from '../../support/spi-panels.ts'
import { dtc } from '../devicetree/dtc.ts'
import { BOARD_LABELS } from '../devicetree/rig-board.ts'
import { repository } from '../patch/repository.ts'

const BINDINGS = 'Documentation/devicetree/bindings'
const boardWith = (node: string) => `/dts-v1/;\n${BOARD_LABELS}${node.replace(/(?<=-supply = <)&\w+/g, '&reg_panel')}`

test.for(['6.12', 'newest'] as const)(
  'checkpatch.pl and dt-schema accept the series and the nodes of SPI panels, on %s',
  { timeout: 300_000 },
  (kernel, context) => {
    needTools(context, 'dtc', 'cpp')
    const env = needDtSchema(context)
    const { add, read, root } = repository(context, kernel)
    expect(() => add(DBI_PANEL)).toThrow('"panelkit gen firmware"')
    const panels = [RGB_PANEL, FULL_RGB_PANEL]
    for (const panel of panels) expect(add(panel, { signoff: true }).complaints()).toEqual([])
    expect(read('drivers/gpu/drm/panel/Makefile')).toContain('ROUND480) += panel-boe-round480.o\n')
    expect(read('drivers/gpu/drm/panel/Kconfig')).toMatch(
      /ROUND480\n(?:\t.*\n)*\tdepends on SPI\n(?:\t.*\n)*\tselect DRM_MIPI_DBI\n/,
    )

    const run = (tool: string, args: string[], input?: string) => {
      const { status, stdout, stderr } = spawnSync(tool, args, { env, input, encoding: 'utf8', maxBuffer: 1 << 26 })
      expect(status, stderr).toBe(0)
      return stdout + stderr
    }
    const bindings = join(root, BINDINGS)
    cpSync(join(needKernelSource(context, kernel), BINDINGS, 'spi'), join(bindings, 'spi'), { recursive: true })
    const own = panels.map(({ compatible }) => join(root, BINDING_FOLDER, `${compatible}.yaml`))
    const others = ['panel-common', 'panel-timing', 'panel-mipi-dbi-spi'].map((name) => `display/panel/${name}.yaml`)
    const forDevices = readdirSync(join(bindings, 'spi')).filter((name) =>
      /(?:peripheral-props|^spi-controller)\.yaml$/.test(name),
    )
    const common = [...others, ...forDevices.map((name) => `spi/${name}`)].map((path) => join(bindings, path))
    expect(run('dt-doc-validate', ['-u', bindings, ...own])).toBe('')
    const schema = tempFile('schema.json', '')
    expect(run('dt-mk-schema', ['-j', '-o', schema, ...own, ...common])).toBe('')
    const complaints = (source: string) =>
      run('dt-validate', ['-s', schema, '-l', 'panel', tempFile('board.dtb', dtc(source))])
    const cpp = ['-nostdinc', '-undef', '-P', '-x', 'assembler-with-cpp', '-I', join(root, 'include'), '-']
    for (const binding of own) expect(complaints(run('cpp', cpp, run('dt-extract-example', [binding])))).toBe('')

    const lines = { dtsi: true, resetGpio: 'gpio0,3,0', dcGpio: 'gpio0,7,0' }
    const full = toDeviceTree(FULL_RGB_PANEL, { ...lines, enableGpio: 'gpio0,4,0', pinGpios: { bias: 'gpio0,6,0' } })
    const dbi = toDeviceTree({ ...DBI_PANEL, compatible: 'sainsmart18' }, { ...lines, chipSelect: 1 })
    expect(complaints(boardWith(full + dbi))).toBe('')
    expect(complaints(boardWith(toDeviceTree(RGB_PANEL, { ...lines, dcGpio: undefined })))).toBe('')
    expect(complaints(boardWith(full.replace(/dc-gpios.*/, '') + dbi.replace(/width-mm.*/, '')))).toMatch(
      /dc-gpios.*required.*width-mm.*required/s,
    )
  },
)
