// Made-up Linux drivers on SPI, whose parts a test fills in.

const REGISTRATION = `static const struct of_device_id match[] = { { .compatible = "acme,quokka" }, { } };
static struct spi_driver driver = { .probe = probe, .driver = { .name = "quokka", .of_match_table = match } };
module_spi_driver(driver);
`

/** The body of `send(ctx, is_data, byte)` for each way to tell a command from a parameter. */
export const SENDS = {
  nineBits: `u16 word = is_data << 8 | byte;
    struct spi_transfer one = { .tx_buf = &word, .len = 2, .bits_per_word = 9 };
    return spi_sync_transfer(ctx->spi, &one, 1);`,
  packedInTwo: 'u8 two[] = { is_data << 7 | byte >> 1, byte << 7 }; return spi_write(ctx->spi, two, 2);',
  dcPin: 'gpiod_set_value(ctx->dc, is_data); return spi_write(ctx->spi, &byte, 1);',
}

export const START = `send(ctx, 0, 0xB1); send(ctx, 1, 0x2C); send(ctx, 1, 0x07);
  send(ctx, 0, 0x11); msleep(120); send(ctx, 0, 0x29);`

export const rgbDriver = ({ send = SENDS.nineBits, probe = '', prepare = START }): string => `
struct ctx { struct drm_panel panel; struct spi_device *spi; struct mipi_dbi dbi; struct regulator *vci;
  struct gpio_desc *reset, *dc; };
static int send(struct ctx *ctx, int is_data, u8 byte) { ${send} }
static int prepare(struct drm_panel *panel) {
  struct ctx *ctx = container_of(panel, struct ctx, panel);
  regulator_enable(ctx->vci); msleep(10); gpiod_set_value(ctx->reset, 0); msleep(120);
  ${prepare}
  return 0; }
static int unprepare(struct drm_panel *panel) {
  struct ctx *ctx = container_of(panel, struct ctx, panel);
  gpiod_set_value(ctx->reset, 1);
  return regulator_disable(ctx->vci); }
static const struct drm_display_mode the_mode = { .clock = 16000, .hdisplay = 480, .hsync_start = 500, .hsync_end = 508,
  .htotal = 528, .vdisplay = 480, .vsync_start = 488, .vsync_end = 492, .vtotal = 500 };
static int get_modes(struct drm_panel *panel, struct drm_connector *connector) {
  return drm_connector_helper_get_modes_fixed(connector, &the_mode); }
static const struct drm_panel_funcs funcs = { .prepare = prepare, .unprepare = unprepare, .get_modes = get_modes };
static int probe(struct spi_device *spi) {
  struct device *dev = &spi->dev;
  struct ctx *ctx = devm_kzalloc(dev, sizeof(*ctx), GFP_KERNEL);
  ctx->spi = spi;
  ctx->vci = devm_regulator_get(dev, "vci");
  ctx->reset = devm_gpiod_get(dev, "reset", GPIOD_OUT_HIGH);
  ${probe}
  drm_panel_init(&ctx->panel, dev, &funcs, DRM_MODE_CONNECTOR_DPI);
  drm_panel_add(&ctx->panel);
  return 0; }
${REGISTRATION}`

const OUTPUTS = {
  pipe: `static void enable(struct drm_simple_display_pipe *pipe, struct drm_crtc_state *a, struct drm_plane_state *b) {
      start(drm_to_mipi_dbi_dev(pipe->crtc.dev)); }
    static const struct drm_simple_display_pipe_funcs funcs = { DRM_MIPI_DBI_SIMPLE_DISPLAY_PIPE_FUNCS(enable) };
    static int set_up(struct mipi_dbi_dev *tiny, u32 turn) { return mipi_dbi_dev_init(tiny, &funcs, &the_mode, turn); }`,
  crtc: `static void enable(struct drm_crtc *crtc, struct drm_atomic_state *state) { start(drm_to_mipi_dbi_dev(crtc->dev)); }
    static const struct drm_crtc_helper_funcs funcs = { DRM_MIPI_DBI_CRTC_HELPER_FUNCS, .atomic_enable = enable };
    static const struct drm_plane_helper_funcs plane_funcs = { DRM_MIPI_DBI_PLANE_HELPER_FUNCS };
    static struct drm_crtc crtc;
    static struct drm_plane plane;
    static int set_up(struct mipi_dbi_dev *tiny, u32 turn) {
      drm_plane_helper_add(&plane, &plane_funcs);
      drm_crtc_init_with_planes(&tiny->drm, &crtc, &plane, NULL, NULL, NULL);
      drm_crtc_helper_add(&crtc, &funcs);
      return drm_mipi_dbi_dev_init(tiny, &the_mode, DRM_FORMAT_RGB565, turn, 0); }`,
}

export const tinyDriver = (output: keyof typeof OUTPUTS, probe = ''): string => `
static const struct drm_display_mode the_mode = { DRM_SIMPLE_MODE(128, 160, 28, 35) };
static void start(struct mipi_dbi_dev *tiny) {
  if (mipi_dbi_poweron_conditional_reset(tiny)) return;
  mipi_dbi_command(&tiny->dbi, MIPI_DCS_EXIT_SLEEP_MODE);
  msleep(120);
  mipi_dbi_command(&tiny->dbi, MIPI_DCS_SET_PIXEL_FORMAT, 0x55);
  mipi_dbi_command(&tiny->dbi, MIPI_DCS_SET_ADDRESS_MODE, tiny->rotation == 90 ? 0x60 : 0);
  mipi_dbi_command(&tiny->dbi, MIPI_DCS_SET_DISPLAY_ON); }
${OUTPUTS[output]}
static int probe(struct spi_device *spi) {
  struct mipi_dbi_dev *tiny = devm_drm_dev_alloc(&spi->dev, &drm_driver, struct mipi_dbi_dev, drm);
  u32 turn = 0;
  tiny->dbi.reset = devm_gpiod_get(&spi->dev, "reset", GPIOD_OUT_HIGH);
  tiny->regulator = devm_regulator_get(&spi->dev, "power");
  tiny->left_offset = 2;
  tiny->top_offset = 1;
  device_property_read_u32(&spi->dev, "rotation", &turn);
  mipi_dbi_spi_init(spi, &tiny->dbi, devm_gpiod_get(&spi->dev, "dc", GPIOD_OUT_LOW));
  ${probe}
  return set_up(tiny, turn); }
${REGISTRATION}`
