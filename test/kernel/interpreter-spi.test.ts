// The interpreter against gcc, on every SPI panel driver and tiny DBI driver of a real kernel.
import { readFileSync } from 'node:fs'
import { describe, expect, type TestContext, test } from 'vitest'
import { loadDriver } from '../../src/driver-code/driver.ts'
import { readDescriptor } from '../../src/formats/descriptor/read.ts'
import { toDescriptorFile } from '../../src/formats/descriptor/write.ts'
import { linuxTarget } from '../../src/formats/kernel/target/target.ts'
import { toPanelDriver } from '../../src/formats/panel-driver/write.ts'
import { hexBytes } from '../../src/panel/dsi/commands.ts'
import { DBI_RESET, firmwareActions, frameCommands } from '../../src/panel/spi/mipi-dbi.ts'
import { withSpiCommands } from './compiled-drivers/spi-commands.ts'
import { findPairs, type Pair, runByBoth } from './driver-pairs.ts'
import { compiledTrace, interpretedTrace } from './interpreted-trace.ts'

const LEAST_RUN = { '6.12': 20, newest: 19 }

const eventsOf = ({ exploration }) =>
  interpretedTrace(exploration.trial).events.map((event) =>
    event.replace(/packet 0 \w+ \w+/, 'command').replace(/read 0 \w+ \w+/, 'read'),
  )

/** The commands, each with the ms until the next. */
function commandsAndWaits(events: readonly string[]): [string, number][] {
  const steps: [string, number][] = []
  for (const event of events.filter((event) => !event.startsWith('probe:'))) {
    const [, kind, rest] = /^\w+: (\w+) (.*)/.exec(event)!
    if (kind === 'command') steps.push([rest!, 0])
    else if (kind === 'wait' && steps.length > 0) steps.at(-1)![1] += Number(rest) / 1000
  }
  return steps
}

describe.for(['6.12', 'newest'] as const)('Linux %s', { timeout: 1_800_000 }, (version) => {
  let found: Promise<Pair[]> | undefined
  const allPairs = (context: TestContext) => (found = found ?? findPairs(context, version, 'spi'))
  async function compared(context: TestContext, connector: string) {
    const pairs = runByBoth(await allPairs(context)).map(({ name, compiled, interpreted }) => {
      const { lines, bus } = withSpiCommands(compiled.trace)
      return { name, compiled, bus, expected: compiledTrace(lines), loaded: interpreted!, ...interpreted!.reading }
    })
    const wanted = pairs.filter(({ panel }) => panel.connector === connector)
    expect(wanted.length).toBeGreaterThan(5)
    return wanted
  }

  test('each panel runs on both sides, or is refused with a reason', async (context) => {
    const pairs = await allPairs(context)
    const run = runByBoth(pairs)
    const others = pairs.filter((pair) => !run.includes(pair))
    process.stderr.write(`Linux ${version}: ${run.length} of ${pairs.length} SPI panels run\n`)
    for (const { name, refusal, compiled } of others) expect.soft(refusal, `${name}: ${compiled.failure}`).toBeTruthy()
    expect(run.length).toBeGreaterThanOrEqual(LEAST_RUN[version])
  })

  test('the bus is the one that gcc shows, and is asked for where the D/C pin is optional', async (context) => {
    for (const { name, compiled, bus, panel, questions } of [
      ...(await compared(context, 'dpi')),
      ...(await compared(context, 'spi')),
    ]) {
      const isOpen = /gpiod_get_optional\([^,]+, "dc"/.test(readFileSync(compiled.file, 'utf8'))
      expect.soft([panel.spi!.bus, questions?.length], name).toEqual(isOpen ? [undefined, 1] : [bus, undefined])
      expect.soft((await readDescriptor(await toDescriptorFile(panel))).readings[0]!.panel, name).toEqual(panel)
    }
  })

  test('no RGB panel differs in its words, waits, pins, supplies or modes', async (context) => {
    for (const { name, compiled, expected, loaded } of await compared(context, 'dpi')) {
      expect.soft(eventsOf(loaded), name).toEqual(expected.events)
      const modes = compiled.timingFromDeviceTree ? [] : expected.modes
      expect.soft(interpretedTrace(loaded.exploration.trial).modes, name).toEqual(modes)
    }
  })

  test('the driver that is written for an RGB panel sends the same words, and waits as long', async (context) => {
    for (const { name, expected, panel } of await compared(context, 'dpi')) {
      if (!panel.modes) continue
      const source = toPanelDriver(
        { busFormat: 'RGB888_1X24', ...panel, spi: { bus: '4-wire', ...panel.spi } },
        { target: linuxTarget('latest') },
      )
      const copy = commandsAndWaits(eventsOf((await loadDriver(source))[0]!))
      const original = commandsAndWaits(expected.events)
      // The port rounds each of its waits up to whole ms.
      const isRounded = (ms, index) => ms >= original[index]![1] && ms < original[index]![1] + 3
      expect
        .soft(
          copy.map(([bytes, ms], at) => (isRounded(ms, at) ? [bytes, original[at]![1]] : [bytes, ms])),
          name,
        )
        .toEqual(original)
    }
  })

  test('no DBI panel differs in its words, waits, pins, supplies or window, and its firmware has the rest', async (context) => {
    for (const { name, expected, loaded, panel } of await compared(context, 'spi')) {
      // The interpreter sends no frames, and takes the panel to be off without asking it.
      const frame = expected.events.filter((event) => event.startsWith('unprepare: command'))
      const events = expected.events.filter((event) => !frame.includes(event) && event !== 'prepare: read 0A')
      expect.soft(eventsOf(loaded), name).toEqual(events)
      const window = frameCommands(panel.modes![0]!).map((bytes) => `unprepare: command ${hexBytes(bytes)}`)
      expect.soft(window, name).toEqual(frame)
      const ownReset = panel.spi!.reset ? DBI_RESET.afterSoftReset : DBI_RESET.afterSoftResetAlone
      const firmware = firmwareActions(panel.spi).flatMap(({ bytes, waitMs }) => [
        ...(bytes ? [`on: command ${hexBytes(bytes)}`] : []),
        `on: wait ${waitMs * 1000}`,
      ])
      const sent = commandsAndWaits(['on: command 01', `on: wait ${ownReset * 1000}`, ...firmware])
      expect.soft(sent, name).toEqual(commandsAndWaits(events))
    }
  })
})
