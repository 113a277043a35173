// The parts of a driver that put it on an SPI bus, with the kernel's mipi_dbi helpers.
import { DCS_WRITES, payloadBytes } from '../../panel/dsi/commands.ts'
import { allSteps } from '../../panel/dsi/dsi.ts'
import { cString } from '../kernel/c-text.ts'
import { type Code, cFunction, probeFailure, probeStep, when } from './c-code.ts'
import type { Driver } from './driver.ts'

/** SPI_NAME_SIZE, less its NUL. The kernel cuts a device's name to this too. */
const LONGEST_ID = 31

/** The helpers take the parameters of 2C for pixels, but on a vendor's page that is a register. */
export const writesRegister2C = ({ dsi }: Driver): boolean =>
  allSteps(dsi).some(({ dcs = '' }) => {
    const [code, parameter] = payloadBytes(dcs)
    return code === DCS_WRITES.write_memory_start[0] && parameter !== undefined
  })

export const hasDcPin = ({ panel }: Driver): boolean => panel.spi?.bus === '4-wire'

export const spiNeedsRemove = ({ target }: Driver): boolean => !target.has('devm_drm_panel_add')

/** The SPI mode and the clock are the node's, so probe leaves them alone. */
export function spiSettings(driver: Driver): Code[] {
  return [
    when(
      hasDcPin(driver),
      '\tdc = devm_gpiod_get(dev, "dc", GPIOD_OUT_LOW);',
      '\tif (IS_ERR(dc))',
      ...probeFailure('PTR_ERR(dc)', 'get dc-gpios'),
    ),
    probeStep('mipi_dbi_spi_init', ['spi', '&ctx->dbi', hasDcPin(driver) ? 'dc' : 'NULL'], 'set up SPI'),
    [
      "\t/* Nothing is read, and a vendor's register may have the code of a read */",
      '\tctx->dbi.read_commands = NULL;',
    ],
    when(
      writesRegister2C(driver),
      '\t/* 0x2c is sent as a register, and never with pixels */',
      '\tctx->dbi.write_memory_bpw = 8;',
    ),
  ]
}

/** The end of probe. */
export const spiAttachment = (driver: Driver): Code[] => [
  spiNeedsRemove(driver)
    ? ['\tspi_set_drvdata(spi, ctx);', '\tdrm_panel_add(&ctx->panel);']
    : probeStep('devm_drm_panel_add', ['dev', '&ctx->panel'], 'add the panel'),
]

export function spiRemoveFunction(driver: Driver): Code {
  if (!spiNeedsRemove(driver)) return []
  const { prefix, target } = driver
  const returnsInt = !target.has('void spi_driver.remove')
  return cFunction(
    `${returnsInt ? 'int' : 'void'} ${prefix}_remove`,
    ['struct spi_device *spi'],
    [`\tstruct ${prefix} *ctx = spi_get_drvdata(spi);`],
    ['\tdrm_panel_remove(&ctx->panel);'],
    when(returnsInt, '\treturn 0;'),
  )
}

/** SPI modules are loaded by the compatible without its vendor. */
export const spiIdTable = ({ prefix }: Driver, compatible: string): Code => [
  `static const struct spi_device_id ${prefix}_ids[] = {`,
  `\t{ .name = ${cString(compatible.replace(/^.*?,/, '').slice(0, LONGEST_ID))} },`,
  '\t{ /* sentinel */ }',
  '};',
  `MODULE_DEVICE_TABLE(spi, ${prefix}_ids);`,
]
