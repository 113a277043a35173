// What a descriptor lacks of its driver is always reported.
import { expect, test } from 'vitest'
import { readDriver } from '../../src/driver-code/read.ts'
import { linuxDriver, readLinux, WAKE_UP } from './linux-driver.ts'

const SEND_TABLE = 'mipi_dsi_dcs_write_buffer(dsi, table, sizeof(table));'

test.for([
  { prepare: '\n#include "init.h"\nON;' },
  { top: 'static const u8 table[] = { 0xb0,\n#include "init.h"\n};', prepare: `${SEND_TABLE} ON;` },
  { top: 'static const u8 table[] = {\n#include <init.h>\n};', prepare: `${SEND_TABLE} ON;` },
])('a missing include that holds commands is an error: %j', async (parts) => {
  const { dsi, errors, lineOf } = await readLinux(parts)
  expect(dsi.on).toBeUndefined()
  expect(errors).toMatchObject([{ line: lineOf('#include'), message: expect.stringContaining('is in init.h') }])
})

test('a missing include does no harm where it only declares, or is never reached', async () => {
  const top = '#include "board.h"\nstatic const u8 unused[] = {\n#include "logo.h"\n};'
  const { dsi, errors } = await readLinux({ top, prepare: '\n#include <linux/gpio.h>\nON;' })
  expect([errors, dsi.on]).toEqual([[], WAKE_UP])
})

test('a branch with packets of its own is no error path, though it does not turn the display on', async () => {
  for (const condition of ['old_glass', '!old_glass']) {
    const { dsi, errors } = await readLinux({ prepare: `if (${condition}) SEND(0xb0, 7); else ON;` })
    expect([dsi.on, errors[0]?.rule]).toEqual([undefined, 'code-open-branch'])
  }
})

test('a driver that leaves the first power-up to the boot loader', async () => {
  const { findings, lineOf } = await readLinux({ prepare: 'static int count; if (count++) SEND(0xb0, 7);\nON;' })
  expect(findings).toContainEqual(
    expect.objectContaining({ line: lineOf('count++'), message: expect.stringContaining('second power cycle') }),
  )
})

test('a pin that is released by making it an input', async () => {
  const { findings } = await readLinux({ prepare: 'gpiod_direction_input(ctx->reset); ON;' })
  expect(findings.map(({ message }) => message).join()).toContain('turns the pin reset into an input')
})

test('an endless loop behind open tests is run once for all the panels of a file', async () => {
  const prepare = '\n#ifdef A\nfor (;;);\n#endif\n#ifdef B\nfor (;;);\n#endif\nON;'
  const text = linuxDriver({ prepare }).replace('{ .compatible', '{ .compatible = "acme,wombat" }, $&')
  const { readings } = await readDriver(text)
  const error = { rule: 'code-open-branch', message: expect.stringMatching(/never ends.*--undefine B/) }
  const errors = readings.map(({ findings }) => findings.filter(({ severity }) => severity === 'error'))
  expect(errors).toMatchObject([[error], [error]])
})

test.for([
  ['maker_sleep("after reset", 120);', 'maker_sleep() is not defined'],
  ['maker_put(dsi, "gamma table", 0xb0, 7);', 'maker_put() is not defined'],
  ['dsi->channel = 1;', 'virtual channel 1'],
])('%s gets a warning', async ([code, words]) => {
  const { findings } = await readLinux({ prepare: `${code} ON;` })
  expect(findings).toContainEqual(
    expect.objectContaining({ severity: 'warning', message: expect.stringContaining(words) }),
  )
})

test('the second power cycle does not count against the limit of the first', async () => {
  const { dsi } = await readLinux({ prepare: 'for (int i = 0; i < 100000; i++); ON;' })
  expect(dsi.on).toEqual(WAKE_UP)
})

test.for([
  [{ top: 'static const u8 table[2] = { 0xb0, 1, 2 };', prepare: `${SEND_TABLE} ON;` }, 'more than the 2 items'],
  [{ prepare: 'mipi_dsi_set_maximum_return_packet_size(dsi, 3); ON;' }, "the size of the panel's answers"],
  [{ prepare: 'mipi_dsi_compression_mode_ext(dsi, 1, 3, 0); ON;' }, 'needs a packet of type 0x07'],
] as const)('what is dropped has a finding: %j', async ([parts, words]) => {
  const { findings } = await readLinux(parts)
  expect(findings.filter(({ message }) => message.includes(words))).toHaveLength(1)
})

