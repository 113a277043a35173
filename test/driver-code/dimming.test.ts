import { expect, test } from 'vitest'
import { readLinux, WAKE_UP } from './linux-driver.ts'

/** In `body`, `ctx`, `dsi` and `level` are at hand. The level that is tried is 0x102. */
async function readDimming(body: string, enable = '') {
  const reading = await readLinux({
    top: `extern int is_boosted;
      static int update(struct backlight_device *light) {
        struct ctx *ctx = bl_get_data(light); struct mipi_dsi_device *dsi = ctx->dsi;
        int level = backlight_get_brightness(light);
        ${body}
        return 0; }
      static const struct backlight_ops light_ops = { .update_status = update };`,
    probe: `struct backlight_properties light = { .brightness = 512, .max_brightness = 1023 };
      ctx->bias = devm_gpiod_get(dev, "led", GPIOD_OUT_LOW);
      ctx->panel.backlight = devm_backlight_device_register(dev, "light", dev, ctx, &light_ops, &light);`,
    prepare: 'gpiod_set_value(ctx->reset, 0); ON;',
    enable,
  })
  const warnings = reading.findings.filter(({ severity }) => severity === 'warning').map(({ message }) => message)
  return { ...reading, warnings }
}

const SET = 'mipi_dsi_dcs_set_display_brightness_large(dsi, level);'

test.for([
  [SET, undefined],
  ['mipi_dsi_dcs_set_display_brightness(dsi, level);', true],
] as const)('the byte order of %s is learnt by setting a brightness', async ([body, brightnessLsbFirst]) => {
  const { panel, dsi, warnings } = await readDimming(body)
  expect(panel.backlight).toEqual({ control: ['dcs'], brightness: { typ: 512, max: 1023 } })
  expect([dsi.brightnessLsbFirst, dsi.on, warnings]).toEqual([brightnessLsbFirst, WAKE_UP, []])
})

test.for([
  [`SEND(0x29); ${SET}`, 'for the brightness 258 it sends "29", "51 01 02"'],
  ['u8 bytes[] = { level >> 8, level, 4 }; mipi_dsi_dcs_write(dsi, 0x51, bytes, 3);', 'it sends "51 01 02 04"'],
  [`${SET} msleep(RAMP_MS);`, 'could not be run, and is left out: the wait is not known, because RAMP_MS'],
  ['', 'sends no packet for the brightness 258'],
  [`if (is_boosted) ${SET}`, 'the dimming is left out, because it may depend on this test, and is_boosted'],
])('a dimming that a descriptor cannot hold is left out, with what it does: %s', async ([body, words]) => {
  const { panel, warnings } = await readDimming(body)
  expect([panel.backlight, warnings]).toEqual([undefined, [expect.stringContaining(words)]])
})

test.for([
  [`gpiod_set_value(ctx->bias, 1); ${SET}`, 'also switches the pin led when it dims'],
  [`${SET} msleep(5);`, 'waits 5 ms when it dims'],
  [`led_driver_enable(); ${SET}`, 'led_driver_enable() is not defined'],
  [`if (is_boosted) level *= 2; ${SET}`, 'the dimming may depend on this test, and is_boosted'],
  [`\n#ifdef TWELVE_BITS\nlevel <<= 2;\n#endif\n${SET}`, 'the dimming may depend on this test'],
])('what else a standard dimming does or depends on is reported: %j', async ([body, words]) => {
  const { panel, warnings } = await readDimming(body)
  expect([panel.backlight?.control, warnings]).toEqual([['dcs'], [expect.stringContaining(words)]])
})

test('a backlight that only one build registers is reported', async () => {
  const { panel, findings } = await readLinux({
    top: 'static const struct backlight_ops light_ops = { };',
    probe: `struct backlight_properties light = { .max_brightness = 255 };
#ifdef OWN_BACKLIGHT
      devm_backlight_device_register(dev, "light", dev, ctx, &light_ops, &light);
#endif`,
    prepare: 'gpiod_set_value(ctx->reset, 0); ON;',
  })
  expect(panel.backlight).toBeUndefined()
  expect(findings).toContainEqual(
    expect.objectContaining({ severity: 'warning', message: expect.stringMatching(/the dimming .*OWN_BACKLIGHT/) }),
  )
})

test('a missing function is named where the dimming sends nothing', async () => {
  const { warnings } = await readDimming('send_level(level);')
  expect(warnings).toEqual([
    expect.stringContaining('no packet'),
    expect.stringContaining('send_level() is not defined'),
  ])
})

test('a power-up that sends the last brightness is reported, and one with a fixed brightness is not', async () => {
  const send = (level: string) => `mipi_dsi_dcs_set_display_brightness_large(dsi, ${level});`
  const { dsi, warnings } = await readDimming(SET, send('panel->backlight->props.brightness'))
  expect(dsi.postOn).toEqual([{ dcs: 'set_display_brightness 02 00' }])
  expect(warnings).toEqual([expect.stringContaining('power cycle sends other packets, such as "51 01 02"')])
  expect((await readDimming(SET, send('512'))).warnings).toEqual([])
})

test('a power-up that cannot be run after the dimming is reported', async () => {
  const { warnings } = await readDimming(SET, 'if (panel->backlight->props.brightness != 512) msleep(RAMP_MS);')
  expect(warnings).toEqual([expect.stringMatching(/after a change of brightness.*could not be run.*RAMP_MS/)])
})
