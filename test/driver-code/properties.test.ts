import { expect, it } from 'vitest'
import { readDriver } from '../../src/driver-code/read.ts'
import { readLinux } from './linux-driver.ts'

const DRIVER = `
static struct drm_panel panel;
static const struct drm_panel_funcs funcs = { };
static int probe(struct mipi_dsi_device *dsi) {
  int count = of_property_count_u32_elems(dsi->dev.of_node, "acme,lanes");
  dsi->lanes = 1;
  if (count > 0) of_property_read_u32_index(dsi->dev.of_node, "acme,lanes", count - 1, &dsi->lanes);
  drm_panel_init(&panel, &dsi->dev, &funcs, DRM_MODE_CONNECTOR_DSI);
  drm_panel_add(&panel);
  return mipi_dsi_attach(dsi);
}
static struct mipi_dsi_driver driver = { .probe = probe };`

it.each([
  [[], 1],
  [['acme,lanes=2 4 3'], 3],
])('a driver counts and picks the cells of %j', async (properties, lanes) => {
  const { readings } = await readDriver(DRIVER, { properties })
  expect(readings[0].panel.dsi.lanes).toBe(lanes)
})

it.for([
  [
    'if (of_property_read_bool(dev->of_node, "flip")) dsi->lanes = 4;',
    /property flip, and dsi.lanes .*--property flip if/,
  ],
  ['of_property_read_u32(dev->of_node, "settle-ms", &settle);', /property settle-ms, and the way .*settle-ms=VALUE/],
  ['u32 unused; of_property_read_u32(dev->of_node, "serial", &unused);', undefined],
] as const)('a property that the node lacks is a warning if the panel depends on it: %s', async ([probe, message]) => {
  const parts = { top: 'static u32 settle = 5;', probe, prepare: 'ON;', enable: 'msleep(settle);' }
  const assumed = ({ findings }) => findings.filter(({ rule }) => rule === 'code-assumed-value')
  const reading = await readLinux(parts)
  expect([reading.errors, reading.dsi.lanes, reading.panel.delay]).toEqual([[], 2, { enable: 5 }])
  expect(assumed(reading)).toMatchObject(message ? [{ message: expect.stringMatching(message) }] : [])
  expect(assumed(await readLinux(parts, { properties: ['flip', 'settle-ms=9'] }))).toEqual([])
})

it('names all the properties that the driver needs at once', async () => {
  const probe = ['first', 'second']
    .map((name) => `if (of_property_read_u32(dev->of_node, "${name}-ms", &${name})) return -EINVAL;`)
    .join('\n')
  const parts = { top: 'static u32 first, second;', probe, prepare: 'msleep(first); ON; msleep(second);' }
  const { errors } = await readLinux(parts)
  expect(errors[0].message).toMatch(/--property first-ms=VALUE. The driver also needs these properties: second-ms$/)
})
