// A backlight device that dims the panel by DCS, and the function that registers it.
import { type DcsBrightness, dcsBrightness } from '../../panel/dsi/brightness.ts'
import { usualMode } from '../../panel/dsi/packets.ts'
import { hexByte } from '../../panel/units.ts'
import { structLines } from '../kernel/c-text.ts'
import { blocks, type Code, call, cFunction, when } from './c-code.ts'
import { type Driver, isOnSpi, linksOf, switchLinkMode, tracksPrepared } from './driver.ts'
import { spiUpdateStatus } from './spi-backlight.ts'

function operations(driver: Driver, { lowest, max, msbFirst, mode, own }: DcsBrightness): Code {
  const { prefix, target } = driver
  const usual = usualMode(driver.dsi)
  const inItsMode = (lines: Code) =>
    mode === usual ? lines : [...switchLinkMode(driver, mode), ...lines, ...switchLinkMode(driver, usual)]
  const isLarge = msbFirst && target.has('mipi_dsi_dcs_set_display_brightness_large')
  const helper = (verb: string) => `ret = mipi_dsi_dcs_${verb}_display_brightness${isLarge ? '_large' : ''}`
  // The plain helpers put the low byte first.
  const onTheWire = msbFirst && !isLarge ? 'swab16(brightness)' : 'brightness'
  const context = `\tstruct ${prefix} *ctx = bl_get_data(bl);`
  const ifOff = `\tif (!ctx->${tracksPrepared(driver) ? '' : 'panel.'}prepared)`
  const [first, second] = linksOf(driver)
  const pair = msbFirst ? ['brightness >> 8', 'brightness & 0xff'] : ['brightness & 0xff', 'brightness >> 8']
  const set = (indent: string, link: string) =>
    own
      ? call(`${indent}ret = mipi_dsi_dcs_write`, [link, hexByte(own.command), 'data', 'sizeof(data)'])
      : call(`${indent}${helper('set')}`, [link, onTheWire])
  const update = cFunction(
    `int ${prefix}_bl_update_status`,
    ['struct backlight_device *bl'],
    [
      context,
      '\tint brightness = backlight_get_brightness(bl);',
      ...(own ? [`\tu8 data[${2 * own.repeats}];`] : []),
      '\tint ret;',
    ],
    [ifOff, '\t\treturn 0;'],
    when(lowest > 1, '\tif (brightness)', `\t\tbrightness = max(brightness, ${lowest});`),
    Array.from({ length: 2 * (own?.repeats ?? 0) }, (_, at) => `\tdata[${at}] = ${pair[at % 2]};`),
    inItsMode([
      ...set('\t', first),
      ...(second ? [own ? '\tif (ret >= 0)' : '\tif (!ret)', ...set('\t\t', second)] : []),
    ]),
    [own ? '\treturn ret < 0 ? ret : 0;' : '\treturn ret;'],
  )
  // A maker's command has no known counterpart that reads.
  if (own) return update
  return blocks(
    update,
    cFunction(
      `int ${prefix}_bl_get_brightness`,
      ['struct backlight_device *bl'],
      [context, '\tu16 brightness = 0;', '\tint ret;'],
      [ifOff, '\t\treturn 0;'],
      [...inItsMode(call(`\t${helper('get')}`, [first, '&brightness'])), '\tif (ret < 0)', '\t\treturn ret;'],
      [`\treturn ${max > 0xff ? onTheWire : 'brightness & 0xff'};`],
    ),
  )
}

export function backlightFunctions(driver: Driver): Code {
  const { prefix } = driver
  const dimming = dcsBrightness(driver.panel)
  const onSpi = isOnSpi(driver)
  return blocks(
    onSpi ? spiUpdateStatus(driver, dimming) : operations(driver, dimming),
    structLines('backlight_ops', `${prefix}_bl_ops`, {
      updateStatus: `${prefix}_bl_update_status`,
      getBrightness: onSpi || dimming.own ? undefined : `${prefix}_bl_get_brightness`,
    }),
    cFunction(
      `int ${prefix}_add_backlight`,
      [`struct ${prefix} *ctx`],
      [
        '\tconst struct backlight_properties props = {',
        '\t\t.type = BACKLIGHT_RAW,',
        `\t\t.brightness = ${dimming.initial},`,
        `\t\t.max_brightness = ${dimming.max},`,
        '\t};',
        `\tstruct device *dev = &${onSpi ? 'ctx->dbi.spi' : linksOf(driver)[0]}->dev;`,
        '\tstruct backlight_device *bl;',
      ],
      [
        ...call('\tbl = devm_backlight_device_register', [
          'dev',
          'dev_name(dev)',
          'dev',
          'ctx',
          `&${prefix}_bl_ops`,
          '&props',
        ]),
        '\tif (IS_ERR(bl))',
        '\t\treturn PTR_ERR(bl);',
      ],
      ['\tctx->panel.backlight = bl;'],
      ['\treturn 0;'],
    ),
  )
}
