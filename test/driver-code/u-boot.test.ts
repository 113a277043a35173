import { describe, expect, it } from 'vitest'
import { readDriver } from '../../src/driver-code/read.ts'

const LINK =
  'plat->lanes = 2; plat->format = MIPI_DSI_FMT_RGB565; plat->mode_flags = MIPI_DSI_MODE_VIDEO | MIPI_DSI_MODE_LPM;'

const driver = ({
  link = LINK,
  start = '',
  wake = 'mipi_dsi_dcs_exit_sleep_mode(dsi);',
  light = '',
  timing = '',
  ops = '.get_display_timing = timing',
} = {}) => `
struct priv { struct udevice *vdd; struct gpio_desc reset; };
static const struct display_timing fixed = {
  .pixelclock.typ = 30000000, .hactive.typ = 480, .hfront_porch.typ = 10, .hback_porch.typ = 30, .hsync_len.typ = 20,
  .vactive.typ = 800, .vfront_porch.typ = 1, .vback_porch.typ = 3, .vsync_len.typ = 2, .flags = DISPLAY_FLAGS_HSYNC_LOW,
};
static int timing(struct udevice *dev, struct display_timing *to) {
  struct mipi_dsi_panel_plat *plat = dev_get_plat(dev);
  memcpy(to, &fixed, sizeof(*to));
  ${timing}
  return 0;
}
static int to_plat(struct udevice *dev) {
  struct priv *priv = dev_get_priv(dev);
  if (CONFIG_IS_ENABLED(DM_REGULATOR)) device_get_supply_regulator(dev, "vdd-supply", &priv->vdd);
  return gpio_request_by_name(dev, "reset-gpios", 0, &priv->reset, GPIOD_IS_OUT | GPIOD_IS_OUT_ACTIVE);
}
static int probe(struct udevice *dev) {
  struct priv *priv = dev_get_priv(dev);
  struct mipi_dsi_panel_plat *plat = dev_get_plat(dev);
  ${link}
  regulator_set_enable(priv->vdd, true);
  mdelay(7);
  dm_gpio_set_value(&priv->reset, false);
  mdelay(15);
  return 0;
}
static int start(struct udevice *dev) {
  struct priv *priv = dev_get_priv(dev);
  struct mipi_dsi_device *dsi = ((struct mipi_dsi_panel_plat *)dev_get_plat(dev))->device;
  ${start}
  ${wake}
  mdelay(120);
  return 0;
}
static int light(struct udevice *dev, int percent) {
  struct mipi_dsi_device *dsi = ((struct mipi_dsi_panel_plat *)dev_get_plat(dev))->device;
  ${light}
  return mipi_dsi_dcs_set_display_on(dsi);
}
static const struct panel_ops ops = { .enable_backlight = start, .set_backlight = light, ${ops} };
static const struct udevice_id ids[] = { { .compatible = "acme,one" }, { .compatible = "acme,two", .data = 2 }, { } };
U_BOOT_DRIVER(acme) = {
  .name = "acme", .id = UCLASS_PANEL, .of_match = ids, .ops = &ops, .of_to_plat = to_plat, .probe = probe,
  .plat_auto = sizeof(struct mipi_dsi_panel_plat), .priv_auto = sizeof(struct priv),
};`

const first = async (parts) => (await readDriver(driver(parts))).readings[0]
const warnings = ({ findings }) => findings.filter(({ severity }) => severity !== 'info').map(({ message }) => message)

