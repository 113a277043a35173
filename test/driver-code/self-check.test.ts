// A descriptor is played beside the run that it was made from.
import { expect, test } from 'vitest'
import { loadDriver } from '../../src/driver-code/driver.ts'
import { readDriver } from '../../src/driver-code/read.ts'
import { commandsOf } from '../../src/driver-code/to-panel/commands.ts'
import { conversionFindings } from '../../src/driver-code/to-panel/self-check.ts'
import { linuxDriver, readLinux, WAKE_UP } from './linux-driver.ts'

const RESET = (level: number) => `gpiod_set_value(ctx->reset, ${level});`
const BIAS = 'ctx->bias = devm_gpiod_get(dev, "bias", GPIOD_OUT_LOW);'
const CYCLE = {
  prepare: `regulator_enable(ctx->iovcc); msleep(2); regulator_enable(ctx->vci); ${RESET(0)} msleep(20); ON;`,
  unprepare: `SEND(0x28); ${RESET(1)} regulator_disable(ctx->vci); regulator_disable(ctx->iovcc);`,
}
const warnings = ({ findings }) => findings.filter(({ severity }) => severity !== 'info')

test.for<[string, (dsi) => unknown]>([
  ['a lost packet', (dsi) => dsi.on.pop()],
  ['an added packet', (dsi) => dsi.off.push({ dcs: 'nop' })],
  ['another byte', (dsi) => Object.assign(dsi.on[1], { dcs: '29 00' })],
  ['another type', (dsi) => dsi.on.splice(1, 1, { generic: '29' })],
  ['another link mode', (dsi) => Object.assign(dsi.on[1], { mode: 'hs' })],
  ['another sequence', (dsi) => Object.assign(dsi, { postOn: [dsi.on.pop()] })],
  ['a shorter wait', (dsi) => Object.assign(dsi.on[0], { delay: 119 })],
  [
    'a wait in another place',
    (dsi) => Object.assign(dsi, { reset: [{ release: 22 }], supplies: [{ name: 'iovcc' }, { name: 'vci' }] }),
  ],
  ['another order of supplies', (dsi) => dsi.supplies.reverse()],
  ['another order of the power-down', (dsi) => dsi.off.push({ supplyOff: 'iovcc' })],
  ['a lost supply', (dsi) => dsi.supplies.pop()],
  ['a lost reset', (dsi) => Object.assign(dsi, { reset: undefined })],
  ['an added pulse', (dsi) => dsi.reset.push({ assert: 1 }, { release: 20 })],
  ['a pin at another level', (dsi) => Object.assign(dsi.pins[0], { startsAsserted: true })],
])('%s is found', async ([, damage]) => {
  const [{ reading, exploration }] = await loadDriver(linuxDriver({ ...CYCLE, probe: BIAS }))
  const check = () => conversionFindings(reading.panel, undefined, { events: exploration.trial.events })
  expect(check()).toEqual([])
  damage(reading.panel.dsi)
  expect(check()).toMatchObject([{ rule: 'code-cycle-differs', severity: 'warning', line: expect.any(Number) }])
})

test('random runs give descriptors that do the same', () => {
  let seed = 1
  function random(count: number): number {
    seed = (seed * 48271) % 0x7fffffff
    return seed % count
  }
  function action(isStarting: boolean, users) {
    const name = ['vci', 'iovcc', 'reset', 'reset', 'enable', 'wait', 'write'][random(7)]!
    if (name === 'wait') return { kind: 'wait', microseconds: 500 * (1 + random(9)) }
    if (name === 'write')
      return { kind: 'write', link: 0, packet: { type: 0x15, bytes: [0xb0, random(9)], mode: 'hs' } }
    if (!(name in users)) return { kind: 'pin', name, level: random(2) }
    const on = isStarting && random(6) > 0
    if (!on && users[name] === 0) return undefined
    users[name] += on ? 1 : -1
    return { kind: 'supply', name, on, users: users[name] }
  }
  for (let count = 0; count < 2000; count++) {
    const users = { vci: 0, iovcc: 0 }
    const events = Object.entries({ probe: 4, prepare: 8, enable: 3, disable: 3, unprepare: 6 }).flatMap(
      ([phase, most], at) =>
        Array.from({ length: random(most) }, () => action(at < 3, users))
          .filter(Boolean)
          .map((done) => ({ ...done, phase, place: { line: 1 }, calls: [] })),
    )
    const { dsi, delay } = commandsOf(events, {})
    const messages = conversionFindings({ dsi, delay }, undefined, { events }).map(({ message }) => message)
    expect(
      messages.filter((text) => !/its probe|it probes|but not in the power-up/.test(text)),
      JSON.stringify(events),
    ).toEqual([])
  }
})

test.for([
  ['regulator_enable(ctx->vci);', 'switches the supply vci on while it probes'],
  ['regulator_enable(ctx->vci); SEND(0xb0, 1); regulator_disable(ctx->vci);', 'sends this packet while it probes'],
  [`${BIAS} msleep(1); gpiod_set_value(ctx->bias, 1);`, 'sets up the pin bias once, while it probes'],
  ['maker_bias_on();', 'maker_bias_on() is not defined'],
  ['maker_setup(ctx->vci);', 'maker_setup() is not defined'],
  ['maker_ldo_set("lcd vdd", 1);', 'maker_ldo_set() is not defined'],
])('a probe that does %s gets a warning', async ([code, words]) => {
  const read = await readLinux({ ...CYCLE, probe: `/* here */ ${code}` })
  expect(warnings(read)[0]).toMatchObject({ line: read.lineOf('/* here */'), message: expect.stringContaining(words) })
})

