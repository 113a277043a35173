// The lines of config.txt for a DSI panel that needs no commands.
import { SEQUENCE_NAMES } from '../../panel/dsi/dsi.ts'
import { missingFact, PanelkitError, usageError } from '../../panel/errors.ts'
import { modeFromTiming, modeLabel } from '../../panel/mode.ts'
import type { Panel } from '../../panel/panel.ts'
import { genericTiming } from '../devicetree/write/timing.ts'
import { DSI_FORMAT_PARAMETERS, DSI_OVERLAY, LANE_PARAMETERS } from './dsi-overlay.ts'
import { configText } from './extras.ts'
import type { RpiConfigOptions } from './options.ts'
import { RPI_RULES } from './rules.ts'
import { delayLosses, figureParameters, sizeParameters } from './write-timing.ts'

/** What the panel cannot start without, and the overlay cannot give. */
function unmetNeeds({ dsi = {} }: Panel): string[] {
  const hasSteps = SEQUENCE_NAMES.some((name) => dsi[name]?.length)
  const needs = {
    commands: hasSteps || dsi.modeCommands?.length || dsi.unreadCommands?.length,
    'a reset': dsi.reset?.length,
    'command mode': dsi.flags && !dsi.flags.includes('MODE_VIDEO'),
    'two links': dsi.links === 2,
    'C-PHY': dsi.phy === 'cphy',
    compression: dsi.dsc,
  }
  return [...Object.entries(needs).flatMap(([need, isNeeded]) => (isNeeded ? need : [])), ...(dsi.unsupported ?? [])]
}

function linkParameters({ dsi: { lanes, format } = {} }: Panel): string[] {
  if (!lanes || !format) {
    const settings = [...(lanes ? [] : ['dsi.lanes=N']), ...(format ? [] : ['dsi.format=RGB888'])]
    throw missingFact("the overlay needs the link's lane count and format", ...settings)
  }
  const ofLanes = LANE_PARAMETERS[lanes - 1]
  const [ofFormat] = [...DSI_FORMAT_PARAMETERS].find(([, each]) => each === format) ?? []
  if (ofLanes && ofFormat) return [ofLanes, ofFormat]
  throw new PanelkitError('unsupported', `the ${DSI_OVERLAY} overlay cannot send ${format} on ${lanes} lanes`)
}

export function toRpiDsiConfig(panel: Panel, options: RpiConfigOptions): string {
  const warn = RPI_RULES.collector(options.report)
  const needs = unmetNeeds(panel)
  if (needs.length > 0) {
    const message = `the panel needs ${needs.join(', ')}, and the ${DSI_OVERLAY} overlay only sends video on one link; use "panelkit gen driver" and "panelkit gen dts"`
    throw new PanelkitError('unsupported', message)
  }
  const { backlightGpio, rotate, spi, resetGpio, dcGpio } = options
  if ((backlightGpio ?? rotate ?? spi ?? resetGpio ?? dcGpio) !== undefined)
    throw usageError(`the ${DSI_OVERLAY} overlay has no pins and cannot rotate; leave those options out`)
  const { timing, lost } = genericTiming(panel, 'the overlay')
  const [link, figures] = [linkParameters(panel), figureParameters(timing)]
  const { flags = [], supplies, pins, enableGpio, laneMap } = panel.dsi ?? {}
  const losses = [
    ...lost,
    ...[
      ...flags.filter((flag) => flag !== 'MODE_VIDEO'),
      ...(timing.flags ?? []).filter((flag) => /^(?:DOUBLE|INTER)/.test(flag)),
    ].map((flag) => `the flag ${flag}`),
    ...(supplies?.length || pins?.length || enableGpio ? ["the panel's supplies and pins"] : []),
    ...(laneMap ? ['the lane map'] : []),
    ...delayLosses(panel),
  ]
  if (losses.length > 0)
    warn('rpi-loss', `the overlay cannot hold ${losses.join(', ')}; if that matters, use "panelkit patch"`)
  const comments = [`DSI panel: ${modeLabel(modeFromTiming(timing))}`, 'These lines go after dtoverlay=vc4-kms-v3d.']
  const size = sizeParameters(panel, '0 mm', warn)
  const groups = [[...figures.slice(0, 1), ...link], figures.slice(1, 5), figures.slice(5), size]
  return configText({ comments, overlay: DSI_OVERLAY, groups }, options)
}
