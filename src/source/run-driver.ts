// Runs a driver, or says in a user's words why this file cannot be run.
import type { DriverOptions } from '../driver-code/options.ts'
import { looksLikeDriver } from '../driver-code/platforms/platforms.ts'
import { readDriver } from '../driver-code/read.ts'
import { PanelkitError } from '../panel/errors.ts'
import type { Source } from '../panel/panel.ts'

export async function runDriverText(text: string, options: DriverOptions): Promise<Source> {
  if (!looksLikeDriver(text))
    throw new PanelkitError(
      'unknown-format',
      /\bstruct\s{1,80}mipi_dsi_driver\b/.test(text)
        ? "the driver never calls mipi_dsi_attach(), so its probe is in another file, which is not run; join the two if that file is small, but panelkit does not run a vendor's whole panel framework"
        : 'the file registers no driver of a platform that panelkit runs; if it is a part of one, join it with the other files',
    )
  return readDriver(text, options)
}
