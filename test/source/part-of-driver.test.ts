import { expect, test } from 'vitest'
import { readDriver } from '../../src/driver-code/read.ts'
import { runCli, tempFile } from '../support/cli.ts'

const MODE = `static const struct drm_display_mode mode = { .clock = 62712, .hdisplay = 720, .hsync_start = 730,
  .hsync_end = 750, .htotal = 780, .vdisplay = 1280, .vsync_start = 1290, .vsync_end = 1310, .vtotal = 1340 };`
const FUNCTIONS = `static int prepare(struct drm_panel *panel) { return mipi_dsi_dcs_write(shared_dsi, 0x11, NULL, 0); }
const struct drm_panel_funcs funcs = { .prepare = prepare };`

test('one file of a split driver gives its mode, and says that its commands were not read', async () => {
  const half = await runCli(['import', tempFile('half.c', `${MODE}\n${FUNCTIONS}`)])
  expect(JSON.parse(half.stdout).modes).toMatchObject([{ clock: 62712 }])
  expect(half.stderr).toContain('its commands were not read')
  expect((await runCli(['import', tempFile('mode.c', MODE)])).stderr).not.toContain('code-not-run')
})

test('a part that sends its commands through a macro of its header says so too', async () => {
  const text = `${MODE}\n${FUNCTIONS.replace('mipi_dsi_dcs_write', 'ACME_WRITE')}`
  const { stderr } = await runCli(['import', tempFile('half.c', text)])
  expect(stderr).toMatch(/its commands were not read.*join it with the other files/)
})

const TINYDRM = `static void enable(struct drm_simple_display_pipe *pipe) {
  mipi_dbi_command(mipi, 0x11); msleep(120); mipi_dbi_command(mipi, 0x29); }
static const struct drm_simple_display_pipe_funcs funcs = { .enable = enable };
static const struct drm_display_mode mode = { TINYDRM_MODE(240, 320, 37, 49) };
static const struct of_device_id ids[] = { { .compatible = "acme,tiny" }, {} };
static int probe(struct spi_device *spi) {
  struct mipi_dbi *mipi = devm_kzalloc(&spi->dev, sizeof(*mipi), GFP_KERNEL);
  mipi_dbi_spi_init(spi, mipi, devm_gpiod_get(&spi->dev, "dc", GPIOD_OUT_LOW));
  mipi_dbi_init(&spi->dev, mipi, &funcs, &drm_driver, &mode, 0);
  return devm_tinydrm_register(&mipi->tinydrm); }
static struct spi_driver driver = { .driver = { .of_match_table = ids }, .probe = probe };
module_spi_driver(driver);`

test('a tinydrm driver is said to be of an interface that is not run', async () => {
  const file = tempFile('tiny.c', TINYDRM)
  const asSource = await runCli(['import', file])
  expect(asSource.status).not.toBe(0)
  const asCommands = await runCli(['import', 'examples/dbi-panel.yaml', '--commands', file])
  expect(asCommands.stderr).toContain('[init-not-run]')
  await expect(readDriver(TINYDRM)).rejects.toThrow(/tinydrm.*does not run/)
  for (const { stderr } of [asSource, asCommands]) {
    expect(stderr).toMatch(/tinydrm.*does not run/)
    expect(stderr).not.toMatch(/--property|--define|written for DSI/)
  }
})

test('the list of an fbtft driver that is not run gets a warning, and a list alone gets none', async () => {
  const list = 'static const s16 init[] = { -1, 0x11, -2, 120, -1, 0x29, -3 };'
  const driver = `${list}\nstatic int set_var(struct fbtft_par *par) { write_reg(par, 0x36, 0x08); return 0; }
struct fbtft_display display = { .init_sequence = init, .fbtftops = { .set_var = set_var } };`
  expect((await runCli(['import', tempFile('fb.c', driver)])).stderr).toContain('[init-not-run]')
  expect((await runCli(['import', tempFile('list.c', list)])).stderr).not.toContain('not-run')
})

const FORK = `${MODE}
struct panel_desc_dsi { struct panel_desc desc; unsigned long flags; int format; unsigned lanes; };
static const struct panel_desc_dsi acme = { .desc = { .modes = &mode, .num_modes = 1 }, .lanes = 2 };
static const struct of_device_id ids[] = { { .compatible = "acme,dsi", .data = &acme }, {} };
static struct mipi_dsi_device *link;
static struct drm_panel panel;
static int prepare(struct drm_panel *panel) { return mipi_dsi_dcs_write(link, 0x11, NULL, 0); }
static const struct drm_panel_funcs funcs = { .prepare = prepare };
static int probe(struct mipi_dsi_device *dsi) {
  link = dsi; dsi->lanes = 2;
  drm_panel_init(&panel, &dsi->dev, &funcs, DRM_MODE_CONNECTOR_DSI); drm_panel_add(&panel);
  return mipi_dsi_attach(dsi); }
static struct mipi_dsi_driver driver = { .driver = { .of_match_table = ids }, .probe = probe };
module_mipi_dsi_driver(driver);`

test('a fork of panel-simple that sends commands is run, or says that it was not', async () => {
  const cutDown = await runCli(['import', tempFile('fork.c', FORK)])
  expect(JSON.parse(cutDown.stdout).dsi.on).toEqual([{ dcs: 'exit_sleep_mode' }])
  const whole = tempFile('fork.c', `${FORK}\nstatic const struct panel_desc rgb = { .modes = &mode, .num_modes = 1 };`)
  expect((await runCli(['import', whole, '--panel', 'acme,dsi'])).stderr).toContain('its commands were not read')
  expect((await runCli(['import', whole, '--panel', 'rgb'])).stderr).not.toContain('code-not-run')
})
