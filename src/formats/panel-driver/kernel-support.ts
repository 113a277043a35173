// Which kernels can take a driver, and what an older one does differently.
import { PanelkitError } from '../../panel/errors.ts'
import type { Finding } from '../../panel/finding.ts'
import { isKernelFeature, KERNEL_FEATURES, type KernelFeature } from '../kernel/target/features.ts'
import { linkFormat } from './compression.ts'
import { type Driver, isDual, isOnSpi } from './driver.ts'
import { DRIVER_RULES } from './rules.ts'
import { writesRegister2C } from './spi-bus.ts'

interface Need {
  applies: (driver: Driver) => unknown
  what: string
  /** The first mainline release that has them all. */
  since: string
  /** One feature of each list is needed. */
  features: KernelFeature[][]
}

const NEEDS: Need[] = [
  {
    applies: () => true,
    what: 'a panel driver',
    since: '5.10',
    features: [
      ['drm_panel_of_backlight'],
      ['dev_err_probe'],
      ['backlight_get_brightness'],
      ['get_modes(connector)'],
      ['drm_panel_init(connector_type)', 'devm_drm_panel_alloc'],
      ['of_drm_get_panel_orientation', 'drm_of_get_panel_orientation'],
    ],
  },
  {
    applies: isDual,
    what: 'dual DSI',
    since: '5.16',
    features: [['devm_mipi_dsi_device_register_full'], ['devm_mipi_dsi_attach']],
  },
  {
    applies: ({ dsi }) => dsi.dsc,
    what: 'DSC',
    since: '6.1',
    features: [['mipi_dsi_device.dsc'], ['drm/display/drm_dsc_helper.h']],
  },
  {
    applies: ({ dsi }) => dsi.format === 'RGB101010' && !dsi.dsc,
    what: '30 bits a pixel without DSC',
    since: '7.1',
    features: [['MIPI_DSI_FMT_RGB101010']],
  },
  {
    applies: (driver) => isOnSpi(driver) && writesRegister2C(driver),
    what: 'a register with the code 2C',
    since: '6.11',
    features: [['mipi_dbi.write_memory_bpw']],
  },
]

function busFormatNeeds({ panel: { busFormat } }: Driver): Need[] {
  const name = `MEDIA_BUS_FMT_${busFormat}`
  if (!isKernelFeature(name)) return []
  const [since = ''] = KERNEL_FEATURES[name].releases
  return [{ applies: isOnSpi, what: "this panel's bus format", since, features: [[name]] }]
}

/** Throws `unsupported` unless the driver would build and work on its target. */
export function requireKernelSupport(driver: Driver): void {
  const { target } = driver
  for (const { applies, what, since, features } of [...NEEDS, ...busFormatNeeds(driver)]) {
    const absent = applies(driver) ? features.find((choices) => !choices.some((name) => target.has(name))) : undefined
    if (!absent) continue
    throw new PanelkitError(
      'unsupported',
      `${target.name} has no ${absent[0]}, which panelkit needs for ${what}; write for Linux ${since} or later with --linux VERSION or --kernel TREE`,
    )
  }
}

export function* kernelRemarks(driver: Driver): Generator<Finding> {
  const { dsi, target } = driver
  if (isOnSpi(driver)) return
  if (!target.has('drm_panel.prepare_prev_first') && (dsi.on?.length || dsi.dsc)) {
    const message = `${target.name} cannot ask the DSI host to start before the panel is prepared. If the commands time out, move them from dsi.on to dsi.postOn`
    yield DRIVER_RULES.finding('driver-host-order', message)
  }
  if (linkFormat(driver) !== dsi.format) {
    const message = `${target.name} has no MIPI_DSI_FMT_${dsi.format}, so the link is declared as RGB888 and only the DSC configuration gives the 10 bits; check that your DSI host takes that, or pass --linux latest`
    yield DRIVER_RULES.finding('driver-format-replaced', message)
  }
}