describe('a U-Boot panel driver', () => {
  it("may set U-Boot's own member of a timing", async () => {
    expect(warnings(await first({ timing: 'to->hdmi_monitor = false;' }))).toEqual([])
  })

  it('gives the whole panel', async () => {
    const { panel, findings } = await first()
    expect(findings.filter(({ severity }) => severity !== 'info')).toEqual([])
    expect(panel).toMatchObject({
      compatible: 'acme,one',
      modes: [
        { clock: 30000, hsyncStart: 490, hsyncEnd: 510, htotal: 540, vsyncEnd: 803, vtotal: 806, flags: ['NHSYNC'] },
      ],
      delay: { prepare: 7 },
      dsi: {
        lanes: 2,
        format: 'RGB565',
        flags: ['MODE_VIDEO', 'MODE_LPM'],
        supplies: [{ name: 'vdd' }],
        reset: [{ release: 15 }],
        on: [{ dcs: 'exit_sleep_mode', delay: 120 }],
        postOn: [{ dcs: 'set_display_on' }],
      },
    })
  })

  it('runs each compatible with its own data', async () => {
    const { readings } = await readDriver(driver({ start: 'mdelay(dev_get_driver_data(dev));' }))
    expect(readings.map(({ panel }) => panel.dsi.reset)).toEqual([[{ release: 15 }], [{ release: 17 }]])
  })

  it('sends the tear scanline in a generic packet', async () => {
    const { panel } = await first({ start: 'mipi_dsi_dcs_set_tear_scanline(dsi, 0x123);' })
    expect(panel.dsi.on[0]).toEqual({ generic: '44 01 23' })
  })

  it('takes the link from the device, where an older driver sets it', async () => {
    const { panel } = await first({
      link: '',
      start: 'dsi->lanes = 3; dsi->mode_flags = MIPI_DSI_MODE_VIDEO; mipi_dsi_attach(dsi);',
    })
    expect(panel.dsi).toMatchObject({ lanes: 3, flags: ['MODE_VIDEO'] })
  })

  it('says where a missing mode stands', async () => {
    const { panel, findings } = await first({ ops: '' })
    expect(panel.modes).toBeUndefined()
    expect(findings.find(({ path }) => path === 'modes').message).toMatch(/device tree/)
  })

  it('keeps the flags of a timing that are about the bus', async () => {
    const { panel } = await first({ timing: 'to->flags |= DISPLAY_FLAGS_DE_LOW | DISPLAY_FLAGS_PIXDATA_NEGEDGE;' })
    expect(panel.busFlags).toEqual(['DE_LOW', 'PIXDATA_DRIVE_NEGEDGE'])
  })

  it('gives its commands if the timing stands in the device tree', async () => {
    const { panel, findings } = await first({ timing: 'ofnode_decode_display_timing(dev_ofnode(dev), 0, to);' })
    expect(findings.filter(({ severity }) => severity === 'error')).toEqual([])
    expect(panel.dsi.on).toHaveLength(1)
  })

  it.each(['plat', 'plat->device'])('takes the link that is put in %s with the timing', async (holder) => {
    const { panel } = await first({ link: '', timing: LINK.replaceAll('plat', holder) })
    expect(panel.dsi).toMatchObject({ lanes: 2, format: 'RGB565' })
  })

  it('keeps the format if only the lanes stand in the device tree', async () => {
    const { panel } = await first({ link: `${LINK} if (dev_read_u32(dev, "lanes", &plat->lanes)) return -EINVAL;` })
    expect([panel.dsi.lanes, panel.dsi.format]).toEqual([undefined, 'RGB565'])
  })

  it('has no DSI device in its probe', async () => {
    const { panel } = await first({ link: `${LINK} if (plat->device) plat->lanes = 4;` })
    expect(panel.dsi.lanes).toBe(2)
  })

  it('starts before the video if only set_backlight sends packets', async () => {
    const { panel } = await first({ wake: '' })
    expect([panel.dsi.on, panel.dsi.postOn]).toEqual([[{ dcs: 'set_display_on' }], undefined])
  })

  it('drives pins that it gets by their names or numbers', async () => {
    const start = `struct gpio_desc bias; dm_gpio_lookup_name("bias", &bias);
      dm_gpio_set_dir_flags(&bias, GPIOD_IS_OUT | GPIOD_IS_OUT_ACTIVE); gpio_direction_output(7, 1);`
    expect((await first({ start })).panel.dsi.pins).toEqual([{ name: 'bias' }, { name: 'gpio7' }])
  })

  it('drives a pin through its flags', async () => {
    const start = `struct gpio_desc bias; gpio_request_by_line_name(dev, "bias", &bias, GPIOD_IS_OUT | GPIOD_PULL_DOWN);
      mdelay(2); dm_gpio_clrset_flags(&bias, 0, GPIOD_IS_OUT_ACTIVE); gpio_direction_output(IMX_GPIO_NR(2, 3), 1);`
    expect((await first({ start })).panel.dsi.on.slice(-3, -1)).toEqual([{ assert: 'bias' }, { assert: 'gpio2_3' }])
  })

  it.each([
    'dev_read_u8_default(dev, "pause", 4)',
    'ofnode_read_s32_default(dev_ofnode(dev), "pause", 4)',
    'fdtdec_get_uint(gd->fdt_blob, dev_of_offset(dev), "pause", 4)',
    '(ofnode_valid(dev_read_subnode(dev, "pause")) ? 9 : 4)',
    '({ u32 pause = 4; dev_read_u32_index(dev, "pause", 0, &pause); pause; })',
  ])('names the property that %s reads', async (value) => {
    const text = driver({ start: `mdelay(${value});` })
    const [absent] = (await readDriver(text)).readings
    const [given] = (await readDriver(text, { properties: ['pause=9'] })).readings
    expect([absent.panel.dsi.reset, given.panel.dsi.reset]).toEqual([[{ release: 19 }], [{ release: 24 }]])
    expect(warnings(absent)).toEqual([expect.stringMatching(/--property pause/)])
  })

  it('gets an error from a regulator that it never asked for', async () => {
    const { panel } = await first({ start: 'if (regulator_set_enable(NULL, true) == -ENOSYS) mdelay(1);' })
    expect(panel.dsi.reset).toEqual([{ release: 16 }])
  })

  const pin = (flags) =>
    `struct gpio_desc pin; gpio_request_by_name(dev, "a-gpios", 0, &pin, ${flags}); dm_gpio_set_value(&pin, 0);`

  it.each([
    [/hs_rate/, { start: 'dsi->hs_rate = 500000000;' }],
    [/phy_mode/, { link: `${LINK} plat->phy_mode = 1;` }],
    [/panel class.*uninit/, { ops: '.get_display_timing = timing, .uninit = start' }],
    [/changes the link's mode_flags/, { start: 'mipi_dsi_attach(dsi); dsi->mode_flags |= MIPI_DSI_MODE_VIDEO_BURST;' }],
    [/dims the panel/, { light: 'if (percent >= 0) mipi_dsi_dcs_set_display_brightness(dsi, percent * 2);' }],
    [/active low/, { start: pin('GPIOD_IS_OUT | GPIOD_ACTIVE_LOW') }],
    [/without making it an output/, { start: pin('0') }],
    [
      /over I2C/,
      { start: 'struct udevice *chip; i2c_get_chip_for_busnum(3, 0x2c, 1, &chip); dm_i2c_reg_write(chip, 1, 2);' },
    ],
    [/U-Boot's shell/, { start: 'run_command("i2c mw 3e 0 0f", 0);' }],
    [/supply vdd to \? V/, { start: 'regulator_set_value(priv->vdd, BOARD_MICROVOLTS);' }],
    [/supply that .* never got/, { start: 'regulator_set_enable_if_allowed(NULL, true);' }],
    [/never got/, { start: 'struct gpio_desc pin = { 0 }; dm_gpio_set_value(&pin, 1);' }],
  ])('reports %s', async (pattern, parts) => {
    expect(warnings(await first(parts))).toEqual([expect.stringMatching(pattern)])
  })

  it("is refused if it is for a vendor's own host", async () => {
    const text = 'int on(void *dsi) { return mipi_dsi_dcs_nop(dsi); } U_BOOT_DRIVER(own) = { .id = UCLASS_PANEL };'
    await expect(readDriver(text)).rejects.toThrow(/vendor's own DSI host.*device tree/)
  })

  it('is refused if it is not for DSI', async () => {
    const { readings, findings } = await readDriver('U_BOOT_DRIVER(rgb) = { .name = "rgb", .id = UCLASS_PANEL };')
    expect(readings).toEqual([])
    expect(findings[0].message).toMatch(/no mipi_dsi_panel_plat.*SPI, RGB/)
  })
})

it('a driver whose link an open test may leave unset is not said to be on another bus', async () => {
  const parts = { link: `if (board_has_hdmi) return 0; ${LINK}`, wake: '', light: 'return 0;' }
  const { readings, findings } = await readDriver(driver(parts))
  expect(findings).toEqual([])
  expect(readings[0].findings.map(({ message }) => message).join()).toContain('--define board_has_hdmi=VALUE')
})
