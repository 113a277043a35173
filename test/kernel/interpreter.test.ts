// The interpreter against gcc, on every DSI panel driver of a real kernel.
import { readFileSync } from 'node:fs'
import { describe, expect, type TestContext, test } from 'vitest'
import { loadDriver } from '../../src/driver-code/driver.ts'
import { readDescriptor } from '../../src/formats/descriptor/read.ts'
import { toDescriptorFile } from '../../src/formats/descriptor/write.ts'
import { linuxTarget } from '../../src/formats/kernel/target/target.ts'
import { toPanelDriver } from '../../src/formats/panel-driver/write.ts'
import { findPairs, type Pair, runByBoth } from './driver-pairs.ts'
import { compiledTrace, interpretedTrace, powerCycle } from './interpreted-trace.ts'

describe.for(['6.12', 'newest'] as const)('Linux %s', { timeout: 1_800_000 }, (version) => {
  let found: Promise<Pair[]> | undefined
  const allPairs = (context: TestContext) => (found = found ?? findPairs(context, version, 'dsi'))

  test('at least 95 % of the DSI panels run', async (context) => {
    const pairs = await allPairs(context)
    const run = runByBoth(pairs)
    const others = pairs.filter((pair) => !run.includes(pair)).map(({ name }) => name)
    process.stderr.write(`Linux ${version}: ${run.length} of ${pairs.length} panels run; not ${others.join(', ')}\n`)
    expect(pairs.length).toBeGreaterThan(120)
    expect(run.length / pairs.length).toBeGreaterThanOrEqual(0.95)
  })

  test('none differs from gcc in its packets, link modes, waits, pins, supplies, modes or link', async (context) => {
    for (const { name, compiled, interpreted } of runByBoth(await allPairs(context))) {
      const expected = compiledTrace(compiled.trace)
      const modes = compiled.timingFromDeviceTree ? [] : expected.modes
      expect.soft(interpretedTrace(interpreted!.exploration.trial), name).toEqual({ ...expected, modes })
    }
  })

  test('each descriptor can be saved, and the driver written from it does what the original does', async (context) => {
    let ported = 0
    const pairs = runByBoth(await allPairs(context))
    for (const { name, compiled, interpreted } of pairs) {
      const { panel, findings } = interpreted!.reading
      const saved = await readDescriptor(await toDescriptorFile(panel))
      expect.soft(saved.readings[0]!.panel, name).toEqual(panel)
      const says = (rule: string) => findings.some((finding) => finding.rule === rule)
      if (!panel.modes || !panel.dsi!.lanes || panel.dsi!.unsupported || says('code-compression-differs')) continue
      const source = toPanelDriver(panel, { target: linuxTarget('latest') })
      const [port] = await loadDriver(source)
      const { events } = compiledTrace(compiled.trace)
      // A driver without supplies gets the descriptor's default one, and a reset pulse of the probe moves to prepare.
      const isAsItIs = !says('code-power-differs') && !events.some((event) => event.startsWith('probe: wait'))
      const keeps = (wire: string) => isAsItIs && (wire !== 'supply power' || panel.dsi!.supplies !== undefined)
      const original = powerCycle(events, says('code-reset-polarity'), keeps)
      const copy = powerCycle(interpretedTrace(port!.exploration.trial).events, false, keeps)
      // A driver that keeps the time waits out its least time off in its next power-up, and the port does so at once.
      const finalWait = (steps) => (typeof steps.at(-1) === 'number' ? steps.pop() : 0)
      if (readFileSync(compiled.file, 'utf8').includes('ktime_get'))
        expect.soft(finalWait(copy), name).toBeGreaterThanOrEqual(finalWait(original))
      // The port rounds each of its waits up to whole ms.
      const isRounded = (ms, index) =>
        typeof ms === 'number' && ms > Number(original[index]) && ms <= Number(original[index]) + 3
      expect
        .soft(
          copy.map((step, index) => (isRounded(step, index) ? original[index] : step)),
          name,
        )
        .toEqual(original)
      ported++
    }
    expect(ported / pairs.length).toBeGreaterThan(0.9)
  })
})
