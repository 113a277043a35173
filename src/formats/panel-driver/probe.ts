// The driver's struct, and the function that fills it.

import { controlOf } from '../../panel/control.ts'
import { dimsByDcs } from '../../panel/dsi/brightness.ts'
import { suppliesOf } from '../../panel/dsi/dsi.ts'
import { pinsOf } from '../../panel/dsi/switches.ts'
import type { Panel } from '../../panel/panel.ts'
import { blocks, type Code, call, cFunction, probeFailure, probeStep, when } from './c-code.ts'
import { type Driver, isDual, isOnSpi, tracksPrepared } from './driver.ts'
import { attachment, linkSettings } from './links.ts'
import { declarePin, getPin } from './pins.ts'
import { followsMode } from './sequences.ts'
import { hasDcPin, spiAttachment, spiSettings } from './spi-bus.ts'
import { type SupplyGroup, trackingCode } from './supplies.ts'

/** The supplies and lines that the driver asks the device tree for. */
export const wiringProperties = (panel: Panel): string[] => [
  ...suppliesOf(controlOf(panel)).map(({ name }) => `${name}-supply`),
  ...pinsOf(controlOf(panel)).map(({ name }) => `${name}-gpios`),
  ...when(panel.spi?.bus === '4-wire', 'dc-gpios'),
]

export function driverStruct(driver: Driver, supplies: readonly SupplyGroup[]): Code {
  const { prefix, dsi } = driver
  return blocks(
    trackingCode(supplies),
    [
      `struct ${prefix} {`,
      '\tstruct drm_panel panel;',
      isOnSpi(driver) ? '\tstruct mipi_dbi dbi;' : `\tstruct mipi_dsi_device *dsi${isDual(driver) ? '[2]' : ''};`,
      ...when(dsi.dsc, '\tstruct drm_dsc_config dsc;'),
      ...supplies.map(({ declaration }) => declaration),
      ...pinsOf(dsi).map(declarePin),
      '\tenum drm_panel_orientation orientation;',
      ...when(followsMode(driver), '\tstruct drm_connector *connector;', '\tunsigned int mode;'),
      ...when(tracksPrepared(driver), '\tbool prepared;'),
      '};',
    ],
    ...supplies.map(({ table }) => table),
    [
      `static inline struct ${prefix} *${prefix.length > 20 ? '\n' : ''}to_${prefix}(struct drm_panel *panel)`,
      '{',
      `\treturn container_of(panel, struct ${prefix}, panel);`,
      '}',
    ],
  )
}

export function probeFunction(driver: Driver, supplies: readonly SupplyGroup[]): Code {
  const { panel, dsi, prefix, target } = driver
  const allocates = target.has('devm_drm_panel_alloc')
  const onSpi = isOnSpi(driver)
  const identity = [`&${prefix}_panel_funcs`, `DRM_MODE_CONNECTOR_${onSpi ? 'DPI' : 'DSI'}`]
  const orientation = target.has('drm_of_get_panel_orientation')
    ? 'drm_of_get_panel_orientation'
    : 'of_drm_get_panel_orientation'
  return cFunction(
    `int ${prefix}_probe`,
    [onSpi ? 'struct spi_device *spi' : 'struct mipi_dsi_device *dsi'],
    [
      `\tstruct device *dev = &${onSpi ? 'spi' : 'dsi'}->dev;`,
      `\tstruct ${prefix} *ctx;`,
      ...when(hasDcPin(driver), '\tstruct gpio_desc *dc;'),
      '\tint ret;',
    ],
    allocates
      ? [
          ...call('\tctx = devm_drm_panel_alloc', ['dev', `struct ${prefix}`, 'panel', ...identity]),
          '\tif (IS_ERR(ctx))',
          '\t\treturn PTR_ERR(ctx);',
        ]
      : ['\tctx = devm_kzalloc(dev, sizeof(*ctx), GFP_KERNEL);', '\tif (!ctx)', '\t\treturn -ENOMEM;'],
    ...supplies.map(({ get }) => get),
    ...pinsOf(dsi).map(getPin),
    probeStep(orientation, ['dev->of_node', '&ctx->orientation'], 'get orientation'),
    ...(onSpi ? spiSettings(driver) : linkSettings(driver)),
    [
      ...(allocates ? [] : call('\tdrm_panel_init', ['&ctx->panel', 'dev', ...identity])),
      ...when(!onSpi && target.has('drm_panel.prepare_prev_first'), '\tctx->panel.prepare_prev_first = true;'),
    ],
    [
      '\tret = drm_panel_of_backlight(&ctx->panel);',
      ...when(dimsByDcs(panel), '\tif (!ret && !ctx->panel.backlight)', `\t\tret = ${prefix}_add_backlight(ctx);`),
      '\tif (ret)',
      ...probeFailure('ret', 'get backlight'),
    ],
    ...(onSpi ? spiAttachment(driver) : attachment(driver)),
    ['\treturn 0;'],
  )
}
