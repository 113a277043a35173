// Pasted forms from real reports, with the answers that their threads or the source gave.
import { expect, test } from 'vitest'
import { runCli } from '../../support/cli.ts'
import { needShared } from '../../support/needs.ts'

test.for<[string, string, RegExp]>([
  ['gen rpi', 'rpi-rgb-order.txt', /BGR888_1X24.*^dtparam=rgb-order=bgr$/ms],
  ['gen rpi', 'pi-backlight-dropped.txt', /^dtparam=backlight-gpio=44\ndtparam=rotate=180$/m],
  ['gen rpi', 'pi-legacy-polarity.txt', /^dtparam=hsync-invert,vsync-invert$.*^gpio=18=op,dh\ndisplay_rotate=3$/ms],
  ['list', 'rpi-filters.txt', /^pi4:.*@62.10\npi5:.*@48.51\n$/],
  ['gen rpi', 'pi-dsi-generic.txt', /^dtoverlay=vc4-kms-dsi-generic\n.*=50000000,two-lane,rgb888$/m],
  ['show', 'pi-dmt-mode.txt', /74.25 MHz.*1280 +110 +40 +220 .*720 +5 +5 +20 /s],
  ['show', 'kmsprint.txt', /33.333 MHz.*800 +24 +72 +96 .*480 +3 +10 +7 /s],
  ['show', 'uboot-lcd-mode.txt', / 33 MHz.*800 +40 +1 +87 .*480 +13 +1 +31 /s],
  ['check', 'uboot-fb-videomode.c', /error: .*picoseconds.*for 9 MHz.*write 111111/],
  ['show', 'bridge-i2cdump.txt', /not a descriptor, EDID, modeline/],
])('%s %s', async ([command, name, result], context) => {
  const { stdout, stderr } = await runCli([...command.split(' '), needShared(context, `cases/boards/${name}`)])
  expect(stdout || stderr).toMatch(result)
})