test('a supply that the probe sends packets with comes on before them', async () => {
  const { dsi } = await readLinux({ ...CYCLE, probe: `regulator_enable(ctx->vci); ${RESET(0)} SEND(0xb0, 1);` })
  expect([dsi.supplies![0], dsi.on![0]]).toEqual([{ name: 'vci' }, { dcs: 'B0 01' }])
})

test.for([
  ['static int count; if (count++) msleep(9);', 'waits 9 ms where the descriptor waits 0 ms'],
  ['static int count; if (count++) maker_call();', 'maker_call() is not defined'],
  ['static int count; if (count++) msleep(LATER);', 'could not be run'],
  ['static int count; if (count++ && maker_flag) SEND(0xb0, 1);', 'may depend on this test'],
  ['if (maker_flag) maker_bias_on();', 'supplies, pins or the waits between them depend'],
  ['gpiod_set_value(ctx->bias, 1);', 'never got'],
  ['gpiod_set_raw_value(ctx->reset, 0);', 'both raw and logical levels'],
  ['gpio_set_value(of_get_named_gpio(dsi->dev.of_node, "bias-gpios", 0), 1);', 'the raw level of bias'],
  ['schedule_timeout_uninterruptible(5);', '--define HZ=VALUE'],
  ['u8 pps[128] = { 0x11, [38] = 0x20 }; mipi_dsi_picture_parameter_set(dsi, (void *)pps);', 'its own rate control'],
])('%s gets a warning', async ([code, words]) => {
  const read = await readLinux({ ...CYCLE, prepare: `${CYCLE.prepare}\n/* here */ ${code}` })
  expect(warnings(read)).toContainEqual(
    expect.objectContaining({
      severity: 'warning',
      line: read.lineOf('/* here */'),
      message: expect.stringContaining(words),
    }),
  )
})

test('a least time off becomes the wait after the power-down', async () => {
  const { panel, findings } = await readLinux({
    top: 'static ktime_t ready;',
    prepare: `if (ktime_before(ktime_get(), ready)) msleep(ktime_ms_delta(ready, ktime_get()));\n${CYCLE.prepare}`,
    unprepare: `${CYCLE.unprepare} msleep(100); ready = ktime_add_ms(ktime_get(), 400);`,
  })
  expect([panel.delay, findings]).toEqual([{ unprepare: 500 }, []])
})

test.for([
  ['msecs_to_jiffies(15)', [], 15],
  ['HZ / 10', [], 100],
  ['5', ['HZ=250'], 20],
  ['msecs_to_jiffies(15)', ['HZ=100'], 20],
] as const)('a wait of %s jiffies with %j is settled', async ([ticks, defines, delay]) => {
  const { dsi, findings } = await readLinux(
    { ...CYCLE, prepare: `${CYCLE.prepare} schedule_timeout(${ticks});` },
    { defines },
  )
  expect([dsi.on!.at(-1)!.delay, findings]).toEqual([delay, []])
})

test('an #ifndef default holds, and is reported only if the result depends on it', async () => {
  const top = Object.entries({ SETTLE: 7, UNUSED: 1, PIN: 12, GUARD_H: '', BYTE: 'unsigned char' })
    .map(([name, value]) => `#ifndef ${name}\n#define ${name} ${value}\n#endif`)
    .join('\n')
  const parts = { ...CYCLE, top, prepare: `${CYCLE.prepare} BYTE ms = SETTLE; msleep(ms); gpio_set_value(PIN, 1);` }
  const { dsi, findings, lineOf } = await readLinux(parts)
  expect(dsi.on![1]).toEqual({ ...WAKE_UP[1], delay: 7 })
  expect(findings).toMatchObject([{ rule: 'code-assumed-value', severity: 'warning', line: lineOf('#define SETTLE') }])
  expect((await readLinux(parts, { defines: ['SETTLE=7'] })).findings).toEqual([])
})

test('the advice for a loop macro works', async () => {
  const parts = { prepare: 'for_each_glass(glass) { SEND(0xb0, 1); } ON;' }
  const advice = (await readLinux(parts)).findings.flatMap(
    ({ message }) => /'(\w+\(\.\.\.\)=.*?)'/.exec(message)?.[1] ?? [],
  )
  expect(advice).toHaveLength(2)
  for (const define of advice) expect((await readLinux(parts, { defines: [define] })).dsi.on).toEqual(WAKE_UP)
})

test('modes past the 16th are reported', async () => {
  const text = linuxDriver(CYCLE).replace(
    'return drm_connector_helper_get_modes_fixed(connector, &the_mode);',
    `for (int i = 0; i < 17; i++) { struct drm_display_mode *mode = drm_mode_duplicate(connector->dev, &the_mode);
      mode->clock += i * 1000; drm_mode_probed_add(connector, mode); } return 17;`,
  )
  const [reading] = (await readDriver(text)).readings
  expect(warnings(reading)[0].message).toContain('only the first 16 of the 17 modes')
})