test('a merge conflict is refused at its first line', async () => {
  const text = linuxDriver({ prepare: '\n<<<<<<< ours\nSEND(0xb0, 1,\n=======\nSEND(0xb0, 2);\n>>>>>>> theirs\nON;' })
  const line = text.split('\n').indexOf('<<<<<<< ours') + 1
  await expect(readDriver(text)).rejects.toThrow(`line ${line}: a merge conflict starts here`)
})

test('a power-down without a power-up, or without a wake-up, is reported', async () => {
  const unprepare = 'SEND(0x28); SEND(0x10);'
  const ruled = async (prepare: string) =>
    (await readLinux({ prepare, unprepare })).findings.filter(({ rule }) => rule === 'code-no-start-up')
  expect(await ruled('')).toMatchObject([{ message: expect.stringContaining('no start-up commands') }])
  expect(await ruled('SEND(0xb0, 1); SEND(0x29);')).toMatchObject([
    { message: expect.stringContaining('exit_sleep_mode') },
  ])
  expect(await ruled('ON;')).toEqual([])
})

test('a driver that reaches none of its packets is reported, and one that has none is not', async () => {
  const rules = async (prepare: string) => (await readLinux({ prepare })).findings.map(({ rule }) => rule)
  expect(await rules('if (ctx->dsi) return 0; u8 code = 0x11; mipi_dsi_dcs_write_buffer(dsi, &code, 1);')).toContain(
    'code-no-start-up',
  )
  expect(await rules('msleep(1);')).not.toContain('code-no-start-up')
})

test('an open test names the first difference, which may be far from its first #if', async () => {
  const top = '#ifdef NEW_GLASS\nint unused;\n#endif'
  const prepare = 'SEND(0xb0, 1);\n#ifdef NEW_GLASS\nSEND(0xb1, 2);\n#else\nmsleep(7);\n#endif\nON;'
  const { errors, lineOf } = await readLinux({ top, prepare })
  expect(errors[0].message).toContain(
    `one waits 7 ms from line ${lineOf('msleep(7)')}, and the other sends "B1 02" at line ${lineOf('SEND(0xb1')}`,
  )
})

test('an open test says so if one outcome cannot be run', async () => {
  const { errors, lineOf } = await readLinux({ prepare: 'if (is_old)\nmsleep(OLD_WAIT);\nON;' })
  expect(errors[0].message).toContain(`the run stops at line ${lineOf('OLD_WAIT')}: the wait is not known`)
})

test('many slow panels are refused together, although each is within the limit of one run', async () => {
  const rows = Array.from({ length: 200 }, (_, at) => `{ .compatible = "acme,p${at}" },`).join('')
  const text = linuxDriver({ probe: 'for (int i = 0; i < 20000; i++) udelay(0);', prepare: 'ON;' })
  const many = text.replace('{ .compatible = "acme,quokka" },', rows)
  expect((await readDriver(text)).readings).toHaveLength(1)
  await expect(readDriver(many)).rejects.toThrow('together run for more than the limit of 20000000 steps')
}, 60_000)

test('a struct inside one from a missing header names that header as the remedy', async () => {
  const probe = 'struct vendor_panel *own = kzalloc(sizeof(*own), 0); drm_panel_init(&own->base, dev, &funcs, 0);'
  const { errors } = await readLinux({ probe })
  expect(errors[0].message).toContain('the type of the member base is not known')
})

test.for([
  { top: 'extern revision_t board_revision(void);' },
  { top: 'const struct info *other; unsigned int board_revision (int index,\n int more);' },
  { enable: 'extern int board_revision(void);' },
])('a function that the file declares can be given with --define: %j', async (parts) => {
  const prepare = 'int revision = board_revision(); SEND(0xb0, revision);\nON;\nif (revision) return board_revision();'
  const { dsi, errors } = await readLinux({ ...parts, prepare }, { defines: ['board_revision(...)=3'] })
  expect([errors, dsi.on]).toEqual([[], [{ dcs: 'B0 03' }, ...WAKE_UP]])
})

test('the pin number -1 is no pin', async () => {
  const { dsi, findings } = await readLinux({ prepare: 'gpio_set_value(0xffffffff, 1); gpio_set_value(-1, 1); ON;' })
  expect([dsi.pins, dsi.on]).toEqual([undefined, WAKE_UP])
  expect(findings.map(({ message }) => message).join()).toContain('stands for no pin')
})

