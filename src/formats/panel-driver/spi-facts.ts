// What a driver needs of a panel that is started over SPI.
import { CONNECTOR_LABELS } from '../../panel/constants.ts'
import { requireSoundSteps } from '../../panel/dsi/step-faults.ts'
import { PanelkitError } from '../../panel/errors.ts'
import { type Panel, panelName } from '../../panel/panel.ts'
import { refuseSpiPanel, requireSpiCommands } from '../../panel/spi/refusal.ts'
import { requireSpiBus } from '../../panel/spi/spi.ts'
import { requireGapsFilled } from './facts.ts'

/** Throws unless a working driver with a DPI connector can be written. Returns the compatible. */
export function requireSpiDriverFacts(panel: Panel): string {
  const { connector } = panel
  if (connector === 'spi') refuseSpiPanel(panel, 'a drm_panel driver')
  if (connector && connector !== 'dpi') {
    const message = `SPI drivers are written for parallel RGB (DPI) panels, and ${panelName(panel)} is ${CONNECTOR_LABELS[connector]}`
    throw new PanelkitError('unsupported', message)
  }
  requireSpiCommands(panel)
  requireSpiBus(panel.spi)
  requireSoundSteps(panel)
  return requireGapsFilled(panel, 'dpi', [
    !panel.busFormat && ['a bus format (such as RGB666_1X18)', 'busFormat=FORMAT'],
  ])
}
