// What a driver needs of a panel, and where it departs from its source.

import { CONNECTOR_LABELS, type Connector } from '../../panel/constants.ts'
import { SIMPLE_DELAYS } from '../../panel/delays.ts'
import { dimsByDcs } from '../../panel/dsi/brightness.ts'
import { payloadWords } from '../../panel/dsi/commands.ts'
import { allSteps, type Dsi, needsOwnDriver } from '../../panel/dsi/dsi.ts'
import { statedPacket, statesLongPacket, typeMisfit } from '../../panel/dsi/packets.ts'
import { requireSoundSteps } from '../../panel/dsi/step-faults.ts'
import { missingFact, PanelkitError, setFlags } from '../../panel/errors.ts'
import type { Finding } from '../../panel/finding.ts'
import { modesOf } from '../../panel/mode.ts'
import { MODE_SETTINGS } from '../../panel/mode-fields.ts'
import { type Panel, panelName } from '../../panel/panel.ts'
import { refuseSpiPanel } from '../../panel/spi/refusal.ts'
import { DRIVER_RULES } from './rules.ts'

const sendsPps = (dsi: Dsi = {}) => allSteps(dsi).some(({ pps }) => pps)

type Gap = false | [what: string, ...settings: string[]]

/** Throws unless the panel has what every driver needs, and none of `ownGaps`. Returns the compatible. */
export function requireGapsFilled(panel: Panel, connector: Connector, ownGaps: Gap[]): string {
  const { compatible = '' } = panel
  const common: Gap[] = [
    !panel.connector && ['a connector', `connector=${connector}`],
    !/^[\w-]+,./.test(compatible) && ['a compatible with a vendor prefix', 'compatible=VENDOR,MODEL'],
    modesOf(panel).length === 0 && ['a mode', ...MODE_SETTINGS],
  ]
  const gaps = [...common, ...ownGaps].filter((gap) => gap !== false)
  if (gaps.length === 0) return compatible
  throw missingFact(
    `the driver for ${panelName(panel)} lacks ${gaps.map(([what]) => what).join(' and ')}`,
    ...gaps.flatMap(([, ...settings]) => settings),
  )
}

/** Throws unless a working DSI driver can be written. Returns the compatible. */
export function requireDriverFacts(panel: Panel): string {
  const { connector, dsi } = panel
  const name = panelName(panel)
  refuseSpiPanel(panel, 'a DSI driver')
  if (connector && connector !== 'dsi') {
    const overSpi = connector === 'dpi' ? '. If it is started over SPI, give its init code with --commands FILE' : ''
    const message = `drivers are written for DSI panels and SPI panels, and ${name} is ${CONNECTOR_LABELS[connector]}; "panelkit gen kernel" writes its entry${overSpi}`
    throw new PanelkitError('unsupported', message)
  }
  if (dsi?.unsupported?.length) {
    // Earlier versions of panelkit saved these three, with the modes and commands of only one link or timing.
    const isReadToday = dsi.unsupported.some((text) => /^(?:Display Stream Compression|dual DSI|C-PHY)/.test(text))
    const again = isReadToday
      ? 'import the device tree again, since panelkit now reads DSC, dual DSI and C-PHY; or, '
      : ''
    const way = `${again}to write the rest and finish it by hand, pass ${setFlags('dsi.unsupported=')}`
    throw new PanelkitError('unsupported', `a driver for ${name} would lack ${dsi.unsupported.join('; ')}; ${way}`)
  }
  requireSoundSteps(panel)
  return requireGapsFilled(panel, 'dsi', [
    !dsi?.lanes && ['a lane count', 'dsi.lanes=N'],
    !dsi?.format && ['a pixel format (such as RGB888)', 'dsi.format=FORMAT'],
    !dsi?.flags && ['mode flags (such as MODE_VIDEO,MODE_LPM, or [] for none)', 'dsi.flags=FLAGS'],
    sendsPps(dsi) && !dsi?.dsc && ['the DSC configuration for its pps step', 'dsi.dsc=JSON'],
  ])
}

export function* driverRemarks(panel: Panel): Generator<Finding> {
  const { dsi, delay = {}, backlight } = panel
  if (!panel.spi && !needsOwnDriver(dsi) && !dimsByDcs(panel)) {
    const message = 'the panel needs no commands or reset, so upstream will want the entry of "panelkit gen kernel"'
    yield DRIVER_RULES.finding('driver-not-needed', message)
  }
  const shortened = allSteps(dsi).filter((step) => {
    const payload = step.dcs ?? step.generic
    // Counting the bytes is far quicker than reading them.
    if (payload && statesLongPacket(step)) return payloadWords(payload).length <= 2
    const packet = statedPacket(step)
    return packet && packet.stated.type !== packet.type && !typeMisfit(packet.stated)
  })
  if (shortened.length > 0) {
    const message = `${shortened.length} write(s) that the source gives as long packets go out as short ones, since the kernel's helpers pick the type by length`
    yield DRIVER_RULES.finding('driver-packet-type', message)
  }
  const dropped = Object.entries(delay).filter(([name, ms]) => ms && !SIMPLE_DELAYS.some((held) => held === name))
  for (const [name, ms] of dropped) {
    const message = `the driver has no ${name} delay, so its ${ms} ms are left out`
    yield DRIVER_RULES.finding('driver-delay-dropped', message)
  }
  if (dimsByDcs(panel) && backlight?.brightness?.max === undefined) {
    const message = `the highest brightness code is not known, and 255 is assumed; supply it with ${setFlags('backlight.brightness.max=N')}`
    yield DRIVER_RULES.finding('driver-brightness-assumed', message)
  }
}