test.for([
  ['fb_register_client(&ctx->panel);', 'asks to be told when the screen is blanked'],
  ['if (of_get_child_by_name(dev->of_node, "display-timings")) dsi->lanes = 4;', 'pass the device tree as SOURCE'],
  ['gpio_set_value(desc_to_gpio(ctx->reset), 0);', 'gives the pin reset both raw and logical levels'],
])('a probe with %s gets a warning', async ([probe, words]) => {
  const { findings } = await readLinux({ probe, prepare: 'ON;' })
  expect(findings).toContainEqual(
    expect.objectContaining({ severity: 'warning', message: expect.stringContaining(words) }),
  )
})

test.for([
  ['msleep(5); msleep(5); SEND(0xb0, 1);', 'msleep(10); SEND(0xb0, 2);', /one sends "B0 02".*other sends "B0 01"/],
  ['SEND(0xb0, 1, 2, 3, 4, 5, 6, 7);', 'SEND(0xb0, 1, 2, 3, 4, 5, 6, 9);', /they differ from byte 8 on/],
] as const)('the first difference is a real one: %s', async ([one, other, words]) => {
  const { errors } = await readLinux({ prepare: `if (is_new) { ${one} } else { ${other} } ON;` })
  expect(errors[0].message).toMatch(words)
})

test('--define keeps a call that stands behind a macro or an operator', async () => {
  const prepare = 'int factor = 2;\nTRACE put(0xb0, 1);\nint ms = 1 *\nfactor * scaled(60);\nmsleep(ms); ON;'
  const defines = ['put(a,b)=SEND(a,b)', 'scaled(ms)=ms']
  const { dsi } = await readLinux({ top: '#define TRACE', prepare }, { defines })
  expect(dsi.on).toEqual([{ dcs: 'B0 01', delay: 120 }, ...WAKE_UP])
})

test.for([
  { top: 'int other, flag;', probe: 'if (flag) dsi->lanes = 4;' },
  { top: 'int flag = 0;', probe: 'if (dsi->lanes & flag) dsi->lanes = 4;' },
])('a variable that only another file can set is tried: %j', async (parts) => {
  const { findings } = await readLinux({ ...parts, prepare: 'ON;' })
  expect(findings.map(({ message }) => message).join()).toContain('--property flag=NUMBER')
})

test.for([
  ['SEND(0x11, 0); msleep(120); SEND(0x29, 0);', false],
  ['SEND(0x11, 0); msleep(1); msleep(120); SEND(0x29, 0);', false],
  ['SEND(0x11, 0); SEND(0x12, 0);', true],
  ['SEND(0x11, 0x3f); msleep(5);', true],
] as const)("on what seems to be a vendor's page, %s leaves the panel asleep: %s", async ([wake, isAsleep]) => {
  const { findings } = await readLinux({ prepare: `SEND(0xff, 0x12, 0x34); ${wake}`, unprepare: 'SEND(0x10);' })
  expect(findings.some(({ rule }) => rule === 'code-no-start-up')).toBe(isAsleep)
})

test('a missing function can be said to drive the reset', async () => {
  const defines = ['my_reset(level)=gpio_set_value(reset,level)']
  const { dsi } = await readLinux({ prepare: 'my_reset(0); msleep(7); ON;' }, { defines })
  expect(dsi.reset).toEqual([{ release: 7 }])
})

test('a function that a header beside the file declares can be given with --define', async () => {
  const options = { defines: ['board_revision(...)=3'], openInclude: () => 'extern revision_t board_revision(void);' }
  const { dsi } = await readLinux({ top: '#include "board.h"', prepare: 'SEND(0xb0, board_revision());' }, options)
  expect(dsi.on).toEqual([{ dcs: 'B0 03' }])
})

test('--define keeps a call whose argument looks like a declaration', async () => {
  const prepare = 'int a = 60, b = 2; ON; if (!a) b++;\nelse pause(a *b);'
  const { dsi } = await readLinux({ prepare }, { defines: ['pause(ms)=msleep(ms)'] })
  expect(dsi.on.at(-1)).toEqual({ dcs: 'set_display_on', delay: 120 })
})

test('hundreds of module parameters do not stop a driver, and a late one that matters is reported', async () => {
  const top = Array.from({ length: 320 }, (_, at) => `static int p${at}; module_param(p${at}, int, 0);`).join('\n')
  const { errors, findings } = await readLinux({ top, probe: 'if (p319) dsi->lanes = 4;', prepare: 'ON;' })
  expect(errors).toEqual([])
  expect(findings.map(({ message }) => message).join()).toMatch(/p16 or a later variable.*dsi.lanes/)
})
