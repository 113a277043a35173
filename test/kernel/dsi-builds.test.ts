// Generated drivers compile without a warning at W=1.
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { linuxTarget } from '../../src/formats/kernel/target/target.ts'
import { toPanelDriver } from '../../src/formats/panel-driver/write.ts'
import { runCli, tempDir } from '../support/cli.ts'
import { needShared } from '../support/needs.ts'
import { STEPPED_PANELS } from '../support/stepped-panel.ts'
import { buildModules, ensureKernel, RIG_KERNEL } from './rig/index.ts'

const { version } = ensureKernel()

/** The names that a driver uses, without its own. Drivers with the same ones differ only in their figures. */
function vocabulary(source: string): string[] {
  const prefix = /struct (\w+) \{\n\tstruct drm_panel panel/.exec(source)![1]!
  const code = source.replace(/"[^"\n]*"|\/\*.*?\*\//gs, '').replaceAll(prefix, '')
  // One header can hide that another is missing, so each set of them counts as a name.
  return [...new Set(code.match(/\b[a-z_]\w*/gi)), source.match(/^#include.*/gm)!.join()]
}

/** A few drivers that between them use every name that any does. */
function covering(sources: [string, string][]): [string, string][] {
  const left = sources.map((source) => ({ source, words: vocabulary(source[1]) }))
  const covered = new Set<string>()
  const chosen: [string, string][] = []
  for (;;) {
    const gain = ({ words }) => words.filter((word) => !covered.has(word) && !word.endsWith('_supply')).length
    const best = left.reduce((a, b) => (gain(b) > gain(a) ? b : a))
    if (gain(best) === 0) return chosen
    for (const word of best.words) covered.add(word)
    chosen.push(best.source)
  }
}

// Each driver takes seconds to compile, so only ALL_DRIVERS=1 builds them all.
test('nine in ten panels of real trees give a driver that builds, and the rest a reason', {
  timeout: 3_600_000,
}, async (context) => {
  const trees = needShared(context, 'trees')
  const sources: [string, string][] = []
  let panels = 0
  for (const tree of readdirSync(trees)) {
    const folder = tempDir()
    const { stdout } = await runCli(['gen', 'driver', join(trees, tree), '--all', '--linux', version, '-o', folder])
    const listed = JSON.parse((await runCli(['list', join(trees, tree), '--json'])).stdout).length
    const files = readdirSync(folder)
    expect(files.length + (stdout.match(/^skipped \S+: .{20}/gm)?.length ?? 0), tree).toBe(listed)
    for (const file of files) sources.push([`driver${sources.length}.c`, readFileSync(join(folder, file), 'utf8')])
    panels += listed
  }
  expect(sources.length / panels).toBeGreaterThanOrEqual(0.9)
  const built = process.env.ALL_DRIVERS ? sources : covering(sources)
  const { modules, warnings } = buildModules(Object.fromEntries(built))
  expect([modules.length, warnings]).toEqual([built.length, ''])
})

test("a driver that dims with a maker's own command builds", () => {
  const [panel] = Object.values(STEPPED_PANELS)
  const dsi = { ...panel.dsi, brightnessCommand: 0xc2, brightnessRepeats: 4 }
  const source = toPanelDriver({ ...panel, dsi, backlight: { control: ['dcs'] } }, { target: linuxTarget(version) })
  expect(source).toContain('data[7]')
  const { modules, warnings } = buildModules({ 'dims.c': source })
  expect([modules.length, warnings]).toEqual([1, ''])
})

const FORMS = RIG_KERNEL === 'newest' ? [version] : [version, '6.1']

test.for(FORMS)('drivers whose steps move pins and supplies build, in the form for Linux %s', (linux) => {
  const sources = Object.entries(STEPPED_PANELS).map(([name, panel]) => [
    `${name}.c`,
    toPanelDriver(panel, { target: linuxTarget(linux) }),
  ])
  const { modules, warnings } = buildModules(Object.fromEntries(sources))
  expect([modules.length, warnings]).toEqual([sources.length, ''])
})
