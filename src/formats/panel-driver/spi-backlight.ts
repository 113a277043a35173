// The operation of a backlight device that dims an SPI panel by DCS. The panel is never read.
import type { DcsBrightness } from '../../panel/dsi/brightness.ts'
import { type Code, call, cFunction, when } from './c-code.ts'
import { type Driver, tracksPrepared } from './driver.ts'

export function spiUpdateStatus(driver: Driver, { lowest, max }: DcsBrightness): Code {
  const { prefix } = driver
  const bytes = max > 0xff ? ['brightness >> 8', 'brightness & 0xff'] : ['brightness']
  return cFunction(
    `int ${prefix}_bl_update_status`,
    ['struct backlight_device *bl'],
    [`\tstruct ${prefix} *ctx = bl_get_data(bl);`, '\tint brightness = backlight_get_brightness(bl);'],
    [`\tif (!ctx->${tracksPrepared(driver) ? '' : 'panel.'}prepared)`, '\t\treturn 0;'],
    when(lowest > 1, '\tif (brightness)', `\t\tbrightness = max(brightness, ${lowest});`),
    call('\treturn mipi_dbi_command', ['&ctx->dbi', 'MIPI_DCS_SET_DISPLAY_BRIGHTNESS', ...bytes]),
  )
}
